// SPDX-License-Identifier: GPL-2.0
/*
 * The units that have failed. To run systemctl would cost more than all else that the panel does,
 * and libsystemd would be a large part of its memory, so we put the one question ourselves. Like
 * systemctl, root uses systemd's own socket, which needs no D-Bus daemon, and other users go
 * through the system bus. Both take messages as the D-Bus specification lays them out.
 */
#include <endian.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "readings/readings.h"

#define ANSWER_S	5
#define LARGEST_MESSAGE	(4 * 1024 * 1024)
#define LARGEST_CALL	512
/* The answer to our greeting, which the server's identifier and a line's end follow */
#define WELCOME		"DATA\r\nOK "
#define SERVER_ID_DIGITS 32
/* What ListUnitsFiltered gives for each unit. The first string is its name. */
#define UNIT_FIELDS	"ssssssouso"

enum message_type { METHOD_CALL = 1, METHOD_RETURN, METHOD_ERROR };
enum header_field { FIELD_PATH = 1, FIELD_INTERFACE, FIELD_MEMBER, FIELD_DESTINATION = 6,
		    FIELD_SIGNATURE = 8 };

/* The fields follow, and then the body, at a multiple of 8 bytes. */
struct header {
	char byte_order;
	uint8_t type;
	uint8_t flags;
	uint8_t version;
	uint32_t body_length;
	uint32_t serial;
	uint32_t fields_length;
};

struct call {
	const char *destination;
	const char *path;
	const char *interface;
	const char *member;
	/* The one string in its one argument, which is an array; or NULL */
	const char *argument;
};

static const struct call hello = {
	"org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus", "Hello", NULL
};

static const struct call list_failed = {
	"org.freedesktop.systemd1", "/org/freedesktop/systemd1",
	"org.freedesktop.systemd1.Manager", "ListUnitsFiltered", "failed"
};

/* For writing, the bytes start out zeroed. For reading, @at passes @length if they fall short. */
struct cursor {
	char *bytes;
	size_t length;
	size_t at;
};

static char our_byte_order(void)
{
	if (BYTE_ORDER == LITTLE_ENDIAN)
		return 'l';
	return 'B';
}

static size_t aligned(size_t offset, size_t unit)
{
	return (offset + unit - 1) / unit * unit;
}

static void put_bytes(struct cursor *out, size_t alignment, const void *bytes, size_t length)
{
	out->at = aligned(out->at, alignment);
	memcpy(out->bytes + out->at, bytes, length);
	out->at += length;
}

static void put_number(struct cursor *out, uint32_t number)
{
	put_bytes(out, sizeof(number), &number, sizeof(number));
}

static void put_string(struct cursor *out, const char *text)
{
	put_number(out, strlen(text));
	put_bytes(out, 1, text, strlen(text) + 1);
}

static void put_field(struct cursor *out, enum header_field field, char type, const char *text)
{
	const char start[] = { field, 1, type, '\0' };
	uint8_t length = strlen(text);

	put_bytes(out, 8, start, sizeof(start));
	if (type != 'g') {
		put_string(out, text);
		return;
	}
	put_bytes(out, 1, &length, sizeof(length));
	put_bytes(out, 1, text, length + 1);
}

static bool send_all(int fd, const char *bytes, size_t length)
{
	return send(fd, bytes, length, MSG_NOSIGNAL) == (ssize_t)length;
}

static bool receive_all(int fd, void *bytes, size_t length)
{
	return !length || recv(fd, bytes, length, MSG_WAITALL) == (ssize_t)length;
}

static bool send_call(int fd, const struct call *call, uint32_t serial)
{
	struct header header = {
		.byte_order = our_byte_order(), .type = METHOD_CALL, .version = 1, .serial = serial
	};
	char bytes[LARGEST_CALL] = { };
	struct cursor out = { .bytes = bytes, .at = sizeof(header) };
	size_t body;

	put_field(&out, FIELD_PATH, 'o', call->path);
	put_field(&out, FIELD_INTERFACE, 's', call->interface);
	put_field(&out, FIELD_MEMBER, 's', call->member);
	put_field(&out, FIELD_DESTINATION, 's', call->destination);
	if (call->argument)
		put_field(&out, FIELD_SIGNATURE, 'g', "as");
	header.fields_length = out.at - sizeof(header);

	body = aligned(out.at, 8);
	out.at = body;
	if (call->argument) {
		put_number(&out, sizeof(uint32_t) + strlen(call->argument) + 1);
		put_string(&out, call->argument);
	}
	header.body_length = out.at - body;
	memcpy(bytes, &header, sizeof(header));
	return send_all(fd, bytes, out.at);
}

