// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UBX: the fix, its accuracy and the baseline. */
#include "portable/epoch/geodesy.h"
#include "reports.h"

enum fix_type { FIX_NONE, FIX_INERTIAL, FIX_2D, FIX_3D, FIX_COMBINED, FIX_TIME_ONLY };
enum carrier { CARRIER_NONE, CARRIER_FLOAT, CARRIER_FIXED };

/* The flags of NAV-PVT. The first two are those of NAV-SOL and NAV-RELPOSNED too. */
#define FIX_OK			BIT(0)
#define DIFFERENTIAL		BIT(1)
#define CARRIER_SHIFT		6

#define SOL_WEEK_VALID		BIT(2)
#define SOL_TOW_VALID		BIT(3)
#define STATUS_CARRIER_VALID	BIT(1)
#define STATUS_SPOOFING(flags)	((flags) >> 3 & 3)
#define POSITION_INVALID	BIT(0)

#define BASELINE_VALID		BIT(2)
#define BASELINE_CARRIER(flags)	((flags) >> 3 & 3)
#define BASELINE_MOVING		BIT(5)
#define BASELINE_HEADING_VALID	BIT(8)
#define BASELINE_NORMALISED	BIT(9)

/* To the uapi's units from 1e-7, 1e-9 and 1e-5 degree, and from 0.1 mm. */
#define FROM_DEGREE_E7		100000
#define FROM_DEGREE_E9		1000
#define FROM_DEGREE_E5		10000
#define FROM_TENTH_MILLI	100000

#define NO_DOP			(9999LL * GNSS_FROM_CENTI)

/* A position that claims no more than this is a placeholder. */
#define MAX_SIGMA		(100000 * GNSS_NANO)

/* An uptime that falls across its 32 bits' end by less than this has wrapped. */
#define MAX_UPTIME_STEP_MS	300000

struct pvt {
	u8 tow_ms[4];
	struct ubx_calendar utc;
	u8 valid, accuracy_ns[4], nano[4];
	u8 type, flags, confirmed, sats;
	u8 values[54];
	u8 position_flags[2], reserved[4];
};

struct pvat {
	u8 tow_ms[4], version, valid;
	struct ubx_calendar utc;
	u8 reserved[3], accuracy_ns[4], nano[4];
	u8 type, flags, confirmed, sats;
};

struct sol {
	u8 tow_ms[4], fraction_ns[4], week[2];
	u8 type, flags;
	u8 values[35];
	u8 sats, reserved[4];
};

struct status {
	u8 tow_ms[4];
	u8 type, flags, corrections, more_flags;
	u8 ttff_ms[4], uptime_ms[4];
};

struct precise_llh {
	u8 version, reserved[2], flags, tow_ms[4], values[16];
	s8 lon, lat, alt_hae, alt_msl;
	u8 accuracies[8];
};

struct precise_xyz {
	u8 version, reserved[3], tow_ms[4], values[12];
	s8 x, y, z;
	u8 flags, accuracy[4];
};

struct covariance {
	u8 tow_ms[4], version, position_valid, velocity_valid, reserved[9];
	u8 values[48];
};

struct baseline_start {
	u8 version, reserved, station[2], tow_ms[4];
	u8 north[4], east[4], down[4];
};

struct baseline_detail {
	s8 north, east, down, length;
	u8 sigma_north[4], sigma_east[4], sigma_down[4];
};

struct short_baseline {
	struct baseline_start start;
	struct baseline_detail detail;
	u8 flags[4];
};

struct long_baseline {
	struct baseline_start start;
	u8 length[4], heading[4], reserved[4];
	struct baseline_detail detail;
	u8 more[12], flags[4];
};

#define SKIP(bytes)		GNSS_SKIP(8 * (bytes))
#define S32(name, scale)	{ GNSS_WIRE_LE_SIGNED, 32, GNSS_FIX(name), scale }
#define U32(name, scale)	{ GNSS_WIRE_LE_UNSIGNED, 32, GNSS_FIX(name), scale }
#define DOP(name)		{ GNSS_WIRE_LE_UNSIGNED, 16, GNSS_FIX(name), GNSS_FROM_CENTI }
#define VARIANCE(name)		{ GNSS_WIRE_LE_VARIANCE, 32, GNSS_FIX(name), GNSS_NANO }

