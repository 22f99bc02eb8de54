// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A receiver's life: booting, searching, and giving epochs and pulses. */
#include "assist_store.h"
#include "receiver.h"

#define BOOT_NS		SIM_MS(300)

/* The share of the line that epochs may take, so that it is idle at times. */
#define LINE_PERCENT	75
#define MAX_BACKLOG	(SIM_QUEUE_SIZE / 2)

void sim_receiver_init(struct sim_receiver *rx, const struct sim_options *options,
		       s64 baud)
{
	rx->factory = (struct sim_settings){
		.period_ms = options->period_ms == SIM_UNSET ?
			     (int)rx->model->period_ms : options->period_ms,
		.baud = baud,
		.systems = rx->model->systems,
		.pulse_enabled = true,
		.pulse_width_ns = SIM_MS(100),
		.pulse_inverted = options->pulse_active_low,
	};
	if (rx->protocol->prepare)
		rx->protocol->prepare(rx);
	rx->flash = rx->factory;
	rx->settings = rx->factory;
	rx->conditions = (struct sim_conditions){
		.fix = GNSS_EPOCH_MODE_3D,
		.pulse = true,
		.latency_ms = 30,
		.leap_confirmed = true,
		.hot_ttff_ms = 1500,
		.warm_ttff_ms = 4000,
		.cold_ttff_ms = 7000,
	};

	rx->baud = baud;
	rx->powered = true;
	rx->mode = GNSS_EPOCH_MODE_3D;
	rx->knows = options->cold ? 0 : SIM_KNOWS_ALL;
	rx->boot_at = options->cold ? rx->now : SIM_NEVER;
	rx->pulse_fit_at = rx->now;
	rx->overload = options->overload;
	rx->fix_lag = options->fix_lag == SIM_UNSET ?
		      (int)rx->model->fix_lag : options->fix_lag;
	sim_scene_init(&rx->scene, options->position, options->speed, rx->now);
}

static void stop_engine(struct sim_receiver *rx)
{
	rx->has_fix = false;
	rx->mode = GNSS_EPOCH_MODE_NONE;
	rx->view_count = 0;
	sim_scene_lose_lock(&rx->scene);
}

static void start_engine(struct sim_receiver *rx)
{
	stop_engine(rx);
	rx->suspended = false;
	rx->started_at = rx->now;
	rx->searching = 1;
	rx->tally.ttff_ms = 0;
}

void sim_receiver_suspend(struct sim_receiver *rx)
{
	stop_engine(rx);
	rx->suspended = true;
}

void sim_receiver_restart(struct sim_receiver *rx, unsigned int forget)
{
	sim_assist_forget(rx, forget);
	start_engine(rx);
	rx->tally.restarts++;
	if (forget & ~SIM_KNOWS_EPHEMERIS)
		rx->tally.last_restart = SIM_COLD;
	else
		rx->tally.last_restart = forget ? SIM_WARM : SIM_HOT;
}

void sim_receiver_reboot(struct sim_receiver *rx)
{
	stop_engine(rx);
	rx->boot_at = rx->now + BOOT_NS;
}

void sim_receiver_boot(struct sim_receiver *rx)
{
	rx->boot_at = SIM_NEVER;
	rx->settings = rx->flash;
	rx->assisting = rx->settings.assist;
	rx->pulse_fit_at = 0;
	sim_receiver_set_baud(rx, rx->settings.baud);
	start_engine(rx);
	rx->tally.reboots++;
	rx->tally.last_restart = SIM_REBOOT;
	if (rx->protocol->greet)
		rx->protocol->greet(rx);
}

void sim_receiver_take_request(struct sim_receiver *rx)
{
	static const unsigned int forgotten[] = {
		[SIM_HOT] = 0, [SIM_WARM] = SIM_KNOWS_EPHEMERIS, [SIM_COLD] = SIM_KNOWS_ALL,
	};

	if (rx->conditions.restart == SIM_REBOOT)
		sim_receiver_reboot(rx);
	else if (rx->conditions.restart != SIM_NO_RESTART)
		sim_receiver_restart(rx, forgotten[rx->conditions.restart]);
	rx->conditions.restart = SIM_NO_RESTART;
}

void sim_receiver_save(struct sim_receiver *rx)
{
	rx->flash = rx->settings;
	rx->tally.flash_writes++;
}

void sim_receiver_set_baud(struct sim_receiver *rx, s64 baud)
{
	if (!rx->conditions.baud_stuck)
		rx->baud = baud;
}

void sim_receiver_set_power(struct sim_receiver *rx, bool on)
{
	if (on == rx->powered)
		return;
	rx->powered = on;
	rx->out.size = 0;
	sim_receiver_reboot(rx);
	if (!on)
		rx->boot_at = SIM_NEVER;
}

