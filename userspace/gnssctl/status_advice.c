// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Tells from a survey what is wrong with a board, and what to do about it. */
#include "portable/label/reason.h"
#include "status.h"

#define LONGEST_USUAL_PULSE_NS	(750 * NSEC_PER_MSEC)

#define FAULT(name_, advice_)	{ .name = name_, .advice = advice_ }
#define NOTE(name_, advice_)	{ .name = name_, .advice = advice_, .harmless = true }

static const struct finding no_permission = FAULT("no-permission",
	"You may not open the device.\n"
	"Join its group (usually dialout) and log in again, or run as root.");

static const struct finding no_bytes = FAULT("no-bytes",
	"Nothing arrives from the receiver.\n"
	"Check its power and its enable and reset lines, that its TX goes to the\n"
	"host's RX, and that the pins are muxed to this UART.");

static const struct finding wrong_speed = FAULT("wrong-speed",
	"Bytes arrive, but they are not messages: the speed is probably wrong.\n"
	"Write 'auto' to the attribute 'baud', then put the result in current-speed.\n"
	"If the speed is right, check the attribute 'protocols'.");

static const struct finding no_epochs = FAULT("no-epochs",
	"Messages arrive, but none with a time, a fix or observations.\n"
	"'gnssctl frames' shows them; have the receiver send its solution.");

/* Adds the solution, the sky view, the start and the replies to settings. */
#define PIKSI_MESSAGES	"72,74,97,117,151,165,166,167,175,258,259,520,522,526,528,570,65280,65535"

static const struct finding piksi_filter = FAULT("piksi-filter",
	"This is a Piksi's uart0 as shipped: it passes observations, but no fix, no\n"
	"time and no reply. Wire its uart1 instead, or widen the filter and save that:\n"
	"  gnssctl config --save uart0.enabled_sbp_messages=" PIKSI_MESSAGES);

static const struct finding unsaved_settings = NOTE("pending",
	"The pending settings take effect only after a save and a reboot.\n"
	"'gnssctl config --apply' writes the receiver's flash and reboots it.");

static const struct finding saved_settings = NOTE("pending",
	"The pending settings are saved, and take effect at the next reboot.\n"
	"'gnssctl config --apply' reboots the receiver.");

static const struct finding no_fix = FAULT("no-fix",
	"The receiver reports no fix.\n"
	"Give the antenna a view of the sky and check its cable and supply. A cold\n"
	"start takes a minute or more; 'gnssctl monitor' shows the signals.");

static const struct finding bad_antenna = FAULT("antenna",
	"The receiver reports an open or shorted antenna.\n"
	"Check the cable, its connectors and the antenna's supply.");

static const struct finding inverted_pulse = NOTE("inverted-pulse",
	"The pulse lasts most of each second, so it may be inverted and the time off.\n"
	"If so, correct the flag in timepulse-gpios, or write 'clear' to 'time/edge'.");

static const struct finding late_timestamps = NOTE("late-timestamps",
	"The pulse is on a GPIO chip that sleeps, so its timestamps are late.\n"
	"For more than milliseconds, wire it to a pin of the SoC itself.");

