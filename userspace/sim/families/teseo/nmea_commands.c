// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* $PSTM commands. Each gets its reply, if it has one, and then its echo. */
#include "assist.h"
#include "portable/standard/nmea/envelope.h"
#include "sim/standard/nmea.h"
#include "teseo.h"

#define MAX_ARGUMENTS		8
#define FIRST_BAUD_CODE		5
#define LAST_CONSTELLATION_MASK	15728639

enum parameter {
	BAUD_RATE	= 102,
	MESSAGE_LIST	= 201,
	UPPER_LIST	= 228,
	FIX_PERIOD	= 303,
};

/* The thousands of a parameter's number. */
enum block { CURRENT = 1, FACTORY, SAVED };

enum pps_command {
	PPS_ON_OFF	= 1,
	PPS_DELAY	= 4,
	PPS_WIDTH	= 5,
	PPS_POLARITY	= 6,
	PPS_LEAST_FIX	= 8,
};

/* Arguments beyond @count are empty. */
struct request {
	struct sim_receiver *rx;
	int count;
	const char *arguments[MAX_ARGUMENTS];
};

static const s64 bauds[] = {
	9600, 14400, 19200, 38400, 57600, 115200, 230400, 460800, 921600,
};

static bool decimal(const struct request *request, int index, s64 least, s64 most,
		    s64 *value)
{
	return sim_parse_integer(request->arguments[index], 10, least, most, value);
}

/* Seconds, stored in multiples of @unit. */
static bool seconds(const struct request *request, int index, double least, double most,
		    double unit, s64 *value)
{
	double parsed;

	if (!sim_parse_real(request->arguments[index], least, most, &parsed))
		return false;
	*value = llround(parsed / unit);
	return true;
}

static bool cold(const struct request *request)
{
	s64 mask = SIM_KNOWS_ALL;

	if (request->count && !decimal(request, 0, 0, U8_MAX, &mask))
		return false;
	sim_receiver_restart(request->rx, mask & SIM_KNOWS_ALL);
	return true;
}

static bool warm(const struct request *request)
{
	sim_receiver_restart(request->rx, SIM_KNOWS_EPHEMERIS);
	return true;
}

static bool hot(const struct request *request)
{
	sim_receiver_restart(request->rx, 0);
	return true;
}

static bool reboot(const struct request *request)
{
	sim_receiver_reboot(request->rx);
	return true;
}

static bool suspend(const struct request *request)
{
	sim_receiver_suspend(request->rx);
	return true;
}

/* What is staged will be read at the next boot. $PSTMPPS changes no parameter. */
static bool save(const struct request *request)
{
	struct sim_settings *flash = &request->rx->flash, *factory = &request->rx->factory;

	sim_receiver_save(request->rx);
	flash->period_ms = flash->staged.period_ms;
	flash->sentences = flash->staged.sentences;
	flash->pulse_enabled = factory->pulse_enabled;
	flash->pulse_width_ns = factory->pulse_width_ns;
	flash->pulse_delay_ns = factory->pulse_delay_ns;
	flash->pulse_inverted = factory->pulse_inverted;
	flash->pulse_least_fix = factory->pulse_least_fix;
	return true;
}

static bool get_version(const struct request *request)
{
	struct sim_receiver *rx = request->rx;
	bool image = !strcmp(request->arguments[0], "6");

	sim_send_sentence(&rx->out, "PSTMVER,%s", image ? rx->model->firmware : SIM_TESEO_LIBRARY);
	return true;
}

/* A third argument of 1 sets the given bits, and one of 2 clears them. */
static bool set_message_list(const struct request *request, s64 *list, int shift)
{
	s64 bits, mode = 0;

	if (!sim_parse_integer(request->arguments[1], 16, 0, U32_MAX, &bits) ||
	    (request->count > 2 && !decimal(request, 2, 0, 2, &mode)))
		return false;
	if (!mode)
		*list &= ~((u64)U32_MAX << shift);
	*list = mode == 2 ? *list & ~((u64)bits << shift) : *list | (u64)bits << shift;
	return true;
}

