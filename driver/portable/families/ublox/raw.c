// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UBX: observations, from RXM-RAWX and the older RXM-RAW. */
#include "portable/epoch/ieee754.h"
#include "reports.h"
#include "signals.h"

/* The receiver lets its clock stray by up to 10 ms; its fastest epochs are 25 ms apart. */
#define CLOCK_SLACK_MS		12

#define LEAP_KNOWN		BIT(0)

#define RANGE_VALID		BIT(0)
#define PHASE_VALID		BIT(1)
#define HALF_CYCLE_RESOLVED	BIT(2)
#define HALF_CYCLE_SUBTRACTED	BIT(3)

#define SIGMA_INVALID		GENMASK(3, 0)
#define MAX_LOCK_MS		64500

#define OLD_SLIP		BIT(0)
#define OLD_HALF_CYCLE		BIT(1)

struct raw_header {
	u8 tow[8], week[2];
	s8 leap;
	u8 count, status, version, reserved[2];
};

struct measurement {
	u8 range[8], phase[8], doppler[4];
	u8 gnss_id, sv_id, sig_id, freq_id;
	u8 lock_ms[2], cn0;
	u8 range_sigma, phase_sigma, doppler_sigma;
	u8 tracking, reserved;
};

struct old_header {
	u8 tow_ms[4], week[2], count, reserved;
};

struct old_measurement {
	u8 phase[8], range[8], doppler[4];
	u8 sv_id, quality, cn0, lock_flags;
};

static struct gnss_draft *begin(struct gnss_decoder *decoder, const struct gnss_frame *frame,
				const struct ubx_report *report, int week, s64 tow_ns)
{
	struct gnss_message message = {
		.time = gnss_instant_gps(week, tow_ns),
		.tag = frame->type,
		.flags = GNSS_MESSAGE_ONCE | GNSS_MESSAGE_OBS_LAST,
		.rank = report->rank,
	};
	struct gnss_draft *draft;

	message.time.slack_ms = CLOCK_SLACK_MS;
	draft = gnss_assembler_begin(&decoder->assembler, frame, &message);
	gnss_draft_time_obs(draft, tow_ns);
	return draft;
}

/* gnss_double() in billionths, but quick for what lies between 2^-34 and 2^29. */
static inline s64 nano_of_double(u64 bits)
{
	unsigned int shift = 1051 - (bits >> 52 & 0x7ff);
	s64 size;

	if (unlikely(shift > 62))
		return bits ? gnss_double(bits, GNSS_NANO) : 0;

	size = mul_u64_u64_shr(bits << 11 | BIT_ULL(63), GNSS_NANO << 30, 64);
	size = ((size >> shift) + 1) >> 1;
	return (s64)bits < 0 ? -size : size;
}

/* Likewise gnss_float(), below 2^23. */
static inline s64 nano_of_float(u32 bits)
{
	unsigned int shift = 149 - (bits >> 23 & 0xff);
	s64 size;

	if (unlikely(shift > 62))
		return gnss_float(bits, GNSS_NANO);

	size = ((((bits & GENMASK_ULL(22, 0)) | BIT_ULL(23)) * GNSS_NANO >> shift) + 1) >> 1;
	return (s32)bits < 0 ? -size : size;
}

/* Returns the flags of those that are given: numbers, and but for the Doppler not zero. */
static __always_inline u32 set_values(struct gnss_epoch_obs *obs, u64 range, u64 phase,
				      u32 doppler, unsigned int cn0)
{
	s64 value = nano_of_double(range);
	u32 flags = 0;

	if (value > 0) {
		obs->range = value;
		flags |= GNSS_EPOCH_OBS_HAS_RANGE;
	}
	value = nano_of_double(phase);
	if (value && value != GNSS_ABSENT) {
		obs->phase = value;
		flags |= GNSS_EPOCH_OBS_HAS_PHASE;
	}
	value = nano_of_float(doppler);
	if (value != GNSS_ABSENT) {
		obs->doppler = value;
		flags |= GNSS_EPOCH_OBS_HAS_DOPPLER;
	}
	if (cn0 && cn0 <= GNSS_MAX_CN0 / GNSS_MICRO) {
		obs->cn0 = cn0 * GNSS_MICRO;
		flags |= GNSS_EPOCH_OBS_HAS_CN0;
	}
	return flags;
}

static bool is_beidou_geo(struct gnss_epoch_sv sv)
{
	return sv.system == GNSS_EPOCH_SYSTEM_BEIDOU && (sv.number <= 5 || sv.number >= 59);
}

/* Has the receiver changed its mind about half a cycle since the last phase? */
static bool shift_changed(struct gnss_ubx *ubx, struct gnss_epoch_sv sv, unsigned int sig_id,
			  bool shifted)
{
	u16 *mask = &ubx->shifted[sv.system][sv.number];
	u16 bit = BIT(sig_id % 16);

	if (!sv.number || !(*mask & bit) == !shifted)
		return false;
	*mask ^= bit;
	return true;
}

