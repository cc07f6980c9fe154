// SPDX-License-Identifier: GPL-2.0
/* The limit on keys and values, which is lowered here: a file that reaches the
 * real one takes seconds and a gigabyte.
 */
#include "plan_test.h"

static unsigned int max_values = PLAN_MAX_VALUES;
#undef fail /* doc.c has its own */
#undef PLAN_MAX_VALUES
#define PLAN_MAX_VALUES max_values

/* NOLINTBEGIN(bugprone-suspicious-include) */
#include "plan/doc.c"
#include "plan/write.c"
/* NOLINTEND(bugprone-suspicious-include) */

static void blames_aliases_only_if_there_are_some(void **state)
{
	static const char plain[] = "[[a, b], [a, b], [a, b]]";
	static const char aliased[] = "[&x [a, b], *x, *x]";
	struct plan_error err;

	(void)state;
	max_values = 8;
	assert_null(plan_read(plain, strlen(plain), NULL, &err));
	assert_contains(err.text, "more than 8 keys and values, which");
	assert_null(plan_read(aliased, strlen(aliased), NULL, &err));
	assert_contains(err.text, "once aliases are expanded");
}

static void the_writer_knows_what_cannot_be_read(void **state)
{
	struct plan *plan;

	(void)state;
	max_values = 1000;
	plan = load(FIVE_NODES);
	for (unsigned int json = 0; json <= PLAN_WRITE_JSON; json++) {
		unsigned int flags = json | PLAN_WRITE_COMPLETE;
		const char *excess = "";

		for (max_values = 1; excess; max_values++) {
			struct plan_error err;
			struct plan *again;
			char *text = NULL;
			size_t size;
			FILE *out;
			int ret;

			out = must(open_memstream(&text, &size), NULL);
			ret = plan_write_checked(plan, out, flags, &excess,
						 &err);
			assert_int_equal(ret, 0);
			fclose(out);
			again = plan_read(text, size, NULL, &err);
			assert_int_equal(!again, !!excess);
			plan_free(again);
			free(text);
		}
		assert_true(max_values > 100);
	}
	plan_free(plan);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(blames_aliases_only_if_there_are_some),
		cmocka_unit_test(the_writer_knows_what_cannot_be_read),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
