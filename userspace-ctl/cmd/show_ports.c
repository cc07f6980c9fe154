// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cmd/show.h"
#include "cmd/trouble.h"

void js_port_status(struct json_object *to, const struct snl_state *state,
		    const struct snl_port *port)
{
	js_string(to, "name", port->name);
	js_string(to, "role", snl_role_name(port->role));
	js_string(to, "state", snl_health_name(port->health));
	js_string(to, "status", snl_status_name(port->status));
	js_string(to, "previous_status", snl_status_name(port->old_status));
	js_string(to, "cause", say_cause(state, port).text);
	js_uint(to, "failures", port->failures);
	if (port->role != SPIDER_ROLE_TRANSPORT)
		return;

	js_node(to, "peer_node", state, port->peer_node);
	js_string(to, "peer_port", port->peer_port);
	if (port->geneve)
		js_geneve(to, port);
	else
		js_string(to, "encapsulation", "raw");
	if (port->status == SPIDER_STATUS_WRONG_NEIGHBOUR) {
		js_node(to, "heard_node", state, port->heard_node);
		js_string(to, "heard_port", port->heard_port);
	}
}

static void js_detection(struct json_object *to, const struct snl_state *state,
			 const struct snl_port *port)
{
	js_string(to, "local_state", snl_local_state_name(port->state));
	js_bool(to, "drained", port->drain);
	js_bool(to, "offload", port->offload);
	if (snl_has(port, SPIDER_A_PORT_RTT))
		js_double(to, "rtt_us", (double)port->rtt / NS_PER_US, 3);
	else
		js_string(to, "rtt_us", NULL);
	js_uint(to, "heartbeat_us", port->settings.heartbeat);
	js_uint(to, "timeout_us", port->current_timeout);
	js_uint(to, "misses", port->settings.misses);
	js_uint(to, "restore_us", port->current_restore);
	js_uint(to, "loss_percent", port->loss);
	if (snl_has(port, SPIDER_A_PORT_LOSS_AGE))
		js_uint(to, "loss_ago_ms", port->loss_age);
	if (snl_has(port, SPIDER_A_PORT_PEER_ADDR))
		js_string(to, "peer_address", say_mac(port->peer_addr).text);
	if (snl_has(port, SPIDER_A_PORT_PEER_PLAN))
		js_string(to, "peer_plan", say_plan_id(port->peer_plan).text);
	js_bool(to, "plan_mismatch", snl_plan_mismatch(state, port));
	js_uint(to, "requests_on_data", port->requests_on_data);
	js_uint(to, "hellos_sent", port->hellos_sent);
	js_uint(to, "hellos_received", port->hellos_received);
	js_uint(to, "stalls", port->stalls);
}

static struct json_object *js_port(const struct snl_state *state,
				   const struct snl_port *port)
{
	struct words advice = say_advice(state, port);
	struct json_object *to = js_new_object();

	js_port_status(to, state, port);
	if (advice.text[0])
		js_string(to, "advice", advice.text);
	js_string(to, "interface", port->ifindex ? port->ifname : NULL);
	if (snl_has(port, SPIDER_A_PORT_MTU))
		js_uint(to, "mtu", port->mtu);
	if (snl_port_need(state, port))
		js_uint(to, "mtu_needed", snl_port_need(state, port));
	js_uint(to, "changed_ns", port->changed);
	js_uint(to, "changed_ago_ms", ns_since(port->changed) / NS_PER_MS);
	if (port->role == SPIDER_ROLE_TRANSPORT)
		js_detection(to, state, port);
	js_uint(to, "rx_packets", port->rx_packets);
	js_uint(to, "rx_bytes", port->rx_bytes);
	js_uint(to, "tx_packets", port->tx_packets);
	js_uint(to, "tx_bytes", port->tx_bytes);
	return to;
}

static void add_row(struct table *table, const struct snl_state *state,
		    const struct snl_port *port)
{
	const char *planned = snl_port_is_routed(port) ? port->interface :
							 port->name;

	if (port->ifindex && strcmp(planned, port->ifname) != 0)
		table_cell(table, "%s (now %s)", port->name, port->ifname);
	else
		table_cell(table, "%s", port->name);
	if (port->role == SPIDER_ROLE_TRANSPORT)
		table_cell(table, "%s", say_neighbour(state, port).text);
	else
		table_cell(table, port->role ? "(edge)" : "(staged edge)");
	table_cell(table, "%s", snl_health_name(port->health));
	table_cell(table, "%s", snl_status_name(port->status));
	table_cell(table, "%s", say_duration(ns_since(port->changed)).text);
	if (port->old_status != port->status)
		table_cell(table, "%s", snl_status_name(port->old_status));
	else
		table_cell(table, "-");
	if (snl_has(port, SPIDER_A_PORT_RTT))
		table_cell(table, "%s", say_duration(port->rtt).text);
	else
		table_cell(table, "-");
	table_cell(table, "%" PRIu64, port->failures);
	if (!cli.stats)
		return;

	table_cell(table, "%" PRIu64, port->rx_packets);
	table_cell(table, "%" PRIu64, port->tx_packets);
	table_cell(table, "%" PRIu64, port->hellos_received);
	table_cell(table, "%" PRIu64, port->hellos_sent);
	table_cell(table, "%" PRIu64, port->stalls);
}

static void add_geneve_row(struct table *table, const struct snl_state *state,
			   const struct snl_port *port)
{
	bool routed = snl_port_is_routed(port);

	table_cell(table, "%s", port->name);
	table_cell(table, "%s", routed ? say_ip(&port->local_ip).text : "-");
	table_cell(table, "%s", routed ? say_ip(&port->remote_ip).text : "-");
	table_cell(table, "%u", port->geneve);
	if (snl_port_need(state, port))
		table_cell(table, "%u", snl_port_need(state, port));
	else
		table_cell(table, "-");
}

static void print_geneve(const struct snl_state *state)
{
	struct table table = {};

	for (size_t i = 0; i < state->n_ports; i++) {
		if (!state->ports[i].geneve)
			continue;
		if (!table.columns) {
			putchar('\n');
			table_columns(&table,
				      "GENEVE|LOCAL|REMOTE|>UDP|>MTU-NEEDED");
		}
		add_geneve_row(&table, state, &state->ports[i]);
	}
	table_print(&table);
}

void show_ports(const struct snl_state *state)
{
	struct troubles troubles = {};
	struct table table = {};
	size_t count = 0;

	if (cli.json) {
		for (size_t i = 0; i < state->n_ports; i++)
			js_stream(&count, js_port(state, &state->ports[i]));
		js_stream_end(count);
		return;
	}

	table_columns(&table,
		      "PORT|NEIGHBOUR|STATE|STATUS|>FOR|BEFORE|>RTT|>FAILURES");
	if (cli.stats)
		table_columns(&table, ">RX|>TX|>HELLOS-RX|>HELLOS-TX|>STALLS");
	for (size_t i = 0; i < state->n_ports; i++) {
		const struct snl_port *port = &state->ports[i];

		add_row(&table, state, port);
		find_port_troubles(&troubles, state, port);
	}
	table_print(&table);
	print_geneve(state);
	if (troubles.count || state->dev.stranger.size)
		putchar('\n');
	for (size_t i = 0; i < troubles.count; i++)
		print_trouble(&troubles.list[i]);
	if (state->dev.stranger.size)
		cli_line("%s.", say_stranger(state).text);
	free(troubles.list);
}
