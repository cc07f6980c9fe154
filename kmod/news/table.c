// SPDX-License-Identifier: GPL-2.0
/*
 * From the view to one way to each node, by Dijkstra's algorithm. It runs in a
 * work item. Frames go by the last table meanwhile, or wait in path/rescue.c.
 */

#include <linux/rbtree.h>
#include <linux/slab.h>

#include "core/notify.h"
#include "fsm/stamp.h"
#include "news/view.h"

/* A way's length is one number, in which a degraded link outweighs any cost,
 * and cost any number of hops.
 */
#define SPIDER_METRIC_HOPS     GENMASK_ULL(11, 0)
#define SPIDER_METRIC_COST     GENMASK_ULL(43, 12)
#define SPIDER_METRIC_DEGRADED BIT_ULL(52)

/* One node, during a search. They lie in the order of their ids. */
struct spider_visit {
	struct rb_node node;
	const struct spider_record *record;
	const struct spider_neighbour *neighbour; /* under the view's lock */
	struct spider_port *port;		  /* the neighbour's */
	u64 metric;				  /* 0 until it is reached */
};

struct spider_search {
	struct spider_visit *visits;
	struct rb_root_cached frontier;
	struct spider_table *table;
	u16 self;
};

static bool spider_visit_before(struct rb_node *a, const struct rb_node *b)
{
	const struct spider_visit *x = rb_entry(a, struct spider_visit, node);
	const struct spider_visit *y = rb_entry(b, struct spider_visit, node);

	return x->metric != y->metric ? x->metric < y->metric : x < y;
}

static bool spider_link_is_usable(const struct spider_record_link *link)
{
	return link && spider_link_health(link) != SPIDER_HEALTH_DOWN &&
	       !spider_link_is_old(link);
}

/* A link counts while both ends vouch for it, and as the worse of them says.
 * Returns 0 if it does not.
 */
static u64 spider_link_metric(const struct spider_record_link *there,
			      const struct spider_record_link *back)
{
	u64 metric = FIELD_PREP(SPIDER_METRIC_HOPS, 1);

	if (!spider_link_is_usable(there) || !spider_link_is_usable(back))
		return 0;

	if (spider_link_health(there) != SPIDER_HEALTH_UP ||
	    spider_link_health(back) != SPIDER_HEALTH_UP)
		metric += SPIDER_METRIC_DEGRADED;
	return metric + FIELD_PREP(SPIDER_METRIC_COST,
				   max(ntohl(there->cost), ntohl(back->cost)));
}

static void spider_search_link(struct spider_search *search, u16 from,
			       const struct spider_record_link *link)
{
	const struct spider_visit *near = &search->visits[from];
	struct spider_route *routes = search->table->routes;
	u16 to = spider_link_node(link);
	struct spider_visit *far;
	struct spider_port *port;
	u64 metric;

	if (spider_link_is_old(link) &&
	    spider_link_health(link) != SPIDER_HEALTH_DOWN)
		search->table->whole = false;

	/* No frame could go further, and the metric has room for no more. */
	if (to >= search->table->size || to == search->self ||
	    FIELD_GET(SPIDER_METRIC_HOPS, near->metric) == SPIDER_MAX_HOPS)
		return;

	far = &search->visits[to];
	port = from == search->self ? far->port : routes[from].port;
	metric = spider_link_metric(link,
				    spider_record_find(far->record, from));
	if (!port || !metric ||
	    (far->metric && far->metric <= near->metric + metric))
		return;

	if (far->metric)
		rb_erase_cached(&far->node, &search->frontier);
	far->metric = near->metric + metric;
	rb_add_cached(&far->node, &search->frontier, spider_visit_before);

	routes[to].port = port;
	routes[to].hops = FIELD_GET(SPIDER_METRIC_HOPS, far->metric);
	routes[to].degraded = far->metric >= SPIDER_METRIC_DEGRADED;
}

static void spider_search_run(struct spider_search *search)
{
	struct spider_visit *visit = &search->visits[search->self];
	struct rb_node *nearest;
	unsigned int i;

	while (visit->record) {
		for (i = 0; i < ntohs(visit->record->body.n_links); i++)
			spider_search_link(search, visit - search->visits,
					   &visit->record->body.links[i]);

		nearest = rb_first_cached(&search->frontier);
		if (!nearest)
			break;

		rb_erase_cached(nearest, &search->frontier);
		visit = rb_entry(nearest, struct spider_visit, node);
	}
}

static bool spider_neighbour_is_better(const struct spider_neighbour *one,
				       const struct spider_neighbour *other)
{
	return !other || one->told < other->told ||
	       (one->told == other->told &&
		one->state.cost < other->state.cost);
}

/* Picks the best port to each neighbour. A port outlasts this run of the work,
 * as spider_news_configure() waits for it.
 */
