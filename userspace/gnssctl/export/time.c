// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* NMEA and GPX need UTC and MSM needs GPS time, whichever the receiver gave. */
#include "export.h"

/* From the two scales' difference if it has both, else from the table. */
static s64 find_leap_seconds(const struct gnss_epoch_time *time)
{
	static bool told;
	int day = GNSS_LAST_DAY;
	s64 leap;

	if (GNSS_EPOCH_HAS(time, gps_tow) && GNSS_EPOCH_HAS(time, utc_tod)) {
		leap = (time->gps_tow - time->utc_tod + GNSS_WEEK_NS + GNSS_NANO / 2) / GNSS_NANO;
		if (leap % GNSS_DAY_SECONDS <= GNSS_MAX_LEAP_SECONDS)
			return leap % GNSS_DAY_SECONDS;
	}

	if (GNSS_EPOCH_HAS(time, utc_day)) {
		day = time->utc_day;
	} else if (GNSS_EPOCH_HAS(time, gps_week)) {
		day = GNSS_GPS_FIRST_DAY + 7 * time->gps_week + time->gps_tow / GNSS_DAY_NS;
		day -= time->gps_tow % GNSS_DAY_NS < gnss_historic_leap_seconds(day) * GNSS_NANO;
	}
	leap = gnss_historic_leap_seconds(day);
	if (!told)
		report("assuming %lld leap seconds until the stream tells", leap);
	told = true;
	return leap;
}

void export_complete_time(struct gnss_epoch_time *time)
{
	s64 ns;

	if (!GNSS_EPOCH_HAS(time, gps_tow) && !GNSS_EPOCH_HAS(time, utc_tod))
		return;
	if (!GNSS_EPOCH_HAS(time, leap_seconds))
		gnss_set(time, leap_seconds, find_leap_seconds(time));

	if (!GNSS_EPOCH_HAS(time, utc_tod)) {
		ns = time->gps_tow + GNSS_DAY_NS - time->leap_seconds * GNSS_NANO;
		gnss_set(time, utc_tod, ns % GNSS_DAY_NS);
		if (GNSS_EPOCH_HAS(time, gps_week))
			gnss_set(time, utc_day,
				 GNSS_GPS_FIRST_DAY + 7 * time->gps_week + ns / GNSS_DAY_NS - 1);
	} else if (!GNSS_EPOCH_HAS(time, gps_tow) && GNSS_EPOCH_HAS(time, utc_day)) {
		ns = gnss_weekday(time->utc_day) * GNSS_DAY_NS + time->utc_tod;
		gnss_set(time, gps_tow, (ns + time->leap_seconds * GNSS_NANO) % GNSS_WEEK_NS);
	}
}

static bool ends_in_leap_second(const struct gnss_epoch *epoch)
{
	const struct gnss_epoch_time *time = &epoch->time;

	if (time->utc_tod >= GNSS_DAY_NS)
		return true;
	if (!GNSS_EPOCH_HAS(time, utc_day))
		return false;
	if (GNSS_EPOCH_HAS(&epoch->health, leap_day) && epoch->health.leap_day == time->utc_day)
		return epoch->health.leap_after > time->leap_seconds;
	return gnss_historic_leap_seconds(time->utc_day + 1) >
	       gnss_historic_leap_seconds(time->utc_day);
}

void export_round_utc(struct gnss_epoch *epoch)
{
	struct gnss_epoch_time *time = &epoch->time;
	s64 tod = (time->utc_tod + NSEC_PER_MSEC / 2) / NSEC_PER_MSEC * NSEC_PER_MSEC;

	if (tod >= GNSS_DAY_NS && tod >= GNSS_DAY_NS + ends_in_leap_second(epoch) * GNSS_NANO) {
		time->utc_day++;
		tod = 0;
	}
	time->utc_tod = tod;
}
