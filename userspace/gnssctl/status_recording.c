// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl status of a recording: runs the driver's decoder and labeller over it. */
#include <stdio.h>

#include "lib/options.h"
#include "lib/recording.h"
#include "portable/decoder.h"
#include "portable/label/label.h"
#include "status_recording.h"

/* A longer gap is not looked at second by second. */
#define LONGEST_GAP_NS	(3600LL * NSEC_PER_SEC)
#define MAX_BYTE_NS	(NSEC_PER_SEC / 10)

struct rerun {
	struct survey *survey;
	struct history *history;
	s64 start, now;		/* on the recording's clock */
	s64 next_look;
	s64 last_bytes;		/* or 0 once the line has been quiet */
	s64 pulse_at;
	bool wired;
	int edge_clear;
	int cable_delay_ns;
	int quiet_ms;
	struct gnss_labeller labeller;
	struct gnss_decoder decoder;
};

#define SETTING(name, member, ...)	{ name, offsetof(struct rerun, member), __VA_ARGS__ }
#define LABELLER(name, ...)		SETTING("time/" #name, labeller.settings.name, __VA_ARGS__)

/* Those that bear on the labels. Without @choices, a number up to @high. */
static const struct {
	const char *name;
	size_t offset;
	int low, high;
	const char *choices;
} settings[] = {
	SETTING("quiet_ms", quiet_ms, 1, S32_MAX),
	SETTING("time/edge", edge_clear, .choices = "assert|clear"),
	SETTING("time/cable_delay_ns", cable_delay_ns, -NSEC_PER_SEC, NSEC_PER_SEC),
	LABELLER(tolerance_ns, GNSS_MIN_TOLERANCE_NS, GNSS_MAX_TOLERANCE_NS),
	LABELLER(holdover_s, 0, GNSS_MAX_HOLDOVER_S),
	LABELLER(holdover_limit_ns, 0, NSEC_PER_SEC),
	LABELLER(base_uncertainty_ns, 0, GNSS_MAX_TOLERANCE_NS),
	LABELLER(source, .choices = "pulse|messages"),
	LABELLER(timescale, .choices = "utc|tai"),
	LABELLER(message_delay_ns, 0, GNSS_MAX_LATENCY_NS),
	LABELLER(assumed_tai_offset_s, 0, GNSS_MAX_TAI_OFFSET),
	LABELLER(week_repair, 0, 1),
	LABELLER(leap_wait, .choices = "never|cold-start|always"),
};

static void take_protocols(struct rerun *rerun, const char *names)
{
	unsigned int protocols = 0;
	size_t length;
	int protocol;

	for (; *(names += strspn(names, " ")); names += length) {
		length = strcspn(names, " ");
		protocol = gnss_protocol_by_name(names, length);
		protocols |= protocol < 0 ? 0 : BIT(protocol);
	}
	rerun->decoder.framer.protocols = protocols ?: GNSS_PROTOCOLS_DEFAULT;
}

static void take_setting(struct rerun *rerun, const char *text)
{
	struct netlink_device *device = &rerun->survey->device;
	const char *value = strchrnul(text, ' ');
	const struct gnss_model *model;
	char name[64];
	s64 number;

	snprintf(name, sizeof(name), "%.*s", (int)(value - text), text);
	value += !!*value;

	model = strcmp(name, "compatible") ? NULL : gnss_model_by_name(value);
	if (model) {
		snprintf(device->compatible, sizeof(device->compatible), "%s", value);
		gnss_decoder_expect(&rerun->decoder, model);
	} else if (!strcmp(name, "baud") && parse_integer(value, 0, U32_MAX, &number)) {
		device->baud = number;
	} else if (!strcmp(name, "protocols")) {
		take_protocols(rerun, value);
	} else if (!strcmp(name, "time/reason")) {
		rerun->wired = strcmp(value, gnss_reason_name(GNSS_REASON_NOT_WIRED));
	} else if (!strcmp(name, "time/timestamps")) {
		rerun->survey->late_timestamps = !strcmp(value, "thread");
	} else if (!strcmp(name, "time/earliest_date")) {
		option_date(&(struct option_spec){
			name, .value = &rerun->labeller.settings.earliest_day
		}, value);
	}

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		int *place = (void *)rerun + settings[i].offset;

		if (strcmp(name, settings[i].name))
			continue;
		if (settings[i].choices)
			option_choice(&(struct option_spec){
				name, .argument = settings[i].choices, .value = place
			}, value);
		else if (parse_integer(value, settings[i].low, settings[i].high, &number))
			*place = number;
	}
}

