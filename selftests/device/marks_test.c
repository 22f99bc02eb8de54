// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Event marks as records. */
#include <unistd.h>

#include "device.h"
#include "kselftest_harness.h"
#include "lib/body.h"
#include "portable/families/ublox/envelope.h"
#include "portable/families/ublox/messages.h"

FIXTURE(marks) {
	struct receiver rx;
};

FIXTURE_SETUP(marks)
{
	receiver_set_up(&self->rx, SERDEV);
}

FIXTURE_TEARDOWN(marks)
{
	receiver_tear_down(&self->rx);
}

DEVICE_TEST(marks, reach_those_who_ask)
{
	struct body body = BODY("1122244444", 0, 0xcc, 5, 2400, 2400, 1000, 1, 1500, 2, 20);
	static struct records_in marks, others;
	const struct gnss_epoch_mark *mark;
	u8 frame[GNSS_EPOCH_MAX_FRAME];

	marks.fd = receiver_subscribe(&self->rx, BIT(GNSS_EPOCH_KIND_MARK), NULL, 0);
	others.fd = receiver_subscribe(&self->rx, BIT(GNSS_EPOCH_KIND_PULSE), NULL, 0);
	memcpy(frame + GNSS_UBX_HEADER, body.data, body.size);
	receiver_send(&self->rx, frame, gnss_ubx_seal(frame, UBX_TIM_TM2, body.size));

	for (unsigned int seq = 1; seq <= 2; seq++) {
		mark = next_record(&marks);
		ASSERT_NE(NULL, mark);
		EXPECT_EQ(GNSS_EPOCH_KIND_MARK, mark->record.kind);
		EXPECT_EQ(seq, mark->record.seq);
		EXPECT_EQ(seq == 1, !!(mark->flags & GNSS_EPOCH_MARK_RISING));
		EXPECT_EQ(seq == 1 ? 1000000001 : 1500000002, mark->gps_tow);
		EXPECT_FALSE(mark->flags & GNSS_EPOCH_MARK_HAS_INSTANT);
	}
	EXPECT_EQ(NULL, next_record(&marks));
	EXPECT_EQ(NULL, next_record(&others));
	close(marks.fd);
	close(others.fd);
}

TEST_HARNESS_MAIN
