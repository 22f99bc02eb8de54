// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Settings of the Teseo VI and APP2, over RTCM3. */
#include "commands.h"
#include "portable/families/capacity.h"
#include "rtcm3_requests.h"

#define CONSTELLATION_PAGE	21
#define CONSTELLATION_LINE	4
#define RESTART_RESET		BIT(31)
#define INTERVAL_STEP_MS	100

/* A fix with its status; for each satellite, MSM7 with SIGQM2, and the sky view. */
#define FIX_BYTES		300
#define OBSERVATION_BYTES	60
#define SKY_BYTES		12
#define BASE_EPHEMERIS_MS	30000

static const u32 restart_masks[] = {
	[GNSS_RESTART_HOT] = 0,
	[GNSS_RESTART_WARM] = TESEO_FORGET_EPHEMERIDES,
	[GNSS_RESTART_COLD] = TESEO_FORGET_ALL,
	[GNSS_RESTART_REBOOT] = RESTART_RESET,
};

/* The messages under each interval: numbers, or subtypes of ST's own. */
static const struct {
	u8 setting;
	u16 message;
} scheduled[] = {
	{ GNSS_POSITION_INTERVAL, TESEO_EPVT },
	{ GNSS_SATELLITE_INTERVAL, TESEO_STGSV },
	{ GNSS_OBSERVATION_INTERVAL, 1077 },
	{ GNSS_OBSERVATION_INTERVAL, 1087 },
	{ GNSS_OBSERVATION_INTERVAL, 1097 },
	{ GNSS_OBSERVATION_INTERVAL, 1117 },
	{ GNSS_OBSERVATION_INTERVAL, 1127 },
	{ GNSS_OBSERVATION_INTERVAL, 1137 },
	{ GNSS_EPHEMERIS_INTERVAL, 1019 },
	{ GNSS_EPHEMERIS_INTERVAL, 1020 },
	{ GNSS_EPHEMERIS_INTERVAL, 1041 },
	{ GNSS_EPHEMERIS_INTERVAL, 1042 },
	{ GNSS_EPHEMERIS_INTERVAL, 1044 },
	{ GNSS_EPHEMERIS_INTERVAL, 1046 },
};

static unsigned int own_number(struct gnss_link *link)
{
	return teseo_link(link)->old_number ? TESEO_OLD_MESSAGE : TESEO_MESSAGE;
}

static unsigned int next_response_id(struct gnss_link *link)
{
	teseo_link(link)->response_id %= TESEO_MAX_RESPONSE_ID;
	return ++teseo_link(link)->response_id;
}

static struct teseo_request begin(struct gnss_link *link, enum teseo_subtype subtype)
{
	return gnss_teseo_request(link->request, own_number(link), subtype);
}

static struct teseo_request begin_txreq(struct gnss_link *link, unsigned int response_id,
					enum teseo_retransmission id)
{
	struct teseo_request message = begin(link, TESEO_TXREQ);

	gnss_teseo_put(&message, TESEO_RESPONSE_ID_BITS, response_id);
	gnss_teseo_put(&message, TESEO_RETRANSMISSION_BITS, id);
	return message;
}

static int send_message(struct gnss_link *link, struct teseo_request *message,
			gnss_judge_t reply_judge)
{
	return link->exchange(link, gnss_teseo_seal(message), reply_judge);
}

/* Leaves @bits after the reply's subtype. */
static int query(struct gnss_link *link, struct teseo_request *message,
		 struct gnss_bits *bits)
{
	int ret = send_message(link, message, gnss_teseo_judge);

	if (!ret)
		gnss_teseo_open(&link->reply, bits);
	return ret;
}

/* Messages are taken in order: a RESP vouches for earlier ones that have none. */
static int confirm(struct gnss_link *link)
{
	struct teseo_request message =
		begin_txreq(link, next_response_id(link), TESEO_SEND_FWVER);

	return send_message(link, &message, gnss_teseo_judge);
}

static int get_signals(struct gnss_link *link, u32 *signals)
{
	struct teseo_page page = {
		.block = TESEO_BLOCK_RAM,
		.number = CONSTELLATION_PAGE,
		.lines = BIT(CONSTELLATION_LINE),
	};
	size_t size = gnss_teseo_ask_page(link->request, own_number(link), page);

	return link->exchange(link, size, gnss_teseo_judge) ?:
	       gnss_teseo_read_line(&link->reply, CONSTELLATION_LINE, signals);
}

