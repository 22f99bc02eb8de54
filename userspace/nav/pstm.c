// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sentences $PSTMEPHEM, $PSTMALMANAC and $PSTMNAVM. */
#include <stdio.h>

#include "nav/broadcast.h"
#include "nav/teseo.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/nmea/fields.h"

#define MAX_ID			9999
#define GLONASS_SLOT_ID_OFFSET	64

/* With the two spare words that end the GPS and Galileo structures. */
#define LONG_ALMANAC_SIZE	40

static const char *const addresses[NAV_KINDS] = {
	[NAV_EPHEMERIS]	= "PSTMEPHEM",
	[NAV_ALMANAC]	= "PSTMALMANAC",
};

/*
 * The rest of the sentence as bytes, in one field or one field each. Returns
 * their count, or 0 if they are not hexadecimal or more than @size.
 */
static size_t read_hex(struct gnss_fields *fields, u8 *bytes, size_t size)
{
	size_t count = 0;

	while (gnss_fields_left(fields)) {
		struct gnss_text text = gnss_field_text(fields);

		if (text.length % 2 || count + text.length / 2 > size)
			return 0;
		for (unsigned int i = 0; i < text.length; i += 2) {
			int high = hex_to_bin(text.data[i]), low = hex_to_bin(text.data[i + 1]);

			if (high < 0 || low < 0)
				return 0;
			bytes[count++] = high << 4 | low;
		}
	}
	return count;
}

static void read_structure(struct nav_reader *reader, const struct gnss_frame *frame,
			   enum nav_kind kind)
{
	struct gnss_fields fields = gnss_fields_of(frame);
	s64 id = gnss_field_int(&fields, 0, MAX_ID);
	s64 size = gnss_field_int(&fields, 0, GNSS_NMEA_MAX_FRAME);
	struct nav_record rec;
	double channel;

	nav_record_init(&rec, kind, GNSS_EPOCH_SYSTEM_GPS, 0);
	if (id == GNSS_ABSENT || !nav_teseo_satellite(id, &rec) || !nav_teseo_layout(&rec)) {
		nav_damaged(reader, nav_place(reader), "$%s: unknown satellite id",
			    addresses[kind]);
		return;
	}
	channel = rec.v[NAV_CHANNEL];

	rec.image_size = read_hex(&fields, rec.image, sizeof(rec.image));
	if (rec.image_size != size ||
	    !nav_unpack(nav_teseo_layout(&rec), NAV_LSB_FIRST, rec.image, rec.image_size, &rec)) {
		nav_damaged(reader, nav_place(reader), "$%s,%d: the data is not a %s %s",
			    addresses[kind], (int)id, nav_system_name(rec.system),
			    nav_kind_names[kind]);
		return;
	}

	/* No document gives freq_id's offset, so the id wins, unless it is a slot's. */
	if (kind == NAV_EPHEMERIS && id != GLONASS_SLOT_ID_OFFSET + rec.v[NAV_WIRE_PRN])
		rec.v[NAV_CHANNEL] = channel;
	nav_teseo_submit(reader, &rec);
}

/* All but GLONASS's strings come as little-endian words. */
static void read_navigation_frame(struct nav_reader *reader, const struct gnss_frame *frame)
{
	struct gnss_fields fields = gnss_fields_of(frame);
	s64 gnss_id = gnss_field_int(&fields, 0, MAX_ID);
	s64 id = gnss_field_int(&fields, 0, MAX_ID);
	u8 bytes[NAV_RAW_FRAME_MAX];
	size_t size = read_hex(&fields, bytes, sizeof(bytes));
	struct nav_raw_frame raw = { .data = bytes, .bits = size * 8, .channel = NAN };
	struct nav_record sv;

	if (gnss_id == GNSS_ABSENT || id == GNSS_ABSENT || !size ||
	    !nav_teseo_system(gnss_id, &raw.system))
		return;

	nav_record_init(&sv, NAV_EPHEMERIS, raw.system, 0);
	if (id <= NAV_PRN_MAX) {
		raw.satellite = id;
	} else if (nav_teseo_satellite(id, &sv)) {
		raw.system = sv.system;
		raw.channel = sv.v[NAV_CHANNEL];
		raw.satellite = sv.prn ?: id - GLONASS_SLOT_ID_OFFSET;
	} else {
		return;
	}

	if (raw.system != GNSS_EPOCH_SYSTEM_GLONASS)
		for (size_t i = 0; i + sizeof(u32) <= size; i += sizeof(u32))
			put_unaligned_be32(get_unaligned_le32(bytes + i), bytes + i);
	nav_raw_frame(reader, &raw);
}

static bool address_is(const struct gnss_frame *frame, const char *address)
{
	return gnss_nmea_address_length(frame) == strlen(address) &&
	       !memcmp(frame->payload, address, strlen(address));
}

void nav_pstm_read(struct nav_reader *reader, const struct gnss_frame *frame)
{
	if (address_is(frame, addresses[NAV_EPHEMERIS]))
		read_structure(reader, frame, NAV_EPHEMERIS);
	else if (address_is(frame, addresses[NAV_ALMANAC]))
		read_structure(reader, frame, NAV_ALMANAC);
	else if (address_is(frame, "PSTMNAVM"))
		read_navigation_frame(reader, frame);
}

/* What the model has no place for is taken back from where it came. */
static void restore_ionosphere(struct nav_record *rec)
{
	struct nav_record original = *rec;

	if (nav_unpack(nav_teseo_layout(rec), NAV_LSB_FIRST, rec->image, rec->image_size,
		       &original))
		for (int i = NAV_ALPHA0; i <= NAV_BETA3; i++)
			rec->v[i] = original.v[i];
}

bool nav_pstm_write(struct nav_record *rec, struct nav_message *message)
{
	char *text = (char *)message->data + GNSS_NMEA_HEADER, *end = text;
	size_t size;

	/* No document has these: they go back only to a receiver that gave them. */
	if ((rec->system == GNSS_EPOCH_SYSTEM_QZSS || rec->system == GNSS_EPOCH_SYSTEM_NAVIC) &&
	    !rec->image_size)
		return nav_refuse(message, NAV_NO_SUCH_RECORD);
	if (!nav_teseo_prepare(rec, message))
		return false;

	restore_ionosphere(rec);
	size = nav_pack(nav_teseo_layout(rec), NAV_LSB_FIRST, rec, rec->image, message);
	if (!size)
		return false;
	if (rec->image_size)
		size = rec->image_size;
	else if (rec->kind == NAV_ALMANAC && rec->system != GNSS_EPOCH_SYSTEM_BEIDOU)
		size = LONG_ALMANAC_SIZE;

	end += sprintf(end, "%s,%u,%zu,", addresses[rec->kind], nav_teseo_satellite_id(rec), size);
	for (size_t i = 0; i < size; i++)
		end += sprintf(end, "%02x", rec->image[i]);
	message->length = gnss_nmea_seal(message->data, end - text);
	return true;
}
