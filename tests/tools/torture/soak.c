// SPDX-License-Identifier: GPL-2.0
/*
 * Threads that cut links, change plans, delete things and watch, all at once
 * and under traffic. None waits for another, so each finds things missing or
 * busy. The seed fixes what each thread does, but not how they interleave.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/rtnetlink.h>
#include <pthread.h>
#include <spawn.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "netlink/event.h"
#include "request.h"
#include "snapshot.h"
#include "stream.h"

/* Does its actions in turn. However short, a run lasts for one lap of each. */
struct actor {
	const char *name;
	long rests; /* between two actions, in holds */
	pthread_t thread;
	atomic_int laps;

	void (*actions[12])(void);
};

/* The one that a node gets when it is mended. */
static atomic_int current_plan;

/* Returns whether it was done. What another thread can cause is no fault. */
static bool tried(int error, const char *what)
{
	switch (-error) {
	case 0:
		count(1, "did_%s", what);
		return true;
	case EBUSY:	      /* another is loading a plan */
	case EEXIST:	      /* or has mended it already */
	case EINTR:	      /* or keeps changing what we read */
	case ENODEV:	      /* or has deleted the interface, */
	case ENONET:	      /* the namespace, */
	case ENOENT:	      /* the staged plan, the port, */
	case ENOPKG:	      /* or the module, */
	case EPROTONOSUPPORT: /* which is too far gone for a dump, */
	case EOPNOTSUPP:      /* or to know its kind of device */
		count(1, "overtaken");
		return false;
	default:
		errx(1, "%s: %s", what, strerror(-error));
	}
}

static void hold(void)
{
	rest(opt.hold / 100 * between(1, 100));
}

static struct port *any_link(void)
{
	struct port *port;

	do
		port = any_port(any_node());
	while (port->edge);
	return port;
}

static void set_loss(const struct port *port, uint32_t percent)
{
	tried(node_request(port->node, msg_set_loss(port->ifindex, percent)),
	      "set_loss");
}

/* Long enough to be noticed, more often than not. */
static void lose(uint32_t percent, bool both_ways, const char *what)
{
	const struct port *port = any_link();

	if (!tried(node_request(port->node,
				msg_set_loss(port->ifindex, percent)),
		   what))
		return;
	if (both_ways)
		set_loss(port->peer, percent);
	hold();
	hold();
	set_loss(port, 0);
	if (both_ways)
		set_loss(port->peer, 0);
}

static void cut_silently(void)
{
	lose(100, true, "silent_cut");
}

static void cut_one_way(void)
{
	lose(100, false, "one_way_cut");
}

static void cut_partly(void)
{
	lose(between(10, 90), one_in(2), "lossy_link");
}

static void cut_carrier(void)
{
	const struct port *port = any_link();

	tried(node_request(port->node, msg_set_up(port->ifindex, false)),
	      "carrier_cut");
	hold();
	tried(node_request(port->node, msg_set_up(port->ifindex, true)),
	      "carrier_repair");
}

static void drain(void)
{
	const struct port *port = any_link();
	const char *name = one_in(4) ? NULL : port->name;
	struct snl snl;

	if (tried(node_open(port->node, &snl) ?:
			  request(&snl, msg_drain(&snl, name, true)),
		  "drain")) {
		hold();
		tried(request(&snl, msg_drain(&snl, name, false)), "undrain");
	}
	snl_close(&snl);
}

static int change_node(const struct node *node, enum spider_cmd cmd)
{
	const struct share *share = node->shares[current_plan];
	struct snl snl;
	int error;

	error = node_open(node, &snl);
	if (error) {
		snl_close(&snl);
		return error;
	}
	if (cmd == SPIDER_CMD_PLAN_APPLY || cmd == SPIDER_CMD_PLAN_STAGE) {
		error = request_plan(&snl, node, share, cmd);
		/* Then let the missing port be absent. */
		if (error == -ENODEV)
			error = request_plan(&snl, NULL, share, cmd);
	} else {
		error = request(&snl, msg_command(&snl, cmd));
	}
	snl_close(&snl);
	return error;
}

