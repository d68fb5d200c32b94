// SPDX-License-Identifier: GPL-2.0
/*
 * When each source is read, and for which screens. One timer wakes us for all of them, and even
 * the kernel's announcements wait for it, so a busy machine does not wake us more often.
 */
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "panel/builtin/machine.h"
#include "readings/watcher.h"

#define TICK_MS		SAMPLE_MS
#define NARROWEST	8
/* In pages */
#define LONG_SCREEN	4
#define SCREEN(name)	(1U << BUILTIN_##name)
#define ALL_SCREENS	((1U << BUILTIN_SCREENS) - 1)

enum which { HOST, PROCESSOR, MEMORY, NETWORK, TRAFFIC, DISKS, ARRAYS, POOLS, SENSORS, UNITS,
	     SOURCES };

static const struct schedule {
	const struct source *source;
	/* It is read unless all of these are hidden. */
	unsigned int needed_by;
	/* While one of these shows, it is read every @often_s, and otherwise every @seldom_s. */
	unsigned int shown_by;
	int often_s;
	int seldom_s;
} schedules[SOURCES] = {
	[HOST] = { &host_source, ALL_SCREENS, 0, 2, 2 },
	[PROCESSOR] = { &processor_source, SCREEN(LOAD), SCREEN(LOAD) | SCREEN(OVERVIEW), 2, 10 },
	[MEMORY] = { &memory_source, SCREEN(LOAD), SCREEN(LOAD) | SCREEN(OVERVIEW), 6, 20 },
	[NETWORK] = { &network_source, SCREEN(HOST) | SCREEN(NETWORK), 0, 300, 300 },
	[TRAFFIC] = { &traffic_source, SCREEN(NETWORK), SCREEN(NETWORK), 2, 10 },
	[DISKS] = { &disks_source, SCREEN(DISKS), SCREEN(DISKS), 10, 30 },
	[ARRAYS] = { &arrays_source, SCREEN(ARRAYS), SCREEN(ARRAYS), 2, 10 },
	[POOLS] = { &pools_source, SCREEN(DISKS) | SCREEN(ARRAYS), 0, 10, 10 },
	[SENSORS] = { &sensors_source, SCREEN(SENSORS), SCREEN(SENSORS), 10, 20 },
	[UNITS] = { &units_source, SCREEN(UNITS), SCREEN(UNITS), 10, 20 },
};

static const struct {
	const char *name;
	/* For a graphic module */
	const char *title;
	void (*draw)(struct sheet *sheet, const struct machine *machine);
} screens[BUILTIN_SCREENS] = {
	[BUILTIN_OVERVIEW] = { "00-overview", NULL, draw_overview },
	[BUILTIN_HOST] = { "10-host", "Host", draw_host },
	[BUILTIN_LOAD] = { "20-load", "Load", draw_load },
	[BUILTIN_NETWORK] = { "25-network", "Network", draw_network },
	[BUILTIN_DISKS] = { "30-disks", "Disks", draw_disks },
	[BUILTIN_ARRAYS] = { "35-arrays", "Arrays", draw_arrays },
	[BUILTIN_SENSORS] = { "40-sensors", "Sensors", draw_sensors },
	[BUILTIN_UNITS] = { "50-units", "Units", draw_units },
	[BUILTIN_UPTIME] = { "60-uptime", "Uptime", draw_uptime },
};

struct builtin {
	struct watcher watchers[SOURCES];
	struct machine machine;
	/* A bit for each screen */
	unsigned int hidden;
	unsigned int showing;
	bool is_graphic;
	/* An epoll file for the other two */
	int fd;
	int timer;
	int doorbell;
	/* The time that the timer has counted, which is free of the delays in waking us */
	long long clock_ms;
};

const char *builtin_name(enum builtin_screen screen)
{
	return screens[screen].name;
}

enum builtin_screen builtin_find(const char *name)
{
	for (int screen = 0; screen < BUILTIN_SCREENS; screen++)
		if (!strcmp(name, screens[screen].name))
			return screen;
	return BUILTIN_NONE;
}

static bool is_needed(const struct builtin *builtin, enum which which)
{
	return schedules[which].needed_by & ~builtin->hidden;
}

static const void *reading_of(const struct builtin *builtin, enum which which)
{
	if (!is_needed(builtin, which))
		return NULL;
	return builtin->watchers[which].reading;
}

static const struct list *list_of(const struct builtin *builtin, enum which which)
{
	static const struct list empty;

	if (!reading_of(builtin, which))
		return &empty;
	return reading_of(builtin, which);
}