/* A lock that is younger than @interval_ms began after the observations before. */
static u32 qualify_phase(struct gnss_ubx *ubx, struct gnss_epoch_obs *obs, struct gnss_epoch_sv sv,
			 const struct measurement *in, u32 interval_ms)
{
	u32 flags = GNSS_EPOCH_OBS_HAS_LOCK, lock_ms = get_unaligned_le16(in->lock_ms);

	obs->lock_ms = lock_ms;
	obs->lock_step_ms = lock_ms < MAX_LOCK_MS;

	if (shift_changed(ubx, sv, in->sig_id, in->tracking & HALF_CYCLE_SUBTRACTED) ||
	    !lock_ms || lock_ms < interval_ms)
		flags |= GNSS_EPOCH_OBS_SLIP;
	if (!(in->tracking & HALF_CYCLE_RESOLVED))
		flags |= GNSS_EPOCH_OBS_HALF_CYCLE;
	if ((in->phase_sigma & SIGMA_INVALID) == SIGMA_INVALID)
		flags |= GNSS_EPOCH_OBS_PHASE_SUSPECT;

	/* Other makers' receivers have these half a cycle further on. */
	if (is_beidou_geo(sv))
		obs->phase += GNSS_NANO / 2;
	return flags;
}

static void add_measurement(struct gnss_decoder *decoder, struct gnss_draft *draft,
			    const struct measurement *in, bool has_signal, u32 interval_ms)
{
	struct gnss_epoch_obs *obs = gnss_draft_blank_obs(draft);
	struct gnss_epoch_sv sv;
	u32 flags;

	if (!gnss_ubx_sv(in->gnss_id, in->sv_id, &sv))
		return;
	obs->sv = sv.system != GNSS_EPOCH_SYSTEM_GLONASS ? sv :
		  gnss_glonass_sv(decoder, sv.number, in->freq_id + UBX_FIRST_CHANNEL);
	obs->signal = gnss_ubx_signal(sv.system, has_signal ? in->sig_id : 0);

	flags = set_values(obs, in->tracking & RANGE_VALID ? get_unaligned_le64(in->range) : 0,
			   in->tracking & PHASE_VALID ? get_unaligned_le64(in->phase) : 0,
			   get_unaligned_le32(in->doppler), in->cn0);
	if (flags & GNSS_EPOCH_OBS_HAS_PHASE)
		flags |= qualify_phase(ubx_state(decoder), obs, sv, in, interval_ms);
	obs->flags = flags;

	if (sv.number && !gnss_draft_observes(draft, sv.system, sv.number))
		gnss_draft_append_obs(draft, sv.system, sv.number);
	else
		gnss_draft_add_obs(draft);
}

static int decode_raw(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct ubx_report *report)
{
	const struct raw_header *header = (const void *)frame->payload;
	const struct measurement *in = (const void *)(header + 1);
	s64 tow_ns = nano_of_double(get_unaligned_le64(header->tow)), step;
	unsigned int week = get_unaligned_le16(header->week), i;
	struct gnss_ubx *ubx = ubx_state(decoder);
	struct gnss_draft *draft;
	u32 interval_ms = 0;

	if (!ubx_has_blocks(frame, report, header->count, sizeof(*in)) ||
	    tow_ns < -NSEC_PER_SEC || tow_ns > GNSS_WEEK_NS + NSEC_PER_SEC)
		return -EBADMSG;

	/* Ranges mean nothing before the receiver has the time. */
	if (!week)
		return 0;

	step = tow_ns - ubx->raw_tow_ns;
	ubx->raw_tow_ns = tow_ns;
	if (step > 0 && step <= (s64)MAX_LOCK_MS * NSEC_PER_MSEC)
		interval_ms = div_u64(step, NSEC_PER_MSEC);

	draft = begin(decoder, frame, report, week, tow_ns);
	for (i = 0; i < header->count; i++)
		add_measurement(decoder, draft, &in[i], header->version, interval_ms);

	draft->rank = GNSS_RANK_IMPLIED;
	gnss_ubx_put_leap(decoder, draft, header->leap, header->status & LEAP_KNOWN);
	return 0;
}

static int decode_old_raw(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			  const struct ubx_report *report)
{
	const struct old_header *header = (const void *)frame->payload;
	const struct old_measurement *in = (const void *)(header + 1);
	unsigned int week = get_unaligned_le16(header->week), i;
	struct gnss_epoch_obs *obs;
	struct gnss_draft *draft;
	struct gnss_epoch_sv sv;

	if (!ubx_has_blocks(frame, report, header->count, sizeof(*in)))
		return -EBADMSG;
	if (!week)
		return 0;

	draft = begin(decoder, frame, report, week, (s64)ubx_tow_ms(frame, report) * NSEC_PER_MSEC);
	for (i = 0; i < header->count; i++, in++) {
		if (!gnss_ubx_old_sv(in->sv_id, &sv))
			continue;

		obs = gnss_draft_new_obs(draft, sv, gnss_ubx_signal(sv.system, 0));
		obs->flags = set_values(obs, get_unaligned_le64(in->range),
					get_unaligned_le64(in->phase),
					get_unaligned_le32(in->doppler), in->cn0);
		if (in->lock_flags & OLD_SLIP)
			obs->flags |= GNSS_EPOCH_OBS_SLIP;
		if (in->lock_flags & OLD_HALF_CYCLE)
			obs->flags |= GNSS_EPOCH_OBS_HALF_CYCLE;
		gnss_draft_add_obs(draft);
	}
	return 0;
}

const struct ubx_report gnss_ubx_raw_reports[] = {
	{ UBX_RXM_RAWX, sizeof(struct raw_header), UBX_NO_TOW, GNSS_RANK_FINEST, decode_raw },
	{ UBX_RXM_RAW, sizeof(struct old_header), 0, GNSS_RANK_FINEST, decode_old_raw },
	{ }
};
