// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The table of named values. */
#include "sim/families/teseo/teseo.h"
#include "variables.h"

/* It can be told if @most is above @least. @words name its values, from 0. */
struct sim_variable {
	const char *name;
	size_t offset;
	s64 least, most;
	const char *const *words;
};

static const char *const modes[] = { "none", "2d", "3d", NULL };
static const char *const antennas[] = { "ok", "open", "short", NULL };
static const char *const switches[] = { "off", "on", NULL };
static const char *const lines[] = { "normal", "silent", "noise", NULL };
static const char *const obediences[] = { "obey", "refuse", "ignore", "mute", NULL };
static const char *const restarts[] = { "none", "hot", "warm", "cold", "reboot", NULL };

#define AT(member)		offsetof(struct sim_receiver, member)
#define CHOICE(name, words)	{ #name, AT(conditions.name), 0, ARRAY_SIZE(words) - 2, words }
#define NUMBER(name, least, most) { #name, AT(conditions.name), least, most, NULL }
#define SHOWN(name, member)	{ name, AT(member), 0, 0, NULL }
#define SETTING(name)		SHOWN(#name, settings.name)
#define TALLY(name)		SHOWN(#name, tally.name)

static const struct sim_variable variables[] = {
	CHOICE(fix, modes),
	CHOICE(antenna, antennas),
	NUMBER(jamming, 0, 1),
	NUMBER(spoofing, 0, 1),
	NUMBER(excluded_signals, 0, U32_MAX),
	NUMBER(osnma_alert, 0, 1),
	NUMBER(old_firmware, 0, 1),
	NUMBER(as_shipped, 0, 1),
	CHOICE(pulse, switches),
	NUMBER(drop_pulses, 0, S32_MAX),
	NUMBER(wild_pulse, 0, S32_MAX),
	CHOICE(line, lines),
	CHOICE(commands, obediences),
	NUMBER(spare_commands, 0, S32_MAX),
	NUMBER(reply_delay_ms, 0, S32_MAX),
	NUMBER(latency_ms, 0, 60000),
	NUMBER(baud_stuck, 0, 1),
	NUMBER(time_error_s, S32_MIN, S32_MAX),
	NUMBER(leap_confirmed, 0, 1),
	NUMBER(hot_ttff_ms, 0, S32_MAX),
	NUMBER(warm_ttff_ms, 0, S32_MAX),
	NUMBER(cold_ttff_ms, 0, S32_MAX),
	CHOICE(restart, restarts),
	NUMBER(quit, 0, 1),
	{ "baud", AT(baud), SIM_MIN_BAUD, SIM_MAX_BAUD, NULL },
	{ "observe_every", AT(settings.observe_every), 1, 100, NULL },
	{ "ephemeris_interval", AT(settings.intervals[SIM_TESEO_EPHEMERIS]), -1, S16_MAX, NULL },

	SETTING(period_ms),
	SETTING(systems),
	SETTING(sentences),
	SETTING(pulse_enabled),
	SETTING(pulse_width_ns),
	SETTING(pulse_delay_ns),
	SETTING(pulse_inverted),
	{ "pulse_least_fix", AT(settings.pulse_least_fix), 0, 0, modes },
	SHOWN("saved_baud", flash.baud),
	SHOWN("saved_period_ms", flash.period_ms),
	SHOWN("saved_systems", flash.systems),
	SHOWN("powered", powered),
	SHOWN("suspended", suspended),
	SHOWN("assist", assisting),
	SHOWN("has_fix", has_fix),

	TALLY(epochs),
	TALLY(pulses),
	TALLY(late_pulses),
	TALLY(bytes_received),
	TALLY(frames),
	TALLY(damaged_frames),
	TALLY(stray_bytes),
	TALLY(commands_received),
	TALLY(wheel_messages),
	TALLY(wheel_ticks),
	TALLY(flash_writes),
	TALLY(restarts),
	TALLY(reboots),
	{ "last_restart", AT(tally.last_restart), 0, 0, restarts },
	TALLY(ttff_ms),
	TALLY(utc),
	TALLY(clock_offset_ns),
};

