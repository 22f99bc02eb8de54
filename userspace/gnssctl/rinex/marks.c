// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Event marks as RINEX's external events. */
#include "rinex.h"

#define EXTERNAL_EVENT	5

int rinex_marks_add(struct rinex_marks *marks, const struct gnss_epoch_mark *mark)
{
	int edge = mark->flags & GNSS_EPOCH_MARK_RISING ? RINEX_RISING : RINEX_FALLING;
	s64 time_ns = (GNSS_GPS_FIRST_DAY + 7LL * mark->gps_week) * GNSS_DAY_NS + mark->gps_tow;

	marks->edge = marks->edge == RINEX_FIRST ? edge : marks->edge;
	if (marks->edge != edge && marks->edge != RINEX_BOTH)
		return 0;
	if (!(mark->flags & GNSS_EPOCH_MARK_HAS_TIME)) {
		marks->timeless++;
		return 0;
	}

	marks->file = marks->file ?: tmpfile();
	if (!marks->file || !fwrite(&time_ns, sizeof(time_ns), 1, marks->file))
		return report_errno("temporary file");
	return 0;
}

static void fetch(struct rinex_marks *marks)
{
	if (!marks->reading)
		rewind(marks->file);
	marks->reading = true;
	if (!fread(&marks->next_ns, sizeof(marks->next_ns), 1, marks->file))
		marks->next_ns = S64_MAX;
}

void rinex_marks_write(struct rinex_marks *marks, s64 time_ns, struct output *output)
{
	if (!marks->file)
		return;

	if (!marks->reading)
		fetch(marks);
	for (; marks->next_ns < time_ns; fetch(marks))
		rinex_epoch_line(marks->next_ns, EXTERNAL_EVENT, 0, output);
}

void rinex_marks_close(struct rinex_marks *marks)
{
	if (marks->timeless)
		report("left out %llu event marks from when the receiver had no time",
		       marks->timeless);
	if (marks->file)
		fclose(marks->file);
}
