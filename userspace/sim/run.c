// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* --receiver: runs a receiver against the clock, or as fast as it can. */
#include <err.h>
#include <signal.h>
#include <sys/resource.h>

#include "pulse.h"
#include "remote.h"
#include "uart.h"

#define DEFAULT_BAUD	115200

/* From start-up to the first epoch, when --start names it. */
#define LEAD_NS		SIM_MS(200)

/* No message follows a pulse sooner than this, however late the pulse was. */
#define AFTER_PULSE_NS	SIM_MS(25)

/* How often the board's speed and power are looked at. */
#define BOARD_POLL_NS	SIM_MS(100)

/* A priority at which pulses stay on time while the board is busy. */
#define PULSE_NICENESS	(-15)

/**
 * struct run - everything that the loop serves
 * @options: the command line
 * @raw_to_gps: GPS time minus sim_now()
 * @last_instant: of the last epoch, or just before the first
 * @board_due: when to look at the board next
 * @rx: the receiver
 * @uart: its port
 * @pulse: its pulse line
 * @remote: its socket
 */
struct run {
	const struct sim_options *options;
	s64 raw_to_gps;
	s64 last_instant;
	s64 board_due;
	struct sim_receiver rx;
	struct sim_uart uart;
	struct sim_pulse pulse;
	struct sim_remote remote;
};

static volatile sig_atomic_t interrupted;

static void interrupt(int signal)
{
	interrupted = signal;
}

static void catch_signals(void)
{
	const struct sigaction action = { .sa_handler = interrupt };

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
}

static void read_clock(struct run *run)
{
	run->rx.now = sim_now() + run->raw_to_gps;
}

static void set_clock(struct run *run)
{
	const struct sim_options *options = run->options;
	struct sim_leap *leap = &run->rx.leap;
	bool given = options->start_ns != SIM_UNSET;
	s64 raw = sim_now();
	s64 start = given ? options->start_ns :
			    sim_clock_ns(CLOCK_REALTIME) + options->offset_ns;

	*leap = options->leap;
	if (leap->seconds == SIM_UNSET)
		leap->seconds = gnss_historic_leap_seconds(leap->step ? leap->day :
							   start / GNSS_DAY_NS);
	run->rx.now = sim_gps_of_unix(start, leap) - (given ? LEAD_NS : 0);
	if (run->rx.now < 0 || start >= GNSS_LAST_DAY * GNSS_DAY_NS)
		errx(SIM_EXIT_USAGE, "the time is not between 1980-01-06 and 2199; give --start");
	run->raw_to_gps = run->rx.now - raw;
	run->last_instant = run->rx.now + (given ? LEAD_NS - 1 : 0);
}

static s64 first_baud(const struct run *run)
{
	if (run->options->baud != SIM_UNSET)
		return run->options->baud;
	if (run->options->no_wait)
		return 0;
	return run->uart.port_baud > 0 ? run->uart.port_baud : DEFAULT_BAUD;
}

static void apply_presets(struct run *run)
{
	for (int i = 0; i < run->options->preset_count; i++)
		if (!sim_assign(&run->rx, run->options->presets[i], stderr))
			exit(SIM_EXIT_USAGE);
}

static s64 next_instant(const struct run *run)
{
	s64 period = SIM_MS(run->rx.settings.period_ms);

	return (run->last_instant / period + 1) * period;
}

static bool has_epochs_left(const struct run *run)
{
	return run->rx.tally.epochs < run->options->count;
}

static void make_epoch(struct run *run)
{
	run->last_instant = next_instant(run);
	sim_receiver_epoch(&run->rx, run->last_instant);
}

static void run_at_once(struct run *run)
{
	struct sim_receiver *rx = &run->rx;

	while (has_epochs_left(run)) {
		if (rx->boot_at <= rx->now)
			sim_receiver_boot(rx);
		rx->now = next_instant(run);
		make_epoch(run);
		sim_wire_write_all(&run->uart.wire, rx->out.data, rx->out.size);
		rx->out.size = 0;
	}
}

