// SPDX-License-Identifier: GPL-2.0
/* A backup for each hop of a route, and a generation for each of its paths. */
#include "plan/disjoint.h"
#include "plan/planner.h"
#include "util/hash.h"

/* The protection of one primary. */
struct job {
	struct planner *planner;
	struct tree *tree;
	const struct plan_path *path;
	const struct plan_port **room; /* for the next detour */
	struct plan_backup disjoint;   /* empty unless wanted and possible */
	bool on_tree;		       /* every hop is the tree's */
};

/* Takes the shortest way from the node before @hop that @view leaves. Where it
 * runs back along the primary, that is the bounce, and the detour starts at the
 * last node that it touches there. The detour ends at the first node beyond.
 */
static enum plan_cover follow(const struct job *job, uint32_t hop,
			      const struct tree_view *view,
			      struct plan_backup *backup)
{
	const struct plan_node *at = job->path->hops[hop]->node;
	uint32_t reroute = hop, len = 0, place = 0;

	while (place <= hop + 1) {
		const struct plan_port *port = tree_next(view, at);

		if (!port)
			return PLAN_COVER_NO_PATH;
		if (len == SPIDER_MAX_HOPS)
			return PLAN_COVER_TOO_LONG;
		job->room[len++] = port;
		at = port->neighbour;
		place = job->planner->place[at->index];
		if (place && place <= hop + 1) {
			reroute = place - 1;
			len = 0;
		}
	}
	*backup = (struct plan_backup){ .detour = { job->room, len },
					.reroute = reroute,
					.merge = place - 1 };
	if (plan_backup_walk(job->path, hop, backup) > SPIDER_MAX_HOPS)
		return PLAN_COVER_TOO_LONG;
	return backup->merge > hop + 1 ? PLAN_COVER_NODE : PLAN_COVER_LINK;
}

/* The nodes before @hop all lie in its node's subtree, so a detour that stays
 * out of there suits every ingress. On a mesh most do.
 */
static int remember(const struct job *job, uint32_t hop,
		    const struct plan_backup *backup)
{
	struct tree *tree = job->tree;
	struct tree_node *at = &tree->nodes[job->path->hops[hop]->node->index];
	const struct plan_path *detour = &backup->detour;

	if (!job->on_tree || backup->reroute != hop)
		return 0;
	for (uint32_t i = 0; i < detour->len; i++) {
		uint32_t next = detour->hops[i]->neighbour->index;

		if ((uint32_t)(tree->nodes[next].rank - at->rank) < at->size)
			return 0;
	}
	at->detour.hops = arena_copy(&tree->arena, detour->hops, detour->len,
				     sizeof(void *));
	if (!at->detour.hops)
		return -1;
	at->detour.len = detour->len;
	at->skips = backup->merge - hop;
	return 0;
}

static bool recall(const struct job *job, uint32_t hop,
		   struct plan_backup *backup)
{
	const struct plan_node *node = job->path->hops[hop]->node;
	const struct tree_node *at = &job->tree->nodes[node->index];

	if (!job->on_tree || !at->detour.len)
		return false;
	*backup = (struct plan_backup){
		.detour = at->detour,
		.reroute = hop,
		.merge = hop + at->skips,
		.cover = PLAN_COVER_NODE,
	};
	return plan_backup_walk(job->path, hop, backup) <= SPIDER_MAX_HOPS;
}

static int find_detour(struct job *job, uint32_t hop,
		       struct plan_backup *backup)
{
	const struct plan_port *port = job->path->hops[hop];
	enum plan_cover cover = PLAN_COVER_NO_PATH;
	struct tree_view view;

	if (recall(job, hop, backup))
		return 0;
	if (port->neighbour != job->tree->egress) {
		if (tree_without_node(job->tree, port->neighbour, &view))
			return -1;
		cover = follow(job, hop, &view, backup);
		if (cover == PLAN_COVER_NODE && remember(job, hop, backup))
			return -1;
	}
	if (cover < PLAN_COVER_LINK) {
		if (tree_without_link(job->tree, port->link, &view))
			return -1;
		cover = follow(job, hop, &view, backup);
	}
	if (cover < PLAN_COVER_LINK)
		*backup = (struct plan_backup){};
	backup->cover = cover;
	job->room += backup->detour.len;
	return 0;
}

