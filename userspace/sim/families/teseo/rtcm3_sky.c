// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A Teseo's RTCM3 messages that list satellites: STGSV, STGSA, STASA, SIGQM2. */
#include "teseo.h"

#define MASK_BITS		40
#define HIGH_BEIDOU_ID		13
#define FIRST_SBAS_NUMBER	20
#define BANDS			6
#define MAX_GROUPS		(GNSS_SYSTEM_COUNT + 1)

/* SIGQM2 gives each band ten bits of a mask, three bands to a mask. */
#define METRICS_PER_BAND	10
#define METRIC_CN0		BIT(0)
#define METRIC_DSP_FLAGS	BIT(5)
#define SECOND_MASK_FOLLOWS	BIT(31)

/* The satellites of one message. @bands has bit 0 for band 1. */
struct group {
	unsigned int id;
	const struct sim_sighting *sats;
	unsigned int count;
	unsigned int bands;
	bool more;
};

static unsigned int group_id(const struct sim_sighting *sat)
{
	if (sat->system == SIM_BEIDOU && sat->number > MASK_BITS)
		return HIGH_BEIDOU_ID;
	return sim_teseo_system_id(sat->system);
}

/* Those of the mask @systems. Returns how many. */
static unsigned int find_groups(const struct sim_view *view, unsigned int systems,
				struct group *groups)
{
	unsigned int count = 0;

	sim_for_each_sat(sat, view) {
		if (!(systems & BIT(sat->system)))
			continue;
		if (!count || groups[count - 1].id != group_id(sat))
			groups[count++] = (struct group){ group_id(sat), sat, 0, 0, true };
		groups[count - 1].count++;
		sim_for_each_observation(obs, sat)
			groups[count - 1].bands |= BIT(obs->signal->teseo_band - 1);
	}
	if (count)
		groups[count - 1].more = false;
	return count;
}

/* @band counts from 0. */
static const struct sim_observation *on_band(const struct sim_sighting *sat,
					     unsigned int band)
{
	sim_for_each_observation(obs, sat)
		if (obs->signal->teseo_band == band + 1)
			return obs;
	return NULL;
}

static u64 bit_of(const struct sim_sighting *sat)
{
	unsigned int index = sat->number - (sat->system == SIM_SBAS ? FIRST_SBAS_NUMBER : 1);

	return BIT_ULL(MASK_BITS - 1 - index % MASK_BITS);
}

static void begin(struct sim_message *message, enum sim_teseo_subtype subtype,
		  const struct sim_view *view, const struct group *group)
{
	sim_teseo_begin(message, subtype);
	sim_put_bits(message, 30, view->time.tow_ms);
	sim_put_bits(message, 4, group->id);
}

static void put_satellite_mask(struct sim_message *message, const struct group *group)
{
	u64 mask = 0;

	for (unsigned int i = 0; i < group->count; i++)
		mask |= bit_of(&group->sats[i]);
	sim_put_bits(message, MASK_BITS, mask);
}

static void put_cn0(struct sim_message *message, const struct sim_observation *obs)
{
	sim_put_bits(message, 8, obs ? lround(obs->cn0) : U8_MAX);
}

static void send_stgsv(const struct sim_view *view, const struct group *group,
		       struct sim_output *out)
{
	/* Elevation, azimuth, five bands, and whether a byte with the sixth follows. */
	unsigned int fields = BIT(0) | BIT(1) | group->bands << 2;
	struct sim_message message = {};

	begin(&message, SIM_TESEO_STGSV, view, group);
	put_satellite_mask(&message, group);
	sim_put_bits(&message, 8, fields);
	sim_put_bits(&message, 1, group->more);
	if (fields & BIT(7))
		sim_put_bits(&message, 8, BIT(0));

	for (const struct sim_sighting *sat = group->sats; sat < group->sats + group->count;
	     sat++) {
		sim_put_scaled(&message, 8, sat->elevation, 1);
		sim_put_bits(&message, 9, lround(sat->azimuth) % 360);
		for (unsigned int band = 0; band < BANDS; band++)
			if (group->bands & BIT(band))
				put_cn0(&message, on_band(sat, band));
	}
	sim_send_rtcm3(out, &message);
}

