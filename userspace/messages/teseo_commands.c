// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a Teseo VI or APP2 takes in RTCM3, by subtype. It also reports many of them. */
#include "message.h"

/* Any id but zero asks for a RESP. */
#define ANSWERED	"u10 response_id = 1;"

#define BIASES(type) \
	"u30 tow = 0; u8 dataset_mask; u16 bias_mask; u8 type_mask;" type \
	" biases[ones(dataset_mask) * ones(bias_mask) * ones(type_mask)];"

#define ALMANAC_STATE	"u1 health, available;"
#define ALMANAC_ANGLES	"s24 omega_zero; u8 spare2; s24 perigee; u8 spare3;" \
			"s24 mean_anomaly; u8 spare4;"

/* Almanacs are sent padded to 360 bits, and read with or without that. */
#define GPS_ALMANAC(padding) \
	"{ u8 sat_id; u16 week; u8 toa; u16 e; s16 delta_i, omega_dot; u16 spare0;" \
	"u24 root_a; u8 spare1;" ALMANAC_ANGLES "s11 af0, af1;" ALMANAC_STATE \
	"u8 spare5;" padding "u8 spare[13]; }"
#define GLONASS_ALMANAC(padding) \
	"{ u8 sat_id; u16 week; u8 spare0; u20 toa; u5 n_a, h_n_a; u2 m_n_a; u10 tau_n_a;" \
	"u15 epsilon_n_a; u7 spare1; u21 t_lambda_n_a; u11 spare2; u21 lambda_n_a;" \
	"u11 spare3; u18 delta_i_n_a; u7 delta_t_dot_n_a, spare4; u22 delta_t_n_a;" \
	"u10 spare5; u16 omega_n_a;" ALMANAC_STATE "u14 spare6; u32 tau_c; u11 na; u5 n4;" \
	"u16 spare7;" padding "u8 spare[5]; }"
#define GALILEO_ALMANAC(padding) \
	"{ u16 sat_id; u6 svid; u10 spare0; u16 week, spare1; u20 toa; u12 spare2;" \
	"s13 delta_root_a; u11 e; u8 spare3; s16 perigee; s11 delta_i; u5 spare4;" \
	"s16 omega_zero; s11 omega_dot; u5 spare5; s16 mean_anomaly, af0; s13 af1;" \
	"u2 e5b_hs, e1b_hs; u4 ioda1, ioda2; u2 reserved1; u1 health; u2 reserved2;" \
	"u1 spare6;" padding "u35 spare[3]; }"
#define BEIDOU_ALMANAC(padding) \
	"{ u8 sat_id; u16 week; u8 toa; u17 e; s11 af0; u1 is_geo, week_valid; u2 spare0;" \
	"s17 omega_dot; s11 af1; u4 spare1; u24 root_a; u8 spare5;" ALMANAC_ANGLES \
	"s16 delta_i;" ALMANAC_STATE "u8 last_received_toa; u6 spare6;" \
	padding "u8 spare[13]; }"
#define NAVIC_ALMANAC(padding) \
	"{ u10 week; u16 toa; u6 prn_al; u16 e; s16 omega_dot; s24 inclination; s8 isc;" \
	"u24 root_a; u8 spare0; s24 omega_zero; u8 spare1; s24 perigee; u6 sat_id; u2 spare2;" \
	"s24 mean_anomaly; u8 spare3; s11 af0, af1;" ALMANAC_STATE \
	"u8 spare4;" padding "u8 spare[13]; }"
#define CNAV_ALMANAC(padding) \
	"{ u8 sat_id; u16 week; u8 toa; u11 e; s21 delta_i; s11 omega_dot; u21 spare0;" \
	"u17 root_a; u15 spare1; s16 omega_zero; u16 spare2; s16 perigee; u16 spare3;" \
	"s16 mean_anomaly; u16 spare4; s11 af0; s10 af1;" ALMANAC_STATE \
	"u9 spare5; u32 spare6, spare7;" padding "u8 spare[5]; }"
#define ALMANAC(padding) \
	ANSWERED "u4 gnss_id, band; u6 prn;" \
	"if (gnss_id == 1) " GLONASS_ALMANAC(padding) \
	" else if (gnss_id == 3) " GALILEO_ALMANAC(padding) \
	" else if (gnss_id == 7 | (gnss_id == 13)) " BEIDOU_ALMANAC(padding) \
	" else if (gnss_id == 10) " NAVIC_ALMANAC(padding) \
	" else if (band >= 2) " CNAV_ALMANAC(padding) " else " GPS_ALMANAC(padding)

