// SPDX-License-Identifier: GPL-2.0
/*
 * A display on any tty, through a line discipline. No byte can arrive inside a
 * discipline's open() or close(), so attaching and detaching are ioctls. A port
 * whose owner knows nothing of those is attached a second after open().
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/capability.h>
#include <linux/major.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/serial.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/tty_ldisc.h>
#include <linux/uaccess.h>
#include <linux/workqueue.h>
#include <uapi/linux/mtxorb.h>

#include "../compat.h"
#include "../core.h"

/* A port that holds more than this is behind its own baud rate. */
#define MAX_QUEUED_BYTES	16

static int ldisc = MTXORB_LDISC_DEFAULT;
module_param(ldisc, int, 0444);
MODULE_PARM_DESC(ldisc, "The number of the line discipline (default 29)");

enum mtxorb_tty_state {
	MTXORB_TTY_WAITING,	/* the discipline is new, or the last attach has failed */
	MTXORB_TTY_ATTACHED,
	MTXORB_TTY_DETACHED,	/* poll() now tells the process that holds the port to let go */
};

struct mtxorb_tty {
	struct tty_struct *tty;
	struct delayed_work attach_work;

	/* Held while attaching or detaching. Only its holder changes the state. */
	struct mutex attach_lock;
	enum mtxorb_tty_state state;

	/*
	 * Guards writes to the tty, and the two fields below. It is a second lock because a
	 * hang-up must get through while an ioctl holds the first and waits for the display.
	 */
	struct mutex lock;
	struct mtxorb *lcd;
	bool hung_up;
};

static bool mtxorb_tty_is_attached(const struct mtxorb_tty *port)
{
	return READ_ONCE(port->state) == MTXORB_TTY_ATTACHED;
}

static int mtxorb_tty_write(void *data, const u8 *buf, size_t len)
{
	struct tty_struct *tty = data;
	struct mtxorb_tty *port = tty->disc_data;
	int ret = 0;

	mutex_lock(&port->lock);
	if (!port->hung_up && tty_chars_in_buffer(tty) <= MAX_QUEUED_BYTES)
		ret = tty->ops->write(tty, buf, len);
	mutex_unlock(&port->lock);
	return ret;
}

static bool mtxorb_tty_busy(void *data)
{
	return tty_chars_in_buffer(data);
}

static unsigned int mtxorb_tty_get_baud(void *data)
{
	return tty_get_baud_rate(data);
}

/*
 * An 8250 or its like divides its clock by a whole number, yet reports the rate that it
 * was asked for. So a PC's port claims 76800 baud while it runs at 57600.
 */
static unsigned int mtxorb_tty_real_baud(struct tty_struct *tty)
{
	unsigned int baud = tty_get_baud_rate(tty);
	struct serial_struct uart = { };

	if (!baud || !tty->ops->get_serial || tty->ops->get_serial(tty, &uart))
		return baud;
	if (uart.type == PORT_UNKNOWN || uart.type > PORT_MAX || uart.baud_base < baud)
		return baud;
	return uart.baud_base / DIV_ROUND_CLOSEST(uart.baud_base, baud);
}

static int mtxorb_tty_set_baud(void *data, unsigned int baud)
{
	struct tty_struct *tty = data;
	struct ktermios termios;

	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);

	tty_termios_encode_baud_rate(&termios, baud, baud);
	tty_set_termios(tty, &termios);

	/* A port does not refuse a rate. It picks another, and writes that back. */
	if (!mtxorb_baud_is_near(mtxorb_tty_real_baud(tty), baud))
		return -EINVAL;
	return 0;
}

static const struct mtxorb_bus_ops mtxorb_tty_bus_ops = {
	.name = "tty",
	.write = mtxorb_tty_write,
	.busy = mtxorb_tty_busy,
	.get_baud = mtxorb_tty_get_baud,
	.set_baud = mtxorb_tty_set_baud,
};

