/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A simulated receiver's state, whichever protocol it speaks. */
#ifndef GNSS_SIM_RECEIVER_H
#define GNSS_SIM_RECEIVER_H

#include <stdio.h>

#include "options.h"
#include "output.h"
#include "scene.h"

#define SIM_TESEO_PAGES		64
#define SIM_TESEO_LINES		16
#define SIM_TESEO_INTERVALS	16
#define SIM_PIKSI_FILTER_SIZE	128

struct sim_assist;
struct sim_receiver;

/* What a receiver needs to know for a fix. The bits are Teseo's. */
enum sim_knowledge {
	SIM_KNOWS_ALMANAC	= BIT(0),
	SIM_KNOWS_EPHEMERIS	= BIT(1),
	SIM_KNOWS_POSITION	= BIT(2),
	SIM_KNOWS_TIME		= BIT(3),
	SIM_KNOWS_ALL		= BIT(4) - 1,
};

enum sim_restart { SIM_NO_RESTART, SIM_HOT, SIM_WARM, SIM_COLD, SIM_REBOOT };
enum sim_line { SIM_LINE_NORMAL, SIM_LINE_SILENT, SIM_LINE_NOISE };

/* A mute receiver obeys, but its replies are lost. */
enum sim_obedience { SIM_OBEY, SIM_REFUSE, SIM_IGNORE, SIM_MUTE };

/* What an epoch's messages may hold beyond time and fix. */
enum sim_part {
	SIM_OBSERVATIONS	= BIT(0),
	SIM_SKY			= BIT(1),
	SIM_STATUS		= BIT(2),
};

/**
 * struct sim_epoch - what to send in one cycle
 * @view: the present instant
 * @solved: the one whose fix has just been computed, or NULL
 * @parts: mask of &enum sim_part
 */
struct sim_epoch {
	const struct sim_view *view;
	const struct sim_view *solved;
	unsigned int parts;
};

/**
 * struct sim_protocol - one way of speaking
 * @name: for --protocol
 * @framing: the frames that @obey takes
 * @send_epoch: put an epoch's messages in @out
 * @prepare: optional; add the protocol's own factory settings
 * @greet: optional; take up the saved settings and send the boot messages
 * @obey: optional; act on a frame, or if @refuse is set, answer that it cannot
 */
struct sim_protocol {
	const char *name;
	enum gnss_epoch_protocol framing;
	void (*send_epoch)(const struct sim_receiver *rx,
			   const struct sim_epoch *epoch, struct sim_output *out);
	void (*prepare)(struct sim_receiver *rx);
	void (*greet)(struct sim_receiver *rx);
	void (*obey)(struct sim_receiver *rx, const struct gnss_frame *frame,
		     bool refuse);
};

enum sim_trait {
	SIM_TESEO_TALKERS	= BIT(0),	/* BD and QZ, not GB and GQ */
	SIM_NMEA_3_1		= BIT(1),	/* one numbering for all systems */
	SIM_RAW_SENTENCES	= BIT(2),	/* $PSTMTG and $PSTMTS by default */
	SIM_LEGACY_FRONT_END	= BIT(3),	/* not steered; BeiDou inverted */
	SIM_SAFETY_FIRMWARE	= BIT(4),	/* Teseo APP2's */
};

/* The first of @protocols is the default. @bands counts signals a satellite. */
struct sim_model {
	const struct sim_protocol *protocols[2];
	const char *firmware;
	unsigned int systems;
	unsigned int bands;
	unsigned int traits;
	unsigned int period_ms;
	unsigned int fix_lag;
};

/* Settings as accepted and read back; they come into force through a save and a boot. */
struct sim_staged {
	s64 period_ms;
	s64 sentences;
	s64 systems;
};

/* What commands change, and flash memory keeps. */
struct sim_settings {
	s64 period_ms;
	s64 baud;		/* taken up at boot */
	s64 systems;
	s64 assist;		/* likewise */
	s64 pulse_enabled;
	s64 pulse_width_ns;
	s64 pulse_delay_ns;
	s64 pulse_inverted;
	s64 pulse_least_fix;	/* an enum gnss_epoch_mode */
	s64 pulse_holdover_ms;	/* how long pulses outlast that fix */
	s64 sentences;		/* mask of enum sim_sentence */
	s64 observe_every;	/* SBP: epochs for each set of observations */
	s64 other_baud;		/* SBP: the second port's */
	bool has_filter;	/* SBP: @filter has been written */
	char filter[SIM_PIKSI_FILTER_SIZE];
	struct sim_staged staged;
	u32 signals;		/* Teseo: the constellation mask in use */
	s64 intervals[SIM_TESEO_INTERVALS];	/* 0.1 s; 0 always, -1 never */
	u32 pages[SIM_TESEO_PAGES][SIM_TESEO_LINES];
};

