// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* GSA and GSV. */
#include "nmea_sentence.h"

#define GSA_SLOTS	12
#define GSV_SLOTS	4
#define SIGNAL_IDS	16
#define LAST_SHORT_SBAS	51	/* later ones go by their PRN */

#define GPS		GNSS_EPOCH_SYSTEM_GPS
#define SBAS		GNSS_EPOCH_SYSTEM_SBAS

/*
 * Each base is added to a satellite's RINEX number. @signals has for each signal
 * id a RINEX band and the attributes that it covers; the first to fit wins.
 */
static const struct naming {
	const char *talker, *old_talker;
	unsigned int system_id;
	int base, base_3_1, last_3_1;
	const char *signals[SIGNAL_IDS];
} namings[GNSS_SYSTEM_COUNT] = {
	[GPS] = { "GP", "GP", 1, 0, 0, 32,
		{ [1] = "1C", "1PWY", "1M", "2PWYD", "2S", "2LX?", "5I", "5QX?" } },
	[GNSS_EPOCH_SYSTEM_GLONASS] = { "GL", "GL", 2, 64, 64, 92,
		{ [1] = "1C", "1P", "2C", "2P" } },
	[GNSS_EPOCH_SYSTEM_GALILEO] = { "GA", "GA", 3, 0, 300, 330,
		{ [1] = "5IQX?", "7IQX?", "8IQX?", "6A", "6BCXZ?", "1A", "1BCXZ?" } },
	[SBAS] = { NULL, NULL, 0, 13, 13, 51,
		{ [1] = "1C", [7] = "5I", "5QX?" } },
	[GNSS_EPOCH_SYSTEM_QZSS] = { "GQ", "QZ", 5, 0, 192, 197,
		{ [1] = "1C", "1S", "1LX", "1Z", "2S", "2LX?", "5I", "5QX?", "6SLX", "6E" } },
	[GNSS_EPOCH_SYSTEM_BEIDOU] = { "GB", "BD", 4, 0, 140, 172,
		{ [1] = "2IX", "2Q", "1DPX?", "1A", "5DPX?", "7DPZ?", "8DPX?", "6IX", "6Q", "6A",
		  "7IX", "7Q" } },
	[GNSS_EPOCH_SYSTEM_NAVIC] = { "GI", "GI", 6, 0, 0, 0,
		{ [1] = "5A", "9A", "5BCX?", "9BCX?", "1DPX?" } },
};

/* Is @sv listed with @system, and has the numbering room for it? SBAS goes with GPS. */
static bool belongs(const struct nmea_writer *writer, struct gnss_epoch_sv sv,
		    unsigned int system)
{
	if ((sv.system == SBAS ? GPS : sv.system) != system)
		return false;
	return !writer->version_3_1 ||
	       sv.number + namings[sv.system].base_3_1 <= namings[sv.system].last_3_1;
}

static s64 id_of(const struct nmea_writer *writer, struct gnss_epoch_sv sv)
{
	const struct naming *naming = &namings[sv.system];

	if (!sv.number)
		return GNSS_ABSENT;
	if (sv.system == SBAS && sv.number > LAST_SHORT_SBAS)
		return sv.number + 100;
	return sv.number + (writer->version_3_1 ? naming->base_3_1 : naming->base);
}

/* 0, which stands for all signals, if it has none of its own. */
static unsigned int signal_id_of(struct gnss_epoch_sv sv, struct gnss_epoch_signal signal)
{
	for (unsigned int id = 1; id < SIGNAL_IDS; id++) {
		const char *codes = namings[sv.system].signals[id];

		if (codes && codes[0] == signal.code[0] && strchr(codes + 1, signal.code[1]))
			return id;
	}
	return 0;
}

static void send_gsa(const struct nmea_writer *writer, const struct gnss_epoch_fix *fix,
		     unsigned int system, const u16 *ids, unsigned int count)
{
	struct sentence sentence;

	sentence_begin(&sentence, writer, "GN", "GSA");
	sentence_char(&sentence, 'A');
	sentence_int(&sentence, GNSS_EPOCH_HAS(fix, mode) ? fix->mode + 1 : GNSS_ABSENT, 1);
	for (unsigned int i = 0; i < GSA_SLOTS; i++)
		sentence_int(&sentence, i < count ? ids[i] : GNSS_ABSENT, 2);
	sentence_dop(&sentence, VALUE(fix, pdop));
	sentence_dop(&sentence, VALUE(fix, hdop));
	sentence_dop(&sentence, VALUE(fix, vdop));
	if (!writer->version_3_1)
		sentence_int(&sentence, namings[system].system_id, 1);
	sentence_send(&sentence);
}

void nmea_encode_gsa(const struct nmea_writer *writer, const struct gnss_epoch_view *view)
{
	const struct gnss_epoch_sat *sat, *end = view->sats + view->epoch->sat_count;
	u16 ids[GNSS_EPOCH_MAX_SATS] = {};
	unsigned int total = 0;

	for (unsigned int system = 0; system < GNSS_SYSTEM_COUNT; system++) {
		unsigned int count = 0;

		for (sat = view->sats; sat < end && count < ARRAY_SIZE(ids); sat++)
			if (sat->flags & GNSS_EPOCH_SAT_USED && sat->sv.number &&
			    belongs(writer, sat->sv, system))
				ids[count++] = id_of(writer, sat->sv);
		for (unsigned int i = 0; i < count; i += GSA_SLOTS)
			send_gsa(writer, &view->epoch->fix, system, ids + i, count - i);
		total += count;
	}
	if (!total)
		send_gsa(writer, &view->epoch->fix, GPS, ids, 0);
}