/* Passes over signals. The caller frees the bytes of the @body, even if this fails. */
static bool receive_answer(int fd, struct cursor *body)
{
	struct header header;

	do {
		if (!receive_all(fd, &header, sizeof(header)) ||
		    header.byte_order != our_byte_order() ||
		    header.fields_length > LARGEST_MESSAGE || header.body_length > LARGEST_MESSAGE)
			return false;
		body->at = aligned(header.fields_length, 8);
		body->length = body->at + header.body_length;
		body->bytes = must(realloc(body->bytes, body->length + 1));
		if (!receive_all(fd, body->bytes, body->length))
			return false;
		body->bytes[body->length] = '\0';
	} while (header.type != METHOD_RETURN && header.type != METHOD_ERROR);
	return header.type == METHOD_RETURN;
}

static uint32_t take_number(struct cursor *in)
{
	uint32_t number = 0;

	in->at = aligned(in->at, sizeof(number)) + sizeof(number);
	if (in->at <= in->length)
		memcpy(&number, in->bytes + in->at - sizeof(number), sizeof(number));
	return number;
}

static const char *take_string(struct cursor *in)
{
	uint32_t length = take_number(in);
	size_t start = in->at;

	if (start > in->length || length >= in->length - start) {
		in->at = in->length + 1;
		return "";
	}
	in->at += length + 1;
	return in->bytes + start;
}

static bool take_units(struct cursor *body, struct list *units)
{
	/* This is the length of the array, which fills the rest of the body. */
	take_number(body);
	body->at = aligned(body->at, 8);
	while (body->at < body->length) {
		struct unit *unit = list_add(units, sizeof(*unit));

		body->at = aligned(body->at, 8);
		COPY(unit->name, take_string(body));
		for (const char *field = &UNIT_FIELDS[1]; *field; field++) {
			if (*field == 'u')
				take_number(body);
			else
				take_string(body);
		}
	}
	return body->at == body->length;
}

/*
 * The other side knows from the socket who we are. BEGIN must go with the greeting: systemd can
 * overlook a call that arrives in one piece with it.
 */
static bool introduce_ourselves(int fd)
{
	static const char greeting[] = "\0AUTH EXTERNAL\r\nDATA\r\nBEGIN\r\n";
	char answer[sizeof(WELCOME) + SERVER_ID_DIGITS + sizeof("\r\n") - 1] = "";

	return send_all(fd, greeting, sizeof(greeting) - 1) &&
	       receive_all(fd, answer, sizeof(answer) - 1) && starts_with(answer, WELCOME);
}

static bool converse(int fd, bool is_bus, struct list *units)
{
	struct cursor body = { };
	bool is_well = introduce_ourselves(fd);

	if (is_well && is_bus)
		is_well = send_call(fd, &hello, 1) && receive_answer(fd, &body);
	if (is_well)
		is_well = send_call(fd, &list_failed, 2) && receive_answer(fd, &body);
	if (is_well)
		is_well = take_units(&body, units);
	free(body.bytes);
	return is_well;
}

static bool ask_systemd(struct list *units)
{
	struct sockaddr_un address = { AF_UNIX, "/run/systemd/private" };
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	struct timeval patience = { .tv_sec = ANSWER_S };
	bool is_bus = geteuid(), is_well = false;

	if (fd < 0)
		return false;
	if (is_bus)
		COPY(address.sun_path, "/run/dbus/system_bus_socket");
	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience));
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof(patience));
	if (!connect(fd, (struct sockaddr *)&address, sizeof(address)))
		is_well = converse(fd, is_bus, units);
	close(fd);
	return is_well;
}

static int compare_names(const void *a, const void *b)
{
	return strcmp(((const struct unit *)a)->name, ((const struct unit *)b)->name);
}

static void *read_units(void *state)
{
	struct list *units = list_new();
	bool *answered_last_time = state;

	if (access("/run/systemd/system", F_OK))
		return units;
	if (ask_systemd(units)) {
		*answered_last_time = true;
		list_sort(units, sizeof(struct unit), compare_names);
		return units;
	}
	/* systemd does not answer while it restarts itself, as it does after an upgrade. */
	if (*answered_last_time) {
		*answered_last_time = false;
		list_free(units);
		return NULL;
	}
	units->count = 0;
	list_add(units, sizeof(struct unit));
	return units;
}

const struct source units_source = {
	.name = "the units",
	.state_size = sizeof(bool),
	.read = read_units,
	.free = list_free,
};
