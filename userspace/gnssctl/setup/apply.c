// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* An entry is carried out by the commands that its user would have typed. */
#include <sys/wait.h>
#include <unistd.h>

#include "../command.h"
#include "apply.h"
#include "lib/device.h"
#include "lib/report.h"
#include "lib/source.h"
#include "lib/wait.h"

#define MAX_ARGUMENTS	16
#define LISTEN_MS	5000

/* A receiver that has just started may talk before it listens. */
#define ATTEMPTS	3
#define RETRY_MS	2000

static int become(const char *const *arguments)
{
	char program[PATH_MAX];

	if (realpath("/proc/self/exe", program))
		execv(program, (char *const *)arguments);
	return report_errno("cannot run gnssctl");
}

int setup_attach(const struct setup_entry *entry, const char *tty)
{
	const struct setup_value *values = entry->values;
	const char *arguments[MAX_ARGUMENTS] = { "gnssctl", "attach", tty };
	const char **next = &arguments[3];

	if (values[SETUP_RECEIVER].text) {
		*next++ = "--receiver";
		*next++ = values[SETUP_RECEIVER].text;
	}
	/* A search is left to setup_configure(), which can repeat it. */
	if (strcmp(values[SETUP_BAUD].text ?: "auto", "auto")) {
		*next++ = "--baud";
		*next++ = values[SETUP_BAUD].text;
	}
	if (!strcmp(values[SETUP_PULSE].text ?: "", "none"))
		*next++ = "--no-pulse";
	return become(arguments);
}

static bool run_config(const char *node, const char *setting)
{
	pid_t child = fork();
	int status;

	if (!child) {
		become((const char *[]){ "gnssctl", "config", "--device", node, setting, NULL });
		_exit(STATUS_FAILED);
	}
	if (child < 0)
		return !report_errno("fork");
	return waitpid(child, &status, 0) == child && !status;
}

/* Try the settings that are not yet @done. Return whether all now are. */
static bool apply_settings(const struct setup_entry *entry, const char *node, bool *done)
{
	bool all = true;

	for (size_t i = 0; i < entry->setting_count && !stop_requested(); i++) {
		done[i] = done[i] || run_config(node, entry->settings[i].text);
		all &= done[i];
	}
	return all;
}

static int end_at_frame(struct source *source, const struct gnss_frame *frame)
{
	return SOURCE_END;
}

/* 0 once a frame is heard, -ETIMEDOUT, or an error that is reported. */
static int hear(const char *node, const char *directory, bool search)
{
	struct source source = {
		SOURCE_DEFAULTS, .path = node, .frame = end_at_frame, .timeout_ms = LISTEN_MS,
	};
	int error;

	if (search) {
		error = attribute_write(directory, "baud", "auto");
		if (!error || error == -ETIMEDOUT || error == -EINTR)
			return error;
		return report_error(-error, "%s: cannot find its speed: %s", node,
				    strerror(-error));
	}

	error = source_run(&source);
	if (stop_requested())
		return -EINTR;
	return error ?: source.counters.frames ? 0 : -ETIMEDOUT;
}

static int await_receiver(const struct setup_entry *entry, const char *node,
			  const char *directory, bool search, bool *done)
{
	int error = hear(node, directory, search);

	if (error != -ETIMEDOUT)
		return error;

	/* The driver's own settings need no answer, and one may make it audible. */
	report("%s: [%s] is silent; still listening", node, entry->name.text);
	apply_settings(entry, node, done);

	/* Between searches, the port is free for other commands. */
	while (error == -ETIMEDOUT) {
		error = hear(node, directory, false);
		if (error == -ETIMEDOUT && search)
			error = hear(node, directory, true);
	}
	return error;
}

static int insist_on_settings(const struct setup_file *file, const struct setup_entry *entry,
			      const char *node, bool *done)
{
	struct source source = { SOURCE_DEFAULTS, .path = node, .frame = end_at_frame };
	int error;

	for (int attempt = 1; !apply_settings(entry, node, done); attempt++) {
		/* A receiver that has gone is no fault of the file's. */
		error = wait_ms(RETRY_MS) ?: source_open(&source);
		if (error)
			return error;
		source_close(&source);
		if (attempt < ATTEMPTS)
			continue;

		for (size_t i = 0; i < entry->setting_count; i++)
			if (!done[i])
				report("%s:%lu: %s did not take %s", file->path,
				       entry->settings[i].line, node, entry->settings[i].text);
		return STATUS_USAGE;
	}
	return stop_requested() ? -EINTR : STATUS_OK;
}

int setup_configure(const struct setup_file *file, const struct setup_entry *entry,
		    const char *node)
{
	const struct setup_value *baud = &entry->values[SETUP_BAUD];
	bool search = baud->text ? !strcmp(baud->text, "auto") : !setup_is_described(entry);
	char directory[PATH_MAX];
	bool *done;
	int error;

	error = device_directory(node, directory);
	if (error)
		return error;

	error = baud->text && !search ? attribute_write(directory, "baud", baud->text) : 0;
	if (error) {
		report("%s:%lu: %s cannot be set to %s baud: %s", file->path, baud->line, node,
		       baud->text, strerror(-error));
		return error == -EINVAL ? STATUS_USAGE : error;
	}

	done = xzalloc(entry->setting_count + 1);
	error = await_receiver(entry, node, directory, search, done) ?:
		insist_on_settings(file, entry, node, done);
	free(done);

	if (!error)
		report("%s is set up as [%s]", node, entry->name.text);
	return error;
}
