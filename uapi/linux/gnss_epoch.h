/* SPDX-License-Identifier: (GPL-2.0-only WITH Linux-syscall-note) OR MIT */
/*
 * Userspace interface of the gnss-epoch driver.
 *
 * Every struct has one layout on 32 and 64 bits. Reserved fields must be zero
 * going in and are to be ignored coming out. Later releases may add flags,
 * enum values and ioctls, and give reserved fields a meaning.
 */
#ifndef _UAPI_LINUX_GNSS_EPOCH_H
#define _UAPI_LINUX_GNSS_EPOCH_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define GNSS_EPOCH_MAX_SATS		160
#define GNSS_EPOCH_MAX_OBS		384
#define GNSS_EPOCH_MAX_SAT_SIGNALS	5
#define GNSS_EPOCH_MAX_FRAME		2048
#define GNSS_EPOCH_MAX_LONG_FRAME	8192
#define GNSS_EPOCH_MAX_FILTERS		16
#define GNSS_EPOCH_MAX_SUBSCRIPTIONS	64

/* A buffer of this size holds any record, of this release or a later one. */
#define GNSS_EPOCH_MAX_RECORD		65536

/**
 * GNSS_EPOCH_HAS() - test whether a value was given
 * @group: pointer to a struct that consists of @present and 64-bit values
 * @field: name of the value
 *
 * Bit n of @present stands for the n-th value after it, counted from zero.
 */
#define GNSS_EPOCH_HAS(group, field) \
	((group)->present >> (&(group)->field - (const __s64 *)(group) - 1) & 1)

/**
 * enum gnss_epoch_protocol - wire protocols; masks have bit (1 << protocol)
 * @GNSS_EPOCH_PROTOCOL_NMEA: NMEA 0183, proprietary sentences included
 * @GNSS_EPOCH_PROTOCOL_RTCM3: RTCM 3
 * @GNSS_EPOCH_PROTOCOL_SBP: Swift Binary Protocol
 * @GNSS_EPOCH_PROTOCOL_UNISTAR: UniStar binary
 * @GNSS_EPOCH_PROTOCOL_UBX: u-blox binary; its frames may be long ones
 */
enum gnss_epoch_protocol {
	GNSS_EPOCH_PROTOCOL_NMEA,
	GNSS_EPOCH_PROTOCOL_RTCM3,
	GNSS_EPOCH_PROTOCOL_SBP,
	GNSS_EPOCH_PROTOCOL_UNISTAR,
	GNSS_EPOCH_PROTOCOL_UBX,
};

/**
 * enum gnss_epoch_system - satellite systems, with their RINEX letters
 * @GNSS_EPOCH_SYSTEM_GPS: G
 * @GNSS_EPOCH_SYSTEM_GLONASS: R
 * @GNSS_EPOCH_SYSTEM_GALILEO: E
 * @GNSS_EPOCH_SYSTEM_SBAS: S; S20 is PRN 120
 * @GNSS_EPOCH_SYSTEM_QZSS: J; J01 is PRN 193
 * @GNSS_EPOCH_SYSTEM_BEIDOU: C
 * @GNSS_EPOCH_SYSTEM_NAVIC: I
 */
enum gnss_epoch_system {
	GNSS_EPOCH_SYSTEM_GPS,
	GNSS_EPOCH_SYSTEM_GLONASS,
	GNSS_EPOCH_SYSTEM_GALILEO,
	GNSS_EPOCH_SYSTEM_SBAS,
	GNSS_EPOCH_SYSTEM_QZSS,
	GNSS_EPOCH_SYSTEM_BEIDOU,
	GNSS_EPOCH_SYSTEM_NAVIC,
};

/**
 * enum gnss_epoch_kind - kinds of record; masks have bit (1 << kind)
 * @GNSS_EPOCH_KIND_EPOCH: a &struct gnss_epoch
 * @GNSS_EPOCH_KIND_OBSERVATIONS: a &struct gnss_epoch without satellites, sent
 *	as soon as its observations are complete. The epoch repeats them.
 * @GNSS_EPOCH_KIND_FRAME: a &struct gnss_epoch_frame
 * @GNSS_EPOCH_KIND_PULSE: a &struct gnss_epoch_pulse
 * @GNSS_EPOCH_KIND_TRACE: a &struct gnss_epoch_trace; only through a node that
 *	is open for writing too
 * @GNSS_EPOCH_KIND_MARK: a &struct gnss_epoch_mark
 */
enum gnss_epoch_kind {
	GNSS_EPOCH_KIND_EPOCH,
	GNSS_EPOCH_KIND_OBSERVATIONS,
	GNSS_EPOCH_KIND_FRAME,
	GNSS_EPOCH_KIND_PULSE,
	GNSS_EPOCH_KIND_TRACE,
	GNSS_EPOCH_KIND_MARK,
};

/**
 * struct gnss_epoch_record - the start of every record
 * @size: bytes from here to the next record, a multiple of 8
 * @kind: an &enum gnss_epoch_kind
 * @seq: counts the device's records of this kind, from 1
 * @lost: records of this kind that this reader missed just before this one
 */
struct gnss_epoch_record {
	__u32 size;
	__u32 kind;
	__aligned_u64 seq;
	__aligned_u64 lost;
};

/**
 * struct gnss_epoch_time - the instant that an epoch describes
 * @present: see GNSS_EPOCH_HAS()
 * @gps_week: weeks since 1980-01-06
 * @gps_tow: GPS time of week, ns. With observations it is their time by the
 *	receiver's clock, which may lie some milliseconds beside the fix's @utc_tod.
 * @utc_day: days since 1970-01-01
 * @utc_tod: UTC time of day, ns; 86400 s or more during a leap second
 * @leap_seconds: GPS time minus UTC, s
 * @reserved: for later values
 */
