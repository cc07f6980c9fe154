// SPDX-License-Identifier: GPL-2.0
#include "kernel.h"

ktime_t standin_now;
bool standin_locked;

long strscpy(char *to, const char *from, size_t size)
{
	size_t len = strnlen(from, size - 1);

	memcpy(to, from, len);
	to[len] = '\0';
	return from[len] ? -E2BIG : (long)len;
}

void standin_lock(bool take)
{
	assert(standin_locked != take);
	standin_locked = take;
}

void hrtimer_start(struct hrtimer *timer, ktime_t when, enum hrtimer_mode mode)
{
	assert(mode == HRTIMER_MODE_ABS_SOFT);
	timer->expires = when;
	timer->queued = true;
}

void standin_fire(struct hrtimer *timer)
{
	assert(timer->queued && timer->expires <= standin_now);
	timer->queued = false;
	timer->function(timer);
}
