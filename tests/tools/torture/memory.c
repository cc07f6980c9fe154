// SPDX-License-Identifier: GPL-2.0
/*
 * Fails the first allocation of a change, then the second, and so on until the
 * change no longer makes that many. Each time the node must be left entirely as
 * it was, or entirely as the change leaves it when nothing fails.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/rtnetlink.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "netlink/event.h"
#include "request.h"
#include "snapshot.h"

#define DEBUGFS "/sys/kernel/debug/"

/* The first plan has every port, so it is the one that adds some. */
#define LARGER	0
#define SMALLER 1

struct change {
	const char *name;
	void (*build)(struct batch *batch);
	/* Takes the change back, but for the interfaces' MTUs and flags. */
	void (*undo)(void);
};

static const struct node *node = &nodes[0];
static struct nl_sock *monitor;
static struct snl snl;
static int fail_nth;

static void set(const char *path, const char *value)
{
	int fd = open(path, O_WRONLY);

	if (fd < 0 || write(fd, value, strlen(value)) < 0)
		err(1, "%s", path);
	close(fd);
}

/* Nothing fails by chance, so these settings can stay for later tests. The
 * checkers' own allocations are spared: they would double the work, and a
 * checker that runs short turns itself off.
 */
static void allow_failures(void)
{
	glob_t caches;

	set(DEBUGFS "failslab/verbose", "0");
	set(DEBUGFS "failslab/ignore-gfp-wait", "N");
	set(DEBUGFS "failslab/cache-filter", "Y");
	set(DEBUGFS "fail_page_alloc/verbose", "0");
	set(DEBUGFS "fail_page_alloc/ignore-gfp-wait", "N");
	if (glob("/sys/kernel/slab/*", GLOB_NOSORT, NULL, &caches))
		errx(1, "the kernel lists no slab caches");
	for (size_t i = 0; i < caches.gl_pathc; i++) {
		const char *cache = caches.gl_pathv[i];
		char path[256];

		snprintf(path, sizeof(path), "%s/failslab", cache);
		if (!strstr(cache, "kmemleak") &&
		    !strstr(cache, "debug_objects"))
			set(path, "1");
	}
	globfree(&caches);

	fail_nth = open("/proc/thread-self/fail-nth", O_RDWR);
	if (fail_nth < 0)
		err(1, "fail-nth");
}

/* Sets how many allocations are to go until one fails, or 0 for none. */
static void set_countdown(long nth)
{
	char text[24];

	if (write(fail_nth, text, snprintf(text, sizeof(text), "%ld", nth)) < 0)
		err(1, "fail-nth");
}

static long get_countdown(void)
{
	char text[24] = "";

	if (pread(fail_nth, text, sizeof(text) - 1, 0) < 0)
		err(1, "fail-nth");
	return strtol(text, NULL, 10);
}

/* Counts @nth down by the allocations made, and stops at the first error. */
static int attempt(const struct batch *batch, long *nth)
{
	int error = 0;

	for (int i = 0; !error && i < batch->count; i++) {
		int fd = socket_for(&snl, batch->msgs[i]);

		set_countdown(*nth);
		error = post(fd, batch->msgs[i]);
		*nth = get_countdown();
		set_countdown(0);
		error = error ?: collect(fd);
	}
	/* The first call may only report that an event was lost. */
	while (collect(nl_socket_get_fd(monitor)))
		;
	return error;
}

static void restore_interfaces(const struct snapshot *old)
{
	struct snapshot found;

	snapshot_take(&snl, &found);
	for (size_t i = 0; i < old->n_interfaces; i++) {
		const struct interface *was = &old->interfaces[i];

		if (found.interfaces[i].mtu != was->mtu)
			must(request(&snl, msg_set(was->ifindex, IFLA_MTU,
						   was->mtu)));
		if (found.interfaces[i].up != was->up)
			must(request(&snl, msg_set_up(was->ifindex, was->up)));
	}
	snapshot_free(&found);
}

/* Returns whether the change took effect. */
static bool judge(const char *name, long nth, int error,
		  const struct snapshot *old, const struct snapshot *new)
{
	struct snapshot found;
	bool done;

	snapshot_take(&snl, &found);
	/* Without its answer, we cannot know which to expect. */
	done = error == -ENOBUFS ? !snapshot_same(old, &found) : !error;
	if (!snapshot_same(done ? new : old, &found)) {
		snapshot_explain(done ? new : old, &found);
		errx(1, "%s is half done after allocation %ld failed: %s", name,
		     nth, strerror(-error));
	}
	snapshot_free(&found);
	return done;
}

