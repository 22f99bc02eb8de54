// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A message follows its instant by less than a second, so it names the last
 * pulse before it. That pairing is only a claim. It becomes a label when the
 * receiver stands by it, several seconds in a row agree, and it agrees with
 * the seconds counted since the last label. Where there is no pulse, the
 * promptest arrival of each second stands for one, under the same rules.
 */
#include "holdover.h"
#include "portable/epoch/calendar.h"
#include "portable/epoch/draft.h"
#include "tai.h"

#define MS(n)			((n) * (s64)NSEC_PER_MSEC)
#define SECONDS(n)		((n) * (s64)NSEC_PER_SEC)

#define RELEASE_YEAR		2026
#define RELEASE_MONTH		12
#define DEFAULT_TOLERANCE_NS	MS(25)
#define DEFAULT_HOLDOVER_S	60
#define DEFAULT_UNCERTAINTY_NS	(10 * NSEC_PER_USEC)

/* The nearest second is then the right one for messages up to 0.8 s late. */
#define DEFAULT_DELAY_NS	MS(300)

#define PLACE_SECONDS		10	/* from the last label, of an epoch's instant */
#define LOCK_STREAK		4
#define STREAK_GAP_SECONDS	10

/* A step that is not a small one is believed after this many seconds. */
#define STEP_STREAK		30

/* For how long, and by how much, a prompt message exposes late ones. */
#define FLOOR_NS		SECONDS(60)
#define FLOOR_REACH_SECONDS	2
#define FLOOR_JITTERS		4

void gnss_labeller_init(struct gnss_labeller *labeller)
{
	memset(labeller, 0, sizeof(*labeller));
	labeller->settings = (struct gnss_label_settings){
		.message_delay_ns = DEFAULT_DELAY_NS,
		.base_uncertainty_ns = DEFAULT_UNCERTAINTY_NS,
		.tolerance_ns = DEFAULT_TOLERANCE_NS,
		.holdover_s = DEFAULT_HOLDOVER_S,
		.earliest_day = gnss_day_of_date(RELEASE_YEAR, RELEASE_MONTH, 1),
		.leap_wait = GNSS_LEAP_WAIT_COLD_START,
	};
	gnss_labeller_reset(labeller);
}

/* Lose the lock, which takes a new streak to regain. The clock holds over. */
static void unlock(struct gnss_labeller *labeller, enum gnss_reason reason)
{
	labeller->reason = reason;
	labeller->streak = 0;
	labeller->lock.until = 0;
}

void gnss_labeller_reset(struct gnss_labeller *labeller)
{
	unlock(labeller, GNSS_REASON_COUNTING);
	memset(&labeller->clock, 0, sizeof(labeller->clock));
	memset(&labeller->lock, 0, sizeof(labeller->lock));
	memset(&labeller->tai, 0, sizeof(labeller->tai));
	memset(&labeller->wander, 0, sizeof(labeller->wander));
	labeller->train.length = 0;
	labeller->floor.utc = GNSS_NO_LABEL;
}

void gnss_labeller_restart(struct gnss_labeller *labeller, s64 now)
{
	unlock(labeller, GNSS_REASON_RESTART);
	labeller->tai.lock.until = 0;
	gnss_trust_restart(&labeller->trust, now);
}

void gnss_labeller_edge(struct gnss_labeller *labeller, s64 raw, s64 real)
{
	labeller->edges_until = raw + GNSS_RECENT_NS;
	if (!gnss_follows_messages(labeller))
		gnss_train_add(&labeller->train, raw, real, labeller->settings.tolerance_ns);
}

void gnss_labeller_bytes(struct gnss_labeller *labeller, size_t size,
			 u32 byte_ns, s64 now)
{
	gnss_traffic_add(&labeller->traffic, size, byte_ns, now);
}

