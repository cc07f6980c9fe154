/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CORE_NOTIFY_H
#define _SPIDER_CORE_NOTIFY_H

#include "core/plan.h"

struct sk_buff *spider_plan_event(struct spider_dev *sp);
struct sk_buff *spider_port_event(struct spider_port *port);
struct sk_buff *spider_path_event(struct spider_path *path, ktime_t now);
struct sk_buff *spider_fabric_event(struct spider_dev *sp, u16 origin);
void spider_notify(const struct spider_dev *sp, struct sk_buff *event);

#endif /* _SPIDER_CORE_NOTIFY_H */
