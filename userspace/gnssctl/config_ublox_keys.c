// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Names from u-blox's interface descriptions. Those for ports follow a pattern. */
#include <stdio.h>

#include "config_ublox_keys.h"
#include "portable/families/ublox/keys.h"

#define KEY(name, key)		{ name, key, false }
#define SIGNED(name, key)	{ name, key, true }

/* Each port has a group for the protocols in, and one for those out. */
#define PROTOCOL_KEY(port, way, item)	(0x10710000 + ((2 * (port) + (way)) << 16) + (item))

static const struct {
	const char *name;
	u32 key;
	bool is_signed;
} singles[] = {
	KEY("RATE-MEAS", 0x30210001), KEY("RATE-NAV", 0x30210002),
	KEY("RATE-TIMEREF", 0x20210003),
	KEY("NAVSPG-FIXMODE", 0x20110011), KEY("NAVSPG-UTCSTANDARD", 0x2011001c),
	KEY("NAVSPG-DYNMODEL", 0x20110021), KEY("NAVSPG-ACKAIDING", 0x10110025),
	KEY("NAVSPG-INFIL_MINCNO", 0x201100a3), SIGNED("NAVSPG-INFIL_MINELEV", 0x201100a4),
	KEY("ANA-USE_ANA", 0x10230001), KEY("ITFM-ENABLE", 0x1041000d),
	KEY("NMEA-HIGHPREC", 0x10930006), KEY("RTCM-DF003_OUT", 0x30090001),
	KEY("HW-ANT_CFG_VOLTCTRL", 0x10a3002e), KEY("HW-ANT_CFG_SHORTDET", 0x10a3002f),
	KEY("HW-ANT_CFG_OPENDET", 0x10a30031),
	KEY("SIGNAL-GPS_ENA", 0x1031001f), KEY("SIGNAL-GPS_L1CA_ENA", 0x10310001),
	KEY("SIGNAL-GPS_L2C_ENA", 0x10310003), KEY("SIGNAL-GPS_L5_ENA", 0x10310004),
	KEY("SIGNAL-SBAS_ENA", 0x10310020),
	KEY("SIGNAL-GAL_ENA", 0x10310021), KEY("SIGNAL-GAL_E1_ENA", 0x10310007),
	KEY("SIGNAL-GAL_E5A_ENA", 0x10310009), KEY("SIGNAL-GAL_E5B_ENA", 0x1031000a),
	KEY("SIGNAL-BDS_ENA", 0x10310022), KEY("SIGNAL-BDS_B1_ENA", 0x1031000d),
	KEY("SIGNAL-BDS_B2_ENA", 0x1031000e), KEY("SIGNAL-BDS_B1C_ENA", 0x1031000f),
	KEY("SIGNAL-BDS_B2A_ENA", 0x10310028),
	KEY("SIGNAL-QZSS_ENA", 0x10310024), KEY("SIGNAL-GLO_ENA", 0x10310025),
	KEY("SIGNAL-GLO_L1_ENA", 0x10310018), KEY("SIGNAL-GLO_L2_ENA", 0x1031001a),
	KEY("SIGNAL-NAVIC_ENA", 0x10310026),
	KEY("TMODE-MODE", 0x20030001), KEY("TMODE-POS_TYPE", 0x20030002),
	SIGNED("TMODE-ECEF_X", 0x40030003), SIGNED("TMODE-ECEF_Y", 0x40030004),
	SIGNED("TMODE-ECEF_Z", 0x40030005), SIGNED("TMODE-ECEF_X_HP", 0x20030006),
	SIGNED("TMODE-ECEF_Y_HP", 0x20030007), SIGNED("TMODE-ECEF_Z_HP", 0x20030008),
	SIGNED("TMODE-LAT", 0x40030009), SIGNED("TMODE-LON", 0x4003000a),
	SIGNED("TMODE-HEIGHT", 0x4003000b), KEY("TMODE-FIXED_POS_ACC", 0x4003000f),
	KEY("TMODE-SVIN_MIN_DUR", 0x40030010), KEY("TMODE-SVIN_ACC_LIMIT", 0x40030011),
	SIGNED("TP-ANT_CABLEDELAY", 0x30050001), KEY("TP-PERIOD_TP1", 0x40050002),
	KEY("TP-PERIOD_LOCK_TP1", 0x40050003), KEY("TP-LEN_TP1", 0x40050004),
	KEY("TP-LEN_LOCK_TP1", 0x40050005), SIGNED("TP-USER_DELAY_TP1", 0x40050006),
	KEY("TP-TP1_ENA", 0x10050007), KEY("TP-USE_LOCKED_TP1", 0x10050009),
	KEY("TP-POL_TP1", 0x1005000b), KEY("TP-TIMEGRID_TP1", 0x2005000c),
	KEY("UART1-BAUDRATE", 0x40520001), KEY("UART2-BAUDRATE", 0x40530001),
};