/* The leap second that the leap count or the time of day gives away, if any. */
static struct gnss_leap infer_leap(const struct gnss_labeller *labeller,
				   const struct gnss_claim *claim, s64 arrival)
{
	int change = claim->leap_seconds - labeller->anchor_leap_seconds;
	s64 back_ns = labeller->last_told_ns - gnss_claim_ns(claim);
	bool repeats;

	/* The decoder takes an instant that comes twice for a late record. */
	if (claim->late)
		repeats = !back_ns && arrival - labeller->last_told_at > GNSS_MAX_LATENCY_NS;
	else
		repeats = back_ns >= 0 && back_ns < NSEC_PER_SEC;

	if (claim->in_leap_second || (repeats && claim->utc == claim->month_start))
		return (struct gnss_leap){ .at = claim->month_start, .step = 1 };
	if (repeats && claim->utc == claim->month_end - 1)
		return (struct gnss_leap){ .at = claim->month_end, .step = 1 };
	if (labeller->clock.month_end == claim->month_start && abs(change) == 1 &&
	    claim->leap_seconds != GNSS_UNKNOWN &&
	    labeller->anchor_leap_seconds != GNSS_UNKNOWN)
		return (struct gnss_leap){ .at = claim->month_start, .step = change };
	return (struct gnss_leap){};
}

static void learn_leap(struct gnss_labeller *labeller,
		       const struct gnss_claim *claim, s64 arrival)
{
	struct gnss_leap inferred = infer_leap(labeller, claim, arrival);
	struct gnss_leap *leap = &labeller->clock.leap;

	if (claim->leap.announced)
		*leap = claim->leap;
	else if (inferred.at && !gnss_leap_is_announced(leap, inferred.at))
		*leap = inferred;

	if (!claim->late) {
		labeller->last_told_ns = gnss_claim_ns(claim);
		labeller->last_told_at = arrival;
	}
}

/* Is this second a leap second, or could it be one that nobody announced? */
static bool is_in_doubt(const struct gnss_labeller *labeller,
			const struct gnss_claim *claim)
{
	const struct gnss_leap *leap = &labeller->clock.leap;

	return claim->in_leap_second ||
	       (claim->utc == claim->month_end - 1 &&
		(!gnss_leap_is_announced(leap, claim->month_end) || leap->step < 0));
}

/* By how many seconds @to's label is ahead of what follows from @from's. */
static s64 label_step(const struct gnss_labeller *labeller,
		      const struct gnss_pulse *from, const struct gnss_pulse *to)
{
	return gnss_leap_elapsed(&labeller->clock.leap, from->utc, to->utc) -
	       gnss_whole_seconds(to->phase - from->phase, from->rate_ns);
}

static bool is_in_phase(const struct gnss_labeller *labeller,
			const struct gnss_pulse *from, const struct gnss_pulse *to)
{
	return gnss_pulses_in_phase(from, to, gnss_tolerance_ns(labeller));
}

/* Is @paired just behind what a prompter message has shown? */
static bool is_below_floor(const struct gnss_labeller *labeller,
			   const struct gnss_pulse *paired)
{
	s64 step = label_step(labeller, &labeller->floor, paired);

	return labeller->floor.utc != GNSS_NO_LABEL &&
	       paired->raw - labeller->floor.raw < FLOOR_NS &&
	       step < 0 && step >= -FLOOR_REACH_SECONDS &&
	       is_in_phase(labeller, &labeller->floor, paired);
}

/*
 * However late a message is, its instant has passed when it arrives. So even
 * one that is too late to pair exposes those that are a whole second late.
 */
static void raise_floor(struct gnss_labeller *labeller,
			const struct gnss_claim *claim, struct gnss_pulse paired)
{
	paired.utc = claim->utc;
	if (claim->utc < claim->month_start + LOCK_STREAK)
		labeller->floor.utc = GNSS_NO_LABEL;
	else if (!is_below_floor(labeller, &paired))
		labeller->floor = paired;
}

/* Leaves the reason for a failure, or that of a late message. */
static bool bound_arrival(struct gnss_labeller *labeller, s64 arrival, struct gnss_bounds *bounds)
{
	if (!labeller->traffic.measured || labeller->traffic.full) {
		unlock(labeller,
		       labeller->traffic.full ? GNSS_REASON_BACKLOG : GNSS_REASON_COUNTING);
		return false;
	}

	labeller->reason = GNSS_REASON_LATE_MESSAGE;
	return gnss_traffic_bounds(&labeller->traffic, arrival, bounds);
}

