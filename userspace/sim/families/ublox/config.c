// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A u-blox's configuration: its keys, their limits, and what they do. */
#include "ublox.h"

#define SHORTEST_PERIOD_MS	50
#define RETUNE_NS		SIM_MS(400)
#define M8_MOST_SYSTEMS		3
#define MAJOR_SYSTEMS \
	(BIT(SIM_GPS) | BIT(SIM_GLONASS) | BIT(SIM_GALILEO) | BIT(SIM_BEIDOU))

struct sim_ubx_state sim_ubx;

#define FLAG(key, shipped)	{ key, shipped, 0, 1 }
#define COUNT(key, shipped)	{ key, shipped, 0, U32_MAX }
#define COORDINATE(key)		{ key, 0, S32_MIN, S32_MAX }
#define FINE_PART(key)		{ key, 0, -99, 99 }

/* The values as shipped are a real receiver's answers to CFG-VALGET. */
static const struct item {
	u32 key;
	s64 shipped, least, most;
} items[SIM_UBX_ITEMS] = {
	[SIM_PULSE_ON]			= FLAG(0x10050007, 1),
	[SIM_PULSE_FOLLOWS]		= FLAG(0x10050008, 1),
	[SIM_PULSE_USE_LOCKED]		= FLAG(0x10050009, 1),
	[SIM_PULSE_ALIGNED]		= FLAG(0x1005000a, 1),
	[SIM_PULSE_RISING]		= FLAG(0x1005000b, 1),
	[SIM_PREDICT]			= FLAG(0x10230001, 0),
	[SIM_ACK_AIDING]		= FLAG(0x10110025, 0),
	[SIM_USE_GPS]			= FLAG(0x1031001f, 0),
	[SIM_USE_GLONASS]		= FLAG(0x10310025, 0),
	[SIM_USE_GALILEO]		= FLAG(0x10310021, 0),
	[SIM_USE_SBAS]			= FLAG(0x10310020, 0),
	[SIM_USE_QZSS]			= FLAG(0x10310024, 0),
	[SIM_USE_BEIDOU]		= FLAG(0x10310022, 0),
	[SIM_UBX_IN]			= FLAG(0x10730001, 1),
	[SIM_NMEA_IN]			= FLAG(0x10730002, 1),
	[SIM_RTCM3_IN]			= FLAG(0x10730004, 0),
	[SIM_UBX_OUT]			= FLAG(0x10740001, 1),
	[SIM_NMEA_OUT]			= FLAG(0x10740002, 1),
	[SIM_RTCM3_OUT]			= FLAG(0x10740004, 0),
	[SIM_TIME_MODE]			= { 0x20030001, SIM_MOVING, 0, SIM_FIXED },
	[SIM_GEODETIC]			= FLAG(0x20030002, 0),
	[SIM_X_FINE]			= FINE_PART(0x20030006),
	[SIM_Y_FINE]			= FINE_PART(0x20030007),
	[SIM_Z_FINE]			= FINE_PART(0x20030008),
	[SIM_TIME_GRID]			= { 0x2005000c, 0, 0, 4 },
	[SIM_PULSE_BY_FREQUENCY]	= FLAG(0x20050023, 0),
	[SIM_PULSE_BY_LENGTH]		= FLAG(0x20050030, 1),
	[SIM_UTC_VARIANT]		= { 0x2011001c, 0, 0, 7 },
	[SIM_PLATFORM]			= { 0x20110021, 0, 0, 10 },
	[SIM_ELEVATION_MASK]		= { 0x201100a4, 5, -90, 90 },
	[SIM_TIME_REFERENCE]		= { 0x20210003, 1, 0, 4 },
	[SIM_CABLE_DELAY]		= { 0x30050001, 50, S16_MIN, S16_MAX },
	[SIM_STATION]			= { 0x30090001, 0, 0, 4095 },
	[SIM_MEASUREMENT_MS]		= { 0x30210001, 1000, SHORTEST_PERIOD_MS, U16_MAX },
	[SIM_MEASUREMENTS]		= { 0x30210002, 1, 1, 127 },
	[SIM_X]				= COORDINATE(0x40030003),
	[SIM_Y]				= COORDINATE(0x40030004),
	[SIM_Z]				= COORDINATE(0x40030005),
	[SIM_POSITION_ACCURACY]		= { 0x4003000f, 0, 0, 10LL * U32_MAX },
	[SIM_SURVEY_SECONDS]		= COUNT(0x40030010, 0),
	[SIM_SURVEY_LIMIT]		= { 0x40030011, 0, 0, 10LL * U32_MAX },
	[SIM_PULSE_PERIOD]		= COUNT(0x40050002, 1000000),
	[SIM_PULSE_LOCKED_PERIOD]	= COUNT(0x40050003, 1000000),
	[SIM_PULSE_LENGTH]		= COUNT(0x40050004, 0),
	[SIM_PULSE_LOCKED_LENGTH]	= COUNT(0x40050005, 100000),
	[SIM_UART_BAUD]			= { 0x40520001, 0, 0, SIM_MAX_BAUD },
};

