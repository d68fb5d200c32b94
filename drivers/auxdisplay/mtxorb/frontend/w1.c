// SPDX-License-Identifier: GPL-2.0
/*
 * The display's 1-Wire bridge as a w1 bus master.
 *
 * Each transaction is a round trip, so a reset and the selection of a device
 * are held back, and go out with what follows them.
 *
 * The w1 core has no way to hear of an error. A failed read gives FF, which
 * fails the CRC, where zeros would pass it as 0 degrees. A conversion that may
 * not have started leaves an old temperature with a good CRC, so that probe's
 * scratchpad reads as FF too, until a conversion succeeds. So does that of a
 * probe that has lost power since, and holds 85 degrees with a good CRC.
 */

#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <linux/w1.h>

#include "frontend.h"

#define W1_FAMILY_DS18S20	0x10

/* A probe's memory: the temperature in two bytes, the low one first, and more up to a CRC */
#define SCRATCHPAD_BYTES	9
#define COUNT_REMAIN_BYTE	6

/* What a probe holds at power-up: 85 degrees, in its own unit */
#define DS18B20_POWER_UP	0x0550
#define DS18S20_POWER_UP	0x00aa
#define COUNT_REMAIN_POWER_UP	0x0c

/* What has been written since the last reset. */
struct mtxorb_w1_xfer {
	bool reset_due;		/* the reset has not been sent yet */
	bool failed;		/* so nothing more is sent until the next reset */
	u8 function;		/* the byte after the selection, once it has come */
	u64 rom;		/* the selected device, or 0 for all */
	unsigned int len;	/* of @unsent */
	u8 unsent[MTXORB_W1_MAX_BYTES];
};

struct mtxorb_w1 {
	struct w1_bus_master master;
	struct mtxorb_worker *worker;
	struct w1_master *core;		/* known from the first search on */
	struct mtxorb_roms found;	/* under the core's mutex */
	struct task_struct *searcher;	/* the task that is reporting devices, if any */

	/* Guards the rest. Some kernels let a device's rw file past their own bus_mutex. */
	struct mutex lock;
	struct mtxorb_w1_xfer xfer;
	bool has_converted;		/* any conversion has been asked for */

	/*
	 * A probe is stale if its last conversion failed. A conversion is for one probe or
	 * for all, so @stale holds for all of them but the @exceptions.
	 */
	bool stale;
	struct mtxorb_roms exceptions;
};

static u64 mtxorb_w1_rom(const u8 *bytes)
{
	__le64 rom;

	memcpy(&rom, bytes, sizeof(rom));
	return le64_to_cpu(rom);
}

/* Returns the index of @rom among @roms, or -ENOENT. */
static int mtxorb_roms_find(const struct mtxorb_roms *roms, u64 rom)
{
	int i;

	for (i = 0; i < roms->count; i++)
		if (roms->rom[i] == rom)
			return i;
	return -ENOENT;
}

static bool mtxorb_w1_is_stale(const struct mtxorb_w1 *w1, u64 rom)
{
	if (mtxorb_roms_find(&w1->exceptions, rom) >= 0)
		return !w1->stale;
	return w1->stale;
}

static void mtxorb_w1_set_all_stale(struct mtxorb_w1 *w1, bool stale)
{
	w1->stale = stale;
	w1->exceptions.count = 0;
}

static void mtxorb_w1_set_stale(struct mtxorb_w1 *w1, u64 rom, bool stale)
{
	struct mtxorb_roms *exceptions = &w1->exceptions;
	int index;

	if (stale == mtxorb_w1_is_stale(w1, rom))
		return;

	index = mtxorb_roms_find(exceptions, rom);
	if (index >= 0) {
		exceptions->count--;
		exceptions->rom[index] = exceptions->rom[exceptions->count];
	} else if (exceptions->count < MTXORB_W1_MAX_DEVICES) {
		exceptions->rom[exceptions->count] = rom;
		exceptions->count++;
	} else {
		/* With no room for one more exception, the safe choice is to doubt them all. */
		mtxorb_w1_set_all_stale(w1, true);
	}
}