/* Without a pulse: what stands for that of the claimed second. */
static struct gnss_pulse *mark(struct gnss_labeller *labeller,
			       const struct gnss_claim *claim, s64 arrival)
{
	struct gnss_bounds bounds;
	struct gnss_pulse *pulse;

	if (!bound_arrival(labeller, arrival, &bounds))
		return NULL;

	/* Bytes that were held with it date a burst's first epoch, but no other. */
	if (labeller->last_told_at >= bounds.empty)
		bounds.sent = arrival;
	if (bounds.sent - bounds.empty > GNSS_MARK_SCATTER_NS) {
		labeller->reason = GNSS_REASON_BACKLOG;
		return NULL;
	}

	pulse = gnss_train_mark(&labeller->train,
				gnss_claim_second_began(claim, bounds.sent) -
				labeller->settings.message_delay_ns,
				claim->utc + claim->unrounded);
	return claim->unrounded ? NULL : pulse;
}

/*
 * The pulse of the claimed second. The epoch was queued no earlier than the
 * line's last pause and no later than it arrived; both must lead to one pulse.
 * The arrival is dated back by the bytes that came with it, however many a DMA
 * UART has held.
 */
static struct gnss_pulse *pair(struct gnss_labeller *labeller,
			       const struct gnss_claim *claim, s64 arrival)
{
	struct gnss_pulse *pulse;
	struct gnss_bounds bounds;
	s64 latency;

	if (!bound_arrival(labeller, arrival, &bounds))
		return NULL;

	pulse = gnss_train_before(&labeller->train, arrival - claim->fraction_ns);
	latency = pulse ? arrival - claim->fraction_ns - gnss_pulse_earliest(pulse) : 0;
	if (!pulse || latency >= NSEC_PER_SEC) {
		labeller->reason = GNSS_REASON_IRREGULAR_PULSE;
		return NULL;
	}

	/* A message whose own pulse is missing must not pass for a slow one. */
	if (latency + FLOOR_JITTERS * (s64)pulse->jitter_ns < NSEC_PER_SEC)
		raise_floor(labeller, claim, *pulse);
	if (latency - (arrival - bounds.sent) > GNSS_MAX_LATENCY_NS)
		return NULL;
	if (arrival - bounds.empty > latency) {
		labeller->reason = GNSS_REASON_BACKLOG;
		return NULL;
	}
	return pulse;
}

/* A streak does not run across a month's end, bar an announced leap second. */
static void extend_streak(struct gnss_labeller *labeller,
			  const struct gnss_claim *claim,
			  const struct gnss_pulse *paired)
{
	const struct gnss_pulse *last = &labeller->candidate;
	s64 seconds = paired->utc - last->utc;

	if (!labeller->streak || seconds < 0 || seconds > STREAK_GAP_SECONDS ||
	    label_step(labeller, last, paired) || !is_in_phase(labeller, last, paired) ||
	    (last->utc < claim->month_start &&
	     !gnss_leap_is_announced(&labeller->clock.leap, claim->month_start)))
		labeller->streak = 1;
	else if (seconds && labeller->streak < STEP_STREAK)
		labeller->streak++;
	labeller->candidate = *paired;
}

/* Does the count of seconds since the last label refute @paired? */
static bool is_refuted(const struct gnss_labeller *labeller,
		       const struct gnss_claim *claim,
		       const struct gnss_pulse *paired)
{
	const struct gnss_utc_clock *clock = &labeller->clock;
	s64 step = label_step(labeller, &clock->anchor, paired);

	/* Nothing but a second left out puts a receiver ahead at a month's end. */
	if (step == 1 && clock->month_end == claim->month_start &&
	    clock->leap.at != claim->month_start && claim->leap_seconds == GNSS_UNKNOWN)
		step = 0;

	if (step && abs(step) <= GNSS_SMALL_STEP_SECONDS)
		return true;
	return (step || !is_in_phase(labeller, &clock->anchor, paired)) &&
	       labeller->streak < STEP_STREAK;
}

