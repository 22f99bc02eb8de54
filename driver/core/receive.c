// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The receive path: bytes go to the decoder, and its output to the readers. */
#include <linux/jiffies.h>
#include <linux/ktime.h>

#include "receive.h"
#include "receiver.h"
#include "trace.h"

#define DEFAULT_SILENCE_MS	5000

static struct gnss_receiver *receiver_of(struct gnss_decoder *decoder)
{
	return container_of(decoder, struct gnss_receiver, decoder);
}

static void take_frame(struct gnss_decoder *decoder,
		       const struct gnss_frame *frame)
{
	struct gnss_receiver *rx = receiver_of(decoder);

	gnss_queue_put_frame(&rx->queue, frame, decoder->framer.frames);
	rx->ops->frame(rx, frame);
}

static s64 real_time_of(s64 raw_ns)
{
	return raw_ns + ktime_get_real_ns() - ktime_get_raw_ns();
}

static void take_instant(struct gnss_receiver *rx, struct gnss_epoch *epoch)
{
	struct gnss_epoch_host *host = &epoch->host;

	if (!GNSS_EPOCH_HAS(host, instant_raw))
		return;

	gnss_set(host, instant_real, real_time_of(host->instant_raw));
	if (GNSS_EPOCH_HAS(&epoch->time, gps_tow))
		rx->tie = (struct gnss_tie){ epoch->time.gps_tow, host->instant_raw };
}

static void take_epoch(struct gnss_decoder *decoder, struct gnss_epoch *epoch,
		       const struct gnss_epoch_view *view)
{
	struct gnss_receiver *rx = receiver_of(decoder);

	if (GNSS_EPOCH_HAS(&epoch->host, first_byte_raw))
		gnss_set(&epoch->host, first_byte_real, real_time_of(epoch->host.first_byte_raw));
	if (epoch->record.kind == GNSS_EPOCH_KIND_EPOCH) {
		rx->ops->epoch(rx, epoch);
		take_instant(rx, epoch);
		gnss_events_epoch(rx, epoch);
	}
	gnss_queue_put_epoch(&rx->queue, view);
}

static void take_sample(struct gnss_decoder *decoder, const struct gnss_sample *sample)
{
	struct gnss_receiver *rx = receiver_of(decoder);

	rx->ops->sample(rx, sample);
}

static void take_mark(struct gnss_decoder *decoder, struct gnss_epoch_mark *mark)
{
	struct gnss_receiver *rx = receiver_of(decoder);
	s64 at = gnss_tie_place(&rx->tie, mark->gps_tow, mark->first_byte_raw);

	if (mark->flags & GNSS_EPOCH_MARK_HAS_TIME && at != GNSS_ABSENT) {
		mark->flags |= GNSS_EPOCH_MARK_HAS_INSTANT;
		mark->instant_raw = at;
		mark->instant_real = real_time_of(at);
	}
	gnss_queue_put_record(&rx->queue, &mark->record, GNSS_EPOCH_KIND_MARK, sizeof(*mark));
}

static const struct gnss_sink sink = {
	.frame = take_frame,
	.epoch = take_epoch,
	.sample = take_sample,
	.mark = take_mark,
};

/* Has the line been idle for @ms? If not, look again when it may have been. */
static bool idle_for(struct gnss_receiver *rx, unsigned int ms)
{
	unsigned long limit = msecs_to_jiffies(ms);
	unsigned long idle = jiffies - rx->last_input;

	if (idle >= limit)
		return true;

	mod_delayed_work(system_power_efficient_wq, &rx->quiet_work, limit - idle);
	return false;
}

static void check_line(struct gnss_receiver *rx)
{
	if (!rx->receiving)
		return;

	if (rx->unflushed) {
		if (!idle_for(rx, rx->quiet_ms))
			return;
		rx->unflushed = false;
		gnss_decoder_idle(&rx->decoder);
	}

	if (rx->silence_ms && !rx->standby && idle_for(rx, rx->silence_ms))
		gnss_events_silence(rx, true);
}

static void quiet_work(struct work_struct *work)
{
	struct gnss_receiver *rx =
		container_of(work, struct gnss_receiver, quiet_work.work);

	mutex_lock(&rx->receive_lock);
	check_line(rx);
	mutex_unlock(&rx->receive_lock);
}

static void take_bytes(struct gnss_receiver *rx, const u8 *data, size_t size,
		       s64 now_ns)
{
	/* A busy line moves no timer: when it fires, it finds the new time. */
	rx->last_input = jiffies;
	if (!rx->unflushed) {
		rx->unflushed = true;
		mod_delayed_work(system_power_efficient_wq, &rx->quiet_work,
				 msecs_to_jiffies(rx->quiet_ms));
		gnss_events_silence(rx, false);
	}

	rx->ops->bytes(rx, size, now_ns);
	gnss_decoder_feed(&rx->decoder, data, size, now_ns);
	gnss_stream_put(&rx->stream, data, size);

	/* Last, so that it follows the edges that its epochs have seen. */
	gnss_trace(rx, GNSS_EPOCH_TRACE_RECEIVED, now_ns, data, size);
}

void gnss_receive(struct gnss_receiver *rx, const u8 *data, size_t size)
{
	s64 now_ns = ktime_get_raw_ns();

	mutex_lock(&rx->receive_lock);
	if (rx->receiving && size)
		take_bytes(rx, data, size, now_ns);
	mutex_unlock(&rx->receive_lock);
}

void gnss_receive_init(struct gnss_receiver *rx)
{
	mutex_init(&rx->receive_lock);
	INIT_DELAYED_WORK(&rx->quiet_work, quiet_work);
	rx->quiet_ms = GNSS_QUIET_MS;
	rx->silence_ms = DEFAULT_SILENCE_MS;
	gnss_decoder_init(&rx->decoder, &sink, gnss_model_protocols(rx->model), GNSS_UNKNOWN);
	gnss_decoder_expect(&rx->decoder, rx->model);
}

void gnss_receive_start(struct gnss_receiver *rx)
{
	mutex_lock(&rx->receive_lock);
	rx->receiving = true;
	rx->last_input = jiffies;
	check_line(rx);
	mutex_unlock(&rx->receive_lock);
}

void gnss_receive_stop(struct gnss_receiver *rx)
{
	mutex_lock(&rx->receive_lock);
	if (rx->receiving)
		gnss_decoder_finish(&rx->decoder);
	rx->receiving = false;
	mutex_unlock(&rx->receive_lock);

	cancel_delayed_work_sync(&rx->quiet_work);
}

void gnss_receive_set_baud(struct gnss_receiver *rx, unsigned int baud)
{
	mutex_lock(&rx->receive_lock);
	if (rx->receiving)
		gnss_decoder_finish(&rx->decoder);
	rx->decoder.framer.byte_ns = rx->unpaced ? 0 : GNSS_BITS_PER_BYTE * (NSEC_PER_SEC / baud);
	WRITE_ONCE(rx->baud, baud);
	mutex_unlock(&rx->receive_lock);
}

void gnss_receive_set_limit(struct gnss_receiver *rx, unsigned int *limit,
			    unsigned int ms)
{
	mutex_lock(&rx->receive_lock);
	WRITE_ONCE(*limit, ms);
	check_line(rx);
	mutex_unlock(&rx->receive_lock);
}

void gnss_receive_set_standby(struct gnss_receiver *rx, bool standby)
{
	mutex_lock(&rx->receive_lock);
	if (rx->standby && !standby)
		rx->last_input = jiffies;
	rx->standby = standby;
	check_line(rx);
	mutex_unlock(&rx->receive_lock);
}