static s64 epoch_due(const struct run *run)
{
	s64 instant = next_instant(run);
	s64 due = instant + SIM_MS(run->rx.conditions.latency_ms);

	if (!has_epochs_left(run))
		return SIM_NEVER;
	return instant % NSEC_PER_SEC ? due : max(due, run->pulse.rose_at + AFTER_PULSE_NS);
}

/* Pulses and epochs keep their order even when both are overdue. */
static s64 step_engine(struct run *run)
{
	s64 pulse = sim_pulse_due(&run->pulse, &run->rx);
	s64 epoch = epoch_due(run);

	if (min(pulse, epoch) > run->rx.now)
		return min(pulse, epoch);
	if (pulse <= epoch)
		sim_pulse_step(&run->pulse, &run->rx);
	else
		make_epoch(run);
	return min(sim_pulse_due(&run->pulse, &run->rx), epoch_due(run));
}

static s64 step_board(struct run *run)
{
	struct sim_receiver *rx = &run->rx;

	if (rx->now >= run->board_due) {
		run->board_due = rx->now + BOARD_POLL_NS;
		sim_uart_check_speed(&run->uart, rx);
		if (run->options->follow_power)
			sim_receiver_set_power(rx, sim_wire_powered(&run->uart.wire));
	}
	/* The reply to the command that caused a reboot leaves before it. */
	if (rx->now >= rx->boot_at && !rx->out.size)
		sim_receiver_boot(rx);
	return run->board_due;
}

/* Do what is due. Returns when something next will be. */
static s64 step(struct run *run)
{
	s64 period_ms = run->rx.settings.period_ms;
	s64 due;

	sim_uart_transmit(&run->uart, &run->rx);
	due = step_board(run);
	due = min(due, sim_input_serve(&run->uart.input, &run->rx));
	/* A new rate holds from now on, not from the last epoch. */
	if (period_ms != run->rx.settings.period_ms)
		run->last_instant = run->rx.now;
	due = min(due, step_engine(run));
	return min(due, sim_uart_due(&run->uart, &run->rx));
}

static void note_clock_offset(struct run *run)
{
	struct sim_receiver *rx = &run->rx;
	s64 system = sim_gps_of_unix(sim_clock_ns(CLOCK_REALTIME), &rx->leap);

	rx->tally.clock_offset_ns = system - (sim_now() + run->raw_to_gps);
}

static void wait_for_work(struct run *run, s64 due)
{
	struct pollfd fds[1 + SIM_REMOTE_FDS] = {
		{ run->uart.wire.readable ? run->uart.wire.fd : -1, POLLIN, 0 },
	};

	sim_remote_watch(&run->remote, fds + 1);
	sim_poll(fds, ARRAY_SIZE(fds), due - run->raw_to_gps);
	note_clock_offset(run);
	read_clock(run);
	if (fds[0].revents)
		sim_uart_receive(&run->uart, &run->rx);
	sim_remote_serve(&run->remote, fds + 1, &run->rx);
}

static void run_in_time(struct run *run)
{
	struct sim_receiver *rx = &run->rx;

	if (run->options->pulse)
		setpriority(PRIO_PROCESS, 0, PULSE_NICENESS);
	catch_signals();
	sim_pulse_open(&run->pulse, rx, run->options->pulse);
	sim_remote_open(&run->remote, run->options->socket);

	for (read_clock(run); !interrupted && !rx->conditions.quit;) {
		s64 due = step(run);

		sim_remote_notify(&run->remote, rx);
		if (!has_epochs_left(run) && !rx->out.size)
			break;
		wait_for_work(run, due);
	}
	sim_pulse_close(&run->pulse, rx);
	sim_remote_close(&run->remote);
}

int sim_run_receiver(const struct sim_options *options)
{
	static struct run run;

	run.options = options;
	sim_choose_model(&run.rx, options->subject, options->protocol);
	sim_uart_open(&run.uart, options);
	set_clock(&run);
	sim_receiver_init(&run.rx, options, first_baud(&run));
	apply_presets(&run);

	if (options->no_wait)
		run_at_once(&run);
	else
		run_in_time(&run);
	if (!has_epochs_left(&run))
		sim_wire_drain(&run.uart.wire);
	sim_wire_close(&run.uart.wire);
	return EXIT_SUCCESS;
}
