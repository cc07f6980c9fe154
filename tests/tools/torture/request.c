// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <linux/pkt_sched.h>
#include <linux/rtnetlink.h>
#include <linux/veth.h>
#include <string.h>

#include "netlink/encode.h"
#include "request.h"

void must_at(int error, const char *file, int line)
{
	if (error)
		errx(1, "%s:%d: %s", file, line, strerror(-error));
}

static struct nl_msg *need(struct nl_msg *msg)
{
	if (!msg)
		errx(1, "out of memory");
	return msg;
}

void batch_add(struct batch *batch, struct nl_msg *msg)
{
	if (batch->count == MAX_BATCH)
		errx(1, "the change has too many messages");
	batch->msgs[batch->count++] = msg;
}

void batch_free(struct batch *batch)
{
	while (batch->count)
		nlmsg_free(batch->msgs[--batch->count]);
}

static int add_to_batch(struct nl_msg *msg, void *batch)
{
	batch_add(batch, msg);
	return 0;
}

void batch_add_plan(struct batch *batch, struct snl *snl,
		    const struct node *node, const struct share *share,
		    enum spider_cmd cmd)
{
	uint32_t ifindexes[MAX_PORTS] = {};

	for (size_t i = 0; node && i < share->n_ports; i++)
		ifindexes[i] = node_port(node, share->ports[i].name)->ifindex;
	must(snl_encode_share(snl, DEVICE_INDEX, share, ifindexes, add_to_batch,
			      batch));
	batch_add(batch, msg_command(snl, cmd));
}

struct nl_msg *msg_command(const struct snl *snl, enum spider_cmd cmd)
{
	return need(snl_message(snl, cmd, DEVICE_INDEX, 0));
}

struct nl_msg *msg_commit(const struct snl *snl, uint64_t id)
{
	struct nl_msg *msg = msg_command(snl, SPIDER_CMD_PLAN_COMMIT);
	struct nlattr *nest = nla_nest_start(msg, SPIDER_A_PLAN | NLA_F_NESTED);

	nla_put_u64(msg, SPIDER_A_PLAN_ID, id);
	nla_nest_end(msg, nest);
	return msg;
}

struct nl_msg *msg_drain(const struct snl *snl, const char *port, bool drain)
{
	struct nl_msg *msg = msg_command(snl, SPIDER_CMD_PORT_SET);
	struct nlattr *nest = nla_nest_start(msg, SPIDER_A_PORT | NLA_F_NESTED);

	if (port)
		nla_put_string(msg, SPIDER_A_PORT_NAME, port);
	nla_put_u32(msg, SPIDER_A_PORT_DRAIN, drain);
	nla_nest_end(msg, nest);
	return msg;
}

static struct nl_msg *msg_route(int type, int flags)
{
	struct nl_msg *msg = need(nlmsg_alloc_simple(type, flags));

	nlmsg_set_proto(msg, NETLINK_ROUTE);
	return msg;
}

static void put_index(struct nl_msg *msg, uint32_t ifindex)
{
	struct ifinfomsg info = { .ifi_index = (int)ifindex };

	nlmsg_append(msg, &info, sizeof(info), NLMSG_ALIGNTO);
}

static struct nl_msg *msg_link(int type, uint32_t ifindex)
{
	int flags = type == RTM_NEWLINK ? NLM_F_CREATE | NLM_F_EXCL : 0;
	struct nl_msg *msg = msg_route(type, flags);

	put_index(msg, ifindex);
	return msg;
}

struct nl_msg *msg_add_device(void)
{
	struct nl_msg *msg = msg_link(RTM_NEWLINK, DEVICE_INDEX);
	struct nlattr *info;

	nla_put_string(msg, IFLA_IFNAME, "spider0");
	info = nla_nest_start(msg, IFLA_LINKINFO);
	nla_put_string(msg, IFLA_INFO_KIND, SPIDER_FAMILY_NAME);
	nla_nest_end(msg, info);
	return msg;
}

static void put_identity(struct nl_msg *msg, const struct port *port)
{
	nla_put_string(msg, IFLA_IFNAME, port->name);
	nla_put(msg, IFLA_ADDRESS, sizeof(port->address), port->address);
}

struct nl_msg *msg_add_veth(const struct port *port, int peer_netns)
{
	struct nl_msg *msg = msg_link(RTM_NEWLINK, port->ifindex);
	struct nlattr *info, *data, *peer;

