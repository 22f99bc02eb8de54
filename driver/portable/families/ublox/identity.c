// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which u-blox it is, which of its ports we are on, and when it starts. */
#include "commands.h"

/* MON-VER: the software's version, the hardware's, then further strings. */
#define VER_STRING	30
#define VER_HARDWARE	VER_STRING
#define VER_MORE	40

#define PRT_PORT	0
#define COMMS_FLAGS	2
#define COMMS_PORT(flags)	(((flags) >> 2 & 7) - 1)

/* "GNTXT,01,01,02," */
#define TXT_TALKER	2
#define TXT_TEXT	15

static struct gnss_text string_at(const struct gnss_frame *version, size_t offset)
{
	const u8 *data = version->payload + offset;

	return (struct gnss_text){ data, strnlen((const char *)data, VER_STRING) };
}

static bool has_at(const u8 *data, size_t length, size_t offset, const char *string)
{
	return length >= offset + strlen(string) && !memcmp(data + offset, string, strlen(string));
}

/* The string that starts with @name, or an empty one. */
static struct gnss_text find_string(const struct gnss_frame *version, const char *name)
{
	struct gnss_text text;
	size_t offset;

	for (offset = VER_MORE; offset + VER_STRING <= version->payload_length;
	     offset += VER_STRING) {
		text = string_at(version, offset);
		if (has_at(text.data, text.length, 0, name))
			return text;
	}
	return (struct gnss_text){ };
}

/* "PROTVER=27.50" or "PROTVER 16.00"; old firmware does not say. */
static u8 protocol_of(const struct gnss_frame *version)
{
	struct gnss_text text = find_string(version, "PROTVER");
	const size_t at = strlen("PROTVER=");

	if (text.length >= at + 2 && isdigit(text.data[at]) && isdigit(text.data[at + 1]))
		return (text.data[at] - '0') * 10 + text.data[at + 1] - '0';

	return has_at(version->payload, version->payload_length, VER_HARDWARE, "0007") ?
	       UBX_GENERATION_7 : UBX_GENERATION_6;
}

static bool is_product(const struct gnss_frame *version, const char *product)
{
	struct gnss_text firmware = find_string(version, "FWVER");

	return has_at(firmware.data, firmware.length, strlen("FWVER="), product);
}

static int learn_product(struct gnss_link *link)
{
	struct ubx_identity *identity = ubx_identity(link);
	const struct gnss_frame *version = &link->reply;
	int ret;

	ret = gnss_ubx_poll(link, UBX_MON_VER, 0, VER_MORE);
	if (ret)
		return ret;

	identity->protocol = protocol_of(version);
	identity->standard = is_product(version, "SPG");
	identity->precise = is_product(version, "HPG");
	identity->second_pulse = is_product(version, "FTS") || find_string(version, "FTS").length ||
		(identity->precise && identity->protocol >= UBX_GENERATION_X20);
	return 0;
}

static int learn_port(struct gnss_link *link)
{
	bool has_prt = ubx_identity(link)->protocol < UBX_GENERATION_X20;
	unsigned int port;
	int ret;

	ret = gnss_ubx_poll(link, has_prt ? UBX_CFG_PRT : UBX_MON_COMMS, 0, COMMS_FLAGS + 1);
	if (ret)
		return ret;

	port = has_prt ? link->reply.payload[PRT_PORT] :
			 COMMS_PORT(link->reply.payload[COMMS_FLAGS]);
	if (port >= UBX_PORT_COUNT)
		return -EBADMSG;

	ubx_identity(link)->port = port;
	return 0;
}

int gnss_ubx_identify(struct gnss_link *link)
{
	int ret;

	if (ubx_identity(link)->known)
		return 0;

	ret = learn_product(link) ?: learn_port(link);
	ubx_identity(link)->known = !ret;
	return ret;
}

int gnss_ubx_get_version(struct gnss_link *link, struct gnss_text *text)
{
	static const char *const names[] = { "FWVER", "PROTVER", "MOD" };
	static const char joint[] = { ',', ' ' };
	struct gnss_text part;
	unsigned int i;
	int ret;

	static_assert((ARRAY_SIZE(names) + 1) * (VER_STRING + sizeof(joint)) <=
		      GNSS_LINK_MAX_REQUEST, "no room for the version");

	ret = learn_product(link);
	if (ret)
		return ret;

	/* The request's room is free to join the strings in. */
	*text = string_at(&link->reply, 0);
	text->data = memcpy(link->request, text->data, text->length);
	for (i = 0; i < ARRAY_SIZE(names); i++) {
		part = find_string(&link->reply, names[i]);
		if (!part.length)
			continue;

		memcpy(link->request + text->length, joint, sizeof(joint));
		memcpy(link->request + text->length + sizeof(joint), part.data, part.length);
		text->length += sizeof(joint) + part.length;
	}
	return 0;
}

/* The first line of the banner, in whichever protocol notices are sent. */
static bool is_banner(const struct gnss_frame *frame)
{
	size_t at = 0, length = frame->payload_length;

	if (frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA &&
	    has_at(frame->payload, length, TXT_TALKER, "TXT,"))
		at = TXT_TEXT;
	else if (frame->protocol != GNSS_EPOCH_PROTOCOL_UBX || frame->type != UBX_INF_NOTICE)
		return false;

	return has_at(frame->payload, length, at, "u-blox AG") ||
	       has_at(frame->payload, length, at, "u-blox ag");
}

enum gnss_sign gnss_ubx_observe(struct gnss_link *link, const struct gnss_frame *frame)
{
	if (!is_banner(frame))
		return GNSS_NO_SIGN;

	/* It may have new firmware. */
	ubx_identity(link)->known = false;
	return GNSS_HAS_STARTED;
}
