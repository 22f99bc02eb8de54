/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Command lines, described by tables that also give the help text. */
#ifndef GNSS_LIB_OPTIONS_H
#define GNSS_LIB_OPTIONS_H

#include "output.h"

/**
 * struct option_spec - one option; a table of them ends with an empty one
 * @name: its long form, without dashes
 * @letter: its short form, or 0
 * @argument: what the help calls its argument, or NULL if it has none
 * @help: a few words
 * @parse: stores @text at @value and returns 0, or reports why not
 * @value: where the result goes; untouched if the option is not given
 * @low: least number allowed
 * @high: greatest number allowed
 */
struct option_spec {
	const char *name;
	char letter;
	const char *argument;
	const char *help;
	int (*parse)(const struct option_spec *option, const char *text);
	void *value;
	s64 low, high;
};

/* Each macro checks the type of its variable. Further members may follow. */
#define OPTION(name_, argument_, help_, parse_, type, variable, ...) {	\
	.name = name_, .argument = argument_, .help = help_, .parse = parse_, \
	.value = _Generic(variable, type * : variable), __VA_ARGS__	\
}

#define OPTION_FLAG(name, variable, help, ...) \
	OPTION(name, NULL, help, option_flag, bool, variable, __VA_ARGS__)
#define OPTION_TEXT(name, argument, variable, help, ...) \
	OPTION(name, argument, help, option_text, const char *, variable, __VA_ARGS__)
#define OPTION_NUMBER(name, argument, variable, least, most, help) \
	OPTION(name, argument, help, option_number, s64, variable, .low = least, .high = most)

/* Seconds, with or without decimals, stored as milliseconds. */
#define OPTION_SECONDS(name, variable, help) \
	OPTION(name, "S", help, option_seconds, int, variable)

/* One of @choices, such as "json|rinex", stored as its index. */
#define OPTION_CHOICE(name, choices, variable, help) \
	OPTION(name, choices, help, option_choice, int, variable)

#define OPTION_JSON(variable) \
	OPTION_FLAG("json", variable, "print JSON Lines", .letter = 'j')
#define OPTION_DEVICE(variable) \
	OPTION_TEXT("device", "D", variable, "the receiver (default /dev/gnss0)", .letter = 'd')
#define OPTION_COUNT(variable, help) \
	OPTION("count", "N", help, option_number, s64, variable, \
	       .letter = 'n', .low = 1, .high = S64_MAX)

/* Stored as a day, as in calendar.h. */
#define OPTION_DATE(variable) \
	OPTION("date", "YYYY-MM-DD", "a date near the data's, if it has none", \
	       option_date, int, variable)

/* Names joined by commas, added to a mask. */
#define OPTION_PROTOCOL(variable) \
	OPTION("protocol", "P", "only nmea, rtcm3, sbp, ubx or unistar, or a list", \
	       option_protocols, unsigned int, variable, .letter = 'p')

int option_flag(const struct option_spec *option, const char *text);
int option_text(const struct option_spec *option, const char *text);
int option_number(const struct option_spec *option, const char *text);
int option_seconds(const struct option_spec *option, const char *text);
int option_choice(const struct option_spec *option, const char *text);
int option_date(const struct option_spec *option, const char *text);
int option_protocols(const struct option_spec *option, const char *text);

/* Report that @option needs @wanted, not @text. Return -EINVAL. */
int option_refuse(const struct option_spec *option, const char *text,
		  const char *wanted);

/* All of @text as a number in range; integers may be 0x hex. Nothing is reported. */
bool parse_integer(const char *text, s64 low, s64 high, s64 *value);
bool parse_real(const char *text, double low, double high, double *value);

#define OPTIONS_HELP	0

/*
 * Parse the options in @argv and move the other arguments to its end. Return
 * the index of the first of those, OPTIONS_HELP for --help, or -EINVAL.
 */
int options_parse(const struct option_spec *options, int argc, char **argv);

void options_describe(const struct option_spec *options, struct output *output);

#endif /* GNSS_LIB_OPTIONS_H */