static const struct gnss_field_map pvt_layout[] = {
	SKIP(24), S32(lon, FROM_DEGREE_E7), S32(lat, FROM_DEGREE_E7),
	S32(alt_hae, GNSS_FROM_MILLI), S32(alt_msl, GNSS_FROM_MILLI),
	U32(sigma_horizontal, GNSS_FROM_MILLI), U32(sigma_up, GNSS_FROM_MILLI),
	S32(vel_north, GNSS_FROM_MILLI), S32(vel_east, GNSS_FROM_MILLI),
	S32(vel_up, -GNSS_FROM_MILLI), S32(speed, GNSS_FROM_MILLI), S32(track, FROM_DEGREE_E5),
	U32(sigma_velocity, GNSS_FROM_MILLI), SKIP(4), DOP(pdop),
	{ }
};

static const struct gnss_field_map pvat_layout[] = {
	SKIP(28), S32(lon, FROM_DEGREE_E7), S32(lat, FROM_DEGREE_E7),
	S32(alt_hae, GNSS_FROM_MILLI), S32(alt_msl, GNSS_FROM_MILLI),
	U32(sigma_horizontal, GNSS_FROM_MILLI), U32(sigma_up, GNSS_FROM_MILLI),
	S32(vel_north, GNSS_FROM_MILLI), S32(vel_east, GNSS_FROM_MILLI),
	S32(vel_up, -GNSS_FROM_MILLI), S32(speed, GNSS_FROM_MILLI),
	U32(sigma_velocity, GNSS_FROM_MILLI), SKIP(12), S32(track, FROM_DEGREE_E5),
	{ }
};

static const struct gnss_field_map sol_layout[] = {
	SKIP(12), S32(x, GNSS_FROM_CENTI), S32(y, GNSS_FROM_CENTI), S32(z, GNSS_FROM_CENTI),
	U32(sigma_position, GNSS_FROM_CENTI), S32(vel_x, GNSS_FROM_CENTI),
	S32(vel_y, GNSS_FROM_CENTI), S32(vel_z, GNSS_FROM_CENTI),
	U32(sigma_velocity, GNSS_FROM_CENTI), DOP(pdop),
	{ }
};

static const struct gnss_field_map llh_layout[] = {
	SKIP(4), S32(lon, FROM_DEGREE_E7), S32(lat, FROM_DEGREE_E7),
	S32(alt_hae, GNSS_FROM_MILLI), S32(alt_msl, GNSS_FROM_MILLI),
	U32(sigma_horizontal, GNSS_FROM_MILLI), U32(sigma_up, GNSS_FROM_MILLI),
	{ }
};

static const struct gnss_field_map precise_llh_layout[] = {
	SKIP(8), S32(lon, FROM_DEGREE_E7), S32(lat, FROM_DEGREE_E7),
	S32(alt_hae, GNSS_FROM_MILLI), S32(alt_msl, GNSS_FROM_MILLI), SKIP(4),
	U32(sigma_horizontal, FROM_TENTH_MILLI), U32(sigma_up, FROM_TENTH_MILLI),
	{ }
};

static const struct gnss_field_map xyz_layout[] = {
	SKIP(4), S32(x, GNSS_FROM_CENTI), S32(y, GNSS_FROM_CENTI), S32(z, GNSS_FROM_CENTI),
	U32(sigma_position, GNSS_FROM_CENTI),
	{ }
};

static const struct gnss_field_map precise_xyz_layout[] = {
	SKIP(8), S32(x, GNSS_FROM_CENTI), S32(y, GNSS_FROM_CENTI), S32(z, GNSS_FROM_CENTI),
	SKIP(4), U32(sigma_position, FROM_TENTH_MILLI),
	{ }
};

static const struct gnss_field_map vel_ned_layout[] = {
	SKIP(4), S32(vel_north, GNSS_FROM_CENTI), S32(vel_east, GNSS_FROM_CENTI),
	S32(vel_up, -GNSS_FROM_CENTI), SKIP(4), U32(speed, GNSS_FROM_CENTI),
	S32(track, FROM_DEGREE_E5), U32(sigma_velocity, GNSS_FROM_CENTI),
	{ }
};

