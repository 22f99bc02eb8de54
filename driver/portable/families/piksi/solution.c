// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Swift Binary Protocol: positions, velocities, baselines and their quality. */
#include "messages.h"

/* The flags that end each solution. */
#define FLAGS_MODE		GENMASK(2, 0)
#define FLAGS_INERTIAL		GENMASK(4, 3)
#define FLAGS_OTHER_TIME	BIT(5)
#define FLAGS_TRACK_VALID	BIT(6)
#define FLAGS_SPEED_VALID	BIT(7)
#define FLAGS_UP_VALID		BIT(8)
#define FLAGS_TRACK_FROZEN	BIT(9)

#define CONFIDENCE_LEVEL	GENMASK(3, 0)
#define CONFIDENCE_GEOID	GENMASK(6, 4)

#define NO_AGE			(U16_MAX * (s64)GNSS_FROM_DECI)
#define NO_QUALITY		(-1)

#define SKIP_FLOATS(count)	GNSS_SKIP(32 * (count))
#define COUNT(value)		{ GNSS_WIRE_LE_UNSIGNED, 8, value, 1 }
#define DOP(name)		{ GNSS_WIRE_LE_UNSIGNED, 16, GNSS_FIX(name), GNSS_FROM_CENTI }
#define U16_MILLI(value)	{ GNSS_WIRE_LE_UNSIGNED, 16, value, GNSS_FROM_MILLI }
#define U32_MILLI(value)	{ GNSS_WIRE_LE_UNSIGNED, 32, value, GNSS_FROM_MILLI }
#define S32_MILLI(value)	{ GNSS_WIRE_LE_SIGNED, 32, value, GNSS_FROM_MILLI }
#define S32_MILLI_DOWN(value)	{ GNSS_WIRE_LE_SIGNED, 32, value, -GNSS_FROM_MILLI }
#define METRES(value)		{ GNSS_WIRE_LE_FLOAT, 64, value, GNSS_NANO }
#define DEGREES(name)		{ GNSS_WIRE_LE_FLOAT, 64, GNSS_FIX(name), GNSS_PICO }
#define ERROR(name)		{ GNSS_WIRE_LE_MAGNITUDE, 32, GNSS_FIX(name), GNSS_NANO }
#define VARIANCE(name)		{ GNSS_WIRE_LE_VARIANCE, 32, GNSS_FIX(name), GNSS_NANO }

static const struct gnss_field_map pos_ecef[] = {
	METRES(GNSS_FIX(x)), METRES(GNSS_FIX(y)), METRES(GNSS_FIX(z)),
	U16_MILLI(GNSS_FIX(sigma_position)),
	COUNT(GNSS_FIX(sats_used)),
	{}
};

static const struct gnss_field_map pos_ecef_cov[] = {
	METRES(GNSS_FIX(x)), METRES(GNSS_FIX(y)), METRES(GNSS_FIX(z)),
	VARIANCE(sigma_position), SKIP_FLOATS(2),
	VARIANCE(sigma_position), SKIP_FLOATS(1),
	VARIANCE(sigma_position),
	COUNT(GNSS_FIX(sats_used)),
	{}
};

static const struct gnss_field_map pos_llh[] = {
	DEGREES(lat), DEGREES(lon), METRES(GNSS_FIX(alt_hae)),
	U16_MILLI(GNSS_FIX(sigma_horizontal)), U16_MILLI(GNSS_FIX(sigma_up)),
	COUNT(GNSS_FIX(sats_used)),
	{}
};

static const struct gnss_field_map pos_llh_cov[] = {
	DEGREES(lat), DEGREES(lon), METRES(GNSS_FIX(alt_hae)),
	VARIANCE(sigma_north), SKIP_FLOATS(2),
	VARIANCE(sigma_east), SKIP_FLOATS(1),
	VARIANCE(sigma_up),
	COUNT(GNSS_FIX(sats_used)),
	{}
};