static bool must_wait_for_leap_count(const struct gnss_labeller *labeller,
				     const struct gnss_pulse *paired, s64 now)
{
	int policy = labeller->settings.leap_wait;

	/* Agreement with a label of this month is as good as a confirmation. */
	if (now < labeller->lock.memory_until && paired->utc < labeller->clock.month_end &&
	    !label_step(labeller, &labeller->clock.anchor, paired))
		return false;
	return policy == GNSS_LEAP_WAIT_ALWAYS ||
	       (policy == GNSS_LEAP_WAIT_COLD_START && labeller->trust.cold);
}

/* What still speaks against the label of @paired. */
static enum gnss_reason examine(struct gnss_labeller *labeller,
				const struct gnss_claim *claim,
				const struct gnss_pulse *paired,
				enum gnss_reason leap_verdict, s64 now)
{
	extend_streak(labeller, claim, paired);
	if (now < labeller->lock.memory_until && is_refuted(labeller, claim, paired)) {
		labeller->clock.expiry = 0;
		gnss_lock_dispute(&labeller->lock, now);
		return GNSS_REASON_TIME_STEP;
	}
	if (is_below_floor(labeller, paired)) {
		labeller->clock.expiry = 0;
		labeller->streak = 0;
		return GNSS_REASON_LATE_MESSAGE;
	}
	if (leap_verdict && must_wait_for_leap_count(labeller, paired, now))
		return leap_verdict;
	return labeller->streak < LOCK_STREAK ? GNSS_REASON_COUNTING : GNSS_REASON_NONE;
}

static void anchor(struct gnss_labeller *labeller, const struct gnss_claim *claim,
		   const struct gnss_pulse *pulse, s64 now)
{
	labeller->lock.until = now + GNSS_RECENT_NS;
	labeller->anchor_leap_seconds = claim->leap_seconds;
	labeller->trust.cold = false;
	labeller->clock.anchor = *pulse;
	labeller->clock.month_end = claim->month_end;
	gnss_wander_add(&labeller->wander, pulse);
	labeller->clock.expiry = gnss_holdover_end(labeller, pulse, labeller->lock.until);
	gnss_lock_remember(&labeller->lock, labeller->clock.expiry, now);
}

/* The pulse that @claim newly labels, or NULL. */
static const struct gnss_pulse *label(struct gnss_labeller *labeller,
				      const struct gnss_claim *claim,
				      s64 arrival, s64 now)
{
	enum gnss_reason leap_verdict;
	struct gnss_pulse *pulse = NULL, paired;

	/* TAI needs the marks of the seconds in which UTC is in doubt, too. */
	if (gnss_follows_messages(labeller) && !claim->late)
		pulse = mark(labeller, claim, arrival);

	learn_leap(labeller, claim, arrival);
	if (claim->late)
		return NULL;
	if (is_in_doubt(labeller, claim)) {
		labeller->reason = GNSS_REASON_MONTH_END;
		if (!gnss_leap_is_announced(&labeller->clock.leap, labeller->clock.month_end))
			labeller->lock.until = 0;
		return NULL;
	}

	leap_verdict = gnss_trust_on_leap(&labeller->trust, &labeller->clock.leap,
					  claim->utc, now);
	if (leap_verdict == GNSS_REASON_LEAP_UNCONFIRMED) {
		unlock(labeller, leap_verdict);
		return NULL;
	}

	if (!gnss_follows_messages(labeller))
		pulse = pair(labeller, claim, arrival);
	else if (pulse)
		raise_floor(labeller, claim, *pulse);
	if (!pulse)
		return NULL;

	paired = *pulse;
	paired.utc = claim->utc;
	labeller->reason = examine(labeller, claim, &paired, leap_verdict, now);
	if (labeller->reason) {
		labeller->lock.until = 0;
		return NULL;
	}
	if (pulse->utc != GNSS_NO_LABEL)
		return NULL;

	pulse->utc = claim->utc;
	anchor(labeller, claim, pulse, now);
	return pulse;
}

/* Returns whether @claim has newly labelled a pulse. */
static bool set_clocks(struct gnss_labeller *labeller, const struct gnss_claim *claim,
		       s64 arrival, s64 now)
{
	bool labelled = label(labeller, claim, arrival, now);

	if (claim->late || gnss_tai_follow(labeller, claim, arrival, now))
		return labelled;

	if (labelled)
		gnss_tai_take_label(labeller, claim, now);
	else if (!labeller->clock.expiry)
		gnss_tai_stop(&labeller->tai);
	return labelled;
}

