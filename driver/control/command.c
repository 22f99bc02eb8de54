// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One command in flight, matched to its reply. */
#include <linux/jiffies.h>
#include <linux/sched.h>

#include "state.h"

/* The documents allow two fix periods, "typically 2 s"; the port adds a little. */
#define REPLY_PERIODS		2
#define MIN_REPLY_MS		2000U
#define PORT_DELAY_MS		500
#define TRAILER_MS		500
#define PORT_BUFFER_BYTES	4096

typedef bool (*condition_t)(struct gnss_control *control, unsigned int argument);

static int wait_until(struct gnss_control *control, condition_t condition,
		      unsigned int argument, long timeout)
{
	struct gnss_commands *queue = &control->queue;
	DEFINE_WAIT_FUNC(wait, woken_wake_function);
	int ret = 0;

	add_wait_queue(&queue->wait, &wait);
	while (!ret && !condition(control, argument)) {
		if (READ_ONCE(control->stopped))
			ret = -ENODEV;
		else if (timeout <= 0)
			ret = -ETIMEDOUT;
		else if (queue->steadfast)
			timeout = wait_woken(&wait, TASK_IDLE, timeout);
		else if (signal_pending(current))
			ret = -EINTR;
		else
			timeout = wait_woken(&wait, TASK_INTERRUPTIBLE, timeout);
	}
	remove_wait_queue(&queue->wait, &wait);

	return ret;
}

static bool is_answered(struct gnss_control *control, unsigned int unused)
{
	return !READ_ONCE(control->queue.flight.judge);
}

static bool is_over(struct gnss_control *control, unsigned int unused)
{
	struct gnss_flight *flight = &control->queue.flight;
	bool over;

	mutex_lock(&control->rx->receive_lock);
	over = !flight->judge && !flight->trailer_due;
	mutex_unlock(&control->rx->receive_lock);

	return over;
}

static bool has_started(struct gnss_control *control, unsigned int starts)
{
	return READ_ONCE(control->observed.starts) != starts;
}

static bool never(struct gnss_control *control, unsigned int unused)
{
	return false;
}

unsigned int gnss_command_cycle_ms(struct gnss_control *control)
{
	unsigned int period = max(READ_ONCE(control->observed.period_ms),
				  READ_ONCE(control->settings.wish[GNSS_FIX_PERIOD]));

	return max(REPLY_PERIODS * period, MIN_REPLY_MS) + PORT_DELAY_MS;
}

unsigned int gnss_command_patience_ms(struct gnss_control *control)
{
	return READ_ONCE(control->settings.value[GNSS_REPLY_TIMEOUT]) ?:
	       gnss_command_cycle_ms(control);
}

/* Jiffies until @size more bytes have left the port. */
static unsigned long time_to_send(struct gnss_control *control, unsigned int size)
{
	unsigned long backlog = READ_ONCE(control->queue.port_busy_until) - jiffies;
	unsigned int bytes_per_s = READ_ONCE(control->rx->baud) / GNSS_BITS_PER_BYTE ?: 1;
	unsigned long most = DIV_ROUND_UP(PORT_BUFFER_BYTES * HZ, bytes_per_s);

	/* A time in the past gives a huge backlog. */
	if (backlog > most)
		backlog = 0;
	return min(backlog + DIV_ROUND_UP(size * HZ, bytes_per_s), most);
}

void gnss_command_note_traffic(struct gnss_control *control, unsigned int size)
{
	WRITE_ONCE(control->queue.port_busy_until, jiffies + time_to_send(control, size));
}

/* Let the last command have its reply and trailer, so that neither passes for ours. */
static int await_clear_wire(struct gnss_control *control)
{
	long left = READ_ONCE(control->queue.flight.deadline) - jiffies;
	long most = msecs_to_jiffies(gnss_command_patience_ms(control) + TRAILER_MS);
	int ret = wait_until(control, is_over, 0, min(left, most));

	return ret == -ETIMEDOUT ? 0 : ret;
}

static void take_off(struct gnss_control *control, const u8 *data, size_t size,
		     gnss_judge_t judge, unsigned long timeout)
{
	struct gnss_flight *flight = &control->queue.flight;

	mutex_lock(&control->rx->receive_lock);
	flight->request = (struct gnss_frame){ };
	if (size) {
		memcpy(flight->request_data, data, size);
		gnss_frame_match(GNSS_PROTOCOLS_ALL, flight->request_data, size,
				 &flight->request);
	}
	flight->is_last = size ? control->queue.dialect->is_last : NULL;
	flight->trailer_due = false;
	flight->verdict = GNSS_UNRELATED;
	flight->judge = judge;
	flight->deadline = jiffies + timeout;
	mutex_unlock(&control->rx->receive_lock);
}

/* End a wait that gave @ret. A reply that is still due stays so if @sent. */
static int land(struct gnss_control *control, int ret, bool sent)
{
	struct gnss_flight *flight = &control->queue.flight;

	mutex_lock(&control->rx->receive_lock);
	if (flight->verdict != GNSS_UNRELATED)
		ret = flight->verdict == GNSS_ACCEPTED ? 0 : -EREMOTEIO;
	else if (ret != -EINTR || !sent)
		flight->judge = NULL;
	mutex_unlock(&control->rx->receive_lock);

	return ret;
}

