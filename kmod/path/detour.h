/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PATH_DETOUR_H
#define _SPIDER_PATH_DETOUR_H

#include "core/plan.h"

bool spider_detour_divert(struct spider_path *path, struct sk_buff *skb);
void spider_detour_or_send(struct spider_path *path, struct sk_buff *skb);
void spider_detour_receive(struct spider_dev *sp, struct spider_path *path,
			   struct sk_buff *skb);

/* For frames that are sent a second time. */
bool spider_detour_is_needed(struct spider_path *path);
void spider_detour_resend(struct spider_path *path, struct sk_buff *skb);

#endif /* _SPIDER_PATH_DETOUR_H */
