// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads and checks the file. What is not defined is refused, and so is free for later. */
#include <stdarg.h>
#include <stdio.h>

#include "file.h"
#include "lib/input.h"
#include "lib/options.h"
#include "lib/report.h"
#include "portable/families/catalog.h"

#define BLANKS		" \t"
#define DIGITS		"0123456789"
#define WORD		"abcdefghijklmnopqrstuvwxyz_" DIGITS
#define SETTING_NAME	WORD "ABCDEFGHIJKLMNOPQRSTUVWXYZ./"
#define BY_PORT		"/dev/gnss/by-port/"
#define MAX_NAME	32
#define MIN_BAUD	300
#define MAX_BAUD	4000000

/* A file with this many is something else. */
#define MAX_FAULTS	100

static bool starts_with(const char *text, const char *prefix)
{
	return !strncmp(text, prefix, strlen(prefix));
}

static bool consists_of(const char *text, const char *characters)
{
	return *text && !text[strspn(text, characters)];
}

static bool is_receiver_node(const char *name)
{
	return starts_with(name, "gnss") && consists_of(name + strlen("gnss"), DIGITS);
}

static bool is_port(const char *text)
{
	return starts_with(text, "/dev/") && !strpbrk(text, BLANKS "*?") &&
	       !strstr(text, "//") && !strstr(text, "/.") && text[strlen(text) - 1] != '/' &&
	       !is_receiver_node(text + strlen("/dev/")) &&
	       (!starts_with(text, "/dev/gnss/") || starts_with(text, BY_PORT));
}

static bool is_receiver(const char *text)
{
	return gnss_model_by_name(text);
}

static bool is_baud(const char *text)
{
	s64 baud;

	return !strcmp(text, "auto") || (consists_of(text, DIGITS) && *text != '0' &&
					 parse_integer(text, MIN_BAUD, MAX_BAUD, &baud));
}

static bool is_pulse(const char *text)
{
	return !strcmp(text, "dcd") || !strcmp(text, "none");
}

static const struct key {
	const char *name;
	bool (*takes)(const char *text);
	const char *wanted;
	bool tty_only;
} keys[SETUP_KEY_COUNT] = {
	[SETUP_PORT] = { "port", is_port, "the whole path of a tty, or a link in " BY_PORT },
	[SETUP_RECEIVER] = { "receiver", is_receiver, "one that 'gnssctl attach --help' lists",
			     true },
	[SETUP_BAUD] = { "baud", is_baud, "auto, or 300 to 4000000" },
	[SETUP_PULSE] = { "pulse", is_pulse, "dcd or none", true },
};

const char *setup_key_name(enum setup_key key)
{
	return keys[key].name;
}

static struct setup_entry *current_entry(struct setup_file *file)
{
	return file->count ? &file->entries[file->count - 1] : NULL;
}

/* A fault spoils the entry that is being read, and no other. */
static PRINTF_LIKE(3, 4) void fault(struct setup_file *file, unsigned long line,
				    const char *format, ...)
{
	char text[INPUT_MAX_LINE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);

	report("%s:%lu: %s", file->path, line, text);
	file->faults++;
	if (file->count)
		current_entry(file)->faulty = true;
}

static struct setup_value keep(const char *text, unsigned long line)
{
	return (struct setup_value){ memcpy(xzalloc(strlen(text) + 1), text, strlen(text)), line };
}

static char *trim(char *text)
{
	size_t length = strlen(text);

	while (length && strchr(BLANKS, text[length - 1]))
		text[--length] = '\0';
	return text + strspn(text, BLANKS);
}

static char *without_comment(char *text)
{
	for (char *at = text; *at; at++) {
		if (strchr("#;", *at) && (at == text || strchr(BLANKS, at[-1]))) {
			*at = '\0';
			break;
		}
	}
	return trim(text);
}

bool setup_is_described(const struct setup_entry *entry)
{
	return starts_with(entry->values[SETUP_PORT].text ?: "", BY_PORT);
}

/* The checks that need all of an entry's lines. */
static void end_entry(struct setup_file *file)
{
	struct setup_entry *entry = current_entry(file), *other;
	const struct setup_value *port;

	if (!entry)
		return;

	port = &entry->values[SETUP_PORT];
	if (!port->text) {
		if (!entry->faulty)
			fault(file, entry->name.line, "[%s] has no port", entry->name.text);
		return;
	}

	for (other = file->entries; other < entry; other++)
		if (!strcmp(other->values[SETUP_PORT].text ?: "", port->text))
			fault(file, port->line, "this port is taken, on line %lu",
			      other->values[SETUP_PORT].line);

	for (int i = 0; i < SETUP_KEY_COUNT; i++)
		if (keys[i].tty_only && entry->values[i].text && setup_is_described(entry))
			fault(file, entry->values[i].line,
			      "'%s' is for a tty; on this port the firmware says that",
			      keys[i].name);
}

