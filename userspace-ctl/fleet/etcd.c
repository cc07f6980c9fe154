// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fleet/etcd.h"

#define DEFAULT_PREFIX "/spider"
#define KEYS_VERSION   "v1"

#define CONNECT_MS     2000L
#define STALL_S	       2L /* without a byte of progress */
#define TCP_IDLE_S     5L
#define ROUNDS	       6
#define ROUND_PAUSE_US 500000
#define MAX_OPTIONS    16
#define HTTP_NOT_FOUND 404

int etcd_fail(struct etcd *etcd, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(etcd->error, sizeof(etcd->error), fmt, args);
	va_end(args);
	return -1;
}

static void add_url(struct etcd *etcd, const char *text, size_t len)
{
	char *url = cli_need(strndup(text, len));
	CURLU *parsed = cli_need(curl_url());
	bool tls = !strncmp(url, "https://", strlen("https://"));

	if ((!tls && strncmp(url, "http://", strlen("http://")) != 0) ||
	    curl_url_set(parsed, CURLUPART_URL, url, 0))
		cli_usage_error("--etcd: \"%s\" is no http:// or https:// URL",
				url);
	if (!tls && (etcd->cacert || etcd->cert))
		cli_usage_error("certificates need https://, not \"%s\"", url);
	curl_url_cleanup(parsed);

	while (url[len - 1] == '/')
		url[--len] = '\0';
	etcd->urls = cli_need(reallocarray(etcd->urls, etcd->n_urls + 1,
					   sizeof(*etcd->urls)));
	etcd->urls[etcd->n_urls++] = url;
}

static void add_urls(struct etcd *etcd, const char *list)
{
	do {
		size_t len = strcspn(list, ",");

		add_url(etcd, list, len);
		list += len;
	} while (*list++);
}

static void need_file(const char *path)
{
	if (path && access(path, R_OK))
		exit(cli_error(EXIT_BAD_INPUT, "%s: %s", path,
			       strerror(errno)));
}

static void add_header(struct etcd *etcd, const char *header)
{
	etcd->headers = cli_need(curl_slist_append(etcd->headers, header));
}

static void set_root(struct etcd *etcd, const char *prefix)
{
	int len = (int)strlen(prefix);

	while (len && prefix[len - 1] == '/')
		len--;
	if (asprintf(&etcd->root, "%.*s/" KEYS_VERSION "/", len, prefix) < 0)
		cli_need(NULL);
}

static void etcd_open(struct etcd *etcd)
{
	if (!etcd->endpoints.count)
		cli_usage_error("--etcd URL is missing");
	if (etcd->key && !etcd->cert)
		cli_usage_error("--key needs --cert");
	need_file(etcd->cacert);
	need_file(etcd->cert);
	need_file(etcd->key);
	for (size_t i = 0; i < etcd->endpoints.count; i++)
		add_urls(etcd, etcd->endpoints.items[i]);
	set_root(etcd, etcd->prefix ?: DEFAULT_PREFIX);

	etcd->curl = cli_need(curl_easy_init());
	add_header(etcd, "Content-Type: application/json");
	add_header(etcd, "Expect:");
	/* A member that has lost the others must fail, and end its watches. */
	add_header(etcd, "Grpc-Metadata-hasleader: true");
}

int etcd_parse(struct etcd *etcd, int argc, char **argv,
	       const struct cli_option *more, int max)
{
	struct cli_option options[MAX_OPTIONS] = {
		{ "etcd", .list = &etcd->endpoints },
		{ "cacert", .value = &etcd->cacert },
		{ "cert", .value = &etcd->cert },
		{ "key", .value = &etcd->key },
		{ "prefix", .value = &etcd->prefix },
	};
	struct cli_option *end = options;

	while (end->name)
		end++;
	while (more->name)
		*end++ = *more++;
	argc = cli_parse(argc, argv, options, 0, max);
	etcd_open(etcd);
	return argc;
}

void etcd_close(struct etcd *etcd)
{
	curl_easy_cleanup(etcd->curl);
	curl_slist_free_all(etcd->headers);
	for (size_t i = 0; i < etcd->n_urls; i++)
		free(etcd->urls[i]);
	free(etcd->urls);
	free(etcd->root);
	free(etcd->endpoints.items);
}

void etcd_prepare(struct etcd *etcd, CURL *curl, const char *method,
		  struct json_object *request)
{
	char *url;

