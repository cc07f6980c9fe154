/* SPDX-License-Identifier: GPL-2.0 */
/* What the folders above may ask of a link. */
#ifndef _SPIDER_LINK_LINK_H
#define _SPIDER_LINK_LINK_H

#include "core/port.h"

/* From the packet path. */
void spider_link_heard(struct spider_port *port, struct spider_hdr *hdr);
void spider_link_hello(struct spider_port *port, struct sk_buff *skb);
void spider_link_misaddressed(struct spider_port *port, struct sk_buff *skb);
void spider_link_errands(struct spider_port *port, struct sk_buff *skb);
void spider_link_wake(struct spider_port *port);

/* Under the RTNL. */
void spider_link_init(struct spider_link *link);
void spider_link_configure(struct spider_port *port, enum spider_role role,
			   const struct spider_link_settings *settings);
void spider_link_refresh(struct spider_port *port);
void spider_link_drain(struct spider_port *port, bool drain);

/* The notifier tells of lost carrier up to a second late, so frames look. */
static inline enum spider_health spider_port_health(struct spider_port *port)
{
	enum spider_health health = READ_ONCE(port->health);

	if (likely(spider_has_carrier(rcu_dereference(port->dev))))
		return health;

	if (health != SPIDER_HEALTH_DOWN)
		spider_link_wake(port);
	return SPIDER_HEALTH_DOWN;
}

static inline bool spider_port_usable(struct spider_port *port)
{
	return port && spider_port_health(port) != SPIDER_HEALTH_DOWN;
}

#endif /* _SPIDER_LINK_LINK_H */
