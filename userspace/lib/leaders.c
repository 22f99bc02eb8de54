// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * GSA, GSV and VTG have no time. Those between two instants' sentences may end
 * the first cycle or lead the second. On a line the pause shows which. A file
 * has two other signs:
 *
 * - Its ends. Logging mostly starts and stops between cycles, so the leaders
 *   stand before the first timed sentence and not after the last.
 * - Its values, which overrule that. VTG repeats the speed and track of its own
 *   cycle's RMC, and GSA the HDOP and the count of satellites of its GGA.
 */
#include "leaders.h"
#include "nmea_names.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/nmea/fields.h"

enum kind { GSA, GSV, VTG, KINDS };

/* What an untimed sentence has in common with a timed one. 0 is absent. */
enum value { HDOP, USED, VELOCITY, VALUES };

static const enum kind kind_with[VALUES] = { [HDOP] = GSA, [USED] = GSA, [VELOCITY] = VTG };

#define GSA_FIRST_ID	3
#define GSA_IDS		12

/* The numbers are those of fields, from 1; 0 where there is none. */
static const struct form {
	const char *formatter;
	enum kind kind;		/* if it has no time */
	u8 time, hdop, used, speed, track;
} forms[] = {
	{ "GSA", GSA, .hdop = 16 },
	{ "GSV", GSV, .time = 0 },
	{ "VTG", VTG, .speed = 5, .track = 1 },
	{ "GGA", .time = 1, .hdop = 8, .used = 7 },
	{ "RMC", .time = 1, .speed = 7, .track = 8 },
	{ "GLL", .time = 5 }, { "GNS", .time = 1 }, { "GST", .time = 1 }, { "ZDA", .time = 1 },
};

/* Untimed sentences in a row. */
struct run {
	unsigned int kinds;
	unsigned int after[KINDS];	/* mask of the kinds from this one on */
	unsigned int shape[KINDS];	/* the same in each run that has all of the kind */
	s64 values[VALUES];
};

struct survey {
	struct run head, run;
	bool timed;			/* the head is over */
	s64 tod_ns;
	unsigned int between, within;	/* the kinds seen between instants, and within one */
	unsigned int before_head;	/* those that the head lacks of a run that it ends as */
	bool head_fits;

	/* The run before the present instant, and the values on either side of it. */
	struct run gap;
	s64 earlier[VALUES], later[VALUES];
	int votes[KINDS];		/* for leading, less those against */
};

static const struct form *form_of(const struct gnss_frame *frame)
{
	for (size_t i = 0; i < ARRAY_SIZE(forms); i++)
		if (nmea_is(frame, forms[i].formatter))
			return &forms[i];
	return NULL;
}

static struct gnss_fields field_at(const struct gnss_frame *frame, unsigned int number)
{
	struct gnss_fields fields = gnss_fields_of(frame);

	gnss_fields_skip(&fields, number - 1);
	return fields;
}

/* In thousandths. */
static s64 number_at(const struct gnss_frame *frame, unsigned int number)
{
	struct gnss_fields fields = field_at(frame, number);

	return max(gnss_field_fixed(&fields, 3, 0, S32_MAX), 0LL);
}

static s64 time_of(const struct gnss_frame *frame, const struct form *form)
{
	struct gnss_fields fields = field_at(frame, form->time);

	return gnss_field_time(&fields);
}

static void read_values(s64 *values, const struct gnss_frame *frame, const struct form *form)
{
	if (form->hdop)
		values[HDOP] = number_at(frame, form->hdop);
	if (form->used)
		values[USED] = number_at(frame, form->used) / 1000;
	if (form->speed)
		values[VELOCITY] = number_at(frame, form->speed) << 32 |
				   number_at(frame, form->track);
	for (int i = 0; !form->time && form->kind == GSA && i < GSA_IDS; i++)
		values[USED] += !!number_at(frame, GSA_FIRST_ID + i);
}

static void add_untimed(struct run *run, const struct gnss_frame *frame, const struct form *form)
{
	enum kind kind = form->kind;

	/* The count of GSVs varies with the sky, but not which comes first. */
	if (kind == GSV && !(run->kinds & BIT(GSV)))
		run->shape[GSV] = get_unaligned_be16(frame->payload) + (number_at(frame, 2) << 16);
	run->shape[kind] += kind != GSV;
	run->kinds |= BIT(kind);
	read_values(run->values, frame, form);
	for (int i = 0; i < KINDS; i++)
		if (run->kinds & BIT(i))
			run->after[i] |= BIT(kind);
}

