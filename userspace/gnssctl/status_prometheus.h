/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef GNSSCTL_STATUS_PROMETHEUS_H
#define GNSSCTL_STATUS_PROMETHEUS_H

#include "status.h"

/*
 * Write the metrics of the receiver at @path, whose attributes are in @directory,
 * to @file, or to standard output if that is NULL. Waits up to @timeout_ms for
 * an epoch that lists satellites.
 */
int status_write_metrics(const char *path, const char *directory, const struct survey *survey,
			 int timeout_ms, const char *file);

#endif /* GNSSCTL_STATUS_PROMETHEUS_H */
