// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One row for each compatible string. */
#include "../decode/frame.h"
#include "model.h"

static const struct gnss_model models[] = {
	{ "st,teseo-vi", GNSS_PROTOCOLS_DEFAULT, 115200, true },
	{ "st,teseo-app2", GNSS_PROTOCOLS_DEFAULT, 115200, true },
	{ "quectel,l89", GNSS_PROTOCOLS_DEFAULT, 9600, true },
	{ "quectel,l26-dr", GNSS_PROTOCOLS_DEFAULT, 115200, true },
	{ "quectel,l26-p", GNSS_PROTOCOLS_DEFAULT, 115200, true },
	{ "quectel,l26-t", GNSS_PROTOCOLS_DEFAULT, 9600, true },
	{ "swift-nav,piksi-multi", GNSS_PROTOCOLS_DEFAULT, 115200 },
	{ "unistar,gnss", GNSS_PROTOCOLS_ALL, 115200 },
	{ "gnss-epoch,generic", GNSS_PROTOCOLS_DEFAULT, 9600 },
};

const struct gnss_model *gnss_model_by_name(const char *compatible)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(models); i++)
		if (!strcmp(models[i].compatible, compatible))
			return &models[i];

	return NULL;
}
