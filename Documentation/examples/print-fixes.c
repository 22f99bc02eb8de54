// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Print a receiver's next five positions: print-fixes [DEVICE] */
#include <err.h>
#include <fcntl.h>
#include <linux/gnss_epoch.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

int main(int argc, char **argv)
{
	const char *path = argc > 1 ? argv[1] : "/dev/gnss0";
	struct gnss_epoch *epoch = malloc(GNSS_EPOCH_MAX_RECORD);
	struct gnss_epoch_request request = {
		.buffer = (uintptr_t)epoch,
		.size = GNSS_EPOCH_MAX_RECORD,
		.timeout_ms = 60000,
	};
	int fd = open(path, O_RDONLY);

	if (!epoch || fd < 0)
		err(1, "%s", path);

	/* Skip the epochs that are already there. */
	if (!ioctl(fd, GNSS_EPOCH_GET_LATEST, &request))
		request.after = epoch->record.seq;

	for (int printed = 0; printed < 5; request.after = epoch->record.seq) {
		if (ioctl(fd, GNSS_EPOCH_GET_NEXT, &request))
			err(1, "%s", path);
		if (!GNSS_EPOCH_HAS(&epoch->fix, lat))
			continue;

		printf("%.7f %.7f\n", epoch->fix.lat / 1e12, epoch->fix.lon / 1e12);
		printed++;
	}
	return 0;
}
