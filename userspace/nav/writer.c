// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdio.h>

#include "nav/rinex.h"
#include "nav/tally.h"
#include "nav/timescale.h"
#include "nav/wire.h"
#include "nav/writer.h"

/* Repeats are recognised among the last half of this many records, at least. */
#define SEEN_SLOTS		(1 << 18)

/* RINEX wants corrections in the header, so this much of the body waits for them. */
#define RINEX_BODY_HELD		(8 << 20)
#define RINEX_CORRECTIONS	32

#define BEIDOU_AGE_MAX		31

struct nav_writer {
	enum nav_format format;
	struct output *output;
	unsigned long written;
	struct nav_tally left_out;
	unsigned long dropped[NAV_MODEL_PARAMS];

	unsigned int seen_count;
	u64 seen[SEEN_SLOTS];

	bool header_written;
	double latest;
	unsigned int correction_count;
	struct nav_message corrections[RINEX_CORRECTIONS];
	size_t held;
	u8 body[RINEX_BODY_HELD];
};

static const struct {
	const char *name;
	bool (*write)(struct nav_record *rec, struct nav_message *message);
} formats[] = {
	[NAV_RINEX]	= { "RINEX 3.04", nav_rinex_write },
	[NAV_PSTM]	= { "$PSTM", nav_pstm_write },
	[NAV_RTCM3]	= { "RTCM3", nav_rtcm3_write },
	[NAV_SBP]	= { "SBP", nav_sbp_write },
	[NAV_UBX]	= { "UBX", nav_ubx_write },
};

bool nav_encode(enum nav_format format, const struct nav_record *rec,
		struct nav_message *message)
{
	struct nav_record wire = *rec;

	memset(message, 0, sizeof(*message));
	nav_to_wire(&wire);

	/* From SBP come issue numbers, too large for the ages that BeiDou sends. */
	if (rec->system == GNSS_EPOCH_SYSTEM_BEIDOU && format != NAV_RINEX)
		for (int i = NAV_IODE; i <= NAV_IODC; i++)
			if (wire.v[i] > BEIDOU_AGE_MAX)
				wire.v[i] = NAN;

	if (!formats[format].write(&wire, message))
		return false;
	nav_wire_carried(message);
	for (int i = 0; i < NAV_MODEL_PARAMS; i++)
		message->carried[i] &= wire.v[i] == rec->v[i];
	return true;
}

struct nav_writer *nav_writer_create(enum nav_format format, struct output *output)
{
	struct nav_writer *writer = xzalloc(sizeof(*writer));

	writer->format = format;
	writer->output = output;
	return writer;
}

/* FNV-1a */
static u64 hash(u64 sum, const void *data, size_t size)
{
	for (const u8 *byte = data; size--; byte++)
		sum = (sum ^ *byte) * 0x100000001b3;
	return sum;
}

/*
 * Group delays change within an issue. Formats round them differently, so they
 * count to the picosecond; GLONASS's, which RINEX 3.04 lacks, does not count.
 */
static s64 group_delay(const struct nav_record *rec, enum nav_param param)
{
	return rec->system == GNSS_EPOCH_SYSTEM_GLONASS ? 0 : round(nav_get(rec, param, 0) * 1e12);
}

/* An orbit is known by its issue and delays, and a correction by its values. Never 0. */
static u64 identity(const struct nav_record *rec)
{
	static const enum nav_param issue[] = { NAV_TOE, NAV_TOC, NAV_IODE };
	const s64 names[] = {
		rec->kind, rec->system, rec->prn, nav_is_healthy(rec), nav_is_fnav(rec),
		group_delay(rec, NAV_TGD), group_delay(rec, NAV_TGD2),
	};
	u64 sum = hash(0xcbf29ce484222325, names, sizeof(names));

	for (size_t i = 0; i < (nav_is_orbit(rec) ? ARRAY_SIZE(issue) : NAV_MODEL_PARAMS); i++) {
		double value = nav_get(rec, nav_is_orbit(rec) ? issue[i] : i, 0);

		sum = hash(sum, &value, sizeof(value));
	}
	return hash(sum, rec->scales, sizeof(rec->scales)) ?: 1;
}

static bool is_new(struct nav_writer *writer, const struct nav_record *rec)
{
	u64 id = identity(rec);
	size_t slot = (id >> 32 ^ id) % SEEN_SLOTS;

	if (writer->seen_count == SEEN_SLOTS / 2) {
		memset(writer->seen, 0, sizeof(writer->seen));
		writer->seen_count = 0;
	}
	for (; writer->seen[slot]; slot = (slot + 1) % SEEN_SLOTS)
		if (writer->seen[slot] == id)
			return false;
	writer->seen[slot] = id;
	writer->seen_count++;
	return true;
}

