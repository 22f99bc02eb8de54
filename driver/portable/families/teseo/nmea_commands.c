// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* $PSTM commands: the Teseo III in Quectel's modules, and the Teseo VI. */
#include "commands.h"

/* Configuration parameters, in the block that is in RAM. */
#define PARAM_BAUD		1102
#define PARAM_MESSAGES		1201
#define PARAM_MORE_MESSAGES	1228
#define PARAM_FIX_PERIOD	1303

#define MESSAGES_OBSERVATIONS	0x300	/* $PSTMTG and $PSTMTS */
#define MESSAGES_SATELLITES	0x80000	/* GSV */

/* The bits of a Teseo VI's usage mask: the signals that may go into a fix. */
#define USABLE_SIGNALS		122543

#define FIRST_BAUD_CODE		5
#define MS_DECIMALS		3
#define US_PER_SECOND		1000000

/* Fields of $PSTMTG before its constellation mask, and from there to the next. */
#define TG_BEFORE_SIGNALS	7
#define TG_BEFORE_FREQUENCIES	7

#define PREFIX			"PSTM"
#define REBOOT			"SRR"	/* the one command without an answer */
#define MAX_COMMAND		64

static const u32 bauds[] = {
	9600, 14400, 19200, 38400, 57600, 115200, 230400, 460800, 921600,
};

/**
 * struct reply - an answer other than the echo, <command>OK and <command>ERROR
 * @command: how the request starts, after the prefix
 * @address: the answer's, after the prefix
 * @verdict: what it means
 * @same_field: it repeats the request's first field
 *
 * The echo accepts only those commands that have no row here.
 */
struct reply {
	const char *command;
	const char *address;
	enum gnss_verdict verdict;
	bool same_field;
};

static const struct reply replies[] = {
	{ "SETPAR", "SETPAROK", GNSS_ACCEPTED, true },
	{ "GETPAR", "SETPAR", GNSS_ACCEPTED, true },
	{ "SAVEPAR", "SAVEPAROK", GNSS_ACCEPTED, false },
	{ "GETSWVER", "VER", GNSS_ACCEPTED, false },
	{ "GPSSUSPEND", "GPSSUSPENDED", GNSS_ACCEPTED, false },
	{ "PPS,1", "PPS", GNSS_ACCEPTED, false },
	{ "CFGAGPS", "CFGAGPSOK", GNSS_ACCEPTED, false },
	{ "GETAGPSSTATUS", "AGPSSTATUS", GNSS_ACCEPTED, false },
	{ "STAGPSONOFF", "POLSTARTED", GNSS_ACCEPTED, false },
	{ "STAGPSONOFF", "POLSUSPENDED", GNSS_ACCEPTED, false },
	{ "STAGPSONOFF", "POLONOFFERROR", GNSS_REFUSED, false },
};

/* Take @string off the front of @text, if it is there. */
static bool take(struct gnss_text *text, const void *string, size_t length)
{
	if (text->length < length || memcmp(text->data, string, length))
		return false;

	text->data += length;
	text->length -= length;
	return true;
}

/* Does a $PSTM sentence go on with @start? @rest is what follows then. */
static bool starts_with(const struct gnss_frame *frame, const char *start,
			struct gnss_text *rest)
{
	*rest = (struct gnss_text){ frame->payload, frame->payload_length };

	return frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA &&
	       take(rest, PREFIX, strlen(PREFIX)) &&
	       take(rest, start, strlen(start));
}

/* The same for whole fields. */
static bool is(const struct gnss_frame *frame, const char *fields)
{
	struct gnss_text rest;

	return starts_with(frame, fields, &rest) &&
	       (!rest.length || rest.data[0] == ',');
}

static bool same_first_field(const struct gnss_frame *a,
			     const struct gnss_frame *b)
{
	struct gnss_fields a_fields = gnss_fields_of(a);
	struct gnss_fields b_fields = gnss_fields_of(b);
	struct gnss_text first = gnss_field_text(&a_fields);
	struct gnss_text other = gnss_field_text(&b_fields);

	return first.length == other.length &&
	       (!first.length || take(&other, first.data, first.length));
}

static bool is_address_plus(const struct gnss_frame *request,
			    const struct gnss_frame *frame, const char *suffix)
{
	struct gnss_text address = {
		frame->payload, gnss_nmea_address_length(frame)
	};

	return take(&address, request->payload,
		    gnss_nmea_address_length(request)) &&
	       gnss_text_equals(address, suffix);
}

