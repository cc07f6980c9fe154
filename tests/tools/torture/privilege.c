// SPDX-License-Identifier: GPL-2.0
/* Whoever does not administer a node's namespace may read, and do no more. */
#include <errno.h>
#include <linux/capability.h>
#include <linux/rtnetlink.h>
#include <sched.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "request.h"
#include "snapshot.h"

static const struct node *node = &nodes[0];

static void drop_net_admin(void)
{
	struct __user_cap_header_struct header = {
		.version = _LINUX_CAPABILITY_VERSION_3,
	};
	struct __user_cap_data_struct caps[_LINUX_CAPABILITY_U32S_3] = {};

	if (syscall(SYS_capget, &header, caps))
		err(1, "capget");
	caps[0].effective &= ~CAP_TO_MASK(CAP_NET_ADMIN);
	if (syscall(SYS_capset, &header, caps))
		err(1, "capset");
}

/* That gives every capability, over nothing that exists. */
static void enter_user_namespace(void)
{
	if (unshare(CLONE_NEWUSER))
		err(1, "unshare");
}

static void expect_denied(const struct snl *snl, struct nl_msg *msg,
			  const char *what)
{
	int error = request(snl, msg);

	if (error != -EPERM)
		errx(1, "%s without privilege: %s", what, strerror(-error));
}

/* So that a new command is taken for a change until it is listed here. */
static bool is_harmless(enum spider_cmd cmd)
{
	switch (cmd) {
	case SPIDER_CMD_DEV_GET:
	case SPIDER_CMD_FABRIC_GET:
	case SPIDER_CMD_FABRIC_NTF:
	case SPIDER_CMD_NODE_GET:
	case SPIDER_CMD_PORT_GET:
	case SPIDER_CMD_PATH_GET:
	case SPIDER_CMD_DEMAND_GET:
	case SPIDER_CMD_FDB_GET:
	case SPIDER_CMD_STAGED_PORT_GET:
	case SPIDER_CMD_PLAN_NTF:
	case SPIDER_CMD_PORT_NTF:
	case SPIDER_CMD_PATH_NTF:
		return true;
	default:
		return false;
	}
}

static void try_everything(const struct snapshot *known)
{
	struct snl_state addresses;
	struct snapshot found;
	struct snl snl;

	must(snl_open(&snl));
	must(snl_connect(&snl, NETLINK_ROUTE, &snl.route));
	for (int cmd = 1; cmd <= SPIDER_CMD_MAX; cmd++) {
		char what[32];

		snprintf(what, sizeof(what), "command %d", cmd);
		if (!is_harmless(cmd))
			expect_denied(&snl, msg_command(&snl, cmd), what);
	}
	expect_denied(&snl, msg_drain(&snl, NULL, true), "a drain");
	expect_denied(&snl, msg_set(node->ports[0].ifindex, IFLA_MASTER, 0),
		      "releasing a port");
	expect_denied(&snl, msg_delete(DEVICE_INDEX), "deleting the device");

	must(snl_state_read(&snl, DEVICE_INDEX, SNL_FDB, &addresses));
	snapshot_take(&snl, &found);
	if (!snapshot_same(known, &found)) {
		snapshot_explain(known, &found);
		errx(1, "the node reads differently without privilege");
	}
}

static void try_as(void (*give_up_rights)(void), const struct snapshot *known)
{
	pid_t child = fork();
	int status;

	if (!child) {
		must(node_enter(node));
		give_up_rights();
		try_everything(known);
		_exit(0);
	}
	if (child < 0 || waitpid(child, &status, 0) < 0 || status)
		errx(1, "the unprivileged process failed");
	count(1, "users_denied");
}

/* With a plan staged, committing and pruning would have something to do. */
void torture_privilege(void)
{
	struct snapshot known;
	struct snl snl;

	fabric_start(0);
	must(node_open(node, &snl));
	must(request_plan(&snl, node, node->shares[n_plans - 1],
			  SPIDER_CMD_PLAN_STAGE));
	snapshot_take(&snl, &known);
	try_as(drop_net_admin, &known);
	try_as(enter_user_namespace, &known);
}