static void describe(const struct gnss_labeller *labeller,
		     const struct gnss_claim *claim, struct gnss_epoch_pulse *record)
{
	const struct gnss_utc_clock *clock = &labeller->clock;
	int leap_step = gnss_leap_today(&clock->leap, claim->utc);

	*record = (struct gnss_epoch_pulse){
		.utc = clock->anchor.utc,
		.raw = clock->anchor.raw,
		.real = clock->anchor.real,
		.flags = claim->repaired ? GNSS_EPOCH_PULSE_WEEK_REPAIRED : 0,
	};
	if (claim->leap_seconds != GNSS_UNKNOWN) {
		record->flags |= GNSS_EPOCH_PULSE_HAS_LEAP_SECONDS;
		record->leap_seconds = claim->leap_seconds;
	}
	if (leap_step)
		record->flags |= leap_step > 0 ? GNSS_EPOCH_PULSE_LEAP_INSERT :
						 GNSS_EPOCH_PULSE_LEAP_DELETE;
}

/* An epoch whose time is not just before its arrival does not mean it. */
static void place(const struct gnss_labeller *labeller, const struct gnss_claim *claim,
		  struct gnss_epoch_host *host)
{
	const struct gnss_pulse *anchor = &labeller->clock.anchor;
	s64 seconds = gnss_leap_elapsed(&labeller->clock.leap, anchor->utc, claim->utc);
	s64 at;

	if (abs(seconds) > PLACE_SECONDS || claim->in_leap_second || claim->unrounded ||
	    !GNSS_EPOCH_HAS(host, first_byte_raw))
		return;

	at = SECONDS(seconds) + claim->fraction_ns;
	at += anchor->phase + div_s64(at * anchor->rate_ns, NSEC_PER_SEC);
	if (at <= host->first_byte_raw + labeller->settings.tolerance_ns)
		gnss_set(host, instant_raw, at);
}

static void stamp(const struct gnss_labeller *labeller,
		  const struct gnss_claim *claim, struct gnss_epoch_host *host)
{
	const struct gnss_pulse *pulse = gnss_train_find(&labeller->train, claim->utc);

	place(labeller, claim, host);
	if (pulse && !claim->in_leap_second && !claim->unrounded) {
		gnss_set(host, pulse_raw, pulse->raw);
		gnss_set(host, pulse_real, pulse->real);
	}
}

bool gnss_labeller_epoch(struct gnss_labeller *labeller, struct gnss_epoch *epoch,
			 s64 now, struct gnss_epoch_pulse *pulse)
{
	struct gnss_epoch_host *host = &epoch->host;
	enum gnss_reason objection;
	struct gnss_claim claim;
	bool labelled = false;

	gnss_claim_read(&claim, epoch, &labeller->settings);
	gnss_trust_add(&labeller->trust, epoch, claim.utc, claim.clueless, now);
	labeller->epochs_until = now + GNSS_RECENT_NS;

	objection = gnss_trust_on_time(&labeller->trust, now);
	if (objection == GNSS_REASON_SPOOFING) {
		labeller->clock.expiry = 0;
		gnss_tai_stop(&labeller->tai);
	}

	if (objection) {
		unlock(labeller, objection);
		labeller->tai.lock.until = 0;
	} else if (claim.flaw && !claim.late) {
		labeller->reason = claim.flaw;
	} else if (!claim.flaw && GNSS_EPOCH_HAS(host, first_byte_raw)) {
		labelled = set_clocks(labeller, &claim, host->first_byte_raw, now);
	}

	if (gnss_follows_messages(labeller))
		return false;
	if (labelled)
		describe(labeller, &claim, pulse);
	if (!claim.flaw && now < labeller->lock.until)
		stamp(labeller, &claim, host);
	return labelled;
}

bool gnss_labeller_vouched(const struct gnss_labeller *labeller, s64 now)
{
	return !gnss_trust_on_time(&labeller->trust, now);
}
