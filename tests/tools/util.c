// SPDX-License-Identifier: GPL-2.0
/* Memory, time, threads and chance. */
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <time.h>

#include "traffic.h"

atomic_bool stopping;

void *zalloc(size_t count, size_t size)
{
	void *memory = calloc(count ?: 1, size);

	if (!memory)
		err(1, "calloc");
	return memory;
}

long now(void)
{
	struct timespec ts;

	clock_gettime(CLOCK_MONOTONIC, &ts);
	return ts.tv_sec * SEC + ts.tv_nsec;
}

void sleep_until(long instant)
{
	struct timespec ts = { instant / SEC, instant % SEC };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &ts, NULL);
}

void start_thread(void *(*run)(void *), void *arg)
{
	pthread_t thread;

	errno = pthread_create(&thread, NULL, run, arg);
	if (errno)
		err(1, "pthread_create");
	pthread_detach(thread);
}

/* All of this is best effort. A real-time priority is for the counted clock
 * only: elsewhere a sender that cannot keep up would starve the machine.
 */
void become_punctual(void)
{
	struct sched_param param = { .sched_priority = 1 };
	const char *clock = getenv("SPIDER_CLOCK");

	prctl(PR_SET_TIMERSLACK, 1);
	if (clock && !strcmp(clock, "counted"))
		sched_setscheduler(0, SCHED_FIFO, &param);
}

void announce_ready(void)
{
	puts("ready=1");
	if (fflush(stdout))
		err(1, "standard output");
}

/* Knuth's 64-bit congruential generator, with its good bits folded down. */
uint64_t next_random(uint64_t *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return *state ^ (*state >> 32);
}