static void point_to_readings(struct builtin *builtin)
{
	struct machine *machine = &builtin->machine;

	machine->host = reading_of(builtin, HOST);
	machine->processor = reading_of(builtin, PROCESSOR);
	machine->memory = reading_of(builtin, MEMORY);
	machine->interfaces = list_of(builtin, NETWORK);
	machine->knows_network = reading_of(builtin, NETWORK);
	machine->traffic = list_of(builtin, TRAFFIC);
	machine->mounts = list_of(builtin, DISKS);
	machine->knows_mounts = reading_of(builtin, DISKS);
	machine->arrays = list_of(builtin, ARRAYS);
	machine->pools = list_of(builtin, POOLS);
	machine->sensors = list_of(builtin, SENSORS);
	machine->units = list_of(builtin, UNITS);
}

static void judge(struct builtin *builtin)
{
	struct machine *machine = &builtin->machine;

	machine->is_settled = true;
	for (enum which which = 0; which < SOURCES; which++) {
		const struct watcher *watcher = &builtin->watchers[which];

		if (is_needed(builtin, which) && !watcher->has_answered && !watcher->is_overdue)
			machine->is_settled = false;
	}
	point_to_readings(builtin);
	volumes_list(machine);
	health_judge(machine);

	for (enum which which = 0; which < SOURCES; which++) {
		unsigned int screens = schedules[which].needed_by & ~builtin->hidden;

		if (screens && builtin->watchers[which].is_overdue)
			health_add_silence(machine, ffs(screens) - 1,
					   schedules[which].source->name);
	}
}

static void watch(struct builtin *builtin, int fd)
{
	struct epoll_event event = { .events = EPOLLIN };

	if (fd < 0 || epoll_ctl(builtin->fd, EPOLL_CTL_ADD, fd, &event))
		die("cannot wait for readings: %s; close some programs", strerror(errno));
}

struct builtin *builtin_create(const char *disks)
{
	const struct itimerspec ticks = {
		.it_value.tv_nsec = 1,
		.it_interval.tv_sec = TICK_MS / 1000,
	};
	struct builtin *builtin = must(calloc(1, sizeof(*builtin)));

	if (!disks)
		disks = "";
	builtin->fd = epoll_create1(EPOLL_CLOEXEC);
	builtin->timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
	watch(builtin, builtin->timer);
	builtin->doorbell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	watch(builtin, builtin->doorbell);
	timerfd_settime(builtin->timer, 0, &ticks, NULL);

	for (enum which which = 0; which < SOURCES; which++) {
		void *state = watcher_init(&builtin->watchers[which], schedules[which].source,
					   builtin->doorbell);

		if (which == DISKS)
			disks_choose(state, disks);
	}
	judge(builtin);
	return builtin;
}

void builtin_destroy(struct builtin *builtin)
{
	for (enum which which = 0; which < SOURCES; which++)
		watcher_free(&builtin->watchers[which]);
	free(builtin->machine.volumes.items);
	free(builtin->machine.others.items);
	free(builtin->machine.problems.items);
	free(builtin->machine.earlier_problems.items);
	close(builtin->doorbell);
	close(builtin->timer);
	close(builtin->fd);
	free(builtin);
}

void builtin_set_use(struct builtin *builtin, enum builtin_screen screen, enum builtin_use use)
{
	bool is_hidden = use == BUILTIN_HIDDEN;

	if (builtin->machine.hides[screen] == is_hidden)
		return;
	builtin->machine.hides[screen] = is_hidden;
	builtin->hidden ^= 1U << screen;
	judge(builtin);
}

void builtin_set_showing(struct builtin *builtin, enum builtin_screen screen)
{
	builtin->showing = 0;
	if (screen != BUILTIN_NONE)
		builtin->showing = 1U << screen;
}

void builtin_set_others(struct builtin *builtin, const struct problem *others, size_t count)
{
	builtin->machine.others.count = 0;
	for (size_t i = 0; i < count; i++)
		list_append(&builtin->machine.others, &others[i], sizeof(*others));
	judge(builtin);
}

void builtin_set_graphic(struct builtin *builtin, bool is_graphic)
{
	builtin->is_graphic = is_graphic;
}

int builtin_fd(const struct builtin *builtin)
{
	return builtin->fd;
}

static bool advance(struct builtin *builtin, enum which which)
{
	const struct schedule *schedule = &schedules[which];
	int period_s = schedule->seldom_s;

	if (!is_needed(builtin, which))
		return false;
	if (schedule->shown_by & builtin->showing)
		period_s = schedule->often_s;
	return watcher_advance(&builtin->watchers[which], builtin->clock_ms, period_s * 1000LL);
}

/* The screens that draw a source of which no problem can come, or 0 for any other source */
static unsigned int only_drawn_by(enum which which)
{
	if (which == HOST)
		return SCREEN(OVERVIEW) | SCREEN(HOST) | SCREEN(UPTIME);
	if (which == PROCESSOR || which == MEMORY || which == TRAFFIC)
		return SCREEN(OVERVIEW) | schedules[which].needed_by;
	return 0;
}

