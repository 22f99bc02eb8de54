// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* ST's proprietary RTCM3 message: writing requests and recognising replies. */
#include "rtcm3_requests.h"

#define ALL_PAGES		255
#define AUX_SYSTEM_STATUS	3
#define STATUS_RUNNING		BIT(0)
#define RSS_BEFORE_SIGNALS_BITS	186

static const u8 retransmitted[] = {
	[TESEO_SEND_ICB] = TESEO_ICB,
	[TESEO_SEND_IFB] = TESEO_IFB,
	[TESEO_SEND_IONOPAR] = TESEO_IONOPAR,
	[TESEO_SEND_RCC] = TESEO_RCC,
	[TESEO_SEND_FWVER] = TESEO_FWVER,
	[TESEO_SEND_CHIP_ID] = TESEO_AUX,
	[TESEO_SEND_FRONT_END] = TESEO_AUX,
	[TESEO_SEND_PPS] = TESEO_PPS,
	[TESEO_SEND_ALMANAC] = TESEO_ALMANAC,
	[TESEO_SEND_STNMA] = TESEO_STNMA,
	[TESEO_SEND_AUX] = TESEO_AUX,
};

enum teseo_subtype gnss_teseo_open(const struct gnss_frame *frame,
				   struct gnss_bits *bits)
{
	if (frame->protocol != GNSS_EPOCH_PROTOCOL_RTCM3 ||
	    (frame->type != TESEO_MESSAGE && frame->type != TESEO_OLD_MESSAGE))
		return 0;

	*bits = gnss_frame_bits(frame);
	gnss_bits_skip(bits, TESEO_NUMBER_BITS);
	return gnss_bits_u(bits, TESEO_SUBTYPE_BITS);
}

/* That of an input message, or 0 if it asks for no RESP. */
static unsigned int read_response_id(enum teseo_subtype subtype, struct gnss_bits *bits)
{
	switch (subtype) {
	case TESEO_RCC:
	case TESEO_PPS:
	case TESEO_INITTIME:
	case TESEO_ALMANAC:
	case TESEO_STNMA:
	case TESEO_TXREQ:
	case TESEO_INITPOS:
		return gnss_bits_u(bits, TESEO_RESPONSE_ID_BITS);
	default:
		return 0;
	}
}

static enum teseo_subtype read_retransmitted(struct gnss_bits *bits)
{
	unsigned int id = gnss_bits_u(bits, TESEO_RETRANSMISSION_BITS);

	return id < ARRAY_SIZE(retransmitted) ? retransmitted[id] : 0;
}

/* Is this AUX a system status that says @running? */
static bool read_status(struct gnss_bits *bits, bool running)
{
	return gnss_bits_u(bits, TESEO_AUX_TYPE_BITS) == AUX_SYSTEM_STATUS &&
	       (gnss_bits_u(bits, TESEO_WORD_BITS) & STATUS_RUNNING) == running &&
	       !gnss_bits_overrun(bits);
}

/* Leaves @bits at the first word of an RCC. */
static struct teseo_page read_page(struct gnss_bits *bits)
{
	struct teseo_page page;

	gnss_bits_skip(bits, TESEO_RESPONSE_ID_BITS);
	page.block = gnss_bits_u(bits, TESEO_BLOCK_BITS);
	page.number = gnss_bits_u(bits, TESEO_PAGE_BITS);
	gnss_bits_skip(bits, TESEO_MORE_FOLLOWS_BITS);
	page.to_flash = gnss_bits_u(bits, TESEO_TO_FLASH_BITS);
	page.lines = gnss_bits_u(bits, TESEO_LINES_BITS);
	return page;
}

static bool is_page_asked_for(struct gnss_bits *asked, struct gnss_bits *bits)
{
	unsigned int number = gnss_bits_u(asked, TESEO_PAGE_BITS);
	struct teseo_page page = read_page(bits);

	gnss_bits_skip(asked, TESEO_LINES_BITS);
	/* Older firmware leaves the block at 0. */
	return (gnss_bits_u(asked, TESEO_BLOCK_BITS) == page.block || !page.block) &&
	       (number == page.number || number == ALL_PAGES);
}

static bool is_data_asked_for(struct gnss_bits *asked, enum teseo_subtype subtype,
			      struct gnss_bits *bits)
{
	if (read_retransmitted(asked) != subtype)
		return false;