/* Sends @tx_bits of what was held back, and then reads @rx_bits into @in. */
static void mtxorb_w1_transact(struct mtxorb_w1 *w1, u8 tx_bits, u8 rx_bits, u8 *in)
{
	struct mtxorb_w1_xfer *xfer = &w1->xfer;
	const struct mtxorb_w1_transfer transfer = {
		.reset = xfer->reset_due,
		.tx_bits = tx_bits,
		.rx_bits = rx_bits,
		.tx = xfer->unsent,
		.rx = in,
	};

	lockdep_assert_held(&w1->lock);

	if (!xfer->failed)
		xfer->failed = mtxorb_w1_transfer(w1->worker, &transfer);
	xfer->reset_due = false;
	xfer->len = 0;

	if (xfer->function == W1_CONVERT_TEMP) {
		w1->has_converted = true;
		if (xfer->rom)
			mtxorb_w1_set_stale(w1, xfer->rom, xfer->failed);
		else
			mtxorb_w1_set_all_stale(w1, xfer->failed);
	}

	if (in && xfer->failed)
		memset(in, 0xff, DIV_ROUND_UP(rx_bits, BITS_PER_BYTE));
}

static void mtxorb_w1_flush(struct mtxorb_w1 *w1, u8 rx_bits, u8 *in)
{
	mtxorb_w1_transact(w1, w1->xfer.len * BITS_PER_BYTE, rx_bits, in);
}

/* Returns 0 for "a device is present", which cannot be known before the reset is sent. */
static u8 mtxorb_w1_reset(void *data)
{
	struct mtxorb_w1 *w1 = data;

	mutex_lock(&w1->lock);
	w1->xfer = (struct mtxorb_w1_xfer){ .reset_due = true };
	mutex_unlock(&w1->lock);
	return mtxorb_is_closing(w1->worker);
}

/*
 * Follows the bytes after a reset: the selection of one device or of all, and then a
 * function. Returns whether they can wait for what comes next, which is so until the
 * function has come, and for a function that a read must follow.
 */
static bool mtxorb_w1_can_wait(struct mtxorb_w1_xfer *xfer)
{
	unsigned int selection_len;

	if (!xfer->reset_due)
		return false;

	if (xfer->unsent[0] == W1_MATCH_ROM)
		selection_len = 1 + MTXORB_W1_ROM_BYTES;
	else if (xfer->unsent[0] == W1_SKIP_ROM)
		selection_len = 1;
	else
		return false;

	if (xfer->len <= selection_len)
		return true;

	if (xfer->unsent[0] == W1_MATCH_ROM)
		xfer->rom = mtxorb_w1_rom(xfer->unsent + 1);
	xfer->function = xfer->unsent[selection_len];
	return xfer->function == W1_READ_SCRATCHPAD && xfer->len == selection_len + 1;
}

static void mtxorb_w1_write_block(void *data, const u8 *buf, int len)
{
	struct mtxorb_w1 *w1 = data;
	struct mtxorb_w1_xfer *xfer = &w1->xfer;

	mutex_lock(&w1->lock);
	while (len > 0) {
		unsigned int part = min_t(unsigned int, len, MTXORB_W1_MAX_BYTES - xfer->len);

		memcpy(xfer->unsent + xfer->len, buf, part);
		xfer->len += part;
		buf += part;
		len -= part;
		if (!mtxorb_w1_can_wait(xfer))
			mtxorb_w1_flush(w1, 0, NULL);
	}
	mutex_unlock(&w1->lock);
}

static void mtxorb_w1_write_byte(void *data, u8 byte)
{
	mtxorb_w1_write_block(data, &byte, 1);
}

/* A DS18B20 that really measures 85 degrees has 10 as its remaining count, and not 0C. */
static bool mtxorb_w1_is_power_up_value(u64 rom, const u8 *scratchpad)
{
	u16 temperature = scratchpad[1] << 8 | scratchpad[0];
	u8 family = rom & 0xff;

	if (scratchpad[COUNT_REMAIN_BYTE] != COUNT_REMAIN_POWER_UP)
		return false;
	if (family == W1_FAMILY_DS18S20)
		return temperature == DS18S20_POWER_UP;
	return temperature == DS18B20_POWER_UP;
}

static bool mtxorb_w1_is_no_reading(const struct mtxorb_w1 *w1, const u8 *scratchpad)
{
	/* A shorted bus reads as zeros. */
	if (!memchr_inv(scratchpad, 0, SCRATCHPAD_BYTES))
		return true;

	/* w1_therm reads a new probe's resolution before any conversion, during the search. */
	if (!w1->has_converted || READ_ONCE(w1->searcher) == current)
		return false;

	return mtxorb_w1_is_power_up_value(w1->xfer.rom, scratchpad);
}

