// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A row for each epoch, with the names and values of the JSON. No cell needs quotes. */
#include "export.h"
#include "lib/epoch_json.h"
#include "lib/format.h"

#define NANO	9
#define PICO	12

#define COLUMN(group, field, ...) { #field, offsetof(struct gnss_epoch, group), \
	offsetof(struct gnss_epoch, group.field), __VA_ARGS__ }

/* Readers may count columns, so new ones go at the end of the row. */
static const struct column {
	const char *name;
	size_t group, field;
	unsigned int decimals;
	const char *(*word)(s64 value);
} columns[] = {
	COLUMN(time, utc_tod, NANO), COLUMN(time, gps_week), COLUMN(time, gps_tow, NANO),
	COLUMN(fix, mode, 0, epoch_mode_name), COLUMN(fix, quality, 0, epoch_quality_name),
	COLUMN(fix, lat, PICO), COLUMN(fix, lon, PICO),
	COLUMN(fix, alt_msl, NANO), COLUMN(fix, alt_hae, NANO),
	COLUMN(fix, speed, NANO), COLUMN(fix, track, NANO),
	COLUMN(fix, vel_north, NANO), COLUMN(fix, vel_east, NANO), COLUMN(fix, vel_up, NANO),
	COLUMN(fix, sats_used),
	COLUMN(fix, hdop, NANO), COLUMN(fix, vdop, NANO), COLUMN(fix, pdop, NANO),
	COLUMN(fix, sigma_horizontal, NANO), COLUMN(fix, sigma_north, NANO),
	COLUMN(fix, sigma_east, NANO), COLUMN(fix, sigma_up, NANO),
	COLUMN(fix, correction_age, NANO), COLUMN(baseline, heading, NANO),
};

static void begin(void)
{
	output_string(&standard_output, "utc");
	for (size_t i = 0; i < ARRAY_SIZE(columns); i++)
		output_printf(&standard_output, ",%s", columns[i].name);
	output_string(&standard_output, ",sats_seen,observations,late\n");
}

static char *put_cell(char *at, const struct gnss_epoch *epoch, const struct column *column)
{
	const u64 *present = (const void *)epoch + column->group;
	const s64 *value = (const void *)epoch + column->field;

	*at++ = ',';
	if (!(*present >> ((column->field - column->group) / sizeof(*value) - 1) & 1))
		return at;
	return column->word ? stpcpy(at, column->word(*value)) :
			      format_fixed(at, *value, column->decimals);
}

static void write_epoch(const struct gnss_epoch_view *view)
{
	const struct gnss_epoch *epoch = view->epoch;
	char *at = output_reserve(&standard_output, (ARRAY_SIZE(columns) + 4) * FORMAT_ROOM);

	if (GNSS_EPOCH_HAS(&epoch->time, utc_day) && GNSS_EPOCH_HAS(&epoch->time, utc_tod)) {
		at = stpcpy(format_date(at, epoch->time.utc_day), "T");
		at = stpcpy(format_time_of_day(at, epoch->time.utc_tod), "Z");
	}
	for (size_t i = 0; i < ARRAY_SIZE(columns); i++)
		at = put_cell(at, epoch, &columns[i]);
	at = format_uint(stpcpy(at, ","), epoch->sat_count);
	at = format_uint(stpcpy(at, ","), epoch->obs_count);
	output_done(&standard_output, stpcpy(at, epoch->flags & GNSS_EPOCH_LATE ? ",1\n" : ",0\n"));
}

const struct export_format export_csv = { .begin = begin, .write = write_epoch };