void sim_teseo_send_sky(const struct sim_receiver *rx,
			const struct sim_view *view, struct sim_output *out)
{
	struct group groups[MAX_GROUPS];
	unsigned int count = find_groups(view, SIM_ALL_SYSTEMS, groups);

	for (unsigned int i = 0; i < count; i++)
		send_stgsv(view, &groups[i], out);
}

/* STGSA and STASA have one layout. */
static void send_active(enum sim_teseo_subtype subtype, const struct sim_view *view,
			const struct group *group, struct sim_output *out)
{
	unsigned int low_bands = group->bands % BIT(3), high_bands = group->bands / BIT(3);
	struct sim_message message = {};

	begin(&message, subtype, view, group);
	sim_put_bits(&message, 1, 1);		/* chooses 2D or 3D itself */
	sim_put_bits(&message, 2, view->fix.mode + 1);
	sim_put_bits(&message, 4, low_bands | (high_bands ? BIT(3) : 0));
	sim_teseo_put_dops(&message, view);
	sim_put_bits(&message, 1, group->more);
	if (high_bands)
		sim_put_bits(&message, 8, high_bands);

	for (unsigned int band = 0; band < BANDS; band++) {
		u64 mask = 0;

		for (unsigned int i = 0; i < group->count; i++)
			if (group->sats[i].used && on_band(&group->sats[i], band))
				mask |= bit_of(&group->sats[i]);
		if (group->bands & BIT(band))
			sim_put_bits(&message, MASK_BITS, mask);
	}
	sim_send_rtcm3(out, &message);
}

void sim_teseo_send_used(const struct sim_receiver *rx, const struct sim_view *view,
			 struct sim_output *out)
{
	struct group groups[MAX_GROUPS];
	unsigned int count = find_groups(view, ~BIT(SIM_SBAS) & SIM_ALL_SYSTEMS, groups);

	for (unsigned int i = 0; i < count; i++)
		send_active(SIM_TESEO_STGSA, view, &groups[i], out);

	if (rx->model->traits & SIM_SAFETY_FIRMWARE || !find_groups(view, BIT(SIM_GALILEO), groups))
		return;
	groups->bands &= BIT(0);
	send_active(SIM_TESEO_STASA, view, groups, out);
}

static void send_sigqm2(const struct sim_receiver *rx, const struct sim_view *view,
			const struct group *group, struct sim_output *out)
{
	struct sim_message message = {};
	u32 masks[2] = {};

	for (unsigned int band = 0; band < BANDS; band++)
		if (group->bands & BIT(band))
			masks[band / 3] |= (METRIC_CN0 | METRIC_DSP_FLAGS) <<
					   band % 3 * METRICS_PER_BAND;

	begin(&message, SIM_TESEO_SIGQM2, view, group);
	put_satellite_mask(&message, group);
	sim_put_bits(&message, 32, masks[0] | (masks[1] ? SECOND_MASK_FOLLOWS : 0));
	if (masks[1])
		sim_put_bits(&message, 32, masks[1]);
	sim_put_bits(&message, 1, group->more);

	for (const struct sim_sighting *sat = group->sats; sat < group->sats + group->count;
	     sat++) {
		for (unsigned int band = 0; band < BANDS; band++) {
			const struct sim_observation *obs = on_band(sat, band);

			if (!(group->bands & BIT(band)))
				continue;
			put_cn0(&message, obs);
			sim_put_bits(&message, 32,
				     obs ? sim_teseo_dsp_flags(rx, sat, obs) : U32_MAX);
		}
	}
	sim_send_rtcm3(out, &message);
}

void sim_teseo_send_signal_quality(const struct sim_receiver *rx,
				   const struct sim_view *view, struct sim_output *out)
{
	struct group groups[MAX_GROUPS];
	unsigned int count = find_groups(view, ~BIT(SIM_SBAS) & SIM_ALL_SYSTEMS, groups);

	for (unsigned int i = 0; i < count; i++)
		if (groups[i].bands)
			send_sigqm2(rx, view, &groups[i], out);
}
