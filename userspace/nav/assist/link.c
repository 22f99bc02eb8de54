// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <fcntl.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "lib/device.h"
#include "lib/wait.h"
#include "nav/assist/link.h"
#include "nav/assist/requests.h"
#include "nav/timescale.h"
#include "portable/standard/nmea/envelope.h"

/* The documents ask for 20 ms. The rest is for a transmitter that starts late. */
#define GAP_MS		25
#define BITS_A_BYTE	10

/* A listing starts within two fix periods. */
#define QUIET_MS	2500
#define SLICE_MS	50

static bool is_a(const struct assist_link *link, const char *prefix)
{
	return !strncmp(link->info.compatible, prefix, strlen(prefix));
}

static int take_frame(struct source *source, const struct gnss_frame *frame)
{
	struct assist_link *link = source->context;

	link->heard |= BIT(frame->protocol);
	if (link->awaited && frame->length <= link->awaited->length &&
	    !memcmp(frame->data, link->awaited->data, frame->length))
		link->awaited = NULL;
	if (link->reader)
		nav_reader_frame(link->reader, frame);
	return 0;
}

static int take_epoch(struct source *source, const struct gnss_epoch_view *view)
{
	const struct gnss_epoch *epoch = view->epoch;
	struct assist_link *link = source->context;

	if (!GNSS_EPOCH_HAS(&epoch->fix, mode))
		return 0;
	if (epoch->fix.mode == GNSS_EPOCH_MODE_NONE)
		link->lost_fix = true;
	else if (link->lost_fix && !link->fix_ns)
		link->fix_ns = epoch->host.first_byte_raw;
	return 0;
}

int assist_pause(struct assist_link *link, int ms)
{
	/* One more, as the clock counts whole milliseconds. */
	s64 end = monotonic_ms() + ms + 1, left;
	int result = 0;

	while (!result && (left = end - monotonic_ms()) > 0)
		result = source_step(&link->source, left);
	return result == SOURCE_END ? -EINTR : result;
}

/* A Teseo VI obeys the protocol that it speaks. */
static int choose_format(struct assist_link *link)
{
	unsigned int protocols = link->protocols;
	int error = 0;

	if (protocols ? protocols == BIT(GNSS_EPOCH_PROTOCOL_UBX) : is_a(link, "u-blox,")) {
		link->format = NAV_UBX;
		return 0;
	}
	if (!protocols && is_a(link, "quectel,"))
		protocols = BIT(GNSS_EPOCH_PROTOCOL_NMEA);
	if (!protocols && !is_a(link, "st,"))
		return report_error(EOPNOTSUPP, "%s is a %s, not a Teseo or a Quectel or a u-blox; %s",
				    link->source.name, link->info.compatible,
				    "if that is wrong, give --protocol nmea or rtcm3, or ubx");

	for (int ms = 0; !protocols && !error && ms < QUIET_MS; ms += SLICE_MS) {
		error = assist_pause(link, SLICE_MS);
		protocols = link->heard;
	}
	link->format = protocols == BIT(GNSS_EPOCH_PROTOCOL_NMEA) ? NAV_PSTM : NAV_RTCM3;
	return error;
}

int assist_open(struct assist_link *link)
{
	int error;

	link->fd = -1;
	link->format = link->protocols == BIT(GNSS_EPOCH_PROTOCOL_RTCM3) ? NAV_RTCM3 :
		       link->protocols == BIT(GNSS_EPOCH_PROTOCOL_UBX) ? NAV_UBX : NAV_PSTM;
	if (link->dry_run && (link->protocols || (!link->path && access(DEFAULT_DEVICE, R_OK))))
		return 0;

	link->fd = device_open(link->path, link->dry_run ? O_RDONLY : O_RDWR, &link->info);
	if (link->fd < 0)
		return link->fd;
	link->source = (struct source){
		SOURCE_DEFAULTS, .path = link->path, .frame = take_frame, .epoch = take_epoch,
		.context = link,
	};
	error = source_open(&link->source) ?: choose_format(link);
	if (error)
		assist_close(link);
	return error;
}

void assist_close(struct assist_link *link)
{
	source_close(&link->source);
	if (link->fd >= 0)
		close(link->fd);
	link->fd = -1;
}

double assist_now(const struct assist_link *link)
{
	static struct timespec now;

	/* A dry run's clock stands still, so that its output can be repeated. */
	if (!link->dry_run || !now.tv_sec)
		clock_gettime(CLOCK_REALTIME, &now);
	return nav_from_unix(now.tv_sec + now.tv_nsec * 1e-9 + link->clock_offset);
}

static int print(const struct assist_link *link, const struct nav_message *message)
{
	if (link->format == NAV_PSTM) {
		output_bytes(&standard_output, message->data, message->length);
	} else {
		output_hex(&standard_output, message->data, message->length);
		output_char(&standard_output, '\n');
	}
	return 0;
}

static int report_failure(const struct assist_link *link, int error)
{
	if (error == -EINTR)
		return error;
	return report_error(-error, "%s: cannot send: %s", link->source.name, strerror(-error));
}

