/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The procedures of the Quectel AGNSS note and the Teseo RTCM3 document. */
#ifndef NAV_ASSIST_PROCEDURES_H
#define NAV_ASSIST_PROCEDURES_H

#include "nav/assist/link.h"
#include "nav/assist/plan.h"
#include "nav/assist/requests.h"

#define ASSIST_TRAINING_ACTIONS	"enable|disable|start|stop|status|clear"

enum assist_training {
	ASSIST_ENABLE, ASSIST_DISABLE, ASSIST_START, ASSIST_STOP, ASSIST_STATUS, ASSIST_CLEAR,
};

/* Each returns 0, or a negative errno that it has reported. @place may be NULL. */

/* Time, position, then the records. */
int assist_upload(struct assist_link *link, const struct assist_plan *plan,
		  const struct nav_place *place);

/* Read the store back, and send again what it lacks. */
int assist_verify(struct assist_link *link, const struct assist_plan *plan);

/* Write the store to @path, whole or not at all. */
int assist_save(struct assist_link *link, const char *path);

int assist_train(struct assist_link *link, enum assist_training action);

/* Restart, assist unless @plan is NULL, and put the time to the fix in @seconds. */
int assist_time_first_fix(struct assist_link *link, enum assist_start start,
			  const struct assist_plan *plan, const struct nav_place *place,
			  int timeout_ms, double *seconds);

#endif /* NAV_ASSIST_PROCEDURES_H */
