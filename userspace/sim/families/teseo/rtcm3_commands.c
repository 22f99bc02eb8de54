// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A Teseo's RTCM3 input messages, and its answers. */
#include "assist.h"
#include "sim/assist_store.h"
#include "sim/standard/rtcm3.h"
#include "teseo.h"

#define ALL_PAGES		255
#define SOFTWARE_RESET		BIT(31)
#define AUX_SYSTEM_STATUS	3
#define TEST_RESTORE_DEFAULTS	6

#define NEVER			(-1)
#define GROUPS_PER_LINE		8
#define MSM_GROUP		1
#define EPHEMERIS_GROUP		2
#define GROUP_DISABLED		0xf

enum block { CURRENT = 1, FACTORY, SAVED };

enum wanted {
	WANT_RCC		= 10,
	WANT_FWVER		= 11,
	WANT_PPS		= 15,
};

enum pps_command {
	PPS_ON_OFF		= 1,
	PPS_WIDTH		= 5,
	PPS_PULSE_DATA		= 7,
	PPS_LEAST_FIX		= 8,
	PPS_TIMING_DATA		= 12,
};

/* The proprietary messages whose intervals can be set, with their groups. */
static const struct {
	enum sim_teseo_interval interval;
	enum sim_teseo_subtype subtype;
	unsigned int group;
} periodic[] = {
	{ SIM_TESEO_STATUS, SIM_TESEO_RSS, 4 },
	{ SIM_TESEO_PROTECTION, SIM_TESEO_POSQM, 9 },
	{ SIM_TESEO_RF_STATUS, SIM_TESEO_RFS, 18 },
	{ SIM_TESEO_SIGNAL_QUALITY, SIM_TESEO_SIGQM2, 20 },
	{ SIM_TESEO_POSITION, SIM_TESEO_EPVT, 21 },
	{ SIM_TESEO_SKY, SIM_TESEO_STGSV, 23 },
	{ SIM_TESEO_USED, SIM_TESEO_STGSA, 24 },
	{ SIM_TESEO_ERRORS, SIM_TESEO_STGST, 26 },
};

static s64 group_interval(const struct sim_settings *settings, unsigned int group)
{
	static const s16 seconds[] = { 0, 1, 2, 3, 4, 5, 10, 20, 30, 60, 120, 180, 300 };
	u32 line = settings->pages[SIM_TESEO_INTERVAL_PAGE][group / GROUPS_PER_LINE];
	unsigned int code = line >> group % GROUPS_PER_LINE * 4 & 0xf;

	return code < ARRAY_SIZE(seconds) ? seconds[code] * 10 : NEVER;
}

static void take_up_intervals(struct sim_settings *settings)
{
	for (int system = 0; system < GNSS_SYSTEM_COUNT; system++)
		settings->intervals[system] = group_interval(settings, MSM_GROUP);
	settings->intervals[SIM_TESEO_EPHEMERIS] = group_interval(settings, EPHEMERIS_GROUP);
	for (size_t i = 0; i < ARRAY_SIZE(periodic); i++)
		settings->intervals[periodic[i].interval] =
			group_interval(settings, periodic[i].group);
}

static unsigned int own_number(const struct sim_receiver *rx)
{
	return rx->conditions.old_firmware ? SIM_TESEO_OLD_NUMBER : SIM_TESEO_NUMBER;
}

static bool renumber(struct sim_output *out, u8 *frame, size_t size)
{
	unsigned int number = own_number(container_of(out, struct sim_receiver, out));
	u8 *payload = frame + GNSS_RTCM3_HEADER;

	if (number != SIM_TESEO_NUMBER && get_unaligned_be16(payload) >> 4 == SIM_TESEO_NUMBER) {
		put_unaligned_be16(number << 4 | (payload[1] & 0xf), payload);
		gnss_rtcm3_seal(frame, size - GNSS_RTCM3_HEADER - GNSS_RTCM3_TRAILER);
	}
	return true;
}

