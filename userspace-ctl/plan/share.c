// SPDX-License-Identifier: GPL-2.0
/* Compiles routes into the tables of the nodes that they cross. */
#include <stdlib.h>

#include "plan/geneve.h"
#include "plan/model.h"
#include "plan/timers.h"

#define DEFAULT_FDB_AGEING 300
#define DEFAULT_FDB_SIZE   131072
#define DEFAULT_FLOWS	   65536

struct compiler {
	const struct plan *plan;
	struct planner *planner;
	struct share **shares; /* by node index; NULL where not wanted */
	const struct plan_route *route;
	struct plan_error *err;
	bool to_load; /* rather than to be walked */
};

/* What the plan leaves out, rescue takes only if nothing else is left. */
static uint32_t rescue_cost(const struct plan_port *port)
{
	if (!plan_port_usable(port) || port->node->excluded)
		return PLAN_MAX_COST;
	return port->link->cost;
}

static void compile_port(const struct compiler *c, const struct plan_port *port,
			 struct share_port *out)
{
	const uint32_t *timers = planner_timers(c->planner, port)->value;
	bool automatic = timers[PLAN_TIMEOUT] == PLAN_AUTO;
	bool never = timers[PLAN_RESTORE] == PLAN_NEVER;
	uint32_t geneve = plan_link_geneve(c->plan, port->link);

	*out = (struct share_port){
		.name = port->name,
		.role = SPIDER_ROLE_TRANSPORT,
		.peer_node = port->neighbour->id,
		.peer_port = port->peer->name,
		.cost = rescue_cost(port),
		.offload = port->offload && !geneve,
		.geneve = geneve,
		.interface = port->address.size ? port->interface : NULL,
		.local = port->address,
		.remote = port->peer->address,
	};
	out->settings = (struct port_settings){
		.heartbeat = timers[PLAN_HEARTBEAT],
		.timeout = timers[automatic ? PLAN_FLOOR : PLAN_TIMEOUT],
		.auto_timeout = automatic,
		.misses = timers[PLAN_MISSES],
		.probe = timers[PLAN_PROBE],
		.restore = never ? 0 : timers[PLAN_RESTORE],
		.no_revert = never,
		.loss_mode = timers[PLAN_LOSS_MODE],
		.loss_threshold = timers[PLAN_LOSS_THRESHOLD],
		.loss_count = timers[PLAN_LOSS_COUNT],
		.loss_interval = timers[PLAN_LOSS_INTERVAL],
		.replay_size = plan_replay_buffer(c->plan, port->link),
	};
}

static int start_share(const struct compiler *c, const struct plan_node *node,
		       uint64_t id)
{
	struct share *share = calloc(1, sizeof(*share));
	const struct plan *plan = c->plan;

	c->shares[node->index] = share;
	if (!share)
		return plan_no_memory(c->err);
	share->id = id;
	share->node = node->id;
	share->mtu = plan->mtu ?: PLAN_DEFAULT_MTU;
	share->fdb_ageing = plan->fdb_ageing ?: DEFAULT_FDB_AGEING;
	share->fdb_size = plan->fdb_size ?: DEFAULT_FDB_SIZE;
	share->flows = plan->flows ?: DEFAULT_FLOWS;

	share->n_ports = node->n_ports + node->n_edges;
	share->ports = calloc(share->n_ports ?: 1, sizeof(*share->ports));
	if (!share->ports)
		return plan_no_memory(c->err);
	for (size_t i = 0; i < node->n_ports; i++)
		compile_port(c, node->ports[i], &share->ports[i]);
	for (size_t i = 0; i < node->n_edges; i++) {
		share->ports[node->n_ports + i].name = node->edges[i];
		share->ports[node->n_ports + i].role = SPIDER_ROLE_EDGE;
	}
	return 0;
}

int plan_check_entries(const struct plan *plan, const struct plan_node *node,
		       uint64_t entries, struct plan_error *err)
{
	if (entries <= SPIDER_MAX_PATHS)
		return 0;
	return plan_fail(err, plan->source, node->line,
			 "more than %d paths cross \"%s\", which is the limit; make more nodes transit",
			 SPIDER_MAX_PATHS, node->name);
}

static struct share_path *add_path(const struct compiler *c,
				   const struct plan_node *node,
				   uint16_t generation)
{
	const struct plan_demand *demand = c->route->demand;
	struct share *share = c->shares[node->index];
	struct share_path *paths;

	if (plan_check_entries(c->plan, node, share->n_paths + 1, c->err))
		return NULL;
	paths = array_grow(share->paths, share->n_paths, sizeof(*paths));
	if (!paths) {
		plan_no_memory(c->err);
		return NULL;
	}
	share->paths = paths;
	paths[share->n_paths] = (struct share_path){
		.ingress = demand->from->id,
		.egress = demand->to->id,
		.class = demand->class,
		.generation = generation,
		.next = SHARE_NO_PORT,
		.prev = SHARE_NO_PORT,
	};
	return &paths[share->n_paths++];
}

