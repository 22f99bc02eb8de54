// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * In a guest: plays a 10 Hz NMEA capture at 460800 baud, and measures what it
 * costs to get each epoch to its clients.
 *
 *   delivery subscriber FILE   through a subscription
 *   delivery subscribers FILE  through eight at once
 *   delivery cat FILE          as bytes, through cat
 *   delivery gpsd FILE         through the gpsd on this machine's port 2947
 *
 * Switches and CPU time are those of every task but the sender, so the kernel's
 * workers count for both. The result is one JSON object.
 */
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <netinet/in.h>
#include <pthread.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "lib/device.h"
#include "portable/epoch/signals.h"

#define WIRE		"/dev/gnss-wire0"
#define GPSD_PORT	2947
#define PERIOD_NS	(NSEC_PER_SEC / 10)
#define BYTE_NS		(10 * NSEC_PER_SEC / 460800)
#define PIECE		256
#define WARM_UP		100	/* epochs; gpsd probes for a while */
#define START_PERIODS	600
#define MEASURED	200
#define CROWD		8
#define EPOCH_START	"RMC,"

struct usage {
	u64 cpu_ns;
	u64 switches;
};

/* When each epoch's last byte left, and when the client last heard of it. */
static s64 sent_ns[WARM_UP + MEASURED], heard_ns[WARM_UP + MEASURED];
static _Atomic int fixes, client_tid;

static s64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * GNSS_NANO + now.tv_nsec;
}

