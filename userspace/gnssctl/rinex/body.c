// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Writes the epochs of an observation file, with their loss-of-lock flags. */
#include "lib/format.h"
#include "rinex.h"

#define SV_NUMBERS	(GNSS_MAX_SV_NUMBER + 1)
#define SV_WIDTH	3
#define VALUE_WIDTH	14
#define FIELD_WIDTH	16	/* a value, its loss-of-lock flag and a strength */
#define ROW_WIDTH	(SV_WIDTH + RINEX_MAX_SIGNALS * RINEX_KINDS * FIELD_WIDTH)

/* The lowest ceiling that any message puts on the lock time. */
#define SATURATED_LOCK_MS	524288U

#define LLI_SLIP	1
#define LLI_HALF_CYCLE	2

/* A signal's last phase. */
struct track {
	u64 epoch;		/* counted from 1 */
	s64 time_ns;
	u32 lock_ms;
	bool slipped;
};

struct satellite {
	unsigned int length;	/* of the row; 0 if it is not in this epoch */
	char row[ROW_WIDTH];
	struct track tracks[RINEX_MAX_SIGNALS];
};

struct body {
	struct rinex_header *header;
	u64 epoch;
	s64 time_ns;
	unsigned int satellite_count;
	u64 present[DIV_ROUND_UP(GNSS_SYSTEM_COUNT * SV_NUMBERS, 64)];	/* in this epoch */
	u64 unknown_channels;
	struct satellite satellites[GNSS_SYSTEM_COUNT * SV_NUMBERS];
	struct gnss_epoch_obs obs[GNSS_EPOCH_MAX_OBS];
};

/* Lock is taken for lost unless the lock time reaches back to the last phase. */
static bool may_have_slipped(const struct body *body, const struct track *track,
			     const struct gnss_epoch_obs *obs)
{
	s64 gap_ns = body->time_ns - track->time_ns;

	if (obs->flags & GNSS_EPOCH_OBS_SLIP)
		return true;
	if (!track->epoch)
		return false;
	if (!(obs->flags & GNSS_EPOCH_OBS_HAS_LOCK))
		return track->epoch + 1 != body->epoch || gap_ns < 0;

	/* Messages of different kinds round the lock time differently. */
	return (obs->lock_step_ms ? obs->lock_ms + obs->lock_step_ms <= track->lock_ms :
				    obs->lock_ms < min(track->lock_ms, SATURATED_LOCK_MS)) ||
	       gap_ns < 0 || (s64)obs->lock_ms * NSEC_PER_MSEC < gap_ns;
}

static unsigned int loss_of_lock(const struct body *body, struct track *track,
				 const struct gnss_epoch_obs *obs)
{
	if (track->epoch != body->epoch)
		*track = (struct track){
			.epoch = body->epoch,
			.time_ns = body->time_ns,
			.lock_ms = obs->lock_ms,
			.slipped = may_have_slipped(body, track, obs),
		};
	return (track->slipped ? LLI_SLIP : 0) |
	       (obs->flags & GNSS_EPOCH_OBS_HALF_CYCLE ? LLI_HALF_CYCLE : 0);
}

/* Put a value, given in billionths, in its column. One too wide is left out. */
static void put_value(struct satellite *satellite, const struct rinex_signal *signal,
		      enum rinex_kind kind, s64 value, unsigned int lli)
{
	unsigned int end = SV_WIDTH + signal->columns[kind] * FIELD_WIDTH + VALUE_WIDTH;
	u64 thousandths = (abs(value) + GNSS_MICRO / 2) / GNSS_MICRO;
	char *at = satellite->row + end;
	u64 whole = thousandths / 1000;
	unsigned int digits = count_digits(whole);

	if (thousandths >= (value < 0 ? GNSS_PICO : 10 * GNSS_PICO))
		return;

	memset(at - VALUE_WIDTH, ' ', FIELD_WIDTH);
	if (lli)
		*at = '0' + lli;
	satellite->length = max(satellite->length, end + !!lli);

	at -= strlen(".123");
	*at = '.';
	format_digits(at + 1, thousandths % 1000, 3);
	at -= digits;
	format_digits(at, whole, digits);
	if (value < 0)
		*--at = '-';
}