static enum gnss_verdict judge(const struct gnss_frame *request,
			       const struct gnss_frame *frame)
{
	const struct reply *reply;
	bool listed = false;

	if (frame->protocol != GNSS_EPOCH_PROTOCOL_NMEA)
		return GNSS_UNRELATED;
	if (is_address_plus(request, frame, "ERROR"))
		return GNSS_REFUSED;

	for (reply = replies; reply < replies + ARRAY_SIZE(replies); reply++) {
		if (!is(request, reply->command))
			continue;

		listed = true;
		if (is(frame, reply->address) &&
		    (!reply->same_field || same_first_field(request, frame)))
			return reply->verdict;
	}

	if (!listed && (is_address_plus(request, frame, "OK") ||
			gnss_frames_equal(request, frame)))
		return GNSS_ACCEPTED;
	return GNSS_UNRELATED;
}

static int has_reply(const struct gnss_frame *request)
{
	struct gnss_text rest;

	if (!starts_with(request, "", &rest))
		return -EOPNOTSUPP;

	return !is(request, REBOOT);
}

/* The systems that a $PSTMSETCONSTMASKOK names, or 0. */
static u32 confirmed_systems(const struct gnss_frame *frame)
{
	struct gnss_fields fields;
	s64 signals;

	if (!is(frame, "SETCONSTMASKOK"))
		return 0;

	fields = gnss_fields_of(frame);
	signals = gnss_field_int(&fields, 0, U32_MAX);
	return signals == GNSS_ABSENT ? 0 : gnss_teseo_systems_in(signals);
}

/* A start lists the versions of all parts, beginning with the library's. */
static enum gnss_sign observe(struct gnss_link *link,
			      const struct gnss_frame *frame)
{
	struct gnss_text rest;

	link->systems = confirmed_systems(frame);
	if (!starts_with(frame, "VER,GNSSLIB", &rest))
		return GNSS_NO_SIGN;

	teseo_link(link)->role_staged = false;
	return GNSS_HAS_STARTED;
}

static bool mimics_start(const struct gnss_frame *request)
{
	return is(request, "GETSWVER") && !is(request, "GETSWVER,6");
}

/* None of our sentences comes near the size of @link->request. */
static __printf(2, 3) int command(struct gnss_link *link, const char *format, ...)
{
	char *payload = (char *)link->request + GNSS_NMEA_HEADER;
	size_t length = strlen(PREFIX);
	va_list args;

	memcpy(payload, PREFIX, length);
	va_start(args, format);
	length += vsnprintf(payload + length, MAX_COMMAND, format, args);
	va_end(args);

	return link->exchange(link, gnss_nmea_seal(link->request, length),
			      strcmp(format, REBOOT) ? judge : NULL);
}

/* Leaves @fields at the parameter's value. */
static int get_parameter(struct gnss_link *link, unsigned int parameter,
			 struct gnss_fields *fields)
{
	int ret = command(link, "GETPAR,%u", parameter);

	if (ret)
		return ret;

	*fields = gnss_fields_of(&link->reply);
	gnss_fields_skip(fields, 1);
	return 0;
}

static int to_value(s64 field, u32 *value)
{
	if (field == GNSS_ABSENT)
		return -EBADMSG;

	*value = field;
	return 0;
}

/* A parameter's integer value, which is the next of @fields. */
static int read_integer(struct gnss_fields *fields, u32 *value)
{
	struct gnss_text text = gnss_field_text(fields);
	int digit;

	take(&text, "0x", strlen("0x"));
	if (!text.length || text.length > 2 * sizeof(*value))
		return -EBADMSG;

	for (*value = 0; text.length--; text.data++) {
		digit = hex_to_bin(*text.data);
		if (digit < 0)
			return -EBADMSG;
		*value = *value << 4 | digit;
	}
	return 0;
}

static int read_baud(struct gnss_fields *fields, u32 *baud)
{
	u32 code;

	if (read_integer(fields, &code) || code - FIRST_BAUD_CODE >= ARRAY_SIZE(bauds))
		return -EBADMSG;

	*baud = bauds[code - FIRST_BAUD_CODE];
	return 0;
}

static int get_messages(struct gnss_link *link, u32 *messages)
{
	struct gnss_fields fields;

	return get_parameter(link, PARAM_MESSAGES, &fields) ?: read_integer(&fields, messages);
}

static u32 messages_of(enum gnss_setting setting)
{
	return setting == GNSS_SATELLITE_INTERVAL ? MESSAGES_SATELLITES :
						    MESSAGES_OBSERVATIONS;
}

/* A sentence is either in every cycle or in none. */
static int set_interval(struct gnss_link *link, u32 chosen, u32 interval)
{
	u32 messages;
	int ret;

	if (interval && interval != GNSS_NEVER)
		return -EINVAL;

	ret = get_messages(link, &messages);
	if (ret)
		return ret;

	messages = interval ? messages & ~chosen : messages | chosen;
	return command(link, "SETPAR,%u,%X", PARAM_MESSAGES, messages);
}

