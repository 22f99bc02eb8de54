// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* SBP's state space corrections, their integrity flags and their signatures. */
#include "sbp.h"

#define SV		"struct { u8 satId, constellation; }"
#define TILE		"u16 tile_set_id, tile_id;"
#define FOR_SIGNAL	TIME "time;" SIGNAL "sid; u8 update_interval, iod_ssr;"
#define ORBIT_CLOCK	"s32 radial, along, cross, dot_radial, dot_along, dot_cross, c0, c1, c2;"
#define BOUNDS		"struct {" TIME "time; u8 num_msgs, seq_num, update_interval, sol_id;" \
			"} header;"
#define STEC		"struct {" SV "sv_id; u8 stec_quality_indicator; s16 stec_coeff[4];" \
			"} stec_sat_list[];"
#define STEC_HEADER(tile) \
	"struct {" tile TIME "time; u8 num_msgs, seq_num, update_interval, iod_atmo; } header;"
#define TROPO(stddev)	"struct { s16 hydro; s8 wet;" stddev "} tropo_delay_correction;"
#define RESIDUAL(stddev) "struct {" SV "sv_id; s16 residual;" stddev "}"
#define STDDEV		"u8 stddev;"
#define GRIDDED(tile, stddev) \
	"struct {" tile TIME "time; u16 num_msgs, seq_num;" \
	"u8 update_interval, iod_atmo, tropo_quality_indicator; } header; u16 index;" \
	TROPO(stddev) RESIDUAL(stddev) "stec_residuals[];"
#define TILE_SHAPE	TILE "s16 corner_nw_lat, corner_nw_lon;" \
			"u16 spacing_lat, spacing_lon, rows, cols; u64 bitmask;"
#define APC		"struct {" SIGNAL "sid; u8 sat_info; u16 svn; s16 pco[3]; s8 pcv[21];" \
			"} apc[];"

#define FLAGGED		TIME "obs_time; u8 num_msgs, seq_num, ssr_sol_id;"
#define FLAG_HEADER	"struct {" FLAGGED TILE "u8 chain_id; } header;"
#define FAULTY_POINTS	FLAG_HEADER "u8 n_faulty_points; u16 faulty_points[];"
#define FAULTY_LOS	"u8 n_faulty_los;" SV "faulty_los[];"
#define HIGH_LEVEL \
	"u8 ssr_sol_id;" TILE "u8 chain_id, use_gps_sat, use_gal_sat, use_bds_sat;" \
	"u8 use_qzss_sat = 0, reserved[5], use_tropo_grid_points, use_iono_grid_points;" \
	"u8 use_iono_tile_sat_los, use_iono_grid_point_sat_los;"

#define COUNTERS	"u8 stream_counter, on_demand_counter;"
#define SIGNED		"u8 flags;" COUNTERS "u8 certificate_id[4];"
#define SIGNATURE	"struct { u8 len, data[72]; } signature;"
#define CHAIN		"u8 root_certificate[20], intermediate_certificate[20];" \
			"u8 corrections_certificate[20]; struct {" CALENDAR "} expiration;"
#define ED25519		"u8 signature[64], fingerprint[20]; u32 signed_messages[];"

struct message sbp_corrections[] = {
	SBP(0x05dd, SSR_ORBIT_CLOCK, FOR_SIGNAL "u32 iod;" ORBIT_CLOCK),
	SBP(0x05e1, SSR_CODE_BIASES, FOR_SIGNAL "struct { u8 code; s16 value; } biases[];"),
	SBP(0x05e6, SSR_PHASE_BIASES, FOR_SIGNAL "u8 dispersive_bias, mw_consistency; u16 yaw;"
	    "s8 yaw_rate; struct { u8 code, integer_indicator, widelane_integer_indicator;"
	    "u8 discontinuity_counter; s32 bias; } biases[];"),
	SBP(0x05fd, SSR_STEC_CORRECTION, BOUNDS "u8 ssr_iod_atmo;" TILE "u8 n_sats;" STEC),
	SBP(0x05fc, SSR_GRIDDED_CORRECTION, GRIDDED(TILE, STDDEV)),
	SBP(0x05fe, SSR_GRIDDED_CORRECTION_BOUNDS, BOUNDS "u8 ssr_iod_atmo;" TILE
	    "u8 tropo_qi; u16 grid_point_id;" TROPO(STDDEV)
	    "u8 tropo_v_hydro_bound_mu, tropo_v_hydro_bound_sig;"
	    "u8 tropo_v_wet_bound_mu, tropo_v_wet_bound_sig, n_sats;"
	    "struct {" RESIDUAL(STDDEV) "stec_residual; u8 stec_bound_mu, stec_bound_sig;"
	    "u8 stec_bound_mu_dot, stec_bound_sig_dot; } stec_sat_list[];"),
	SBP(0x05f8, SSR_TILE_DEFINITION, TIME "time; u8 update_interval, sol_id, iod_atmo;"
	    TILE_SHAPE),
	SBP(0x0605, SSR_SATELLITE_APC, TIME "time; u8 update_interval, sol_id, iod_ssr;" APC),
	SBP(0x05de, SSR_ORBIT_CLOCK_BOUNDS, BOUNDS "u8 ssr_iod, const_id, n_sats; struct {"
	    "u8 sat_id, orb_radial_bound_mu, orb_along_bound_mu, orb_cross_bound_mu;"
	    "u8 orb_radial_bound_sig, orb_along_bound_sig, orb_cross_bound_sig;"
	    "u8 clock_bound_mu, clock_bound_sig; } orbit_clock_bounds[];"),
	SBP(0x05ec, SSR_CODE_PHASE_BIASES_BOUNDS, BOUNDS "u8 ssr_iod, const_id, n_sats_signals;"
	    "struct { u8 sat_id, signal_id, code_bias_bound_mu, code_bias_bound_sig;"
	    "u8 phase_bias_bound_mu, phase_bias_bound_sig; } satellites_signals[];"),
	SBP(0x05df, SSR_ORBIT_CLOCK_BOUNDS_DEGRADATION, BOUNDS "u8 ssr_iod, const_id;"
	    "u64 sat_bitmask; struct {"
	    "u8 orb_radial_bound_mu_dot, orb_along_bound_mu_dot, orb_cross_bound_mu_dot;"
	    "u8 orb_radial_bound_sig_dot, orb_along_bound_sig_dot, orb_cross_bound_sig_dot;"
	    "u8 clock_bound_mu_dot, clock_bound_sig_dot; } orbit_clock_bounds_degradation;"),

