// SPDX-License-Identifier: GPL-2.0
/* The fake clock, a serial port whose bytes cross the line as it runs, and an I2C adapter. */

#include <linux/errno.h>
#include <linux/math64.h>

#include "fake.h"

#define BUFFER_BYTES	80
#define ALMOST_FULL	0xfe
#define ALMOST_EMPTY	0xff
#define PORT_ROOM	16
#define I2C_BYTE_US	825

static void take_step(struct mtxorb_fake *fake)
{
	if (++fake->steps == fake->event_at)
		fake->event(fake);
}

static ktime_t after_one_byte(struct mtxorb_fake *fake, ktime_t time)
{
	return ktime_add_ns(time, NSEC_PER_SEC / fake->baud * 10);
}

/* Sends bytes to the host, @ms from now and after all that is on its way. */
void mtxorb_fake_transmit(struct mtxorb_fake *fake, const u8 *bytes, size_t len, unsigned int ms)
{
	ktime_t time = ktime_add_ms(fake->now, ms);

	if (fake->faults.silent)
		return;
	if (fake->worker->link.is_i2c && !fake->display.set.replies_on_i2c)
		return;

	while (len--) {
		time = after_one_byte(fake, time);
		fake->replies[fake->reply_in % FAKE_QUEUE_BYTES] = *bytes++;
		fake->reply_times[fake->reply_in++ % FAKE_QUEUE_BYTES] = time;
	}
}

/* Flow control does not wait behind the replies to queries that are still in the buffer. */
static void report_level(struct mtxorb_fake *fake, u8 byte)
{
	unsigned int at = fake->reply_in;

	mtxorb_fake_transmit(fake, &byte, 1, fake->display.graphic * fake->faults.reply_delay_ms);
	for (; at != fake->reply_in && at != fake->reply_out; at--) {
		unsigned int this = at % FAKE_QUEUE_BYTES, previous = (at - 1) % FAKE_QUEUE_BYTES;

		if (!fake->display.graphic ||
		    !ktime_after(fake->reply_times[previous], fake->reply_times[this]))
			break;
		swap(fake->replies[previous], fake->replies[this]);
		swap(fake->reply_times[previous], fake->reply_times[this]);
	}
}

/* One manual of the graphic displays counts the free bytes, which with a large buffer is worse. */
static unsigned int level_when_empty(const struct mtxorb_fake *fake, unsigned int size)
{
	unsigned int mark = fake->display.set.left_bytes;

	return fake->display.graphic ? max(mark, size - mark) : mark;
}

/* The display acts on a byte at once, and only counts how full its buffer would be. */
static void fill_buffer(struct mtxorb_fake *fake)
{
	unsigned int us = fake->faults.byte_us, size = BUFFER_BYTES, level;

	if (fake->faults.always_full)
		report_level(fake, ALMOST_FULL);
	if (!us)
		return;

	fake->busy_until = ktime_add_us(max(fake->busy_until, fake->now), us);
	level = div_u64(ktime_us_delta(fake->busy_until, fake->now), us);
	if (fake->display.graphic)
		size = fake->display.version >= 0x83 ? 256 : 128;
	fake->overflows += level > size;
	if (level + fake->display.set.free_bytes >= size && fake->display.set.flow_control) {
		report_level(fake, ALMOST_FULL);
		fake->empty_at = ktime_sub_us(fake->busy_until, level_when_empty(fake, size) * us);
	}
}

static void say_almost_empty(struct mtxorb_fake *fake)
{
	fake->empty_at = 0;
	if (fake->faults.lost_almost_empty)
		fake->faults.lost_almost_empty--;
	else
		report_level(fake, ALMOST_EMPTY);
}

static void cross_line(struct mtxorb_fake *fake)
{
	u8 byte = fake->port[fake->port_out++ % FAKE_QUEUE_BYTES];

	fake->next_arrival = after_one_byte(fake, fake->now);
	if (fake->baud != fake->display.baud) {
		fake->garbled++;
		byte = 0xe0;
	}
	fill_buffer(fake);
	mtxorb_fake_take(fake, byte);
}

