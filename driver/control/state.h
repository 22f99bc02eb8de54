/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the files of control/ share, and show to its attributes. */
#ifndef GNSS_CONTROL_STATE_H
#define GNSS_CONTROL_STATE_H

#include <linux/wait.h>
#include <linux/workqueue.h>

#include "control.h"
#include "pending.h"
#include "portable/families/catalog.h"

#define GNSS_VERSION_SIZE	(GNSS_LINK_MAX_REQUEST + 1)
#define GNSS_SETTLE_MS		300	/* for bytes sent at the speed before */
#define GNSS_SUPPLY_COUNT	2
#define GNSS_MAX_REPLY_MS	(10 * 60 * 1000U)

/**
 * struct gnss_flight - the one command on the wire; under the receive lock
 * @request: the command
 * @judge: set while its reply is due, even if its sender has given up
 * @verdict: what the reply said
 * @is_last: as in &struct gnss_dialect, or NULL
 * @trailer_due: the reply has come, but not the echo or acknowledgment after it
 * @deadline: after this the next command waits for neither
 * @request_data: the command's bytes
 * @reply_data: the reply's
 */
struct gnss_flight {
	struct gnss_frame request;
	gnss_judge_t judge;
	enum gnss_verdict verdict;
	bool (*is_last)(const struct gnss_frame *request, const struct gnss_frame *frame);
	bool trailer_due;
	unsigned long deadline;
	u8 request_data[GNSS_EPOCH_MAX_FRAME];
	u8 reply_data[GNSS_EPOCH_MAX_LONG_FRAME];
};

/**
 * struct gnss_commands - lets one caller at a time talk to the receiver
 * @turn: held from gnss_command_enter() to gnss_command_leave()
 * @wait: woken by a reply, a start and unbinding
 * @steadfast: signals do not end the holder's waits
 * @port_busy_until: when users' frames will have left the port, in jiffies
 * @dialect: the one that the holder speaks
 * @link: the holder's way to the wire
 * @flight: the last command
 */
struct gnss_commands {
	struct mutex turn;
	wait_queue_head_t wait;
	bool steadfast;
	unsigned long port_busy_until;
	const struct gnss_dialect *dialect;
	struct gnss_link link;
	struct gnss_flight flight;
};

/**
 * struct gnss_settings - read without a lock; the masks change atomically
 * @value: each setting, as last set or reported
 * @known: mask of the valid entries in @value
 * @fresh: mask of those that cannot have changed since
 * @wish: each setting, as last written by the user
 * @wished: mask of the valid entries in @wish
 * @lost: mask of the wishes that the receiver has lost
 * @tries: attempts left at applying them
 * @restore_due: make the next one when a frame arrives
 * @restore: makes one
 * @version: the firmware's; under the receive lock
 * @position: that of GNSS_FIXED_POSITION; likewise
 * @wished_position: its wish; for the queue's holder
 */
struct gnss_settings {
	u32 value[GNSS_SETTING_COUNT];
	unsigned long known;
	unsigned long fresh;
	u32 wish[GNSS_SETTING_COUNT];
	unsigned long wished;
	unsigned long lost;
	unsigned int tries;
	bool restore_due;
	struct work_struct restore;
	char version[GNSS_VERSION_SIZE];
	s64 position[3];
	s64 wished_position[3];
};

/**
 * struct gnss_speed - the receiver's own baud rate
 * @staged: accepted, but in force only after a save and a reboot; or 0
 * @at_boot: what it will start at, or 0 for the port's present speed
 * @proven: the last that the port was seen to be capable of
 * @heard: a frame has arrived since @watch last ran
 * @watch: looks for a silent receiver at @at_boot
 */
struct gnss_speed {
	unsigned int staged;
	unsigned int at_boot;
	unsigned int proven;
	bool heard;
	struct delayed_work watch;
};

/**
 * struct gnss_power - supplies and lines, each NULL if the board has none
 * @dev: the serdev device while it is under runtime PM, else NULL
 * @lock: guards @dev and @users
 * @users: they share one runtime PM reference
 * @off: we have switched the receiver off
 * @supplies: in the order of switching on
 * @enable: asserted while it is on
 * @reset: asserted while it is off
 */
struct gnss_power {
	struct device *dev;
	struct mutex lock;
	unsigned int users;
	bool off;
	struct regulator *supplies[GNSS_SUPPLY_COUNT];
	struct gpio_desc *enable;
	struct gpio_desc *reset;
};

/**
 * struct gnss_observed - what the receiver's output shows; under the receive lock
 * @dialect: the one that it speaks
 * @period_ms: time between its last two epochs
 * @instant_ns: time of the last, in its day or week
 * @uptime_ns: its last reported uptime
 * @has_fix: in the last epoch
 * @starts: counts its starts
 * @booting: it was switched on, and has said nothing yet
 * @booted_by: when it should have
 * @started_at: when it last started
 * @mimicry_until: a sign of a start before this answers a question
 * @suspect_until: a loss of the fix before this proves a start
 *
 * The last four are in 64-bit jiffies, for they may lie far back.
 */
struct gnss_observed {
	const struct gnss_dialect *dialect;
	unsigned int period_ms;
	s64 instant_ns;
	s64 uptime_ns;
	bool has_fix;
	unsigned int starts;
	bool booting;
	u64 booted_by;
	u64 started_at;
	u64 mimicry_until;
	u64 suspect_until;
};

/**
 * struct gnss_hearing - signs of life, in 64-bit jiffies; under the receive lock
 * @heard_at: when the last valid frame came, or 0
 * @expected_by: until then a first one is waited for
 * @answers: it has replied, and not let us down since
 * @unanswered: questions in a row that got no reply
 * @rests_until: it is asked nothing before then
 */