struct message teseo_commands[] = {
	MESSAGE(2, "RCC", ANSWERED "u2 block = 0; u8 page; u1 more = 0, write_flash = 0;"
		"u16 line_mask; u32 words[ones(line_mask)];"),
	MESSAGE(7, "ICB", "u30 tow = 0; u1 has_l1, has_l2;"
		"if (has_l1) s16 l1[14]; if (has_l2) s16 l2[14];"),
	MESSAGE(8, "IFB_REPORT", BIASES("s20")),
	MESSAGE(8, "IFB", BIASES("s16")),
	MESSAGE(9, "IONOPAR", "u30 tow = 0; u4 gnss_id;"
		"if (gnss_id == 3) { u11 ai0; s11 ai1; s14 ai2; u5 regions;"
		"} else s8 alpha[4], beta[4];"),
	MESSAGE(10, "PPS", ANSWERED "u5 cmd_type;"
		"if (cmd_type == 1) u1 on_off;"
		"if (cmd_type == 5) u30 pulse_duration;"
		"if (cmd_type == 7) { u2 out_mode; u4 reference_time; u32 pulse_delay;"
		"u30 pulse_duration; u1 pulse_polarity; };"
		"if (cmd_type == 8) u2 fix_condition;"
		"if (cmd_type == 12) { u2 fix_condition; u8 sat_threshold, elevation_mask;"
		"u32 constellation_mask;"
		"s16 gps_rf_delay, glonass_rf_delay, galileo_rf_delay, beidou_rf_delay; }"),
	MESSAGE(12, "INITTIME", ANSWERED "u5 day; u4 month; u12 year; u5 hour; u6 minute, second;"),
	MESSAGE(13, "ALMANAC", ALMANAC("")),
	MESSAGE(13, "ALMANAC", ALMANAC("optional ")),
	MESSAGE(14, "STNMA", ANSWERED "u6 nma_type;"
		"if (nma_type == 1) u1 authenticated_only;"
		"if (nma_type == 2) u8 ns;"
		"if (nma_type == 4) u16 tsl;"
		"if (nma_type == 5) u32 macseq_flags;"
		"if (nma_type == 6) { u4 mid, key_index, reserved; byte public_key[]; };"
		"if (nma_type == 13) { u1 mtr_id, sha_type; byte root[32]; };"
		"if (nma_type == 15) u1 mtr_id;"
		"if (nma_type == 16) byte node0[32], node1[32], node2[32], node3[32];"
		"if (nma_type == 18) u2 level;"),
	MESSAGE(15, "SUSPEND", ""),
	MESSAGE(16, "RESTART", "u32 restart_mask;"),
	MESSAGE(18, "TXREQ", "u10 response_id = 0; u8 message_id;"
		"if (message_id == 10) { u8 page; u16 line_mask; u2 block; };"
		"if (message_id == 14) { u1 front_end; optional u8 register_address; };"
		"if (message_id == 15) u5 cmd_type;"
		"if (message_id == 16) u10 agps_request;"
		"if (message_id == 17) { u4 gnss_id, band; u6 prn; };"
		"if (message_id == 19) u6 nma_type;"
		"if (message_id == 22) { u8 aux_id; if (aux_id == 6) u1 front_end; }"),
	MESSAGE(20, "TEST", "u8 test_id;"
		"if (test_id == 0) s32 words[7];"
		"if (test_id == 1 | (test_id == 2)) u32 sat_id, cn0_threshold;"
		"if (test_id == 4) u8 antenna_mode;"
		"if (test_id == 5) u8 antenna_power, rf_path, stop;"
		"if (test_id == 7) { u16 front_end, register_address; u32 value; };"
		"if (test_id == 17) {" ANSWERED "u2 reserved; string serial_number; }"),
	MESSAGE(23, "SETMTI", "u12 target_number; u8 target_subtype = 0; s16 interval;"),
	MESSAGE(41, "INITPOS", ANSWERED "s32 latitude, longitude; s21 height;"),
	MESSAGE(64, "SENS", "u8 entry_count; struct { u8 sensor; u32 cpu_time;"
		"if (sensor == 0) { u6 length = 8; u2 version = 0; u30 tow;"
		"if (length >= 9) bit later_fields[length - 8 * 4]; };"
		"if (sensor == 3) { u32 odometer; u1 reverse; };"
		"if (sensor == 24) { u16 temperature; u1 valid; };"
		"if (sensor == 30 | (sensor == 31)) s16 x, y, z;"
		"} entries[entry_count];"),
	{}
};
