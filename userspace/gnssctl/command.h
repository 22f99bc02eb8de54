/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A subcommand of gnssctl: one file that ends in COMMAND(). */
#ifndef GNSSCTL_COMMAND_H
#define GNSSCTL_COMMAND_H

#include "lib/options.h"

enum status {
	STATUS_OK,
	STATUS_FAILED,	/* the input, the device or the receiver let us down */
	STATUS_USAGE,	/* the command line is wrong */
};

#define ANY_NUMBER	INT_MAX

/**
 * struct command - a subcommand
 * @name: what the user types
 * @arguments: those that are not options, as the help shows them
 * @summary: a few words for the list of commands
 * @description: lines for its own help, each ending in a newline; may be NULL
 * @examples: whole command lines, each ending in a newline
 * @options: its options; may be NULL
 * @min_arguments: fewest other arguments
 * @max_arguments: most, or ANY_NUMBER
 * @run: gets the other arguments, which end with NULL, from @argv[0] on. It
 *	returns an &enum status, or a negative errno that it has reported. It
 *	prints to standard_output, and returns soon after stop_requested().
 */
struct command {
	const char *name;
	const char *arguments;
	const char *summary;
	const char *description;
	const char *examples;
	const struct option_spec *options;
	int min_arguments;
	int max_arguments;
	int (*run)(int argc, char **argv);
};

/* COMMAND(identifier, .name = ..., ...); */
#define COMMAND(identifier, ...)					\
	static const struct command identifier##_command = { __VA_ARGS__ }; \
	static const struct command *const identifier##_entry		\
	__attribute__((used, section("gnssctl_commands"))) = &identifier##_command

/* The linker marks the ends of the section that COMMAND() fills. */
extern const struct command *const __start_gnssctl_commands[];
extern const struct command *const __stop_gnssctl_commands[];

#endif /* GNSSCTL_COMMAND_H */
