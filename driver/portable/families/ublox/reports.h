/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the decoders of UBX's periodic messages share. */
#ifndef GNSS_UBLOX_REPORTS_H
#define GNSS_UBLOX_REPORTS_H

#include "portable/epoch/field_map.h"
#include "ubx.h"

#define UBX_WEEK_MS	(GNSS_WEEK_SECONDS * 1000U)
#define UBX_NO_TOW	(-1)

/**
 * struct ubx_report - how to decode one kind of message
 * @type: its class and id
 * @length: its least payload
 * @tow_at: where its iTOW is, or UBX_NO_TOW
 * @rank: how fine its values are
 * @decode: returns 0 or -EBADMSG. The length and the iTOW have been checked.
 * @layout: the values that it has for the fix, if any
 */
struct ubx_report {
	u16 type;
	u8 length;
	s8 tow_at;
	enum gnss_rank rank;
	int (*decode)(struct gnss_decoder *decoder, const struct gnss_frame *frame,
		      const struct ubx_report *report);
	const struct gnss_field_map *layout;
};

/* Each file's messages; the lists end with an empty one. */
extern const struct ubx_report gnss_ubx_raw_reports[], gnss_ubx_solution_reports[],
	gnss_ubx_time_reports[], gnss_ubx_sky_reports[], gnss_ubx_status_reports[],
	gnss_ubx_sensor_reports[];

static inline s32 ubx_s32(const u8 *at)
{
	return get_unaligned_le32(at);
}

static inline u32 ubx_tow_ms(const struct gnss_frame *frame, const struct ubx_report *report)
{
	return get_unaligned_le32(frame->payload + report->tow_at);
}

/* Does the payload have @count blocks of @size after its fixed part? */
static inline bool ubx_has_blocks(const struct gnss_frame *frame, const struct ubx_report *report,
				  unsigned int count, size_t size)
{
	return frame->payload_length >= report->length + count * size;
}

/* The epoch of a message with an iTOW, in @week or GNSS_UNKNOWN. */
struct gnss_draft *gnss_ubx_begin(struct gnss_decoder *decoder, const struct gnss_frame *frame,
				  const struct ubx_report *report, int week);

/* UTC as several messages give it. */
struct ubx_calendar {
	u8 year[2];
	u8 month, day, hour, minute, second;
};

/* The bits are those of NAV-PVT. */
#define UBX_VALID_DATE		BIT(0)
#define UBX_VALID_TIME		BIT(1)
#define UBX_VALID_LEAP		BIT(2)
#define UBX_VALID_DATE_TIME	(UBX_VALID_DATE | UBX_VALID_TIME)

/* The same for a message that also states UTC. NULL if that is impossible. */
struct gnss_draft *gnss_ubx_begin_utc(struct gnss_decoder *decoder, const struct gnss_frame *frame,
				      const struct ubx_report *report,
				      const struct ubx_calendar *utc, s32 nano, unsigned int valid);

/* Or GPS time, with fTOW. NULL if that is impossible. */
struct gnss_draft *gnss_ubx_begin_gps(struct gnss_decoder *decoder, const struct gnss_frame *frame,
				      const struct ubx_report *report, int week, s32 fraction_ns,
				      unsigned int valid);

/* A message states the leap count, which is the firmware's guess unless @known. */
void gnss_ubx_put_leap(struct gnss_decoder *decoder, struct gnss_draft *draft, int count,
		       bool known);

/* @state is as in NAV-STATUS and SEC-SIG. */
void gnss_ubx_put_spoofing(struct gnss_draft *draft, unsigned int state);

#endif /* GNSS_UBLOX_REPORTS_H */
