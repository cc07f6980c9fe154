// SPDX-License-Identifier: GPL-2.0
/* spiderctl monitor: a line for each of the kernel's events. */
#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "cmd/commands.h"
#include "cmd/device.h"
#include "cmd/show.h"
#include "netlink/event.h"

/* Enough for a failure that moves some tens of thousands of demands at once. */
#define DEFAULT_BUFFER (32 << 20)
#define MAX_BUFFER     (1 << 30)

/* Strangers cause no event, or anybody could flood the listeners. */
#define STRANGER_POLL_MS 1000

struct monitor {
	struct snl snl;
	struct nl_sock *events;
	/* For the names of devices and nodes, which events give by number, and
	 * for what was last known of the fabric and of strangers.
	 */
	struct devices devices;
	uint64_t left;	    /* events to print before ending */
	uint64_t news_time; /* of the last news, until its effect is printed */
	uint64_t next_poll; /* for strangers */
};

/* A record of another node that is being compared with the one before. */
struct news {
	struct monitor *monitor;
	const struct snl_state *state;
	const struct snl_event *event;
};

#define SWAP(a, b)                                                \
	do {                                                      \
		typeof(a) *one = &(a), *other = &(b), was = *one; \
		*one = *other;                                    \
		*other = was;                                     \
	} while (0)

/* A device that has gone keeps the names that it had. */
static void refresh(struct monitor *m, struct snl_state *state)
{
	struct snl_state fresh;

	if (snl_state_read(&m->snl, state->dev.ifindex, SNL_NODES | SNL_PORTS,
			   &fresh))
		return;
	/* Strangers that have come since the last poll are still to be told. */
	fresh.dev.drops[SPIDER_A_DROP_STRANGER] =
		state->dev.drops[SPIDER_A_DROP_STRANGER];
	state->dev = fresh.dev;
	SWAP(state->nodes, fresh.nodes);
	SWAP(state->n_nodes, fresh.n_nodes);
	SWAP(state->ports, fresh.ports);
	SWAP(state->n_ports, fresh.n_ports);
	snl_state_free(&fresh);
}

/* Returns NULL for a device that was not asked for. */
static struct snl_state *device_of(struct monitor *m,
				   const struct snl_event *event)
{
	struct devices *known = &m->devices;
	struct snl_state *state;

	for (size_t i = 0; i < known->count; i++) {
		state = &known->states[i];
		if (state->dev.ifindex != event->ifindex)
			continue;
		if (event->cmd == SPIDER_CMD_PLAN_NTF)
			refresh(m, state);
		return state;
	}
	if (cli.dev)
		return NULL;

	state = reallocarray(known->states, known->count + 1, sizeof(*state));
	known->states = cli_need(state);
	state = &known->states[known->count++];
	*state = (struct snl_state){ .dev.ifindex = event->ifindex };
	snprintf(state->dev.name, sizeof(state->dev.name), "if%u",
		 event->ifindex);
	refresh(m, state);
	return state;
}

static struct json_object *js_event(const char *name, uint64_t time,
				    const struct snl_state *state)
{
	struct json_object *to = js_new_object();

	js_string(to, "event", name);
	js_uint(to, "time_ns", time);
	if (state)
		js_string(to, "device", state->dev.name);
	return to;
}

static void print_time(uint64_t time)
{
	printf("[%5" PRIu64 ".%06" PRIu64 "] ", (uint64_t)(time / NS_PER_S),
	       (uint64_t)(time % NS_PER_S / NS_PER_US));
}

static void print_notice(const char *name, const char *text)
{
	if (cli.json) {
		js_print(js_event(name, now_ns(), NULL));
		return;
	}
	print_time(now_ns());
	puts(text);
}

