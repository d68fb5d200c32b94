// SPDX-License-Identifier: GPL-2.0
/* The screens of addresses and of traffic. */
#include <stdio.h>
#include <string.h>

#include "panel/builtin/machine.h"

#define NO_LINK		"no link"
/* As in "  300k", and as in "  300 kB/s" */
#define SHORT_RATE	6
#define LONG_RATE	10

/* An IPv6 address that is too long goes on in the next row, after a colon. */
static void print_address(struct sheet *sheet, const char *address)
{
	char part[INET6_ADDRSTRLEN + 1];
	const char *indent = "";

	while (sheet->columns >= NARROW && strchr(address, ':') &&
	       strlen(indent) + strlen(address) > sheet->columns) {
		int length = sheet->columns - strlen(indent);

		while (length > 1 && (address[length - 1] != ':' || address[length] == ':'))
			length--;
		snprintf(part, sizeof(part), "%s%.*s", indent, length, address);
		sheet_print(sheet, part);
		address += length;
		indent = " ";
	}
	snprintf(part, sizeof(part), "%s%s", indent, address);
	sheet_print(sheet, part);
}

static bool fits_beside_all(const struct sheet *sheet, const struct interface *interface,
			    const char *label)
{
	for (size_t i = 0; i < interface->address_count; i++)
		if (strlen(interface->addresses[i]) + 1 + width_of(label) > sheet->columns)
			return false;
	return interface->address_count;
}

static void print_heading(struct sheet *sheet, const struct interface *interface)
{
	struct row row = { };

	row_add(&row, interface->name);
	row_add(&row, ":");
	if (!interface->has_link) {
		if (row.length + strlen(" " NO_LINK) > sheet->columns)
			sheet_put(sheet, &row);
		else
			row_add(&row, " ");
		row_add(&row, NO_LINK);
	}
	sheet_put(sheet, &row);
}

/* The name of the interface stands beside its addresses, or else above them. */
static void print_addresses(struct sheet *sheet, const struct interface *interface, bool is_first)
{
	bool is_beside = interface->has_link && fits_beside_all(sheet, interface, interface->name);
	bool goes_without_saying = is_first && interface->has_link &&
				   (interface->is_default || interface->is_physical);
	struct row row = { };
	size_t start = 0;

	/* On a wide display of two rows, the host's name shares its row with the first address. */
	if (goes_without_saying && sheet->columns >= WIDE && sheet->rows <= 2 &&
	    row_try_right(&sheet->pending, sheet->columns, interface->addresses[0]))
		start = 1;
	sheet_end_flow(sheet);

	if (!is_beside && !goes_without_saying)
		print_heading(sheet, interface);
	for (size_t i = start; i < interface->address_count; i++) {
		if (!is_beside) {
			print_address(sheet, interface->addresses[i]);
			continue;
		}
		row_add(&row, interface->addresses[i]);
		row_add_right(&row, sheet->columns, interface->name);
		sheet_put(sheet, &row);
	}
}

static bool has_lost_link(const struct interface *interface)
{
	return interface->needs_link && !interface->has_link;
}

void draw_host(struct sheet *sheet, const struct machine *machine)
{
	const struct interface *interface;
	bool is_first = true;

	if (machine->host)
		row_add(&sheet->pending, machine->host->name);
	list_for_each(interface, machine->interfaces) {
		if (!interface->address_count && !has_lost_link(interface))
			continue;
		print_addresses(sheet, interface, is_first);
		is_first = false;
	}
	sheet_end_flow(sheet);
	if (is_first && machine->knows_network)
		sheet_print(sheet, no_address(sheet));
}

const char *no_address(const struct sheet *sheet)
{
	if (sheet->columns < NARROW)
		return "No IP";
	return "No address";
}

/* Returns its traffic, or NULL if it has no place on the screen of traffic. */
static const struct traffic *listed_traffic(const struct machine *machine,
					    const struct interface *interface)
{
	if (!interface->is_physical && !interface->is_default)
		return NULL;
	if (!interface->has_link && !interface->needs_link)
		return NULL;
	return traffic_find(machine->traffic, interface->index);
}

