// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Receivers on any tty, through a line discipline. The tty core closes it at a
 * hang-up, and never while another of its operations runs.
 */
#include <linux/capability.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/uaccess.h>

#include "bind.h"
#include "compat.h"
#include "core/receive.h"
#include "time/service.h"
#include "transports.h"
#include "tty_port.h"

static int ldisc_number = N_DEVELOPMENT;
module_param_named(ldisc, ldisc_number, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline, or -1 for none");

/**
 * struct line - a tty that has the line discipline
 * @attach_lock: serialises GNSS_EPOCH_ATTACH
 * @rx: the receiver, once it is registered
 */
struct line {
	struct mutex attach_lock;
	struct gnss_receiver *rx;
};

static ssize_t port_write(struct gnss_receiver *rx, const u8 *data, size_t size)
{
	struct tty_struct *tty = rx->transport_data;

	set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	return tty->ops->write(tty, data, size);
}

static void port_drain(struct gnss_receiver *rx, long timeout)
{
	tty_wait_until_sent(rx->transport_data, timeout);
}

/* Also makes the line 8N1, without flow control and whatever DCD does. */
static unsigned int port_set_baud(struct gnss_receiver *rx, unsigned int baud)
{
	struct tty_struct *tty = rx->transport_data;
	struct ktermios termios;

	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);

	termios.c_iflag = IGNBRK;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	termios.c_cflag = (termios.c_cflag & HUPCL) | CS8 | CREAD | CLOCAL;
	tty_termios_encode_baud_rate(&termios, baud, baud);
	tty_set_termios(tty, &termios);

	return tty_get_baud_rate(tty);
}

static const struct gnss_transport transport = {
	.write = port_write,
	.drain = port_drain,
	.set_baud = port_set_baud,
};

/* The receiver, once it is ready for the calls from below. */
static struct gnss_receiver *receiver_of(struct tty_struct *tty)
{
	struct line *line = tty->disc_data;

	/* Pairs with the store in attach(). */
	return smp_load_acquire(&line->rx);
}

/* Returns the new device's index. */
static int attach(struct tty_struct *tty, const char *compatible,
		  unsigned int baud, bool dcd)
{
	struct line *line = tty->disc_data;
	struct gnss_receiver *rx;
	int ret;

	if (line->rx)
		return -EBUSY;

	rx = gnss_bind_allocate(compatible, &transport, tty_name(tty));
	if (IS_ERR(rx))
		return PTR_ERR(rx);

	rx->parent = gnss_tty_parent(tty);
	rx->unpaced = !gnss_tty_is_paced(tty);
	rx->transport_data = tty;

	if (dcd && !gnss_tty_watch_dcd(tty)) {
		pr_notice(KBUILD_MODNAME " %s: this port does not report changes of DCD, so there is no pulse\n",
			  rx->port_name);
		dcd = false;
	}

	ret = gnss_bind(rx, baud, dcd);
	if (ret) {
		gnss_receiver_put(rx);
		return ret;
	}

	/* Pairs with the load in receiver_of(). */
	smp_store_release(&line->rx, rx);
	gnss_transmit_wakeup(rx);

	return rx->index;
}

static int attach_ioctl(struct tty_struct *tty,
			struct gnss_epoch_attachment __user *argument)
{
	struct gnss_epoch_attachment request;
	struct line *line = tty->disc_data;
	bool dcd;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (copy_from_user(&request, argument, sizeof(request)))
		return -EFAULT;
	if ((request.flags & ~GNSS_EPOCH_ATTACH_DCD) ||
	    memchr_inv(request.reserved, 0, sizeof(request.reserved)) ||
	    !memchr(request.compatible, 0, sizeof(request.compatible)))
		return -EINVAL;

	if (!gnss_model_by_name(request.compatible))
		return -ENOENT;

	dcd = request.flags & GNSS_EPOCH_ATTACH_DCD;
	if (dcd && !tty->ops->tiocmget)
		return -EOPNOTSUPP;