int gnss_command_exchange(struct gnss_control *control, const u8 *data, size_t size,
			  gnss_judge_t judge, unsigned int ms)
{
	struct gnss_receiver *rx = control->rx;
	unsigned long timeout = msecs_to_jiffies(ms);
	int ret;

	ret = await_clear_wire(control);
	if (ret)
		return ret;

	take_off(control, data, size, judge, timeout);

	ret = size ? gnss_transmit_frame(rx, data, size) : 0;
	if (ret)
		return land(control, ret, false);

	if (size)
		timeout += time_to_send(control, size);
	return land(control, wait_until(control, is_answered, 0, timeout), size);
}

void gnss_command_frame(struct gnss_control *control, const struct gnss_frame *frame)
{
	struct gnss_commands *queue = &control->queue;
	struct gnss_flight *flight = &queue->flight;
	struct gnss_frame *reply = &queue->link.reply;

	control->hearing.heard_at = get_jiffies_64();
	if (flight->trailer_due && flight->is_last(&flight->request, frame)) {
		flight->trailer_due = false;
		wake_up_all(&queue->wait);
	}
	if (!flight->judge)
		return;

	flight->verdict = flight->judge(&flight->request, frame);
	if (flight->verdict == GNSS_UNRELATED)
		return;

	if (flight->request.length) {
		control->hearing.answers = true;
		control->hearing.unanswered = 0;
		control->hearing.rests_until = 0;
	}

	*reply = *frame;
	reply->data = memcpy(flight->reply_data, frame->data, frame->length);
	reply->payload = reply->data + (frame->payload - frame->data);

	flight->trailer_due = flight->is_last && !flight->is_last(&flight->request, frame);
	WRITE_ONCE(flight->deadline, jiffies + msecs_to_jiffies(TRAILER_MS));
	WRITE_ONCE(flight->judge, NULL);
	wake_up_all(&queue->wait);
}

static int link_exchange(struct gnss_link *link, size_t size, gnss_judge_t judge)
{
	struct gnss_control *control = container_of(link, struct gnss_control, queue.link);

	return gnss_command_exchange(control, link->request, size, judge,
				     gnss_command_patience_ms(control));
}

static enum gnss_verdict accept_any(const struct gnss_frame *request,
				    const struct gnss_frame *frame)
{
	return GNSS_ACCEPTED;
}

int gnss_command_listen(struct gnss_control *control, unsigned int ms)
{
	return gnss_command_exchange(control, NULL, 0, accept_any, ms);
}

/* A receiver that has just been switched on hears nothing until it speaks. */
int gnss_command_await_boot(struct gnss_control *control, unsigned int ms)
{
	struct gnss_observed *observed = &control->observed;
	s64 left;
	int ret;

	mutex_lock(&control->rx->receive_lock);
	left = observed->booting ? observed->booted_by - get_jiffies_64() : 0;
	mutex_unlock(&control->rx->receive_lock);
	if (left <= 0)
		return 0;

	ret = gnss_command_listen(control, min(jiffies_to_msecs(left), ms));
	return ret == -ETIMEDOUT ? 0 : ret;
}

int gnss_command_await_start(struct gnss_control *control, unsigned int starts)
{
	unsigned int ms = max(control->profile->boot_ms, gnss_command_patience_ms(control));

	return wait_until(control, has_started, starts, msecs_to_jiffies(ms));
}

int gnss_command_pause(struct gnss_control *control, unsigned int ms)
{
	int ret = wait_until(control, never, 0, msecs_to_jiffies(ms));

	return ret == -ETIMEDOUT ? 0 : ret;
}

static int link_pause(struct gnss_link *link, unsigned int ms)
{
	return gnss_command_pause(container_of(link, struct gnss_control, queue.link), ms);
}

int gnss_command_enter(struct gnss_control *control)
{
	struct gnss_commands *queue = &control->queue;
	struct gnss_settings *settings = &control->settings;

	if (mutex_lock_interruptible(&queue->turn))
		return -EINTR;

	if (READ_ONCE(control->stopped)) {
		mutex_unlock(&queue->turn);
		return -ENODEV;
	}

	queue->dialect = READ_ONCE(control->observed.dialect);
	queue->link.period_ms = READ_ONCE(control->observed.period_ms);
	queue->link.port = test_bit(GNSS_RECEIVER_PORT, &settings->known) ?
			   READ_ONCE(settings->value[GNSS_RECEIVER_PORT]) :
			   GNSS_PORT_UNKNOWN;
	return 0;
}

void gnss_command_leave(struct gnss_control *control)
{
	mutex_unlock(&control->queue.turn);
}

int gnss_command_enter_powered(struct gnss_control *control)
{
	int ret = gnss_control_get(control->rx);

	if (ret)
		return ret;

	ret = gnss_command_enter(control);
	if (ret)
		gnss_control_put(control->rx);
	return ret;
}

void gnss_command_leave_powered(struct gnss_control *control)
{
	gnss_command_leave(control);
	gnss_control_put(control->rx);
}

void gnss_command_init(struct gnss_control *control)
{
	mutex_init(&control->queue.turn);
	init_waitqueue_head(&control->queue.wait);
	control->queue.link.exchange = link_exchange;
	control->queue.link.pause = link_pause;
}
