// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Switches the port's speed, and finds out what came of it. Under serdev a port
 * that cannot do a speed stays where it is and reports success, so the only
 * witness is the receiver: it cannot be understood at two speeds.
 */
#include "state.h"

/* Two ends understand each other within one part in this many. */
#define TOLERANCE	50

unsigned int gnss_port_baud(struct gnss_control *control)
{
	return READ_ONCE(control->rx->baud);
}

static bool is_close(unsigned int baud, unsigned int wanted)
{
	return abs((int)(baud - wanted)) <= wanted / TOLERANCE;
}

/* A tty that cannot do @baud takes another speed, and does not complain. */
static int switch_port(struct gnss_control *control, unsigned int baud)
{
	unsigned int old = gnss_port_baud(control);
	int ret = gnss_transmit_set_baud(control->rx, baud);

	if (ret || is_close(gnss_port_baud(control), baud))
		return ret;

	return gnss_transmit_set_baud(control->rx, old) ?: -EINVAL;
}

/* Returns 0 for any reply, -ETIMEDOUT also if there is no question to ask. */
static int ask_anything(struct gnss_control *control)
{
	const struct gnss_dialect *dialect = control->queue.dialect;
	struct gnss_text version;
	int ret;

	if (!dialect || !dialect->get_version)
		return -ETIMEDOUT;

	ret = dialect->get_version(&control->queue.link, &version);
	return ret == -ETIMEDOUT || ret == -EINTR || ret == -ENODEV ? ret : 0;
}

/*
 * Is the receiver understood within @ms of a switch? On a busy host a frame may
 * have waited in a buffer since before it, for any length of time. A reply
 * cannot have; failing that, a buffer runs dry and a receiver goes on.
 */
static int hear(struct gnss_control *control, unsigned int ms, bool may_ask)
{
	int ret;

	ret = gnss_command_pause(control, GNSS_SETTLE_MS) ?: gnss_command_listen(control, ms);
	if (ret)
		return ret;

	ret = may_ask ? ask_anything(control) : -ETIMEDOUT;
	if (ret != -ETIMEDOUT)
		return ret;

	return gnss_command_pause(control, GNSS_SETTLE_MS) ?:
	       gnss_command_listen(control, max(ms, gnss_command_cycle_ms(control)));
}

static int try_baud(struct gnss_control *control, unsigned int baud, unsigned int ms,
		    bool may_ask)
{
	unsigned int old = gnss_port_baud(control);
	int ret = switch_port(control, baud) ?: hear(control, ms, may_ask);

	if (ret && gnss_port_baud(control) != old)
		gnss_transmit_set_baud(control->rx, old);

	return ret;
}

int gnss_port_try(struct gnss_control *control, unsigned int baud, unsigned int ms)
{
	return try_baud(control, baud, ms, true);
}

static bool needs_witness(struct gnss_control *control, unsigned int other)
{
	return control->rx->transport->baud_is_unchecked &&
	       !is_close(gnss_port_baud(control), other);
}

/* It is heard after a switch from @old. Go back, with -EALREADY, if it is there too. */
static int verify(struct gnss_control *control, unsigned int old)
{
	int ret;

	if (!needs_witness(control, old))
		return 0;

	ret = try_baud(control, old, gnss_command_cycle_ms(control), false);
	if (ret == -ETIMEDOUT)
		return 0;
	return ret ?: -EALREADY;
}

int gnss_port_listen_at(struct gnss_control *control, unsigned int baud, unsigned int ms)
{
	unsigned int old = gnss_port_baud(control);
	int ret = try_baud(control, baud, ms, false) ?: verify(control, old);

	/* The port never left, and the receiver has only now spoken. */
	return ret == -EALREADY ? 0 : ret;
}

int gnss_port_set(struct gnss_control *control, unsigned int baud)
{
	bool witness = needs_witness(control, baud) && gnss_hearing_is_recent(control);
	unsigned int old = gnss_port_baud(control);
	int ret;

	if (!witness)
		return switch_port(control, baud);

	ret = try_baud(control, baud, gnss_command_cycle_ms(control), false);
	if (ret == -ETIMEDOUT)
		return switch_port(control, baud);

	/* Either the receiver has changed too, or the port has not. */
	ret = ret ?: verify(control, old);
	return ret == -EALREADY ? -EINVAL : ret;
}

/* At another speed than its own, the receiver must fall silent or turn to noise. */
static int expect_no_sense(struct gnss_control *control, bool talks)
{
	const u64 *bytes = &control->rx->decoder.framer.bytes;
	unsigned long before = READ_ONCE(*bytes);
	int ret;

	ret = talks ? hear(control, gnss_command_cycle_ms(control), true) : ask_anything(control);

	/* Not even noise: the host may just have stalled. */
	if (ret == -ETIMEDOUT && talks && before == (unsigned long)READ_ONCE(*bytes))
		ret = hear(control, gnss_command_cycle_ms(control), true);

	return ret == -ETIMEDOUT ? 0 : ret ?: -EINVAL;
}

int gnss_port_check(struct gnss_control *control, unsigned int baud)
{
	unsigned int old = gnss_port_baud(control);
	bool talks;
	int ret;

	if (!needs_witness(control, baud) || baud == control->speed.proven)
		return switch_port(control, baud) ?: gnss_transmit_set_baud(control->rx, old);

	if (baud > control->rx->max_baud)
		return -EINVAL;

	ret = gnss_command_listen(control, gnss_command_cycle_ms(control));
	talks = !ret;
	if (ret == -ETIMEDOUT)
		ret = ask_anything(control);

	ret = ret ?: switch_port(control, baud);
	if (ret)
		return ret;

	ret = expect_no_sense(control, talks);
	ret = gnss_transmit_set_baud(control->rx, old) ?: ret;

	/* A receiver that has stopped altogether was no witness. */
	if (!ret && talks)
		ret = gnss_command_listen(control, max(gnss_command_cycle_ms(control),
						       gnss_command_patience_ms(control)));
	if (!ret)
		control->speed.proven = baud;
	return ret;
}
