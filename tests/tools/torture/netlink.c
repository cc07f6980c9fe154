// SPDX-License-Identifier: GPL-2.0
/* Bad requests and odd plans for one node, whose neighbours we play. */
#include <errno.h>
#include <netlink/genl/genl.h>
#include <string.h>

#include "frame.h"
#include "mutate.h"
#include "request.h"
#include "snapshot.h"

#define FRAMES_PER_PLAN 40

static struct node *node = &nodes[0];

/* The first socket reads the state, and is never spoilt. */
static struct snl reader, writers[2];

/* As of the last change that the kernel accepted. */
static struct snapshot known;
static bool known_is_stale = true;

static void reopen(struct snl *snl)
{
	snl_close(snl);
	must(node_open(node, snl));
}

static void update_known(void)
{
	if (!known_is_stale)
		return;
	snapshot_free(&known);
	snapshot_take(&reader, &known);
	known_is_stale = false;
}

static void expect_no_change(void)
{
	struct snapshot found;

	snapshot_take(&reader, &found);
	if (!snapshot_same(&known, &found) ||
	    known.state.dev.active.time != found.state.dev.active.time ||
	    known.state.dev.staged.time != found.state.dev.staged.time) {
		snapshot_explain(&known, &found);
		errx(1, "a request that was refused has changed the node");
	}
	snapshot_free(&found);
	count(1, "found_unchanged");
}

static bool takes_effect(struct nl_msg *msg)
{
	switch (genlmsg_hdr(nlmsg_hdr(msg))->cmd) {
	case SPIDER_CMD_PLAN_APPLY:
	case SPIDER_CMD_PLAN_STAGE:
	case SPIDER_CMD_PLAN_COMMIT:
	case SPIDER_CMD_PLAN_PRUNE:
	case SPIDER_CMD_PORT_SET:
		return true;
	default:
		return false;
	}
}

/* Sends all of a batch, whatever is refused. A @restless sender changes and
 * closes its sockets on the way.
 */
static void send_batch(struct batch *batch, bool restless)
{
	bool unchecked = false;

	for (int i = 0; i < batch->count; i++) {
		struct snl *snl = &writers[restless && one_in(4)];
		int fd, error;

		if (restless && one_in(6))
			reopen(snl);
		update_known();
		fd = nl_socket_get_fd(snl->genl);
		error = post(fd, batch->msgs[i]) ?: collect(fd);
		count(1, "answer_%s", error ? strerrorname_np(-error) : "ok");
		if (error) {
			unchecked = true;
		} else if (takes_effect(batch->msgs[i])) {
			known_is_stale = true;
			unchecked = false;
			count(1, "took_effect");
		}
	}
	if (unchecked)
		expect_no_change();
	batch_free(batch);

	/* Or its draft would keep the other from starting one. */
	if (restless)
		reopen(&writers[1]);
}

static struct nl_msg *any_request(void)
{
	const struct snl *snl = &writers[0];
	struct nl_msg *msg;

	switch (below(4)) {
	case 0:
		return msg_commit(snl, known.state.dev.staged.id);
	case 1:
		return msg_drain(snl, any_port(node)->name, one_in(2));
	default:
		msg = msg_command(snl, between(1, SPIDER_CMD_MAX));
		nlmsg_hdr(msg)->nlmsg_flags |= one_in(3) ? NLM_F_DUMP : 0;
		return msg;
	}
}

static void add_any_plan(struct batch *batch)
{
	const struct share *share = one_in(4) ? node->shares[below(n_plans)] :
						invent_share(node, false);

	batch_add_plan(batch, &writers[0], node, share,
		       one_in(3) ? SPIDER_CMD_PLAN_STAGE :
				   SPIDER_CMD_PLAN_APPLY);
}

/* Frames of all kinds, while we answer for the neighbours. */
static void send_traffic(void)
{
	static struct frame frame;

	update_known();
	for (int i = 0; i < FRAMES_PER_PLAN; i++) {
		const struct port *port = any_port(node);
		const struct snl_port *planned;

		for (int j = 0; i % 10 == 0 && j < node->n_ports; j++)
			count(answer_tap(&known.state, &node->ports[j]),
			      "frames_out");
		planned = snl_find_port(&known.state, port->name);
		if (!planned)
			continue;

		frame.offload = (struct virtio_net_hdr){};
		frame.len = 0;
		if (planned->role == SPIDER_ROLE_TRANSPORT)
			invent_link_frame(&frame, &known.state, port);
		else
			invent_host_frame(&frame);
		count(frame_send(port->tap, &frame), "frames_in");
	}
}

