// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UBX: the antenna, jamming, spoofing and the survey. */
#include "portable/epoch/health.h"
#include "reports.h"

enum antenna { ANTENNA_OK = 2, ANTENNA_SHORT, ANTENNA_OPEN };

/* Of jamming and of spoofing. */
enum threat { THREAT_UNKNOWN, THREAT_NONE, THREAT_SUSPECTED, THREAT_AFFIRMED };

#define DETECTOR_ON		BIT(0)
#define JAMMING_STATE		GENMASK(1, 0)
#define SPOOFING_STATE		GENMASK(2, 0)

/* SEC-SIG may come less often than the MON messages, or be polled only once. */
#define MUTED_MESSAGES		32

struct hardware {
	u8 pins[16], noise[2], gain[2];
	u8 antenna, antenna_power, flags;
};

struct rf_header {
	u8 version, count, reserved[2];
};

/* Its length differs between firmwares. */
struct rf_block {
	u8 id, flags, antenna, antenna_power;
};

struct security {
	u8 version, flags, reserved, count;

	/* Version 1 has these instead of the flags. */
	u8 jamming, more_reserved[3], spoofing;
};

struct precise_survey {
	u8 version, reserved[3], tow_ms[4], seconds[4], position[16];
	u8 sigma[4], observations[4];
	u8 valid, active;
};

struct timing_survey {
	u8 seconds[4], position[12], variance[4], observations[4];
	u8 valid, active;
};

/* Of several front ends, the worst counts. */
static void put_front_end(struct gnss_decoder *decoder, enum antenna antenna, enum threat jamming)
{
	struct gnss_draft *draft = gnss_assembler_aside(&decoder->assembler);

	if (antenna == ANTENNA_OK)
		gnss_health_raise(draft, antenna, GNSS_EPOCH_ANTENNA_OK);
	else if (antenna == ANTENNA_OPEN)
		gnss_health_raise(draft, antenna, GNSS_EPOCH_ANTENNA_OPEN);
	else if (antenna == ANTENNA_SHORT)
		gnss_health_raise(draft, antenna, GNSS_EPOCH_ANTENNA_SHORT);

	if (ubx_state(decoder)->monitor_muted)
		ubx_state(decoder)->monitor_muted--;
	else if (jamming != THREAT_UNKNOWN)
		gnss_health_raise(draft, jamming, jamming > THREAT_NONE);
}

static int decode_hardware(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			   const struct ubx_report *report)
{
	const struct hardware *in = (const void *)frame->payload;

	put_front_end(decoder, in->antenna, in->flags >> 2 & JAMMING_STATE);
	return 0;
}

static int decode_rf(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		     const struct ubx_report *report)
{
	const struct rf_header *header = (const void *)frame->payload;
	size_t size = (frame->payload_length - sizeof(*header)) / (header->count ?: 1);
	const struct rf_block *in;
	unsigned int i;

	if (!ubx_has_blocks(frame, report, header->count, sizeof(*in)))
		return -EBADMSG;

	for (i = 0; i < header->count; i++) {
		in = (const void *)(frame->payload + sizeof(*header) + i * size);
		put_front_end(decoder, in->antenna, in->flags & JAMMING_STATE);
	}
	return 0;
}

void gnss_ubx_put_spoofing(struct gnss_draft *draft, unsigned int state)
{
	if (state != THREAT_UNKNOWN)
		gnss_health_raise(draft, spoofing, state > THREAT_NONE);
	if (state > THREAT_NONE)
		gnss_health_raise(draft, spoofing_affirmed, state >= THREAT_AFFIRMED);
}

static enum threat threat_of(unsigned int flags, unsigned int states)
{
	return flags & DETECTOR_ON ? flags >> 1 & states : THREAT_UNKNOWN;
}

static int decode_security(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			   const struct ubx_report *report)
{
	const struct security *in = (const void *)frame->payload;
	enum threat jamming, spoofing;
	struct gnss_draft *draft;
	bool old = in->version < 2;

	if (old && frame->payload_length < sizeof(*in))
		return -EBADMSG;
	jamming = threat_of(old ? in->jamming : in->flags, JAMMING_STATE);
	spoofing = threat_of(old ? in->spoofing : in->flags >> 3, SPOOFING_STATE);

	draft = gnss_assembler_aside(&decoder->assembler);
	if (jamming != THREAT_UNKNOWN) {
		gnss_set(&draft->epoch.health, jamming, jamming > THREAT_NONE);
		ubx_state(decoder)->monitor_muted = MUTED_MESSAGES;
	}
	gnss_ubx_put_spoofing(draft, spoofing);
	return 0;
}

static void put_survey(struct gnss_draft *draft, bool valid, bool active, u32 seconds, s64 sigma)
{
	struct gnss_epoch_health *health = &draft->epoch.health;

	gnss_set(health, survey, active ? GNSS_EPOCH_SURVEY_RUNNING :
				 valid ? GNSS_EPOCH_SURVEY_DONE : GNSS_EPOCH_SURVEY_NONE);
	if (!valid && !active)
		return;

	gnss_set(health, survey_time, seconds * GNSS_NANO);
	gnss_set(health, survey_sigma, sigma);
}

static int decode_precise_survey(struct gnss_decoder *decoder, const struct gnss_frame *frame,
				 const struct ubx_report *report)
{
	const struct precise_survey *in = (const void *)frame->payload;
	s64 sigma = (s64)get_unaligned_le32(in->sigma) * (GNSS_FROM_MILLI / 10);

	put_survey(gnss_ubx_begin(decoder, frame, report, GNSS_UNKNOWN), in->valid, in->active,
		   get_unaligned_le32(in->seconds),
		   get_unaligned_le32(in->observations) ? sigma : GNSS_ABSENT);
	return 0;
}

static int decode_timing_survey(struct gnss_decoder *decoder, const struct gnss_frame *frame,
				const struct ubx_report *report)
{
	const struct timing_survey *in = (const void *)frame->payload;
	u64 square_micrometres = (u64)get_unaligned_le32(in->variance) * GNSS_MICRO;
	s64 sigma = (s64)int_sqrt64(square_micrometres) * GNSS_FROM_MICRO;

	put_survey(gnss_assembler_aside(&decoder->assembler), in->valid, in->active,
		   get_unaligned_le32(in->seconds),
		   get_unaligned_le32(in->observations) ? sigma : GNSS_ABSENT);
	return 0;
}

const struct ubx_report gnss_ubx_status_reports[] = {
	{ UBX_MON_HW, sizeof(struct hardware), UBX_NO_TOW, .decode = decode_hardware },
	{ UBX_MON_RF, sizeof(struct rf_header), UBX_NO_TOW, .decode = decode_rf },
	{ UBX_SEC_SIG, offsetof(struct security, jamming), UBX_NO_TOW, .decode = decode_security },
	{ UBX_NAV_SVIN, sizeof(struct precise_survey), 4, .decode = decode_precise_survey },
	{ UBX_TIM_SVIN, sizeof(struct timing_survey), UBX_NO_TOW, .decode = decode_timing_survey },
	{ }
};
