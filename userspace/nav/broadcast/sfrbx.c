// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The UBX envelopes of navigation frames: RXM-SFRBX, and the older RXM-SFRB. */
#include "nav/broadcast.h"

#define MAX_WORDS	10
#define WORD_BITS	32

#define LNAV_PREAMBLE	0x8b
#define LNAV_PARITY	6	/* bits at the end of a word */
#define INAV_PAGE_BITS	114
#define INAV_ODD_PAGE	128
#define STRING_BITS	85
#define FRAME_NUMBERS	0xffff00ff	/* of a string's last word */
#define GPS_PRNS	32

enum { GPS, SBAS, GALILEO, BEIDOU, QZSS = 5, GLONASS };

struct sfrbx {
	u8 system, satellite, signal, frequency, words, channel, version, spare;
	u8 data[];
};

struct sfrb {
	u8 channel, satellite;
	u8 data[MAX_WORDS * sizeof(u32)];
};

/*
 * The signals whose messages are read here; the others carry CNAV, F/NAV and the
 * like. Before generation 9, every signal has number 0.
 */
static const struct source_signal {
	u8 ubx_system, signal, words, band;
	enum gnss_epoch_system system;
} signals[] = {
	{ GPS, 0, 10, 0, GNSS_EPOCH_SYSTEM_GPS },
	{ QZSS, 0, 10, 0, GNSS_EPOCH_SYSTEM_QZSS },
	{ GALILEO, 0, 8, 0, GNSS_EPOCH_SYSTEM_GALILEO },
	{ GALILEO, 1, 8, 0, GNSS_EPOCH_SYSTEM_GALILEO },
	{ GALILEO, 5, 8, 1, GNSS_EPOCH_SYSTEM_GALILEO },
	{ BEIDOU, 0, 10, 0, GNSS_EPOCH_SYSTEM_BEIDOU },
	{ BEIDOU, 1, 10, 0, GNSS_EPOCH_SYSTEM_BEIDOU },
	{ BEIDOU, 2, 10, 1, GNSS_EPOCH_SYSTEM_BEIDOU },
	{ BEIDOU, 3, 10, 1, GNSS_EPOCH_SYSTEM_BEIDOU },
	{ BEIDOU, 4, 10, 2, GNSS_EPOCH_SYSTEM_BEIDOU },
	{ BEIDOU, 10, 10, 2, GNSS_EPOCH_SYSTEM_BEIDOU },
	{ GLONASS, 0, 4, 0, GNSS_EPOCH_SYSTEM_GLONASS },
	{ GLONASS, 2, 4, 1, GNSS_EPOCH_SYSTEM_GLONASS },
};

static void copy_words(u8 *to, const u8 *from, unsigned int count, unsigned int shift)
{
	for (unsigned int i = 0; i < count; i++)
		put_unaligned_be32(get_unaligned_le32(from + i * sizeof(u32)) << shift,
				   to + i * sizeof(u32));
}

/* Early firmware sends CNAV under the same number. */
static void read_lnav(struct nav_reader *reader, struct nav_raw_frame *raw)
{
	raw->checked = true;
	if (nav_get_bits(raw->data, 2, 8, NAV_MSB_FIRST) == LNAV_PREAMBLE)
		nav_raw_frame(reader, raw);
}

static void read_inav(struct nav_reader *reader, struct nav_raw_frame *raw)
{
	u8 pages[NAV_RAW_FRAME_MAX] = {};

	nav_copy_bits(pages, 0, raw->data, 0, INAV_PAGE_BITS);
	nav_copy_bits(pages, INAV_PAGE_BITS, raw->data, INAV_ODD_PAGE, INAV_PAGE_BITS);
	raw->data = pages;
	raw->bits = 2 * INAV_PAGE_BITS;
	nav_raw_frame(reader, raw);
}

/* The slot may be unknown, but no two satellites in view share a frequency. */
static void read_string(struct nav_reader *reader, struct nav_raw_frame *raw,
			unsigned int frequency)
{
	u32 frame = get_unaligned_be32(raw->data + raw->bits / 8 - sizeof(u32)) & FRAME_NUMBERS;
	struct nav_satellite *sat;

	if (frequency > GNSS_MAX_CHANNEL - GNSS_MIN_CHANNEL)
		return;

	raw->satellite = frequency + 1;
	raw->channel = (int)frequency + GNSS_MIN_CHANNEL;
	raw->bits = STRING_BITS;

	sat = &nav_reader_assembly(reader)->satellites[raw->system][raw->satellite][raw->band];
	if (sat->frame != frame)
		sat->ephemeris.have = 0;
	sat->frame = frame;
	nav_raw_frame(reader, raw);
}

static const struct source_signal *find_signal(const struct sfrbx *in)
{
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (signals[i].ubx_system == in->system && signals[i].signal == in->signal &&
		    signals[i].words <= in->words)
			return &signals[i];
	return NULL;
}

void nav_sfrbx_read(struct nav_reader *reader, const struct gnss_frame *frame)
{
	const struct sfrbx *in = (const void *)frame->payload;
	const struct source_signal *signal;
	u8 data[NAV_RAW_FRAME_MAX];
	struct nav_raw_frame raw;

	if (frame->payload_length < sizeof(*in) ||
	    frame->payload_length < sizeof(*in) + in->words * sizeof(u32)) {
		nav_damaged(reader, nav_place(reader), "RXM-SFRBX ends within its words");
		return;
	}
	signal = find_signal(in);
	if (!signal)
		return;

	copy_words(data, in->data, signal->words, 0);
	raw = (struct nav_raw_frame){
		.system = signal->system, .satellite = in->satellite, .channel = NAN,
		.data = data, .bits = signal->words * WORD_BITS, .band = signal->band,
	};
	if (in->system == GLONASS)
		read_string(reader, &raw, in->frequency);
	else if (in->system == GALILEO)
		read_inav(reader, &raw);
	else if (in->system == BEIDOU)
		nav_raw_frame(reader, &raw);
	else
		read_lnav(reader, &raw);
}

void nav_sfrb_read(struct nav_reader *reader, const struct gnss_frame *frame)
{
	const struct sfrb *in = (const void *)frame->payload;
	u8 data[NAV_RAW_FRAME_MAX];

	if (frame->payload_length < sizeof(*in) || in->satellite > GPS_PRNS)
		return;

	copy_words(data, in->data, MAX_WORDS, LNAV_PARITY);
	read_lnav(reader, &(struct nav_raw_frame){
		.system = GNSS_EPOCH_SYSTEM_GPS, .satellite = in->satellite, .channel = NAN,
		.data = data, .bits = MAX_WORDS * WORD_BITS,
	});
}
