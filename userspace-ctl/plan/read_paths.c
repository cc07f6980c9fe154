// SPDX-License-Identifier: GPL-2.0
/* Reads and checks the paths that a demand gives. */
#include "plan/reader.h"

/* A path being read. */
struct draft {
	const struct plan_demand *demand;
	struct plan_path path;
	const struct plan_port *hops[SPIDER_MAX_HOPS];

	/* For a backup. */
	const struct plan_path *primary;
	const struct plan_link *failed;
};

static struct plan_link *read_link_name(const struct reader *r,
					const struct doc *doc)
{
	const char *text = read_text(r, doc, "a link");
	struct plan_element element;

	if (!text ||
	    plan_element_at(r->plan, doc->line, text, &element, r->err))
		return NULL;
	if (!element.link)
		read_report(r, doc,
			    "\"%s\" is a node; name a link, as NODE:PORT",
			    text);
	return element.link;
}

/* Of parallel links, a backup keeps its primary's unless that has failed. */
static const struct plan_port *choose_port(const struct draft *draft,
					   const struct plan_node *from,
					   const struct plan_node *to)
{
	const struct plan_port *port = plan_port_toward(from, to,
							draft->failed);

	if (!port)
		return plan_port_toward(from, to, NULL);
	if (!port->parallel || !draft->primary)
		return port;
	for (uint32_t i = 0; i < draft->primary->len; i++) {
		const struct plan_port *hop = draft->primary->hops[i];

		if (hop->node == from && hop->neighbour == to &&
		    hop->link != draft->failed)
			return hop;
	}
	return port;
}

static int read_via(const struct reader *r, const struct doc *via,
		    struct plan_path *path)
{
	const struct doc *items;
	size_t count = read_items(via, &items);

	for (size_t i = 0; i < count; i++) {
		const struct plan_link *link = read_link_name(r, &items[i]);
		bool used = false;

		if (!link)
			return -1;
		for (uint32_t k = 0; k < path->len; k++) {
			const struct plan_port *hop = path->hops[k];
			const struct plan_port *end = link->end;

			if (end->node != hop->node)
				end = end->peer;
			if (end->node == hop->node &&
			    end->neighbour == hop->neighbour) {
				path->hops[k] = end;
				used = true;
			}
		}
		if (!used)
			return read_fail(r, &items[i],
					 "via: \"%s\" joins no two successive nodes of the path",
					 items[i].text);
	}
	return 0;
}

static int read_steps(const struct reader *r, const struct doc *list,
		      struct draft *draft)
{
	const struct plan_node *at = draft->demand->from;
	struct plan_path *path = &draft->path;

	for (size_t i = 1; i < list->count; i++) {
		const struct doc *step = &list->items[i];
		const struct plan_node *next = read_node_name(r, step);
		bool seen = next == at;

		if (!next)
			return -1;
		for (uint32_t k = 0; k < path->len; k++)
			seen |= path->hops[k]->node == next;
		if (seen)
			return read_fail(r, step,
					 "the path visits \"%s\" twice",
					 next->name);
		path->hops[path->len] = choose_port(draft, at, next);
		if (!path->hops[path->len++])
			return read_fail(r, step,
					 "no link joins \"%s\" and \"%s\"",
					 at->name, next->name);
		at = next;
	}
	if (at != draft->demand->to)
		return read_fail(r, list,
				 "the path ends at \"%s\", but the demand at \"%s\"",
				 at->name, draft->demand->to->name);
	return 0;
}

static int read_path(const struct reader *r, const struct doc *list,
		     const struct doc *via, struct draft *draft)
{
	const struct plan_node *first;

	if (list->kind != DOC_LIST || !list->count)
		return read_fail(r, list, "a path must be a list of nodes");
	if (list->count - 1 > SPIDER_MAX_HOPS)
		return read_fail(r, list,
				 "the path has more than %d links, which is the limit",
				 SPIDER_MAX_HOPS);
	first = read_node_name(r, list->items);
	if (!first)
		return -1;
	if (first != draft->demand->from)
		return read_fail(r, list,
				 "the path starts at \"%s\", but the demand at \"%s\"",
				 first->name, draft->demand->from->name);
	draft->path = (struct plan_path){ .hops = draft->hops };
	if (read_steps(r, list, draft))
		return -1;
	return read_via(r, via, &draft->path);
}

static int keep_path(const struct reader *r, struct plan_path *path)
{
	path->hops = arena_copy(&r->plan->store->arena, path->hops, path->len,
				sizeof(void *));
	return path->hops ? 0 : plan_no_memory(r->err);
}

/* Returns the hop of @primary that a backup's "link" names, or -1. */
static int read_hop(const struct reader *r, const struct doc *doc,
		    const struct plan_path *primary)
{
	const struct plan_node *a = NULL, *b = NULL;
	const struct plan_link *link = NULL;

	if (doc_is_scalar(doc)) {
		link = read_link_name(r, doc);
	} else if (doc->kind == DOC_LIST && doc->count == 2) {
		a = read_node_name(r, &doc->items[0]);
		b = a ? read_node_name(r, &doc->items[1]) : NULL;
	} else {
		return read_fail(r, doc,
				 "link must be two nodes, as in [a, b]");
	}
	if (!link && !b)
		return -1;
	for (uint32_t k = 0; k < primary->len; k++) {
		const struct plan_port *hop = primary->hops[k];

		if (hop->link == link ||
		    (hop->node == a && hop->neighbour == b) ||
		    (hop->node == b && hop->neighbour == a))
			return (int)k;
	}
	return read_fail(r, doc,
			 "the link from \"%s\" to \"%s\" is not on the primary path",
			 (link ? link->end[0].node : a)->name,
			 (link ? link->end[1].node : b)->name);
}

