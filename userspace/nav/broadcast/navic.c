// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* NavIC subframes (SPS interface document 1.1, 5.9 and 6). */
#include "nav/broadcast.h"
#include "nav/wire.h"

#define CRC_COVERS		262
#define SECONDS_A_COUNT		12
#define ALMANAC_MESSAGE		7
#define IONOSPHERE_MESSAGE	11

static const struct nav_recipe recipe = { SECONDS_A_COUNT, { 230, 230 } };

static const struct nav_field ephemeris[] = {
	GROUP(nav_navic_clock), GROUP(nav_navic_orbit), {}
};

static const struct nav_field almanac[] = {
	ICD(WIRE_WEEK10), ICD(E), ICD(WIRE_TOE), ICD(I0), ICD(OMEGA_DOT), ICD(SQRT_A),
	ICD(OMEGA0), ICD(OMEGA), ICD(M0), ICD(AF0), ICD(AF1), UINT(WIRE_PRN, 6, 1), {}
};

/* After the Earth's orientation. */
static const struct nav_field ionosphere[] = { SPARE(138), GROUP(nav_klobuchar), {} };

static void read_message(struct nav_reader *reader, struct gnss_bits *bits)
{
	unsigned int message = gnss_bits_u(bits, 6);
	bool is_almanac = message == ALMANAC_MESSAGE;
	struct nav_record rec;

	if (!is_almanac && message != IONOSPHERE_MESSAGE)
		return;
	nav_record_init(&rec, is_almanac ? NAV_ALMANAC : NAV_IONOSPHERE,
			GNSS_EPOCH_SYSTEM_NAVIC, 0);
	nav_unpack_bits(is_almanac ? almanac : ionosphere, bits, &rec);
	nav_submit(reader, &rec);
}

bool nav_navic_frame(struct nav_reader *reader, struct nav_satellite *sat,
		     const struct nav_raw_frame *raw)
{
	struct gnss_bits bits = { raw->data, raw->bits, 0 };
	unsigned int tow, subframe;
	struct nav_record rec;

	if (!nav_crc_follows(raw->data, CRC_COVERS))
		return false;
	gnss_bits_skip(&bits, 8);		/* telemetry */
	tow = gnss_bits_u(&bits, 17) * SECONDS_A_COUNT;
	gnss_bits_skip(&bits, 2);
	subframe = gnss_bits_u(&bits, 2);	/* from 0 */
	gnss_bits_skip(&bits, 1);

	if (subframe >= 2) {
		read_message(reader, &bits);
	} else if (nav_parts_add(&sat->ephemeris, &recipe, subframe, &bits, tow)) {
		nav_record_init(&rec, NAV_EPHEMERIS, GNSS_EPOCH_SYSTEM_NAVIC, raw->satellite);
		nav_unpack(ephemeris, NAV_MSB_FIRST, sat->ephemeris.data, NAV_PARTS_SIZE, &rec);
		rec.v[NAV_WIRE_TOW] = sat->ephemeris.started;
		rec.v[NAV_WIRE_WEEK_RULE] = NAV_WEEK_OF_TOW;
		nav_submit(reader, &rec);
	}
	return true;
}
