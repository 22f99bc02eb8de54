// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "device.h"
#include "pending.h"

bool pending_read(const char *directory, struct pending *pending)
{
	if (attribute_read(directory, "pending", pending->names, sizeof(pending->names)) <= 0 ||
	    attribute_read(directory, "pending_needs", pending->needs,
			   sizeof(pending->needs)) <= 0) {
		*pending = (struct pending){};
		return false;
	}
	pending->unsaved = strstr(pending->needs, "save");
	return true;
}

bool pending_has(const struct pending *pending, const char *name)
{
	char *rest = strdupa(pending->names);

	while (rest && *rest)
		if (!strcmp(strsep(&rest, " "), name))
			return true;
	return false;
}
