// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* SBP's observations, orbits, acquisition and tracking. */
#include "sbp.h"

#define OBS_HEADER(time)	"struct {" time "t; u8 n_obs; } header;"
#define OBS_DEP(id) \
	OBS_HEADER(TIME) "struct { u32 P;" PHASE "u8 cn0; u16 lock;" id "} obs[];"

#define COMMON(signal, epoch, ura) \
	"struct {" signal "sid;" TIME epoch ";" ura " ura;" \
	"u32 fit_interval; u8 valid, health_bits; } common;"
#define EPHEMERIS	COMMON(SIGNAL, "toe", "f32")
#define EPHEMERIS_A	COMMON(SIGNAL_DEP, "toe", "f64")
#define EPHEMERIS_B	COMMON(SIGNAL, "toe", "f64")
#define ALMANAC		COMMON(SIGNAL, "toa", "f64")
#define ALMANAC_DEP	COMMON(SIGNAL_DEP, "toa", "f64")

#define KEPLER(type) \
	type " c_rs, c_rc, c_uc, c_us, c_ic, c_is;" \
	"f64 dn, m0, ecc, sqrta, omega0, omegadot, w, inc, inc_dot;"
#define ISSUE		TIME "toc; u8 iode; u16 iodc;"
#define GPS		EPHEMERIS "f32 tgd;" KEPLER("f32") "f32 af0, af1, af2;" ISSUE
#define GPS_DEP		"f64 tgd;" KEPLER("f64") "f64 af0, af1, af2;"
#define GPS_FIRST	GPS_DEP "f64 toe_tow; u16 toe_wn; f64 toc_tow; u16 toc_wn;" \
			"u8 valid, healthy;"
#define GPS_SECOND	GPS_FIRST SIGNAL_DEP "sid; u8 iode; u16 iodc; u32 reserved;"
#define GALILEO		EPHEMERIS "f32 bgd_e1e5a, bgd_e1e5b;" KEPLER("f32") \
			"f64 af0, af1; f32 af2;" TIME "toc; u16 iode, iodc;"
#define STATE_DEP	"f64 pos[3], vel[3], acc[3];"
#define GPS_ALMANAC	"f64 m0, ecc, sqrta, omega0, omegadot, w, inc, af0, af1;"
#define GLO_ALMANAC	"f64 lambda_na, t_lambda_na, i, t, t_dot, epsilon, omega;"
#define DELAYS		"u8 valid; s16 tgd, isc_l1ca, isc_l2c;"

#define PROFILE(signal) \
	"struct { u8 job_type, status; u16 cn0; u8 int_time;" signal "sid; u16 bin_width;" \
	"u32 timestamp, time_spent; s32 cf_min, cf_max, cf; u32 cp; } acq_sv_profile[];"
#define IQ(signal, type) \
	"u8 channel;" signal "sid; struct {" type " I, Q; } corrs[];"
#define DETAILED(time, signal) \
	"u64 recv_time;" time "tot; u32 P; u16 P_std;" PHASE "u8 cn0; u16 lock;" signal "sid;" \
	"s32 doppler; u16 doppler_std; u32 uptime; s16 clock_offset, clock_drift;" \
	"u16 corr_spacing; s8 acceleration;" \
	"u8 sync_flags, tow_flags, track_flags, nav_flags, pset_flags, misc_flags;"

struct message sbp_observation[] = {
	SBP(0x004a, OBS, OBS_HEADER(FINE_TIME) "struct { u32 P;" PHASE
	    "struct { s16 i; u8 f; } D; u8 cn0, lock, flags;" SIGNAL "sid; } obs[];"),
	SBP(0x0640, OSR, OBS_HEADER(FINE_TIME) "struct { u32 P;" PHASE "u8 lock, flags;"
	    SIGNAL "sid; u16 iono_std, tropo_std, range_std; } obs[];"),
	SBP(0x0044, BASE_POS_LLH, "f64 lat, lon, height;"),
	SBP(0x0048, BASE_POS_ECEF, "f64 x, y, z;"),
	SBP(0x0075, GLO_BIASES, "u8 mask; s16 l1ca_bias, l1p_bias, l2ca_bias, l2p_bias;"),
	SBP(0x0097, SV_AZ_EL, "struct {" SIGNAL "sid; u8 az; s8 el; } azel[];"),

	SBP(0x008a, EPHEMERIS_GPS, GPS),
	SBP(0x008e, EPHEMERIS_QZSS, GPS),
	SBP(0x0089, EPHEMERIS_BDS, EPHEMERIS "f32 tgd1, tgd2;" KEPLER("f32")
	    "f64 af0; f32 af1, af2;" ISSUE),
	SBP(0x008d, EPHEMERIS_GAL, GALILEO "u8 source;"),
	SBP(0x008c, EPHEMERIS_SBAS, EPHEMERIS "f64 pos[3]; f32 vel[3], acc[3], a_gf0, a_gf1;"),
	SBP(0x008b, EPHEMERIS_GLO, EPHEMERIS "f32 gamma, tau, d_tau; f64 pos[3], vel[3];"
	    "f32 acc[3]; u8 fcn, iod;"),
	SBP(0x0072, ALMANAC_GPS, ALMANAC GPS_ALMANAC),
	SBP(0x0073, ALMANAC_GLO, ALMANAC GLO_ALMANAC),
	SBP(0x0090, IONO, TIME "t_nmct; f64 a0, a1, a2, a3, b0, b1, b2, b3;"),
	SBP(0x0094, GROUP_DELAY, TIME "t_op;" SIGNAL "sid;" DELAYS),
	SBP(0x0096, GNSS_CAPB, TIME "t_nmct; struct { u64 gps_active, gps_l2c, gps_l5;"
	    "u32 glo_active, glo_l2of, glo_l3; u64 sbas_active, sbas_l5;"
	    "u64 bds_active, bds_d2nav, bds_b2, bds_b2a; u32 qzss_active;"
	    "u64 gal_active, gal_e5; } gc;"),
	SBP(0x7777, SBAS_RAW, SIGNAL "sid; u32 tow; u8 message_type, data[27];"),
	SBP(0x0400, NDB_EVENT, "u64 recv_time; u8 event, object_type, result, data_source;"
	    SIGNAL "object_sid, src_sid; u16 original_sender;"),

