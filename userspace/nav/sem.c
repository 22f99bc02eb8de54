// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * SEM almanacs. Nothing labels their numbers, so a record is known by its
 * shape: how many numbers stand on each of its lines.
 */
#include <ctype.h>

#include "nav/formats.h"

#define RECORD_LINES	8
#define LINE_NUMBERS	3

#define VALUE(p, scale)	F64(p, scale)

static const struct nav_field layout[RECORD_LINES][LINE_NUMBERS + 1] = {
	{ VALUE(WIRE_PRN, 1) },
	{ SPARE(0) },		/* vehicle number */
	{ VALUE(WIRE_ACCURACY, 1) },
	{ VALUE(E, 1), VALUE(WIRE_DELTA_I, SC), VALUE(OMEGA_DOT, SC) },
	{ VALUE(SQRT_A, 1), VALUE(OMEGA0, SC), VALUE(OMEGA, SC) },
	{ VALUE(M0, SC), VALUE(AF0, 1), VALUE(AF1, 1) },
	{ VALUE(HEALTH, 1) },
	{ SPARE(0) },		/* configuration */
};

struct sem_line {
	unsigned long number;
	int count;		/* -1 if it is not all numbers */
	double values[LINE_NUMBERS];
};

struct sem {
	enum { TITLE, EPOCH, RECORDS, HOPELESS } stage;
	double announced, week, toa;
	unsigned long records;
	bool damaged, lost;
	unsigned int held;
	struct sem_line lines[RECORD_LINES];
};

static int split(const char *line, double *values)
{
	int count = 0;

	while (*(line += strspn(line, " \t"))) {
		size_t length = strcspn(line, " \t");

		if (count == LINE_NUMBERS || !nav_parse_number(line, length, &values[count++]))
			return -1;
		line += length;
	}
	return count;
}

/* A count of records, then a name such as CURRENT.ALM. */
static bool sem_detect(const char *line)
{
	size_t digits;

	line += strspn(line, " \t");
	digits = strspn(line, "0123456789");
	return digits >= 1 && digits <= 2 && isblank((u8)line[digits]) &&
	       strlen(line) <= 40 && !strpbrk(line, "$?");
}

static bool fits(const struct sem_line *line, const struct nav_field *fields)
{
	return line->count > 0 && fields[line->count - 1].coding != NAV_END &&
	       fields[line->count].coding == NAV_END;
}

static void submit(struct nav_reader *reader, struct sem *sem)
{
	struct nav_record rec;

	nav_record_init(&rec, NAV_ALMANAC, GNSS_EPOCH_SYSTEM_GPS, 0);
	for (int i = 0; i < RECORD_LINES; i++)
		for (int j = 0; j < sem->lines[i].count; j++)
			if (layout[i][j].coding != NAV_SPARE)
				rec.v[layout[i][j].param] =
					sem->lines[i].values[j] * layout[i][j].scale;
	rec.v[NAV_WIRE_WEEK10] = sem->week;
	rec.v[NAV_WIRE_TOE] = sem->toa;
	nav_submit_almanac(reader, &rec, sem->lines[0].number);
	sem->records++;
	sem->held = 0;
	sem->lost = false;
}

/* Drop lines from the front until the rest could begin a record. */
static void realign(struct nav_reader *reader, struct sem *sem)
{
	for (unsigned int i = 0; i < sem->held; ) {
		if (fits(&sem->lines[i], layout[i])) {
			i++;
			continue;
		}
		if (!sem->lost)
			nav_damaged(reader, sem->lines[i].number,
				    "these are not the numbers that a SEM almanac has here");
		sem->lost = true;
		sem->damaged = true;
		memmove(sem->lines, sem->lines + 1, --sem->held * sizeof(*sem->lines));
		i = 0;
	}
}

static void sem_line(struct nav_reader *reader, void *state, const char *text)
{
	struct sem *sem = state;
	struct sem_line line = { .number = nav_place(reader) };

	line.count = split(text, line.values);
	switch (sem->stage) {
	case TITLE:
		sem->announced = line.values[0];
		sem->stage = EPOCH;
		break;
	case EPOCH:
		sem->week = line.values[0];
		sem->toa = line.values[1];
		sem->stage = line.count == 2 ? RECORDS : HOPELESS;
		if (sem->stage == HOPELESS)
			nav_damaged(reader, line.number,
				    "a SEM almanac has its week and time of applicability here");
		break;
	case RECORDS:
		sem->lines[sem->held++] = line;
		realign(reader, sem);
		if (sem->held == RECORD_LINES)
			submit(reader, sem);
		break;
	case HOPELESS:
		break;
	}
}

static void sem_finish(struct nav_reader *reader, void *state)
{
	struct sem *sem = state;

	if (sem->held && !sem->lost)
		nav_damaged(reader, sem->lines[0].number, "the file ends within this almanac");
	else if (sem->stage == RECORDS && !sem->damaged && sem->records < sem->announced)
		nav_damaged(reader, nav_place(reader), "the file ends after %lu of %.0f almanacs",
			    sem->records, sem->announced);
}

const struct nav_text_format nav_sem_format = {
	.state_size = sizeof(struct sem),
	.detect = sem_detect,
	.line = sem_line,
	.finish = sem_finish,
};