	SBP(0x0bb9, SSR_FLAG_HIGH_LEVEL, TIME "obs_time, corr_time;" HIGH_LEVEL),
	SBP(0x0bba, SSR_FLAG_HIGH_LEVEL_2, TIME "obs_time, iono_corr_time, sat_corr_time;"
	    HIGH_LEVEL),
	SBP(0x0bbd, SSR_FLAG_SATELLITES, FLAGGED "u8 chain_id, const_id, n_faulty_sats;"
	    "u8 faulty_sats[];"),
	SBP(0x0bc3, SSR_FLAG_TROPO_GRID_POINTS, FAULTY_POINTS),
	SBP(0x0bc7, SSR_FLAG_IONO_GRID_POINTS, FAULTY_POINTS),
	SBP(0x0bcd, SSR_FLAG_IONO_TILE_SAT_LOS, FLAG_HEADER FAULTY_LOS),
	SBP(0x0bd1, SSR_FLAG_IONO_GRID_POINT_SAT_LOS, FLAG_HEADER "u16 grid_point_id;" FAULTY_LOS),
	SBP(0x0bd2, ACKNOWLEDGE, "u8 request_id; u32 area_id; u8 response_code;"
	    "u16 correction_mask_on_demand, correction_mask_stream; u8 solution_id;"),

	SBP(0x0c04, ECDSA_CERTIFICATE, "u8 n_msg, certificate_id[4], flags, certificate_bytes[];"),
	SBP(0x0c09, CERTIFICATE_CHAIN, CHAIN SIGNATURE),
	SBP(0x0c08, ECDSA_SIGNATURE, SIGNED SIGNATURE "u8 signed_messages[];"),
	SBP(0x0c10, AES_CMAC_SIGNATURE, COUNTERS "u8 certificate_id[4], signature[16], flags;"
	    "u8 signed_messages[];"),

	SBP(0x05dc, SSR_ORBIT_CLOCK_DEP_A, FOR_SIGNAL "u8 iod;" ORBIT_CLOCK),
	SBP(0x05fb, SSR_STEC_CORRECTION_DEP, STEC_HEADER(TILE) STEC),
	SBP(0x05eb, SSR_STEC_CORRECTION_DEP_A, STEC_HEADER("") STEC),
	SBP(0x05fa, SSR_GRIDDED_CORRECTION_DEP_A, GRIDDED("", STDDEV)),
	SBP(0x05f0, SSR_GRIDDED_CORRECTION_NO_STD_DEP_A, GRIDDED("", "")),
	SBP(0x05f5, SSR_GRID_DEFINITION_DEP_A, "struct { u8 region_size_inverse;"
	    "u16 area_width, lat_nw_corner_enc, lon_nw_corner_enc; u8 num_msgs, seq_num;"
	    "} header; u8 rle_list[];"),
	SBP(0x05f6, SSR_TILE_DEFINITION_DEP_A, TILE_SHAPE),
	SBP(0x05f7, SSR_TILE_DEFINITION_DEP_B, "u8 ssr_sol_id;" TILE_SHAPE),
	SBP(0x0604, SSR_SATELLITE_APC_DEP, APC),
	SBP(0x0c05, CERTIFICATE_CHAIN_DEP, CHAIN "u8 signature[64];"),
	SBP(0x0c06, ECDSA_SIGNATURE_DEP_A, SIGNED "u8 signature[64], signed_messages[];"),
	SBP(0x0c07, ECDSA_SIGNATURE_DEP_B, SIGNED
	    "u8 n_signature_bytes, signature[72], signed_messages[];"),
	SBP(0x0c02, ED25519_CERTIFICATE_DEP, "u8 n_msg, fingerprint[20], certificate_bytes[];"),
	SBP(0x0c01, ED25519_SIGNATURE_DEP_A, ED25519),
	SBP(0x0c03, ED25519_SIGNATURE_DEP_B, COUNTERS ED25519),
	{}
};