static void try_spoilt_plan(void)
{
	struct batch batch = {};
	int victim;

	add_any_plan(&batch);
	/* All but the first and the last message hold the plan's parts. */
	victim = one_in(4) ? below(batch.count) : between(1, batch.count - 2);
	batch.msgs[victim] = mutate(batch.msgs[victim]);
	send_batch(&batch, false);
	if (known_is_stale)
		send_traffic();
}

static void try_spoilt_requests(void)
{
	struct batch batch = {};

	for (int i = 0; i < 8; i++)
		batch_add(&batch, mutate(any_request()));
	send_batch(&batch, false);
}

static void try_disorder(void)
{
	struct batch batch = {};

	add_any_plan(&batch);
	for (int i = below(4); i; i--)
		batch_add(&batch, any_request());
	for (int i = below(3); i; i--) {
		struct nl_msg **a = &batch.msgs[below(batch.count)];
		struct nl_msg **b = &batch.msgs[below(batch.count)];
		struct nl_msg *first = *a;

		*a = *b;
		*b = first;
	}
	if (one_in(2)) {
		struct nl_msg *twice = batch.msgs[below(batch.count)];

		nlmsg_get(twice);
		batch_add(&batch, twice);
	}
	send_batch(&batch, true);
}

static void load(const struct share *share)
{
	struct snl *snl = &writers[0];

	if (one_in(2)) {
		must(request_plan(snl, node, share, SPIDER_CMD_PLAN_APPLY));
	} else {
		must(request_plan(snl, node, share, SPIDER_CMD_PLAN_STAGE));
		must(request(snl, msg_commit(snl, share->id)));
	}
	known_is_stale = true;
}

static void try_odd_plan(void)
{
	const struct share *share = invent_share(node, false);
	struct snl_state state;

	load(share);
	send_traffic();
	must(snl_state_read(&reader, DEVICE_INDEX, SNL_SHARE, &state));
	expect_share(&reader, &state, share);
	snl_state_free(&state);
	count(1, "odd_plans");
}

static void remake_device(void)
{
	must(request(&reader, msg_delete(DEVICE_INDEX)));
	must(node_start(node, 0));
}

/* The kernel fills the first buffer at once, and the next when that is read. */
static void try_unfinished_dump(void)
{
	struct nl_msg *msg = msg_command(&reader, SPIDER_CMD_PATH_GET);
	int fd = nl_socket_get_fd(writers[1].genl);
	bool remade = one_in(4);
	int error;

	load(invent_share(node, true));
	nlmsg_hdr(msg)->nlmsg_flags |= NLM_F_DUMP;
	must(post(fd, msg));
	nlmsg_free(msg);
	if (remade)
		remake_device();
	else
		load(invent_share(node, false));

	if (one_in(3)) {
		reopen(&writers[1]);
		count(1, "dumps_abandoned");
		return;
	}
	error = collect(fd);
	if (error && error != -EINTR)
		must(error);
	if (!error && !remade)
		errx(1, "a dump of two plans was not marked as interrupted");
	count(error != 0, "dumps_interrupted");
}

void torture_netlink(void)
{
	static void (*const turns[])(void) = {
		try_spoilt_plan, try_spoilt_plan,     try_disorder,
		try_spoilt_plan, try_spoilt_requests, try_odd_plan,
		try_spoilt_plan, try_disorder,	      try_spoilt_plan,
	};

	fabric_start(0);
	reopen(&reader);
	reopen(&writers[0]);
	reopen(&writers[1]);

	for (long round = 0; round < opt.rounds; round++) {
		if (round % 25 == 10)
			try_unfinished_dump();
		else
			turns[round % ARRAY_SIZE(turns)]();
	}

	/* A draft goes with its socket, and the node is none the worse. */
	snl_close(&writers[0]);
	fabric_start(0);
	known_is_stale = true;
	update_known();
	expect_share(&reader, &known.state, node->shares[0]);
}
