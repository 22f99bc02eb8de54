// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Parses and checks the command line. */
#include <err.h>
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "options.h"
#include "receiver.h"

#define CENTURY_SECONDS	3.2e9

static const char help[] =
"Usage: gnss-sim --play FILE [OPTION]...\n"
"       gnss-sim --receiver COMPATIBLE [OPTION]...\n"
"       gnss-sim --tell NAME=VALUE... | --get [NAME]... | --wait CONDITION...\n"
"Send a capture to a UART, or act as a GNSS receiver on it.\n"
"\n"
"Where to (default: the wire of a test board's receiver 0):\n"
"  --unit N             the board's receiver N\n"
"  --output PATH        a file, a tty, or - for standard output\n"
"  --pty LINK           a new pty, which LINK will name\n"
"  --baud N             the line's speed; 0 for no pacing\n"
"  --chunk BYTES        the most to write at once\n"
"\n"
"With --play; a recording or a packet log keeps its timing and its pulses:\n"
"  --loop N             play N times; 0 for ever\n"
"\n"
"With --receiver:\n"
"  --protocol NAME      one that the receiver speaks, or json for the truth\n"
"  --count N            end after N epochs\n"
"  --no-wait            write them at once, not as time passes\n"
"  --rate HZ            epochs a second, at most 20\n"
"  --start TIME         the first epoch's UTC, as 2027-01-31T12:00:00\n"
"  --offset SECONDS     or: start this far ahead of the system clock\n"
"  --leap SECONDS       GPS time minus UTC (default: right for the date)\n"
"  --leap-at DATE       insert a leap second at the end of that day\n"
"  --leap-delete        delete one instead\n"
"  --position LAT,LON,HEIGHT   the centre of the receiver's circular track\n"
"  --speed M/S          its speed on it (default 10)\n"
"  --cold               begin with a cold start, not with a fix\n"
"  --no-fix             never get a fix\n"
"  --fix-lag N          epochs by which a Teseo's RTCM3 fix trails, at most 9\n"
"  --overload           send every message even if the line is too slow\n"
"  --pulse PATH         where to write pull-up and pull-down\n"
"  --pulse-active-low   mark the second with the falling edge\n"
"  --no-pulse           leave the pulse line idle\n"
"  --follow-power       be off while the board's enable or reset line says so\n"
"  --record FILE        save the bytes that the receiver is sent\n"
"  --set NAME=VALUE     as --tell, from the start\n"
"\n"
"With a running receiver (--get alone lists the names):\n"
"  --tell NAME=VALUE    change its circumstances\n"
"  --get NAME           print a value\n"
"  --wait CONDITION     NAME=VALUE, NAME>=NUMBER, or NAME+INCREASE\n"
"  --socket PATH        where it listens (default /tmp/gnss-sim-N.sock)\n"
"  --timeout SECONDS    how long to wait for it (default 60)\n"
"\n"
"Examples:\n"
"  gnss-sim --play station.rtcm3\n"
"  gnss-sim --receiver swift-nav,piksi-multi --count 600 --no-wait --output a.sbp\n"
"  gnss-sim --receiver st,teseo-vi &\n"
"  gnss-sim --tell antenna=open commands=refuse\n"
"  gnss-sim --wait epochs+3\n"
"\n"
"Receivers and their protocols, the default first:\n";

#define usage_error(...)	errx(SIM_EXIT_USAGE, __VA_ARGS__)

bool sim_parse_integer(const char *text, int base, s64 least, s64 most,
		       s64 *value)
{
	long long parsed;
	char *end;

	errno = 0;
	parsed = strtoll(text, &end, base);
	if (errno || end == text || *end || parsed < least || parsed > most)
		return false;
	*value = parsed;
	return true;
}

bool sim_parse_real(const char *text, double least, double most, double *value)
{
	char *end;

	*value = strtod(text, &end);
	return end != text && !*end && *value >= least && *value <= most;
}