static void change_all(enum spider_cmd cmd, const char *what)
{
	int first = below(n_nodes);

	for (int i = 0; i < n_nodes; i++)
		tried(change_node(&nodes[(first + i) % n_nodes], cmd), what);
}

static void choose_plan(void)
{
	current_plan = (current_plan + between(1, n_plans - 1)) % n_plans;
}

static void apply(void)
{
	choose_plan();
	change_all(SPIDER_CMD_PLAN_APPLY, "apply");
}

static void roll_out(void)
{
	choose_plan();
	change_all(SPIDER_CMD_PLAN_STAGE, "stage");
	change_all(SPIDER_CMD_PLAN_COMMIT, "commit");
	if (!one_in(4))
		change_all(SPIDER_CMD_PLAN_PRUNE, "prune");
}

static void flush_addresses(void)
{
	tried(change_node(any_node(), SPIDER_CMD_FDB_FLUSH), "flush");
}

static void rejoin(const struct port *port)
{
	if (port->node != &hosts)
		tried(node_request(port->node,
				   msg_set(port->ifindex, IFLA_MASTER,
					   DEVICE_INDEX)),
		      "rejoin");
}

static void restart(const struct node *node)
{
	for (int tries = 0; tries < 10; tries++)
		if (tried(node_start(node, current_plan), "restart"))
			break;
}

/* A device's counters go with it, so they are added up first. */
static void harvest(const struct node *node)
{
	struct snl_state state;
	struct snl snl;

	if (!node_open(node, &snl) &&
	    !snl_state_read(&snl, DEVICE_INDEX, 0, &state))
		count_device(&state.dev);
	snl_close(&snl);
}

static void release_port(void)
{
	const struct port *port = any_port(any_node());

	tried(node_request(port->node, msg_set(port->ifindex, IFLA_MASTER, 0)),
	      "release_port");
	hold();
	rejoin(port);
}

static void delete_port(void)
{
	const struct port *port = any_port(any_node());

	tried(node_request(port->node, msg_delete(port->ifindex)),
	      "delete_port");
	hold();
	must(port_wire(port));
	rejoin(port);
	rejoin(port->peer);
}

static void delete_device(void)
{
	const struct node *node = any_node();

	harvest(node);
	tried(node_request(node, msg_delete(DEVICE_INDEX)), "delete_device");
	hold();
	restart(node);
}

/* The old veths last until the namespace has gone, which a stuck reference to
 * it would prevent.
 */
static void delete_namespace(void)
{
	struct node *node = any_node();

	harvest(node);
	node_drop_namespace(node);
	count(1, "did_delete_namespace");
	hold();
	node_add_namespace(node);
	for (int i = 0; i < node->n_ports; i++) {
		int error, tries = 600;

		while ((error = port_wire(&node->ports[i])) == -EEXIST ||
		       error == -EBUSY) {
			if (!--tries)
				errx(1, "the namespace of %s stays",
				     node->name);
			rest(opt.hold / 4);
		}
		must(error);
		rejoin(node->ports[i].peer);
	}
	restart(node);
}

static void load_module(void)
{
	static char *const argv[] = { "modprobe", SPIDER_FAMILY_NAME, NULL };
	int status;
	pid_t child;

	if (posix_spawnp(&child, *argv, NULL, NULL, argv, environ) ||
	    waitpid(child, &status, 0) < 0 || status)
		errx(1, "cannot load the module");
}

/* The module is in use for as long as some request or dump lasts. */
static void unload_module(void)
{
	int tries = 3000;

	for (int i = 0; i < n_nodes; i++)
		harvest(&nodes[i]);
	while (syscall(SYS_delete_module, SPIDER_FAMILY_NAME, O_NONBLOCK)) {
		if (errno != EWOULDBLOCK || !--tries)
			err(1, "cannot unload the module");
		rest(10 * MSEC);
	}
	count(1, "did_unload_module");
	load_module();
	for (int i = 0; i < n_nodes; i++)
		restart(&nodes[i]);
}

