// SPDX-License-Identifier: GPL-2.0
/* spiderctl metrics: Prometheus's text format. It wants all samples of a metric
 * together, so each metric goes through all the devices in turn.
 */
#include <inttypes.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "cmd/commands.h"
#include "cmd/show.h"
#include "cmd/trouble.h"
#include "util/text.h"

struct label {
	const char *name;
	const char *value;
};

/* The samples of one metric on one device. */
struct writer {
	const struct metric *metric;
	const struct snl_state *state;
	bool introduced;
	size_t count; /* of JSON elements so far */
};

struct metric {
	const char *name; /* a counter's ends in "_total" */
	const char *help;
	void (*write)(struct writer *w);
	size_t which; /* for a function that serves several metrics */
};

static void put_label_value(const char *text)
{
	while (*text) {
		unsigned int code;
		size_t len = utf8_decode(text, &code);

		if (*text == '"' || *text == '\\')
			putchar('\\');
		if (!len || code < ' ')
			putchar('?');
		else
			fwrite(text, 1, len, stdout);
		text += len ? len : 1;
	}
}

static const char *type_of(const struct metric *metric)
{
	return strcmp(strrchr(metric->name, '_'), "_total") ? "gauge" :
							      "counter";
}

static void js_sample(struct writer *w, const struct label *labels,
		      const char *value)
{
	struct json_object *to = js_new_object(), *set;

	js_string(to, "name", w->metric->name);
	js_string(to, "type", type_of(w->metric));
	set = js_object(to, "labels");
	js_string(set, "device", w->state->dev.name);
	for (; labels->name; labels++)
		js_string(set, labels->name, labels->value);
	js_add(to, "value", cli_need(json_tokener_parse(value)));
	js_stream(&w->count, to);
}

/* @labels ends with an empty one. */
static void sample(struct writer *w, const struct label *labels,
		   const char *value)
{
	const struct metric *metric = w->metric;

	if (cli.json) {
		js_sample(w, labels, value);
		return;
	}
	if (!w->introduced)
		printf("# HELP %s %s.\n# TYPE %s %s\n", metric->name,
		       metric->help, metric->name, type_of(metric));
	w->introduced = true;
	printf("%s{device=\"", metric->name);
	put_label_value(w->state->dev.name);
	for (; labels->name; labels++) {
		printf("\",%s=\"", labels->name);
		put_label_value(labels->value);
	}
	printf("\"} %s\n", value);
}

static void count(struct writer *w, const struct label *labels, uint64_t value)
{
	char text[32];

	snprintf(text, sizeof(text), "%" PRIu64, value);
	sample(w, labels, text);
}

static void count_by(struct writer *w, const char *name, const char *label,
		     uint64_t value)
{
	count(w, (struct label[]){ { name, label }, {} }, value);
}

static void write_plans(struct writer *w)
{
	static const char *const slots[] = { "active", "staged", "previous" };
	const struct snl_dev *dev = &w->state->dev;
	const struct snl_plan *plans[] = { &dev->active, &dev->staged,
					   &dev->previous };

	for (size_t i = 0; i < ARRAY_SIZE(plans); i++) {
		struct words node = say_node(w->state, plans[i]->node);
		struct words id = say_plan_id(plans[i]->id);
		const struct label labels[] = {
			{ "slot", slots[i] },
			{ "plan", id.text },
			{ "node", node.text },
			{},
		};

		if (plans[i]->present)
			count(w, labels, 1);
	}
}

static void write_ok(struct writer *w)
{
	struct troubles troubles = {};

	find_troubles(&troubles, w->state);
	count_by(w, NULL, NULL, !troubles.count);
	free(troubles.list);
}

static void write_fdb(struct writer *w)
{
	count_by(w, NULL, NULL, w->state->dev.fdb_count);
}

static void write_stat(struct writer *w)
{
	count_by(w, NULL, NULL, w->state->dev.stats[w->metric->which]);
}