static void print_port(const struct snl_state *state,
		       const struct snl_event *event)
{
	const struct snl_port *port = &event->port;
	struct json_object *to;

	if (cli.json) {
		to = js_event("port", event->time, state);
		js_port_status(to, state, port);
		js_print(to);
		return;
	}
	print_time(event->time);
	cli_line("%s port %s %s (%s -> %s): %s", state->dev.name, port->name,
		 snl_health_name(port->health),
		 snl_status_name(port->old_status),
		 snl_status_name(port->status), say_cause(state, port).text);
}

static const char *path_cause(const struct snl_path *path)
{
	bool own = path->failed_hop == path->hop;

	switch (path->state) {
	case SPIDER_REMOTE_NORMAL:
		return "traffic is back on the primary";
	case SPIDER_REMOTE_FAULT_SIGNALED:
		return "a frame bounced back; waiting for a gap in the flow";
	case SPIDER_REMOTE_FAULT_RESOLVED:
		return "a probe came back; waiting for a gap in the flow";
	default:
		return own ? "the next link is out of use" :
			     "a link further on is out of use";
	}
}

static void print_path(const struct snl_state *state,
		       const struct snl_event *event)
{
	const struct snl_path *path = &event->path;
	char class[32] = "", hop[32] = "";
	struct json_object *to;

	if (cli.json) {
		to = js_event("demand", event->time, state);
		js_node(to, "from", state, path->ingress);
		js_node(to, "to", state, path->egress);
		js_uint(to, "class", path->class);
		js_uint(to, "generation", path->generation);
		js_string(to, "state", snl_remote_state_name(path->state));
		if (path->state != SPIDER_REMOTE_NORMAL)
			js_uint(to, "failed_hop", path->failed_hop);
		js_string(to, "cause", path_cause(path));
		js_print(to);
		return;
	}
	if (path->class)
		snprintf(class, sizeof(class), " class %u", path->class);
	if (path->state != SPIDER_REMOTE_NORMAL)
		snprintf(hop, sizeof(hop), " (hop %u)", path->failed_hop);
	print_time(event->time);
	cli_line("%s demand %s -> %s%s %s%s: %s", state->dev.name,
		 say_node(state, path->ingress).text,
		 say_node(state, path->egress).text, class,
		 snl_remote_state_name(path->state), hop, path_cause(path));
}

static void print_plans(const struct snl_state *state,
			const struct snl_event *event)
{
	struct json_object *to;

	to = cli.json ? js_event("plan", event->time, state) : js_new_object();
	js_plan_id(to, "active", &event->dev.active);
	js_plan_id(to, "staged", &event->dev.staged);
	js_plan_id(to, "previous", &event->dev.previous);
	if (cli.json) {
		js_print(to);
		return;
	}
	print_time(event->time);
	cli_put_text(stdout, state->dev.name);
	fputs(" plan ", stdout);
	js_put_prose(to);
	putchar('\n');
	json_object_put(to);
}

static void print_link(uint32_t peer, const struct snl_told_link *link,
		       void *arg)
{
	const char *word = link ? snl_health_name(link->health) : "removed";
	const struct news *news = arg;
	const struct snl_state *state = news->state;
	uint32_t node = news->event->node.id;
	struct json_object *to;

	if (!news->monitor->left)
		return;
	news->monitor->left--;
	if (cli.json) {
		to = js_event("link", news->event->time, state);
		js_node(to, "node", state, node);
		js_node(to, "peer_node", state, peer);
		js_string(to, "state", word);
		js_print(to);
		return;
	}
	print_time(news->event->time);
	cli_line("%s link %s-%s %s: news from %s", state->dev.name,
		 say_node(state, node).text, say_node(state, peer).text, word,
		 say_node(state, node).text);
}

