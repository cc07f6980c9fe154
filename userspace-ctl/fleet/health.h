/* SPDX-License-Identifier: GPL-2.0 */
/* What a successful read hides: etcd's alarms, and members that are out. */
#ifndef SPIDER_FLEET_HEALTH_H
#define SPIDER_FLEET_HEALTH_H

#include "fleet/etcd.h"

/* Asks every endpoint. Returns what "fleet status" has under "etcd". */
struct json_object *health_ask(struct etcd *etcd);
bool health_has_alarm(const struct json_object *health);

/* Says a line for each trouble, and returns how many there are. */
size_t health_say(const struct json_object *health,
		  __printf(1, 2) void (*say)(const char *fmt, ...));

#endif /* SPIDER_FLEET_HEALTH_H */