struct gnss_epoch_time {
	__aligned_u64 present;
	__s64 gps_week;
	__s64 gps_tow;
	__s64 utc_day;
	__s64 utc_tod;
	__s64 leap_seconds;
	__s64 reserved[2];
};

/**
 * struct gnss_epoch_host - when the host saw an epoch
 * @present: see GNSS_EPOCH_HAS()
 * @first_byte_raw: arrival of the first byte, CLOCK_MONOTONIC_RAW, ns
 * @first_byte_real: the same on CLOCK_REALTIME, ns
 * @last_byte_raw: arrival of the last byte, CLOCK_MONOTONIC_RAW, ns
 * @pulse_raw: the pulse that marks this epoch's second, CLOCK_MONOTONIC_RAW, ns
 * @pulse_real: the same on CLOCK_REALTIME, ns
 * @instant_raw: the epoch's own instant on CLOCK_MONOTONIC_RAW, ns; given while
 *	the time service is locked to a pulse
 * @instant_real: the same on CLOCK_REALTIME, ns
 * @reserved: their name in release 1
 */
struct gnss_epoch_host {
	__aligned_u64 present;
	__s64 first_byte_raw;
	__s64 first_byte_real;
	__s64 last_byte_raw;
	__s64 pulse_raw;
	__s64 pulse_real;
	union {
		struct {
			__s64 instant_raw;
			__s64 instant_real;
		};
		__s64 reserved[2];
	};
};

/**
 * enum gnss_epoch_mode - dimensions of a fix
 * @GNSS_EPOCH_MODE_NONE: no fix
 * @GNSS_EPOCH_MODE_2D: horizontal position only
 * @GNSS_EPOCH_MODE_3D: position and height
 */
enum gnss_epoch_mode {
	GNSS_EPOCH_MODE_NONE,
	GNSS_EPOCH_MODE_2D,
	GNSS_EPOCH_MODE_3D,
};

/**
 * enum gnss_epoch_quality - how a fix was obtained
 * @GNSS_EPOCH_QUALITY_SINGLE: without corrections
 * @GNSS_EPOCH_QUALITY_DGNSS: with code corrections, SBAS included
 * @GNSS_EPOCH_QUALITY_RTK_FLOAT: carrier phase, float ambiguities
 * @GNSS_EPOCH_QUALITY_RTK_FIXED: carrier phase, integer ambiguities
 * @GNSS_EPOCH_QUALITY_DEAD_RECKONING: propagated without satellites
 * @GNSS_EPOCH_QUALITY_MANUAL: entered, surveyed or simulated
 */
enum gnss_epoch_quality {
	GNSS_EPOCH_QUALITY_SINGLE,
	GNSS_EPOCH_QUALITY_DGNSS,
	GNSS_EPOCH_QUALITY_RTK_FLOAT,
	GNSS_EPOCH_QUALITY_RTK_FIXED,
	GNSS_EPOCH_QUALITY_DEAD_RECKONING,
	GNSS_EPOCH_QUALITY_MANUAL,
};

/**
 * struct gnss_epoch_fix - a navigation solution, in WGS 84
 * @present: see GNSS_EPOCH_HAS()
 * @mode: an &enum gnss_epoch_mode; without a fix there is no position
 * @quality: an &enum gnss_epoch_quality
 * @sats_used: satellites in the solution
 * @inertial: 1 if inertial sensors took part, 0 if not
 * @lat: latitude, 1e-12 degree north
 * @lon: longitude, 1e-12 degree east
 * @alt_hae: height above the ellipsoid, nm
 * @alt_msl: height above mean sea level, nm
 * @x: Earth-centred position, nm
 * @y: likewise
 * @z: likewise
 * @speed: speed over ground, nm/s
 * @track: course over ground from true north, 1e-9 degree
 * @vel_north: velocity, nm/s
 * @vel_east: likewise
 * @vel_up: likewise
 * @vel_x: Earth-centred velocity, nm/s
 * @vel_y: likewise
 * @vel_z: likewise
 * @gdop: geometric dilution of precision, 1e-9
 * @pdop: the same for position
 * @hdop: the same horizontally
 * @vdop: the same vertically
 * @tdop: the same for time
 * @sigma_position: standard deviation of the position, nm
 * @sigma_horizontal: the same horizontally
 * @sigma_north: the same northwards
 * @sigma_east: the same eastwards
 * @sigma_up: the same vertically
 * @sigma_major: semi-major axis of the error ellipse, nm
 * @sigma_minor: semi-minor axis of the error ellipse, nm
 * @sigma_angle: direction of the major axis from true north, 1e-9 degree
 * @sigma_range: root mean square of the range residuals, nm
 * @sigma_velocity: standard deviation of the velocity, nm/s
 * @sigma_speed: the same horizontally
 * @sigma_vel_up: the same vertically
 * @protection_horizontal: protection level, nm
 * @protection_vertical: likewise
 * @correction_age: age of the differential corrections, ns
 * @correction_station: number of the station that they came from
 * @clock_bias: receiver clock error times the speed of light, nm
 * @clock_drift: its rate, nm/s
 * @reserved: for later values
 */
struct gnss_epoch_fix {
	__aligned_u64 present;
	__s64 mode;
	__s64 quality;
	__s64 sats_used;
	__s64 inertial;
	__s64 lat;
	__s64 lon;
	__s64 alt_hae;
	__s64 alt_msl;
	__s64 x;
	__s64 y;
	__s64 z;
	__s64 speed;
	__s64 track;
	__s64 vel_north;
	__s64 vel_east;
	__s64 vel_up;
	__s64 vel_x;
	__s64 vel_y;
	__s64 vel_z;
	__s64 gdop;
	__s64 pdop;
	__s64 hdop;
	__s64 vdop;
	__s64 tdop;
	__s64 sigma_position;
	__s64 sigma_horizontal;
	__s64 sigma_north;
	__s64 sigma_east;
	__s64 sigma_up;
	__s64 sigma_major;
	__s64 sigma_minor;
	__s64 sigma_angle;
	__s64 sigma_range;
	__s64 sigma_velocity;
	__s64 sigma_speed;
	__s64 sigma_vel_up;
	__s64 protection_horizontal;
	__s64 protection_vertical;
	__s64 correction_age;
	__s64 correction_station;
	__s64 clock_bias;
	__s64 clock_drift;
	__s64 reserved[5];
};

