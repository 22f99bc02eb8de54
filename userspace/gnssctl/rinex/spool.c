// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Keeps observations until the input has ended. The file is a series of runs, each
 * a struct rinex_run and then its epochs. The last date that a run is given
 * holds for all of it: that dates the epochs from before the first ephemeris,
 * and mends a week that was first put in the wrong era.
 */
#include <fcntl.h>
#include <libgen.h>
#include <unistd.h>

#include "rinex.h"

#define SPOOL_NAME	"temporary file"

/* A replay or another station's lag. After more, the stream tells its date anew. */
#define MAX_STEP_BACK_NS	(60 * GNSS_NANO)

struct spooled_epoch {
	s64 elapsed_ns;
	u32 site;
	u16 obs_count;
	u16 late;
};

struct rinex_place {
	s64 time_ns;
	off_t offset;
};

/* /tmp is often memory on a small board, so the output's directory comes first. */
static FILE *open_temporary(const char *path)
{
	char *copy = path && strcmp(path, "-") && strncmp(path, "/dev/", 5) ? strdup(path) : NULL;
	int fd = copy ? open(dirname(copy), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600) : -1;

	free(copy);
	return fd < 0 ? tmpfile() : fdopen(fd, "w+");
}

int rinex_spool_open(struct rinex_spool *spool, struct rinex_sites *sites, const char *path)
{
	static char buffer[OUTPUT_BUFFER];

	*spool = (struct rinex_spool){ .file = open_temporary(path), .sites = sites };
	if (!spool->file)
		return report_errno(SPOOL_NAME);

	setvbuf(spool->file, buffer, _IOFBF, sizeof(buffer));
	return 0;
}

void rinex_spool_close(struct rinex_spool *spool)
{
	fclose(spool->file);
	free(spool->order);
}

static int end_run(struct rinex_spool *spool)
{
	struct rinex_run *run = &spool->run;

	if (!run->epochs)
		return 0;
	if (fflush(spool->file) ||
	    pwrite(fileno(spool->file), run, sizeof(*run), spool->run_offset) != sizeof(*run))
		return report_errno(SPOOL_NAME);

	if (run->start_ns == GNSS_ABSENT) {
		spool->undated += run->epochs;
	} else {
		if (run->start_ns < spool->end_ns) {
			spool->disordered = true;
			spool->backward_steps++;
		}
		spool->end_ns = run->start_ns + spool->elapsed_ns;
		spool->epochs += run->epochs;
	}
	run->epochs = 0;
	return 0;
}

static void start_run(struct rinex_spool *spool)
{
	spool->run.start_ns = GNSS_ABSENT;
	spool->run_offset = ftello(spool->file);
	spool->elapsed_ns = 0;
	fwrite(&spool->run, sizeof(spool->run), 1, spool->file);
}

/* An epoch's GPS time, from UTC if need be, as with GLONASS alone. */
static struct gnss_instant gps_time_of(const struct gnss_epoch_time *time)
{
	int day = GNSS_EPOCH_HAS(time, utc_day) ? time->utc_day : GNSS_UNKNOWN;
	s64 leap = GNSS_EPOCH_HAS(time, leap_seconds) ? time->leap_seconds :
		   gnss_historic_leap_seconds(day == GNSS_UNKNOWN ? GNSS_LAST_DAY : day);

	if (GNSS_EPOCH_HAS(time, gps_tow))
		return gnss_instant_gps(GNSS_EPOCH_HAS(time, gps_week) ? time->gps_week :
					GNSS_UNKNOWN, time->gps_tow);
	if (GNSS_EPOCH_HAS(time, utc_tod))
		return gnss_instant_gps_tod(day, time->utc_tod + leap * GNSS_NANO);
	return (struct gnss_instant){};
}

/* Move on to @time, in this run or a new one. */
static int advance(struct rinex_spool *spool, const struct gnss_instant *time, unsigned int site)
{
	s64 step = (time->tod_ns - spool->tod_ns + GNSS_DAY_NS + MAX_STEP_BACK_NS) % GNSS_DAY_NS -
		   MAX_STEP_BACK_NS;
	bool follows = spool->run.epochs && step <= GNSS_MAX_STEP_NS;
	s64 start = time->day * GNSS_DAY_NS + time->tod_ns - spool->elapsed_ns - step;

	if (follows && time->day != GNSS_UNKNOWN && spool->run.start_ns != GNSS_ABSENT)
		follows = !((start - spool->run.start_ns) % (GNSS_ERA_WEEKS * GNSS_WEEK_NS));

	if (follows) {
		spool->elapsed_ns += step;
		spool->disordered |= step < 0;
		spool->backward_steps += step < 0 && site == spool->site;
	} else {
		int error = end_run(spool);

		if (error)
			return error;
		start_run(spool);
	}

	rinex_sites_observe(spool->sites, site, follows && step > 0);
	spool->site = site;
	spool->tod_ns = time->tod_ns;
	if (time->day != GNSS_UNKNOWN)
		spool->run.start_ns = time->day * GNSS_DAY_NS + time->tod_ns - spool->elapsed_ns;
	spool->run.epochs++;
	return 0;
}

