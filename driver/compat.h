/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The driver is written for the newest kernel. This header, and no other file,
 * bridges to older ones, back to Linux 5.10.
 */
#ifndef GNSS_COMPAT_H
#define GNSS_COMPAT_H

#include <linux/version.h>
#include <uapi/linux/tty.h>

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)
#include <linux/hex.h>
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

/*
 * Callbacks whose types have changed. Stable kernels take such changes too, so
 * the member is asked, not the version. Each macro needs its struct's header.
 */
#define gnss_member_is(type, member, pointer) \
	__builtin_types_compatible_p(typeof(((type *)0)->member), pointer)
#define gnss_type_if(condition, new, old) \
	typeof(__builtin_choose_expr(condition, (new)0, (old)0))

/* What serdev's receive_buf returns: int, ssize_t from 6.8, size_t from 6.9. */
#define gnss_serdev_count_t \
	typeof(((struct serdev_device_ops *)0)->receive_buf(NULL, NULL, 0))

/* The device that a class's dev_uevent is given: const from 6.2. */
#define gnss_uevent_device_t \
	gnss_type_if(gnss_member_is(struct class, dev_uevent, \
			int (*)(struct device *, struct kobj_uevent_env *)), \
		     struct device *, const struct device *)

/* A line discipline's receive_buf takes u8 and size_t from 6.6. */
#define GNSS_LDISC_HAS_SIZE_T \
	gnss_member_is(struct tty_ldisc_ops, receive_buf, \
		void (*)(struct tty_struct *, const u8 *, const u8 *, size_t))
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 14, 0)
#define gnss_ldisc_flags_t	char *
#else
#define gnss_ldisc_flags_t \
	gnss_type_if(GNSS_LDISC_HAS_SIZE_T, const u8 *, const char *)
#endif
#define gnss_ldisc_count_t	gnss_type_if(GNSS_LDISC_HAS_SIZE_T, size_t, int)

/* Its dcd_change takes a bool from 6.3, and in later releases of 6.1. */
#define gnss_ldisc_dcd_t \
	gnss_type_if(gnss_member_is(struct tty_ldisc_ops, dcd_change, \
			void (*)(struct tty_struct *, bool)), bool, unsigned int)

/* Its ioctl was given the file until 5.17, and tty_mode_ioctl() until 5.16. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 17, 0)
#define GNSS_LDISC_IOCTL(name, tty, cmd, arg) name(tty, struct file *file, cmd, arg)
#else
#define GNSS_LDISC_IOCTL(name, tty, cmd, arg) name(tty, cmd, arg)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 16, 0)
#define gnss_tty_mode_ioctl(tty, cmd, arg) tty_mode_ioctl(tty, file, cmd, arg)
#else
#define gnss_tty_mode_ioctl tty_mode_ioctl
#endif

#define GNSS_ACM_REPORTS_DCD	(LINUX_VERSION_CODE >= KERNEL_VERSION(6, 6, 0))

/* It was registered by its number until 5.14. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 14, 0)
#define gnss_tty_register_ldisc(ops)	tty_register_ldisc((ops)->num, ops)
#define gnss_tty_unregister_ldisc(ops)	tty_unregister_ldisc((ops)->num)
#else
#define gnss_tty_register_ldisc		tty_register_ldisc
#define gnss_tty_unregister_ldisc	tty_unregister_ldisc
#endif

/* Attaching could not fail until 5.13. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 13, 0)
#define gnss_iio_attach_buffer(indio, buffer)	(iio_device_attach_buffer(indio, buffer), 0)
#else
#define gnss_iio_attach_buffer			iio_device_attach_buffer
#endif

/* The number was free before 5.18 named it. */
#ifndef N_DEVELOPMENT
#define N_DEVELOPMENT	29
#endif

/* Snapshots and cross timestamps were of CLOCK_REALTIME alone until 7.2. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 2, 0)
#define ktime_get_snapshot_id(clock, snapshot)	ktime_get_snapshot(snapshot)
#define gnss_crosststamp_clock(sample)		CLOCK_REALTIME
#define systime					real
#define monoraw					raw
#define sys_systime				sys_realtime
#else
#define gnss_crosststamp_clock(sample)		((sample)->clock_id)
#endif

#endif /* GNSS_COMPAT_H */
