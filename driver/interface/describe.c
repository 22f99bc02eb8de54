// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A receiver's description and counters, gathered from all its parts. */
#include "core/receiver.h"
#include "describe.h"
#include "time/service.h"

void gnss_describe(struct gnss_receiver *rx, struct gnss_epoch_info *info)
{
	memset(info, 0, sizeof(*info));
	strscpy_pad(info->compatible, rx->model->compatible,
		    sizeof(info->compatible));
	strscpy_pad(info->port, rx->port_name, sizeof(info->port));
	info->protocols = READ_ONCE(rx->decoder.framer.protocols);
	info->baud = READ_ONCE(rx->baud);
	info->pps_index = gnss_time_pps_index(rx);
	info->ptp_index = gnss_time_ptp_index(rx);
}

void gnss_count(struct gnss_receiver *rx, struct gnss_epoch_counters *counters)
{
	const struct gnss_decoder *decoder = &rx->decoder;

	mutex_lock(&rx->receive_lock);
	*counters = (struct gnss_epoch_counters){
		.bytes = decoder->framer.bytes,
		.frames = decoder->framer.frames,
		.checksum_failures = decoder->framer.checksum_failures,
		.malformed = decoder->malformed,
		.discarded = decoder->framer.discarded,
		.epochs = decoder->assembler.epochs,
	};
	mutex_unlock(&rx->receive_lock);

	counters->overruns = gnss_stream_overruns(&rx->stream) +
			     gnss_queue_overruns(&rx->queue);
	counters->pulses = gnss_time_pulses(rx);
}
