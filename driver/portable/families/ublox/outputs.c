// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rates of messages on our port, and the intervals that stand for groups of them. */
#include "outputs.h"

#define NMEA(id)	(0xf000 + (id))
#define RTCM3(number)	(0xf500 + (number) - 1000)

/* CFG-MSG: a type, then the rate on the asking port or that on each. */
#define MSG_RATES	2

#define G6	0
#define G7	UBX_GENERATION_7
#define G8	UBX_GENERATION_8
#define G9	UBX_GENERATION_9
#define ON	U8_MAX

/* @code is for its key. It is used in protocols from @since and before @until. */
static const struct output {
	u16 type;
	u16 code;
	u8 since;
	u8 until;
} outputs[UBX_OUTPUT_COUNT] = {
	[UBX_OUT_SAT]		= { UBX_NAV_SAT,	0x015, G8, ON },
	[UBX_OUT_SVINFO]	= { UBX_NAV_SVINFO,	0,     G6, G8 },
	[UBX_OUT_GSV]		= { NMEA(3),		0x0c4, G6, ON },
	[UBX_OUT_GSA]		= { NMEA(2),		0x0bf, G6, ON },
	[UBX_OUT_SIG]		= { UBX_NAV_SIG,	0x345, G9, ON },
	[UBX_OUT_RAWX]		= { UBX_RXM_RAWX,	0x2a4, G8, ON },
	[UBX_OUT_RAW]		= { UBX_RXM_RAW,	0,     G6, G8 },
	[UBX_OUT_1074]		= { RTCM3(1074),	0x35e, G8, ON },
	[UBX_OUT_1084]		= { RTCM3(1084),	0x363, G8, ON },
	[UBX_OUT_1094]		= { RTCM3(1094),	0x368, G9, ON },
	[UBX_OUT_1124]		= { RTCM3(1124),	0x36d, G8, ON },
	[UBX_OUT_1077]		= { RTCM3(1077),	0x2cc, G8, ON },
	[UBX_OUT_1087]		= { RTCM3(1087),	0x2d1, G8, ON },
	[UBX_OUT_1097]		= { RTCM3(1097),	0x318, G9, ON },
	[UBX_OUT_1127]		= { RTCM3(1127),	0x2d6, G8, ON },
	[UBX_OUT_SFRBX]		= { UBX_RXM_SFRBX,	0x231, G8, ON },
	[UBX_OUT_SFRB]		= { UBX_RXM_SFRB,	0,     G6, G8 },
	[UBX_OUT_PVT]		= { UBX_NAV_PVT,	0x006, G7, ON },
	[UBX_OUT_SOL]		= { UBX_NAV_SOL,	0,     G6, G7 },
	[UBX_OUT_POSLLH]	= { UBX_NAV_POSLLH,	0,     G6, G7 },
	[UBX_OUT_VELNED]	= { UBX_NAV_VELNED,	0,     G6, G7 },
	[UBX_OUT_HPPOSLLH]	= { UBX_NAV_HPPOSLLH,	0x033, G8, ON },
	[UBX_OUT_RELPOSNED]	= { UBX_NAV_RELPOSNED,	0x08d, G8, ON },
	[UBX_OUT_RMC]		= { NMEA(4),		0x0ab, G6, ON },
	[UBX_OUT_GGA]		= { NMEA(0),		0x0ba, G6, ON },
	[UBX_OUT_GLL]		= { NMEA(1),		0x0c9, G6, ON },
	[UBX_OUT_VTG]		= { NMEA(5),		0x0b0, G6, ON },
	[UBX_OUT_ZDA]		= { NMEA(8),		0x0d8, G6, ON },
	[UBX_OUT_TIMEGPS]	= { UBX_NAV_TIMEGPS,	0x047, G6, ON },
	[UBX_OUT_TIMEUTC]	= { UBX_NAV_TIMEUTC,	0,     G6, G7 },
	[UBX_OUT_TIMELS]	= { UBX_NAV_TIMELS,	0x060, G8, ON },
	[UBX_OUT_TP]		= { UBX_TIM_TP,		0x17d, G6, ON },
	[UBX_OUT_DOP]		= { UBX_NAV_DOP,	0x038, G6, ON },
	[UBX_OUT_STATUS]	= { UBX_NAV_STATUS,	0x01a, G6, ON },
	[UBX_OUT_EOE]		= { UBX_NAV_EOE,	0x15f, G8, ON },
	[UBX_OUT_HW]		= { UBX_MON_HW,		0,     G6, G9 },
	[UBX_OUT_RF]		= { UBX_MON_RF,		0x359, G9, ON },
	[UBX_OUT_SEC_SIG]	= { UBX_SEC_SIG,	0x634, G9, ON },
	[UBX_OUT_1005]		= { RTCM3(1005),	0x2bd, G8, ON },
	[UBX_OUT_1230]		= { RTCM3(1230),	0x303, G8, ON },
	[UBX_OUT_NAV_SVIN]	= { UBX_NAV_SVIN,	0x088, G8, ON },
	[UBX_OUT_TIM_SVIN]	= { UBX_TIM_SVIN,	0x097, G6, ON },
};