/* Reasons that are missing here are told by the findings above. */
static const struct finding time_findings[GNSS_REASON_COUNT] = {
	[GNSS_REASON_NOT_WIRED] = NOTE("pulse-not-wired",
		"No pulse is wired, so there is no PPS device and no clock.\n"
		"For a time server, name the pulse's pin in timepulse-gpios. For time to half\n"
		"a second without one, write 'messages' to 'time/source'."),
	[GNSS_REASON_NO_EDGES] = FAULT("no-pulse",
		"No pulse arrives.\n"
		"Most receivers pulse only with a fix. With one, check that the pulse is\n"
		"enabled and wired to the pin that timepulse-gpios names, or to DCD."),
	[GNSS_REASON_PULSE_STORM] = FAULT("pulse-storm",
		"The pulse line has hundreds of edges a second.\n"
		"Check that the pin is the right one and does not float."),
	[GNSS_REASON_IRREGULAR_PULSE] = FAULT("irregular-pulse",
		"The pulses are not, or not yet, a second apart.\n"
		"If this lasts, set the receiver to one pulse a second and check the wiring.\n"
		"If the host is slow to take interrupts, raise 'time/tolerance_ns'."),
	[GNSS_REASON_SPOOFING] = FAULT("spoofing",
		"The receiver suspects spoofing, so no time is served.\n"
		"Look for a transmitter or a GNSS repeater near the antenna."),
	[GNSS_REASON_TIME_INVALID] = FAULT("time-invalid",
		"The receiver does not have its time from the satellites.\n"
		"Give the antenna a better view of the sky."),
	[GNSS_REASON_PULSE_DISOWNED] = FAULT("pulse-disowned",
		"The receiver says that its pulse is not valid.\n"
		"Wait for a good fix, and check the receiver's pulse settings."),
	[GNSS_REASON_NO_DATE] = FAULT("no-date",
		"The receiver does not send the date.\n"
		"Enable a message that has it, such as RMC or ZDA."),
	[GNSS_REASON_DATE_TOO_OLD] = FAULT("date-too-old",
		"The receiver's date is before 'time/earliest_date'.\n"
		"If it is 1024 weeks behind, update its firmware or write 1 to\n"
		"'time/week_repair'."),
	[GNSS_REASON_LEAP_UNKNOWN] = FAULT("leap-unknown",
		"The receiver sends no leap second count, and only one of GPS time and UTC.\n"
		"Enable a message that gives the other or the count. For TAI from plain NMEA,\n"
		"write TAI minus UTC to 'time/assumed_tai_offset_s'."),
	[GNSS_REASON_LEAP_UNCONFIRMED] = NOTE("leap-unconfirmed",
		"The receiver does not yet have the leap second count from the sky.\n"
		"Wait: that takes up to 13 minutes."),
	[GNSS_REASON_LEAP_WAIT] = NOTE("leap-wait",
		"The receiver's UTC may be seconds off until 13 minutes after its fix.\n"
		"Wait or, if its built-in leap count is current, write 'never' to\n"
		"'time/leap_wait'."),
	[GNSS_REASON_MONTH_END] = NOTE("month-end",
		"A month is ending, perhaps with a leap second. Wait a few seconds."),
	[GNSS_REASON_BACKLOG] = FAULT("backlog",
		"The line is too busy to tell which pulse a message belongs to.\n"
		"Raise the receiver's speed, or have it send less."),
	[GNSS_REASON_LATE_MESSAGE] = FAULT("late-message",
		"Messages come too long after their pulse, or just before it.\n"
		"Have the receiver send less, and check the pulse's polarity and that the\n"
		"attribute 'baud' is the line's true speed."),
	[GNSS_REASON_TIME_STEP] = FAULT("time-step",
		"The receiver's time disagrees with the seconds counted since the last lock.\n"
		"Compare it with another source. If it is right, write 1 to 'time/reacquire'."),
	[GNSS_REASON_RESTART] = NOTE("restart", "The receiver has restarted. Wait for its fix."),
	[GNSS_REASON_COUNTING] = NOTE("counting", "The time is about to lock. Wait a few seconds."),
};

/* The first thing that fails on the way from the wire to a fix, or NULL. */
static const struct finding *diagnose_stream(const struct survey *survey)
{
	const struct traffic *traffic = &survey->traffic;

	if (!traffic->bytes)
		return &no_bytes;
	if (survey->filtered)
		return &piksi_filter;
	if (!traffic->epochs)
		return !traffic->frames || traffic->discarded > traffic->bytes / 2 ?
		       &wrong_speed : &no_epochs;
	return survey->device.fix_mode == GNSS_EPOCH_MODE_NONE ? &no_fix : NULL;
}

static const struct finding *diagnose_time(const struct survey *survey)
{
	enum gnss_reason reason;

	for (reason = 0; reason < GNSS_REASON_COUNT; reason++)
		if (!strcmp(survey->device.time_reason, gnss_reason_name(reason)))
			return time_findings[reason].name ? &time_findings[reason] : NULL;
	return NULL;
}

static const struct finding *diagnose_settings(const struct pending *pending)
{
	if (!*pending->names)
		return NULL;
	return pending->unsaved ? &unsaved_settings : &saved_settings;
}

static const struct finding *diagnose_make(const struct survey *survey)
{
	static struct finding known_make = NOTE("known-make", NULL);

	known_make.advice = survey->make;
	return survey->make ? &known_make : NULL;
}

unsigned int status_diagnose(const struct survey *survey,
			     const struct finding *findings[MAX_FINDINGS])
{
	const struct finding *stream = diagnose_stream(survey);
	bool antenna = survey->device.alarms &
		       (GNSS_EPOCH_ALARM_ANTENNA_OPEN | GNSS_EPOCH_ALARM_ANTENNA_SHORT);
	const struct finding *all[MAX_FINDINGS] = {
		survey->denied ? &no_permission : NULL,
		stream,
		antenna ? &bad_antenna : NULL,
		/* Until epochs come, nothing can be said about the time. */
		survey->traffic.epochs && !survey->filtered ? diagnose_time(survey) : NULL,
		survey->width_ns > LONGEST_USUAL_PULSE_NS ? &inverted_pulse : NULL,
		survey->late_timestamps ? &late_timestamps : NULL,
		diagnose_make(survey),
		diagnose_settings(&survey->pending),
	};
	unsigned int count = 0, i;

	for (i = 0; i < MAX_FINDINGS; i++)
		if (all[i])
			findings[count++] = all[i];
	return count;
}
