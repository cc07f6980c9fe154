// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "fleet/store.h"
#include "plan/plan.h"
#include "util/hash.h"

#define KEY_PLANS "plans/"

/* etcd takes 1.5 MiB by default. Smaller requests hold up others less. */
#define CHUNK_SIZE (256UL << 10)
/* And 128 operations in a transaction. */
#define MAX_SWEPT  64

struct chunk_key {
	char text[64];
};

static struct chunk_key chunk_key(const char *digest, uint64_t chunk)
{
	struct chunk_key key;

	snprintf(key.text, sizeof(key.text), KEY_PLANS "%s/%06" PRIu64, digest,
		 chunk);
	return key;
}

void plan_text_seal(struct plan_text *text)
{
	snprintf(text->digest, sizeof(text->digest), "%016" PRIx64,
		 hash_bytes(0, text->data, text->size));
}

int store_put(struct etcd *etcd, const struct plan_text *text,
	      struct version *version)
{
	memcpy(version->digest, text->digest, sizeof(text->digest));
	version->chunks = 0;
	for (size_t at = 0; at < text->size; at += CHUNK_SIZE) {
		struct chunk_key key = chunk_key(text->digest,
						 version->chunks++);
		const struct kv kv = {
			.key = key.text,
			.value = text->data + at,
			.size = min_u64(text->size - at, CHUNK_SIZE),
		};

		if (kv_put(etcd, &kv, 0))
			return -1;
	}
	return 0;
}

/* A sweep takes all chunks at once, and the first is put first. */
void store_need(const struct etcd *etcd, struct json_object *txn,
		const struct version *version)
{
	txn_need(etcd, txn, chunk_key(version->digest, 0).text);
}

static void append_chunk(const struct kv *kv, void *arg)
{
	struct plan_text *text = arg;

	text->data = cli_need(realloc(text->data, text->size + kv->size + 1));
	memcpy(text->data + text->size, kv->value, kv->size);
	text->size += kv->size;
}

int store_get(struct etcd *etcd, const struct version *version,
	      struct plan_text *text)
{
	if (!strcmp(text->digest, version->digest))
		return 0;
	text->digest[0] = '\0';
	text->size = 0;
	for (uint64_t i = 0; i < version->chunks; i++) {
		size_t before = text->size;

		if (kv_get(etcd, chunk_key(version->digest, i).text, false,
			   append_chunk, text) < 0)
			return -1;
		if (text->size == before || text->size > PLAN_MAX_FILE)
			break;
	}
	if (text->size)
		plan_text_seal(text);
	if (!strcmp(text->digest, version->digest))
		return 0;
	return etcd_fail(etcd, "%s%s%s is missing or damaged; push it again",
			 etcd->root, KEY_PLANS, version->digest);
}

struct sweep {
	const struct etcd *etcd;
	const struct rollout *rollout;
	struct json_object *txn;
	char last[DIGEST_LEN + 1];
	size_t count;
};

static void sweep_chunk(const struct kv *kv, void *arg)
{
	char digest[DIGEST_LEN + 1];
	struct sweep *sweep = arg;
	struct chunk_key all;

	snprintf(digest, sizeof(digest), "%s", kv->key + strlen(KEY_PLANS));
	if (sweep->count == MAX_SWEPT || !strcmp(digest, sweep->last) ||
	    !strcmp(digest, sweep->rollout->active.digest) ||
	    !strcmp(digest, sweep->rollout->next.digest))
		return;
	memcpy(sweep->last, digest, sizeof(digest));
	snprintf(all.text, sizeof(all.text), KEY_PLANS "%s/", digest);
	txn_delete(sweep->etcd, sweep->txn, all.text);
	sweep->count++;
}

int store_sweep(struct etcd *etcd, const struct view *view)
{
	struct sweep sweep = {
		.etcd = etcd,
		.rollout = &view->rollout,
		.txn = txn_new(etcd, KEY_ROLLOUT, view->revision),
	};

	if (kv_get(etcd, KEY_PLANS, true, sweep_chunk, &sweep) < 0) {
		json_object_put(sweep.txn);
		return -1;
	}
	return txn_run(etcd, sweep.txn) < 0 ? -1 : 0;
}
