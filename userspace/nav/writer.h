/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Records to any output format, with an account of what it cannot hold. */
#ifndef NAV_WRITER_H
#define NAV_WRITER_H

#include "lib/output.h"
#include "nav/packing.h"

enum nav_format {
	NAV_JSON,
	NAV_RINEX,
	NAV_PSTM,
	NAV_RTCM3,
	NAV_SBP,
	NAV_UBX,
	NAV_TABLE,
};

#define NAV_FORMAT_NAMES	"json|rinex|pstm|rtcm3|sbp|ubx"

/* For all but JSON and the table. False if the format cannot hold @rec. */
bool nav_encode(enum nav_format format, const struct nav_record *rec,
		struct nav_message *message);

void nav_json_write(struct output *output, const struct nav_record *rec);

struct nav_writer;

struct nav_writer *nav_writer_create(enum nav_format format, struct output *output);

/* False for a record that has been given before, which is not written again. */
bool nav_writer_add(struct nav_writer *writer, const struct nav_record *rec);

/* Complete the output, report what was lost, and return how many were written. */
unsigned long nav_writer_finish(struct nav_writer *writer);

#endif /* NAV_WRITER_H */