	switch (subtype) {
	case TESEO_RCC:
		return is_page_asked_for(asked, bits);
	case TESEO_PPS:
		gnss_bits_skip(bits, TESEO_RESPONSE_ID_BITS);
		return gnss_bits_u(asked, TESEO_PPS_COMMAND_BITS) ==
		       gnss_bits_u(bits, TESEO_PPS_COMMAND_BITS);
	case TESEO_AUX:
		return !gnss_bits_remain(asked, TESEO_AUX_TYPE_BITS) ||
		       gnss_bits_u(asked, TESEO_AUX_TYPE_BITS) ==
		       gnss_bits_u(bits, TESEO_AUX_TYPE_BITS);
	default:
		return true;
	}
}

static enum gnss_verdict read_response(struct gnss_bits *bits, unsigned int id)
{
	if (!gnss_bits_remain(bits, TESEO_RESPONSE_ID_BITS + TESEO_RESPONSE_BITS) ||
	    gnss_bits_u(bits, TESEO_RESPONSE_ID_BITS) != id)
		return GNSS_UNRELATED;

	return gnss_bits_u(bits, TESEO_RESPONSE_BITS) ? GNSS_REFUSED : GNSS_ACCEPTED;
}

enum gnss_verdict gnss_teseo_judge(const struct gnss_frame *request,
				   const struct gnss_frame *frame)
{
	struct gnss_bits asked, bits;
	enum teseo_subtype command = gnss_teseo_open(request, &asked);
	enum teseo_subtype subtype = gnss_teseo_open(frame, &bits);
	unsigned int id = read_response_id(command, &asked);

	if (id)
		return subtype == TESEO_RESP ? read_response(&bits, id) : GNSS_UNRELATED;
	if (command == TESEO_SUSPEND && subtype == TESEO_AUX && read_status(&bits, false))
		return GNSS_ACCEPTED;
	if (command == TESEO_TXREQ && subtype && is_data_asked_for(&asked, subtype, &bits))
		return GNSS_ACCEPTED;
	return GNSS_UNRELATED;
}

int gnss_teseo_has_reply(const struct gnss_frame *request)
{
	struct gnss_bits bits;
	enum teseo_subtype command = gnss_teseo_open(request, &bits);

	if (command == TESEO_SUSPEND || read_response_id(command, &bits))
		return 1;
	if (command == TESEO_TXREQ)
		return read_retransmitted(&bits) ? 1 : -EOPNOTSUPP;
	return 0;
}

/* Every start lists the configuration, but a schedule can do that too. */
enum gnss_sign gnss_teseo_observe(struct gnss_link *link,
				  const struct gnss_frame *frame)
{
	struct gnss_bits bits;
	enum teseo_subtype subtype = gnss_teseo_open(frame, &bits);

	if (subtype)
		teseo_link(link)->old_number = frame->type == TESEO_OLD_MESSAGE;

	switch (subtype) {
	case TESEO_RSS:
		gnss_bits_skip(&bits, RSS_BEFORE_SIGNALS_BITS);
		if (gnss_bits_remain(&bits, TESEO_WORD_BITS))
			link->systems = gnss_teseo_systems_in(gnss_bits_u(&bits, TESEO_WORD_BITS));
		return GNSS_NO_SIGN;
	case TESEO_RCC:
		return read_page(&bits).number ? GNSS_NO_SIGN : GNSS_MAY_HAVE_STARTED;
	case TESEO_AUX:
		return read_status(&bits, true) ? GNSS_HAS_STARTED : GNSS_NO_SIGN;
	default:
		return GNSS_NO_SIGN;
	}
}

bool gnss_teseo_mimics_start(const struct gnss_frame *request)
{
	struct gnss_bits bits;

	if (gnss_teseo_open(request, &bits) != TESEO_TXREQ)
		return false;

	gnss_bits_skip(&bits, TESEO_RESPONSE_ID_BITS);
	return gnss_bits_u(&bits, TESEO_RETRANSMISSION_BITS) == TESEO_SEND_AUX &&
	       gnss_bits_u(&bits, TESEO_AUX_TYPE_BITS) == AUX_SYSTEM_STATUS;
}

