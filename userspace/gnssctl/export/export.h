/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Epochs in the formats of other programs. Each is written at once, and not kept. */
#ifndef GNSSCTL_EXPORT_H
#define GNSSCTL_EXPORT_H

#include "encoders/sink.h"
#include "lib/options.h"
#include "lib/source.h"

/**
 * struct export_format - a format, which goes to standard_output
 * @prepare: optional; ask @source for more than its epochs
 * @begin: optional; write what comes before the first epoch
 * @write: write an epoch
 * @end: optional; write the rest, report what was left out, and return 0 or an error
 */
struct export_format {
	void (*prepare)(struct source *source);
	void (*begin)(void);
	void (*write)(const struct gnss_epoch_view *view);
	int (*end)(const struct source *source);
};

extern const struct export_format export_nmea, export_csv, export_gpx, export_rtcm3;

/* What the user says of the station. All zero leaves it to the stream. */
struct export_base {
	s64 msm;
	const char *antenna;
	const char *receiver;
	struct gnss_epoch_station station;
};

extern struct export_base export_base;

/* Parsers of options, for those members. */
int export_parse_msm(const struct option_spec *option, const char *text);
int export_parse_name(const struct option_spec *option, const char *text);
int export_parse_station(const struct option_spec *option, const char *text);
int export_parse_position(const struct option_spec *option, const char *text);

/* Add the time scale and leap count that @time lacks. Says so, once, if it must assume. */
void export_complete_time(struct gnss_epoch_time *time);

/* Round UTC to the nearest millisecond. */
void export_round_utc(struct gnss_epoch *epoch);

static inline void export_send(void *output, const void *frame, size_t size)
{
	output_bytes(output, frame, size);
}

#define EXPORT_SINK	{ export_send, &standard_output }

#endif /* GNSSCTL_EXPORT_H */
