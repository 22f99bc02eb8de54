// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "nav/timescale.h"
#include "nav/wire.h"

#define DEFAULT_ERA		(GNSS_DEFAULT_ERA * NAV_WEEK)

#define GLONASS_FIRST_DAY	(GNSS_GLONASS_FIRST_DAY - GNSS_GPS_FIRST_DAY)

#define NO_ACCURACY		-1
#define URA_INDICES		16
#define SISA_LAST		125
#define SISA_NONE		255

static const double ura_nominal[URA_INDICES] = {
	2, 2.8, 4, 5.7, 8, 11.3, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192,
};

static const double ura_bound[URA_INDICES - 1] = {
	2.4, 3.4, 4.85, 6.85, 9.65, 13.65, 24, 48, 96, 192, 384, 768, 1536, 3072, 6144,
};

static const double glonass_ft[URA_INDICES] = {
	1, 2, 2.5, 4, 5, 7, 10, 12, 14, 16, 32, 64, 128, 256, 512, NAN,
};

static double sisa_metres(unsigned int index)
{
	unsigned int band = index < 50 ? 0 : index < 75 ? 1 : index < 100 ? 2 : 3;
	static const struct { int index, centimetres, step; } bands[] = {
		{ 0, 0, 1 }, { 50, 50, 2 }, { 75, 100, 4 }, { 100, 200, 16 },
	};

	if (index > SISA_LAST)
		return NO_ACCURACY;
	return (bands[band].centimetres +
		(index - bands[band].index) * bands[band].step) / 100.0;
}

static double accuracy_metres(enum gnss_epoch_system system, unsigned int index)
{
	if (system == GNSS_EPOCH_SYSTEM_GALILEO)
		return sisa_metres(index);
	if (index >= URA_INDICES)
		return NAN;
	return (system == GNSS_EPOCH_SYSTEM_GLONASS ? glonass_ft : ura_nominal)[index];
}

/* The least index that covers @metres, which may have been rounded. */
static unsigned int accuracy_index(enum gnss_epoch_system system, double metres)
{
	bool galileo = system == GNSS_EPOCH_SYSTEM_GALILEO;
	unsigned int last = galileo ? SISA_LAST : URA_INDICES - 2;

	for (unsigned int i = 0; metres >= 0 && i <= last; i++) {
		double bound = galileo ? sisa_metres(i) :
			       system == GNSS_EPOCH_SYSTEM_GLONASS ? glonass_ft[i] : ura_bound[i];

		if (metres < bound + 1e-3)
			return i;
	}
	return galileo ? SISA_NONE : URA_INDICES - 1;
}

/* The fit interval that a clear flag stands for. A set one means more. */
static double usual_fit(const struct nav_record *rec)
{
	return (rec->system == GNSS_EPOCH_SYSTEM_QZSS ? 2 : 4) * NAV_HOUR;
}

/* What an almanac's inclination is an offset from. */
static double nominal_inclination(const struct nav_record *rec)
{
	if (nav_is_geostationary(rec))
		return 0;
	switch (rec->system) {
	case GNSS_EPOCH_SYSTEM_GLONASS:
		return 63.0 / 180 * SC;
	case GNSS_EPOCH_SYSTEM_GALILEO:
		return 56.0 / 180 * SC;
	case GNSS_EPOCH_SYSTEM_QZSS:
		return 0.25 * SC;
	default:
		return 0.3 * SC;
	}
}

/* t_k is 5 bits of hours, 6 of minutes and one of half minutes. */
static double tk_seconds(unsigned int tk)
{
	return (tk >> 7) * NAV_HOUR + (tk >> 1 & 0x3f) * 60 + (tk & 1) * 30;
}

static unsigned int tk_bits(unsigned int seconds)
{
	return seconds / 3600 << 7 | seconds / 60 % 60 << 1 | seconds / 30 % 2;
}

/*
 * Around the end of a week, a sender that gives the week of transmission
 * puts @toe a week from where it belongs.
 */
static double mend_week(double toe, double now)
{
	double margin = 4 * NAV_HOUR;
	double turn = nav_nearest(0, now, NAV_WEEK);

	/* Wide enough for a hint, which stands for noon. */
	if (!(fabs(now - turn) < NAV_DAY / 2 + margin))
		return toe;
	if (toe >= turn - NAV_WEEK && toe < turn - NAV_WEEK + margin)
		return toe + NAV_WEEK;
	if (toe > turn + NAV_WEEK - margin && toe < turn + NAV_WEEK)
		return toe - NAV_WEEK;
	return toe;
}

/* When the message's week began, in system time; NaN if that needs @now. */
static double week_start(const struct nav_record *rec, double now)
{
	if (nav_has(rec, NAV_WIRE_WEEK))
		return (rec->v[NAV_WIRE_WEEK] + nav_first_week(rec->system)) * NAV_WEEK;
	return nav_nearest(rec->v[NAV_WIRE_WEEK10] * NAV_WEEK, now - rec->v[NAV_WIRE_TOE],
			   nav_get(rec, NAV_WIRE_ERA, GNSS_ERA_WEEKS) * NAV_WEEK);
}

