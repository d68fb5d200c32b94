// SPDX-License-Identifier: GPL-2.0
/* /dev/mtxorbN, and /dev/lcd as another name for the first of them. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/fs.h>
#include <linux/major.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/termios.h>
#include <linux/uaccess.h>
#include <linux/uio.h>
#include <uapi/linux/mtxorb.h>

#include "frontend.h"

/* So much of a write takes effect at once. */
#define ATOMIC_WRITE_BYTES	4096

struct mtxorb_file {
	struct mtxorb_writer writer;	/* with a reference on its display */
	bool watches_shared;		/* it has called MTXORB_IOC_SHARED_AGE */
	u32 shared_writes;		/* the display's count at the last such call */
	struct mutex read_lock;		/* guards the rest */
	size_t snapshot_len;
	u8 snapshot[];			/* the screen at the last read from the start */
};

static int mtxorb_major;
static bool mtxorb_has_lcd_node;

static int mtxorb_file_open(struct inode *inode, struct file *file)
{
	struct mtxorb_file *user;
	struct mtxorb *lcd;
	size_t size;

	lcd = mtxorb_get_by_number(imajor(inode) == MISC_MAJOR ? 0 : iminor(inode));
	if (!lcd)
		return -ENODEV;

	size = MTXORB_READ_SIZE(lcd->worker.model.columns, lcd->worker.model.rows);
	user = kzalloc(struct_size(user, snapshot, size), GFP_KERNEL_ACCOUNT);
	if (!user) {
		put_device(&lcd->dev);
		return -ENOMEM;
	}

	mtxorb_writer_init(&user->writer, lcd, file->f_mode & FMODE_READ);
	mutex_init(&user->read_lock);
	file->private_data = user;
	if (file->f_mode & FMODE_WRITE)
		mtxorb_end_boot_message(lcd);
	return 0;
}

static int mtxorb_file_release(struct inode *inode, struct file *file)
{
	struct mtxorb_file *user = file->private_data;

	mtxorb_writer_close(&user->writer);
	if (file->f_mode & FMODE_WRITE)
		mtxorb_start_flush(&user->writer.lcd->worker);
	put_device(&user->writer.lcd->dev);
	kfree(user);
	return 0;
}

static ssize_t mtxorb_file_write(struct kiocb *iocb, struct iov_iter *from)
{
	struct mtxorb_file *user = iocb->ki_filp->private_data;
	size_t size = min_t(size_t, iov_iter_count(from), ATOMIC_WRITE_BYTES);
	ssize_t done = 0;
	int ret = 0;
	u8 *buf;

	if (mtxorb_is_closing(&user->writer.lcd->worker))
		return -ENODEV;

	buf = kmalloc(size, GFP_KERNEL);
	if (!buf)
		return -ENOMEM;

	while (iov_iter_count(from) && !(done && signal_pending(current))) {
		size_t len = min(iov_iter_count(from), size);

		if (!copy_from_iter_full(buf, len, from)) {
			ret = -EFAULT;
			break;
		}

		ret = mtxorb_write(&user->writer, buf, len);
		if (ret)
			break;
		done += len;
		cond_resched();
	}

	kfree(buf);

	if (done)
		return done;
	if (ret == -ENOSPC)
		return mtxorb_reject(&user->writer.lcd->dev, ret,
				     "a display has %u pages at most: end a program that has one open",
				     MTXORB_MAX_PAGES);
	return ret;
}

static bool mtxorb_file_takes_keys(struct mtxorb_file *user)
{
	return READ_ONCE(user->writer.parser.takes_keys);
}

static bool mtxorb_file_is_readable(struct mtxorb_file *user)
{
	return !mtxorb_file_takes_keys(user) || !kfifo_is_empty(&user->writer.key_lines) ||
	       mtxorb_is_closing(&user->writer.lcd->worker);
}