/* A satellite, and the strength of each signal id in the mask @signals. */
struct sighting {
	const struct gnss_epoch_sat *sat;
	struct gnss_epoch_sv sv;
	unsigned int signals;
	u32 cn0[SIGNAL_IDS];
};

struct sky {
	unsigned int count;
	struct sighting seen[GNSS_EPOCH_MAX_SATS];
};

static struct sighting *find_sighting(struct sky *sky, struct gnss_epoch_sv sv)
{
	struct sighting *seen;

	for (seen = sky->seen; seen < sky->seen + sky->count; seen++)
		if (seen->sv.system == sv.system && seen->sv.number == sv.number &&
		    (sv.number || seen->sv.channel == sv.channel))
			return seen;
	if (sky->count == ARRAY_SIZE(sky->seen))
		return NULL;
	sky->count++;
	*seen = (struct sighting){ .sv = sv };
	return seen;
}

static void add_level(struct sighting *seen, struct gnss_epoch_signal signal, u32 cn0)
{
	unsigned int id = signal_id_of(seen->sv, signal);

	if (!(seen->signals & BIT(id)))
		seen->cn0[id] = cn0;
	seen->signals |= BIT(id);
}

/* The observations fill in what the sky view lacks. */
static void survey(const struct nmea_writer *writer, const struct gnss_epoch_view *view,
		   unsigned int system, struct sky *sky)
{
	const struct gnss_epoch_sat *sat = view->sats;
	const struct gnss_epoch_obs *obs = view->obs;
	struct sighting *seen;

	sky->count = 0;
	for (unsigned int i = 0; i < view->epoch->sat_count; i++, sat++) {
		if (!belongs(writer, sat->sv, system) || sky->count == ARRAY_SIZE(sky->seen))
			continue;
		seen = &sky->seen[sky->count++];
		*seen = (struct sighting){ sat, sat->sv };
		for (unsigned int j = 0; j < sat->level_count; j++)
			add_level(seen, sat->levels[j].signal, sat->levels[j].cn0);
	}
	for (unsigned int i = 0; i < view->epoch->obs_count; i++, obs++) {
		if (!belongs(writer, obs->sv, system) || !(obs->flags & GNSS_EPOCH_OBS_HAS_CN0))
			continue;
		seen = find_sighting(sky, obs->sv);
		if (seen)
			add_level(seen, obs->signal, obs->cn0);
	}
	for (seen = sky->seen; seen < sky->seen + sky->count; seen++)
		if (!seen->signals)
			add_level(seen, gnss_signal(NULL, 0),
				  seen->sat->flags & GNSS_EPOCH_SAT_HAS_CN0 ? seen->sat->cn0 : 0);
}

static s64 whole(s64 micro)
{
	return (micro + (micro < 0 ? -GNSS_MICRO : GNSS_MICRO) / 2) / GNSS_MICRO;
}

static void put_sighting(struct sentence *sentence, const struct sighting *seen, u32 cn0)
{
	const struct gnss_epoch_sat *sat = seen->sat;
	u32 flags = sat ? sat->flags : 0;

	sentence_int(sentence, id_of(sentence->writer, seen->sv), 2);
	sentence_int(sentence, flags & GNSS_EPOCH_SAT_HAS_ELEVATION ?
			       whole(sat->elevation) : GNSS_ABSENT, 2);
	sentence_int(sentence, flags & GNSS_EPOCH_SAT_HAS_AZIMUTH ?
			       whole(sat->azimuth) % 360 : GNSS_ABSENT, 3);
	sentence_int(sentence, cn0 ? min_t(s64, whole(cn0), 99) : GNSS_ABSENT, 2);
}

static void send_gsv(const struct nmea_writer *writer, const struct naming *naming,
		     const struct sky *sky, unsigned int signal_id)
{
	const struct sighting *listed[ARRAY_SIZE(sky->seen)];
	struct sentence sentence;
	unsigned int count = 0;

	for (unsigned int i = 0; i < sky->count; i++)
		if (sky->seen[i].signals & BIT(signal_id))
			listed[count++] = &sky->seen[i];

	for (unsigned int first = 0; first < count; first += GSV_SLOTS) {
		sentence_begin(&sentence, writer,
			       writer->old_talkers ? naming->old_talker : naming->talker, "GSV");
		sentence_int(&sentence, DIV_ROUND_UP(count, GSV_SLOTS), 1);
		sentence_int(&sentence, first / GSV_SLOTS + 1, 1);
		sentence_int(&sentence, count, 2);
		for (unsigned int i = first; i < min(first + GSV_SLOTS, count); i++)
			put_sighting(&sentence, listed[i], listed[i]->cn0[signal_id]);
		if (!writer->version_3_1)
			sentence_char(&sentence, hex_asc_upper_lo(signal_id));
		sentence_send(&sentence);
	}
}

void nmea_encode_gsv(const struct nmea_writer *writer, const struct gnss_epoch_view *view)
{
	struct sky sky;

	for (unsigned int system = 0; system < GNSS_SYSTEM_COUNT; system++) {
		survey(writer, view, system, &sky);
		for (unsigned int id = 0; id < SIGNAL_IDS; id++)
			send_gsv(writer, &namings[system], &sky, id);
	}
}
