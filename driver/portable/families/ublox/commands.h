/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the files of the UBX dialect share. */
#ifndef GNSS_UBLOX_COMMANDS_H
#define GNSS_UBLOX_COMMANDS_H

#include "envelope.h"
#include "keys.h"
#include "messages.h"
#include "portable/families/dialect.h"

extern const struct gnss_dialect gnss_ublox_ubx;

/* The first version of the protocol that each generation has. */
enum ubx_generation {
	UBX_GENERATION_6 = 12,
	UBX_GENERATION_7 = 14,
	UBX_GENERATION_8 = 15,
	UBX_GENERATION_9 = 24,
	UBX_GENERATION_X20 = 50,
};

enum ubx_port { UBX_I2C, UBX_UART1, UBX_UART2, UBX_USB, UBX_SPI, UBX_PORT_COUNT };

/**
 * struct ubx_identity - what the receiver has said of itself
 * @known: the rest has been learned since it last started
 * @standard: it is a product without raw data, whatever keys it has
 * @precise: it is an RTK product
 * @second_pulse: its pulse comes from the second output
 * @protocol: the protocol's version, without the decimals
 * @port: the &enum ubx_port that we are on
 */
struct ubx_identity {
	bool known;
	bool standard;
	bool precise;
	bool second_pulse;
	u8 protocol;
	u8 port;
};

static_assert(sizeof(struct ubx_identity) <= GNSS_LINK_STATE_SIZE, "no room in the link");

static inline struct ubx_identity *ubx_identity(struct gnss_link *link)
{
	return (void *)link->state;
}

static inline bool ubx_has_keys(struct gnss_link *link)
{
	return ubx_identity(link)->protocol >= UBX_GENERATION_9;
}

static inline bool ubx_is_on_uart(struct gnss_link *link)
{
	return ubx_identity(link)->port == UBX_UART1 || ubx_identity(link)->port == UBX_UART2;
}

static inline u8 *ubx_payload(struct gnss_link *link)
{
	return link->request + GNSS_UBX_HEADER;
}

/* For a command that the receiver may lack. */
static inline int ubx_if_able(int ret)
{
	return ret == -EREMOTEIO ? 0 : ret;
}

/* replies.c */

int gnss_ubx_has_reply(const struct gnss_frame *request);
enum gnss_verdict gnss_ubx_judge(const struct gnss_frame *request,
				 const struct gnss_frame *frame);
bool gnss_ubx_is_last(const struct gnss_frame *request, const struct gnss_frame *frame);

/* Send @length bytes of ubx_payload(), and wait for the verdict. */
int gnss_ubx_command(struct gnss_link *link, enum ubx_type type, size_t length);

/* The same for a poll, whose reply must have at least @least bytes. */
int gnss_ubx_poll(struct gnss_link *link, enum ubx_type type, size_t length, size_t least);

/* Make the last reply the next request. Returns its length, or -EBADMSG. */
int gnss_ubx_copy_reply(struct gnss_link *link);

/* identity.c. All that follows needs gnss_ubx_identify() to have succeeded. */

int gnss_ubx_identify(struct gnss_link *link);
int gnss_ubx_get_version(struct gnss_link *link, struct gnss_text *text);
enum gnss_sign gnss_ubx_observe(struct gnss_link *link, const struct gnss_frame *frame);

/*
 * items.c. Before generation 9 these use the legacy message that holds the first
 * of @items. Those that it lacks read as 0, and are not written.
 */

#define UBX_MAX_ITEMS	8

int gnss_ubx_read(struct gnss_link *link, struct ubx_item *items, unsigned int count);
int gnss_ubx_write(struct gnss_link *link, const struct ubx_item *items, unsigned int count);
int gnss_ubx_read_one(struct gnss_link *link, u32 key, u32 *value);
int gnss_ubx_write_one(struct gnss_link *link, u32 key, u32 value);
int gnss_ubx_get_period(struct gnss_link *link, u32 *ms);

/* systems.c */

int gnss_ubx_get_systems(struct gnss_link *link, u32 *systems);
int gnss_ubx_set_systems(struct gnss_link *link, u32 systems);

/* survey.c */

int gnss_ubx_get_survey(struct gnss_link *link, u32 *seconds);
int gnss_ubx_set_survey(struct gnss_link *link, u32 seconds);
int gnss_ubx_get_position(struct gnss_link *link, u32 *is_fixed);
int gnss_ubx_set_position(struct gnss_link *link, bool is_fixed);

/* role.c */

int gnss_ubx_set_role(struct gnss_link *link, enum gnss_role role);

#endif /* GNSS_UBLOX_COMMANDS_H */
