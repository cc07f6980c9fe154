/* SPDX-License-Identifier: GPL-2.0 */
/* Reading others' JSON: what is absent or of another type is empty. */
#ifndef SPIDER_CLI_MEMBER_H
#define SPIDER_CLI_MEMBER_H

#include "cli/json.h"

static inline struct json_object *member(const struct json_object *object,
					 const char *key, enum json_type type)
{
	struct json_object *value = json_object_object_get(object, key);

	return json_object_is_type(value, type) ? value : NULL;
}

static inline const char *member_text(const struct json_object *object,
				      const char *key)
{
	struct json_object *value = member(object, key, json_type_string);

	return value ? json_object_get_string(value) : "";
}

/* etcd writes its numbers as strings, which json-c converts. */
static inline uint64_t member_number(const struct json_object *object,
				     const char *key)
{
	return json_object_get_uint64(json_object_object_get(object, key));
}

static inline bool member_flag(const struct json_object *object,
			       const char *key)
{
	return json_object_get_boolean(member(object, key, json_type_boolean));
}

static inline size_t array_length(const struct json_object *array)
{
	return array ? json_object_array_length(array) : 0;
}

/* The text lasts until @object changes. */
static inline const char *compact_json(struct json_object *object)
{
	return json_object_to_json_string_ext(object,
					      JSON_C_TO_STRING_NOSLASHESCAPE);
}

#endif /* SPIDER_CLI_MEMBER_H */
