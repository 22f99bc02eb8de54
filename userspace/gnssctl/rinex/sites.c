// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Gathers what a stream says about each of its stations. */
#include "lib/report.h"
#include "lib/wgs84.h"
#include "portable/standard/rtcm3/rtcm3.h"
#include "sites.h"

#define BIAS_UNIT	0.02

/* Casters give many stations one number. A new survey moves a station less. */
#define MOVE_METRES	10
#define MAX_SITES	65536

static unsigned int add_site(struct rinex_sites *sites, int station)
{
	/* The array doubles whenever its length is a power of two. */
	if (!(sites->count & (sites->count - 1)))
		sites->at = xreallocarray(sites->at, 2 * sites->count + 1, sizeof(*sites->at));
	sites->at[sites->count] = (struct rinex_site){ .station = station };
	if (station != RINEX_NO_STATION)
		sites->stations[station].site = sites->count;
	return sites->count++;
}

static unsigned int site_of(struct rinex_sites *sites, unsigned int station)
{
	station %= RINEX_STATIONS;
	return sites->stations[station].site ?: add_site(sites, station);
}

void rinex_sites_init(struct rinex_sites *sites)
{
	memset(sites, 0, sizeof(*sites));
	sites->first = RINEX_NO_STATION;
	sites->latest = RINEX_NO_STATION;
	sites->before = RINEX_NO_STATION;
	add_site(sites, RINEX_NO_STATION);
}

void rinex_sites_release(struct rinex_sites *sites)
{
	free(sites->at);
}

/* A counted string. It is kept if it is whole and the first of its kind. */
static void read_name(struct gnss_bits *bits, char *name)
{
	unsigned int length = gnss_bits_u(bits, 8), i;
	bool keep = !name[0] && gnss_bits_remain(bits, 8 * length);

	for (i = 0; i < length; i++) {
		char c = gnss_bits_u(bits, 8);

		if (keep && i < RINEX_NAME_WIDTH)
			name[i] = c;
	}
}

/* 1007 and 1008 are the start of 1033. */
static void read_equipment(struct rinex_equipment *equipment, struct gnss_bits *bits)
{
	read_name(bits, equipment->antenna);
	gnss_bits_skip(bits, 8);	/* set-up id */
	read_name(bits, equipment->antenna_serial);
	read_name(bits, equipment->receiver);
	read_name(bits, equipment->firmware);
	read_name(bits, equipment->receiver_serial);
}

static void read_biases(struct rinex_site *site, struct gnss_bits *bits)
{
	unsigned int mask, i;

	gnss_bits_skip(bits, 4);	/* indicator, reserved */
	mask = gnss_bits_u(bits, RINEX_GLONASS_BIASES);
	for (i = 0; i < RINEX_GLONASS_BIASES; i++) {
		s64 bias;

		if (!(mask >> (RINEX_GLONASS_BIASES - 1 - i) & 1))
			continue;
		bias = gnss_bits_s(bits, 16);
		if (bias != S16_MIN && !gnss_bits_overrun(bits)) {
			site->biases[i] = bias * BIAS_UNIT;
			site->biases_given |= BIT(i);
		}
	}
}

static struct rinex_position position_of(const struct gnss_epoch_station *station)
{
	return (struct rinex_position){
		.known = station->x || station->y || station->z,
		.xyz = { station->x / 1e9, station->y / 1e9, station->z / 1e9 },
		.antenna_height = station->antenna_height / 1e9,
	};
}

static bool has_moved(const struct rinex_position *from, const struct rinex_position *to)
{
	const double *a = from->xyz, *b = to->xyz;

	return from->known && to->known &&
	       hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]) > MOVE_METRES;
}

/* The first position holds. A station may send it without the antenna's height, too. */
static void state_position(struct rinex_site *site, struct rinex_position position)
{
	if (!site->stated.known)
		site->stated = position;
	else if (!site->stated.antenna_height && !has_moved(&site->stated, &position))
		site->stated.antenna_height = position.antenna_height;
}

