/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A client of etcd's v3 JSON gateway. Keys are relative to the fleet's prefix.
 * A function that returns -1 or NULL leaves the reason in @error.
 */
#ifndef SPIDER_FLEET_ETCD_H
#define SPIDER_FLEET_ETCD_H

#include "cli/cli.h"
#include "cli/member.h"
#include "fleet/endpoint.h"

#define ETCD_ALARM "maintenance/alarm"

struct etcd {
	/* From the command line. */
	struct cli_list urls;
	const char *cacert;
	const char *cert;
	const char *key;
	const char *prefix;

	bool persistent; /* tries for long enough to outlast an election */

	struct endpoint *endpoints;
	size_t n_endpoints;
	size_t current; /* the one that answered last */
	char *root;	/* what all keys start with */
	CURL *curl;
	struct curl_slist *headers;
	char *error; /* may have several lines */
};

/* Reads the command line's options for etcd, and those of @more. Returns the
 * number of other words as cli_parse() does, and exits after a mistake.
 */
int etcd_parse(struct etcd *etcd, int argc, char **argv,
	       const struct cli_option *more, int max);
void etcd_close(struct etcd *etcd);

/* Returns -1. */
__printf(2, 3) int etcd_fail(struct etcd *etcd, const char *fmt, ...);

/* Prints @error, and returns EXIT_REFUSED. */
int etcd_warn(const struct etcd *etcd);

/* Sets @curl up to send @request to @endpoint. */
void etcd_prepare(struct etcd *etcd, CURL *curl,
		  const struct endpoint *endpoint, const char *method,
		  struct json_object *request);

/* Asks once, and leaves the reason for NULL in @endpoint. Free the reply. */
struct json_object *etcd_ask(struct etcd *etcd, struct endpoint *endpoint,
			     const char *method, struct json_object *request);

/* Asks one member after another. Frees @request; free the reply. If any failed,
 * @error has a line for each, even though another answered.
 */
struct json_object *etcd_call(struct etcd *etcd, const char *method,
			      struct json_object *request);

#endif /* SPIDER_FLEET_ETCD_H */
