// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The framer counts every false start as a checksum failure, though comments
 * and unknown protocols are full of them. Here a binary frame counts as lost
 * only if the capture has a sound one of its type, or had one where a frame
 * was due.
 */
#include <stdio.h>

#include "losses.h"
#include "nmea_names.h"
#include "portable/standard/nmea/envelope.h"
#include "report.h"

#define TYPE_SLOTS	1024
#define PROBES		8
#define MAX_ENTRIES	64
#define MESSAGES_SHOWN	4
#define MAX_ADDRESS	15
#define MAX_EXAMPLE	16

/* So many failures of one kind are no accident. */
#define EVIDENCE	3

enum loss { CHECKSUM, NO_CHECKSUM, BROKEN, MALFORMED, ODD_FIELD, LOSSES };

struct entry {
	enum loss loss;
	u64 count;
	u8 protocol;
	u16 type;
	char message[24];
	char field[32];
	char example[24];	/* what the field first held */
};

/* NMEA's types are hashes of the address. */
struct type {
	u8 protocol;
	u16 number;
	u32 failures;
	u32 with_crlf;	/* those of them that hold CR LF */
	bool sound;
	bool due;
};

struct losses {
	const struct gnss_framer *framer;
	u64 discarded;		/* the framer's count at the latest frame */
	u64 judged;		/* its checksum failures that we have looked at */
	unsigned int protocols;	/* those with a sound frame */
	u64 totals[LOSSES];
	unsigned int entry_count;
	struct entry entries[MAX_ENTRIES];
	struct type types[TYPE_SLOTS];
};

struct losses *losses_create(const struct gnss_framer *framer)
{
	struct losses *losses = xzalloc(sizeof(*losses));

	losses->framer = framer;
	return losses;
}

static u16 type_of(const struct gnss_frame *frame)
{
	unsigned int hash = 0, length, i;

	if (frame->protocol != GNSS_EPOCH_PROTOCOL_NMEA)
		return frame->type;
	for (i = 0, length = gnss_nmea_address_length(frame); i < length; i++)
		hash = hash * 37 + frame->payload[i];
	return hash;
}

static u64 worth(const struct type *type)
{
	return (u64)(type->sound || type->due) << 32 | type->failures;
}

/* Noise brings any number of types, so a new one replaces the least of its neighbours. */
static struct type *find_type(struct losses *losses, unsigned int protocol, u16 number)
{
	unsigned int start = (protocol << 16 | number) * 0x61c88647U >> 16, i;
	struct type *least = NULL;

	for (i = start; i < start + PROBES; i++) {
		struct type *type = &losses->types[i % TYPE_SLOTS];

		if (type->protocol == protocol && type->number == number)
			return type;
		if (!least || worth(type) < worth(least))
			least = type;
	}
	*least = (struct type){ .protocol = protocol, .number = number };
	return least;
}

static struct entry entry_of(const struct gnss_frame *frame, enum loss loss, u64 count)
{
	struct entry entry = {
		.loss = loss, .count = count, .protocol = frame->protocol, .type = type_of(frame),
	};

	if (frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA)
		snprintf(entry.message, sizeof(entry.message), "%.*s",
			 gnss_nmea_address_length(frame), frame->payload);
	else if (frame->protocol == GNSS_EPOCH_PROTOCOL_UNISTAR)
		snprintf(entry.message, sizeof(entry.message), "[%c%c]", entry.type >> 8,
			 entry.type & 0xff);
	else
		snprintf(entry.message, sizeof(entry.message), "%s %u",
			 gnss_protocol_name(frame->protocol), entry.type);
	return entry;
}

static void add(struct losses *losses, struct entry new)
{
	struct entry *entry;

	losses->totals[new.loss] += new.count;
	for (entry = losses->entries; entry < losses->entries + losses->entry_count; entry++) {
		if (entry->loss == new.loss && !strcmp(entry->message, new.message) &&
		    !strcmp(entry->field, new.field)) {
			entry->count += new.count;
			return;
		}
	}
	if (losses->entry_count < MAX_ENTRIES)
		losses->entries[losses->entry_count++] = new;
}

void losses_add_frame(struct losses *losses, const struct gnss_frame *frame)
{
	find_type(losses, frame->protocol, type_of(frame))->sound = true;
	losses->protocols |= BIT(frame->protocol);
	losses->discarded = losses->framer->discarded;
}

static void add_sentence(struct losses *losses, const u8 *data, size_t size)
{
	struct gnss_frame frame = { .protocol = GNSS_EPOCH_PROTOCOL_NMEA, .payload = data + 1 };
	size_t end = 1;

	while (end < size && end <= MAX_ADDRESS && (isupper(data[end]) || isdigit(data[end])))
		end++;
	if (end <= GNSS_NMEA_FORMATTER_LENGTH || end == size || !strchr(",*", data[end] ?: '?'))
		return;
	frame.payload_length = end - 1;

	size = min_t(size_t, size, GNSS_NMEA_MAX_FRAME) - 1;
	while (end < size && isprint(data[end]) && !strchr("*$", data[end]))
		end++;
	add(losses, entry_of(&frame, data[end] == '*' ? CHECKSUM :
				     data[end] == '\r' || data[end] == '\n' ? NO_CHECKSUM : BROKEN,
			     1));
}

/* The length that a frame with a wrong checksum claims, or 0 if it is none. */
static size_t corrupt_length(unsigned int protocol, const u8 *data, size_t size,
			     struct gnss_frame *frame)
{
	enum gnss_match match;
	size_t length = 1;

	while ((match = gnss_frame_match(BIT(protocol), data, length, frame)) ==
	       GNSS_MATCH_PARTIAL && frame->length <= size)
		length = frame->length;
	return match == GNSS_MATCH_CORRUPT ? length : 0;
}

