// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A role's sentences on a Teseo III, which sends each with every fix. */
#include "commands.h"
#include "portable/families/capacity.h"

#define TIME	BIT(GNSS_ROLE_TIME)
#define BASE	BIT(GNSS_ROLE_BASE)
#define ALL	(TIME | BASE | BIT(GNSS_ROLE_ROVER))

/* It cannot be asked for its systems, and tracks up to three. */
#define SYSTEMS \
	(BIT(GNSS_EPOCH_SYSTEM_GPS) | BIT(GNSS_EPOCH_SYSTEM_GLONASS) | \
	 BIT(GNSS_EPOCH_SYSTEM_GALILEO))

/* For the short sentences that are left as they are. */
#define OTHER_BYTES	60

/* The most useful first. */
static const struct choice {
	u64 bits;
	u8 needed_by;
	u8 bytes;
	u8 satellite_bytes;
} choices[] = {
	{ BIT(1) | BIT(6),	ALL,  160, 0 },		/* GGA, RMC */
	{ BIT_ULL(34),		TIME, 50,  0 },		/* $PSTMUTC */
	{ BIT(21),		TIME, 150, 0 },		/* $PSTMPPSDATA */
	{ BIT(8) | BIT(9),	BASE, 200, 90 },	/* $PSTMTG, $PSTMTS */
	{ BIT(2),		0,    210, 0 },		/* GSA */
	{ BIT(19),		0,    60,  18 },	/* GSV */
	{ BIT(3),		0,    60,  0 },		/* GST */
	{ BIT(4),		0,    40,  0 },		/* VTG */
	{ BIT(20),		0,    50,  0 },		/* GLL */
};

static s32 cost(const struct choice *choice, u32 period_ms)
{
	return gnss_each_fix(choice->bytes + gnss_full_sky(SYSTEMS) * choice->satellite_bytes,
			     period_ms);
}

int gnss_teseo_fit_sentences(const struct gnss_link *link, enum gnss_role role, u32 period_ms,
			     u64 *sentences)
{
	s32 room = gnss_link_room(link) - gnss_each_fix(OTHER_BYTES, period_ms);
	const struct choice *choice, *end = choices + ARRAY_SIZE(choices);

	for (choice = choices; choice < end; choice++) {
		if (choice->needed_by & BIT(role)) {
			room -= cost(choice, period_ms);
			*sentences |= choice->bits;
		}
	}
	if (room < 0)
		return -ENOSPC;

	for (choice = choices; choice < end; choice++) {
		if (choice->needed_by & BIT(role) || !(*sentences & choice->bits))
			continue;

		if (cost(choice, period_ms) > room)
			*sentences &= ~choice->bits;
		else
			room -= cost(choice, period_ms);
	}
	return 0;
}
