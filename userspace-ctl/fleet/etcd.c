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
#define HTTP_OK	       200

static void set_error(struct etcd *etcd, char *text)
{
	free(etcd->error);
	etcd->error = cli_need(text);
}

int etcd_fail(struct etcd *etcd, const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	if (vasprintf(&text, fmt, args) < 0)
		text = NULL;
	va_end(args);
	set_error(etcd, text);
	return -1;
}

int etcd_warn(const struct etcd *etcd)
{
	const char *line = etcd->error;

	do {
		int len = (int)strcspn(line, "\n");

		cli_warn("%.*s", len, line);
		line += len;
	} while (*line++);
	return EXIT_REFUSED;
}

/* A comma may be a password's, so the whole of @list decides what is shown. */
static _Noreturn void refuse_url(const struct etcd *etcd, const char *list,
				 const char *text, size_t len)
{
	static const char problem[] = "is no http:// or https:// URL";

	if (!endpoint_may_be_secret(list))
		cli_usage_error("--etcd: \"%.*s\" %s", (int)len, text, problem);
	cli_warn("--etcd: item %zu %s", etcd->n_endpoints, problem);
	cli_hint("It is not shown, as it may hold a password.");
	cli_hint("Write a password's , / ? # @ and spaces as %%XX.");
	exit(EXIT_BAD_INPUT);
}

static void add_urls(struct etcd *etcd, const char *list)
{
	const char *text = list;

	do {
		size_t len = strcspn(text, ",");
		struct endpoint *endpoint;

		etcd->endpoints = cli_need(reallocarray(etcd->endpoints,
							etcd->n_endpoints + 1,
							sizeof(*endpoint)));
		endpoint = &etcd->endpoints[etcd->n_endpoints++];
		if (!endpoint_parse(endpoint, text, len))
			refuse_url(etcd, list, text, len);
		text += len;
	} while (*text++);
}

static void need_tls(const struct etcd *etcd)
{
	for (size_t i = 0; i < etcd->n_endpoints; i++)
		if (!etcd->endpoints[i].tls)
			cli_usage_error("certificates need https://, not \"%s\"",
					etcd->endpoints[i].url);
}

/* ps and "systemctl status" show a process's arguments to anybody. */
static void blank_logins(char *list)
{
	while ((list = strstr(list, "://"))) {
		size_t len;

		list += strlen("://");
		len = strcspn(list, "@,");
		if (list[len] == '@')
			memset(list, '*', len);
	}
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
	if (!etcd->urls.count)
		cli_usage_error("--etcd URL is missing");
	if (etcd->key && !etcd->cert)
		cli_usage_error("--key needs --cert");
	need_file(etcd->cacert);
	need_file(etcd->cert);
	need_file(etcd->key);
	for (size_t i = 0; i < etcd->urls.count; i++) {
		add_urls(etcd, etcd->urls.items[i]);
		blank_logins((char *)etcd->urls.items[i]);
	}
	if (etcd->cacert || etcd->cert)
		need_tls(etcd);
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
		{ "etcd", .list = &etcd->urls },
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
	for (size_t i = 0; i < etcd->n_endpoints; i++)
		endpoint_free(&etcd->endpoints[i]);
	free(etcd->endpoints);
	free(etcd->root);
	free(etcd->urls.items);
	free(etcd->error);
}

void etcd_prepare(struct etcd *etcd, CURL *curl,
		  const struct endpoint *endpoint, const char *method,
		  struct json_object *request)
{
	char *url;

	if (asprintf(&url, "%s/v3/%s", endpoint->whole_url, method) < 0)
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

static bool is_answer(const struct json_object *result, const char *method,
		      long status)
{
	if (member(result, "header", json_type_object))
		return true;
	/* etcd gives this one no header, and so "{}" when all is well. */
	return !strcmp(method, ETCD_ALARM) && status == HTTP_OK &&
	       json_object_is_type(result, json_type_object);
}

/* A stream wraps its replies in "result", and its errors in "error". */
static struct json_object *read_reply(CURL *curl, struct endpoint *endpoint,
				      const char *method, const char *body)
{
	struct json_object *reply = json_tokener_parse(body), *result;
	const char *message;
	long status = 0;

	curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
	result = member(reply, "result", json_type_object) ?: reply;
	if (is_answer(result, method, status)) {
		json_object_get(result);
		json_object_put(reply);
		return result;
	}

	message = member_text(member(reply, "error", json_type_object) ?: reply,
			      "message");
	/* Newer gateways answer an unknown path in JSON. */
	if (*message && strcmp(message, "Not Found") != 0)
		endpoint_explain_refusal(endpoint, message);
	else
		endpoint_explain_reply(endpoint, status, body);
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

struct json_object *etcd_ask(struct etcd *etcd, struct endpoint *endpoint,
			     const char *method, struct json_object *request)
{
	struct progress progress = { .curl = etcd->curl };
	char cause[CURL_ERROR_SIZE] = "", *body = NULL;
	struct json_object *reply = NULL;
	CURLcode code;
	size_t size;
	FILE *out;

	out = cli_need(open_memstream(&body, &size));
	etcd_prepare(etcd, etcd->curl, endpoint, method, request);
	curl_easy_setopt(etcd->curl, CURLOPT_WRITEDATA, out);
	curl_easy_setopt(etcd->curl, CURLOPT_ERRORBUFFER, cause);
	curl_easy_setopt(etcd->curl, CURLOPT_XFERINFOFUNCTION, is_stalled);
	curl_easy_setopt(etcd->curl, CURLOPT_XFERINFODATA, &progress);
	curl_easy_setopt(etcd->curl, CURLOPT_NOPROGRESS, 0L);
	code = curl_easy_perform(etcd->curl);
	fclose(out);

	endpoint->error[0] = '\0';
	if (code)
		endpoint_explain_transfer(endpoint, etcd->curl, code, cause);
	else
		reply = read_reply(etcd->curl, endpoint, method,
				   cli_need(body));
	/* This keeps the connections, and forgets what is on the stack. */
	curl_easy_reset(etcd->curl);
	free(body);
	return reply;
}

static void gather_errors(struct etcd *etcd)
{
	const char *gap = "";
	char *text = NULL;
	size_t size;
	FILE *out;

	out = cli_need(open_memstream(&text, &size));
	for (size_t i = 0; i < etcd->n_endpoints; i++) {
		const struct endpoint *endpoint = &etcd->endpoints[i];

		if (!*endpoint->error)
			continue;
		fprintf(out, "%s%s: %s", gap, endpoint->url, endpoint->error);
		gap = "\n";
	}
	fclose(out);
	if (size)
		set_error(etcd, text);
	else
		free(text);
}

struct json_object *etcd_call(struct etcd *etcd, const char *method,
			      struct json_object *request)
{
	size_t count = etcd->n_endpoints;
	size_t tries = count * (etcd->persistent ? ROUNDS : 1);
	struct json_object *reply = NULL;

	for (size_t i = 0; i < count; i++)
		etcd->endpoints[i].error[0] = '\0';
	for (size_t i = 0; i < tries && !reply; i++) {
		if (i && i % count == 0)
			usleep(ROUND_PAUSE_US);
		reply = etcd_ask(etcd, &etcd->endpoints[etcd->current], method,
				 request);
		if (!reply)
			etcd->current = (etcd->current + 1) % count;
	}
	gather_errors(etcd);
	json_object_put(request);
	return reply;
}
