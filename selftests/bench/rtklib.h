/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SELFTESTS_BENCH_RTKLIB_H
#define SELFTESTS_BENCH_RTKLIB_H

/* Debian's librtklib has no header. This is how its rtcm_t starts. */
#define RTKLIB_STATE_SIZE	(16 << 20)
#define RTKLIB_OBSERVATIONS	1

struct rtklib_state {
	int station, health, sequence, print_types;
	struct { long seconds; double fraction; } time, start_time;
	int satellites;
};

/* Its raw_t fits in as much. */
#define RTKLIB_FORMAT_UBX	4

int init_raw(void *state, int format);
void free_raw(void *state);
int input_ubx(void *state, unsigned char byte);

int init_rtcm(struct rtklib_state *state);
void free_rtcm(struct rtklib_state *state);
int input_rtcm3(struct rtklib_state *state, unsigned char byte);

#endif /* SELFTESTS_BENCH_RTKLIB_H */
