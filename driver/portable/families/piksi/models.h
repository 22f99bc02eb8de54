/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Swift Navigation's receivers. */
#ifndef GNSS_PIKSI_MODELS_H
#define GNSS_PIKSI_MODELS_H

#include "portable/families/family.h"

extern const struct gnss_family gnss_piksi_family;
extern const struct gnss_profile gnss_piksi_profile;

#define GNSS_PIKSI_MODELS(each) \
	each(piksi, piksi_multi, "swift-nav,piksi-multi", 115200, gnss_piksi_profile)

#endif /* GNSS_PIKSI_MODELS_H */
