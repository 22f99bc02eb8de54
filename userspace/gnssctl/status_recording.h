/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* gnssctl status of a recording. */
#ifndef GNSSCTL_STATUS_RECORDING_H
#define GNSSCTL_STATUS_RECORDING_H

#include "lib/json.h"
#include "portable/label/label.h"
#include "status.h"

#define HISTORY_PERIODS	40

struct period {
	s64 from_s;
	struct gnss_time_status status;
};

/**
 * struct history - what the time service makes of a recording, from a cold start
 * @duration_ns: the recording's length
 * @labels: pulses that it labels
 * @driver_labels: those that the driver did, which may have been locked before
 * @last: its status at the end
 * @seconds: how long each reason held
 * @count: entries in @periods
 * @more: seconds in later periods
 * @periods: the first changes of its status
 */
struct history {
	s64 duration_ns;
	unsigned int labels;
	unsigned int driver_labels;
	struct gnss_time_status last;
	u64 seconds[GNSS_REASON_COUNT];
	unsigned int count;
	unsigned int more;
	struct period periods[HISTORY_PERIODS];
};

int status_survey_recording(const char *path, struct survey *survey, struct history *history);
void status_put_history(struct output *output, const struct history *history);
void status_put_history_json(struct json *object, const struct history *history);

#endif /* GNSSCTL_STATUS_RECORDING_H */