static void write_drops(struct writer *w)
{
	for (size_t i = 0; i < ARRAY_SIZE(snl_drops); i++) {
		if (snl_drops[i].name)
			count_by(w, "cause", snl_drops[i].name,
				 w->state->dev.drops[i]);
	}
}

static void write_port_info(struct writer *w, const struct snl_port *port)
{
	struct words peer = say_neighbour(w->state, port);
	bool transport = port->role == SPIDER_ROLE_TRANSPORT;
	const struct label labels[] = {
		{ "port", port->name },
		{ "role", snl_role_name(port->role) },
		{ "neighbour", transport ? peer.text : "" },
		{},
	};

	count(w, labels, 1);
}

static void write_port_geneve(struct writer *w, const struct snl_port *port)
{
	struct words remote = say_ip(&port->remote_ip);
	struct words local = say_ip(&port->local_ip);
	struct words udp_port = say("%u", port->geneve);
	bool routed = snl_port_is_routed(port);
	const struct label labels[] = {
		{ "port", port->name },
		{ "local_address", routed ? local.text : "" },
		{ "remote_address", routed ? remote.text : "" },
		{ "udp_port", udp_port.text },
		{},
	};

	if (port->geneve)
		count(w, labels, 1);
}

static void write_port_status(struct writer *w, const struct snl_port *port)
{
	const struct label labels[] = {
		{ "port", port->name },
		{ "state", snl_health_name(port->health) },
		{ "status", snl_status_name(port->status) },
		{},
	};

	count(w, labels, 1);
}

static void write_port_rtt(struct writer *w, const struct snl_port *port)
{
	char text[32];

	if (!snl_has(port, SPIDER_A_PORT_RTT))
		return;
	snprintf(text, sizeof(text), "%.9f", (double)port->rtt / NS_PER_S);
	sample(w, (struct label[]){ { "port", port->name }, {} }, text);
}

enum port_gauge {
	PORT_INFO,
	PORT_GENEVE,
	PORT_STATUS,
	PORT_UP,
	PORT_RTT,
	PORT_MTU,
	PORT_MTU_NEEDED,
	PORT_MISMATCH,
};

static void write_port_gauge(struct writer *w)
{
	for (size_t i = 0; i < w->state->n_ports; i++) {
		const struct snl_port *port = &w->state->ports[i];

		switch (w->metric->which) {
		case PORT_INFO:
			write_port_info(w, port);
			break;
		case PORT_GENEVE:
			write_port_geneve(w, port);
			break;
		case PORT_STATUS:
			write_port_status(w, port);
			break;
		case PORT_UP:
			count_by(w, "port", port->name,
				 port->health == SPIDER_HEALTH_UP);
			break;
		case PORT_RTT:
			write_port_rtt(w, port);
			break;
		case PORT_MTU:
			if (port->mtu)
				count_by(w, "port", port->name, port->mtu);
			break;
		case PORT_MTU_NEEDED:
			if (snl_port_need(w->state, port))
				count_by(w, "port", port->name,
					 snl_port_need(w->state, port));
			break;
		default:
			count_by(w, "port", port->name,
				 snl_plan_mismatch(w->state, port));
		}
	}
}

/* The metric's @which is the counter's offset in @record. */
static uint64_t counter_in(const struct writer *w, const void *record)
{
	return *(const uint64_t *)((const char *)record + w->metric->which);
}

static void write_port_counter(struct writer *w)
{
	for (size_t i = 0; i < w->state->n_ports; i++) {
		const struct snl_port *port = &w->state->ports[i];

		count_by(w, "port", port->name, counter_in(w, port));
	}
}

static void write_paths(struct writer *w)
{
	size_t paths[SNL_COVERS] = {};

	for (size_t i = 0; i < w->state->n_paths; i++)
		paths[snl_path_cover(w->state, &w->state->paths[i])]++;
	for (size_t i = 0; i < SNL_COVERS; i++)
		count_by(w, "status", snl_cover_name(i), paths[i]);
}