/**
 * struct gnss_epoch_baseline - the vector from the base antenna to ours
 * @present: see GNSS_EPOCH_HAS()
 * @quality: an &enum gnss_epoch_quality
 * @sats_used: satellites in the solution
 * @north: nm
 * @east: nm
 * @up: nm
 * @x: Earth-centred, nm
 * @y: likewise
 * @z: likewise
 * @sigma_horizontal: standard deviation, nm
 * @sigma_up: likewise
 * @heading: heading from true north by two antennas, 1e-9 degree
 * @reserved: for later values
 */
struct gnss_epoch_baseline {
	__aligned_u64 present;
	__s64 quality;
	__s64 sats_used;
	__s64 north;
	__s64 east;
	__s64 up;
	__s64 x;
	__s64 y;
	__s64 z;
	__s64 sigma_horizontal;
	__s64 sigma_up;
	__s64 heading;
	__s64 reserved[4];
};

/**
 * struct gnss_epoch_station - a reference station's antenna
 * @present: see GNSS_EPOCH_HAS()
 * @id: the station's number
 * @x: Earth-centred position of the antenna reference point, nm
 * @y: likewise
 * @z: likewise
 * @antenna_height: height of that point above the marker, nm
 * @observer: number of the station whose observations the epoch holds. It is
 *	valid with %GNSS_EPOCH_HAS_OBSERVER and has no bit in @present, which
 *	stays zero in an epoch without a position.
 * @reserved: for later values
 */
struct gnss_epoch_station {
	__aligned_u64 present;
	__s64 id;
	__s64 x;
	__s64 y;
	__s64 z;
	__s64 antenna_height;
	__s64 observer;
	__s64 reserved[1];
};

/**
 * enum gnss_epoch_antenna - state of the antenna's feed
 * @GNSS_EPOCH_ANTENNA_OK: connected
 * @GNSS_EPOCH_ANTENNA_OPEN: draws no current
 * @GNSS_EPOCH_ANTENNA_SHORT: short circuit
 */
enum gnss_epoch_antenna {
	GNSS_EPOCH_ANTENNA_OK,
	GNSS_EPOCH_ANTENNA_OPEN,
	GNSS_EPOCH_ANTENNA_SHORT,
};

/**
 * enum gnss_epoch_time_source - where the receiver has its time from
 * @GNSS_EPOCH_TIME_NONE: nowhere
 * @GNSS_EPOCH_TIME_COARSE: its store, its own clock or the user
 * @GNSS_EPOCH_TIME_PROPAGATED: satellites, but not at present
 * @GNSS_EPOCH_TIME_SATELLITES: satellites
 */
enum gnss_epoch_time_source {
	GNSS_EPOCH_TIME_NONE,
	GNSS_EPOCH_TIME_COARSE,
	GNSS_EPOCH_TIME_PROPAGATED,
	GNSS_EPOCH_TIME_SATELLITES,
};

/**
 * enum gnss_epoch_survey - progress of a survey of the antenna's position
 * @GNSS_EPOCH_SURVEY_NONE: none is running, and none has a result
 * @GNSS_EPOCH_SURVEY_RUNNING: positions are being averaged
 * @GNSS_EPOCH_SURVEY_DONE: the receiver uses the result
 */
enum gnss_epoch_survey {
	GNSS_EPOCH_SURVEY_NONE,
	GNSS_EPOCH_SURVEY_RUNNING,
	GNSS_EPOCH_SURVEY_DONE,
};

/**
 * struct gnss_epoch_health - what the receiver said about itself
 * @present: see GNSS_EPOCH_HAS()
 * @antenna: an &enum gnss_epoch_antenna
 * @jamming: 1 if it detects interference, 0 if not
 * @spoofing: 1 if it suspects spoofing, 0 if not
 * @fault: 1 if it reports a failure of its own, 0 if not
 * @alarms: its alarm or error bits, as its maker defines them
 * @time_source: an &enum gnss_epoch_time_source
 * @leap_confirmed: 1 if the leap count is from the sky, 0 if stored or default
 * @leap_day: UTC day, counted from 1970-01-01, that ends in a leap second
 * @leap_after: GPS time minus UTC after that day, s
 * @pulse_valid: 1 if it vouches for its pulse, 0 if it disowns it
 * @pulse_error: quantisation error of the pulse, ps
 * @uptime: time since it started, ns
 * @survey: an &enum gnss_epoch_survey
 * @survey_time: how long that survey has run, ns
 * @survey_sigma: standard deviation of its mean position, nm
 * @spoofing_affirmed: with @spoofing, from a receiver that grades its suspicion:
 *	1 if it has several indications, 0 if one
 * @reserved: for later values
 */
struct gnss_epoch_health {
	__aligned_u64 present;
	__s64 antenna;
	__s64 jamming;
	__s64 spoofing;
	__s64 fault;
	__s64 alarms;
	__s64 time_source;
	__s64 leap_confirmed;
	__s64 leap_day;
	__s64 leap_after;
	__s64 pulse_valid;
	__s64 pulse_error;
	__s64 uptime;
	__s64 survey;
	__s64 survey_time;
	__s64 survey_sigma;
	__s64 spoofing_affirmed;
	__s64 reserved[3];
};

/**
 * struct gnss_epoch_sv - names a satellite
 * @system: an &enum gnss_epoch_system
 * @number: its RINEX number, or 0 for a GLONASS satellite of unknown slot
 * @channel: GLONASS frequency channel, -7 to 13, or %GNSS_EPOCH_NO_CHANNEL
 * @reserved: for later use
 */
