// SPDX-License-Identifier: GPL-2.0
/* The life of a port, which lasts for as long as some plan names it. */

#include <linux/slab.h>

#include "control/ports.h"
#include "link/link.h"
#include "link/replay.h"
#include "path/resend.h"

static struct spider_port *spider_port_find(struct spider_dev *sp,
					    const char *name)
{
	struct spider_port *port;

	ASSERT_RTNL();

	list_for_each_entry(port, &sp->ports, list)
		if (!strcmp(port->name, name))
			return port;
	return NULL;
}

static void spider_port_free(struct spider_port *port)
{
	kfree(port->neighbour);
	free_percpu(port->pcpu);
	kfree(port);
}

/* A new port has no role, and so does nothing, until a plan takes effect. */
struct spider_port *spider_port_get(struct spider_dev *sp, const char *name)
{
	struct spider_port *port = spider_port_find(sp, name);
	int cpu;

	if (port) {
		port->users++;
		return port;
	}

	port = kzalloc(sizeof(*port), GFP_KERNEL_ACCOUNT);
	if (!port)
		return NULL;

	port->pcpu = alloc_percpu_gfp(struct spider_port_pcpu,
				      GFP_KERNEL_ACCOUNT);
	port->neighbour = kzalloc(sizeof(*port->neighbour), GFP_KERNEL_ACCOUNT);
	if (!port->pcpu || !port->neighbour) {
		spider_port_free(port);
		return NULL;
	}

	for_each_possible_cpu(cpu) {
		u64_stats_init(&per_cpu_ptr(port->pcpu, cpu)->rx.syncp);
		u64_stats_init(&per_cpu_ptr(port->pcpu, cpu)->tx.syncp);
	}

	port->sp = sp;
	port->users = 1;
	port->neighbour->port = port;
	INIT_LIST_HEAD(&port->neighbour->list);
	port->health = SPIDER_HEALTH_DOWN;
	strscpy(port->name, name, sizeof(port->name));
	spider_link_init(&port->link);
	spider_resend_init(port);
	list_add_tail(&port->list, &sp->ports);
	return port;
}

/* By the last put the port has lost its role and its interface, and a grace
 * period has passed since any frame could find it. Nothing rearms its timers.
 */
void spider_port_put(struct spider_port *port)
{
	ASSERT_RTNL();

	if (--port->users)
		return;

	WARN_ON_ONCE(port->role || rcu_access_pointer(port->dev) ||
		     rcu_access_pointer(port->tunnel));
	hrtimer_cancel(&port->link.timer);
	spider_replay_destroy(&port->replay);
	list_del(&port->list);
	spider_port_free(port);
}
