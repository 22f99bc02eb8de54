// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sentences of ST's Teseo, which Quectel's L26 and L89 share. */
#include "message.h"

#define CLOCK_START	"int week; num tow; int reserved, cpu_time, time_best_validity;" \
			"num nco; text config_status;"
#define CLOCK		CLOCK_START "int constellation_mask;"
#define MASTER_TIME	"int time_master_week; num time_master_tow; int time_master_validity;"
#define OLD_TIMES	"optional int time_best_sat_type, time_master_sat_type;" \
			"optional { int time_aux_sat_type;" MASTER_TIME \
			"int time_aux_week; num time_aux_tow; int time_aux_validity; }"
#define TRACKING	"int dsp_dat, sat_id; num pseudorange, frequency;"
#define ORBIT		"int sat_data; num sat_x, sat_y, sat_z, vel_x, vel_y, vel_z, src;"
#define DIFFERENTIAL	"int diff_data; num drc, drrc;"
#define PREDICTION	"int pred_available, pred_age, pred_eph, pred_distance;"
#define DATE_AND_TIME	"int2 day, month; int4 year; int2 hour, minute, second;"

struct message pstm_messages[] = {
	/* Observables. The layouts are those of versions 2, 0 and 1. */
	SENTENCE("PSTMTG", CLOCK "int time_best_sat_type, time_master_sat_type;" MASTER_TIME
		 "int flags_aux; num clock_bias; int mfreq_const_mask, leap_sec;"
		 "optional int pps_edge; optional int mtb_ms, mtb_timestamp;"),
	SENTENCE("PSTMTG", CLOCK OLD_TIMES),
	SENTENCE("PSTMTG", CLOCK_START "num tow_delta, req_tow_delta;"
		 "int cpu_time_p, req_cpu_time, constellation_mask;" OLD_TIMES),
	SENTENCE("PSTMTS", TRACKING "num carrier_phase; int flags; num cn0;"
		 "int track_time, code_noise, phase_noise, cycle_slip_count, glonass_slot;"
		 "int elevation;"),
	SENTENCE("PSTMTS", TRACKING "int preamble_lock; num cn0; int track_time;" ORBIT
		 "num atmosphere; optional " DIFFERENTIAL "optional " PREDICTION),
	SENTENCE("PSTMTS", TRACKING "num carrier_phase; int flags; num cn0; int track_time;"
		 "num tail[];"),
	SENTENCE("PSTMSAT", "int sat_id;" ORBIT "num tgd, iono, tropo, rrc, dcb5;" DIFFERENTIAL
		 "num dc, dx, dy, dz;" PREDICTION "num dcb2; int gal_reduced;"
		 "optional { int ssr1, ssr2, ssr3; num ssr4, ssr5, ssr6; int ssr7; };"
		 "optional { int diff1; num diff2, diff3, diff4, diff5, diff6, diff7; };"
		 "optional num dcb1c; optional { int ssr8, ssr9; num ssr10, ssr11; }"),
	SENTENCE("PSTMSAT", "int sat_id; num pseudorange, frequency, sat_x, sat_y, sat_z;"),
	SENTENCE("PSTMCHMON", "int pool, sat_id, cpu_time1, cpu_time2;"
		 "struct { int very_late, late, prompt, early, very_early; } p1, p2;"
		 "optional num acm;"),
	SENTENCE("PSTMRF", "int total, number, sats_used;"
		 "struct { int sat_id; num phase_noise, frequency, cn0; } sats[];"),
	SENTENCE("PSTMMG", "int week; num tow; int validity, sat_type, sigqm_mask, obsqm_mask;"
		 "optional int sigqm_mask2, obsqm_mask2;"),
	SENTENCE("PSTMMS", "int sat_id; num metrics[];"),
	SENTENCE("PSTMMSE", "int sat_id; num metrics[];"),

	/* Navigation data. "gnssctl ephem" looks inside it. */
	SENTENCE("PSTMEPHEM", "int sat_id, size; text data;"),
	SENTENCE("PSTMEPHEMOK", ""),
	SENTENCE("PSTMEPHEMERROR", ""),
	SENTENCE("PSTMALMANAC", "int sat_id, size; text data;"),
	SENTENCE("PSTMALMANACOK", ""),
	SENTENCE("PSTMALMANACERROR", ""),
	SENTENCE("PSTMSBASM", "int sat_id; text data;"),
	SENTENCE("PSTMNAVM", "int msg_id, prn; text data;"),
	SENTENCE("PSTMIONOPARAMS", "int sat_type, available; num values[];"),
	SENTENCE("PSTMDUMPEPHEMS", ""),
	SENTENCE("PSTMDUMPALMANAC", ""),

