// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Which frame answers which. An acknowledgment names only a class and an id,
 * and one follows the reply to a CFG poll: it must not pass for the next command's.
 */
#include "commands.h"

static bool is_cfg(const struct gnss_frame *request)
{
	return UBX_CLASS(request->type) == UBX_CLASS_CFG;
}

/* Answered by MGA-ACK, if the receiver has been asked to. */
static bool is_assistance(const struct gnss_frame *request)
{
	return UBX_CLASS(request->type) == UBX_CLASS_MGA && request->type < UBX_MGA_ACK &&
	       request->payload_length >= sizeof(u32);
}

static enum gnss_verdict judge_assistance(const struct gnss_frame *request,
					  const struct gnss_frame *frame)
{
	const struct ubx_assistance_ack *ack = (const void *)frame->payload;

	if (frame->protocol != GNSS_EPOCH_PROTOCOL_UBX || frame->type != UBX_MGA_ACK ||
	    frame->payload_length < sizeof(*ack) || ack->id != (u8)request->type ||
	    memcmp(ack->start, request->payload, sizeof(ack->start)))
		return GNSS_UNRELATED;
	return ack->used ? GNSS_ACCEPTED : GNSS_REFUSED;
}

/* A few polls say which port, pulse or message they mean, and the reply repeats it. */
static bool is_poll(const struct gnss_frame *request)
{
	switch (request->type) {
	case UBX_CFG_VALGET:
		return true;
	case UBX_CFG_MSG:
		return request->payload_length <= 2;
	case UBX_CFG_PRT:
	case UBX_CFG_INF:
	case UBX_CFG_TP5:
		return request->payload_length <= 1;
	default:
		return !request->payload_length;
	}
}

/* The reply has another version, and the keys that a wildcard stood for. */
static bool answers_valget(const struct gnss_frame *request, const struct gnss_frame *frame)
{
	size_t same = UBX_VAL_HEADER + sizeof(u32);

	if (request->payload_length < same)
		return false;
	if (ubx_is_wildcard(get_unaligned_le32(request->payload + UBX_VAL_HEADER)))
		same = UBX_VAL_HEADER;

	return frame->payload_length >= same && frame->payload[0] &&
	       !memcmp(frame->payload + 1, request->payload + 1, same - 1);
}

static bool answers_poll(const struct gnss_frame *request, const struct gnss_frame *frame)
{
	if (frame->protocol != GNSS_EPOCH_PROTOCOL_UBX || frame->type != request->type)
		return false;
	if (request->type == UBX_CFG_VALGET)
		return answers_valget(request, frame);

	return !is_poll(frame) && !memcmp(frame->payload, request->payload,
					  request->payload_length);
}

static bool says(const struct gnss_frame *frame, enum ubx_type word,
		 const struct gnss_frame *request)
{
	return frame->protocol == GNSS_EPOCH_PROTOCOL_UBX && frame->type == word &&
	       frame->payload_length >= sizeof(u16) &&
	       get_unaligned_be16(frame->payload) == request->type;
}

enum gnss_verdict gnss_ubx_judge(const struct gnss_frame *request,
				 const struct gnss_frame *frame)
{
	if (is_assistance(request))
		return judge_assistance(request, frame);
	if (says(frame, UBX_ACK_NAK, request))
		return GNSS_REFUSED;
	if (is_poll(request) ? answers_poll(request, frame) : says(frame, UBX_ACK_ACK, request))
		return GNSS_ACCEPTED;
	return GNSS_UNRELATED;
}

bool gnss_ubx_is_last(const struct gnss_frame *request, const struct gnss_frame *frame)
{
	return !is_cfg(request) || says(frame, UBX_ACK_ACK, request) ||
	       says(frame, UBX_ACK_NAK, request);
}

int gnss_ubx_has_reply(const struct gnss_frame *request)
{
	if (request->type == UBX_CFG_RST || request->type == UBX_RXM_PMREQ)
		return 0;

	return is_cfg(request) || is_poll(request) || is_assistance(request) ? 1 : -EOPNOTSUPP;
}

int gnss_ubx_command(struct gnss_link *link, enum ubx_type type, size_t length)
{
	return link->exchange(link, gnss_ubx_seal(link->request, type, length),
			      type == UBX_CFG_RST ? NULL : gnss_ubx_judge);
}

int gnss_ubx_poll(struct gnss_link *link, enum ubx_type type, size_t length, size_t least)
{
	int ret = gnss_ubx_command(link, type, length);

	return !ret && link->reply.payload_length < least ? -EBADMSG : ret;
}

int gnss_ubx_copy_reply(struct gnss_link *link)
{
	if (link->reply.length > sizeof(link->request))
		return -EBADMSG;

	memcpy(ubx_payload(link), link->reply.payload, link->reply.payload_length);
	return link->reply.payload_length;
}