static int set_signals(struct gnss_link *link, u32 signals, bool to_flash)
{
	struct teseo_page page = {
		.number = CONSTELLATION_PAGE,
		.lines = BIT(CONSTELLATION_LINE),
		.to_flash = to_flash,
	};
	size_t size = gnss_teseo_write_page(link->request, own_number(link),
					    next_response_id(link), page, &signals);

	return link->exchange(link, size, gnss_teseo_judge);
}

static int get_systems(struct gnss_link *link, u32 *systems)
{
	u32 signals;
	int ret = get_signals(link, &signals);

	if (!ret)
		*systems = gnss_teseo_systems_of(link, signals);
	return ret;
}

static int set_pulse(struct gnss_link *link, enum teseo_pps_command command,
		     unsigned int width, u32 value)
{
	struct teseo_request message = begin(link, TESEO_PPS);

	gnss_teseo_put(&message, TESEO_RESPONSE_ID_BITS, next_response_id(link));
	gnss_teseo_put(&message, TESEO_PPS_COMMAND_BITS, command);
	gnss_teseo_put(&message, width, value);
	return send_message(link, &message, gnss_teseo_judge);
}

/* The field of @width bits that lies @offset bits into that report. */
static int get_pulse(struct gnss_link *link, enum teseo_pps_command report,
		     unsigned int offset, unsigned int width, u32 *value)
{
	struct teseo_request message = begin_txreq(link, 0, TESEO_SEND_PPS);
	struct gnss_bits bits;
	int ret;

	gnss_teseo_put(&message, TESEO_PPS_COMMAND_BITS, report);
	ret = query(link, &message, &bits);
	if (ret)
		return ret;

	gnss_bits_skip(&bits, TESEO_RESPONSE_ID_BITS + TESEO_PPS_COMMAND_BITS + offset);
	*value = gnss_bits_u(&bits, width);
	return gnss_bits_overrun(&bits) ? -EBADMSG : 0;
}

static int schedule_message(struct gnss_link *link, unsigned int target, u16 steps)
{
	struct teseo_request message = begin(link, TESEO_SETMTI);
	bool is_subtype = target < BIT(TESEO_SUBTYPE_BITS);

	gnss_teseo_put(&message, TESEO_NUMBER_BITS, is_subtype ? own_number(link) : target);
	gnss_teseo_put(&message, TESEO_SUBTYPE_BITS, is_subtype ? target : 0);
	gnss_teseo_put(&message, TESEO_INTERVAL_BITS, steps);
	return send_message(link, &message, NULL);
}

static int set_interval(struct gnss_link *link, enum gnss_setting setting, u32 ms)
{
	u32 most = setting == GNSS_OBSERVATION_INTERVAL ? 0 : S16_MAX;
	u32 steps = ms / INTERVAL_STEP_MS;
	unsigned int i;
	int ret;

	if (ms == GNSS_NEVER)
		steps = U16_MAX;
	else if (ms % INTERVAL_STEP_MS || steps > most)
		return -EINVAL;

	for (i = 0; i < ARRAY_SIZE(scheduled); i++) {
		if (scheduled[i].setting != setting)
			continue;

		ret = schedule_message(link, scheduled[i].message, steps);
		if (ret)
			return ret;
	}
	return confirm(link);
}

static int set_role(struct gnss_link *link, enum gnss_role role)
{
	bool is_base = role == GNSS_ROLE_BASE;
	u32 systems, satellites;
	s32 room;
	int ret;

	ret = get_systems(link, &systems);
	if (ret)
		return ret;

	satellites = gnss_full_sky(systems);
	room = gnss_link_room(link) -
	       gnss_each_fix(FIX_BYTES + is_base * satellites * OBSERVATION_BYTES, link->period_ms);
	if (room < 0)
		return -ENOSPC;

	return set_interval(link, GNSS_OBSERVATION_INTERVAL, is_base ? 0 : GNSS_NEVER) ?:
	       set_interval(link, GNSS_EPHEMERIS_INTERVAL,
			    is_base ? BASE_EPHEMERIS_MS : GNSS_NEVER) ?:
	       set_interval(link, GNSS_SATELLITE_INTERVAL,
			    (u32)room >= satellites * SKY_BYTES ? MSEC_PER_SEC : GNSS_NEVER) ?:
	       set_interval(link, GNSS_POSITION_INTERVAL, 0);
}

static int restart(struct gnss_link *link, enum gnss_restart kind)
{
	struct teseo_request message = begin(link, TESEO_RESTART);
	int ret;

	gnss_teseo_put(&message, TESEO_WORD_BITS, restart_masks[kind]);
	ret = send_message(link, &message, NULL);
	if (ret || kind == GNSS_RESTART_REBOOT)
		return ret;

	return confirm(link);
}

