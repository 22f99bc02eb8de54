// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The commands of real-time assistance, in both of a Teseo's protocols. */
#include "assist.h"
#include "nav/teseo.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/nmea/fields.h"
#include "sim/assist_store.h"
#include "teseo.h"

#define TIME_FIELDS		6
#define MILLIARCSECONDS		3600000LL	/* in a degree */

static bool time_sentence(struct sim_receiver *rx, struct gnss_fields *fields)
{
	s64 time[TIME_FIELDS];

	for (int i = 0; i < TIME_FIELDS; i++) {
		time[i] = gnss_field_int(fields, 0, 9999);
		if (time[i] == GNSS_ABSENT)
			return false;
	}
	return !gnss_fields_left(fields) && sim_assist_set_time(rx, time);
}

/* It is taken only after a cold start. */
static bool position_sentence(struct sim_receiver *rx, struct gnss_fields *fields)
{
	if (rx->knows & SIM_KNOWS_POSITION ||
	    gnss_field_latitude(fields) == GNSS_ABSENT ||
	    gnss_field_longitude(fields) == GNSS_ABSENT ||
	    gnss_field_int(fields, -1500, 100000) == GNSS_ABSENT || !time_sentence(rx, fields))
		return false;
	rx->knows |= SIM_KNOWS_POSITION;
	return true;
}

static bool is_called(const struct gnss_frame *frame, const char *address)
{
	return gnss_nmea_address_length(frame) == strlen(address) &&
	       !memcmp(frame->payload, address, strlen(address));
}

static bool obey_sentence(struct sim_receiver *rx, const struct gnss_frame *frame, bool refuse)
{
	struct gnss_fields fields = gnss_fields_of(frame);

	if (is_called(frame, "PSTMINITTIME"))
		sim_send_sentence(&rx->out, "PSTMINITTIME%s",
				  !refuse && time_sentence(rx, &fields) ? "OK" : "ERROR");
	else if (is_called(frame, "PSTMINITGPS"))
		sim_send_sentence(&rx->out, "PSTMINITGPS%s",
				  !refuse && position_sentence(rx, &fields) ? "OK" : "ERROR");
	else if (is_called(frame, "PSTMDUMPEPHEMS"))
		sim_assist_list(rx, NAV_EPHEMERIS, SIM_ANY_SYSTEM, 0);
	else if (is_called(frame, "PSTMDUMPALMANAC"))
		sim_assist_list(rx, NAV_ALMANAC, SIM_ANY_SYSTEM, 0);
	else
		return sim_assist_load(rx, frame, refuse);
	return true;
}

static bool time_message(struct sim_receiver *rx, struct gnss_bits *bits)
{
	static const u8 widths[TIME_FIELDS] = { 5, 4, 12, 5, 6, 6 };
	s64 time[TIME_FIELDS];

	for (int i = 0; i < TIME_FIELDS; i++)
		time[i] = gnss_bits_u(bits, widths[i]);
	return !gnss_bits_overrun(bits) && sim_assist_set_time(rx, time);
}

static bool position_message(struct sim_receiver *rx, struct gnss_bits *bits)
{
	s64 latitude = gnss_bits_s(bits, 32), longitude = gnss_bits_s(bits, 32);

	gnss_bits_skip(bits, 21);
	if (gnss_bits_overrun(bits) || abs(latitude) > 90 * MILLIARCSECONDS ||
	    abs(longitude) > 180 * MILLIARCSECONDS)
		return false;
	rx->knows |= SIM_KNOWS_POSITION;
	return true;
}

/* Returns false if TXREQ asks for something else than the store. */
static bool list_request(struct sim_receiver *rx, struct gnss_bits *bits, unsigned int id,
			 bool refuse)
{
	static const struct {
		enum teseo_retransmission request;
		enum nav_kind kind;
		int system;
	} listings[] = {
		{ TESEO_SEND_GPS, NAV_EPHEMERIS, SIM_GPS },
		{ TESEO_SEND_GLONASS, NAV_EPHEMERIS, SIM_GLONASS },
		{ TESEO_SEND_BEIDOU, NAV_EPHEMERIS, SIM_BEIDOU },
		{ TESEO_SEND_QZSS, NAV_EPHEMERIS, SIM_QZSS },
		{ TESEO_SEND_GALILEO, NAV_EPHEMERIS, SIM_GALILEO },
		{ TESEO_SEND_NAVIC, NAV_EPHEMERIS, SIM_NAVIC },
		{ TESEO_SEND_IONOPAR, NAV_IONOSPHERE, SIM_ANY_SYSTEM },
		{ TESEO_SEND_ALMANAC, NAV_ALMANAC, SIM_ANY_SYSTEM },
	};
	unsigned int request = gnss_bits_u(bits, 8), prn = 0;

	for (size_t i = 0; i < ARRAY_SIZE(listings); i++) {
		enum gnss_epoch_system named = SIM_GPS;
		int system = listings[i].system;

		if (listings[i].request != request)
			continue;
		if (request == TESEO_SEND_ALMANAC) {
			refuse |= !nav_teseo_system(gnss_bits_u(bits, 4), &named);
			gnss_bits_skip(bits, 4);	/* band */
			prn = gnss_bits_u(bits, 6);
			system = named;
		}
		sim_teseo_respond(rx, id, !refuse);
		if (!refuse)
			sim_assist_list(rx, listings[i].kind, system, prn);
		return true;
	}
	return false;
}

static bool obey_message(struct sim_receiver *rx, const struct gnss_frame *frame, bool refuse)
{
	struct gnss_bits bits;
	enum teseo_subtype subtype = gnss_teseo_open(frame, &bits);
	unsigned int id = subtype ? gnss_bits_u(&bits, TESEO_RESPONSE_ID_BITS) : 0;

	switch (subtype) {
	case TESEO_INITTIME:
		sim_teseo_respond(rx, id, !refuse && time_message(rx, &bits));
		return true;
	case TESEO_INITPOS:
		sim_teseo_respond(rx, id, !refuse && position_message(rx, &bits));
		return true;
	case TESEO_TXREQ:
		return list_request(rx, &bits, id, refuse);
	case TESEO_ALMANAC:
		sim_teseo_respond(rx, id, sim_assist_load(rx, frame, refuse) && !refuse);
		return true;
	default:
		return sim_assist_load(rx, frame, refuse);
	}
}

bool sim_assist_obey(struct sim_receiver *rx, const struct gnss_frame *frame,
		     bool refuse)
{
	if (frame->protocol == GNSS_EPOCH_PROTOCOL_NMEA)
		return obey_sentence(rx, frame, refuse);
	return obey_message(rx, frame, refuse);
}
