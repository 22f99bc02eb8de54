// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* SBP's solutions, attitude and inertial sensors. */
#include "sbp.h"

#define TOW		"u32 tow;"
#define SOLVED		"u8 n_sats, flags;"
#define XYZ_COVARIANCE	"f32 cov_x_x, cov_x_y, cov_x_z, cov_y_y, cov_y_z, cov_z_z;"
#define NED_COVARIANCE	"f32 cov_n_n, cov_n_e, cov_n_d, cov_e_e, cov_e_d, cov_d_d;"
#define LLH		"f64 lat, lon, height;"

#define GPS_TIME	"u16 wn; u32 tow; s32 ns_residual; u8 flags;"
#define UTC_TIME	"u8 flags;" TOW CALENDAR
#define DOPS		TOW "u16 gdop, pdop, tdop, hdop, vdop;"
#define POS_ECEF	TOW "f64 x, y, z; u16 accuracy;" SOLVED
#define POS_ECEF_COV	TOW "f64 x, y, z;" XYZ_COVARIANCE SOLVED
#define POS_LLH		TOW LLH "u16 h_accuracy, v_accuracy;" SOLVED
#define POS_LLH_COV	"u32 tow;" LLH NED_COVARIANCE SOLVED
#define XYZ		TOW "s32 x, y, z; u16 accuracy;" SOLVED
#define XYZ_COV		TOW "s32 x, y, z;" XYZ_COVARIANCE SOLVED
#define NED		TOW "s32 n, e, d; u16 h_accuracy, v_accuracy;" SOLVED
#define NED_COV		TOW "s32 n, e, d;" NED_COVARIANCE SOLVED
#define HEADING		TOW "u32 heading;" SOLVED
#define SENSORS		"struct { u8 sensor_type, flags; } sol_in[];"

struct message sbp_navigation[] = {
	SBP(0x0102, GPS_TIME, GPS_TIME),
	SBP(0x0104, GPS_TIME_GNSS, GPS_TIME),
	SBP(0x0103, UTC_TIME, UTC_TIME),
	SBP(0x0105, UTC_TIME_GNSS, UTC_TIME),
	SBP(0x023a, UTC_LEAP_SECOND, "s16 reserved_0, reserved_1; s8 reserved_2, count_before;"
	    "u16 reserved_3, reserved_4, ref_wn; u8 ref_dn; s8 count_after;"),
	SBP(0x0208, DOPS, DOPS "u8 flags;"),
	SBP(0x0209, POS_ECEF, POS_ECEF),
	SBP(0x0229, POS_ECEF_GNSS, POS_ECEF),
	SBP(0x0214, POS_ECEF_COV, POS_ECEF_COV),
	SBP(0x0234, POS_ECEF_COV_GNSS, POS_ECEF_COV),
	SBP(0x020a, POS_LLH, POS_LLH),
	SBP(0x022a, POS_LLH_GNSS, POS_LLH),
	SBP(0x0211, POS_LLH_COV, POS_LLH_COV),
	SBP(0x0231, POS_LLH_COV_GNSS, POS_LLH_COV),
	SBP(0x0218, POS_LLH_ACC, TOW LLH "f64 orthometric_height;"
	    "f32 h_accuracy, v_accuracy, ct_accuracy, at_accuracy;"
	    "struct { f32 semi_major, semi_minor, orientation; } h_ellipse;"
	    "u8 confidence_and_geoid;" SOLVED),
	SBP(0x020b, BASELINE_ECEF, XYZ),
	SBP(0x020c, BASELINE_NED, NED),
	SBP(0x020d, VEL_ECEF, XYZ),
	SBP(0x022d, VEL_ECEF_GNSS, XYZ),
	SBP(0x0215, VEL_ECEF_COV, XYZ_COV),
	SBP(0x0235, VEL_ECEF_COV_GNSS, XYZ_COV),
	SBP(0x020e, VEL_NED, NED),
	SBP(0x022e, VEL_NED_GNSS, NED),
	SBP(0x0212, VEL_NED_COV, NED_COV),
	SBP(0x0232, VEL_NED_COV_GNSS, NED_COV),
	SBP(0x0213, VEL_BODY, XYZ_COV),
	SBP(0x021c, VEL_COG, TOW "u32 cog, sog; s32 v_up;"
	    "u32 cog_accuracy, sog_accuracy, v_up_accuracy; u16 flags;"),
	SBP(0x0210, AGE_CORRECTIONS, TOW "u16 age;"),
	SBP(0x0217, PROTECTION_LEVEL, TOW "s16 wn;"
	    "u16 hpl, vpl, atpl, ctpl, hvpl, vvpl, hopl, popl, ropl;" LLH
	    "s32 v_x, v_y, v_z, roll, pitch, heading; u32 flags;"),
	SBP(0x0244, REFERENCE_FRAME_PARAM, "u8 ssr_iod; char sn[32], tn[32]; u8 sin;"
	    "u16 utn, re_t0; s32 delta_X0, delta_Y0, delta_Z0, theta_01, theta_02, theta_03;"
	    "s32 scale, dot_delta_X0, dot_delta_Y0, dot_delta_Z0;"
	    "s32 dot_theta_01, dot_theta_02, dot_theta_03; s16 dot_scale;"),
	SBP(0x0245, POSE_RELATIVE, TOW "u8 sensor_id; u32 timestamp_1, timestamp_2;"
	    "s32 trans[3], w, x, y, z;"
	    "f32 cov_r_x_x, cov_r_x_y, cov_r_x_z, cov_r_y_y, cov_r_y_z, cov_r_z_z;"
	    "f32 cov_c_x_x, cov_c_x_y, cov_c_x_z, cov_c_y_y, cov_c_y_z, cov_c_z_z; u8 flags;"),
	SBP(0xff0e, SOLN_META, TOW "u16 pdop, hdop, vdop, age_corrections; u32 age_gnss;" SENSORS),