struct gnss_epoch_sv {
	__u8 system;
	__u8 number;
	__s8 channel;
	__u8 reserved;
};

#define GNSS_EPOCH_NO_CHANNEL		(-128)

/**
 * struct gnss_epoch_signal - names a signal
 * @code: RINEX band and attribute, such as "1C", without a terminator. An
 *	attribute that the receiver leaves open is '?'; so is an unknown band.
 * @id: the protocol's own number for a signal of unknown band, else 0
 */
struct gnss_epoch_signal {
	char code[2];
	__u16 id;
};

/**
 * struct gnss_epoch_level - strength of one signal of a satellite
 * @signal: the signal
 * @cn0: carrier to noise density, 1e-6 dB-Hz
 */
struct gnss_epoch_level {
	struct gnss_epoch_signal signal;
	__u32 cn0;
};

/**
 * enum gnss_epoch_sat_flags - facts about a satellite
 * @GNSS_EPOCH_SAT_HAS_AZIMUTH: the azimuth was given
 * @GNSS_EPOCH_SAT_HAS_ELEVATION: the elevation was given
 * @GNSS_EPOCH_SAT_HAS_CN0: the strength was given
 * @GNSS_EPOCH_SAT_HAS_USED: the receiver listed the satellites in its fix
 * @GNSS_EPOCH_SAT_USED: this is one of them
 * @GNSS_EPOCH_SAT_AUTHENTICATED: its navigation data was authenticated
 */
enum gnss_epoch_sat_flags {
	GNSS_EPOCH_SAT_HAS_AZIMUTH	= 1 << 0,
	GNSS_EPOCH_SAT_HAS_ELEVATION	= 1 << 1,
	GNSS_EPOCH_SAT_HAS_CN0		= 1 << 2,
	GNSS_EPOCH_SAT_HAS_USED		= 1 << 3,
	GNSS_EPOCH_SAT_USED		= 1 << 4,
	GNSS_EPOCH_SAT_AUTHENTICATED	= 1 << 5,
};

/**
 * struct gnss_epoch_sat - a satellite in the sky view
 * @sv: the satellite
 * @flags: from &enum gnss_epoch_sat_flags
 * @azimuth: from true north, 1e-6 degree
 * @elevation: above the horizon, 1e-6 degree
 * @cn0: carrier to noise density of its strongest signal, 1e-6 dB-Hz
 * @level_count: entries in @levels
 * @reserved: for later use
 * @levels: each signal's strength, where the receiver names the signals
 */
struct gnss_epoch_sat {
	struct gnss_epoch_sv sv;
	__u32 flags;
	__s32 azimuth;
	__s32 elevation;
	__u32 cn0;
	__u8 level_count;
	__u8 reserved[3];
	struct gnss_epoch_level levels[GNSS_EPOCH_MAX_SAT_SIGNALS];
};

/**
 * enum gnss_epoch_obs_flags - facts about an observation
 * @GNSS_EPOCH_OBS_HAS_RANGE: the pseudorange was given
 * @GNSS_EPOCH_OBS_HAS_PHASE: the phase was given, and is in cycles
 * @GNSS_EPOCH_OBS_HAS_PHASE_RANGE: it is a distance: the frequency is unknown
 * @GNSS_EPOCH_OBS_HAS_DOPPLER: the Doppler shift was given, and is in hertz
 * @GNSS_EPOCH_OBS_HAS_RANGE_RATE: it is a speed: the frequency is unknown
 * @GNSS_EPOCH_OBS_HAS_CN0: the strength was given
 * @GNSS_EPOCH_OBS_HAS_LOCK: the lock time was given
 * @GNSS_EPOCH_OBS_HALF_CYCLE: the phase may be half a cycle off
 * @GNSS_EPOCH_OBS_SLIP: the receiver reports a slip or a loss of lock
 * @GNSS_EPOCH_OBS_MULTIPATH: the receiver sees multipath
 * @GNSS_EPOCH_OBS_SPOOFED: the receiver suspects this signal
 * @GNSS_EPOCH_OBS_RANGE_SUSPECT: the receiver advises against the pseudorange
 * @GNSS_EPOCH_OBS_PHASE_SUSPECT: the receiver advises against the phase
 * @GNSS_EPOCH_OBS_MODULO_1MS: whole light-milliseconds are missing from
 *	pseudorange and phase
 * @GNSS_EPOCH_OBS_MODULO_2MS: likewise, in steps of two
 * @GNSS_EPOCH_OBS_SYSTEM_BIAS: the pseudorange has an offset that only the
 *	satellites of its own system share
 */
enum gnss_epoch_obs_flags {
	GNSS_EPOCH_OBS_HAS_RANGE	= 1 << 0,
	GNSS_EPOCH_OBS_HAS_PHASE	= 1 << 1,
	GNSS_EPOCH_OBS_HAS_PHASE_RANGE	= 1 << 2,
	GNSS_EPOCH_OBS_HAS_DOPPLER	= 1 << 3,
	GNSS_EPOCH_OBS_HAS_RANGE_RATE	= 1 << 4,
	GNSS_EPOCH_OBS_HAS_CN0		= 1 << 5,
	GNSS_EPOCH_OBS_HAS_LOCK		= 1 << 6,
	GNSS_EPOCH_OBS_HALF_CYCLE	= 1 << 12,
	GNSS_EPOCH_OBS_SLIP		= 1 << 13,
	GNSS_EPOCH_OBS_MULTIPATH	= 1 << 14,
	GNSS_EPOCH_OBS_SPOOFED		= 1 << 15,
	GNSS_EPOCH_OBS_RANGE_SUSPECT	= 1 << 16,
	GNSS_EPOCH_OBS_PHASE_SUSPECT	= 1 << 17,
	GNSS_EPOCH_OBS_MODULO_1MS	= 1 << 18,
	GNSS_EPOCH_OBS_MODULO_2MS	= 1 << 19,
	GNSS_EPOCH_OBS_SYSTEM_BIAS	= 1 << 20,
};

