// SPDX-License-Identifier: GPL-2.0
/* Building a plan's tables, out of the packets' sight, and freeing them. */

#include <linux/log2.h>
#include <linux/random.h>
#include <linux/slab.h>

#include "control/draft.h"
#include "control/ports.h"
#include "control/tunnels.h"
#include "ingress/balance.h"
#include "news/news.h"
#include "path/reroute_state.h"
#include "path/rescue.h"

/* An entry in an xarray and in a hash table, on top of the object itself. */
#define SPIDER_INDEX_COST (5 * sizeof(void *))

struct spider_plan *spider_plan_alloc(struct spider_dev *sp)
{
	struct spider_plan *plan;

	plan = kzalloc(sizeof(*plan), GFP_KERNEL_ACCOUNT);
	if (!plan)
		return NULL;

	plan->sp = sp;
	INIT_LIST_HEAD(&plan->pair_list);
	INIT_LIST_HEAD(&plan->edges);
	xa_init_flags(&plan->names, XA_FLAGS_ACCOUNT);
	xa_init_flags(&plan->ports, XA_FLAGS_ACCOUNT);
	xa_init_flags(&plan->paths, XA_FLAGS_ACCOUNT);
	xa_init_flags(&plan->demands, XA_FLAGS_ACCOUNT);
	spider_quota_init(&plan->quota, sp->dev);
	return plan;
}

/* No frame may be able to find the plan any more. */
void spider_plan_free(struct spider_plan *plan)
{
	struct spider_plan_port *want;
	struct spider_path *path;
	unsigned long index;
	char *name;

	if (!plan)
		return;

	/* Paths before ports: until it is stopped, a path's timer probes. */
	xa_for_each(&plan->paths, index, path) {
		spider_reroute_free(path->reroute);
		kfree(path);
		cond_resched();
	}
	spider_demands_free(plan);
	spider_flows_put(plan->flows);

	xa_for_each(&plan->ports, index, want) {
		spider_tunnel_free(want->tunnel);
		spider_port_put(want->port);
		kfree(want);
	}
	xa_for_each(&plan->names, index, name)
		kfree(name);

	xa_destroy(&plan->names);
	xa_destroy(&plan->ports);
	xa_destroy(&plan->paths);
	spider_quota_release(&plan->quota);
	kvfree(plan->buckets);
	kfree(plan);
}

/* Stores a copy of @object. Returns it, or an error pointer. */
static void *spider_plan_store(struct spider_plan *plan, struct xarray *xa,
			       unsigned long index, const void *object,
			       size_t size)
{
	void *copy;
	int err;

	err = spider_quota_memory(&plan->quota, size + SPIDER_INDEX_COST);
	if (err)
		return ERR_PTR(err);

	copy = kmemdup(object, size, GFP_KERNEL_ACCOUNT);
	if (!copy)
		return ERR_PTR(-ENOMEM);

	err = xa_insert(xa, index, copy, GFP_KERNEL_ACCOUNT);
	if (err) {
		kfree(copy);
		return ERR_PTR(err == -EBUSY ? -EEXIST : err);
	}
	return copy;
}

int spider_plan_add_name(struct spider_plan *plan, u16 node, const char *name)
{
	return PTR_ERR_OR_ZERO(spider_plan_store(plan, &plan->names, node, name,
						 strlen(name) + 1));
}

struct spider_plan_port *spider_plan_port(struct spider_plan *plan,
					  const char *name)
{
	struct spider_plan_port *want;
	unsigned long index;

	if (!plan)
		return NULL;

	xa_for_each(&plan->ports, index, want)
		if (!strcmp(want->port->name, name))
			return want;
	return NULL;
}

static int spider_plan_charge_port(struct spider_plan *plan,
				   const struct spider_plan_port *want)
{
	const struct spider_link_settings *link = &want->link;
	size_t size = sizeof(struct spider_port) +
		      sizeof(struct spider_neighbour) +
		      num_possible_cpus() * sizeof(struct spider_port_pcpu);

	if (want->role == SPIDER_ROLE_EDGE)
		return spider_quota_memory(&plan->quota, size) ?:
			       spider_quota_fanout(&plan->quota, 1);

	return spider_quota_memory(&plan->quota, size + link->replay_size) ?:
		       spider_quota_timer(&plan->quota, SPIDER_TEST_SPACING);
}

