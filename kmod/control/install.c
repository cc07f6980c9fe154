// SPDX-License-Identifier: GPL-2.0
/*
 * Putting plans into effect, entirely or not at all.
 *
 * Claiming the interfaces is the only step that can fail, so it comes first.
 * Then one store publishes the new set of plans, the ports follow it, and what
 * has left the set is freed once no frame can be using it.
 */

#include <linux/delay.h>
#include <linux/slab.h>

#include "control/address.h"
#include "control/draft.h"
#include "control/install.h"
#include "control/slave.h"
#include "core/notify.h"
#include "egress/order.h"
#include "link/carrier.h"
#include "link/link.h"
#include "news/news.h"
#include "path/reroute_state.h"

/* Besides two round trips. The wait holds the RTNL, so it has a limit. */
#define SPIDER_WIND_DOWN     (2 * NSEC_PER_MSEC)
#define SPIDER_MAX_WIND_DOWN (100 * NSEC_PER_MSEC)

/* A staged change may come from a program, long after the operator has set a
 * port down, so only applying brings such a port up again.
 */
enum spider_change {
	SPIDER_APPLYING,
	SPIDER_STAGING,
	SPIDER_COMMITTING,
};

/* The interface that @want asks for, or else the one that its port has. */
struct net_device *spider_wanted_dev(const struct spider_plan_port *want)
{
	struct net *net = dev_net(want->port->sp->dev);
	struct net_device *dev = NULL;

	if (want->ifindex)
		dev = __dev_get_by_index(net, want->ifindex);
	if (!dev && spider_is_routed(want->tunnel)) {
		dev = __dev_get_by_name(net, want->tunnel->interface);
		if (!spider_same_footing(rtnl_dereference(want->port->tunnel),
					 want->tunnel))
			return dev;
	}
	return dev ?: rtnl_dereference(want->port->dev);
}

/* Staging must not disturb the active plan, so it takes no edge port yet, and
 * moves no interface from one port to another.
 */
static bool spider_stage_takes(const struct spider_plan_port *want,
			       struct net_device *dev)
{
	struct net_device *own = rtnl_dereference(want->port->dev);

	if (want->role != SPIDER_ROLE_TRANSPORT ||
	    want->port->role == SPIDER_ROLE_EDGE)
		return false;
	if (want->port->role &&
	    !spider_same_footing(rtnl_dereference(want->port->tunnel),
				 want->tunnel))
		return false;
	if (own)
		return own == dev;
	return spider_is_routed(want->tunnel) ||
	       !netdev_master_upper_dev_get(dev);
}

/* Routed links alone can share an interface. */
static bool spider_claims_clash(const struct spider_claim *a,
				const struct spider_claim *b)
{
	return a->dev == b->dev &&
	       !(spider_is_routed(a->tunnel) && spider_is_routed(b->tunnel));
}

static int spider_claim_port(const struct spider_plan *plan,
			     const struct spider_plan_port *want,
			     enum spider_change change,
			     struct spider_claim *claims, unsigned int index,
			     struct netlink_ext_ack *extack)
{
	struct net_device *dev = spider_wanted_dev(want);
	struct spider_claim claim = {
		.dev = dev,
		.tunnel = want->tunnel,
		.offload = want->link.offload,
		.reopen = change == SPIDER_APPLYING,
	};
	unsigned int i;
	int err;

	if (!dev)
		return 0;

	for (i = 0; i < index && !spider_claims_clash(&claims[i], &claim); i++)
		;

	if (i < index) {
		NL_SET_ERR_MSG(extack, "The interface is wanted for two ports");
		err = -EEXIST;
	} else if (change == SPIDER_STAGING && !spider_stage_takes(want, dev)) {
		err = spider_slave_check(plan->sp, &claim, extack);
	} else {
		claims[index] = claim;
		err = spider_slave_claim(plan, want->role, &claims[index],
					 extack);
	}

	if (err)
		nl_set_extack_cookie_u64(extack, dev->ifindex);
	return err;
}

static int spider_take_ports(struct spider_plan *plan,
			     enum spider_change change,
			     struct netlink_ext_ack *extack)
{
	struct spider_plan_port *want;
	struct spider_claim *claims;
	unsigned long index;
	int err = 0;

	claims = kcalloc(plan->n_ports, sizeof(*claims), GFP_KERNEL);
	if (!claims)
		return -ENOMEM;

	xa_for_each(&plan->ports, index, want) {
		err = spider_claim_port(plan, want, change, claims, index,
					extack);
		if (err)
			goto err_unclaim;
	}

