// SPDX-License-Identifier: GPL-2.0
/* The command "alert": raises, ends and lists the alerts that wait for somebody. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

#include "alerts/alerts.h"
#include "cmd/cmd.h"
#include "lib/text.h"

/* Enough for a hundred senders at once, on a slow disk */
#define SAVE_PATIENCE_MS	30000
/* A kana of three bytes comes out as two characters. */
#define SUMMARY_SIZE		(3 * LONGEST_ALERT_TEXT)

static noreturn void die_of(const char *doing, int error)
{
	if (error == EACCES || error == EPERM)
		die("cannot %s: %s; join the group mtxorb, or run this as root", doing,
		    strerror(error));
	die("cannot %s: %s; check %s and %s", doing, strerror(error), ALERT_INBOX, ALERT_DISK);
}

static void read_all(struct alerts *alerts)
{
	alerts_read(alerts);
	if (alerts->error)
		die_of("read the alerts", alerts->error);
}

static void save(void)
{
	int error = alerts_save(SAVE_PATIENCE_MS);

	if (error == ALERTS_BUSY)
		warnx("%s has been busy for %d s, so a reboot would undo this; %s", ALERT_DISK,
		      SAVE_PATIENCE_MS / 1000, "see dmesg, and the panel saves it once it can");
	else if (error)
		warnx("cannot write to %s: %s, so a reboot would undo this; %s", ALERT_DISK,
		      strerror(error), "repair that, and the panel saves it");
}

static void list(void)
{
	static const char * const levels[] = { "warning", "critical" };
	char summary[SUMMARY_SIZE], date[VALUE_SIZE];
	struct alerts alerts;

	read_all(&alerts);
	for (size_t i = 0; i < alerts.count; i++) {
		const struct alert *alert = &alerts.all[i];
		time_t seconds = alert->time_us / 1000000;

		strftime(date, sizeof(date), "%FT%T%z", localtime(&seconds));
		alert_summarize(alert, summary, sizeof(summary));
		printf("%s\t%s\t%s\t%s\n", alert->id, levels[alert->is_critical], date, summary);
	}
	alerts_free(&alerts);
}

/* A job clears its alert whenever it succeeds, so it is no error if there is none. */
static void clear_alert(const char *id)
{
	struct alerts alerts;

	read_all(&alerts);
	for (size_t i = 0; i < alerts.count; i++) {
		int error;

		if (strcmp(alerts.all[i].id, id))
			continue;
		error = alerts_end(&alerts.all[i]);
		if (error)
			die_of("clear the alert", error);
		save();
	}
	alerts_free(&alerts);
}

/* Stops as soon as it has more than LONGEST_ALERT_TEXT. Returns the length. */
static size_t join_words(char *bytes, char **words)
{
	size_t length = 0;

	for (char **word = words; *word && length <= LONGEST_ALERT_TEXT; word++) {
		size_t part;

		if (word != words)
			bytes[length++] = ' ';
		part = strnlen(*word, LONGEST_ALERT_TEXT + 1 - length);
		memcpy(bytes + length, *word, part);
		length += part;
	}
	return length;
}

/* The caller frees it. */
static char *take_text(char **words)
{
	char bytes[LONGEST_ALERT_TEXT + 1], *text;
	size_t length;

	if (*words)
		length = join_words(bytes, words);
	else
		length = read_standard_input(bytes, LONGEST_ALERT_TEXT + 1);
	if (length > LONGEST_ALERT_TEXT)
		die("the text has over %d bytes, so no alert was raised; cut it with 'head -c %d'",
		    LONGEST_ALERT_TEXT, LONGEST_ALERT_TEXT);
	if (is_binary(bytes, length))
		die("the text is not UTF-8; " ICONV_WIDE_CURE);

	text = utf8_mark_bad_bytes(bytes, length);
	if (strchr(text, BAD_BYTE))
		warnx("the text is not UTF-8, so each bad byte shows as '?'; " ICONV_CURE);
	for (char *bad = strchr(text, BAD_BYTE); bad; bad = strchr(bad, BAD_BYTE))
		*bad = '?';
	return text;
}

static void make_up_id(struct alert *alert)
{
	char id[NAME_SIZE];
	unsigned int number;

	if (getrandom(&number, sizeof(number), GRND_INSECURE) < 0)
		die("cannot make up an ID: %s; give one with --id", strerror(errno));
	snprintf(id, sizeof(id), "%08x", number);
	alert_set_id(alert, id);
}

static void raise_alert(const char *id, bool is_critical, char **words)
{
	static const char * const kinds[] = { "warnings", "critical alerts" };
	struct alert alert = { .is_critical = is_critical };
	char summary[VALUE_SIZE];
	int error;

	if (!id)
		make_up_id(&alert);
	else if (alert_id_is_valid(id))
		alert_set_id(&alert, id);
	else
		die_usage("an ID has 1 to %d bytes of UTF-8, and no control characters",
			  LONGEST_ALERT_ID);
	alert.text = take_text(words);
	alert_summarize(&alert, summary, sizeof(summary));
	if (!*summary)
		die("the text is empty, so no alert was raised; say what has happened");
	alert.time_us = wall_clock_us();

	error = alerts_raise(&alert);
	if (error == ALERTS_FULL)
		die("%d %s are waiting, so this one was not raised; %s", MOST_ALERTS,
		    kinds[is_critical], "acknowledge some, or see 'mtxorbctl alert --list'");
	if (error)
		die_of("raise the alert", error);
	save();
	if (!alerts_are_watched())
		warnx("no panel runs, so the alert waits for one; %s",
		      "start it with 'sudo mtxorbctl set --keep DISPLAY panel=yes'");
	free(alert.text);
}

int cmd_alert(int argc, char **argv)
{
	bool is_critical = false, lists = false, raises;
	char *id = NULL, *cleared = NULL;
	const struct text_option options[] = {
		{ "--id", .value = &id },
		{ "--critical", .flag = &is_critical },
		{ "--clear", .value = &cleared },
		{ "--list", .flag = &lists },
		{ }
	};

	argc = take_options(argc, argv, options);
	raises = argc > 1 || id || is_critical;
	if (raises + lists + !!cleared > 1)
		die_usage("--list and --clear ID take no text and no other option");

	if (lists)
		list();
	else if (cleared)
		clear_alert(cleared);
	else
		raise_alert(id, is_critical, argv + 1);
	return EXIT_SUCCESS;
}
