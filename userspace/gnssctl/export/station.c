// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Gathers the contents of messages 1005, 1033 and 1230. */
#include <stdio.h>

#include "export.h"
#include "lib/wgs84.h"
#include "portable/families/piksi/envelope.h"
#include "portable/standard/rtcm3/rtcm3.h"
#include "station.h"

#define MSG_BASE_POS_ECEF	0x0048
#define MSG_GLO_BIASES		0x0075

enum name { ANTENNA, ANTENNA_SERIAL, RECEIVER, FIRMWARE, RECEIVER_SERIAL, NAMES };

struct description {
	struct gnss_epoch_station position;
	struct rtcm3_glonass_biases biases;
	char names[NAMES][RTCM3_MAX_TEXT + 1];
	u8 antenna_setup;
};

/* By the stream's number, and the latest of each part under any number. */
static struct description stated[RTCM3_LAST_STATION + 1], latest;

/* The receiver's surveyed position, or else its first fix. */
static struct gnss_epoch_station solved;
static bool surveyed;

/* A Piksi rover passes on its base's position, which is not its own. */
static bool position_is_relayed;

static struct description sent;

struct export_base export_base;

static void set_position(struct gnss_epoch_station *station, const double xyz[3])
{
	gnss_set(station, x, llround(xyz[0] * GNSS_NANO));
	gnss_set(station, y, llround(xyz[1] * GNSS_NANO));
	gnss_set(station, z, llround(xyz[2] * GNSS_NANO));
}

static bool is_on_earth(const double xyz[3])
{
	return fabs(hypot(hypot(xyz[0], xyz[1]), xyz[2]) - WGS84_RADIUS) < 50e3;
}

int export_parse_position(const struct option_spec *option, const char *text)
{
	double xyz[3];
	int end = 0;

	if (sscanf(text, "%lf ,%lf ,%lf %n", &xyz[0], &xyz[1], &xyz[2], &end) != 3 || text[end])
		return option_refuse(option, text, "LAT,LON,HEIGHT or X,Y,Z");
	if (fabs(xyz[0]) <= 90 && fabs(xyz[1]) <= 360 && fabs(xyz[2]) < 100e3)
		wgs84_position(xyz[0], xyz[1], xyz[2], xyz);
	if (!is_on_earth(xyz))
		return option_refuse(option, text, "a place on Earth, in degrees and metres");
	set_position(option->value, xyz);
	return 0;
}

int export_parse_station(const struct option_spec *option, const char *text)
{
	struct gnss_epoch_station *station = option->value;
	s64 id;

	if (!parse_integer(text, 0, RTCM3_LAST_STATION, &id))
		return option_refuse(option, text, "a number from 0 to 4095");
	gnss_set(station, id, id);
	return 0;
}

int export_parse_name(const struct option_spec *option, const char *text)
{
	if (strlen(text) > RTCM3_MAX_TEXT)
		return option_refuse(option, text, "at most 31 characters");
	return option_text(option, text);
}

/* 1007 and 1008 are the start of 1033. */
static void read_names(struct description *into, struct gnss_bits bits)
{
	for (unsigned int name = 0; name < NAMES; name++) {
		unsigned int length = gnss_bits_u(&bits, 8);

		if (!gnss_bits_remain(&bits, 8 * length))
			return;
		memset(into->names[name], 0, sizeof(into->names[name]));
		for (unsigned int i = 0; i < length; i++) {
			char c = gnss_bits_u(&bits, 8);

			if (i < RTCM3_MAX_TEXT)
				into->names[name][i] = c;
		}
		if (name == ANTENNA)
			into->antenna_setup = gnss_bits_u(&bits, 8);
	}
}

static void read_biases(struct description *into, struct gnss_bits bits)
{
	struct rtcm3_glonass_biases *biases = &into->biases;
	bool aligned = gnss_bits_u(&bits, 4) >> 3;
	unsigned int mask = gnss_bits_u(&bits, 4);

	if (!gnss_bits_remain(&bits, 16 * hweight32(mask)))
		return;
	biases->aligned = aligned;
	biases->mask = mask;
	for (size_t i = 0; i < ARRAY_SIZE(biases->bias); i++)
		biases->bias[i] = mask & 8 >> i ? gnss_bits_s(&bits, 16) : 0;
}

static void take_description(const struct gnss_frame *frame)
{
	typeof(&read_names) read = frame->type == 1230 ? read_biases : read_names;
	struct gnss_bits bits = gnss_rtcm3_body(frame);
	unsigned int id = gnss_bits_u(&bits, GNSS_RTCM3_STATION_BITS);

	read(&stated[id], bits);
	read(&latest, bits);
}

