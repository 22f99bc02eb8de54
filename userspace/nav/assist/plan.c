// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "lib/wait.h"
#include "nav/assist/plan.h"
#include "nav/orbit.h"
#include "nav/tally.h"
#include "nav/timescale.h"

struct planner {
	struct nav_load load;
	struct assist_plan *plan;
	enum nav_format format;
	double now;
	struct nav_tally left_out;
	const struct nav_record *least_stale[NAV_KINDS];
};

/* F/NAV is no rival to I/NAV, nor a receiver's prediction to the real thing. */
static bool take_record(struct nav_load *load, const struct nav_record *rec)
{
	struct planner *planner = container_of(load, struct planner, load);

	if (rec->kind == NAV_TIME_OFFSET || rec->system == GNSS_EPOCH_SYSTEM_SBAS ||
	    nav_is_fnav(rec) || nav_uint(rec, NAV_PREDICTED))
		return false;
	return nav_store_offer(planner->plan->store, rec);
}

static double distance(const struct planner *planner, const struct nav_record *rec)
{
	return fabs(planner->now - rec->v[NAV_TOE]);
}

static void consider(struct planner *planner, const struct nav_record *rec)
{
	const struct nav_record **least_stale = &planner->least_stale[rec->kind];
	struct assist_plan *plan = planner->plan;
	struct nav_message message;

	if (!nav_is_current(rec, planner->now)) {
		if (!*least_stale || distance(planner, rec) < distance(planner, *least_stale))
			*least_stale = rec;
		nav_tally_add(&planner->left_out, rec,
			      rec->v[NAV_TOE] < planner->now ? "stale" : "not valid yet");
	} else if (nav_uint(rec, NAV_DISOWNED)) {
		nav_tally_add(&planner->left_out, rec, "marked invalid");
	} else if (rec->kind == NAV_EPHEMERIS && !nav_is_healthy(rec)) {
		nav_tally_add(&planner->left_out, rec, "unhealthy");
	} else if (!nav_encode(planner->format, rec, &message)) {
		nav_tally_add(&planner->left_out, rec, message.refusal.s);
	} else {
		plan->records[plan->count++] = rec;
		plan->of_kind[rec->kind]++;
	}
}

static struct nav_text duration(double seconds)
{
	if (seconds < 2 * NAV_HOUR)
		return nav_text("%.0f minutes", seconds / 60);
	if (seconds < 2 * NAV_DAY)
		return nav_text("%.0f hours", seconds / NAV_HOUR);
	return nav_text("%.0f days", seconds / NAV_DAY);
}

static int refuse_stale(const struct planner *planner, const struct nav_record *rec)
{
	bool old = rec->v[NAV_TOE] < planner->now;

	return report_error(ESTALE, "the data is %s: the nearest %s, of %s, is %s %s, and good for %s; %s",
			    old ? "stale" : "stale or from the future", nav_kind_names[rec->kind],
			    nav_format_time(rec->v[NAV_TOE]).s, duration(distance(planner, rec)).s,
			    old ? "old" : "ahead", duration(nav_lifetime(rec)).s,
			    "fetch current data, or check the system clock");
}

static int judge(const struct planner *planner, bool lenient)
{
	const struct nav_record *const *stale = planner->least_stale;
	const unsigned int *of_kind = planner->plan->of_kind;
	bool some_orbit = of_kind[NAV_EPHEMERIS] || of_kind[NAV_ALMANAC];

	if (stale[NAV_EPHEMERIS] && !of_kind[NAV_EPHEMERIS] && !(lenient && some_orbit))
		return refuse_stale(planner, stale[NAV_EPHEMERIS]);
	if (stale[NAV_ALMANAC] && !some_orbit)
		return refuse_stale(planner, stale[NAV_ALMANAC]);

	nav_tally_report(&planner->left_out);
	return some_orbit ? 0 : report_error(ENODATA, "there is nothing that the receiver can use");
}

int assist_plan_make(struct assist_plan *plan, const struct nav_load *load,
		     char *const *paths, enum nav_format format, double now, bool lenient)
{
	struct planner planner = { .load = *load, .plan = plan, .format = format, .now = now };
	const struct nav_record *rec;
	int error;

	*plan = (struct assist_plan){ .store = nav_store_create(now) };
	planner.load.record = take_record;
	planner.load.hint = now;
	error = nav_load(&planner.load, paths);
	if (error || stop_requested())
		return error ?: -EINTR;

	nav_store_for_each(rec, plan->store)
		consider(&planner, rec);
	return judge(&planner, lenient);
}

void assist_plan_free(struct assist_plan *plan)
{
	free(plan->store);
}

struct nav_text assist_summary(const unsigned int of_kind[NAV_KINDS])
{
	struct nav_text text = {};

	for (int kind = 0; kind < NAV_KINDS; kind++)
		if (of_kind[kind])
			text = nav_text("%s%s%s", text.s, text.s[0] ? ", " : "",
					nav_quantity(of_kind[kind], kind).s);
	return text;
}
