// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a Teseo VI or APP2 reports in RTCM3, by subtype. */
#include "message.h"
#include "ndf.h"

#define TOW		"u30 tow;"
#define SATELLITES	"set satellites[40];"
#define MORE		"u1 multiple_message;"
#define DOPS		"u8 hdop, vdop, pdop;"

#define FIX_START	"u12 station_id; u6 itrf_year; u4 quality; u1 data_status;"
#define FIX_PLACE	"u4 time_id, time_validity; u30 epoch_time; u16 week;" \
			"u8 leap_seconds; s32 latitude, longitude;"
#define FIX_MOTION	"s20 velocity_horizontal, velocity_vertical; s16 course;"
#define EPVT(height) \
	FIX_START "u1 multi_frequency, raim, reserved; u8 sats_used, sats_in_view;" DOPS \
	"s15 geoid_separation; u24 correction_age; u12 correction_station;" FIX_PLACE \
	height " height;" FIX_MOTION \
	"u16 protection_horizontal, protection_vertical, protection_angle;" \
	"s32 clock_bias, clock_drift;"
#define EPVT_VELOCITY	"s20 velocity_north, velocity_east;"

/* Bands 4 to 6 have a mask of their own. */
#define MORE_BANDS	"if (band_mask & 8) u8 band_mask_extension;"
#define BAND_COUNT	"ones(band_mask & 7) + ones(band_mask_extension & 7)"
#define USED_START	TOW "u4 gnss_id; u1 automatic; u2 fix_mode; u4 band_mask;" DOPS MORE
#define USED(count)	"struct {" SATELLITES "} bands[" count "];"

/* @field is present if bit @bit of @mask is set. */
#define WITH(mask, bit, field)	"if (" mask " >> " #bit " & 1) " field

#define METRICS_START	TOW "u4 gnss_id;" SATELLITES "u32 metrics_mask;" \
			WITH("metrics_mask", 31, "u32 metrics_mask2;") MORE

#define SIGNAL_METRICS(mask, band) \
	"if (" mask " & 0x7f) struct {" WITH(mask, 0, "u8 cn0;") \
	WITH(mask, 1, "s16 carrier_loop;") WITH(mask, 2, "s16 code_loop;") \
	WITH(mask, 3, "s16 double_delta;") WITH(mask, 4, "s16 autocorrelation;") \
	WITH(mask, 5, "u32 dsp_flags;") WITH(mask, 6, "u16 metrics_flags;") "} " band ";"

#define METRIC(bit, name)	WITH("metrics_mask", bit, "s32 " name ";")
#define METRIC2(bit, name)	WITH("metrics_mask2", bit, "s32 " name ";")
#define SIGMAS(mask, bit, band) \
	WITH(mask, bit, "struct { u12 range; u10 phase, doppler; } sigma" band ";")

#define CANDIDATES	"struct { u13 power; s19 cosine; } candidates[ones(candidate_mask)];"
#define SPOOFED(count)	"struct { u8 prn, tracking_mode; } signals[" count "];"
#define GAINS		"struct { u6 vga; u2 pre_vga; } channels[3];"

#define VERIFIED	"u30 verified_tow; u16 verified_week; u32 verified_cpu_time;"

