// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Other programs' timed logs, one JSON object a line: satpulse's and libsbp's. */
#include <stdio.h>

#include "packet_log.h"
#include "portable/epoch/calendar.h"
#include "portable/families/piksi/envelope.h"

#define PULSE_WIDTH_NS	(100 * NSEC_PER_MSEC)
#define LAST_SECOND	((s64)GNSS_LAST_DAY * GNSS_DAY_SECONDS)

/* After a longer gap in a log, its pulses start afresh. */
#define LONGEST_GAP_NS	(600LL * NSEC_PER_SEC)

const char *parse_hex(const char *text, u8 *data, size_t room, size_t *size)
{
	for (*size = 0; *size < room && isxdigit((u8)text[0]) && isxdigit((u8)text[1]); text += 2)
		data[(*size)++] = gnss_hex_byte((const u8 *)text);
	return text;
}

const char *parse_nanoseconds(const char *text, s64 *ns)
{
	s64 seconds = 0, unit = NSEC_PER_SEC;

	if (!isdigit((u8)*text))
		return NULL;
	for (; isdigit((u8)*text); text++) {
		seconds = seconds * 10 + *text - '0';
		if (seconds > LAST_SECOND)
			return NULL;
	}

	*ns = seconds * unit;
	if (*text == '.')
		while (isdigit((u8)*++text))
			*ns += (*text - '0') * (unit /= 10);
	return text;
}

int packet_log_detect(struct stage *stage, int timeout_ms)
{
	static const char *const starts[] = {
		"{\"t\":\"", "{\"time\":\"", "{\"type\":\"env\"", "{\"type\":\"pulseEdge\"",
	};
	int found = 0;

	for (size_t i = 0; !found && i < ARRAY_SIZE(starts); i++)
		found = stage_has(stage, 0, starts[i], timeout_ms);
	return found;
}

/* What follows the first @key. Within a string, its quotes would be escaped. */
static const char *after(const char *line, const char *key)
{
	const char *found = strstr(line, key);

	return found ? found + strlen(key) : NULL;
}

static bool parse_utc(const char *text, s64 *ns)
{
	unsigned int year, month, day, hour, minute;
	int length = 0, days;

	if (!text || sscanf(text, "%4u-%2u-%2uT%2u:%2u:%n", &year, &month, &day, &hour, &minute,
			    &length) != 5 || !length)
		return false;

	days = gnss_day_of_date(year, month, day);
	text = parse_nanoseconds(text + length, ns);
	if (days <= 0 || !text || *text != 'Z' || *ns > 61LL * NSEC_PER_SEC)
		return false;

	*ns += days * GNSS_DAY_NS + (hour * 60LL + minute) * 60 * NSEC_PER_SEC;
	return true;
}

static bool parse_string(const char *text, u8 *data, size_t *size)
{
	static const char escapes[] = "bfnrt", controls[] = "\b\f\n\r\t";
	size_t count;

	for (*size = 0; *text && *text != '"' && *size < RECORDING_MAX_DATA; text++) {
		u8 c = *text, wide[2];

		if (c == '\\' && text[1] == 'u') {
			text = parse_hex(text + 2, wide, sizeof(wide), &count) - 1;
			if (count != sizeof(wide) || wide[0])
				return false;
			c = wide[1];
		} else if (c == '\\' && text[1]) {
			c = *++text;
			c = strchr(escapes, c) ? controls[strchr(escapes, c) - escapes] : c;
		}
		data[(*size)++] = c;
	}
	return *text == '"';
}

static bool parse_sbp(const char *line, u8 *frame, size_t *size)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	const char *type = after(line, "\"msg_type\":"), *sender = after(line, "\"sender\":");
	const char *text = after(line, "\"payload\":\""), *crc = after(line, "\"crc\":");
	unsigned int bits = 0, held = 0;
	size_t length = 0;

	if (!type || !sender || !text || !crc)
		return false;

	for (; *text && strchr(digits, *text); text++) {
		held = held << 6 | (strchr(digits, *text) - digits);
		bits += 6;
		if (bits < 8)
			continue;
		if (length == GNSS_SBP_MAX_PAYLOAD)
			return false;
		bits -= 8;
		frame[GNSS_SBP_HEADER + length++] = held >> bits;
	}

	/* The checksum stays as it was logged, right or wrong. */
	*size = gnss_sbp_seal(frame, strtoul(type, NULL, 10), strtoul(sender, NULL, 10), length);
	put_unaligned_le16(strtoul(crc, NULL, 10), frame + *size - GNSS_SBP_TRAILER);
	return true;
}

static bool parse_bytes(const char *line, u8 *data, size_t *size)
{
	const char *hex = after(line, "\"bin\":\""), *text = after(line, "\"ascii\":\"");

	if (hex)
		return *parse_hex(hex, data, RECORDING_MAX_DATA, size) == '"';
	return text ? parse_string(text, data, size) : parse_sbp(line, data, size);
}

int packet_log_parse(struct packet_log *log, const char *line,
		     struct recording_event *event, u8 data[RECORDING_MAX_DATA])
{
	const char *type = after(line, "{\"type\":\"");
	bool is_edge = type && !strncmp(type, "pulseEdge\"", strlen("pulseEdge\""));

	if (type && !is_edge)
		return 0;
	if (!parse_utc(after(line, "\"t\":\"") ?: after(line, "\"time\":\""), &event->at))
		return -EBADMSG;

	/* It does not say which edge: a pulse is shorter than the pause. */
	if (is_edge) {
		event->type = RECORDING_EDGE;
		event->value = event->at - log->last_edge > NSEC_PER_SEC / 2;
		log->last_edge = event->at;
		return 1;
	}

	event->type = strstr(line, "\"out\":true") ? RECORDING_SENT : RECORDING_BEGUN;
	return parse_bytes(line, data, &event->size) ? 1 : -EBADMSG;
}

bool packet_log_edge(struct packet_log *log, s64 at, struct recording_event *event)
{
	bool rises;

	if (at - log->next_edge > LONGEST_GAP_NS)
		log->next_edge = at - at % NSEC_PER_SEC + NSEC_PER_SEC;
	if (log->last_edge || log->next_edge > at)
		return false;

	rises = !(log->next_edge % NSEC_PER_SEC);
	*event = (struct recording_event){ RECORDING_EDGE, log->next_edge, rises };
	log->next_edge += rises ? PULSE_WIDTH_NS : NSEC_PER_SEC - PULSE_WIDTH_NS;
	return true;
}
