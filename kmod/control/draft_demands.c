// SPDX-License-Identifier: GPL-2.0
/* The demands that start or end at this node, as a plan is built and freed. */

#include <linux/random.h>
#include <linux/slab.h>

#include "control/draft.h"
#include "egress/order.h"
#include "ingress/balance.h"
#include "ingress/match.h"

static struct spider_stream *spider_stream_get(struct spider_dev *sp, u64 label)
{
	struct spider_stream *stream;
	struct spider_demand *old;
	int slot;

	for (slot = 0; slot < SPIDER_SLOTS; slot++) {
		old = spider_demand_find(spider_plan_in(sp, slot), label);
		if (old) {
			old->stream->users++;
			return old->stream;
		}
	}

	stream = kzalloc(sizeof(*stream), GFP_KERNEL_ACCOUNT);
	if (!stream)
		return NULL;

	stream->pcpu = __netdev_alloc_pcpu_stats(struct spider_mark,
						 GFP_KERNEL_ACCOUNT);
	if (!stream->pcpu) {
		kfree(stream);
		return NULL;
	}

	/* Far from where we were before a restart, so the egress can tell. */
	atomic_set(&stream->sequence, get_random_u32());
	stream->label = label;
	stream->users = 1;
	return stream;
}

static void spider_stream_put(struct spider_stream *stream)
{
	if (!stream || --stream->users)
		return;

	spider_order_free(rtnl_dereference(stream->order));
	free_percpu(stream->pcpu);
	kfree(stream);
}

/* In a sparse xarray, an entry can cost nodes of its own. */
static size_t spider_demand_overhead(void)
{
	return 2 * sizeof(struct xa_node) + sizeof(struct spider_stream) +
	       num_possible_cpus() * sizeof(struct spider_mark);
}

/* Returns a demand for the caller to fill in, or an error pointer. */
struct spider_demand *spider_demand_add(struct spider_plan *plan, u64 label,
					unsigned int n_choices)
{
	struct spider_demand *demand;
	size_t size = struct_size(demand, choices, n_choices);
	int err;

	err = spider_quota_memory(&plan->quota,
				  size + spider_demand_overhead());
	if (err)
		return ERR_PTR(err);
	if (plan->n_demands == SPIDER_MAX_PATHS)
		return ERR_PTR(-E2BIG);

	demand = kzalloc(size, GFP_KERNEL_ACCOUNT);
	if (!demand)
		return ERR_PTR(-ENOMEM);

	err = xa_insert(&plan->demands, spider_demand_index(plan, label),
			demand, GFP_KERNEL_ACCOUNT);
	if (err) {
		kfree(demand);
		return ERR_PTR(err == -EBUSY ? -EEXIST : err);
	}

	plan->n_demands++;
	demand->label = label;
	demand->n_choices = n_choices;
	return demand;
}

/* The demands with a match follow the one of class 0, which is at @first. */
static int spider_pair_add_rules(struct spider_plan *plan,
				 struct spider_pair *pair, unsigned long first,
				 struct netlink_ext_ack *extack)
{
	unsigned long last = first | SPIDER_INDEX_CLASS;
	struct spider_demand *demand;
	struct spider_rules *rules;
	unsigned int count = 0;
	unsigned long index;

	xa_for_each_range(&plan->demands, index, demand, first + 1, last)
		count++;
	if (!count)
		return 0;

	rules = spider_rules_alloc(&plan->quota, count);
	if (IS_ERR(rules))
		return PTR_ERR(rules);
	pair->rules = rules;

	xa_for_each_range(&plan->demands, index, demand, first + 1, last) {
		if (spider_rules_add(rules, demand)) {
			NL_SET_ERR_MSG(extack,
				       "Too many different kinds of match toward one node");
			return -E2BIG;
		}
		cond_resched();
	}
	return spider_quota_fanout(&plan->quota, spider_rules_shapes(rules));
}

static int spider_pair_add(struct spider_plan *plan, unsigned long index,
			   struct spider_demand *plain,
			   struct netlink_ext_ack *extack)
{
	size_t size = (SPIDER_MAX_NODE_ID + 1) * sizeof(*plan->pairs);
	struct spider_pair *pair;
	int err;

