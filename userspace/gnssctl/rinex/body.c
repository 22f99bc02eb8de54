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
	struct rinex_marks *marks;
	u64 epoch;
	u64 site_epoch;		/* the first of the present site, unless that is the first */
	s64 time_ns;
	unsigned int satellite_count;
	u64 present[DIV_ROUND_UP(GNSS_SYSTEM_COUNT * SV_NUMBERS, 64)];	/* in this epoch */
	u64 unknown_channels;
	struct satellite satellites[GNSS_SYSTEM_COUNT * SV_NUMBERS];
	struct rinex_record record;
};

/* Lock is taken for lost unless the lock time reaches back to the last phase. */
static bool may_have_slipped(const struct body *body, const struct track *track,
			     const struct gnss_epoch_obs *obs)
{
	s64 gap_ns = body->time_ns - track->time_ns;

	if (obs->flags & GNSS_EPOCH_OBS_SLIP || (track->epoch && track->epoch < body->site_epoch))
		return true;
	if (!track->epoch)
		return false;
	if (!(obs->flags & GNSS_EPOCH_OBS_HAS_LOCK))
		return track->epoch + 1 != body->epoch;

	/* Messages of different kinds round the lock time differently. */
	return (obs->lock_step_ms ? obs->lock_ms + obs->lock_step_ms <= track->lock_ms :
				    obs->lock_ms < min(track->lock_ms, SATURATED_LOCK_MS)) ||
	       (s64)obs->lock_ms * NSEC_PER_MSEC < gap_ns;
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
static inline void put_value(struct satellite *satellite, const struct rinex_signal *signal,
			     enum rinex_kind kind, s64 value, unsigned int lli)
{
	unsigned int end = SV_WIDTH + signal->columns[kind] * FIELD_WIDTH + VALUE_WIDTH;
	u64 thousandths = (abs(value) + GNSS_MICRO / 2) / GNSS_MICRO;
	char *at = satellite->row + end;

	if (thousandths >= (value < 0 ? GNSS_PICO : 10 * GNSS_PICO))
		return;

	memset(at - VALUE_WIDTH, ' ', FIELD_WIDTH);
	if (lli)
		*at = '0' + lli;
	satellite->length = max(satellite->length, end + !!lli);

	at = format_thousandths_before(at, thousandths);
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

static bool is_in_row(const struct satellite *satellite, const struct rinex_signal *signal)
{
	const char *last_digits = satellite->row + SV_WIDTH + VALUE_WIDTH - 1;
	unsigned int kind;

	for (kind = 0; kind < RINEX_KINDS; kind++)
		if (signal->kinds & BIT(kind) &&
		    last_digits[signal->columns[kind] * FIELD_WIDTH] != ' ')
			return true;
	return false;
}

static void put_obs(struct body *body, struct gnss_epoch_obs *obs)
{
	unsigned int index = obs->sv.system * SV_NUMBERS + obs->sv.number;
	struct satellite *satellite = &body->satellites[index];
	struct rinex_system *system = &body->header->systems[obs->sv.system];
	const struct rinex_signal *signal = rinex_find_signal(system, obs->signal.code);

	/* A repeat only fills gaps, as those of an epoch that a break cut short. */
	if (!signal || (body->record.repeat && satellite->length && is_in_row(satellite, signal)))
		return;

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
	struct satellite *satellite;
	unsigned int i;

	rinex_epoch_line(body->time_ns, 0, body->satellite_count, output);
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

static void start_epoch(struct body *body, const struct rinex_site *sites, struct output *output)
{
	const struct rinex_record *record = &body->record;

	if (body->epoch++)
		write_epoch(body, output);
	body->time_ns = record->time_ns;
	rinex_marks_write(body->marks, record->time_ns, output);
	if (record->new_site) {
		rinex_event_write(&sites[record->site], record->time_ns, output);
		body->site_epoch = body->epoch;
	}
}

int rinex_body_write(struct rinex_header *header, struct rinex_series *series,
		     struct rinex_marks *marks, struct output *output)
{
	struct body *body = xzalloc(sizeof(*body));
	unsigned int i;
	int result = 0;

	body->header = header;
	body->marks = marks;
	while (!output->error && (result = rinex_series_next(series, &body->record)) > 0) {
		if (body->record.new_instant)
			start_epoch(body, series->spool->sites->at, output);
		for (i = 0; i < body->record.obs_count; i++)
			put_obs(body, &body->record.obs[i]);
		progress_show("writing", body->epoch, series->spool->epochs);
	}
	write_epoch(body, output);
	rinex_marks_write(marks, S64_MAX, output);
	progress_clear();

	if (body->unknown_channels)
		report("left out %llu GLONASS phases: no message gives their frequency channel",
		       body->unknown_channels);
	free(body);
	return min(result, 0);
}