	xa_for_each(&plan->ports, index, want) {
		if (!claims[index].dev)
			continue;
		spider_slave_bind(want->port, &claims[index]);
		want->ifindex = 0;
	}
	spider_slaves_release_unbound(plan->sp);
	goto out;

err_unclaim:
	while (index--)
		spider_slave_unclaim(plan->sp, &claims[index]);
out:
	kfree(claims);
	return err;
}

/* The plan that decides what @port is, if any. The active one has the say; the
 * others only keep their links going.
 */
static struct spider_plan *spider_port_plan(const struct spider_port *port,
					    const struct spider_plans *plans)
{
	const struct spider_plan_port *want;
	int slot;

	for (slot = 0; slot < SPIDER_SLOTS; slot++) {
		want = spider_plan_port(plans->slot[slot], port->name);
		if (want &&
		    (slot == SPIDER_ACTIVE || want->role != SPIDER_ROLE_EDGE))
			return plans->slot[slot];
	}
	return NULL;
}

/* A neighbour may still have a plan that uses a link which @plans give up. So
 * such links are drained first, for as long as it takes to tell them.
 */
static void spider_wind_down_ports(struct spider_dev *sp,
				   const struct spider_plans *plans)
{
	const struct spider_plan_port *want;
	struct spider_port *port;
	ktime_t rtt, wait = 0;

	list_for_each_entry(port, &sp->ports, list) {
		if (READ_ONCE(port->health) == SPIDER_HEALTH_DOWN)
			continue;

		want = spider_plan_port(spider_port_plan(port, plans),
					port->name);
		if (want && want->role == SPIDER_ROLE_TRANSPORT)
			continue;

		spider_link_drain(port, true);

		/* A torn value can only make the wait shorter or longer. */
		rtt = data_race(port->link.session.rtt.delay);
		wait = max(wait, SPIDER_WIND_DOWN + 2 * rtt);
	}

	if (wait && !spider_is_limited(sp->dev))
		fsleep(ktime_to_us(min_t(ktime_t, wait, SPIDER_MAX_WIND_DOWN)));
}

/* Returns true if the port has ceased to be an edge. */
static bool spider_configure_port(struct spider_port *port,
				  const struct spider_plans *plans)
{
	const struct spider_plan *active = plans->slot[SPIDER_ACTIVE];
	struct spider_plan *plan = spider_port_plan(port, plans);
	struct spider_link_settings settings = {};
	enum spider_role role = SPIDER_ROLE_NONE;
	enum spider_role old_role = port->role;
	struct spider_tunnel *tunnel = NULL;
	const struct spider_plan_port *want;

	want = spider_plan_port(plan, port->name);
	if (want) {
		role = want->role;
		tunnel = want->tunnel;
		settings = want->link;
		settings.node = plan->node;
		settings.full_size = plan->mtu + SPIDER_OVERHEAD + ETH_HLEN;
		settings.plan = active ? active->id : 0;
		settings.min_period = spider_min_period(port->sp->dev);
	}

	if (tunnel)
		WRITE_ONCE(tunnel->active, plan == active);
	if (role != SPIDER_ROLE_NONE)
		spider_slave_set_tunnel(port, tunnel);
	spider_link_configure(port, role, &settings);

	if (role == SPIDER_ROLE_NONE) {
		spider_slave_vacate(port);
		spider_slave_set_tunnel(port, NULL);
	}
	return old_role == SPIDER_ROLE_EDGE && role != old_role;
}

static void spider_configure_ports(struct spider_dev *sp,
				   const struct spider_plans *plans)
{
	const struct spider_plan *plan = plans->slot[SPIDER_ACTIVE] ?:
						 plans->slot[SPIDER_STAGED];
	struct spider_port *port;
	bool lost_edge = false;

	list_for_each_entry(port, &sp->ports, list)
		lost_edge |= spider_configure_port(port, plans);

	/* A frame that has seen the old role may yet learn an address there. */
	if (lost_edge) {
		synchronize_net();
		spider_fdb_sweep(&sp->fdb);
	}

	spider_news_configure(sp, plan ? plan->node : 0);
}

/* Calls @fn for each path of @old with a state, and its like in @plan. */
static void spider_pair_reroutes(struct spider_plan *plan,
				 struct spider_plan *old,
				 void (*fn)(struct spider_reroute *reroute,
					    struct spider_reroute *old))
{
	struct spider_path *path, *old_path;
	unsigned long index;

	if (!old || old == plan)
		return;

	xa_for_each(&old->paths, index, old_path) {
		path = spider_plan_path(plan, old_path->label);
		if (path && old_path->reroute)
			fn(path->reroute, old_path->reroute);
		cond_resched();
	}
}

