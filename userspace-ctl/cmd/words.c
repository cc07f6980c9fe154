// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "cmd/words.h"

struct words say(const char *fmt, ...)
{
	struct words words;
	va_list ap;

	va_start(ap, fmt);
	vsnprintf(words.text, sizeof(words.text), fmt, ap);
	va_end(ap);
	return words;
}

struct words say_duration(uint64_t ns)
{
	static const struct {
		const char *name;
		uint64_t ns;
	} units[] = {
		{ "d", 86400 * NS_PER_S }, { "h", 3600 * NS_PER_S },
		{ "min", 60 * NS_PER_S },  { "s", NS_PER_S },
		{ "ms", NS_PER_MS },	   { "us", NS_PER_US },
	};
	uint64_t tenths;
	size_t i = 0;

	while (i < ARRAY_SIZE(units) - 1 && ns < units[i].ns)
		i++;
	tenths = (ns + units[i].ns / 20) / (units[i].ns / 10);
	if (tenths >= 1000 || !(tenths % 10))
		return say("%" PRIu64 "%s",
			   (ns + units[i].ns / 2) / units[i].ns, units[i].name);
	return say("%" PRIu64 ".%" PRIu64 "%s", tenths / 10, tenths % 10,
		   units[i].name);
}

struct words say_ago(uint64_t ms)
{
	return ms ? say("%s ago", say_duration(ms * NS_PER_MS).text) :
		    say("just now");
}

struct words say_plan_id(uint64_t id)
{
	return say("%016" PRIx64, id);
}

struct words say_mac(const uint8_t *addr)
{
	return say("%02x:%02x:%02x:%02x:%02x:%02x", addr[0], addr[1], addr[2],
		   addr[3], addr[4], addr[5]);
}

struct words say_ip(const struct snl_ip *ip)
{
	char text[INET6_ADDRSTRLEN];

	inet_ntop(ip->size == 4 ? AF_INET : AF_INET6, ip->addr, text,
		  sizeof(text));
	return say("%s", text);
}

struct words say_prefix(const struct snl_ip *ip, uint32_t bits)
{
	return say("%s/%u", say_ip(ip).text, bits);
}

struct words say_node(const struct snl_state *state, uint32_t id)
{
	const char *name = snl_node_name(state, id);

	return name ? say("%s", name) : say("#%u", id);
}

struct words say_neighbour(const struct snl_state *state,
			   const struct snl_port *port)
{
	return say("%s:%s", say_node(state, port->peer_node).text,
		   port->peer_port);
}

static struct words say_far_end(const struct snl_state *state,
				const struct snl_port *port)
{
	struct words peer = say_neighbour(state, port);

	if (!snl_port_is_routed(port))
		return peer;
	return say("%s (%s)", peer.text, say_ip(&port->remote_ip).text);
}

/* The plan's name for an interface may be an old or an alternative one. */
static const char *interface_of(const struct snl_port *port)
{
	return port->ifindex ? port->ifname : port->interface;
}

static struct words say_slowness(const struct snl_port *port)
{
	/* Not the current timeout, which the kernel stretches to fit. */
	return say("the round-trip delay, %s, exceeds the timeout, %u x %s",
		   say_duration(port->rtt).text, port->settings.misses,
		   say_duration(port->settings.timeout * NS_PER_US).text);
}

struct words say_smallness(const struct snl_state *state,
			   const struct snl_port *port)
{
	uint32_t need = snl_port_need(state, port);

	if (snl_port_is_small(state, port))
		return say("its MTU is %u, and the plan needs %u", port->mtu,
			   need);
	if (snl_port_is_routed(port))
		return say("the path MTU to %s and back is below %u",
			   say_far_end(state, port).text, need);
	return say("frames that need an MTU of %u do not get to %s and back",
		   need, say_neighbour(state, port).text);
}

struct words say_mtu_advice(const struct snl_state *state,
			    const struct snl_port *port)
{
	if (snl_port_is_small(state, port))
		return say("\"ip link set %s mtu %u\", or lower the plan's.",
			   port->ifname, snl_port_need(state, port));
	if (snl_port_is_routed(port))
		return say("Raise it, or lower \"mtu\"; try \"tracepath %s\".",
			   say_ip(&port->remote_ip).text);
	return say("Raise the MTU from here to %s, or lower the plan's.",
		   say_neighbour(state, port).text);
}

