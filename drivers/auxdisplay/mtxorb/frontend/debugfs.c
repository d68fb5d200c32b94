// SPDX-License-Identifier: GPL-2.0
/* /sys/kernel/debug/mtxorb/mtxorbN/counters, for a report on a display that misbehaves. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "frontend.h"

static struct dentry *mtxorb_debugfs_root;

#define SHOW_COUNTER(file, counters, name) \
	seq_printf(file, #name " %lu\n", READ_ONCE((counters)->name))

static int mtxorb_counters_show(struct seq_file *file, void *unused)
{
	struct mtxorb_counters *counters = file->private;

	SHOW_COUNTER(file, counters, tx_bytes);
	SHOW_COUNTER(file, counters, rx_bytes);
	SHOW_COUNTER(file, counters, frames);
	SHOW_COUNTER(file, counters, setups);
	SHOW_COUNTER(file, counters, link_errors);
	SHOW_COUNTER(file, counters, flow_pauses);
	SHOW_COUNTER(file, counters, reply_timeouts);
	SHOW_COUNTER(file, counters, noise_bytes);
	SHOW_COUNTER(file, counters, key_events);
	SHOW_COUNTER(file, counters, memory_writes);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(mtxorb_counters);

static void *mtxorb_debugfs_add(struct mtxorb *lcd, const struct mtxorb_frontend_config *config)
{
	struct dentry *dir = debugfs_create_dir(dev_name(&lcd->dev), mtxorb_debugfs_root);

	debugfs_create_file("counters", 0444, dir, &lcd->worker.link.counters,
			    &mtxorb_counters_fops);

	/* A display works without debugfs. */
	return IS_ERR(dir) ? NULL : dir;
}

static void mtxorb_debugfs_remove(void *data)
{
	debugfs_remove_recursive(data);
}

static int mtxorb_debugfs_init(void)
{
	mtxorb_debugfs_root = debugfs_create_dir("mtxorb", NULL);
	return 0;
}

static void mtxorb_debugfs_exit(void)
{
	debugfs_remove_recursive(mtxorb_debugfs_root);
}

const struct mtxorb_frontend mtxorb_debugfs_frontend = {
	.init = mtxorb_debugfs_init,
	.exit = mtxorb_debugfs_exit,
	.add = mtxorb_debugfs_add,
	.remove = mtxorb_debugfs_remove,
};
