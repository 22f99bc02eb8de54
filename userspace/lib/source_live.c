// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A source that is a device: the driver decodes, and we read its records. */
#include <unistd.h>

#include "device.h"
#include "portable/families/catalog.h"
#include "report.h"
#include "source_state.h"
#include "wait.h"

int live_open(struct source *source, int fd)
{
	struct source_state *state = source->state;
	unsigned int kinds = 0, filter_count = 0;

	/* The driver's date hint is not ours to set, so ours needs our own decoder. */
	state->redecode = source->hint_day != GNSS_UNKNOWN && state->sink.epoch;
	if (state->redecode) {
		state->decoder.framer.protocols = source->protocols ?: GNSS_PROTOCOLS_ALL;
		kinds = BIT(GNSS_EPOCH_KIND_FRAME);
	} else {
		kinds |= source->frame ? BIT(GNSS_EPOCH_KIND_FRAME) : 0;
		kinds |= source->epoch ? BIT(GNSS_EPOCH_KIND_EPOCH) : 0;
		kinds |= source->observations ? BIT(GNSS_EPOCH_KIND_OBSERVATIONS) : 0;
		filter_count = source->frame ? source->filter_count : 0;
	}

	/* Release 1's driver knows no marks. */
	state->fd = -EINVAL;
	if (source->mark && !state->redecode)
		state->fd = device_subscribe(fd, kinds | BIT(GNSS_EPOCH_KIND_MARK), source->filters,
					     filter_count);
	if (state->fd == -EINVAL)
		state->fd = device_subscribe(fd, kinds, source->filters, filter_count);
	if (state->fd < 0)
		return report_error(-state->fd, "%s: cannot subscribe: %s", source->name,
				    strerror(-state->fd));
	return 0;
}

static void take_frame(struct source *source, const struct gnss_epoch_frame *record)
{
	struct gnss_frame frame;

	if (source->state->redecode) {
		source_decode(source, record->data, record->length);
	} else if (record->protocol < GNSS_PROTOCOL_COUNT &&
		   gnss_frame_match(BIT(record->protocol), record->data, record->length,
				    &frame) == GNSS_MATCH_FRAME) {
		frame.arrival_ns = record->first_byte_raw;
		source_deliver_frame(source, &frame);
	}
}

static void take_epoch(struct source *source, const struct gnss_epoch *epoch)
{
	struct gnss_epoch_view view = {
		.epoch = epoch,
		.sats = (const void *)epoch + epoch->sat_offset,
		.obs = (const void *)epoch + epoch->obs_offset,
	};

	source_deliver_epoch(source, &view);
}

static void take_record(struct source *source, const struct gnss_epoch_record *record)
{
	bool is_frame = record->kind == GNSS_EPOCH_KIND_FRAME;

	if (record->lost) {
		source->lost += record->lost;
		report("%s: fell behind and lost %llu %s", source->name, record->lost,
		       is_frame ? "frames" : record->kind == GNSS_EPOCH_KIND_MARK ? "marks" : "epochs");
	}

	if (is_frame)
		take_frame(source, (const void *)record);
	else if (record->kind == GNSS_EPOCH_KIND_MARK)
		source_deliver_mark(source, (const void *)record);
	else
		take_epoch(source, (const void *)record);
}

int live_step(struct source *source, int wait_ms)
{
	struct source_state *state = source->state;
	const struct gnss_epoch_record *record;
	int error = wait_readable(state->fd, wait_ms);
	ssize_t size, at;

	if (error)
		return error;

	size = read(state->fd, state->records, sizeof(state->records));
	if (size < 0)
		return errno == EINTR ? -EINTR : report_errno(source->name);
	if (!size)
		return report_error(ENODEV, "%s: the receiver was removed", source->name);

	for (at = 0; at < size && !state->result; at += record->size) {
		record = (const void *)(state->records + at);
		take_record(source, record);
	}
	return 0;
}
