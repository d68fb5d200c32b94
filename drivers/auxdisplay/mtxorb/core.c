// SPDX-License-Identifier: GPL-2.0
/* One module's life: attaching, suspending and detaching. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/utsname.h>
#include <linux/xarray.h>

#include "class/faces.h"
#include "mtxorb.h"

#define TIMER_SLACK_NS		(50 * NSEC_PER_USEC)
/* A module that lost power with the machine may take this long to listen again. */
#define POWER_UP_MS		500

struct workqueue_struct *mtxorb_wq;
EXPORT_SYMBOL_GPL(mtxorb_wq);

static DEFINE_XARRAY_ALLOC(mtxorb_devices);

static char *boot_message;
module_param(boot_message, charp, 0444);
MODULE_PARM_DESC(boot_message, "Text to show until the first writer (default: Linux-<release>)");

static int mtxorb_models_set(const char *value, const struct kernel_param *param)
{
	return -EPERM;
}

static int mtxorb_models_get(char *buf, const struct kernel_param *param)
{
	const struct mtxorb_model *model;
	unsigned int i;
	int len = 0;

	for (i = 0; (model = mtxorb_model_at(i)); i++)
		len += scnprintf(buf + len, PAGE_SIZE - len, "%s\n", model->name);
	return len;
}

static const struct kernel_param_ops mtxorb_models_ops = {
	.set = mtxorb_models_set,
	.get = mtxorb_models_get,
};
module_param_cb(models, &mtxorb_models_ops, NULL, 0444);
MODULE_PARM_DESC(models, "The names of the supported models (read-only)");

/* Returns a reference for mtxorb_put(), or NULL. */
struct mtxorb *mtxorb_get_by_number(unsigned int number)
{
	struct mtxorb *lcd;

	xa_lock(&mtxorb_devices);
	lcd = xa_load(&mtxorb_devices, number);
	if (lcd && !mtxorb_is_closing(lcd))
		get_device(&lcd->dev);
	else
		lcd = NULL;
	xa_unlock(&mtxorb_devices);
	return lcd;
}

/*
 * Returns 0 once @done holds, -ETIMEDOUT at @deadline, and -ENODEV if the module
 * goes. A jiffy is many bytes on the line, hence the high-resolution timer.
 */
int mtxorb_wait_until(struct mtxorb *lcd, bool (*done)(struct mtxorb *), ktime_t deadline)
{
	DEFINE_WAIT(wait);
	int ret;

	might_sleep();

	for (;;) {
		prepare_to_wait(&lcd->wait, &wait, TASK_IDLE);
		if (mtxorb_is_gone(lcd)) {
			ret = -ENODEV;
			break;
		}
		ret = done && done(lcd) ? 0 : -ETIMEDOUT;
		if (!ret || !ktime_before(ktime_get(), deadline))
			break;
		schedule_hrtimeout_range(&deadline, TIMER_SLACK_NS, HRTIMER_MODE_ABS);
	}
	finish_wait(&lcd->wait, &wait);
	return ret;
}

int mtxorb_sleep_until(struct mtxorb *lcd, ktime_t deadline)
{
	return mtxorb_wait_until(lcd, NULL, deadline) == -ENODEV ? -ENODEV : 0;
}

/**
 * mtxorb_hangup() - the port is gone: fail every call, without sleeping
 * @lcd: the module, at any time from mtxorb_alloc() on
 */
void mtxorb_hangup(struct mtxorb *lcd)
{
	unsigned long flags;

	spin_lock_irqsave(&lcd->lock, flags);
	WRITE_ONCE(lcd->closing, true);
	WRITE_ONCE(lcd->gone, true);
	spin_unlock_irqrestore(&lcd->lock, flags);
	wake_up_all(&lcd->wait);
}
EXPORT_SYMBOL_GPL(mtxorb_hangup);

/* Sends what is pending, if the port still can. Afterwards nothing uses the port. */
static void mtxorb_close(struct mtxorb *lcd)
{
	spin_lock_irq(&lcd->lock);
	WRITE_ONCE(lcd->closing, true);
	spin_unlock_irq(&lcd->lock);

	mtxorb_sync(lcd);
	mtxorb_sender_stop(lcd);

	mutex_lock(&lcd->link.lock);
	/* The port's next user would take the module's warnings for input. */
	if (mtxorb_setting(lcd, MTXORB_SET_FLOW_CONTROL) &&
	    !mtxorb_command(lcd, MTXORB_OP_FLOW_OFF))
		mtxorb_link_drain(lcd);
	mtxorb_hangup(lcd);
	mutex_unlock(&lcd->link.lock);

	mtxorb_settings_stop(lcd);
}

