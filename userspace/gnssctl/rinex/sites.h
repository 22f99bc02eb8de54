/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Whose observations a stream holds, and where they were made. */
#ifndef GNSSCTL_RINEX_SITES_H
#define GNSSCTL_RINEX_SITES_H

#include "portable/epoch/frame.h"

#define RINEX_NAME_WIDTH	20
#define RINEX_STATIONS		4096
#define RINEX_NO_STATION	(-1)

/* The code-phase biases of C1C, C1P, C2C and C2P. */
#define RINEX_GLONASS_BIASES	4

struct rinex_equipment {
	char receiver[RINEX_NAME_WIDTH + 1];
	char firmware[RINEX_NAME_WIDTH + 1];
	char receiver_serial[RINEX_NAME_WIDTH + 1];
	char antenna[RINEX_NAME_WIDTH + 1];
	char antenna_serial[RINEX_NAME_WIDTH + 1];
};

/* In metres. */
struct rinex_position {
	bool known;
	double xyz[3];
	double antenna_height;
};

/* A station in one place. */
struct rinex_site {
	int station;			/* its number, or RINEX_NO_STATION */
	struct rinex_position stated;	/* by a station message */
	struct rinex_position solved;	/* by the receiver's fix */
	struct rinex_equipment equipment;
	unsigned int biases_given;
	double biases[RINEX_GLONASS_BIASES];
};

struct rinex_station {
	unsigned int site;	/* its latest, or 0 */
	u64 epochs;		/* with observations */
	u64 clashes;		/* times that it sent alongside another */
};

/* Site 0 is that of the observations that name no station. */
struct rinex_sites {
	struct rinex_site *at;
	unsigned int count;
	unsigned int observers;		/* stations that have epochs */
	int first;			/* that of the first such epoch that is not late */
	int latest, before;		/* those of the last two */
	struct rinex_station stations[RINEX_STATIONS];
};

void rinex_sites_init(struct rinex_sites *sites);
void rinex_sites_release(struct rinex_sites *sites);

/* Learn from an RTCM3 frame that describes a station. */
void rinex_sites_add_frame(struct rinex_sites *sites, const struct gnss_frame *frame);

/* Learn from an epoch, and return its site. */
unsigned int rinex_sites_add_epoch(struct rinex_sites *sites, const struct gnss_epoch *epoch);

/* @site has observations, @later than those before them or not. */
void rinex_sites_observe(struct rinex_sites *sites, unsigned int site, bool later);

/* Whether @station sends alongside others, and does not just take over from one. */
bool rinex_station_has_company(const struct rinex_sites *sites, int station);

/* All that is known of the site that a file starts at. */
struct rinex_site rinex_first_site(const struct rinex_sites *sites, unsigned int site);

#endif /* GNSSCTL_RINEX_SITES_H */
