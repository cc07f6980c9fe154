/* SPDX-License-Identifier: GPL-2.0 */
/* etcd's keys, transactions and leases. A key that ends in "/" stands for all
 * that start with it.
 */
#ifndef SPIDER_FLEET_KV_H
#define SPIDER_FLEET_KV_H

#include "fleet/etcd.h"

struct kv {
	const char *key;
	const char *value; /* NULL if it was deleted; has a NUL after @size */
	size_t size;
	uint64_t revision;
};

typedef void kv_fn(const struct kv *kv, void *arg);

/* Asks for the changes to @key that come after @revision. */
struct json_object *kv_watch_request(const struct etcd *etcd, const char *key,
				     int64_t revision);
/* Hands @fn one of etcd's KeyValue messages. */
void kv_deliver(const struct etcd *etcd, const struct json_object *message,
		bool deleted, kv_fn *fn, void *arg);

/* Returns the revision that it read at, or -1. */
int64_t kv_get(struct etcd *etcd, const char *key, bool keys_only, kv_fn *fn,
	       void *arg);
/* @lease may be 0. */
int kv_put(struct etcd *etcd, const struct kv *kv, uint64_t lease);

/* A transaction takes effect only if @key was last written at @revision, or
 * does not exist and that is 0.
 */
struct json_object *txn_new(const struct etcd *etcd, const char *key,
			    uint64_t revision);
void txn_need(const struct etcd *etcd, struct json_object *txn,
	      const char *key);
void txn_put(const struct etcd *etcd, struct json_object *txn, const char *key,
	     const char *text);
void txn_delete(const struct etcd *etcd, struct json_object *txn,
		const char *key);
/* Frees @txn. Returns 1 if it took effect, 0 if not, or -1 if unknown. */
int txn_run(struct etcd *etcd, struct json_object *txn);

int lease_grant(struct etcd *etcd, unsigned int seconds, uint64_t *lease);
/* Sets @lease to 0 if it has ended. */
int lease_renew(struct etcd *etcd, uint64_t *lease);
void lease_revoke(struct etcd *etcd, uint64_t lease);

#endif /* SPIDER_FLEET_KV_H */