static int add_via(const struct compiler *c, struct share *share,
		   const struct plan_path *detour, struct share_fault *fault)
{
	fault->first_via = share->n_via;
	fault->n_via = detour->len;
	for (uint32_t i = 0; i < detour->len; i++) {
		uint16_t *via;

		via = array_grow(share->via, share->n_via, sizeof(*via));
		if (!via)
			return plan_no_memory(c->err);
		share->via = via;
		via[share->n_via++] = detour->hops[i]->neighbour->id;
	}
	return 0;
}

static int add_fault(const struct compiler *c, struct share *share,
		     const struct plan_primary *primary, uint32_t hop)
{
	const struct plan_backup *backup = &primary->backups[hop];
	struct share_fault *faults, *fault;

	faults = array_grow(share->faults, share->n_faults, sizeof(*faults));
	if (!faults)
		return plan_no_memory(c->err);
	share->faults = faults;
	fault = &faults[share->n_faults++];
	*fault = (struct share_fault){
		.hop = hop,
		.port = backup->detour.hops[0]->slot,
		.generation = backup->generation,
	};
	timers_of_fault(c->planner, c->route, primary, hop, fault);
	if (!c->to_load || backup->shared || backup->detour.len == 1)
		return 0;
	return add_via(c, share, &backup->detour, fault);
}

static int add_primary(const struct compiler *c, const struct plan_node *node,
		       const struct plan_primary *primary, uint32_t hop)
{
	struct share_path *path = add_path(c, node, primary->generation);
	const struct plan_backup *backups = primary->backups;
	struct share *share = c->shares[node->index];

	if (!path)
		return -1;
	path->hop = hop;
	if (hop)
		path->prev = primary->path.hops[hop - 1]->peer->slot;
	if (hop == primary->path.len)
		return 0;
	path->next = primary->path.hops[hop]->slot;
	path->bounce = backups[hop].detour.len && backups[hop].reroute < hop;

	path->first_fault = share->n_faults;
	for (uint32_t k = hop; k < primary->path.len; k++)
		if (backups[k].detour.len && backups[k].reroute == hop &&
		    add_fault(c, share, primary, k))
			return -1;
	path->n_faults = share->n_faults - path->first_fault;
	if (path->n_faults)
		path->probe = timers_probe(c->plan, c->route);
	return 0;
}

static int compile_detour(const struct compiler *c,
			  const struct plan_primary *primary,
			  const struct plan_backup *backup)
{
	for (uint32_t i = 1; i < backup->detour.len; i++) {
		const struct plan_port *port = backup->detour.hops[i];
		struct share_path *path;

		if (!c->shares[port->node->index])
			continue;
		path = add_path(c, port->node, backup->generation);
		if (!path)
			return -1;
		path->next = port->slot;
		path->prev = backup->detour.hops[i - 1]->peer->slot;
		path->detour = true;
		path->merges = i + 1 == backup->detour.len;
		if (path->merges)
			path->merge = primary->generation;
	}
	return 0;
}

static int compile_primary(const struct compiler *c,
			   const struct plan_primary *primary)
{
	const struct plan_path *path = &primary->path;

	for (uint32_t hop = 0; hop <= path->len; hop++) {
		const struct plan_node *node = hop < path->len ?
						       path->hops[hop]->node :
						       c->route->demand->to;

		if (c->shares[node->index] &&
		    add_primary(c, node, primary, hop))
			return -1;
	}
	for (uint32_t hop = 0; hop < path->len; hop++)
		if (!primary->backups[hop].shared &&
		    compile_detour(c, primary, &primary->backups[hop]))
			return -1;
	return 0;
}

static void describe_ingress(const struct plan_route *route,
			     struct share_demand *out)
{
	const struct plan_balance *balance = &route->policy.balance;
	const struct plan_demand *demand = route->demand;

	if (demand->class) {
		out->match = &demand->match;
		out->priority = demand->priority << 16 |
				plan_match_bits(out->match);
	}
	out->n_choices = route->n_primaries;
	for (size_t i = 0; i < route->n_primaries; i++) {
		out->choices[i].generation = route->primaries[i].generation;
		out->choices[i].weight = route->primaries[i].weight;
	}
	out->select = balance->select - PLAN_ROUND_ROBIN;
	out->flow_fields = balance->fields;
	out->flow_idle = balance->idle;
}

