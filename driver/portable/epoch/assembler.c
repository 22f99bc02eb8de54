// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A receiver's output is a series of cycles, each begun by a new time. The
 * messages of a cycle go to the present draft. Those about an earlier instant,
 * and those that arrive once the present draft is published, go to the late one.
 * So do the observations of a further station: no draft has those of two.
 *
 * A message may close either draft before its own values are written. Closed
 * drafts wait until its decoder has returned, which keeps the stack shallow.
 */
#include "assembler.h"

/* Messages round one instant differently; NMEA often to hundredths. */
#define SAME_INSTANT_NS		(5 * NSEC_PER_MSEC)
#define MAX_LAG_NS		(10LL * NSEC_PER_SEC)
#define MAX_LEAP_ERROR		20

#define TAG_PROTOCOL_SHIFT	28
#define TAG_LATE		(1U << 31)

static void init_slot(struct gnss_slot *slot)
{
	slot->draft = &slot->pair[0];
	slot->closed = &slot->pair[1];
	gnss_draft_reset(slot->draft);
	gnss_draft_reset(slot->closed);
}

void gnss_assembler_init(struct gnss_assembler *assembler, int hint_day,
			 void (*publish)(struct gnss_assembler *assembler,
					 struct gnss_epoch *epoch,
					 const struct gnss_epoch_view *view))
{
	memset(assembler, 0, offsetof(struct gnss_assembler, present));
	assembler->publish = publish;
	gnss_timeline_init(&assembler->timeline, hint_day);
	gnss_cycle_init(&assembler->cycle);
	init_slot(&assembler->present);
	init_slot(&assembler->late);
}

/* Of an instant's two statements, the one best compared with @time. */
static const struct gnss_instant *counterpart(const struct gnss_instant *time,
					      const struct gnss_instant *gps,
					      const struct gnss_instant *utc)
{
	if (time->scale == GNSS_SCALE_GPS ? gps->scale : !utc->scale)
		return gps;
	return utc;
}

/* Dates are left out: one receiver's messages may disagree about them. */
static s64 time_of_day_after(const struct gnss_assembler *assembler,
			     struct gnss_instant time, const struct gnss_instant *base)
{
	time.day = GNSS_UNKNOWN;
	time.weekday = GNSS_UNKNOWN;
	return gnss_timeline_difference(&assembler->timeline, &time, base);
}

static bool is_same_instant(s64 step, const struct gnss_instant *a, const struct gnss_instant *b)
{
	return abs(step) <= max_t(s64, SAME_INSTANT_NS,
				  max(a->slack_ms, b->slack_ms) * NSEC_PER_MSEC);
}

static bool is_at(const struct gnss_assembler *assembler,
		  const struct gnss_draft *draft, const struct gnss_instant *time)
{
	const struct gnss_instant *base = counterpart(time, &draft->gps, &draft->utc);

	return base->scale &&
	       is_same_instant(time_of_day_after(assembler, *time, base), time, base);
}

static void emit(struct gnss_assembler *assembler, struct gnss_draft *draft,
		 enum gnss_epoch_kind kind, u64 seq)
{
	struct gnss_epoch *epoch = &draft->epoch;
	struct gnss_epoch_view view = { epoch, draft->sats, draft->obs };

	if (draft->station) {
		epoch->flags |= GNSS_EPOCH_HAS_OBSERVER;
		epoch->station.observer = draft->station - GNSS_OBSERVER(0);
	}
	epoch->sat_offset = sizeof(*epoch);
	epoch->obs_offset = epoch->sat_offset + epoch->sat_count * sizeof(*view.sats);
	epoch->record = (struct gnss_epoch_record){
		.size = epoch->obs_offset + epoch->obs_count * sizeof(*view.obs),
		.kind = kind,
		.seq = seq,
	};
	assembler->publish(assembler, epoch, &view);
}

