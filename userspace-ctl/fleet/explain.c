// SPDX-License-Identifier: GPL-2.0
/* Why a request to etcd failed, in words that say what to mend.
 *
 * The same trouble must read the same each time, as spiderd logs what changes.
 */
#include <stdarg.h>
#include <string.h>

#include "cli/cli.h"
#include "fleet/endpoint.h"

#define HTTP_BAD_REQUEST 400
#define HTTP_NOT_FOUND	 404
#define MAX_QUOTE	 200

#define NO_USERS "etcd's user names and passwords are not supported; use --cert"

static const struct {
	const char *sign; /* in etcd's message */
	const char *alarm;
	const char *remedy;
} refusals[] = {
	{ "database space exceeded", "NOSPACE",
	  "etcd refuses writes; compact and defrag it, then disarm the alarm" },
	{ "corrupt cluster", "CORRUPT",
	  "etcd refuses writes; replace the member, then disarm the alarm" },
	{ "no leader", NULL,
	  "it has no quorum: start or reconnect the others" },
	{ "request timed out", NULL, "etcd is overloaded, or has no quorum" },
	{ "invalid auth token", NULL, NO_USERS },
	{ "user name is empty", NULL, NO_USERS },
};

const char *alarm_remedy(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(refusals); i++)
		if (refusals[i].alarm && !strcmp(refusals[i].alarm, name))
			return refusals[i].remedy;
	return NULL;
}

static __printf(2, 3) void add(struct endpoint *endpoint, const char *fmt, ...)
{
	size_t len = strlen(endpoint->error);
	va_list args;

	va_start(args, fmt);
	vsnprintf(endpoint->error + len, sizeof(endpoint->error) - len, fmt,
		  args);
	va_end(args);
}

/* A proxy may repeat the request that it turns down, login and all. */
static void quote(struct endpoint *endpoint, const char *text)
{
	if (endpoint->password &&
	    (strstr(text, endpoint->password) ||
	     strstr(text, endpoint->token) || strchr(text, '@')))
		add(endpoint, "(a reply that may hold the password)");
	else
		add(endpoint, "%.*s",
		    (int)min_u64(strcspn(text, "\r\n"), MAX_QUOTE), text);
}

static void suggest_other_scheme(struct endpoint *endpoint)
{
	add(endpoint, "; if etcd serves %s there, use %s%s",
	    endpoint->tls ? "no TLS" : "TLS", endpoint->tls ? "http" : "https",
	    strchr(endpoint->url, ':'));
}

static bool has_connected(CURL *curl)
{
	curl_off_t connected = 0, asked = 0;

	/* A connection that is used again has only the second. */
	curl_easy_getinfo(curl, CURLINFO_CONNECT_TIME_T, &connected);
	curl_easy_getinfo(curl, CURLINFO_PRETRANSFER_TIME_T, &asked);
	return connected || asked;
}

void endpoint_explain_transfer(struct endpoint *endpoint, CURL *curl,
			       CURLcode code, const char *cause)
{
	long reason = 0;

	if (!*cause)
		cause = curl_easy_strerror(code);
	switch (code) {
	case CURLE_ABORTED_BY_CALLBACK:
	case CURLE_OPERATION_TIMEDOUT:
		if (has_connected(curl))
			add(endpoint,
			    "no answer; etcd is stalled, or has no leader for want of a quorum");
		else
			add(endpoint, "no answer: the connection timed out");
		break;
	case CURLE_COULDNT_CONNECT:
		curl_easy_getinfo(curl, CURLINFO_OS_ERRNO, &reason);
		add(endpoint, "cannot connect: %s",
		    reason ? strerror((int)reason) : curl_easy_strerror(code));
		break;
	case CURLE_SSL_CONNECT_ERROR:
		/* Only a server that speaks TLS sends an alert. */
		if (strcasestr(cause, "alert")) {
			add(endpoint, "%s", cause);
			break;
		}
		add(endpoint, "the TLS handshake failed");
		suggest_other_scheme(endpoint);
		break;
	case CURLE_GOT_NOTHING:
	case CURLE_RECV_ERROR:
	case CURLE_UNSUPPORTED_PROTOCOL:
		add(endpoint, "%s", cause);
		if (!endpoint->tls)
			suggest_other_scheme(endpoint);
		break;
	default:
		add(endpoint, "%s", cause);
	}
}

void endpoint_explain_refusal(struct endpoint *endpoint, const char *message)
{
	quote(endpoint, message);
	for (size_t i = 0; i < ARRAY_SIZE(refusals); i++) {
		if (!strstr(message, refusals[i].sign))
			continue;
		if (refusals[i].alarm)
			add(endpoint, " (alarm %s)", refusals[i].alarm);
		add(endpoint, "; %s", refusals[i].remedy);
	}
}

void endpoint_explain_reply(struct endpoint *endpoint, long status,
			    const char *body)
{
	if (status == HTTP_NOT_FOUND) {
		add(endpoint, "no JSON gateway: ");
		if (*endpoint->path)
			add(endpoint, "try without the path \"%s\"; else ",
			    endpoint->path);
		add(endpoint,
		    "the port may be etcd's peer port (usually 2380) and not its client port (2379), or etcd needs \"enable-grpc-gateway: true\"");
		return;
	}
	add(endpoint, "no reply of etcd's, but HTTP %ld: ", status);
	quote(endpoint, body);
	if (status == HTTP_BAD_REQUEST && !endpoint->tls)
		suggest_other_scheme(endpoint);
}
