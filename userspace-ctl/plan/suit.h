/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SPIDER_PLAN_SUIT_H
#define SPIDER_PLAN_SUIT_H

#include "plan/plan.h"

/* For a plan that a program builds: sets timers that its links' delays allow.
 * Returns the longest round trip if the defaults would not do, else 0.
 */
uint64_t plan_suit_timers(struct plan *plan);

#endif /* SPIDER_PLAN_SUIT_H */
