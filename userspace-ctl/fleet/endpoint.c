// SPDX-License-Identifier: GPL-2.0
/* Takes a URL apart once, so that no message needs to mind its password. */
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "fleet/base64.h"
#include "fleet/endpoint.h"

static void note_login(struct endpoint *endpoint, const char *login, size_t len)
{
	char *plain = cli_need(curl_easy_unescape(NULL, login, (int)len, NULL));
	const char *colon = strchr(plain, ':');

	/* A user's name that stands alone may well be a token. */
	endpoint->password =
		cli_need(strdup(colon && colon[1] ? colon + 1 : plain));
	endpoint->token = base64_encode(plain, strlen(plain));
	curl_free(plain);
}

static bool is_url(const char *url)
{
	CURLU *parsed = cli_need(curl_url());
	bool valid = !curl_url_set(parsed, CURLUPART_URL, url, 0);

	curl_url_cleanup(parsed);
	return valid;
}

bool endpoint_parse(struct endpoint *endpoint, const char *text, size_t len)
{
	const char *login, *host, *at;
	char *url;

	while (len && text[len - 1] == '/')
		len--;
	url = cli_need(strndup(text, len));
	*endpoint = (struct endpoint){
		.whole_url = url,
		.tls = !strncmp(url, "https://", strlen("https://")),
	};
	if (!endpoint->tls && strncmp(url, "http://", strlen("http://")) != 0)
		return false;
	login = strchr(url, '/') + 2;
	at = strrchr(login, '@');
	host = at ? at + 1 : login;

	/* After a raw "/", "?" or "#" in a password, libcurl would take its
	 * start for a port, and its end for something to print.
	 */
	if (login + strcspn(login, "/") < host || strpbrk(url, "?#") ||
	    !is_url(url))
		return false;

	if (at && at > login)
		note_login(endpoint, login, at - login);
	if (asprintf(&endpoint->url, "%.*s%s", (int)(login - url), url, host) <
	    0)
		cli_need(NULL);
	endpoint->path = strchrnul(endpoint->url + (login - url), '/');
	return true;
}

void endpoint_free(struct endpoint *endpoint)
{
	free(endpoint->url);
	free(endpoint->whole_url);
	free(endpoint->password);
	free(endpoint->token);
}

bool endpoint_may_be_secret(const char *text)
{
	if (strpbrk(text, "@?#"))
		return true;
	/* Only "//" and a port may follow a colon. */
	while ((text = strchr(text, ':'))) {
		text += 1 + strspn(text + 1, "0123456789");
		if (!strchr("/,", *text))
			return true;
	}
	return false;
}
