// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* getopt_long() driven by a table, and the parsers of common values. */
#include <getopt.h>
#include <math.h>
#include <stdio.h>

#include "options.h"
#include "portable/epoch/calendar.h"
#include "portable/families/catalog.h"

#define MAX_OPTIONS	48
#define HELP_COLUMN	26

/* getopt's value for the first option, if that has no letter. */
#define FIRST_CODE	256

bool parse_integer(const char *text, s64 low, s64 high, s64 *value)
{
	char *end;
	s64 number;

	errno = 0;
	number = strtoll(text, &end, strpbrk(text, "xX") ? 16 : 10);
	if (errno || end == text || *end || number < low || number > high)
		return false;
	*value = number;
	return true;
}

bool parse_real(const char *text, double low, double high, double *value)
{
	char *end;
	double number = strtod(text, &end);

	if (end == text || *end || !(number >= low && number <= high))
		return false;
	*value = number;
	return true;
}

int option_refuse(const struct option_spec *option, const char *text,
		  const char *wanted)
{
	return report_error(EINVAL, "--%s needs %s, not '%s'", option->name,
			    wanted, text);
}

int option_flag(const struct option_spec *option, const char *text)
{
	*(bool *)option->value = !text;
	return 0;
}

int option_text(const struct option_spec *option, const char *text)
{
	*(const char **)option->value = text;
	return 0;
}

int option_number(const struct option_spec *option, const char *text)
{
	char wanted[80];

	if (parse_integer(text, option->low, option->high, option->value))
		return 0;

	snprintf(wanted, sizeof(wanted), option->high == S64_MAX ?
		 "a whole number from %lld up" : "a whole number from %lld to %lld",
		 option->low, option->high);
	return option_refuse(option, text, wanted);
}

int option_seconds(const struct option_spec *option, const char *text)
{
	double seconds;

	if (!parse_real(text, 0.001, 2e6, &seconds))
		return option_refuse(option, text, "seconds from 0.001 to 2000000");
	*(int *)option->value = lround(seconds * MSEC_PER_SEC);
	return 0;
}

int option_choice(const struct option_spec *option, const char *text)
{
	const char *choice = option->argument;
	int index;

	for (index = 0; *choice; index++) {
		size_t length = strcspn(choice, "|");

		if (length == strlen(text) && !strncasecmp(choice, text, length)) {
			*(int *)option->value = index;
			return 0;
		}
		choice += length + !!choice[length];
	}
	return option_refuse(option, text, option->argument);
}

int option_date(const struct option_spec *option, const char *text)
{
	int year, month, day, found = GNSS_UNKNOWN;
	char extra;

	if (sscanf(text, "%4d-%2d-%2d%c", &year, &month, &day, &extra) == 3)
		found = gnss_day_of_date(year, month, day);
	if (found < GNSS_GPS_FIRST_DAY)
		return option_refuse(option, text,
				     "a date from 1980-01-06 to 2199-12-31, as YYYY-MM-DD");
	*(int *)option->value = found;
	return 0;
}

int option_protocols(const struct option_spec *option, const char *text)
{
	const char *name = text;

	do {
		size_t length = strcspn(name, ",");
		int protocol = gnss_protocol_by_name(name, length);

		if (protocol < 0)
			return option_refuse(option, text, "nmea, rtcm3, sbp, ubx or unistar");
		*(unsigned int *)option->value |= BIT(protocol);
		name += length;
	} while (*name++);
	return 0;
}

/* Fill in getopt_long()'s two descriptions of @options. */
static void translate(const struct option_spec *options, struct option *longs,
		      char *letters)
{
	int i;

	letters = stpcpy(letters, ":h");
	for (i = 0; options && options[i].name && i < MAX_OPTIONS; i++) {
		longs[i].name = options[i].name;
		longs[i].has_arg = options[i].argument ? required_argument : no_argument;
		longs[i].val = options[i].letter ?: FIRST_CODE + i;
		if (!options[i].letter)
			continue;
		*letters++ = options[i].letter;
		if (options[i].argument)
			*letters++ = ':';
	}
	longs[i] = (struct option){ .name = "help", .val = 'h' };
}

static int refuse_unknown(const char *word)
{
	if (optopt && strncmp(word, "--", 2))
		return report_error(EINVAL, "unknown option -%c", optopt);
	return report_error(EINVAL, "unknown option %s", word);
}

int options_parse(const struct option_spec *options, int argc, char **argv)
{
	char letters[2 * MAX_OPTIONS + sizeof(":h")] = "";
	struct option longs[MAX_OPTIONS + 2] = {};
	int code, i;

	translate(options, longs, letters);
	optind = 0;
	while ((code = getopt_long(argc, argv, letters, longs, NULL)) != -1) {
		if (code == 'h')
			return OPTIONS_HELP;
		if (code == ':')
			return report_error(EINVAL, "%s needs a value", argv[optind - 1]);
		if (code == '?')
			return refuse_unknown(argv[optind - 1]);

		for (i = 0; longs[i].val != code; i++)
			;
		if (options[i].parse(&options[i], options[i].argument ? optarg : NULL))
			return -EINVAL;
	}
	return optind;
}

static void describe(const struct option_spec *option, struct output *output)
{
	char letter[] = { '-', option->letter, ',', '\0' };
	char usage[128];
	int length;

	length = snprintf(usage, sizeof(usage), "  %3s --%s%s%s",
			  option->letter ? letter : "", option->name,
			  option->argument ? " " : "", option->argument ?: "");
	if (length < HELP_COLUMN)
		output_printf(output, "%-*s%s\n", HELP_COLUMN, usage, option->help);
	else
		output_printf(output, "%s\n%*s%s\n", usage, HELP_COLUMN, "", option->help);
}

void options_describe(const struct option_spec *options, struct output *output)
{
	static const struct option_spec help = {
		.name = "help", .letter = 'h', .help = "show this help",
	};

	for (; options && options->name; options++)
		describe(options, output);
	describe(&help, output);
}