/**
 * struct gnss_epoch_obs - the measurements of one signal, with RINEX's signs
 * @sv: the satellite
 * @signal: the signal
 * @flags: from &enum gnss_epoch_obs_flags
 * @cn0: carrier to noise density, 1e-6 dB-Hz
 * @range: pseudorange, nm
 * @phase: carrier phase, 1e-9 cycle; grows with the range
 * @phase_range: carrier phase, nm
 * @doppler: Doppler shift, nHz; positive for an approaching satellite
 * @range_rate: rate of the phase range, nm/s
 * @lock_ms: the carrier has been tracked for at least this long, ms
 * @lock_step_ms: and for less than this much longer, ms; 0 if no bound is known
 */
struct gnss_epoch_obs {
	struct gnss_epoch_sv sv;
	struct gnss_epoch_signal signal;
	__u32 flags;
	__u32 cn0;
	__s64 range;
	union {
		__s64 phase;
		__s64 phase_range;
	};
	union {
		__s64 doppler;
		__s64 range_rate;
	};
	__u32 lock_ms;
	__u32 lock_step_ms;
};

/**
 * enum gnss_epoch_flags - facts about an epoch
 * @GNSS_EPOCH_LATE: holds what arrived after its instant had been published,
 *	or a further station's observations of that instant
 * @GNSS_EPOCH_TRUNCATED: satellites or observations beyond the limits were cut
 * @GNSS_EPOCH_INCOMPLETE: a message that the receiver announced did not arrive
 * @GNSS_EPOCH_DATE_HINTED: week and day rest on the date hint, not on the stream
 * @GNSS_EPOCH_HAS_OBSERVER: its observations name their station
 */
enum gnss_epoch_flags {
	GNSS_EPOCH_LATE		= 1 << 0,
	GNSS_EPOCH_TRUNCATED	= 1 << 1,
	GNSS_EPOCH_INCOMPLETE	= 1 << 2,
	GNSS_EPOCH_DATE_HINTED	= 1 << 3,
	GNSS_EPOCH_HAS_OBSERVER	= 1 << 4,
};

/**
 * struct gnss_epoch - what the receiver said about one instant
 * @record: size, kind and sequence number
 * @flags: from &enum gnss_epoch_flags
 * @protocols: mask of the protocols that contributed
 * @sat_offset: where the &struct gnss_epoch_sat array starts, in bytes from
 *	the start of the record
 * @sat_count: its entries
 * @obs_offset: likewise for the &struct gnss_epoch_obs array
 * @obs_count: its entries
 * @time: the instant
 * @host: the host's timestamps
 * @fix: the receiver's best solution
 * @gnss_fix: its solution from satellites alone, if it gives that separately
 * @auth_fix: its solution from authenticated satellites alone
 * @baseline: its RTK baseline and heading
 * @station: the station position, in the epochs during which it arrives
 * @health: its state, in the epochs during which it reports it
 */
struct gnss_epoch {
	struct gnss_epoch_record record;
	__u32 flags;
	__u32 protocols;
	__u32 sat_offset;
	__u32 sat_count;
	__u32 obs_offset;
	__u32 obs_count;
	struct gnss_epoch_time time;
	struct gnss_epoch_host host;
	struct gnss_epoch_fix fix;
	struct gnss_epoch_fix gnss_fix;
	struct gnss_epoch_fix auth_fix;
	struct gnss_epoch_baseline baseline;
	struct gnss_epoch_station station;
	struct gnss_epoch_health health;
};

/**
 * struct gnss_epoch_frame - a frame that passed its checksum
 * @record: size, kind and sequence number
 * @first_byte_raw: arrival of its first byte, CLOCK_MONOTONIC_RAW, ns
 * @protocol: an &enum gnss_epoch_protocol
 * @type: RTCM3 message number, SBP message type, UniStar's two id characters
 *	or UBX's class and id with the first in the upper byte, or 0 for NMEA
 * @length: bytes in @data
 * @reserved: for later use
 * @data: the frame from its first byte to its checksum, without a line ending
 */
struct gnss_epoch_frame {
	struct gnss_epoch_record record;
	__s64 first_byte_raw;
	__u32 protocol;
	__u32 type;
	__u32 length;
	__u32 reserved;
	__u8 data[];
};

/**
 * enum gnss_epoch_time_state - state of the time service
 * @GNSS_EPOCH_STATE_NO_PULSE: no pulse is wired, or none arrives
 * @GNSS_EPOCH_STATE_ACQUIRING: pulses arrive, but their seconds are not certain
 * @GNSS_EPOCH_STATE_LOCKED: each pulse is paired with its second
 * @GNSS_EPOCH_STATE_HOLDOVER: time runs on from the last paired pulse
 * @GNSS_EPOCH_STATE_ALARM: the evidence conflicts, or the receiver warns
 * @GNSS_EPOCH_STATE_COARSE: time follows the arrival of messages, not a pulse;
 *	only where time/source has been set to "messages"
 */
enum gnss_epoch_time_state {
	GNSS_EPOCH_STATE_NO_PULSE,
	GNSS_EPOCH_STATE_ACQUIRING,
	GNSS_EPOCH_STATE_LOCKED,
	GNSS_EPOCH_STATE_HOLDOVER,
	GNSS_EPOCH_STATE_ALARM,
	GNSS_EPOCH_STATE_COARSE,
};

/**
 * enum gnss_epoch_pulse_flags - facts about a labelled pulse
 * @GNSS_EPOCH_PULSE_HAS_LEAP_SECONDS: the leap count is known
 * @GNSS_EPOCH_PULSE_LEAP_INSERT: this UTC day will end with an extra second
 * @GNSS_EPOCH_PULSE_LEAP_DELETE: this UTC day will end a second early
 * @GNSS_EPOCH_PULSE_WEEK_REPAIRED: multiples of 1024 weeks were added
 */
