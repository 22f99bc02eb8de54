/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Looks up models, protocols and dialects in the table of families. */
#ifndef GNSS_CATALOG_H
#define GNSS_CATALOG_H

#include "table.h"

#define GNSS_GENERIC	"gnss-epoch,generic"

#define GNSS_ROW_MODELS(folder, models)	models

/* Expands each(), as table.h describes it, for every model. */
#define GNSS_MODELS(each) \
	each(standard, generic, GNSS_GENERIC, 9600, gnss_generic_profile) \
	GNSS_FAMILIES(GNSS_ROW_MODELS, each)

#define GNSS_ROW_NUMBER(folder, models)	GNSS_FAMILY_##folder,
enum { GNSS_FAMILIES(GNSS_ROW_NUMBER, unused) GNSS_FAMILY_COUNT };

/* NULL stands for one that was left out of the build. */
extern const struct gnss_family *const gnss_families[GNSS_FAMILY_COUNT];

/**
 * struct gnss_model - what a compatible string says about a receiver
 * @compatible: that string
 * @family: the name of its family
 * @baud: its speed as shipped, for a board that gives no current-speed
 * @profile: how to treat it; NULL if its family was left out of the build
 */
struct gnss_model {
	const char *compatible;
	const char *family;
	unsigned int baud;
	const struct gnss_profile *profile;
};

/* The module calls this once, first. A program need not. */
void gnss_catalog_init(void);

/* The model with that compatible string, or NULL. */
const struct gnss_model *gnss_model_by_name(const char *compatible);

/* The mask of the protocols to frame, until the user sets another. */
unsigned int gnss_model_protocols(const struct gnss_model *model);

/* The verdict of whichever of the mask @protocols fits the start of @data. */
enum gnss_match gnss_frame_match(unsigned int protocols, const u8 *data,
				 size_t size, struct gnss_frame *frame);

/* The same for a framer, which has a running sum for each protocol in @sums. */
enum gnss_match gnss_stream_match(unsigned int protocols, const u8 *data, size_t size,
				  struct gnss_frame *frame, struct gnss_stream_sums *sums);

const char *gnss_protocol_name(enum gnss_epoch_protocol id);

/* The protocol called @name, which need not be terminated, or -EINVAL. */
int gnss_protocol_by_name(const char *name, size_t length);

/* The dialect that judges a user's own frames of @protocol, or NULL. */
const struct gnss_dialect *gnss_dialect_of(enum gnss_epoch_protocol protocol);

#endif /* GNSS_CATALOG_H */