static bool disjoint_serves(const struct job *job, uint32_t hop)
{
	const struct plan_backup *backup = &job->disjoint;

	if (hop < backup->reroute || hop >= backup->merge)
		return false;
	for (uint32_t i = 0; i < backup->detour.len; i++)
		if (backup->detour.hops[i] == job->path->hops[hop])
			return false;
	return plan_backup_walk(job->path, hop, backup) <= SPIDER_MAX_HOPS;
}

static int protect_hop(struct job *job, uint32_t hop,
		       struct plan_backup *backup)
{
	if (backup->detour.len && route_path_usable(&backup->detour))
		return 0;
	if (job->planner->route.policy.backup == PLAN_BACKUP_NONE) {
		*backup = (struct plan_backup){ .cover = PLAN_COVER_NONE };
		return 0;
	}
	if (!disjoint_serves(job, hop))
		return find_detour(job, hop, backup);
	*backup = job->disjoint;
	backup->cover = plan_backup_cover(job->path, hop, backup);
	return 0;
}

static void find_twin(struct plan_primary *primary, uint32_t hop)
{
	struct plan_backup *backup = &primary->backups[hop];

	if (!backup->detour.len)
		return;
	for (uint32_t i = hop; !backup->shared && i-- > backup->reroute;) {
		backup->twin = i;
		backup->shared = plan_path_equal(&backup->detour,
						 &primary->backups[i].detour);
	}
}

static int protect(struct planner *planner, struct tree *tree, size_t index)
{
	struct plan_primary *primary = &planner->route.primaries[index];
	struct route_space *space = &planner->spaces[index];
	const struct plan_path *path = &primary->path;
	struct job job = { planner, tree, path, space->detours, {}, true };
	int ret = 0;

	if (planner->route.policy.backup == PLAN_BACKUP_DISJOINT) {
		struct plan_path *whole = &space->disjoint;

		if (!whole->len &&
		    disjoint_backup(planner->disjoint, tree, path, whole))
			return -1;
		if (whole->len)
			job.disjoint = plan_backup_from(path, whole);
	}

	for (uint32_t i = 0; i < path->len; i++) {
		uint32_t node = path->hops[i]->node->index;

		planner->place[node] = i + 1;
		job.on_tree &= tree->nodes[node].next == path->hops[i];
	}
	planner->place[tree->egress->index] = path->len + 1;
	for (uint32_t i = 0; !ret && i < path->len; i++) {
		ret = protect_hop(&job, i, &primary->backups[i]);
		find_twin(primary, i);
	}
	for (uint32_t i = 0; i < path->len; i++)
		planner->place[path->hops[i]->node->index] = 0;
	planner->place[tree->egress->index] = 0;
	return ret;
}

static uint64_t hash_path(uint64_t hash, const struct plan_path *path)
{
	for (uint32_t i = 0; i < path->len; i++)
		hash = hash_add(hash, path->hops[i]->hash);
	return hash;
}

/* Hops that have the same detour have one generation, and so share entries. */
static void label_detour(struct label_set *generations,
			 struct plan_primary *primary, uint32_t hop)
{
	struct plan_backup *backup = &primary->backups[hop];

	if (backup->shared) {
		backup->generation = primary->backups[backup->twin].generation;
		return;
	}
	backup->generation = primary->generation;
	if (backup->detour.len > 1)
		backup->generation = label_choose(generations,
						  hash_path(primary->generation,
							    &backup->detour));
}

/* Primaries choose first, so that no change of a backup can move theirs. */
static void label_paths(struct plan_route *route, struct label_set *generations)
{
	struct plan_primary *end = route->primaries + route->n_primaries;
	struct plan_primary *primary;

	for (primary = route->primaries; primary < end; primary++)
		primary->generation =
			label_choose(generations, hash_path(0, &primary->path));
	for (primary = route->primaries; primary < end; primary++)
		for (uint32_t i = 0; i < primary->path.len; i++)
			if (primary->backups[i].detour.len)
				label_detour(generations, primary, i);

	for (primary = route->primaries; primary < end; primary++) {
		label_release(generations, primary->generation);
		for (uint32_t i = 0; i < primary->path.len; i++)
			label_release(generations,
				      primary->backups[i].generation);
	}
}

int route_backups(struct planner *planner, struct tree *tree,
		  struct plan_error *err)
{
	for (size_t i = 0; i < planner->route.n_primaries; i++)
		if (protect(planner, tree, i))
			return plan_no_memory(err);
	if (!planner->unlabelled)
		label_paths(&planner->route, &planner->generations);
	return 0;
}
