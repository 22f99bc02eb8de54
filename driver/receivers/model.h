/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The receivers that the driver knows. */
#ifndef GNSS_RECEIVERS_MODEL_H
#define GNSS_RECEIVERS_MODEL_H

#include "../decode/port.h"

struct gnss_family;

/**
 * struct gnss_model - what a compatible string says about a receiver
 * @compatible: that string
 * @protocols: mask of the protocols to frame, until the user sets another
 * @baud: its speed as shipped, for a board that gives no current-speed
 * @teseo_numbering: GSV and GSA number satellites as a Teseo does
 * @family: how to command it
 */
struct gnss_model {
	const char *compatible;
	unsigned int protocols;
	unsigned int baud;
	bool teseo_numbering;
	const struct gnss_family *family;
};

/* The model with that compatible string, or NULL. */
const struct gnss_model *gnss_model_by_name(const char *compatible);

#endif /* GNSS_RECEIVERS_MODEL_H */
