// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The UBX dialect joined to the simulated F9P and M8T, with no line between them. */
#include "kselftest_harness.h"

#include "portable/families/ublox/commands.h"
#include "sim/families/ublox/ublox.h"

#define SYSTEM(name)	BIT(GNSS_EPOCH_SYSTEM_##name)
#define START_NS	SIM_S(2460LL * 7 * GNSS_DAY_SECONDS)

static struct sim_receiver rx;
static struct gnss_link wire;
static unsigned int commands_left;

/* The frame at @at of what the receiver has sent; false at the end. */
static bool next_frame(size_t *at, struct gnss_frame *frame)
{
	for (; *at < rx.out.size; ++*at) {
		if (gnss_frame_match(GNSS_PROTOCOLS_DEFAULT, rx.out.data + *at, rx.out.size - *at,
				     frame) == GNSS_MATCH_FRAME) {
			*at += frame->length;
			return true;
		}
	}
	return false;
}

static int exchange(struct gnss_link *link, size_t size, gnss_judge_t judge)
{
	struct gnss_frame request;
	enum gnss_verdict verdict;

	if (!commands_left)
		return -ETIMEDOUT;
	commands_left--;

	if (gnss_ubx_match(link->request, size, &request, NULL) != GNSS_MATCH_FRAME ||
	    gnss_ublox_ubx.has_reply(&request) != !!judge)
		abort();
	rx.out.size = 0;
	rx.protocol->obey(&rx, &request, false);
	for (size_t at = 0; judge && next_frame(&at, &link->reply);) {
		verdict = judge(&request, &link->reply);
		if (verdict != GNSS_UNRELATED)
			return verdict == GNSS_ACCEPTED ? 0 : -EREMOTEIO;
	}
	return judge ? -ETIMEDOUT : 0;
}

static int let_time_pass(struct gnss_link *link, unsigned int ms)
{
	rx.now += SIM_MS(ms);
	return 0;
}

static int set(enum gnss_setting setting, u32 value)
{
	wire.baud = rx.baud;
	return gnss_ublox_ubx.set(&wire, setting, value);
}

static u32 get(enum gnss_setting setting)
{
	u32 value;

	return (u32)gnss_ublox_ubx.get(&wire, setting, &value) ?: value;
}

/* Afterwards the receiver's queue holds the output of the last second. */
static void run_for(unsigned int seconds)
{
	while (seconds--) {
		rx.now += NSEC_PER_SEC - rx.now % NSEC_PER_SEC;
		rx.out.size = 0;
		for (s64 ms = 0; ms < MSEC_PER_SEC; ms += rx.settings.period_ms)
			sim_receiver_epoch(&rx, rx.now + SIM_MS(ms));
	}
}

static unsigned int count_of(enum gnss_epoch_protocol protocol, unsigned int type)
{
	struct gnss_frame frame;
	unsigned int count = 0;

	for (size_t at = 0; next_frame(&at, &frame);)
		count += frame.protocol == protocol && frame.type == type;
	return count;
}

#define UBX(type)	count_of(GNSS_EPOCH_PROTOCOL_UBX, UBX_##type)
#define RTCM3(number)	count_of(GNSS_EPOCH_PROTOCOL_RTCM3, number)

FIXTURE(ublox) {
	bool f9p;
};

FIXTURE_VARIANT(ublox) {
	const char *name;
	unsigned int baud;
};

FIXTURE_VARIANT_ADD(ublox, f9p) { "u-blox,gnss", 38400 };
FIXTURE_VARIANT_ADD(ublox, m8t) { "u-blox,m8t", 9600 };

FIXTURE_SETUP(ublox)
{
	const struct sim_options options = {
		.period_ms = SIM_UNSET, .fix_lag = SIM_UNSET, .position = { 35.68, 139.77, 80 },
	};

	sim_choose_model(&rx, variant->name, NULL);
	rx.now = START_NS;
	rx.leap.seconds = 18;
	sim_receiver_init(&rx, &options, variant->baud);
	wire = (struct gnss_link){ .exchange = exchange, .pause = let_time_pass };
	commands_left = U32_MAX;
	self->f9p = sim_ubx_product(&rx) == SIM_F9P;
}

FIXTURE_TEARDOWN(ublox)
{
}

#define EXPECT_KEPT(setting, value) do {	\
	EXPECT_EQ(0, set(setting, value));	\
	EXPECT_EQ(value, get(setting));		\
} while (0)