static void take_epoch(struct gnss_decoder *decoder, struct gnss_epoch *epoch,
		       const struct gnss_epoch_view *view)
{
	struct rerun *rerun = container_of(decoder, struct rerun, decoder);
	struct netlink_device *device = &rerun->survey->device;
	struct gnss_epoch_pulse pulse;

	if (epoch->record.kind != GNSS_EPOCH_KIND_EPOCH)
		return;

	if (GNSS_EPOCH_HAS(&epoch->fix, mode))
		device->fix_mode = epoch->fix.mode;
	if (GNSS_EPOCH_HAS(&epoch->health, antenna))
		device->alarms = epoch->health.antenna == GNSS_EPOCH_ANTENNA_OPEN ?
				 GNSS_EPOCH_ALARM_ANTENNA_OPEN :
				 epoch->health.antenna == GNSS_EPOCH_ANTENNA_SHORT ?
				 GNSS_EPOCH_ALARM_ANTENNA_SHORT : 0;
	rerun->history->labels += gnss_labeller_epoch(&rerun->labeller, epoch, rerun->now, &pulse);
}

static void look(struct rerun *rerun, s64 at)
{
	struct gnss_time_status status = gnss_labeller_status(&rerun->labeller, at);
	struct history *history = rerun->history;
	struct period *last = &history->periods[history->count ? history->count - 1 : 0];

	if (!rerun->wired && status.state == GNSS_EPOCH_STATE_NO_PULSE)
		status.reason = GNSS_REASON_NOT_WIRED;

	history->seconds[status.reason]++;
	history->last = status;
	if (history->count && last->status.state == status.state &&
	    last->status.reason == status.reason)
		return;
	if (history->count == HISTORY_PERIODS)
		history->more++;
	else
		history->periods[history->count++] =
			(struct period){ (at - rerun->start) / NSEC_PER_SEC, status };
}

/* What the mere passing of time does, up to @at. */
static void run_until(struct rerun *rerun, s64 at)
{
	s64 quiet_at = rerun->last_bytes + rerun->quiet_ms * (s64)NSEC_PER_MSEC;

	if (!rerun->start) {
		rerun->start = at;
		rerun->next_look = at + NSEC_PER_SEC;
	}
	if (rerun->last_bytes && quiet_at <= at) {
		rerun->now = max(rerun->now, quiet_at);
		rerun->last_bytes = 0;
		gnss_decoder_idle(&rerun->decoder);
	}
	rerun->next_look = max(rerun->next_look, at - LONGEST_GAP_NS);
	for (; rerun->next_look <= at; rerun->next_look += NSEC_PER_SEC)
		look(rerun, rerun->next_look);
	rerun->now = max(rerun->now, at);
}

static void take_edge(struct rerun *rerun, s64 at, bool active)
{
	at -= rerun->cable_delay_ns;
	if (active != rerun->edge_clear) {
		rerun->survey->traffic.pulses++;
		rerun->pulse_at = at;
		gnss_labeller_edge(&rerun->labeller, at, at);
	} else if (rerun->pulse_at) {
		rerun->survey->width_ns = at - rerun->pulse_at;
		rerun->pulse_at = 0;
	}
}

static void take_event(struct rerun *rerun, const struct recording_event *event)
{
	struct gnss_framer *framer = &rerun->decoder.framer;

	/* A label is stamped with its pulse's time, and a loss with that of its discovery. */
	if (event->type == RECORDING_LABEL || event->type == RECORDING_LOST) {
		rerun->history->driver_labels += event->type == RECORDING_LABEL;
		return;
	}

	run_until(rerun, event->at);
	if (event->type == RECORDING_SETTING) {
		take_setting(rerun, (const char *)event->data);
	} else if (event->type == RECORDING_BYTE_TIME) {
		framer->byte_ns = min_t(s64, event->value, MAX_BYTE_NS);
	} else if (event->type == RECORDING_EDGE) {
		take_edge(rerun, event->at, event->value);
	} else if (event->type == RECORDING_RESTART) {
		gnss_labeller_restart(&rerun->labeller, rerun->now);
	} else if (event->type == RECORDING_RECEIVED || event->type == RECORDING_BEGUN) {
		s64 at = max(event->at, rerun->last_bytes);

		rerun->last_bytes = at;
		gnss_labeller_bytes(&rerun->labeller, event->size, framer->byte_ns, at);
		gnss_decoder_feed(&rerun->decoder, event->data, event->size, at);
	}
}

