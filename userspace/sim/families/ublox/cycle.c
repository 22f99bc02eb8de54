// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A u-blox's epoch: the survey, and the messages that are due. */
#include "encoders/nmea.h"
#include "encoders/rtcm3.h"
#include "lib/wgs84.h"
#include "sim/standard/record.h"
#include "ublox.h"

#define CLASS_NMEA	0xf0
#define CLASS_RTCM3	0xf5
#define TIM_TP		0x0d01

/* With this much waiting for the line, further messages are dropped. */
#define FULL_PORT	4096

bool sim_ubx_held_position(double *position)
{
	const s64 *value = sim_ubx.ram.items;

	for (int axis = 0; axis < 3; axis++)
		position[axis] = value[SIM_TIME_MODE] == SIM_FIXED ?
				 value[SIM_X + axis] / 1e2 + value[SIM_X_FINE + axis] / 1e4 :
				 sim_ubx.survey.mean[axis];

	return value[SIM_TIME_MODE] == SIM_FIXED ||
	       (value[SIM_TIME_MODE] == SIM_SURVEYING && sim_ubx.survey.done);
}

static void advance_survey(const struct sim_receiver *rx, const struct sim_fix *fix)
{
	struct sim_ubx_survey *survey = &sim_ubx.survey;
	const s64 *value = sim_ubx.ram.items;
	double position[3];

	if (value[SIM_TIME_MODE] != SIM_SURVEYING || survey->done ||
	    fix->mode != GNSS_EPOCH_MODE_3D)
		return;

	wgs84_position(fix->latitude, fix->longitude, fix->height, position);
	survey->elapsed_ms += survey->count++ ? rx->settings.period_ms : 0;
	for (int axis = 0; axis < 3; axis++)
		survey->mean[axis] += (position[axis] - survey->mean[axis]) / survey->count;
	survey->sigma = fix->sigma_range * fix->pdop / sqrt(survey->count);
	survey->done = survey->elapsed_ms >= value[SIM_SURVEY_SECONDS] * MSEC_PER_SEC &&
		       survey->sigma * 1e4 <= value[SIM_SURVEY_LIMIT];
}

static void stand_at(struct sim_fix *fix, const double *position)
{
	const double e2 = WGS84_FLATTENING * (2 - WGS84_FLATTENING);
	double across = hypot(position[0], position[1]), latitude = 0, normal = 0, z = 0;

	for (int pass = 0; pass < 8; pass++) {
		normal = WGS84_RADIUS / sqrt(1 - e2 * pow(sin(latitude), 2));
		z = position[2] + normal * e2 * sin(latitude);
		latitude = atan2(z, across);
	}
	fix->latitude = sim_degrees(latitude);
	fix->longitude = sim_degrees(atan2(position[1], position[0]));
	fix->height = hypot(across, z) - normal;
	fix->north = 0;
	fix->east = 0;
	fix->up = 0;
	fix->speed = 0;
}

/* An F9P's second band is L2 and E5b. In time mode it reports the position that it holds. */
static void as_reported(const struct sim_view *view, struct sim_view *seen)
{
	const double lowest_hz = 1200e6, highest_hz = 1255e6;
	double held[3];

	*seen = *view;
	for (struct sim_sighting *sat = seen->sats; sat < seen->sats + seen->count; sat++)
		if (sat->count > 1 &&
		    (sat->observations[1].hz < lowest_hz || sat->observations[1].hz > highest_hz))
			sat->count = 1;
	if (sim_has_fix(view) && sim_ubx_held_position(held))
		stand_at(&seen->fix, held);
}

static bool is_due(const struct sim_receiver *rx, const struct sim_view *view, u16 type)
{
	unsigned int rate = 0, epoch = view->time.tow_ms / rx->settings.period_ms;

	for (int i = 0; sim_ubx_outputs[i].type; i++)
		if (sim_ubx_outputs[i].type == type)
			rate = sim_ubx.ram.rates[i][SIM_UBX_UART1];

	if (type == TIM_TP)
		return rate && view->time.tow_ms % MSEC_PER_SEC < rx->settings.period_ms;
	return rate && epoch % rate == 0;
}

