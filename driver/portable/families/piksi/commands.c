// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The Piksi Multi, whose settings are strings: section, name and value. */
#include "commands.h"
#include "portable/epoch/draft.h"
#include "portable/epoch/geodesy.h"
#include "portable/families/capacity.h"

#define WRITE_STATUS_SIZE	1
#define KEEP_SETTINGS		0

/* A full stop stands for the zero byte between section and name. */
#define SOLUTION_RATE		"solution.soln_freq"
#define OBSERVATION_DIVISOR	"solution.output_every_n_obs"
#define PULSE_WIDTH		"pps.width"
#define FIRMWARE_VERSION	"system_info.firmware_version"
#define SURVEYED(name)		"surveyed_position." name

/* The messages of a fix; observations and tracking state for each satellite. */
#define FIX_BYTES		400
#define OBSERVATION_BYTES	42
#define RARELY_S		60

static const char *const baud_settings[] = { "uart0.baudrate", "uart1.baudrate" };

/* GPS cannot be switched off. */
static const char *const system_settings[] = {
	[GNSS_EPOCH_SYSTEM_GLONASS] = "acquisition.glonass_acquisition_enabled",
	[GNSS_EPOCH_SYSTEM_GALILEO] = "acquisition.galileo_acquisition_enabled",
	[GNSS_EPOCH_SYSTEM_SBAS] = "acquisition.sbas_acquisition_enabled",
	[GNSS_EPOCH_SYSTEM_QZSS] = "acquisition.qzss_acquisition_enabled",
	[GNSS_EPOCH_SYSTEM_BEIDOU] = "acquisition.bds2_acquisition_enabled",
};

#define OPTIONAL_SYSTEMS \
	(BIT(GNSS_EPOCH_SYSTEM_GLONASS) | BIT(GNSS_EPOCH_SYSTEM_GALILEO) | \
	 BIT(GNSS_EPOCH_SYSTEM_SBAS) | BIT(GNSS_EPOCH_SYSTEM_QZSS) | \
	 BIT(GNSS_EPOCH_SYSTEM_BEIDOU))

/* The link's state: a mask of the systems for which the firmware has no setting. */
static u64 *lacking_systems(struct gnss_link *link)
{
	return link->state;
}

static bool is_own(const struct gnss_frame *frame)
{
	return frame->protocol == GNSS_EPOCH_PROTOCOL_SBP &&
	       gnss_sbp_sender(frame) != GNSS_SBP_RELAYED;
}

/* Bytes of section and name at the start of a payload, with both zeros. */
static size_t name_size(const struct gnss_frame *frame)
{
	size_t size = 0, zeros = 0;

	while (size < frame->payload_length && zeros < 2)
		zeros += !frame->payload[size++];
	return size;
}

/* Does @frame repeat the first @size bytes of @request, from @offset on? */
static bool repeats(const struct gnss_frame *request, size_t size,
		    const struct gnss_frame *frame, size_t offset)
{
	return request->payload_length >= size &&
	       frame->payload_length >= offset + size &&
	       !memcmp(frame->payload + offset, request->payload, size);
}

/* MSG_COMMAND_RESP has the request's sequence number, then that status. */
static bool has_exit_status(const struct gnss_frame *frame)
{
	return frame->payload_length >= 2 * sizeof(u32) &&
	       get_unaligned_le32(frame->payload + sizeof(u32));
}

static enum gnss_verdict judge(const struct gnss_frame *request,
			       const struct gnss_frame *frame)
{
	size_t name = name_size(request);

	if (!is_own(frame))
		return GNSS_UNRELATED;

	switch (request->type) {
	case PIKSI_SETTINGS_WRITE:
		if (frame->type == PIKSI_SETTINGS_WRITE_RESP &&
		    repeats(request, name, frame, WRITE_STATUS_SIZE))
			return frame->payload[0] ? GNSS_REFUSED : GNSS_ACCEPTED;
		break;
	case PIKSI_SETTINGS_READ_REQ:
		/* A setting that does not exist comes back without a value. */
		if (frame->type == PIKSI_SETTINGS_READ_RESP && repeats(request, name, frame, 0))
			return frame->payload_length > name ? GNSS_ACCEPTED : GNSS_REFUSED;
		break;
	case PIKSI_SETTINGS_READ_BY_INDEX_REQ:
		if (frame->type == PIKSI_SETTINGS_READ_BY_INDEX_DONE ||
		    (frame->type == PIKSI_SETTINGS_READ_BY_INDEX_RESP &&
		     repeats(request, sizeof(u16), frame, 0)))
			return GNSS_ACCEPTED;
		break;
	case PIKSI_COMMAND_REQ:
		if (frame->type == PIKSI_COMMAND_RESP && repeats(request, sizeof(u32), frame, 0))
			return has_exit_status(frame) ? GNSS_REFUSED : GNSS_ACCEPTED;
		break;
	}
	return GNSS_UNRELATED;
}