static const struct gnss_field_map vel_xyz_layout[] = {
	SKIP(4), S32(vel_x, GNSS_FROM_CENTI), S32(vel_y, GNSS_FROM_CENTI),
	S32(vel_z, GNSS_FROM_CENTI), U32(sigma_velocity, GNSS_FROM_CENTI),
	{ }
};

static const struct gnss_field_map dop_layout[] = {
	SKIP(4), DOP(gdop), DOP(pdop), DOP(tdop), DOP(vdop), DOP(hdop),
	{ }
};

static const struct gnss_field_map clock_layout[] = {
	SKIP(4), S32(clock_bias, GNSS_SPEED_OF_LIGHT), S32(clock_drift, GNSS_SPEED_OF_LIGHT),
	{ }
};

static const struct gnss_field_map covariance_layout[] = {
	SKIP(16), VARIANCE(sigma_north), SKIP(8), VARIANCE(sigma_east), SKIP(4),
	VARIANCE(sigma_up), VARIANCE(sigma_speed), SKIP(8), VARIANCE(sigma_speed), SKIP(4),
	VARIANCE(sigma_vel_up),
	{ }
};

/* Read the message's values into the state. NULL if they are impossible. */
static struct gnss_epoch_fix *read_values(struct gnss_decoder *decoder,
					  const struct gnss_frame *frame,
					  const struct ubx_report *report)
{
	struct gnss_epoch_fix *fix = &ubx_state(decoder)->fix;
	struct gnss_bits bits = gnss_frame_bits(frame);
	const __s64 *dop;

	fix->present = 0;
	if (report->layout)
		gnss_map_fields(report->layout, &bits, &fix->present);

	if (GNSS_EPOCH_HAS(fix, lat) &&
	    (abs(fix->lat) > 90 * GNSS_PICO || abs(fix->lon) > 180 * GNSS_PICO))
		return NULL;
	if (GNSS_EPOCH_HAS(fix, track) && fix->track < 0)
		fix->track += GNSS_FULL_TURN;
	if (fix->track < 0 || fix->track > GNSS_FULL_TURN)
		fix->present &= ~GNSS_FIX_BIT(track);

	for (dop = (__s64 *)fix + 1 + GNSS_FIX(gdop); dop <= &fix->tdop; dop++)
		if (!*dop || *dop >= NO_DOP)
			fix->present &= ~BIT_ULL(dop - (__s64 *)fix - 1);
	return fix;
}

static enum gnss_epoch_quality quality_of(unsigned int flags, enum carrier carrier)
{
	if (carrier == CARRIER_FIXED)
		return GNSS_EPOCH_QUALITY_RTK_FIXED;
	if (carrier == CARRIER_FLOAT)
		return GNSS_EPOCH_QUALITY_RTK_FLOAT;
	return flags & DIFFERENTIAL ? GNSS_EPOCH_QUALITY_DGNSS : GNSS_EPOCH_QUALITY_SINGLE;
}

/* What a message says of the fix and its time; @flags as in NAV-PVT, @sats -1 if unknown. */
struct verdict {
	unsigned int valid;
	enum fix_type type;
	unsigned int flags;
	int sats;
};

static bool has_fix(const struct verdict *verdict)
{
	return verdict->flags & FIX_OK && verdict->type != FIX_NONE &&
	       verdict->type <= FIX_TIME_ONLY;
}

static enum gnss_epoch_time_source time_source(const struct verdict *verdict)
{
	if (!(verdict->valid & UBX_VALID_TIME))
		return GNSS_EPOCH_TIME_NONE;
	if (!(verdict->valid & UBX_VALID_DATE) || !has_fix(verdict))
		return GNSS_EPOCH_TIME_COARSE;
	if (verdict->type == FIX_INERTIAL || !verdict->sats)
		return GNSS_EPOCH_TIME_PROPAGATED;
	return GNSS_EPOCH_TIME_SATELLITES;
}

