// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "fleet/session.h"
#include "plan/plan.h"

static void forget_report(struct session *session)
{
	free(session->published);
	session->published = NULL;
}

int session_connect(struct session *session)
{
	int64_t revision = view_load(&session->view, &session->etcd);

	if (revision < 0)
		return -1;
	session->watch.etcd = &session->etcd;
	session->watch.fn = view_update;
	session->watch.arg = &session->view;
	watch_start(&session->watch, KEY_STATE, revision);
	return 0;
}

void session_drop(struct session *session)
{
	watch_stop(&session->watch);
	forget_report(session);
}

void session_withdraw(struct session *session)
{
	if (session_is_up(session) && session->lease)
		lease_revoke(&session->etcd, session->lease);
	session->lease = 0;
}

void session_end(struct session *session)
{
	session_withdraw(session);
	session_drop(session);
	watch_free(&session->watch);
	view_clear(&session->view);
	etcd_close(&session->etcd);
}

/* A member that let a request down may be silent on the watch as well. */
static int check_member(struct session *session)
{
	return session->watch.member == session->etcd.current ? 0 : -1;
}

/* A write that timed out on one member can still land, after a newer one. */
static bool is_stored(const struct session *session, const char *node)
{
	struct json_object *stored = view_report(&session->view, node);

	return stored && session->published &&
	       !strcmp(compact_json(stored), session->published);
}

int session_renew(struct session *session, const char *node)
{
	struct etcd *etcd = &session->etcd;

	if (session->lease && lease_renew(etcd, &session->lease))
		return -1;
	if (!session->lease || !is_stored(session, node))
		forget_report(session);
	if (!session->lease &&
	    lease_grant(etcd, LEASE_SECONDS, &session->lease))
		return -1;
	return check_member(session);
}

int session_publish(struct session *session, const char *node,
		    const char *report)
{
	char key[sizeof(KEY_NODES) + SPIDER_MAX_NAME];
	const struct kv kv = {
		.key = key,
		.value = report,
		.size = strlen(report),
	};

	if (!session->published || strcmp(session->published, report) != 0) {
		forget_report(session);
		snprintf(key, sizeof(key), KEY_NODES "%s", node);
		if (kv_put(&session->etcd, &kv, session->lease))
			return -1;
		session->published = cli_need(strdup(report));
	}
	return check_member(session);
}