/* What --tell changes; Documentation/simulator.rst explains each. */
struct sim_conditions {
	s64 fix;
	s64 antenna;
	s64 jamming;
	s64 spoofing;
	s64 excluded_signals;
	s64 osnma_alert;
	s64 old_firmware;
	s64 as_shipped;
	s64 pulse;
	s64 drop_pulses;
	s64 wild_pulse;
	s64 line;
	s64 commands;
	s64 spare_commands;
	s64 reply_delay_ms;
	s64 latency_ms;
	s64 baud_stuck;
	s64 time_error_s;
	s64 leap_confirmed;
	s64 hot_ttff_ms;
	s64 warm_ttff_ms;
	s64 cold_ttff_ms;
	s64 restart;
	s64 quit;
};

/* What --get reports beyond settings and conditions. */
struct sim_tally {
	s64 epochs;
	s64 pulses;
	s64 late_pulses;
	s64 bytes_received;
	s64 frames;
	s64 damaged_frames;
	s64 stray_bytes;
	s64 commands_received;
	s64 wheel_messages;
	s64 wheel_ticks;	/* as in the last of them */
	s64 flash_writes;
	s64 restarts;
	s64 reboots;
	s64 last_restart;
	s64 ttff_ms;
	s64 utc;
	s64 clock_offset_ns;
};

/**
 * struct sim_receiver - the receiver; every time in it is GPS time, in ns
 * @model: what it is
 * @protocol: what it speaks
 * @now: the present, which the caller keeps up to date
 * @factory: its settings as delivered
 * @flash: as saved
 * @settings: as in force
 * @conditions: its circumstances
 * @tally: what has happened
 * @baud: the speed of its port; 0 for no limit
 * @powered: whether the board lets it run
 * @suspended: whether its engine is stopped
 * @assisting: whether it predicts ephemerides
 * @has_fix: whether the last epoch had one
 * @mode: of that fix
 * @knows: mask of &enum sim_knowledge; a fix teaches it everything
 * @boot_at: when its reboot will be over, or SIM_NEVER if it is up
 * @started_at: when its engine was last started
 * @searching: epochs since then, until the first fix; then 0
 * @pulse_fit_at: when its fix was last good enough for a pulse
 * @overload: whether it sends more than the line can carry
 * @later_parts: what it has room for in the rest of this second's epochs
 * @fix_lag: epochs by which the fix trails
 * @leap: leap seconds
 * @scene: its world
 * @views: its latest epochs, as a ring
 * @view_count: epochs put there since the engine was started
 * @assist: assist.c's store, or NULL
 * @out: its transmit queue
 */
struct sim_receiver {
	const struct sim_model *model;
	const struct sim_protocol *protocol;
	s64 now;
	struct sim_settings factory;
	struct sim_settings flash;
	struct sim_settings settings;
	struct sim_conditions conditions;
	struct sim_tally tally;
	s64 baud;
	s64 powered;
	s64 suspended;
	s64 assisting;
	s64 has_fix;
	enum gnss_epoch_mode mode;
	unsigned int knows;
	s64 boot_at;
	s64 started_at;
	unsigned int searching;
	s64 pulse_fit_at;
	bool overload;
	unsigned int later_parts;
	unsigned int fix_lag;
	struct sim_leap leap;
	struct sim_scene scene;
	struct sim_view views[SIM_MAX_FIX_LAG + 1];
	u64 view_count;
	struct sim_assist *assist;
	struct sim_output out;
};

/* Set @rx's model and protocol, or exit with a message. */
void sim_choose_model(struct sim_receiver *rx, const char *compatible,
		      const char *protocol);
void sim_list_models(FILE *file);

/* Model, protocol, @now and @leap must have been set. */
void sim_receiver_init(struct sim_receiver *rx, const struct sim_options *options,
		       s64 baud);

static inline bool sim_receiver_is_up(const struct sim_receiver *rx)
{
	return rx->powered && rx->boot_at == SIM_NEVER;
}

/* Restart the engine, without the mask @forget of &enum sim_knowledge. */
void sim_receiver_restart(struct sim_receiver *rx, unsigned int forget);

/* Go down. sim_receiver_boot() is due at @rx->boot_at. */
void sim_receiver_reboot(struct sim_receiver *rx);
void sim_receiver_boot(struct sim_receiver *rx);

/* Do as conditions.restart asks, if it does. */
void sim_receiver_take_request(struct sim_receiver *rx);

void sim_receiver_suspend(struct sim_receiver *rx);
void sim_receiver_save(struct sim_receiver *rx);
void sim_receiver_set_baud(struct sim_receiver *rx, s64 baud);
void sim_receiver_set_power(struct sim_receiver *rx, bool on);

/* Queue the messages of the epoch at @instant, if the engine runs. */
void sim_receiver_epoch(struct sim_receiver *rx, s64 instant);

/* Whether the receiver gives a pulse now. */
bool sim_receiver_pulses(const struct sim_receiver *rx);

static inline bool sim_receiver_knows_time(const struct sim_receiver *rx)
{
	return rx->knows & SIM_KNOWS_TIME;
}

static inline bool sim_receiver_knows_leap(const struct sim_receiver *rx)
{
	return sim_receiver_knows_time(rx) && rx->conditions.leap_confirmed;
}

static inline bool sim_has_fix(const struct sim_view *view)
{
	return view->fix.mode != GNSS_EPOCH_MODE_NONE;
}

#endif /* GNSS_SIM_RECEIVER_H */
