// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads what an epoch claims about UTC. */
#include "claim.h"
#include "portable/epoch/calendar.h"

#define ERA_DAYS	(GNSS_ERA_WEEKS * 7)

/* A date in 1980 is a receiver's default, not a week count that wrapped. */
#define FIRST_WRAPPED_DAY	(GNSS_GPS_FIRST_DAY + 366)

/* A receiver's own clock error can put a whole second this much before it. */
#define ROUNDING_NS	(2 * NSEC_PER_MSEC)

/* The day that a stated one stands for, or GNSS_UNKNOWN if it is not served. */
static int served_day(s64 stated, const struct gnss_label_settings *settings)
{
	int day = stated;

	if (stated < 0 || stated > GNSS_LAST_DAY)
		return GNSS_UNKNOWN;

	if (settings->week_repair && day >= FIRST_WRAPPED_DAY)
		while (day < settings->earliest_day)
			day += ERA_DAYS;
	return day < settings->earliest_day || day > GNSS_LAST_DAY ? GNSS_UNKNOWN : day;
}

/* Which second follows a month's last is for the labeller to find out. */
static void round_to_second(struct gnss_claim *claim)
{
	if (claim->fraction_ns < NSEC_PER_SEC - ROUNDING_NS)
		return;

	claim->unrounded = claim->in_leap_second || claim->utc + 1 == claim->month_end;
	if (!claim->unrounded) {
		claim->fraction_ns -= NSEC_PER_SEC;
		claim->utc++;
	}
}

/* Only a change of one second at the end of this month is taken up. */
static void read_announcement(struct gnss_claim *claim,
			      const struct gnss_epoch_health *health,
			      const struct gnss_label_settings *settings)
{
	int count = claim->leap_seconds;

	if (!GNSS_EPOCH_HAS(health, leap_day) || !GNSS_EPOCH_HAS(health, leap_after) ||
	    count == GNSS_UNKNOWN ||
	    (health->leap_after != count + 1 && health->leap_after != count - 1) ||
	    (served_day(health->leap_day, settings) + 1LL) * GNSS_DAY_SECONDS !=
	    claim->month_end)
		return;

	claim->leap = (struct gnss_leap){
		.at = claim->month_end,
		.step = health->leap_after - count,
		.announced = true,
	};
}

static void read_week_second(struct gnss_claim *claim, const struct gnss_epoch_time *time)
{
	int second;

	if (!GNSS_EPOCH_HAS(time, gps_tow) || time->gps_tow < 0 || time->gps_tow >= GNSS_WEEK_NS)
		return;

	second = gnss_whole_seconds(time->gps_tow - claim->fraction_ns, 0);
	claim->week_second = (second + GNSS_WEEK_SECONDS) % GNSS_WEEK_SECONDS;
}

static enum gnss_reason read_time(struct gnss_claim *claim,
				  const struct gnss_epoch_time *time,
				  const struct gnss_label_settings *settings)
{
	int day = served_day(time->utc_day, settings);
	s64 second;

	if (!GNSS_EPOCH_HAS(time, utc_tod))
		return GNSS_EPOCH_HAS(time, gps_tow) ? GNSS_REASON_LEAP_UNKNOWN :
						       GNSS_REASON_NO_DATE;
	if (!GNSS_EPOCH_HAS(time, utc_day))
		return GNSS_REASON_NO_DATE;
	if (day == GNSS_UNKNOWN)
		return GNSS_REASON_DATE_TOO_OLD;
	if (time->utc_tod < 0 || time->utc_tod >= GNSS_DAY_NS + NSEC_PER_SEC)
		return GNSS_REASON_TIME_INVALID;

	second = (s64)day * GNSS_DAY_SECONDS +
		 div_s64_rem(time->utc_tod, NSEC_PER_SEC, &claim->fraction_ns);
	claim->month_start = gnss_month_start(second);
	claim->month_end = gnss_month_end(second);
	claim->in_leap_second = time->utc_tod >= GNSS_DAY_NS;
	if (claim->in_leap_second && second != claim->month_start)
		return GNSS_REASON_TIME_INVALID;

	if (GNSS_EPOCH_HAS(time, leap_seconds) && time->leap_seconds >= 0 &&
	    time->leap_seconds <= U8_MAX)
		claim->leap_seconds = time->leap_seconds;
	claim->repaired = day != time->utc_day;
	claim->utc = second;
	return GNSS_REASON_NONE;
}

void gnss_claim_read(struct gnss_claim *claim, const struct gnss_epoch *epoch,
		     const struct gnss_label_settings *settings)
{
	*claim = (struct gnss_claim){
		.utc = GNSS_NO_LABEL,
		.leap_seconds = GNSS_UNKNOWN,
		.week_second = GNSS_UNKNOWN,
		.late = epoch->flags & GNSS_EPOCH_LATE,
	};
	claim->flaw = read_time(claim, &epoch->time, settings);
	claim->clueless = claim->flaw == GNSS_REASON_DATE_TOO_OLD ||
			  claim->flaw == GNSS_REASON_NO_DATE;
	if (!claim->flaw && epoch->flags & GNSS_EPOCH_DATE_HINTED)
		claim->flaw = GNSS_REASON_NO_DATE;
	if (claim->flaw)
		return;

	round_to_second(claim);
	read_week_second(claim, &epoch->time);
	read_announcement(claim, &epoch->health, settings);
}
