// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <ctype.h>

#include "lib/device.h"
#include "lib/source.h"
#include "lib/wait.h"
#include "nav/load.h"
#include "nav/orbit.h"
#include "nav/reader.h"
#include "nav/timescale.h"

#define DAMAGE_SHOWN	20

/* Enough for a first line, and little enough not to stall on a slow stream. */
#define SHORT_PEEK	128
#define LONG_PEEK	8192

struct loader {
	struct nav_sink sink;
	struct nav_load *load;
	struct nav_reader *reader;
	const char *name;
	bool text;
	unsigned long records, damaged;
	s64 last_news_ms;
};

static struct loader *loader_of(struct nav_sink *sink)
{
	return container_of(sink, struct loader, sink);
}

int nav_option_satellites(const struct option_spec *option, const char *text)
{
	for (const char *item = text; ; item++) {
		size_t length = strcspn(item, ",");
		enum gnss_epoch_system system;

		if (!nav_system_from_letter(item[0], &system) ||
		    (length != 1 && (length != 3 || strspn(item + 1, "0123456789") != 2)))
			return option_refuse(option, text, "satellites and systems such as G05,E");
		item += length;
		if (!*item)
			return option_text(option, text);
	}
}

int nav_option_place(const struct option_spec *option, const char *text)
{
	if (nav_parse_place(text, option->value))
		return 0;
	return option_refuse(option, text, "degrees north, degrees east and metres: 48.19,11.6,530");
}

int nav_option_time(const struct option_spec *option, const char *text)
{
	double *time = option->value;

	*time = nav_parse_time(text);
	return isnan(*time) ? option_refuse(option, text, "a time such as 2020-06-25T12:00:00") : 0;
}

static bool is_listed(const char *list, const struct nav_record *rec)
{
	struct nav_text name = nav_sv_name(rec);

	for (const char *item = list; *item; item += strspn(item, ",")) {
		size_t length = strcspn(item, ",");

		if (!strncmp(item, name.s, length))
			return true;
		item += length;
	}
	return false;
}

static void take_record(struct nav_sink *sink, const struct nav_record *rec)
{
	struct loader *loader = loader_of(sink);
	struct nav_load *load = loader->load;

	loader->records++;
	if (!load->done && (!load->satellites || is_listed(load->satellites, rec)) &&
	    load->record(load, rec))
		loader->last_news_ms = monotonic_ms();
}

static void take_damage(struct nav_sink *sink, unsigned long place, const char *why)
{
	struct loader *loader = loader_of(sink);

	/* Leaving early cuts a record short, through no fault of the source. */
	if (loader->load->done || stop_requested())
		return;
	if (++loader->damaged <= DAMAGE_SHOWN)
		report(loader->text ? "%s:%lu: %s" : "%s: frame %lu: %s", loader->name, place, why);
}

static void take_note(struct nav_sink *sink, const char *text)
{
	report("%s: %s", loader_of(sink)->name, text);
}

static int take_frame(struct source *source, const struct gnss_frame *frame)
{
	struct loader *loader = source->context;

	nav_reader_frame(loader->reader, frame);
	return loader->load->done ? SOURCE_END : 0;
}

/* A receiver with a fix knows the date, which spares its records the wait for one. */
static int take_epoch(struct source *source, const struct gnss_epoch_view *view)
{
	const struct gnss_epoch *epoch = view->epoch;
	struct loader *loader = source->context;

	if (GNSS_EPOCH_HAS(&epoch->time, gps_week) && GNSS_EPOCH_HAS(&epoch->time, gps_tow) &&
	    GNSS_EPOCH_HAS(&epoch->fix, mode) && epoch->fix.mode != GNSS_EPOCH_MODE_NONE)
		nav_learn_time(loader->reader,
			       epoch->time.gps_week * NAV_WEEK + epoch->time.gps_tow * 1e-9);
	return loader->load->done ? SOURCE_END : 0;
}

static int read_frames(struct loader *loader, struct input *input, bool device)
{
	struct source source = {
		SOURCE_DEFAULTS, .input = input, .protocols = loader->load->protocols,
		.frame = take_frame, .epoch = device ? take_epoch : NULL, .context = loader,
	};
	int result = source_open(&source), timeout_ms = loader->load->timeout_ms;

	if (device && !timeout_ms)
		timeout_ms = loader->load->device_timeout_ms;
	loader->last_news_ms = monotonic_ms();
	while (!result) {
		s64 left = loader->last_news_ms + timeout_ms - monotonic_ms();

		if (timeout_ms && left <= 0)
			break;
		result = source_step(&source, timeout_ms ? left : WAIT_FOREVER);
	}
	source_close(&source);
	return min(result, 0);
}

static int read_lines(struct loader *loader, struct input *input)
{
	int result = 0;
	char *line;

	while (!loader->load->done && !stop_requested() && (result = input_line(input, &line)) > 0)
		nav_reader_line(loader->reader, line, input_line_number(input));
	input_close(input);
	return result == -EINTR ? 0 : min(result, 0);
}

static int sniff(struct input *input, unsigned int protocols, bool *text)
{
	const u8 *start;
	ssize_t size = input_peek(input, &start, SHORT_PEEK, WAIT_FOREVER);

	if (size > 0 && (isspace(start[0]) || start[0] == '#' || start[0] == '{' ||
			 start[0] == '[' || nav_is_text(start, size, protocols)))
		size = input_peek(input, &start, LONG_PEEK, WAIT_FOREVER);
	*text = size > 0 && nav_is_text(start, min_t(size_t, size, LONG_PEEK), protocols);
	return min_t(ssize_t, size, 0);
}

static int load_one(struct loader *loader, const char *path)
{
	bool device = source_is_device(path);
	struct input *input = input_open(path);
	int error;

	if (!input)
		return -ENOENT;
	loader->name = input_name(input);
	loader->text = false;
	loader->records = 0;
	loader->damaged = 0;

	error = device ? 0 : sniff(input, loader->load->protocols, &loader->text);
	if (error) {
		input_close(input);
		return error;
	}
	error = loader->text ? read_lines(loader, input) : read_frames(loader, input, device);
	nav_reader_finish(loader->reader);

	if (loader->damaged > DAMAGE_SHOWN)
		report("%s: %lu damaged records in all", loader->name, loader->damaged);
	if (!error && !loader->records && !stop_requested())
		return report_error(ENODATA, "%s: no ephemeris or almanac found", loader->name);
	return error;
}

int nav_load(struct nav_load *load, char *const *paths)
{
	struct loader loader = {
		.sink = { take_record, take_damage, take_note }, .load = load,
	};
	double hint = load->hint_day == GNSS_UNKNOWN ? load->hint :
		      nav_from_day(load->hint_day) + NAV_DAY / 2;
	int error = 0;

	loader.reader = nav_reader_create(&loader.sink, hint);
	if (!*paths)
		error = load_one(&loader, DEFAULT_DEVICE);
	for (; *paths && !load->done && !stop_requested(); paths++)
		error = load_one(&loader, *paths) ?: error;
	nav_reader_destroy(loader.reader);
	return error;
}
