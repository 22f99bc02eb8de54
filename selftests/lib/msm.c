// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "msm.h"

static void put_column(struct packet *packet, unsigned int rows, unsigned int width, int value)
{
	while (rows--)
		packet_put(packet, width, value);
}

struct packet msm_packet(struct msm_fields fields)
{
	u64 satellite_mask = fields.satellites ?: MSM_SATELLITE(1);
	u32 signal_mask = fields.signals ?: MSM_SIGNAL(2);
	unsigned int satellites = hweight64(satellite_mask), level = fields.type % 10;
	bool extended = level >= 6, has_rate = level == 5 || level == 7;
	unsigned int cells = 0, i;
	struct packet packet = {};

	packet_put(&packet, 12, fields.type);
	packet_skip(&packet, 12);
	packet_put(&packet, 30, fields.time);
	packet_put(&packet, 1, fields.more);
	packet_skip(&packet, 18);
	packet_put(&packet, 64, satellite_mask);
	packet_put(&packet, 32, signal_mask);
	for (i = 0; i < satellites * hweight32(signal_mask); i++) {
		bool set = i >= 64 || !(fields.empty_cells >> i & 1);

		packet_put(&packet, 1, set);
		cells += set;
	}

	put_column(&packet, satellites, level >= 4 ? 8 : 0, fields.whole_ms ?: 70);
	put_column(&packet, satellites, has_rate ? 4 : 0, fields.info);
	put_column(&packet, satellites, 10, fields.rough_range);
	put_column(&packet, satellites, has_rate ? 14 : 0, fields.rough_rate);
	put_column(&packet, level == 2 ? 0 : cells, extended ? 20 : 15, fields.fine_range);
	if (level == 1)
		return packet;

	put_column(&packet, cells, extended ? 24 : 22, fields.fine_phase);
	put_column(&packet, cells, extended ? 10 : 4, fields.lock);
	put_column(&packet, cells, 1, fields.half_cycle);
	put_column(&packet, level >= 4 ? cells : 0, extended ? 10 : 6, fields.cn0);
	put_column(&packet, cells, has_rate ? 15 : 0, fields.fine_rate);
	return packet;
}

void feed_msm_fields(struct feed *feed, struct msm_fields fields)
{
	struct packet packet = msm_packet(fields);

	feed_rtcm3(feed, &packet);
}
