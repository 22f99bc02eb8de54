/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Navigation frames as the satellites send them, and their assembly. */
#ifndef NAV_BROADCAST_H
#define NAV_BROADCAST_H

#include "nav/formats.h"

#define NAV_RAW_FRAME_MAX	40	/* bytes */
#define NAV_BANDS		3
#define NAV_PARTS_SIZE		80

/**
 * struct nav_raw_frame - a subframe, page or string
 * @system: whose
 * @satellite: from 1 to NAV_PRN_MAX; for GLONASS anything that tells them apart
 * @channel: a GLONASS satellite's frequency channel, or NaN
 * @data: most significant bit first
 * @bits: how many, with the transport's padding
 * @band: below NAV_BANDS; keeps apart the frames of a satellite's signals
 * @checked: the receiver has checked a GPS subframe's parity, and not kept it
 */
struct nav_raw_frame {
	enum gnss_epoch_system system;
	unsigned int satellite;
	double channel;
	const u8 *data;
	unsigned int bits;
	unsigned int band;
	bool checked;
};

/* The payloads of the frames that make up a record, end to end. */
struct nav_parts {
	u8 data[NAV_PARTS_SIZE];
	unsigned int have;
	double started;
};

/* What has been heard from one satellite. */
struct nav_satellite {
	struct nav_parts ephemeris, almanac;
	bool knows_week;
	unsigned int week, tow;
	unsigned int last_string, last_slot;	/* GLONASS */
	u32 frame;				/* GLONASS: as a transport numbers it */
	unsigned int day, interval;		/* GLONASS: N_A and N_4 */
	bool expanded;				/* BeiDou: almanacs above 30 */
};

struct nav_assembly {
	struct nav_satellite satellites[GNSS_SYSTEM_COUNT][NAV_PRN_MAX + 1][NAV_BANDS];
	bool knows_channel[GNSS_GLONASS_SLOTS];
	s8 channel[GNSS_GLONASS_SLOTS];
};

/**
 * struct nav_recipe - how parts make a record
 * @window: most seconds between any two of them
 * @bits: the length of each, ended by 0
 */
struct nav_recipe {
	double window;
	u8 bits[11];
};

/* Take part @index from @bits. True when that completes the set, which is then spent. */
bool nav_parts_add(struct nav_parts *parts, const struct nav_recipe *recipe,
		   unsigned int index, const struct gnss_bits *bits, double tow);

/* nav_unpack() from where @bits stands. */
void nav_unpack_bits(const struct nav_field *layout, const struct gnss_bits *bits,
		     struct nav_record *rec);

/* Word @index of 30-bit words, which may each be padded to 32 on the left. */
u32 nav_raw_word(const struct nav_raw_frame *raw, unsigned int index);

/* Whether the CRC-24Q of the first @bits of @data follows them. */
bool nav_crc_follows(const u8 *data, unsigned int bits);

void nav_raw_frame(struct nav_reader *reader, const struct nav_raw_frame *raw);

/* RTCM3 4075 and the Teseo's 4050-42. */
void nav_ndf_read(struct nav_reader *reader, const struct gnss_frame *frame);

/* A u-blox's RXM-SFRBX and RXM-SFRB. */
void nav_sfrbx_read(struct nav_reader *reader, const struct gnss_frame *frame);
void nav_sfrb_read(struct nav_reader *reader, const struct gnss_frame *frame);

/* Each returns false if the frame fails its parity. */
bool nav_lnav_frame(struct nav_reader *reader, struct nav_satellite *sat,
		    const struct nav_raw_frame *raw);
bool nav_glonass_frame(struct nav_reader *reader, struct nav_satellite *sat,
		       const struct nav_raw_frame *raw);
bool nav_inav_frame(struct nav_reader *reader, struct nav_satellite *sat,
		    const struct nav_raw_frame *raw);
bool nav_beidou_frame(struct nav_reader *reader, struct nav_satellite *sat,
		      const struct nav_raw_frame *raw);
bool nav_navic_frame(struct nav_reader *reader, struct nav_satellite *sat,
		     const struct nav_raw_frame *raw);

#endif /* NAV_BROADCAST_H */