struct gnss_hearing {
	u64 heard_at;
	u64 expected_by;
	bool answers;
	unsigned int unanswered;
	u64 rests_until;
};

struct gnss_control {
	struct gnss_receiver *rx;
	const struct gnss_profile *profile;
	bool stopped;		/* set under the receive lock */
	struct gnss_observed observed;
	struct gnss_hearing hearing;
	struct gnss_settings settings;
	struct gnss_pending pending;
	struct gnss_speed speed;
	struct gnss_power power;
	struct gnss_commands queue;
};

/* command.c. Waits fail with -ETIMEDOUT, -EINTR or -ENODEV. */

void gnss_command_init(struct gnss_control *control);
int gnss_command_enter(struct gnss_control *control);
void gnss_command_leave(struct gnss_control *control);

/* The same, with the receiver powered meanwhile. */
int gnss_command_enter_powered(struct gnss_control *control);
void gnss_command_leave_powered(struct gnss_control *control);

/* The time within which a receiver answers or sends an epoch; the user's choice of it. */
unsigned int gnss_command_cycle_ms(struct gnss_control *control);
unsigned int gnss_command_patience_ms(struct gnss_control *control);

/* A user has written @size bytes, behind which a command would wait. */
void gnss_command_note_traffic(struct gnss_control *control, unsigned int size);

/* For the holder: send @size bytes, and wait @ms for the verdict of @judge. */
int gnss_command_exchange(struct gnss_control *control, const u8 *data, size_t size,
			  gnss_judge_t judge, unsigned int ms);

/* For the holder: wait for any valid frame, for the next start, or for time. */
int gnss_command_listen(struct gnss_control *control, unsigned int ms);
int gnss_command_await_start(struct gnss_control *control, unsigned int starts);
int gnss_command_pause(struct gnss_control *control, unsigned int ms);

/* Give a receiver that is starting at most @ms more. Running out is no failure. */
int gnss_command_await_boot(struct gnss_control *control, unsigned int ms);

/* Under the receive lock. */
void gnss_command_frame(struct gnss_control *control, const struct gnss_frame *frame);

/* settings.c */

void gnss_settings_init(struct gnss_control *control);
int gnss_settings_write(struct gnss_control *control, enum gnss_setting setting,
			u32 value);

/* The same for GNSS_FIXED_POSITION; NULL for none. */
int gnss_settings_write_position(struct gnss_control *control, const s64 *position);

/* For the holder, before a save: learn the speed that it will commit. */
int gnss_settings_before_save(struct gnss_control *control);

/* Ask the receiver, unless what we know is fresh. */
int gnss_settings_refresh(struct gnss_control *control, enum gnss_setting setting);

/* values.c */

void gnss_settings_note(struct gnss_control *control, enum gnss_setting setting,
			u32 value);

/* For the holder: what the receiver has just said, or accepted from the user. */
void gnss_settings_learned(struct gnss_control *control, enum gnss_setting setting,
			   u32 value);
void gnss_settings_wished(struct gnss_control *control, enum gnss_setting setting,
			  u32 value);

/* Under the receive lock: the receiver may be back at its saved settings. */
void gnss_settings_lost(struct gnss_control *control);

/* restart.c */

/* Under the receive lock. */
void gnss_restart_seen(struct gnss_control *control, bool settings_lost);

/* Report a restart, unless one has been since @starts was read. */
void gnss_restart_report(struct gnss_control *control, unsigned int starts,
			 bool settings_lost);

/* The receiver may have been without power; if @booting, it has. */
void gnss_restart_resumed(struct gnss_control *control, bool booting);

/* hearing.c */

bool gnss_hearing_is_recent(struct gnss_control *control);

/* 0 if a reader may ask the receiver, -ETIMEDOUT if that would be in vain. */
int gnss_hearing_may_ask(struct gnss_control *control);
void gnss_hearing_unanswered(struct gnss_control *control);

/* Circumstances have changed: give it another chance. */
void gnss_hearing_retry(struct gnss_control *control);

/* port.c. All but the first are for the queue's holder. */

unsigned int gnss_port_baud(struct gnss_control *control);

/* Switch to @baud; -EINVAL if the port shows that it cannot do that. */
int gnss_port_set(struct gnss_control *control, unsigned int baud);

/* The same test, which ends at the present speed and needs the receiver's help. */
int gnss_port_check(struct gnss_control *control, unsigned int baud);

/* Switch to @baud and listen for @ms. Go back unless the receiver is heard. */
int gnss_port_try(struct gnss_control *control, unsigned int baud, unsigned int ms);

/* The same without sending anything, for a speed that the port may not have. */
int gnss_port_listen_at(struct gnss_control *control, unsigned int baud, unsigned int ms);

/* baud.c. All but the first are for the queue's holder. */

void gnss_baud_init(struct gnss_control *control);
int gnss_baud_set_port(struct gnss_control *control, unsigned int baud);
int gnss_baud_find(struct gnss_control *control);
int gnss_baud_set_receiver(struct gnss_control *control, unsigned int baud);
void gnss_baud_saved(struct gnss_control *control);

/* A reboot has been sent: wait for its end, at the speed that it will have. */
int gnss_baud_follow_reboot(struct gnss_control *control, unsigned int starts);

/* power.c */

int gnss_power_create(struct gnss_control *control);
int gnss_power_start(struct gnss_control *control);
void gnss_power_stop(struct gnss_control *control);

#endif /* GNSS_CONTROL_STATE_H */