void sim_teseo_rtcm3_prepare(struct sim_receiver *rx)
{
	rx->out.screen = renumber;
	sim_teseo_prepare(rx);
	/* Group 0, the legacy observations, is off too. */
	rx->factory.pages[SIM_TESEO_INTERVAL_PAGE][0] =
		GROUP_DISABLED | GROUP_DISABLED << EPHEMERIS_GROUP * 4;
	take_up_intervals(&rx->factory);
}

void sim_teseo_respond(struct sim_receiver *rx, unsigned int id, bool accepted)
{
	struct sim_message message = {};

	if (!id)
		return;
	sim_teseo_begin(&message, SIM_TESEO_RESP);
	sim_put_bits(&message, 10, id);
	sim_put_bits(&message, 16, !accepted);
	sim_send_rtcm3(&rx->out, &message);
}

static void send_system_status(struct sim_receiver *rx)
{
	struct sim_message message = {};

	sim_teseo_begin(&message, SIM_TESEO_AUX);
	sim_put_bits(&message, 8, AUX_SYSTEM_STATUS);
	sim_put_bits(&message, 31, 1);		/* the 32 kHz oscillator runs */
	sim_put_bits(&message, 1, !rx->suspended);
	sim_send_rtcm3(&rx->out, &message);
}

static void send_version(struct sim_receiver *rx)
{
	struct sim_message message = {};
	char text[U8_MAX];
	int length = snprintf(text, sizeof(text), "%s;%s", SIM_TESEO_LIBRARY, rx->model->firmware);

	sim_teseo_begin(&message, SIM_TESEO_FWVER);
	sim_put_bits(&message, 8, length);
	sim_put_bytes(&message, text, length);
	sim_send_rtcm3(&rx->out, &message);
}

void sim_teseo_rtcm3_greet(struct sim_receiver *rx)
{
	send_system_status(rx);
	send_version(rx);
}

static void send_page(struct sim_receiver *rx, enum block block, unsigned int page,
		      unsigned int lines, bool more)
{
	const struct sim_settings *blocks[] = {
		[CURRENT] = &rx->settings, [FACTORY] = &rx->factory, [SAVED] = &rx->flash,
	};
	struct sim_message message = {};

	sim_teseo_begin(&message, SIM_TESEO_RCC);
	sim_put_bits(&message, 10, 0);		/* response id */
	sim_put_bits(&message, 2, rx->conditions.old_firmware ? 0 : block);
	sim_put_bits(&message, 8, page);
	sim_put_bits(&message, 1, more);
	sim_put_bits(&message, 1, 0);		/* write flag */
	sim_put_bits(&message, SIM_TESEO_LINES, lines);
	for (int line = 0; line < SIM_TESEO_LINES; line++)
		if (lines & BIT(line))
			sim_put_bits(&message, 32, blocks[block]->pages[page][line]);
	sim_send_rtcm3(&rx->out, &message);
}

static bool send_pages(struct sim_receiver *rx, struct gnss_bits *bits)
{
	unsigned int page = gnss_bits_u(bits, 8);
	unsigned int lines = gnss_bits_u(bits, SIM_TESEO_LINES);
	enum block block = gnss_bits_u(bits, 2);

	if (gnss_bits_overrun(bits) || !block || (page >= SIM_TESEO_PAGES && page != ALL_PAGES))
		return false;
	for (unsigned int i = 0; i < SIM_TESEO_PAGES; i++)
		if (page == i || page == ALL_PAGES)
			send_page(rx, block, i, lines, page != i && i < SIM_TESEO_PAGES - 1);
	return true;
}

static bool send_pulse_settings(struct sim_receiver *rx, enum pps_command command)
{
	const struct sim_settings *settings = &rx->settings;
	struct sim_message message = {};

	sim_teseo_begin(&message, SIM_TESEO_PPS);
	sim_put_bits(&message, 10, 0);			/* response id */
	sim_put_bits(&message, 5, command);
	if (command == PPS_PULSE_DATA) {
		sim_put_bits(&message, 2 + 4, 0);	/* every second, of UTC */
		sim_put_bits(&message, 32, settings->pulse_delay_ns);
		sim_put_bits(&message, 30, settings->pulse_width_ns);
		sim_put_bits(&message, 1, settings->pulse_inverted);
	} else if (command == PPS_TIMING_DATA) {
		sim_put_bits(&message, 2, settings->pulse_least_fix + 1);
		sim_put_bits(&message, 8 + 8, 0);	/* any satellites, at any elevation */
		sim_put_bits(&message, 32, BIT(0));	/* of GPS */
		sim_put_bits(&message, 4 * 16, 0);	/* no path delays */
	} else {
		return false;
	}
	sim_send_rtcm3(&rx->out, &message);
	return true;
}