static void write_failovers(struct writer *w)
{
	uint64_t sum = 0;

	for (size_t i = 0; i < w->state->n_paths; i++)
		sum += w->state->paths[i].failovers;
	count_by(w, NULL, NULL, sum);
}

enum fabric_part {
	FABRIC_NODES,
	FABRIC_LINKS,
};

static void write_fabric(struct writer *w)
{
	size_t nodes[SNL_REACHES] = {}, links[SNL_SPAN_STATES] = {};

	if (!w->state->fabric.n_members)
		return;
	snl_fabric_count(&w->state->fabric, nodes, links);
	if (w->metric->which == FABRIC_NODES) {
		for (size_t i = 0; i < SNL_REACHES; i++)
			count_by(w, "state", snl_reach_name(i), nodes[i]);
	} else {
		for (size_t i = 0; i < SNL_SPAN_STATES; i++)
			count_by(w, "state", snl_span_state_name(i), links[i]);
	}
}

/* These two need -s: every node would repeat them for every other. */
static void write_members(struct writer *w)
{
	const struct snl_fabric *fabric = &w->state->fabric;

	for (size_t i = 0; cli.stats && i < fabric->n_members; i++) {
		const struct snl_member *member = &fabric->members[i];
		struct words node = say_node(w->state, member->id);
		const struct label labels[] = {
			{ "node", node.text },
			{ "state", snl_reach_name(member->reach) },
			{},
		};

		count(w, labels, 1);
	}
}

static void write_spans(struct writer *w)
{
	const struct snl_fabric *fabric = &w->state->fabric;

	for (size_t i = 0; cli.stats && i < fabric->n_spans; i++) {
		const struct snl_span *span = &fabric->spans[i];
		struct words from = say_node(w->state, span->end[0].node);
		struct words to = say_node(w->state, span->end[1].node);
		struct words index = say("%u", span->index);
		const struct label labels[] = {
			{ "from", from.text },
			{ "to", to.text },
			{ "index", index.text },
			{ "state", snl_span_state_name(span->state) },
			{},
		};

		count(w, labels, 1);
	}
}

static void write_demand_counter(struct writer *w)
{
	for (size_t i = 0; i < w->state->n_demands; i++) {
		const struct snl_demand *demand = &w->state->demands[i];
		struct words from = say_node(w->state, demand->ingress);
		struct words to = say_node(w->state, demand->egress);
		char class[16];
		const struct label labels[] = {
			{ "from", from.text },
			{ "to", to.text },
			{ "class", class },
			{},
		};

		snprintf(class, sizeof(class), "%u", demand->class);
		count(w, labels, counter_in(w, demand));
	}
}

#define PORT_COUNTER(name, help)                                         \
	{                                                                \
		"spider_port_" #name "_total", help, write_port_counter, \
			offsetof(struct snl_port, name)                  \
	}

