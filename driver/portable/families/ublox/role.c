// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A role's messages: those that it needs, then as many more as the line has room for. */
#include "outputs.h"
#include "portable/families/capacity.h"

#define TIME	BIT(GNSS_ROLE_TIME)
#define BASE	BIT(GNSS_ROLE_BASE)
#define ROVER	BIT(GNSS_ROLE_ROVER)
#define ALL	(TIME | BASE | ROVER)

/* Kept free for the progress of a survey. */
#define SURVEY_BYTES	48

#define MSM_SYSTEMS	4

enum pace { EACH_FIX, EACH_SECOND, AS_IT_COMES };

/**
 * struct choice - a message that some roles turn on
 * @output: the message
 * @needed_by: mask of the roles that fail without it
 * @wanted_by: mask of those that have it if there is room
 * @pace: an &enum pace; the sizes of AS_IT_COMES are those of a second
 * @bytes: of a frame
 * @satellite_bytes: more for each satellite
 * @signal_bytes: and for each signal
 */
struct choice {
	u8 output;
	u8 needed_by;
	u8 wanted_by;
	u8 pace;
	u8 bytes;
	u8 satellite_bytes;
	u8 signal_bytes;
};

static const struct choice needs[] = {
	{ UBX_OUT_PVT,		ALL,  0, EACH_FIX,    100, 0, 0 },
	{ UBX_OUT_SOL,		ALL,  0, EACH_FIX,    60,  0, 0 },
	{ UBX_OUT_POSLLH,	ALL,  0, EACH_FIX,    36,  0, 0 },
	{ UBX_OUT_VELNED,	ALL,  0, EACH_FIX,    44,  0, 0 },
	{ UBX_OUT_TIMEUTC,	ALL,  0, EACH_FIX,    28,  0, 0 },
	{ UBX_OUT_TIMEGPS,	ALL,  0, EACH_FIX,    24,  0, 0 },
};

/* For a base that has no RTCM3. */
static const struct choice raw_data[] = {
	{ UBX_OUT_RAWX,		BASE, 0,    EACH_SECOND, 24, 0, 32 },
	{ UBX_OUT_RAW,		BASE, 0,    EACH_SECOND, 16, 0, 24 },
	{ UBX_OUT_SFRBX,	0,    BASE, AS_IT_COMES, 0,  0, 20 },
	{ UBX_OUT_SFRB,		0,    BASE, AS_IT_COMES, 0,  0, 20 },
};

static const struct choice station[] = {
	{ UBX_OUT_1005,		BASE, 0,    EACH_SECOND, 25, 0, 0 },
	{ UBX_OUT_1230,		0,    BASE, EACH_SECOND, 18, 0, 0 },
};

/* The most useful first. The sentences are for programs that read nothing else. */
static const struct choice wants[] = {
	{ UBX_OUT_EOE,		0, ALL,   EACH_FIX,    12, 0,  0 },
	{ UBX_OUT_TP,		0, TIME,  AS_IT_COMES, 24, 0,  0 },
	{ UBX_OUT_TIMELS,	0, TIME,  EACH_SECOND, 32, 0,  0 },
	{ UBX_OUT_HPPOSLLH,	0, ROVER, EACH_FIX,    44, 0,  0 },
	{ UBX_OUT_RELPOSNED,	0, ROVER, EACH_FIX,    72, 0,  0 },
	{ UBX_OUT_STATUS,	0, ALL,   EACH_SECOND, 24, 0,  0 },
	{ UBX_OUT_HW,		0, ALL,   EACH_SECOND, 76, 0,  0 },
	{ UBX_OUT_RF,		0, ALL,   EACH_SECOND, 84, 0,  0 },
	{ UBX_OUT_SEC_SIG,	0, ALL,   EACH_SECOND, 40, 0,  0 },
	{ UBX_OUT_DOP,		0, ALL,   EACH_FIX,    26, 0,  0 },
	{ UBX_OUT_SAT,		0, ALL,   EACH_SECOND, 16, 12, 0 },
	{ UBX_OUT_SVINFO,	0, ALL,   EACH_SECOND, 16, 12, 0 },
	{ UBX_OUT_GGA,		0, ALL,   EACH_SECOND, 90, 0,  0 },
	{ UBX_OUT_RMC,		0, ALL,   EACH_SECOND, 82, 0,  0 },
};

/* The finer first. Each is GPS's, which those of the other systems follow. */
static const struct choice msm_kinds[] = {
	{ UBX_OUT_1077,		BASE, 0, EACH_SECOND, 28, 5, 10 },
	{ UBX_OUT_1074,		BASE, 0, EACH_SECOND, 28, 3, 6 },
};

static const u8 msm_systems[MSM_SYSTEMS] = {
	GNSS_EPOCH_SYSTEM_GPS, GNSS_EPOCH_SYSTEM_GLONASS, GNSS_EPOCH_SYSTEM_GALILEO,
	GNSS_EPOCH_SYSTEM_BEIDOU,
};

/**
 * struct plan - what the receiver is to send
 * @link: the way to it
 * @role: the role's bit
 * @period_ms: of its fixes
 * @systems: mask of those that it uses
 * @room: bytes a second that are left
 * @needed: mask of the outputs that it must not refuse
 * @rates: of each output
 */