/* Observations in a draft that has only a fix's exact time are for the nominal one. */
static void make_exact(struct gnss_draft *draft)
{
	struct gnss_epoch_time *time = &draft->epoch.time;
	s64 tow = draft->exact_tow_ns;
	int weeks;

	if (!draft->exact || !GNSS_EPOCH_HAS(time, gps_tow) ||
	    (draft->exact == GNSS_EXACT_FIX && draft->epoch.obs_count))
		return;

	tow += ((tow < 0) - (tow >= GNSS_WEEK_NS)) * GNSS_WEEK_NS;
	weeks = (time->gps_tow - tow > GNSS_WEEK_NS / 2) - (tow - time->gps_tow > GNSS_WEEK_NS / 2);
	time->gps_tow = tow;
	if (GNSS_EPOCH_HAS(time, gps_week))
		time->gps_week += weeks;
}

static void resolve_time(struct gnss_assembler *assembler, struct gnss_draft *draft)
{
	if (!draft->open)
		return;

	gnss_timeline_resolve(&assembler->timeline, draft->gps, draft->utc,
			      draft->epoch.flags & GNSS_EPOCH_LATE, &draft->epoch.time);
	make_exact(draft);
	if (draft->epoch.time.present && gnss_timeline_is_hinted(&assembler->timeline))
		draft->epoch.flags |= GNSS_EPOCH_DATE_HINTED;
}

/* A set that grew after it was published is sent again whole, flagged late. */
static void emit_obs(struct gnss_assembler *assembler, struct gnss_draft *draft)
{
	struct gnss_epoch *epoch = &draft->epoch;
	u32 sat_count = epoch->sat_count, flags = epoch->flags;

	epoch->sat_count = 0;
	if (draft->obs_sent)
		epoch->flags |= GNSS_EPOCH_LATE;
	emit(assembler, draft, GNSS_EPOCH_KIND_OBSERVATIONS, ++assembler->obs_sets);
	epoch->sat_count = sat_count;
	epoch->flags = flags;
	draft->obs_sent = true;
	draft->obs_pending = false;
}

static void publish_obs(struct gnss_assembler *assembler, struct gnss_draft *draft)
{
	if (!draft->obs_due)
		return;

	draft->obs_due = false;
	if (!draft->obs_pending)
		return;
	resolve_time(assembler, draft);
	emit_obs(assembler, draft);
}

void gnss_assembler_foretell(struct gnss_assembler *assembler,
			     const struct gnss_forecast *forecast)
{
	assembler->forecasts[assembler->next_forecast] = *forecast;
	assembler->next_forecast = (assembler->next_forecast + 1) % GNSS_FORECASTS;
}

static noinline_for_stack void add_forecast(struct gnss_assembler *assembler,
					    struct gnss_draft *draft)
{
	struct gnss_forecast *forecast = assembler->forecasts;

	for (; forecast < assembler->forecasts + GNSS_FORECASTS; forecast++) {
		if (!forecast->time.scale || !is_at(assembler, draft, &forecast->time))
			continue;
		gnss_set(&draft->epoch.health, pulse_valid, forecast->valid);
		gnss_set(&draft->epoch.health, pulse_error, forecast->error_ps);
		forecast->time.scale = GNSS_SCALE_NONE;
	}
}

static void publish_draft(struct gnss_assembler *assembler, struct gnss_draft *draft)
{
	if (!draft->open)
		return;

	add_forecast(assembler, draft);
	gnss_draft_complete(draft);
	if (draft->obs_pending)
		emit_obs(assembler, draft);
	emit(assembler, draft, GNSS_EPOCH_KIND_EPOCH, ++assembler->epochs);
	gnss_draft_reset(draft);
}

static void publish_both(struct gnss_assembler *assembler)
{
	resolve_time(assembler, assembler->present.draft);
	resolve_time(assembler, assembler->late.draft);
	publish_draft(assembler, assembler->present.draft);
	publish_draft(assembler, assembler->late.draft);
}

static void end_cycle(struct gnss_assembler *assembler)
{
	gnss_cycle_end(&assembler->cycle);
	assembler->target = NULL;
}

