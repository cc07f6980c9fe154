/* SPDX-License-Identifier: GPL-2.0 */
/* What the folders above may tell the view, and ask of it. */
#ifndef _SPIDER_NEWS_NEWS_H
#define _SPIDER_NEWS_NEWS_H

#include <linux/sizes.h>

#include "core/port.h"

/* The most that a view in a user namespace keeps of records, in bytes. */
#define SPIDER_USERNS_VIEW SZ_256K

/* Our own records, but for bad news, are this far apart in the long run. */
#define SPIDER_NEWS_PERIOD (20 * NSEC_PER_MSEC)

/* flood.c: from the packet path, and under a link's lock. */
void spider_news_receive(struct spider_port *port, struct sk_buff *skb);
void spider_news_link(struct spider_port *port,
		      const struct spider_link_state *state, ktime_t patience);
void spider_news_withdraw(struct spider_dev *sp);

/* flood.c: under the RTNL. */
void spider_news_init(struct spider_dev *sp);
void spider_news_configure(struct spider_dev *sp, u16 self);
void spider_news_destroy(struct spider_dev *sp);

/* table.c */
size_t spider_table_max_size(void);

#endif /* _SPIDER_NEWS_NEWS_H */