static u8 mtxorb_w1_read_block(void *data, u8 *buf, int len)
{
	struct mtxorb_w1 *w1 = data;
	bool scratchpad;
	int done, part;

	mutex_lock(&w1->lock);
	scratchpad = w1->xfer.function == W1_READ_SCRATCHPAD;
	if (scratchpad && mtxorb_w1_is_stale(w1, w1->xfer.rom))
		w1->xfer.failed = true;

	for (done = 0; done < len; done += part) {
		part = min_t(int, len - done, MTXORB_W1_MAX_BYTES);
		mtxorb_w1_flush(w1, part * BITS_PER_BYTE, buf + done);
	}
	if (scratchpad && len == SCRATCHPAD_BYTES && mtxorb_w1_is_no_reading(w1, buf))
		memset(buf, 0xff, len);
	mutex_unlock(&w1->lock);
	return len;
}

static u8 mtxorb_w1_read_byte(void *data)
{
	u8 byte;

	mtxorb_w1_read_block(data, &byte, 1);
	return byte;
}

/*
 * On 1-Wire, writing a 1 is the same as reading a bit. Where the display puts a lone bit
 * in its byte is not known, so a 0 is sent as a whole byte of zeroes, and any reply but
 * that is a 1.
 */
static u8 mtxorb_w1_touch_bit(void *data, u8 bit)
{
	struct mtxorb_w1 *w1 = data;
	struct mtxorb_w1_xfer *xfer = &w1->xfer;
	u8 level = 0;

	mutex_lock(&w1->lock);
	if (bit) {
		mtxorb_w1_flush(w1, 1, &level);
	} else {
		xfer->unsent[xfer->len] = 0;
		mtxorb_w1_transact(w1, xfer->len * BITS_PER_BYTE + 1, 0, NULL);
	}
	mutex_unlock(&w1->lock);
	return !!level;
}

static void mtxorb_w1_search_bus(void *data, struct w1_master *core, u8 search_type,
				 w1_slave_found_callback report)
{
	struct mtxorb_w1 *w1 = data;
	struct mtxorb_roms *found = &w1->found;
	/* Each code is converted in place, and those with a bad CRC are dropped. */
	u8 (*roms)[MTXORB_W1_ROM_BYTES] = (void *)found->rom;
	unsigned int i, count;
	u64 rom;

	WRITE_ONCE(w1->core, core);

	/* The bridge has no search for alarms. */
	found->count = 0;
	if (search_type == W1_SEARCH) {
		mutex_lock(&core->bus_mutex);
		mtxorb_w1_search(w1->worker, found);
		mutex_unlock(&core->bus_mutex);
	}

	/* A new device's driver reads it from within report(), before any conversion. */
	WRITE_ONCE(w1->searcher, current);
	count = found->count;
	found->count = 0;
	for (i = 0; i < count && !mtxorb_is_closing(w1->worker); i++) {
		/* A shorted bus gives all zeroes, which pass the CRC but are no family. */
		if (!roms[i][0] || w1_calc_crc8(roms[i], MTXORB_W1_ROM_BYTES))
			continue;

		rom = mtxorb_w1_rom(roms[i]);
		found->rom[found->count] = rom;
		found->count++;
		report(core, rom);
	}
	WRITE_ONCE(w1->searcher, NULL);

	mtxorb_quirk_w1_remove_slave_files(core, found->rom, found->count);
}

static void mtxorb_w1_remove(void *data)
{
	struct mtxorb_w1 *w1 = data;

	mtxorb_quirk_w1_remove_master(&w1->master, READ_ONCE(w1->core));
}

int mtxorb_w1_add(struct mtxorb *lcd)
{
	struct mtxorb_w1 *w1;
	int ret;

	if (!mtxorb_has_cmd(&lcd->worker, MTXORB_CMD_W1_SEARCH))
		return 0;

	w1 = devm_kzalloc(&lcd->dev, sizeof(*w1), GFP_KERNEL);
	if (!w1)
		return -ENOMEM;

	w1->worker = &lcd->worker;
	mutex_init(&w1->lock);
	w1->master.data = w1;
	w1->master.reset_bus = mtxorb_w1_reset;
	w1->master.touch_bit = mtxorb_w1_touch_bit;
	w1->master.read_byte = mtxorb_w1_read_byte;
	w1->master.read_block = mtxorb_w1_read_block;
	w1->master.write_byte = mtxorb_w1_write_byte;
	w1->master.write_block = mtxorb_w1_write_block;
	w1->master.search = mtxorb_w1_search_bus;

	ret = mtxorb_quirk_w1_add_master(&w1->master);
	if (ret)
		return ret;

	return devm_add_action_or_reset(&lcd->dev, mtxorb_w1_remove, w1);
}