	put_identity(msg, port);
	info = nla_nest_start(msg, IFLA_LINKINFO);
	nla_put_string(msg, IFLA_INFO_KIND, "veth");
	data = nla_nest_start(msg, IFLA_INFO_DATA);
	peer = nla_nest_start(msg, VETH_INFO_PEER);
	put_index(msg, port->peer->ifindex);
	put_identity(msg, port->peer);
	nla_put_u32(msg, IFLA_NET_NS_FD, peer_netns);
	nla_nest_end(msg, peer);
	nla_nest_end(msg, data);
	nla_nest_end(msg, info);
	return msg;
}

struct nl_msg *msg_delete(uint32_t ifindex)
{
	return msg_link(RTM_DELLINK, ifindex);
}

struct nl_msg *msg_set_up(uint32_t ifindex, bool up)
{
	struct nl_msg *msg = msg_link(RTM_SETLINK, ifindex);
	struct ifinfomsg *info = nlmsg_data(nlmsg_hdr(msg));

	info->ifi_change = IFF_UP;
	info->ifi_flags = up ? IFF_UP : 0;
	return msg;
}

struct nl_msg *msg_set(uint32_t ifindex, int attribute, uint32_t value)
{
	struct nl_msg *msg = msg_link(RTM_SETLINK, ifindex);

	nla_put_u32(msg, attribute, value);
	return msg;
}

/* netem tells the sender that all went well. Without loss it is removed. */
struct nl_msg *msg_set_loss(uint32_t ifindex, uint32_t percent)
{
	struct tcmsg tc = { .tcm_ifindex = ifindex, .tcm_parent = TC_H_ROOT };
	struct tc_netem_qopt netem = {
		.limit = 1000,
		.loss = UINT32_MAX * (uint64_t)percent / 100,
	};
	struct nl_msg *msg;

	msg = percent ? msg_route(RTM_NEWQDISC, NLM_F_CREATE | NLM_F_REPLACE) :
			msg_route(RTM_DELQDISC, 0);
	nlmsg_append(msg, &tc, sizeof(tc), NLMSG_ALIGNTO);
	if (percent) {
		nla_put_string(msg, TCA_KIND, "netem");
		nla_put(msg, TCA_OPTIONS, sizeof(netem), &netem);
	}
	return msg;
}

int socket_for(const struct snl *snl, struct nl_msg *msg)
{
	bool generic = nlmsg_get_proto(msg) != NETLINK_ROUTE;

	return nl_socket_get_fd(generic ? snl->genl : snl->route);
}

int post(int fd, struct nl_msg *msg)
{
	struct nlmsghdr *hdr = nlmsg_hdr(msg);

	hdr->nlmsg_flags |= NLM_F_REQUEST | NLM_F_ACK;
	return send(fd, hdr, hdr->nlmsg_len, 0) < 0 ? -errno : 0;
}

static int status_of(struct nlmsghdr *reply)
{
	struct snl_error error;

	if (reply->nlmsg_flags & NLM_F_DUMP_INTR)
		return -EINTR;
	if (reply->nlmsg_type == NLMSG_ERROR || reply->nlmsg_type == NLMSG_DONE)
		return snl_read_ack(reply, &error);
	return 0;
}

int collect(int fd)
{
	uint32_t buffer[SNL_MESSAGE_SIZE / sizeof(uint32_t)];
	int len, error = 0;

	while ((len = recv(fd, buffer, sizeof(buffer), MSG_DONTWAIT)) > 0)
		for (struct nlmsghdr *reply = (void *)buffer;
		     nlmsg_ok(reply, len); reply = nlmsg_next(reply, &len))
			error = error ?: status_of(reply);
	return errno == EAGAIN ? error : -errno;
}

static int exchange(const struct snl *snl, struct nl_msg *msg)
{
	int fd = socket_for(snl, msg);

	return post(fd, msg) ?: collect(fd);
}

int request(const struct snl *snl, struct nl_msg *msg)
{
	int error = exchange(snl, msg);

	nlmsg_free(msg);
	return error;
}

int request_plan(struct snl *snl, const struct node *node,
		 const struct share *share, enum spider_cmd cmd)
{
	struct batch batch = {};
	int error = 0;

	batch_add_plan(&batch, snl, node, share, cmd);
	for (int i = 0; !error && i < batch.count; i++)
		error = exchange(snl, batch.msgs[i]);
	batch_free(&batch);
	return error;
}