enum gnss_epoch_pulse_flags {
	GNSS_EPOCH_PULSE_HAS_LEAP_SECONDS	= 1 << 0,
	GNSS_EPOCH_PULSE_LEAP_INSERT		= 1 << 1,
	GNSS_EPOCH_PULSE_LEAP_DELETE		= 1 << 2,
	GNSS_EPOCH_PULSE_WEEK_REPAIRED		= 1 << 3,
};

/**
 * struct gnss_epoch_pulse - a pulse and the second that it marks
 * @record: size, kind and sequence number
 * @utc: that second, counted from 1970-01-01 without leap seconds
 * @raw: the pulse on CLOCK_MONOTONIC_RAW, ns
 * @real: the pulse on CLOCK_REALTIME, ns
 * @flags: from &enum gnss_epoch_pulse_flags
 * @leap_seconds: GPS time minus UTC, s
 * @reserved: for later use
 */
struct gnss_epoch_pulse {
	struct gnss_epoch_record record;
	__s64 utc;
	__s64 raw;
	__s64 real;
	__u32 flags;
	__s32 leap_seconds;
	__u64 reserved[4];
};

/**
 * enum gnss_epoch_mark_flags - facts about an event mark
 * @GNSS_EPOCH_MARK_RISING: the edge was a rising one, not a falling one
 * @GNSS_EPOCH_MARK_HAS_TIME: the receiver vouches for its week and time of week
 * @GNSS_EPOCH_MARK_HAS_ACCURACY: it gave an accuracy
 * @GNSS_EPOCH_MARK_HAS_COUNT: it gave a count
 * @GNSS_EPOCH_MARK_HAS_INSTANT: the time service was locked, and has placed it
 */
enum gnss_epoch_mark_flags {
	GNSS_EPOCH_MARK_RISING		= 1 << 0,
	GNSS_EPOCH_MARK_HAS_TIME	= 1 << 1,
	GNSS_EPOCH_MARK_HAS_ACCURACY	= 1 << 2,
	GNSS_EPOCH_MARK_HAS_COUNT	= 1 << 3,
	GNSS_EPOCH_MARK_HAS_INSTANT	= 1 << 4,
};

/**
 * struct gnss_epoch_mark - an edge that the receiver timed on an input of its own
 * @record: size, kind and sequence number
 * @gps_tow: GPS time of week, ns
 * @first_byte_raw: arrival of its message, CLOCK_MONOTONIC_RAW, ns
 * @instant_raw: the edge on CLOCK_MONOTONIC_RAW, ns
 * @instant_real: the edge on CLOCK_REALTIME, ns
 * @flags: from &enum gnss_epoch_mark_flags
 * @gps_week: weeks since 1980-01-06
 * @input: the receiver's number for the pin
 * @accuracy_ns: the receiver's estimate of the time's error
 * @count: rising edges so far, modulo 65536; it shows those that it did not time
 * @reserved: for later use
 */
struct gnss_epoch_mark {
	struct gnss_epoch_record record;
	__s64 gps_tow;
	__s64 first_byte_raw;
	__s64 instant_raw;
	__s64 instant_real;
	__u32 flags;
	__u32 gps_week;
	__u32 input;
	__u32 accuracy_ns;
	__u32 count;
	__u32 reserved[5];
};

/**
 * enum gnss_epoch_trace_type - what passed between receiver and host
 * @GNSS_EPOCH_TRACE_RECEIVED: the port handed over these bytes
 * @GNSS_EPOCH_TRACE_SENT: the port took these bytes, from any writer
 * @GNSS_EPOCH_TRACE_ASSERT: the pulse line became active
 * @GNSS_EPOCH_TRACE_CLEAR: it became inactive
 * @GNSS_EPOCH_TRACE_RESTART: the receiver restarted, or its power was switched
 */
enum gnss_epoch_trace_type {
	GNSS_EPOCH_TRACE_RECEIVED,
	GNSS_EPOCH_TRACE_SENT,
	GNSS_EPOCH_TRACE_ASSERT,
	GNSS_EPOCH_TRACE_CLEAR,
	GNSS_EPOCH_TRACE_RESTART,
};

/**
 * struct gnss_epoch_trace - one event on the wires, as the driver saw it
 * @record: size, kind and sequence number
 * @raw: when, CLOCK_MONOTONIC_RAW, ns; an edge's is without the cable's delay
 *	taken off. Records need not be in this order.
 * @type: an &enum gnss_epoch_trace_type; others are to be skipped
 * @byte_ns: a byte's time on the wire, or 0 for a port without a true speed
 * @length: bytes in @data, at most %GNSS_EPOCH_MAX_LONG_FRAME
 * @reserved: for later use
 * @data: the bytes
 */
struct gnss_epoch_trace {
	struct gnss_epoch_record record;
	__s64 raw;
	__u32 type;
	__u32 byte_ns;
	__u32 length;
	__u32 reserved;
	__u8 data[];
};

/**
 * struct gnss_epoch_info - description of a device
 * @compatible: the receiver's compatible string, terminated
 * @port: name of the serial device or tty, terminated
 * @protocols: mask of the protocols being framed
 * @baud: the port's speed, bit/s
 * @pps_index: N of its /dev/ppsN, or -1
 * @ptp_index: N of its /dev/ptpN, or -1
 * @reserved: for later use
 */
struct gnss_epoch_info {
	char compatible[64];
	char port[32];
	__u32 protocols;
	__u32 baud;
	__s32 pps_index;
	__s32 ptp_index;
	__u32 reserved[12];
};

/**
 * struct gnss_epoch_counters - totals since the device was bound
 * @bytes: bytes received
 * @frames: frames that passed their checksum
 * @checksum_failures: frames, real or apparent, that did not
 * @malformed: frames that passed it but held impossible contents
 * @discarded: bytes outside frames, line endings apart
 * @epochs: epochs published
 * @overruns: times that a reader fell behind and lost data
 * @pulses: pulses seen
 * @raw_lost: bytes of the raw stream that the calling open file has missed
 * @reserved: for later use
 */
