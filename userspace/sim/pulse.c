// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Drives the pulse line. */
#include <err.h>
#include <fcntl.h>
#include <unistd.h>

#include "pulse.h"

#define WILD_OFFSET_NS	SIM_MS(600)
#define WILD_WIDTH_NS	SIM_MS(20)

void sim_pulse_drive(struct sim_pulse *pulse, bool high)
{
	const char *word = high ? "pull-up\n" : "pull-down\n";

	if (high != pulse->high && pulse->fd >= 0 &&
	    write(pulse->fd, word, strlen(word)) < 0)
		err(EXIT_FAILURE, "%s", pulse->path);
	pulse->high = high;
}

static void rise(struct sim_pulse *pulse, const struct sim_receiver *rx, s64 width)
{
	sim_pulse_drive(pulse, rx->settings.pulse_inverted);
	sim_pulse_drive(pulse, !rx->settings.pulse_inverted);
	pulse->rose_at = rx->now;
	pulse->fall_at = rx->now + width;
}

static void fall(struct sim_pulse *pulse, const struct sim_receiver *rx)
{
	sim_pulse_drive(pulse, rx->settings.pulse_inverted);
	pulse->fall_at = SIM_NEVER;
}

void sim_pulse_open_line(struct sim_pulse *pulse, const char *path, bool high)
{
	*pulse = (struct sim_pulse){
		.fd = path ? open(path, O_WRONLY) : -1,
		.path = path,
		.high = !high,
		.fall_at = SIM_NEVER,
		.wild_at = SIM_NEVER,
	};
	if (path && pulse->fd < 0)
		err(EXIT_FAILURE, "%s", path);
	sim_pulse_drive(pulse, high);
}

void sim_pulse_open(struct sim_pulse *pulse, const struct sim_receiver *rx,
		    const char *path)
{
	sim_pulse_open_line(pulse, path, rx->settings.pulse_inverted);
	pulse->second = SIM_S(rx->now / NSEC_PER_SEC + 1);
}

void sim_pulse_close(struct sim_pulse *pulse, const struct sim_receiver *rx)
{
	fall(pulse, rx);
	if (pulse->fd >= 0)
		close(pulse->fd);
}

s64 sim_pulse_due(const struct sim_pulse *pulse, const struct sim_receiver *rx)
{
	return min(pulse->second + rx->settings.pulse_delay_ns,
		   min(pulse->fall_at, pulse->wild_at));
}

static void mark_second(struct sim_pulse *pulse, struct sim_receiver *rx, s64 due)
{
	struct sim_conditions *conditions = &rx->conditions;

	if (conditions->wild_pulse) {
		conditions->wild_pulse--;
		pulse->wild_at = due + WILD_OFFSET_NS;
	}
	if (!conditions->pulse || !sim_receiver_pulses(rx))
		return;
	if (conditions->drop_pulses) {
		conditions->drop_pulses--;
	} else if (rx->now - due > SIM_PULSE_TOO_LATE_NS) {
		rx->tally.late_pulses++;
	} else {
		rise(pulse, rx, rx->settings.pulse_width_ns);
		rx->tally.pulses++;
	}
}

void sim_pulse_step(struct sim_pulse *pulse, struct sim_receiver *rx)
{
	s64 due = sim_pulse_due(pulse, rx);

	if (due == pulse->fall_at) {
		fall(pulse, rx);
	} else if (due == pulse->wild_at) {
		pulse->wild_at = SIM_NEVER;
		rise(pulse, rx, WILD_WIDTH_NS);
	} else {
		pulse->second += NSEC_PER_SEC;
		mark_second(pulse, rx, due);
	}
}