static void spider_search_start(struct spider_search *search,
				struct spider_view *view)
{
	const struct spider_neighbour *neighbour;
	struct spider_visit *visit;

	spin_lock_bh(&view->lock);
	list_for_each_entry(neighbour, &view->neighbours, list) {
		if (neighbour->state.peer >= search->table->size)
			continue;

		visit = &search->visits[neighbour->state.peer];
		if (spider_neighbour_is_better(neighbour, visit->neighbour)) {
			visit->neighbour = neighbour;
			visit->port = neighbour->port;
		}
	}
	spin_unlock_bh(&view->lock);
}

/* What a table and its search take, at the most. */
size_t spider_table_max_size(void)
{
	return SPIDER_NODE_IDS *
	       (sizeof(struct spider_visit) + 2 * sizeof(struct spider_route));
}

/* Records that come meanwhile may or may not be seen, and start a new run. */
static struct spider_table *spider_table_compute(struct spider_view *view)
{
	struct spider_search search = { .frontier = RB_ROOT_CACHED };
	struct spider_record *record;
	struct spider_table *table;
	unsigned long origin;
	u32 revision;
	u16 size;

	spin_lock_bh(&view->lock);
	search.self = view->self;
	size = max(view->top, view->self) + 1;
	revision = view->revision;
	spin_unlock_bh(&view->lock);
	if (!search.self)
		return NULL;

	table = kvzalloc(struct_size(table, routes, size),
			 GFP_KERNEL | __GFP_NOWARN);
	search.visits = kvcalloc(size, sizeof(*search.visits),
				 GFP_KERNEL | __GFP_NOWARN);
	if (!table || !search.visits) {
		kvfree(search.visits);
		kvfree(table);
		return NULL;
	}

	table->revision = revision;
	table->whole = true;
	table->size = size;
	search.table = table;
	spider_search_start(&search, view);

	rcu_read_lock();
	xa_for_each_range(&view->records, origin, record, 1, size - 1) {
		search.visits[origin].record = record;
		table->version += be64_to_cpu(record->body.sequence);
	}
	table->version &= SPIDER_STAMP_VERSION;
	spider_search_run(&search);
	rcu_read_unlock();

	kvfree(search.visits);
	return table;
}

/* The hosts of a node that is lost may turn up elsewhere, and stay quiet. */
static void spider_table_withdraw(struct spider_dev *sp,
				  const struct spider_table *old,
				  const struct spider_table *table)
{
	unsigned int node;

	local_bh_disable();
	for (node = 1; node < old->size; node++)
		if (spider_table_route(old, node) &&
		    !spider_table_route(table, node))
			spider_fdb_withdraw(&sp->fdb, node);
	local_bh_enable();
}

/* Returns the old table. The frames that it was no good for try the new one. */
static struct spider_table *spider_table_publish(struct spider_view *view,
						 struct spider_table *table)
{
	struct spider_hold *hold = &view->hold;
	struct spider_table *old;

	spin_lock_bh(&hold->lock);
	if (!skb_queue_empty(&hold->waiting)) {
		skb_queue_splice_init(&hold->waiting, &hold->retrying);
		hrtimer_start(&hold->timer, ktime_get(), HRTIMER_MODE_ABS_SOFT);
	}
	old = rcu_replace_pointer(view->table, table,
				  lockdep_is_held(&hold->lock));
	spin_unlock_bh(&hold->lock);
	return old;
}

/* A record that @table lacks is announced with the next, which is due. */
static void spider_table_announce(struct spider_view *view,
				  const struct spider_table *table)
{
	struct spider_dev *sp = spider_view_dev(view);
	unsigned int origin = 0;

	for (;;) {
		spin_lock_bh(&view->lock);
		origin = view->revision != table->revision ?
				 SPIDER_NODE_IDS :
				 find_next_bit(view->unannounced,
					       SPIDER_NODE_IDS, origin);
		if (origin < SPIDER_NODE_IDS)
			__clear_bit(origin, view->unannounced);
		spin_unlock_bh(&view->lock);
		if (origin == SPIDER_NODE_IDS)
			return;

		spider_notify(sp, spider_fabric_event(sp, origin));
	}
}

void spider_table_work(struct work_struct *work)
{
	struct spider_view *view = container_of(work, typeof(*view), work);
	struct spider_table *table = spider_table_compute(view);
	struct spider_table *old = spider_table_publish(view, table);

	if (old && table)
		spider_table_withdraw(spider_view_dev(view), old, table);
	if (old)
		kvfree_rcu(old, rcu);

	if (table)
		return spider_table_announce(view, table);

	spin_lock_bh(&view->lock);
	spider_view_wake(view, ktime_get() + SPIDER_NEWS_PERIOD);
	spin_unlock_bh(&view->lock);
}
