/* SPDX-License-Identifier: GPL-2.0 */
/* Private to this folder. */
#ifndef _SPIDER_NEWS_VIEW_H
#define _SPIDER_NEWS_VIEW_H

#include "news/news.h"
#include "news/record.h"

static inline struct spider_dev *spider_view_dev(struct spider_view *view)
{
	return container_of(view, struct spider_dev, view);
}

/* view.c: all under the view's lock. */
void spider_view_wake(struct spider_view *view, ktime_t when);
void spider_view_neighbour(struct spider_view *view,
			   struct spider_neighbour *neighbour,
			   const struct spider_link_state *state);
int spider_view_take(struct spider_view *view, struct spider_neighbour *from,
		     const struct spider_record_body *body);
void spider_view_take_ack(struct spider_view *view,
			  struct spider_neighbour *from,
			  const struct spider_record_body *ack);
ktime_t spider_view_originate(struct spider_view *view, ktime_t now);

/* table.c */
void spider_table_work(struct work_struct *work);

#endif /* _SPIDER_NEWS_VIEW_H */
