// SPDX-License-Identifier: GPL-2.0
#include "kernel.h"

#define LOCK_CLASSES 32

ktime_t standin_now;
u32 standin_locked;
u32 standin_random;
void (*standin_timer_started)(struct hrtimer *timer);
void (*standin_work_queued)(struct work_struct *work);

/* The C library's memory, where ASan can watch it. */
void *standin_alloc(size_t size)
{
	void *object = calloc(1, size);

	assert(object);
	return object;
}

void kfree(void *object)
{
	free(object);
}

long strscpy(char *to, const char *from, size_t size)
{
	size_t len = strnlen(from, size - 1);

	memcpy(to, from, len);
	to[len] = '\0';
	return from[len] ? -E2BIG : (long)len;
}

void standin_lock_init(struct spinlock *lock, u8 *class)
{
	static u8 classes;

	if (!*class)
		*class = ++classes;
	assert(*class < LOCK_CLASSES);
	*lock = (struct spinlock){ .class = *class };
}

void spin_lock(struct spinlock *lock)
{
	static u32 taken_under[LOCK_CLASSES];

	assert(lock->class && !(standin_locked & BIT(lock->class)));
	taken_under[lock->class] |= standin_locked;
	for (u32 held = standin_locked; held; held &= held - 1)
		assert(!(taken_under[__builtin_ctz(held)] & BIT(lock->class)));

	standin_locked |= BIT(lock->class);
	lock->held = true;
}

void spin_unlock(struct spinlock *lock)
{
	assert(lock->held);
	standin_locked &= ~BIT(lock->class);
	lock->held = false;
}

void schedule_work(struct work_struct *work)
{
	if (work->pending)
		return;

	work->pending = true;
	if (standin_work_queued)
		standin_work_queued(work);
}

void flush_work(struct work_struct *work)
{
	assert(!standin_locked);
	if (!work->pending)
		return;

	work->pending = false;
	work->function(work);
}

void hrtimer_start(struct hrtimer *timer, ktime_t when, enum hrtimer_mode mode)
{
	timer->expires = when +
			 (mode == HRTIMER_MODE_REL_SOFT ? standin_now : 0);
	timer->queued = true;
	if (standin_timer_started)
		standin_timer_started(timer);
}

void standin_fire(struct hrtimer *timer)
{
	assert(timer->queued && timer->expires <= standin_now);
	timer->queued = false;
	timer->function(timer);
}