static int compile_demand(const struct compiler *c,
			  const struct plan_node *node)
{
	const struct plan_demand *demand = c->route->demand;
	struct share *share = c->shares[node->index];
	struct share_demand *demands, *out;

	if (!share)
		return 0;
	demands = array_grow(share->demands, share->n_demands, sizeof(*out));
	if (!demands)
		return plan_no_memory(c->err);
	share->demands = demands;
	out = &demands[share->n_demands++];
	*out = (struct share_demand){
		.ingress = demand->from->id,
		.egress = demand->to->id,
		.class = demand->class,
		.protection = c->route->policy.protection - PLAN_REROUTE,
	};
	if (node == demand->from)
		describe_ingress(c->route, out);
	else
		out->reorder =
			timers_reorder(c->planner, c->route,
				       timers_lateness(c->planner, c->route));
	return 0;
}

static int compile_route(const struct plan_route *route, void *arg,
			 struct plan_error *err)
{
	struct compiler *c = arg;

	if (!route->n_primaries)
		return 0;
	c->route = route;
	c->err = err;
	for (size_t i = 0; i < route->n_primaries; i++)
		if (compile_primary(c, &route->primaries[i]))
			return -1;
	if (compile_demand(c, route->demand->from))
		return -1;
	return compile_demand(c, route->demand->to);
}

/* Compiles the share of @only, or all; of the demands from @from, or all. */
static int compile(struct fabric *fabric, const struct plan_node *only,
		   const struct plan_node *from, const struct plan_node *to,
		   struct plan_error *err)
{
	const struct plan *plan = fabric->plan;
	struct compiler c = { plan, NULL, fabric->shares, NULL, err, only };
	uint64_t id = plan_id(plan);
	int ret = 0;

	c.planner = planner_new(plan, err);
	if (!c.planner)
		return -1;
	for (size_t i = 0; !ret && i < plan->n_nodes; i++)
		if (!only || only == plan->nodes[i])
			ret = start_share(&c, plan->nodes[i], id);
	if (!ret && from)
		ret = planner_each_between(c.planner, from, to, compile_route,
					   &c, err);
	else if (!ret)
		ret = planner_each(c.planner, PLANNER_BY_EGRESS, compile_route,
				   &c, err);
	planner_free(c.planner);
	return ret;
}

static struct fabric *fabric_new(const struct plan *plan,
				 struct plan_error *err)
{
	struct share **shares = calloc(plan->n_nodes, sizeof(void *));
	struct fabric *fabric = malloc(sizeof(*fabric));

	if (shares && fabric) {
		*fabric = (struct fabric){ plan, shares };
		return fabric;
	}
	free(shares);
	free(fabric);
	plan_no_memory(err);
	return NULL;
}

struct fabric *fabric_compile(const struct plan *plan,
			      const struct plan_node *from,
			      const struct plan_node *to,
			      struct plan_error *err)
{
	struct fabric *fabric = fabric_new(plan, err);

	if (fabric && !compile(fabric, NULL, from, to, err))
		return fabric;
	fabric_free(fabric);
	return NULL;
}

void fabric_free(struct fabric *fabric)
{
	if (!fabric)
		return;
	for (size_t i = 0; i < fabric->plan->n_nodes; i++)
		share_free(fabric->shares[i]);
	free(fabric->shares);
	free(fabric);
}

static int list_nodes(const struct plan *plan, struct share *share,
		      struct plan_error *err)
{
	share->nodes = calloc(plan->n_nodes, sizeof(*share->nodes));
	if (!share->nodes)
		return plan_no_memory(err);
	share->n_nodes = plan->n_nodes;
	for (size_t i = 0; i < plan->n_nodes; i++) {
		share->nodes[i].id = plan->nodes[i]->id;
		share->nodes[i].name = plan->nodes[i]->name;
	}
	return 0;
}

struct share *share_compile(const struct plan *plan,
			    const struct plan_node *node,
			    struct plan_error *err)
{
	struct fabric *fabric = fabric_new(plan, err);
	struct share *share = NULL;

	if (fabric && !compile(fabric, node, NULL, NULL, err) &&
	    !list_nodes(plan, fabric->shares[node->index], err)) {
		share = fabric->shares[node->index];
		fabric->shares[node->index] = NULL;
	}
	fabric_free(fabric);
	return share;
}

void share_free(struct share *share)
{
	if (!share)
		return;
	free(share->nodes);
	free(share->ports);
	free(share->paths);
	free(share->faults);
	free(share->via);
	free(share->demands);
	free(share);
}
