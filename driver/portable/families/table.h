/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The families. Kbuild finds their folders, and leaves out those not chosen. */
#ifndef GNSS_TABLE_H
#define GNSS_TABLE_H

#include "portable/families/piksi/models.h"
#include "portable/families/teseo/models.h"
#include "portable/families/ublox/models.h"
#include "portable/families/unistar/models.h"

/*
 * A row names a folder, which defines gnss_<folder>_family, and the list of its
 * models, each as each(folder, identifier, compatible, speed as shipped, profile).
 */
#define GNSS_FAMILIES(row, each)			\
	row(teseo, GNSS_TESEO_MODELS(each))		\
	row(piksi, GNSS_PIKSI_MODELS(each))		\
	row(ublox, GNSS_UBLOX_MODELS(each))		\
	row(unistar, GNSS_UNISTAR_MODELS(each))

#define GNSS_PROTOCOL_COUNT	(GNSS_EPOCH_PROTOCOL_UBX + 1)
#define GNSS_PROTOCOLS_ALL	((1U << GNSS_PROTOCOL_COUNT) - 1)

/* UniStar has no sync byte and a weak checksum, so it must be asked for. */
#define GNSS_PROTOCOLS_DEFAULT \
	(GNSS_PROTOCOLS_ALL & ~(1U << GNSS_EPOCH_PROTOCOL_UNISTAR))

#endif /* GNSS_TABLE_H */
