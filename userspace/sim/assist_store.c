// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A record is kept only if the receiver knows the time, if no almanac has come
 * ahead of it when it is an ephemeris, and if records come 20 ms apart. Frames
 * are stored as they came, and listed so.
 */
#include "assist_reading.h"
#include "assist_store.h"
#include "lib/report.h"
#include "nav/reader.h"
#include "nav/store.h"
#include "nav/timescale.h"
#include "portable/standard/nmea/envelope.h"

#define GAP_NS			SIM_MS(20)

/* We may be scheduled late, and then read at once what was sent apart. */
#define READ_DELAY_NS		SIM_MS(100)

#define TIME_TOLERANCE_S	3
#define FIRST_YEAR		2018
#define SATELLITES_FOR_A_FIX	4

struct slot {
	unsigned int length;	/* 0 if empty */
	bool usable;
	u8 frame[GNSS_NMEA_MAX_FRAME];
};

/**
 * struct sim_assist - the store
 * @sink: takes the record in a frame
 * @record: that record
 * @decoded: whether there was one
 * @ready_at: the earliest arrival of the next record
 * @almanac_seen: since the upload began
 * @enough_at: when ephemerides enough for a fix were in, or 0
 * @slots: by kind, system and number
 */
struct sim_assist {
	struct nav_sink sink;
	struct nav_record record;
	bool decoded;
	s64 ready_at;
	bool almanac_seen;
	s64 enough_at;
	struct slot slots[NAV_KINDS][GNSS_SYSTEM_COUNT][NAV_PRN_MAX + 1];
};

static void take_record(struct nav_sink *sink, const struct nav_record *rec)
{
	struct sim_assist *store = container_of(sink, struct sim_assist, sink);

	store->record = *rec;
	store->decoded = true;
}

static void ignore_damage(struct nav_sink *sink, unsigned long place, const char *why)
{
}

static void ignore_note(struct nav_sink *sink, const char *text)
{
}

static struct sim_assist *store_of(struct sim_receiver *rx)
{
	if (!rx->assist) {
		rx->assist = xzalloc(sizeof(*rx->assist));
		rx->assist->sink = (struct nav_sink){ take_record, ignore_damage, ignore_note };
	}
	return rx->assist;
}

static double present(const struct sim_receiver *rx)
{
	return (double)rx->now / NSEC_PER_SEC;
}

static bool set_time(struct sim_receiver *rx, const s64 *field, int behind_gps)
{
	double given = nav_from_date(&(struct nav_date){
		.day = field[0], .month = field[1], .year = field[2],
		.hour = field[3], .minute = field[4], .second = field[5],
	});

	if (isnan(given) || field[2] < FIRST_YEAR)
		return false;
	if (fabs(given + behind_gps - present(rx)) < TIME_TOLERANCE_S)
		rx->knows |= SIM_KNOWS_TIME;
	store_of(rx)->almanac_seen = false;
	return true;
}

bool sim_assist_set_time(struct sim_receiver *rx, const s64 day_month_year_hms[6])
{
	return set_time(rx, day_month_year_hms, 0);
}

bool sim_assist_set_utc(struct sim_receiver *rx, const s64 day_month_year_hms[6])
{
	return set_time(rx, day_month_year_hms, rx->leap.seconds);
}

static bool decode(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	struct sim_assist *store = store_of(rx);
	struct nav_reader *reader = nav_reader_create(&store->sink, present(rx));

	store->decoded = false;
	nav_reader_frame(reader, frame);
	nav_reader_finish(reader);
	nav_reader_destroy(reader);
	return store->decoded && frame->length <= GNSS_NMEA_MAX_FRAME;
}

static bool is_paced(struct sim_assist *store, s64 arrival_ns)
{
	if (arrival_ns < store->ready_at)
		return false;
	store->ready_at = max(store->ready_at, arrival_ns - READ_DELAY_NS) + GAP_NS;
	return true;
}