int assist_send(struct assist_link *link, const struct nav_message *message)
{
	unsigned int baud = link->info.baud ?: 9600;
	u8 reply[GNSS_EPOCH_MAX_FRAME];
	int error;

	if (link->dry_run)
		return print(link, message);

	/* As a command, ST's message goes under the number that the firmware knows. */
	if (link->format == NAV_RTCM3)
		error = device_command(link->fd, message->data, message->length, reply, 0);
	else
		error = device_write(link->fd, message->data, message->length);
	if (error < 0)
		return report_failure(link, error);

	/* The write returns before the bytes have left. */
	return assist_pause(link, DIV_ROUND_UP(message->length * BITS_A_BYTE * MSEC_PER_SEC,
					       baud) + GAP_MS);
}

int assist_ask(struct assist_link *link, const struct nav_message *message,
	       const char *what, struct nav_text *reply)
{
	u8 frame[GNSS_EPOCH_MAX_FRAME];
	int length, error;

	if (link->dry_run)
		return print(link, message);
	length = device_command(link->fd, message->data, message->length, frame, 0);
	if (length == -ETIMEDOUT)
		return what ? report_error(ETIMEDOUT, "%s: no answer to %s", link->source.name,
					   what) : length;
	if (length < 0)
		return report_failure(link, length);

	error = assist_pause(link, GAP_MS);
	if (device_is_refusal(message->data, message->length, frame, length))
		return what ? report_error(EREMOTEIO, "%s: the receiver refused %s",
					   link->source.name, what) : -EREMOTEIO;
	if (reply)
		*reply = nav_text("%.*s", max(length - GNSS_NMEA_HEADER - GNSS_NMEA_TRAILER, 0),
				  (const char *)frame + GNSS_NMEA_HEADER);
	return error;
}

static void take_record(struct nav_sink *sink, const struct nav_record *rec)
{
	struct assist_link *link = container_of(sink, struct assist_link, sink);

	if (nav_store_offer(link->store, rec))
		link->last_news_ms = monotonic_ms();
}

static void take_damage(struct nav_sink *sink, unsigned long place, const char *why)
{
	report("%s: %s", container_of(sink, struct assist_link, sink)->source.name, why);
}

static void take_note(struct nav_sink *sink, const char *text)
{
	take_damage(sink, 0, text);
}

/* An echo is a reply, so the device's reply_timeout_ms can extend the wait. */
static int echo_patience_ms(const struct assist_link *link)
{
	char directory[PATH_MAX], text[16];

	if (device_directory(link->path, directory) ||
	    attribute_read(directory, "reply_timeout_ms", text, sizeof(text)) <= 0)
		return QUIET_MS;
	return max(atoi(text), QUIET_MS);
}

/* A listing ends with silence or, if @echoed, with the echo of link->awaited. */
static int await_end(struct assist_link *link, bool echoed)
{
	int quiet_ms = echoed ? echo_patience_ms(link) : QUIET_MS, error = 0;

	link->last_news_ms = monotonic_ms();
	while (!error && (!echoed || link->awaited) &&
	       monotonic_ms() < link->last_news_ms + quiet_ms)
		error = assist_pause(link, SLICE_MS);
	return error;
}

/* The echoes of an upload look like a listing. A reply shows that all are in. */
static int await_echoes(struct assist_link *link)
{
	struct nav_message message;
	int error;

	assist_sentence(&message, "PSTMGETSWVER,6");
	error = assist_ask(link, &message, NULL, NULL);
	return error == -ETIMEDOUT || error == -EREMOTEIO ? 0 : error;
}

/* Not as commands, for a listing may outlast any timeout. */
static int list_by_sentences(struct assist_link *link)
{
	struct nav_message message;
	int error = 0;

	for (int i = 0; !error && assist_dump_request(&message, NAV_PSTM, i); i++) {
		link->awaited = &message;
		error = assist_send(link, &message) ?: await_end(link, true);
	}
	link->awaited = NULL;
	return error;
}

/* A system that is off may be refused, and a response is not guaranteed. */
static int list_by_messages(struct assist_link *link)
{
	struct nav_message message;

	for (int i = 0; assist_dump_request(&message, NAV_RTCM3, i); i++) {
		int error = assist_ask(link, &message, NULL, NULL);

		if (error && error != -EREMOTEIO && error != -ETIMEDOUT)
			return error;
	}
	return await_end(link, false);
}

int assist_read_store(struct assist_link *link, struct nav_store *store)
{
	int error = link->format == NAV_PSTM ? await_echoes(link) : 0;

	if (error)
		return error;
	link->store = store;
	link->sink = (struct nav_sink){ take_record, take_damage, take_note };
	link->reader = nav_reader_create(&link->sink, store->instant);
	error = link->format == NAV_PSTM ? list_by_sentences(link) : list_by_messages(link);
	nav_reader_finish(link->reader);
	nav_reader_destroy(link->reader);
	link->reader = NULL;
	return error;
}