static int mtxorb_shutdown(struct device *dev)
{
	mtxorb_close(to_mtxorb(dev));
	return 0;
}

/* A link that fails is no reason to keep the machine awake. */
static int mtxorb_suspend(struct device *dev)
{
	struct mtxorb *lcd = to_mtxorb(dev);

	mtxorb_sync(lcd);
	mtxorb_sender_stop(lcd);
	return 0;
}

static int mtxorb_resume(struct device *dev)
{
	struct mtxorb *lcd = to_mtxorb(dev);

	mtxorb_sender_start(lcd);
	mtxorb_set_again(lcd, MTXORB_SET_GPO_MODE);
	mtxorb_resend_in(lcd, POWER_UP_MS);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(mtxorb_pm_ops, mtxorb_suspend, mtxorb_resume);

static void mtxorb_release(struct device *dev)
{
	struct mtxorb *lcd = to_mtxorb(dev);

	kfree(lcd->nvm.text);
	kfree(lcd);
}

static struct class mtxorb_class = {
	.name = "mtxorb",
	.dev_release = mtxorb_release,
	.shutdown_pre = mtxorb_shutdown,
	.pm = pm_sleep_ptr(&mtxorb_pm_ops),
};

/**
 * mtxorb_alloc() - make a module that can receive bytes, but is not attached yet
 * @parent: the port's device, or NULL; it must stay until mtxorb_detach()
 * @port_name: what users know the port as
 * @ops: the bus
 * @port: the argument of @ops
 *
 * Return: a reference for mtxorb_put(), or NULL.
 */
struct mtxorb *mtxorb_alloc(struct device *parent, const char *port_name,
			    const struct mtxorb_bus_ops *ops, void *port)
{
	struct mtxorb *lcd = kzalloc(sizeof(*lcd), GFP_KERNEL);

	if (!lcd)
		return NULL;

	device_initialize(&lcd->dev);
	lcd->dev.class = &mtxorb_class;
	lcd->dev.parent = parent;
	strscpy(lcd->port_name, port_name, sizeof(lcd->port_name));

	spin_lock_init(&lcd->lock);
	init_waitqueue_head(&lcd->wait);
	mutex_init(&lcd->screen_lock);
	mtxorb_link_init(&lcd->link, ops, port);
	mtxorb_receiver_init(&lcd->receiver);
	mtxorb_sender_init(lcd);
	mtxorb_settings_init(lcd);
	return lcd;
}
EXPORT_SYMBOL_GPL(mtxorb_alloc);

void mtxorb_put(struct mtxorb *lcd)
{
	put_device(&lcd->dev);
}
EXPORT_SYMBOL_GPL(mtxorb_put);

static void mtxorb_init_screen(struct mtxorb *lcd)
{
	const struct mtxorb_panel panel = {
		.columns = lcd->model.columns,
		.rows = lcd->model.rows,
		.glyphs = mtxorb_has(lcd, MTXORB_GRAPHS),
		.autoscroll = mtxorb_has(lcd, MTXORB_GRAPHS),
		.early_lcd = mtxorb_has(lcd, MTXORB_LCD) && !mtxorb_has(lcd, MTXORB_LATER_BOARD),
	};
	char banner[sizeof("Linux-") + __NEW_UTS_LEN];
	const char *message = boot_message ?: banner;
	struct mtxorb_effects effects = { };
	struct mtxorb_parser parser = { };

	mtxorb_screen_init(&lcd->screen, &panel);
	mtxorb_cmdset_init(&lcd->cmds, MTXORB_FAMILY_EARLY);
	mtxorb_paint_init(&lcd->sender.painter, &panel, &lcd->cmds);

	snprintf(banner, sizeof(banner), "Linux-%s", init_utsname()->release);
	mtxorb_escape_feed(&parser, &lcd->screen, (const u8 *)message, strlen(message), &effects);
	lcd->shows_boot_message = true;
}

static void mtxorb_apply_properties(struct mtxorb *lcd, struct device *described)
{
	if (mtxorb_has(lcd, MTXORB_PIN_MODE) &&
	    device_property_read_bool(described, MTXORB_VENDOR_PREFIX "gpo-mode"))
		mtxorb_set(lcd, MTXORB_SET_GPO_MODE, true);

	if (mtxorb_has(lcd, MTXORB_VFD) &&
	    device_property_read_bool(described, MTXORB_VENDOR_PREFIX "brightness-inverted"))
		mtxorb_set(lcd, MTXORB_SET_INVERTED, true);
}

/* udev reads the attributes when the device appears, so they come with it. */
static int mtxorb_publish(struct mtxorb *lcd, const struct mtxorb_config *config)
{
	lcd->groups[0] = &mtxorb_sysfs_group;
	lcd->groups[1] = mtxorb_nvm_group(lcd);
	lcd->dev.groups = lcd->groups;
	lcd->dev.devt = mtxorb_chardev_devt(lcd->number);

	return xa_err(xa_store(&mtxorb_devices, lcd->number, lcd, GFP_KERNEL)) ?:
	       device_add(&lcd->dev) ?: mtxorb_keypad_add(lcd, config) ?: mtxorb_gpio_add(lcd) ?:
	       mtxorb_led_add(lcd) ?: mtxorb_hwmon_add(lcd) ?: mtxorb_w1_add(lcd);
}

/**
 * mtxorb_attach() - identify a module, set it up and create its devices
 * @lcd: a module whose bus passes bytes to mtxorb_receive()
 * @config: what is known of it
 *
 * Return: N of /dev/mtxorbN, or an errno; then all that is left is mtxorb_put().
 */
int mtxorb_attach(struct mtxorb *lcd, struct mtxorb_config *config)
{
	int ret;

	ret = mtxorb_identify(lcd, config) ?:
	      xa_alloc(&mtxorb_devices, &lcd->number, NULL, XA_LIMIT(0, MTXORB_MAX_DEVICES - 1),
		       GFP_KERNEL);
	if (ret)
		return ret;

	mtxorb_init_screen(lcd);
	mtxorb_settings_set_defaults(lcd);
	if (config->described)
		mtxorb_apply_properties(lcd, config->described);

	ret = dev_set_name(&lcd->dev, "mtxorb%u", lcd->number);
	if (!ret) {
		mtxorb_sender_start(lcd);
		ret = mtxorb_sync(lcd) ?: mtxorb_publish(lcd, config);
	}
	if (ret) {
		mtxorb_hangup(lcd);
		mtxorb_detach(lcd);
		return ret;
	}

	mtxorb_debugfs_add(lcd);
	mtxorb_charlcd_add(lcd, config);
	dev_info(&lcd->dev, "%s, %ux%u, on %s\n", lcd->model.name, lcd->model.columns,
		 lcd->model.rows, lcd->port_name);
	return lcd->number;
}
EXPORT_SYMBOL_GPL(mtxorb_attach);

/**
 * mtxorb_detach() - send what is pending and remove the devices
 * @lcd: an attached module; its bus is not called again
 */
void mtxorb_detach(struct mtxorb *lcd)
{
	/* Each face waits for its callbacks, which may be waiting for the module. */
	mtxorb_close(lcd);

	mtxorb_keypad_remove(lcd);
	mtxorb_charlcd_remove(lcd);
	mtxorb_debugfs_remove(lcd);
	mtxorb_w1_remove(lcd);
	mtxorb_hwmon_remove(lcd);
	mtxorb_led_remove(lcd);
	mtxorb_gpio_remove(lcd);

	if (device_is_registered(&lcd->dev))
		device_del(&lcd->dev);
	xa_erase(&mtxorb_devices, lcd->number);
}
EXPORT_SYMBOL_GPL(mtxorb_detach);

static int __init mtxorb_init(void)
{
	int ret;

	/* A sender sleeps for most of its time, and wakes to a line that is about to idle. */
	mtxorb_wq = alloc_workqueue("mtxorb", WQ_UNBOUND | WQ_HIGHPRI, WQ_MAX_ACTIVE);
	if (!mtxorb_wq)
		return -ENOMEM;

	ret = class_register(&mtxorb_class);
	if (ret)
		goto destroy_workqueue;

	ret = mtxorb_chardev_init();
	if (ret)
		goto unregister_class;

	mtxorb_debugfs_init();
	return 0;

unregister_class:
	class_unregister(&mtxorb_class);
destroy_workqueue:
	destroy_workqueue(mtxorb_wq);
	return ret;
}
module_init(mtxorb_init);

static void __exit mtxorb_exit(void)
{
	mtxorb_debugfs_exit();
	mtxorb_chardev_exit();
	class_unregister(&mtxorb_class);
	destroy_workqueue(mtxorb_wq);
}
module_exit(mtxorb_exit);

MODULE_DESCRIPTION("Matrix Orbital character LCD and VFD modules");
MODULE_LICENSE("GPL");
