/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PATH_RESEND_H
#define _SPIDER_PATH_RESEND_H

#include "core/demand.h"

void spider_resend_init(struct spider_port *port);
void spider_resend_forward(struct spider_path *path, struct sk_buff *skb);

#endif /* _SPIDER_PATH_RESEND_H */