static void sleep_until(s64 ns)
{
	struct timespec until = { ns / NSEC_PER_SEC, ns % NSEC_PER_SEC };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

static struct usage usage_of(const char *pattern)
{
	struct usage total = {};
	glob_t paths;
	size_t i;

	if (glob(pattern, 0, NULL, &paths))
		errx(1, "no %s", pattern);
	for (i = 0; i < paths.gl_pathc; i++) {
		FILE *file = fopen(paths.gl_pathv[i], "r");
		struct usage task;

		if (!file)
			continue;
		if (fscanf(file, "%llu %*u %llu", &task.cpu_ns, &task.switches) == 2) {
			total.cpu_ns += task.cpu_ns;
			total.switches += task.switches;
		}
		fclose(file);
	}
	globfree(&paths);
	return total;
}

static struct usage usage_of_others(void)
{
	struct usage all = usage_of("/proc/[0-9]*/task/*/schedstat");
	struct usage own = usage_of("/proc/thread-self/schedstat");

	return (struct usage){ all.cpu_ns - own.cpu_ns, all.switches - own.switches };
}

/* How often the client has gone to sleep, and so been woken. */
static u64 client_sleeps(void)
{
	char line[256];
	u64 count = 0;
	FILE *file;

	snprintf(line, sizeof(line), "/proc/self/task/%d/status", client_tid);
	file = fopen(line, "r");
	if (!file)
		err(1, "the client is gone");
	while (fgets(line, sizeof(line), file))
		if (sscanf(line, "voluntary_ctxt_switches: %llu", &count) == 1)
			break;
	fclose(file);
	return count;
}

/* The capture starts at midnight, so the time of day numbers the epochs. */
static void hear(s64 tod_ns, bool is_fix)
{
	s64 index = (tod_ns + PERIOD_NS / 2) / PERIOD_NS;

	if (index < WARM_UP || index >= WARM_UP + MEASURED)
		return;
	fixes += is_fix;
	heard_ns[index] = now_ns();
}

static void *subscriber(void *unused)
{
	static u64 buffer[GNSS_EPOCH_MAX_RECORD / sizeof(u64)];
	struct gnss_epoch_info info;
	int node = device_open(NULL, O_RDONLY, &info);
	int fd = node < 0 ? node : device_subscribe(node, BIT(GNSS_EPOCH_KIND_EPOCH), NULL, 0);
	const struct gnss_epoch *epoch;
	ssize_t size, at;

	if (fd < 0)
		errx(1, "cannot subscribe");
	client_tid = gettid();
	while ((size = read(fd, buffer, sizeof(buffer))) > 0) {
		for (at = 0; at < size; at += epoch->record.size) {
			epoch = (void *)buffer + at;
			hear(epoch->time.utc_tod, GNSS_EPOCH_HAS(&epoch->fix, lat));
		}
	}
	return NULL;
}

/* This thread only waits, so the wake-ups and the delay say nothing. */
static void *raw_reader(void *unused)
{
	int node = open("/dev/gnss0", O_RDONLY);

	if (node < 0 || dup2(node, STDIN_FILENO) < 0)
		err(1, "/dev/gnss0");
	client_tid = gettid();
	errx(1, "cat ended with %d", system("exec cat >/dev/null 2>&1"));
}

static void *gpsd_client(void *unused)
{
	struct sockaddr_in address = { AF_INET, htons(GPSD_PORT), { htonl(INADDR_LOOPBACK) } };
	s64 tod_ns = 0, fix_ns = -1;
	char *line = NULL, *time;
	size_t room = 0;
	FILE *stream;
	int fd;

	for (;; sleep_until(now_ns() + PERIOD_NS)) {
		fd = socket(AF_INET, SOCK_STREAM, 0);
		if (!connect(fd, (struct sockaddr *)&address, sizeof(address)))
			break;
		close(fd);
	}
	client_tid = gettid();
	dprintf(fd, "?WATCH={\"enable\":true,\"json\":true}\n");
	stream = fdopen(fd, "r");
	setvbuf(stream, NULL, _IOFBF, GNSS_EPOCH_MAX_RECORD);

	while (getline(&line, &room, stream) > 0) {
		bool is_fix = strstr(line, "\"TPV\"") && strstr(line, "\"lat\"");

		time = strstr(line, "T00:00:");
		if (time && is_fix)
			tod_ns = strtod(time + strlen("T00:00:"), NULL) * 1e9;
		hear(tod_ns, is_fix && tod_ns != fix_ns);
		if (is_fix)
			fix_ns = tod_ns;
	}
	return NULL;
}

/* Send the epoch at @text from @start_ns on, and return where the next begins. */
static const char *send_epoch(int wire, const char *text, s64 start_ns, s64 *last_ns)
{
	const char *next = strstr(strchr(text, '\n'), EPOCH_START);
	size_t size, at;

	if (!next)
		errx(1, "the capture is too short");
	next -= strlen("$GN");
	size = next - text;

	for (at = 0; at < size; at += PIECE) {
		size_t piece = min_t(size_t, PIECE, size - at);

		sleep_until(start_ns + (at + piece) * BYTE_NS);
		*last_ns = now_ns();
		if (device_write(wire, text + at, piece))
			errx(1, "cannot write to " WIRE);
	}
	return next;
}

static int compare(const void *a, const void *b)
{
	return (*(const s64 *)a > *(const s64 *)b) - (*(const s64 *)a < *(const s64 *)b);
}

static s64 median_delay_ns(void)
{
	s64 delays[MEASURED];
	int i;

	for (i = 0; i < MEASURED; i++)
		delays[i] = heard_ns[WARM_UP + i] - sent_ns[WARM_UP + i];
	qsort(delays, MEASURED, sizeof(*delays), compare);
	return delays[MEASURED / 2];
}

int main(int argc, char **argv)
{
	struct usage before = {}, after;
	char *capture = NULL;
	pthread_t client;
	const char *text;
	size_t room = 0;
	u64 sleeps = 0;
	s64 start_ns;
	FILE *file;
	int wire, i;

	if (argc != 3)
		errx(2, "usage: delivery subscriber|subscribers|cat|gpsd FILE");
	file = fopen(argv[2], "r");
	if (!file || getdelim(&capture, &room, 0, file) < 0)
		err(1, "%s", argv[2]);
	wire = open(WIRE, O_RDWR);
	if (wire < 0)
		err(1, WIRE);

	for (i = 0; i < (strcmp(argv[1], "subscribers") ? 1 : CROWD); i++)
		pthread_create(&client, NULL, !strcmp(argv[1], "gpsd") ? gpsd_client :
			       !strcmp(argv[1], "cat") ? raw_reader : subscriber, NULL);
	for (i = 0; !client_tid; i++) {
		if (i == START_PERIODS)
			errx(1, "the client did not start");
		sleep_until(now_ns() + PERIOD_NS);
	}

	text = capture;
	start_ns = now_ns();
	for (i = 0; i < WARM_UP + MEASURED; i++, start_ns += PERIOD_NS) {
		if (i == WARM_UP) {
			sleep_until(start_ns);
			before = usage_of_others();
			sleeps = client_sleeps();
			start_ns = now_ns();
		}
		text = send_epoch(wire, text, start_ns, &sent_ns[i]);
	}
	sleep_until(start_ns + PERIOD_NS);
	after = usage_of_others();

	printf("{\"epochs\":%d,\"fixes\":%d,\"wakeups\":%.2f,\"switches\":%.1f,",
	       MEASURED, fixes, (double)(client_sleeps() - sleeps) / MEASURED,
	       (double)(after.switches - before.switches) / MEASURED);
	printf("\"cpu_ms\":%.4f,\"delay_ms\":%.2f}\n",
	       (after.cpu_ns - before.cpu_ns) / 1e6 / MEASURED, median_delay_ns() / 1e6);
	return 0;
}