static size_t count_listed(const struct machine *machine)
{
	const struct interface *interface;
	size_t count = 0;

	list_for_each(interface, machine->interfaces)
		if (listed_traffic(machine, interface))
			count++;
	return count;
}

/* Whether the screen of traffic has this @traffic, and no other */
bool lists_only(const struct machine *machine, const struct traffic *traffic)
{
	const struct interface *interface;

	list_for_each(interface, machine->interfaces)
		if (traffic && listed_traffic(machine, interface) == traffic)
			return count_listed(machine) == 1;
	return false;
}

static void add_rate(struct row *row, size_t end, const char *start, long long rate,
		     const char *gap, const char *unit)
{
	char figure[FIGURE_SIZE], text[VALUE_SIZE];

	snprintf(text, sizeof(text), "%s%s%s", start, format_bytes(figure, rate, 1000, gap), unit);
	row_add_right(row, end, text);
}

/* Such names as enp3s0f0 and enp3s0f1 differ at their end. */
static void add_interfaces_name(struct row *row, const struct interface *interface, size_t room)
{
	struct row name = { };

	row_add(&name, interface->name);
	if (name.length > room) {
		row_add(row, "~");
		row_add_cells(row, name.cells + name.length - room + 1, room - 1);
	} else {
		row_add_cells(row, name.cells, name.length);
	}
}

/* "eth0  ↓ 1.2 MB/s  ↑ 300 kB/s", or under a heading "eth0  1.2M  300k" */
static void print_in_one_row(struct sheet *sheet, const struct interface *interface,
			     const struct traffic *traffic)
{
	size_t end = sheet->columns;
	struct row row = { };

	if (!interface->has_link) {
		add_interfaces_name(&row, interface, end - strlen(" " NO_LINK));
		row_add_right(&row, end, NO_LINK);
	} else if (end >= WIDE) {
		add_interfaces_name(&row, interface, end - 2 * (LONG_RATE + 1));
		add_rate(&row, end - LONG_RATE - 1, "↓", traffic->in, " ", "B/s");
		add_rate(&row, end, "↑", traffic->out, " ", "B/s");
	} else {
		add_interfaces_name(&row, interface, end - 2 * SHORT_RATE + 1);
		add_rate(&row, end - SHORT_RATE, "", traffic->in, "", "");
		add_rate(&row, end, "", traffic->out, "", "");
	}
	sheet_put(sheet, &row);
}

static void print_under_name(struct sheet *sheet, const struct interface *interface,
			     const struct traffic *traffic)
{
	const char *unit = "B/s";
	struct row row = { };

	if (sheet->columns < strlen("v300kB/s ^300kB/s"))
		unit = "/s";
	add_interfaces_name(&row, interface, sheet->columns);
	sheet_put(sheet, &row);
	if (!interface->has_link) {
		row_add_right(&row, sheet->columns, NO_LINK);
		sheet_put(sheet, &row);
		return;
	}
	add_rate(&row, 0, "↓", traffic->in, "", unit);
	if (sheet->columns < NARROW) {
		sheet_put(sheet, &row);
		add_rate(&row, 0, "↑", traffic->out, "", unit);
	} else {
		add_rate(&row, sheet->columns, "↑", traffic->out, "", unit);
	}
	sheet_put(sheet, &row);
}

static void print_rates_heading(struct sheet *sheet)
{
	struct row row = { };

	row_add(&row, "Bytes/s");
	row_add_right(&row, sheet->columns - SHORT_RATE, "in");
	row_add_right(&row, sheet->columns, "out");
	sheet_put(sheet, &row);
}

void draw_network(struct sheet *sheet, const struct machine *machine)
{
	const struct interface *interface;
	size_t count = count_listed(machine);
	bool has_heading;

	has_heading = sheet->rows > 2 && 2 * count > sheet->rows && sheet->columns < WIDE &&
		      sheet->columns >= strlen("enp3s0  300k  300k");
	if (has_heading)
		print_rates_heading(sheet);

	list_for_each(interface, machine->interfaces) {
		const struct traffic *traffic = listed_traffic(machine, interface);

		if (traffic && (has_heading || sheet->columns >= WIDE))
			print_in_one_row(sheet, interface, traffic);
		else if (traffic)
			print_under_name(sheet, interface, traffic);
	}
}
