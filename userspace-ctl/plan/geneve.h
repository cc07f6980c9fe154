/* SPDX-License-Identifier: GPL-2.0 */
/* How a link carries its frames: raw, or in Geneve over a cable or routers. */
#ifndef SPIDER_PLAN_GENEVE_H
#define SPIDER_PLAN_GENEVE_H

#include <netinet/in.h>

#include "plan/plan.h"

#define PLAN_DEFAULT_UDP_PORT 6081

/* Its UDP port, or 0 if the link is raw. */
static inline uint32_t plan_link_geneve(const struct plan *plan,
					const struct plan_link *link)
{
	if ((link->encapsulation ?: plan->encapsulation) != PLAN_GENEVE)
		return 0;
	return link->udp_port ?: plan->udp_port ?: PLAN_DEFAULT_UDP_PORT;
}

/* What a transport port's MTU must exceed the hosts' by. A Geneve link without
 * addresses runs over IPv4.
 */
static inline uint32_t plan_overhead(bool geneve, uint8_t address_size)
{
	if (!geneve)
		return SPIDER_OVERHEAD;
	return address_size == 16 ? SPIDER_OVERHEAD_IPV6 : SPIDER_OVERHEAD_IPV4;
}

uint32_t plan_link_mtu(const struct plan *plan, const struct plan_link *link);

struct plan_address_text {
	char text[INET6_ADDRSTRLEN];
};

/* Without the length of the prefix. */
struct plan_address_text plan_format_address(const struct plan_prefix *address);

/* NULL for an address that a link's end may have, else as in "is multicast". */
const char *plan_address_problem(const struct plan_prefix *address);

/* By both ends' addresses, and then by UDP port. */
int plan_compare_tunnels(const struct plan *plan, const struct plan_port *a,
			 const struct plan_port *b);

/* Fails if a packet could not tell which of the node's links it came by. */
int plan_check_tunnels(const struct plan *plan, const struct plan_node *node,
		       struct plan_error *err);

#endif /* SPIDER_PLAN_GENEVE_H */
