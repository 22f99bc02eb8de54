/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The driver is written for the newest kernel. This header, and no other file,
 * bridges to older ones, back to Linux 5.15.
 */
#ifndef GNSS_COMPAT_H
#define GNSS_COMPAT_H

#include <linux/version.h>

#if __has_include(<linux/unaligned.h>)
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#endif /* GNSS_COMPAT_H */
