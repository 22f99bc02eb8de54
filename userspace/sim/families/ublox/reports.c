// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The payloads of a u-blox's periodic messages. */
#include "ublox.h"

#define NO_DOP		9999
#define NO_ACCURACY	948683264	/* what NAV-SVIN has before a survey */
#define TIME_ONLY	5
#define LONGEST_LOCK_MS	64500
#define WEEK_MS		(7 * SIM_DAY_MS)

#define put		sim_ubx_put
#define put_zeros	sim_ubx_put_zeros

#define REPORT(name) \
	static void name(struct sim_ubx_packet *packet, const struct sim_receiver *rx, \
			 const struct sim_view *view)

static void put_scaled(struct sim_ubx_packet *packet, unsigned int bytes, double value, double unit)
{
	put(packet, bytes, llround(value / unit));
}

static void put_float(struct sim_ubx_packet *packet, float value)
{
	u32 bits;

	memcpy(&bits, &value, sizeof(bits));
	put(packet, sizeof(bits), bits);
}

static void put_double(struct sim_ubx_packet *packet, double value)
{
	u64 bits;

	memcpy(&bits, &value, sizeof(bits));
	put(packet, sizeof(bits), bits);
}

/* A value that is sent as a coarse part, and a fine one of which @ratio make that. */
static s64 coarse(double value, double fine_unit, int ratio)
{
	return llround(value / fine_unit / ratio);
}

static s64 fine(double value, double fine_unit, int ratio)
{
	return llround(value / fine_unit) - coarse(value, fine_unit, ratio) * ratio;
}

static unsigned int fix_type(const struct sim_view *view)
{
	double held[3];

	if (!sim_has_fix(view))
		return 0;
	return sim_ubx_held_position(held) ? TIME_ONLY : view->fix.mode + 1;
}

static void put_dop(struct sim_ubx_packet *packet, const struct sim_view *view, double dop)
{
	put(packet, 2, fix_type(view) % TIME_ONLY ? lround(dop * 100) : NO_DOP);
}

static void put_time_accuracy(struct sim_ubx_packet *packet, const struct sim_receiver *rx,
			      const struct sim_view *view)
{
	put(packet, 4, sim_has_fix(view) && sim_receiver_knows_leap(rx) ? 12 : U32_MAX);
}

static void put_accuracies(struct sim_ubx_packet *packet, const struct sim_view *view, double unit)
{
	const struct sim_fix *fix = &view->fix;

	if (!sim_has_fix(view)) {
		put(packet, 8, U64_MAX);
		return;
	}
	put_scaled(packet, 4, hypot(fix->sigma_north, fix->sigma_east), unit);
	put_scaled(packet, 4, fix->sigma_up, unit);
}

/* Then a byte: two parts of the time are valid, and the leap count is. */
static void put_validity(struct sim_ubx_packet *packet, const struct sim_receiver *rx)
{
	put(packet, 1, sim_receiver_knows_time(rx) * 3 | sim_receiver_knows_leap(rx) << 2);
}

static void put_calendar(struct sim_ubx_packet *packet, const struct sim_receiver *rx,
			 const struct sim_instant *time)
{
	const u8 rest[] = { time->date.month, time->date.day, time->hour, time->minute,
			    time->second };

	put(packet, 2, time->date.year);
	sim_ubx_put_bytes(packet, rest, sizeof(rest));
	put_validity(packet, rx);
}

static void put_place(struct sim_ubx_packet *packet, const struct sim_view *view)
{
	put_scaled(packet, 4, view->fix.longitude, 1e-7);
	put_scaled(packet, 4, view->fix.latitude, 1e-7);
	put_scaled(packet, 4, view->fix.height, 1e-3);
	put_scaled(packet, 4, view->fix.height - SIM_GEOID_HEIGHT, 1e-3);
	put_accuracies(packet, view, 1e-3);
}

REPORT(nav_posllh)
{
	put(packet, 4, view->time.tow_ms);
	put_place(packet, view);
}

