// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A Teseo's RTCM3 cycle, and its status messages. */
#include "sim/standard/rtcm3.h"
#include "teseo.h"

#define NO_ERROR		0xff
#define NO_FIRMWARE_VERSION	0xffffff
#define LEAP_UNKNOWN		0xff
#define OSNMA_ALERT		10

/* What a Teseo V was recorded to send with no sign of interference. */
#define OLD_CARRIER_WAVE_MASK	0xf
#define OLD_WIDEBAND_MASK	0x3c

enum monitor_alarm {
	WIDEBAND_ALARM	= BIT(3),
	ANTENNA_ALARM	= BIT(16),
	SPOOFING_ALARM	= BIT(19),
};

enum rf_report {
	RF_CARRIER_WAVE	= BIT(0),
	RF_WIDEBAND	= BIT(2),
	RF_ANTENNA	= BIT(4),
	RF_SPOOFING	= BIT(5),
};

static u32 monitor_alarms(const struct sim_conditions *conditions)
{
	return (conditions->jamming ? WIDEBAND_ALARM : 0) |
	       (conditions->antenna ? ANTENNA_ALARM : 0) |
	       (conditions->spoofing ? SPOOFING_ALARM : 0);
}

/* RSS, in protocol version 2 from an APP2 and 3 otherwise. */
static void send_status(const struct sim_receiver *rx, const struct sim_view *view,
			struct sim_output *out)
{
	bool safety = rx->model->traits & SIM_SAFETY_FIRMWARE;
	struct sim_message message = {};

	sim_teseo_begin(&message, SIM_TESEO_RSS);
	sim_put_bits(&message, 30, view->time.tow_ms);
	sim_put_bits(&message, 16, view->time.week);
	sim_put_bits(&message, 8, sim_receiver_knows_leap(rx) ? view->time.leap_seconds :
								LEAP_UNKNOWN);
	sim_put_bits(&message, 1, safety);
	sim_put_bits(&message, 7, safety ? 2 : 3);
	sim_put_bits(&message, 24, NO_FIRMWARE_VERSION);
	sim_put_bits(&message, 8, safety);			/* safe state: normal */
	sim_put_bits(&message, 8, safety ? NO_ERROR : 0);	/* SIS */
	sim_put_bits(&message, 8, safety ? NO_ERROR : 0);	/* hardware */
	sim_put_bits(&message, 8, !sim_teseo_pulse_is_valid(rx, view));
	sim_put_bits(&message, 4, sim_teseo_time_validity(rx, view));
	sim_put_bits(&message, 32, rx->conditions.excluded_signals);
	sim_put_bits(&message, 32, monitor_alarms(&rx->conditions));
	sim_put_bits(&message, 32, sim_teseo_constellations(&rx->settings));
	sim_put_bits(&message, 32, sim_teseo_multi_frequency(&rx->settings));
	sim_put_scaled(&message, 32, SIM_TESEO_NCO, 1e-4);
	if (!safety)
		sim_put_bits(&message, 5 + 32, 0);	/* time from GPS; all monitored */
	sim_send_rtcm3(out, &message);
}

static void send_osnma_alert(struct sim_output *out)
{
	struct sim_message message = {};

	sim_teseo_begin(&message, SIM_TESEO_STNMAEVT);
	sim_put_bits(&message, 6, OSNMA_ALERT);
	sim_put_bits(&message, 32, 0);		/* CPU time */
	sim_put_bits(&message, 4, 12);		/* DSM id */
	sim_put_bits(&message, 1, 1);		/* authenticated */
	sim_send_rtcm3(out, &message);
}

/* In the newer format, with GPS L1 C/A as the spoofed signal. */
static void put_spoofing(struct sim_message *message, const struct sim_view *view,
			 bool spoofed)
{
	const struct sim_sighting *sats;
	unsigned int count = sim_view_system(view, SIM_GPS, &sats);

	sim_put_bits(message, 6, 63);
	sim_put_bits(message, 4, 0);		/* version */
	sim_put_bits(message, 32, spoofed);	/* constellations */
	sim_put_bits(message, 6, spoofed ? count : 0);
	for (unsigned int i = 0; spoofed && i < count; i++)
		sim_put_bits(message, 16, sats[i].number << 8);
}