struct gnss_epoch_counters {
	__aligned_u64 bytes;
	__u64 frames;
	__u64 checksum_failures;
	__u64 malformed;
	__u64 discarded;
	__u64 epochs;
	__u64 overruns;
	__u64 pulses;
	__u64 raw_lost;
	__u64 reserved[7];
};

/**
 * struct gnss_epoch_request - asks for one epoch
 * @buffer: address that receives the &struct gnss_epoch and its arrays
 * @size: room at @buffer, bytes
 * @timeout_ms: longest wait for the next epoch; negative for no limit
 * @after: sequence number of the last epoch that the caller has, or 0
 * @reserved: must be zero
 */
struct gnss_epoch_request {
	__aligned_u64 buffer;
	__u32 size;
	__s32 timeout_ms;
	__u64 after;
	__u64 reserved[3];
};

#define GNSS_EPOCH_ANY_TYPE		0xffffffffU

/**
 * struct gnss_epoch_filter - selects frames
 * @protocol: an &enum gnss_epoch_protocol
 * @type: as in &struct gnss_epoch_frame, or %GNSS_EPOCH_ANY_TYPE
 * @address: for NMEA, a whole address ("GPGGA", "PSTMTG"), three letters for
 *	any talker ("GGA"), or empty for every sentence; padded with zeros
 */
struct gnss_epoch_filter {
	__u32 protocol;
	__u32 type;
	char address[24];
};

/**
 * struct gnss_epoch_subscription - asks for a descriptor that yields records
 * @kinds: mask of the kinds of record wanted
 * @flags: must be zero
 * @filter_count: entries in @filters; with none, every frame matches
 * @fd: receives the descriptor, which is close-on-exec
 * @max_frame: longer frames are left out; 0 for %GNSS_EPOCH_MAX_FRAME, and
 *	never less than that. None exceeds %GNSS_EPOCH_MAX_LONG_FRAME.
 * @reserved: must be zero
 * @filters: a frame is delivered if any of these matches
 */
struct gnss_epoch_subscription {
	__u32 kinds;
	__u32 flags;
	__u32 filter_count;
	__s32 fd;
	__u32 max_frame;
	__u32 reserved[3];
	struct gnss_epoch_filter filters[GNSS_EPOCH_MAX_FILTERS];
};

/**
 * struct gnss_epoch_command - sends a frame and fetches its reply
 * @request: address of one whole frame
 * @reply: address that receives the reply frame
 * @request_size: bytes at @request
 * @reply_size: room at @reply going in, the reply's length coming out. Only the
 *	reply to a UBX request may exceed %GNSS_EPOCH_MAX_FRAME.
 * @timeout_ms: longest wait for the reply; 0 for the receiver's usual time
 * @flags: must be zero
 * @reserved: must be zero
 */
struct gnss_epoch_command {
	__aligned_u64 request;
	__u64 reply;
	__u32 request_size;
	__u32 reply_size;
	__u32 timeout_ms;
	__u32 flags;
	__u64 reserved[4];
};

/**
 * enum gnss_epoch_attach_flags - options for a receiver on a tty
 * @GNSS_EPOCH_ATTACH_DCD: its pulse is wired to the DCD line
 */
enum gnss_epoch_attach_flags {
	GNSS_EPOCH_ATTACH_DCD	= 1 << 0,
};

/**
 * struct gnss_epoch_attachment - binds the receiver on a tty
 * @compatible: the receiver's compatible string, terminated
 * @flags: from &enum gnss_epoch_attach_flags
 * @baud: the receiver's speed, bit/s; 0 for the speed that it is shipped with
 * @index: receives N of the new /dev/gnssN
 * @reserved: must be zero
 */
struct gnss_epoch_attachment {
	char compatible[64];
	__u32 flags;
	__u32 baud;
	__u32 index;
	__u32 reserved[5];
};

#define GNSS_EPOCH_IOC_MAGIC	0xD3

/* On /dev/gnssN. */
#define GNSS_EPOCH_GET_INFO \
	_IOR(GNSS_EPOCH_IOC_MAGIC, 0x00, struct gnss_epoch_info)
#define GNSS_EPOCH_GET_COUNTERS \
	_IOR(GNSS_EPOCH_IOC_MAGIC, 0x01, struct gnss_epoch_counters)
#define GNSS_EPOCH_GET_LATEST \
	_IOW(GNSS_EPOCH_IOC_MAGIC, 0x02, struct gnss_epoch_request)
#define GNSS_EPOCH_GET_NEXT \
	_IOW(GNSS_EPOCH_IOC_MAGIC, 0x03, struct gnss_epoch_request)
#define GNSS_EPOCH_SUBSCRIBE \
	_IOWR(GNSS_EPOCH_IOC_MAGIC, 0x04, struct gnss_epoch_subscription)
#define GNSS_EPOCH_COMMAND \
	_IOWR(GNSS_EPOCH_IOC_MAGIC, 0x05, struct gnss_epoch_command)

/* On a tty that has the driver's line discipline. */
#define GNSS_EPOCH_ATTACH \
	_IOWR(GNSS_EPOCH_IOC_MAGIC, 0x10, struct gnss_epoch_attachment)

#define GNSS_EPOCH_GENL_NAME		"gnss-epoch"
#define GNSS_EPOCH_GENL_VERSION		1
#define GNSS_EPOCH_GENL_EVENTS		"events"

/**
 * enum gnss_epoch_genl_command - generic netlink messages
 * @GNSS_EPOCH_CMD_UNSPEC: unused
 * @GNSS_EPOCH_CMD_GET_DEVICE: dumps every device, with its present state
 * @GNSS_EPOCH_CMD_EVENT: multicast to %GNSS_EPOCH_GENL_EVENTS
 */