/* This node's own links have their ports' events. */
static void take_news(struct monitor *m, struct snl_state *state,
		      const struct snl_event *event)
{
	size_t size = event->node.n_links * sizeof(*event->node.links);
	struct snl_node record = event->node;
	struct news news = { m, state, event };

	m->news_time = event->time;
	if (record.id == state->dev.active.node)
		return;
	record.links = cli_need(malloc(size + 1));
	if (size)
		memcpy(record.links, event->node.links, size);
	if (snl_state_swap_news(state, &record))
		cli_need(NULL);
	snl_news_compare(&record, &event->node, print_link, &news);
	free(record.links);
}

static void print_member(const struct snl_state *state, uint64_t time,
			 const struct snl_member *member, enum snl_reach before)
{
	struct json_object *to;

	if (cli.json) {
		to = js_event("node", time, state);
		js_member(to, state, member);
		js_string(to, "previous_state", snl_reach_name(before));
		js_print(to);
		return;
	}
	print_time(time);
	cli_line("%s node %s %s (was %s)", state->dev.name,
		 say_node(state, member->id).text,
		 snl_reach_name(member->reach), snl_reach_name(before));
}

/* A node that is cut off cannot say so, and no event names it: the kernel has
 * to be asked. With @lost, its records also replace those that events left.
 */
static void print_members(struct monitor *m, struct snl_state *state, bool lost)
{
	struct snl_state fresh;

	if (snl_state_read(&m->snl, state->dev.ifindex, SNL_FABRIC, &fresh))
		return;
	for (size_t i = 0; m->left && i < fresh.fabric.n_members; i++) {
		const struct snl_member *member = &fresh.fabric.members[i];
		enum snl_reach before;

		before = snl_fabric_reach(&state->fabric, member->id);
		if (member->reach == before || member->reach == SNL_REACH_SELF)
			continue;
		m->left--;
		print_member(&fresh, lost ? now_ns() : m->news_time, member,
			     before);
	}
	SWAP(state->fabric, fresh.fabric);
	if (lost) {
		SWAP(state->news, fresh.news);
		SWAP(state->n_news, fresh.n_news);
		refresh(m, state);
	}
	snl_state_free(&fresh);
}

static void print_event(const struct snl_event *event, void *arg)
{
	struct snl_state *state;
	struct monitor *m = arg;

	state = device_of(m, event);
	if (!state || !m->left)
		return;
	if (event->cmd == SPIDER_CMD_FABRIC_NTF) {
		take_news(m, state, event);
		return;
	}
	m->left--;
	if (event->cmd == SPIDER_CMD_PORT_NTF)
		print_port(state, event);
	else if (event->cmd == SPIDER_CMD_PATH_NTF)
		print_path(state, event);
	else
		print_plans(state, event);
}

static int print_queued(struct monitor *m)
{
	while (m->left && !ferror(stdout)) {
		int err = snl_next_event(&m->snl, m->events, print_event, m);

		if (err == -EAGAIN)
			break;
		if (err && err != -ENOBUFS)
			return kernel_error(&m->snl, "cannot read events");
		if (!err)
			continue;
		print_notice("lost",
			     "lost events: they came faster than they were read");
		for (size_t i = 0; i < m->devices.count; i++)
			print_members(m, &m->devices.states[i], true);
	}
	for (size_t i = 0; m->news_time && i < m->devices.count; i++)
		print_members(m, &m->devices.states[i], false);
	m->news_time = 0;
	return EXIT_DONE;
}

static bool has_geneve(const struct snl_state *state)
{
	for (size_t i = 0; i < state->n_ports; i++) {
		if (state->ports[i].geneve)
			return true;
	}
	return false;
}

static void print_stranger(struct monitor *m, struct snl_state *state)
{
	const unsigned int drop = SPIDER_A_DROP_STRANGER;
	uint64_t before = state->dev.drops[drop], time;
	struct json_object *to;
	struct snl_state fresh;

	if (snl_state_read(&m->snl, state->dev.ifindex, 0, &fresh))
		return;
	state->dev.drops[drop] = fresh.dev.drops[drop];
	state->dev.drop_ages = fresh.dev.drop_ages;
	state->dev.stranger = fresh.dev.stranger;
	snl_state_free(&fresh);
	if (state->dev.drops[drop] == before)
		return;

	m->left--;
	time = now_ns();
	if (cli.json) {
		to = js_event("stranger", time, state);
		js_stranger(to, &state->dev);
		js_uint(to, "packets", state->dev.drops[drop] - before);
		js_print(to);
		return;
	}
	print_time(time);
	cli_line("%s %s", state->dev.name, say_stranger(state).text);
}

