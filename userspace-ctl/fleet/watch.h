/* SPDX-License-Identifier: GPL-2.0 */
/* A stream of changes from one member of etcd. It is never resumed: whoever
 * loses it reads the keys afresh, which no compaction can prevent.
 */
#ifndef SPIDER_FLEET_WATCH_H
#define SPIDER_FLEET_WATCH_H

#include "fleet/kv.h"

/* Starts zeroed, but for the first three. */
struct watch {
	struct etcd *etcd;
	kv_fn *fn;
	void *arg;

	CURLM *multi;
	CURL *curl;    /* NULL unless it runs */
	size_t member; /* in etcd->endpoints */
	char *line;    /* as much of the next message as has come */
	size_t len;
};

/* Reports the changes that come after @revision. */
void watch_start(struct watch *watch, const char *key, int64_t revision);
void watch_stop(struct watch *watch);
void watch_free(struct watch *watch);

/* Waits for changes, for @fds or for @ms, whether or not the watch runs.
 * Returns -1 if it has just ended.
 */
int watch_wait(struct watch *watch, struct curl_waitfd *fds, unsigned int count,
	       int ms);

#endif /* SPIDER_FLEET_WATCH_H */