/* Returns 0 if the page closes meanwhile. */
static ssize_t mtxorb_file_read_keys(struct file *file, char __user *buf, size_t count)
{
	struct mtxorb_file *user = file->private_data;
	struct mtxorb_worker *worker = &user->writer.lcd->worker;
	char line[MTXORB_KEY_LINE_MAX];
	size_t len;

	while (count && mtxorb_file_takes_keys(user)) {
		len = mtxorb_read_key_line(&user->writer, line, min(count, sizeof(line)));
		if (len)
			return copy_to_user(buf, line, len) ? -EFAULT : len;

		if (mtxorb_is_closing(worker))
			return -ENODEV;
		if (file->f_flags & O_NONBLOCK)
			return -EAGAIN;
		if (wait_event_interruptible(*mtxorb_worker_waitq(worker),
					     mtxorb_file_is_readable(user)))
			return -ERESTARTSYS;
	}
	return 0;
}

static ssize_t mtxorb_file_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct mtxorb_file *user = file->private_data;
	struct mtxorb *lcd = user->writer.lcd;
	ssize_t ret;
	bool raw;

	if (mtxorb_file_takes_keys(user))
		return mtxorb_file_read_keys(file, buf, count);
	if (mtxorb_is_closing(&lcd->worker))
		return -ENODEV;

	if (mutex_lock_interruptible(&user->read_lock))
		return -ERESTARTSYS;

	if (!*pos || !user->snapshot_len) {
		mutex_lock(&lcd->screen_lock);
		raw = mtxorb_parser_is_raw(&user->writer.parser, &lcd->screen);
		user->snapshot_len = mtxorb_screen_read(&lcd->screen, raw, user->snapshot);
		mutex_unlock(&lcd->screen_lock);
	}
	ret = simple_read_from_buffer(buf, count, pos, user->snapshot, user->snapshot_len);

	mutex_unlock(&user->read_lock);
	return ret;
}

static int mtxorb_file_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct mtxorb_file *user = file->private_data;

	return mtxorb_flush(&user->writer.lcd->worker);
}

static bool mtxorb_file_has_shared_news(struct mtxorb_file *user)
{
	return READ_ONCE(user->watches_shared) &&
	       READ_ONCE(user->shared_writes) != READ_ONCE(user->writer.lcd->shared_writes);
}

/* Only reading keys can block. */
static __poll_t mtxorb_file_poll(struct file *file, poll_table *wait)
{
	struct mtxorb_file *user = file->private_data;
	struct mtxorb_worker *worker = &user->writer.lcd->worker;
	__poll_t events = EPOLLOUT | EPOLLWRNORM;

	poll_wait(file, mtxorb_worker_waitq(worker), wait);
	if (mtxorb_file_is_readable(user))
		events |= EPOLLIN | EPOLLRDNORM;
	if (mtxorb_file_has_shared_news(user))
		events |= EPOLLPRI;
	if (mtxorb_is_closing(worker))
		events |= EPOLLHUP;
	return events;
}

static int mtxorb_file_watch_shared(struct mtxorb_file *user)
{
	int age;

	if (mtxorb_is_closing(&user->writer.lcd->worker))
		return -ENODEV;

	age = mtxorb_shared_age(user->writer.lcd, &user->shared_writes);
	WRITE_ONCE(user->watches_shared, true);
	return age;
}

static int mtxorb_file_get_size(struct mtxorb *lcd, struct winsize __user *arg)
{
	struct winsize size = {
		.ws_row = lcd->worker.model.rows,
		.ws_col = lcd->worker.model.columns,
	};

	if (mtxorb_is_closing(&lcd->worker))
		return -ENODEV;

	if (lcd->graphics) {
		size.ws_xpixel = mtxorb_pixel_width(size.ws_col);
		size.ws_ypixel = size.ws_row * MTXORB_CELL_HEIGHT;
	}
	if (copy_to_user(arg, &size, sizeof(size)))
		return -EFAULT;
	return 0;
}

static int mtxorb_file_put_bitmap(struct file *file, const struct mtxorb_bitmap __user *arg)
{
	struct mtxorb_file *user = file->private_data;
	struct mtxorb *lcd = user->writer.lcd;
	struct mtxorb_bitmap bitmap;
	struct mtxorb_area area;
	int size, ret;
	u8 *pixels;

	if (!lcd->graphics)
		return -ENOTTY;
	if (!(file->f_mode & FMODE_WRITE))
		return -EBADF;
	if (copy_from_user(&bitmap, arg, sizeof(bitmap)))
		return -EFAULT;

	area = (struct mtxorb_area){ bitmap.x, bitmap.y, bitmap.width, bitmap.height };
	size = mtxorb_bitmap_size(&lcd->screen.caps, &area);
	if (size <= 0)
		return size;

	pixels = memdup_user(u64_to_user_ptr(bitmap.pixels), size);
	if (IS_ERR(pixels))
		return PTR_ERR(pixels);

	ret = mtxorb_write_bitmap(&user->writer, &area, pixels);
	kfree(pixels);
	return ret;
}

