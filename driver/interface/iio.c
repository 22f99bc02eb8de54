// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A receiver's sensors as IIO devices: one for the inertial ones and one for the
 * magnetometer, which has a rate of its own. Each appears with its first reading.
 */
#include <linux/iio/buffer.h>
#include <linux/iio/iio.h>
#include <linux/iio/kfifo_buf.h>
#include <linux/slab.h>

#include "compat.h"
#include "control/control.h"
#include "iio.h"

enum { INERTIAL, MAGNETIC, SENSOR_COUNT };

#define TIMESTAMP_INDEX	GNSS_QUANTITY_COUNT

/**
 * struct sensor - one device
 * @rx: its receiver
 * @name: for users
 * @add: registers it, since that allocates
 * @indio: the device, or NULL
 * @buffer: its buffer
 * @channels: those of the quantities in @mask[0], then the timestamp
 * @mask: what a scan holds, and an end mark
 * @announced: @add has been queued. The receive lock guards this and all below.
 * @streaming: the buffer is enabled
 * @latest: the latest reading
 * @dater: follows its clock
 * @scan: a reading on its way out
 */
struct sensor {
	struct gnss_receiver *rx;
	const char *name;
	struct work_struct add;
	struct iio_dev *indio;
	struct iio_buffer *buffer;
	struct iio_chan_spec channels[GNSS_QUANTITY_COUNT + 1];
	unsigned long mask[2];

	bool announced;
	bool streaming;
	struct gnss_sample latest;
	struct gnss_sample_dater dater;
	s32 scan[GNSS_QUANTITY_COUNT + 2] __aligned(8);
};

/* @started is under the receive lock. */
struct gnss_iio {
	bool started;
	struct sensor sensors[SENSOR_COUNT];
};

static struct sensor *sensor_of(struct iio_dev *indio)
{
	return *(struct sensor **)iio_priv(indio);
}

static int read_raw(struct iio_dev *indio, const struct iio_chan_spec *channel, int *value,
		    int *fraction, long info)
{
	struct sensor *sensor = sensor_of(indio);

	if (info == IIO_CHAN_INFO_RAW) {
		*value = READ_ONCE(sensor->latest.values[channel->scan_index]);
		return IIO_VAL_INT;
	}

	/* From the units of enum gnss_quantity. */
	*value = channel->type == IIO_TEMP;
	*fraction = channel->type == IIO_ANGL_VEL ? 100 : 1000;
	return channel->type == IIO_TEMP ? IIO_VAL_INT : IIO_VAL_INT_PLUS_NANO;
}

static const struct iio_info info = {
	.read_raw = read_raw,
};

static void set_streaming(struct sensor *sensor, bool streaming)
{
	mutex_lock(&sensor->rx->receive_lock);
	sensor->streaming = streaming;
	mutex_unlock(&sensor->rx->receive_lock);
}

static int start_streaming(struct iio_dev *indio)
{
	struct sensor *sensor = sensor_of(indio);
	int ret = gnss_control_get(sensor->rx);

	set_streaming(sensor, !ret);
	return ret;
}

static int stop_streaming(struct iio_dev *indio)
{
	struct sensor *sensor = sensor_of(indio);

	set_streaming(sensor, false);
	gnss_control_put(sensor->rx);
	return 0;
}

static const struct iio_buffer_setup_ops buffer_ops = {
	.postenable = start_streaming,
	.predisable = stop_streaming,
};

static struct iio_chan_spec channel_of(enum gnss_quantity quantity)
{
	struct iio_chan_spec channel = {
		.type = IIO_TEMP,
		.info_mask_separate = BIT(IIO_CHAN_INFO_RAW),
		.info_mask_shared_by_type = BIT(IIO_CHAN_INFO_SCALE),
		.scan_index = quantity,
		.scan_type = { .sign = 's', .realbits = 32, .storagebits = 32 },
	};

	if (quantity == GNSS_TEMPERATURE)
		return channel;

	channel.type = quantity >= GNSS_MAGN_X ? IIO_MAGN :
		       quantity >= GNSS_GYRO_X ? IIO_ANGL_VEL : IIO_ACCEL;
	channel.modified = true;
	channel.channel2 = IIO_MOD_X + (quantity - (quantity > GNSS_TEMPERATURE)) % GNSS_AXES;
	return channel;
}

