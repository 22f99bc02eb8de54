// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl setup: finds a device's entry in /etc/gnss-epoch.conf. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "../command.h"
#include "apply.h"
#include "lib/device.h"
#include "lib/report.h"

#define NUMBER_SIZE	sizeof("4294967295:4294967295")

static const char *path;
static bool for_udev;

/**
 * struct candidate - a tty or a receiver
 * @is_receiver: which of the two
 * @number: its device number, as sysfs spells them
 * @tty_number: that of the tty that a receiver is attached to, or empty
 * @links: those that udev is about to make for it, with spaces between
 */
struct candidate {
	bool is_receiver;
	char number[NUMBER_SIZE];
	char tty_number[NUMBER_SIZE];
	const char *links;
};

static bool device_number(const char *node, char number[NUMBER_SIZE])
{
	struct stat status;

	if (stat(node, &status) || !S_ISCHR(status.st_mode))
		return false;

	snprintf(number, NUMBER_SIZE, "%u:%u", major(status.st_rdev), minor(status.st_rdev));
	return true;
}

static int find_tty(const char *node, char number[NUMBER_SIZE])
{
	struct gnss_epoch_info info;
	char directory[PATH_MAX];
	int fd = device_open(node, O_RDONLY, &info);

	if (fd < 0)
		return fd;
	close(fd);

	snprintf(directory, sizeof(directory), "/sys/class/tty/%s", info.port);
	attribute_read(directory, "dev", number, NUMBER_SIZE);
	return 0;
}

static int identify(const char *node, struct candidate *candidate)
{
	char directory[PATH_MAX], text[PATH_MAX];

	if (access(node, F_OK))
		return device_report_open_error(node, errno);
	if (!device_number(node, candidate->number))
		return report_error(ENOTTY, "%s: neither a tty nor a receiver", node);

	snprintf(directory, sizeof(directory), "/sys/dev/char/%s", candidate->number);
	candidate->is_receiver = attribute_read(directory, "compatible", text, sizeof(text)) > 0;
	candidate->links = (for_udev ? getenv("DEVLINKS") : NULL) ?: "";
	return candidate->is_receiver ? find_tty(node, candidate->tty_number) : 0;
}

static bool has_word(const char *words, const char *word)
{
	size_t length;

	for (; *words; words += length + !!words[length]) {
		length = strcspn(words, " ");
		if (length == strlen(word) && !memcmp(words, word, length))
			return true;
	}
	return false;
}

static const struct setup_entry *entry_of(const struct setup_file *file,
					  const struct candidate *candidate)
{
	char number[NUMBER_SIZE];

	for (size_t i = 0; i < file->count; i++) {
		const char *port = file->entries[i].values[SETUP_PORT].text;

		if (!port)
			continue;
		if (has_word(candidate->links, port))
			return &file->entries[i];
		if (device_number(port, number) &&
		    (!strcmp(number, candidate->number) || !strcmp(number, candidate->tty_number)))
			return &file->entries[i];
	}
	return NULL;
}

/* A faulty entry gets its service too, which then fails where it is seen. */
static int tell_udev(const struct setup_entry *entry)
{
	output_string(&standard_output, "GNSS_LISTED=1\n");
	if (!entry->faulty)
		output_printf(&standard_output, "GNSS_NAME=%s\n", entry->name.text);
	return STATUS_OK;
}

static int set_up(const struct setup_file *file, const char *node)
{
	struct candidate candidate = {};
	const struct setup_entry *entry;
	int error = identify(node, &candidate);

	if (error)
		return error;

	entry = entry_of(file, &candidate);
	if (for_udev)
		return entry ? tell_udev(entry) : STATUS_OK;

	if (!entry || entry->faulty) {
		report("%s: its entry in %s is %s", node, file->path, entry ? "faulty" : "missing");
		return STATUS_USAGE;
	}
	if (candidate.is_receiver)
		return setup_configure(file, entry, node);
	return setup_attach(entry, node);
}

static void list_entry(const struct setup_entry *entry)
{
	const struct setup_value *values = entry->values;
	struct output *output = &standard_output;
	const char *port = values[SETUP_PORT].text;

	output_printf(output, "%s: %s (%s)", entry->name.text, port,
		      access(port, F_OK) ? "absent" : "present");
	for (int i = SETUP_PORT + 1; i < SETUP_KEY_COUNT; i++)
		if (values[i].text)
			output_printf(output, " %s=%s", setup_key_name(i), values[i].text);
	output_char(output, '\n');

	for (size_t i = 0; i < entry->setting_count; i++)
		output_printf(output, "  set %s\n", entry->settings[i].text);
}

static int list(const struct setup_file *file)
{
	for (size_t i = 0; i < file->count; i++)
		if (!file->entries[i].faulty)
			list_entry(&file->entries[i]);

	if (!file->count && !file->faults)
		report("%s names no receiver", file->path);
	return file->faults ? STATUS_USAGE : STATUS_OK;
}

static int run(int argc, char **argv)
{
	struct setup_file file = { .path = path ?: SETUP_FILE };
	int status = 0;

	if (for_udev && !argc) {
		report("--udev needs a DEVICE");
		return STATUS_USAGE;
	}

	/* Nobody has to have the usual file. */
	if (path || !access(file.path, F_OK) || errno != ENOENT)
		status = setup_file_read(&file);
	if (!status)
		status = argc ? set_up(&file, argv[0]) : list(&file);

	setup_file_free(&file);
	return status;
}

static const struct option_spec options[] = {
	OPTION_TEXT("file", "FILE", &path, "in place of " SETUP_FILE, .letter = 'f'),
	OPTION_FLAG("udev", &for_udev, "only print DEVICE's properties, for a udev rule"),
	{}
};

COMMAND(setup,
	.name = "setup",
	.arguments = "[DEVICE]",
	.summary = "check " SETUP_FILE ", or apply it to a device",
	.description =
	"Without a DEVICE, checks the file and lists its entries. With one, which is how\n"
	"systemd runs it, attaches a tty, or gives a /dev/gnssN its speed and settings.\n"
	"After a change to the file, run 'systemctl restart gnss-epoch'. An entry is:\n"
	"\n"
	"  [NAME]                  makes /dev/gnss/NAME\n"
	"  port = PATH             a tty, or a link in /dev/gnss/by-port\n"
	"  receiver = COMPATIBLE   for a tty, as for 'gnssctl attach'\n"
	"  baud = N|auto           default: auto for a tty, else the firmware's\n"
	"  pulse = dcd|none        for a tty\n"
	"  set NAME = VALUE        any number, as for 'gnssctl config'\n",
	.examples =
	"gnssctl setup\n"
	"gnssctl setup /dev/gnss0\n",
	.options = options,
	.max_arguments = 1,
	.run = run);
