/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* ST's Teseo receivers, and Quectel's modules that are built on them. */
#ifndef GNSS_TESEO_MODELS_H
#define GNSS_TESEO_MODELS_H

#include "portable/families/family.h"

extern const struct gnss_family gnss_teseo_family;
extern const struct gnss_profile gnss_teseo6_profile;
extern const struct gnss_profile gnss_teseo_app2_profile;
extern const struct gnss_profile gnss_l89_profile;
extern const struct gnss_profile gnss_l26_profile;

#define GNSS_TESEO_MODELS(each) \
	each(teseo, teseo_vi, "st,teseo-vi", 115200, gnss_teseo6_profile) \
	each(teseo, teseo_app2, "st,teseo-app2", 115200, gnss_teseo_app2_profile) \
	each(teseo, l89, "quectel,l89", 9600, gnss_l89_profile) \
	each(teseo, l26_dr, "quectel,l26-dr", 115200, gnss_l26_profile) \
	each(teseo, l26_p, "quectel,l26-p", 115200, gnss_l26_profile) \
	each(teseo, l26_t, "quectel,l26-t", 9600, gnss_l26_profile)

#endif /* GNSS_TESEO_MODELS_H */
