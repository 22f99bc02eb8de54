/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What is remembered of the reference stations in a stream. */
#ifndef GNSS_STATIONS_H
#define GNSS_STATIONS_H

#include "port.h"

#define GNSS_LEGACY_IDS		64
#define GNSS_LEGACY_STATIONS	2

/* A signal's latest phase in messages 1001 to 1012. */
struct gnss_legacy_phase {
	s32 cycles;	/* ahead of the L1 range, with its rollovers undone */
	u32 tod_ms : 27;
	u32 known : 1;
	u32 lock_ms;
};

struct gnss_legacy_station {
	u16 station;	/* as in struct gnss_message */
	struct gnss_legacy_phase phases[2][GNSS_LEGACY_IDS][2];	/* by system, id and band */
};

struct gnss_stations {
	struct gnss_epoch_station waiting;	/* a position, for its station's next epoch */
	struct gnss_legacy_station legacy[GNSS_LEGACY_STATIONS];
	unsigned int latest_legacy;
};

#endif /* GNSS_STATIONS_H */
