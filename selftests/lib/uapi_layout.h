/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Pins the uapi header, for tests on the host and on every board. */
#ifndef SELFTESTS_UAPI_LAYOUT_H
#define SELFTESTS_UAPI_LAYOUT_H

/* Print and count the sizes, offsets and numbers that are not as released. */
int uapi_layout_differences(void);

#endif /* SELFTESTS_UAPI_LAYOUT_H */