int spider_plan_add_port(struct spider_plan *plan, const char *name,
			 const struct spider_plan_port *want)
{
	struct spider_plan_port *copy;
	struct spider_port *port;
	int err;

	if (spider_plan_port(plan, name))
		return -EEXIST;
	if (plan->n_ports == SPIDER_MAX_PORTS)
		return -E2BIG;

	err = spider_plan_charge_port(plan, want);
	if (err)
		return err;

	port = spider_port_get(plan->sp, name);
	if (!port)
		return -ENOMEM;

	copy = spider_plan_store(plan, &plan->ports, plan->n_ports, want,
				 sizeof(*want));
	if (IS_ERR(copy)) {
		spider_port_put(port);
		return PTR_ERR(copy);
	}
	copy->port = port;
	if (copy->tunnel)
		copy->tunnel->port = port;
	plan->n_ports++;
	plan->replay_size = max(plan->replay_size, want->link.replay_size);

	if (want->role == SPIDER_ROLE_EDGE)
		list_add_tail(&copy->edge, &plan->edges);
	return 0;
}

static struct spider_path *
spider_plan_store_path(struct spider_plan *plan, const struct spider_path *want)
{
	struct spider_path *path;

	if (plan->n_paths - plan->n_forks == SPIDER_MAX_PATHS)
		return ERR_PTR(-E2BIG);

	path = spider_plan_store(plan, &plan->paths, plan->n_paths, want,
				 sizeof(*want));
	if (!IS_ERR(path))
		plan->n_paths++;
	return path;
}

/* What comes back along a detour has the detour's label, so its reroute node
 * must know that label too.
 */
static int spider_plan_add_forks(struct spider_plan *plan,
				 const struct spider_path *path)
{
	struct spider_path fork = { .kind = SPIDER_PATH_FORK };
	const struct spider_reroute *reroute = path->reroute;
	struct spider_path *copy;
	unsigned int i, j;
	u16 generation;

	fork.primary = spider_label_generation(path->label);

	for (i = 0; i < reroute->n_faults; i++) {
		generation = reroute->faults[i].generation;
		for (j = 0; reroute->faults[j].generation != generation; j++)
			;
		if (j < i || generation == fork.primary)
			continue;

		fork.label = spider_label_sibling(path->label, generation);
		copy = spider_plan_store_path(plan, &fork);
		if (IS_ERR(copy))
			return PTR_ERR(copy);
		plan->n_forks++;
	}
	return 0;
}

/* Takes over @want->reroute, even if it fails. */
int spider_plan_add_path(struct spider_plan *plan,
			 const struct spider_path *want)
{
	struct spider_path *path = spider_plan_store_path(plan, want);

	if (IS_ERR(path)) {
		spider_reroute_free(want->reroute);
		return PTR_ERR(path);
	}

	path->protected = path->bounce || spider_path_fault(path, path->hop);
	if (!path->reroute)
		return 0;

	path->reroute->path = path;
	return spider_plan_add_forks(plan, path);
}

static int spider_plan_hash_paths(struct spider_plan *plan,
				  struct netlink_ext_ack *extack)
{
	unsigned int bits = order_base_2(plan->n_paths) + 1;
	struct spider_path *path, **bucket;
	unsigned long index;

	plan->multiplier = get_random_u64() | 1;
	plan->shift = 64 - bits;
	plan->buckets = kvcalloc(BIT(bits), sizeof(*plan->buckets),
				 GFP_KERNEL_ACCOUNT);
	if (!plan->buckets)
		return -ENOMEM;

	xa_for_each(&plan->paths, index, path) {
		if (spider_plan_path(plan, path->label)) {
			NL_SET_ERR_MSG(extack, "Two paths have the same label");
			return -EEXIST;
		}

		bucket = spider_plan_bucket(plan, path->label);
		path->chain = *bucket;
		*bucket = path;
		cond_resched();
	}
	return 0;
}

static int spider_plan_charge_rescue(struct spider_plan *plan)
{
	/* The allocator rounds records up, and their index comes on top. */
	u64 size = 2 * SPIDER_USERNS_VIEW + SPIDER_HOLD_SIZE;

	size += spider_table_max_size();
	return spider_quota_memory(&plan->quota, size) ?:
		       spider_quota_timer(&plan->quota, SPIDER_NEWS_PERIOD);
}

/* Checks that the parts of a draft fit together, and links them. */
int spider_plan_seal(struct spider_plan *plan, struct netlink_ext_ack *extack)
{
	size_t entry = sizeof(struct spider_fdb_entry) + SPIDER_INDEX_COST;
	unsigned long sweep = spider_fdb_sweep_period(plan->fdb_ageing * HZ);
	u64 size = sizeof(*plan);
	int err;

	if (plan->quota.limited && plan->fdb_size > SPIDER_USERNS_FDB)
		return -EDQUOT;
	if (spider_plan_learns(plan))
		size += (u64)plan->fdb_size * entry;

	err = spider_quota_memory(&plan->quota, size) ?:
		      spider_quota_timer(&plan->quota, jiffies_to_nsecs(sweep));
	err = err ?: spider_plan_charge_rescue(plan);
	if (err)
		return err;

	err = spider_plan_hash_paths(plan, extack);
	if (err)
		return err;

	plan->time = ktime_get();
	return spider_demands_seal(plan, extack);
}