bool gnss_ubx_may_send(struct gnss_link *link, enum ubx_output output)
{
	u8 protocol = ubx_identity(link)->protocol;

	if (output == UBX_OUT_RAWX && ubx_identity(link)->standard)
		return false;
	return protocol >= outputs[output].since && protocol < outputs[output].until;
}

static u32 key_of(struct gnss_link *link, enum ubx_output output)
{
	return UBX_KEY_RATE(outputs[output].code, ubx_identity(link)->port);
}

int gnss_ubx_get_rate(struct gnss_link *link, enum ubx_output output, u32 *rate)
{
	unsigned int at = MSG_RATES + ubx_identity(link)->port;
	int ret;

	*rate = 0;
	if (!gnss_ubx_may_send(link, output))
		return -EREMOTEIO;
	if (ubx_has_keys(link))
		return gnss_ubx_read_one(link, key_of(link, output), rate);

	put_unaligned_be16(outputs[output].type, ubx_payload(link));
	ret = gnss_ubx_poll(link, UBX_CFG_MSG, MSG_RATES, at + 1);
	if (!ret)
		*rate = link->reply.payload[at];
	return ret;
}

int gnss_ubx_set_rate(struct gnss_link *link, enum ubx_output output, u8 rate)
{
	if (!gnss_ubx_may_send(link, output))
		return -EREMOTEIO;
	if (ubx_has_keys(link))
		return gnss_ubx_write_one(link, key_of(link, output), rate);

	put_unaligned_be16(outputs[output].type, ubx_payload(link));
	ubx_payload(link)[MSG_RATES] = rate;
	return gnss_ubx_command(link, UBX_CFG_MSG, MSG_RATES + 1);
}

/* The messages under an interval, as a mask. */
static u64 group_of(enum gnss_setting setting)
{
	switch (setting) {
	case GNSS_SATELLITE_INTERVAL:
		return GENMASK_ULL(UBX_OUT_SIG, UBX_OUT_SAT);
	case GNSS_OBSERVATION_INTERVAL:
		return GENMASK_ULL(UBX_OUT_1127, UBX_OUT_RAWX);
	case GNSS_EPHEMERIS_INTERVAL:
		return GENMASK_ULL(UBX_OUT_SFRB, UBX_OUT_SFRBX);
	default:
		return GENMASK_ULL(UBX_OUT_VTG, UBX_OUT_PVT);
	}
}

/* Masks of the messages that the receiver has and that it sends; the least rate. */
struct group {
	u64 able;
	u64 on;
	u32 rate;
};

static int ask_group(struct gnss_link *link, enum gnss_setting setting, struct group *group)
{
	u64 left;
	u32 rate;
	int ret;

	*group = (struct group){ .rate = U8_MAX };
	for (left = group_of(setting); left; left &= left - 1) {
		ret = gnss_ubx_get_rate(link, __ffs64(left), &rate);
		if (ret == -EREMOTEIO)
			continue;
		if (ret)
			return ret;

		group->able |= BIT_ULL(__ffs64(left));
		if (rate) {
			group->on |= BIT_ULL(__ffs64(left));
			group->rate = min(group->rate, rate);
		}
	}
	return group->able ? 0 : -EREMOTEIO;
}

int gnss_ubx_get_interval(struct gnss_link *link, enum gnss_setting setting, u32 *ms)
{
	struct group group;
	u32 period;
	int ret;

	ret = gnss_ubx_get_period(link, &period) ?: ask_group(link, setting, &group);
	if (ret)
		return ret;

	if (!group.on)
		*ms = GNSS_NEVER;
	else
		*ms = group.rate == 1 ? 0 : group.rate * period;
	return 0;
}

/* It paces the messages that are on. If none is, it turns on the first. */
int gnss_ubx_set_interval(struct gnss_link *link, enum gnss_setting setting, u32 ms)
{
	struct group group;
	u32 period, rate;
	int ret;

	ret = gnss_ubx_get_period(link, &period);
	if (ret)
		return ret;

	rate = ms == GNSS_NEVER ? 0 : (ms / period ?: 1);
	/* Ephemerides come in pieces, of which none may be left out. */
	if (rate && (ms % period || rate > U8_MAX || (ms && setting == GNSS_EPHEMERIS_INTERVAL)))
		return -EINVAL;

	ret = ask_group(link, setting, &group);
	if (!ret && rate && !group.on)
		group.on = BIT_ULL(__ffs64(group.able));

	for (; !ret && group.on; group.on &= group.on - 1)
		ret = gnss_ubx_set_rate(link, __ffs64(group.on), rate);
	return ret;
}
