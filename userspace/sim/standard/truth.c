// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The scene's own values, at full precision. */
#include "sim/models.h"

static void print_time(FILE *line, const struct sim_instant *time)
{
	fprintf(line, "\"gps_week\":%u,\"gps_tow\":%.3f,\"utc_tod\":%.3f,", time->week,
		time->tow_ms / 1e3, time->utc_tod_ms / 1e3);
	fprintf(line, "\"utc\":\"%04d-%02d-%02dT%02u:%02u:%02u.%03uZ\"", time->date.year,
		time->date.month, time->date.day, time->hour, time->minute, time->second,
		time->ms);
}

static void print_fix(FILE *line, const struct sim_fix *fix)
{
	if (fix->mode == GNSS_EPOCH_MODE_NONE) {
		fputs(",\"fix\":{\"mode\":\"none\"}", line);
		return;
	}
	fprintf(line, ",\"fix\":{\"mode\":\"%dd\",\"quality\":\"single\",\"sats_used\":%u",
		fix->mode + 1, fix->used);
	fprintf(line, ",\"lat\":%.12f,\"lon\":%.12f,\"alt_hae\":%.6f,\"alt_msl\":%.6f",
		fix->latitude, fix->longitude, fix->height, fix->height - SIM_GEOID_HEIGHT);
	fprintf(line, ",\"vel_north\":%.6f,\"vel_east\":%.6f,\"vel_up\":%.6f",
		fix->north, fix->east, fix->up);
	fprintf(line, ",\"speed\":%.6f,\"track\":%.6f", fix->speed, fix->track);
	fprintf(line, ",\"clock_bias\":%.6f,\"clock_drift\":%.6f",
		fix->clock_bias, fix->clock_drift);
	fprintf(line, ",\"sigma_north\":%.6f,\"sigma_east\":%.6f,\"sigma_up\":%.6f",
		fix->sigma_north, fix->sigma_east, fix->sigma_up);
	fprintf(line, ",\"hdop\":%.6f,\"vdop\":%.6f,\"pdop\":%.6f}",
		fix->hdop, fix->vdop, fix->pdop);
}

static void begin_entry(FILE *line, const struct sim_view *view,
			const struct sim_sighting *sat, bool first_of_sat)
{
	fprintf(line, "%s{\"sv\":\"%c%02u\"", sat == view->sats && first_of_sat ? "" : ",",
		GNSS_SYSTEM_LETTERS[sat->system], sat->number);
}

static void print_satellites(FILE *line, const struct sim_view *view)
{
	fputs(",\"sats\":[", line);
	sim_for_each_sat(sat, view) {
		begin_entry(line, view, sat, true);
		if (sat->count)
			fprintf(line, ",\"cn0\":%.6f", sat->observations->cn0);
		fprintf(line, ",\"az\":%.6f,\"el\":%.6f,\"used\":%s}", sat->azimuth,
			sat->elevation, sat->used ? "true" : "false");
	}

	fputs("],\"obs\":[", line);
	sim_for_each_sat(sat, view) {
		sim_for_each_observation(obs, sat) {
			begin_entry(line, view, sat, obs == sat->observations);
			fprintf(line, ",\"sig\":\"%s\",\"range\":%.6f,\"phase\":%.6f",
				obs->signal->code, obs->range, obs->phase);
			fprintf(line, ",\"doppler\":%.6f,\"cn0\":%.6f,\"lock\":%.3f}",
				obs->doppler, obs->cn0, sat->lock_ms / 1e3);
		}
	}
	fputs("]", line);
}

static void send_epoch(const struct sim_receiver *rx,
		       const struct sim_epoch *epoch, struct sim_output *out)
{
	static char text[SIM_QUEUE_SIZE];
	FILE *line = fmemopen(text, sizeof(text) - 1, "w");

	if (!line)
		return;
	fputs("{", line);
	print_time(line, &epoch->view->time);
	print_fix(line, &epoch->view->fix);
	print_satellites(line, epoch->view);
	fputs("}\n", line);
	fclose(line);
	sim_send_bytes(out, text, strlen(text));
}

const struct sim_protocol sim_truth = {
	.name = "json",
	.send_epoch = send_epoch,
};