/* Give @draft the verdict, and the values that have been read if they make a fix. */
static void put_solution(struct gnss_ubx *ubx, struct gnss_draft *draft, u32 tow_ms,
			 const struct verdict *verdict)
{
	struct gnss_epoch_fix *fix = &ubx->fix;
	enum fix_type type = verdict->type;

	ubx->fix_tow_ms = tow_ms;
	ubx->no_fix = !has_fix(verdict);
	if (ubx->no_fix) {
		gnss_fix_set_none(fix);
	} else {
		gnss_set(fix, mode, type == FIX_2D ? GNSS_EPOCH_MODE_2D : GNSS_EPOCH_MODE_3D);
		gnss_set(fix, quality,
			 type == FIX_INERTIAL ? GNSS_EPOCH_QUALITY_DEAD_RECKONING :
			 type == FIX_TIME_ONLY ? GNSS_EPOCH_QUALITY_MANUAL :
			 quality_of(verdict->flags, verdict->flags >> CARRIER_SHIFT));
		gnss_set(fix, inertial, type == FIX_INERTIAL || type == FIX_COMBINED);
	}
	gnss_merge_group(draft, &draft->epoch.fix.present, &fix->present);
	gnss_put(draft, &draft->epoch.health, time_source, time_source(verdict));

	/* Whatever its rank: GGA stops counting at 12. */
	if (verdict->sats >= 0)
		gnss_set(&draft->epoch.fix, sats_used, verdict->sats);
}

static int take_utc_solution(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			     const struct ubx_report *report, const struct ubx_calendar *utc,
			     s32 nano, const struct verdict *verdict)
{
	struct gnss_draft *draft;

	if (!read_values(decoder, frame, report))
		return -EBADMSG;
	draft = gnss_ubx_begin_utc(decoder, frame, report, utc, nano, verdict->valid);
	if (!draft)
		return -EBADMSG;

	put_solution(ubx_state(decoder), draft, ubx_tow_ms(frame, report), verdict);
	return 0;
}

static int decode_pvt(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct ubx_report *report)
{
	const struct pvt *in = (const void *)frame->payload;
	struct verdict verdict = { in->valid, in->type, in->flags, in->sats };

	/* In the short message of u-blox 7 these flags are reserved. */
	if (frame->payload_length > sizeof(*in) && in->position_flags[0] & POSITION_INVALID)
		verdict.type = FIX_NONE;
	return take_utc_solution(decoder, frame, report, &in->utc, ubx_s32(in->nano), &verdict);
}

static int decode_pvat(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		       const struct ubx_report *report)
{
	const struct pvat *in = (const void *)frame->payload;
	struct verdict verdict = { in->valid, in->type, in->flags, in->sats };

	return take_utc_solution(decoder, frame, report, &in->utc, ubx_s32(in->nano), &verdict);
}

/* NAV-SOL and NAV-STATUS have the same flags. */
static struct verdict old_verdict(u8 type, u8 flags, int sats)
{
	return (struct verdict){
		.valid = (flags & SOL_TOW_VALID ? UBX_VALID_TIME : 0) |
			 (flags & SOL_WEEK_VALID ? UBX_VALID_DATE : 0),
		.type = type,
		.flags = flags & (FIX_OK | DIFFERENTIAL),
		.sats = sats,
	};
}

static int decode_sol(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct ubx_report *report)
{
	const struct sol *in = (const void *)frame->payload;
	struct verdict verdict = old_verdict(in->type, in->flags, in->sats);
	struct gnss_draft *draft;

	read_values(decoder, frame, report);
	draft = gnss_ubx_begin_gps(decoder, frame, report, get_unaligned_le16(in->week),
				   ubx_s32(in->fraction_ns), verdict.valid);
	if (!draft)
		return -EBADMSG;

	put_solution(ubx_state(decoder), draft, ubx_tow_ms(frame, report), &verdict);
	return 0;
}

/* An uptime that falls means a restart, so one that wraps after 49 days must not. */
static s64 uptime_ns(struct gnss_ubx *ubx, u32 ms)
{
	u32 step = ms - (u32)ubx->uptime_ms;
	bool wrapped = ms < (u32)ubx->uptime_ms;

	if (wrapped && step > MAX_UPTIME_STEP_MS)
		ubx->uptime_ms = ms;
	else
		ubx->uptime_ms += step;
	return ubx->uptime_ms * NSEC_PER_MSEC;
}