/* Lets time pass, but only until @stop is true. */
void mtxorb_fake_run_until(struct mtxorb_fake *fake, ktime_t time, const bool *stop)
{
	while (!stop || !READ_ONCE(*stop)) {
		bool sending = fake->port_in != fake->port_out && !fake->faults.stalled;
		bool replying = fake->reply_in != fake->reply_out &&
				!fake->worker->link.is_i2c;
		unsigned int reply = fake->reply_out % FAKE_QUEUE_BYTES;
		ktime_t arrival = sending ? fake->next_arrival : KTIME_MAX;
		ktime_t answer = replying ? fake->reply_times[reply] : KTIME_MAX;
		ktime_t emptying = fake->empty_at ? fake->empty_at : KTIME_MAX;
		ktime_t next = min3(arrival, answer, emptying);

		fake->now = max(fake->now, min(next, time));
		if (next > time)
			return;

		if (next == arrival) {
			cross_line(fake);
		} else if (next == answer) {
			fake->reply_out++;
			mtxorb_worker_receive(fake->worker, &fake->replies[reply], NULL, 1);
		} else {
			say_almost_empty(fake);
		}
	}
}

static ktime_t fake_now(struct mtxorb_clock *clock)
{
	return container_of(clock, struct mtxorb_fake, lcd.worker.link.clock)->now;
}

static void fake_sleep(struct mtxorb_clock *clock, ktime_t deadline)
{
	struct mtxorb_fake *fake = container_of(clock, struct mtxorb_fake, lcd.worker.link.clock);

	take_step(fake);
	mtxorb_fake_run_until(fake, deadline, &clock->woken);
}

void mtxorb_fake_use_clock(struct mtxorb_fake *fake)
{
	fake->worker->link.clock.now = fake_now;
	fake->worker->link.clock.sleep = fake_sleep;
}

static void begin_transfer(struct mtxorb_fake *fake)
{
	fake->transfers++;
	take_step(fake);
}

static int serial_write(void *port, const u8 *buf, size_t len)
{
	struct mtxorb_fake *fake = port;
	size_t i;

	begin_transfer(fake);
	if (fake->port_in - fake->port_out > PORT_ROOM)
		return 0;

	if (fake->port_in == fake->port_out)
		fake->next_arrival = after_one_byte(fake, fake->now);
	for (i = 0; i < len; i++)
		fake->port[fake->port_in++ % FAKE_QUEUE_BYTES] = buf[i];
	fake->port_peak = max(fake->port_peak, fake->port_in - fake->port_out);
	return len;
}

static bool serial_busy(void *port)
{
	struct mtxorb_fake *fake = port;

	begin_transfer(fake);
	return fake->port_in != fake->port_out;
}

static unsigned int serial_get_baud(void *port)
{
	return ((struct mtxorb_fake *)port)->baud;
}

static int serial_set_baud(void *port, unsigned int baud)
{
	struct mtxorb_fake *fake = port;

	begin_transfer(fake);
	if (baud < 9600)
		return -EINVAL;
	fake->baud = baud;
	return 0;
}

const struct mtxorb_bus_ops mtxorb_fake_serial_ops = {
	.name = "fake",
	.write = serial_write,
	.busy = serial_busy,
	.get_baud = serial_get_baud,
	.set_baud = serial_set_baud,
};

/* Returns whether the display acknowledges this transfer, and decides on the next one. */
static bool i2c_acknowledge(struct mtxorb_fake *fake)
{
	struct mtxorb_fake_faults *faults = &fake->faults;
	bool nak = fake->nak_next || faults->nak_at == 1;

	begin_transfer(fake);
	fake->now = ktime_add_us(fake->now, I2C_BYTE_US);
	faults->nak_at -= !!faults->nak_at;
	fake->nak_next = faults->nak_at == 1 ||
			 prandom_u32_state(&fake->random) % 100 < faults->nak_percent;
	return !nak && !faults->dead && fake->display.address == FAKE_I2C_ADDRESS;
}

static int i2c_write(void *port, const u8 *buf, size_t len)
{
	struct mtxorb_fake *fake = port;

	if (!i2c_acknowledge(fake))
		return -ENXIO;
	fill_buffer(fake);
	if (!fake->nak_next || !fake->faults.nak_loses_previous)
		mtxorb_fake_take(fake, buf[0]);
	return 1;
}

static int i2c_read(void *port)
{
	struct mtxorb_fake *fake = port;

	if (!i2c_acknowledge(fake) || fake->faults.reads_fail)
		return -ENXIO;
	if (fake->reply_in != fake->reply_out &&
	    !(fake->display.graphic && fake->faults.byte_us &&
	      ktime_before(fake->now, fake->reply_times[fake->reply_out % FAKE_QUEUE_BYTES])))
		return fake->replies[fake->reply_out++ % FAKE_QUEUE_BYTES];
	return fake->display.version >= 0x50 ? 0 : mtxorb_fake_poll(fake);
}

const struct mtxorb_bus_ops mtxorb_fake_i2c_ops = {
	.name = "fake",
	.write = i2c_write,
	.read = i2c_read,
};