static s64 integer_argument(const char *name, s64 least, s64 most)
{
	s64 value;

	if (!sim_parse_integer(optarg, 10, least, most, &value))
		usage_error("--%s takes a whole number from %lld to %lld, not '%s'",
			    name, (long long)least, (long long)most, optarg);
	return value;
}

static double real_argument(const char *name, double least, double most)
{
	double value;

	if (!sim_parse_real(optarg, least, most, &value))
		usage_error("--%s takes a number from %g to %g, not '%s'",
			    name, least, most, optarg);
	return value;
}

/* A date with an optional time of day, in nanoseconds since 1970. */
static s64 time_argument(const char *name)
{
	struct tm tm = {};
	const char *end = strptime(optarg, "%Y-%m-%d", &tm);
	int day;

	if (end && *end == 'T')
		end = strptime(end, "T%H:%M:%S", &tm);
	day = gnss_day_of_date(tm.tm_year + 1900, tm.tm_mon + 1, tm.tm_mday);
	if (!end || (*end && strcmp(end, "Z")) || day < GNSS_GPS_FIRST_DAY)
		usage_error("--%s takes a date from 1980-01-06 to 2199, not '%s'",
			    name, optarg);
	return day * GNSS_DAY_NS +
	       SIM_S((tm.tm_hour * 60 + tm.tm_min) * 60 + tm.tm_sec);
}

static void position_argument(double *position)
{
	char more;

	if (sscanf(optarg, "%lf,%lf,%lf%c", &position[0], &position[1],
		   &position[2], &more) != 3 ||
	    !(fabs(position[0]) <= 85 && fabs(position[1]) <= 180 &&
	      position[2] >= -500 && position[2] <= 30000))
		usage_error("--position takes a latitude within 85, a longitude and a height");
}

static void add_preset(struct sim_options *options, const char *assignment)
{
	if (options->preset_count == SIM_MAX_PRESETS)
		usage_error("more than %d values to set", SIM_MAX_PRESETS);
	options->presets[options->preset_count++] = assignment;
}

enum {
	OPT_HELP = SIM_WAIT + 1, OPT_UNIT, OPT_OUTPUT, OPT_PTY, OPT_BAUD,
	OPT_CHUNK, OPT_LOOP, OPT_SOCKET, OPT_TIMEOUT,
	/* The rest are for --receiver alone. */
	OPT_PROTOCOL, OPT_COUNT, OPT_NO_WAIT, OPT_RATE, OPT_START, OPT_OFFSET,
	OPT_LEAP, OPT_LEAP_AT, OPT_LEAP_DELETE, OPT_POSITION, OPT_SPEED,
	OPT_COLD, OPT_NO_FIX, OPT_FIX_LAG, OPT_OVERLOAD, OPT_PULSE,
	OPT_PULSE_ACTIVE_LOW, OPT_NO_PULSE, OPT_FOLLOW_POWER, OPT_RECORD, OPT_SET,
};

