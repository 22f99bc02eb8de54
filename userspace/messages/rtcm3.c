// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Standard RTCM3 messages, and 4075. */
#include "message.h"
#include "ndf.h"

#define STATION		"u12 station_id;"
#define ARP		STATION "u6 itrf_year; u1 gps, glonass, galileo, virtual_station;" \
			"s38 x; u1 single_oscillator, reserved; s38 y; u2 quarter_cycle; s38 z;"
#define TEXT(name)	"u8 " #name "_length; char " #name "[" #name "_length];"
#define ANTENNA		STATION TEXT(antenna) "u8 setup_id;"
#define RESIDUALS	"struct { u6 sat_id; u8 s_oc; u9 s_od; u6 s_oh; u10 s_lc, s_ld; }"

#define LEGACY(epoch, sat) \
	STATION epoch "u1 synchronous; u5 sat_count; u1 smoothing; u3 smoothing_interval;" \
	"struct { u6 sat_id; u1 l1_code;" sat "} sats[sat_count];"
#define GPS_LEGACY(more) \
	LEGACY("u30 tow;", "u24 l1_range; s20 l1_phase; u7 l1_lock;" more)
#define GLONASS_LEGACY(more) \
	LEGACY("u27 tod;", "u5 channel; u25 l1_range; s20 l1_phase; u7 l1_lock;" more)
#define GPS_L1		"u8 l1_ambiguity, l1_cn0;"
#define GLONASS_L1	"u7 l1_ambiguity; u8 l1_cn0;"
#define L2		"u2 l2_code; s14 l2_range; s20 l2_phase; u7 l2_lock;"

#define MSM_HEADER(epoch) \
	STATION epoch "u1 multiple_message; u3 iods; u7 reserved;" \
	"u2 clock_steering, external_clock; u1 smoothing; u3 smoothing_interval;" \
	"set satellites[64], signals[32], cells[satellites * signals];"
#define WHOLE_MS	"u8 rough_range_ms[satellites];"
#define ROUGH		"u10 rough_range_modulo[satellites];"
#define WITH_RATE	"u4 extended_info[satellites];" ROUGH "s14 rough_rate[satellites];"
#define PHASE		"s22 fine_phase[cells]; u4 lock[cells]; u1 half_cycle[cells];"
#define PLAIN		"s15 fine_range[cells];" PHASE
#define FINE		"s20 fine_range[cells]; s24 fine_phase[cells]; u10 lock[cells];" \
			"u1 half_cycle[cells];"