static const struct metric metrics[] = {
	{ "spider_ok", "Whether all is well", write_ok, 0 },
	{ "spider_plan_info", "A plan that is loaded", write_plans, 0 },
	{ "spider_fdb_entries", "Addresses learned", write_fdb, 0 },
	{ "spider_paths", "Paths that touch this node", write_paths, 0 },
	{ "spider_path_failovers_total",
	  "Times that the loaded paths took a detour here", write_failovers,
	  0 },
	{ "spider_drops_total", "Frames dropped", write_drops, 0 },
	{ "spider_fabric_nodes", "Nodes of the whole fabric", write_fabric,
	  FABRIC_NODES },
	{ "spider_fabric_links", "Links of the whole fabric", write_fabric,
	  FABRIC_LINKS },
	{ "spider_fabric_node_status", "Whether a node is in reach",
	  write_members, 0 },
	{ "spider_fabric_link_status",
	  "A link's state, by the news of its ends", write_spans, 0 },
	{ "spider_port_info", "A port's place in the plan", write_port_gauge,
	  PORT_INFO },
	{ "spider_port_geneve_info", "The ends of a Geneve link",
	  write_port_gauge, PORT_GENEVE },
	{ "spider_port_status", "A port's present state, and its reason",
	  write_port_gauge, PORT_STATUS },
	{ "spider_port_up", "Whether the port is in full use", write_port_gauge,
	  PORT_UP },
	{ "spider_port_rtt_seconds", "Smoothed round-trip time",
	  write_port_gauge, PORT_RTT },
	{ "spider_port_mtu_bytes", "The interface's MTU", write_port_gauge,
	  PORT_MTU },
	{ "spider_port_mtu_needed_bytes",
	  "The MTU that the plan needs of the link", write_port_gauge,
	  PORT_MTU_NEEDED },
	{ "spider_port_plan_mismatch",
	  "Whether the neighbour runs another plan", write_port_gauge,
	  PORT_MISMATCH },
	PORT_COUNTER(failures, "Times that the port failed"),
	PORT_COUNTER(rx_packets, "Frames received, hellos apart"),
	PORT_COUNTER(rx_bytes, "Bytes of data received"),
	PORT_COUNTER(tx_packets, "Frames sent, hellos apart"),
	PORT_COUNTER(tx_bytes, "Bytes of data sent"),
	PORT_COUNTER(requests_on_data, "Heartbeat requests carried by data"),
	PORT_COUNTER(hellos_sent, "Control frames sent"),
	PORT_COUNTER(hellos_received, "Control frames received"),
	PORT_COUNTER(stalls, "Timeouts ignored as the timer was late"),
	{ "spider_demand_packets_total", "Frames sent or delivered",
	  write_demand_counter, offsetof(struct snl_demand, packets) },
	{ "spider_demand_bytes_total", "Bytes sent or delivered",
	  write_demand_counter, offsetof(struct snl_demand, bytes) },
};

static void write_metric(struct writer *w, const struct metric *metric,
			 const struct devices *devices)
{
	*w = (struct writer){ .metric = metric, .count = w->count };
	for (size_t i = 0; i < devices->count; i++) {
		w->state = &devices->states[i];
		metric->write(w);
	}
}

void show_metrics(const struct devices *devices)
{
	struct writer w = {};
	char name[64];

	for (size_t i = 0; i < ARRAY_SIZE(metrics); i++)
		write_metric(&w, &metrics[i], devices);
	for (size_t i = 0; i < ARRAY_SIZE(snl_stats); i++) {
		struct metric stat = { name, snl_stats[i].meaning, write_stat,
				       i };

		if (!snl_stats[i].name)
			continue;
		snprintf(name, sizeof(name), "spider_%s_total",
			 snl_stats[i].name);
		write_metric(&w, &stat, devices);
	}
	if (cli.json)
		js_stream_end(w.count);
}

static int run_metrics(int argc, char **argv)
{
	unsigned int tables = TROUBLE_TABLES;
	struct devices devices = {};
	struct snl snl;
	int status;

	cli_parse(argc, argv, NULL, 0, 0);
	if (cli.stats)
		tables |= SNL_DEMANDS;
	status = kernel_open(&snl);
	if (!status)
		status = devices_read(&snl, tables, &devices);
	if (!status)
		show_metrics(&devices);
	devices_free(&devices);
	snl_close(&snl);
	return status;
}

const struct cli_command cmd_metrics = {
	.name = "metrics",
	.run = run_metrics,
	.takes_dev = true,
	.usage = "[dev NAME]",
	.summary = "Print the counters in Prometheus's text format",
	.help = "Covers every device unless one is named. -s adds a series\n"
		"for each demand that starts or ends here, and for each node\n"
		"and link of the fabric.\n",
};
