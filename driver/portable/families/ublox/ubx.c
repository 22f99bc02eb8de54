// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UBX: finds a message's decoder, and its epoch. */
#include "reports.h"

static const struct ubx_report *const lists[] = {
	gnss_ubx_raw_reports,
	gnss_ubx_time_reports,
	gnss_ubx_solution_reports,
	gnss_ubx_sky_reports,
	gnss_ubx_status_reports,
	gnss_ubx_sensor_reports,
};

struct gnss_draft *gnss_ubx_begin(struct gnss_decoder *decoder, const struct gnss_frame *frame,
				  const struct ubx_report *report, int week)
{
	struct gnss_message message = {
		.tag = frame->type,
		.flags = frame->type == UBX_NAV_EOE ? GNSS_MESSAGE_LAST : 0,
		.rank = report->rank,
	};
	s64 tow_ns = (s64)ubx_tow_ms(frame, report) * NSEC_PER_MSEC;
	bool timeless = ubx_state(decoder)->timeless;
	struct gnss_draft *draft;

	/* Until the receiver has the time, only repetition parts its epochs. */
	if (timeless)
		message.flags |= GNSS_MESSAGE_ONCE;
	else
		message.time = gnss_instant_gps(week, tow_ns);
	draft = gnss_assembler_begin(&decoder->assembler, frame, &message);

	/* The messages before this one may have been believed. */
	if (timeless)
		draft->gps.scale = GNSS_SCALE_NONE;
	return draft;
}

static const struct ubx_report *find_report(unsigned int type)
{
	const struct ubx_report *report;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lists); i++)
		for (report = lists[i]; report->type; report++)
			if (report->type == type)
				return report;
	return NULL;
}

int gnss_ubx_decode(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	const struct ubx_report *report = find_report(frame->type);

	/* A log may hold the host's polls, which are empty. */
	if (!report || !frame->payload_length)
		return 0;
	if (frame->payload_length < report->length ||
	    (report->tow_at != UBX_NO_TOW && ubx_tow_ms(frame, report) > UBX_WEEK_MS))
		return -EBADMSG;
	return report->decode(decoder, frame, report);
}
