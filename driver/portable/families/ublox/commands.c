// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The settings of a u-blox. All are made in RAM, and act at once. */
#include "outputs.h"

/* CFG-RST: what to forget, and what to do. */
#define RST_MODE	2
#define RST_SIZE	4

enum reset_mode { RESET_SOFTWARE = 1, RESET_ENGINE = 2, STOP_ENGINE = 8, START_ENGINE = 9 };

static const u16 forgotten[] = {
	[GNSS_RESTART_HOT] = 0,
	[GNSS_RESTART_WARM] = BIT(0),
	[GNSS_RESTART_COLD] = U16_MAX,
	[GNSS_RESTART_REBOOT] = 0,
};

/* CFG-CFG: masks of the sections to clear, save and load, then of the memories. */
#define CFG_SAVE	4
#define CFG_MEMORIES	12
#define CFG_SIZE	13
#define ALL_SECTIONS	0x1f1f
#define ALL_MEMORIES	0x17

/* It has no reply: that to the next request vouches for it. */
static int reset(struct gnss_link *link, enum reset_mode mode, u16 forget)
{
	int ret;

	put_unaligned_le16(forget, ubx_payload(link));
	put_unaligned_le16(mode, ubx_payload(link) + RST_MODE);
	ret = gnss_ubx_command(link, UBX_CFG_RST, RST_SIZE);
	if (ret || mode == RESET_SOFTWARE)
		return ret;

	/* The first may reach it while it is restarting. */
	ret = gnss_ubx_command(link, UBX_MON_VER, 0);
	return ret == -ETIMEDOUT ? gnss_ubx_command(link, UBX_MON_VER, 0) : ret;
}

static int save(struct gnss_link *link)
{
	u8 *payload = memset(ubx_payload(link), 0, CFG_SIZE);

	put_unaligned_le32(ALL_SECTIONS, payload + CFG_SAVE);
	payload[CFG_MEMORIES] = ALL_MEMORIES;
	return gnss_ubx_command(link, UBX_CFG_CFG, CFG_SIZE);
}

static u32 stages(const struct gnss_frame *request, u32 *baud)
{
	return request->type == UBX_CFG_CFG && request->payload_length >= CFG_MEMORIES &&
	       get_unaligned_le32(request->payload + CFG_SAVE) ? BIT(GNSS_SAVE) : 0;
}

static int set_period(struct gnss_link *link, u32 ms)
{
	const struct ubx_item rate[] = {
		{ UBX_KEY_MEASUREMENT_MS, ms }, { UBX_KEY_MEASUREMENTS_PER_FIX, 1 },
	};

	return gnss_ubx_write(link, rate, ARRAY_SIZE(rate));
}

/* A pulse has one width while the receiver is locked to GNSS time, and one while not. */
enum { TWO_WIDTHS, IN_US, UNLOCKED, LOCKED, PULSE_ITEMS };

static int read_pulse(struct gnss_link *link, struct ubx_item *pulse)
{
	int ret;

	pulse[TWO_WIDTHS].key = UBX_KEY_PULSE_TWO_WIDTHS;
	pulse[IN_US].key = UBX_KEY_PULSE_IN_US;
	pulse[UNLOCKED].key = UBX_KEY_PULSE_WIDTH;
	pulse[LOCKED].key = UBX_KEY_PULSE_LOCKED_WIDTH;
	ret = gnss_ubx_read(link, pulse, PULSE_ITEMS);
	if (!ret && !pulse[TWO_WIDTHS].value)
		pulse[LOCKED].value = pulse[UNLOCKED].value;
	return ret;
}

static int get_pulse(struct gnss_link *link, enum gnss_setting setting, u32 *value)
{
	struct ubx_item pulse[PULSE_ITEMS] = { };
	int ret = read_pulse(link, pulse);

	if (ret || !pulse[IN_US].value)
		return ret ?: -ENODATA;

	if (setting == GNSS_PULSE_WIDTH)
		*value = pulse[LOCKED].value;
	else
		*value = pulse[UNLOCKED].value ? GNSS_EPOCH_MODE_NONE : GNSS_EPOCH_MODE_2D;
	return 0;
}

