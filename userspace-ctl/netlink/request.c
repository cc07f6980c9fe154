// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <netlink/genl/genl.h>
#include <stdlib.h>

#include "netlink/request.h"

int snl_fail(struct snl *snl, int code)
{
	snl->error = (struct snl_error){ .code = code };
	return -code;
}

int snl_fail_libnl(struct snl *snl, int nlerr)
{
	snl_fail(snl, nlerr == -NLE_NOMEM ? ENOMEM : EIO);
	snprintf(snl->error.text, sizeof(snl->error.text), "netlink: %s",
		 nl_geterror(nlerr));
	return -snl->error.code;
}

int snl_fail_unloaded(struct snl *snl)
{
	snl->error = (struct snl_error){
		.code = ENOPKG,
		.text = "the spider kernel module is not loaded",
	};
	return -ENOPKG;
}

int snl_connect(struct snl *snl, int protocol, struct nl_sock **sock)
{
	static const int options[] = { NETLINK_EXT_ACK, NETLINK_CAP_ACK };
	const int on = 1;
	int err;

	*sock = nl_socket_alloc();
	if (!*sock)
		return snl_fail(snl, ENOMEM);
	err = nl_connect(*sock, protocol);
	if (err) {
		nl_socket_free(*sock);
		*sock = NULL;
		return snl_fail_libnl(snl, err);
	}
	/* take_reply() checks them. libnl's count would miss the replies that
	 * it has not read itself, and then reject its own.
	 */
	nl_socket_disable_seq_check(*sock);
	/* The kernel fills dumps to the size of the reader's buffer. Peeking
	 * stays on for a reply that is larger still.
	 */
	nl_socket_set_msg_buf_size(*sock, SNL_MESSAGE_SIZE);
	nl_socket_enable_msg_peek(*sock);
	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		setsockopt(nl_socket_get_fd(*sock), SOL_NETLINK, options[i],
			   &on, sizeof(on));
	return 0;
}

int snl_open(struct snl *snl)
{
	int err;

	*snl = (struct snl){};
	err = snl_connect(snl, NETLINK_GENERIC, &snl->genl);
	return err ?: snl_resolve(snl);
}

static int take_family(struct nlmsghdr *reply, void *arg)
{
	struct nlattr *id, *ops, *op;
	struct snl *snl = arg;
	int left;

	id = nlmsg_find_attr(reply, GENL_HDRLEN, CTRL_ATTR_FAMILY_ID);
	ops = nlmsg_find_attr(reply, GENL_HDRLEN, CTRL_ATTR_OPS);
	if (!id || !ops)
		return -EBADMSG;

	snl->family = nla_get_u16(id);
	snl->lacks_rescue = true;
	nla_for_each_nested(op, ops, left) {
		id = nla_find(nla_data(op), nla_len(op), CTRL_ATTR_OP_ID);
		if (id && nla_get_u32(id) == SPIDER_CMD_FABRIC_GET)
			snl->lacks_rescue = false;
	}
	return 0;
}

/* Asking for the family loads the module, if it is installed. The answer lists
 * its commands, and so tells its release before there is a device to ask.
 */
int snl_resolve(struct snl *snl)
{
	struct nl_msg *msg = nlmsg_alloc();
	int err;

	if (msg) {
		genlmsg_put(msg, NL_AUTO_PORT, NL_AUTO_SEQ, GENL_ID_CTRL, 0, 0,
			    CTRL_CMD_GETFAMILY, 1);
		nla_put_string(msg, CTRL_ATTR_FAMILY_NAME, SPIDER_FAMILY_NAME);
	}
	snl->family = -1;
	err = snl_transact(snl, snl->genl, msg, take_family, snl);
	return err == -ENOENT ? snl_fail_unloaded(snl) : err;
}

void snl_close(struct snl *snl)
{
	nl_socket_free(snl->genl);
	nl_socket_free(snl->route);
	snl->genl = NULL;
	snl->route = NULL;
}