/* The mask and the unit are those of 1230. */
static void take_sbp_biases(const struct gnss_frame *frame)
{
	struct rtcm3_glonass_biases *biases = &latest.biases;

	if (frame->payload_length < 1 + sizeof(biases->bias))
		return;
	biases->aligned = false;
	biases->mask = frame->payload[0] & 0xf;
	for (size_t i = 0; i < ARRAY_SIZE(biases->bias); i++)
		biases->bias[i] = get_unaligned_le16(frame->payload + 1 + 2 * i);
}

static int take_frame(struct source *source, const struct gnss_frame *frame)
{
	if (frame->protocol == GNSS_EPOCH_PROTOCOL_RTCM3)
		take_description(frame);
	else if (frame->type == MSG_BASE_POS_ECEF)
		position_is_relayed = gnss_sbp_sender(frame) == GNSS_SBP_RELAYED;
	else if (gnss_sbp_sender(frame) != GNSS_SBP_RELAYED)
		take_sbp_biases(frame);
	return 0;
}

void station_listen(struct source *source)
{
	static const struct gnss_epoch_filter filters[] = {
		{ GNSS_EPOCH_PROTOCOL_RTCM3, 1007, "" },
		{ GNSS_EPOCH_PROTOCOL_RTCM3, 1008, "" },
		{ GNSS_EPOCH_PROTOCOL_RTCM3, 1033, "" },
		{ GNSS_EPOCH_PROTOCOL_RTCM3, 1230, "" },
		{ GNSS_EPOCH_PROTOCOL_SBP, MSG_BASE_POS_ECEF, "" },
		{ GNSS_EPOCH_PROTOCOL_SBP, MSG_GLO_BIASES, "" },
	};

	source->frame = take_frame;
	source->filters = filters;
	source->filter_count = ARRAY_SIZE(filters);
}

static void take_fix(const struct gnss_epoch_fix *fix)
{
	bool manual = GNSS_EPOCH_HAS(fix, quality) && fix->quality == GNSS_EPOCH_QUALITY_MANUAL;
	double xyz[3] = { fix->x / 1e9, fix->y / 1e9, fix->z / 1e9 };

	if (!GNSS_EPOCH_HAS(fix, alt_hae) || fix->mode != GNSS_EPOCH_MODE_3D ||
	    (solved.present && !manual))
		return;
	if (!GNSS_EPOCH_HAS(fix, x))
		wgs84_position(fix->lat / 1e12, fix->lon / 1e12, fix->alt_hae / 1e9, xyz);
	if (!is_on_earth(xyz))
		return;
	set_position(&solved, xyz);
	surveyed = manual;
}

/* A 1005 between two of 1006 does not take the antenna's height away. */
static void take_position(struct gnss_epoch_station *into, const struct gnss_epoch_station *from)
{
	gnss_set(into, x, from->x);
	gnss_set(into, y, from->y);
	gnss_set(into, z, from->z);
	if (GNSS_EPOCH_HAS(from, antenna_height))
		gnss_set(into, antenna_height, from->antenna_height);
}

void station_take_epoch(const struct gnss_epoch *epoch)
{
	const struct gnss_epoch_station *station = &epoch->station;

	take_fix(&epoch->fix);
	if (position_is_relayed || !(station->x || station->y || station->z))
		return;

	take_position(&stated[station->id & RTCM3_LAST_STATION].position, station);
	take_position(&latest.position, station);
}

static void choose_position(struct gnss_epoch_station *position)
{
	static bool told_of_fix;

	if (GNSS_EPOCH_HAS(&export_base.station, x)) {
		*position = export_base.station;
	} else if (!position->present && solved.present) {
		*position = solved;
		if (!surveyed && !told_of_fix)
			report("the first fix serves as the station's position, and rovers inherit its error; see --position");
		told_of_fix |= !surveyed;
	}
}

bool station_has_position(void)
{
	return sent.position.present;
}

void station_describe(const struct rtcm3_writer *writer, unsigned int id, bool alone, bool due)
{
	struct description now;

	memcpy(&now, alone ? &latest : &stated[id], sizeof(now));
	if (stated[id].position.present)
		now.position = stated[id].position;
	choose_position(&now.position);
	if (!due && !memcmp(&now, &sent, sizeof(now)))
		return;

	memcpy(&sent, &now, sizeof(sent));
	if (now.position.present)
		rtcm3_encode_position(writer, &now.position);
	rtcm3_encode_equipment(writer, &(struct rtcm3_equipment){
		.antenna = export_base.antenna ?: now.names[ANTENNA],
		.antenna_setup = now.antenna_setup,
		.antenna_serial = now.names[ANTENNA_SERIAL],
		.receiver = export_base.receiver ?: now.names[RECEIVER],
		.firmware = now.names[FIRMWARE],
		.receiver_serial = now.names[RECEIVER_SERIAL],
	});
	rtcm3_encode_glonass_biases(writer, &now.biases);
}