/* Returns the milliseconds after which to call it again, or -1 for no limit. */
static int poll_strangers(struct monitor *m)
{
	bool due = now_ns() >= m->next_poll;
	int wait = -1;

	if (due)
		m->next_poll = now_ns() + STRANGER_POLL_MS * NS_PER_MS;
	for (size_t i = 0; m->left && i < m->devices.count; i++) {
		if (!has_geneve(&m->devices.states[i]))
			continue;
		if (due)
			print_stranger(m, &m->devices.states[i]);
		wait = STRANGER_POLL_MS;
	}
	return m->left ? wait : 0;
}

/* A signal ends it only after the events that came before it are printed. */
static int listen_until_signal(struct monitor *m)
{
	struct pollfd fds[] = {
		{ .fd = nl_socket_get_fd(m->events), .events = POLLIN },
		{ .events = POLLIN },
	};
	struct pollfd *stop = &fds[1];
	int status = EXIT_DONE;
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	stop->fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (stop->fd >= 0)
		sigprocmask(SIG_BLOCK, &signals, NULL);

	print_notice("listening", "listening");
	while (!status && m->left && !stop->revents && !ferror(stdout)) {
		if (poll(fds, ARRAY_SIZE(fds), poll_strangers(m)) < 0 &&
		    errno != EINTR)
			status = cli_error(EXIT_REFUSED, "cannot wait: %s",
					   strerror(errno));
		else
			status = print_queued(m);
	}
	m->next_poll = 0;
	if (!status)
		poll_strangers(m);
	if (stop->fd >= 0)
		close(stop->fd);
	return status;
}

static int run_monitor(int argc, char **argv)
{
	const char *count = NULL, *buffer = NULL;
	const struct cli_option options[] = {
		{ "count", .value = &count },
		{ "buffer", .value = &buffer },
		{},
	};
	struct monitor m = { .left = UINT64_MAX };
	int status, size = DEFAULT_BUFFER;

	cli_parse(argc, argv, options, 0, 0);
	if (count)
		m.left = cli_quantity("count", count, PLAN_NUMBER, 1,
				      UINT32_MAX);
	if (buffer)
		size = (int)cli_quantity("buffer", buffer, PLAN_SIZE, 1,
					 MAX_BUFFER);
	setvbuf(stdout, NULL, _IOLBF, BUFSIZ);

	status = kernel_open(&m.snl);
	if (!status && snl_subscribe(&m.snl, size, &m.events))
		status = kernel_error(&m.snl, "cannot listen for events");
	if (!status)
		status = devices_read(&m.snl, SNL_FABRIC | SNL_PORTS,
				      &m.devices);
	if (!status)
		status = listen_until_signal(&m);
	devices_free(&m.devices);
	nl_socket_free(m.events);
	snl_close(&m.snl);
	return status;
}

const struct cli_command cmd_monitor = {
	.name = "monitor",
	.run = run_monitor,
	.takes_dev = true,
	.usage = "[--count N] [--buffer SIZE] [dev NAME]",
	.summary = "Print changes of ports, demands, plans and the fabric",
	.help = "Times are the kernel's, in seconds of the monotonic clock.\n"
		"The first line says \"listening\": from then on, an event\n"
		"is either printed or reported as lost. -j prints one object\n"
		"a line.\n"
		"\n"
		"  --count N      end after N events\n"
		"  --buffer SIZE  room for events that wait to be read; 32MiB by default\n",
};