	SBP(0x020f, BASELINE_HEADING, HEADING),
	SBP(0x0220, ORIENT_QUAT, TOW "s32 w, x, y, z;"
	    "f32 w_accuracy, x_accuracy, y_accuracy, z_accuracy; u8 flags;"),
	SBP(0x0223, ORIENT_QUAT_COV, TOW "s32 w, x, y, z;" XYZ_COVARIANCE "u8 flags;"),
	SBP(0x0221, ORIENT_EULER, TOW "s32 roll, pitch, yaw;"
	    "f32 roll_accuracy, pitch_accuracy, yaw_accuracy; u8 flags;"),
	SBP(0x0222, ANGULAR_RATE, TOW "s32 x, y, z; u8 flags;"),

	SBP(0x0101, EXT_EVENT, GPS_TIME "u8 pin;"),
	SBP(0x0900, IMU_RAW, TOW "u8 tow_f; s16 acc_x, acc_y, acc_z, gyr_x, gyr_y, gyr_z;"),
	SBP(0x0901, IMU_AUX, "u8 imu_type; s16 temp; u8 imu_conf;"),
	SBP(0x0905, IMU_COMP, "u64 time; u16 flags; s32 acc_comp_x, acc_comp_y, acc_comp_z;"
	    "s32 gyr_comp_x, gyr_comp_y, gyr_comp_z;"),
	SBP(0x0902, MAG_RAW, TOW "u8 tow_f; s16 mag_x, mag_y, mag_z;"),
	SBP(0x0903, ODOMETRY, TOW "s32 velocity; u8 flags;"),
	SBP(0x0904, WHEELTICK, "u64 time; u8 flags, source; s32 ticks;"),

	SBP(0x0100, GPS_TIME_DEP_A, GPS_TIME),
	SBP(0x0206, DOPS_DEP_A, DOPS),
	SBP(0x0200, POS_ECEF_DEP_A, POS_ECEF),
	SBP(0x0201, POS_LLH_DEP_A, POS_LLH),
	SBP(0x0202, BASELINE_ECEF_DEP_A, XYZ),
	SBP(0x0203, BASELINE_NED_DEP_A, NED),
	SBP(0x0204, VEL_ECEF_DEP_A, XYZ),
	SBP(0x0205, VEL_NED_DEP_A, NED),
	SBP(0x0207, BASELINE_HEADING_DEP_A, HEADING),
	SBP(0x0216, PROTECTION_LEVEL_DEP_A, TOW "u16 vpl, hpl;" LLH "u8 flags;"),
	SBP(0xff0f, SOLN_META_DEP_A, "u16 pdop, hdop, vdop; u8 n_sats; u16 age_corrections;"
	    "u8 alignment_status; u32 last_used_gnss_pos_tow, last_used_gnss_vel_tow;" SENSORS),
	{}
};
