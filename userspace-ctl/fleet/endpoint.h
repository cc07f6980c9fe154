/* SPDX-License-Identifier: GPL-2.0 */
/* A URL of etcd's, and what to tell the user when it lets a request down. */
#ifndef SPIDER_FLEET_ENDPOINT_H
#define SPIDER_FLEET_ENDPOINT_H

#include <curl/curl.h>
#include <stdbool.h>

struct endpoint {
	char *url;	  /* without user and password: the one to print */
	const char *path; /* the end of @url; empty for etcd itself */
	bool tls;
	char error[512]; /* why the last request failed; may be empty */

	/* Never to be printed. The last two are NULL without a login. */
	char *whole_url;
	char *password;
	char *token; /* user and password, as a header carries them */
};

/* Reads the first @len bytes of @text. Returns false if they are no URL. */
bool endpoint_parse(struct endpoint *endpoint, const char *text, size_t len);
void endpoint_free(struct endpoint *endpoint);

/* Whether @text, which is no valid list of URLs, may hold a password. */
bool endpoint_may_be_secret(const char *text);

/* These set @error: after a failed transfer, for which libcurl wrote @cause, */
void endpoint_explain_transfer(struct endpoint *endpoint, CURL *curl,
			       CURLcode code, const char *cause);
/* after etcd has refused with @message, */
void endpoint_explain_refusal(struct endpoint *endpoint, const char *message);
/* and after a reply that is not etcd's. */
void endpoint_explain_reply(struct endpoint *endpoint, long status,
			    const char *body);

/* What to do about an alarm of etcd's, or NULL. */
const char *alarm_remedy(const char *name);

#endif /* SPIDER_FLEET_ENDPOINT_H */
