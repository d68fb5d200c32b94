// SPDX-License-Identifier: GPL-2.0
/*
 * The panel's memory of one problem. Each line of the input is a reading, as SECONDS LEVEL LOSSES.
 * For each this prints the level that shows, whether it is new, and the text. It acknowledges all.
 */
#include <stdio.h>

#include "panel/problems.h"

int main(void)
{
	struct problem problem = { .id = "link:eth0", .text = "No link" };
	struct tracker tracker = { };
	unsigned int level;
	long long seconds;

	while (scanf("%lld %u %u", &seconds, &level, &problem.losses) == 3) {
		problem.level = level;
		if (level != HEALTH_OK)
			tracker_report(&tracker, &problem, seconds * 1000);
		tracker_conclude(&tracker, true, seconds * 1000);
		if (!tracker.count || tracker.all->problem.level == HEALTH_OK) {
			puts("0");
			continue;
		}
		printf("%d ", tracker.all->problem.level);
		if (!tracker.all->is_acknowledged)
			printf("new ");
		puts(tracker.all->problem.text);
		tracker.all->is_acknowledged = true;
	}
	free(tracker.all);
	return 0;
}