/* Its last three bytes are the confidence, the satellites and the flags. */
static const struct gnss_field_map pos_llh_acc[] = {
	DEGREES(lat), DEGREES(lon),
	METRES(GNSS_FIX(alt_hae)), METRES(GNSS_FIX(alt_msl)),
	ERROR(sigma_horizontal), ERROR(sigma_up), SKIP_FLOATS(2),
	ERROR(sigma_major), ERROR(sigma_minor),
	{ GNSS_WIRE_LE_FLOAT, 32, GNSS_FIX(sigma_angle), GNSS_NANO },
	GNSS_SKIP(8),
	COUNT(GNSS_FIX(sats_used)),
	{}
};

static const struct gnss_field_map vel_ecef[] = {
	S32_MILLI(GNSS_FIX(vel_x)), S32_MILLI(GNSS_FIX(vel_y)),
	S32_MILLI(GNSS_FIX(vel_z)),
	U16_MILLI(GNSS_FIX(sigma_velocity)),
	{}
};

static const struct gnss_field_map vel_ecef_cov[] = {
	S32_MILLI(GNSS_FIX(vel_x)), S32_MILLI(GNSS_FIX(vel_y)),
	S32_MILLI(GNSS_FIX(vel_z)),
	VARIANCE(sigma_velocity), SKIP_FLOATS(2),
	VARIANCE(sigma_velocity), SKIP_FLOATS(1),
	VARIANCE(sigma_velocity),
	{}
};

static const struct gnss_field_map vel_ned[] = {
	S32_MILLI(GNSS_FIX(vel_north)), S32_MILLI(GNSS_FIX(vel_east)),
	S32_MILLI_DOWN(GNSS_FIX(vel_up)),
	U16_MILLI(GNSS_FIX(sigma_speed)), U16_MILLI(GNSS_FIX(sigma_vel_up)),
	{}
};

static const struct gnss_field_map vel_ned_cov[] = {
	S32_MILLI(GNSS_FIX(vel_north)), S32_MILLI(GNSS_FIX(vel_east)),
	S32_MILLI_DOWN(GNSS_FIX(vel_up)),
	VARIANCE(sigma_speed), SKIP_FLOATS(2),
	VARIANCE(sigma_speed), SKIP_FLOATS(1),
	VARIANCE(sigma_vel_up),
	{}
};

static const struct gnss_field_map vel_cog[] = {
	{ GNSS_WIRE_LE_UNSIGNED, 32, GNSS_FIX(track), GNSS_FROM_MICRO },
	U32_MILLI(GNSS_FIX(speed)), S32_MILLI(GNSS_FIX(vel_up)),
	GNSS_SKIP(32),
	U32_MILLI(GNSS_FIX(sigma_speed)), U32_MILLI(GNSS_FIX(sigma_vel_up)),
	{}
};

static const struct gnss_field_map dops[] = {
	DOP(gdop), DOP(pdop), DOP(tdop), DOP(hdop), DOP(vdop),
	{}
};

static const struct gnss_field_map age[] = {
	{ GNSS_WIRE_LE_UNSIGNED, 16, GNSS_FIX(correction_age), GNSS_FROM_DECI },
	{}
};

static const struct gnss_field_map baseline_ecef[] = {
	S32_MILLI(GNSS_BASELINE(x)), S32_MILLI(GNSS_BASELINE(y)),
	S32_MILLI(GNSS_BASELINE(z)),
	GNSS_SKIP(16),
	COUNT(GNSS_BASELINE(sats_used)),
	{}
};

static const struct gnss_field_map baseline_ned[] = {
	S32_MILLI(GNSS_BASELINE(north)), S32_MILLI(GNSS_BASELINE(east)),
	S32_MILLI_DOWN(GNSS_BASELINE(up)),
	U16_MILLI(GNSS_BASELINE(sigma_horizontal)),
	U16_MILLI(GNSS_BASELINE(sigma_up)),
	COUNT(GNSS_BASELINE(sats_used)),
	{}
};

static const struct gnss_field_map baseline_heading[] = {
	U32_MILLI(GNSS_BASELINE(heading)), COUNT(GNSS_BASELINE(sats_used)),
	{}
};