static bool has_name(const struct gnss_epoch_obs *obs)
{
	return obs->sv.system < GNSS_SYSTEM_COUNT && obs->sv.number &&
	       obs->sv.number <= GNSS_MAX_SV_NUMBER &&
	       isdigit(obs->signal.code[0]) && isupper(obs->signal.code[1]);
}

int rinex_spool_add(struct rinex_spool *spool, const struct gnss_epoch_view *view)
{
	static struct gnss_epoch_obs kept[GNSS_EPOCH_MAX_OBS];
	struct gnss_instant time = gps_time_of(&view->epoch->time);
	struct spooled_epoch epoch = {
		.site = rinex_sites_add_epoch(spool->sites, view->epoch),
		.late = !!(view->epoch->flags & GNSS_EPOCH_LATE),
	};
	unsigned int i;
	int error;

	for (i = 0; i < view->epoch->obs_count; i++) {
		const struct gnss_epoch_obs *obs = &view->obs[i];

		if (obs->flags & (GNSS_EPOCH_OBS_MODULO_1MS | GNSS_EPOCH_OBS_MODULO_2MS))
			spool->ambiguous++;
		else if (has_name(obs))
			kept[epoch.obs_count++] = *obs;
		else
			spool->unnamed++;
	}
	if (!epoch.obs_count)
		return 0;
	if (!time.scale) {
		spool->undated++;
		return 0;
	}

	error = advance(spool, &time, epoch.site);
	if (error)
		return error;

	epoch.elapsed_ns = spool->elapsed_ns;
	fwrite(&epoch, sizeof(epoch), 1, spool->file);
	fwrite(kept, sizeof(*kept), epoch.obs_count, spool->file);
	return ferror(spool->file) ? report_errno(SPOOL_NAME) : 0;
}

void rinex_spool_rewind(struct rinex_spool *spool)
{
	rewind(spool->file);
	spool->run.epochs = 0;
	spool->taken = 0;
}

static int read_record(struct rinex_spool *spool, struct rinex_record *record, s64 start_ns)
{
	struct spooled_epoch epoch;

	if (!fread(&epoch, sizeof(epoch), 1, spool->file) || epoch.obs_count > GNSS_EPOCH_MAX_OBS ||
	    epoch.site >= spool->sites->count ||
	    fread(record->obs, sizeof(*record->obs), epoch.obs_count, spool->file) !=
	    epoch.obs_count)
		return report_error(EIO, SPOOL_NAME ": cannot read it back");

	record->time_ns = start_ns + epoch.elapsed_ns;
	record->site = epoch.site;
	record->obs_count = epoch.obs_count;
	record->late = epoch.late;
	return 1;
}

static int next_as_received(struct rinex_spool *spool, struct rinex_record *record)
{
	struct rinex_run *run = &spool->run;
	int result;

	do {
		if (!run->epochs && !fread(run, sizeof(*run), 1, spool->file))
			return ferror(spool->file) ? report_errno(SPOOL_NAME) : 0;
		result = read_record(spool, record,
				     run->start_ns == GNSS_ABSENT ? 0 : run->start_ns);
		run->epochs--;
	} while (result > 0 && run->start_ns == GNSS_ABSENT);
	return result;
}

static int compare_places(const void *a, const void *b)
{
	const struct rinex_place *first = a, *second = b;

	if (first->time_ns != second->time_ns)
		return first->time_ns < second->time_ns ? -1 : 1;
	return first->offset < second->offset ? -1 : 1;
}

static int sort(struct rinex_spool *spool)
{
	static struct rinex_record record;
	u64 i;

	spool->order = xreallocarray(NULL, spool->epochs, sizeof(*spool->order));
	rinex_spool_rewind(spool);
	for (i = 0; i < spool->epochs; i++) {
		int result = next_as_received(spool, &record);

		if (result <= 0)
			return result ?: report_error(EIO, SPOOL_NAME ": it is cut short");
		spool->order[i].time_ns = record.time_ns;
		spool->order[i].offset = ftello(spool->file) - sizeof(struct spooled_epoch) -
					 record.obs_count * sizeof(*record.obs);
	}
	qsort(spool->order, spool->epochs, sizeof(*spool->order), compare_places);
	return 0;
}

int rinex_spool_seal(struct rinex_spool *spool)
{
	return end_run(spool) ?: spool->disordered && spool->epochs ? sort(spool) : 0;
}

int rinex_spool_next(struct rinex_spool *spool, struct rinex_record *record)
{
	const struct rinex_place *place;
	int result;

	if (!spool->order)
		return next_as_received(spool, record);
	if (spool->taken == spool->epochs)
		return 0;

	place = &spool->order[spool->taken++];
	if (fseeko(spool->file, place->offset, SEEK_SET))
		return report_errno(SPOOL_NAME);
	result = read_record(spool, record, 0);
	record->time_ns = place->time_ns;
	return result;
}
