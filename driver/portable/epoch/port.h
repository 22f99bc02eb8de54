/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The kernel facilities that portable code may use. Outside the kernel,
 * port_user.h supplies them under the same names.
 */
#ifndef GNSS_PORT_H
#define GNSS_PORT_H

#ifdef __KERNEL__
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/build_bug.h>
#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/types.h>

#include "compat.h"

/* In a program, runs before main(). The module has to call it. */
#define __gnss_startup

/* Kbuild names the families that it leaves out. A program has them all. */
#define GNSS_LEFT_OUT(folder)	__is_defined(GNSS_WITHOUT_##folder)
#else
#include "port_user.h"
#endif

#include <linux/gnss_epoch.h>

#endif /* GNSS_PORT_H */