static const struct gnss_field_map base_pos_ecef[] = {
	METRES(GNSS_STATION(x)), METRES(GNSS_STATION(y)), METRES(GNSS_STATION(z)),
	{}
};

static const s8 qualities[FLAGS_MODE + 1] = {
	NO_QUALITY,
	GNSS_EPOCH_QUALITY_SINGLE,
	GNSS_EPOCH_QUALITY_DGNSS,
	GNSS_EPOCH_QUALITY_RTK_FLOAT,
	GNSS_EPOCH_QUALITY_RTK_FIXED,
	GNSS_EPOCH_QUALITY_DEAD_RECKONING,
	GNSS_EPOCH_QUALITY_DGNSS,	/* SBAS */
	NO_QUALITY,
};

/* Read the fields into the decoder's own group. Returns the last byte. */
static u8 read_solution(struct gnss_sbp *sbp, const struct gnss_frame *frame,
			const struct sbp_message *message)
{
	struct gnss_bits bits = gnss_frame_bits(frame);

	gnss_bits_skip(&bits, 32);
	sbp->fix.present = 0;
	gnss_map_fields(message->layout, &bits, &sbp->fix.present);
	return frame->payload[message->length - 1];
}

static struct gnss_draft *begin_solution(struct gnss_decoder *decoder,
					 const struct gnss_frame *frame,
					 const struct sbp_message *message,
					 bool valid, bool other_time)
{
	struct gnss_instant time = {};

	if (!other_time)
		time = gnss_sbp_instant(sbp_state(decoder),
					get_unaligned_le32(frame->payload), valid);
	return gnss_sbp_begin(decoder, frame, message, time, 0);
}

static int commit_fix(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct sbp_message *message, unsigned int flags)
{
	struct gnss_draft *draft = begin_solution(decoder, frame, message,
						  flags & FLAGS_MODE,
						  flags & FLAGS_OTHER_TIME);
	struct gnss_epoch_fix *to = message->gnss_only ? &draft->epoch.gnss_fix :
							 &draft->epoch.fix;

	gnss_merge_group(draft, &to->present, &sbp_state(decoder)->fix.present);
	return 0;
}

static int commit_position(struct gnss_decoder *decoder,
			   const struct gnss_frame *frame,
			   const struct sbp_message *message, u8 flags)
{
	struct gnss_epoch_fix *fix = &sbp_state(decoder)->fix;
	int quality = qualities[flags & FLAGS_MODE];

	if (!message->gnss_only)
		gnss_set(fix, inertial, !!(flags & FLAGS_INERTIAL));
	if (quality == NO_QUALITY)
		gnss_fix_set_none(fix);
	else if (!gnss_fix_set_position(fix, quality))
		return -EBADMSG;
	return commit_fix(decoder, frame, message, flags);
}

static int decode_position(struct gnss_decoder *decoder,
			   const struct gnss_frame *frame,
			   const struct sbp_message *message)
{
	return commit_position(decoder, frame, message,
			       read_solution(sbp_state(decoder), frame, message));
}

/* Scale an error by @factor / 2^16. A zero on either side means unknown. */
static void to_sigma(struct gnss_epoch_fix *fix, unsigned int value, u32 factor)
{
	s64 *error = &fix->mode + value;

	if (factor && *error > 0)
		*error = mul_u64_u64_shr(*error, factor, 16);
	else
		fix->present &= ~BIT_ULL(value);
}

