/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a Teseo's two protocols share, and the parts of each. */
#ifndef GNSS_SIM_TESEO_H
#define GNSS_SIM_TESEO_H

#include "sim/models.h"

extern const struct sim_protocol sim_teseo_nmea;
extern const struct sim_protocol sim_teseo_rtcm3;

#define SIM_TESEO_LIBRARY	"GNSSLIB_10.0.0.0_SIM_ARM"
#define SIM_TESEO_NUMBER	4050
#define SIM_TESEO_OLD_NUMBER	999

/* The steered oscillator's offset at L1, Hz. */
#define SIM_TESEO_NCO		(-47402.1515)

/* Places in the configuration pages. */
#define SIM_TESEO_SIGNAL_PAGE		21
#define SIM_TESEO_CONSTELLATION_LINE	4
#define SIM_TESEO_MULTI_FREQUENCY_LINE	5
#define SIM_TESEO_INTERVAL_PAGE		22

enum sim_teseo_subtype {
	SIM_TESEO_RSS		= 1,
	SIM_TESEO_RCC		= 2,
	SIM_TESEO_POSQM		= 5,
	SIM_TESEO_PPS		= 10,
	SIM_TESEO_SUSPEND	= 15,
	SIM_TESEO_RESTART	= 16,
	SIM_TESEO_TXREQ		= 18,
	SIM_TESEO_RESP		= 19,
	SIM_TESEO_TEST		= 20,
	SIM_TESEO_EPVT		= 21,
	SIM_TESEO_AUX		= 22,
	SIM_TESEO_SETMTI	= 23,
	SIM_TESEO_RFS		= 24,
	SIM_TESEO_FWVER		= 25,
	SIM_TESEO_SIGQM2	= 26,
	SIM_TESEO_STGSV		= 28,
	SIM_TESEO_STGSA		= 29,
	SIM_TESEO_STGST		= 30,
	SIM_TESEO_STNMAEVT	= 36,
	SIM_TESEO_STASA		= 37,
	SIM_TESEO_STAMC		= 38,
	SIM_TESEO_SENS		= 64,
};

/* Indices of the settings' intervals. Each system's MSM has its own number. */
enum sim_teseo_interval {
	SIM_TESEO_EPHEMERIS = GNSS_SYSTEM_COUNT,
	SIM_TESEO_STATUS,
	SIM_TESEO_RF_STATUS,
	SIM_TESEO_SIGNAL_QUALITY,
	SIM_TESEO_SKY,
	SIM_TESEO_USED,
	SIM_TESEO_ERRORS,
	SIM_TESEO_PROTECTION,
	SIM_TESEO_POSITION,
};

static inline u32 sim_teseo_constellations(const struct sim_settings *settings)
{
	return settings->signals;
}

static inline u32 sim_teseo_multi_frequency(const struct sim_settings *settings)
{
	return settings->pages[SIM_TESEO_SIGNAL_PAGE][SIM_TESEO_MULTI_FREQUENCY_LINE];
}

/* A system's GNSS ID, which is also its bit in a constellation mask. */
unsigned int sim_teseo_system_id(enum gnss_epoch_system system);

void sim_teseo_set_constellations(const struct sim_model *model,
				  struct sim_settings *settings, u32 mask);
void sim_teseo_prepare(struct sim_receiver *rx);

unsigned int sim_teseo_time_validity(const struct sim_receiver *rx,
				     const struct sim_view *view);
bool sim_teseo_pulse_is_valid(const struct sim_receiver *rx, const struct sim_view *view);
u32 sim_teseo_dsp_flags(const struct sim_receiver *rx, const struct sim_sighting *sat,
			const struct sim_observation *obs);

/* Start a proprietary RTCM3 message. */
void sim_teseo_begin(struct sim_message *message, enum sim_teseo_subtype subtype);

/* Send the RESP message for a command, unless its @id is 0. */
void sim_teseo_respond(struct sim_receiver *rx, unsigned int id, bool accepted);

/* The RTCM3 messages of the fix, and those that list satellites. */
void sim_teseo_send_position(const struct sim_receiver *rx, const struct sim_view *view,
			     struct sim_output *out);
void sim_teseo_send_errors(const struct sim_receiver *rx, const struct sim_view *view,
			   struct sim_output *out);
void sim_teseo_send_protection(const struct sim_receiver *rx, const struct sim_view *view,
			       struct sim_output *out);
void sim_teseo_send_signal_quality(const struct sim_receiver *rx,
				   const struct sim_view *view, struct sim_output *out);
void sim_teseo_send_sky(const struct sim_receiver *rx, const struct sim_view *view,
			struct sim_output *out);
void sim_teseo_send_used(const struct sim_receiver *rx, const struct sim_view *view,
			 struct sim_output *out);

/* In tenths, as a DOP field has it. */
void sim_teseo_put_dops(struct sim_message *message, const struct sim_view *view);

/* As in &struct sim_protocol. */
void sim_teseo_rtcm3_prepare(struct sim_receiver *rx);
void sim_teseo_rtcm3_greet(struct sim_receiver *rx);
void sim_teseo_rtcm3_obey(struct sim_receiver *rx, const struct gnss_frame *frame,
			  bool refuse);
void sim_teseo_nmea_greet(struct sim_receiver *rx);
void sim_teseo_nmea_obey(struct sim_receiver *rx, const struct gnss_frame *frame,
			 bool refuse);

#endif /* GNSS_SIM_TESEO_H */
