/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Makes the module's sources see a kernel configured without PTP. */
#undef CONFIG_PTP_1588_CLOCK_MODULE
