// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "capture.h"

FILE *open_capture(const char *name)
{
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", getenv("CAPTURES") ?: "../shared/captures", name);
	file = fopen(path, "rb");
	if (!file && !strcmp(getenv("CI") ?: "", "true")) {
		perror(path);
		abort();
	}

	return file;
}