struct message teseo_reports[] = {
	MESSAGE(1, "RSS", TOW "u16 week; u8 leap_seconds; u1 safety_info; u7 protocol_version;"
		"u24 firmware_version; u8 safe_state, sis_error, hardware_error, pps_status;"
		"u4 time_validity; u32 constellation_alarm_mask, monitor_alarm_mask;"
		"optional u32 constellation_mask, mfreq_constellation_mask;"
		"if (protocol_version >= 2) s32 nco_clock_drift;"
		"if (protocol_version >= 3) { u5 time_best_sat_type; u32 unavailable_mask; };"
		"if (protocol_version >= 4) byte later_fields[];"),
	MESSAGE(5, "POSQM", "u30 epoch_time; u4 time_id; u16 metrics_mask;"
		"if (metrics_mask & 1) u20 protection_horizontal;"),
	MESSAGE(6, "OBSQM", METRICS_START "struct {"
		METRIC(0, "code_carrier1") METRIC(1, "code_carrier2") METRIC(2, "code_carrier3")
		METRIC(3, "doppler_rate1") METRIC(4, "doppler_rate2") METRIC(5, "doppler_rate3")
		METRIC(6, "phase_gradient2") METRIC(7, "phase_gradient3")
		METRIC(8, "bias_residual2") METRIC(9, "bias_residual3")
		SIGMAS("metrics_mask", 10, "1") SIGMAS("metrics_mask", 11, "2")
		SIGMAS("metrics_mask", 12, "3")
		"if (metrics_mask & 0x7fffe000) s32 others[ones(metrics_mask & 0x7fffe000)];"
		METRIC2(0, "code_carrier4") METRIC2(1, "code_carrier5") METRIC2(2, "code_carrier6")
		METRIC2(3, "doppler_rate4") METRIC2(4, "doppler_rate5") METRIC2(5, "doppler_rate6")
		METRIC2(6, "phase_gradient5") METRIC2(7, "phase_gradient6")
		METRIC2(8, "bias_residual5") METRIC2(9, "bias_residual6")
		SIGMAS("metrics_mask2", 10, "4") SIGMAS("metrics_mask2", 11, "5")
		SIGMAS("metrics_mask2", 12, "6")
		METRIC2(13, "phase_gradient4") METRIC2(14, "bias_residual4")
		"if (metrics_mask2 >> 15) s32 others2[ones(metrics_mask2 >> 15)];"
		"} sats[satellites];"),
	MESSAGE(11, "STGPE", TOW "u4 gnss_id, band_mask;" SATELLITES MORE MORE_BANDS "struct {"
		"struct { u2 available; u8 age; u6 distance; } bands[" BAND_COUNT "];"
		"} sats[satellites];"),
	MESSAGE(17, "STDTM", "u16 local_datum; s20 latitude_offset, longitude_offset;"
		"s16 height_offset; u8 reference_datum;"),
	MESSAGE(19, "RESP", "u10 response_id; u16 response;"),
	MESSAGE(21, "EPVT", EPVT("s20") "optional " EPVT_VELOCITY),
	MESSAGE(21, "EPVT", EPVT("s21") EPVT_VELOCITY "u5 spare;"),
	MESSAGE(22, "AUX", "u8 aux_id;"
		"if (aux_id == 0) u32 cpu_usage[];"
		"else if (aux_id == 1) { byte chip_id[16]; optional u32 bcs_version, reserved;"
		"} else if (aux_id == 2) { s16 temperature; u8 reserved; u1 calibrated;"
		"} else if (aux_id == 3) { u30 reserved; u1 osci32_ok, running;"
		"} else if (aux_id == 4) u32 ttff;"
		"else if (aux_id == 6) { u1 front_end; u8 register_count;"
		"struct { u16 address, value; } registers[register_count];"
		"} else if (aux_id == 9) string serial_number;"
		"else byte data[];"),
	MESSAGE(24, "RFS", TOW "u8 status_mask;"
		"if (status_mask & 1) struct { u4 detected_mask; u8 notch_mask;"
		"u32 constellation_mask; u8 candidate_mask;" CANDIDATES "} cw;"
		"if (status_mask & 2) struct { u4 valid_mask;"
		"u12 reserved1, reserved2, external_g2, external_gc; } agc;"
		"if (status_mask & 4) struct { u6 detected_mask; u32 reserved; } jamming;"
		"if (status_mask & 8) u32 noise_floor[6];"
		"if (status_mask & 16) struct { u1 power, manual; u3 rf_path, status; } antenna;"
		"if (status_mask & 32) struct { u6 format; if (format == 63) {"
		"u4 version; u32 constellation_mask; u6 signal_count;" SPOOFED("signal_count")
		"} else " SPOOFED("format") "} spoofing;"
		"if (status_mask & 128) struct { u8 mask;"
		"if (mask & 1) struct { u4 detected_mask; u16 notch_mask, candidate_mask;"
		CANDIDATES "} cw;"
		"if (mask & 2) struct { u8 valid_mask;" GAINS "u2 rfa_gain; } agc;"
		"if (mask & 4) struct { u2 detected_mask; u32 reserved1, reserved2; } jamming;"
		"if (mask & 8) u32 noise_floor[2]; } extended;"),
	MESSAGE(25, "FWVER", "u8 length; char version[length];"),
	MESSAGE(26, "SIGQM2", METRICS_START "struct {"
		SIGNAL_METRICS("metrics_mask", "band1") WITH("metrics_mask", 7, "s8 elevation;")
		SIGNAL_METRICS("metrics_mask >> 10", "band2")
		SIGNAL_METRICS("metrics_mask >> 20", "band3")
		WITH("metrics_mask", 30, "u32 user1;")
		SIGNAL_METRICS("metrics_mask2", "band4")
		SIGNAL_METRICS("metrics_mask2 >> 10", "band5")
		SIGNAL_METRICS("metrics_mask2 >> 20", "band6")
		WITH("metrics_mask2", 30, "u32 user2;") "} sats[satellites];"),
	MESSAGE(27, "IFBDATA", TOW "u8 state; u32 constellation_alarm_mask; u16 bias_mask;"
		"struct { u4 index; u8 main_mode, dual_mode; s16 bias;"
		"u8 traim, table_size, residuals, bias_count, psr_rate_count, adr_rate_count;"
		"s32 mean, psr_rate, adr_rate;"
		"s32 mean_threshold, psr_rate_threshold, adr_rate_threshold;"
		"} records[ones(bias_mask)];"),
	MESSAGE(28, "STGSV", TOW "u4 gnss_id;" SATELLITES "u8 fields_mask;" MORE
		"if (fields_mask & 128) u8 fields_mask_extension; struct {"
		WITH("fields_mask", 0, "s8 elevation;") WITH("fields_mask", 1, "u9 azimuth;")
		WITH("fields_mask", 2, "u8 cn0_band1;") WITH("fields_mask", 3, "u8 cn0_band2;")
		WITH("fields_mask", 4, "u8 cn0_band3;") WITH("fields_mask", 5, "u8 cn0_band4;")
		WITH("fields_mask", 6, "u8 cn0_band5;")
		WITH("fields_mask_extension", 0, "u8 cn0_band6;") "} sats[satellites];"),
	MESSAGE(29, "STGSA", USED_START MORE_BANDS USED(BAND_COUNT)),
	MESSAGE(30, "STGST", TOW "u20 range_rms, sigma_major, sigma_minor; s16 orientation;"
		"u20 sigma_north, sigma_east, sigma_up;"
		"u20 sigma_velocity_north, sigma_velocity_east, sigma_velocity_up;"),
	MESSAGE(31, "STGBS", TOW "s20 latitude_error, longitude_error, altitude_error;"
		"u16 failed_signal; u20 miss_probability; s20 residual; u20 residual_sigma;"),
	MESSAGE(32, "STGRS", TOW "u4 gnss_id; u1 recomputed; u4 band_mask;" SATELLITES MORE
		MORE_BANDS "struct { s16 residuals[" BAND_COUNT "]; } sats[satellites];"),
	MESSAGE(34, "STAGPS", "byte data[];"),
	MESSAGE(35, "STDBG", "u8 debug_id; u32 words[];"),
	MESSAGE(36, "STNMAEVT", "u6 event;"
		"if (event == 7) { s8 result; s16 slc;" VERIFIED
		"u32 mac_cpu_time, data_cpu_time; u8 prn_a, prn; u16 adkd_or_macseq;"
		"u8 cop, ctr; byte mac[8]; u2 nma_status; u8 cid; u3 cpks; u30 tow; u16 week; };"
		"if (event == 8) { s8 result;" VERIFIED "u8 dsm_id; u2 nma_status, cid; u3 cpks;"
		"u8 blocks, pk_id, cid_kr, reserved1, hf, mf, ks, ts, maclt, reserved2;"
		"u16 kr_week; u8 kr_towh; };"
		"if (event == 9) { s8 result, mtr_id;" VERIFIED "u8 dsm_id; u2 nma_status, cid;"
		"u3 cpks; u8 blocks; s8 mid, npkt, npkid; };"
		"if (event == 10) { u32 cpu_time; u4 dsm_id; u1 authenticated; char message[]; }"),
	MESSAGE(37, "STASA", USED_START USED("ones(band_mask & 7)")),
	MESSAGE(38, "STAMC", FIX_START FIX_PLACE "s20 height;" FIX_MOTION),
	MESSAGE(42, "NDF", "u12 station_id;" NDF_FRAMES),
	MESSAGE(43, "RFAGC", "u2 rfa_gain;" GAINS "struct { u6 wanted, actual; } dbfs[3];"
		"u8 rfa_state, pre_vga_state, adc_overload, adc_overload_on;"
		"u32 overload_counts[3];"),
	{}
};
