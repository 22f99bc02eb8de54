// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A Teseo's RTCM3 messages about its fix: EPVT, STAMC, STGST and POSQM. */
#include "teseo.h"

#define MILLIARCSECOND		(1 / 3600e3)
#define NO_STATION		0x3ff
#define GPS_TIME_ID		0

/* Standard deviations in a protection level. */
#define PROTECTION_SIGMAS	6

/* If not @valid, the field is its most negative value. */
static void put_signed(struct sim_message *message, unsigned int width, bool valid,
		       double value, double unit)
{
	sim_put_bits(message, width, valid ? (u64)llround(value / unit) : BIT_ULL(width - 1));
}

/* If not @valid, the field is all ones. */
static void put_unsigned(struct sim_message *message, unsigned int width, bool valid,
			 double value, double unit)
{
	sim_put_bits(message, width, valid ? (u64)llround(value / unit) : U64_MAX);
}

void sim_teseo_put_dops(struct sim_message *message, const struct sim_view *view)
{
	put_unsigned(message, 8, sim_has_fix(view), view->fix.hdop, 0.1);
	put_unsigned(message, 8, sim_has_fix(view), view->fix.vdop, 0.1);
	put_unsigned(message, 8, sim_has_fix(view), view->fix.pdop, 0.1);
}

static double horizontal_protection(const struct sim_fix *fix)
{
	return PROTECTION_SIGMAS * hypot(fix->sigma_north, fix->sigma_east);
}

static void begin_fix(struct sim_message *message, enum sim_teseo_subtype subtype, bool fixed)
{
	sim_teseo_begin(message, subtype);
	sim_put_bits(message, 12, NO_STATION);
	sim_put_bits(message, 6, U64_MAX);	/* ITRF year */
	sim_put_bits(message, 4, fixed);	/* quality, as in GGA */
	sim_put_bits(message, 1, !fixed);	/* warning */
}

static void put_time(struct sim_message *message, const struct sim_receiver *rx,
		     const struct sim_view *view)
{
	sim_put_bits(message, 4, GPS_TIME_ID);
	sim_put_bits(message, 4, sim_teseo_time_validity(rx, view));
	sim_put_bits(message, 30, view->time.tow_ms);
	sim_put_bits(message, 16, view->time.week);
	put_unsigned(message, 8, sim_receiver_knows_leap(rx) && view->time.week,
		     view->time.leap_seconds, 1);
}

static void put_motion(struct sim_message *message, const struct sim_fix *fix, bool fixed,
		       unsigned int height_bits)
{
	/* The mark of an absent height is the same in either width. */
	const u64 no_height = 0x80000;
	bool solid = fixed && fix->mode == GNSS_EPOCH_MODE_3D;

	put_signed(message, 32, fixed, fix->latitude, MILLIARCSECOND);
	put_signed(message, 32, fixed, fix->longitude, MILLIARCSECOND);
	if (solid)
		sim_put_scaled(message, height_bits, fix->height - SIM_GEOID_HEIGHT, 0.1);
	else
		sim_put_bits(message, height_bits, no_height);
	put_signed(message, 20, fixed, fix->speed, 0.01);
	put_signed(message, 20, solid, fix->up, 0.01);
	put_signed(message, 16, fixed, lround(fix->track * 10) % 3600, 1);
}

/* An APP2 sends the shortest of the three layouts, and a Teseo VI the longest. */
static void send_epvt(const struct sim_receiver *rx, const struct sim_view *view,
		      struct sim_output *out)
{
	bool brief = rx->model->traits & SIM_SAFETY_FIRMWARE;
	const struct sim_fix *fix = &view->fix;
	struct sim_message message = {};
	bool fixed = sim_has_fix(view);

