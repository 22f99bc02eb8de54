/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The kernel facilities that portable code may use. Outside the kernel,
 * port_user.h supplies them under the same names.
 */
#ifndef GNSS_DECODE_PORT_H
#define GNSS_DECODE_PORT_H

#ifdef __KERNEL__
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/types.h>

#include "../compat.h"
#else
#include "port_user.h"
#endif

#include <linux/gnss_epoch.h>

#endif /* GNSS_DECODE_PORT_H */
