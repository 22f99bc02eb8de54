// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Tells a receiver's make from what it sends. */
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/device.h"
#include "make.h"
#include "portable/families/catalog.h"
#include "portable/families/teseo/rtcm3_requests.h"

#define GIVES	"\nThat gives its settings, assistance and raw data."

static const char ublox[] = "This is a u-blox: name it u-blox,gnss." GIVES;
static const char like_ublox[] =
	"Its sentences come in a u-blox's order. If it is one, name it u-blox,gnss." GIVES;
static const char teseo6[] = "This is a Teseo: name it st,teseo-vi or st,teseo-app2." GIVES;
static const char teseo[] =
	"This is a Teseo, or a module built on one: name it st,teseo-vi, or for a\n"
	"Teseo III quectel,l89, quectel,l26-dr, quectel,l26-p or quectel,l26-t." GIVES;
static const char piksi[] =
	"This is a Piksi: name it swift-nav,piksi-multi.\nThat gives its settings.";

static bool starts(const struct gnss_frame *frame, const char *text)
{
	return frame->payload_length >= strlen(text) && !memcmp(frame->payload, text, strlen(text));
}

/* Other software uses ST's message number too, so its status message must show. */
static const char *own_message(const struct gnss_frame *frame)
{
	struct gnss_bits bits;

	switch (frame->protocol) {
	case GNSS_EPOCH_PROTOCOL_UBX:
		return ublox;
	case GNSS_EPOCH_PROTOCOL_SBP:
		return piksi;
	case GNSS_EPOCH_PROTOCOL_RTCM3:
		return gnss_teseo_open(frame, &bits) == TESEO_RSS ? teseo6 : NULL;
	case GNSS_EPOCH_PROTOCOL_NMEA:
		if (starts(frame, TESEO_PREFIX))
			return teseo;
		return starts(frame, "PUBX,") ||
		       memmem(frame->payload, frame->payload_length, "u-blox", strlen("u-blox")) ?
		       ublox : NULL;
	default:
		return NULL;
	}
}

static bool is_sentence(const struct gnss_frame *frame, const char *formatter)
{
	return gnss_nmea_has_talker(frame) &&
	       !memcmp(frame->payload + GNSS_NMEA_TALKER_LENGTH, formatter, strlen(formatter));
}

/* As shipped, a u-blox names itself only when it starts. */
static void follow_order(struct make *make, const struct gnss_frame *frame)
{
	static const char *const order[] = { "RMC", "VTG", "GGA", "GSA", "GSV", "GLL" };

	if (make->in_order && is_sentence(frame, order[make->in_order - 1]))
		return;

	make->in_order = is_sentence(frame, order[make->in_order]) ? make->in_order + 1 :
								     is_sentence(frame, order[0]);
	if (make->in_order == ARRAY_SIZE(order)) {
		make->advice = like_ublox;
		make->in_order = 0;
	}
}

void make_add_frame(struct make *make, const struct gnss_frame *frame)
{
	const char *advice = own_message(frame);

	if (make->sure)
		return;
	if (advice)
		*make = (struct make){ advice, true };
	else if (frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA)
		follow_order(make, frame);
}

int make_listen(int node)
{
	struct gnss_epoch_info info;

	if (ioctl(node, GNSS_EPOCH_GET_INFO, &info) || strcmp(info.compatible, GNSS_GENERIC))
		return -1;
	return device_subscribe(node, BIT(GNSS_EPOCH_KIND_FRAME), NULL, 0);
}

const char *make_conclude(int fd)
{
	static u64 records[GNSS_EPOCH_MAX_RECORD / sizeof(u64)];
	const struct gnss_epoch_frame *record;
	struct gnss_frame frame;
	struct make make = {};
	ssize_t size;

	if (fd < 0)
		return NULL;

	fcntl(fd, F_SETFL, O_NONBLOCK);
	size = read(fd, records, sizeof(records));
	close(fd);

	for (ssize_t at = 0; at < size; at += record->record.size) {
		record = (const void *)records + at;
		if (gnss_frame_match(GNSS_PROTOCOLS_DEFAULT, record->data, record->length,
				     &frame) == GNSS_MATCH_FRAME)
			make_add_frame(&make, &frame);
	}
	return make.advice;
}
