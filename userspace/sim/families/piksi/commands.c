// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A Piksi's settings, its reset and wheel ticks. The simulated line is its uart0. */
#include "portable/families/piksi/envelope.h"
#include "sbp.h"

#define HOST_SENDER		0x42
#define RESTORE_DEFAULTS	BIT(0)
#define SOFTWARE_RESET		1

/* Observations, the base's position, GLONASS biases and the heartbeat. */
#define SHIPPED_FILTER		"72,74,117,65535"

enum message {
	MSG_SETTINGS_WRITE		= 0x00a0,
	MSG_SETTINGS_SAVE		= 0x00a1,
	MSG_SETTINGS_READ_BY_INDEX_REQ	= 0x00a2,
	MSG_SETTINGS_READ_REQ		= 0x00a4,
	MSG_SETTINGS_READ_RESP		= 0x00a5,
	MSG_SETTINGS_READ_BY_INDEX_DONE	= 0x00a6,
	MSG_SETTINGS_READ_BY_INDEX_RESP	= 0x00a7,
	MSG_SETTINGS_WRITE_RESP		= 0x00af,
	MSG_RESET			= 0x00b6,
	MSG_WHEELTICK			= 0x0904,
	MSG_STARTUP			= 0xff00,
};

enum status { ACCEPTED, BAD_VALUE, UNKNOWN, BAD_NAME, READ_ONLY, DISABLED };

enum kind {
	MULTIPLE,	/* of @unit */
	FREQUENCY,	/* of a period in milliseconds */
	POLARITY,	/* 1 for not inverted */
	SYSTEM,		/* bit @unit of a mask */
	VERSION,
	FILTER,		/* message types, joined by commas */
};

#define AT(member)	offsetof(struct sim_settings, member)
#define ACQUISITION(name, system) \
	{ "acquisition", name "_acquisition_enabled", SYSTEM, AT(staged.systems), system, 0, 1 }

static const struct setting {
	const char *section, *name;
	enum kind kind;
	size_t offset;
	s64 unit, least, most;
} table[] = {
	ACQUISITION("glonass", SIM_GLONASS),
	ACQUISITION("galileo", SIM_GALILEO),
	ACQUISITION("bds2", SIM_BEIDOU),
	ACQUISITION("qzss", SIM_QZSS),
	ACQUISITION("sbas", SIM_SBAS),
	{ "pps", "width", MULTIPLE, AT(pulse_width_ns), NSEC_PER_USEC, 1, 999999 },
	{ "pps", "polarity", POLARITY, AT(pulse_inverted), 1, 0, 1 },
	{ "pps", "offset", MULTIPLE, AT(pulse_delay_ns), 1, -SIM_MS(400), SIM_MS(400) },
	{ "solution", "soln_freq", FREQUENCY, AT(period_ms), 1, 1, 20 },
	{ "solution", "output_every_n_obs", MULTIPLE, AT(observe_every), 1, 1, S32_MAX },
	{ "system_info", "firmware_version", VERSION, 0, 0, 0, 0 },
	{ "uart0", "baudrate", MULTIPLE, AT(baud), 1, 1200, 921600 },
	{ "uart0", "enabled_sbp_messages", FILTER, 0, 0, 0, 0 },
	{ "uart1", "baudrate", MULTIPLE, AT(other_baud), 1, 1200, 921600 },
};

/* The strings of a request; those that it lacks are empty. */
struct request {
	const char *section, *name, *value;
	char text[GNSS_SBP_MAX_PAYLOAD + 3];
};

static s64 *value_of(struct sim_receiver *rx, const struct setting *setting)
{
	return (s64 *)((char *)&rx->settings + setting->offset);
}

/* An empty one passes everything. */
static const char *filter_of(const struct sim_receiver *rx)
{
	if (rx->settings.has_filter)
		return rx->settings.filter;
	return rx->conditions.as_shipped ? SHIPPED_FILTER : "";
}

