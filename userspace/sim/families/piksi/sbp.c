// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A Piksi's cycle in SBP 6.0.0. */
#include "sbp.h"

#define OBSERVATIONS_PER_MESSAGE	14
#define SINGLE_POINT			1
#define MEASURED_VELOCITY		1
#define NO_CORRECTIONS			0xffff

/* Range, phase, its half cycle and Doppler are all good. */
#define OBSERVATION_FLAGS		0x0f

#define ANTENNA_SHORT			BIT(30)
#define ANTENNA_PRESENT			BIT(31)
#define PROTOCOL_VERSION		(6 << 16)

enum message {
	MSG_OBS			= 0x004a,
	MSG_SV_AZ_EL		= 0x0097,
	MSG_GPS_TIME		= 0x0102,
	MSG_UTC_TIME		= 0x0103,
	MSG_DOPS		= 0x0208,
	MSG_POS_LLH		= 0x020a,
	MSG_VEL_NED		= 0x020e,
	MSG_AGE_CORRECTIONS	= 0x0210,
	MSG_UTC_LEAP_SECOND	= 0x023a,
	MSG_HEARTBEAT		= 0xffff,
};

enum time_source { TIME_NONE, TIME_SOLVED, TIME_PROPAGATED };
enum leap_source { LEAP_DEFAULT, LEAP_STORED, LEAP_DECODED };

static void send(struct sim_output *out, enum message type, const struct sim_message *message)
{
	sim_send_sbp(out, type, SIM_PIKSI_SENDER, message);
}

static void put_scaled(struct sim_message *message, unsigned int bytes, double value,
		       double unit)
{
	sim_put_le(message, bytes, llround(value / unit));
}

static void put_accuracies(struct sim_message *message, const struct sim_fix *fix,
			   double scale)
{
	put_scaled(message, 2, scale * hypot(fix->sigma_north, fix->sigma_east), 0.001);
	put_scaled(message, 2, scale * fix->sigma_up, 0.001);
	sim_put_le(message, 1, fix->used);
}

static void send_times(const struct sim_receiver *rx, const struct sim_view *view,
		       struct sim_output *out)
{
	enum time_source source = sim_receiver_knows_time(rx) ? TIME_PROPAGATED : TIME_NONE;
	enum leap_source leap = sim_receiver_knows_leap(rx) ? LEAP_DECODED : LEAP_DEFAULT;
	const struct sim_instant *time = &view->time;
	struct sim_message gps = {}, utc = {};

	if (sim_has_fix(view))
		source = TIME_SOLVED;

	sim_put_le(&gps, 2, time->week);
	sim_put_le(&gps, 4, time->tow_ms);
	sim_put_le(&gps, 4, 0);		/* residual */
	sim_put_le(&gps, 1, source);
	send(out, MSG_GPS_TIME, &gps);

	sim_put_le(&utc, 1, leap << 3 | source);
	sim_put_le(&utc, 4, time->tow_ms);
	sim_put_le(&utc, 2, time->date.year);
	sim_put_le(&utc, 1, time->date.month);
	sim_put_le(&utc, 1, time->date.day);
	sim_put_le(&utc, 1, time->hour);
	sim_put_le(&utc, 1, time->minute);
	sim_put_le(&utc, 1, time->second);
	sim_put_le(&utc, 4, SIM_MS(time->ms));
	send(out, MSG_UTC_TIME, &utc);
}

static void send_fix(const struct sim_view *view, struct sim_output *out)
{
	struct sim_message position = {}, velocity = {}, dops = {}, age = {};
	const struct sim_fix *fix = &view->fix;
	bool fixed = sim_has_fix(view);

	sim_put_le(&position, 4, view->time.tow_ms);
	sim_put_double(&position, fix->latitude);
	sim_put_double(&position, fix->longitude);
	sim_put_double(&position, fix->height);
	put_accuracies(&position, fix, 1);
	sim_put_le(&position, 1, fixed ? SINGLE_POINT : 0);
	send(out, MSG_POS_LLH, &position);

	sim_put_le(&velocity, 4, view->time.tow_ms);
	put_scaled(&velocity, 4, fix->north, 0.001);
	put_scaled(&velocity, 4, fix->east, 0.001);
	put_scaled(&velocity, 4, -fix->up, 0.001);
	put_accuracies(&velocity, fix, SIM_RATE_PER_RANGE);
	sim_put_le(&velocity, 1, fixed ? MEASURED_VELOCITY : 0);
	send(out, MSG_VEL_NED, &velocity);

	sim_put_le(&dops, 4, view->time.tow_ms);
	put_scaled(&dops, 2, fix->gdop, 0.01);
	put_scaled(&dops, 2, fix->pdop, 0.01);
	put_scaled(&dops, 2, fix->tdop, 0.01);
	put_scaled(&dops, 2, fix->hdop, 0.01);
	put_scaled(&dops, 2, fix->vdop, 0.01);
	sim_put_le(&dops, 1, fixed ? SINGLE_POINT : 0);
	send(out, MSG_DOPS, &dops);

	sim_put_le(&age, 4, view->time.tow_ms);
	sim_put_le(&age, 2, NO_CORRECTIONS);
	send(out, MSG_AGE_CORRECTIONS, &age);
}