REPORT(nav_pvt)
{
	const struct sim_fix *fix = &view->fix;

	put(packet, 4, view->time.tow_ms);
	put_calendar(packet, rx, &view->time);
	put_time_accuracy(packet, rx, view);
	put(packet, 4, SIM_MS(view->time.ms));
	put(packet, 1, fix_type(view));
	put(packet, 1, sim_has_fix(view));
	/* An M8T does not say whether the time is confirmed. */
	put(packet, 1, sim_ubx_product(rx) == SIM_M8T ? 0 : sim_has_fix(view) ? 0xe0 : 0x20);
	put(packet, 1, fix->used);
	put_place(packet, view);
	put_scaled(packet, 4, fix->north, 1e-3);
	put_scaled(packet, 4, fix->east, 1e-3);
	put_scaled(packet, 4, -fix->up, 1e-3);
	put_scaled(packet, 4, fix->speed, 1e-3);
	put_scaled(packet, 4, fmod(fix->track + 5e-6, 360) - 5e-6, 1e-5);
	put_scaled(packet, 4, fix->sigma_north * SIM_RATE_PER_RANGE, 1e-3);
	put_scaled(packet, 4, fix->speed ? 1 : 180, 1e-5);
	put_dop(packet, view, fix->pdop);
	put_zeros(packet, 14);
}

REPORT(nav_hpposllh)
{
	const struct sim_fix *fix = &view->fix;
	const double values[] = { fix->longitude, fix->latitude, fix->height,
				  fix->height - SIM_GEOID_HEIGHT };

	put_zeros(packet, 3);
	put(packet, 1, !sim_has_fix(view));
	put(packet, 4, view->time.tow_ms);
	for (int i = 0; i < 4; i++)
		put(packet, 4, i < 2 ? coarse(values[i], 1e-9, 100) : coarse(values[i], 1e-4, 10));
	for (int i = 0; i < 4; i++)
		put(packet, 1, i < 2 ? fine(values[i], 1e-9, 100) : fine(values[i], 1e-4, 10));
	put_accuracies(packet, view, 1e-4);
}

REPORT(nav_status)
{
	put(packet, 4, view->time.tow_ms);
	put(packet, 1, fix_type(view));
	put(packet, 1, sim_has_fix(view) | sim_receiver_knows_time(rx) * (BIT(2) | BIT(3)));
	put(packet, 1, 0);
	put(packet, 1, (1 + rx->conditions.spoofing) << 3);
	put(packet, 4, rx->tally.ttff_ms);
	put(packet, 4, (rx->now - sim_ubx.booted_at) / NSEC_PER_MSEC);
}

REPORT(nav_dop)
{
	const struct sim_fix *fix = &view->fix;
	const double dops[] = { fix->gdop, fix->pdop, fix->tdop, fix->vdop, fix->hdop,
				fix->sigma_north / (fix->sigma_range ?: 1),
				fix->sigma_east / (fix->sigma_range ?: 1) };

	put(packet, 4, view->time.tow_ms);
	for (size_t i = 0; i < ARRAY_SIZE(dops); i++)
		put_dop(packet, view, dops[i]);
}

REPORT(nav_timegps)
{
	put(packet, 4, view->time.tow_ms);
	put(packet, 4, 0);
	put(packet, 2, view->time.week);
	put(packet, 1, view->time.leap_seconds);
	put_validity(packet, rx);
	put_time_accuracy(packet, rx, view);
}

REPORT(nav_timeutc)
{
	put(packet, 4, view->time.tow_ms);
	put_time_accuracy(packet, rx, view);
	put(packet, 4, SIM_MS(view->time.ms));
	put_calendar(packet, rx, &view->time);
}

REPORT(nav_timels)
{
	const unsigned int from_gps = 2;
	bool known = sim_receiver_knows_leap(rx);
	bool due = known && rx->leap.step && view->time.utc_day <= rx->leap.day;
	int gps_day = rx->leap.day - GNSS_GPS_FIRST_DAY;

	put(packet, 4, view->time.tow_ms);
	put_zeros(packet, 4);
	put(packet, 1, known * from_gps);
	put(packet, 1, view->time.leap_seconds);
	put(packet, 1, known * from_gps);
	put(packet, 1, due * rx->leap.step);
	put(packet, 4, due * ((rx->leap.day + 1LL) * GNSS_DAY_SECONDS -
			      sim_unix_seconds(&view->time)));
	put(packet, 2, due * (gps_day / 7));
	put(packet, 2, due * (gps_day % 7 + 1));
	put_zeros(packet, 3);
	put(packet, 1, known | due << 1);
}

static void put_satellite(struct sim_ubx_packet *packet, const struct sim_sighting *sat)
{
	static const u8 ids[GNSS_SYSTEM_COUNT] = {
		[SIM_GPS] = 0, [SIM_SBAS] = 1, [SIM_GALILEO] = 2, [SIM_BEIDOU] = 3,
		[SIM_QZSS] = 5, [SIM_GLONASS] = 6, [SIM_NAVIC] = 7,
	};

	put(packet, 1, ids[sat->system]);
	put(packet, 1, sat->number + (sat->system == SIM_SBAS ? 100 : 0));
}