static bool passes_filter(struct sim_output *out, u8 *frame, size_t size)
{
	char *rest = strdupa(filter_of(container_of(out, struct sim_receiver, out)));

	if (!*rest)
		return true;
	while (rest)
		if (atoi(strsep(&rest, ",")) == get_unaligned_le16(frame + 1))
			return true;
	return false;
}

static enum status store_filter(struct sim_settings *settings, const char *text)
{
	if (strlen(text) >= sizeof(settings->filter) || text[strspn(text, "0123456789,")])
		return BAD_VALUE;
	snprintf(settings->filter, sizeof(settings->filter), "%s", text);
	settings->has_filter = true;
	return ACCEPTED;
}

static bool exists(const struct sim_receiver *rx, const struct setting *setting)
{
	return !rx->conditions.old_firmware || setting->kind != SYSTEM || setting->unit != SIM_QZSS;
}

static void put_string(struct sim_message *message, const char *text)
{
	sim_put_bytes(message, text, strlen(text) + 1);
}

static void put_value(struct sim_message *message, struct sim_receiver *rx,
		      const struct setting *setting)
{
	long long value = *value_of(rx, setting);

	switch (setting->kind) {
	case MULTIPLE:
		sim_put_text(message, "%lld", value / setting->unit);
		break;
	case FREQUENCY:
		sim_put_text(message, "%g", 1e3 / value);
		break;
	case POLARITY:
		sim_put_text(message, "%d", !value);
		break;
	case SYSTEM:
		sim_put_text(message, "%s", value & BIT(setting->unit) ? "True" : "False");
		break;
	case VERSION:
		sim_put_text(message, "%s", rx->model->firmware);
		break;
	case FILTER:
		sim_put_text(message, "%s", filter_of(rx));
		break;
	}
	put_string(message, "");
}

static enum status store(struct sim_receiver *rx, const struct setting *setting,
			 const char *text)
{
	s64 *value = value_of(rx, setting);
	s64 number;

	if (setting->kind == VERSION)
		return READ_ONLY;
	if (setting->kind == FILTER)
		return store_filter(&rx->settings, text);
	if (setting->kind == SYSTEM) {
		if (strcmp(text, "True") && strcmp(text, "False"))
			return BAD_VALUE;
		*value &= ~BIT(setting->unit);
		*value |= strcmp(text, "True") ? 0 : BIT(setting->unit);
		/* Satellites that are being tracked stay. */
		rx->settings.systems |= *value;
		return ACCEPTED;
	}

	if (!sim_parse_integer(text, 10, setting->least, setting->most, &number) ||
	    (setting->kind == FREQUENCY && MSEC_PER_SEC % number))
		return BAD_VALUE;
	if (setting->kind == FREQUENCY)
		*value = MSEC_PER_SEC / number;
	else
		*value = setting->kind == POLARITY ? !number : number * setting->unit;

	/* At once, so that the reply leaves at the new speed. */
	if (value == &rx->settings.baud)
		sim_receiver_set_baud(rx, number);
	return ACCEPTED;
}

/* Returns the setting that the request names, or NULL. */
static const struct setting *parse(const struct gnss_frame *frame, struct request *request)
{
	memset(request->text, 0, sizeof(request->text));
	memcpy(request->text, frame->payload, frame->payload_length);
	request->section = request->text;
	request->name = strchr(request->section, 0) + 1;
	request->value = strchr(request->name, 0) + 1;

	for (size_t i = 0; i < ARRAY_SIZE(table); i++)
		if (!strcmp(request->section, table[i].section) &&
		    !strcmp(request->name, table[i].name))
			return &table[i];
	return NULL;
}