TEST_F(ublox, settings_act_at_once_and_only_in_ram)
{
	const u32 systems = SYSTEM(GPS) | SYSTEM(GALILEO);

	EXPECT_KEPT(GNSS_FIX_PERIOD, 200);
	EXPECT_KEPT(GNSS_CONSTELLATIONS, systems);
	EXPECT_KEPT(GNSS_PULSE_LEAST_FIX, GNSS_EPOCH_MODE_NONE);
	EXPECT_KEPT(GNSS_PULSE_WIDTH, 1234);
	EXPECT_KEPT(GNSS_ASSISTED, 1);
	EXPECT_EQ(0, set(GNSS_RECEIVER_BAUD, 115200));
	EXPECT_EQ(200, rx.settings.period_ms);
	EXPECT_EQ(systems, rx.settings.systems);
	EXPECT_EQ(1234000, rx.settings.pulse_width_ns);
	EXPECT_EQ(GNSS_EPOCH_MODE_NONE, rx.settings.pulse_least_fix);
	EXPECT_TRUE(rx.assisting);
	EXPECT_EQ(115200, rx.baud);

	EXPECT_KEPT(GNSS_PULSE_LEAST_FIX, GNSS_EPOCH_MODE_2D);
	EXPECT_EQ(1234, get(GNSS_PULSE_WIDTH));
	EXPECT_KEPT(GNSS_PULSE_ENABLE, 0);
	EXPECT_FALSE(rx.settings.pulse_enabled);

	EXPECT_EQ(0, rx.tally.flash_writes);
	EXPECT_EQ(0, set(GNSS_SAVE, 1));
	EXPECT_EQ(200, rx.flash.period_ms);
}

TEST_F(ublox, bad_values_change_nothing)
{
	struct sim_ubx_config before = sim_ubx.ram;

	EXPECT_EQ(-EREMOTEIO, set(GNSS_FIX_PERIOD, 10));
	EXPECT_EQ(-EREMOTEIO, set(GNSS_CONSTELLATIONS, SYSTEM(QZSS) | SYSTEM(GALILEO)));
	EXPECT_EQ(-EINVAL, set(GNSS_CONSTELLATIONS, SYSTEM(GPS) | SYSTEM(NAVIC)));
	EXPECT_EQ(-EINVAL, set(GNSS_PULSE_LEAST_FIX, GNSS_EPOCH_MODE_3D));
	EXPECT_EQ(-EINVAL, set(GNSS_POSITION_INTERVAL, 1500));
	EXPECT_EQ(-EINVAL, set(GNSS_POSITION_INTERVAL, 256000));
	EXPECT_EQ(-EINVAL, set(GNSS_EPHEMERIS_INTERVAL, 2000));
	EXPECT_EQ(-EREMOTEIO, set(GNSS_RECEIVER_BAUD, 12345));
	EXPECT_EQ(0, memcmp(&before, &sim_ubx.ram, sizeof(before)));
}

TEST_F(ublox, restarts)
{
	EXPECT_EQ(0, set(GNSS_SUSPEND, 1));
	EXPECT_TRUE(rx.suspended);
	EXPECT_EQ(0, set(GNSS_SUSPEND, 0));
	EXPECT_FALSE(rx.suspended);
	for (int kind = GNSS_RESTART_HOT; kind <= GNSS_RESTART_COLD; kind++) {
		EXPECT_EQ(0, set(GNSS_RESTART, kind));
		EXPECT_EQ(SIM_HOT + kind, rx.tally.last_restart);
	}
	EXPECT_EQ(0, set(GNSS_RESTART, GNSS_RESTART_REBOOT));
	EXPECT_FALSE(sim_receiver_is_up(&rx));
}

TEST_F(ublox, an_interval_paces_what_is_on)
{
	EXPECT_EQ(0, set(GNSS_FIX_PERIOD, 250));
	EXPECT_EQ(0, set(GNSS_RECEIVER_BAUD, 921600));
	EXPECT_EQ(GNSS_NEVER, get(GNSS_OBSERVATION_INTERVAL));
	EXPECT_KEPT(GNSS_OBSERVATION_INTERVAL, 500);
	EXPECT_KEPT(GNSS_SATELLITE_INTERVAL, GNSS_NEVER);
	EXPECT_KEPT(GNSS_POSITION_INTERVAL, 1000);
	EXPECT_KEPT(GNSS_EPHEMERIS_INTERVAL, 0);
	run_for(1);
	EXPECT_EQ(2, UBX(RXM_RAWX));
	EXPECT_EQ(0, UBX(NAV_PVT));
	EXPECT_EQ(NULL, memmem(rx.out.data, rx.out.size, "GSV,", 4));

	EXPECT_KEPT(GNSS_OBSERVATION_INTERVAL, GNSS_NEVER);
	EXPECT_KEPT(GNSS_SATELLITE_INTERVAL, 0);
	run_for(1);
	EXPECT_EQ(4, UBX(NAV_SAT));
}

/* Whatever the speed and the rate, a role either fits or leaves all as it was. */
TEST_F(ublox, roles_fit_the_line)
{
	static const u32 bauds[] = { 4800, 9600, 19200, 38400, 115200 }, periods[] = { 1000, 100 };
	unsigned int fitted = 0, refused = 0;

	for (size_t i = 0; i < ARRAY_SIZE(bauds) * ARRAY_SIZE(periods); i++) {
		ASSERT_EQ(0, set(GNSS_RECEIVER_BAUD, bauds[i / ARRAY_SIZE(periods)]));
		ASSERT_EQ(0, set(GNSS_FIX_PERIOD, periods[i % ARRAY_SIZE(periods)]));
		for (int role = GNSS_ROLE_TIME; role <= GNSS_ROLE_ROVER; role++) {
			struct sim_ubx_config before = sim_ubx.ram;
			int ret = set(GNSS_ROLE, role);

			if (ret) {
				EXPECT_EQ(-ENOSPC, ret);
				EXPECT_EQ(0, memcmp(&before, &sim_ubx.ram, sizeof(before)));
				refused++;
				continue;
			}
			run_for(1);
			EXPECT_LE(rx.out.size, (size_t)rx.baud / 10 * 3 / 4);
			EXPECT_EQ(MSEC_PER_SEC / rx.settings.period_ms, UBX(NAV_PVT));
			EXPECT_EQ(role == GNSS_ROLE_BASE,
				  RTCM3(1077) || RTCM3(1074) || UBX(RXM_RAWX));
			fitted++;
		}
	}
	EXPECT_GT(fitted, 10);
	EXPECT_GT(refused, 5);
}

