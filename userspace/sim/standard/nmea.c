// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* NMEA 0183, in the manner of version 4.11 or of 3.1. */
#include "nmea.h"

#define KNOT		(1852.0 / 3600)	/* m/s */
#define KM_PER_HOUR	(1000.0 / 3600)
#define GSA_SLOTS	12
#define GSV_SLOTS	4
#define LAST_SIGNAL_ID	15

/* Each base is added to a satellite's RINEX number. SBAS goes with GPS. */
static const struct naming {
	const char *talker, *teseo_talker;
	unsigned int system_id;
	int base, base_3_1, last_3_1;
} namings[GNSS_SYSTEM_COUNT] = {
	[SIM_GPS]	= { "GP", "GP", 1,  0,   0,  32 },
	[SIM_GLONASS]	= { "GL", "GL", 2, 64,  64,  92 },
	[SIM_GALILEO]	= { "GA", "GA", 3,  0, 300, 330 },
	[SIM_SBAS]	= { "GP", "GP", 1, 13,  13,  51 },
	[SIM_QZSS]	= { "GQ", "QZ", 5,  0, 192, 197 },
	[SIM_BEIDOU]	= { "GB", "BD", 4,  0, 140, 172 },
	[SIM_NAVIC]	= { "GI", "GI", 6,  0,   0,   0 },
};

static bool is_3_1(const struct sim_receiver *rx)
{
	return rx->model->traits & SIM_NMEA_3_1;
}

/* 0 for a satellite that the receiver's numbering has no room for. */
static int id_of(const struct sim_receiver *rx, const struct sim_sighting *sat)
{
	const struct naming *naming = &namings[sat->system];
	int id = sat->number + (is_3_1(rx) ? naming->base_3_1 : naming->base);

	return is_3_1(rx) && id > naming->last_3_1 ? 0 : id;
}

static void begin(struct sim_message *message, const struct sim_receiver *rx,
		  const char *formatter)
{
	sim_put_text(message, "%s%s", is_3_1(rx) ? "GP" : "GN", formatter);
}

void sim_put_nmea_time(struct sim_message *message, const struct sim_instant *time)
{
	sim_put_text(message, ",%02u%02u%02u.%03u", time->hour, time->minute,
		     time->second, time->ms);
}

static void put_angle(struct sim_message *message, double degrees, int digits,
		      const char *hemispheres)
{
	const long long minute = 100000, degree = 60 * minute;
	long long units = llround(fabs(degrees) * degree);

	sim_put_text(message, ",%0*lld%02lld.%05lld,%c", digits, units / degree,
		     units % degree / minute, units % minute, hemispheres[degrees < 0]);
}

static void put_position(struct sim_message *message, const struct sim_view *view)
{
	if (!sim_has_fix(view)) {
		sim_put_text(message, ",,,,");
		return;
	}
	put_angle(message, view->fix.latitude, 2, "NS");
	put_angle(message, view->fix.longitude, 3, "EW");
}

/* A field that is empty without a fix. */
static void put_solved(struct sim_message *message, const struct sim_view *view,
		       int decimals, double value)
{
	if (sim_has_fix(view))
		sim_put_text(message, ",%.*f", decimals, value);
	else
		sim_put_text(message, ",");
}

static void put_track(struct sim_message *message, const struct sim_view *view)
{
	put_solved(message, view, 2, lround(view->fix.track * 100) % 36000 / 100.0);
}

static char status_of(const struct sim_view *view)
{
	return sim_has_fix(view) ? 'A' : 'V';
}

static char mode_of(const struct sim_view *view)
{
	return sim_has_fix(view) ? 'A' : 'N';
}

static void put_rmc(struct sim_message *message, const struct sim_view *view)
{
	const struct gnss_date *date = &view->time.date;

	sim_put_nmea_time(message, &view->time);
	sim_put_text(message, ",%c", status_of(view));
	put_position(message, view);
	put_solved(message, view, 2, view->fix.speed / KNOT);
	put_track(message, view);
	sim_put_text(message, ",%02d%02d%02d,,,%c", date->day, date->month,
		     date->year % 100, mode_of(view));
}

