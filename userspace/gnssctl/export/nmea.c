// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Chooses the sentences that an epoch has something to say in. */
#include "encoders/nmea.h"
#include "export.h"

static const struct nmea_writer writer = { .sink = EXPORT_SINK, .precise = true };

static bool has_errors(const struct gnss_epoch_fix *fix)
{
	return GNSS_EPOCH_HAS(fix, sigma_range) || GNSS_EPOCH_HAS(fix, sigma_major) ||
	       GNSS_EPOCH_HAS(fix, sigma_north) || GNSS_EPOCH_HAS(fix, sigma_up);
}

/*
 * An epoch that is silent about the fix must not read as its loss, nor move the
 * reader's time past a fix that is still to come.
 */
static void write_epoch(const struct gnss_epoch_view *original)
{
	static bool receiver_solves;
	struct gnss_epoch epoch = *original->epoch;
	const struct gnss_epoch_view view = { &epoch, original->sats, original->obs };
	const struct gnss_epoch_fix *fix = &epoch.fix;
	bool solved = GNSS_EPOCH_HAS(fix, lat) ||
		      (GNSS_EPOCH_HAS(fix, mode) && fix->mode == GNSS_EPOCH_MODE_NONE);

	export_complete_time(&epoch.time);
	export_round_utc(&epoch);
	receiver_solves |= solved;

	if (solved) {
		nmea_encode(&writer, &view, NMEA_RMC);
		nmea_encode(&writer, &view, NMEA_GGA);
		nmea_encode(&writer, &view, NMEA_VTG);
	} else if (!receiver_solves && GNSS_EPOCH_HAS(&epoch.time, utc_tod)) {
		nmea_encode(&writer, &view, NMEA_ZDA);
	}
	if (GNSS_EPOCH_HAS(fix, mode))
		nmea_encode(&writer, &view, NMEA_GSA);
	nmea_encode(&writer, &view, NMEA_GSV);
	if (has_errors(fix))
		nmea_encode(&writer, &view, NMEA_GST);
	if (GNSS_EPOCH_HAS(&epoch.baseline, heading))
		nmea_encode(&writer, &view, NMEA_HDT);
	if (solved && GNSS_EPOCH_HAS(&epoch.time, utc_tod))
		nmea_encode(&writer, &view, NMEA_ZDA);
}

const struct export_format export_nmea = { .write = write_epoch };