	begin_fix(&message, SIM_TESEO_EPVT, fixed);
	sim_put_bits(&message, 1, !brief);	/* from several frequencies */
	sim_put_bits(&message, 1, 1);		/* checked by RAIM */
	sim_put_bits(&message, 1, 0);		/* reserved */
	sim_put_bits(&message, 8, fix->used);
	sim_put_bits(&message, 8, view->count);
	sim_teseo_put_dops(&message, view);
	put_signed(&message, 15, fixed, SIM_GEOID_HEIGHT, 0.01);
	sim_put_bits(&message, 24, U64_MAX);	/* no corrections */
	sim_put_bits(&message, 12, NO_STATION);
	put_time(&message, rx, view);
	put_motion(&message, fix, fixed, brief ? 20 : 21);
	put_unsigned(&message, 16, fixed, horizontal_protection(fix), 0.01);
	put_unsigned(&message, 16, fixed, PROTECTION_SIGMAS * fix->sigma_up, 0.01);
	put_unsigned(&message, 16, fixed, 0, 0.01);
	put_signed(&message, 32, fixed, fix->clock_bias, 0.001);
	put_signed(&message, 32, fixed, fix->clock_drift, 0.01);
	if (!brief) {
		put_signed(&message, 20, fixed, fix->north, 0.01);
		put_signed(&message, 20, fixed, fix->east, 0.01);
		sim_put_bits(&message, 5, 0);	/* reserved */
	}
	sim_send_rtcm3(out, &message);
}

/* Only Galileo is authenticated. */
static void send_stamc(const struct sim_receiver *rx, const struct sim_view *view,
		       struct sim_output *out)
{
	const struct sim_sighting *sats;
	bool fixed = sim_has_fix(view) && sim_view_system(view, SIM_GALILEO, &sats) >= 4;
	struct sim_message message = {};

	begin_fix(&message, SIM_TESEO_STAMC, fixed);
	put_time(&message, rx, view);
	put_motion(&message, &view->fix, fixed, 20);
	sim_send_rtcm3(out, &message);
}

void sim_teseo_send_position(const struct sim_receiver *rx, const struct sim_view *view,
			     struct sim_output *out)
{
	if (!(rx->model->traits & SIM_SAFETY_FIRMWARE))
		send_stamc(rx, view, out);
	send_epvt(rx, view, out);
}

void sim_teseo_send_errors(const struct sim_receiver *rx,
			   const struct sim_view *view, struct sim_output *out)
{
	const struct sim_fix *fix = &view->fix;
	struct sim_message message = {};
	bool fixed = sim_has_fix(view);

	sim_teseo_begin(&message, SIM_TESEO_STGST);
	sim_put_bits(&message, 30, view->time.tow_ms);
	put_unsigned(&message, 20, fixed, fix->sigma_range, 0.01);
	put_unsigned(&message, 20, fixed, fmax(fix->sigma_north, fix->sigma_east), 0.01);
	put_unsigned(&message, 20, fixed, fmin(fix->sigma_north, fix->sigma_east), 0.01);
	put_signed(&message, 16, fixed, fix->sigma_north < fix->sigma_east ? 90 : 0, 0.1);
	put_unsigned(&message, 20, fixed, fix->sigma_north, 0.01);
	put_unsigned(&message, 20, fixed, fix->sigma_east, 0.01);
	put_unsigned(&message, 20, fixed, fix->sigma_up, 0.01);
	put_unsigned(&message, 20, fixed, fix->sigma_north * SIM_RATE_PER_RANGE, 0.001);
	put_unsigned(&message, 20, fixed, fix->sigma_east * SIM_RATE_PER_RANGE, 0.001);
	put_unsigned(&message, 20, fixed, fix->sigma_up * SIM_RATE_PER_RANGE, 0.001);
	sim_send_rtcm3(out, &message);
}

void sim_teseo_send_protection(const struct sim_receiver *rx,
			       const struct sim_view *view, struct sim_output *out)
{
	struct sim_message message = {};

	sim_teseo_begin(&message, SIM_TESEO_POSQM);
	sim_put_bits(&message, 30, view->time.tow_ms);
	sim_put_bits(&message, 4, GPS_TIME_ID);
	sim_put_bits(&message, 16, BIT(0));	/* the one metric that there is */
	put_unsigned(&message, 20, sim_has_fix(view), horizontal_protection(&view->fix), 0.1);
	sim_send_rtcm3(out, &message);
}