void losses_add_discard(struct losses *losses, const u8 *data, size_t size)
{
	unsigned int protocol;

	if (data[0] == GNSS_NMEA_SYNC) {
		add_sentence(losses, data, size);
		return;
	}
	if (losses->framer->checksum_failures == losses->judged)
		return;
	losses->judged = losses->framer->checksum_failures;

	for (protocol = 0; protocol < GNSS_PROTOCOL_COUNT; protocol++) {
		struct gnss_frame frame = {};
		size_t length = losses->framer->protocols & BIT(protocol) ?
				corrupt_length(protocol, data, size, &frame) : 0;
		struct type *type;

		if (!length)
			continue;
		type = find_type(losses, protocol, frame.type);
		type->failures++;
		type->due |= losses->framer->discarded == losses->discarded;
		type->with_crlf += !!memmem(data, length, "\r\n", 2);
	}
}

void losses_add_fault(struct losses *losses, const struct gnss_frame *frame,
		      const struct gnss_fault *fault)
{
	struct entry entry = entry_of(frame, fault->spared ? ODD_FIELD : MALFORMED, 1);
	unsigned int number = 0, length = 0;
	const u8 *at;

	if (fault->field) {
		for (at = frame->payload; at < fault->field; at++)
			number += *at == ',';
		while (length < MAX_EXAMPLE && at[length] != ',' && at[length] != '*')
			length++;
		nmea_field_name(frame, number, entry.field, sizeof(entry.field));
		snprintf(entry.example, sizeof(entry.example), " \"%.*s\"", length, at);
	} else {
		snprintf(entry.field, sizeof(entry.field), "%s",
			 fault->what ?: "length or contents");
	}
	add(losses, entry);
}

/* Enter the binary frames that were really lost. Return whether all held CR LF. */
static bool settle_failures(struct losses *losses)
{
	u64 lost = 0, with_crlf = 0;
	const struct type *type;

	for (type = losses->types; type < losses->types + TYPE_SLOTS; type++) {
		struct gnss_frame frame = { .protocol = type->protocol, .type = type->number };
		bool spoken = losses->protocols & BIT(type->protocol) || type->failures >= EVIDENCE;

		if (!type->failures || !(type->sound || (type->due && spoken)))
			continue;
		add(losses, entry_of(&frame, CHECKSUM, type->failures));
		lost += type->failures;
		with_crlf += type->with_crlf;
	}
	return lost && with_crlf == lost;
}

static int most_first(const void *a, const void *b)
{
	const struct entry *first = a, *second = b;

	if (first->count != second->count)
		return first->count > second->count ? -1 : 1;
	return strcmp(first->message, second->message) ?: strcmp(first->field, second->field);
}

static const char *checksum_cause(struct losses *losses, bool all_with_crlf)
{
	const struct entry *worst = losses->entries;

	if (all_with_crlf)
		return "each holds CR LF; was the file copied as text, or cut into chunks?";
	while (worst < losses->entries + losses->entry_count - 1 && worst->loss != CHECKSUM)
		worst++;
	if (worst->count >= EVIDENCE && !find_type(losses, worst->protocol, worst->type)->sound)
		return "none of that kind is sound, so the firmware or an edit is the likely cause";
	return "bytes were probably lost or changed, by noise or an overrun on the line";
}

static void report_loss(const struct losses *losses, const char *source, enum loss loss,
			const char *cause)
{
	static const char *const words[LOSSES][3] = {
		[CHECKSUM]	= { "lost", "frame", " to a wrong checksum" },
		[NO_CHECKSUM]	= { "lost", "sentence", " for want of a checksum" },
		[BROKEN]	= { "lost", "broken sentence", "" },
		[MALFORMED]	= { "lost", "malformed frame", "" },
		[ODD_FIELD]	= { "left out", "odd field", "" },
	};
	char list[(MESSAGES_SHOWN + 1) * (sizeof(struct entry) + 32)] = "", *end = list;
	u64 total = losses->totals[loss], rest = total;
	unsigned int shown = 0, i;

	for (i = 0; i < losses->entry_count && shown < MESSAGES_SHOWN; i++) {
		const struct entry *entry = &losses->entries[i];

		if (entry->loss != loss)
			continue;
		end += sprintf(end, "%s%llu of %s%s%s%s", shown++ ? "; " : "", entry->count,
			       entry->message, entry->field[0] ? ", in its " : "", entry->field,
			       entry->example);
		rest -= entry->count;
	}
	if (rest)
		sprintf(end, "%s%llu others", shown ? "; " : "", rest);
	if (total)
		report("%s: %s %llu %s%s%s (%s): %s", source, words[loss][0], total, words[loss][1],
		       total == 1 ? "" : "s", words[loss][2], list, cause);
}

void losses_report(struct losses *losses, const char *source)
{
	bool all_with_crlf = settle_failures(losses);
	u64 total = 0;
	int i;

	for (i = 0; i < LOSSES; i++)
		total += losses->totals[i];
	if (total <= 1)
		return;

	qsort(losses->entries, losses->entry_count, sizeof(*losses->entries), most_first);
	report_loss(losses, source, CHECKSUM, checksum_cause(losses, all_with_crlf));
	report_loss(losses, source, NO_CHECKSUM,
		    "the receiver is probably set to send none, or the lines were cut");
	report_loss(losses, source, BROKEN,
		    "bytes were probably lost, or other data cut in; the limit is 512 bytes");
	report_loss(losses, source, MALFORMED,
		    "the checksums hold, so the sender probably departs from the standard");
	report_loss(losses, source, ODD_FIELD,
		    "the sender probably departs from the standard; the other fields are kept");
}
