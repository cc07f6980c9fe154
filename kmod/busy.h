/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_BUSY_H
#define _SPIDER_BUSY_H

#include "session.h"

bool spider_busy_overloaded(const struct spider_turn *turn);
void spider_busy_set_skips(const struct spider_turn *turn);

#endif /* _SPIDER_BUSY_H */