static void write_rinex_header(struct nav_writer *writer)
{
	struct nav_message start = {}, end = {};

	nav_rinex_header_start(&start, writer->latest);
	nav_rinex_header_end(&end, writer->latest);
	output_bytes(writer->output, start.data, start.length);
	for (unsigned int i = 0; i < writer->correction_count; i++)
		output_bytes(writer->output, writer->corrections[i].data,
			     writer->corrections[i].length);
	output_bytes(writer->output, end.data, end.length);
	output_bytes(writer->output, writer->body, writer->held);
	writer->header_written = true;
}

static bool hold_correction(struct nav_writer *writer, struct nav_message *message)
{
	const size_t name_length = strlen("GPSA");

	if (writer->header_written || writer->correction_count == RINEX_CORRECTIONS)
		return nav_refuse(message, "it came too late for the header");
	for (unsigned int i = 0; i < writer->correction_count; i++)
		if (!memcmp(writer->corrections[i].data, message->data, name_length))
			return nav_refuse(message, "the header holds only the first of each kind");
	writer->corrections[writer->correction_count++] = *message;
	return true;
}

static bool put_message(struct nav_writer *writer, const struct nav_record *rec,
			struct nav_message *message)
{
	if (writer->format == NAV_RINEX) {
		if (rec->kind != NAV_EPHEMERIS)
			return hold_correction(writer, message);
		writer->latest = fmax(writer->latest, rec->v[NAV_TOE]);
		if (!writer->header_written && writer->held + message->length > RINEX_BODY_HELD)
			write_rinex_header(writer);
		if (!writer->header_written) {
			memcpy(writer->body + writer->held, message->data, message->length);
			writer->held += message->length;
			return true;
		}
	}
	output_bytes(writer->output, message->data, message->length);
	return true;
}

static bool write_encoded(struct nav_writer *writer, const struct nav_record *rec)
{
	struct nav_message message;

	if (!nav_encode(writer->format, rec, &message) || !put_message(writer, rec, &message)) {
		nav_tally_add(&writer->left_out, rec, message.refusal.s);
		return false;
	}
	for (int i = 0; i < NAV_MODEL_PARAMS; i++)
		writer->dropped[i] += nav_get(rec, i, 0) && !message.carried[i];
	return true;
}

static void write_row(struct nav_writer *writer, const struct nav_record *rec)
{
	static const char row[] = "%-4s %-12s %-20s %5s  %s\n";
	struct nav_text time = { "-" }, issue = { "-" }, remarks;

	if (!writer->written)
		output_printf(writer->output, row, "SV", "KIND", "GPS TIME", "ISSUE", "REMARKS");
	if (nav_has(rec, NAV_TOE))
		time = nav_format_time(rec->v[NAV_TOE]);
	if (nav_has(rec, NAV_IODE))
		issue = nav_text("%u", nav_uint(rec, NAV_IODE));
	remarks = nav_text("%s%s%s",
			   !nav_is_orbit(rec) ? rec->scales :
			   nav_uint(rec, NAV_DISOWNED) ? "marked invalid" :
			   nav_is_healthy(rec) ? "healthy" : "unhealthy",
			   nav_is_fnav(rec) ? ", F/NAV" : "",
			   nav_uint(rec, NAV_PREDICTED) ? ", predicted" : "");
	output_printf(writer->output, row, nav_sv_name(rec).s, nav_kind_names[rec->kind], time.s,
		      issue.s, remarks.s[0] ? remarks.s : "-");
}

bool nav_writer_add(struct nav_writer *writer, const struct nav_record *rec)
{
	if (!is_new(writer, rec))
		return false;

	if (writer->format == NAV_TABLE)
		write_row(writer, rec);
	else if (writer->format == NAV_JSON)
		nav_json_write(writer->output, rec);
	else if (!write_encoded(writer, rec))
		return true;
	writer->written++;
	return true;
}

static void report_dropped(const struct nav_writer *writer)
{
	char list[NAV_MODEL_PARAMS * 48], *end = list;

	for (int i = 0; i < NAV_MODEL_PARAMS; i++)
		if (writer->dropped[i])
			end += sprintf(end, "%s%s (%lu)", end == list ? "" : ", ",
				       nav_params[i].name, writer->dropped[i]);
	if (end != list)
		report("values that %s cannot hold, by number of records: %s",
		       formats[writer->format].name, list);
}

unsigned long nav_writer_finish(struct nav_writer *writer)
{
	unsigned long written = writer->written;

	if (writer->format == NAV_RINEX && written && !writer->header_written)
		write_rinex_header(writer);
	output_flush(writer->output);
	nav_tally_report(&writer->left_out);
	report_dropped(writer);
	free(writer);
	return written;
}