static const s64 bauds[] = { 4800, 9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600 };

static unsigned int systems_of(const struct sim_ubx_config *config)
{
	unsigned int systems = 0;

	for (int system = SIM_GPS; system <= SIM_BEIDOU; system++)
		systems |= config->items[SIM_USE_GPS + system] << system;
	return systems;
}

static bool is_possible_baud(const struct sim_receiver *rx, s64 baud)
{
	for (size_t i = 0; i < ARRAY_SIZE(bauds); i++)
		if (bauds[i] == baud)
			return true;
	return baud == rx->factory.baud;
}

static bool is_possible(const struct sim_receiver *rx, const struct sim_ubx_config *config)
{
	unsigned int systems = systems_of(config), majors = hweight32(systems & MAJOR_SYSTEMS);
	const s64 *value = config->items;

	for (size_t i = 0; i < ARRAY_SIZE(items); i++)
		if (value[i] < items[i].least || value[i] > items[i].most)
			return false;
	if (!majors || (sim_ubx_product(rx) == SIM_M8T && majors > M8_MOST_SYSTEMS))
		return false;

	return (value[SIM_USE_GPS] || !value[SIM_USE_QZSS]) &&
	       is_possible_baud(rx, value[SIM_UART_BAUD]);
}

static void derive_settings(const struct sim_ubx_config *config, struct sim_settings *settings)
{
	const s64 *value = config->items;
	s64 length = value[value[SIM_PULSE_USE_LOCKED] ? SIM_PULSE_LOCKED_LENGTH :
							 SIM_PULSE_LENGTH];

	settings->period_ms = value[SIM_MEASUREMENT_MS] * value[SIM_MEASUREMENTS];
	settings->baud = value[SIM_UART_BAUD];
	settings->systems = systems_of(config);
	settings->assist = value[SIM_PREDICT];
	settings->pulse_enabled = value[SIM_PULSE_ON] && length;
	settings->pulse_width_ns = length * NSEC_PER_USEC;
	settings->pulse_inverted = !value[SIM_PULSE_RISING];
	settings->pulse_least_fix = value[SIM_PULSE_LENGTH] ? GNSS_EPOCH_MODE_NONE :
							      GNSS_EPOCH_MODE_2D;
}

/* Writing the mode that it is in does not; nor does turning an F9P's off and on. */
static bool starts_survey(const struct sim_receiver *rx, const s64 *old, const s64 *new)
{
	if (sim_ubx_product(rx) == SIM_M8T)
		return old[SIM_TIME_MODE] != new[SIM_TIME_MODE];

	return old[SIM_SURVEY_SECONDS] != new[SIM_SURVEY_SECONDS] ||
	       old[SIM_SURVEY_LIMIT] != new[SIM_SURVEY_LIMIT];
}

