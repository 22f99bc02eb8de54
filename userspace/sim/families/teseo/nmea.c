// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A Teseo's proprietary sentences: observables and status. */
#include "sim/standard/nmea.h"
#include "teseo.h"

/* The offset at L1 of an unsteered front end with a 48 MHz oscillator, Hz. */
#define NOMINAL_OFFSET		(-40526.315789699554)
#define RANGE_MODULUS		(0.2 * GNSS_SPEED_OF_LIGHT)
#define CPU_TICKS_PER_MS	1023

#define GLONASS_CHANNEL_0_ID	72
#define GLONASS_SECOND_IDS	14
#define BEIDOU_LAST_LOW_NUMBER	37
#define BEIDOU_HIGH_BASE	940

/* In the upper word of the message list. */
#define PSTMUTC	BIT_ULL(34)

enum config_status {
	FRONT_END_48_MHZ	= BIT(8),
	VERSION_1		= 1 << 12,
	VERSION_2		= 2 << 12,
	STEERED			= BIT(15),
};

enum aux_flag {
	NO_EARTH_ROTATION	= BIT(1),
	INVERSION_COMPENSATED	= BIT(2),
	CLOCK_BIAS_VALID	= BIT(3),
	HAS_PPS_EDGE		= BIT(4),
	NO_SATELLITE_DATA	= BIT(5),
	HAS_TIME_BASE		= BIT(6),
	WEEK_FROM_SKY		= BIT(8),
};

static bool is_legacy(const struct sim_receiver *rx)
{
	return rx->model->traits & SIM_LEGACY_FRONT_END;
}

/* Only a Teseo III ever had that version. */
static bool sends_version_1(const struct sim_receiver *rx)
{
	return is_legacy(rx) && rx->conditions.old_firmware;
}

static void send_tg_version_1(const struct sim_receiver *rx, const struct sim_view *view,
			      struct sim_output *out)
{
	unsigned int validity = sim_teseo_time_validity(rx, view);
	unsigned int ticks = view->time.tow_ms * CPU_TICKS_PER_MS;
	double tow = view->time.tow_ms / 1e3;
	struct sim_message message = {};

	sim_put_text(&message, "PSTMTG,%u,%.4f,0,%u,%u,%.4f,%04x", view->time.week, tow, ticks,
		     validity, NOMINAL_OFFSET + 130, VERSION_1 | FRONT_END_48_MHZ);
	sim_put_text(&message, ",-12.345,0.000,%u,%u,%u,0,0,0", ticks, ticks,
		     sim_teseo_constellations(&rx->settings));
	for (int i = 0; i < 2; i++)
		sim_put_text(&message, ",%u,%.4f,%u", view->time.week, tow, validity);
	sim_send_nmea(out, &message);
}

static void send_tg(const struct sim_receiver *rx, const struct sim_view *view,
		    struct sim_output *out)
{
	unsigned int aux = NO_EARTH_ROTATION | HAS_PPS_EDGE | NO_SATELLITE_DATA | HAS_TIME_BASE;
	unsigned int validity = sim_teseo_time_validity(rx, view);
	const struct sim_instant *time = &view->time;
	struct sim_message message = {};
	double tow = time->tow_ms / 1e3;

	if (!is_legacy(rx))
		aux |= INVERSION_COMPENSATED;
	if (sim_has_fix(view))
		aux |= CLOCK_BIAS_VALID | WEEK_FROM_SKY;

	sim_put_text(&message, "PSTMTG,%u,%.8f,0,%u,%u,%.4f,%04x,%u", time->week, tow,
		     time->tow_ms * CPU_TICKS_PER_MS, validity,
		     is_legacy(rx) ? NOMINAL_OFFSET + 130 : SIM_TESEO_NCO,
		     VERSION_2 | (is_legacy(rx) ? FRONT_END_48_MHZ : STEERED),
		     sim_teseo_constellations(&rx->settings));
	sim_put_text(&message, ",0,0,%u,%.8f,%u,%u,%.3f,%u,%d,0,%u,0", time->week, tow,
		     validity, aux, view->fix.clock_bias,
		     sim_teseo_multi_frequency(&rx->settings), time->leap_seconds, time->tow_ms);
	sim_send_nmea(out, &message);
}

static unsigned int ts_id(const struct sim_sighting *sat, const struct sim_observation *obs)
{
	unsigned int base = obs->signal->teseo_base;

	/* Two ids for each channel; slots 1-4, 9-12 and 17-20 get the first. */
	if (sat->system == SIM_GLONASS)
		return base + GLONASS_CHANNEL_0_ID + sat->channel +
		       (sat->number - 1) / 4 % 2 * GLONASS_SECOND_IDS;
	if (sat->system == SIM_BEIDOU && obs == sat->observations &&
	    sat->number > BEIDOU_LAST_LOW_NUMBER)
		base = BEIDOU_HIGH_BASE;
	return base + sat->number;
}