	SBP(0x002f, ACQ_RESULT, "f32 cn0, cp, cf;" SIGNAL "sid;"),
	SBP(0x002e, ACQ_SV_PROFILE, PROFILE(SIGNAL)),
	SBP(0x0041, TRACKING_STATE, "struct {" SIGNAL "sid; u8 fcn, cn0; } states[];"),
	SBP(0x0061, MEASUREMENT_STATE, "struct {" SIGNAL "mesid; u8 cn0; } states[];"),
	SBP(0x002d, TRACKING_IQ, IQ(SIGNAL, "s16")),
	SBP(0x0120, TEL_SV, "u16 wn; u32 tow; u8 n_obs, origin_flags; struct { u8 az; s8 el;"
	    "u8 availability_flags; s16 pseudorange_residual, phase_residual;"
	    "u8 outlier_flags, ephemeris_flags, correction_flags;" SIGNAL "sid; } sv_tel[];"),

	SBP(0x0045, OBS_DEP_A, OBS_DEP("u8 prn;")),
	SBP(0x0043, OBS_DEP_B, OBS_DEP(SIGNAL_DEP "sid;")),
	SBP(0x0049, OBS_DEP_C, OBS_DEP(SIGNAL_DEP "sid;")),
	SBP(0x001a, EPHEMERIS_DEP_A, GPS_FIRST "u8 prn;"),
	SBP(0x0046, EPHEMERIS_DEP_B, GPS_FIRST "u8 prn, iode;"),
	SBP(0x0047, EPHEMERIS_DEP_C, GPS_SECOND),
	SBP(0x0080, EPHEMERIS_DEP_D, GPS_SECOND),
	SBP(0x0081, EPHEMERIS_GPS_DEP_E, EPHEMERIS_A GPS_DEP ISSUE),
	SBP(0x0086, EPHEMERIS_GPS_DEP_F, EPHEMERIS_B GPS_DEP ISSUE),
	SBP(0x0095, EPHEMERIS_GAL_DEP_A, GALILEO),
	SBP(0x0082, EPHEMERIS_SBAS_DEP_A, EPHEMERIS_A STATE_DEP "f64 a_gf0, a_gf1;"),
	SBP(0x0084, EPHEMERIS_SBAS_DEP_B, EPHEMERIS_B STATE_DEP "f64 a_gf0, a_gf1;"),
	SBP(0x0083, EPHEMERIS_GLO_DEP_A, EPHEMERIS_A "f64 gamma, tau;" STATE_DEP),
	SBP(0x0085, EPHEMERIS_GLO_DEP_B, EPHEMERIS_B "f64 gamma, tau;" STATE_DEP),
	SBP(0x0087, EPHEMERIS_GLO_DEP_C, EPHEMERIS_B "f64 gamma, tau, d_tau;" STATE_DEP "u8 fcn;"),
	SBP(0x0088, EPHEMERIS_GLO_DEP_D, EPHEMERIS_B "f64 gamma, tau, d_tau;" STATE_DEP
	    "u8 fcn, iod;"),
	SBP(0x0070, ALMANAC_GPS_DEP, ALMANAC_DEP GPS_ALMANAC),
	SBP(0x0071, ALMANAC_GLO_DEP, ALMANAC_DEP GLO_ALMANAC),
	SBP(0x0091, SV_CONFIGURATION_GPS_DEP, TIME "t_nmct; u32 l2c_mask;"),
	SBP(0x0092, GROUP_DELAY_DEP_A, TIME "t_op; u8 prn;" DELAYS),
	SBP(0x0093, GROUP_DELAY_DEP_B, TIME "t_op;" SIGNAL_DEP "sid;" DELAYS),
	SBP(0x0015, ACQ_RESULT_DEP_A, "f32 snr, cp, cf; u8 prn;"),
	SBP(0x0014, ACQ_RESULT_DEP_B, "f32 snr, cp, cf;" SIGNAL_DEP "sid;"),
	SBP(0x001f, ACQ_RESULT_DEP_C, "f32 cn0, cp, cf;" SIGNAL_DEP "sid;"),
	SBP(0x001e, ACQ_SV_PROFILE_DEP, PROFILE(SIGNAL_DEP)),
	SBP(0x0016, TRACKING_STATE_DEP_A, "struct { u8 state, prn; f32 cn0; } states[];"),
	SBP(0x0013, TRACKING_STATE_DEP_B,
	    "struct { u8 state;" SIGNAL_DEP "sid; f32 cn0; } states[];"),
	SBP(0x0011, TRACKING_STATE_DETAILED_DEP, DETAILED(TIME, SIGNAL_DEP)),
	SBP(0x0021, TRACKING_STATE_DETAILED_DEP_A, DETAILED(FINE_TIME, SIGNAL)),
	SBP(0x001c, TRACKING_IQ_DEP_A, IQ(SIGNAL_DEP, "s32")),
	SBP(0x002c, TRACKING_IQ_DEP_B, IQ(SIGNAL, "s32")),
	{}
};
