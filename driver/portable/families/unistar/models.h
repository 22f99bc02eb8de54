/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* UniStar's receivers. */
#ifndef GNSS_UNISTAR_MODELS_H
#define GNSS_UNISTAR_MODELS_H

#include "portable/families/family.h"

extern const struct gnss_family gnss_unistar_family;
extern const struct gnss_profile gnss_unistar_profile;

#define GNSS_UNISTAR_MODELS(each) \
	each(unistar, unistar, "unistar,gnss", 115200, gnss_unistar_profile)

#endif /* GNSS_UNISTAR_MODELS_H */
