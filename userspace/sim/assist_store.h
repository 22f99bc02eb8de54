/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A simulated receiver's backup memory, and how soon that gives it a fix. */
#ifndef GNSS_SIM_ASSIST_STORE_H
#define GNSS_SIM_ASSIST_STORE_H

#include "nav/record.h"
#include "receiver.h"

#define SIM_ANY_SYSTEM	(-1)

/* Returns false for a date that the receiver refuses. A wrong one does not help. */
bool sim_assist_set_time(struct sim_receiver *rx, const s64 day_month_year_hms[6]);
bool sim_assist_set_utc(struct sim_receiver *rx, const s64 day_month_year_hms[6]);

/* Returns false if @frame holds no record. */
bool sim_assist_keep(struct sim_receiver *rx, const struct gnss_frame *frame);

/* The same by a Teseo's rules. A record that breaks a rule is dropped. */
bool sim_assist_load(struct sim_receiver *rx, const struct gnss_frame *frame, bool refuse);

/* Send what is stored of a kind and a system, and of satellite @prn unless that is 0. */
void sim_assist_list(struct sim_receiver *rx, enum nav_kind kind, int system,
		     unsigned int prn);

/* Drop from the store the mask @forget of &enum sim_knowledge. */
void sim_assist_forget(struct sim_receiver *rx, unsigned int forget);

/* From the engine's start to its first fix, given what it knows now. */
s64 sim_assist_time_to_fix(const struct sim_receiver *rx);

#endif /* GNSS_SIM_ASSIST_STORE_H */