	err = spider_quota_fanout(&plan->quota, 1);
	if (err)
		return err;

	if (!plan->pairs) {
		err = spider_quota_memory(&plan->quota, size);
		if (err)
			return err;

		plan->pairs = kvzalloc(size, GFP_KERNEL_ACCOUNT);
		if (!plan->pairs)
			return -ENOMEM;
	}

	pair = kzalloc(sizeof(*pair), GFP_KERNEL_ACCOUNT);
	if (!pair)
		return -ENOMEM;

	pair->plain = plain;
	plan->pairs[spider_label_egress(plain->label)] = pair;
	list_add_tail(&pair->list, &plan->pair_list);
	return spider_pair_add_rules(plan, pair, index, extack);
}

static int spider_demand_seal_ingress(struct spider_plan *plan,
				      unsigned long index,
				      struct spider_demand *demand,
				      struct netlink_ext_ack *extack)
{
	struct spider_choice *choice;
	unsigned int i;
	u64 label;
	int err;

	for (i = 0; i < demand->n_choices; i++) {
		choice = &demand->choices[i];
		label = spider_label_sibling(demand->label, choice->generation);
		choice->path = spider_plan_path(plan, label);
		if (!choice->path ||
		    choice->path->kind != SPIDER_PATH_PRIMARY) {
			NL_SET_ERR_MSG(extack,
				       "A demand chooses a primary path that the plan lacks");
			return -ENOENT;
		}
		demand->total_weight += choice->weight;
	}

	if (demand->n_choices > 1 && demand->select != SPIDER_SELECT_HASH) {
		err = spider_flows_need(plan);
		if (err)
			return err;
	}

	if (!spider_label_class(demand->label))
		return spider_pair_add(plan, index, demand, extack);

	if (!spider_plan_pair(plan, spider_label_egress(demand->label))) {
		NL_SET_ERR_MSG(extack,
			       "A demand with a match needs one of class 0 beside it");
		return -ENOENT;
	}
	return 0;
}

static int spider_demand_seal_egress(struct spider_plan *plan,
				     struct spider_demand *demand)
{
	if (!demand->flags)
		return 0;

	return spider_order_need(plan, demand->stream);
}

static int spider_demands_own_paths(struct spider_plan *plan,
				    struct netlink_ext_ack *extack)
{
	struct spider_path *path;
	unsigned long index;

	xa_for_each(&plan->paths, index, path) {
		if (path->kind != SPIDER_PATH_PRIMARY || path->next)
			continue;

		path->demand = spider_demand_find(plan, path->label);
		if (!path->demand) {
			NL_SET_ERR_MSG(extack,
				       "A path ends here, but the plan lacks its demand");
			return -ENOENT;
		}
		cond_resched();
	}
	return 0;
}

int spider_demands_seal(struct spider_plan *plan,
			struct netlink_ext_ack *extack)
{
	struct spider_demand *demand;
	unsigned long index;
	int err;

	xa_for_each(&plan->demands, index, demand) {
		demand->stream = spider_stream_get(plan->sp, demand->label);
		if (!demand->stream)
			return -ENOMEM;

		if (demand->n_choices)
			err = spider_demand_seal_ingress(plan, index, demand,
							 extack);
		else
			err = spider_demand_seal_egress(plan, demand);
		if (err)
			return err;
		cond_resched();
	}

	return spider_demands_own_paths(plan, extack);
}

void spider_demands_free(struct spider_plan *plan)
{
	struct spider_pair *pair, *next;
	struct spider_demand *demand;
	unsigned long index;

	list_for_each_entry_safe(pair, next, &plan->pair_list, list) {
		kvfree(pair->rules);
		kfree(pair);
	}
	xa_for_each(&plan->demands, index, demand) {
		spider_stream_put(demand->stream);
		kfree(demand);
		cond_resched();
	}
	kvfree(plan->pairs);
	xa_destroy(&plan->demands);
}
