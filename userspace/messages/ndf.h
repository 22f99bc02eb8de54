/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The navigation data frames that 4075 and the Teseo's 4050.42 both carry. */
#ifndef GNSS_MESSAGES_NDF_H
#define GNSS_MESSAGES_NDF_H

#define NDF_FRAMES \
	"u6 frame_count; struct {" \
	"u4 system; u6 satellite; u4 extended_info; u5 signal; u30 epoch_time;" \
	"u1 continuous; u12 size; bit data[size]; } frames[frame_count];"

#endif /* GNSS_MESSAGES_NDF_H */
