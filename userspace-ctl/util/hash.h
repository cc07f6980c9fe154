/* SPDX-License-Identifier: GPL-2.0 */
/* Labels, plan ids and the keys in etcd come from these hashes, so they must
 * give the same on every machine and in every release.
 */
#ifndef SPIDER_UTIL_HASH_H
#define SPIDER_UTIL_HASH_H

#include <stdint.h>
#include <string.h>

static inline uint64_t hash_add(uint64_t hash, uint64_t value)
{
	hash = (hash ^ value) * 0x9e3779b97f4a7c15ULL;
	return (hash ^ (hash >> 29)) + 1;
}

static inline uint64_t hash_bytes(uint64_t hash, const void *data, size_t size)
{
	const uint8_t *bytes = data;

	for (size_t i = 0; i < size; i++)
		hash = hash_add(hash, bytes[i]);
	return hash;
}

static inline uint64_t hash_text(uint64_t hash, const char *text)
{
	return hash_bytes(hash, text, strlen(text) + 1);
}

#endif /* SPIDER_UTIL_HASH_H */