void gnss_assembler_flush(struct gnss_assembler *assembler)
{
	publish_both(assembler);
	end_cycle(assembler);
}

static void close_slot(struct gnss_slot *slot)
{
	if (slot->draft->open)
		swap(slot->draft, slot->closed);
}

static void close_cycle(struct gnss_assembler *assembler)
{
	close_slot(&assembler->present);
	close_slot(&assembler->late);
	end_cycle(assembler);
	gnss_cycle_start(&assembler->cycle);
}

static struct gnss_draft *start_cycle(struct gnss_assembler *assembler)
{
	assembler->clean_start = assembler->cycle.experienced && !assembler->present.draft->open;
	close_cycle(assembler);
	assembler->gps.scale = GNSS_SCALE_NONE;
	assembler->utc.scale = GNSS_SCALE_NONE;
	assembler->station = 0;
	assembler->cycle.on_second = true;
	return assembler->present.draft;
}

bool gnss_assembler_awaits(const struct gnss_assembler *assembler,
			   const struct gnss_instant *time)
{
	const struct gnss_draft *present = assembler->present.draft;

	return present->obs_expected && time->scale && is_at(assembler, present, time);
}

/* Round @ns to seconds; is that within the tolerance? */
static bool is_whole_seconds(s64 ns, int *seconds)
{
	*seconds = div_s64(ns + (ns < 0 ? -NSEC_PER_SEC : NSEC_PER_SEC) / 2, NSEC_PER_SEC);
	return abs(ns - (s64)*seconds * NSEC_PER_SEC) <= SAME_INSTANT_NS;
}

static bool is_on_second(const struct gnss_instant *time)
{
	int seconds;

	is_whole_seconds(time->tod_ns, &seconds);
	return is_same_instant(time->tod_ns - (s64)seconds * NSEC_PER_SEC, time, time);
}

/* GLONASS time cannot name a leap second, so it repeats one next to midnight. */
static bool may_repeat(const struct gnss_instant *time)
{
	return time->scale == GNSS_SCALE_UTC &&
	       (time->tod_ns < NSEC_PER_SEC || time->tod_ns >= GNSS_DAY_NS - NSEC_PER_SEC);
}

/*
 * GLONASS observations are timed in UTC and the others in GPS time, so one set
 * with both reveals the leap count. @step is how far @time lies after @base by
 * the count so far. Return whether the two are the same instant after all.
 */
static bool learn_leap(struct gnss_assembler *assembler, const struct gnss_instant *time,
		       const struct gnss_instant *base, s64 step)
{
	const struct gnss_instant *utc = time->scale == GNSS_SCALE_UTC ? time : base;
	int error;

	if (!is_whole_seconds(step, &error) || abs(error) > MAX_LEAP_ERROR)
		return false;
	if (error && !assembler->present.draft->obs_expected)
		return false;

	/* Against an agreed count, one mismatch means that frames were lost. */
	if (error && assembler->leap_agreed && !may_repeat(utc)) {
		assembler->leap_agreed = false;
		return false;
	}

	gnss_timeline_set_leap(&assembler->timeline,
			       gnss_timeline_likely_leap(&assembler->timeline) +
			       (utc == time ? -error : error));
	assembler->leap_agreed = !error;
	if (!error && assembler->present.draft->open)
		gnss_set(&assembler->present.draft->epoch.health, leap_confirmed, 1);
	return true;
}

/* @station, if it is another than the present cycle's; else 0. */
static u16 guest(const struct gnss_assembler *assembler, u16 station)
{
	return assembler->station && station != assembler->station ? station : 0;
}

static struct gnss_draft *late_draft_for(struct gnss_assembler *assembler,
					 const struct gnss_message *message)
{
	const struct gnss_draft *late = assembler->late.draft;
	bool mixes = late->station && message->station ? late->station != message->station :
		     guest(assembler, late->station) != guest(assembler, message->station);

	if (mixes || !is_at(assembler, late, &message->time))
		close_slot(&assembler->late);
	return assembler->late.draft;
}