	/* Assistance. */
	SENTENCE("PSTMINITGPS", "text lat, ns, lon, ew; int4 altitude;" DATE_AND_TIME),
	SENTENCE("PSTMINITGPSOK", ""),
	SENTENCE("PSTMINITGPSERROR", ""),
	SENTENCE("PSTMINITTIME", DATE_AND_TIME),
	SENTENCE("PSTMINITTIMEOK", ""),
	SENTENCE("PSTMINITTIMEERROR", ""),
	SENTENCE("PSTMCFGAGPS", "int enable;"),
	SENTENCE("PSTMCFGAGPSOK", ""),
	SENTENCE("PSTMCFGAGPSERROR", ""),
	SENTENCE("PSTMSTAGPSONOFF", "int enable;"),
	SENTENCE("PSTMPOLSTARTED", ""),
	SENTENCE("PSTMPOLSUSPENDED", ""),
	SENTENCE("PSTMPOLONOFFERROR", ""),
	SENTENCE("PSTMSTAGPSINVALIDATE", "int database;"),
	SENTENCE("PSTMSTAGPSINVALIDATEOK", "optional int database;"),
	SENTENCE("PSTMSTAGPSINVALIDATEERROR", ""),
	SENTENCE("PSTMGETAGPSSTATUS", ""),
	SENTENCE("PSTMAGPSSTATUS", "int status;"),

	/* Control. */
	SENTENCE("PSTMCOLD", "optional int mask;"),
	SENTENCE("PSTMWARM", ""),
	SENTENCE("PSTMHOT", ""),
	SENTENCE("PSTMSRR", ""),
	SENTENCE("PSTMGPSSUSPEND", ""),
	SENTENCE("PSTMGPSSUSPENDED", ""),
	SENTENCE("PSTMGPSRESTART", ""),
	SENTENCE("PSTMSAVEPAR", ""),
	SENTENCE("PSTMSAVEPAROK", ""),
	SENTENCE("PSTMSAVEPARERROR", ""),
	SENTENCE("PSTMRESTOREPAR", ""),
	SENTENCE("PSTMRESTOREPAROK", ""),
	SENTENCE("PSTMRESTOREPARERROR", ""),
	SENTENCE("PSTMSETPAR", "int id; text value; optional int mode;"),
	SENTENCE("PSTMSETPAROK", "optional int id;"),
	SENTENCE("PSTMSETPARERROR", ""),
	SENTENCE("PSTMGETPAR", "int id;"),
	SENTENCE("PSTMGETPARERROR", ""),
	SENTENCE("PSTMGETSWVER", "optional int id;"),
	SENTENCE("PSTMVER", "text version;"),
	SENTENCE("PSTMPPS", "int mode, type; text values[];"),
	SENTENCE("PSTMPPSERROR", ""),
	SENTENCE("PSTMSETCONSTMASK",
		 "int constellation_mask; optional int mfreq_mask; optional int usage_mask;"),
	SENTENCE("PSTMSETCONSTMASKOK", "optional int constellation_mask;"),
	SENTENCE("PSTMSETCONSTMASKERROR", ""),
	SENTENCE("PSTMDUMPGLONASSICB", ""),
	SENTENCE("PSTMGLONASSICB", "num values[];"),
	SENTENCE("PSTMDUMPIFB", ""),
	SENTENCE("PSTMIFB", "num values[];"),
	SENTENCE("PSTMIFBRES", "num values[];"),

	/* State. */
	SENTENCE("PSTMUTC", "text time, date; int seconds, leap_seconds, validity;"),
	SENTENCE("PSTMPPSDATA", "int on, valid, synchronised, out_mode, time_reference;"
		 "int reference_constellation; num duration, delay;"
		 "num gps_delay, glonass_delay, beidou_delay, galileo_delay;"
		 "int inverted, fix_condition, sat_threshold, elevation_mask;"
		 "int constellation_mask, reference_second, fix_status, sats_used, leap_seconds;"
		 "num gps_utc_ns, glonass_utc_ns, galileo_utc_ns, quantisation_error;"
		 "optional num pps_clock, tcxo_clock;"),
	SENTENCE("PSTMANTENNASTATUS", "int status; optional int mode, path, power;"),
	{}
};
