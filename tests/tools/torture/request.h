/* SPDX-License-Identifier: GPL-2.0 */
/* Netlink requests that are built first, and sent when and how we like. */
#ifndef TORTURE_REQUEST_H
#define TORTURE_REQUEST_H

#include "fabric.h"

#define MAX_BATCH 32

/* The messages of one change, in order. Starts zeroed. */
struct batch {
	struct nl_msg *msgs[MAX_BATCH];
	int count;
};

void batch_add(struct batch *batch, struct nl_msg *msg);
void batch_free(struct batch *batch);

/* Adds the messages that draft @share, and then @cmd. With @node, they name
 * that node's interface for each port.
 */
void batch_add_plan(struct batch *batch, struct snl *snl,
		    const struct node *node, const struct share *share,
		    enum spider_cmd cmd);

struct nl_msg *msg_command(const struct snl *snl, enum spider_cmd cmd);
struct nl_msg *msg_commit(const struct snl *snl, uint64_t id);
struct nl_msg *msg_drain(const struct snl *snl, const char *port, bool drain);

struct nl_msg *msg_add_device(void);
struct nl_msg *msg_add_veth(const struct port *port, int peer_netns);
struct nl_msg *msg_delete(uint32_t ifindex);
struct nl_msg *msg_set_up(uint32_t ifindex, bool up);
struct nl_msg *msg_set(uint32_t ifindex, int attribute, uint32_t value);
struct nl_msg *msg_set_loss(uint32_t ifindex, uint32_t percent);

/* The socket that @msg is for. */
int socket_for(const struct snl *snl, struct nl_msg *msg);

/* All of these return 0 or a negative errno. */

/* The kernel does the work before this returns. */
int post(int fd, struct nl_msg *msg);

/* Empties the socket. Fails with EINTR if a change interrupted a dump, and with
 * ENOBUFS if the kernel could not answer.
 */
int collect(int fd);

/* These send, collect, and free. A batch ends at its first error. */
int request(const struct snl *snl, struct nl_msg *msg);
int request_plan(struct snl *snl, const struct node *node,
		 const struct share *share, enum spider_cmd cmd);

/* Ends the program if @error is one. */
#define must(error) must_at(error, __FILE__, __LINE__)

void must_at(int error, const char *file, int line);

#endif /* TORTURE_REQUEST_H */
