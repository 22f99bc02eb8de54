// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Times the decoder, from bytes to epochs, beside RTKLIB's. The contenders take
 * turns and each keeps its best CPU time, so a busy machine harms neither.
 *
 *   decode msm FILE       against input_rtcm3()
 *   decode ubx FILE       against input_ubx()
 *   decode hostile FILE   false headers against that clean stream
 *   decode scale FILE     the stream against ten times as much
 *   decode ours|theirs|neither FILE
 *                         one untimed run, whose instructions an emulator counts
 */
#include <err.h>
#include <stdio.h>
#include <time.h>

#include "portable/decoder.h"
#include "portable/families/catalog.h"
#include "rtklib.h"

#define ROUNDS		25
#define CHUNK		4096	/* the most that a tty hands over at once */
#define MAX_STREAM	(4 << 20)
#define HOSTILE_SIZE	(1 << 16)
#define SCALE		10

struct stream {
	u8 *data;
	size_t size;
};

struct result {
	double ns_per_byte;
	unsigned int epochs;
	unsigned int observed;		/* epochs with observations */
	unsigned int satellites;	/* from the second epoch on: the first may be cut */
};

static struct result tally;
static bool counting;

static double cpu_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
	return now.tv_sec * 1e9 + now.tv_nsec;
}

static void take_epoch(struct gnss_decoder *decoder, struct gnss_epoch *epoch,
		       const struct gnss_epoch_view *view)
{
	unsigned int i;

	if (epoch->record.kind != GNSS_EPOCH_KIND_EPOCH || epoch->flags & GNSS_EPOCH_INCOMPLETE)
		return;
	tally.observed += !!epoch->obs_count;
	if (!tally.epochs++)
		return;
	for (i = 0; counting && i < epoch->obs_count; i++)
		tally.satellites += !i || memcmp(&view->obs[i].sv, &view->obs[i - 1].sv,
						 sizeof(view->obs[i].sv));
}

static struct result run_ours(struct stream stream, unsigned int protocols)
{
	static const struct gnss_sink sink = { .epoch = take_epoch };
	static struct gnss_decoder decoder;
	double start;
	size_t at;

	tally = (struct result){};
	gnss_decoder_init(&decoder, &sink, protocols, GNSS_UNKNOWN);
	start = cpu_ns();
	for (at = 0; at < stream.size; at += CHUNK)
		gnss_decoder_feed(&decoder, stream.data + at,
				  min_t(size_t, CHUNK, stream.size - at), 1);
	gnss_decoder_finish(&decoder);
	tally.ns_per_byte = (cpu_ns() - start) / stream.size;
	return tally;
}

static struct result run_rtklib(struct stream stream)
{
	struct rtklib_state *state = calloc(1, RTKLIB_STATE_SIZE);
	struct result result = {};
	double start;
	size_t at;

	if (!state || !init_rtcm(state))
		errx(1, "RTKLIB did not start");

	start = cpu_ns();
	for (at = 0; at < stream.size; at++) {
		if (input_rtcm3(state, stream.data[at]) == RTKLIB_OBSERVATIONS && result.epochs++)
			result.satellites += state->satellites;
	}
	result.ns_per_byte = (cpu_ns() - start) / stream.size;
	free_rtcm(state);
	free(state);
	return result;
}

static struct result run_rtklib_ubx(struct stream stream)
{
	void *state = calloc(1, RTKLIB_STATE_SIZE);
	struct result result = {};
	double start;
	size_t at;

	if (!state || !init_raw(state, RTKLIB_FORMAT_UBX))
		errx(1, "RTKLIB did not start");

	start = cpu_ns();
	for (at = 0; at < stream.size; at++)
		result.observed += input_ubx(state, stream.data[at]) == RTKLIB_OBSERVATIONS;
	result.ns_per_byte = (cpu_ns() - start) / stream.size;
	free_raw(state);
	free(state);
	return result;
}

static void keep_best(double *best, struct result result)
{
	if (!*best || result.ns_per_byte < *best)
		*best = result.ns_per_byte;
}

static void race(struct stream stream, struct result (*run_theirs)(struct stream stream),
		 const char *name)
{
	double our_best = 0, their_best = 0;
	int round;

	for (round = 0; round < ROUNDS; round++) {
		keep_best(&our_best, run_ours(stream, GNSS_PROTOCOLS_DEFAULT));
		keep_best(&their_best, run_theirs(stream));
	}
	printf("%.1f times %s (%.0f against %.0f MB/s)\n",
	       their_best / our_best, name, 1e3 / our_best, 1e3 / their_best);
}