static int set_pulse(struct gnss_link *link, enum gnss_setting setting, u32 value)
{
	struct ubx_item pulse[PULSE_ITEMS] = { };
	bool always;
	int ret;

	if (setting == GNSS_PULSE_LEAST_FIX && value == GNSS_EPOCH_MODE_3D)
		return -EINVAL;

	ret = read_pulse(link, pulse);
	if (ret)
		return ret;

	if (setting == GNSS_PULSE_WIDTH) {
		always = pulse[UNLOCKED].value;
		pulse[LOCKED].value = value;
	} else if (pulse[IN_US].value) {
		always = value == GNSS_EPOCH_MODE_NONE;
	} else {
		/* Someone has set a duty cycle; only a width replaces that. */
		return -EOPNOTSUPP;
	}

	pulse[TWO_WIDTHS].value = true;
	pulse[IN_US].value = true;
	pulse[UNLOCKED].value = always ? pulse[LOCKED].value : 0;
	return gnss_ubx_write(link, pulse, PULSE_ITEMS);
}

static int configure(struct gnss_link *link, enum gnss_setting setting, u32 value)
{
	switch (setting) {
	case GNSS_FIX_PERIOD:
		return set_period(link, value);
	case GNSS_CONSTELLATIONS:
		return gnss_ubx_set_systems(link, value);
	case GNSS_PULSE_WIDTH:
	case GNSS_PULSE_LEAST_FIX:
		return set_pulse(link, setting, value);
	case GNSS_PULSE_ENABLE:
		return gnss_ubx_write_one(link, UBX_KEY_PULSE_ON, value);
	case GNSS_POSITION_INTERVAL:
	case GNSS_SATELLITE_INTERVAL:
	case GNSS_OBSERVATION_INTERVAL:
	case GNSS_EPHEMERIS_INTERVAL:
		return gnss_ubx_set_interval(link, setting, value);
	case GNSS_ASSISTED:
		return gnss_ubx_write_one(link, UBX_KEY_PREDICT_ORBITS, value);
	case GNSS_RECEIVER_BAUD:
		return ubx_is_on_uart(link) ? gnss_ubx_write_one(link, UBX_KEY_BAUD, value) :
					      -EOPNOTSUPP;
	case GNSS_ROLE:
		return gnss_ubx_set_role(link, value);
	case GNSS_SURVEY:
		return gnss_ubx_set_survey(link, value);
	case GNSS_FIXED_POSITION:
		return gnss_ubx_set_position(link, value);
	default:
		return -EOPNOTSUPP;
	}
}

static int set(struct gnss_link *link, enum gnss_setting setting, u32 value)
{
	switch (setting) {
	case GNSS_SUSPEND:
		return reset(link, value ? STOP_ENGINE : START_ENGINE, 0);
	case GNSS_RESTART:
		return reset(link, value == GNSS_RESTART_REBOOT ? RESET_SOFTWARE : RESET_ENGINE,
			     forgotten[value]);
	case GNSS_SAVE:
		return save(link);
	default:
		return gnss_ubx_identify(link) ?: configure(link, setting, value);
	}
}

static int get(struct gnss_link *link, enum gnss_setting setting, u32 *value)
{
	int ret = setting == GNSS_ROLE ? -ENODATA : gnss_ubx_identify(link);

	if (ret)
		return ret;

	switch (setting) {
	case GNSS_FIX_PERIOD:
		return gnss_ubx_get_period(link, value);
	case GNSS_CONSTELLATIONS:
		return gnss_ubx_get_systems(link, value);
	case GNSS_PULSE_WIDTH:
	case GNSS_PULSE_LEAST_FIX:
		return get_pulse(link, setting, value);
	case GNSS_PULSE_ENABLE:
		return gnss_ubx_read_one(link, UBX_KEY_PULSE_ON, value);
	case GNSS_POSITION_INTERVAL:
	case GNSS_SATELLITE_INTERVAL:
	case GNSS_OBSERVATION_INTERVAL:
	case GNSS_EPHEMERIS_INTERVAL:
		return gnss_ubx_get_interval(link, setting, value);
	case GNSS_ASSISTED:
		return gnss_ubx_read_one(link, UBX_KEY_PREDICT_ORBITS, value);
	case GNSS_SURVEY:
		return gnss_ubx_get_survey(link, value);
	case GNSS_FIXED_POSITION:
		return gnss_ubx_get_position(link, value);
	default:
		return -ENODATA;
	}
}

const struct gnss_dialect gnss_ublox_ubx = {
	.protocol = GNSS_EPOCH_PROTOCOL_UBX,
	.also_observes = BIT(GNSS_EPOCH_PROTOCOL_NMEA),
	.has_reply = gnss_ubx_has_reply,
	.judge = gnss_ubx_judge,
	.is_last = gnss_ubx_is_last,
	.observe = gnss_ubx_observe,
	.stages = stages,
	.set = set,
	.get = get,
	.get_version = gnss_ubx_get_version,
};