static void send_ts(const struct sim_receiver *rx, const struct sim_sighting *sat,
		    const struct sim_observation *obs, struct sim_output *out)
{
	const unsigned int this_band = BIT(1), second_follows = BIT(0);
	double offset = is_legacy(rx) ? NOMINAL_OFFSET : SIM_TESEO_NCO;
	double sign = is_legacy(rx) && sat->system == SIM_BEIDOU ? -1 : 1;
	bool main = obs == sat->observations;
	struct sim_message message = {};

	/* The maker's examples count the track time in milliseconds. */
	sim_put_text(&message, "PSTMTS,%u,%u,%.3f,%.2f,%.3f,%u,%.0f,%u",
		     this_band | (main && sat->count > 1 ? second_follows : 0),
		     ts_id(sat, obs), fmod(obs->range, RANGE_MODULUS),
		     sign * (obs->doppler + offset * obs->hz / SIM_L1_HZ),
		     -sign * obs->phase, sim_teseo_dsp_flags(rx, sat, obs), obs->cn0,
		     sat->lock_ms);
	if (sends_version_1(rx))
		sim_put_text(&message, ",0,0.00,0.00,0.00,0.00");	/* no satellite data */
	else
		sim_put_text(&message, ",0,0,0,%u,%ld",
			     sat->system == SIM_GLONASS ? sat->number : 0,
			     main ? lround(sat->elevation) : -128);
	sim_send_nmea(out, &message);
}

static void send_observables(const struct sim_receiver *rx, const struct sim_view *view,
			     struct sim_output *out)
{
	if (rx->settings.sentences & SIM_PSTMTG)
		(sends_version_1(rx) ? send_tg_version_1 : send_tg)(rx, view, out);
	if (!(rx->settings.sentences & SIM_PSTMTS))
		return;
	sim_for_each_sat(sat, view)
		if (sat->system != SIM_SBAS)
			sim_for_each_observation(obs, sat)
				send_ts(rx, sat, obs, out);
}

static void send_utc(const struct sim_receiver *rx, const struct sim_instant *time,
		     struct sim_output *out)
{
	s64 seconds = sim_unix_seconds(time) - GNSS_GPS_FIRST_DAY * GNSS_DAY_SECONDS;
	struct sim_message message = {};

	sim_put_text(&message, "PSTMUTC");
	sim_put_nmea_time(&message, time);
	sim_put_text(&message, ",%02d%02d%04d,%lld,%d,%d", time->date.day, time->date.month,
		     time->date.year, (long long)seconds, time->leap_seconds,
		     sim_receiver_knows_time(rx) + sim_receiver_knows_leap(rx));
	sim_send_nmea(out, &message);
}

static void send_pps_data(const struct sim_receiver *rx, const struct sim_view *view,
			  struct sim_output *out)
{
	const struct sim_settings *settings = &rx->settings;
	bool valid = sim_teseo_pulse_is_valid(rx, view);
	struct sim_message message = {};

	sim_put_text(&message, "PSTMPPSDATA,%d,%d,%d,0,0,0,%.6f,%d,0,0,0,0,%d,%d,0,15,%u",
		     (int)settings->pulse_enabled, valid, valid, settings->pulse_width_ns / 1e9,
		     (int)settings->pulse_delay_ns, (int)settings->pulse_inverted,
		     (int)settings->pulse_least_fix + 1, sim_teseo_constellations(settings));
	sim_put_text(&message, ",%u,%d,%u,%d,0,0,0,%.3e,65473953.60,26000000.00",
		     view->time.second, view->fix.mode + 1, view->fix.used,
		     view->time.leap_seconds, (view->time.second % 15 - 7.0) * 1e-9);
	sim_send_nmea(out, &message);
}

static void send_epoch(const struct sim_receiver *rx, const struct sim_epoch *epoch,
		       struct sim_output *out)
{
	sim_send_standard_sentences(rx, epoch, 1, out);
	if (epoch->parts & SIM_OBSERVATIONS)
		send_observables(rx, epoch->view, out);
	if (epoch->parts & SIM_STATUS) {
		sim_send_sentence(out, "PSTMANTENNASTATUS,%d,0,0,0", (int)rx->conditions.antenna);
		if (rx->settings.sentences & PSTMUTC)
			send_utc(rx, &epoch->view->time, out);
		if (rx->settings.sentences & SIM_PSTMPPSDATA)
			send_pps_data(rx, epoch->view, out);
	}
	if (rx->settings.sentences & SIM_PSTMCPU)
		sim_send_sentence(out, "PSTMCPU,31.25,-1,196");
}

static void prepare(struct sim_receiver *rx)
{
	sim_teseo_prepare(rx);
	rx->factory.sentences = SIM_USUAL_SENTENCES | SIM_PSTMPPSDATA | SIM_PSTMCPU | PSTMUTC;
	if (rx->model->traits & SIM_RAW_SENTENCES)
		rx->factory.sentences |= SIM_PSTMTG | SIM_PSTMTS;
	rx->factory.staged.period_ms = rx->factory.period_ms;
	rx->factory.staged.sentences = rx->factory.sentences;
}

const struct sim_protocol sim_teseo_nmea = {
	.name = "nmea",
	.framing = GNSS_EPOCH_PROTOCOL_NMEA,
	.send_epoch = send_epoch,
	.prepare = prepare,
	.greet = sim_teseo_nmea_greet,
	.obey = sim_teseo_nmea_obey,
};