static int get_period(struct gnss_link *link, u32 *ms)
{
	struct gnss_fields fields;

	return get_parameter(link, PARAM_FIX_PERIOD, &fields) ?:
	       to_value(gnss_field_fixed(&fields, MS_DECIMALS, 1, S32_MAX), ms);
}

static int change_list(struct gnss_link *link, unsigned int parameter, u32 old, u32 new)
{
	if (old == new)
		return 0;

	teseo_link(link)->role_staged = true;
	return command(link, "SETPAR,%u,%X", parameter, new);
}

/* The list is read at boot, so the role waits unless that had all of it already. */
static int set_role(struct gnss_link *link, enum gnss_role role)
{
	struct gnss_fields fields;
	u32 period, low, high;
	u64 sentences;
	int ret;

	ret = get_period(link, &period) ?: get_messages(link, &low) ?:
	      get_parameter(link, PARAM_MORE_MESSAGES, &fields) ?: read_integer(&fields, &high);
	if (ret)
		return ret;

	sentences = (u64)high << 32 | low;
	ret = gnss_teseo_fit_sentences(link, role, period, &sentences) ?:
	      change_list(link, PARAM_MESSAGES, low, sentences) ?:
	      change_list(link, PARAM_MORE_MESSAGES, high, sentences >> 32);
	return !ret && teseo_link(link)->role_staged ? -EINPROGRESS : ret;
}

static int set_baud(struct gnss_link *link, u32 baud)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bauds); i++)
		if (bauds[i] == baud)
			return command(link, "SETPAR,%u,%X", PARAM_BAUD,
				       FIRST_BAUD_CODE + i);

	return -EINVAL;
}

/*
 * The predictor exists only after a start with it enabled in flash. Until then
 * it refuses to run, and the configuration alone holds the user's wish.
 */
static int set_assisted(struct gnss_link *link, u32 on)
{
	int ret = command(link, "CFGAGPS,%u", on);

	if (ret)
		return ret;

	ret = command(link, "STAGPSONOFF,%u", on);
	if (ret != -EREMOTEIO)
		return ret;
	return on ? -EINPROGRESS : 0;
}

/* After a $PSTMSETCONSTMASK that gave @ret: to take another mask is to refuse. */
static int check_systems(struct gnss_link *link, int ret, u32 wanted)
{
	if (ret)
		return ret;

	return (confirmed_systems(&link->reply) ?: wanted) == wanted ? 0 : -EREMOTEIO;
}

static int restart(struct gnss_link *link, enum gnss_restart kind)
{
	switch (kind) {
	case GNSS_RESTART_HOT:
		return command(link, "HOT");
	case GNSS_RESTART_WARM:
		return command(link, "WARM");
	case GNSS_RESTART_COLD:
		return command(link, "COLD,%lu", TESEO_FORGET_ALL);
	default:
		return command(link, REBOOT);
	}
}

static int set_common(struct gnss_link *link, enum gnss_setting setting,
		      u32 value)
{
	switch (setting) {
	case GNSS_PULSE_ENABLE:
		return command(link, "PPS,2,%u,%u", TESEO_PPS_ON_OFF, value);
	case GNSS_PULSE_WIDTH:
		return command(link, "PPS,2,%u,%u.%06u", TESEO_PPS_DURATION,
			       value / US_PER_SECOND, value % US_PER_SECOND);
	case GNSS_PULSE_LEAST_FIX:
		return command(link, "PPS,2,%u,%u", TESEO_PPS_FIX_CONDITION,
			       TESEO_PPS_NO_FIX + value);
	case GNSS_SUSPEND:
		return value ? command(link, "GPSSUSPEND") :
			       command(link, "GPSRESTART");
	case GNSS_RESTART:
		return restart(link, value);
	case GNSS_SAVE:
		return command(link, "SAVEPAR");
	default:
		return -EOPNOTSUPP;
	}
}

static int get_version(struct gnss_link *link, struct gnss_text *text)
{
	int ret = command(link, "GETSWVER,6");

	if (ret)
		return ret;

	return starts_with(&link->reply, "VER,", text) ? 0 : -EBADMSG;
}

static int teseo3_set(struct gnss_link *link, enum gnss_setting setting,
		      u32 value)
{
	switch (setting) {
	case GNSS_FIX_PERIOD:
		return command(link, "SETPAR,%u,%lu.%03lu", PARAM_FIX_PERIOD,
			       (unsigned long)value / MSEC_PER_SEC,
			       (unsigned long)value % MSEC_PER_SEC);
	case GNSS_CONSTELLATIONS:
		return check_systems(link, command(link, "SETCONSTMASK,%u",
						   gnss_teseo_signals_for(link, value)), value);
	case GNSS_SATELLITE_INTERVAL:
	case GNSS_OBSERVATION_INTERVAL:
		return set_interval(link, messages_of(setting), value);
	case GNSS_ROLE:
		return set_role(link, value);
	case GNSS_ASSISTED:
		return set_assisted(link, value);
	case GNSS_RECEIVER_BAUD:
		return set_baud(link, value);
	default:
		return set_common(link, setting, value);
	}
}

