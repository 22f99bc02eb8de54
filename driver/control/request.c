// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Frames that users send, as commands or by writing to the node. */
#include <linux/jiffies.h>

#include "state.h"

static void note_request(struct gnss_control *control, const struct gnss_frame *frame)
{
	const struct gnss_dialect *dialect = gnss_dialect_of(frame->protocol);
	struct gnss_receiver *rx = control->rx;

	gnss_command_note_traffic(control, frame->length);

	/* Corrections, for one, change nothing that we know. */
	if (!dialect || dialect->has_reply(frame) <= 0)
		return;

	WRITE_ONCE(control->settings.fresh, 0);
	if (!dialect->mimics_start || !dialect->mimics_start(frame))
		return;

	mutex_lock(&rx->receive_lock);
	control->observed.mimicry_until = get_jiffies_64() +
		msecs_to_jiffies(gnss_command_patience_ms(control));
	mutex_unlock(&rx->receive_lock);
}

/* As in &struct gnss_dialect, for the receiver that is really there. */
static u32 staged_by(struct gnss_control *control, const struct gnss_frame *frame, u32 *baud)
{
	const struct gnss_dialect *dialect = READ_ONCE(control->observed.dialect);

	if (!dialect || !dialect->stages || dialect->protocol != frame->protocol)
		return 0;

	return dialect->stages(frame, baud);
}

static void note_staged(struct gnss_control *control, u32 settings, u32 baud)
{
	if (settings & BIT(GNSS_RECEIVER_BAUD))
		WRITE_ONCE(control->speed.staged, baud);

	if (settings & ~BIT(GNSS_SAVE))
		gnss_pending_stage_unknown(control, settings & ~BIT(GNSS_SAVE));
	if (settings & BIT(GNSS_SAVE))
		gnss_pending_saved(control);
}

/* Nobody awaits the reply to this one, so it is taken to be obeyed. */
void gnss_control_written(struct gnss_receiver *rx, const struct gnss_frame *frame)
{
	u32 baud = 0, settings = staged_by(rx->control, frame, &baud);

	note_request(rx->control, frame);
	note_staged(rx->control, settings, baud);
}

/* Is @data one frame, followed by nothing but a line ending? */
static bool is_one_frame(const u8 *data, size_t size, struct gnss_frame *frame)
{
	if (!size || size > GNSS_EPOCH_MAX_FRAME ||
	    gnss_frame_match(GNSS_PROTOCOLS_ALL, data, size, frame) != GNSS_MATCH_FRAME ||
	    size - frame->length > strlen("\r\n"))
		return false;

	while (size-- > frame->length)
		if (data[size] != '\r' && data[size] != '\n')
			return false;
	return true;
}

int gnss_control_command(struct gnss_receiver *rx, const u8 *request,
			 size_t size, u8 *reply, unsigned int timeout_ms)
{
	struct gnss_control *control = rx->control;
	struct gnss_commands *queue = &control->queue;
	const struct gnss_dialect *dialect;
	struct gnss_frame frame;
	u32 settings, baud = 0;
	int has_reply, ret;

	if (!is_one_frame(request, size, &frame))
		return -EINVAL;

	dialect = gnss_dialect_of(frame.protocol);
	has_reply = dialect ? dialect->has_reply(&frame) : -EOPNOTSUPP;
	if (has_reply < 0)
		return has_reply;

	/* A sentence needs its line ending, whether the caller gave one or not. */
	if (frame.protocol == GNSS_EPOCH_PROTOCOL_NMEA) {
		request = memcpy(reply, request, frame.length);
		size = gnss_nmea_seal(reply, frame.payload_length);
	}

	ret = gnss_command_enter(control);
	if (ret)
		return ret;

	queue->dialect = dialect;
	settings = staged_by(control, &frame, &baud);
	timeout_ms = min(timeout_ms, GNSS_MAX_REPLY_MS) ?: gnss_command_patience_ms(control);
	ret = gnss_command_await_boot(control, timeout_ms);
	if (!ret && settings & BIT(GNSS_SAVE))
		ret = gnss_settings_before_save(control);
	if (ret)
		goto leave;

	if (dialect->adapt && dialect == control->profile->dialect) {
		request = memmove(reply, request, size);
		dialect->adapt(&queue->link, reply, frame.length);
	}
	note_request(control, &frame);
	ret = gnss_command_exchange(control, request, size, has_reply ? dialect->judge : NULL,
				    timeout_ms);
	if (ret != -EREMOTEIO)
		note_staged(control, settings, baud);
	if (has_reply && (!ret || ret == -EREMOTEIO)) {
		ret = queue->link.reply.length;
		memcpy(reply, queue->link.reply.data, ret);
	}
leave:
	gnss_command_leave(control);

	return ret;
}