static struct gnss_draft *place_untimed(struct gnss_assembler *assembler,
					const struct gnss_message *message, u32 tag)
{
	struct gnss_draft *draft = assembler->target;
	bool repeat = gnss_cycle_has(&assembler->cycle, tag) ||
		      gnss_cycle_has(&assembler->cycle, tag | TAG_LATE);

	if (draft && guest(assembler, draft->station) && assembler->present.draft->open)
		draft = assembler->present.draft;
	if (!draft || (repeat && (!draft->open || message->flags & GNSS_MESSAGE_ONCE)))
		return start_cycle(assembler);
	if (draft->open)
		return draft;

	assembler->late.draft->gps = assembler->target_gps;
	assembler->late.draft->utc = assembler->target_utc;
	return assembler->late.draft;
}

/* For a message about the present cycle's instant. */
static struct gnss_draft *place_again(struct gnss_assembler *assembler,
				      const struct gnss_message *message, u32 tag, bool repeat)
{
	struct gnss_draft *present = assembler->present.draft;

	if (guest(assembler, message->station))
		return late_draft_for(assembler, message);
	if (repeat && message->flags & GNSS_MESSAGE_OBS && !present->obs_expected &&
	    may_repeat(&message->time))
		return start_cycle(assembler);

	if (message->flags & GNSS_MESSAGE_ONCE &&
	    (repeat || (!present->open && gnss_cycle_has(&assembler->cycle, tag | TAG_LATE))))
		close_cycle(assembler);
	else if (present->open)
		return present;
	return late_draft_for(assembler, message);
}

static struct gnss_draft *place_timed(struct gnss_assembler *assembler,
				      const struct gnss_message *message, u32 tag)
{
	const struct gnss_instant *time = &message->time, *base;
	struct gnss_draft *present = assembler->present.draft;
	bool repeat;
	s64 step;

	base = counterpart(time, &assembler->gps, &assembler->utc);
	repeat = gnss_cycle_has(&assembler->cycle, tag);
	if (!base->scale) {
		if (!present->open || (repeat && message->flags & GNSS_MESSAGE_ONCE))
			return start_cycle(assembler);

		/* What came before may be the tail of a cycle that was missed. */
		if (!assembler->clean_start)
			gnss_cycle_start(&assembler->cycle);
		return present;
	}

	step = repeat ? gnss_timeline_difference(&assembler->timeline, time, base) :
			time_of_day_after(assembler, *time, base);
	if (base->scale != time->scale && message->flags & GNSS_MESSAGE_OBS &&
	    present->obs_scales && !guest(assembler, message->station) &&
	    learn_leap(assembler, time, base, step))
		step = 0;

	if (is_same_instant(step, time, base))
		return place_again(assembler, message, tag, repeat);

	/* If the kind of message that gave the present time goes back, time did. */
	if (step < 0 && step >= -MAX_LAG_NS && !repeat)
		return late_draft_for(assembler, message);

	if (abs(step) > MAX_LAG_NS)
		assembler->leap_agreed = false;
	return start_cycle(assembler);
}

/* Move an instant with slack to @time, which may lie across midnight, and keep its date. */
static void pin(struct gnss_instant *known, const struct gnss_instant *time)
{
	s64 step = time->tod_ns - known->tod_ns;
	int days = (step < -GNSS_DAY_NS / 2) - (step > GNSS_DAY_NS / 2);

	if (known->day == GNSS_UNKNOWN)
		*known = *time;
	else
		*known = gnss_instant_gps_tod(known->day + days, time->tod_ns);
}