struct words say_cause(const struct snl_state *state,
		       const struct snl_port *port)
{
	uint64_t restore = port->current_restore * NS_PER_US;
	struct words peer = say_far_end(state, port);

	switch (port->status) {
	case SPIDER_STATUS_OK:
		if (port->role != SPIDER_ROLE_TRANSPORT)
			return say("the interface is up");
		return say("%s answers", peer.text);
	case SPIDER_STATUS_ABSENT:
		if (snl_port_is_routed(port))
			return say("the interface %s is missing",
				   port->interface);
		return say("the interface is missing");
	case SPIDER_STATUS_NO_CARRIER:
		return say("the interface is down or has no carrier");
	case SPIDER_STATUS_NEVER_SEEN:
		return say("%s has never been heard", peer.text);
	case SPIDER_STATUS_WRONG_NEIGHBOUR:
		return say("the plan expects %s, but %s:%s is there", peer.text,
			   say_node(state, port->heard_node).text,
			   port->heard_port);
	case SPIDER_STATUS_FAILED:
		return say("%s stopped answering", peer.text);
	case SPIDER_STATUS_ONE_WAY:
		return say("%s is heard, but does not hear us", peer.text);
	case SPIDER_STATUS_SLOW:
		return say_slowness(port);
	case SPIDER_STATUS_LOSSY:
		return say("the link loses %u%% of its frames", port->loss);
	case SPIDER_STATUS_TESTING:
		return say("%s answers again; the link is being tested",
			   peer.text);
	case SPIDER_STATUS_RESTORING:
		return say("the link is good, and must stay so for %s",
			   say_duration(restore).text);
	case SPIDER_STATUS_HELD:
		return say("the link is good, but has \"restore: never\"");
	case SPIDER_STATUS_DRAINED:
		return say("it was drained on this node");
	case SPIDER_STATUS_PEER_DRAINED:
		return say("it was drained at %s", peer.text);
	case SPIDER_STATUS_TOO_SMALL:
		return say_smallness(state, port);
	case SPIDER_STATUS_STOPPED:
		return say("%s is down", state->dev.name);
	case SPIDER_STATUS_NO_ROUTE:
		return say("no route leads from %s to %s by %s",
			   say_ip(&port->local_ip).text, peer.text,
			   interface_of(port));
	default:
		return say("status %u is newer than this spiderctl",
			   port->status);
	}
}

static struct words say_udp_way(const struct snl_port *port,
				const struct words *from,
				const struct words *to)
{
	return say("UDP to port %u gets from %s to %s", port->geneve,
		   from->text, to->text);
}

/* Empty where routers make no difference. */
static struct words say_routed_advice(const struct snl_state *state,
				      const struct snl_port *port)
{
	struct words peer = say_node(state, port->peer_node);
	struct words remote = say_ip(&port->remote_ip);
	struct words local = say_ip(&port->local_ip);

	switch (port->status) {
	case SPIDER_STATUS_ABSENT:
		return say("The link takes the next interface of that name.");
	case SPIDER_STATUS_NO_ROUTE:
		return say("Give this node %s, and a route to %s by %s.",
			   local.text, remote.text, interface_of(port));
	case SPIDER_STATUS_NEVER_SEEN:
	case SPIDER_STATUS_FAILED:
		return say("Check that %s runs the plan, and that %s.",
			   peer.text, say_udp_way(port, &remote, &local).text);
	case SPIDER_STATUS_ONE_WAY:
		return say("Check that %s, with no NAT.",
			   say_udp_way(port, &local, &remote).text);
	default:
		return (struct words){};
	}
}