	if (asprintf(&url, "%s/v3/%s", etcd->urls[etcd->current], method) < 0)
		url = NULL;
	curl_easy_setopt(curl, CURLOPT_URL, cli_need(url));
	free(url);
	curl_easy_setopt(curl, CURLOPT_COPYPOSTFIELDS, compact_json(request));
	curl_easy_setopt(curl, CURLOPT_HTTPHEADER, etcd->headers);
	curl_easy_setopt(curl, CURLOPT_HTTP_VERSION,
			 (long)CURL_HTTP_VERSION_1_1);
	/* This overrides the environment. */
	curl_easy_setopt(curl, CURLOPT_PROXY, "");
	curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT_MS, CONNECT_MS);
	curl_easy_setopt(curl, CURLOPT_TCP_KEEPALIVE, 1L);
	curl_easy_setopt(curl, CURLOPT_TCP_KEEPIDLE, TCP_IDLE_S);
	curl_easy_setopt(curl, CURLOPT_TCP_KEEPINTVL, 1L);
	curl_easy_setopt(curl, CURLOPT_SSLCERT, etcd->cert);
	curl_easy_setopt(curl, CURLOPT_SSLKEY, etcd->key);
	if (etcd->cacert) {
		curl_easy_setopt(curl, CURLOPT_CAINFO, etcd->cacert);
		curl_easy_setopt(curl, CURLOPT_CAPATH, NULL);
	}
}

/* A stream wraps its replies in "result", and its errors in "error". */
static struct json_object *read_reply(struct etcd *etcd, const char *body)
{
	struct json_object *reply = json_tokener_parse(body), *result;
	const char *url = etcd->urls[etcd->current], *message;
	long status = 0;

	result = member(reply, "result", json_type_object) ?: reply;
	if (member(result, "header", json_type_object)) {
		json_object_get(result);
		json_object_put(reply);
		return result;
	}

	curl_easy_getinfo(etcd->curl, CURLINFO_RESPONSE_CODE, &status);
	message = member_text(member(reply, "error", json_type_object) ?: reply,
			      "message");
	if (*message)
		etcd_fail(etcd, "%s: %s", url, message);
	else if (status == HTTP_NOT_FOUND)
		etcd_fail(etcd,
			  "%s: no JSON gateway; etcd needs \"enable-grpc-gateway: true\"",
			  url);
	else
		etcd_fail(etcd, "%s: no reply of etcd's, but HTTP %ld: %.*s",
			  url, status, (int)strcspn(body, "\r\n"), body);
	json_object_put(reply);
	return NULL;
}

struct progress {
	curl_off_t bytes;
	curl_off_t moved_us; /* when, from the start of the request */
	CURL *curl;
};

/* libcurl's own limit averages over five seconds, too long to fail over by. */
static int is_stalled(void *arg, curl_off_t down_total, curl_off_t down,
		      curl_off_t up_total, curl_off_t up)
{
	struct progress *progress = arg;
	curl_off_t now = 0;

	(void)down_total;
	(void)up_total;
	curl_easy_getinfo(progress->curl, CURLINFO_TOTAL_TIME_T, &now);
	if (down + up != progress->bytes) {
		progress->bytes = down + up;
		progress->moved_us = now;
	}
	return now - progress->moved_us > STALL_S * 1000000;
}

static struct json_object *ask_member(struct etcd *etcd, const char *method,
				      struct json_object *request)
{
	struct progress progress = { .curl = etcd->curl };
	char cause[CURL_ERROR_SIZE] = "", *body = NULL;
	const char *url = etcd->urls[etcd->current];
	struct json_object *reply = NULL;
	CURLcode code;
	size_t size;
	FILE *out;

	out = cli_need(open_memstream(&body, &size));
	etcd_prepare(etcd, etcd->curl, method, request);
	curl_easy_setopt(etcd->curl, CURLOPT_WRITEDATA, out);
	curl_easy_setopt(etcd->curl, CURLOPT_ERRORBUFFER, cause);
	curl_easy_setopt(etcd->curl, CURLOPT_XFERINFOFUNCTION, is_stalled);
	curl_easy_setopt(etcd->curl, CURLOPT_XFERINFODATA, &progress);
	curl_easy_setopt(etcd->curl, CURLOPT_NOPROGRESS, 0L);
	code = curl_easy_perform(etcd->curl);
	fclose(out);

	if (code == CURLE_ABORTED_BY_CALLBACK)
		etcd_fail(etcd, "%s: no answer", url);
	else if (code == CURLE_COULDNT_CONNECT)
		etcd_fail(etcd, "%s: cannot connect", url);
	else if (code)
		etcd_fail(etcd, "%s: %s", url,
			  *cause ? cause : curl_easy_strerror(code));
	else
		reply = read_reply(etcd, cli_need(body));
	/* This keeps the connections, and forgets what is on the stack. */
	curl_easy_reset(etcd->curl);
	free(body);
	return reply;
}

struct json_object *etcd_call(struct etcd *etcd, const char *method,
			      struct json_object *request)
{
	size_t tries = etcd->n_urls * (etcd->persistent ? ROUNDS : 1);
	struct json_object *reply = NULL;

	for (size_t i = 0; i < tries && !reply; i++) {
		if (i && i % etcd->n_urls == 0)
			usleep(ROUND_PAUSE_US);
		reply = ask_member(etcd, method, request);
		if (!reply)
			etcd->current = (etcd->current + 1) % etcd->n_urls;
	}
	json_object_put(request);
	return reply;
}