/* A read and a write differ only in the status that starts a write's reply. */
static void access_setting(struct sim_receiver *rx, const struct gnss_frame *frame,
			   bool refuse)
{
	bool write = frame->type == MSG_SETTINGS_WRITE;
	struct sim_message reply = {};
	struct request request;
	const struct setting *setting = parse(frame, &request);

	if (setting && !exists(rx, setting))
		setting = NULL;
	if (!write && !setting && rx->conditions.old_firmware)
		return;

	if (write && !setting)
		sim_put_le(&reply, 1, *request.name ? UNKNOWN : BAD_NAME);
	else if (write)
		sim_put_le(&reply, 1, refuse ? DISABLED : store(rx, setting, request.value));

	put_string(&reply, request.section);
	put_string(&reply, request.name);
	if (setting && (write || !refuse))
		put_value(&reply, rx, setting);
	sim_send_sbp(&rx->out, write ? MSG_SETTINGS_WRITE_RESP : MSG_SETTINGS_READ_RESP,
		     SIM_PIKSI_SENDER, &reply);
}

static void read_by_index(struct sim_receiver *rx, unsigned int index)
{
	struct sim_message reply = {};

	if (index >= ARRAY_SIZE(table)) {
		sim_send_sbp(&rx->out, MSG_SETTINGS_READ_BY_INDEX_DONE, SIM_PIKSI_SENDER, &reply);
		return;
	}
	sim_put_le(&reply, 2, index);
	put_string(&reply, table[index].section);
	put_string(&reply, table[index].name);
	put_value(&reply, rx, &table[index]);
	if (table[index].kind == SYSTEM)
		put_string(&reply, "enum:False,True");
	sim_send_sbp(&rx->out, MSG_SETTINGS_READ_BY_INDEX_RESP, SIM_PIKSI_SENDER, &reply);
}

static void reset(struct sim_receiver *rx, u32 flags)
{
	if (flags & RESTORE_DEFAULTS) {
		rx->flash = rx->factory;
		rx->tally.flash_writes++;
	}
	sim_receiver_reboot(rx);
}

void sim_piksi_obey(struct sim_receiver *rx, const struct gnss_frame *frame, bool refuse)
{
	if (gnss_sbp_sender(frame) != HOST_SENDER)
		return;

	switch (frame->type) {
	case MSG_SETTINGS_WRITE:
	case MSG_SETTINGS_READ_REQ:
		access_setting(rx, frame, refuse);
		break;
	case MSG_SETTINGS_READ_BY_INDEX_REQ:
		if (frame->payload_length == sizeof(u16))
			read_by_index(rx, get_unaligned_le16(frame->payload));
		break;
	case MSG_SETTINGS_SAVE:
		if (refuse)
			break;
		sim_receiver_save(rx);
		rx->flash.systems = rx->flash.staged.systems;
		break;
	case MSG_WHEELTICK:
		/* The count follows a time, flags and the sensor's number. */
		if (refuse || frame->payload_length != 8 + 1 + 1 + 4)
			break;
		rx->tally.wheel_messages++;
		rx->tally.wheel_ticks = (s32)get_unaligned_le32(frame->payload + 8 + 1 + 1);
		break;
	case MSG_RESET:
		if (!refuse && frame->payload_length == sizeof(u32))
			reset(rx, get_unaligned_le32(frame->payload));
		break;
	}
}

void sim_piksi_prepare(struct sim_receiver *rx)
{
	struct sim_settings *factory = &rx->factory;

	factory->observe_every = max_t(s64, MSEC_PER_SEC / factory->period_ms, 1);
	rx->out.screen = passes_filter;
	factory->staged.systems = factory->systems;
	factory->other_baud = factory->baud;
	factory->pulse_least_fix = GNSS_EPOCH_MODE_2D;
	factory->pulse_holdover_ms = 5000;
}

void sim_piksi_greet(struct sim_receiver *rx)
{
	struct sim_message message = {};

	sim_put_le(&message, 1, SOFTWARE_RESET);
	sim_put_le(&message, 3, 0);	/* a cold start; reserved */
	sim_send_sbp(&rx->out, MSG_STARTUP, SIM_PIKSI_SENDER, &message);
}