static int decode_status(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			 const struct ubx_report *report)
{
	const struct status *in = (const void *)frame->payload;
	struct verdict verdict = old_verdict(in->type, in->flags, -1);
	struct gnss_ubx *ubx = ubx_state(decoder);
	struct gnss_draft *draft;

	if (in->corrections & STATUS_CARRIER_VALID)
		verdict.flags |= in->more_flags >> CARRIER_SHIFT << CARRIER_SHIFT;

	read_values(decoder, frame, report);
	draft = gnss_ubx_begin_gps(decoder, frame, report, GNSS_UNKNOWN, 0, verdict.valid);
	put_solution(ubx, draft, ubx_tow_ms(frame, report), &verdict);

	gnss_set(&draft->epoch.health, uptime, uptime_ns(ubx, get_unaligned_le32(in->uptime_ms)));
	gnss_ubx_put_spoofing(draft, STATUS_SPOOFING(in->more_flags));
	return 0;
}

/* For values without a verdict, which the receiver sends even when it has no fix. */
static int put_values(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct ubx_report *report, const struct gnss_epoch_fix *fix)
{
	const struct gnss_ubx *ubx = ubx_state(decoder);
	struct gnss_draft *draft;

	if (!fix)
		return -EBADMSG;

	draft = gnss_ubx_begin(decoder, frame, report, GNSS_UNKNOWN);
	if ((ubx->no_fix && ubx->fix_tow_ms == ubx_tow_ms(frame, report)) ||
	    (GNSS_EPOCH_HAS(fix, sigma_horizontal) && fix->sigma_horizontal > MAX_SIGMA) ||
	    (GNSS_EPOCH_HAS(fix, sigma_position) && fix->sigma_position > MAX_SIGMA))
		return 0;

	gnss_merge_group(draft, &draft->epoch.fix.present, &fix->present);
	return 0;
}

static int decode_values(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			 const struct ubx_report *report)
{
	return put_values(decoder, frame, report, read_values(decoder, frame, report));
}

static int decode_precise_llh(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			      const struct ubx_report *report)
{
	struct gnss_epoch_fix *fix = read_values(decoder, frame, report);
	const struct precise_llh *in = (const void *)frame->payload;

	if (!fix)
		return -EBADMSG;

	fix->lon = clamp(fix->lon + in->lon * FROM_DEGREE_E9, -180 * GNSS_PICO, 180 * GNSS_PICO);
	fix->lat = clamp(fix->lat + in->lat * FROM_DEGREE_E9, -90 * GNSS_PICO, 90 * GNSS_PICO);
	fix->alt_hae += in->alt_hae * FROM_TENTH_MILLI;
	fix->alt_msl += in->alt_msl * FROM_TENTH_MILLI;
	if (in->flags & POSITION_INVALID)
		fix->present = 0;
	return put_values(decoder, frame, report, fix);
}

static int decode_precise_xyz(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			      const struct ubx_report *report)
{
	struct gnss_epoch_fix *fix = read_values(decoder, frame, report);
	const struct precise_xyz *in = (const void *)frame->payload;

	fix->x += in->x * FROM_TENTH_MILLI;
	fix->y += in->y * FROM_TENTH_MILLI;
	fix->z += in->z * FROM_TENTH_MILLI;
	if (in->flags & POSITION_INVALID)
		fix->present = 0;
	return put_values(decoder, frame, report, fix);
}

static int decode_covariance(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			     const struct ubx_report *report)
{
	struct gnss_epoch_fix *fix = read_values(decoder, frame, report);
	const struct covariance *in = (const void *)frame->payload;

	if (!in->velocity_valid)
		fix->present &= ~(GNSS_FIX_BIT(sigma_speed) | GNSS_FIX_BIT(sigma_vel_up));
	if (!in->position_valid)
		fix->present = 0;
	return put_values(decoder, frame, report, fix);
}

static s64 precise_length(const u8 *centimetres, s8 rest)
{
	return (s64)ubx_s32(centimetres) * GNSS_FROM_CENTI + rest * FROM_TENTH_MILLI;
}

