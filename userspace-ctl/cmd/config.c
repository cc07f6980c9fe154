// SPDX-License-Identifier: GPL-2.0
#include "cmd/config.h"

void config_describe_plan(struct json_object *to, const struct snl_state *state)
{
	const struct snl_plan *plan = &state->dev.active;

	js_plan_id(to, "id", plan);
	js_node(to, "node", state, plan->node);
	js_uint(to, "mtu", plan->mtu);
	js_uint(to, "fdb_ageing_us", plan->fdb_ageing * NS_PER_S / NS_PER_US);
	js_uint(to, "fdb_size", plan->fdb_size);
	js_uint(to, "flows", plan->flows);
}

static const void *nodes(const struct snl_state *state, size_t *count)
{
	*count = state->n_nodes;
	return state->nodes;
}

static void identify_node(struct json_object *to, const struct snl_state *state,
			  const void *record)
{
	const struct snl_node *node = record;

	(void)state;
	js_uint(to, "id", node->id);
}

static void describe_node(struct json_object *to, const struct snl_state *state,
			  const void *record)
{
	const struct snl_node *node = record;

	js_node(to, "name", state, node->id);
}

static const void *ports(const struct snl_state *state, size_t *count)
{
	*count = state->n_ports;
	return state->ports;
}

static void identify_port(struct json_object *to, const struct snl_state *state,
			  const void *record)
{
	const struct snl_port *port = record;

	(void)state;
	js_string(to, "name", port->name);
}

static void describe_settings(struct json_object *to,
			      const struct port_settings *port)
{
	js_uint(to, "heartbeat_us", port->heartbeat);
	js_bool(to, "auto_timeout", port->auto_timeout);
	js_uint(to, port->auto_timeout ? "floor_us" : "timeout_us",
		port->timeout);
	js_uint(to, "misses", port->misses);
	js_uint(to, "probe_us", port->probe);
	js_uint(to, "restore_us", port->restore);
	js_bool(to, "restore_never", port->no_revert);
	js_string(to, "loss_mode", snl_loss_mode_name(port->loss_mode));
	js_uint(to, "loss_threshold_percent", port->loss_threshold);
	js_uint(to, "loss_count", port->loss_count);
	js_uint(to, "loss_interval_us", port->loss_interval);
	js_uint(to, "replay_buffer_bytes", port->replay_size);
}

static void describe_port(struct json_object *to, const struct snl_state *state,
			  const void *record)
{
	const struct snl_port *port = record;

	js_string(to, "role", snl_role_name(port->role));
	if (port->role != SPIDER_ROLE_TRANSPORT)
		return;
	js_node(to, "peer_node", state, port->peer_node);
	js_string(to, "peer_port", port->peer_port);
	describe_settings(to, &port->settings);
	/* Left out at its default, which is all that an older tool loads. */
	if (snl_has(port, SPIDER_A_PORT_COST) && port->cost != 1)
		js_uint(to, "cost", port->cost);
	if (port->offload)
		js_bool(to, "offload", true);
	if (port->geneve)
		js_geneve(to, port);
	if (snl_port_is_routed(port))
		js_string(to, "interface", port->interface);
}

static const void *paths(const struct snl_state *state, size_t *count)
{
	*count = state->n_paths;
	return state->paths;
}

static void identify_path(struct json_object *to, const struct snl_state *state,
			  const void *record)
{
	const struct snl_path *path = record;

	js_node(to, "from", state, path->ingress);
	js_node(to, "to", state, path->egress);
	js_uint(to, "class", path->class);
	js_uint(to, "generation", path->generation);
}

static void describe_fault(struct json_object *to,
			   const struct snl_fault *fault)
{
	js_uint(to, "hop", fault->hop);
	js_string(to, "port", fault->port);
	js_uint(to, "generation", fault->generation);
	js_uint(to, "detour_idle_us", fault->detour_idle);
	js_uint(to, "detour_hard_us", fault->detour_hard);
	js_uint(to, "return_idle_us", fault->return_idle);
	js_uint(to, "return_hard_us", fault->return_hard);
}

static void describe_path(struct json_object *to, const struct snl_state *state,
			  const void *record)
{
	const struct snl_path *path = record;
	struct json_object *backups;

	(void)state;
	js_bool(to, "detour", path->detour);
	if (!path->detour)
		js_uint(to, "hop", path->hop);
	if (path->prev[0])
		js_string(to, "in", path->prev);
	if (path->next[0])
		js_string(to, "out", path->next);
	if (snl_has(path, SPIDER_A_PATH_MERGE))
		js_uint(to, "merge", path->merge);
	js_bool(to, "bounce", path->bounce);
	if (!path->n_faults)
		return;

	js_uint(to, "probe_us", path->probe);
	backups = js_array(to, "backups");
	for (uint32_t i = 0; i < path->n_faults; i++)
		describe_fault(js_object(backups, NULL), &path->faults[i]);
}

static const void *demands(const struct snl_state *state, size_t *count)
{
	*count = state->n_demands;
	return state->demands;
}

static void identify_demand(struct json_object *to,
			    const struct snl_state *state, const void *record)
{
	const struct snl_demand *demand = record;

	js_node(to, "from", state, demand->ingress);
	js_node(to, "to", state, demand->egress);
	js_uint(to, "class", demand->class);
}

static void describe_balance(struct json_object *to,
			     const struct snl_demand *demand)
{
	struct json_object *fields;

	js_string(to, "select", snl_select_name(demand->select));
	fields = js_array(to, "fields");
	for (uint32_t bit = 0; bit < 32; bit++) {
		if (demand->flow_fields & (1U << bit))
			js_string(fields, NULL, snl_field_name(bit));
	}
	js_uint(to, "idle_us", demand->flow_idle);
}

static void describe_demand(struct json_object *to,
			    const struct snl_state *state, const void *record)
{
	const struct snl_demand *demand = record;
	struct json_object *choices, *choice;

	js_string(to, "protection", snl_protection_name(demand->protection));
	if (demand->ingress != state->dev.active.node) {
		js_uint(to, "reorder_us", demand->reorder);
		return;
	}

	if (demand->match.present) {
		js_match(js_object(to, "match"), &demand->match);
		js_uint(to, "rank", demand->priority);
	}
	choices = js_array(to, "paths");
	for (uint32_t i = 0; i < demand->n_choices; i++) {
		choice = js_object(choices, NULL);
		js_uint(choice, "generation", demand->choices[i].generation);
		js_uint(choice, "weight", demand->choices[i].weight);
	}
	if (demand->n_choices > 1)
		describe_balance(js_object(to, "balance"), demand);
}

const struct config_table config_tables[] = {
	{ "node", "nodes", sizeof(struct snl_node), nodes, snl_compare_nodes,
	  identify_node, describe_node },
	{ "port", "ports", sizeof(struct snl_port), ports, snl_compare_ports,
	  identify_port, describe_port },
	{ "demand", "demands", sizeof(struct snl_demand), demands,
	  snl_compare_demands, identify_demand, describe_demand },
	{ "path", "paths", sizeof(struct snl_path), paths, snl_compare_paths,
	  identify_path, describe_path },
	{},
};