void gnss_teseo_adapt(struct gnss_link *link, u8 *request, size_t size)
{
	u8 *payload = request + GNSS_RTCM3_HEADER;
	size_t length = size - GNSS_RTCM3_HEADER - GNSS_RTCM3_TRAILER;

	/* The number takes the payload's first twelve bits. */
	if (!teseo_link(link)->old_number || length < sizeof(u16) ||
	    get_unaligned_be16(payload) >> 4 != TESEO_MESSAGE)
		return;

	payload[0] = TESEO_OLD_MESSAGE >> 4;
	payload[1] = (TESEO_OLD_MESSAGE & 0xf) << 4 | (payload[1] & 0xf);
	gnss_rtcm3_seal(request, length);
}

bool gnss_teseo_writes_line(const struct gnss_frame *request, unsigned int number,
			    unsigned int line, bool *to_flash)
{
	struct teseo_page page;
	struct gnss_bits bits;

	if (gnss_teseo_open(request, &bits) != TESEO_RCC)
		return false;

	page = read_page(&bits);
	*to_flash = page.to_flash;
	return page.number == number && page.lines & BIT(line);
}

int gnss_teseo_read_line(const struct gnss_frame *frame, unsigned int line, u32 *word)
{
	struct gnss_bits bits;
	unsigned int lines;

	if (gnss_teseo_open(frame, &bits) != TESEO_RCC)
		return -EBADMSG;

	lines = read_page(&bits).lines;
	gnss_bits_skip(&bits, TESEO_WORD_BITS * hweight32(lines & (BIT(line) - 1)));
	*word = gnss_bits_u(&bits, TESEO_WORD_BITS);
	return lines & BIT(line) && !gnss_bits_overrun(&bits) ? 0 : -EBADMSG;
}

void gnss_teseo_put(struct teseo_request *message, unsigned int width, u32 value)
{
	gnss_bits_put(message->frame + GNSS_RTCM3_HEADER, message->bits, width, value);
	message->bits += width;
}

struct teseo_request gnss_teseo_request(u8 *frame, unsigned int number,
					enum teseo_subtype subtype)
{
	struct teseo_request message = { .frame = frame };

	memset(frame, 0, TESEO_MAX_REQUEST);
	gnss_teseo_put(&message, TESEO_NUMBER_BITS, number);
	gnss_teseo_put(&message, TESEO_SUBTYPE_BITS, subtype);
	return message;
}

size_t gnss_teseo_seal(struct teseo_request *message)
{
	return gnss_rtcm3_seal(message->frame, DIV_ROUND_UP(message->bits, 8));
}

size_t gnss_teseo_ask_page(u8 *frame, unsigned int number, struct teseo_page page)
{
	struct teseo_request message = gnss_teseo_request(frame, number, TESEO_TXREQ);

	gnss_teseo_put(&message, TESEO_RESPONSE_ID_BITS, 0);
	gnss_teseo_put(&message, TESEO_RETRANSMISSION_BITS, TESEO_SEND_RCC);
	gnss_teseo_put(&message, TESEO_PAGE_BITS, page.number);
	gnss_teseo_put(&message, TESEO_LINES_BITS, page.lines);
	gnss_teseo_put(&message, TESEO_BLOCK_BITS, page.block);
	return gnss_teseo_seal(&message);
}

size_t gnss_teseo_write_page(u8 *frame, unsigned int number, unsigned int response_id,
			     struct teseo_page page, const u32 *words)
{
	struct teseo_request message = gnss_teseo_request(frame, number, TESEO_RCC);
	unsigned int count = hweight32(page.lines);

	gnss_teseo_put(&message, TESEO_RESPONSE_ID_BITS, response_id);
	gnss_teseo_put(&message, TESEO_BLOCK_BITS, 0);
	gnss_teseo_put(&message, TESEO_PAGE_BITS, page.number);
	gnss_teseo_put(&message, TESEO_MORE_FOLLOWS_BITS, 0);
	gnss_teseo_put(&message, TESEO_TO_FLASH_BITS, page.to_flash);
	gnss_teseo_put(&message, TESEO_LINES_BITS, page.lines);
	while (count--)
		gnss_teseo_put(&message, TESEO_WORD_BITS, *words++);
	return gnss_teseo_seal(&message);
}