static int mtxorb_file_set_mode(struct mtxorb_writer *writer, bool raw)
{
	struct mtxorb *lcd = writer->lcd;

	if (mtxorb_is_closing(&lcd->worker))
		return -ENODEV;

	mutex_lock(&lcd->screen_lock);
	writer->parser.always_text = !raw;
	writer->parser.always_raw = raw;
	mutex_unlock(&lcd->screen_lock);
	return 0;
}

static int mtxorb_file_confirm_key(struct mtxorb_file *user, unsigned long letter)
{
	unsigned long key = letter - MTXORB_FIRST_KEY;

	if (key >= MTXORB_KEYS || !mtxorb_file_takes_keys(user))
		return -EINVAL;

	return mtxorb_keys_confirm(&user->writer.lcd->worker, &user->writer.key_reader, key);
}

static long mtxorb_file_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct mtxorb_file *user = file->private_data;

	switch (cmd) {
	case TIOCGWINSZ:
		return mtxorb_file_get_size(user->writer.lcd, (void __user *)arg);
	case MTXORB_IOC_TEXT:
		return mtxorb_file_set_mode(&user->writer, false);
	case MTXORB_IOC_RAW:
		return mtxorb_file_set_mode(&user->writer, true);
	case MTXORB_IOC_SHARED_AGE:
		return mtxorb_file_watch_shared(user);
	case MTXORB_IOC_CONFIRM_KEY:
		return mtxorb_file_confirm_key(user, arg);
	case MTXORB_IOC_BITMAP:
		return mtxorb_file_put_bitmap(file, (void __user *)arg);
	default:
		return -ENOTTY;
	}
}

static const struct file_operations mtxorb_fops = {
	.owner = THIS_MODULE,
	.open = mtxorb_file_open,
	.release = mtxorb_file_release,
	.read = mtxorb_file_read,
	.write_iter = mtxorb_file_write,
	.fsync = mtxorb_file_fsync,
	.poll = mtxorb_file_poll,
	.unlocked_ioctl = mtxorb_file_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.llseek = default_llseek,
};

/* Tells udev's rules this /dev/lcd from another driver's. */
static ssize_t display_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "mtxorb0\n");
}
static DEVICE_ATTR_RO(display);

static struct attribute *mtxorb_lcd_node_attrs[] = {
	&dev_attr_display.attr,
	NULL
};
ATTRIBUTE_GROUPS(mtxorb_lcd_node);

static struct miscdevice mtxorb_lcd_node = {
	.minor = LCD_MINOR,
	.name = "lcd",
	.fops = &mtxorb_fops,
	.groups = mtxorb_lcd_node_groups,
};

void mtxorb_lcd_node_add(void)
{
	int ret = misc_register(&mtxorb_lcd_node);

	mtxorb_has_lcd_node = !ret;
	if (ret == -EBUSY)
		pr_notice("/dev/lcd is taken by another driver: use /dev/mtxorb0\n");
	else if (ret)
		pr_notice("cannot create /dev/lcd (%pe): use /dev/mtxorb0\n", ERR_PTR(ret));
}

void mtxorb_lcd_node_remove(void)
{
	if (mtxorb_has_lcd_node)
		misc_deregister(&mtxorb_lcd_node);
	mtxorb_has_lcd_node = false;
}

dev_t mtxorb_chardev_devt(unsigned int number)
{
	return MKDEV(mtxorb_major, number);
}

int mtxorb_chardev_init(void)
{
	mtxorb_major = __register_chrdev(0, 0, MTXORB_MAX_DEVICES, "mtxorb", &mtxorb_fops);
	if (mtxorb_major < 0)
		return mtxorb_major;

	mtxorb_lcd_node_add();
	return 0;
}

void mtxorb_chardev_exit(void)
{
	mtxorb_lcd_node_remove();
	__unregister_chrdev(mtxorb_major, 0, MTXORB_MAX_DEVICES, "mtxorb");
}