static int has_reply(const struct gnss_frame *request)
{
	switch (request->type) {
	case PIKSI_SETTINGS_WRITE:
	case PIKSI_SETTINGS_READ_REQ:
	case PIKSI_SETTINGS_READ_BY_INDEX_REQ:
	case PIKSI_COMMAND_REQ:
		return 1;
	case PIKSI_SETTINGS_SAVE:
	case PIKSI_RESET:
		return 0;
	default:
		return -EOPNOTSUPP;
	}
}

static enum gnss_sign observe(struct gnss_link *link,
			      const struct gnss_frame *frame)
{
	if (frame->type != PIKSI_STARTUP || !is_own(frame))
		return GNSS_NO_SIGN;

	/* It may have been given new firmware. */
	*lacking_systems(link) = 0;
	return GNSS_HAS_STARTED;
}

static u32 stages(const struct gnss_frame *request, u32 *baud)
{
	static const char section[] = "acquisition", end[] = "_acquisition_enabled\0False";
	size_t length = request->payload_length;

	if (gnss_sbp_sender(request) != PIKSI_HOST_SENDER)
		return 0;
	if (request->type == PIKSI_SETTINGS_SAVE)
		return BIT(GNSS_SAVE);
	if (request->type != PIKSI_SETTINGS_WRITE || length < sizeof(section) + sizeof(end) ||
	    memcmp(request->payload, section, sizeof(section)) ||
	    memcmp(request->payload + length - sizeof(end), end, sizeof(end)))
		return 0;

	return BIT(GNSS_CONSTELLATIONS);
}

static int send_message(struct gnss_link *link, enum piksi_message type,
			size_t payload_length, gnss_judge_t reply_judge)
{
	return link->exchange(link, gnss_sbp_seal(link->request, type, PIKSI_HOST_SENDER,
						  payload_length), reply_judge);
}

/* Add @string and its zero to a payload of @length bytes. */
static size_t put_string(struct gnss_link *link, size_t length, const char *string)
{
	size_t size = strlen(string) + 1;

	memcpy(link->request + GNSS_SBP_HEADER + length, string, size);
	return length + size;
}

static size_t put_name(struct gnss_link *link, const char *name)
{
	size_t length = put_string(link, 0, name);

	link->request[GNSS_SBP_HEADER + strcspn(name, ".")] = '\0';
	return length;
}

static int set_string(struct gnss_link *link, const char *name, const char *value)
{
	return send_message(link, PIKSI_SETTINGS_WRITE,
			    put_string(link, put_name(link, name), value), judge);
}

static int set_number(struct gnss_link *link, const char *name, u32 value)
{
	char digits[sizeof("4294967295")];

	snprintf(digits, sizeof(digits), "%u", value);
	return set_string(link, name, digits);
}

static int get_string(struct gnss_link *link, const char *name,
		      struct gnss_text *value)
{
	size_t length = put_name(link, name);
	int ret = send_message(link, PIKSI_SETTINGS_READ_REQ, length, judge);

	if (ret)
		return ret;

	value->data = link->reply.payload + length;
	value->length = strnlen((const char *)value->data,
				link->reply.payload_length - length);
	return 0;
}

/* Every number that we read is positive. */
static int get_number(struct gnss_link *link, const char *name, u32 *value)
{
	struct gnss_fields fields = { };
	struct gnss_text text;
	s64 number;
	int ret;

	ret = get_string(link, name, &text);
	if (ret)
		return ret;

	/* One field, after the zero that ends the name. */
	fields.next = text.data - 1;
	fields.end = text.data + text.length;
	number = gnss_field_fixed(&fields, 0, 1, S32_MAX);
	if (number == GNSS_ABSENT)
		return -EBADMSG;

	*value = number;
	return 0;
}

