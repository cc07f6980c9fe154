/* SPDX-License-Identifier: GPL-2.0 */
/* What the tests of the plan library share. */
#ifndef TESTS_PLAN_TEST_H
#define TESTS_PLAN_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "plan/route.h"
#include "plan/error.h"
#include "plan/walk.h"

/* a --- b --- c --- d, and b --- e --- d, in 13 lines. */
#define FIVE_NODES                          \
	"version: 1\n"                      \
	"nodes:\n"                          \
	"  a: {id: 1, edge: [eth0]}\n"      \
	"  b: {id: 2, transit: true}\n"     \
	"  c: {id: 3, transit: true}\n"     \
	"  d: {id: 4, edge: [eth0]}\n"      \
	"  e: {id: 5, transit: true}\n"     \
	"links:\n"                          \
	"  - endpoints: [a:eth1, b:eth1]\n" \
	"  - endpoints: [b:eth2, c:eth1]\n" \
	"  - endpoints: [c:eth2, d:eth1]\n" \
	"  - endpoints: [b:eth3, e:eth1]\n" \
	"  - endpoints: [e:eth2, d:eth2]\n"

/* Static analysis does not know that a failed assertion ends the test. */
static inline void *must(const void *result, const struct plan_error *err)
{
	if (result)
		return (void *)result;
	fail_msg("%s", err ? err->text : "unexpected NULL");
	abort();
}

static inline struct plan *load(const char *text)
{
	struct plan_error err;

	return must(plan_read(text, strlen(text), "test", &err), &err);
}

static inline struct plan_node *node_of(const struct plan *plan,
					const char *name)
{
	return must(plan_find_node(plan, name), NULL);
}

/* The caller frees the text. */
static inline char *written(const struct plan *plan, unsigned int flags)
{
	struct plan_error err;
	char *text = NULL;
	size_t size;
	FILE *out;

	out = must(open_memstream(&text, &size), NULL);
	if (plan_write(plan, out, flags, &err))
		fail_msg("%s", err.text);
	fclose(out);
	return text;
}

static inline void assert_contains(const char *text, const char *part)
{
	if (!strstr(text, part))
		fail_msg("\"%s\" is not in: %s", part, text);
}

#endif /* TESTS_PLAN_TEST_H */