static mtxorb_tty_count_t mtxorb_tty_receive(struct tty_struct *tty, const u8 *buf,
					     const mtxorb_tty_flag_t *flags,
					     mtxorb_tty_count_t count)
{
	struct mtxorb_tty *port = tty->disc_data;

	mutex_lock(&port->lock);
	if (port->lcd)
		mtxorb_receive(port->lcd, buf, (const u8 *)flags, count);
	mutex_unlock(&port->lock);
	return count;
}

/* Says where received bytes go. It takes over the reference to @lcd, and drops the last one. */
static void mtxorb_tty_set_display(struct mtxorb_tty *port, struct mtxorb *lcd)
{
	struct mtxorb *old = port->lcd;

	lockdep_assert_held(&port->attach_lock);

	mutex_lock(&port->lock);
	port->lcd = lcd;
	if (lcd && port->hung_up)
		mtxorb_hangup(lcd);
	mutex_unlock(&port->lock);

	if (old)
		mtxorb_put(old);
}

static void mtxorb_tty_abort(struct mtxorb_tty *port)
{
	mutex_lock(&port->lock);
	port->hung_up = true;
	if (port->lcd)
		mtxorb_hangup(port->lcd);
	mutex_unlock(&port->lock);
}

static struct mtxorb *mtxorb_tty_alloc_display(struct tty_struct *tty)
{
	const char *name = tty_name(tty);
	char pts[sizeof("pts/-2147483648")];
	struct device *parent = NULL;

	if (tty->driver->major == UNIX98_PTY_SLAVE_MAJOR) {
		snprintf(pts, sizeof(pts), "pts/%d", tty->index);
		name = pts;
	}

	/* Some drivers remove the tty's own device before they hang it up. A pty has none. */
	if (tty->dev)
		parent = tty->dev->parent;

	return mtxorb_alloc(parent, name, &mtxorb_tty_bus_ops, tty);
}

static int mtxorb_tty_attach_locked(struct mtxorb_tty *port, struct mtxorb_config *config)
{
	struct mtxorb *lcd;
	int number;

	if (port->state == MTXORB_TTY_ATTACHED)
		return -EBUSY;

	lcd = mtxorb_tty_alloc_display(port->tty);
	if (!lcd)
		return -ENOMEM;

	/* This comes first, because attaching waits for the display's answers. */
	mtxorb_tty_set_display(port, lcd);

	number = mtxorb_attach(lcd, config);
	if (number < 0) {
		WRITE_ONCE(port->state, MTXORB_TTY_WAITING);
		mtxorb_tty_set_display(port, NULL);
		return number;
	}

	WRITE_ONCE(port->state, MTXORB_TTY_ATTACHED);
	return number;
}

/* Returns N of /dev/mtxorbN, or an errno. */
static int mtxorb_tty_attach(struct mtxorb_tty *port, struct mtxorb_config *config)
{
	int ret;

	if (mutex_lock_killable(&port->attach_lock))
		return -EINTR;

	ret = mtxorb_tty_attach_locked(port, config);
	mutex_unlock(&port->attach_lock);
	return ret;
}

static int mtxorb_tty_detach(struct mtxorb_tty *port, bool shutdown)
{
	mutex_lock(&port->attach_lock);
	if (port->state != MTXORB_TTY_ATTACHED) {
		mutex_unlock(&port->attach_lock);
		return -ENXIO;
	}

	if (shutdown)
		mtxorb_shutdown(port->lcd);
	mtxorb_detach(port->lcd);
	mtxorb_tty_set_display(port, NULL);

	WRITE_ONCE(port->state, MTXORB_TTY_DETACHED);
	wake_up_interruptible_all(&port->tty->read_wait);
	mutex_unlock(&port->attach_lock);
	return 0;
}

/* For a program such as ldattach, which sets the discipline and makes no ioctl. */
static void mtxorb_tty_attach_work(struct work_struct *work)
{
	struct mtxorb_tty *port = container_of(work, struct mtxorb_tty, attach_work.work);
	struct mtxorb_config config = { };

	mtxorb_tty_attach(port, &config);
}