static int get_period(struct gnss_link *link, u32 *ms)
{
	u32 hz;
	int ret = get_number(link, SOLUTION_RATE, &hz);

	if (ret)
		return ret;

	*ms = MSEC_PER_SEC / hz;
	return *ms ? 0 : -EBADMSG;
}

static int get_interval(struct gnss_link *link, u32 *ms)
{
	u32 period, divisor;
	int ret;

	ret = get_period(link, &period) ?:
	      get_number(link, OBSERVATION_DIVISOR, &divisor);
	if (ret)
		return ret;
	if (divisor > S32_MAX / period)
		return -EBADMSG;

	*ms = divisor == 1 ? 0 : divisor * period;
	return 0;
}

static int set_interval(struct gnss_link *link, u32 ms)
{
	u32 period;
	int ret;

	if (ms == GNSS_NEVER)
		return -EINVAL;

	ret = get_period(link, &period);
	if (ret)
		return ret;
	if (ms % period)
		return -EINVAL;

	return set_number(link, OBSERVATION_DIVISOR, ms / period ?: 1);
}

static int get_version(struct gnss_link *link, struct gnss_text *text)
{
	return get_string(link, FIRMWARE_VERSION, text);
}

/*
 * Firmware 2.3 does not answer a read of a setting that it lacks. That is the
 * case, and gives -ENOENT, if it answers another read but not a second try.
 */
static int get_optional(struct gnss_link *link, const char *name, struct gnss_text *value)
{
	int ret = get_string(link, name, value);

	if (ret != -ETIMEDOUT && ret != -EREMOTEIO)
		return ret;

	ret = get_version(link, value);
	if (ret)
		return ret;

	ret = get_string(link, name, value);
	return ret == -ETIMEDOUT || ret == -EREMOTEIO ? -ENOENT : ret;
}

static int get_systems(struct gnss_link *link, u32 *systems)
{
	struct gnss_text text;
	u32 left;
	int ret;

	*systems = BIT(GNSS_EPOCH_SYSTEM_GPS);
	for (left = OPTIONAL_SYSTEMS & ~*lacking_systems(link); left; left &= left - 1) {
		ret = get_optional(link, system_settings[__ffs(left)], &text);
		if (ret == -ENOENT)
			*lacking_systems(link) |= BIT(__ffs(left));
		else if (ret)
			return ret;
		else if (gnss_text_equals(text, "True"))
			*systems |= BIT(__ffs(left));
	}
	return 0;
}

/* One write for each system that differs; @present follows them. */
static int change_systems(struct gnss_link *link, u32 *present, u32 wanted)
{
	unsigned int system;
	int ret;

	while (*present != wanted) {
		system = __ffs(*present ^ wanted);
		ret = set_string(link, system_settings[system],
				 wanted & BIT(system) ? "True" : "False");
		if (ret)
			return ret;
		*present ^= BIT(system);
	}
	return 0;
}

static int set_systems(struct gnss_link *link, u32 wanted)
{
	u32 old, present;
	int ret;

	if ((wanted & ~OPTIONAL_SYSTEMS) != BIT(GNSS_EPOCH_SYSTEM_GPS))
		return -EINVAL;

	ret = get_systems(link, &old);
	if (ret)
		return ret;
	if (wanted & *lacking_systems(link))
		return -EINVAL;

	present = old;
	ret = change_systems(link, &present, wanted);
	if (ret)
		change_systems(link, &present, old);
	return ret;
}

/* Its fix cannot be thinned, so a role only paces the observations. */
static int set_role(struct gnss_link *link, enum gnss_role role)
{
	u32 period, systems;
	bool fit;
	s32 room;
	int ret;

	ret = get_period(link, &period) ?: get_systems(link, &systems);
	if (ret)
		return ret;

	room = gnss_link_room(link) - gnss_each_fix(FIX_BYTES, period);
	fit = room >= (s32)gnss_full_sky(systems) * OBSERVATION_BYTES;
	if (room < 0 || (role == GNSS_ROLE_BASE && !fit))
		return -ENOSPC;

	return set_number(link, OBSERVATION_DIVISOR, (fit ? 1 : RARELY_S) * MSEC_PER_SEC / period);
}