/* Observations are only good with their own time; any message may add a date. */
static void record_time(struct gnss_draft *draft, const struct gnss_message *message)
{
	const struct gnss_instant *time = &message->time;
	struct gnss_instant *known = time->scale == GNSS_SCALE_GPS ? &draft->gps : &draft->utc;
	bool takes_over = message->flags & GNSS_MESSAGE_OBS &&
			  !(draft->obs_scales & BIT(time->scale));
	bool same_day;

	if (known->scale && known->slack_ms && !time->slack_ms)
		pin(known, time);

	same_day = abs(time->tod_ns - known->tod_ns) < GNSS_DAY_NS / 2;
	if (!known->scale || (takes_over && !same_day))
		*known = *time;
	else if (takes_over)
		known->tod_ns = time->tod_ns;

	if (takes_over)
		draft->obs_scales |= BIT(time->scale);
	if (same_day && (time->day != GNSS_UNKNOWN ?
			 known->day == GNSS_UNKNOWN || message->rank >= GNSS_RANK_FINE :
			 known->weekday == GNSS_UNKNOWN)) {
		known->day = time->day;
		known->weekday = time->weekday;
	}
}

static noinline_for_stack void admit(struct gnss_assembler *assembler,
				     const struct gnss_frame *frame,
				     const struct gnss_message *message)
{
	u32 tag = message->tag | (frame->protocol + 1) << TAG_PROTOCOL_SHIFT;
	unsigned int flags = message->flags;
	struct gnss_draft *draft;

	if (assembler->target && assembler->flags & ~flags & GNSS_MESSAGE_OBS_RUN)
		assembler->target->obs_due = assembler->target->open;

	draft = message->time.scale ? place_timed(assembler, message, tag) :
				      place_untimed(assembler, message, tag);
	if (message->time.scale)
		record_time(draft, message);

	if (draft == assembler->late.draft) {
		draft->epoch.flags |= GNSS_EPOCH_LATE;
		tag |= TAG_LATE;
	} else {
		if (message->time.scale && !assembler->gps.scale && !assembler->utc.scale)
			assembler->cycle.on_second = is_on_second(&message->time);
		assembler->gps = draft->gps;
		assembler->utc = draft->utc;
		assembler->station = message->station ?: assembler->station;
	}
	assembler->cycle.protocols |= BIT(frame->protocol);
	gnss_cycle_add(&assembler->cycle, tag,
		       flags & (GNSS_MESSAGE_MORE | GNSS_MESSAGE_OBS_MORE));

	if (!draft->open && frame->arrival_ns)
		gnss_set(&draft->epoch.host, first_byte_raw, frame->arrival_ns);
	if (flags & (GNSS_MESSAGE_OBS_MORE | GNSS_MESSAGE_OBS_LAST))
		draft->obs_expected = flags & GNSS_MESSAGE_OBS_MORE;
	if (flags & GNSS_MESSAGE_OBS_LAST)
		draft->obs_due = true;
	draft->open = true;
	draft->station = message->station ?: draft->station;
	draft->rank = message->rank;
	draft->epoch.protocols |= BIT(frame->protocol);

	assembler->target = draft;
	assembler->target_gps = draft->gps;
	assembler->target_utc = draft->utc;
	assembler->flags = flags;
	assembler->in_message = true;
}

struct gnss_draft *gnss_assembler_begin(struct gnss_assembler *assembler,
					const struct gnss_frame *frame,
					const struct gnss_message *message)
{
	admit(assembler, frame, message);

	/* Before this message can change the clock. */
	resolve_time(assembler, assembler->present.closed);
	resolve_time(assembler, assembler->late.closed);
	return assembler->target;
}

struct gnss_draft *gnss_assembler_aside(struct gnss_assembler *assembler)
{
	assembler->present.draft->rank = GNSS_RANK_NORMAL;
	return assembler->present.draft;
}

void gnss_assembler_end(struct gnss_assembler *assembler, s64 now_ns)
{
	if (!assembler->in_message)
		return;
	assembler->in_message = false;

	if (now_ns)
		gnss_set(&assembler->target->epoch.host, last_byte_raw, now_ns);

	publish_draft(assembler, assembler->present.closed);
	publish_draft(assembler, assembler->late.closed);
	if (gnss_cycle_is_over(&assembler->cycle, assembler->flags & GNSS_MESSAGE_LAST)) {
		publish_both(assembler);
	} else {
		publish_obs(assembler, assembler->present.draft);
		publish_obs(assembler, assembler->late.draft);
	}
}
