// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The ABI as it was released. Rows may be added here, but never changed. */
#include <linux/types.h>
#include <stddef.h>
#include <stdio.h>

/* A hole would carry stale kernel memory, and differ between machines. */
#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wpadded"
#include <linux/gnss_epoch.h>
#pragma GCC diagnostic pop

#include "uapi_layout.h"

#define SIZE(bytes)		{ __LINE__, "size", sizeof(STRUCT), bytes }
#define AT(field, offset)	{ __LINE__, #field, offsetof(STRUCT, field), offset }
#define IS(name, number)	{ __LINE__, #name, GNSS_EPOCH_##name, number }

static const struct {
	int line;
	const char *name;
	long long actual, released;
} rows[] = {
#define STRUCT struct gnss_epoch_record
	SIZE(24), AT(size, 0), AT(kind, 4), AT(seq, 8), AT(lost, 16),
#undef STRUCT

#define STRUCT struct gnss_epoch_time
	SIZE(64), AT(present, 0), AT(gps_week, 8), AT(gps_tow, 16), AT(utc_day, 24),
	AT(utc_tod, 32), AT(leap_seconds, 40), AT(reserved, 48),
#undef STRUCT

#define STRUCT struct gnss_epoch_host
	SIZE(64), AT(present, 0), AT(first_byte_raw, 8), AT(first_byte_real, 16),
	AT(last_byte_raw, 24), AT(pulse_raw, 32), AT(pulse_real, 40), AT(reserved, 48),
	AT(instant_raw, 48), AT(instant_real, 56),
#undef STRUCT

#define STRUCT struct gnss_epoch_fix
	SIZE(384), AT(present, 0), AT(mode, 8), AT(quality, 16), AT(sats_used, 24),
	AT(inertial, 32), AT(lat, 40), AT(lon, 48), AT(alt_hae, 56), AT(alt_msl, 64),
	AT(x, 72), AT(y, 80), AT(z, 88), AT(speed, 96), AT(track, 104),
	AT(vel_north, 112), AT(vel_east, 120), AT(vel_up, 128), AT(vel_x, 136),
	AT(vel_y, 144), AT(vel_z, 152), AT(gdop, 160), AT(pdop, 168), AT(hdop, 176),
	AT(vdop, 184), AT(tdop, 192), AT(sigma_position, 200), AT(sigma_horizontal, 208),
	AT(sigma_north, 216), AT(sigma_east, 224), AT(sigma_up, 232),
	AT(sigma_major, 240), AT(sigma_minor, 248), AT(sigma_angle, 256),
	AT(sigma_range, 264), AT(sigma_velocity, 272), AT(sigma_speed, 280),
	AT(sigma_vel_up, 288), AT(protection_horizontal, 296),
	AT(protection_vertical, 304), AT(correction_age, 312),
	AT(correction_station, 320), AT(clock_bias, 328), AT(clock_drift, 336),
	AT(reserved, 344),
#undef STRUCT

#define STRUCT struct gnss_epoch_baseline
	SIZE(128), AT(present, 0), AT(quality, 8), AT(sats_used, 16), AT(north, 24),
	AT(east, 32), AT(up, 40), AT(x, 48), AT(y, 56), AT(z, 64),
	AT(sigma_horizontal, 72), AT(sigma_up, 80), AT(heading, 88), AT(reserved, 96),
#undef STRUCT

#define STRUCT struct gnss_epoch_station
	SIZE(64), AT(present, 0), AT(id, 8), AT(x, 16), AT(y, 24), AT(z, 32),
	AT(antenna_height, 40), AT(observer, 48), AT(reserved, 56),
#undef STRUCT

#define STRUCT struct gnss_epoch_health
	SIZE(160), AT(present, 0), AT(antenna, 8), AT(jamming, 16), AT(spoofing, 24),
	AT(fault, 32), AT(alarms, 40), AT(time_source, 48), AT(leap_confirmed, 56),
	AT(leap_day, 64), AT(leap_after, 72), AT(pulse_valid, 80), AT(pulse_error, 88),
	AT(uptime, 96), AT(survey, 104), AT(survey_time, 112), AT(survey_sigma, 120),
	AT(spoofing_affirmed, 128), AT(reserved, 136),
#undef STRUCT

#define STRUCT struct gnss_epoch_sv
	SIZE(4), AT(system, 0), AT(number, 1), AT(channel, 2), AT(reserved, 3),
#undef STRUCT

#define STRUCT struct gnss_epoch_signal
	SIZE(4), AT(code, 0), AT(id, 2),
#undef STRUCT

#define STRUCT struct gnss_epoch_level
	SIZE(8), AT(signal, 0), AT(cn0, 4),
#undef STRUCT

#define STRUCT struct gnss_epoch_sat
	SIZE(64), AT(sv, 0), AT(flags, 4), AT(azimuth, 8), AT(elevation, 12), AT(cn0, 16),
	AT(level_count, 20), AT(reserved, 21), AT(levels, 24),
#undef STRUCT

#define STRUCT struct gnss_epoch_obs
	SIZE(48), AT(sv, 0), AT(signal, 4), AT(flags, 8), AT(cn0, 12), AT(range, 16),
	AT(phase, 24), AT(phase_range, 24), AT(doppler, 32), AT(range_rate, 32),
	AT(lock_ms, 40), AT(lock_step_ms, 44),
#undef STRUCT

#define STRUCT struct gnss_epoch
	SIZE(1680), AT(record, 0), AT(flags, 24), AT(protocols, 28), AT(sat_offset, 32),
	AT(sat_count, 36), AT(obs_offset, 40), AT(obs_count, 44), AT(time, 48),
	AT(host, 112), AT(fix, 176), AT(gnss_fix, 560), AT(auth_fix, 944),
	AT(baseline, 1328), AT(station, 1456), AT(health, 1520),
#undef STRUCT

#define STRUCT struct gnss_epoch_frame
	SIZE(48), AT(record, 0), AT(first_byte_raw, 24), AT(protocol, 32), AT(type, 36),
	AT(length, 40), AT(reserved, 44), AT(data, 48),
#undef STRUCT

#define STRUCT struct gnss_epoch_trace
	SIZE(48), AT(record, 0), AT(raw, 24), AT(type, 32), AT(byte_ns, 36), AT(length, 40),
	AT(reserved, 44), AT(data, 48),
#undef STRUCT
#define STRUCT struct gnss_epoch_mark
	SIZE(96), AT(record, 0), AT(gps_tow, 24), AT(first_byte_raw, 32), AT(instant_raw, 40),
	AT(instant_real, 48), AT(flags, 56), AT(gps_week, 60), AT(input, 64),
	AT(accuracy_ns, 68), AT(count, 72), AT(reserved, 76),
#undef STRUCT
#define STRUCT struct gnss_epoch_pulse
	SIZE(88), AT(record, 0), AT(utc, 24), AT(raw, 32), AT(real, 40), AT(flags, 48),
	AT(leap_seconds, 52), AT(reserved, 56),
#undef STRUCT

#define STRUCT struct gnss_epoch_info
	SIZE(160), AT(compatible, 0), AT(port, 64), AT(protocols, 96), AT(baud, 100),
	AT(pps_index, 104), AT(ptp_index, 108), AT(reserved, 112),
#undef STRUCT

#define STRUCT struct gnss_epoch_counters
	SIZE(128), AT(bytes, 0), AT(frames, 8), AT(checksum_failures, 16),
	AT(malformed, 24), AT(discarded, 32), AT(epochs, 40), AT(overruns, 48),
	AT(pulses, 56), AT(raw_lost, 64), AT(reserved, 72),
#undef STRUCT

#define STRUCT struct gnss_epoch_request
	SIZE(48), AT(buffer, 0), AT(size, 8), AT(timeout_ms, 12), AT(after, 16),
	AT(reserved, 24),
#undef STRUCT

#define STRUCT struct gnss_epoch_filter
	SIZE(32), AT(protocol, 0), AT(type, 4), AT(address, 8),
#undef STRUCT

#define STRUCT struct gnss_epoch_subscription
	SIZE(544), AT(kinds, 0), AT(flags, 4), AT(filter_count, 8), AT(fd, 12),
	AT(max_frame, 16), AT(reserved, 20), AT(filters, 32),
#undef STRUCT

#define STRUCT struct gnss_epoch_command
	SIZE(64), AT(request, 0), AT(reply, 8), AT(request_size, 16), AT(reply_size, 20),
	AT(timeout_ms, 24), AT(flags, 28), AT(reserved, 32),
#undef STRUCT

#define STRUCT struct gnss_epoch_attachment
	SIZE(96), AT(compatible, 0), AT(flags, 64), AT(baud, 68), AT(index, 72),
	AT(reserved, 76),
#undef STRUCT

	IS(GET_INFO, 0x80a0d300), IS(GET_COUNTERS, 0x8080d301),
	IS(GET_LATEST, 0x4030d302), IS(GET_NEXT, 0x4030d303), IS(SUBSCRIBE, 0xc220d304),
	IS(COMMAND, 0xc040d305), IS(ATTACH, 0xc060d310),

	IS(PROTOCOL_NMEA, 0), IS(PROTOCOL_RTCM3, 1), IS(PROTOCOL_SBP, 2),
	IS(PROTOCOL_UNISTAR, 3), IS(PROTOCOL_UBX, 4),

	IS(SURVEY_NONE, 0), IS(SURVEY_RUNNING, 1), IS(SURVEY_DONE, 2),

	IS(SYSTEM_GPS, 0), IS(SYSTEM_GLONASS, 1), IS(SYSTEM_GALILEO, 2),
	IS(SYSTEM_SBAS, 3), IS(SYSTEM_QZSS, 4), IS(SYSTEM_BEIDOU, 5), IS(SYSTEM_NAVIC, 6),

	IS(KIND_EPOCH, 0), IS(KIND_OBSERVATIONS, 1), IS(KIND_FRAME, 2), IS(KIND_PULSE, 3),

	IS(MODE_NONE, 0), IS(MODE_2D, 1), IS(MODE_3D, 2),

	IS(QUALITY_SINGLE, 0), IS(QUALITY_DGNSS, 1), IS(QUALITY_RTK_FLOAT, 2),
	IS(QUALITY_RTK_FIXED, 3), IS(QUALITY_DEAD_RECKONING, 4), IS(QUALITY_MANUAL, 5),

	IS(ANTENNA_OK, 0), IS(ANTENNA_OPEN, 1), IS(ANTENNA_SHORT, 2),

	IS(TIME_NONE, 0), IS(TIME_COARSE, 1), IS(TIME_PROPAGATED, 2),
	IS(TIME_SATELLITES, 3),

	IS(SAT_HAS_AZIMUTH, 1), IS(SAT_HAS_ELEVATION, 2), IS(SAT_HAS_CN0, 4),
	IS(SAT_HAS_USED, 8), IS(SAT_USED, 16), IS(SAT_AUTHENTICATED, 32),

	IS(OBS_HAS_RANGE, 1), IS(OBS_HAS_PHASE, 2), IS(OBS_HAS_PHASE_RANGE, 4),
	IS(OBS_HAS_DOPPLER, 8), IS(OBS_HAS_RANGE_RATE, 16), IS(OBS_HAS_CN0, 32),
	IS(OBS_HAS_LOCK, 64), IS(OBS_HALF_CYCLE, 0x1000), IS(OBS_SLIP, 0x2000),
	IS(OBS_MULTIPATH, 0x4000), IS(OBS_SPOOFED, 0x8000),
	IS(OBS_RANGE_SUSPECT, 0x10000), IS(OBS_PHASE_SUSPECT, 0x20000),
	IS(OBS_MODULO_1MS, 0x40000), IS(OBS_MODULO_2MS, 0x80000),
	IS(OBS_SYSTEM_BIAS, 0x100000),

	IS(LATE, 1), IS(TRUNCATED, 2), IS(INCOMPLETE, 4), IS(DATE_HINTED, 8),

	IS(STATE_NO_PULSE, 0), IS(STATE_ACQUIRING, 1), IS(STATE_LOCKED, 2),
	IS(STATE_HOLDOVER, 3), IS(STATE_ALARM, 4),

	IS(PULSE_HAS_LEAP_SECONDS, 1), IS(PULSE_LEAP_INSERT, 2), IS(PULSE_LEAP_DELETE, 4),
	IS(PULSE_WEEK_REPAIRED, 8),

	IS(ATTACH_DCD, 1),

	IS(CMD_UNSPEC, 0), IS(CMD_GET_DEVICE, 1), IS(CMD_EVENT, 2),

	IS(EVENT_ADDED, 0), IS(EVENT_REMOVED, 1), IS(EVENT_FIX_GAINED, 2),
	IS(EVENT_FIX_LOST, 3), IS(EVENT_TIME_STATE, 4), IS(EVENT_ALARMS, 5),
	IS(EVENT_SILENT, 6), IS(EVENT_ACTIVE, 7), IS(EVENT_RESTART, 8),

	IS(KIND_TRACE, 4), IS(TRACE_RECEIVED, 0), IS(TRACE_SENT, 1), IS(TRACE_ASSERT, 2),
	IS(TRACE_CLEAR, 3), IS(TRACE_RESTART, 4),

	IS(KIND_MARK, 5), IS(MARK_RISING, 1), IS(MARK_HAS_TIME, 2), IS(MARK_HAS_ACCURACY, 4),
	IS(MARK_HAS_COUNT, 8), IS(MARK_HAS_INSTANT, 16),

	IS(ALARM_ANTENNA_OPEN, 1), IS(ALARM_ANTENNA_SHORT, 2), IS(ALARM_JAMMING, 4),
	IS(ALARM_SPOOFING, 8), IS(ALARM_FAULT, 16),

	IS(ATTR_UNSPEC, 0), IS(ATTR_PAD, 1), IS(ATTR_INDEX, 2), IS(ATTR_COMPATIBLE, 3),
	IS(ATTR_PORT, 4), IS(ATTR_BAUD, 5), IS(ATTR_PROTOCOLS, 6), IS(ATTR_PPS_INDEX, 7),
	IS(ATTR_PTP_INDEX, 8), IS(ATTR_FIX_MODE, 9), IS(ATTR_ALARMS, 10),
	IS(ATTR_SILENT, 11), IS(ATTR_TIME_STATE, 12), IS(ATTR_TIME_REASON, 13),
	IS(ATTR_EVENT, 14), IS(ATTR_EVENT_SEQ, 15), IS(ATTR_EVENT_TIME, 16),

	IS(MAX_SATS, 160), IS(MAX_OBS, 384), IS(MAX_SAT_SIGNALS, 5), IS(MAX_FRAME, 2048),
	IS(MAX_FILTERS, 16), IS(MAX_SUBSCRIPTIONS, 64), IS(MAX_RECORD, 65536),
	IS(MAX_LONG_FRAME, 8192), IS(NO_CHANNEL, -128), IS(GENL_VERSION, 1),
};

int uapi_layout_differences(void)
{
	int differences = 0;

	for (size_t i = 0; i < sizeof(rows) / sizeof(*rows); i++) {
		if (rows[i].actual == rows[i].released)
			continue;
		printf("# %s:%d: %s is %lld, not %lld\n", __FILE__, rows[i].line,
		       rows[i].name, rows[i].actual, rows[i].released);
		differences++;
	}
	return differences;
}
