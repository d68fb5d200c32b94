// SPDX-License-Identifier: GPL-2.0
/* /sys/kernel/debug/mtxorb/mtxorbN/counters, for a report on a display that misbehaves. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "frontend.h"

static struct dentry *mtxorb_debugfs_root;

static int mtxorb_counters_show(struct seq_file *file, void *unused)
{
	const struct mtxorb_counters *counters = &mtxorb_port(file->private)->counters;

	seq_printf(file, "tx_bytes %lu\n", READ_ONCE(counters->tx_bytes));
	seq_printf(file, "rx_bytes %lu\n", READ_ONCE(counters->rx_bytes));
	seq_printf(file, "frames %lu\n", READ_ONCE(counters->frames));
	seq_printf(file, "setups %lu\n", READ_ONCE(counters->setups));
	seq_printf(file, "resends %lu\n", READ_ONCE(counters->resends));
	seq_printf(file, "link_errors %lu\n", READ_ONCE(counters->link_errors));
	seq_printf(file, "flow_pauses %lu\n", READ_ONCE(counters->flow_pauses));
	seq_printf(file, "reply_timeouts %lu\n", READ_ONCE(counters->reply_timeouts));
	seq_printf(file, "noise_bytes %lu\n", READ_ONCE(counters->noise_bytes));
	seq_printf(file, "key_events %lu\n", READ_ONCE(counters->key_events));
	seq_printf(file, "memory_writes %lu\n", READ_ONCE(counters->memory_writes));
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(mtxorb_counters);

static void mtxorb_debugfs_remove(void *dir)
{
	debugfs_remove_recursive(dir);
}

/* A display works without debugfs. Its calls accept a failed folder, so none is checked. */
int mtxorb_debugfs_add(struct mtxorb *lcd)
{
	struct dentry *dir = debugfs_create_dir(dev_name(&lcd->dev), mtxorb_debugfs_root);

	debugfs_create_file("counters", 0444, dir, &lcd->worker, &mtxorb_counters_fops);
	return devm_add_action_or_reset(&lcd->dev, mtxorb_debugfs_remove, dir);
}

void mtxorb_debugfs_init(void)
{
	mtxorb_debugfs_root = debugfs_create_dir("mtxorb", NULL);
}

void mtxorb_debugfs_exit(void)
{
	debugfs_remove_recursive(mtxorb_debugfs_root);
}