static void against_input_ubx(struct stream stream)
{
	struct result ours = run_ours(stream, GNSS_PROTOCOLS_DEFAULT);
	struct result theirs = run_rtklib_ubx(stream);

	if (!ours.observed || ours.observed != theirs.observed)
		errx(1, "%u epochs have observations, but for RTKLIB %u",
		     ours.observed, theirs.observed);
	race(stream, run_rtklib_ubx, "input_ubx");
}

static void against_input_rtcm3(struct stream stream)
{
	struct result ours, theirs = run_rtklib(stream);

	counting = true;
	ours = run_ours(stream, GNSS_PROTOCOLS_DEFAULT);
	counting = false;
	if (!ours.epochs || ours.epochs != theirs.epochs || ours.satellites != theirs.satellites)
		errx(1, "%u epochs of %u satellites, but RTKLIB has %u of %u",
		     ours.epochs, ours.satellites, theirs.epochs, theirs.satellites);
	race(stream, run_rtklib, "input_rtcm3");
}

static struct stream repeated(const void *data, size_t size, size_t times)
{
	struct stream stream = { calloc(times, size), times * size };

	if (!stream.data)
		err(1, "no memory");
	while (times--)
		memcpy(stream.data + times * size, data, size);
	return stream;
}

/* @stream's cost per byte, as a multiple of @clean's. */
static double relative_cost(struct stream stream, struct stream clean, unsigned int protocols)
{
	double best = 0, clean_best = 0;
	int round;

	for (round = 0; round < ROUNDS; round++) {
		keep_best(&best, run_ours(stream, protocols));
		keep_best(&clean_best, run_ours(clean, protocols));
	}
	return best / clean_best;
}

static void against_false_headers(struct stream clean)
{
	static const struct {
		const char *name;
		const char *bytes;
		unsigned int protocols;
	} patterns[] = {
		{ "RTCM3, densest", "\xd3\x03", GNSS_PROTOCOLS_DEFAULT },
		{ "RTCM3, longest", "\xd3\x03\xff", GNSS_PROTOCOLS_DEFAULT },
		{ "SBP, densest", "\x55", GNSS_PROTOCOLS_DEFAULT },
		{ "SBP, longest", "\x55\xff", GNSS_PROTOCOLS_DEFAULT },
		{ "RTCM3 and SBP", "\xd3\x03\x55", GNSS_PROTOCOLS_DEFAULT },
		{ "NMEA and SBP", "$UUUUUUUUUUUUUUU", GNSS_PROTOCOLS_DEFAULT },
		{ "UBX, longest", "\xb5\x62\x01\x07\xf8\x1f", GNSS_PROTOCOLS_DEFAULT },
		{ "UBX, densest", "\xb5\x62\x1f", GNSS_PROTOCOLS_DEFAULT },
		{ "UniStar", "7", GNSS_PROTOCOLS_ALL },
	};
	double worst = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(patterns); i++) {
		size_t length = strlen(patterns[i].bytes);
		struct stream hostile = repeated(patterns[i].bytes, length, HOSTILE_SIZE / length);
		double cost = relative_cost(hostile, clean, patterns[i].protocols);

		printf("%s %.0f; ", patterns[i].name, cost);
		worst = max(worst, cost);
		free(hostile.data);
	}
	printf("at worst %.0f times a clean stream\n", worst);
}

/* The three differ only in who is given the stream. */
static void run_once(struct stream stream, const char *who)
{
	struct stream nothing = { stream.data };

	printf("%u\n", run_ours(strcmp(who, "ours") ? nothing : stream,
				GNSS_PROTOCOLS_DEFAULT).epochs +
		       run_rtklib(strcmp(who, "theirs") ? nothing : stream).epochs);
}

int main(int argc, char **argv)
{
	static u8 data[MAX_STREAM];
	struct stream stream = { data };
	FILE *file;

	if (argc != 3)
		errx(2, "usage: decode msm|ubx|hostile|scale|ours|theirs|neither FILE");
	file = fopen(argv[2], "rb");
	if (!file)
		err(1, "%s", argv[2]);
	stream.size = fread(data, 1, sizeof(data), file);
	if (!stream.size)
		errx(1, "%s is empty", argv[2]);

	if (!strcmp(argv[1], "msm"))
		against_input_rtcm3(stream);
	else if (!strcmp(argv[1], "ubx"))
		against_input_ubx(stream);
	else if (!strcmp(argv[1], "hostile"))
		against_false_headers(stream);
	else if (strcmp(argv[1], "scale"))
		run_once(stream, argv[1]);
	else
		printf("%.2f times the cost per byte\n",
		       relative_cost(repeated(data, stream.size, SCALE), stream,
				     GNSS_PROTOCOLS_DEFAULT));
	return 0;
}