TEST_F(ublox, time_fits_the_speed_as_shipped)
{
	ASSERT_EQ(0, set(GNSS_ROLE, GNSS_ROLE_TIME));
	run_for(1);
	EXPECT_TRUE(UBX(TIM_TP) && UBX(NAV_TIMEGPS) && UBX(NAV_TIMELS) && UBX(NAV_EOE));
	EXPECT_TRUE(UBX(NAV_SAT) && UBX(NAV_STATUS));
	EXPECT_TRUE(self->f9p ? UBX(MON_RF) : UBX(MON_HW));
}

TEST_F(ublox, a_base_has_the_finest_observations_that_fit)
{
	if (!self->f9p) {
		EXPECT_EQ(-ENOSPC, set(GNSS_ROLE, GNSS_ROLE_BASE));
		return;
	}
	ASSERT_EQ(0, set(GNSS_ROLE, GNSS_ROLE_BASE));
	run_for(1);
	EXPECT_TRUE(RTCM3(1077) && RTCM3(1087) && RTCM3(1097) && RTCM3(1127) && RTCM3(1230));

	ASSERT_EQ(0, set(GNSS_RECEIVER_BAUD, 19200));
	ASSERT_EQ(0, set(GNSS_ROLE, GNSS_ROLE_BASE));
	run_for(1);
	EXPECT_TRUE(RTCM3(1074) && RTCM3(1124) && !RTCM3(1077));
}

TEST_F(ublox, a_survey_gives_a_position_and_can_be_repeated)
{
	/* 35.68 N, 139.77 E and 80 m, by RTKLIB's pos2ecef(). */
	static const double place[] = { -3959944.4562, 3349968.2195, 3699455.3042 };

	for (int round = 0; round < 2; round++) {
		EXPECT_KEPT(GNSS_SURVEY, 5);
		run_for(5);
		EXPECT_EQ(1, self->f9p ? UBX(NAV_SVIN) : UBX(TIM_SVIN));
		EXPECT_EQ(false, get(GNSS_FIXED_POSITION));
		run_for(1);
		ASSERT_EQ(true, get(GNSS_FIXED_POSITION));
		for (int axis = 0; axis < 3; axis++)
			EXPECT_LE(fabs(wire.position[axis] / 1e4 - place[axis]),
				  self->f9p ? 2e-4 : 6e-3);
	}
	EXPECT_KEPT(GNSS_SURVEY, 0);
	run_for(1);
	EXPECT_EQ(0, UBX(NAV_SVIN) + UBX(TIM_SVIN));
}

TEST_F(ublox, a_fixed_position_keeps_what_digits_it_can)
{
	static const s64 exact[] = { -39599123456, 33528765450, 36975000049 };
	static const s64 in_cm[] = { -39599123500, 33528765500, 36975000000 };

	memcpy(wire.position, exact, sizeof(exact));
	ASSERT_EQ(0, set(GNSS_FIXED_POSITION, true));
	memset(wire.position, 0, sizeof(wire.position));
	EXPECT_EQ(true, get(GNSS_FIXED_POSITION));
	EXPECT_EQ(0, memcmp(wire.position, self->f9p ? exact : in_cm, sizeof(exact)));
	EXPECT_EQ(0, get(GNSS_SURVEY));
	EXPECT_KEPT(GNSS_FIXED_POSITION, false);
}

/* The receiver falls silent after any number of commands. */
TEST_F(ublox, silence_is_never_success)
{
	static const u32 values[GNSS_SAVE + 1] = {
		[GNSS_FIX_PERIOD] = 500, [GNSS_CONSTELLATIONS] = SYSTEM(GPS),
		[GNSS_PULSE_WIDTH] = 10, [GNSS_RECEIVER_BAUD] = 115200,
		[GNSS_ROLE] = GNSS_ROLE_BASE, [GNSS_SURVEY] = 60,
	};

	for (int setting = 0; setting <= GNSS_SAVE; setting++) {
		int ret = -ETIMEDOUT;

		for (unsigned int allowed = 0; ret; allowed++) {
			ASSERT_EQ(-ETIMEDOUT, ret);
			ubx_identity(&wire)->known = false;
			commands_left = allowed;
			ret = set(setting, values[setting]);
			EXPECT_TRUE(ret || allowed);
		}
	}
}

TEST_HARNESS_MAIN