struct nl_msg *snl_message(const struct snl *snl, enum spider_cmd cmd,
			   uint32_t ifindex, int flags)
{
	struct nl_msg *msg = nlmsg_alloc_size(SNL_MESSAGE_SIZE);

	if (!msg)
		return NULL;
	/* Neither can fail: the message is empty. */
	genlmsg_put(msg, NL_AUTO_PORT, NL_AUTO_SEQ, snl->family, 0, flags, cmd,
		    SPIDER_FAMILY_VERSION);
	if (ifindex)
		nla_put_u32(msg, SPIDER_A_IFINDEX, ifindex);
	return msg;
}

/* What comes between an acknowledgement's header and its attributes. */
static size_t ack_body_size(struct nlmsghdr *ack)
{
	const struct nlmsgerr *body = nlmsg_data(ack);

	if (ack->nlmsg_type == NLMSG_DONE)
		return sizeof(body->error);
	if (ack->nlmsg_flags & NLM_F_CAPPED ||
	    (size_t)nlmsg_datalen(ack) < sizeof(*body))
		return sizeof(*body);
	return sizeof(body->error) + body->msg.nlmsg_len;
}

int snl_read_ack(struct nlmsghdr *ack, struct snl_error *error)
{
	struct nlattr *attr;
	size_t skip;
	int left;

	*error = (struct snl_error){ .code = EBADMSG };
	if (nlmsg_datalen(ack) < (int)sizeof(int))
		return -error->code;
	error->code = -*(int *)nlmsg_data(ack);

	skip = ack_body_size(ack);
	if (!(ack->nlmsg_flags & NLM_F_ACK_TLVS) ||
	    skip >= (size_t)nlmsg_datalen(ack))
		return -error->code;
	nlmsg_for_each_attr(attr, ack, (int)skip, left) {
		if (nla_type(attr) == NLMSGERR_ATTR_MSG)
			nla_strlcpy(error->text, attr, sizeof(error->text));
		if (nla_type(attr) == NLMSGERR_ATTR_COOKIE)
			error->ifindex = nla_get_u64(attr);
	}
	return -error->code;
}

struct exchange {
	struct snl *snl;
	snl_reply_fn *fn;
	void *arg;
	uint32_t seq;
	bool done;
	int err;
};

/* Reading goes on after an error, so that the socket is left empty. */
static void take_reply(struct exchange *x, struct nlmsghdr *reply)
{
	int err;

	if (reply->nlmsg_seq != x->seq)
		return;
	if (!x->err && reply->nlmsg_flags & NLM_F_DUMP_INTR)
		x->err = snl_fail(x->snl, EINTR);

	if (reply->nlmsg_type == NLMSG_ERROR ||
	    reply->nlmsg_type == NLMSG_DONE) {
		x->done = true;
		if (!x->err)
			x->err = snl_read_ack(reply, &x->snl->error);
	} else if (!x->err && x->fn && reply->nlmsg_type >= NLMSG_MIN_TYPE) {
		err = x->fn(reply, x->arg);
		if (err)
			x->err = snl_fail(x->snl, -err);
	}
}

/* nl_recvmsgs() will not do: it folds errno values into its own few, and
 * overlooks the error that may end a dump.
 */
static int receive(struct exchange *x, struct nl_sock *sock)
{
	while (!x->done) {
		struct sockaddr_nl from;
		struct nlmsghdr *reply;
		unsigned char *buf;
		int len;

		len = nl_recv(sock, &from, &buf, NULL);
		if (len <= 0)
			return snl_fail_libnl(x->snl, len ? len : -NLE_FAILURE);
		for (reply = (void *)buf; !from.nl_pid && nlmsg_ok(reply, len);
		     reply = nlmsg_next(reply, &len))
			take_reply(x, reply);
		free(buf);
	}
	return x->err;
}

int snl_transact(struct snl *snl, struct nl_sock *sock, struct nl_msg *msg,
		 snl_reply_fn *fn, void *arg)
{
	struct exchange x = { .snl = snl, .fn = fn, .arg = arg };
	int err;

	if (!msg)
		return snl_fail(snl, ENOMEM);
	err = nl_send_auto(sock, msg);
	x.seq = nlmsg_hdr(msg)->nlmsg_seq;
	nlmsg_free(msg);
	return err < 0 ? snl_fail_libnl(snl, err) : receive(&x, sock);
}
