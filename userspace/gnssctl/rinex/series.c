// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A file holds one station at a time, and each instant once. A station that
 * takes over from another starts a new site. Of those that send side by side
 * the first is kept.
 */
#include "rinex.h"

#define STATIONS_NAMED	8

void rinex_series_start(struct rinex_series *series, struct rinex_spool *spool, int station)
{
	const struct rinex_sites *sites = spool->sites;

	memset(series, 0, sizeof(*series));
	series->spool = spool;
	series->wanted = station;
	series->time_ns = GNSS_ABSENT;
	series->station = rinex_station_has_company(sites, sites->first) ? sites->first :
									   RINEX_NO_STATION;
	rinex_spool_rewind(spool);
}

static bool belongs(const struct rinex_series *series, const struct rinex_record *record)
{
	const struct rinex_sites *sites = series->spool->sites;
	int station = sites->at[record->site].station;

	if (series->wanted != RINEX_NO_STATION)
		return station == series->wanted;
	if (station == RINEX_NO_STATION || station == series->station)
		return true;
	if (rinex_station_has_company(sites, station) &&
	    rinex_station_has_company(sites, series->station))
		return false;
	return !series->site || record->time_ns != series->time_ns;
}

/* A late record adds to its instant, unless it starts as that instant did. */
static bool repeats(const struct rinex_series *series, const struct rinex_record *record)
{
	return record->time_ns == series->time_ns &&
	       (!record->late || !memcmp(record->obs, &series->first_obs, sizeof(*record->obs)));
}

int rinex_series_next(struct rinex_series *series, struct rinex_record *record)
{
	const struct rinex_site *sites = series->spool->sites->at;
	int result;

	while ((result = rinex_spool_next(series->spool, record)) > 0 && !belongs(series, record))
		if (record->site)
			series->left_out[sites[record->site].station]++;
	if (result <= 0)
		return result;

	record->repeat = repeats(series, record);
	record->new_instant = record->time_ns != series->time_ns;
	record->new_site = record->new_instant && record->site && series->site &&
			   record->site != series->site;
	if (record->new_site || (record->site && !series->site)) {
		series->first_site = series->first_site ?: record->site;
		series->site = record->site;
		series->station = sites[record->site].station;
	}
	if (record->new_instant) {
		series->time_ns = record->time_ns;
		series->first_obs = record->obs[0];
	}
	series->instants += record->new_instant;
	series->repeats += record->repeat;
	series->site_changes += record->new_site;
	return 1;
}

void rinex_series_report(const struct rinex_series *series)
{
	unsigned int named = 0, station;

	for (station = 0; station < RINEX_STATIONS; station++)
		if (series->left_out[station] && ++named <= STATIONS_NAMED)
			report("left out %llu epochs of station %u; --station %u writes those",
			       series->left_out[station], station, station);
	if (named > STATIONS_NAMED)
		report("left out the epochs of %u more stations", named - STATIONS_NAMED);
	if (series->site_changes)
		report("the station changes or moves %llu times; an event marks each new site",
		       series->site_changes);
	if (series->repeats)
		report("left out %llu repeated epochs, such as a reconnection brings",
		       series->repeats);
	if (series->spool->backward_steps)
		report("time goes back %llu times; the epochs are written in order of time",
		       series->spool->backward_steps);
}
