// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Real receivers' epochs and verdicts. A capture has no pulses or arrival
 * times, so those are made up from each epoch's own time.
 */
#include "portable/decoder.h"
#include "portable/families/catalog.h"
#include "kselftest_harness.h"
#include "lib/capture.h"
#include "portable/label/label.h"

#define LATENCY_NS	(50 * NSEC_PER_MSEC)

struct replay {
	struct gnss_decoder decoder;
	struct gnss_labeller labeller;
	s64 pulsed;		/* the last second that had its pulse */
	s64 now;
	unsigned int labels, wrong;
	unsigned int reasons[GNSS_REASON_COUNT];
};

static void take_epoch(struct gnss_decoder *decoder, struct gnss_epoch *epoch,
		       const struct gnss_epoch_view *view)
{
	struct replay *replay = container_of(decoder, struct replay, decoder);
	const struct gnss_epoch_time *time = &epoch->time;
	s64 arrival = time->utc_day * GNSS_DAY_NS + time->utc_tod + LATENCY_NS;
	struct gnss_labeller *labeller = &replay->labeller;
	struct gnss_epoch_pulse pulse;

	if (view->epoch->record.kind != GNSS_EPOCH_KIND_EPOCH)
		return;

	if (GNSS_EPOCH_HAS(time, utc_day) && arrival > replay->now) {
		replay->now = arrival;
		replay->pulsed = max(replay->pulsed, arrival / NSEC_PER_SEC - GNSS_TRAIN_LENGTH);
		while (replay->pulsed < arrival / NSEC_PER_SEC)
			gnss_labeller_edge(labeller, ++replay->pulsed * NSEC_PER_SEC, 0);
		gnss_labeller_bytes(labeller, 1, 0, arrival);
	}
	gnss_set(&epoch->host, first_byte_raw, replay->now);
	if (gnss_labeller_epoch(labeller, epoch, replay->now, &pulse)) {
		replay->labels++;
		replay->wrong += pulse.raw != pulse.utc * NSEC_PER_SEC;
	}
	replay->reasons[gnss_labeller_status(labeller, replay->now).reason]++;
}

/* NULL if there is no such capture. */
static struct replay *replay_capture(const char *name)
{
	static const struct gnss_sink sink = { .epoch = take_epoch };
	static struct replay replay;
	FILE *file = open_capture(name);
	u8 data[4096];
	size_t size;

	if (!file)
		return NULL;

	memset(&replay, 0, sizeof(replay));
	replay.now = 1;
	gnss_labeller_init(&replay.labeller);
	replay.labeller.settings.earliest_day = gnss_day_of_date(2000, 1, 1);
	gnss_decoder_init(&replay.decoder, &sink, strstr(name, "greis/") ?
			  BIT(GNSS_EPOCH_PROTOCOL_UNISTAR) : GNSS_PROTOCOLS_DEFAULT, GNSS_UNKNOWN);
	while ((size = fread(data, 1, sizeof(data), file)))
		gnss_decoder_feed(&replay.decoder, data, size, 0);
	gnss_decoder_finish(&replay.decoder);
	fclose(file);
	return &replay;
}

TEST(real_receivers_lock_or_say_why_not)
{
	static const struct {
		const char *name;
		unsigned int seconds;		/* with a fix; all but a few get a label */
		enum gnss_reason refusal;	/* or none does, for this reason */
	} captures[] = {
		{ "greis/delta-2011-raw-eph.jps", 130, GNSS_REASON_NONE },
		{ "nmea/quectel-l76k-nmea.log", 30, GNSS_REASON_NONE },
		{ "nmea/ublox-zed-f9r.log", 30, GNSS_REASON_NONE },
		{ "sbp/piksi-2018-gps-glo.sbp", 60, GNSS_REASON_NONE },
		{ "sbp/piksi-2020-multi-eph.sbp", 47, GNSS_REASON_NONE },
		{ "teseo/liv4f.log", 12, GNSS_REASON_NONE },
		{ "nmea/gp-320fw-2019-04-07-coldboot.log", 0, GNSS_REASON_NO_FIX },
		{ "nmea/quectel-eg25-g.log", 0, GNSS_REASON_LEAP_WAIT },
		{ "rtcm3/netr9-msm7-week-rollover.rtcm3", 0, GNSS_REASON_NO_FIX },
		{ "teseo/st-999-4075-msm7.rtcm3", 0, GNSS_REASON_PULSE_DISOWNED },
	};

	for (size_t i = 0; i < ARRAY_SIZE(captures); i++) {
		const struct replay *replay = replay_capture(captures[i].name);

		if (!replay)
			SKIP(return, "no capture %s; set CAPTURES", captures[i].name);

		EXPECT_EQ(0, replay->wrong);
		EXPECT_GT(replay->reasons[captures[i].refusal], 0)
			TH_LOG("%s", captures[i].name);
		EXPECT_LE(replay->labels, captures[i].seconds);
		EXPECT_GE(replay->labels + 5, captures[i].seconds);
	}
}

TEST_HARNESS_MAIN
