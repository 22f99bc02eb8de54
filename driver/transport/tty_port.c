// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What kind of port is behind a tty. The tty core has no way to ask. */
#include <linux/device.h>
#include <linux/serial.h>
#include <linux/string.h>

#include "compat.h"
#include "tty_port.h"

/* Drivers of USB serial ports that have no UART behind them: modems, mostly. */
static const char *const usb_without_wire[] = {
	"option1", "qcserial", "qcaux", "sierra", "generic", "garmin_gps", NULL
};

/* Those that pass changes of DCD on to the line discipline. */
static const char *const usb_with_dcd[] = {
	"ftdi_sio", "pl2303", "ch341-uart", "f81232", "f81534a", "f81534", NULL
};

/* Only the serial core has this operation. */
static bool is_uart(struct tty_struct *tty)
{
	return tty->ops->set_ldisc;
}

static bool is_called(struct tty_struct *tty, const char *name)
{
	return !strcmp(tty->driver->name, name);
}

static bool has_driver(struct tty_struct *tty, const char *const *names)
{
	return tty->dev && tty->dev->parent &&
	       match_string(names, -1, dev_driver_string(tty->dev->parent)) >= 0;
}

struct device *gnss_tty_parent(struct tty_struct *tty)
{
	/* The serial core deletes a tty's device first, and hangs up after. */
	return is_uart(tty) && tty->dev ? tty->dev->parent : tty->dev;
}

bool gnss_tty_is_paced(struct tty_struct *tty)
{
	return is_uart(tty) || (is_called(tty, "ttyUSB") && !has_driver(tty, usb_without_wire));
}

/*
 * A UART that ignores carrier watches DCD only for what it takes to be N_PPS.
 * If it can, it then says so in its flags.
 */
static bool watch_uart(struct tty_struct *tty)
{
	struct serial_struct serial = { };
	cc_t line;

	down_write(&tty->termios_rwsem);
	line = tty->termios.c_line;
	tty->termios.c_line = N_PPS;
	tty->ops->set_ldisc(tty);
	tty->termios.c_line = line;
	up_write(&tty->termios_rwsem);

	return !tty->ops->get_serial(tty, &serial) && serial.flags & ASYNC_HARDPPS_CD;
}

bool gnss_tty_watch_dcd(struct tty_struct *tty)
{
	if (is_uart(tty))
		return watch_uart(tty);
	if (is_called(tty, "ttyACM"))
		return GNSS_ACM_REPORTS_DCD;
	return has_driver(tty, usb_with_dcd);
}