static const struct option long_options[] = {
	{ "play", required_argument, NULL, SIM_PLAY },
	{ "receiver", required_argument, NULL, SIM_RECEIVER },
	{ "tell", no_argument, NULL, SIM_TELL },
	{ "get", no_argument, NULL, SIM_GET },
	{ "wait", no_argument, NULL, SIM_WAIT },
	{ "help", no_argument, NULL, OPT_HELP },
	{ "unit", required_argument, NULL, OPT_UNIT },
	{ "output", required_argument, NULL, OPT_OUTPUT },
	{ "pty", required_argument, NULL, OPT_PTY },
	{ "baud", required_argument, NULL, OPT_BAUD },
	{ "chunk", required_argument, NULL, OPT_CHUNK },
	{ "loop", required_argument, NULL, OPT_LOOP },
	{ "socket", required_argument, NULL, OPT_SOCKET },
	{ "timeout", required_argument, NULL, OPT_TIMEOUT },
	{ "protocol", required_argument, NULL, OPT_PROTOCOL },
	{ "count", required_argument, NULL, OPT_COUNT },
	{ "no-wait", no_argument, NULL, OPT_NO_WAIT },
	{ "rate", required_argument, NULL, OPT_RATE },
	{ "start", required_argument, NULL, OPT_START },
	{ "offset", required_argument, NULL, OPT_OFFSET },
	{ "leap", required_argument, NULL, OPT_LEAP },
	{ "leap-at", required_argument, NULL, OPT_LEAP_AT },
	{ "leap-delete", no_argument, NULL, OPT_LEAP_DELETE },
	{ "position", required_argument, NULL, OPT_POSITION },
	{ "speed", required_argument, NULL, OPT_SPEED },
	{ "cold", no_argument, NULL, OPT_COLD },
	{ "no-fix", no_argument, NULL, OPT_NO_FIX },
	{ "fix-lag", required_argument, NULL, OPT_FIX_LAG },
	{ "overload", no_argument, NULL, OPT_OVERLOAD },
	{ "pulse", required_argument, NULL, OPT_PULSE },
	{ "pulse-active-low", no_argument, NULL, OPT_PULSE_ACTIVE_LOW },
	{ "no-pulse", no_argument, NULL, OPT_NO_PULSE },
	{ "follow-power", no_argument, NULL, OPT_FOLLOW_POWER },
	{ "record", required_argument, NULL, OPT_RECORD },
	{ "set", required_argument, NULL, OPT_SET },
	{}
};

static void take_world_option(struct sim_options *options, int id,
			      const char *name)
{
	switch (id) {
	case OPT_START:
		options->start_ns = time_argument(name);
		break;
	case OPT_OFFSET:
		options->offset_ns = llround(real_argument(name, -CENTURY_SECONDS,
							   CENTURY_SECONDS) * 1e9);
		break;
	case OPT_LEAP:
		options->leap.seconds = integer_argument(name, 0, 99);
		break;
	case OPT_LEAP_AT:
		options->leap.day = time_argument(name) / GNSS_DAY_NS;
		options->leap.step = options->leap.step ?: 1;
		break;
	case OPT_LEAP_DELETE:
		options->leap.step = -1;
		break;
	case OPT_POSITION:
		position_argument(options->position);
		break;
	case OPT_SPEED:
		options->speed = real_argument(name, 0, 500);
		break;
	case OPT_NO_FIX:
		add_preset(options, "fix=none");
		break;
	case OPT_NO_PULSE:
		add_preset(options, "pulse=off");
		break;
	case OPT_SET:
		add_preset(options, optarg);
		break;
	}
}

static void take_receiver_option(struct sim_options *options, int id,
				 const char *name)
{
	switch (id) {
	case OPT_PROTOCOL:
		options->protocol = optarg;
		break;
	case OPT_COUNT:
		options->count = integer_argument(name, 1, S32_MAX);
		break;
	case OPT_NO_WAIT:
		options->no_wait = true;
		break;
	case OPT_RATE:
		options->period_ms = lround(1e3 / real_argument(name, 1e3 / SIM_MAX_PERIOD_MS,
								1e3 / SIM_MIN_PERIOD_MS));
		break;
	case OPT_COLD:
		options->cold = true;
		break;
	case OPT_FIX_LAG:
		options->fix_lag = integer_argument(name, 0, SIM_MAX_FIX_LAG);
		break;
	case OPT_OVERLOAD:
		options->overload = true;
		break;
	case OPT_PULSE:
		options->pulse = optarg;
		break;
	case OPT_PULSE_ACTIVE_LOW:
		options->pulse_active_low = true;
		break;
	case OPT_FOLLOW_POWER:
		options->follow_power = true;
		break;
	case OPT_RECORD:
		options->record = optarg;
		break;
	default:
		take_world_option(options, id, name);
	}
}

