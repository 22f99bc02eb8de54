// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl: finds the subcommand, parses its options, and ends cleanly. */
#include <signal.h>
#include <unistd.h>

#include "command.h"
#include "lib/wait.h"

#define for_each_command(entry) \
	for (entry = __start_gnssctl_commands; entry < __stop_gnssctl_commands; entry++)

static int show_overview(void)
{
	const struct command *const *entry;

	output_string(&standard_output,
		      "Usage: gnssctl COMMAND [OPTION]... [ARGUMENT]...\n"
		      "Read and control GNSS receivers, or read their captures.\n"
		      "\nCommands:\n");
	for_each_command(entry)
		output_printf(&standard_output, "  %-9s %s\n", (*entry)->name,
			      (*entry)->summary);
	output_string(&standard_output,
		      "\nA SOURCE is a device (default /dev/gnss0), a capture file, or - for\n"
		      "standard input. 'gnssctl COMMAND --help' tells more, and\n"
		      "'gnssctl --version' gives the release.\n"
		      "\nExample:\n"
		      "  gnssctl epochs --count 5\n");
	return STATUS_OK;
}

static int show_help(const struct command *command)
{
	struct output *output = &standard_output;
	const char *line;
	int length;

	output_printf(output, "Usage: gnssctl %s [OPTION]...%s%s\n%c%s.\n",
		      command->name, command->arguments ? " " : "",
		      command->arguments ?: "", toupper(command->summary[0]),
		      command->summary + 1);
	if (command->description)
		output_printf(output, "\n%s", command->description);

	output_string(output, "\nOptions:\n");
	options_describe(command->options, output);

	output_string(output, "\nExamples:\n");
	for (line = command->examples; *line; line += length + !!line[length]) {
		length = strcspn(line, "\n");
		output_printf(output, "  %.*s\n", length, line);
	}
	return STATUS_OK;
}

static int run_command(const struct command *command, int argc, char **argv)
{
	int first = options_parse(command->options, argc, argv);

	if (first == OPTIONS_HELP)
		return show_help(command);

	if (first < 0)
		report("see 'gnssctl %s --help'", command->name);
	else if (argc - first < command->min_arguments)
		report("%s needs %s; see 'gnssctl %s --help'", command->name,
		       command->arguments, command->name);
	else if (argc - first > command->max_arguments)
		report("unexpected argument '%s'; see 'gnssctl %s --help'",
		       argv[first + command->max_arguments], command->name);
	else
		return command->run(argc - first, argv + first);
	return STATUS_USAGE;
}

static int dispatch(int argc, char **argv)
{
	const struct command *const *entry;
	const char *name;
	bool help;

	if (!argc) {
		standard_output.fd = STDERR_FILENO;
		show_overview();
		return STATUS_USAGE;
	}
	if (!strcmp(argv[0], "--version") || !strcmp(argv[0], "-V")) {
		output_string(&standard_output, "gnssctl " GNSS_EPOCH_VERSION "\n");
		return STATUS_OK;
	}

	help = !strcmp(argv[0], "--help") || !strcmp(argv[0], "-h") ||
	       !strcmp(argv[0], "help");
	name = argv[help];
	if (!name)
		return show_overview();

	for_each_command(entry)
		if (!strcmp((*entry)->name, name))
			return help ? show_help(*entry) : run_command(*entry, argc, argv);

	report("unknown command '%s'; see 'gnssctl --help'", name);
	return STATUS_USAGE;
}

int main(int argc, char **argv)
{
	int status, error;

	stop_catch_signals();
	status = dispatch(argc - 1, argv + 1);
	progress_clear();
	error = output_commit(&standard_output);

	/* Die of the signal, so that a calling shell stops too. */
	if (stop_signal()) {
		signal(stop_signal(), SIG_DFL);
		raise(stop_signal());
	}

	/* That the reader has had enough is no failure. */
	if (error == -EPIPE && (status == -EPIPE || status == -EINTR))
		return STATUS_OK;
	if (status < 0 || (error && error != -EPIPE))
		return STATUS_FAILED;
	return status;
}
