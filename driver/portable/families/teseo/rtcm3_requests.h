/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The messages that command a Teseo over RTCM3, named as in ST's document. */
#ifndef GNSS_TESEO_RTCM3_REQUESTS_H
#define GNSS_TESEO_RTCM3_REQUESTS_H

#include "commands.h"
#include "portable/standard/rtcm3/envelope.h"

#define TESEO_MAX_RESPONSE_ID	1023
#define TESEO_MAX_REQUEST	GNSS_LINK_MAX_REQUEST

/* The defaults and the flash follow it. */
#define TESEO_BLOCK_RAM		1

enum teseo_subtype {
	TESEO_RSS = 1,
	TESEO_RCC = 2,
	TESEO_ICB = 7,
	TESEO_IFB = 8,
	TESEO_IONOPAR = 9,
	TESEO_PPS = 10,
	TESEO_INITTIME = 12,
	TESEO_ALMANAC = 13,
	TESEO_STNMA = 14,
	TESEO_SUSPEND = 15,
	TESEO_RESTART = 16,
	TESEO_TXREQ = 18,
	TESEO_RESP = 19,
	TESEO_EPVT = 21,
	TESEO_AUX = 22,
	TESEO_SETMTI = 23,
	TESEO_FWVER = 25,
	TESEO_STGSV = 28,
	TESEO_INITPOS = 41,
	TESEO_NDF = 42,
};

enum teseo_retransmission {
	TESEO_SEND_GPS = 2,		/* these five, and NavIC: ephemerides */
	TESEO_SEND_GLONASS = 3,
	TESEO_SEND_BEIDOU = 4,
	TESEO_SEND_QZSS = 5,
	TESEO_SEND_GALILEO = 6,
	TESEO_SEND_ICB = 7,
	TESEO_SEND_IFB = 8,
	TESEO_SEND_IONOPAR = 9,
	TESEO_SEND_RCC = 10,
	TESEO_SEND_FWVER = 11,
	TESEO_SEND_CHIP_ID = 12,
	TESEO_SEND_FRONT_END = 14,
	TESEO_SEND_PPS = 15,
	TESEO_SEND_ALMANAC = 17,
	TESEO_SEND_NAVIC = 18,
	TESEO_SEND_STNMA = 19,
	TESEO_SEND_AUX = 22,
};

/* Widths of fields. */
enum {
	TESEO_NUMBER_BITS = 12,
	TESEO_SUBTYPE_BITS = 8,
	TESEO_RESPONSE_ID_BITS = 10,
	TESEO_RESPONSE_BITS = 16,
	TESEO_RETRANSMISSION_BITS = 8,
	TESEO_BLOCK_BITS = 2,
	TESEO_PAGE_BITS = 8,
	TESEO_MORE_FOLLOWS_BITS = 1,
	TESEO_TO_FLASH_BITS = 1,
	TESEO_LINES_BITS = 16,
	TESEO_WORD_BITS = 32,
	TESEO_PPS_COMMAND_BITS = 5,
	TESEO_PPS_BEFORE_DURATION_BITS = 38,
	TESEO_PPS_DURATION_BITS = 30,
	TESEO_PPS_FIX_BITS = 2,
	TESEO_AUX_TYPE_BITS = 8,
	TESEO_INTERVAL_BITS = 16,
};

/* The head of an RCC: @lines is a mask; @to_flash is for input, @block for output. */
struct teseo_page {
	unsigned int block;
	unsigned int number;
	unsigned int lines;
	bool to_flash;
};

/* A request being written. */
struct teseo_request {
	u8 *frame;
	unsigned int bits;
};

/* Here @frame has TESEO_MAX_REQUEST bytes, and a size_t is the bytes to send. */
struct teseo_request gnss_teseo_request(u8 *frame, unsigned int number,
					enum teseo_subtype subtype);
void gnss_teseo_put(struct teseo_request *message, unsigned int width, u32 value);
size_t gnss_teseo_seal(struct teseo_request *message);
size_t gnss_teseo_ask_page(u8 *frame, unsigned int number, struct teseo_page page);
size_t gnss_teseo_write_page(u8 *frame, unsigned int number, unsigned int response_id,
			     struct teseo_page page, const u32 *words);

/* Leaves @bits after the subtype. Another message has subtype 0. */
enum teseo_subtype gnss_teseo_open(const struct gnss_frame *frame,
				   struct gnss_bits *bits);

/* A word of an RCC, or -EBADMSG. */
int gnss_teseo_read_line(const struct gnss_frame *frame, unsigned int line, u32 *word);

/* Does @request write that line, and if so, to the flash as well? */
bool gnss_teseo_writes_line(const struct gnss_frame *request, unsigned int number,
			    unsigned int line, bool *to_flash);

/* As in &struct gnss_dialect. */
void gnss_teseo_adapt(struct gnss_link *link, u8 *request, size_t size);
int gnss_teseo_has_reply(const struct gnss_frame *request);
enum gnss_verdict gnss_teseo_judge(const struct gnss_frame *request,
				   const struct gnss_frame *frame);
enum gnss_sign gnss_teseo_observe(struct gnss_link *link,
				  const struct gnss_frame *frame);
bool gnss_teseo_mimics_start(const struct gnss_frame *request);

#endif /* GNSS_TESEO_RTCM3_REQUESTS_H */
