/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_LINK_QUEUE_H
#define _SPIDER_LINK_QUEUE_H

#include <linux/netdevice.h>

/* All the queues of this node that a port's frames may wait in, together. */
struct spider_queue {
	u32 length;  /* frames */
	u32 backlog; /* bytes */
	u32 drops;   /* frames, ever */
	u64 sent;    /* bytes, ever */
};

void spider_queue_read(struct net_device *dev, struct spider_queue *sum);

#endif /* _SPIDER_LINK_QUEUE_H */