static bool store_parameter(const struct request *request, enum parameter parameter)
{
	struct sim_settings *settings = &request->rx->settings;
	s64 code;

	switch (parameter) {
	case BAUD_RATE:
		if (!sim_parse_integer(request->arguments[1], 16, FIRST_BAUD_CODE,
				       FIRST_BAUD_CODE + ARRAY_SIZE(bauds) - 1, &code))
			return false;
		settings->baud = bauds[code - FIRST_BAUD_CODE];
		return true;
	case MESSAGE_LIST:
		return set_message_list(request, &settings->staged.sentences, 0);
	case UPPER_LIST:
		return set_message_list(request, &settings->staged.sentences, 32);
	case FIX_PERIOD:
		return seconds(request, 1, SIM_MIN_PERIOD_MS / 1e3, SIM_MAX_PERIOD_MS / 1e3,
			       1e-3, &settings->staged.period_ms);
	}
	return false;
}

static bool set_parameter(const struct request *request)
{
	s64 id;

	if (!decimal(request, 0, CURRENT * 1000, CURRENT * 1000 + 999, &id) ||
	    !store_parameter(request, id % 1000))
		return false;
	sim_send_sentence(&request->rx->out, "PSTMSETPAROK,%d", (int)id);
	return true;
}

static bool put_parameter(struct sim_message *reply, const struct sim_settings *settings,
			  enum parameter parameter)
{
	switch (parameter) {
	case BAUD_RATE:
		for (unsigned int i = 0; i < ARRAY_SIZE(bauds); i++) {
			if (bauds[i] != settings->baud)
				continue;
			sim_put_text(reply, "0x%02x", FIRST_BAUD_CODE + i);
			return true;
		}
		return false;
	case MESSAGE_LIST:
		sim_put_text(reply, "0x%08x", (u32)settings->staged.sentences);
		return true;
	case UPPER_LIST:
		sim_put_text(reply, "0x%08x", (u32)(settings->staged.sentences >> 32));
		return true;
	case FIX_PERIOD:
		sim_put_text(reply, "%.6f", settings->staged.period_ms / 1e3);
		return true;
	}
	return false;
}

static bool get_parameter(const struct request *request)
{
	struct sim_receiver *rx = request->rx;
	const struct sim_settings *blocks[] = {
		[CURRENT] = &rx->settings, [FACTORY] = &rx->factory, [SAVED] = &rx->flash,
	};
	struct sim_message reply = {};
	s64 id;

	if (!decimal(request, 0, CURRENT * 1000, SAVED * 1000 + 999, &id))
		return false;
	sim_put_text(&reply, "PSTMSETPAR,%d,", (int)id);
	if (!put_parameter(&reply, blocks[id / 1000], id % 1000))
		return false;
	sim_send_nmea(&rx->out, &reply);
	return true;
}

static bool set_pulse(const struct request *request)
{
	struct sim_settings *settings = &request->rx->settings;
	const s64 write = 2;
	s64 mode, command, fix;

	if (!decimal(request, 0, write, write, &mode) || !decimal(request, 1, 0, U8_MAX, &command))
		return false;
	switch (command) {
	case PPS_ON_OFF:
		return decimal(request, 2, 0, 1, &settings->pulse_enabled);
	case PPS_DELAY:
		return decimal(request, 2, -SIM_MS(1), SIM_MS(1), &settings->pulse_delay_ns);
	case PPS_WIDTH:
		return seconds(request, 2, 1e-9, 1, 1e-9, &settings->pulse_width_ns);
	case PPS_POLARITY:
		return decimal(request, 2, 0, 1, &settings->pulse_inverted);
	case PPS_LEAST_FIX:
		if (!decimal(request, 2, 1, 3, &fix))
			return false;
		settings->pulse_least_fix = fix - 1;
		return true;
	}
	return false;
}

static bool set_constellations(const struct request *request)
{
	struct sim_settings *settings = &request->rx->settings;
	s64 mask, in_use, multi = sim_teseo_multi_frequency(settings);
	u32 sbas = BIT(sim_teseo_system_id(SIM_SBAS));

	if (!decimal(request, 0, 1, LAST_CONSTELLATION_MASK, &mask) ||
	    (request->count > 1 && !decimal(request, 1, 0, U32_MAX, &multi)))
		return false;

	/* A Teseo III has no bit for SBAS, which goes on as it was. */
	in_use = mask;
	if (request->rx->model->traits & SIM_LEGACY_FRONT_END) {
		mask &= ~sbas;
		in_use = mask | (settings->signals & sbas);
	}
	sim_teseo_set_constellations(request->rx->model, settings, in_use);
	sim_send_sentence(&request->rx->out, "PSTMSETCONSTMASKOK,%u", (u32)mask);
	settings->pages[SIM_TESEO_SIGNAL_PAGE][SIM_TESEO_MULTI_FREQUENCY_LINE] = multi;
	return true;
}

