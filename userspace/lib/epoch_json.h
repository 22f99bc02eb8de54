/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* An epoch as a line of JSON. */
#ifndef GNSS_LIB_EPOCH_JSON_H
#define GNSS_LIB_EPOCH_JSON_H

#include "output.h"
#include "portable/epoch/assembler.h"

void epoch_write_json(struct output *output, const struct gnss_epoch_view *view);

/* As in the JSON: "3d", "rtk-fixed", "open"; "unknown" for a later release's. */
const char *epoch_mode_name(s64 mode);
const char *epoch_quality_name(s64 quality);
const char *epoch_antenna_name(s64 antenna);

#endif /* GNSS_LIB_EPOCH_JSON_H */