static void send_nmea(const struct sim_record *record, u8 id, struct sim_output *out)
{
	static const enum nmea_sentence sentences[] = {
		NMEA_GGA, NMEA_GLL, NMEA_GSA, NMEA_GSV, NMEA_RMC, NMEA_VTG, [8] = NMEA_ZDA,
	};
	const struct nmea_writer writer = { .sink = sim_sink(out) };

	nmea_encode(&writer, &record->view, sentences[id]);
}

static void send_station(const struct rtcm3_writer *writer)
{
	struct gnss_epoch_station station = {};
	double held[3];

	if (!sim_ubx_held_position(held))
		return;

	gnss_set(&station, x, llround(held[0] * GNSS_NANO));
	gnss_set(&station, y, llround(held[1] * GNSS_NANO));
	gnss_set(&station, z, llround(held[2] * GNSS_NANO));
	rtcm3_encode_position(writer, &station);
}

/* The MSM of one level make one sequence, which goes out with the first that is due. */
static void send_rtcm3(const struct sim_receiver *rx, const struct sim_view *view,
		       const struct sim_record *record, unsigned int number,
		       struct sim_output *out)
{
	struct rtcm3_writer writer = {
		.sink = sim_sink(out),
		.station = sim_ubx.ram.items[SIM_STATION],
		.systems = rx->settings.systems,
		.level = number % 10,
	};

	if (number == 1005) {
		send_station(&writer);
		return;
	}
	if (number == 1230) {
		rtcm3_encode_glonass_biases(&writer, &(struct rtcm3_glonass_biases){ .aligned = 1 });
		return;
	}

	writer.systems = 0;
	for (int system = 0; system < GNSS_SYSTEM_COUNT; system++)
		if (is_due(rx, view, CLASS_RTCM3 << 8 |
				     (rtcm3_msm_number(system, writer.level) - 1000)))
			writer.systems |= BIT(system);
	if (number == rtcm3_msm_number(__ffs(writer.systems), writer.level))
		rtcm3_encode_msm(&writer, &record->view);
}

static void send_ubx(const struct sim_receiver *rx, const struct sim_view *view,
		     const struct sim_ubx_output *output, struct sim_output *out)
{
	struct sim_ubx_packet packet;

	sim_ubx_begin(&packet, output->type);
	output->put(&packet, rx, view);
	sim_ubx_send(out, &packet);
}

void sim_ubx_send_epoch(const struct sim_receiver *rx, const struct sim_epoch *epoch,
			struct sim_output *out)
{
	const s64 *value = sim_ubx.ram.items;
	struct sim_record record;
	struct sim_view view;

	/* It sends what it has been told to, and does not try out what would fit. */
	if (out != &rx->out)
		return;

	advance_survey(rx, &epoch->view->fix);
	as_reported(epoch->view, &view);
	sim_make_record(&record, &view, rx->model->bands);

	for (const struct sim_ubx_output *output = sim_ubx_outputs; output->type; output++) {
		u8 class = output->type >> 8, id = output->type;

		if (!is_due(rx, &view, output->type) || (rx->baud && out->size > FULL_PORT))
			continue;
		if (output->put)
			send_ubx(rx, &view, output, out);
		else if (class == CLASS_NMEA && value[SIM_NMEA_OUT])
			send_nmea(&record, id, out);
		else if (class == CLASS_RTCM3 && value[SIM_RTCM3_OUT] && sim_has_fix(&view))
			send_rtcm3(rx, &view, &record, 1000 + id, out);
	}
}

void sim_ubx_send_polled(struct sim_receiver *rx, u16 type)
{
	struct sim_view view;

	if (!rx->view_count)
		return;

	as_reported(&rx->views[(rx->view_count - 1) % ARRAY_SIZE(rx->views)], &view);
	for (const struct sim_ubx_output *output = sim_ubx_outputs; output->type; output++)
		if (output->type == type && output->put && output->products & sim_ubx_product(rx))
			send_ubx(rx, &view, output, &rx->out);
}