/* MSG_POS_LLH_ACC states errors at a confidence level of the user's choice. */
static int decode_accuracy(struct gnss_decoder *decoder,
			   const struct gnss_frame *frame,
			   const struct sbp_message *message)
{
	static const struct {
		u32 line, plane;
	} per_sigma[] = {
		{ 0, 0 },
		{ 127237, 65536 },	/* 39.35%: 0.5151 and 1 sigma */
		{ 65536, 43253 },	/* 68.27%: 1 and 1.5152 sigma */
		{ 32768, 26362 },	/* 95.45%: 2 and 2.4860 sigma */
	};
	u8 flags = read_solution(sbp_state(decoder), frame, message);
	u8 confidence = frame->payload[message->length - 3];
	unsigned int level = confidence & CONFIDENCE_LEVEL;
	struct gnss_epoch_fix *fix = &sbp_state(decoder)->fix;

	if (level >= ARRAY_SIZE(per_sigma))
		level = 0;
	to_sigma(fix, GNSS_FIX(sigma_up), per_sigma[level].line);
	to_sigma(fix, GNSS_FIX(sigma_horizontal), per_sigma[level].plane);
	to_sigma(fix, GNSS_FIX(sigma_major), per_sigma[level].plane);
	to_sigma(fix, GNSS_FIX(sigma_minor), per_sigma[level].plane);
	if (!GNSS_EPOCH_HAS(fix, sigma_major))
		fix->present &= ~GNSS_FIX_BIT(sigma_angle);
	if (!(confidence & CONFIDENCE_GEOID))
		fix->present &= ~GNSS_FIX_BIT(alt_msl);
	return commit_position(decoder, frame, message, flags);
}

static int decode_velocity(struct gnss_decoder *decoder,
			   const struct gnss_frame *frame,
			   const struct sbp_message *message)
{
	u8 flags = read_solution(sbp_state(decoder), frame, message);

	if (!(flags & FLAGS_MODE))
		sbp_state(decoder)->fix.present = 0;
	return commit_fix(decoder, frame, message, flags);
}

static int decode_course(struct gnss_decoder *decoder,
			 const struct gnss_frame *frame,
			 const struct sbp_message *message)
{
	u16 flags = get_unaligned_le16(frame->payload + message->length - 2);
	struct gnss_epoch_fix *fix = &sbp_state(decoder)->fix;

	read_solution(sbp_state(decoder), frame, message);
	if (!(flags & FLAGS_MODE))
		fix->present = 0;
	if (!(flags & FLAGS_TRACK_VALID) || flags & FLAGS_TRACK_FROZEN ||
	    fix->track >= GNSS_FULL_TURN)
		fix->present &= ~GNSS_FIX_BIT(track);
	if (!(flags & FLAGS_SPEED_VALID))
		fix->present &= ~(GNSS_FIX_BIT(speed) | GNSS_FIX_BIT(sigma_speed));
	if (!(flags & FLAGS_UP_VALID))
		fix->present &= ~(GNSS_FIX_BIT(vel_up) | GNSS_FIX_BIT(sigma_vel_up));
	return commit_fix(decoder, frame, message, flags);
}

/* Dilution and age have no twins: they describe both solutions. */
static int commit_to_both(struct gnss_decoder *decoder,
			  const struct gnss_frame *frame,
			  const struct sbp_message *message, bool valid)
{
	struct gnss_draft *draft = begin_solution(decoder, frame, message, valid, false);
	const __u64 *values = &sbp_state(decoder)->fix.present;

	if (!valid)
		return 0;
	gnss_merge_group(draft, &draft->epoch.fix.present, values);
	if (draft->epoch.gnss_fix.present)
		gnss_merge_group(draft, &draft->epoch.gnss_fix.present, values);
	return 0;
}

static int decode_dops(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		       const struct sbp_message *message)
{
	u8 flags = read_solution(sbp_state(decoder), frame, message);

	return commit_to_both(decoder, frame, message, flags & FLAGS_MODE);
}

static int decode_age(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct sbp_message *message)
{
	read_solution(sbp_state(decoder), frame, message);
	return commit_to_both(decoder, frame, message,
			      sbp_state(decoder)->fix.correction_age != NO_AGE);
}