bool sim_receiver_pulses(const struct sim_receiver *rx)
{
	const struct sim_settings *settings = &rx->settings;

	if (!sim_receiver_is_up(rx) || rx->suspended || !settings->pulse_enabled)
		return false;
	return min_t(s64, rx->mode, rx->conditions.fix) >= settings->pulse_least_fix ||
	       rx->now - rx->pulse_fit_at < SIM_MS(settings->pulse_holdover_ms);
}

/* However short the search, one epoch shows it. */
static enum gnss_epoch_mode reachable_mode(struct sim_receiver *rx, s64 instant)
{
	if (rx->searching &&
	    (rx->searching++ == 1 || instant - rx->started_at < sim_assist_time_to_fix(rx)))
		return GNSS_EPOCH_MODE_NONE;
	return rx->conditions.fix;
}

static void note_fix(struct sim_receiver *rx, const struct sim_view *view, s64 instant)
{
	rx->mode = view->fix.mode;
	rx->has_fix = sim_has_fix(view);
	if (rx->mode >= rx->settings.pulse_least_fix)
		rx->pulse_fit_at = instant;
	if (!rx->has_fix)
		return;
	if (rx->searching)
		rx->tally.ttff_ms = (instant - rx->started_at) / NSEC_PER_MSEC;
	rx->searching = 0;
	rx->knows = SIM_KNOWS_ALL;
}

/* Without the time, a receiver counts from the start of GPS time. */
static struct sim_instant believed_time(const struct sim_receiver *rx, s64 instant)
{
	static const struct sim_leap no_leap;
	s64 start_second = rx->started_at - rx->started_at % NSEC_PER_SEC;

	if (!sim_receiver_knows_time(rx))
		return sim_instant_at(max_t(s64, instant - start_second, 0), &no_leap);
	instant += SIM_S(rx->conditions.time_error_s);
	return sim_instant_at(max_t(s64, instant, 0), &rx->leap);
}

static size_t epoch_size(const struct sim_receiver *rx, struct sim_epoch *epoch,
			 unsigned int parts)
{
	static struct sim_output trial;

	trial.size = 0;
	epoch->parts = parts;
	rx->protocol->send_epoch(rx, epoch, &trial);
	return trial.size;
}

/* The parts of a second's first epoch, and of its others. */
struct plan {
	unsigned int first, others;
};

/* The richest plan that the line has room for. */
static const struct plan *choose_plan(const struct sim_receiver *rx,
				      const struct sim_view *view)
{
	static const struct plan plans[] = {
		{ SIM_STATUS | SIM_SKY | SIM_OBSERVATIONS, SIM_SKY | SIM_OBSERVATIONS },
		{ SIM_STATUS | SIM_SKY | SIM_OBSERVATIONS, SIM_OBSERVATIONS },
		{ SIM_STATUS | SIM_SKY | SIM_OBSERVATIONS, 0 },
		{ SIM_STATUS | SIM_SKY, 0 },
		{ SIM_STATUS, 0 },
		{ 0, 0 },
	};
	s64 others = (MSEC_PER_SEC - 1) / rx->settings.period_ms;
	struct sim_epoch epoch = { view, view, 0 };
	const struct plan *plan = plans;

	if (rx->overload || !rx->baud)
		return plan;
	for (; plan->first; plan++) {
		s64 bytes = epoch_size(rx, &epoch, plan->first);

		if (others)
			bytes += others * epoch_size(rx, &epoch, plan->others);
		if (bytes * 10 * 100 <= rx->baud * LINE_PERCENT)
			break;
	}
	return plan;
}

void sim_receiver_epoch(struct sim_receiver *rx, s64 instant)
{
	const size_t ring = ARRAY_SIZE(rx->views);
	struct sim_view *view = &rx->views[rx->view_count % ring];
	bool first = instant % NSEC_PER_SEC < SIM_MS(rx->settings.period_ms);
	struct sim_epoch epoch = { .view = view };

	if (!sim_receiver_is_up(rx) || rx->suspended)
		return;

	sim_scene_observe(&rx->scene, instant, rx->settings.systems, rx->model->bands,
			  reachable_mode(rx, instant), view);
	note_fix(rx, view, instant);
	view->time = believed_time(rx, instant);

	if (first || !rx->view_count) {
		const struct plan *plan = choose_plan(rx, view);

		epoch.parts = first ? plan->first : plan->others;
		rx->later_parts = plan->others;
	} else {
		epoch.parts = rx->later_parts;
	}
	if (rx->view_count >= rx->fix_lag)
		epoch.solved = &rx->views[(rx->view_count - rx->fix_lag) % ring];
	/* A line that has fallen behind loses epochs, and keeps room for replies. */
	if (rx->out.size < MAX_BACKLOG)
		rx->protocol->send_epoch(rx, &epoch, &rx->out);

	rx->view_count++;
	rx->tally.epochs++;
	rx->tally.utc = sim_unix_seconds(&view->time);
}
