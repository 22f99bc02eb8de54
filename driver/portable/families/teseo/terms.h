/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The terms that a Teseo's two protocols have in common. */
#ifndef GNSS_TESEO_TERMS_H
#define GNSS_TESEO_TERMS_H

#include "teseo.h"

/* Its numbers for systems, and for their time scales. */
enum teseo_system {
	TESEO_GPS,
	TESEO_GLONASS,
	TESEO_QZSS,
	TESEO_GALILEO,
	TESEO_SBAS,
	TESEO_QZSS_L1S,
	TESEO_BEIDOU = 7,
	TESEO_NAVIC = 10,
	TESEO_BEIDOU_FROM_41 = 13,
	TESEO_UTC,
	TESEO_NO_SYSTEM,
};

/* A system's bands in the receiver's order, from 0 for the main one. */
#define TESEO_BANDS		6
#define TESEO_BAND_L1S		4	/* of QZSS */
#define TESEO_BAND_L1CB		5	/* likewise */

#define TESEO_DSP_AVAILABLE	BIT(0)
#define TESEO_DSP_PREAMBLE	BIT(1)

/* The signal that the receiver tracks in a band. */
struct gnss_epoch_signal gnss_teseo_signal(enum gnss_epoch_system system,
					   unsigned int band);

/* The warnings in a signal's DSP flags, as observation flags. */
u32 gnss_teseo_warnings(u32 dsp_flags);

enum gnss_epoch_time_source gnss_teseo_time_source(unsigned int validity);

/*
 * A week and time of week on the time scale of @system. The week counts only if
 * the time's @validity says that there is one.
 */
struct gnss_instant gnss_teseo_instant(enum teseo_system system, int week,
				       s64 tow_ns, unsigned int validity);

#endif /* GNSS_TESEO_TERMS_H */