static s64 precise_sigma(const u8 *at)
{
	return (s64)get_unaligned_le32(at) * FROM_TENTH_MILLI;
}

static int decode_baseline(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			   const struct ubx_report *report)
{
	const struct short_baseline *old = (const void *)frame->payload;
	const struct long_baseline *new = (const void *)frame->payload;
	const struct baseline_start *start = &old->start;
	const struct baseline_detail *detail;
	struct gnss_epoch_baseline *baseline;
	struct gnss_draft *draft;
	u32 flags, heading;

	if (start->version && frame->payload_length < sizeof(*new))
		return -EBADMSG;
	detail = start->version ? &new->detail : &old->detail;
	flags = get_unaligned_le32(start->version ? new->flags : old->flags);

	draft = gnss_ubx_begin(decoder, frame, report, GNSS_UNKNOWN);
	if (!(flags & FIX_OK) || !(flags & BASELINE_VALID))
		return 0;

	baseline = &draft->epoch.baseline;
	gnss_set(baseline, quality, quality_of(flags, BASELINE_CARRIER(flags)));
	gnss_put(draft, &draft->epoch.fix, correction_station, get_unaligned_le16(start->station));

	/* From a base that stands still, the heading is only our bearing. */
	heading = start->version ? get_unaligned_le32(new->heading) : U32_MAX;
	if (flags & BASELINE_MOVING && flags & BASELINE_HEADING_VALID &&
	    heading <= GNSS_FULL_TURN / FROM_DEGREE_E5)
		gnss_set(baseline, heading, (s64)heading * FROM_DEGREE_E5);
	if (flags & BASELINE_NORMALISED)
		return 0;

	gnss_set(baseline, north, precise_length(start->north, detail->north));
	gnss_set(baseline, east, precise_length(start->east, detail->east));
	gnss_set(baseline, up, -precise_length(start->down, detail->down));
	gnss_set(baseline, sigma_horizontal,
		 gnss_hypot(precise_sigma(detail->sigma_north), precise_sigma(detail->sigma_east)));
	gnss_set(baseline, sigma_up, precise_sigma(detail->sigma_down));
	return 0;
}

const struct ubx_report gnss_ubx_solution_reports[] = {
	{ UBX_NAV_PVT, sizeof(struct pvt), 0, GNSS_RANK_FINE, decode_pvt, pvt_layout },
	{ UBX_NAV_PVAT, 116, 0, GNSS_RANK_FINE, decode_pvat, pvat_layout },
	{ UBX_NAV_SOL, sizeof(struct sol), 0, GNSS_RANK_COARSE, decode_sol, sol_layout },
	{ UBX_NAV_STATUS, sizeof(struct status), 0, GNSS_RANK_COARSE, decode_status },
	{ UBX_NAV_POSLLH, 28, 0, GNSS_RANK_FINE, decode_values, llh_layout },
	{ UBX_NAV_POSECEF, 20, 0, GNSS_RANK_NORMAL, decode_values, xyz_layout },
	{ UBX_NAV_VELNED, 36, 0, GNSS_RANK_COARSE, decode_values, vel_ned_layout },
	{ UBX_NAV_VELECEF, 20, 0, GNSS_RANK_NORMAL, decode_values, vel_xyz_layout },
	{ UBX_NAV_DOP, 18, 0, GNSS_RANK_FINE, decode_values, dop_layout },
	{ UBX_NAV_CLOCK, 20, 0, GNSS_RANK_NORMAL, decode_values, clock_layout },
	{ UBX_NAV_HPPOSLLH, sizeof(struct precise_llh), 4, GNSS_RANK_FINEST,
	  decode_precise_llh, precise_llh_layout },
	{ UBX_NAV_HPPOSECEF, sizeof(struct precise_xyz), 4, GNSS_RANK_FINEST,
	  decode_precise_xyz, precise_xyz_layout },
	{ UBX_NAV_COV, sizeof(struct covariance), 0, GNSS_RANK_NORMAL,
	  decode_covariance, covariance_layout },
	{ UBX_NAV_RELPOSNED, sizeof(struct short_baseline), 4, GNSS_RANK_NORMAL, decode_baseline },
	{ }
};