/* @billionths of a degree or of a metre. */
static int set_decimal(struct gnss_link *link, const char *name, s64 billionths)
{
	char text[sizeof("-9223372036.4294967295")];
	u32 fraction;
	u64 whole = div_u64_rem(abs(billionths), NSEC_PER_SEC, &fraction);

	snprintf(text, sizeof(text), "%s%llu.%09u", billionths < 0 ? "-" : "", whole, fraction);
	return set_string(link, name, text);
}

/* It is not broadcast while it is partly old and partly new. */
static int set_position(struct gnss_link *link, bool is_fixed)
{
	const s64 nm = NSEC_PER_SEC / GNSS_POSITION_PER_M, pico_per_nano = 1000;
	struct gnss_epoch_fix fix = { };
	int ret;

	ret = set_string(link, SURVEYED("broadcast"), "False");
	if (ret || !is_fixed)
		return ret;

	gnss_set(&fix, x, link->position[0] * nm);
	gnss_set(&fix, y, link->position[1] * nm);
	gnss_set(&fix, z, link->position[2] * nm);
	gnss_fix_derive(&fix);

	return set_decimal(link, SURVEYED("surveyed_lat"), div_s64(fix.lat, pico_per_nano)) ?:
	       set_decimal(link, SURVEYED("surveyed_lon"), div_s64(fix.lon, pico_per_nano)) ?:
	       set_decimal(link, SURVEYED("surveyed_alt"), fix.alt_hae) ?:
	       set_string(link, SURVEYED("broadcast"), "True");
}

/* A save has no reply: that to the next request vouches for it. */
static int save(struct gnss_link *link)
{
	struct gnss_text version;

	return send_message(link, PIKSI_SETTINGS_SAVE, 0, NULL) ?:
	       get_version(link, &version);
}

static int set(struct gnss_link *link, enum gnss_setting setting, u32 value)
{
	switch (setting) {
	case GNSS_FIX_PERIOD:
		if (MSEC_PER_SEC % value)
			return -EINVAL;
		return set_number(link, SOLUTION_RATE, MSEC_PER_SEC / value);
	case GNSS_CONSTELLATIONS:
		return set_systems(link, value);
	case GNSS_PULSE_WIDTH:
		return set_number(link, PULSE_WIDTH, value);
	case GNSS_OBSERVATION_INTERVAL:
		return set_interval(link, value);
	case GNSS_RECEIVER_BAUD:
		if (link->port >= ARRAY_SIZE(baud_settings))
			return -EDESTADDRREQ;
		return set_number(link, baud_settings[link->port], value);
	case GNSS_ROLE:
		return set_role(link, value);
	case GNSS_FIXED_POSITION:
		return set_position(link, value);
	case GNSS_RESTART:
		if (value != GNSS_RESTART_REBOOT)
			return -EINVAL;
		put_unaligned_le32(KEEP_SETTINGS, link->request + GNSS_SBP_HEADER);
		return send_message(link, PIKSI_RESET, sizeof(u32), NULL);
	case GNSS_SAVE:
		return save(link);
	default:
		return -EOPNOTSUPP;
	}
}

static int get(struct gnss_link *link, enum gnss_setting setting, u32 *value)
{
	switch (setting) {
	case GNSS_FIX_PERIOD:
		return get_period(link, value);
	case GNSS_CONSTELLATIONS:
		return get_systems(link, value);
	case GNSS_PULSE_WIDTH:
		return get_number(link, PULSE_WIDTH, value);
	case GNSS_OBSERVATION_INTERVAL:
		return get_interval(link, value);
	default:
		return -ENODATA;
	}
}

const struct gnss_dialect gnss_piksi_sbp = {
	.protocol = GNSS_EPOCH_PROTOCOL_SBP,
	.deferred = BIT(GNSS_CONSTELLATIONS),
	.adds_at_once = true,
	.has_reply = has_reply,
	.judge = judge,
	.observe = observe,
	.stages = stages,
	.set = set,
	.get = get,
	.get_version = get_version,
};