static unsigned int usable_ephemerides(const struct sim_assist *store)
{
	unsigned int count = 0;

	for (int system = 0; system < GNSS_SYSTEM_COUNT; system++)
		for (int prn = 0; prn <= NAV_PRN_MAX; prn++)
			count += store->slots[NAV_EPHEMERIS][system][prn].usable;
	return count;
}

static void keep(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	struct sim_assist *store = store_of(rx);
	const struct nav_record *rec = &store->record;
	struct slot *slot;

	slot = &store->slots[rec->kind][rec->system][rec->prn];
	slot->length = frame->length;
	slot->usable = nav_is_healthy(rec) && nav_is_current(rec, present(rx)) &&
		       sim_assist_makes_sense(rec);
	memcpy(slot->frame, frame->data, frame->length);

	store->almanac_seen |= rec->kind == NAV_ALMANAC;
	if (!(rx->knows & SIM_KNOWS_EPHEMERIS) &&
	    usable_ephemerides(store) >= SATELLITES_FOR_A_FIX) {
		rx->knows |= SIM_KNOWS_EPHEMERIS;
		store->enough_at = rx->now;
	}
}

bool sim_assist_keep(struct sim_receiver *rx, const struct gnss_frame *frame)
{
	if (!decode(rx, frame))
		return false;

	keep(rx, frame);
	return true;
}

bool sim_assist_load(struct sim_receiver *rx, const struct gnss_frame *frame, bool refuse)
{
	struct sim_assist *store = store_of(rx);

	if (!decode(rx, frame))
		return false;

	if (!refuse && is_paced(store, frame->arrival_ns) && sim_receiver_knows_time(rx) &&
	    (store->record.kind != NAV_EPHEMERIS || !store->almanac_seen))
		keep(rx, frame);
	return true;
}

void sim_assist_list(struct sim_receiver *rx, enum nav_kind kind, int system,
		     unsigned int prn)
{
	struct sim_assist *store = store_of(rx);

	store->almanac_seen = false;
	for (int s = 0; s < GNSS_SYSTEM_COUNT; s++) {
		for (unsigned int p = 0; p <= NAV_PRN_MAX; p++) {
			const struct slot *slot = &store->slots[kind][s][p];

			if (!slot->length || (system != SIM_ANY_SYSTEM && s != system) ||
			    (prn && p != prn))
				continue;
			sim_send_bytes(&rx->out, slot->frame, slot->length);
			if (slot->frame[0] == GNSS_NMEA_SYNC)
				sim_send_bytes(&rx->out, "\r\n", 2);
		}
	}
}

void sim_assist_forget(struct sim_receiver *rx, unsigned int forget)
{
	struct sim_assist *store = rx->assist;

	rx->knows &= ~forget;
	if (!store)
		return;
	store->almanac_seen = false;
	if (forget & SIM_KNOWS_EPHEMERIS)
		memset(store->slots[NAV_EPHEMERIS], 0, sizeof(store->slots[NAV_EPHEMERIS]));
	if (forget & SIM_KNOWS_ALMANAC)
		memset(store->slots[NAV_ALMANAC], 0, sizeof(store->slots[NAV_ALMANAC]));
}

s64 sim_assist_time_to_fix(const struct sim_receiver *rx)
{
	s64 hot = SIM_MS(rx->conditions.hot_ttff_ms);
	s64 waited = rx->assist ? max_t(s64, rx->assist->enough_at - rx->started_at, 0) : 0;

	if (!(rx->knows & SIM_KNOWS_TIME))
		return SIM_MS(rx->conditions.cold_ttff_ms);
	if (rx->assisting)
		return hot;
	if (rx->knows & SIM_KNOWS_EPHEMERIS)
		return waited ? min(waited + hot, SIM_MS(rx->conditions.warm_ttff_ms)) : hot;
	return SIM_MS(rx->conditions.warm_ttff_ms);
}
