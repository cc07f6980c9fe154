// SPDX-License-Identifier: GPL-2.0
/* Reading the view, under RCU. */

#include "core/view.h"

/* The best link to @node in @record, which may be NULL. */
const struct spider_record_link *
spider_record_find(const struct spider_record *record, u16 node)
{
	unsigned int count = record ? ntohs(record->body.n_links) : 0;
	unsigned int low = 0, high = count, middle;

	while (low < high) {
		middle = (low + high) / 2;
		if (spider_link_node(&record->body.links[middle]) < node)
			low = middle + 1;
		else
			high = middle;
	}

	if (low == count || spider_link_node(&record->body.links[low]) != node)
		return NULL;
	return &record->body.links[low];
}

/* What a node that is out of reach last said may be long out of date. */
static bool spider_says_down(struct spider_view *view,
			     const struct spider_table *table, u16 node,
			     u16 peer)
{
	const struct spider_record_link *link;

	if (node != READ_ONCE(view->self) && !spider_table_route(table, node))
		return false;

	link = spider_record_find(xa_load(&view->records, node), peer);
	return link && spider_link_health(link) == SPIDER_HEALTH_DOWN;
}

/* Whether a detour that starts here is known to be broken. @via may be NULL. */
bool spider_via_is_dead(struct spider_view *view, struct spider_via *via)
{
	const struct spider_table *table = rcu_dereference(view->table);
	u16 from = READ_ONCE(view->self);
	bool dead = false;
	unsigned int i;
	u32 verdict;

	if (!via || !table)
		return false;

	verdict = READ_ONCE(via->verdict);
	if ((verdict & ~1) == table->revision << 1)
		return verdict & 1;

	for (i = 0; i < via->len && !dead; from = via->nodes[i++])
		dead = spider_says_down(view, table, from, via->nodes[i]) ||
		       spider_says_down(view, table, via->nodes[i], from);

	WRITE_ONCE(via->verdict, table->revision << 1 | dead);
	return dead;
}