struct part {
	const char *name;
	u16 code;
};

static const struct part messages[] = {
	{ "NMEA_ID_RMC", 0x0ab }, { "NMEA_ID_VTG", 0x0b0 }, { "NMEA_ID_GGA", 0x0ba },
	{ "NMEA_ID_GSA", 0x0bf }, { "NMEA_ID_GSV", 0x0c4 }, { "NMEA_ID_GLL", 0x0c9 },
	{ "NMEA_ID_GST", 0x0d3 }, { "NMEA_ID_ZDA", 0x0d8 },
	{ "RTCM_3X_TYPE1005", 0x2bd }, { "RTCM_3X_TYPE1074", 0x35e },
	{ "RTCM_3X_TYPE1077", 0x2cc }, { "RTCM_3X_TYPE1084", 0x363 },
	{ "RTCM_3X_TYPE1087", 0x2d1 }, { "RTCM_3X_TYPE1094", 0x368 },
	{ "RTCM_3X_TYPE1097", 0x318 }, { "RTCM_3X_TYPE1124", 0x36d },
	{ "RTCM_3X_TYPE1127", 0x2d6 }, { "RTCM_3X_TYPE1230", 0x303 },
	{ "UBX_MON_HW", 0x1b4 }, { "UBX_MON_RF", 0x359 }, { "UBX_NAV_CLOCK", 0x065 },
	{ "UBX_NAV_DOP", 0x038 }, { "UBX_NAV_EOE", 0x15f }, { "UBX_NAV_HPPOSECEF", 0x02e },
	{ "UBX_NAV_HPPOSLLH", 0x033 }, { "UBX_NAV_PVT", 0x006 }, { "UBX_NAV_RELPOSNED", 0x08d },
	{ "UBX_NAV_SAT", 0x015 }, { "UBX_NAV_SIG", 0x345 }, { "UBX_NAV_STATUS", 0x01a },
	{ "UBX_NAV_SVIN", 0x088 }, { "UBX_NAV_TIMEGPS", 0x047 }, { "UBX_NAV_TIMELS", 0x060 },
	{ "UBX_NAV_TIMEUTC", 0x05b }, { "UBX_RXM_RAWX", 0x2a4 }, { "UBX_RXM_SFRBX", 0x231 },
	{ "UBX_SEC_SIG", 0x634 }, { "UBX_TIM_SVIN", 0x097 }, { "UBX_TIM_TM2", 0x178 },
	{ "UBX_TIM_TP", 0x17d },
};

static const struct part protocols[] = { { "UBX", 1 }, { "NMEA", 2 }, { "RTCM3X", 4 } };
static const char *const ports[] = { "I2C", "UART1", "UART2", "USB", "SPI" };
static const char *const ways[] = { "IN", "OUT" };

/* The key of number @index, and its name; 0 after the last. */
static u32 known_key(size_t index, char name[UBLOX_KEY_NAME_ROOM])
{
	unsigned int port, way;

	if (index < ARRAY_SIZE(singles)) {
		snprintf(name, UBLOX_KEY_NAME_ROOM, "CFG-%s", singles[index].name);
		return singles[index].key;
	}

	index -= ARRAY_SIZE(singles);
	port = index % ARRAY_SIZE(ports);
	index /= ARRAY_SIZE(ports);
	if (index < ARRAY_SIZE(messages)) {
		snprintf(name, UBLOX_KEY_NAME_ROOM, "CFG-MSGOUT-%s_%s", messages[index].name,
			 ports[port]);
		return UBX_KEY_RATE(messages[index].code, port);
	}

	index -= ARRAY_SIZE(messages);
	way = index % ARRAY_SIZE(ways);
	index /= ARRAY_SIZE(ways);
	if (index >= ARRAY_SIZE(protocols))
		return 0;

	snprintf(name, UBLOX_KEY_NAME_ROOM, "CFG-%s%sPROT-%s", ports[port], ways[way],
		 protocols[index].name);
	return PROTOCOL_KEY(port, way, protocols[index].code);
}

u32 ublox_key_by_name(const char *name)
{
	char known[UBLOX_KEY_NAME_ROOM];
	size_t index = 0;
	u32 key;

	do
		key = known_key(index++, known);
	while (key && strcasecmp(name, known));
	return key;
}

void ublox_key_name(u32 key, char name[UBLOX_KEY_NAME_ROOM])
{
	u32 known;

	for (size_t index = 0; (known = known_key(index, name)); index++)
		if (known == key)
			return;
	snprintf(name, UBLOX_KEY_NAME_ROOM, "0x%08x", key);
}

bool ublox_key_is_signed(u32 key)
{
	for (size_t i = 0; i < ARRAY_SIZE(singles); i++)
		if (singles[i].key == key)
			return singles[i].is_signed;
	return false;
}
