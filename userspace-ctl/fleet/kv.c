// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "fleet/base64.h"
#include "fleet/kv.h"

static void add_bytes(struct json_object *to, const char *name,
		      const void *data, size_t size)
{
	char *text = base64_encode(data, size);

	js_add(to, name, cli_need(json_object_new_string(text)));
	free(text);
}

/* As a JSON number, it would lose the bits that a double lacks. */
static void add_int64(struct json_object *to, const char *name, uint64_t value)
{
	char text[24];

	snprintf(text, sizeof(text), "%" PRIu64, value);
	js_string(to, name, text);
}

static struct json_object *name_keys(const struct etcd *etcd, const char *key,
				     bool may_be_range)
{
	struct json_object *request = js_new_object();
	char *whole;
	int len;

	len = asprintf(&whole, "%s%s", etcd->root, key);
	if (len < 0)
		whole = NULL;
	add_bytes(request, "key", cli_need(whole), len);
	if (may_be_range && whole && whole[len - 1] == '/') {
		whole[len - 1]++;
		add_bytes(request, "range_end", whole, len);
	}
	free(whole);
	return request;
}

static struct json_object *kv_request(const struct etcd *etcd, const char *key)
{
	return name_keys(etcd, key, true);
}

struct json_object *kv_watch_request(const struct etcd *etcd, const char *key,
				     int64_t revision)
{
	struct json_object *request = js_new_object();

	add_int64(js_add(request, "create_request", kv_request(etcd, key)),
		  "start_revision", revision + 1);
	return request;
}

void kv_deliver(const struct etcd *etcd, const struct json_object *message,
		bool deleted, kv_fn *fn, void *arg)
{
	struct kv kv = { .revision = member_number(message, "mod_revision") };
	size_t skip = strlen(etcd->root), len;
	char *key, *value;

	key = base64_decode(member_text(message, "key"), &len);
	value = base64_decode(member_text(message, "value"), &kv.size);
	if (len > skip) {
		kv.key = key + skip;
		kv.value = deleted ? NULL : value;
		fn(&kv, arg);
	}
	free(value);
	free(key);
}

int64_t kv_get(struct etcd *etcd, const char *key, bool keys_only, kv_fn *fn,
	       void *arg)
{
	struct json_object *request = kv_request(etcd, key), *reply, *kvs;
	uint64_t revision;

	js_bool(request, "keys_only", keys_only);
	reply = etcd_call(etcd, "kv/range", request);
	if (!reply)
		return -1;
	kvs = member(reply, "kvs", json_type_array);
	for (size_t i = 0; i < array_length(kvs); i++)
		kv_deliver(etcd, json_object_array_get_idx(kvs, i), false, fn,
			   arg);
	revision = member_number(member(reply, "header", json_type_object),
				 "revision");
	json_object_put(reply);
	return (int64_t)(revision & INT64_MAX);
}

int kv_put(struct etcd *etcd, const struct kv *kv, uint64_t lease)
{
	struct json_object *request = name_keys(etcd, kv->key, false), *reply;

	add_bytes(request, "value", kv->value, kv->size);
	add_int64(request, "lease", lease);
	reply = etcd_call(etcd, "kv/put", request);
	if (!reply)
		return -1;
	json_object_put(reply);
	return 0;
}

static void add_condition(const struct etcd *etcd, struct json_object *txn,
			  const char *key, const char *result,
			  uint64_t revision)
{
	struct json_object *condition = kv_request(etcd, key);

	js_string(condition, "target", "MOD");
	js_string(condition, "result", result);
	add_int64(condition, "mod_revision", revision);
	js_add(member(txn, "compare", json_type_array), NULL, condition);
}

struct json_object *txn_new(const struct etcd *etcd, const char *key,
			    uint64_t revision)
{
	struct json_object *txn = js_new_object();

	js_array(txn, "compare");
	js_array(txn, "success");
	add_condition(etcd, txn, key, "EQUAL", revision);
	return txn;
}

void txn_need(const struct etcd *etcd, struct json_object *txn, const char *key)
{
	add_condition(etcd, txn, key, "GREATER", 0);
}

static struct json_object *add_operation(struct json_object *txn,
					 const char *kind,
					 struct json_object *request)
{
	struct json_object *list = member(txn, "success", json_type_array);

	return js_add(js_object(list, NULL), kind, request);
}

void txn_put(const struct etcd *etcd, struct json_object *txn, const char *key,
	     const char *text)
{
	add_bytes(add_operation(txn, "request_put", kv_request(etcd, key)),
		  "value", text, strlen(text));
}

void txn_delete(const struct etcd *etcd, struct json_object *txn,
		const char *key)
{
	add_operation(txn, "request_delete_range", kv_request(etcd, key));
}

int txn_run(struct etcd *etcd, struct json_object *txn)
{
	struct json_object *reply = etcd_call(etcd, "kv/txn", txn);
	int result = reply ? member_flag(reply, "succeeded") : -1;

	json_object_put(reply);
	return result;
}

static struct json_object *call_lease(struct etcd *etcd, const char *method,
				      const char *name, uint64_t value)
{
	struct json_object *request = js_new_object();

	add_int64(request, name, value);
	return etcd_call(etcd, method, request);
}

int lease_grant(struct etcd *etcd, unsigned int seconds, uint64_t *lease)
{
	struct json_object *reply;

	reply = call_lease(etcd, "lease/grant", "TTL", seconds);
	if (!reply)
		return -1;
	*lease = member_number(reply, "ID");
	json_object_put(reply);
	return *lease ? 0 : etcd_fail(etcd, "etcd granted no lease");
}

int lease_renew(struct etcd *etcd, uint64_t *lease)
{
	struct json_object *reply;

	reply = call_lease(etcd, "lease/keepalive", "ID", *lease);
	if (!reply)
		return -1;
	if (!member_number(reply, "TTL"))
		*lease = 0;
	json_object_put(reply);
	return 0;
}

void lease_revoke(struct etcd *etcd, uint64_t lease)
{
	json_object_put(call_lease(etcd, "lease/revoke", "ID", lease));
}