static bool toe_is_in_week(const struct nav_record *rec)
{
	return rec->v[NAV_WIRE_TOE] >= 0 && rec->v[NAV_WIRE_TOE] <= NAV_WEEK;
}

void nav_set_toe(struct nav_record *rec, double seconds)
{
	rec->v[NAV_TOE] = toe_is_in_week(rec) ? nav_from_system_time(rec->system, seconds) : NAN;
}

static bool date_by_week(struct nav_record *rec, double now)
{
	enum nav_week_rule rule = nav_uint(rec, NAV_WIRE_WEEK_RULE);
	double start = week_start(rec, now), toe = start + rec->v[NAV_WIRE_TOE];

	if (isnan(start))
		return false;
	if (rule == NAV_WEEK_OF_TOW)
		toe = nav_nearest(toe, start + rec->v[NAV_WIRE_TOW], NAV_WEEK);
	else if (rule == NAV_WEEK_OF_EITHER)
		toe = mend_week(toe, now);
	nav_set_toe(rec, toe);
	return true;
}

static double to_moscow(double instant)
{
	return nav_to_system_time(GNSS_EPOCH_SYSTEM_GLONASS, instant) + GNSS_GLONASS_LEAD_SECONDS;
}

static double from_moscow(double seconds)
{
	return nav_from_system_time(GNSS_EPOCH_SYSTEM_GLONASS, seconds - GNSS_GLONASS_LEAD_SECONDS);
}

/* GLONASS messages give as much of the date as their sender cared to. */
static bool date_by_day(struct nav_record *rec, double now)
{
	double interval = GNSS_GLONASS_CYCLE_DAYS * NAV_DAY;
	unsigned int day = nav_uint(rec, NAV_WIRE_NT);
	unsigned int n4 = nav_uint(rec, NAV_WIRE_N4);
	double toe = rec->v[NAV_WIRE_TB];

	if (nav_uint(rec, NAV_WIRE_WEEK))
		now = rec->v[NAV_WIRE_WEEK] * NAV_WEEK + rec->v[NAV_WIRE_TOE];

	if (!day || day > GNSS_GLONASS_CYCLE_DAYS) {
		toe = nav_nearest(toe, to_moscow(now), NAV_DAY);
	} else {
		double in_first = toe + (GLONASS_FIRST_DAY + day - 1) * NAV_DAY;

		/* Some satellites send a wrong N4. The day alone is proof enough of today. */
		toe = nav_nearest(in_first, now, interval);
		if (n4 && !(fabs(toe - now) < 2 * NAV_DAY))
			toe = in_first + (n4 - 1) * interval;
	}
	rec->v[NAV_TOE] = from_moscow(toe);
	return !isnan(toe);
}

/* Set @param to the instant near toe that has @wire's seconds of the week. */
static void date_near_toe(struct nav_record *rec, enum nav_param param,
			  enum nav_param wire)
{
	double toe = nav_to_system_time(rec->system, rec->v[NAV_TOE]);
	double seconds = nav_nearest(rec->v[wire], toe, NAV_WEEK);

	if (!nav_has(rec, param))
		rec->v[param] = nav_from_system_time(rec->system, seconds);
}

static bool times_from_wire(struct nav_record *rec, double now)
{
	double *v = rec->v;

	if (nav_has(rec, NAV_WIRE_TB)) {
		if (!date_by_day(rec, now))
			return false;
	} else if (nav_has(rec, NAV_WIRE_TOE) && !nav_has(rec, NAV_TOE)) {
		if (!date_by_week(rec, now))
			return false;
	}

	if (nav_has(rec, NAV_WIRE_TK))
		v[NAV_WIRE_TOD] = tk_seconds(nav_uint(rec, NAV_WIRE_TK));
	if (nav_has(rec, NAV_WIRE_TOD))
		v[NAV_SENT] = from_moscow(nav_nearest(v[NAV_WIRE_TOD],
						      to_moscow(v[NAV_TOE]), NAV_DAY));
	date_near_toe(rec, NAV_TOC, NAV_WIRE_TOC);
	date_near_toe(rec, NAV_SENT, NAV_WIRE_TOW);
	return true;
}

bool nav_from_wire(struct nav_record *rec, double now)
{
	double *v = rec->v;

	if (nav_has(rec, NAV_WIRE_PRN) && nav_is_orbit(rec))
		rec->prn = nav_uint(rec, NAV_WIRE_PRN);
	if (!times_from_wire(rec, now))
		return false;

	if (nav_has(rec, NAV_WIRE_ACCURACY))
		v[NAV_ACCURACY] = accuracy_metres(rec->system,
						  nav_uint(rec, NAV_WIRE_ACCURACY));
	if (nav_has(rec, NAV_WIRE_FIT))
		v[NAV_FIT] = usual_fit(rec) + (v[NAV_WIRE_FIT] ? 2 * NAV_HOUR : 0);
	if (nav_has(rec, NAV_WIRE_DELTA_I))
		v[NAV_I0] = nominal_inclination(rec) + v[NAV_WIRE_DELTA_I];
	/* QZSS's lowest health bit does not make a satellite unhealthy. */
	if (nav_has(rec, NAV_WIRE_UNHEALTHY) && !nav_uint(rec, NAV_HEALTH))
		v[NAV_HEALTH] = v[NAV_WIRE_UNHEALTHY] *
				(rec->system == GNSS_EPOCH_SYSTEM_QZSS ? 0x3f : 1);

	for (int i = NAV_MODEL_PARAMS; i < NAV_PARAMS; i++)
		v[i] = NAN;
	return true;
}

