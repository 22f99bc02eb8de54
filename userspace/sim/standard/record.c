// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From the scene's units to those of an epoch. */
#include "record.h"

static s64 nano(double value)
{
	return llround(value * GNSS_NANO);
}

static s32 micro(double value)
{
	return lround(value * GNSS_MICRO);
}

static void set_time(struct gnss_epoch_time *time, const struct sim_instant *instant)
{
	gnss_set(time, gps_week, instant->week);
	gnss_set(time, gps_tow, SIM_MS(instant->tow_ms));
	gnss_set(time, utc_day, instant->utc_day);
	gnss_set(time, utc_tod, SIM_MS(instant->utc_tod_ms));
	gnss_set(time, leap_seconds, instant->leap_seconds);
}

static void set_fix(struct gnss_epoch_fix *fix, const struct sim_fix *from)
{
	gnss_set(fix, mode, from->mode);
	gnss_set(fix, sats_used, from->used);
	if (from->mode == GNSS_EPOCH_MODE_NONE)
		return;

	gnss_set(fix, lat, llround(from->latitude * GNSS_PICO));
	gnss_set(fix, lon, llround(from->longitude * GNSS_PICO));
	if (from->mode == GNSS_EPOCH_MODE_3D) {
		gnss_set(fix, alt_hae, nano(from->height));
		gnss_set(fix, alt_msl, nano(from->height - SIM_GEOID_HEIGHT));
	}
	gnss_set(fix, speed, nano(from->speed));
	gnss_set(fix, track, nano(from->track));
	gnss_set(fix, pdop, nano(from->pdop));
	gnss_set(fix, hdop, nano(from->hdop));
	gnss_set(fix, vdop, nano(from->vdop));
	gnss_set(fix, sigma_range, nano(from->sigma_range));
	gnss_set(fix, sigma_major, nano(fmax(from->sigma_north, from->sigma_east)));
	gnss_set(fix, sigma_minor, nano(fmin(from->sigma_north, from->sigma_east)));
	gnss_set(fix, sigma_angle, nano(from->sigma_north < from->sigma_east ? 90 : 0));
	gnss_set(fix, sigma_north, nano(from->sigma_north));
	gnss_set(fix, sigma_east, nano(from->sigma_east));
	gnss_set(fix, sigma_up, nano(from->sigma_up));
}

static void add_satellite(struct sim_record *record, const struct sim_sighting *sat,
			  unsigned int bands)
{
	struct gnss_epoch_sv sv = gnss_sv(sat->system, sat->number);

	if (sat->system == SIM_GLONASS)
		sv.channel = sat->channel;
	record->sats[record->epoch.sat_count++] = (struct gnss_epoch_sat){
		.sv = sv,
		.flags = GNSS_EPOCH_SAT_HAS_AZIMUTH | GNSS_EPOCH_SAT_HAS_ELEVATION |
			 GNSS_EPOCH_SAT_HAS_USED | (sat->used ? GNSS_EPOCH_SAT_USED : 0),
		.azimuth = micro(sat->azimuth),
		.elevation = micro(sat->elevation),
	};
	for (unsigned int i = 0; i < min(sat->count, bands); i++) {
		const struct sim_observation *obs = &sat->observations[i];

		record->obs[record->epoch.obs_count++] = (struct gnss_epoch_obs){
			.sv = sv,
			.signal = gnss_signal(obs->signal->code, 0),
			.flags = GNSS_EPOCH_OBS_HAS_RANGE | GNSS_EPOCH_OBS_HAS_PHASE |
				 GNSS_EPOCH_OBS_HAS_DOPPLER | GNSS_EPOCH_OBS_HAS_CN0 |
				 GNSS_EPOCH_OBS_HAS_LOCK,
			.cn0 = micro(obs->cn0),
			.range = nano(obs->range),
			.phase = nano(obs->phase),
			.doppler = nano(obs->doppler),
			.lock_ms = sat->lock_ms,
		};
	}
}

void sim_make_record(struct sim_record *record, const struct sim_view *view, unsigned int bands)
{
	record->view = (struct gnss_epoch_view){ &record->epoch, record->sats, record->obs };
	record->epoch = (struct gnss_epoch){};
	set_time(&record->epoch.time, &view->time);
	set_fix(&record->epoch.fix, &view->fix);
	sim_for_each_sat(sat, view)
		add_satellite(record, sat, bands);
}

static void queue_frame(void *out, const void *frame, size_t size)
{
	sim_send_bytes(out, frame, size);
}

struct frame_sink sim_sink(struct sim_output *out)
{
	return (struct frame_sink){ queue_frame, out };
}
