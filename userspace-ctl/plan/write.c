// SPDX-License-Identifier: GPL-2.0
/* Writes a plan in its one spelling, whose digest is also the plan's id. */
#include <net/if.h>
#include <string.h>

#include "plan/emit.h"
#include "plan/geneve.h"
#include "plan/keys.h"
#include "plan/model.h"
#include "plan/route.h"

/* The digest leaves out what has no effect on forwarding. */
static bool with_cosmetics(const struct emitter *e)
{
	return e->out;
}

static void write_quantity(struct emitter *e, const struct key *key,
			   uint64_t value)
{
	struct plan_quantity quantity = plan_format_quantity(key->unit, value);

	if (key->unit == PLAN_NUMBER)
		emit_raw(e, key->name, quantity.text);
	else
		emit_word(e, key->name, quantity.text);
}

/* Returns whether @object has a value for @key. */
static bool fetch(const struct key *key, const void *object, uint64_t *value)
{
	const void *field = (const char *)object + key->offset;
	const struct plan_timers *timers = object;

	switch (key->type) {
	case KEY_CUSTOM:
		return false;
	case KEY_GROUP:
		for (const struct key *in = key->keys; in->name; in++)
			if (fetch(in, field, value))
				return true;
		return false;
	case KEY_TIMER:
		*value = timers->value[key->offset];
		return plan_timer_given(timers, key->offset);
	case KEY_BOOL:
		*value = *(const bool *)field;
		break;
	case KEY_U64:
		*value = *(const uint64_t *)field;
		break;
	default:
		*value = *(const uint32_t *)field;
	}
	return *value != key->unset;
}

static void write_value(struct emitter *e, const struct key *key,
			uint64_t value)
{
	if (key->type == KEY_SET) {
		emit_open(e, key->name, EMIT_LIST | EMIT_INLINE);
		for (size_t i = 0; key->words[i]; i++)
			if (value >> i & 1)
				emit_text(e, NULL, key->words[i]);
		emit_close(e);
	} else if (key->type == KEY_BOOL) {
		emit_raw(e, key->name, "true");
	} else if (key->words) {
		emit_text(e, key->name, key->words[value - key->min]);
	} else if (key->special && value == UINT32_MAX) {
		emit_text(e, key->name, key->special);
	} else {
		write_quantity(e, key, value);
	}
}

static void write_keys(struct emitter *e, const struct key *keys,
		       const void *object)
{
	uint64_t value;

	for (const struct key *key = keys; key->name; key++) {
		if (!fetch(key, object, &value) ||
		    (key->cosmetic && !with_cosmetics(e)))
			continue;
		if (key->type != KEY_GROUP) {
			write_value(e, key, value);
			continue;
		}
		emit_open(e, key->name, EMIT_MAP | EMIT_INLINE);
		write_keys(e, key->keys, (const char *)object + key->offset);
		emit_close(e);
	}
}

static void write_coordinate(struct emitter *e, double value)
{
	char text[32], *comma;

	snprintf(text, sizeof(text), "%.10g", value);
	comma = strchr(text, ',');
	if (comma)
		*comma = '.';
	emit_raw(e, NULL, text);
}

static void write_offloads(struct emitter *e, const struct plan_node *node)
{
	bool any = false;

	for (size_t i = 0; i < node->n_ports; i++) {
		if (!node->ports[i]->offload)
			continue;
		if (!any)
			emit_open(e, "offload", EMIT_LIST);
		any = true;
		emit_text(e, NULL, node->ports[i]->name);
	}
	if (any)
		emit_close(e);
}

static void write_node(struct emitter *e, const struct plan_node *node)
{
	emit_open(e, node->name, EMIT_MAP | EMIT_INLINE);
	write_keys(e, plan_node_keys, node);
	if (node->n_edges) {
		emit_open(e, "edge", EMIT_LIST);
		for (size_t i = 0; i < node->n_edges; i++)
			emit_text(e, NULL, node->edges[i]);
		emit_close(e);
	}
	write_offloads(e, node);
	if (node->has_position && with_cosmetics(e)) {
		emit_open(e, "position", EMIT_LIST);
		write_coordinate(e, node->x);
		write_coordinate(e, node->y);
		emit_close(e);
	}
	emit_close(e);
}

static void write_end(struct emitter *e, const struct plan_node *node,
		      const char *port)
{
	char text[SPIDER_MAX_NAME + 1 + IFNAMSIZ];

	snprintf(text, sizeof(text), "%s:%s", node->name, port);
	emit_text(e, NULL, text);
}

static void write_end_timers(struct emitter *e, const struct plan_port *port)
{
	if (!port->timers.given)
		return;
	emit_open(e, port->node->name, EMIT_MAP);
	write_keys(e, plan_timer_keys, &port->timers);
	emit_close(e);
}