static void put_gga(struct sim_message *message, const struct sim_view *view)
{
	sim_put_nmea_time(message, &view->time);
	put_position(message, view);
	sim_put_text(message, ",%d,%02u", sim_has_fix(view), view->fix.used);
	put_solved(message, view, 1, view->fix.hdop);
	if (view->fix.mode == GNSS_EPOCH_MODE_3D)
		sim_put_text(message, ",%.2f,M,%.1f,M,,", view->fix.height - SIM_GEOID_HEIGHT,
			     SIM_GEOID_HEIGHT);
	else
		sim_put_text(message, ",,M,,M,,");
}

static void put_vtg(struct sim_message *message, const struct sim_view *view)
{
	put_track(message, view);
	sim_put_text(message, ",T,,M");
	put_solved(message, view, 2, view->fix.speed / KNOT);
	sim_put_text(message, ",N");
	put_solved(message, view, 2, view->fix.speed / KM_PER_HOUR);
	sim_put_text(message, ",K,%c", mode_of(view));
}

static void put_gst(struct sim_message *message, const struct sim_view *view)
{
	const struct sim_fix *fix = &view->fix;

	sim_put_nmea_time(message, &view->time);
	put_solved(message, view, 2, fix->sigma_range);
	put_solved(message, view, 2, fmax(fix->sigma_north, fix->sigma_east));
	put_solved(message, view, 2, fmin(fix->sigma_north, fix->sigma_east));
	put_solved(message, view, 1, fix->sigma_north < fix->sigma_east ? 90 : 0);
	put_solved(message, view, 2, fix->sigma_north);
	put_solved(message, view, 2, fix->sigma_east);
	put_solved(message, view, 2, fix->sigma_up);
}

static void put_gll(struct sim_message *message, const struct sim_view *view)
{
	put_position(message, view);
	sim_put_nmea_time(message, &view->time);
	sim_put_text(message, ",%c,%c", status_of(view), mode_of(view));
}

static void put_zda(struct sim_message *message, const struct sim_view *view)
{
	const struct gnss_date *date = &view->time.date;

	sim_put_nmea_time(message, &view->time);
	sim_put_text(message, ",%02d,%02d,%04d,00,00", date->day, date->month, date->year);
}

static void send_gsa(const struct sim_receiver *rx, const struct sim_view *view,
		     enum gnss_epoch_system system, const int *ids, struct sim_output *out)
{
	struct sim_message message = {};

	sim_put_text(&message, "GNGSA,A,%d", view->fix.mode + 1);
	for (int i = 0; i < GSA_SLOTS; i++)
		sim_put_text(&message, ids[i] ? ",%02d" : ",", ids[i]);
	put_solved(&message, view, 1, view->fix.pdop);
	put_solved(&message, view, 1, view->fix.hdop);
	put_solved(&message, view, 1, view->fix.vdop);
	if (!is_3_1(rx))
		sim_put_text(&message, ",%u", namings[system].system_id);
	sim_send_nmea(out, &message);
}

static void send_used(const struct sim_receiver *rx, const struct sim_view *view,
		      enum gnss_epoch_system system, struct sim_output *out)
{
	int ids[SIM_MAX_IN_VIEW + GSA_SLOTS] = {};
	int count = 0;

	sim_for_each_sat(sat, view)
		if (sat->system == system && sat->used && id_of(rx, sat))
			ids[count++] = id_of(rx, sat);
	for (int i = 0; i < count; i += GSA_SLOTS)
		send_gsa(rx, view, system, ids + i, out);
	if (!sim_has_fix(view) && system == SIM_GPS)
		send_gsa(rx, view, system, ids, out);
}

struct gsv_entry {
	const struct sim_sighting *sat;
	double cn0;	/* 0 if it is not tracked */
};

