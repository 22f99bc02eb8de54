// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The RTCM3 envelope of navigation frames: 4075, and the Teseo's 4050-42. */
#include "nav/broadcast.h"
#include "nav/teseo.h"

/*
 * The MSM signal ids whose messages are read here, as masks from bit 0. The
 * other signals carry CNAV, F/NAV and the like.
 */
#define IDS(first, last)	GENMASK((last) - 1, (first) - 1)

static const struct {
	enum gnss_epoch_system system;
	u32 signals;
} systems[] = {
	{ GNSS_EPOCH_SYSTEM_GPS, IDS(2, 4) },
	{ GNSS_EPOCH_SYSTEM_GLONASS, IDS(2, 2) | IDS(8, 8) },
	{ GNSS_EPOCH_SYSTEM_GALILEO, IDS(2, 6) | IDS(14, 16) },
	{ GNSS_EPOCH_SYSTEM_SBAS, 0 },
	{ GNSS_EPOCH_SYSTEM_QZSS, IDS(2, 2) },
	{ GNSS_EPOCH_SYSTEM_BEIDOU, IDS(2, 4) | IDS(8, 10) | IDS(14, 16) },
	{ GNSS_EPOCH_SYSTEM_NAVIC, IDS(8, 8) | IDS(22, 22) },
};

static bool read_entry(struct nav_reader *reader, struct gnss_bits *bits)
{
	unsigned int system = gnss_bits_u(bits, 4);
	unsigned int satellite = gnss_bits_u(bits, 6) + 1;
	int channel = (int)gnss_bits_u(bits, 4) + GNSS_MIN_CHANNEL;
	unsigned int signal = gnss_bits_u(bits, 5), size;
	u8 data[NAV_RAW_FRAME_MAX] = {};

	gnss_bits_skip(bits, 30 + 1);		/* time, and continuous tracking */
	size = gnss_bits_u(bits, 12);
	if (!gnss_bits_remain(bits, size))
		return false;

	if (system < ARRAY_SIZE(systems) && (systems[system].signals & BIT(signal)) &&
	    size <= 8 * sizeof(data)) {
		nav_copy_bits(data, 0, bits->data, bits->position, size);
		nav_raw_frame(reader, &(struct nav_raw_frame){
			.system = systems[system].system, .satellite = satellite,
			.channel = channel, .data = data, .bits = size,
		});
	}
	gnss_bits_skip(bits, size);
	return true;
}

void nav_ndf_read(struct nav_reader *reader, const struct gnss_frame *frame)
{
	struct gnss_bits bits = gnss_frame_bits(frame);

	if (gnss_teseo_open(frame, &bits) == TESEO_NDF) {
		gnss_bits_skip(&bits, 12);		/* station */
	} else {
		gnss_bits_skip(&bits, 12 + 12);		/* message and station */
		if (gnss_bits_u(&bits, 2))		/* another use of the number */
			return;
	}
	for (unsigned int count = gnss_bits_u(&bits, 6); count; count--) {
		if (!read_entry(reader, &bits)) {
			nav_damaged(reader, nav_place(reader),
				    "the message ends within a navigation frame");
			return;
		}
	}
}