struct words say_advice(const struct snl_state *state,
			const struct snl_port *port)
{
	struct words peer = say_node(state, port->peer_node);

	if (snl_port_is_routed(port)) {
		struct words routed = say_routed_advice(state, port);

		if (routed.text[0])
			return routed;
	}

	switch (port->status) {
	case SPIDER_STATUS_ABSENT:
		return say("Once it is back, apply the plan again.");
	case SPIDER_STATUS_NEVER_SEEN:
		return say("Check the cable, and that %s runs the plan.",
			   peer.text);
	case SPIDER_STATUS_WRONG_NEIGHBOUR:
		return say("Correct the cabling, or the plan.");
	case SPIDER_STATUS_ONE_WAY:
		return say("Check the direction from here to %s.", peer.text);
	case SPIDER_STATUS_SLOW:
		return say("Give the link \"timeout: auto\", or one above %s.",
			   say_duration(port->rtt).text);
	case SPIDER_STATUS_HELD:
	case SPIDER_STATUS_DRAINED:
		return say("\"spiderctl undrain %s\" puts it back in use.",
			   port->name);
	case SPIDER_STATUS_PEER_DRAINED:
		return say("\"spiderctl undrain %s\" on %s ends that.",
			   port->peer_port, peer.text);
	case SPIDER_STATUS_TOO_SMALL:
		return say_mtu_advice(state, port);
	case SPIDER_STATUS_STOPPED:
		return say("\"ip link set %s up\" starts it.", state->dev.name);
	default:
		return (struct words){};
	}
}

struct words say_stranger(const struct snl_state *state)
{
	const struct snl_ip *from = &state->dev.stranger;
	const unsigned int drop = SPIDER_A_DROP_STRANGER;
	struct words why = say("no link has that address");

	for (size_t i = 0; i < state->n_ports; i++) {
		const struct snl_port *port = &state->ports[i];

		if (!memcmp(&port->remote_ip, from, sizeof(*from)))
			why = say("%s expects it at %s, port %u, by %s",
				  port->name, say_ip(&port->local_ip).text,
				  port->geneve, interface_of(port));
	}
	return say("Geneve from %s was dropped %s (%s, %" PRIu64 " in all): %s",
		   say_ip(from).text,
		   say_ago(state->dev.drop_ages.ms[drop]).text,
		   snl_drops[drop].name, state->dev.drops[drop], why.text);
}

void js_stranger(struct json_object *parent, const struct snl_dev *dev)
{
	js_string(parent, "last_stranger",
		  dev->stranger.size ? say_ip(&dev->stranger).text : NULL);
}

void js_geneve(struct json_object *parent, const struct snl_port *port)
{
	js_string(parent, "encapsulation", "geneve");
	js_uint(parent, "udp_port", port->geneve);
	if (!snl_port_is_routed(port))
		return;
	js_string(parent, "local_address", say_ip(&port->local_ip).text);
	js_string(parent, "remote_address", say_ip(&port->remote_ip).text);
}

void js_node(struct json_object *parent, const char *key,
	     const struct snl_state *state, uint32_t id)
{
	js_string(parent, key, say_node(state, id).text);
}

void js_plan_id(struct json_object *parent, const char *key,
		const struct snl_plan *plan)
{
	struct words id = say_plan_id(plan->id);

	js_string(parent, key, plan->present ? id.text : NULL);
}

void js_match(struct json_object *parent, const struct snl_match *match)
{
	if (snl_has(match, SPIDER_A_MATCH_SRC_MAC))
		js_string(parent, "src_mac", say_mac(match->src_mac).text);
	if (snl_has(match, SPIDER_A_MATCH_DST_MAC))
		js_string(parent, "dst_mac", say_mac(match->dst_mac).text);
	if (snl_has(match, SPIDER_A_MATCH_VLAN))
		js_uint(parent, "vlan", match->vlan);
	if (snl_has(match, SPIDER_A_MATCH_SRC_IP))
		js_string(parent, "src_ip",
			  say_prefix(&match->src_ip, match->src_prefix).text);
	if (snl_has(match, SPIDER_A_MATCH_DST_IP))
		js_string(parent, "dst_ip",
			  say_prefix(&match->dst_ip, match->dst_prefix).text);
	if (snl_has(match, SPIDER_A_MATCH_PROTOCOL))
		js_uint(parent, "protocol", match->protocol);
	if (snl_has(match, SPIDER_A_MATCH_SRC_PORT))
		js_uint(parent, "src_port", match->src_port);
	if (snl_has(match, SPIDER_A_MATCH_DST_PORT))
		js_uint(parent, "dst_port", match->dst_port);
	if (snl_has(match, SPIDER_A_MATCH_DSCP))
		js_uint(parent, "dscp", match->dscp);
	if (snl_has(match, SPIDER_A_MATCH_PCP))
		js_uint(parent, "pcp", match->pcp);
}