struct plan {
	struct gnss_link *link;
	u8 role;
	u32 period_ms;
	u32 systems;
	s32 room;
	u64 needed;
	u8 rates[UBX_OUTPUT_COUNT];
};

static unsigned int bands(struct plan *plan)
{
	u8 protocol = ubx_identity(plan->link)->protocol;

	return 1 + (protocol >= UBX_GENERATION_9) + (protocol >= UBX_GENERATION_X20);
}

/* Bytes a second, for the satellites of the mask @systems. */
static s32 cost(struct plan *plan, const struct choice *choice, u32 systems)
{
	u32 bytes = choice->bytes + gnss_full_sky(systems) *
		    (choice->satellite_bytes + bands(plan) * choice->signal_bytes);

	return gnss_each_fix(bytes, choice->pace == EACH_FIX ? plan->period_ms : 0);
}

static u8 rate(struct plan *plan, const struct choice *choice)
{
	return choice->pace == EACH_SECOND ? ubx_each_second(plan->period_ms) : 1;
}

static int add(struct plan *plan, const struct choice *choice, unsigned int count)
{
	s32 bytes;

	for (; count; count--, choice++) {
		if (!((choice->needed_by | choice->wanted_by) & plan->role) ||
		    !gnss_ubx_may_send(plan->link, choice->output))
			continue;

		bytes = cost(plan, choice, plan->systems);
		if (choice->needed_by && bytes > plan->room)
			return -ENOSPC;
		if (bytes > plan->room)
			continue;

		plan->room -= bytes;
		plan->rates[choice->output] = rate(plan, choice);
		plan->needed |= choice->needed_by ? BIT_ULL(choice->output) : 0;
	}
	return 0;
}

/* Returns 1 if the product has @output, 0 if not, or an error. */
static int can_send(struct plan *plan, enum ubx_output output)
{
	u32 present;
	int ret = gnss_ubx_get_rate(plan->link, output, &present);

	return ret ? ubx_if_able(ret) : 1;
}

static int add_msm(struct plan *plan, const struct choice *kind)
{
	s32 bytes = 0;
	int i, able;

	for (i = 0; i < MSM_SYSTEMS; i++)
		if (plan->systems & BIT(msm_systems[i]))
			bytes += cost(plan, kind, BIT(msm_systems[i]));
	if (bytes > plan->room)
		return -ENOSPC;

	able = can_send(plan, kind->output);
	if (able <= 0)
		return able ?: -ENOSPC;

	plan->room -= bytes;
	plan->needed |= BIT_ULL(kind->output);
	memset(plan->rates + kind->output, rate(plan, kind), MSM_SYSTEMS);
	return 0;
}

static int add_observations(struct plan *plan)
{
	int ret = can_send(plan, UBX_OUT_1005);

	if (ret > 0) {
		ret = add(plan, station, ARRAY_SIZE(station)) ?: add_msm(plan, &msm_kinds[0]);
		return ret == -ENOSPC ? add_msm(plan, &msm_kinds[1]) : ret;
	}

	ret = ret ?: can_send(plan, gnss_ubx_may_send(plan->link, UBX_OUT_RAW) ?
				    UBX_OUT_RAW : UBX_OUT_RAWX);
	return ret > 0 ? add(plan, raw_data, ARRAY_SIZE(raw_data)) : (ret ?: -EOPNOTSUPP);
}

static int make_plan(struct plan *plan)
{
	struct gnss_link *link = plan->link;

	plan->room = (ubx_is_on_uart(link) ? gnss_link_room(link) : S32_MAX) - SURVEY_BYTES;

	return gnss_ubx_get_period(link, &plan->period_ms) ?:
	       gnss_ubx_get_systems(link, &plan->systems) ?:
	       add(plan, needs, ARRAY_SIZE(needs)) ?:
	       (plan->role == BASE ? add_observations(plan) : 0) ?:
	       add(plan, wants, ARRAY_SIZE(wants));
}

/* One command for each, so that a message which the product lacks costs no other. */
static int switch_outputs(struct plan *plan, bool on)
{
	enum ubx_output output;
	int ret;

	for (output = 0; output < UBX_OUT_NAV_SVIN; output++) {
		if (!!plan->rates[output] != on)
			continue;

		ret = gnss_ubx_set_rate(plan->link, output, plan->rates[output]);
		if (plan->needed & BIT_ULL(output) ? ret : ubx_if_able(ret))
			return ret;
	}
	return 0;
}

static int allow_rtcm3(struct plan *plan)
{
	struct gnss_link *link = plan->link;

	if (plan->rates[UBX_OUT_1005])
		return gnss_ubx_write_one(link, UBX_KEY_RTCM3_OUT, true);
	if (plan->role == ROVER && ubx_identity(link)->precise)
		return gnss_ubx_write_one(link, UBX_KEY_RTCM3_IN, true);
	return 0;
}

int gnss_ubx_set_role(struct gnss_link *link, enum gnss_role role)
{
	struct plan plan = { .link = link, .role = BIT(role) };

	return make_plan(&plan) ?: switch_outputs(&plan, false) ?:
	       allow_rtcm3(&plan) ?: switch_outputs(&plan, true);
}
