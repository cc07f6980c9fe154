/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's notifications. */
#ifndef SPIDER_NETLINK_EVENT_H
#define SPIDER_NETLINK_EVENT_H

#include "netlink/record.h"

struct snl_event {
	enum spider_cmd cmd; /* which says what the union holds */
	uint32_t ifindex;
	uint64_t time;
	union {
		struct snl_dev dev;
		struct snl_port port;
		struct snl_path path;
		struct snl_node node;
	};
};

typedef void snl_event_fn(const struct snl_event *event, void *arg);

/* Opens a socket that queues up to @buffer bytes of events, or as many as it is
 * allowed. Poll nl_socket_get_fd(), and end with nl_socket_free(), even after
 * an error.
 */
int snl_subscribe(struct snl *snl, int buffer, struct nl_sock **sock);
/* Listens on, after snl_resolve() has found a module that was loaded anew. */
int snl_rejoin(struct snl *snl, struct nl_sock *sock);

/* Hands @fn the next event, without waiting. Fails with EAGAIN if there is
 * none, and once with ENOBUFS when the queue has overflowed: the events that it
 * still holds are older than the lost ones. Fails once with ENOPKG when the
 * module is unloaded.
 */
int snl_next_event(struct snl *snl, struct nl_sock *sock, snl_event_fn *fn,
		   void *arg);

#endif /* SPIDER_NETLINK_EVENT_H */