bool sim_ubx_configure(struct sim_receiver *rx, const struct sim_ubx_config *config)
{
	if (!is_possible(rx, config))
		return false;

	if (starts_survey(rx, sim_ubx.ram.items, config->items))
		sim_ubx.survey = (struct sim_ubx_survey){};
	if (systems_of(config) != systems_of(&sim_ubx.ram)) {
		sim_scene_lose_lock(&rx->scene);
		sim_ubx.deaf_until = rx->now + RETUNE_NS;
	}
	/* At once, so that the acknowledgement leaves at the new speed. */
	if (config->items[SIM_UART_BAUD] != rx->settings.baud)
		sim_receiver_set_baud(rx, config->items[SIM_UART_BAUD]);

	sim_ubx.ram = *config;
	derive_settings(config, &rx->settings);
	rx->assisting = rx->settings.assist;
	return true;
}

void sim_ubx_load(struct sim_receiver *rx)
{
	sim_ubx.ram = sim_ubx.flash;
	sim_ubx.survey = (struct sim_ubx_survey){};
	derive_settings(&sim_ubx.flash, &rx->flash);
	sim_ubx_configure(rx, &sim_ubx.flash);
}

void sim_ubx_prepare(struct sim_receiver *rx, bool ubx)
{
	struct sim_ubx_config *config = &sim_ubx.factory;
	s64 *value = config->items;

	*config = (struct sim_ubx_config){};
	for (size_t i = 0; i < ARRAY_SIZE(items); i++)
		value[i] = items[i].shipped;
	for (int system = SIM_GPS; system <= SIM_BEIDOU; system++)
		value[SIM_USE_GPS + system] = rx->factory.systems >> system & 1;
	value[SIM_MEASUREMENT_MS] = rx->factory.period_ms;
	value[SIM_UART_BAUD] = rx->factory.baud;
	value[SIM_PULSE_RISING] = !rx->factory.pulse_inverted;
	value[SIM_RTCM3_IN] = sim_ubx_product(rx) == SIM_F9P;

	for (int i = 0; sim_ubx_outputs[i].type; i++)
		if (sim_ubx_outputs[i].products & sim_ubx_product(rx))
			memset(config->rates[i], ubx ? sim_ubx_outputs[i].in_ubx_setup :
						       sim_ubx_outputs[i].shipped, SIM_UBX_PORTS);

	derive_settings(config, &rx->factory);
	sim_ubx.booted_at = rx->now;
	sim_ubx.flash = *config;
	sim_ubx.ram = *config;
}

u32 sim_ubx_key(unsigned int index)
{
	if (index < ARRAY_SIZE(items))
		return items[index].key;

	index -= ARRAY_SIZE(items);
	for (const struct sim_ubx_output *output = sim_ubx_outputs; output->type; output++) {
		if (!(output->products & SIM_F9P))
			continue;
		if (index < SIM_UBX_PORTS)
			return output->key + index;
		index -= SIM_UBX_PORTS;
	}
	return 0;
}

static const struct item *find_item(u32 key)
{
	for (size_t i = 0; i < ARRAY_SIZE(items); i++)
		if (items[i].key == key)
			return &items[i];
	return NULL;
}

/* The index of the output whose rate on some port has @key, or -1. */
static int find_output(u32 key)
{
	for (int i = 0; sim_ubx_outputs[i].type; i++)
		if (sim_ubx_outputs[i].products & SIM_F9P &&
		    key - sim_ubx_outputs[i].key < SIM_UBX_PORTS)
			return i;
	return -1;
}

bool sim_ubx_get_key(const struct sim_ubx_config *config, u32 key, u64 *value)
{
	const struct item *item = find_item(key);
	int output = find_output(key);

	if (item)
		*value = config->items[item - items];
	else if (output >= 0)
		*value = config->rates[output][key - sim_ubx_outputs[output].key];
	return item || output >= 0;
}

bool sim_ubx_set_key(struct sim_ubx_config *config, u32 key, u64 value)
{
	const struct item *item = find_item(key);
	int output = find_output(key);

	if (item && item->least < 0)
		config->items[item - items] = sign_extend64(value, 8 * sim_ubx_key_size(key) - 1);
	else if (item)
		config->items[item - items] = value;
	else if (output >= 0)
		config->rates[output][key - sim_ubx_outputs[output].key] = value;
	return item || output >= 0;
}