REPORT(nav_sat)
{
	const unsigned int searching = 1, locked = 7, healthy = BIT(4), has_orbit = BIT(8);

	put(packet, 4, view->time.tow_ms);
	put(packet, 1, 1);
	put(packet, 3, view->count);
	sim_for_each_sat(sat, view) {
		put_satellite(packet, sat);
		put_scaled(packet, 1, sat->count ? sat->observations->cn0 : 0, 1);
		put_scaled(packet, 1, sat->elevation, 1);
		put(packet, 2, lround(sat->azimuth) % 360);
		put(packet, 2, 0);
		put(packet, 4, (sat->count ? locked : searching) | sat->used << 3 | healthy |
			       has_orbit);
	}
}

REPORT(nav_eoe)
{
	put(packet, 4, view->time.tow_ms);
}

static unsigned int signal_id(const struct sim_sighting *sat, const struct sim_observation *obs)
{
	static const u8 second_signals[GNSS_SYSTEM_COUNT] = {
		[SIM_GPS] = 3, [SIM_GLONASS] = 2, [SIM_GALILEO] = 6, [SIM_BEIDOU] = 2,
	};
	bool is_d2 = sat->system == SIM_BEIDOU && sat->number <= 5;

	return (obs == sat->observations ? 0 : second_signals[sat->system]) + is_d2;
}

REPORT(rxm_rawx)
{
	const u8 deviations[] = { 4, 2, 6 }, all_valid = 7;
	unsigned int count = 0;

	sim_for_each_sat(sat, view)
		count += sat->count;
	put_double(packet, view->time.tow_ms / 1e3);
	put(packet, 2, view->time.week);
	put(packet, 1, view->time.leap_seconds);
	put(packet, 1, count);
	put(packet, 1, sim_receiver_knows_leap(rx));
	put(packet, 3, 1);
	sim_for_each_sat(sat, view) {
		sim_for_each_observation(obs, sat) {
			put_double(packet, obs->range);
			put_double(packet, obs->phase);
			put_float(packet, obs->doppler);
			put_satellite(packet, sat);
			put(packet, 1, signal_id(sat, obs));
			put(packet, 1, sat->system == SIM_GLONASS ? sat->channel + 7 : 0);
			put(packet, 2, min_t(unsigned int, sat->lock_ms, LONGEST_LOCK_MS));
			put_scaled(packet, 1, obs->cn0, 1);
			sim_ubx_put_bytes(packet, deviations, sizeof(deviations));
			put(packet, 2, all_valid);
		}
	}
}

/* Of the next pulse. The flags are those recorded: an M8T counts GPS time, later ones UTC. */
REPORT(tim_tp)
{
	bool utc = sim_ubx_product(rx) == SIM_F9P;
	s64 next_ms = (view->time.gps_ns / NSEC_PER_SEC + 1) * MSEC_PER_SEC;

	next_ms = max_t(s64, next_ms - utc * view->time.leap_seconds * MSEC_PER_SEC, 0);
	put(packet, 4, next_ms % WEEK_MS);
	put_zeros(packet, 8);
	put(packet, 2, next_ms / WEEK_MS);
	put(packet, 1, (utc ? 0x19 : 0x08) | sim_receiver_knows_leap(rx) << 1);
	put(packet, 1, utc ? 0x3f : 0);
}

static struct sim_ubx_survey survey(void)
{
	return sim_ubx.ram.items[SIM_TIME_MODE] == SIM_SURVEYING ? sim_ubx.survey :
								   (struct sim_ubx_survey){};
}

static void put_survey_state(struct sim_ubx_packet *packet)
{
	put(packet, 4, survey().count);
	put(packet, 1, survey().done);
	put(packet, 3, sim_ubx.ram.items[SIM_TIME_MODE] == SIM_SURVEYING && !survey().done);
}

REPORT(nav_svin)
{
	put_zeros(packet, 4);
	put(packet, 4, view->time.tow_ms);
	put(packet, 4, survey().elapsed_ms / MSEC_PER_SEC);
	for (int axis = 0; axis < 3; axis++)
		put(packet, 4, coarse(survey().mean[axis], 1e-4, 100));
	for (int axis = 0; axis < 3; axis++)
		put(packet, 1, fine(survey().mean[axis], 1e-4, 100));
	put_zeros(packet, 1);
	put(packet, 4, survey().count ? llround(survey().sigma * 1e4) : NO_ACCURACY);
	put_survey_state(packet);
}