static s64 value_of(const struct sim_receiver *rx, const struct sim_variable *variable)
{
	return *(const s64 *)((const char *)rx + variable->offset);
}

/* The variable that @text starts with. Advances @text past its name. */
static const struct sim_variable *find(const char **text, FILE *reply)
{
	int length = strcspn(*text, "=>+");

	for (size_t i = 0; i < ARRAY_SIZE(variables); i++) {
		if (strncmp(variables[i].name, *text, length) || variables[i].name[length])
			continue;
		*text += length;
		return &variables[i];
	}
	fprintf(reply, "nothing is called '%.*s'; --get lists the names\n", length, *text);
	return NULL;
}

static bool parse_value(const struct sim_variable *variable, const char *text,
			s64 least, s64 most, s64 *value, FILE *reply)
{
	const char *const *word = variable->words;

	for (; word && *word; word++) {
		if (strcmp(text, *word))
			continue;
		*value = word - variable->words;
		return true;
	}
	if (!word && sim_parse_integer(text, 10, least, most, value))
		return true;

	fprintf(reply, "%s cannot be '%s'; it takes", variable->name, text);
	for (word = variable->words; word && *word; word++)
		fprintf(reply, " %s", *word);
	if (!word)
		fprintf(reply, " %lld to %lld", (long long)least, (long long)most);
	fputc('\n', reply);
	return false;
}

bool sim_assign(struct sim_receiver *rx, const char *text, FILE *reply)
{
	const struct sim_variable *variable = find(&text, reply);

	if (!variable)
		return false;
	if (variable->least == variable->most) {
		fprintf(reply, "%s can only be read\n", variable->name);
		return false;
	}
	if (*text != '=') {
		fprintf(reply, "expected %s=VALUE\n", variable->name);
		return false;
	}
	if (!parse_value(variable, text + 1, variable->least, variable->most,
			 (s64 *)((char *)rx + variable->offset), reply))
		return false;
	sim_receiver_take_request(rx);
	return true;
}

static void print_value(const struct sim_receiver *rx,
			const struct sim_variable *variable, FILE *reply)
{
	s64 value = value_of(rx, variable);

	if (variable->words)
		fprintf(reply, "%s\n", variable->words[value]);
	else
		fprintf(reply, "%lld\n", (long long)value);
}

bool sim_print_variable(const struct sim_receiver *rx, const char *text, FILE *reply)
{
	const struct sim_variable *variable = find(&text, reply);

	if (!variable)
		return false;
	if (*text) {
		fprintf(reply, "expected nothing after %s\n", variable->name);
		return false;
	}
	print_value(rx, variable, reply);
	return true;
}

void sim_print_variables(const struct sim_receiver *rx, FILE *reply)
{
	for (size_t i = 0; i < ARRAY_SIZE(variables); i++) {
		fprintf(reply, "%s=", variables[i].name);
		print_value(rx, &variables[i], reply);
	}
}

bool sim_parse_condition(const struct sim_receiver *rx, const char *text,
			 struct sim_condition *condition, FILE *reply)
{
	const struct sim_variable *variable = find(&text, reply);
	const s64 limit = S64_MAX / 2;
	bool increase = *text == '+';

	if (!variable)
		return false;
	condition->variable = variable;
	condition->at_least = *text != '=';
	if (!strncmp(text, ">=", 2))
		text++;
	if (*text != '=' && !increase) {
		fprintf(reply, "expected =, >= or + after %s\n", variable->name);
		return false;
	}
	if (!parse_value(variable, text + 1, -limit, limit, &condition->value, reply))
		return false;
	if (increase)
		condition->value += value_of(rx, variable);
	return true;
}

bool sim_condition_holds(const struct sim_receiver *rx,
			 const struct sim_condition *condition)
{
	s64 value = value_of(rx, condition->variable);

	return condition->at_least ? value >= condition->value : value == condition->value;
}
