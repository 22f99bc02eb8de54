// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <assert.h>

#include "nav/orbit.h"
#include "nav/writer.h"
#include "nav_sink.h"
#include "portable/families/catalog.h"

static void exercise(struct nav_sink *sink, const struct nav_record *rec)
{
	static char buffer[OUTPUT_BUFFER];
	struct output output = { .fd = -1, .buffer = buffer };
	struct nav_message message;
	struct nav_state state;
	struct gnss_frame frame;

	assert(rec->prn <= NAV_PRN_MAX);
	if (nav_is_orbit(rec)) {
		nav_orbit(rec, rec->v[NAV_TOE] + 100, &state);
		assert(isfinite(state.position[0]));
		assert(isfinite(state.clock) ||
		       (rec->kind == NAV_ALMANAC && !nav_has(rec, NAV_AF0)));
	}

	nav_json_write(&output, rec);
	nav_encode(NAV_RINEX, rec, &message);
	for (int format = NAV_PSTM; format <= NAV_SBP; format++)
		if (nav_encode(format, rec, &message))
			assert(gnss_frame_match(GNSS_PROTOCOLS_DEFAULT, message.data,
						message.length, &frame) == GNSS_MATCH_FRAME);
}

static void check_note(struct nav_sink *sink, const char *text)
{
	for (; *text; text++)
		assert(*text >= ' ' && *text <= '~');
}

static void check_damage(struct nav_sink *sink, unsigned long place, const char *why)
{
	check_note(sink, why);
}

struct nav_reader *fuzz_nav_reader(size_t input_size)
{
	static struct nav_sink sink = { exercise, check_damage, check_note };

	return nav_reader_create(&sink, input_size % 2 ? 1.3e9 : NAN);
}