static bool retransmit(struct sim_receiver *rx, struct gnss_bits *bits)
{
	switch (gnss_bits_u(bits, 8)) {
	case WANT_RCC:
		return send_pages(rx, bits);
	case WANT_FWVER:
		send_version(rx);
		return true;
	case WANT_PPS:
		return send_pulse_settings(rx, gnss_bits_u(bits, 5));
	}
	return false;
}

static void write_lines(struct sim_settings *settings, unsigned int page, unsigned int lines,
			struct gnss_bits words)
{
	for (int line = 0; line < SIM_TESEO_LINES; line++)
		if (lines & BIT(line))
			settings->pages[page][line] = gnss_bits_u(&words, 32);
	if (page == SIM_TESEO_INTERVAL_PAGE)
		take_up_intervals(settings);
}

static bool configure(struct sim_receiver *rx, struct gnss_bits *bits)
{
	unsigned int page, lines;
	bool to_flash;

	gnss_bits_skip(bits, 2);	/* block */
	page = gnss_bits_u(bits, 8);
	gnss_bits_skip(bits, 1);	/* continuation */
	to_flash = gnss_bits_u(bits, 1);
	lines = gnss_bits_u(bits, SIM_TESEO_LINES);
	if (page >= SIM_TESEO_PAGES || !gnss_bits_remain(bits, 32 * hweight32(lines)))
		return false;

	write_lines(&rx->settings, page, lines, *bits);
	if (to_flash) {
		u32 *signal_page = rx->flash.pages[SIM_TESEO_SIGNAL_PAGE];

		/* The constellations are read from there at the next boot. */
		write_lines(&rx->flash, page, lines, *bits);
		sim_teseo_set_constellations(rx->model, &rx->flash,
					     signal_page[SIM_TESEO_CONSTELLATION_LINE]);
		rx->tally.flash_writes++;
	}
	return true;
}

static bool set_pulse(struct sim_receiver *rx, struct gnss_bits *bits)
{
	static const u8 widths[32] = { [PPS_ON_OFF] = 1, [PPS_WIDTH] = 30, [PPS_LEAST_FIX] = 2 };
	enum pps_command command = gnss_bits_u(bits, 5);
	s64 value;

	if (!widths[command] || !gnss_bits_remain(bits, widths[command]))
		return false;
	value = gnss_bits_u(bits, widths[command]);
	if (command == PPS_ON_OFF)
		rx->settings.pulse_enabled = value;
	else if (command == PPS_WIDTH && value <= NSEC_PER_SEC)
		rx->settings.pulse_width_ns = value;
	else if (command == PPS_LEAST_FIX && value)
		rx->settings.pulse_least_fix = value - 1;
	else
		return false;
	return true;
}

static bool set_interval(struct sim_receiver *rx, struct gnss_bits *bits)
{
	unsigned int number = gnss_bits_u(bits, 12);
	unsigned int subtype = gnss_bits_u(bits, 8);
	s64 interval = gnss_bits_s(bits, 16);
	s64 *intervals = rx->settings.intervals;

	if (gnss_bits_overrun(bits) || interval < NEVER)
		return false;
	/* Observations are either on or off. */
	for (int system = 0; system < GNSS_SYSTEM_COUNT; system++)
		if (number == sim_msm7_number(system) && interval <= 0)
			intervals[system] = interval;
	if (number == SIM_GPS_EPHEMERIS)
		intervals[SIM_TESEO_EPHEMERIS] = interval;
	for (size_t i = 0; i < ARRAY_SIZE(periodic); i++)
		if (number == own_number(rx) && subtype == periodic[i].subtype)
			intervals[periodic[i].interval] = interval;
	return true;
}

