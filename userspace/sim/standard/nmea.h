/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Standard NMEA sentences. */
#ifndef GNSS_SIM_NMEA_H
#define GNSS_SIM_NMEA_H

#include "sim/models.h"

/* The bits are those of a Teseo's message list. */
enum sim_sentence {
	SIM_GGA		= BIT(1),
	SIM_GSA		= BIT(2),
	SIM_GST		= BIT(3),
	SIM_VTG		= BIT(4),
	SIM_RMC		= BIT(6),
	SIM_PSTMTG	= BIT(8),
	SIM_PSTMTS	= BIT(9),
	SIM_GSV		= BIT(19),
	SIM_GLL		= BIT(20),
	SIM_PSTMPPSDATA	= BIT(21),
	SIM_PSTMCPU	= BIT(23),
	SIM_ZDA		= BIT(24),
};

#define SIM_USUAL_SENTENCES \
	(SIM_GGA | SIM_GSA | SIM_GST | SIM_VTG | SIM_RMC | SIM_GSV | SIM_GLL)

/* Those of the receiver's settings. GSV covers @bands signals a satellite. */
void sim_send_standard_sentences(const struct sim_receiver *rx,
				 const struct sim_epoch *epoch, unsigned int bands,
				 struct sim_output *out);

/* Append ",hhmmss.sss". */
void sim_put_nmea_time(struct sim_message *message, const struct sim_instant *time);

#endif /* GNSS_SIM_NMEA_H */
