// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What people feed us by mistake, and how to tell. */
#include "diagnose.h"
#include "portable/families/catalog.h"
#include "portable/standard/nmea/envelope.h"

/* So many look-alikes are no accident. */
#define EVIDENCE	3

struct signature {
	const char *bytes;
	size_t length;
	const char *cause;
};

#define SIGNATURE(bytes, cause)	{ bytes, sizeof(bytes) - 1, cause }

#define PACKED		"it is an archive, or compressed in a way other than plain gzip; unpack it first"
#define NAVIGATION	"; 'gnssctl ephem' reads navigation files and almanacs"
#define WEB_PAGE	"it is a web page or XML, such as GPX, not a receiver's output"

static const struct signature at_start[] = {
	SIGNATURE("\x1f\x8b", "it is compressed twice; unpack it first"),
	SIGNATURE("\x1f\x9d", PACKED),
	SIGNATURE("PK\3\4", PACKED),
	SIGNATURE("BZh", PACKED),
	SIGNATURE("\3757zXZ", PACKED),
	SIGNATURE("\x28\xb5\x2f\xfd", PACKED),
	SIGNATURE("7z\xbc\xaf", PACKED),
	SIGNATURE("{\"", "it is JSON, not a receiver's own output"),
	SIGNATURE("<?xml", WEB_PAGE),
	SIGNATURE("<!", WEB_PAGE),
	SIGNATURE("<html", WEB_PAGE),
	SIGNATURE("HTTP/1.", "it is an HTTP reply without data; check the mount point and password"),
	SIGNATURE("SOURCETABLE", "it is an NTRIP source table; check the mount point"),
	SIGNATURE("version https://git-lfs", "it is a Git LFS pointer, not the file itself"),
};

static const struct signature anywhere[] = {
	SIGNATURE("RINEX VERSION", "it is a RINEX file, not a receiver's output" NAVIGATION),
	SIGNATURE("almanac for PRN", "it is a YUMA almanac" NAVIGATION),
};

static const struct signature repeated[] = {
	SIGNATURE("\xaa\x44\x12",
		  "it looks like NovAtel binary; set the receiver to NMEA or RTCM3"),
	SIGNATURE("\xb0\xb3\xa0\xa2", "it looks like SiRF binary; set the receiver to NMEA"),
	SIGNATURE("\xef\xbf\xbd", "binary data seems to have been saved as text, which ruins it"),
};

static const char *const other_protocol[GNSS_PROTOCOL_COUNT] = {
	[GNSS_EPOCH_PROTOCOL_NMEA] = "it looks like NMEA, which --protocol leaves out",
	[GNSS_EPOCH_PROTOCOL_RTCM3] = "it looks like RTCM3, which --protocol leaves out",
	[GNSS_EPOCH_PROTOCOL_SBP] = "it looks like SBP, which --protocol leaves out",
	[GNSS_EPOCH_PROTOCOL_UNISTAR] = "it looks like UniStar binary, which needs --protocol unistar",
	[GNSS_EPOCH_PROTOCOL_UBX] = "it looks like UBX, which --protocol leaves out",
};

static unsigned int occurrences(const u8 *data, size_t size,
				const struct signature *signature)
{
	const u8 *end = data + size;
	unsigned int count = 0;

	for (; (data = memmem(data, end - data, signature->bytes, signature->length)); data++)
		count++;
	return count;
}

static const char *by_signature(const u8 *data, size_t size)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(at_start); i++)
		if (occurrences(data, min(size, at_start[i].length), &at_start[i]))
			return at_start[i].cause;
	for (i = 0; i < ARRAY_SIZE(anywhere); i++)
		if (occurrences(data, size, &anywhere[i]))
			return anywhere[i].cause;
	for (i = 0; i < ARRAY_SIZE(repeated); i++)
		if (occurrences(data, size, &repeated[i]) >= EVIDENCE)
			return repeated[i].cause;
	return NULL;
}

/* Frames that follow another at once, which look-alikes hardly do. */
static unsigned int chained_frames(const u8 *data, size_t size, unsigned int protocol)
{
	struct gnss_frame frame;
	unsigned int count = 0;
	bool chained = false;
	size_t at = 0;

	while (at < size) {
		if (gnss_frame_match(BIT(protocol), data + at, size - at, &frame) ==
		    GNSS_MATCH_FRAME) {
			count += chained;
			chained = true;
			at += frame.length;
		} else {
			chained &= data[at] == '\r' || data[at] == '\n';
			at++;
		}
	}
	return count;
}

static bool has_corrupt_sentence(const u8 *data, size_t size)
{
	struct gnss_frame frame;
	size_t at;

	for (at = 0; at < size; at++)
		if (data[at] == GNSS_NMEA_SYNC &&
		    gnss_nmea_match(data + at, size - at, &frame, NULL) == GNSS_MATCH_CORRUPT)
			return true;
	return false;
}

static size_t last_line_length(const u8 *data, size_t size)
{
	size_t start = size;

	while (start && data[start - 1] != '\n' && data[start - 1] != '\r')
		start--;
	return size - start;
}

static bool has_sentence_start(const u8 *data, size_t size)
{
	const size_t address = strlen("$GPGGA");
	size_t at, i;

	for (at = 0; at + address < size; at++) {
		if (data[at] != GNSS_NMEA_SYNC)
			continue;
		for (i = 1; i < address && isupper(data[at + i]); i++)
			;
		if (i == address)
			return true;
	}
	return false;
}

static bool all_are(const u8 *data, size_t size, int (*test)(int c))
{
	while (size && (test(*data) || isspace(*data))) {
		data++;
		size--;
	}
	return !size;
}

static bool is_text(const u8 *data, size_t size)
{
	size_t printable = 0, i;

	for (i = 0; i < size; i++)
		printable += isprint(data[i]) || isspace(data[i]);
	return printable >= size - size / 10;
}

static const char *diagnose_text(const u8 *data, size_t size)
{
	if (has_corrupt_sentence(data, size))
		return "its NMEA sentences have wrong checksums; were they edited?";
	if (last_line_length(data, size) > GNSS_NMEA_MAX_FRAME)
		return "it has an endless line, too long for any sentence";
	if (has_sentence_start(data, size))
		return "its NMEA sentences have no checksum (*hh), or are cut short";
	if (all_are(data, size, isxdigit))
		return "it looks like a hex dump; 'xxd -r -p' turns that into bytes";
	return "it is text without NMEA sentences";
}

const char *diagnose_capture(const u8 *data, size_t size, unsigned int protocols)
{
	const char *cause;
	unsigned int i;

	if (all_are(data, size, isspace))
		return size ? "it is empty but for blank lines" : "it is empty";
	if (!data[0] && !memcmp(data, data + 1, size - 1))
		return "it starts with nothing but zero bytes; check the wiring and the baud rate";

	for (i = 0; i < GNSS_PROTOCOL_COUNT; i++)
		if (!(protocols & BIT(i)) && chained_frames(data, size, i) >= EVIDENCE)
			return other_protocol[i];

	cause = by_signature(data, size);
	if (cause)
		return cause;
	if (is_text(data, size))
		return diagnose_text(data, size);
	return "it looks like noise: a wrong baud rate, or a protocol other than NMEA, RTCM3, SBP, UBX and UniStar";
}
