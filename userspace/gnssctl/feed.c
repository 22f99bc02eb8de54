// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A receiver's time, sample by sample, for the commands that feed an NTP daemon. */
#include <fcntl.h>
#include <time.h>
#include <unistd.h>

#include "feed.h"
#include "lib/device.h"
#include "lib/report.h"
#include "lib/wait.h"
#include "portable/label/reason.h"

/* chrony wants four samples in each poll, which may be 4 s. */
#define INTERVAL_MS	500

enum leap { LEAP_NONE, LEAP_INSERT, LEAP_DELETE };

static int take_pulse(const char *device, int pulses, struct feed_sample *sample)
{
	struct gnss_epoch_pulse pulse;
	ssize_t size = read(pulses, &pulse, sizeof(pulse));

	if (size < 0)
		return errno == EINTR ? -EINTR : report_errno(device);
	if (!size)
		return report_error(ENODEV, "%s: the receiver was removed", device);

	*sample = (struct feed_sample){
		.system_ns = pulse.real,
		.utc_ns = pulse.utc * NSEC_PER_SEC,
		.leap = pulse.flags & GNSS_EPOCH_PULSE_LEAP_INSERT ? LEAP_INSERT :
			pulse.flags & GNSS_EPOCH_PULSE_LEAP_DELETE ? LEAP_DELETE : LEAP_NONE,
	};
	return 0;
}

/* A clock that follows messages has no pulses to tell of, so it is read. */
static int take_reading(const char *directory, struct feed_sample *sample)
{
	struct timespec now;
	s64 offset_ns, step;
	char state[32];

	if (attribute_read(directory, "time/state", state, sizeof(state)) < 0 ||
	    strcmp(state, gnss_time_state_name(GNSS_EPOCH_STATE_COARSE)) ||
	    attribute_read_number(directory, "time/leap_step_s", &step) ||
	    attribute_read_number(directory, "time/offset_ns", &offset_ns))
		return -ENODATA;

	clock_gettime(CLOCK_REALTIME, &now);
	sample->system_ns = (s64)now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
	sample->utc_ns = sample->system_ns - offset_ns;
	sample->leap = step > 0 ? LEAP_INSERT : step < 0 ? LEAP_DELETE : LEAP_NONE;
	sample->coarse = true;
	return 0;
}

static int open_pulses(const char *device)
{
	struct gnss_epoch_info info;
	int node, pulses;

	node = device_open(device, O_RDONLY, &info);
	if (node < 0)
		return node;

	pulses = device_subscribe(node, BIT(GNSS_EPOCH_KIND_PULSE), NULL, 0);
	close(node);
	if (pulses < 0)
		return report_error(-pulses, "%s: cannot subscribe: %s", device,
				    strerror(-pulses));

	if (info.pps_index < 0 && info.ptp_index < 0)
		report("%s seems to have no pulse; see 'gnssctl status'", device);
	return pulses;
}

int feed_run(const char *device, void (*deliver)(const struct feed_sample *sample, void *context),
	     void *context)
{
	char directory[PATH_MAX];
	struct feed_sample sample;
	int pulses, error;

	pulses = open_pulses(device);
	if (pulses < 0)
		return pulses;

	error = device_directory(device, directory);
	while (!error || error == -ENODATA) {
		error = wait_readable(pulses, INTERVAL_MS);
		if (error == -ETIMEDOUT)
			error = take_reading(directory, &sample);
		else if (!error)
			error = take_pulse(device, pulses, &sample);
		if (!error)
			deliver(&sample, context);
	}
	close(pulses);
	return error;
}
