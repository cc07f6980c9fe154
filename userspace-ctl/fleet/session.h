/* SPDX-License-Identifier: GPL-2.0 */
/* spiderd's side of etcd: a view that a watch keeps current, and a report under
 * a lease. After a function returns -1, call session_drop().
 */
#ifndef SPIDER_FLEET_SESSION_H
#define SPIDER_FLEET_SESSION_H

#include "fleet/view.h"
#include "fleet/watch.h"

#define LEASE_SECONDS 6

/* Starts zeroed. */
struct session {
	struct etcd etcd;
	struct watch watch;
	struct view view;
	uint64_t lease;	 /* or 0 */
	char *published; /* the report that etcd has, or NULL */
};

static inline bool session_is_up(const struct session *session)
{
	return session->watch.curl;
}

int session_connect(struct session *session);
void session_drop(struct session *session);
void session_end(struct session *session);

/* Takes the report out of etcd, with its lease. */
void session_withdraw(struct session *session);

/* Renews the lease, which also shows that the member still answers. */
int session_renew(struct session *session, const char *node);

/* Does nothing if etcd has that report already. */
int session_publish(struct session *session, const char *node,
		    const char *report);

#endif /* SPIDER_FLEET_SESSION_H */
