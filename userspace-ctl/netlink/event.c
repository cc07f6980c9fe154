// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <stdlib.h>
#include <string.h>

#include "netlink/event.h"

static int join(struct snl *snl, struct nl_sock *sock, const char *family,
		const char *name)
{
	int group = genl_ctrl_resolve_grp(snl->genl, family, name);
	int err = group < 0 ? group : nl_socket_add_membership(sock, group);

	return err ? snl_fail_libnl(snl, err) : 0;
}

int snl_rejoin(struct snl *snl, struct nl_sock *sock)
{
	return join(snl, sock, SPIDER_FAMILY_NAME, SPIDER_MCGRP_MONITOR);
}

int snl_subscribe(struct snl *snl, int buffer, struct nl_sock **sock)
{
	int fd, err;

	err = snl_connect(snl, NETLINK_GENERIC, sock);
	if (err)
		return err;
	fd = nl_socket_get_fd(*sock);
	if (setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &buffer, sizeof(buffer)))
		setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &buffer, sizeof(buffer));
	err = nl_socket_set_nonblocking(*sock);
	if (err)
		return snl_fail_libnl(snl, err);
	/* Only the controller tells of an unloading, which ends our group. */
	return join(snl, *sock, "nlctrl", "notify") ?: snl_rejoin(snl, *sock);
}

static bool is_unloading(const struct snl *snl, struct nlmsghdr *msg)
{
	struct nlattr *id;

	if (msg->nlmsg_type != GENL_ID_CTRL ||
	    genlmsg_hdr(msg)->cmd != CTRL_CMD_DELFAMILY)
		return false;
	id = nlmsg_find_attr(msg, GENL_HDRLEN, CTRL_ATTR_FAMILY_ID);
	return id && nla_get_u16(id) == snl->family;
}

static int record_type(enum spider_cmd cmd)
{
	switch (cmd) {
	case SPIDER_CMD_PLAN_NTF:
		return SPIDER_A_DEV;
	case SPIDER_CMD_PORT_NTF:
		return SPIDER_A_PORT;
	case SPIDER_CMD_PATH_NTF:
		return SPIDER_A_PATH;
	case SPIDER_CMD_FABRIC_NTF:
		return SPIDER_A_NODE;
	default:
		return 0;
	}
}

static int deliver(struct nlmsghdr *msg, snl_event_fn *fn, void *arg)
{
	struct nlattr *attrs[SPIDER_A_MAX + 1];
	struct snl_event event;
	int type, err;

	if (genlmsg_parse(msg, 0, attrs, SPIDER_A_MAX, NULL))
		return -EBADMSG;
	memset(&event, 0, sizeof(event));
	event.cmd = genlmsg_hdr(msg)->cmd;
	type = record_type(event.cmd);
	if (!type)
		return 0; /* from a later kernel */
	if (!attrs[SPIDER_A_IFINDEX] || !attrs[SPIDER_A_TIME] || !attrs[type])
		return -EBADMSG;

	event.ifindex = nla_get_u32(attrs[SPIDER_A_IFINDEX]);
	event.time = nla_get_u64(attrs[SPIDER_A_TIME]);
	err = snl_decode(attrs[type], &event.dev);
	if (err)
		return err;
	fn(&event, arg);
	if (type == SPIDER_A_PATH)
		free(event.path.faults);
	if (type == SPIDER_A_NODE)
		free(event.node.links);
	return 0;
}

int snl_next_event(struct snl *snl, struct nl_sock *sock, snl_event_fn *fn,
		   void *arg)
{
	struct sockaddr_nl from;
	struct nlmsghdr *msg;
	unsigned char *buf;
	int len, err = 0;

	errno = 0;
	len = nl_recv(sock, &from, &buf, NULL);
	if (!len || len == -NLE_AGAIN)
		return snl_fail(snl, EAGAIN);
	if (len == -NLE_NOMEM && errno == ENOBUFS)
		return snl_fail(snl, ENOBUFS);
	if (len < 0)
		return snl_fail_libnl(snl, len);

	for (msg = (void *)buf; !err && !from.nl_pid && nlmsg_ok(msg, len);
	     msg = nlmsg_next(msg, &len)) {
		if (msg->nlmsg_type == snl->family)
			err = deliver(msg, fn, arg);
		else if (is_unloading(snl, msg))
			err = -ENOPKG;
	}
	free(buf);
	if (err == -ENOPKG)
		return snl_fail_unloaded(snl);
	return err ? snl_fail(snl, -err) : 0;
}
