// SPDX-License-Identifier: GPL-2.0
/* Reads the file "pin", and counts the wrong tries. A file that will not do keeps the menu shut. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/lib.h"
#include "panel/pin.h"
#include "panel/state.h"

#define BYTE_ORDER_MARK	"\ufeff"
#define BLANKS		" \t\r\n"
#define MOST_TRIES	5
#define LOCK_MS		60000

/* They are in a file, since whoever stands at the keypad can also pull the plug. */
static struct {
	long long wrong;
	long long locked_until_ms;
} tries;

static void refuse(struct pin *pin, const char *fault, const char *cure)
{
	pin->fault = fault;
	pin->cure = cure;
}

static void take_digits(struct pin *pin, const char *text, size_t length)
{
	const char *digits = text;
	size_t count;

	if (!strncmp(digits, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
		digits += strlen(BYTE_ORDER_MARK);
	digits += strspn(digits, BLANKS);
	count = strspn(digits, "0123456789");
	if (count && count <= PIN_DIGITS &&
	    digits + count + strspn(digits + count, BLANKS) == text + length)
		memcpy(pin->digits, digits, count);
	else
		refuse(pin, "Bad PIN file", "Give it 1 to 18 digits");
}

/* The file is in the owner's folder, which is the last. */
void pin_read(struct pin *pin, const struct folders *folders)
{
	char * const *folder = folders->paths;
	char text[TEXT_SIZE], culprit[PATH_MAX];
	struct stat file;
	ssize_t length;

	memset(pin, 0, sizeof(*pin));
	while (folder[1])
		folder++;
	snprintf(pin->path, sizeof(pin->path), "%s/pin", *folder);
	if (lstat(pin->path, &file) && errno == ENOENT)
		return;

	if (stat(pin->path, &file) || !S_ISREG(file.st_mode) || access(pin->path, R_OK)) {
		refuse(pin, "Cannot read the PIN", "Make it a file, and run as root");
	} else if (file.st_mode & 0077) {
		refuse(pin, "PIN is not secret", "Run chmod 600 on it");
	} else if (!script_is_trusted(pin->path, culprit)) {
		memcpy(pin->path, culprit, sizeof(pin->path));
		refuse(pin, "PIN is not safe", "Use chown root and chmod go-w");
	} else {
		length = read_text(pin->path, text, sizeof(text));
		take_digits(pin, text, clamp(length, 0, sizeof(text)));
	}
}

static int tries_fd(void)
{
	static int fd = -1;

	if (fd < 0)
		fd = state_open("pin-tries");
	return fd;
}

/* How much longer the menu is locked, or 0 */
long long pin_locked_ms(void)
{
	/* An empty file leaves the count as it is. */
	if (pread(tries_fd(), &tries, sizeof(tries), 0) < 0)
		warn("cannot read the count of wrong PINs");
	return clamp(tries.locked_until_ms - now_ms(), 0, LOCK_MS);
}

/* While the menu is locked, as from another display, no @digits are right. */
bool pin_try(const struct pin *pin, const char *digits)
{
	bool is_right = !strcmp(digits, pin->digits);

	if (pin_locked_ms())
		return false;
	tries.wrong++;
	if (!is_right && tries.wrong >= MOST_TRIES)
		tries.locked_until_ms = now_ms() + LOCK_MS;
	if (is_right || tries.wrong >= MOST_TRIES)
		tries.wrong = 0;
	if (pwrite(tries_fd(), &tries, sizeof(tries), 0) < 0)
		warn("cannot keep the count of wrong PINs");
	return is_right;
}
