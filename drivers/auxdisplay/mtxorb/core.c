// SPDX-License-Identifier: GPL-2.0
/* A display's life: attaching, suspending and detaching. The buses call this file. */

#include <linux/kernel.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "compat.h"
#include "core.h"
#include "frontend/frontend.h"
#include "mtxorb.h"

struct workqueue_struct *mtxorb_wq;
EXPORT_SYMBOL_GPL(mtxorb_wq);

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

/**
 * mtxorb_shutdown() - show the shutdown message, and stop using the port
 * @lcd: an attached display, which must still be detached if the machine goes on
 */
void mtxorb_shutdown(struct mtxorb *lcd)
{
	mtxorb_show_shutdown_message(lcd);
	mtxorb_worker_close(&lcd->worker);
}
EXPORT_SYMBOL_GPL(mtxorb_shutdown);

static int mtxorb_class_shutdown(struct device *dev)
{
	mtxorb_shutdown(to_mtxorb(dev));
	return 0;
}

static int mtxorb_suspend(struct device *dev)
{
	mtxorb_worker_suspend(dev_to_worker(dev));
	return 0;
}

static int mtxorb_resume(struct device *dev)
{
	mtxorb_worker_resume(dev_to_worker(dev));
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(mtxorb_pm_ops, mtxorb_suspend, mtxorb_resume);

static void mtxorb_release(struct device *dev)
{
	struct mtxorb *lcd = to_mtxorb(dev);

	kfree(lcd->graphics);
	kfree(lcd->shutdown_screen);
	kfree(lcd->shutdown_message);
	kfree(lcd->startup_text);
	kfree(lcd);
}

/* The attribute "type" is the display's answer. This is the model's, for a silent one too. */
static int mtxorb_uevent(mtxorb_uevent_device_ptr dev, struct kobj_uevent_env *env)
{
	u8 type = container_of(dev, struct mtxorb, dev)->worker.model.type;

	if (!type)
		return 0;
	return add_uevent_var(env, "MTXORB_TYPE=%02x", type);
}

static struct class mtxorb_class = {
	.name = "mtxorb",
	.dev_uevent = mtxorb_uevent,
	.dev_release = mtxorb_release,
	.shutdown_pre = mtxorb_class_shutdown,
	.pm = pm_sleep_ptr(&mtxorb_pm_ops),
};

/**
 * mtxorb_alloc() - make a display that can receive bytes, but is not attached yet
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

	mutex_init(&lcd->screen_lock);
	mtxorb_worker_init(&lcd->worker, &lcd->dev, mtxorb_wq, port_name, ops, port);
	return lcd;
}
EXPORT_SYMBOL_GPL(mtxorb_alloc);

/**
 * mtxorb_put() - drop the reference from mtxorb_alloc()
 * @lcd: a display that is not attached
 */
void mtxorb_put(struct mtxorb *lcd)
{
	put_device(&lcd->dev);
}
EXPORT_SYMBOL_GPL(mtxorb_put);

/**
 * mtxorb_receive() - take bytes from a serial display
 * @lcd: the display, at any time from mtxorb_alloc() on
 * @buf: the bytes
 * @damaged: NULL, or for each byte a flag that is non-zero if it came with an error
 * @len: their number
 *
 * Context: Process context. Does not sleep.
 */
void mtxorb_receive(struct mtxorb *lcd, const u8 *buf, const u8 *damaged, size_t len)
{
	mtxorb_worker_receive(&lcd->worker, buf, damaged, len);
}
EXPORT_SYMBOL_GPL(mtxorb_receive);

/**
 * mtxorb_hangup() - make every call fail, because the port is gone
 * @lcd: the display, at any time from mtxorb_alloc() on
 *
 * Context: Any context.
 */
void mtxorb_hangup(struct mtxorb *lcd)
{
	mtxorb_worker_abort(&lcd->worker);
}
EXPORT_SYMBOL_GPL(mtxorb_hangup);

static void mtxorb_read_settings(struct device *fw_dev, struct mtxorb_worker *worker)
{
	if (mtxorb_has_cmd(worker, MTXORB_CMD_PIN_MODE) &&
	    device_property_read_bool(fw_dev, MTXORB_VENDOR_PREFIX "gpo-mode"))
		mtxorb_set_nowait(worker, MTXORB_SET_PIN_MODE, true);

	if (device_property_read_bool(fw_dev, MTXORB_VENDOR_PREFIX "brightness-inverted"))
		mtxorb_set_nowait(worker, MTXORB_SET_INVERTED, true);
}

/* Sets the display up, and shows the boot message. */
static int mtxorb_start(struct mtxorb *lcd, const struct mtxorb_config *config)
{
	int ret;

	ret = dev_set_name(&lcd->dev, "mtxorb%u", lcd->number);
	if (ret)
		return ret;

	ret = mtxorb_start_screen(lcd, dev_name(&lcd->dev), boot_message);
	if (ret)
		return ret;

	if (lcd->fw_dev)
		mtxorb_read_settings(lcd->fw_dev, &lcd->worker);
	mtxorb_rescue_stranded_fans(lcd, config->i2c_address);

	if (lcd->graphics) {
		ret = mtxorb_prove_font(&lcd->worker, &lcd->graphics->font);
		if (ret)
			return ret;
	}

	ret = mtxorb_flush(&lcd->worker);
	if (ret)
		return ret;

	mtxorb_forget_stranded_fans(lcd);
	return 0;
}

/* They are added in this order, and removed in reverse. One that is not built is NULL. */
static int (*const mtxorb_frontends[])(struct mtxorb *lcd) = {
	PTR_IF(IS_ENABLED(CONFIG_MTXORB_KEYPAD), mtxorb_keypad_add),
	PTR_IF(IS_ENABLED(CONFIG_MTXORB_LED), mtxorb_led_add),
	/* This one calls the LEDs, and so must not outlive them. */
	PTR_IF(IS_ENABLED(CONFIG_MTXORB_GPIO), mtxorb_gpio_add),
	PTR_IF(IS_ENABLED(CONFIG_MTXORB_HWMON), mtxorb_hwmon_add),
	PTR_IF(IS_ENABLED(CONFIG_MTXORB_W1), mtxorb_w1_add),
	PTR_IF(IS_ENABLED(CONFIG_MTXORB_DEBUGFS), mtxorb_debugfs_add),
	/* This one comes last, because it cannot be undone. */
	PTR_IF(IS_ENABLED(CONFIG_MTXORB_CHARLCD), mtxorb_charlcd_add),
};

static int mtxorb_add_frontends(struct mtxorb *lcd)
{
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(mtxorb_frontends); i++) {
		if (!mtxorb_frontends[i])
			continue;

		ret = mtxorb_frontends[i](lcd);
		if (ret)
			return ret;
	}
	return 0;
}