static void send_gsv(const struct sim_receiver *rx, const struct gsv_entry *entries,
		     int count, unsigned int signal_id, struct sim_output *out)
{
	for (int first = 0; first < count; first += GSV_SLOTS) {
		const struct naming *naming = &namings[entries->sat->system];
		struct sim_message message = {};

		sim_put_text(&message, "%sGSV,%d,%d,%02d",
			     rx->model->traits & SIM_TESEO_TALKERS ?
			     naming->teseo_talker : naming->talker,
			     DIV_ROUND_UP(count, GSV_SLOTS), first / GSV_SLOTS + 1, count);
		for (int i = first; i < min(first + GSV_SLOTS, count); i++) {
			const struct sim_sighting *sat = entries[i].sat;

			sim_put_text(&message, ",%02d,%02.0f,%03ld,", id_of(rx, sat),
				     sat->elevation, lround(sat->azimuth) % 360);
			if (entries[i].cn0)
				sim_put_text(&message, "%02.0f", entries[i].cn0);
		}
		if (!is_3_1(rx))
			sim_put_text(&message, ",%X", signal_id);
		sim_send_nmea(out, &message);
	}
}

/* Signal 0 stands for satellites that are in view but not tracked. */
static void send_in_view(const struct sim_receiver *rx, const struct sim_view *view,
			 enum gnss_epoch_system system, unsigned int bands,
			 struct sim_output *out)
{
	for (unsigned int signal_id = 0; signal_id <= LAST_SIGNAL_ID; signal_id++) {
		struct gsv_entry entries[SIM_MAX_IN_VIEW];
		int count = 0;

		sim_for_each_sat(sat, view) {
			if ((sat->system == SIM_SBAS ? SIM_GPS : sat->system) != system ||
			    !id_of(rx, sat))
				continue;
			if (!sat->count && !signal_id)
				entries[count++] = (struct gsv_entry){ sat, 0 };
			sim_for_each_observation(obs, sat)
				if (obs->signal->nmea_id == signal_id &&
				    obs < sat->observations + bands)
					entries[count++] = (struct gsv_entry){ sat, obs->cn0 };
		}
		send_gsv(rx, entries, count, signal_id, out);
	}
}

static void send_satellites(const struct sim_receiver *rx, const struct sim_view *view,
			    unsigned int bands, struct sim_output *out)
{
	if (rx->settings.sentences & SIM_GSA)
		for (int system = 0; system < GNSS_SYSTEM_COUNT; system++)
			send_used(rx, view, system, out);
	if (rx->settings.sentences & SIM_GSV)
		for (int system = 0; system < GNSS_SYSTEM_COUNT; system++)
			send_in_view(rx, view, system, bands, out);
}

void sim_send_standard_sentences(const struct sim_receiver *rx,
				 const struct sim_epoch *epoch, unsigned int bands,
				 struct sim_output *out)
{
	/* The satellites come in the middle, so that every cycle ends alike. */
	static const struct {
		enum sim_sentence sentence;
		unsigned int part;
		const char *formatter;
		void (*put)(struct sim_message *message, const struct sim_view *view);
	} cycle[] = {
		{ SIM_RMC, 0, "RMC", put_rmc },
		{ SIM_VTG, SIM_SKY, "VTG", put_vtg },
		{ SIM_GSA | SIM_GSV, SIM_SKY, NULL, NULL },
		{ SIM_GLL, SIM_SKY, "GLL", put_gll },
		{ SIM_GST, SIM_STATUS, "GST", put_gst },
		{ SIM_ZDA, SIM_STATUS, "ZDA", put_zda },
		{ SIM_GGA, 0, "GGA", put_gga },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cycle); i++) {
		struct sim_message message = {};

		if (!(rx->settings.sentences & cycle[i].sentence) || cycle[i].part & ~epoch->parts)
			continue;
		if (!cycle[i].put) {
			send_satellites(rx, epoch->view, bands, out);
			continue;
		}
		begin(&message, rx, cycle[i].formatter);
		cycle[i].put(&message, epoch->view);
		sim_send_nmea(out, &message);
	}
}

static void send_epoch(const struct sim_receiver *rx, const struct sim_epoch *epoch,
		       struct sim_output *out)
{
	sim_send_standard_sentences(rx, epoch, rx->model->bands, out);
}

static void prepare(struct sim_receiver *rx)
{
	rx->factory.sentences = SIM_USUAL_SENTENCES | SIM_ZDA;
}

const struct sim_protocol sim_nmea = {
	.name = "nmea",
	.send_epoch = send_epoch,
	.prepare = prepare,
};
