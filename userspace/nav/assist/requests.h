/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The commands of assistance, in either protocol of the Teseo family. */
#ifndef NAV_ASSIST_REQUESTS_H
#define NAV_ASSIST_REQUESTS_H

#include "nav/orbit.h"
#include "nav/writer.h"

enum assist_start { ASSIST_COLD, ASSIST_WARM };

/* Each fills @message. @format is NAV_PSTM or NAV_RTCM3. */
void assist_sentence(struct nav_message *message, const char *text);

/* Set the time to @instant. A sentence sets the position too, if @place is given. */
void assist_time_request(struct nav_message *message, enum nav_format format,
			 double instant, const struct nav_place *place);

/* RTCM3 only. */
void assist_position_request(struct nav_message *message, const struct nav_place *place);

void assist_restart_request(struct nav_message *message, enum nav_format format,
			    enum assist_start start);

/* The requests that list the store, by @index from 0. False after the last. */
bool assist_dump_request(struct nav_message *message, enum nav_format format,
			 unsigned int index);

#endif /* NAV_ASSIST_REQUESTS_H */