static int teseo3_get(struct gnss_link *link, enum gnss_setting setting,
		      u32 *value)
{
	struct gnss_fields fields;
	u32 messages;
	int ret;

	switch (setting) {
	case GNSS_FIX_PERIOD:
		return get_period(link, value);
	case GNSS_SATELLITE_INTERVAL:
	case GNSS_OBSERVATION_INTERVAL:
		ret = get_messages(link, &messages);
		if (!ret)
			*value = messages & messages_of(setting) ? 0 : GNSS_NEVER;
		return ret;
	case GNSS_RECEIVER_BAUD:
		return get_parameter(link, PARAM_BAUD, &fields) ?: read_baud(&fields, value);
	default:
		return -ENODATA;
	}
}

static u32 teseo3_stages(const struct gnss_frame *request, u32 *baud)
{
	struct gnss_fields fields = gnss_fields_of(request);

	if (is(request, "SAVEPAR"))
		return BIT(GNSS_SAVE);
	if (!is(request, "SETPAR"))
		return 0;

	switch ((int)gnss_field_int(&fields, 0, S32_MAX)) {
	case PARAM_BAUD:
		return read_baud(&fields, baud) ? 0 : BIT(GNSS_RECEIVER_BAUD);
	case PARAM_MESSAGES:
		return BIT(GNSS_SATELLITE_INTERVAL) | BIT(GNSS_OBSERVATION_INTERVAL);
	case PARAM_FIX_PERIOD:
		return BIT(GNSS_FIX_PERIOD);
	default:
		return 0;
	}
}

const struct gnss_dialect gnss_teseo3_nmea = {
	.protocol = GNSS_EPOCH_PROTOCOL_NMEA,
	.deferred = BIT(GNSS_FIX_PERIOD) | BIT(GNSS_SATELLITE_INTERVAL) |
		    BIT(GNSS_OBSERVATION_INTERVAL) | BIT(GNSS_RECEIVER_BAUD),
	.has_reply = has_reply,
	.judge = judge,
	.is_last = gnss_frames_equal,
	.observe = observe,
	.mimics_start = mimics_start,
	.stages = teseo3_stages,
	.set = teseo3_set,
	.get = teseo3_get,
	.get_version = get_version,
};

static enum gnss_verdict judge_tg(const struct gnss_frame *request,
				  const struct gnss_frame *frame)
{
	return is(frame, "TG") ? GNSS_ACCEPTED : GNSS_UNRELATED;
}

/* A Teseo VI has two masks, which the next $PSTMTG tells. */
static int get_masks(struct gnss_link *link, u32 *systems, u32 *frequencies)
{
	struct gnss_fields fields;
	u32 signals;
	int ret;

	ret = link->exchange(link, 0, judge_tg);
	if (ret)
		return ret;

	fields = gnss_fields_of(&link->reply);
	gnss_fields_skip(&fields, TG_BEFORE_SIGNALS);
	ret = to_value(gnss_field_int(&fields, 0, U32_MAX), &signals);
	if (ret)
		return ret;

	*systems = gnss_teseo_systems_of(link, signals);
	gnss_fields_skip(&fields, TG_BEFORE_FREQUENCIES);
	return to_value(gnss_field_int(&fields, 0, U32_MAX), frequencies);
}

static int teseo6_set(struct gnss_link *link, enum gnss_setting setting,
		      u32 value)
{
	u32 systems, frequencies, signals;
	int ret;

	if (setting != GNSS_CONSTELLATIONS)
		return set_common(link, setting, value);

	ret = get_masks(link, &systems, &frequencies);
	if (ret)
		return ret;

	/* Without the third mask, SBAS ranges would go into the fix. */
	signals = gnss_teseo_signals_for(link, value);
	if (!(signals & USABLE_SIGNALS))
		return -EINVAL;

	return check_systems(link, command(link, "SETCONSTMASK,%u,%u,%u", signals, frequencies,
					   signals & USABLE_SIGNALS), value);
}

static int teseo6_get(struct gnss_link *link, enum gnss_setting setting,
		      u32 *value)
{
	u32 frequencies;

	if (setting != GNSS_CONSTELLATIONS)
		return -ENODATA;

	return get_masks(link, value, &frequencies);
}

const struct gnss_dialect gnss_teseo6_nmea = {
	.protocol = GNSS_EPOCH_PROTOCOL_NMEA,
	.has_reply = has_reply,
	.judge = judge,
	.is_last = gnss_frames_equal,
	.observe = observe,
	.mimics_start = mimics_start,
	.set = teseo6_set,
	.get = teseo6_get,
	.get_version = get_version,
};