static void describe(struct sensor *sensor, struct iio_dev *indio)
{
	static const struct iio_chan_spec timestamp = IIO_CHAN_SOFT_TIMESTAMP(TIMESTAMP_INDEX);
	unsigned int quantity;

	*(struct sensor **)iio_priv(indio) = sensor;
	sensor->mask[0] = READ_ONCE(sensor->latest.present);
	for_each_set_bit(quantity, sensor->mask, GNSS_QUANTITY_COUNT)
		sensor->channels[indio->num_channels++] = channel_of(quantity);
	sensor->channels[indio->num_channels++] = timestamp;

	indio->name = sensor->name;
	indio->info = &info;
	indio->channels = sensor->channels;
	indio->available_scan_masks = sensor->mask;
	indio->modes = INDIO_DIRECT_MODE | INDIO_BUFFER_SOFTWARE;
	indio->setup_ops = &buffer_ops;
}

static void release(struct sensor *sensor)
{
	if (sensor->buffer)
		iio_kfifo_free(sensor->buffer);
	iio_device_free(sensor->indio);
	sensor->indio = NULL;
}

static void add_device(struct work_struct *work)
{
	struct sensor *sensor = container_of(work, struct sensor, add);
	int ret = -ENOMEM;

	sensor->indio = iio_device_alloc(sensor->rx->dev, sizeof(sensor));
	sensor->buffer = iio_kfifo_allocate();
	if (sensor->indio && sensor->buffer) {
		describe(sensor, sensor->indio);
		ret = gnss_iio_attach_buffer(sensor->indio, sensor->buffer) ?:
		      iio_device_register(sensor->indio);
	}
	if (ret) {
		dev_err(sensor->rx->dev, "cannot add %s: %d\n", sensor->name, ret);
		release(sensor);
	}
}

static void push(struct sensor *sensor, s64 raw_ns)
{
	unsigned int quantity, count = 0;
	s64 timestamp;

	for_each_set_bit(quantity, sensor->mask, GNSS_QUANTITY_COUNT)
		sensor->scan[count++] = sensor->latest.values[quantity];

	/* On whichever clock the user has chosen for the device. */
	timestamp = raw_ns + iio_get_time_ns(sensor->indio) - ktime_get_raw_ns();
	memcpy(&sensor->scan[ALIGN(count, 2)], &timestamp, sizeof(timestamp));
	iio_push_to_buffers(sensor->indio, sensor->scan);
}

void gnss_iio_sample(struct gnss_receiver *rx, const struct gnss_sample *sample)
{
	struct sensor *sensor =
		&rx->iio->sensors[sample->present & BIT(GNSS_MAGN_X) ? MAGNETIC : INERTIAL];
	s64 raw_ns = gnss_sample_date(&sensor->dater, &rx->tie, &sample->time);

	sensor->latest = *sample;
	if (sensor->streaming)
		push(sensor, raw_ns);

	if (rx->iio->started && !sensor->announced) {
		sensor->announced = true;
		queue_work(system_freezable_wq, &sensor->add);
	}
}

int gnss_iio_create(struct gnss_receiver *rx)
{
	static const char *const names[SENSOR_COUNT] = { "gnss-imu", "gnss-magn" };
	struct sensor *sensor;
	unsigned int i;

	rx->iio = kzalloc(sizeof(*rx->iio), GFP_KERNEL);
	if (!rx->iio)
		return -ENOMEM;

	for (i = 0; i < SENSOR_COUNT; i++) {
		sensor = &rx->iio->sensors[i];
		sensor->rx = rx;
		sensor->name = names[i];
		INIT_WORK(&sensor->add, add_device);
	}
	return 0;
}

void gnss_iio_start(struct gnss_receiver *rx)
{
	mutex_lock(&rx->receive_lock);
	rx->iio->started = true;
	mutex_unlock(&rx->receive_lock);
}

void gnss_iio_destroy(struct gnss_receiver *rx)
{
	struct sensor *sensor;
	unsigned int i;

	for (i = 0; rx->iio && i < SENSOR_COUNT; i++) {
		sensor = &rx->iio->sensors[i];
		cancel_work_sync(&sensor->add);
		if (!sensor->indio)
			continue;

		/* This disables the buffer, and ends all calls from IIO. */
		iio_device_unregister(sensor->indio);
		release(sensor);
	}
	kfree(rx->iio);
	rx->iio = NULL;
}