static void check_plan(struct snl *snl, const struct node *node)
{
	struct snl_state state;
	int plan = 0;

	if (!tried(snl_state_read(snl, DEVICE_INDEX, SNL_SHARE | SNL_FDB,
				  &state),
		   "dump"))
		return;
	if (state.dev.active.present) {
		while (node->shares[plan]->id != state.dev.active.id)
			if (++plan == n_plans)
				errx(1, "%s runs an unknown plan", node->name);
		expect_share(snl, &state, node->shares[plan]);
		count(1, "whole_plans_seen");
	}
	snl_state_free(&state);
}

static void count_event(const struct snl_event *event, void *unused)
{
	(void)unused;
	if (event->cmd == SPIDER_CMD_PLAN_NTF)
		count(1, "events_plan");
	else if (event->cmd == SPIDER_CMD_PORT_NTF)
		count(1, "events_port");
	else
		count(1, "events_path");
}

static void watch(void)
{
	const struct node *node = any_node();
	struct nl_sock *monitor = NULL;
	struct snl snl;

	if (!node_open(node, &snl) && !node_enter(node)) {
		snl_subscribe(&snl, 1 << 20, &monitor);
		node_leave();
		check_plan(&snl, node);
		hold();
		check_plan(&snl, node);
	}
	while (monitor && !snl_next_event(&snl, monitor, count_event, NULL))
		;
	nl_socket_free(monitor);
	snl_close(&snl);
}

static struct actor actors[] = {
	{ .name = "cutter",
	  .actions = { cut_silently, cut_one_way, cut_silently, cut_partly },
	  .rests = 1 },
	{ .name = "puller", .actions = { cut_carrier, drain }, .rests = 3 },
	{ .name = "planner",
	  .actions = { roll_out, apply, roll_out, flush_addresses },
	  .rests = 2 },
	{ .name = "wrecker",
	  .actions = { delete_port, delete_namespace, release_port,
		       unload_module, delete_device, delete_port, release_port,
		       delete_namespace, delete_port, delete_device },
	  .rests = 3 },
	{ .name = "watcher", .actions = { watch } },
};

static void *act(void *arg)
{
	struct actor *actor = arg;
	int turn = 0;

	seed_thread(actor->name);
	while (!stopping) {
		actor->actions[turn]();
		if (!actor->actions[++turn]) {
			actor->laps++;
			turn = 0;
		}
		for (int i = 0; i < actor->rests; i++)
			hold();
	}
	return NULL;
}

static bool all_have_lapped(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(actors); i++)
		if (!actors[i].laps)
			return false;
	return true;
}

/* Ports must be attached and set as planned, and have no drain left over. */
static void settle(const struct node *node)
{
	struct snapshot found;
	struct snl snl;

	must(node_open(node, &snl));
	must(request(&snl, msg_drain(&snl, NULL, false)));
	snapshot_take(&snl, &found);
	for (size_t i = 0; i < found.n_interfaces; i++) {
		const struct interface *dev = &found.interfaces[i];

		if (dev->ifindex > DEVICE_INDEX &&
		    (dev->master != DEVICE_INDEX || dev->promiscuity != 1))
			errx(1,
			     "%s: interface %u has master %u, promiscuity %u",
			     node->name, dev->ifindex, dev->master,
			     dev->promiscuity);
	}
	count_device(&found.state.dev);
	snapshot_free(&found);
	snl_close(&snl);
}

void torture_soak(void)
{
	if (n_plans < 2)
		errx(1, "soak takes at least two plans");
	fabric_start(0);
	expect_recovery(0);

	for (size_t i = 0; i < ARRAY_SIZE(actors); i++)
		must(-pthread_create(&actors[i].thread, NULL, act, &actors[i]));
	for (long end = now() + opt.time; now() < end || !all_have_lapped();) {
		long next = now() + SEC / opt.rate;

		streams_step();
		sleep_until(next);
	}
	stopping = true;
	for (size_t i = 0; i < ARRAY_SIZE(actors); i++)
		pthread_join(actors[i].thread, NULL);
	streams_count();

	fabric_start(0);
	for (int i = 0; i < n_nodes; i++)
		settle(&nodes[i]);
	expect_recovery(0);
}
