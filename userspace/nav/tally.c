// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "lib/report.h"
#include "nav/tally.h"

#define NAMES_SHOWN	"G01 G02 G03 G04 G05 G06"

struct nav_text nav_quantity(unsigned long count, enum nav_kind kind)
{
	static const char *const nouns[NAV_KINDS][2] = {
		[NAV_EPHEMERIS]		= { "ephemeris", "ephemerides" },
		[NAV_ALMANAC]		= { "almanac", "almanacs" },
		[NAV_IONOSPHERE]	= { "ionosphere model", "ionosphere models" },
		[NAV_TIME_OFFSET]	= { "time offset", "time offsets" },
	};

	return nav_text("%lu %s", count, nouns[kind][count != 1]);
}

static struct nav_tally_entry *entry_for(struct nav_tally *tally, enum nav_kind kind,
					 const char *reason)
{
	struct nav_tally_entry *entry;

	for (entry = tally->entries; entry < tally->entries + tally->count; entry++)
		if (entry->kind == kind && !strcmp(entry->reason.s, reason))
			return entry;

	/* The last entries are kept for this, one for each kind. */
	if (tally->count >= ARRAY_SIZE(tally->entries) - NAV_KINDS &&
	    strcmp(reason, "other reasons"))
		return entry_for(tally, kind, "other reasons");
	tally->count++;
	entry->kind = kind;
	entry->reason = nav_text("%s", reason);
	return entry;
}

void nav_tally_add(struct nav_tally *tally, const struct nav_record *rec, const char *reason)
{
	struct nav_tally_entry *entry = entry_for(tally, rec->kind, reason);
	const char *names = entry->satellites.s;
	struct nav_text name = nav_sv_name(rec);

	entry->records++;
	if (!strstr(names, name.s) && !strstr(names, "..."))
		entry->satellites = nav_text("%s%s%s", names, names[0] ? " " : "",
					     strlen(names) < strlen(NAMES_SHOWN) ? name.s : "...");
}

void nav_tally_report(const struct nav_tally *tally)
{
	for (unsigned int i = 0; i < tally->count; i++) {
		const struct nav_tally_entry *entry = &tally->entries[i];

		report("left out %s (%s): %s", nav_quantity(entry->records, entry->kind).s,
		       entry->satellites.s, entry->reason.s);
	}
}