static int decode_baseline(struct gnss_decoder *decoder,
			   const struct gnss_frame *frame,
			   const struct sbp_message *message)
{
	int quality = qualities[read_solution(sbp_state(decoder), frame, message) & FLAGS_MODE];
	struct gnss_epoch_baseline *baseline = &sbp_state(decoder)->baseline;
	bool valid = quality != NO_QUALITY;
	struct gnss_draft *draft;

	if (valid && GNSS_EPOCH_HAS(baseline, heading) &&
	    baseline->heading > GNSS_FULL_TURN)
		return -EBADMSG;

	draft = begin_solution(decoder, frame, message, valid, false);
	if (valid) {
		gnss_set(baseline, quality, quality);
		gnss_merge_group(draft, &draft->epoch.baseline.present,
				 &baseline->present);
	}
	return 0;
}

static int decode_station(struct gnss_decoder *decoder,
			  const struct gnss_frame *frame,
			  const struct sbp_message *message)
{
	struct gnss_epoch_station *station = &sbp_state(decoder)->station;
	struct gnss_bits bits = gnss_frame_bits(frame);
	struct gnss_draft *draft;

	station->present = 0;
	gnss_map_fields(message->layout, &bits, &station->present);
	if (hweight64(station->present) != 3)
		return -EBADMSG;

	draft = gnss_assembler_aside(&decoder->assembler);
	gnss_set(&draft->epoch.station, x, station->x);
	gnss_set(&draft->epoch.station, y, station->y);
	gnss_set(&draft->epoch.station, z, station->z);
	return 0;
}

/* An accuracy that the receiver states outranks one summed from variances. */
const struct sbp_message gnss_sbp_solutions[] = {
	{ 0x0208, 15, false, GNSS_RANK_NORMAL, decode_dops, dops },
	{ 0x0209, 32, false, GNSS_RANK_FINE, decode_position, pos_ecef },
	{ 0x020a, 34, false, GNSS_RANK_FINE, decode_position, pos_llh },
	{ 0x020b, 20, false, GNSS_RANK_FINE, decode_baseline, baseline_ecef },
	{ 0x020c, 22, false, GNSS_RANK_FINE, decode_baseline, baseline_ned },
	{ 0x020d, 20, false, GNSS_RANK_FINE, decode_velocity, vel_ecef },
	{ 0x020e, 22, false, GNSS_RANK_FINE, decode_velocity, vel_ned },
	{ 0x020f, 10, false, GNSS_RANK_NORMAL, decode_baseline, baseline_heading },
	{ 0x0210, 6, false, GNSS_RANK_NORMAL, decode_age, age },
	{ 0x0211, 54, false, GNSS_RANK_FINEST, decode_position, pos_llh_cov },
	{ 0x0212, 42, false, GNSS_RANK_NORMAL, decode_velocity, vel_ned_cov },
	{ 0x0214, 54, false, GNSS_RANK_NORMAL, decode_position, pos_ecef_cov },
	{ 0x0215, 42, false, GNSS_RANK_NORMAL, decode_velocity, vel_ecef_cov },
	{ 0x0218, 67, false, GNSS_RANK_NORMAL, decode_accuracy, pos_llh_acc },
	{ 0x021c, 30, false, GNSS_RANK_FINE, decode_course, vel_cog },
	{ 0x0229, 32, true, GNSS_RANK_FINE, decode_position, pos_ecef },
	{ 0x022a, 34, true, GNSS_RANK_FINE, decode_position, pos_llh },
	{ 0x022d, 20, true, GNSS_RANK_FINE, decode_velocity, vel_ecef },
	{ 0x022e, 22, true, GNSS_RANK_FINE, decode_velocity, vel_ned },
	{ 0x0231, 54, true, GNSS_RANK_FINEST, decode_position, pos_llh_cov },
	{ 0x0232, 42, true, GNSS_RANK_NORMAL, decode_velocity, vel_ned_cov },
	{ 0x0234, 54, true, GNSS_RANK_NORMAL, decode_position, pos_ecef_cov },
	{ 0x0235, 42, true, GNSS_RANK_NORMAL, decode_velocity, vel_ecef_cov },
	{ 0x0048, 24, false, GNSS_RANK_NORMAL, decode_station, base_pos_ecef },
	{}
};