static int mtxorb_add_devices(struct mtxorb *lcd)
{
	int ret;

	/* A program that finds the device must find its attributes, so they come with it. */
	lcd->groups[0] = &mtxorb_sysfs_group;
	lcd->groups[1] = mtxorb_nvm_group(&lcd->worker);
	lcd->dev.groups = lcd->groups;
	lcd->dev.devt = mtxorb_chardev_devt(lcd->number);

	if (!devres_open_group(&lcd->dev, lcd, GFP_KERNEL))
		return -ENOMEM;

	/* udev takes related events in order, so the display is ready only after its parts. */
	dev_set_uevent_suppress(&lcd->dev, true);
	mtxorb_publish(lcd);
	ret = device_add(&lcd->dev);
	if (ret)
		return ret;

	ret = mtxorb_add_frontends(lcd);
	if (ret) {
		/* A front end waits for its callbacks, which may be waiting for the display. */
		mtxorb_worker_abort(&lcd->worker);
		devres_release_group(&lcd->dev, lcd);
		device_del(&lcd->dev);
		return ret;
	}

	dev_set_uevent_suppress(&lcd->dev, false);
	kobject_uevent(&lcd->dev.kobj, KOBJ_ADD);
	return 0;
}

/**
 * mtxorb_attach() - identify a display, set it up and create its devices
 * @lcd: a display whose bus passes bytes to mtxorb_receive()
 * @config: what is known of it
 *
 * Context: Process context. Takes a few seconds if the display is silent.
 * Return: N of /dev/mtxorbN, or an errno; then all that is left is mtxorb_put().
 */