static bool mtxorb_tty_request_is_valid(const struct mtxorb_attach *request)
{
	if (request->flags & ~MTXORB_ATTACH_MUST_ANSWER)
		return false;
	if (memchr_inv(request->reserved, 0, sizeof(request->reserved)))
		return false;
	return strnlen(request->model, sizeof(request->model)) < sizeof(request->model);
}

static int mtxorb_tty_attach_ioctl(struct mtxorb_tty *port, struct mtxorb_attach __user *arg)
{
	struct mtxorb_config config = { };
	struct mtxorb_attach request;
	int ret;

	if (copy_from_user(&request, arg, sizeof(request)))
		return -EFAULT;
	if (!mtxorb_tty_request_is_valid(&request))
		return -EINVAL;

	if (request.model[0])
		config.match.model = request.model;
	config.match.columns = request.columns;
	config.match.rows = request.rows;
	config.match.must_answer = request.flags & MTXORB_ATTACH_MUST_ANSWER;

	cancel_delayed_work_sync(&port->attach_work);
	ret = mtxorb_tty_attach(port, &config);

	request.answered = config.match.identity.answered;
	request.type = config.match.identity.type;
	request.version = config.match.identity.version;
	request.pacing_byte = config.pacing_byte;
	request.graphic_kind = config.match.graphic_kind;
	memset(request.found, 0, sizeof(request.found));
	if (config.match.found)
		strscpy(request.found, config.match.found, sizeof(request.found));

	if (copy_to_user(arg, &request, sizeof(request)))
		return -EFAULT;
	return ret;
}

/*
 * Answers a program that sets the termios of an attached port, and changes nothing.
 * Another rate or format would garble the display, so that is refused. The other
 * settings do not matter to us, so a call that keeps c_cflag as it is succeeds.
 * @wanted is the caller's c_cflag, or NULL if its ioctl has none that we can compare.
 */
static int mtxorb_tty_hold_termios(struct tty_struct *tty, tcflag_t __user *wanted)
{
	tcflag_t cflag;

	if (wanted) {
		if (get_user(cflag, wanted))
			return -EFAULT;
		/* With BOTHER the rate is in another field, and so may differ. */
		if (cflag == READ_ONCE(tty->termios.c_cflag) && (cflag & CBAUD) != BOTHER)
			return 0;
	}

	pr_info_ratelimited("%s: a display is attached, so the line settings stay: detach it first, or write to its nvm/baud_rate\n",
			    tty_name(tty));
	return -EBUSY;
}

static int mtxorb_tty_line_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct mtxorb_tty *port = tty->disc_data;

	if (!mtxorb_tty_is_attached(port))
		return n_tty_ioctl_helper(tty, cmd, arg);

	switch (cmd) {
	case TCSETS:
	case TCSETSW:
	case TCSETSF:
#ifdef TCSETS2
	case TCSETS2:
	case TCSETSW2:
	case TCSETSF2:
#endif
		/* c_cflag has the same place in struct termios and in struct termios2. */
		return mtxorb_tty_hold_termios(tty, &((struct termios __user *)arg)->c_cflag);
	case TCSETA:
	case TCSETAW:
	case TCSETAF:
	case TIOCSSOFTCAR:
		return mtxorb_tty_hold_termios(tty, NULL);
	case TCFLSH:
		/* Our bytes stay, for the reason given at mtxorb_tty_flush_buffer(). */
		return 0;
	default:
		return n_tty_ioctl_helper(tty, cmd, arg);
	}
}

static int mtxorb_tty_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct mtxorb_tty *port = tty->disc_data;

	if (cmd != MTXORB_IOC_ATTACH && cmd != MTXORB_IOC_DETACH && cmd != MTXORB_IOC_SHUTDOWN)
		return mtxorb_tty_line_ioctl(tty, cmd, arg);

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (cmd == MTXORB_IOC_ATTACH)
		return mtxorb_tty_attach_ioctl(port, (void __user *)arg);
	return mtxorb_tty_detach(port, cmd == MTXORB_IOC_SHUTDOWN);
}