/* A GLONASS channel that came later in the stream turns distances into cycles. */
static void convert_distances(struct body *body, struct gnss_epoch_obs *obs)
{
	u32 hz;

	obs->sv.channel = body->header->channels[obs->sv.number];
	hz = gnss_frequency(obs->sv, obs->signal.code[0]);
	if (!hz) {
		body->unknown_channels++;
		return;
	}
	if (obs->flags & GNSS_EPOCH_OBS_HAS_PHASE_RANGE) {
		obs->phase = gnss_in_wavelengths(obs->phase_range, hz);
		obs->flags |= GNSS_EPOCH_OBS_HAS_PHASE;
	}
	if (obs->flags & GNSS_EPOCH_OBS_HAS_RANGE_RATE) {
		obs->doppler = -gnss_in_wavelengths(obs->range_rate, hz);
		obs->flags |= GNSS_EPOCH_OBS_HAS_DOPPLER;
	}
}

static void put_obs(struct body *body, struct gnss_epoch_obs *obs)
{
	unsigned int index = obs->sv.system * SV_NUMBERS + obs->sv.number;
	struct satellite *satellite = &body->satellites[index];
	struct rinex_system *system = &body->header->systems[obs->sv.system];
	const struct rinex_signal *signal = rinex_find_signal(system, obs->signal.code);

	if (!satellite->length) {
		format_sv(satellite->row, obs->sv);
		memset(satellite->row + SV_WIDTH, ' ', system->column_count * FIELD_WIDTH);
		satellite->length = SV_WIDTH;
		body->satellite_count++;
		body->present[index / 64] |= BIT_ULL(index % 64);
	}
	if (obs->flags & (GNSS_EPOCH_OBS_HAS_PHASE_RANGE | GNSS_EPOCH_OBS_HAS_RANGE_RATE))
		convert_distances(body, obs);

	if (obs->flags & GNSS_EPOCH_OBS_HAS_RANGE)
		put_value(satellite, signal, RINEX_RANGE, obs->range, 0);
	if (obs->flags & GNSS_EPOCH_OBS_HAS_PHASE)
		put_value(satellite, signal, RINEX_PHASE, obs->phase,
			  loss_of_lock(body, &satellite->tracks[signal - system->signals], obs));
	if (obs->flags & GNSS_EPOCH_OBS_HAS_DOPPLER)
		put_value(satellite, signal, RINEX_DOPPLER, obs->doppler, 0);
	if (obs->flags & GNSS_EPOCH_OBS_HAS_CN0)
		put_value(satellite, signal, RINEX_CN0, obs->cn0 * (GNSS_NANO / GNSS_MICRO), 0);
}

static void write_epoch(struct body *body, struct output *output)
{
	struct rinex_time time = rinex_time_of(body->time_ns);
	struct satellite *satellite;
	unsigned int i;

	output_printf(output, "> %4d %02d %02d %02d %02d%11.7f  0%3u\n", time.date.year,
		      time.date.month, time.date.day, time.hour, time.minute, time.second,
		      body->satellite_count);

	for (i = 0; i < ARRAY_SIZE(body->present); i++) {
		for (; body->present[i]; body->present[i] &= body->present[i] - 1) {
			satellite = &body->satellites[64 * i + __ffs64(body->present[i])];
			output_bytes(output, satellite->row, satellite->length);
			output_char(output, '\n');
			satellite->length = 0;
		}
	}
	body->satellite_count = 0;
}

int rinex_body_write(struct rinex_spool *spool, struct output *output)
{
	struct body *body = xzalloc(sizeof(*body));
	u64 done = 0, backward_steps = 0;
	s64 time_ns;
	int count = 0, i;

	body->header = spool->header;
	while (!output->error && (count = rinex_spool_next(spool, &time_ns, body->obs)) > 0) {
		/* Late records of an instant join its epoch. */
		if (!body->epoch || time_ns != body->time_ns) {
			if (body->epoch)
				write_epoch(body, output);
			backward_steps += time_ns < body->time_ns;
			body->time_ns = time_ns;
			body->epoch++;
		}
		for (i = 0; i < count; i++)
			put_obs(body, &body->obs[i]);
		progress_show("writing", ++done, spool->epochs);
	}
	write_epoch(body, output);
	progress_clear();

	if (body->unknown_channels)
		report("left out %llu GLONASS phases: no message gives their frequency channel",
		       body->unknown_channels);
	if (backward_steps)
		report("time goes back %llu times; the epochs are in the order received",
		       backward_steps);
	free(body);
	return min(count, 0);
}