void rinex_sites_add_frame(struct rinex_sites *sites, const struct gnss_frame *frame)
{
	struct gnss_bits bits = gnss_rtcm3_body(frame);
	unsigned int index = site_of(sites, gnss_bits_u(&bits, GNSS_RTCM3_STATION_BITS));
	struct rinex_site *site = &sites->at[index];
	struct gnss_epoch_station station;

	if (frame->type == 1230)
		read_biases(site, &bits);
	else if (frame->type != 1005 && frame->type != 1006)
		read_equipment(&site->equipment, &bits);
	else if (gnss_rtcm3_station(frame, &station))
		state_position(site, position_of(&station));
}

/* Frames run ahead of epochs, so only an epoch tells from when a move holds. */
static void add_position(struct rinex_sites *sites, const struct gnss_epoch_station *station)
{
	unsigned int index = GNSS_EPOCH_HAS(station, id) ? site_of(sites, station->id) : 0;
	struct rinex_position position = position_of(station);

	if (index && has_moved(&sites->at[index].stated, &position) && sites->count < MAX_SITES)
		index = add_site(sites, sites->at[index].station);
	state_position(&sites->at[index], position);
}

unsigned int rinex_sites_add_epoch(struct rinex_sites *sites, const struct gnss_epoch *epoch)
{
	const struct gnss_epoch_fix *fix = &epoch->fix;
	s64 height = GNSS_EPOCH_HAS(fix, alt_hae) ? fix->alt_hae : fix->alt_msl;
	struct rinex_position *solved;
	unsigned int index = 0;

	if (epoch->station.present)
		add_position(sites, &epoch->station);
	if (epoch->flags & GNSS_EPOCH_HAS_OBSERVER)
		index = site_of(sites, epoch->station.observer);

	if (sites->first == RINEX_NO_STATION && !(epoch->flags & GNSS_EPOCH_LATE))
		sites->first = sites->at[index].station;

	solved = &sites->at[index].solved;
	if (!solved->known && GNSS_EPOCH_HAS(fix, lat)) {
		wgs84_position(fix->lat / 1e12, fix->lon / 1e12, height / 1e9, solved->xyz);
		solved->known = true;
	}
	return index;
}

void rinex_sites_observe(struct rinex_sites *sites, unsigned int site, bool later)
{
	int station = sites->at[site].station;

	if (station == RINEX_NO_STATION)
		return;

	sites->observers += !sites->stations[station].epochs++;
	if (sites->latest != RINEX_NO_STATION && station != sites->latest &&
	    (!later || station == sites->before)) {
		sites->stations[station].clashes++;
		sites->stations[sites->latest].clashes++;
	}
	sites->before = sites->latest;
	sites->latest = station;
}

/* One clash may be the overlap of a handover. */
bool rinex_station_has_company(const struct rinex_sites *sites, int station)
{
	return station != RINEX_NO_STATION && sites->stations[station].clashes > 1;
}

static void fill_gaps(struct rinex_site *site, const struct rinex_site *other)
{
	if (!site->stated.known)
		site->stated = other->stated;
	if (!site->solved.known)
		site->solved = other->solved;
	if (!site->equipment.antenna[0] && !site->equipment.receiver[0])
		site->equipment = other->equipment;
	if (!site->biases_given) {
		site->biases_given = other->biases_given;
		memcpy(site->biases, other->biases, sizeof(site->biases));
	}
}

struct rinex_site rinex_first_site(const struct rinex_sites *sites, unsigned int site)
{
	struct rinex_site first = sites->at[site];
	unsigned int i;

	/* Software that adds a station's description may number it differently. */
	for (i = 0; sites->observers <= 1 && i < sites->count; i++)
		if (!i || sites->at[i].station != first.station)
			fill_gaps(&first, &sites->at[i]);
	return first;
}
