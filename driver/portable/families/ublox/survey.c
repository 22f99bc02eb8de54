// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Time mode: the receiver holds a position, which it has surveyed or been given. */
#include "outputs.h"

enum time_mode { MOVING, SURVEY, FIXED };

/*
 * A survey also has to reach an accuracy. These are about 50 m, in 0.1 mm and in
 * mm^2, or 500 m in mm, so that its time alone ends it.
 */
#define LAX_LIMIT		500000
#define LAX_VARIANCE_LIMIT	2500000000U

#define UNITS_PER_CM		(GNSS_POSITION_PER_M / 100)

/* The offsets in the two reports. One has no fine part. */
static const struct report {
	u16 type;
	u8 output;
	u8 cm, fine, valid, active;
} reports[] = {
	{ UBX_TIM_SVIN, UBX_OUT_TIM_SVIN, 4,  0,  24, 25 },
	{ UBX_NAV_SVIN, UBX_OUT_NAV_SVIN, 12, 24, 36, 37 },
};

static const struct report *own_report(struct gnss_link *link)
{
	return &reports[ubx_identity(link)->precise];
}

int gnss_ubx_get_survey(struct gnss_link *link, u32 *seconds)
{
	struct ubx_item items[] = { { UBX_KEY_TIME_MODE, 0 }, { UBX_KEY_SURVEY_SECONDS, 0 } };
	int ret = gnss_ubx_read(link, items, ARRAY_SIZE(items));

	*seconds = items[0].value == SURVEY ? items[1].value : 0;
	return ret;
}

static int stop_reports(struct gnss_link *link)
{
	return ubx_if_able(gnss_ubx_set_rate(link, own_report(link)->output, 0));
}

static int start_moving(struct gnss_link *link)
{
	return gnss_ubx_write_one(link, UBX_KEY_TIME_MODE, MOVING) ?: stop_reports(link);
}

/* Generation 8 starts anew when the mode was off, generation 9 when a limit changes. */
static int start_survey(struct gnss_link *link, u32 seconds)
{
	struct ubx_item items[] = {
		{ UBX_KEY_SURVEY_LIMIT, LAX_LIMIT },
		{ UBX_KEY_SURVEY_SECONDS, seconds },
		{ UBX_KEY_TIME_MODE, SURVEY },
	};
	u32 limit, period;
	int ret;

	ret = gnss_ubx_get_period(link, &period) ?:
	      gnss_ubx_read_one(link, UBX_KEY_SURVEY_LIMIT, &limit);
	if (ret)
		return ret;

	if (ubx_identity(link)->protocol < UBX_GENERATION_7)
		items[0].value = LAX_VARIANCE_LIMIT;
	items[0].value += items[0].value == limit;

	return gnss_ubx_write_one(link, UBX_KEY_TIME_MODE, MOVING) ?:
	       gnss_ubx_write(link, items, ARRAY_SIZE(items)) ?:
	       gnss_ubx_set_rate(link, own_report(link)->output, ubx_each_second(period));
}

int gnss_ubx_set_survey(struct gnss_link *link, u32 seconds)
{
	return seconds ? start_survey(link, seconds) : start_moving(link);
}

/* The items of a fixed position: these, then each axis's coarse and fine part. */
enum { ITEM_MODE, ITEM_IS_GEODETIC, ITEM_CM, ITEM_FINE = ITEM_CM + 3, ITEM_COUNT = ITEM_FINE + 3 };

static_assert(ITEM_COUNT <= UBX_MAX_ITEMS, "too many for one command");

static void make_items(const s64 *position, struct ubx_item *items)
{
	unsigned int axis;
	s64 cm;

	items[ITEM_MODE] = (struct ubx_item){ UBX_KEY_TIME_MODE, FIXED };
	items[ITEM_IS_GEODETIC] = (struct ubx_item){ UBX_KEY_POSITION_IS_GEODETIC, false };
	for (axis = 0; axis < 3; axis++) {
		/* Rounded, for the products that take no fine part. */
		cm = div_s64(position[axis] + (position[axis] < 0 ? -1 : 1) * UNITS_PER_CM / 2,
			     UNITS_PER_CM);
		items[ITEM_CM + axis] = (struct ubx_item){ UBX_KEY_POSITION_CM(axis), cm };
		items[ITEM_FINE + axis] = (struct ubx_item){
			UBX_KEY_POSITION_FINE(axis), position[axis] - cm * UNITS_PER_CM
		};
	}
}

int gnss_ubx_set_position(struct gnss_link *link, bool is_fixed)
{
	struct ubx_item items[ITEM_COUNT];

	if (!is_fixed)
		return start_moving(link);

	make_items(link->position, items);
	return gnss_ubx_write(link, items, ITEM_COUNT) ?: stop_reports(link);
}

static s64 join(s32 cm, s8 fine)
{
	return (s64)cm * UNITS_PER_CM + fine;
}

static int get_surveyed(struct gnss_link *link, u32 *is_fixed)
{
	const struct report *report = own_report(link);
	const u8 *payload;
	unsigned int axis;
	int ret;

	ret = gnss_ubx_poll(link, report->type, 0, report->active + 1);
	if (ret)
		return ret;

	payload = link->reply.payload;
	*is_fixed = payload[report->valid] && !payload[report->active];
	for (axis = 0; axis < 3; axis++)
		link->position[axis] =
			join(get_unaligned_le32(payload + report->cm + axis * sizeof(u32)),
			     report->fine ? payload[report->fine + axis] : 0);
	return 0;
}

int gnss_ubx_get_position(struct gnss_link *link, u32 *is_fixed)
{
	struct ubx_item items[ITEM_COUNT];
	unsigned int axis;
	int ret;

	make_items(link->position, items);
	ret = gnss_ubx_read(link, items, ITEM_COUNT);
	if (ret)
		return ret;
	if (items[ITEM_MODE].value == SURVEY)
		return get_surveyed(link, is_fixed);

	*is_fixed = items[ITEM_MODE].value == FIXED;
	for (axis = 0; axis < 3; axis++)
		link->position[axis] = join(items[ITEM_CM + axis].value,
					    items[ITEM_FINE + axis].value);
	return *is_fixed && items[ITEM_IS_GEODETIC].value ? -ENODATA : 0;
}