enum gnss_epoch_genl_command {
	GNSS_EPOCH_CMD_UNSPEC,
	GNSS_EPOCH_CMD_GET_DEVICE,
	GNSS_EPOCH_CMD_EVENT,
};

/**
 * enum gnss_epoch_event - what happened to a device
 * @GNSS_EPOCH_EVENT_ADDED: it was bound
 * @GNSS_EPOCH_EVENT_REMOVED: it was unbound
 * @GNSS_EPOCH_EVENT_FIX_GAINED: it has a fix; comes with the fix mode
 * @GNSS_EPOCH_EVENT_FIX_LOST: it says that it no longer has one
 * @GNSS_EPOCH_EVENT_TIME_STATE: comes with the new time state and its reason
 * @GNSS_EPOCH_EVENT_ALARMS: comes with the new mask of alarms
 * @GNSS_EPOCH_EVENT_SILENT: it has sent nothing for too long
 * @GNSS_EPOCH_EVENT_ACTIVE: it sends again
 * @GNSS_EPOCH_EVENT_RESTART: the receiver restarted
 */
enum gnss_epoch_event {
	GNSS_EPOCH_EVENT_ADDED,
	GNSS_EPOCH_EVENT_REMOVED,
	GNSS_EPOCH_EVENT_FIX_GAINED,
	GNSS_EPOCH_EVENT_FIX_LOST,
	GNSS_EPOCH_EVENT_TIME_STATE,
	GNSS_EPOCH_EVENT_ALARMS,
	GNSS_EPOCH_EVENT_SILENT,
	GNSS_EPOCH_EVENT_ACTIVE,
	GNSS_EPOCH_EVENT_RESTART,
};

/**
 * enum gnss_epoch_alarms - trouble that a receiver reports
 * @GNSS_EPOCH_ALARM_ANTENNA_OPEN: the antenna draws no current
 * @GNSS_EPOCH_ALARM_ANTENNA_SHORT: the antenna's feed has a short circuit
 * @GNSS_EPOCH_ALARM_JAMMING: it detects interference
 * @GNSS_EPOCH_ALARM_SPOOFING: it suspects spoofing
 * @GNSS_EPOCH_ALARM_FAULT: it has a failure of its own
 */
enum gnss_epoch_alarms {
	GNSS_EPOCH_ALARM_ANTENNA_OPEN	= 1 << 0,
	GNSS_EPOCH_ALARM_ANTENNA_SHORT	= 1 << 1,
	GNSS_EPOCH_ALARM_JAMMING	= 1 << 2,
	GNSS_EPOCH_ALARM_SPOOFING	= 1 << 3,
	GNSS_EPOCH_ALARM_FAULT		= 1 << 4,
};

/**
 * enum gnss_epoch_genl_attribute - generic netlink attributes
 * @GNSS_EPOCH_ATTR_UNSPEC: unused
 * @GNSS_EPOCH_ATTR_PAD: aligns 64-bit values; to be ignored
 * @GNSS_EPOCH_ATTR_INDEX: u32, N of /dev/gnssN
 * @GNSS_EPOCH_ATTR_COMPATIBLE: string, the receiver's compatible
 * @GNSS_EPOCH_ATTR_PORT: string, name of the serial device or tty
 * @GNSS_EPOCH_ATTR_BAUD: u32, the port's speed, bit/s
 * @GNSS_EPOCH_ATTR_PROTOCOLS: u32, mask of the protocols being framed
 * @GNSS_EPOCH_ATTR_PPS_INDEX: u32, N of /dev/ppsN, if there is one
 * @GNSS_EPOCH_ATTR_PTP_INDEX: u32, N of /dev/ptpN, if there is one
 * @GNSS_EPOCH_ATTR_FIX_MODE: u32, an &enum gnss_epoch_mode
 * @GNSS_EPOCH_ATTR_ALARMS: u32, from &enum gnss_epoch_alarms
 * @GNSS_EPOCH_ATTR_SILENT: flag, the receiver has sent nothing for too long
 * @GNSS_EPOCH_ATTR_TIME_STATE: u32, an &enum gnss_epoch_time_state
 * @GNSS_EPOCH_ATTR_TIME_REASON: string, why the time service is in that state
 * @GNSS_EPOCH_ATTR_EVENT: u32, an &enum gnss_epoch_event
 * @GNSS_EPOCH_ATTR_EVENT_SEQ: u32, counts the device's events, from 1
 * @GNSS_EPOCH_ATTR_EVENT_TIME: s64, when it happened, CLOCK_REALTIME, ns
 */
enum gnss_epoch_genl_attribute {
	GNSS_EPOCH_ATTR_UNSPEC,
	GNSS_EPOCH_ATTR_PAD,
	GNSS_EPOCH_ATTR_INDEX,
	GNSS_EPOCH_ATTR_COMPATIBLE,
	GNSS_EPOCH_ATTR_PORT,
	GNSS_EPOCH_ATTR_BAUD,
	GNSS_EPOCH_ATTR_PROTOCOLS,
	GNSS_EPOCH_ATTR_PPS_INDEX,
	GNSS_EPOCH_ATTR_PTP_INDEX,
	GNSS_EPOCH_ATTR_FIX_MODE,
	GNSS_EPOCH_ATTR_ALARMS,
	GNSS_EPOCH_ATTR_SILENT,
	GNSS_EPOCH_ATTR_TIME_STATE,
	GNSS_EPOCH_ATTR_TIME_REASON,
	GNSS_EPOCH_ATTR_EVENT,
	GNSS_EPOCH_ATTR_EVENT_SEQ,
	GNSS_EPOCH_ATTR_EVENT_TIME,
};

#define GNSS_EPOCH_ATTR_MAX	GNSS_EPOCH_ATTR_EVENT_TIME

#endif /* _UAPI_LINUX_GNSS_EPOCH_H */