/* Leaves the change done. */
static void fail_in_turn(const struct change *change)
{
	struct snapshot old, new;
	struct batch batch = {};
	bool done = true;
	long left = 0;

	change->build(&batch);
	snapshot_take(&snl, &old);
	must(attempt(&batch, &left));
	snapshot_take(&snl, &new);
	if (snapshot_same(&old, &new))
		errx(1, "%s changes nothing", change->name);

	for (long nth = 1, step = between(1, opt.stride); !left;
	     nth += step, step = opt.stride) {
		int error;

		if (done) {
			change->undo();
			restore_interfaces(&old);
		}
		left = nth;
		error = attempt(&batch, &left);
		done = judge(change->name, nth, error, &old, &new);
		if (left)
			must(error);
		count(!left, "%s_failures", change->name);
		count(!done, "%s_refused", change->name);
	}
	snapshot_free(&old);
	snapshot_free(&new);
	batch_free(&batch);
}

static void load(int plan, enum spider_cmd cmd)
{
	must(request_plan(&snl, node, node->shares[plan], cmd));
}

static void build_create(struct batch *batch)
{
	batch_add(batch, msg_add_device());
}

static void undo_create(void)
{
	must(request(&snl, msg_delete(DEVICE_INDEX)));
}

static void build_apply(struct batch *batch)
{
	batch_add_plan(batch, &snl, node, node->shares[LARGER],
		       SPIDER_CMD_PLAN_APPLY);
}

static void undo_apply(void)
{
	undo_create();
	must(request(&snl, msg_add_device()));
}

static void build_reapply(struct batch *batch)
{
	batch_add_plan(batch, &snl, node, node->shares[SMALLER],
		       SPIDER_CMD_PLAN_APPLY);
}

static void undo_reapply(void)
{
	load(LARGER, SPIDER_CMD_PLAN_APPLY);
}

static void build_stage(struct batch *batch)
{
	batch_add_plan(batch, &snl, node, node->shares[LARGER],
		       SPIDER_CMD_PLAN_STAGE);
}

static void undo_stage(void)
{
	must(request(&snl, msg_command(&snl, SPIDER_CMD_PLAN_PRUNE)));
}

static void build_commit(struct batch *batch)
{
	batch_add(batch, msg_commit(&snl, node->shares[LARGER]->id));
}

static void undo_commit(void)
{
	load(SMALLER, SPIDER_CMD_PLAN_APPLY);
	load(LARGER, SPIDER_CMD_PLAN_STAGE);
}

static void build_prune(struct batch *batch)
{
	batch_add(batch, msg_command(&snl, SPIDER_CMD_PLAN_PRUNE));
}

static void undo_prune(void)
{
	undo_commit();
	must(request(&snl, msg_command(&snl, SPIDER_CMD_PLAN_COMMIT)));
}

static void build_drain(struct batch *batch)
{
	batch_add(batch, msg_drain(&snl, NULL, true));
}

static void undo_drain(void)
{
	must(request(&snl, msg_drain(&snl, NULL, false)));
}

static struct nl_msg *msg_master(uint32_t master)
{
	return msg_set(node->ports[0].ifindex, IFLA_MASTER, master);
}

static void build_release(struct batch *batch)
{
	batch_add(batch, msg_master(0));
}

/* By way of both plans, as a port takes back only an MTU of its own setting. */
static void load_both(void)
{
	load(SMALLER, SPIDER_CMD_PLAN_APPLY);
	load(LARGER, SPIDER_CMD_PLAN_APPLY);
	must(request(&snl, msg_drain(&snl, NULL, true)));
}

/* From down, so that rejoining has the most to do. */
static void build_rejoin(struct batch *batch)
{
	must(request(&snl, msg_set_up(node->ports[0].ifindex, false)));
	batch_add(batch, msg_master(DEVICE_INDEX));
}

static void undo_rejoin(void)
{
	must(request(&snl, msg_master(0)));
}

static void build_delete(struct batch *batch)
{
	load_both();
	batch_add(batch, msg_delete(DEVICE_INDEX));
}

static void undo_delete(void)
{
	must(request(&snl, msg_add_device()));
	load_both();
}

void torture_memory(void)
{
	static const struct change changes[] = {
		{ "create", build_create, undo_create },
		{ "apply", build_apply, undo_apply },
		{ "reapply", build_reapply, undo_reapply },
		{ "stage", build_stage, undo_stage },
		{ "commit", build_commit, undo_commit },
		{ "prune", build_prune, undo_prune },
		{ "drain", build_drain, undo_drain },
		{ "release", build_release, load_both },
		{ "rejoin", build_rejoin, undo_rejoin },
		{ "delete", build_delete, undo_delete },
	};

	if (n_plans != 2)
		errx(1, "memory takes two plans");
	must(node_open(node, &snl));
	/* Events are made only for a listener. */
	must(node_enter(node));
	must(snl_subscribe(&snl, 1 << 20, &monitor));
	node_leave();

	allow_failures();
	for (size_t i = 0; i < ARRAY_SIZE(changes); i++)
		fail_in_turn(&changes[i]);
}