#define MSM1		ROUGH "s15 fine_range[cells];"
#define MSM2		"u10 rough_range_modulo[satellites];" PHASE
#define MSM3		ROUGH "s15 fine_range[cells];" PHASE
#define MSM4		WHOLE_MS ROUGH PLAIN "u6 cn0[cells];"
#define MSM5		WHOLE_MS WITH_RATE PLAIN "u6 cn0[cells]; s15 fine_rate[cells];"
#define MSM6		WHOLE_MS ROUGH FINE "u10 cn0[cells];"
#define MSM7		WHOLE_MS WITH_RATE FINE "u10 cn0[cells]; s15 fine_rate[cells];"
#define MSM(number, system, level) \
	MESSAGE(number, #system "_MSM" #level, MSM_HEADER("u30 tow;") MSM##level)
#define GLONASS_MSM(number, level) \
	MESSAGE(number, "GLONASS_MSM" #level, MSM_HEADER("u3 weekday; u27 tod;") MSM##level)

/* @c is the type of the harmonic corrections. */
#define KEPLER(c, toe) \
	c " crs; s16 delta_n; s32 m0;" c " cuc; u32 e;" c " cus; u32 sqrt_a;" toe " toe;" \
	c " cic; s32 omega0;" c " cis; s32 i0;" c " crc; s32 omega; s24 omega_dot;"
#define GPS_CLOCK	"u16 toc; s8 af2; s16 af1; s22 af0;"
#define GALILEO_NAV	"u6 sat_id; u12 week; u10 iod_nav; u8 sisa; s14 i_dot; u14 toc;" \
			"s6 af2; s21 af1; s31 af0;" KEPLER("s16", "u14") "s10 bgd_e1_e5a;"

/* What differs between the systems' corrections: time, satellite and its issue. */
#define GPS_TIME	"u20 tow;"
#define GPS_SAT		"u6 sat_id;"
#define GPS_IOD		"u8 iode;"
#define GLONASS_TIME	"u17 tod;"
#define GLONASS_SAT	"u5 sat_id;"
#define GLONASS_IOD	"u8 iod;"
#define GALILEO_TIME	GPS_TIME
#define GALILEO_SAT	GPS_SAT
#define GALILEO_IOD	"u10 iod_nav;"
#define BEIDOU_TIME	GPS_TIME
#define BEIDOU_SAT	GPS_SAT
#define BEIDOU_IOD	"u10 toe_modulo; u8 iod;"
#define BEIDOU_OLD_IOD	"u10 toe_modulo; u24 iod_crc;"

#define SSR_HEADER(time, datum) \
	time "u4 update_interval; u1 multiple_message;" datum \
	"u4 iod_ssr; u16 provider_id; u4 solution_id;"
#define SSR(number, system, kind, datum, more, sat) \
	MESSAGE(number, #system "_SSR_" kind, SSR_HEADER(system##_TIME, datum) more \
		"u6 sat_count; struct {" system##_SAT sat "} sats[sat_count];")
#define DELTA_ORBIT	"s22 radial; s20 along, cross; s21 dot_radial; s19 dot_along, dot_cross;"
#define DELTA_CLOCK	"s22 c0; s21 c1; s27 c2;"

#define ORBIT(number, system, iod) \
	SSR(number, system, "ORBIT", "u1 datum;", "", iod DELTA_ORBIT)
#define ORBIT_CLOCK(number, system, iod) \
	SSR(number, system, "ORBIT_CLOCK", "u1 datum;", "", iod DELTA_ORBIT DELTA_CLOCK)
#define CLOCK(number, system)		SSR(number, system, "CLOCK", "", "", DELTA_CLOCK)
#define URA(number, system)		SSR(number, system, "URA", "", "", "u6 ura;")
#define FAST_CLOCK(number, system)	SSR(number, system, "FAST_CLOCK", "", "", "s22 clock;")
#define CODE_BIAS(number, system) \
	SSR(number, system, "CODE_BIAS", "", "", \
	    "u5 bias_count; struct { u5 signal; s14 bias; } biases[bias_count];")
#define PHASE_BIAS(number, system) \
	SSR(number, system, "PHASE_BIAS", "", "u1 dispersive, mw_consistent;", \
	    "u5 bias_count; u9 yaw; s8 yaw_rate; struct { u5 signal; u1 integer;" \
	    "u2 wide_lane; u4 discontinuity; s20 bias; } biases[bias_count];")

struct message rtcm3_messages[] = {
	MESSAGE(1001, "GPS_L1", GPS_LEGACY("")),
	MESSAGE(1002, "GPS_L1_FULL", GPS_LEGACY(GPS_L1)),
	MESSAGE(1003, "GPS_L1_L2", GPS_LEGACY(L2)),
	MESSAGE(1004, "GPS_L1_L2_FULL", GPS_LEGACY(GPS_L1 L2 "u8 l2_cn0;")),
	MESSAGE(1009, "GLONASS_L1", GLONASS_LEGACY("")),
	MESSAGE(1010, "GLONASS_L1_FULL", GLONASS_LEGACY(GLONASS_L1)),
	MESSAGE(1011, "GLONASS_L1_L2", GLONASS_LEGACY(L2)),
	MESSAGE(1012, "GLONASS_L1_L2_FULL", GLONASS_LEGACY(GLONASS_L1 L2 "u8 l2_cn0;")),

	MSM(1071, GPS, 1), MSM(1072, GPS, 2), MSM(1073, GPS, 3),
	MSM(1074, GPS, 4), MSM(1075, GPS, 5), MSM(1076, GPS, 6), MSM(1077, GPS, 7),
	GLONASS_MSM(1081, 1), GLONASS_MSM(1082, 2), GLONASS_MSM(1083, 3),
	GLONASS_MSM(1084, 4), GLONASS_MSM(1085, 5), GLONASS_MSM(1086, 6), GLONASS_MSM(1087, 7),
	MSM(1091, GALILEO, 1), MSM(1092, GALILEO, 2), MSM(1093, GALILEO, 3),
	MSM(1094, GALILEO, 4), MSM(1095, GALILEO, 5), MSM(1096, GALILEO, 6), MSM(1097, GALILEO, 7),
	MSM(1101, SBAS, 1), MSM(1102, SBAS, 2), MSM(1103, SBAS, 3),
	MSM(1104, SBAS, 4), MSM(1105, SBAS, 5), MSM(1106, SBAS, 6), MSM(1107, SBAS, 7),
	MSM(1111, QZSS, 1), MSM(1112, QZSS, 2), MSM(1113, QZSS, 3),
	MSM(1114, QZSS, 4), MSM(1115, QZSS, 5), MSM(1116, QZSS, 6), MSM(1117, QZSS, 7),
	MSM(1121, BEIDOU, 1), MSM(1122, BEIDOU, 2), MSM(1123, BEIDOU, 3),
	MSM(1124, BEIDOU, 4), MSM(1125, BEIDOU, 5), MSM(1126, BEIDOU, 6), MSM(1127, BEIDOU, 7),
	MSM(1131, NAVIC, 1), MSM(1132, NAVIC, 2), MSM(1133, NAVIC, 3),
	MSM(1134, NAVIC, 4), MSM(1135, NAVIC, 5), MSM(1136, NAVIC, 6), MSM(1137, NAVIC, 7),

	MESSAGE(1005, "STATION", ARP),
	MESSAGE(1006, "STATION_HEIGHT", ARP "u16 antenna_height;"),
	MESSAGE(1007, "ANTENNA", ANTENNA),
	MESSAGE(1008, "ANTENNA_SERIAL", ANTENNA TEXT(antenna_serial)),
	MESSAGE(1013, "SYSTEM_PARAMETERS", STATION "u16 mjd; u17 seconds; u5 message_count;"
		"u8 leap_seconds;"
		"struct { u12 number; u1 synchronous; u16 interval; } messages[message_count];"),
	MESSAGE(1029, "TEXT", STATION "u16 mjd; u17 seconds; u7 characters;" TEXT(text)),
	MESSAGE(1030, "GPS_RESIDUALS",
		"u20 tow;" STATION "u7 stations; u5 sat_count;" RESIDUALS "sats[sat_count];"),
	MESSAGE(1031, "GLONASS_RESIDUALS",
		"u17 tod;" STATION "u7 stations; u5 sat_count;" RESIDUALS "sats[sat_count];"),
	MESSAGE(1032, "PHYSICAL_STATION", STATION "u12 physical_id; u6 itrf_year; s38 x, y, z;"),
	MESSAGE(1033, "EQUIPMENT", ANTENNA TEXT(antenna_serial) TEXT(receiver) TEXT(firmware)
		TEXT(receiver_serial)),
	MESSAGE(1230, "GLONASS_BIASES", STATION "u1 aligned; u3 reserved; u4 mask;"
		"if (mask & 8) s16 l1_ca; if (mask & 4) s16 l1_p;"
		"if (mask & 2) s16 l2_ca; if (mask & 1) s16 l2_p;"),

	MESSAGE(1019, "GPS_EPHEMERIS", "u6 sat_id; u10 week; u4 ura; u2 l2_codes; s14 i_dot;"
		"u8 iode;" GPS_CLOCK "u10 iodc;" KEPLER("s16", "u16")
		"s8 tgd; u6 health; u1 l2p_flag, fit_interval;"),
	MESSAGE(1020, "GLONASS_EPHEMERIS", "u6 sat_id; u5 channel;"
		"u1 almanac_health, almanac_health_known; u2 p1; u12 tk; u1 bn, p2; u7 tb;"
		"struct { m24 velocity; m27 position; m5 acceleration; } x, y, z;"
		"u1 p3; m11 gamma_n; u2 p; u1 ln3; m22 tau_n; m5 delta_tau_n; u5 en; u1 p4;"
		"u4 ft; u11 nt; u2 m; u1 additional_data; u11 na; m32 tau_c; u5 n4;"
		"m22 tau_gps; u1 ln5; u7 reserved;"),
	MESSAGE(1041, "NAVIC_EPHEMERIS", "u6 sat_id; u10 week; s22 af0; s16 af1; s8 af2;"
		"u4 ura; u16 toc; s8 tgd; s22 delta_n; u8 iodec; u10 reserved;"
		"u1 l5_flag, s_flag; s15 cuc, cus, cic, cis, crc, crs; s14 i_dot; s32 m0;"
		"u16 toe; u32 e, sqrt_a; s32 omega0, omega; s22 omega_dot; s32 i0; u4 spare;"),
	MESSAGE(1042, "BEIDOU_EPHEMERIS", "u6 sat_id; u13 week; u4 urai; s14 i_dot; u5 aode;"
		"u17 toc; s11 af2; s22 af1; s24 af0; u5 aodc;" KEPLER("s18", "u17")
		"s10 tgd1, tgd2; u1 health;"),
	MESSAGE(1044, "QZSS_EPHEMERIS", "u4 sat_id;" GPS_CLOCK "u8 iode;" KEPLER("s16", "u16")
		"s14 i_dot; u2 l2_codes; u10 week; u4 ura; u6 health; s8 tgd; u10 iodc;"
		"u1 fit_interval;"),
	MESSAGE(1045, "GALILEO_FNAV_EPHEMERIS", GALILEO_NAV "u2 e5a_hs; u1 e5a_dvs; u7 reserved;"),
	MESSAGE(1046, "GALILEO_INAV_EPHEMERIS", GALILEO_NAV "s10 bgd_e1_e5b; u2 e5b_hs;"
		"u1 e5b_dvs; u2 e1b_hs; u1 e1b_dvs; u2 reserved;"),

	ORBIT(1057, GPS, GPS_IOD), ORBIT_CLOCK(1060, GPS, GPS_IOD),
	CLOCK(1058, GPS), CODE_BIAS(1059, GPS), URA(1061, GPS),
	FAST_CLOCK(1062, GPS), PHASE_BIAS(1265, GPS),
	ORBIT(1063, GLONASS, GLONASS_IOD), ORBIT_CLOCK(1066, GLONASS, GLONASS_IOD),
	CLOCK(1064, GLONASS), CODE_BIAS(1065, GLONASS), URA(1067, GLONASS),
	FAST_CLOCK(1068, GLONASS), PHASE_BIAS(1266, GLONASS),
	ORBIT(1240, GALILEO, GALILEO_IOD), ORBIT_CLOCK(1243, GALILEO, GALILEO_IOD),
	CLOCK(1241, GALILEO), CODE_BIAS(1242, GALILEO), URA(1244, GALILEO),
	FAST_CLOCK(1245, GALILEO), PHASE_BIAS(1267, GALILEO),
	ORBIT(1258, BEIDOU, BEIDOU_IOD), ORBIT(1258, BEIDOU, BEIDOU_OLD_IOD),
	ORBIT_CLOCK(1261, BEIDOU, BEIDOU_IOD), ORBIT_CLOCK(1261, BEIDOU, BEIDOU_OLD_IOD),
	CLOCK(1259, BEIDOU), CODE_BIAS(1260, BEIDOU), URA(1262, BEIDOU),
	FAST_CLOCK(1263, BEIDOU), PHASE_BIAS(1270, BEIDOU),
	MESSAGE(1264, "SSR_VTEC", SSR_HEADER(GPS_TIME, "") "u9 quality; u2 last_layer;"
		"struct { u8 height; u4 degree, order;"
		"s16 values[(degree + 2) * (degree + 2) - ((degree - order) * (degree - order + 1))];"
		"} layers[last_layer + 1];"),

	MESSAGE(4075, "NAVIGATION_FRAMES", STATION "u2 reserved;" NDF_FRAMES),
	{}
};