/* Is the head the end of @run, from the first sentence of some kind on? */
static void compare_head(struct survey *survey, const struct run *run)
{
	const struct run *head = &survey->head;

	for (int i = 0; i < KINDS && !survey->head_fits; i++) {
		if (head->kinds && head->after[i] == head->kinds && run->after[i] &&
		    !(head->kinds & ~run->after[i]) && head->shape[i] == run->shape[i]) {
			survey->head_fits = true;
			survey->before_head = run->kinds & ~run->after[i];
		}
	}
}

static void end_instant(struct survey *survey)
{
	for (int i = 0; i < VALUES; i++) {
		s64 value = survey->gap.values[i];

		if (value && survey->earlier[i] && survey->later[i])
			survey->votes[kind_with[i]] += (value == survey->later[i]) -
						       (value == survey->earlier[i]);
		survey->earlier[i] = survey->later[i];
		survey->later[i] = 0;
	}
}

static void add_timed(struct survey *survey, const struct gnss_frame *frame,
		      const struct form *form)
{
	s64 tod_ns = time_of(frame, form);

	if (!survey->timed) {
		survey->head = survey->run;
	} else if (tod_ns == GNSS_ABSENT || survey->tod_ns == GNSS_ABSENT) {
		survey->gap = (struct run){};
	} else if (tod_ns == survey->tod_ns) {
		survey->within |= survey->run.kinds;
	} else {
		end_instant(survey);
		compare_head(survey, &survey->run);
		survey->between |= survey->run.kinds;
		survey->gap = survey->run;
	}
	read_values(survey->later, frame, form);
	survey->timed = true;
	survey->tod_ns = tod_ns;
	survey->run = (struct run){};
}

static const struct form *next_sentence(const u8 **at, const u8 *end, struct gnss_frame *frame)
{
	while ((*at = memchr(*at, GNSS_NMEA_SYNC, end - *at))) {
		bool whole = gnss_nmea_match(*at, end - *at, frame, NULL) == GNSS_MATCH_FRAME;

		frame->protocol = GNSS_EPOCH_PROTOCOL_NMEA;
		++*at;
		if (whole && form_of(frame))
			return form_of(frame);
	}
	return NULL;
}

static unsigned int judge_by_ends(const struct survey *survey, bool whole)
{
	unsigned int leading = survey->between & ~survey->before_head, tail = survey->run.kinds;

	if (!survey->head_fits)
		return 0;

	/* A start in mid-run is as likely a cut, unless the end completes it. */
	if (survey->before_head)
		return whole && tail == survey->before_head ? leading : 0;
	return whole && !(survey->head.kinds & ~tail) ? 0 : leading;
}

void leaders_learn(struct leaders *leaders, const u8 *data, size_t size, bool whole)
{
	unsigned int lead = 0, trail = 0, guess;
	const u8 *end = data + size;
	struct survey survey = {};
	struct gnss_frame frame;
	const struct form *form;

	while ((form = next_sentence(&data, end, &frame))) {
		if (form->time)
			add_timed(&survey, &frame, form);
		else
			add_untimed(&survey.run, &frame, form);
	}
	end_instant(&survey);

	for (int i = 0; i < KINDS; i++) {
		lead |= survey.votes[i] > 0 ? BIT(i) : 0;
		trail |= survey.votes[i] < 0 ? BIT(i) : 0;
	}
	/* Sentences that stand together probably lead together. */
	guess = judge_by_ends(&survey, whole) ?: lead ? survey.between : 0;
	leaders->kinds = (lead | (guess & trail ? 0 : guess)) & ~survey.within;
}

bool leaders_begin_cycle(struct leaders *leaders, const struct gnss_frame *frame)
{
	const struct form *form;
	s64 tod_ns;

	if (!leaders->kinds)
		return false;

	form = form_of(frame);
	if (!form)
		return false;
	if (!form->time) {
		if (!leaders->after_time || !(leaders->kinds & BIT(form->kind)))
			return false;
		leaders->after_time = false;
		leaders->began = true;
		return true;
	}

	/* They have turned up within an instant: another receiver's data follows. */
	tod_ns = time_of(frame, form);
	if (leaders->began && tod_ns != GNSS_ABSENT && tod_ns == leaders->tod_ns)
		leaders->kinds = 0;
	leaders->after_time = true;
	leaders->began = false;
	leaders->tod_ns = tod_ns;
	return false;
}
