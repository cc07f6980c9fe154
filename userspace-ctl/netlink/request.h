/* SPDX-License-Identifier: GPL-2.0 */
/* Requests to the kernel, and what it says when it refuses them.
 *
 * Nothing in this directory prints or exits. A function returns 0, or a
 * negative errno with the details in the handle's @error.
 */
#ifndef SPIDER_NETLINK_REQUEST_H
#define SPIDER_NETLINK_REQUEST_H

#include <netlink/attr.h>
#include <netlink/msg.h>
#include <netlink/socket.h>

#include <spider.h>

#include "util/base.h"

/* Holds the largest record, and fits the default send buffer. */
#define SNL_MESSAGE_SIZE 32768

struct snl_error {
	int code;	  /* a positive errno */
	char text[256];	  /* the kernel's explanation; may be empty */
	uint32_t ifindex; /* of the port that caused it, or 0 */
};

struct snl {
	struct nl_sock *genl;
	struct nl_sock *route; /* opened on first use */
	int family;
	/* The module has no news of the fabric, and refuses its attributes. */
	bool lacks_rescue;
	struct snl_error error;
};

/* Takes one reply. A negative errno fails the request. */
typedef int snl_reply_fn(struct nlmsghdr *reply, void *arg);

/* Fails with ENOPKG if the module is not loaded. Close the handle even then. */
int snl_open(struct snl *snl);
void snl_close(struct snl *snl);
/* Finds the family again: its number changes each time the module is loaded. */
int snl_resolve(struct snl *snl);

int snl_connect(struct snl *snl, int protocol, struct nl_sock **sock);

/* A message for the device @ifindex, or for all if it is 0. NULL for want of
 * memory, which snl_transact() accepts and reports.
 */
struct nl_msg *snl_message(const struct snl *snl, enum spider_cmd cmd,
			   uint32_t ifindex, int flags);

/* Sends @msg, frees it, and reads every reply. A dump during which the table
 * changed fails with EINTR.
 */
int snl_transact(struct snl *snl, struct nl_sock *sock, struct nl_msg *msg,
		 snl_reply_fn *fn, void *arg);

/* Records an error that the kernel has not explained, and returns -@code. */
int snl_fail(struct snl *snl, int code);
/* The same for a libnl call that returned @nlerr. */
int snl_fail_libnl(struct snl *snl, int nlerr);
int snl_fail_unloaded(struct snl *snl);

/* Reads an acknowledgment, or the end of a dump. Returns its status. */
int snl_read_ack(struct nlmsghdr *ack, struct snl_error *error);

#endif /* SPIDER_NETLINK_REQUEST_H */
