// SPDX-License-Identifier: GPL-2.0
/* What makes sense of the keys of Geneve links, and what does not. */
#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#include "plan/geneve.h"
#include "plan/model.h"
#include "plan/warning.h"

uint32_t plan_link_mtu(const struct plan *plan, const struct plan_link *link)
{
	return (plan->mtu ?: PLAN_DEFAULT_MTU) +
	       plan_overhead(plan_link_geneve(plan, link),
			     link->end->address.size);
}

struct plan_address_text plan_format_address(const struct plan_prefix *address)
{
	struct plan_address_text out;

	inet_ntop(address->size == 4 ? AF_INET : AF_INET6, address->addr,
		  out.text, sizeof(out.text));
	return out;
}

static const char *ipv4_problem(uint32_t address)
{
	if (address >> 24 == IN_LOOPBACKNET)
		return "is a loopback address";
	if (!address || address == INADDR_BROADCAST || IN_MULTICAST(address))
		return "is not a unicast address";
	return NULL;
}

const char *plan_address_problem(const struct plan_prefix *address)
{
	struct in6_addr ip;

	memcpy(&ip, address->addr, sizeof(ip));
	if (address->size == 4)
		return ipv4_problem(ntohl(ip.s6_addr32[0]));
	if (IN6_IS_ADDR_LOOPBACK(&ip))
		return "is a loopback address";
	if (IN6_IS_ADDR_UNSPECIFIED(&ip) || IN6_IS_ADDR_MULTICAST(&ip))
		return "is not a unicast address";
	if (IN6_IS_ADDR_V4MAPPED(&ip))
		return "stands for an IPv4 address; write it as one";
	return NULL;
}

int plan_compare_tunnels(const struct plan *plan, const struct plan_port *a,
			 const struct plan_port *b)
{
	int order = memcmp(&a->address, &b->address, sizeof(a->address));

	order = order ?:
			memcmp(&a->peer->address, &b->peer->address,
			       sizeof(a->address));
	return order ?:
		       compare_u64(plan_link_geneve(plan, a->link),
				   plan_link_geneve(plan, b->link));
}

static int by_tunnel(const void *left, const void *right, void *plan)
{
	const struct plan_port *a = *(struct plan_port *const *)left;
	const struct plan_port *b = *(struct plan_port *const *)right;

	return plan_compare_tunnels(plan, a, b) ?:
		       compare_u64(a->link->line, b->link->line);
}

int plan_check_tunnels(const struct plan *plan, const struct plan_node *node,
		       struct plan_error *err)
{
	const struct plan_port *routed[SPIDER_MAX_PORTS];
	size_t count = 0;

	for (size_t i = 0; i < node->n_ports; i++)
		if (node->ports[i]->address.size)
			routed[count++] = node->ports[i];
	qsort_r(routed, count, sizeof(void *), by_tunnel, (void *)plan);
	for (size_t i = 1; i < count; i++)
		if (!plan_compare_tunnels(plan, routed[i - 1], routed[i]))
			return plan_fail(err, plan->source,
					 routed[i]->link->line,
					 "the link has the addresses of that at line %u; give it others, or another \"udp-port\"",
					 routed[i - 1]->link->line);
	return 0;
}

static void warn_of_link(const struct plan *plan, const struct plan_link *link,
			 struct warnings *warnings)
{
	const struct plan_port *end = link->end;

	if (!plan_link_geneve(plan, link)) {
		if (link->udp_port)
			warning_add(warnings, WARNING_NO_EFFECT, link->line,
				    "\"udp-port\" of the link at %s:%s does nothing without \"encapsulation: geneve\"",
				    end->node->name, end->name);
		return;
	}
	for (; end < link->end + 2; end++)
		if (end->offload)
			warning_add(warnings, WARNING_NO_EFFECT,
				    end->node->line,
				    "\"offload\" of %s:%s does nothing: a Geneve link uses its driver's offloads anyway",
				    end->node->name, end->name);
}

void warn_of_geneve(const struct plan *plan, struct warnings *warnings)
{
	bool any = false, takes_kind = false, takes_port = false;

	for (size_t i = 0; i < plan->n_links; i++) {
		const struct plan_link *link = plan->links[i];

		warn_of_link(plan, link, warnings);
		if (!plan_link_geneve(plan, link))
			continue;
		any = true;
		takes_kind |= !link->encapsulation;
		takes_port |= !link->udp_port;
	}
	if (plan->encapsulation == PLAN_GENEVE && !takes_kind)
		warning_add(warnings, WARNING_NO_EFFECT, 0,
			    "\"encapsulation\" at the top level does nothing: no link is without its own");
	if (plan->udp_port && !takes_port)
		warning_add(warnings, WARNING_NO_EFFECT, 0,
			    "\"udp-port\" at the top level does nothing%s",
			    any ? ": it is overridden wherever it would apply" :
				  " without \"encapsulation: geneve\"");
}