static int read_backup(const struct reader *r, const struct doc *map,
		       struct plan_primary *primary, struct draft *draft)
{
	const struct plan_path *path = &primary->path;
	const struct doc *found[MAX_KEYS];
	const struct plan_port *port;
	struct plan_backup *backup;
	int hop;

	if (read_keys(r, map, "a backup", plan_backup_keys, primary, found))
		return -1;
	if (!found[BACKUP_LINK] || !found[BACKUP_PATH])
		return read_fail(r, map,
				 "a backup needs \"link\" and \"path\"");
	hop = read_hop(r, found[BACKUP_LINK], path);
	if (hop < 0)
		return -1;
	port = path->hops[hop];
	backup = &primary->backups[hop];
	if (backup->detour.len)
		return read_fail(r, map,
				 "the link from \"%s\" to \"%s\" has two backups",
				 port->node->name, port->neighbour->name);

	draft->primary = path;
	draft->failed = port->link;
	if (read_path(r, found[BACKUP_PATH], found[BACKUP_VIA], draft))
		return -1;
	for (uint32_t k = 0; k < draft->path.len; k++)
		if (draft->hops[k]->link == port->link)
			return read_fail(r, found[BACKUP_PATH],
					 "the backup uses the link from \"%s\" to \"%s\" that it stands in for",
					 port->node->name,
					 port->neighbour->name);
	*backup = plan_backup_from(path, &draft->path);
	backup->given = true;
	backup->cover = plan_backup_cover(path, hop, backup);
	if (plan_backup_walk(path, hop, backup) > SPIDER_MAX_HOPS)
		return read_fail(r, map,
				 "with its bounce the backup has more than %d links, which is the limit",
				 SPIDER_MAX_HOPS);
	return keep_path(r, &backup->detour);
}

static int read_primary(const struct reader *r, const struct doc **found,
			struct plan_demand *demand)
{
	struct plan_primary *primary = &demand->primaries[demand->n_primaries];
	const struct doc *backups = found[PATH_BACKUPS];
	struct draft draft = { .demand = demand };

	if (read_path(r, found[PATH_PRIMARY], found[PATH_VIA], &draft))
		return -1;
	for (size_t i = 0; i < demand->n_primaries; i++)
		if (plan_path_equal(&demand->primaries[i].path, &draft.path))
			return read_fail(r, found[PATH_PRIMARY],
					 "the demand has this primary twice");
	primary->path = draft.path;
	if (keep_path(r, &primary->path))
		return -1;
	primary->backups = arena_alloc(&r->plan->store->arena, draft.path.len,
				       sizeof(*primary->backups));
	if (!primary->backups)
		return plan_no_memory(r->err);
	demand->n_primaries++;

	if (read_expect_list(r, backups, "backups"))
		return -1;
	for (size_t i = 0; backups && i < backups->count; i++)
		if (read_backup(r, &backups->items[i], primary, &draft))
			return -1;
	return 0;
}

static int make_primaries(const struct reader *r, struct plan_demand *demand,
			  size_t count)
{
	demand->primaries = arena_alloc(&r->plan->store->arena, count,
					sizeof(*demand->primaries));
	if (!demand->primaries)
		return plan_no_memory(r->err);
	for (size_t i = 0; i < count; i++)
		demand->primaries[i].weight = 1;
	return 0;
}

static int read_several(const struct reader *r, const struct doc *list,
			struct plan_demand *demand)
{
	const struct doc *found[MAX_KEYS];

	if (list->kind != DOC_LIST || !list->count ||
	    list->count > SPIDER_MAX_CHOICES)
		return read_fail(r, list, "paths must be a list of 1 to %d",
				 SPIDER_MAX_CHOICES);
	if (make_primaries(r, demand, list->count))
		return -1;
	for (size_t i = 0; i < list->count; i++) {
		if (read_keys(r, &list->items[i], "an entry of paths",
			      plan_path_keys, &demand->primaries[i], found))
			return -1;
		if (!found[PATH_PRIMARY])
			return read_fail(r, &list->items[i],
					 "an entry of paths needs \"primary\"");
		if (read_primary(r, found, demand))
			return -1;
	}
	return 0;
}

int read_primaries(const struct reader *r, const struct doc **found,
		   struct plan_demand *demand)
{
	const struct doc *backups = found[PATH_BACKUPS];

	if (found[PATH_PRIMARY] && found[DEMAND_PATHS])
		return read_fail(r, found[DEMAND_PATHS],
				 "give \"primary\" or \"paths\", not both");
	if (found[PATH_PRIMARY])
		return make_primaries(r, demand, 1) ?:
			       read_primary(r, found, demand);
	if (found[PATH_VIA])
		return read_fail(r, found[PATH_VIA],
				 "\"via\" needs a \"primary\" beside it");
	if (backups && (backups->count || backups->kind == DOC_TEXT))
		return read_fail(r, backups,
				 "\"backups\" needs a \"primary\" beside it");
	if (found[DEMAND_PATHS])
		return read_several(r, found[DEMAND_PATHS], demand);
	return 0;
}