double nav_default_era(const struct nav_record *rec)
{
	if (!toe_is_in_week(rec) || nav_has(rec, NAV_WIRE_ERA))
		return NAN;
	return DEFAULT_ERA + nav_modulo(rec->v[NAV_WIRE_WEEK10], 1024) * NAV_WEEK +
	       rec->v[NAV_WIRE_TOE];
}

static void glonass_times_to_wire(struct nav_record *rec)
{
	double *v = rec->v, toe = to_moscow(v[NAV_TOE]);
	double day = floor(toe / NAV_DAY) - GLONASS_FIRST_DAY;
	/* Without a transmission time, take the start of the interval. */
	double sent = nav_get(rec, NAV_SENT, v[NAV_TOE] - GNSS_GLONASS_TB_SECONDS);

	v[NAV_WIRE_TB] = nav_modulo(toe, NAV_DAY);
	v[NAV_WIRE_NT] = nav_modulo(day, GNSS_GLONASS_CYCLE_DAYS) + 1;
	v[NAV_WIRE_N4] = floor(day / GNSS_GLONASS_CYCLE_DAYS) + 1;
	v[NAV_WIRE_TK] = tk_bits(nav_modulo(to_moscow(sent), NAV_DAY));
	v[NAV_WIRE_TOW] = nav_modulo(nav_to_system_time(rec->system, sent), NAV_WEEK);
	v[NAV_WIRE_WEEK] = nav_week_of(v[NAV_TOE]);
	v[NAV_WIRE_TOE] = floor(nav_modulo(v[NAV_TOE], NAV_WEEK));
}

static double time_of_week(const struct nav_record *rec, enum nav_param param)
{
	return nav_modulo(nav_to_system_time(rec->system, rec->v[param]), NAV_WEEK);
}

static void times_to_wire(struct nav_record *rec)
{
	double *v = rec->v;
	double week = nav_week_of(nav_to_system_time(rec->system, v[NAV_TOE]));

	v[NAV_WIRE_WEEK] = week - nav_first_week(rec->system);
	v[NAV_WIRE_WEEK10] = nav_modulo(week, 1024);
	v[NAV_WIRE_TOE] = time_of_week(rec, NAV_TOE);
	v[NAV_WIRE_TOC] = time_of_week(rec, NAV_TOC);
	v[NAV_WIRE_TOW] = time_of_week(rec, NAV_SENT);
}

void nav_to_wire(struct nav_record *rec)
{
	double *v = rec->v;

	if (rec->system == GNSS_EPOCH_SYSTEM_GLONASS && nav_is_orbit(rec))
		glonass_times_to_wire(rec);
	else
		times_to_wire(rec);
	v[NAV_WIRE_PRN] = rec->prn;
	v[NAV_WIRE_ACCURACY] = accuracy_index(rec->system, v[NAV_ACCURACY]);
	v[NAV_WIRE_FIT] = v[NAV_FIT] > usual_fit(rec);
	v[NAV_WIRE_DELTA_I] = v[NAV_I0] - nominal_inclination(rec);
	v[NAV_WIRE_UNHEALTHY] = !nav_is_healthy(rec);
	v[NAV_WIRE_VALID] = 1;
	/* Without this a reader would distrust the date. All that fly are type M or K. */
	v[NAV_M] = nav_get(rec, NAV_M, 1);
}

void nav_keep_unhealthy(struct nav_record *rec, unsigned int mask)
{
	unsigned int health = nav_uint(rec, NAV_HEALTH);

	if (health)
		rec->v[NAV_HEALTH] = (health & mask) ?: mask & -mask;
}

void nav_wire_carried(struct nav_message *message)
{
	static const struct { enum nav_param wire, model; } forms[] = {
		{ NAV_WIRE_TOE, NAV_TOE }, { NAV_WIRE_TB, NAV_TOE },
		{ NAV_WIRE_TOC, NAV_TOC },
		{ NAV_WIRE_TOW, NAV_SENT }, { NAV_WIRE_TK, NAV_SENT },
		{ NAV_WIRE_ACCURACY, NAV_ACCURACY }, { NAV_WIRE_FIT, NAV_FIT },
		{ NAV_WIRE_UNHEALTHY, NAV_HEALTH }, { NAV_WIRE_DELTA_I, NAV_I0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++)
		message->carried[forms[i].model] |= message->carried[forms[i].wire];
}