static void write_link(struct emitter *e, const struct plan_link *link)
{
	const struct plan_port *first = link->first;

	emit_open(e, NULL, EMIT_MAP | EMIT_INLINE);
	emit_open(e, "endpoints", EMIT_LIST);
	write_end(e, first->node, first->interface);
	write_end(e, first->neighbour, first->peer->interface);
	emit_close(e);
	if (first->address.size) {
		emit_open(e, "addresses", EMIT_LIST);
		emit_text(e, NULL, plan_format_address(&first->address).text);
		emit_text(e, NULL,
			  plan_format_address(&first->peer->address).text);
		emit_close(e);
	}
	if (link->name && with_cosmetics(e))
		emit_text(e, "name", link->name);
	write_keys(e, plan_link_keys, link);
	if (link->end[0].timers.given || link->end[1].timers.given) {
		emit_open(e, "end-timers", EMIT_MAP);
		write_end_timers(e, first);
		write_end_timers(e, first->peer);
		emit_close(e);
	}
	emit_close(e);
}

static void write_mac(struct emitter *e, const struct key *key,
		      const uint8_t *mac)
{
	char text[sizeof("00:00:00:00:00:00")];

	snprintf(text, sizeof(text), "%02x:%02x:%02x:%02x:%02x:%02x", mac[0],
		 mac[1], mac[2], mac[3], mac[4], mac[5]);
	emit_text(e, key->name, text);
}

static void write_prefix(struct emitter *e, const struct key *key,
			 const struct plan_prefix *prefix)
{
	char text[sizeof(struct plan_address_text) + sizeof("/128")];

	snprintf(text, sizeof(text), "%s/%u", plan_format_address(prefix).text,
		 prefix->bits);
	emit_text(e, key->name, text);
}

static void write_protocol(struct emitter *e, const struct key *key,
			   uint16_t number)
{
	const struct plan_protocol *protocol = plan_protocols;

	while (protocol->name && protocol->number != number)
		protocol++;
	if (protocol->name)
		emit_text(e, key->name, protocol->name);
	else
		write_quantity(e, key, number);
}

static void write_match(struct emitter *e, const struct plan_match *match)
{
	const struct key *keys = plan_match_keys;

	emit_open(e, "match", EMIT_MAP | EMIT_INLINE);
	if (match->fields & SPIDER_FIELD_SRC_MAC)
		write_mac(e, &keys[MATCH_SRC_MAC], match->src_mac);
	if (match->fields & SPIDER_FIELD_DST_MAC)
		write_mac(e, &keys[MATCH_DST_MAC], match->dst_mac);
	if (match->fields & SPIDER_FIELD_VLAN)
		write_quantity(e, &keys[MATCH_VLAN], match->vlan);
	if (match->fields & SPIDER_FIELD_SRC_IP)
		write_prefix(e, &keys[MATCH_SRC_IP], &match->src_ip);
	if (match->fields & SPIDER_FIELD_DST_IP)
		write_prefix(e, &keys[MATCH_DST_IP], &match->dst_ip);
	if (match->fields & SPIDER_FIELD_PROTOCOL)
		write_protocol(e, &keys[MATCH_PROTOCOL], match->protocol);
	if (match->fields & SPIDER_FIELD_SRC_PORT)
		write_quantity(e, &keys[MATCH_SRC_PORT], match->src_port);
	if (match->fields & SPIDER_FIELD_DST_PORT)
		write_quantity(e, &keys[MATCH_DST_PORT], match->dst_port);
	if (match->fields & PLAN_FIELD_DSCP)
		write_quantity(e, &keys[MATCH_DSCP], match->dscp);
	if (match->fields & PLAN_FIELD_PCP)
		write_quantity(e, &keys[MATCH_PCP], match->pcp);
	emit_close(e);
}

static void write_nodes_of(struct emitter *e, const char *key,
			   const struct plan_port *const *hops, uint32_t len)
{
	emit_open(e, key, EMIT_LIST | EMIT_INLINE);
	emit_text(e, NULL, hops[0]->node->name);
	for (uint32_t i = 0; i < len; i++)
		emit_text(e, NULL, hops[i]->neighbour->name);
	emit_close(e);
}

static void write_path(struct emitter *e, const char *key,
		       const struct plan_path *path)
{
	bool via = false;

	write_nodes_of(e, key, path->hops, path->len);
	for (uint32_t i = 0; i < path->len; i++) {
		if (!path->hops[i]->parallel)
			continue;
		if (!via)
			emit_open(e, "via", EMIT_LIST | EMIT_INLINE);
		via = true;
		write_end(e, path->hops[i]->node, path->hops[i]->name);
	}
	if (via)
		emit_close(e);
}

static void write_primary(struct emitter *e, const struct plan_primary *primary)
{
	const struct plan_port *hops[SPIDER_MAX_HOPS];

	write_path(e, "primary", &primary->path);
	write_keys(e, plan_path_keys, primary);
	emit_open(e, "backups", EMIT_LIST);
	for (uint32_t i = 0; i < primary->path.len; i++) {
		struct plan_path whole;

		if (!primary->backups[i].detour.len)
			continue;
		whole = plan_backup_path(primary, &primary->backups[i], hops);
		emit_open(e, NULL, EMIT_MAP | EMIT_INLINE);
		write_nodes_of(e, "link", &primary->path.hops[i], 1);
		write_path(e, "path", &whole);
		emit_close(e);
	}
	emit_close(e);
}

