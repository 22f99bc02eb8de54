// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The input is a script of what a receiver and its pulse do. Most steps are
 * ordinary seconds, so that the fuzzer gets past the lock; the rest are free.
 */
#include <assert.h>

#include "portable/epoch/draft.h"
#include "portable/label/label.h"

#define BYTE_NS		86800
#define JULY_2027	1814400000LL

struct script {
	const u8 *data;
	size_t size;
	s64 now;
	s64 utc;		/* what the receiver will say next */
	s64 last_label_raw;
	struct gnss_labeller labeller;
	struct gnss_epoch epoch;
};

static u64 take(struct script *script, size_t bytes)
{
	u64 value = 0;

	for (; bytes && script->size; bytes--, script->size--)
		value = value << 8 | *script->data++;
	return value;
}

/* What is served is never too old, disowned or served twice. */
static void publish(struct script *script)
{
	struct gnss_labeller *labeller = &script->labeller;
	struct gnss_epoch_pulse pulse;

	script->epoch.host.present &= 1;	/* only the first byte's time */
	if (!gnss_labeller_epoch(labeller, &script->epoch, script->now, &pulse))
		return;

	assert(pulse.utc >= (s64)labeller->settings.earliest_day * GNSS_DAY_SECONDS);
	assert(pulse.raw != script->last_label_raw && pulse.raw <= script->now);
	assert(!(script->epoch.flags & GNSS_EPOCH_LATE));
	assert(gnss_labeller_vouched(labeller, script->now));
	assert(!gnss_follows_messages(labeller));
	if (labeller->settings.timescale == GNSS_TIMESCALE_UTC)
		assert(gnss_labeller_status(labeller, script->now).state ==
		       GNSS_EPOCH_STATE_LOCKED);
	script->last_label_raw = pulse.raw;
}

static void ordinary_second(struct script *script)
{
	struct gnss_epoch *epoch = &script->epoch;

	gnss_labeller_edge(&script->labeller, script->now, script->now);
	script->now += 50 * NSEC_PER_MSEC;
	gnss_labeller_bytes(&script->labeller, 1, BYTE_NS, script->now);
	gnss_set(&epoch->host, first_byte_raw, script->now);
	gnss_set(&epoch->time, utc_day, script->utc / GNSS_DAY_SECONDS);
	gnss_set(&epoch->time, utc_tod, script->utc % GNSS_DAY_SECONDS * NSEC_PER_SEC);
	publish(script);
	script->now += 950 * NSEC_PER_MSEC;
	script->utc++;
}

/* Give any value of the epoch that the labeller reads any content, or none. */
static void change_epoch(struct script *script)
{
	struct gnss_epoch *epoch = &script->epoch;
	const struct {
		__u64 *present;
		unsigned int values;
	} groups[] = {
		{ &epoch->time.present, 5 }, { &epoch->fix.present, 2 },
		{ &epoch->gnss_fix.present, 2 }, { &epoch->health.present, 10 },
	};
	unsigned int group = take(script, 1) % ARRAY_SIZE(groups);
	unsigned int value = take(script, 1) % groups[group].values;
	size_t bytes = take(script, 1) % 9;
	__u64 *present = groups[group].present;

	present[1 + value] = take(script, bytes);
	*present = bytes ? *present | BIT(value) : *present & ~BIT(value);
}

static void change_settings(struct script *script)
{
	struct gnss_label_settings *settings = &script->labeller.settings;

	settings->tolerance_ns = GNSS_MIN_TOLERANCE_NS +
				 take(script, 4) % (GNSS_MAX_TOLERANCE_NS - GNSS_MIN_TOLERANCE_NS);
	settings->holdover_s = take(script, 2) % (GNSS_MAX_HOLDOVER_S + 1);
	settings->holdover_limit_ns = take(script, 4) % (NSEC_PER_SEC + 1);
	settings->source = take(script, 1) % 2;
	settings->timescale = take(script, 1) % 2;
	settings->message_delay_ns = take(script, 4) % (GNSS_MAX_LATENCY_NS + 1);
	settings->assumed_tai_offset_s = take(script, 1);
	settings->earliest_day = GNSS_GPS_FIRST_DAY +
				 take(script, 3) % (GNSS_LAST_DAY - GNSS_GPS_FIRST_DAY + 1);
	settings->week_repair = take(script, 1) % 2;
	settings->leap_wait = take(script, 1) % (GNSS_LEAP_WAIT_ALWAYS + 1);
	gnss_labeller_reset(&script->labeller);
}

static void step(struct script *script)
{
	enum { WAIT, LONG_WAIT, EDGE, BYTES, EPOCH, CHANGE, JUMP, FAR_JUMP, RESTART, SET, STEPS };
	struct gnss_labeller *labeller = &script->labeller;
	size_t size;

	switch (take(script, 1) % (2 * STEPS)) {
	case WAIT:
		script->now += take(script, 4);
		break;
	case LONG_WAIT:
		script->now += take(script, 2) * NSEC_PER_SEC;
		break;
	case EDGE:
		gnss_labeller_edge(labeller, ++script->now, 0);
		break;
	case BYTES:
		size = take(script, 2);
		gnss_labeller_bytes(labeller, size, take(script, 4), script->now);
		break;
	case EPOCH:
		script->epoch.flags = take(script, 1);
		gnss_set(&script->epoch.host, first_byte_raw, script->now - take(script, 4));
		publish(script);
		script->epoch.flags = 0;
		break;
	case CHANGE:
		change_epoch(script);
		break;
	case JUMP:
		script->utc += (s8)take(script, 1);
		break;
	case FAR_JUMP:
		script->utc = take(script, 5);
		break;
	case RESTART:
		gnss_labeller_restart(labeller, script->now);
		break;
	case SET:
		change_settings(script);
		break;
	default:
		ordinary_second(script);
	}
}

/* The clock can be read only while locked or in holdover. */
static void check_clock(const struct script *script)
{
	struct gnss_time_status status = gnss_labeller_status(&script->labeller, script->now);
	enum gnss_epoch_time_state best = gnss_follows_messages(&script->labeller) ?
					  GNSS_EPOCH_STATE_COARSE : GNSS_EPOCH_STATE_LOCKED;
	struct gnss_time_reading reading;
	bool readable = gnss_labeller_read(&script->labeller, script->now, &reading);

	assert(gnss_reason_name(status.reason));
	assert((status.state == best) == !status.reason);
	if (status.state != best)
		assert(readable == (status.state == GNSS_EPOCH_STATE_HOLDOVER));
	if (readable)
		assert(reading.uncertainty_ns > 0);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct script script;

	script = (struct script){
		.data = data,
		.size = size,
		.now = 10LL * NSEC_PER_SEC,
		.utc = JULY_2027 - 20,
	};
	gnss_labeller_init(&script.labeller);
	gnss_set(&script.epoch.fix, mode, GNSS_EPOCH_MODE_3D);
	while (script.size) {
		step(&script);
		check_clock(&script);
	}
	return 0;
}
