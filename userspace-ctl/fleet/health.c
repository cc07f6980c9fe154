// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>

#include "fleet/health.h"

/* All members know the same alarms, unless the URLs lead to two clusters. */
static void add_alarm(struct json_object *alarms, struct json_object *from)
{
	/* One that is newer than the gateway comes as a number. */
	struct json_object *name = json_object_object_get(from, "alarm");
	struct json_object *alarm = js_new_object();
	char id[17];

	js_string(alarm, "name", json_object_get_string(name));
	/* As etcdctl's list of members has it. */
	snprintf(id, sizeof(id), "%" PRIx64, member_number(from, "memberID"));
	js_string(alarm, "member", id);

	for (size_t i = 0; i < array_length(alarms); i++) {
		if (json_object_equal(json_object_array_get_idx(alarms, i),
				      alarm)) {
			json_object_put(alarm);
			return;
		}
	}
	js_add(alarms, NULL, alarm);
}

struct json_object *health_ask(struct etcd *etcd)
{
	struct json_object *health = js_new_object(),
			   *request = js_new_object();
	struct json_object *members = js_array(health, "members");
	struct json_object *alarms = NULL;

	js_string(request, "action", "GET");
	for (size_t i = 0; i < etcd->n_endpoints; i++) {
		struct json_object *to = js_object(members, NULL);
		struct endpoint *endpoint = &etcd->endpoints[i];
		struct json_object *reply, *list;

		reply = etcd_ask(etcd, endpoint, ETCD_ALARM, request);
		js_string(to, "url", endpoint->url);
		js_string(to, "error", reply ? NULL : endpoint->error);
		if (reply && !alarms)
			alarms = js_new_array();
		list = member(reply, "alarms", json_type_array);
		for (size_t j = 0; j < array_length(list); j++)
			add_alarm(alarms, json_object_array_get_idx(list, j));
		json_object_put(reply);
	}
	js_add(health, "alarms", alarms);
	json_object_put(request);
	return health;
}

bool health_has_alarm(const struct json_object *health)
{
	return array_length(member(health, "alarms", json_type_array));
}

size_t health_say(const struct json_object *health,
		  void (*say)(const char *fmt, ...))
{
	struct json_object *members = member(health, "members",
					     json_type_array);
	struct json_object *alarms = member(health, "alarms", json_type_array);
	size_t count = array_length(alarms);

	for (size_t i = 0; i < array_length(alarms); i++) {
		struct json_object *alarm = json_object_array_get_idx(alarms,
								      i);
		const char *name = member_text(alarm, "name");

		say("etcd's member %s has raised the alarm %s: %s.",
		    member_text(alarm, "member"), name,
		    alarm_remedy(name) ?: "etcd may refuse writes");
	}
	for (size_t i = 0; i < array_length(members); i++) {
		struct json_object *from = json_object_array_get_idx(members,
								     i);

		if (!*member_text(from, "error"))
			continue;
		say("etcd at %s%s: %s", member_text(from, "url"),
		    alarms ? "" : " does not tell its alarms",
		    member_text(from, "error"));
		count++;
	}
	return count;
}