static void write_demand(struct emitter *e, const struct plan_demand *demand,
			 const struct plan_primary *primaries, size_t count)
{
	e->demands++;
	emit_open(e, NULL, count ? EMIT_MAP : EMIT_MAP | EMIT_INLINE);
	emit_text(e, "from", demand->from->name);
	emit_text(e, "to", demand->to->name);
	if (demand->match.fields)
		write_match(e, &demand->match);
	write_keys(e, plan_demand_keys, demand);
	if (count == 1 && primaries->weight == 1) {
		write_primary(e, primaries);
	} else if (count) {
		emit_open(e, "paths", EMIT_LIST);
		for (size_t i = 0; i < count; i++) {
			emit_open(e, NULL, EMIT_MAP);
			write_primary(e, &primaries[i]);
			emit_close(e);
		}
		emit_close(e);
	}
	emit_close(e);
}

static int check_output(FILE *out, struct plan_error *err)
{
	if (!ferror(out))
		return 0;
	return plan_fail(err, NULL, 0, "cannot write the plan: %m");
}

static int write_route(const struct plan_route *route, void *arg,
		       struct plan_error *err)
{
	struct emitter *e = arg;

	/* Without a path, only a demand that was listed has anything to say. */
	if (route->n_primaries || route->listed)
		write_demand(e, route->demand, route->primaries,
			     route->n_primaries);
	return check_output(e->out, err);
}

static void write_fdb(struct emitter *e, const struct plan *plan)
{
	emit_open(e, "fdb", EMIT_MAP | EMIT_INLINE);
	if (plan->fdb_ageing)
		write_quantity(e, &plan_fdb_keys[FDB_AGEING],
			       plan->fdb_ageing * 1000000ULL);
	write_keys(e, plan_fdb_keys, plan);
	emit_close(e);
}

/* Leaves the plan's mapping open. */
static void write_topology(struct emitter *e, const struct plan *plan)
{
	emit_open(e, NULL, EMIT_MAP);
	write_quantity(e, &plan_top_keys[TOP_VERSION], PLAN_VERSION);
	write_keys(e, plan_top_keys, plan);
	if (plan->fdb_ageing || plan->fdb_size)
		write_fdb(e, plan);
	emit_open(e, "nodes", EMIT_MAP);
	for (size_t i = 0; i < plan->n_nodes; i++)
		write_node(e, plan->nodes[i]);
	emit_close(e);
	emit_open(e, "links", EMIT_LIST);
	for (size_t i = 0; i < plan->n_links; i++)
		write_link(e, plan->links[i]);
	emit_close(e);
}

static void write_as_given(struct emitter *e, const struct plan *plan)
{
	write_topology(e, plan);
	if (plan->n_demands) {
		emit_open(e, "demands", EMIT_LIST);
		for (size_t i = 0; i < plan->n_demands; i++)
			write_demand(e, plan->demands[i],
				     plan->demands[i]->primaries,
				     plan->demands[i]->n_primaries);
		emit_close(e);
	}
	emit_close(e);
	emit_finish(e);
}

static int write_complete(struct emitter *e, const struct plan *plan,
			  struct plan_error *err)
{
	struct planner *planner = planner_new(plan, err);
	int ret;

	if (!planner)
		return -1;
	write_topology(e, plan);
	emit_open(e, "demands", EMIT_LIST);
	ret = planner_each(planner, PLANNER_BY_INGRESS, write_route, e, err);
	planner_free(planner);
	if (ret)
		return -1;
	emit_close(e);
	emit_close(e);
	emit_finish(e);
	return 0;
}

static const char *find_excess(const struct emitter *e)
{
	if (e->demands > PLAN_MAX_DEMANDS)
		return "more than 150000 demands";
	if (e->bytes > PLAN_MAX_FILE)
		return "more than 256 MiB";
	if (e->values > PLAN_MAX_VALUES)
		return "more than 32000000 keys and values";
	return NULL;
}

int plan_write_checked(const struct plan *plan, FILE *out, unsigned int flags,
		       const char **excess, struct plan_error *err)
{
	struct emitter e = { .out = out, .json = flags & PLAN_WRITE_JSON };

	if (!(flags & PLAN_WRITE_COMPLETE))
		write_as_given(&e, plan);
	else if (write_complete(&e, plan, err))
		return -1;
	*excess = find_excess(&e);
	fflush(out);
	return check_output(out, err);
}

int plan_write(const struct plan *plan, FILE *out, unsigned int flags,
	       struct plan_error *err)
{
	const char *excess;

	return plan_write_checked(plan, out, flags, &excess, err);
}

uint64_t plan_id(const struct plan *plan)
{
	struct emitter e = { .json = true };

	write_as_given(&e, plan);
	return e.digest;
}