/* The reason that held the time back for longest, or none if it ends locked. */
static enum gnss_reason chief_reason(const struct history *history)
{
	enum gnss_reason reason, chief = history->last.reason;

	for (reason = GNSS_REASON_NONE + 1; chief && reason < GNSS_REASON_COUNT; reason++)
		if (history->seconds[reason] > history->seconds[chief])
			chief = reason;
	return chief;
}

static void conclude(struct rerun *rerun)
{
	const struct gnss_pulse *pulse = gnss_train_newest(&rerun->labeller.train);
	struct survey *survey = rerun->survey;

	look(rerun, rerun->now);
	gnss_decoder_finish(&rerun->decoder);
	rerun->history->duration_ns = rerun->now - rerun->start;
	survey->jitter_ns = pulse && !gnss_follows_messages(&rerun->labeller) ? pulse->jitter_ns :
										GNSS_ABSENT;
	survey->traffic.bytes = rerun->decoder.framer.bytes;
	survey->traffic.discarded = rerun->decoder.framer.discarded;
	survey->traffic.frames = rerun->decoder.framer.frames;
	survey->traffic.epochs = rerun->decoder.assembler.epochs;
	survey->device.time_state = rerun->history->last.state;
	snprintf(survey->device.time_reason, sizeof(survey->device.time_reason), "%s",
		 gnss_reason_name(chief_reason(rerun->history)));
}

int status_survey_recording(const char *path, struct survey *survey, struct history *history)
{
	static const struct gnss_sink sink = { .epoch = take_epoch };
	static struct rerun rerun;
	struct input *input = input_open(path);
	struct recording_event event;
	int result = input ? input_is_recording(input) : -ENOENT;

	if (!result)
		result = report_error(EINVAL, "%s: neither a receiver nor a recording; 'gnssctl record' makes one",
				      input_name(input));

	*history = (struct history){};
	*survey = (struct survey){
		.device = { .compatible = GNSS_GENERIC, .pps_index = -1, .ptp_index = -1 },
		.offset_ns = GNSS_ABSENT,
		.uncertainty_ns = GNSS_ABSENT,
		.width_ns = GNSS_ABSENT,
	};
	rerun.survey = survey;
	rerun.history = history;
	rerun.wired = true;
	rerun.quiet_ms = GNSS_QUIET_MS;
	gnss_decoder_init(&rerun.decoder, &sink, GNSS_PROTOCOLS_DEFAULT, GNSS_UNKNOWN);
	gnss_labeller_init(&rerun.labeller);

	/* An old log is no fault; a recording says what the driver's limit was. */
	rerun.labeller.settings.earliest_day = gnss_day_of_date(2000, 1, 1);

	while (result > 0 && (result = input_event(input, &event)) > 0)
		take_event(&rerun, &event);
	input_close(input);
	if (!result)
		conclude(&rerun);
	return result;
}

void status_put_history(struct output *output, const struct history *history)
{
	output_printf(output, "recording     %lld s; %u pulses labelled (%u by the driver)\n",
		      history->duration_ns / NSEC_PER_SEC, history->labels, history->driver_labels);
	for (unsigned int i = 0; i < history->count; i++) {
		const struct period *period = &history->periods[i];

		output_printf(output, "  at %5lld s  %s", period->from_s,
			      gnss_time_state_name(period->status.state));
		if (period->status.reason)
			output_printf(output, " (%s)", gnss_reason_name(period->status.reason));
		output_char(output, '\n');
	}
	if (history->more)
		output_string(output, "  and further changes\n");
}

void status_put_history_json(struct json *object, const struct history *history)
{
	json_fixed(object, "duration", history->duration_ns, 9);
	json_uint(object, "labels", history->labels);
	json_uint(object, "driver_labels", history->driver_labels);
	json_array(object, "history");
	for (unsigned int i = 0; i < history->count; i++) {
		const struct period *period = &history->periods[i];

		json_object(object, NULL);
		json_int(object, "at", period->from_s);
		json_string(object, "state", gnss_time_state_name(period->status.state));
		json_string(object, "reason", gnss_reason_name(period->status.reason));
		json_object_end(object);
	}
	json_array_end(object);
}