	mutex_lock(&line->attach_lock);
	ret = attach(tty, request.compatible, request.baud, dcd);
	mutex_unlock(&line->attach_lock);

	return ret < 0 ? ret : put_user(ret, &argument->index);
}

/* The line's settings are the driver's: they can be read, but not changed. */
static int GNSS_LDISC_IOCTL(gnss_ldisc_ioctl, struct tty_struct *tty,
			    unsigned int cmd, unsigned long arg)
{
	switch (cmd) {
	case GNSS_EPOCH_ATTACH:
		return attach_ioctl(tty, (void __user *)arg);
	case TCGETS:
#ifdef TCGETS2
	case TCGETS2:
#endif
		return gnss_tty_mode_ioctl(tty, cmd, arg);
	default:
		return -ENOIOCTLCMD;
	}
}

static int gnss_ldisc_open(struct tty_struct *tty)
{
	struct line *line;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!tty->ops->write || (tty->driver->type == TTY_DRIVER_TYPE_PTY &&
				 tty->driver->subtype == PTY_TYPE_MASTER))
		return -EOPNOTSUPP;

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line)
		return -ENOMEM;

	mutex_init(&line->attach_lock);
	tty->disc_data = line;
	tty->receive_room = SZ_64K;

	return 0;
}

static void gnss_ldisc_close(struct tty_struct *tty)
{
	struct line *line = tty->disc_data;

	if (line->rx) {
		gnss_unbind(line->rx);
		gnss_receiver_put(line->rx);
	}
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	tty->disc_data = NULL;
	kfree(line);
}

/* Nothing can be read here, but the holder of the tty waits for its hang-up. */
static __poll_t gnss_ldisc_poll(struct tty_struct *tty, struct file *file,
				poll_table *wait)
{
	poll_wait(file, &tty->read_wait, wait);

	return tty_hung_up_p(file) ? EPOLLHUP : 0;
}

/* Bytes with a UART error pass like any other: the checksums judge them. */
static void gnss_ldisc_receive(struct tty_struct *tty, const u8 *data,
			       gnss_ldisc_flags_t flags, gnss_ldisc_count_t size)
{
	struct gnss_receiver *rx = receiver_of(tty);

	if (rx)
		gnss_receive(rx, data, size);

	/* A pty's writer is woken by nothing else. */
	tty_unthrottle(tty);
}

static void gnss_ldisc_wakeup(struct tty_struct *tty)
{
	struct gnss_receiver *rx = receiver_of(tty);

	if (rx)
		gnss_transmit_wakeup(rx);
}

static void gnss_ldisc_dcd_change(struct tty_struct *tty, gnss_ldisc_dcd_t active)
{
	struct gnss_receiver *rx = receiver_of(tty);

	if (rx)
		gnss_time_dcd(rx, active);
}

static struct tty_ldisc_ops gnss_ldisc = {
	.owner = THIS_MODULE,
	.name = "gnss-epoch",
	.open = gnss_ldisc_open,
	.close = gnss_ldisc_close,
	.ioctl = gnss_ldisc_ioctl,
	.poll = gnss_ldisc_poll,
	.receive_buf = gnss_ldisc_receive,
	.write_wakeup = gnss_ldisc_wakeup,
	.dcd_change = gnss_ldisc_dcd_change,
};

int gnss_ldisc_register(void)
{
	if (ldisc_number < 0)
		return 0;

	/* The tty core would let us displace the two that it falls back on. */
	if (ldisc_number == N_TTY || ldisc_number == N_NULL ||
	    ldisc_number >= NR_LDISCS) {
		pr_err(KBUILD_MODNAME ": line discipline %d is not available\n",
		       ldisc_number);
		return -EINVAL;
	}

	gnss_ldisc.num = ldisc_number;
	return gnss_tty_register_ldisc(&gnss_ldisc);
}

void gnss_ldisc_unregister(void)
{
	if (ldisc_number >= 0)
		gnss_tty_unregister_ldisc(&gnss_ldisc);
}

MODULE_ALIAS_LDISC(N_DEVELOPMENT);
