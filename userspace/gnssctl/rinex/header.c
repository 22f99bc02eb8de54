// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Gathers and writes the header of an observation file. */
#include <stdarg.h>
#include <time.h>

#include "rinex.h"

#define LABEL_COLUMN	60
#define TYPES_A_LINE	13
#define SLOTS_A_LINE	8
#define TIME_STEP_NS	100
#define EVENT_NEW_SITE	3
#define SITE_LINES	5

struct rinex_time rinex_time_of(s64 time_ns)
{
	s64 rounded = (time_ns + TIME_STEP_NS / 2) / TIME_STEP_NS * TIME_STEP_NS;
	int minutes = rounded % GNSS_DAY_NS / (60 * GNSS_NANO);

	return (struct rinex_time){
		.date = gnss_date_of_day(rounded / GNSS_DAY_NS),
		.hour = minutes / 60,
		.minute = minutes % 60,
		.second = rounded % (60 * GNSS_NANO) / 1e9,
	};
}

void rinex_epoch_line(s64 time_ns, unsigned int flag, unsigned int count, struct output *output)
{
	struct rinex_time time = rinex_time_of(time_ns);

	output_printf(output, "> %4d %02d %02d %02d %02d%11.7f  %u%3u\n", time.date.year,
		      time.date.month, time.date.day, time.hour, time.minute, time.second, flag,
		      count);
}

void rinex_header_init(struct rinex_header *header)
{
	*header = (struct rinex_header){ .marker = "UNKNOWN", .leap_seconds = GNSS_UNKNOWN };
	memset(header->channels, GNSS_EPOCH_NO_CHANNEL, sizeof(header->channels));
}

/* Give @obs columns. */
static void add_obs(struct rinex_header *header, const struct gnss_epoch_obs *obs)
{
	struct rinex_system *system = &header->systems[obs->sv.system];
	struct rinex_signal *signal = rinex_find_signal(system, obs->signal.code);

	if (!signal) {
		if (system->signal_count == RINEX_MAX_SIGNALS)
			return;
		signal = &system->signals[system->signal_count++];
		memcpy(signal->code, obs->signal.code, sizeof(signal->code));
	}

	if (obs->flags & GNSS_EPOCH_OBS_HAS_RANGE)
		signal->kinds |= BIT(RINEX_RANGE);
	if (obs->flags & (GNSS_EPOCH_OBS_HAS_PHASE | GNSS_EPOCH_OBS_HAS_PHASE_RANGE))
		signal->kinds |= BIT(RINEX_PHASE);
	if (obs->flags & (GNSS_EPOCH_OBS_HAS_DOPPLER | GNSS_EPOCH_OBS_HAS_RANGE_RATE))
		signal->kinds |= BIT(RINEX_DOPPLER);
	if (obs->flags & GNSS_EPOCH_OBS_HAS_CN0)
		signal->kinds |= BIT(RINEX_CN0);
	if (obs->sv.channel != GNSS_EPOCH_NO_CHANNEL)
		header->channels[obs->sv.number] = obs->sv.channel;
}

int rinex_header_survey(struct rinex_header *header, struct rinex_series *series)
{
	static struct rinex_record record;
	unsigned int i;
	int result;

	while ((result = rinex_series_next(series, &record)) > 0) {
		s64 step = record.time_ns - header->last_ns;

		if (series->instants == 1)
			header->first_ns = record.time_ns;
		else if (step && step <= GNSS_MAX_STEP_NS)
			header->interval_ns = min(step, header->interval_ns ?: step);
		header->last_ns = record.time_ns;
		for (i = 0; i < record.obs_count; i++)
			add_obs(header, &record.obs[i]);
	}
	header->site = rinex_first_site(series->spool->sites, series->first_site);
	return result;
}

/* A line being put together; its text may come from a receiver. */
struct line {
	struct output *output;
	unsigned int length;
	char text[LABEL_COLUMN + 1];
};

static PRINTF_LIKE(2, 3) void add(struct line *line, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line->text + line->length, sizeof(line->text) - line->length, format, arguments);
	va_end(arguments);
	for (; line->text[line->length]; line->length++)
		if (line->text[line->length] < ' ' || line->text[line->length] > '~')
			line->text[line->length] = '?';
}

static void end(struct line *line, const char *label)
{
	output_printf(line->output, "%-*.*s%s\n", LABEL_COLUMN, line->length, line->text, label);
	line->length = 0;
}

static void write_identity(const struct rinex_header *header, struct line *line)
{
	unsigned int systems = 0, i;
	time_t now = time(NULL);
	char letter = 'M';
	char date[32];

	for (i = 0; i < GNSS_SYSTEM_COUNT; i++)
		if (header->systems[i].signal_count)
			letter = systems++ ? 'M' : GNSS_SYSTEM_LETTERS[i];

	add(line, "%9s%11s%-20s%c", "3.04", "", "OBSERVATION DATA", letter);
	end(line, "RINEX VERSION / TYPE");
	strftime(date, sizeof(date), "%Y%m%d %H%M%S UTC", gmtime(&now));
	add(line, "%-40s%s", "gnssctl", date);
	end(line, "PGM / RUN BY / DATE");
	add(line, "%s", header->marker);
	end(line, "MARKER NAME");
	end(line, "OBSERVER / AGENCY");
}

