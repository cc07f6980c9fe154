/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_FSM_STAMP_H
#define _SPIDER_FSM_STAMP_H

#include <linux/bits.h>
#include <linux/types.h>

/* The generation field of a rescued frame. */
#define SPIDER_STAMP_VERSION_BITS 15
#define SPIDER_STAMP_VERSION	  GENMASK(SPIDER_STAMP_VERSION_BITS - 1, 0)
#define SPIDER_STAMP_WRAPPED	  BIT(SPIDER_STAMP_VERSION_BITS)

/* What the node that last chose a rescued frame's way knew, and expected. */
struct spider_stamp {
	u16 version; /* of its view, and SPIDER_STAMP_WRAPPED */
	u8 hops; /* from the last node to the egress; 0 until it has a way */
};

bool spider_stamp_advance(struct spider_stamp *stamp, u16 version, u8 hops,
			  bool overdue);

#endif /* _SPIDER_FSM_STAMP_H */
