// SPDX-License-Identifier: GPL-2.0
/* The report of "spiderctl check", for programs. */
#include "cmd/check.h"
#include "cmd/words.h"

static const char *const reasons[] = {
	[AUDIT_NO_PATH] = "no-path",
	[AUDIT_TOO_LONG] = "too-long",
	[AUDIT_NO_BACKUP] = "no-backup",
	[AUDIT_CROSSED] = "backup-crosses",
};

static void add_link(struct json_object *parent, const char *key,
		     const struct plan_port *port)
{
	planfile_link_json(js_object(parent, key), port);
}

static void add_demand(struct json_object *parent, const char *key,
		       const struct audit_place *place)
{
	struct json_object *demand = js_object(parent, key);

	js_string(demand, "from", place->from->name);
	js_string(demand, "to", place->to->name);
	js_uint(demand, "class", place->class);
}

static void add_place(struct json_object *parent,
		      const struct audit_place *place)
{
	if (!place->from)
		return;
	add_demand(parent, "demand", place);
	add_link(parent, "failed_link", place->hop);
}

static void add_coverage(struct json_object *root, const struct audit *audit)
{
	struct json_object *object = js_object(root, "coverage");

	js_uint(object, "hops", audit->hops);
	js_uint(object, "node_protected", audit->node_protected);
	js_uint(object, "link_protected", audit->link_protected);
	js_uint(object, "unprotected", audit->unprotected);

	object = js_object(root, "longest_bounce");
	js_uint(object, "links", audit->longest_bounce);
	add_place(object, &audit->bounce_place);

	object = js_object(root, "stretch");
	js_double(object, "mean", audit->mean_stretch, 3);
	js_double(object, "max", audit->max_stretch, 3);
	add_place(object, &audit->stretch_place);
}

static void add_cut(struct json_object *parent, const char *key,
		    const struct cut *cut)
{
	struct json_object *object, *list;

	if (!cut->from) {
		js_add(parent, key, NULL);
		return;
	}
	object = js_object(parent, key);
	js_uint(object, "failures", cut->count);
	js_string(object, "from", cut->from->name);
	js_string(object, "to", cut->to->name);
	list = js_array(object, "cut");
	for (size_t i = 0; i < cut->count; i++) {
		const struct plan_element *element = &cut->elements[i];

		if (element->node)
			js_string(list, NULL, element->node->name);
		else
			add_link(list, NULL, element->link->first);
	}
}

static void add_mtus(struct json_object *root, const struct check *check)
{
	static const char *const framings[] = {
		[CHECK_RAW] = "raw",
		[CHECK_IPV4] = "geneve_ipv4",
		[CHECK_IPV6] = "geneve_ipv6",
	};
	struct json_object *object = js_object(root, "mtu_needed");

	for (int i = 0; i < CHECK_FRAMINGS; i++)
		if (check->mtu[i])
			js_uint(object, framings[i], check->mtu[i]);
}

static void add_exposure(struct json_object *list, struct plan_element element,
			 const struct audit_exposure *exposure)
{
	for (int reason = 0; reason < AUDIT_REASONS; reason++) {
		struct json_object *object;

		if (!exposure->paths[reason])
			continue;
		object = js_object(list, NULL);
		if (element.node)
			js_string(object, "node", element.node->name);
		if (element.link)
			add_link(object, "link", element.link->first);
		js_string(object, "reason", reasons[reason]);
		js_uint(object, "paths", exposure->paths[reason]);
		add_demand(object, "example", &exposure->example[reason]);
	}
}

static void add_links(struct json_object *root, const struct check *check)
{
	struct json_object *list = js_array(root, "unprotected_links");
	struct json_object *slow = js_array(root, "slow_links");
	const struct audit_port *ports = check->audit->ports;

	for (size_t i = 0; i < check->plan->n_links; i++) {
		struct plan_link *link = check->plan->links[i];

		add_exposure(list, (struct plan_element){ .link = link },
			     &check->audit->links[i].exposure);
		if (ports[2 * i].slow || ports[2 * i + 1].slow)
			add_link(slow, NULL, link->first);
	}
}

static void add_nodes(struct json_object *root, const struct check *check)
{
	struct json_object *list = js_array(root, "unprotected_nodes");
	struct json_object *state = js_array(root, "state");

	for (size_t i = 0; i < check->plan->n_nodes; i++) {
		const struct audit_node *figures = &check->audit->nodes[i];
		struct json_object *object = js_object(state, NULL);
		struct plan_node *node = check->plan->nodes[i];

		add_exposure(list, (struct plan_element){ .node = node },
			     &figures->exposure);
		js_string(object, "node", node->name);
		js_uint(object, "entries", figures->entries);
		js_uint(object, "faults", figures->faults);
		js_uint(object, "demands", figures->demands);
	}
}

