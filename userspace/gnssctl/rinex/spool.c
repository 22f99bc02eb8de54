// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Keeps observations between the two passes. The file is a series of runs, each
 * a struct rinex_run and then its epochs. The last date that a run is given
 * holds for all of it: that dates the epochs from before the first ephemeris,
 * and mends a week that was first put in the wrong era.
 */
#include <fcntl.h>
#include <libgen.h>
#include <unistd.h>

#include "rinex.h"

#define SPOOL_NAME	"temporary file"

struct spooled_epoch {
	s64 elapsed_ns;
	u64 obs_count;
};

/* /tmp is often memory on a small board, so the output's directory comes first. */
static FILE *open_temporary(const char *path)
{
	char *copy = path && strcmp(path, "-") && strncmp(path, "/dev/", 5) ? strdup(path) : NULL;
	int fd = copy ? open(dirname(copy), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600) : -1;

	free(copy);
	return fd < 0 ? tmpfile() : fdopen(fd, "w+");
}

int rinex_spool_open(struct rinex_spool *spool, struct rinex_header *header, const char *path)
{
	static char buffer[OUTPUT_BUFFER];

	*spool = (struct rinex_spool){ .file = open_temporary(path), .header = header };
	if (!spool->file)
		return report_errno(SPOOL_NAME);

	setvbuf(spool->file, buffer, _IOFBF, sizeof(buffer));
	return 0;
}

void rinex_spool_close(struct rinex_spool *spool)
{
	fclose(spool->file);
}

static int end_run(struct rinex_spool *spool)
{
	struct rinex_header *header = spool->header;
	struct rinex_run *run = &spool->run;

	if (!run->epochs)
		return 0;
	if (fflush(spool->file) ||
	    pwrite(fileno(spool->file), run, sizeof(*run), spool->run_offset) != sizeof(*run))
		return report_errno(SPOOL_NAME);

	if (run->start_ns == GNSS_ABSENT) {
		spool->undated += run->epochs;
	} else {
		if (!spool->epochs)
			header->first_ns = run->start_ns;
		header->last_ns = run->start_ns + spool->elapsed_ns;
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
static int advance(struct rinex_spool *spool, const struct gnss_instant *time)
{
	s64 step = (time->tod_ns - spool->tod_ns + GNSS_DAY_NS) % GNSS_DAY_NS;
	s64 *interval = &spool->header->interval_ns;
	bool follows = spool->run.epochs && step <= GNSS_MAX_STEP_NS;
	s64 start = time->day * GNSS_DAY_NS + time->tod_ns - spool->elapsed_ns - step;

	if (follows && time->day != GNSS_UNKNOWN && spool->run.start_ns != GNSS_ABSENT)
		follows = !((start - spool->run.start_ns) % (GNSS_ERA_WEEKS * GNSS_WEEK_NS));

	if (follows) {
		spool->elapsed_ns += step;
		if (step && (!*interval || step < *interval))
			*interval = step;
	} else {
		int error = end_run(spool);

		if (error)
			return error;
		start_run(spool);
	}

	spool->tod_ns = time->tod_ns;
	if (time->day != GNSS_UNKNOWN)
		spool->run.start_ns = time->day * GNSS_DAY_NS + time->tod_ns - spool->elapsed_ns;
	spool->run.epochs++;
	return 0;
}

int rinex_spool_add(struct rinex_spool *spool, const struct gnss_epoch_view *view)
{
	static struct gnss_epoch_obs kept[GNSS_EPOCH_MAX_OBS];
	struct gnss_instant time = gps_time_of(&view->epoch->time);
	struct spooled_epoch epoch = {};
	unsigned int i;
	int error;

	for (i = 0; i < view->epoch->obs_count; i++) {
		const struct gnss_epoch_obs *obs = &view->obs[i];

		if (obs->flags & (GNSS_EPOCH_OBS_MODULO_1MS | GNSS_EPOCH_OBS_MODULO_2MS))
			spool->ambiguous++;
		else if (rinex_header_add_obs(spool->header, obs))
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

	error = advance(spool, &time);
	if (error)
		return error;

	epoch.elapsed_ns = spool->elapsed_ns;
	fwrite(&epoch, sizeof(epoch), 1, spool->file);
	fwrite(kept, sizeof(*kept), epoch.obs_count, spool->file);
	return ferror(spool->file) ? report_errno(SPOOL_NAME) : 0;
}

int rinex_spool_rewind(struct rinex_spool *spool)
{
	int error = end_run(spool);

	rewind(spool->file);
	return error;
}

int rinex_spool_next(struct rinex_spool *spool, s64 *time_ns, struct gnss_epoch_obs *obs)
{
	struct rinex_run *run = &spool->run;
	struct spooled_epoch epoch;

	do {
		if (!run->epochs && !fread(run, sizeof(*run), 1, spool->file))
			return ferror(spool->file) ? report_errno(SPOOL_NAME) : 0;
		if (!fread(&epoch, sizeof(epoch), 1, spool->file) ||
		    epoch.obs_count > GNSS_EPOCH_MAX_OBS ||
		    fread(obs, sizeof(*obs), epoch.obs_count, spool->file) != epoch.obs_count)
			return report_error(EIO, SPOOL_NAME ": cannot read it back");
		run->epochs--;
	} while (run->start_ns == GNSS_ABSENT);

	*time_ns = run->start_ns + epoch.elapsed_ns;
	return epoch.obs_count;
}