static void take_option(struct sim_options *options, int id, const char *name)
{
	switch (id) {
	case SIM_PLAY ... SIM_WAIT:
		if (options->action && (int)options->action != id)
			usage_error("give only one of --play, --receiver, --tell, --get, --wait");
		options->action = id;
		options->subject = optarg;
		break;
	case 'h':
	case OPT_HELP:
		fputs(help, stdout);
		sim_list_models(stdout);
		exit(EXIT_SUCCESS);
	case OPT_UNIT:
		options->unit = integer_argument(name, 0, 255);
		break;
	case OPT_OUTPUT:
		options->output = optarg;
		break;
	case OPT_PTY:
		options->pty = optarg;
		break;
	case OPT_BAUD:
		options->baud = strcmp(optarg, "0") ?
				integer_argument(name, SIM_MIN_BAUD, SIM_MAX_BAUD) : 0;
		break;
	case OPT_CHUNK:
		options->chunk = integer_argument(name, 1, SIM_QUEUE_SIZE);
		break;
	case OPT_LOOP:
		options->loops = integer_argument(name, 0, S32_MAX) ?: S64_MAX;
		break;
	case OPT_SOCKET:
		options->socket = optarg;
		break;
	case OPT_TIMEOUT:
		options->timeout_ns = real_argument(name, 0, GNSS_DAY_SECONDS) * 1e9;
		break;
	case '?':
		usage_error("try --help");
	default:
		take_receiver_option(options, id, name);
	}
}

static void check_combination(const struct sim_options *options)
{
	bool request = options->action >= SIM_TELL;

	if (!options->action)
		usage_error("give --play, --receiver, --tell, --get or --wait; try --help");
	if (!request && options->word_count)
		usage_error("unexpected argument '%s'", options->words[0]);
	if (request && options->action != SIM_GET && !options->word_count)
		usage_error("--tell and --wait need an argument, such as fix=none");
	if (options->output && options->pty)
		usage_error("give --output or --pty, not both");
	if (options->start_ns != SIM_UNSET && options->offset_ns)
		usage_error("give --start or --offset, not both");
	if (options->leap.step && !options->leap.day)
		usage_error("--leap-delete needs --leap-at");
	if (options->no_wait && options->count == S64_MAX)
		usage_error("--no-wait needs --count");
}

/* On the test board, each path follows from the unit's number. */
static void fill_board_paths(struct sim_options *options)
{
	static char pulse[32], socket[32];
	bool on_wire = !options->output && !options->pty;

	if (on_wire && options->unit == SIM_UNSET)
		options->unit = 0;
	if (options->unit == SIM_UNSET)
		return;

	snprintf(pulse, sizeof(pulse), "/dev/gnss-pulse%d", options->unit);
	snprintf(socket, sizeof(socket), "/tmp/gnss-sim-%d.sock", options->unit);
	if (on_wire && !options->pulse && !access(pulse, F_OK))
		options->pulse = pulse;
	options->socket = options->socket ?: socket;
}

void sim_parse_options(struct sim_options *options, int argc, char **argv)
{
	const char *for_receiver = NULL;
	int id, index = 0;

	*options = (struct sim_options){
		.timeout_ns = SIM_S(60),
		.unit = SIM_UNSET,
		.baud = SIM_UNSET,
		.chunk = SIM_UNSET,
		.loops = 1,
		.count = S64_MAX,
		.period_ms = SIM_UNSET,
		.fix_lag = SIM_UNSET,
		.start_ns = SIM_UNSET,
		.leap.seconds = SIM_UNSET,
		/* Near Tokyo, where the regional systems are in view too. */
		.position = { 35.68, 139.77, 80 },
		.speed = 10,
	};
	while ((id = getopt_long(argc, argv, "h", long_options, &index)) != -1) {
		take_option(options, id, long_options[index].name);
		if (id >= OPT_PROTOCOL)
			for_receiver = long_options[index].name;
	}
	options->words = argv + optind;
	options->word_count = argc - optind;

	check_combination(options);
	if (for_receiver && options->action != SIM_RECEIVER)
		usage_error("--%s needs --receiver", for_receiver);
	fill_board_paths(options);
}