static bool configure_assistance(const struct request *request)
{
	return decimal(request, 0, 0, 1, &request->rx->settings.assist);
}

static bool switch_assistance(const struct request *request)
{
	struct sim_receiver *rx = request->rx;

	if (!decimal(request, 0, 0, 1, &rx->assisting))
		return false;
	sim_send_sentence(&rx->out, "PSTMPOL%s", rx->assisting ? "STARTED" : "SUSPENDED");
	return true;
}

static bool invalidate_assistance(const struct request *request)
{
	return !strcmp(request->arguments[0], "1");
}

/* All without their "PSTM". The usual @refusal is the name and "ERROR". */
static const struct command {
	const char *name;
	bool (*run)(const struct request *request);
	const char *reply;
	const char *refusal;
} commands[] = {
	{ "COLD", cold, NULL, NULL },
	{ "WARM", warm, NULL, NULL },
	{ "HOT", hot, NULL, NULL },
	{ "SRR", reboot, NULL, NULL },
	{ "GPSSUSPEND", suspend, "GPSSUSPENDED", NULL },
	{ "GPSRESTART", hot, NULL, NULL },
	{ "SAVEPAR", save, "SAVEPAROK", NULL },
	{ "GETSWVER", get_version, NULL, NULL },
	{ "SETPAR", set_parameter, NULL, NULL },
	{ "GETPAR", get_parameter, NULL, NULL },
	{ "PPS", set_pulse, NULL, NULL },
	{ "SETCONSTMASK", set_constellations, NULL, NULL },
	{ "CFGAGPS", configure_assistance, "CFGAGPSOK", NULL },
	{ "STAGPSONOFF", switch_assistance, NULL, "POLONOFFERROR" },
	{ "STAGPSINVALIDATE", invalidate_assistance, "STAGPSINVALIDATEOK,1", NULL },
	{ "GETAGPSSTATUS", NULL, "AGPSSTATUS,0", NULL },
};

static void answer(const struct command *command, const struct request *request, bool refuse)
{
	struct sim_output *out = &request->rx->out;

	if (!refuse && (!command->run || command->run(request))) {
		if (command->reply)
			sim_send_sentence(out, "PSTM%s", command->reply);
	} else if (command->refusal) {
		sim_send_sentence(out, "PSTM%s", command->refusal);
	} else {
		sim_send_sentence(out, "PSTM%sERROR", command->name);
	}
}

/* Returns false for a command that the receiver does not know. */
static bool dispatch(struct sim_receiver *rx, char *text, bool refuse)
{
	struct request request = { .rx = rx };
	const char *name = strsep(&text, ",");

	for (int i = 0; i < MAX_ARGUMENTS; i++) {
		request.count += text != NULL;
		request.arguments[i] = strsep(&text, ",") ?: "";
	}
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(name, commands[i].name))
			continue;
		answer(&commands[i], &request, refuse);
		return true;
	}
	return false;
}

void sim_teseo_nmea_obey(struct sim_receiver *rx, const struct gnss_frame *frame,
			 bool refuse)
{
	static const char prefix[] = "PSTM";
	char text[GNSS_NMEA_MAX_FRAME];
	int length = frame->payload_length;

	snprintf(text, sizeof(text), "%.*s", length, frame->payload);
	if (strncmp(text, prefix, strlen(prefix)))
		return;
	if (sim_assist_obey(rx, frame, refuse) || dispatch(rx, text + strlen(prefix), refuse))
		sim_send_sentence(&rx->out, "%.*s", length, frame->payload);
}

void sim_teseo_nmea_greet(struct sim_receiver *rx)
{
	sim_send_sentence(&rx->out, "PSTMVER,%s", SIM_TESEO_LIBRARY);
	sim_send_sentence(&rx->out, "PSTMVER,%s", rx->model->firmware);
}