static __poll_t mtxorb_tty_poll(struct tty_struct *tty, struct file *file, poll_table *wait)
{
	struct mtxorb_tty *port = tty->disc_data;

	poll_wait(file, &tty->read_wait, wait);
	if (READ_ONCE(port->state) == MTXORB_TTY_DETACHED || tty_hung_up_p(file))
		return EPOLLHUP;
	return 0;
}

/*
 * A hang-up or the last close is about to discard what the port holds. No byte may
 * follow that gap: it would complete a cut command, and so text could become one.
 */
static void mtxorb_tty_flush_buffer(struct tty_struct *tty)
{
	if (tty->closing || test_bit(TTY_HUPPING, &tty->flags))
		mtxorb_tty_abort(tty->disc_data);
}

static void mtxorb_tty_hangup(struct tty_struct *tty)
{
	/* Otherwise the next program to open this tty would get our discipline, unasked. */
	down_write(&tty->termios_rwsem);
	tty->termios.c_line = N_TTY;
	up_write(&tty->termios_rwsem);

	/* The tty core wakes only those who poll for input or output. */
	wake_up_interruptible_all(&tty->read_wait);
}

static int mtxorb_tty_open(struct tty_struct *tty)
{
	struct mtxorb_tty *port;

	/* Any user may set a discipline on a pty, and this one makes input devices. */
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	/* A pty's master has no line settings of its own. */
	if (!tty->ops->write || (tty->driver->type == TTY_DRIVER_TYPE_PTY &&
				 tty->driver->subtype == PTY_TYPE_MASTER))
		return -EOPNOTSUPP;

	port = kzalloc(sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	port->tty = tty;
	mutex_init(&port->attach_lock);
	mutex_init(&port->lock);
	INIT_DELAYED_WORK(&port->attach_work, mtxorb_tty_attach_work);
	tty->disc_data = port;

	/* The last discipline may have stopped the input, with its buffer full. */
	tty_unthrottle(tty);
	queue_delayed_work(mtxorb_wq, &port->attach_work, HZ);
	return 0;
}

static void mtxorb_tty_close(struct tty_struct *tty)
{
	struct mtxorb_tty *port = tty->disc_data;

	/*
	 * Pending text can still be sent if only the discipline changes. At the last close
	 * the port is shut already, and an attach that is under way is not worth waiting for.
	 */
	if (!tty->count || !mtxorb_tty_is_attached(port))
		mtxorb_tty_abort(port);

	cancel_delayed_work_sync(&port->attach_work);
	mtxorb_tty_detach(port, false);
	tty->disc_data = NULL;
	kfree(port);
}

static struct tty_ldisc_ops mtxorb_tty_ldisc = {
	.owner = THIS_MODULE,
	.name = "mtxorb",
	.open = mtxorb_tty_open,
	.close = mtxorb_tty_close,
	.flush_buffer = mtxorb_tty_flush_buffer,
	.hangup = mtxorb_tty_hangup,
	.ioctl = mtxorb_tty_ioctl,
	.poll = mtxorb_tty_poll,
	.receive_buf2 = mtxorb_tty_receive,
};

static int __init mtxorb_tty_init(void)
{
	if (ldisc <= N_TTY || ldisc >= NR_LDISCS) {
		pr_err("there is no line discipline %d: set ldisc to a number from 1 to %d that /proc/tty/ldiscs lacks\n",
		       ldisc, NR_LDISCS - 1);
		return -EINVAL;
	}

	mtxorb_tty_ldisc.num = ldisc;
	return tty_register_ldisc(&mtxorb_tty_ldisc);
}
module_init(mtxorb_tty_init);

static void __exit mtxorb_tty_exit(void)
{
	tty_unregister_ldisc(&mtxorb_tty_ldisc);
}
module_exit(mtxorb_tty_exit);

MODULE_ALIAS_LDISC(MTXORB_LDISC_DEFAULT);
MODULE_AUTHOR("The mtxorb project");
MODULE_DESCRIPTION("Matrix Orbital modules on a tty");
MODULE_LICENSE("GPL");
MODULE_VERSION(MTXORB_VERSION);