static void spider_hand_over(struct spider_reroute *reroute,
			     struct spider_reroute *old)
{
	if (reroute)
		spider_reroute_inherit(reroute, old);
}

/* Probe replies now find the new path, so the old would probe for ever. */
static void spider_retire(struct spider_reroute *reroute,
			  struct spider_reroute *old)
{
	spider_reroute_reset(old);
}

static void spider_activate(struct spider_plan *plan,
			    const struct spider_plan *old)
{
	struct net_device *dev = plan->sp->dev;
	bool learns = spider_plan_learns(plan);

	spider_fdb_configure(&plan->sp->fdb, learns ? plan->fdb_size : 0,
			     plan->fdb_ageing);
	spider_order_configure(plan);
	if (!old)
		spider_address_choose(plan);

	/* An MTU that the operator has set lasts until the plan's changes. */
	if (plan->mtu != (old ? old->mtu : ETH_DATA_LEN))
		dev_set_mtu(dev, plan->mtu);
}

static bool spider_plans_hold(const struct spider_plans *plans,
			      const struct spider_plan *plan)
{
	int slot;

	for (slot = 0; slot < SPIDER_SLOTS; slot++)
		if (plans->slot[slot] == plan)
			return true;
	return false;
}

static void spider_publish(struct spider_dev *sp, struct spider_plan *active,
			   struct spider_plan *staged,
			   struct spider_plan *previous)
{
	struct spider_plans *old = rtnl_dereference(sp->plans);
	struct spider_plans *new = &sp->plan_sets[old == sp->plan_sets];
	struct spider_plan *was_active = old->slot[SPIDER_ACTIVE];
	int slot;

	if (active && active != was_active) {
		spider_pair_reroutes(active, was_active, spider_hand_over);
		spider_activate(active, was_active);
	}

	new->slot[SPIDER_ACTIVE] = active;
	new->slot[SPIDER_STAGED] = staged;
	new->slot[SPIDER_PREVIOUS] = previous;
	rcu_assign_pointer(sp->plans, new);
	sp->revision = sp->revision + 1 ?: 1;

	spider_wind_down_ports(sp, new);
	spider_configure_ports(sp, new);

	/* After this no frame holds the old set, which the next change writes
	 * over, nor an address that led to a port without a role.
	 */
	synchronize_net();

	spider_pair_reroutes(active, previous, spider_retire);
	for (slot = 0; slot < SPIDER_SLOTS; slot++)
		if (!spider_plans_hold(new, old->slot[slot]))
			spider_plan_free(old->slot[slot]);

	spider_carrier_update(sp, 0);
	if (sp->dev->reg_state == NETREG_REGISTERED)
		spider_notify(sp, spider_plan_event(sp));
}

int spider_install_apply(struct spider_plan *plan,
			 struct netlink_ext_ack *extack)
{
	int err = spider_take_ports(plan, SPIDER_APPLYING, extack);

	if (!err)
		spider_publish(plan->sp, plan, NULL, NULL);
	return err;
}

/* The previous plan stays: some node may never have committed the active. */
int spider_install_stage(struct spider_plan *plan,
			 struct netlink_ext_ack *extack)
{
	struct spider_dev *sp = plan->sp;
	int err;

	err = spider_take_ports(plan, SPIDER_STAGING, extack);
	if (!err)
		spider_publish(sp, spider_plan_in(sp, SPIDER_ACTIVE), plan,
			       spider_plan_in(sp, SPIDER_PREVIOUS));
	return err;
}

int spider_install_commit(struct spider_dev *sp, struct netlink_ext_ack *extack)
{
	struct spider_plan *plan = spider_plan_in(sp, SPIDER_STAGED);
	int err;

	err = spider_take_ports(plan, SPIDER_COMMITTING, extack);
	if (!err)
		spider_publish(sp, plan, NULL,
			       spider_plan_in(sp, SPIDER_ACTIVE));
	return err;
}

void spider_install_prune(struct spider_dev *sp)
{
	spider_publish(sp, spider_plan_in(sp, SPIDER_ACTIVE), NULL, NULL);
}

void spider_draft_discard(struct spider_dev *sp)
{
	ASSERT_RTNL();

	spider_plan_free(sp->draft);
	sp->draft = NULL;
	WRITE_ONCE(sp->draft_owner, 0);
}

void spider_uninstall(struct spider_dev *sp)
{
	spider_draft_discard(sp);
	spider_publish(sp, NULL, NULL, NULL);
}