static void check_name(struct setup_file *file, const char *name, unsigned long line)
{
	if (!consists_of(name, WORD) || strlen(name) > MAX_NAME)
		fault(file, line, "a name is 1 to %d of a-z, 0-9 and _, not '%s'", MAX_NAME, name);
	else if (!strcmp(name, "default") || is_receiver_node(name))
		fault(file, line, "the name '%s' is reserved; choose another", name);

	for (size_t i = 0; i < file->count - 1; i++)
		if (!strcmp(file->entries[i].name.text, name))
			fault(file, line, "this name is taken, on line %lu",
			      file->entries[i].name.line);
}

/* Even a bad heading starts an entry, so that its lines do not join the one before. */
static void take_heading(struct setup_file *file, char *text, unsigned long line)
{
	char *name = strsep(&text, "]") + 1;

	end_entry(file);
	file->entries = xreallocarray(file->entries, ++file->count, sizeof(*file->entries));
	*current_entry(file) = (struct setup_entry){ .name = keep(trim(name), line) };

	if (!text || *text)
		fault(file, line, "a heading is [NAME], alone on its line");
	else
		check_name(file, current_entry(file)->name.text, line);
}

static void take_setting(struct setup_file *file, const char *name, const char *value,
			 unsigned long line)
{
	struct setup_entry *entry = current_entry(file);
	char text[INPUT_MAX_LINE + 1];

	if (!consists_of(name, SETTING_NAME) || !isalpha(*name) || strstr(name, "..")) {
		fault(file, line, "expected 'set NAME = VALUE', with a name as for 'gnssctl config'");
	} else if (!strcmp(name, "save") || !strcmp(name, "restart")) {
		/* They would wear the flash out, or make a USB receiver appear for ever. */
		fault(file, line, "'%s' is not for every start; do it once, with 'gnssctl config'",
		      name);
	} else if (!strcmp(name, "baud")) {
		fault(file, line, "write 'baud = %s', without 'set'", value);
	} else {
		snprintf(text, sizeof(text), "%s=%s", name, value);
		entry->settings = xreallocarray(entry->settings, entry->setting_count + 1,
						sizeof(*entry->settings));
		entry->settings[entry->setting_count++] = keep(text, line);
	}
}

static void take_key(struct setup_file *file, const char *name, const char *value,
		     unsigned long line)
{
	struct setup_value *values = current_entry(file)->values;
	int i = 0;

	while (i < SETUP_KEY_COUNT && strcmp(keys[i].name, name))
		i++;

	if (i == SETUP_KEY_COUNT)
		fault(file, line, "'%s' is not port, receiver, baud, pulse or 'set NAME'", name);
	else if (values[i].text)
		fault(file, line, "'%s' is given already, on line %lu", name, values[i].line);
	else if (!keys[i].takes(value))
		fault(file, line, "'%s' needs %s, not '%s'", name, keys[i].wanted, value);
	else
		values[i] = keep(value, line);
}

static void take_assignment(struct setup_file *file, char *name, char *value,
			    unsigned long line)
{
	if (!file->count)
		fault(file, line, "'%s' needs a heading above it, such as [roof]", name);
	else if (!*value)
		fault(file, line, "'%s' has no value", name);
	else if (strpbrk(value, "\"'"))
		fault(file, line, "write the value without quotes");
	else if (strcspn(name, BLANKS) == strlen("set") && starts_with(name, "set"))
		take_setting(file, trim(name + strlen("set")), value, line);
	else
		take_key(file, name, value, line);
}

static void take_line(struct setup_file *file, char *text, unsigned long line)
{
	char *equals = strchr(text, '=');
	const char *odd = text;

	while (*odd == '\t' || (*odd >= ' ' && *odd <= '~'))
		odd++;

	if (*text == '[') {
		take_heading(file, text, line);
	} else if (*odd) {
		fault(file, line, "byte 0x%02x is not plain ASCII; type the line again", (u8)*odd);
	} else if (equals) {
		*equals = '\0';
		take_assignment(file, trim(text), trim(equals + 1), line);
	} else if (*text) {
		fault(file, line, "expected [NAME], 'KEY = VALUE' or 'set NAME = VALUE'");
	}
}

int setup_file_read(struct setup_file *file)
{
	struct input *input = input_open(file->path);
	char *text;
	int result;

	if (!input)
		return -EIO;

	while ((result = input_line(input, &text)) > 0) {
		take_line(file, without_comment(text), input_line_number(input));
		if (file->faults >= MAX_FAULTS) {
			result = report_error(EINVAL, "%s: too many faults", file->path);
			break;
		}
	}
	if (!result)
		end_entry(file);

	input_close(input);
	return result;
}

void setup_file_free(struct setup_file *file)
{
	for (size_t n = 0; n < file->count; n++) {
		struct setup_entry *entry = &file->entries[n];

		for (size_t i = 0; i < entry->setting_count; i++)
			free(entry->settings[i].text);
		for (size_t i = 0; i < SETUP_KEY_COUNT; i++)
			free(entry->values[i].text);
		free(entry->settings);
		free(entry->name.text);
	}
	free(file->entries);
}
