// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A cycle of NMEA 0183, in the manner of version 4.11 or of 3.1. */
#include "encoders/nmea.h"
#include "lib/format.h"
#include "nmea.h"
#include "record.h"

void sim_put_nmea_time(struct sim_message *message, const struct sim_instant *time)
{
	char text[FORMAT_ROOM];

	*nmea_format_time(text, SIM_MS(time->utc_tod_ms)) = '\0';
	sim_put_text(message, ",%s", text);
}

void sim_send_standard_sentences(const struct sim_receiver *rx,
				 const struct sim_epoch *epoch, unsigned int bands,
				 struct sim_output *out)
{
	/* The satellites come in the middle, so that every cycle ends alike. */
	static const struct {
		enum sim_sentence setting;
		unsigned int part;
		enum nmea_sentence sentence;
	} cycle[] = {
		{ SIM_RMC, 0, NMEA_RMC },
		{ SIM_VTG, SIM_SKY, NMEA_VTG },
		{ SIM_GSA, SIM_SKY, NMEA_GSA },
		{ SIM_GSV, SIM_SKY, NMEA_GSV },
		{ SIM_GLL, SIM_SKY, NMEA_GLL },
		{ SIM_GST, SIM_STATUS, NMEA_GST },
		{ SIM_ZDA, SIM_STATUS, NMEA_ZDA },
		{ SIM_GGA, 0, NMEA_GGA },
	};
	const struct nmea_writer writer = {
		.sink = sim_sink(out),
		.version_3_1 = rx->model->traits & SIM_NMEA_3_1,
		.old_talkers = rx->model->traits & SIM_TESEO_TALKERS,
	};
	struct sim_record record;

	sim_make_record(&record, epoch->view, bands);
	for (size_t i = 0; i < ARRAY_SIZE(cycle); i++)
		if (rx->settings.sentences & cycle[i].setting && !(cycle[i].part & ~epoch->parts))
			nmea_encode(&writer, &record.view, cycle[i].sentence);
}

static void send_epoch(const struct sim_receiver *rx, const struct sim_epoch *epoch,
		       struct sim_output *out)
{
	sim_send_standard_sentences(rx, epoch, rx->model->bands, out);
}

static void prepare(struct sim_receiver *rx)
{
	rx->factory.sentences = SIM_USUAL_SENTENCES | SIM_ZDA;
}

const struct sim_protocol sim_nmea = {
	.name = "nmea",
	.send_epoch = send_epoch,
	.prepare = prepare,
};