static void send_rf_status(const struct sim_receiver *rx, const struct sim_view *view,
			   struct sim_output *out)
{
	bool old = rx->conditions.old_firmware;
	struct sim_message message = {};

	sim_teseo_begin(&message, SIM_TESEO_RFS);
	sim_put_bits(&message, 30, view->time.tow_ms);
	sim_put_bits(&message, 8, RF_CARRIER_WAVE | RF_WIDEBAND | RF_ANTENNA | RF_SPOOFING);
	sim_put_bits(&message, 4, old ? OLD_CARRIER_WAVE_MASK : 0);
	sim_put_bits(&message, 8 + 32 + 8, 0);		/* no notch and no candidate */
	sim_put_bits(&message, 6, old ? OLD_WIDEBAND_MASK : rx->conditions.jamming);
	sim_put_bits(&message, 32, 0);			/* reserved */
	sim_put_bits(&message, 1, 1);			/* the antenna is fed */
	sim_put_bits(&message, 1, 0);			/* automatically */
	sim_put_bits(&message, 3, 1);			/* it is external */
	sim_put_bits(&message, 3, rx->conditions.antenna + 1);
	put_spoofing(&message, view, rx->conditions.spoofing);
	sim_send_rtcm3(out, &message);
}

static void send_ephemerides(const struct sim_receiver *rx, const struct sim_view *view,
			     struct sim_output *out)
{
	sim_send_gps_ephemerides(&rx->scene, view, out);
}

static bool is_due(const struct sim_receiver *rx, const struct sim_view *view,
		   unsigned int index)
{
	s64 interval_ms = rx->settings.intervals[index] * 100;

	return !interval_ms ||
	       (interval_ms > 0 && view->time.tow_ms % interval_ms < rx->settings.period_ms);
}

/* Observations first, then safety, then the fix, and ephemerides last. */
static const struct {
	enum sim_teseo_interval interval;
	unsigned int part;
	bool lags;
	void (*send)(const struct sim_receiver *rx, const struct sim_view *view,
		     struct sim_output *out);
} cycle[] = {
	{ SIM_TESEO_STATUS, 0, false, send_status },
	{ SIM_TESEO_SIGNAL_QUALITY, SIM_OBSERVATIONS | SIM_SKY, false,
	  sim_teseo_send_signal_quality },
	{ SIM_TESEO_RF_STATUS, SIM_STATUS, false, send_rf_status },
	{ SIM_TESEO_SKY, SIM_SKY, true, sim_teseo_send_sky },
	{ SIM_TESEO_USED, SIM_SKY, true, sim_teseo_send_used },
	{ SIM_TESEO_ERRORS, SIM_SKY, true, sim_teseo_send_errors },
	{ SIM_TESEO_PROTECTION, SIM_SKY, true, sim_teseo_send_protection },
	{ SIM_TESEO_POSITION, 0, true, sim_teseo_send_position },
	{ SIM_TESEO_EPHEMERIS, SIM_STATUS, false, send_ephemerides },
};

static void send_epoch(const struct sim_receiver *rx, const struct sim_epoch *epoch,
		       struct sim_output *out)
{
	unsigned int systems = 0;

	for (int system = 0; system < GNSS_SYSTEM_COUNT; system++)
		if (system != SIM_SBAS && is_due(rx, epoch->view, system))
			systems |= BIT(system);
	if (epoch->parts & SIM_OBSERVATIONS)
		sim_send_msm7(epoch->view, systems, out);

	for (size_t i = 0; i < ARRAY_SIZE(cycle); i++) {
		const struct sim_view *view = cycle[i].lags ? epoch->solved : epoch->view;

		if (view && !(cycle[i].part & ~epoch->parts) && is_due(rx, view, cycle[i].interval))
			cycle[i].send(rx, view, out);
	}
	if (rx->conditions.osnma_alert)
		send_osnma_alert(out);
}

const struct sim_protocol sim_teseo_rtcm3 = {
	.name = "rtcm3",
	.framing = GNSS_EPOCH_PROTOCOL_RTCM3,
	.send_epoch = send_epoch,
	.prepare = sim_teseo_rtcm3_prepare,
	.greet = sim_teseo_rtcm3_greet,
	.obey = sim_teseo_rtcm3_obey,
};
