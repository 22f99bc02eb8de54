// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Opens a source of either kind, times it, and calls its owner back. */
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "device.h"
#include "portable/families/catalog.h"
#include "portable/standard/filter.h"
#include "report.h"
#include "source_state.h"
#include "wait.h"

static bool wanted(const struct source *source, const struct gnss_frame *frame)
{
	unsigned int i;

	if (source->protocols && !(source->protocols & BIT(frame->protocol)))
		return false;
	if (source->accept && !source->accept(frame))
		return false;
	for (i = 0; i < source->filter_count; i++)
		if (gnss_frame_passes(frame, &source->filters[i]))
			return true;
	return !source->filter_count;
}

void source_deliver_frame(struct source *source, const struct gnss_frame *frame)
{
	struct source_state *state = source->state;

	if (state->result)
		return;

	source->counters.frames++;
	if (source->frame && wanted(source, frame)) {
		state->delivered = true;
		state->result = source->frame(source, frame);
	}
}

void source_deliver_epoch(struct source *source, const struct gnss_epoch_view *view)
{
	bool whole = view->epoch->record.kind == GNSS_EPOCH_KIND_EPOCH;
	typeof(source->epoch) take = whole ? source->epoch : source->observations;
	struct source_state *state = source->state;

	if (state->result || !take ||
	    (source->protocols && !(source->protocols & view->epoch->protocols)))
		return;

	source->counters.epochs += whole;
	state->delivered = true;
	state->result = take(source, view);
}

void source_deliver_mark(struct source *source, const struct gnss_epoch_mark *mark)
{
	if (source->mark && !source->state->result)
		source->state->result = source->mark(source, mark);
}

static struct source *source_of(struct gnss_decoder *decoder)
{
	return container_of(decoder, struct source_state, decoder)->source;
}

static void take_frame(struct gnss_decoder *decoder, const struct gnss_frame *frame)
{
	struct source *source = source_of(decoder);

	if (!source->live)
		capture_frame(source, frame);
	source_deliver_frame(source, frame);
}

static void take_epoch(struct gnss_decoder *decoder, struct gnss_epoch *epoch,
		       const struct gnss_epoch_view *view)
{
	/* When we read the bytes says nothing of when they arrived. */
	epoch->host.present = 0;
	source_deliver_epoch(source_of(decoder), view);
}

static void take_mark(struct gnss_decoder *decoder, struct gnss_epoch_mark *mark)
{
	source_deliver_mark(source_of(decoder), mark);
}

void source_decode(struct source *source, const u8 *data, size_t size)
{
	gnss_decoder_feed(&source->state->decoder, data, size, 0);
	source->state->quiet_ms = monotonic_ms() + GNSS_QUIET_MS;
}

static void start_decoder(struct source *source)
{
	struct source_state *state = source->state;
	unsigned int protocols = source->protocols | GNSS_PROTOCOLS_DEFAULT;

	/* Framing the unwanted protocols too keeps their payloads from being searched. */
	state->sink.frame = take_frame;
	state->sink.mark = take_mark;
	if (source->epoch || source->observations) {
		state->sink.epoch = take_epoch;
		protocols = source->protocols ?: protocols;
	}
	gnss_decoder_init(&state->decoder, &state->sink, protocols, source->hint_day);
}

static bool is_receiver(int fd, struct gnss_epoch_info *info)
{
	struct stat status;

	return !fstat(fd, &status) && S_ISCHR(status.st_mode) &&
	       !ioctl(fd, GNSS_EPOCH_GET_INFO, info);
}

/* Say so at once if the source cannot give what is wanted. */
static void warn_of_setup(const struct source *source, const struct gnss_epoch_info *info)
{
	struct termios settings;

	if (source->live && source->protocols && !(source->protocols & info->protocols))
		report("%s: the driver does not look for that protocol; see its 'protocols' attribute",
		       source->name);
	if (!source->live && source->path && strcmp(source->path, "-") &&
	    !tcgetattr(input_fd(source->input), &settings) && settings.c_lflag & ICANON)
		report("%s: this tty is not in raw mode; 'gnssctl attach' makes it a receiver",
		       source->name);
}

bool source_is_device(const char *path)
{
	struct gnss_epoch_info info;
	struct stat status;
	bool found;
	int fd;

	if (!path)
		return true;
	if (stat(path, &status) || !S_ISCHR(status.st_mode))
		return false;

	fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	found = is_receiver(fd, &info);
	if (fd >= 0)
		close(fd);
	return found;
}

int source_open(struct source *source)
{
	struct gnss_epoch_info info;
	struct source_state *state;
	int error;

	source->input = source->input ?: input_open(source->path ?: DEFAULT_DEVICE);
	if (!source->input)
		return -ENOENT;

	state = xzalloc(sizeof(*state));
	state->source = source;
	state->fd = -1;
	state->deadline_ms = monotonic_ms() + source->timeout_ms;
	source->state = state;
	source->name = input_name(source->input);
	source->live = is_receiver(input_fd(source->input), &info);
	state->step = source->live ? live_step : capture_step;
	warn_of_setup(source, &info);
	if (!source->live)
		capture_open(source);
	start_decoder(source);
	if (!source->live)
		return 0;

	/* gpsd refuses a node that another process holds open. */
	error = live_open(source, input_fd(source->input));
	input_close(source->input);
	source->input = NULL;
	if (error)
		source_close(source);
	return error;
}

void source_close(struct source *source)
{
	if (source->state && !source->live)
		capture_close(source);
	if (source->state && source->state->fd >= 0)
		close(source->state->fd);
	input_close(source->input);
	free(source->state);
	source->input = NULL;
	source->state = NULL;
}

/* @wait_ms, cut short so as to end by @due_ms. */
static int at_most_until(int wait_ms, s64 due_ms)
{
	int left = max_t(s64, due_ms - monotonic_ms(), 0);

	return wait_ms == WAIT_FOREVER ? left : min(wait_ms, left);
}

static int step(struct source *source, int wait_ms)
{
	struct source_state *state = source->state;
	int result;

	if (source->timeout_ms)
		wait_ms = at_most_until(wait_ms, state->deadline_ms);
	if (state->quiet_ms)
		wait_ms = at_most_until(wait_ms, state->quiet_ms);

	result = state->step(source, wait_ms);
	if (result != -ETIMEDOUT)
		return result == -EINTR ? SOURCE_END : result;

	if (state->quiet_ms && monotonic_ms() >= state->quiet_ms) {
		state->quiet_ms = 0;
		gnss_decoder_idle(&state->decoder);
	}
	return 0;
}

int source_step(struct source *source, int wait_ms)
{
	struct source_state *state = source->state;
	int result = state->result ?: step(source, wait_ms);

	if (state->delivered)
		state->deadline_ms = monotonic_ms() + source->timeout_ms;
	state->delivered = false;

	if (!result && stop_requested())
		result = SOURCE_END;
	if (!result && source->timeout_ms && monotonic_ms() >= state->deadline_ms) {
		gnss_decoder_finish(&state->decoder);
		result = SOURCE_END;
	}

	if (!state->result)
		state->result = result;
	return state->result;
}

int source_run(struct source *source)
{
	int result = source_open(source);

	while (!result)
		result = source_step(source, WAIT_FOREVER);
	source_close(source);
	return min(result, 0);
}