bool builtin_work(struct builtin *builtin)
{
	bool has_news = false, needs_judging = false;
	uint64_t ticks = 0;
	eventfd_t rings;

	eventfd_read(builtin->doorbell, &rings);
	if (read(builtin->timer, &ticks, sizeof(ticks)) > 0)
		builtin->clock_ms += ticks * TICK_MS;

	for (enum which which = 0; which < SOURCES; which++) {
		struct watcher *watcher = &builtin->watchers[which];
		bool was_overdue = watcher->is_overdue, is_new = watcher_collect(watcher);

		if (ticks && advance(builtin, which))
			is_new = true;
		if (!is_new)
			continue;
		if (!builtin->showing || builtin->showing & only_drawn_by(which))
			has_news = true;
		if (!only_drawn_by(which) || was_overdue || watcher->is_overdue ||
		    !builtin->machine.is_settled)
			needs_judging = true;
	}
	if (needs_judging)
		judge(builtin);
	else
		point_to_readings(builtin);
	for (size_t i = 0; i < smaller(ticks, HISTORY_STEPS * HISTORY_SAMPLES); i++)
		dashboard_sample(&builtin->machine);
	return has_news || needs_judging;
}

bool builtin_is_settled(const struct builtin *builtin)
{
	return builtin->machine.is_settled;
}

bool builtin_settle(struct builtin *builtin, int timeout_ms)
{
	struct pollfd input = { .fd = builtin->fd, .events = POLLIN };
	long long deadline_ms = now_ms() + timeout_ms;

	while (!builtin_is_settled(builtin)) {
		long long left_ms = deadline_ms - now_ms();

		if (left_ms <= 0 || interrupted)
			return false;
		if (poll(&input, 1, left_ms) > 0)
			builtin_work(builtin);
	}
	return true;
}

static struct text draw(const struct builtin *builtin, enum builtin_screen screen, size_t columns,
			size_t rows)
{
	struct text text = { };
	struct sheet sheet = { .text = &text, .columns = columns, .rows = rows };

	sheet.is_graphic = builtin->is_graphic;
	if (sheet.is_graphic && screen == BUILTIN_OVERVIEW)
		draw_dashboard(&sheet, &builtin->machine);
	else
		screens[screen].draw(&sheet, &builtin->machine);
	if (sheet.is_graphic && screen == BUILTIN_NETWORK)
		draw_traffic_graph(&sheet, &builtin->machine);
	return text;
}

/*
 * Only drawing tells whether a screen scrolls, and so has a column less. We try that way first,
 * since a long screen is the one that costs, and one column cannot save it many rows.
 */
static struct text draw_to_fit(const struct builtin *builtin, enum builtin_screen screen,
			       size_t columns, size_t rows)
{
	struct text scrolled = draw(builtin, screen, columns - 1, rows), whole;

	if (scrolled.count > LONG_SCREEN * rows)
		return scrolled;
	whole = draw(builtin, screen, columns, rows);
	if (whole.count > rows) {
		text_free(&whole);
		return scrolled;
	}
	text_free(&scrolled);
	return whole;
}

/* The title never costs a screen a line. */
static void draw_under_title(const struct builtin *builtin, enum builtin_screen screen,
			     size_t columns, size_t rows, struct text *text)
{
	struct text body = draw_to_fit(builtin, screen, columns, rows);
	const char *title = screens[screen].title;
	struct sheet sheet = { .text = text };
	struct row row = { };

	if (!body.count || body.count + TITLE_ROWS > rows) {
		*text = body;
		return;
	}
	row_pad(&row, (columns - strlen(title)) / 2);
	row_add(&row, title);
	sheet_put_title(&sheet, &row);
	sheet_put(&sheet, &row);
	for (size_t i = 0; i < body.count; i++)
		text_add_cells(text, body.lines[i].cells, body.lines[i].length);
	text_free(&body);
}

void builtin_render(const struct builtin *builtin, enum builtin_screen screen,
		    unsigned int columns, unsigned int rows, struct text *text)
{
	if (builtin->machine.hides[screen])
		return;
	/* On a still narrower display, the lines move sideways. */
	if (columns < NARROWEST)
		columns = NARROWEST;

	if (screen == BUILTIN_OVERVIEW)
		*text = draw(builtin, screen, columns, rows);
	else if (builtin->is_graphic)
		draw_under_title(builtin, screen, columns, rows, text);
	else
		*text = draw_to_fit(builtin, screen, columns, rows);
}

size_t builtin_problems(const struct builtin *builtin, const struct problem **problems)
{
	*problems = builtin->machine.problems.items;
	return builtin->machine.problems.count;
}