static int suspend(struct gnss_link *link)
{
	struct teseo_request message = begin(link, TESEO_SUSPEND);

	return send_message(link, &message, gnss_teseo_judge);
}

static int set(struct gnss_link *link, enum gnss_setting setting, u32 value)
{
	u32 present;

	switch (setting) {
	case GNSS_CONSTELLATIONS:
		return get_systems(link, &present) ?:
		       set_signals(link, gnss_teseo_signals_for(link, value), false);
	case GNSS_PULSE_ENABLE:
		return set_pulse(link, TESEO_PPS_ON_OFF, 1, value);
	case GNSS_PULSE_WIDTH:
		return set_pulse(link, TESEO_PPS_DURATION, TESEO_PPS_DURATION_BITS,
				 value * NSEC_PER_USEC);
	case GNSS_PULSE_LEAST_FIX:
		return set_pulse(link, TESEO_PPS_FIX_CONDITION, TESEO_PPS_FIX_BITS,
				 TESEO_PPS_NO_FIX + value);
	case GNSS_POSITION_INTERVAL:
	case GNSS_SATELLITE_INTERVAL:
	case GNSS_OBSERVATION_INTERVAL:
	case GNSS_EPHEMERIS_INTERVAL:
		return set_interval(link, setting, value);
	case GNSS_ROLE:
		return set_role(link, value);
	case GNSS_SUSPEND:
		return value ? suspend(link) : restart(link, GNSS_RESTART_HOT);
	case GNSS_RESTART:
		return restart(link, value);
	case GNSS_SAVE:
		/* Of our settings, only this one is in a configuration page. */
		return get_signals(link, &present) ?:
		       set_signals(link, present, true);
	default:
		return -EOPNOTSUPP;
	}
}

static int get(struct gnss_link *link, enum gnss_setting setting, u32 *value)
{
	u32 field;
	int ret;

	switch (setting) {
	case GNSS_CONSTELLATIONS:
		return get_systems(link, value);
	case GNSS_PULSE_WIDTH:
		ret = get_pulse(link, TESEO_PPS_PULSE_DATA, TESEO_PPS_BEFORE_DURATION_BITS,
				TESEO_PPS_DURATION_BITS, &field);
		if (!ret)
			*value = field / NSEC_PER_USEC;
		return ret;
	case GNSS_PULSE_LEAST_FIX:
		ret = get_pulse(link, TESEO_PPS_TIMING_DATA, 0, TESEO_PPS_FIX_BITS, &field);
		if (ret)
			return ret;
		*value = field - TESEO_PPS_NO_FIX;
		return field < TESEO_PPS_NO_FIX ? -EBADMSG : 0;
	default:
		return -ENODATA;
	}
}

static int get_version(struct gnss_link *link, struct gnss_text *text)
{
	struct teseo_request message = begin_txreq(link, 0, TESEO_SEND_FWVER);
	struct gnss_bits bits;
	unsigned int i;
	int ret;

	ret = query(link, &message, &bits);
	if (ret)
		return ret;

	text->length = gnss_bits_u(&bits, 8);
	if (!gnss_bits_remain(&bits, 8 * text->length))
		return -EBADMSG;

	/* The characters straddle bytes; the request's room is free for them. */
	text->length = min_t(size_t, text->length, sizeof(link->request));
	text->data = link->request;
	for (i = 0; i < text->length; i++)
		link->request[i] = gnss_bits_u(&bits, 8);
	return 0;
}

static u32 stages(const struct gnss_frame *request, u32 *baud)
{
	bool to_flash;

	if (!gnss_teseo_writes_line(request, CONSTELLATION_PAGE, CONSTELLATION_LINE, &to_flash))
		return 0;

	return BIT(GNSS_CONSTELLATIONS) | (to_flash ? BIT(GNSS_SAVE) : 0);
}

const struct gnss_dialect gnss_teseo_rtcm3 = {
	.protocol = GNSS_EPOCH_PROTOCOL_RTCM3,
	.deferred = BIT(GNSS_CONSTELLATIONS),
	.has_reply = gnss_teseo_has_reply,
	.judge = gnss_teseo_judge,
	.observe = gnss_teseo_observe,
	.mimics_start = gnss_teseo_mimics_start,
	.stages = stages,
	.adapt = gnss_teseo_adapt,
	.set = set,
	.get = get,
	.get_version = get_version,
};