static bool suspend(struct sim_receiver *rx, struct gnss_bits *bits)
{
	sim_receiver_suspend(rx);
	send_system_status(rx);
	return true;
}

static bool restart(struct sim_receiver *rx, struct gnss_bits *bits)
{
	u32 mask = gnss_bits_u(bits, 32);

	if (gnss_bits_overrun(bits))
		return false;
	if (mask & SOFTWARE_RESET) {
		sim_assist_forget(rx, mask & SIM_KNOWS_ALL);
		sim_receiver_reboot(rx);
	} else {
		sim_receiver_restart(rx, mask & SIM_KNOWS_ALL);
	}
	return true;
}

static bool test(struct sim_receiver *rx, struct gnss_bits *bits)
{
	if (gnss_bits_u(bits, 8) != TEST_RESTORE_DEFAULTS)
		return false;
	rx->flash = rx->factory;
	rx->tally.flash_writes++;
	return true;
}

/* Of the sensors only the odometer is taken. A message that decodes is sent back. */
static bool take_sensors(struct sim_receiver *rx, struct gnss_bits *bits)
{
	enum { COMMON = 0, ODOMETER = 3, TEMPERATURE = 24, ACCELEROMETER = 30, GYROSCOPE = 31 };
	struct sim_message echo = {};
	s64 ticks = -1;

	for (unsigned int entries = gnss_bits_u(bits, 8); entries; entries--) {
		unsigned int sensor = gnss_bits_u(bits, 8);

		gnss_bits_skip(bits, 32);	/* CPU time */
		if (sensor == ODOMETER)
			ticks = gnss_bits_u(bits, 32 + 1) >> 1;
		else if (sensor == COMMON)
			gnss_bits_skip(bits, 4 * gnss_bits_u(bits, 6));
		else if (sensor == TEMPERATURE)
			gnss_bits_skip(bits, 16 + 1);
		else if (sensor == ACCELEROMETER || sensor == GYROSCOPE)
			gnss_bits_skip(bits, 3 * 16);
		else
			return false;
	}
	if (gnss_bits_overrun(bits))
		return false;

	if (ticks >= 0) {
		rx->tally.wheel_messages++;
		rx->tally.wheel_ticks = ticks;
	}
	sim_put_bytes(&echo, bits->data, bits->size / 8);
	sim_send_rtcm3(&rx->out, &echo);
	return true;
}

static const struct command {
	enum sim_teseo_subtype subtype;
	bool has_response_id;
	bool on_app2;
	bool (*run)(struct sim_receiver *rx, struct gnss_bits *bits);
} commands[] = {
	{ SIM_TESEO_RCC, true, false, configure },
	{ SIM_TESEO_PPS, true, false, set_pulse },
	{ SIM_TESEO_TXREQ, true, true, retransmit },
	{ SIM_TESEO_SUSPEND, false, true, suspend },
	{ SIM_TESEO_RESTART, false, true, restart },
	{ SIM_TESEO_SETMTI, false, false, set_interval },
	{ SIM_TESEO_TEST, false, false, test },
	{ SIM_TESEO_SENS, false, false, take_sensors },
};

void sim_teseo_rtcm3_obey(struct sim_receiver *rx, const struct gnss_frame *frame,
			  bool refuse)
{
	bool app2 = rx->model->traits & SIM_SAFETY_FIRMWARE;
	struct gnss_bits bits = gnss_frame_bits(frame);
	unsigned int number = gnss_bits_u(&bits, 12);
	unsigned int subtype = gnss_bits_u(&bits, 8);

	/* Newer firmware takes both numbers, as the document's examples have the old one. */
	if (number == SIM_TESEO_NUMBER && rx->conditions.old_firmware)
		return;
	if ((!app2 && sim_assist_obey(rx, frame, refuse)) ||
	    (number != SIM_TESEO_NUMBER && number != SIM_TESEO_OLD_NUMBER))
		return;

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		const struct command *command = &commands[i];
		unsigned int id;

		if (command->subtype != subtype || (app2 && !command->on_app2))
			continue;
		id = command->has_response_id ? gnss_bits_u(&bits, 10) : 0;
		sim_teseo_respond(rx, id, !refuse && command->run(rx, &bits));
	}
}
