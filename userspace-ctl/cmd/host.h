/* SPDX-License-Identifier: GPL-2.0 */
/* Which node this host is, when nobody says. */
#ifndef SPIDER_CMD_HOST_H
#define SPIDER_CMD_HOST_H

#include "plan/plan.h"

/* Such as "r1.example.net" and "r1". Both last for good. */
const char *host_full_name(void);
const char *host_short_name(void);

/* The first of those two that @plan has a node for. NULL if there is none, or
 * no plan.
 */
const char *host_name_in(const struct plan *plan);

#endif /* SPIDER_CMD_HOST_H */
