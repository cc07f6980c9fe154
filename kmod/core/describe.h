/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CORE_DESCRIBE_H
#define _SPIDER_CORE_DESCRIBE_H

#include <net/genetlink.h>

#include "core/node.h"

/* Enough for a port, for a path, and for each of a path's faults; for a node
 * of the fabric, and for each of its links.
 */
#define SPIDER_PORT_MSG_SIZE  896
#define SPIDER_PATH_MSG_SIZE  256
#define SPIDER_FAULT_MSG_SIZE 80
#define SPIDER_NODE_MSG_SIZE  384
#define SPIDER_LINK_MSG_SIZE  32

extern struct genl_family spider_family;

typedef bool spider_fill_t(struct sk_buff *skb, void *object);

/* All that makes one message. */
struct spider_message {
	struct spider_dev *sp;
	struct netlink_callback *cb; /* in a dump */
	u32 portid;
	u32 seq;
	u8 cmd;
	ktime_t time; /* in a notification */
	int type;     /* of the nest */
	spider_fill_t *fill;
};

struct spider_node {
	u16 id;
	const char *name;
};

struct spider_fabric_node {
	struct spider_dev *sp;
	struct spider_record *record;
};

int spider_put_message(struct sk_buff *skb, const struct spider_message *msg,
		       void *object);

bool spider_fill_dev(struct sk_buff *skb, void *object);
bool spider_fill_node(struct sk_buff *skb, void *object);
bool spider_fill_port(struct sk_buff *skb, void *object);
bool spider_fill_port_locked(struct sk_buff *skb, void *object);
bool spider_fill_path(struct sk_buff *skb, void *object);
bool spider_fill_demand(struct sk_buff *skb, void *object);
bool spider_fill_fabric(struct sk_buff *skb, void *object);
bool spider_fill_fdb(struct sk_buff *skb, void *object);

#endif /* _SPIDER_CORE_DESCRIBE_H */
