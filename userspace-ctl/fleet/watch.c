// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "fleet/watch.h"

/* Returns false for a message that ends the watch, as after a compaction. */
static bool take_message(struct watch *watch, const char *text)
{
	struct json_object *message = json_tokener_parse(text);
	struct json_object *result, *events;
	bool goes_on;

	result = member(message, "result", json_type_object);
	goes_on = result && !member_flag(result, "canceled");
	events = member(result, "events", json_type_array);
	for (size_t i = 0; i < array_length(events); i++) {
		struct json_object *event = json_object_array_get_idx(events,
								      i);

		kv_deliver(watch->etcd, member(event, "kv", json_type_object),
			   !strcmp(member_text(event, "type"), "DELETE"),
			   watch->fn, watch->arg);
	}
	json_object_put(message);
	return goes_on;
}

static size_t take_bytes(char *data, size_t one, size_t size, void *arg)
{
	struct watch *watch = arg;
	size_t left = one * size;

	while (left) {
		const char *newline = memchr(data, '\n', left);
		size_t len = newline ? (size_t)(newline + 1 - data) : left;

		watch->line =
			cli_need(realloc(watch->line, watch->len + len + 1));
		memcpy(watch->line + watch->len, data, len);
		watch->len += len;
		data += len;
		left -= len;
		if (!newline)
			break;
		watch->line[watch->len] = '\0';
		watch->len = 0;
		if (!take_message(watch, watch->line))
			return 0;
	}
	return one * size;
}

static CURLM *multi_of(struct watch *watch)
{
	if (!watch->multi)
		watch->multi = cli_need(curl_multi_init());
	return watch->multi;
}

void watch_start(struct watch *watch, const char *key, int64_t revision)
{
	struct json_object *request;

	request = kv_watch_request(watch->etcd, key, revision);
	watch->curl = cli_need(curl_easy_init());
	watch->member = watch->etcd->current;
	watch->len = 0;
	etcd_prepare(watch->etcd, watch->curl,
		     &watch->etcd->endpoints[watch->member], "watch", request);
	json_object_put(request);
	curl_easy_setopt(watch->curl, CURLOPT_WRITEFUNCTION, take_bytes);
	curl_easy_setopt(watch->curl, CURLOPT_WRITEDATA, watch);
	if (curl_multi_add_handle(multi_of(watch), watch->curl))
		cli_need(NULL);
}

void watch_stop(struct watch *watch)
{
	if (!watch->curl)
		return;
	curl_multi_remove_handle(watch->multi, watch->curl);
	curl_easy_cleanup(watch->curl);
	watch->curl = NULL;
}

void watch_free(struct watch *watch)
{
	watch_stop(watch);
	curl_multi_cleanup(watch->multi);
	free(watch->line);
}

int watch_wait(struct watch *watch, struct curl_waitfd *fds, unsigned int count,
	       int ms)
{
	int running = 0;

	curl_multi_poll(multi_of(watch), fds, count, ms, NULL);
	if (!watch->curl)
		return 0;
	curl_multi_perform(watch->multi, &running);
	if (running)
		return 0;
	watch_stop(watch);
	return etcd_fail(watch->etcd, "%s: the watch ended",
			 watch->etcd->endpoints[watch->member].url);
}
