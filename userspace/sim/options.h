/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The command line. */
#ifndef GNSS_SIM_OPTIONS_H
#define GNSS_SIM_OPTIONS_H

#include "clock.h"

#define SIM_EXIT_USAGE	2
#define SIM_UNSET	(-1)
#define SIM_MAX_PRESETS	32
#define SIM_MAX_FIX_LAG	9
#define SIM_MIN_BAUD	300
#define SIM_MAX_BAUD	4000000
#define SIM_MIN_PERIOD_MS	50
#define SIM_MAX_PERIOD_MS	60000

enum sim_action {
	SIM_NO_ACTION,
	SIM_PLAY,
	SIM_RECEIVER,
	SIM_TELL,
	SIM_GET,
	SIM_WAIT,
};

/* As in --help. A number that was not given is SIM_UNSET, a path NULL. */
struct sim_options {
	enum sim_action action;
	const char *subject;	/* the capture or the compatible */
	char **words;		/* of a request to a running simulator */
	int word_count;
	s64 timeout_ns;

	int unit;		/* unset off the test board */
	const char *output;
	const char *pty;
	const char *pulse;
	const char *socket;
	const char *record;
	int baud;

	int chunk;
	s64 loops;

	const char *protocol;
	s64 count;
	int period_ms;
	int fix_lag;
	s64 start_ns;		/* since 1970 */
	s64 offset_ns;
	struct sim_leap leap;
	double position[3];	/* degrees north, degrees east, metres */
	double speed;
	bool no_wait;
	bool pulse_active_low;
	bool cold;
	bool overload;
	bool follow_power;
	const char *presets[SIM_MAX_PRESETS];
	int preset_count;
};

/* Exits after --help, and with SIM_EXIT_USAGE after a mistake. */
void sim_parse_options(struct sim_options *options, int argc, char **argv);

/* Whether all of @text is an integer in @base from @least to @most. */
bool sim_parse_integer(const char *text, int base, s64 least, s64 most,
		       s64 *value);
bool sim_parse_real(const char *text, double least, double most, double *value);

/* One for each action. They return the exit status. */
int sim_play(const struct sim_options *options);
int sim_run_receiver(const struct sim_options *options);
int sim_request(const struct sim_options *options);

#endif /* GNSS_SIM_OPTIONS_H */