static void add_load(struct json_object *parent, const char *key,
		     const struct audit_load *load)
{
	struct json_object *object = js_object(parent, key);
	uint64_t capacity = load->port->link->capacity;

	add_link(object, "link", load->port);
	js_double(object, "rate_bps", load->rate, 0);
	if (capacity)
		js_double(object, "utilisation", load->rate / (double)capacity,
			  4);
	if (load->failed.node)
		js_string(object, "failed_node", load->failed.node->name);
	if (load->failed.link)
		add_link(object, "failed_link", load->failed.link->first);
}

static void add_buffer(struct json_object *object,
		       const struct check_buffer *figures)
{
	const struct lossless_buffer *buffer = figures->buffer;

	js_uint(object, "size_bytes", buffer->bytes);
	js_uint(object, "cover_us", buffer->time);
	js_uint(object, "covered_bps", figures->max_rate);
	js_uint(object, "covered_small_frames_per_s",
		lossless_small_frames(buffer));
	if (!figures->basis)
		return;
	js_string(object, "rate_from", figures->basis);
	js_uint(object, "rate_bps", figures->rate);
	js_uint(object, "cover_bytes", figures->need);
	js_bool(object, "covered", figures->need <= buffer->bytes);
}

/* The first release's members keep the rule that its nodes follow. */
static void add_first_rule(struct json_object *object,
			   const struct check *check, size_t index,
			   const struct check_buffer *figures)
{
	const struct lossless_buffer buffer = {
		.bytes = figures->buffer->bytes,
		.time = 2 * (check->audit->ports[index].detection +
			     check_port(check, index)->link->delay),
		.kind = LOSSLESS_FIRST_REPLAY,
	};
	uint64_t need;

	js_uint(object, "window_us", buffer.time);
	js_uint(object, "max_rate_bps", lossless_rate(&buffer, check->frame));
	if (!figures->basis)
		return;
	need = lossless_need(&buffer, (double)figures->rate, check->frame);
	js_uint(object, "needed_bytes", need);
	js_bool(object, "enough", max_u64(need, figures->need) <= buffer.bytes);
}

static void add_buffers(struct json_object *root, const struct check *check)
{
	struct json_object *list = js_array(root, "replay_buffers"), *object;
	struct check_buffer figures;

	for (size_t i = 0; i < 2 * check->plan->n_links; i++) {
		if (!check_replay(check, i, &figures))
			continue;
		object = js_object(list, NULL);
		js_string(object, "node", check_port(check, i)->node->name);
		js_string(object, "port", check_port(check, i)->name);
		add_buffer(object, &figures);
		add_first_rule(object, check, i, &figures);
	}
	list = js_array(root, "reorder_buffers");
	for (size_t i = 0; i < check->plan->n_nodes; i++) {
		if (!check_reorder(check, i, &figures))
			continue;
		object = js_object(list, NULL);
		js_string(object, "node", check->plan->nodes[i]->name);
		add_buffer(object, &figures);
	}
}

static void add_warnings(struct json_object *root,
			 const struct warnings *warnings)
{
	static const char *const kinds[WARNING_KINDS] = {
		[WARNING_SHARED_PARENT] = "shared-parent",
		[WARNING_NO_EFFECT] = "no-effect",
		[WARNING_LOSSLESS_UNPROTECTED] = "lossless-unprotected",
		[WARNING_REPLAY_BUFFER] = "replay-buffer",
		[WARNING_REORDER_TIME] = "reorder-time",
		[WARNING_REORDER_BUFFER] = "reorder-buffer",
	};
	struct json_object *list = js_array(root, "warnings");

	for (size_t i = 0; i < warnings->count; i++) {
		const struct warning *warning = &warnings->items[i];
		struct json_object *object = js_object(list, NULL);

		js_string(object, "kind", kinds[warning->kind]);
		if (warning->line)
			js_uint(object, "line", warning->line);
		js_string(object, "text", warning->text);
	}
}

void check_print_json(const struct check *check)
{
	struct json_object *root = js_new_object(), *load;
	const struct audit *audit = check->audit;

	js_string(root, "id", say_plan_id(plan_id(check->plan)).text);
	js_uint(root, "nodes", check->plan->n_nodes);
	js_uint(root, "links", check->plan->n_links);
	js_uint(root, "demands", audit->demands);
	js_uint(root, "unreachable_demands", audit->unreachable);
	add_coverage(root, audit);
	add_cut(root, "link_connectivity", &check->cuts[CUT_LINKS]);
	add_cut(root, "node_connectivity", &check->cuts[CUT_NODES]);
	add_mtus(root, check);
	add_links(root, check);
	add_nodes(root, check);
	if (audit->normal_load.port) {
		load = js_object(root, "load");
		add_load(load, "normal", &audit->normal_load);
		add_load(load, "worst", &audit->failure_load);
	}
	add_buffers(root, check);
	add_warnings(root, check->warnings);
	js_print(root);
}