static void put_signal(struct sim_message *message, const struct sim_sighting *sat,
		       const struct sim_signal *signal)
{
	static const u8 prn_bases[GNSS_SYSTEM_COUNT] = { [SIM_SBAS] = 100, [SIM_QZSS] = 192 };

	sim_put_le(message, 1, prn_bases[sat->system] + sat->number);
	sim_put_le(message, 1, signal->sbp_code);
}

/* A whole part of @bytes, then a fraction in 256ths. */
static void put_fixed_point(struct sim_message *message, unsigned int bytes, double value)
{
	s64 steps = llround(value * 256);

	sim_put_le(message, bytes, steps >> 8);
	sim_put_le(message, 1, steps);
}

static void put_observation(struct sim_message *message, const struct sim_sighting *sat,
			    const struct sim_observation *obs)
{
	put_scaled(message, 4, obs->range, 0.02);
	put_fixed_point(message, 4, obs->phase);
	put_fixed_point(message, 2, obs->doppler);
	put_scaled(message, 1, obs->cn0, 0.25);
	/* 0 below 32 ms, and one more for each doubling. */
	sim_put_le(message, 1, min(fls(sat->lock_ms / 32), 15));
	sim_put_le(message, 1, OBSERVATION_FLAGS);
	put_signal(message, sat, obs->signal);
}

static void send_observations(const struct sim_view *view, struct sim_output *out)
{
	struct sim_message message;
	unsigned int total = 0, done = 0;

	sim_for_each_sat(sat, view)
		total += sat->count;

	sim_for_each_sat(sat, view) {
		sim_for_each_observation(obs, sat) {
			if (done % OBSERVATIONS_PER_MESSAGE == 0) {
				message = (struct sim_message){};
				sim_put_le(&message, 4, view->time.tow_ms);
				sim_put_le(&message, 4, 0);	/* residual */
				sim_put_le(&message, 2, view->time.week);
				sim_put_bits(&message, 4,
					     DIV_ROUND_UP(total, OBSERVATIONS_PER_MESSAGE));
				sim_put_bits(&message, 4, done / OBSERVATIONS_PER_MESSAGE);
			}
			put_observation(&message, sat, obs);
			if (++done % OBSERVATIONS_PER_MESSAGE == 0 || done == total)
				send(out, MSG_OBS, &message);
		}
	}
}

static void send_sky(const struct sim_view *view, struct sim_output *out)
{
	struct sim_message message = {};

	sim_for_each_sat(sat, view) {
		if (!sat->count)
			continue;
		put_signal(&message, sat, sat->observations->signal);
		sim_put_le(&message, 1, lround(sat->azimuth / 2) % 180);
		put_scaled(&message, 1, sat->elevation, 1);
	}
	if (message.bits)
		send(out, MSG_SV_AZ_EL, &message);
}

static void send_leap(const struct sim_leap *leap, struct sim_output *out)
{
	int gps_day = leap->day - GNSS_GPS_FIRST_DAY;
	struct sim_message message = {};

	sim_put_le(&message, 5, 0);	/* reserved */
	sim_put_le(&message, 1, leap->seconds);
	sim_put_le(&message, 4, 0);	/* reserved */
	sim_put_le(&message, 2, gps_day / 7);
	sim_put_le(&message, 1, gps_day % 7 + 1);
	sim_put_le(&message, 1, leap->seconds + leap->step);
	send(out, MSG_UTC_LEAP_SECOND, &message);
}

static void send_status(const struct sim_receiver *rx, struct sim_output *out)
{
	static const u32 antennas[] = {
		[GNSS_EPOCH_ANTENNA_OK] = ANTENNA_PRESENT,
		[GNSS_EPOCH_ANTENNA_OPEN] = 0,
		[GNSS_EPOCH_ANTENNA_SHORT] = ANTENNA_PRESENT | ANTENNA_SHORT,
	};
	struct sim_message heartbeat = {};

	sim_put_le(&heartbeat, 4, PROTOCOL_VERSION | antennas[rx->conditions.antenna]);
	send(out, MSG_HEARTBEAT, &heartbeat);
	if (rx->leap.step && sim_receiver_knows_leap(rx))
		send_leap(&rx->leap, out);
}

static void send_epoch(const struct sim_receiver *rx, const struct sim_epoch *epoch,
		       struct sim_output *out)
{
	const struct sim_view *view = epoch->view;
	s64 number = view->time.gps_ns / SIM_MS(rx->settings.period_ms);

	if (epoch->parts & SIM_OBSERVATIONS && number % rx->settings.observe_every == 0)
		send_observations(view, out);
	send_times(rx, view, out);
	if (epoch->parts & SIM_STATUS) {
		send_status(rx, out);
		if (epoch->parts & SIM_SKY)
			send_sky(view, out);
	}
	send_fix(view, out);
}

static const struct sim_protocol sim_sbp = {
	.name = "sbp",
	.framing = GNSS_EPOCH_PROTOCOL_SBP,
	.send_epoch = send_epoch,
	.prepare = sim_piksi_prepare,
	.greet = sim_piksi_greet,
	.obey = sim_piksi_obey,
};

const struct sim_model sim_model_piksi_multi = {
	.protocols = { &sim_sbp },
	.firmware = "v3.0.17-sim",
	.systems = SIM_WITHOUT_NAVIC,
	.bands = 2,
	.period_ms = 100,
};