int mtxorb_attach(struct mtxorb *lcd, struct mtxorb_config *config)
{
	struct mtxorb_worker *worker = &lcd->worker;
	struct mtxorb_match *match = &config->match;
	int ret;

	lcd->fw_dev = config->fw_dev;
	if (lcd->fw_dev) {
		device_property_read_u32(lcd->fw_dev, "display-width-chars", &match->columns);
		device_property_read_u32(lcd->fw_dev, "display-height-chars", &match->rows);
	}
	mtxorb_keys_set_poll_interval(worker, config->poll_ms);

	ret = mtxorb_identify(worker, match, config->i2c_address);
	if (ret)
		goto err_abort;

	ret = mtxorb_reserve_number(lcd);
	if (ret)
		goto err_abort;

	ret = mtxorb_start(lcd, config);
	if (ret)
		goto err_release_number;

	ret = mtxorb_add_devices(lcd);
	if (ret)
		goto err_release_number;

	if (mtxorb_port(worker)->cmds.window)
		config->pacing_byte = mtxorb_port(worker)->rx.usual.answer;

	dev_info(&lcd->dev, "%s, %ux%u, on %s\n", worker->model.name, worker->model.columns,
		 worker->model.rows, mtxorb_port(worker)->name);
	return lcd->number;

err_release_number:
	mtxorb_release_number(lcd);
err_abort:
	mtxorb_worker_abort(worker);
	mtxorb_worker_close(worker);
	return ret;
}
EXPORT_SYMBOL_GPL(mtxorb_attach);

/**
 * mtxorb_detach() - send what is pending and remove the devices
 * @lcd: an attached display; its bus is not called again
 */
void mtxorb_detach(struct mtxorb *lcd)
{
	mtxorb_worker_close(&lcd->worker);
	mtxorb_remember_stranded_fans(lcd);
	devres_release_group(&lcd->dev, lcd);
	device_del(&lcd->dev);
	mtxorb_release_number(lcd);
}
EXPORT_SYMBOL_GPL(mtxorb_detach);

static int __init mtxorb_init(void)
{
	int ret;

	/* A worker sleeps for most of its time, and wakes to a line that is about to idle. */
	mtxorb_wq = alloc_workqueue("mtxorb", WQ_UNBOUND | WQ_HIGHPRI, WQ_MAX_ACTIVE);
	if (!mtxorb_wq)
		return -ENOMEM;

	ret = class_register(&mtxorb_class);
	if (ret)
		goto err_destroy_workqueue;

	ret = mtxorb_chardev_init();
	if (ret)
		goto err_unregister_class;

	if (IS_ENABLED(CONFIG_MTXORB_DEBUGFS))
		mtxorb_debugfs_init();
	return 0;

err_unregister_class:
	class_unregister(&mtxorb_class);
err_destroy_workqueue:
	destroy_workqueue(mtxorb_wq);
	return ret;
}
module_init(mtxorb_init);

static void __exit mtxorb_exit(void)
{
	if (IS_ENABLED(CONFIG_MTXORB_DEBUGFS))
		mtxorb_debugfs_exit();
	mtxorb_chardev_exit();
	class_unregister(&mtxorb_class);
	destroy_workqueue(mtxorb_wq);
}
module_exit(mtxorb_exit);

MODULE_AUTHOR("The mtxorb project");
MODULE_DESCRIPTION("Matrix Orbital LCD, VFD and OLED modules");
MODULE_LICENSE("GPL");
MODULE_VERSION(MTXORB_VERSION);
