/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The receiver's state by name, for --set, --tell, --get and --wait. */
#ifndef GNSS_SIM_VARIABLES_H
#define GNSS_SIM_VARIABLES_H

#include "receiver.h"

struct sim_variable;

/* Holds when the variable equals @value, or with @at_least, exceeds it. */
struct sim_condition {
	const struct sim_variable *variable;
	bool at_least;
	s64 value;
};

/* Each returns false after writing to @reply what is wrong with @text. */
bool sim_assign(struct sim_receiver *rx, const char *text, FILE *reply);
bool sim_print_variable(const struct sim_receiver *rx, const char *text, FILE *reply);
bool sim_parse_condition(const struct sim_receiver *rx, const char *text,
			 struct sim_condition *condition, FILE *reply);

void sim_print_variables(const struct sim_receiver *rx, FILE *reply);
bool sim_condition_holds(const struct sim_receiver *rx,
			 const struct sim_condition *condition);

#endif /* GNSS_SIM_VARIABLES_H */
