// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Assistance for a u-blox, which acknowledges each message and lists nothing. */
#include "lib/device.h"
#include "lib/wait.h"
#include "nav/assist/ublox.h"
#include "nav/tally.h"
#include "nav/timescale.h"
#include "nav/ubx.h"

#define TRIES			3
#define TIME_ACCURACY_S		3
#define PLACE_ACCURACY_CM	(30 * 1000 * 100)

#define KEY_ACK_AIDING		0x10110025
#define LAYER_RAM		1
#define NAVX5_SIZE		40
#define NAVX5_VERSION		2
#define NAVX5_ACK_MASK		BIT(10)
#define NAVX5_MASK_AT		2
#define NAVX5_ACK_AT		17

#define RESET_COLD		0xffff
#define RESET_WARM		0x0001
#define RESET_GNSS_ONLY		2

enum { NO_TIME = 1 };

static void seal(struct nav_message *message, enum ubx_type type, const void *payload,
		 size_t size)
{
	memcpy(message->data + GNSS_UBX_HEADER, payload, size);
	message->length = gnss_ubx_seal(message->data, type, size);
}

/* By its key, or for an M8, which refuses that, by CFG-NAVX5; in RAM alone. */
static int ask_for_acknowledgements(struct assist_link *link)
{
	u8 by_key[] = { 0, LAYER_RAM, 0, 0, 0, 0, 0, 0, true };
	u8 legacy[NAVX5_SIZE] = { NAVX5_VERSION, [NAVX5_ACK_AT] = true };
	struct nav_message message;
	int error;

	put_unaligned_le32(KEY_ACK_AIDING, by_key + sizeof(u32));
	seal(&message, UBX_CFG_VALSET, by_key, sizeof(by_key));
	error = assist_ask(link, &message, NULL, NULL);
	if (error != -EREMOTEIO && error != -ETIMEDOUT)
		return error;

	put_unaligned_le16(NAVX5_ACK_MASK, legacy + NAVX5_MASK_AT);
	seal(&message, UBX_CFG_NAVX5, legacy, sizeof(legacy));
	return assist_ask(link, &message, "acknowledged assistance, which needs an M8 or later",
			  NULL);
}

static const char *refusal(unsigned int reason)
{
	static const char *const reasons[] = {
		[NO_TIME] = "the receiver does not know the time",
		"the receiver does not know the message's version",
		"the receiver expects another size",
		"the receiver could not store it",
		"the receiver is not ready",
		"the receiver does not know the message",
	};

	return reason && reason < ARRAY_SIZE(reasons) ? reasons[reason] :
							"the receiver did not use it";
}

/* Sets @why if the receiver does not use it. */
static int offer(struct assist_link *link, const struct nav_message *message, const char **why)
{
	u8 reply[GNSS_EPOCH_MAX_FRAME];
	const struct ubx_assistance_ack *ack = (const void *)(reply + GNSS_UBX_HEADER);
	int length = -ETIMEDOUT;

	*why = NULL;
	if (link->dry_run)
		return assist_send(link, message);

	for (int i = 0; i < TRIES && length == -ETIMEDOUT; i++)
		length = device_command(link->fd, message->data, message->length, reply, 0);
	if (length == -EINTR || stop_requested())
		return -EINTR;
	if (length < 0)
		return report_error(-length, "%s: %s", link->source.name, length == -ETIMEDOUT ?
				    "the receiver does not acknowledge assistance" :
				    strerror(-length));

	if (device_is_refusal(message->data, message->length, reply, length))
		*why = refusal(ack->reason);

	/* What has come meanwhile may be the first fix. */
	return assist_pause(link, 0);
}

static int send_time(struct assist_link *link)
{
	double now = assist_now(link);
	struct nav_date utc = nav_to_date(nav_to_system_time(GNSS_EPOCH_SYSTEM_GLONASS, now));
	struct ubx_initial_time time = {
		UBX_INITIAL_UTC, .leap_seconds = nav_leap_seconds(now), .month = utc.month,
		.day = utc.day, .hour = utc.hour, .minute = utc.minute, .second = utc.second,
	};
	struct nav_message message;
	const char *why;
	int error;

	put_unaligned_le16(utc.year, time.year);
	put_unaligned_le32((utc.second - time.second) * NSEC_PER_SEC, time.ns);
	put_unaligned_le16(TIME_ACCURACY_S, time.accuracy_s);
	seal(&message, UBX_MGA_INI, &time, sizeof(time));

	/* One that has a better time says no, and takes the rest. */
	error = offer(link, &message, &why);
	if (!error && why)
		report("%s: the time: %s", link->source.name, why);
	return error;
}

static int send_place(struct assist_link *link, const struct nav_place *place)
{
	struct ubx_initial_place initial = { UBX_INITIAL_PLACE };
	struct nav_message message;
	const char *why;
	int error;

	put_unaligned_le32(llround(place->latitude * 1e7), initial.latitude);
	put_unaligned_le32(llround(remainder(place->longitude, 360) * 1e7), initial.longitude);
	put_unaligned_le32(llround(place->height * 100), initial.height);
	put_unaligned_le32(PLACE_ACCURACY_CM, initial.accuracy);
	seal(&message, UBX_MGA_INI, &initial, sizeof(initial));

	error = offer(link, &message, &why);
	if (!error && why)
		report("%s: the position: %s", link->source.name, why);
	return error;
}

int assist_ublox_upload(struct assist_link *link, const struct nav_record *const *records,
			unsigned int count, bool with_time, const struct nav_place *place)
{
	struct nav_tally refused = {};
	struct nav_message message;
	const char *why;
	int error;

	error = ask_for_acknowledgements(link) ?: (with_time ? send_time(link) : 0) ?:
		(place ? send_place(link, place) : 0);

	link->refused = 0;
	for (unsigned int i = 0; i < count && !error; i++) {
		if (!link->dry_run)
			progress_show("sending", i, count);
		nav_encode(NAV_UBX, records[i], &message);
		error = offer(link, &message, &why);
		if (!error && why) {
			nav_tally_add(&refused, records[i], why);
			link->refused++;
		}
	}
	progress_clear();
	nav_tally_report(&refused);
	return error;
}

void assist_ublox_restart_request(struct nav_message *message, enum assist_start start)
{
	u8 payload[] = { 0, 0, RESET_GNSS_ONLY, 0 };

	put_unaligned_le16(start == ASSIST_COLD ? RESET_COLD : RESET_WARM, payload);
	seal(message, UBX_CFG_RST, payload, sizeof(payload));
}