REPORT(tim_svin)
{
	put(packet, 4, survey().elapsed_ms / MSEC_PER_SEC);
	for (int axis = 0; axis < 3; axis++)
		put_scaled(packet, 4, survey().mean[axis], 1e-2);
	put_scaled(packet, 4, survey().sigma * survey().sigma, 1e-6);
	put_survey_state(packet);
}

/* Then that the antenna has power. */
static void put_antenna(struct sim_ubx_packet *packet, const struct sim_receiver *rx)
{
	static const u8 states[] = {
		[GNSS_EPOCH_ANTENNA_OK] = 2, [GNSS_EPOCH_ANTENNA_SHORT] = 3,
		[GNSS_EPOCH_ANTENNA_OPEN] = 4,
	};

	put(packet, 1, states[rx->conditions.antenna]);
	put(packet, 1, 1);
}

static unsigned int jamming_state(const struct sim_receiver *rx)
{
	return rx->conditions.jamming ? 3 : 1;
}

REPORT(mon_hw)
{
	put_zeros(packet, 20);
	put_antenna(packet, rx);
	put(packet, 1, jamming_state(rx) << 2);
	put_zeros(packet, 37);
}

REPORT(mon_rf)
{
	put(packet, 1, 0);
	put(packet, 3, rx->model->bands);
	for (unsigned int band = 0; band < rx->model->bands; band++) {
		put(packet, 1, band);
		put(packet, 1, jamming_state(rx));
		put_antenna(packet, rx);
		put_zeros(packet, 20);
	}
}

#define UBX(type, code, products, in_setup, put) \
	{ type, 0x20910000 + (code), products, false, in_setup, put }
#define NMEA(id, code, shipped)	{ 0xf000 + (id), 0x20910000 + (code), SIM_BOTH, shipped, 0, NULL }
#define RTCM3(number, code)	UBX(0xf500 + (number) - 1000, code, SIM_F9P, false, NULL)

const struct sim_ubx_output sim_ubx_outputs[SIM_UBX_MAX_OUTPUTS] = {
	/* RXM-SFRBX, NAV-POSECEF, NAV-VELECEF and NAV-VELNED can be set, but never come. */
	UBX(0x0213, 0x231, SIM_BOTH, false, NULL), UBX(0x0101, 0x024, SIM_BOTH, false, NULL),
	UBX(0x0111, 0x03d, SIM_BOTH, false, NULL), UBX(0x0112, 0x042, SIM_BOTH, false, NULL),
	UBX(0x0215, 0x2a4, SIM_BOTH, true, rxm_rawx),
	UBX(0x0107, 0x006, SIM_BOTH, true, nav_pvt),
	UBX(0x0135, 0x015, SIM_BOTH, true, nav_sat),
	UBX(0x0103, 0x01a, SIM_BOTH, true, nav_status),
	UBX(0x0102, 0x029, SIM_BOTH, false, nav_posllh),
	UBX(0x0104, 0x038, SIM_BOTH, true, nav_dop),
	UBX(0x0114, 0x033, SIM_F9P, true, nav_hpposllh),
	UBX(0x0120, 0x047, SIM_BOTH, true, nav_timegps),
	UBX(0x0121, 0x05b, SIM_BOTH, false, nav_timeutc),
	UBX(0x0126, 0x060, SIM_BOTH, true, nav_timels),
	UBX(0x013b, 0x088, SIM_F9P, false, nav_svin),
	NMEA(4, 0x0ab, true), NMEA(5, 0x0b0, true), NMEA(0, 0x0ba, true), NMEA(2, 0x0bf, true),
	NMEA(3, 0x0c4, true), NMEA(1, 0x0c9, true), NMEA(8, 0x0d8, false),
	RTCM3(1005, 0x2bd),
	RTCM3(1074, 0x35e), RTCM3(1084, 0x363), RTCM3(1094, 0x368), RTCM3(1124, 0x36d),
	RTCM3(1077, 0x2cc), RTCM3(1087, 0x2d1), RTCM3(1097, 0x318), RTCM3(1127, 0x2d6),
	RTCM3(1230, 0x303),
	UBX(0x0161, 0x15f, SIM_BOTH, true, nav_eoe),
	UBX(0x0a09, 0x1b4, SIM_BOTH, true, mon_hw),
	UBX(0x0a38, 0x359, SIM_F9P, false, mon_rf),
	UBX(0x0d04, 0x097, SIM_M8T, false, tim_svin),
	UBX(0x0d01, 0x17d, SIM_BOTH, true, tim_tp),
};