static void write_site(const struct rinex_site *site, struct line *line)
{
	/* A rover may pass on its base's station message, so its own fix comes first. */
	const struct rinex_position *at = site->solved.known ? &site->solved : &site->stated;
	const struct rinex_equipment *names = &site->equipment;

	add(line, "%-20s%-20s%s", names->receiver_serial, names->receiver, names->firmware);
	end(line, "REC # / TYPE / VERS");
	add(line, "%-20s%s", names->antenna_serial, names->antenna);
	end(line, "ANT # / TYPE");
	add(line, "%14.4f%14.4f%14.4f", at->xyz[0], at->xyz[1], at->xyz[2]);
	end(line, "APPROX POSITION XYZ");
	add(line, "%14.4f%14.4f%14.4f", at->antenna_height, 0.0, 0.0);
	end(line, "ANTENNA: DELTA H/E/N");
}

void rinex_event_write(const struct rinex_site *site, s64 time_ns, struct output *output)
{
	struct line line = { .output = output };

	rinex_epoch_line(time_ns, EVENT_NEW_SITE, SITE_LINES, output);
	add(&line, "STATION %d", site->station);
	end(&line, "MARKER NAME");
	write_site(site, &line);
}

static int compare_signals(const void *a, const void *b)
{
	const struct rinex_signal *first = a, *second = b;

	return memcmp(first->code, second->code, sizeof(first->code));
}

static void write_types(struct rinex_system *system, char letter, struct line *line)
{
	unsigned int i, kind, written = 0;

	qsort(system->signals, system->signal_count, sizeof(*system->signals), compare_signals);
	for (i = 0; i < system->signal_count; i++)
		for (kind = 0; kind < RINEX_KINDS; kind++)
			if (system->signals[i].kinds & BIT(kind))
				system->signals[i].columns[kind] = system->column_count++;

	for (i = 0; i < system->signal_count; i++) {
		for (kind = 0; kind < RINEX_KINDS; kind++) {
			if (!(system->signals[i].kinds & BIT(kind)))
				continue;
			if (!written)
				add(line, "%c  %3u", letter, system->column_count);
			else if (!line->length)
				add(line, "%6s", "");
			add(line, " %c%.2s", "CLDS"[kind], system->signals[i].code);
			if (++written == system->column_count || !(written % TYPES_A_LINE))
				end(line, "SYS / # / OBS TYPES");
		}
	}
}

static void write_time(s64 time_ns, struct line *line, const char *label)
{
	struct rinex_time time = rinex_time_of(time_ns);

	add(line, "%6d%6d%6d%6d%6d%13.7f%8s", time.date.year, time.date.month, time.date.day,
	    time.hour, time.minute, time.second, "GPS");
	end(line, label);
}

/* Phases are written as the receiver aligned them, so no shift is stated. */
static void write_phase_shifts(const struct rinex_system *system, char letter, struct line *line)
{
	unsigned int i;

	for (i = 0; i < system->signal_count; i++) {
		if (system->signals[i].kinds & BIT(RINEX_PHASE)) {
			add(line, "%c L%.2s", letter, system->signals[i].code);
			end(line, "SYS / PHASE SHIFT");
		}
	}
}

static void write_glonass(const struct rinex_header *header, struct line *line)
{
	static const char * const codes[RINEX_GLONASS_BIASES] = { "C1C", "C1P", "C2C", "C2P" };
	unsigned int count = 0, written = 0, i;

	for (i = 0; i < ARRAY_SIZE(header->channels); i++)
		count += header->channels[i] != GNSS_EPOCH_NO_CHANNEL;

	add(line, "%3u ", count);
	for (i = 0; i < ARRAY_SIZE(header->channels); i++) {
		if (header->channels[i] == GNSS_EPOCH_NO_CHANNEL)
			continue;
		add(line, "R%02u %2d ", i, header->channels[i]);
		if (++written < count && !(written % SLOTS_A_LINE)) {
			end(line, "GLONASS SLOT / FRQ #");
			add(line, "%4s", "");
		}
	}
	end(line, "GLONASS SLOT / FRQ #");

	for (i = 0; i < RINEX_GLONASS_BIASES; i++) {
		if (header->site.biases_given & BIT(i))
			add(line, " %s %8.3f", codes[i], header->site.biases[i]);
		else
			add(line, " %-12s", codes[i]);
	}
	end(line, "GLONASS COD/PHS/BIS");
}

void rinex_header_write(struct rinex_header *header, struct output *output)
{
	struct line line = { .output = output };
	unsigned int i;

	write_identity(header, &line);
	write_site(&header->site, &line);
	for (i = 0; i < GNSS_SYSTEM_COUNT; i++)
		write_types(&header->systems[i], GNSS_SYSTEM_LETTERS[i], &line);
	add(&line, "DBHZ");
	end(&line, "SIGNAL STRENGTH UNIT");
	if (header->interval_ns) {
		add(&line, "%10.3f", header->interval_ns / 1e9);
		end(&line, "INTERVAL");
	}
	write_time(header->first_ns, &line, "TIME OF FIRST OBS");
	write_time(header->last_ns, &line, "TIME OF LAST OBS");
	for (i = 0; i < GNSS_SYSTEM_COUNT; i++)
		write_phase_shifts(&header->systems[i], GNSS_SYSTEM_LETTERS[i], &line);
	if (header->systems[GNSS_EPOCH_SYSTEM_GLONASS].signal_count)
		write_glonass(header, &line);
	if (header->leap_seconds != GNSS_UNKNOWN) {
		add(&line, "%6d", header->leap_seconds);
		end(&line, "LEAP SECONDS");
	}
	end(&line, "END OF HEADER");
}
