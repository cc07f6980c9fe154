// SPDX-License-Identifier: GPL-2.0
/* Nodes that run different releases forward each other's frames, so a plan's
 * id, paths and labels are a wire format. If a test here fails, mend the code.
 */
#include "plan_test.h"

#include "util/hash.h"

#define FROZEN "tests/cli/frozen/"
#define SIDE   6

static const char *port_name(const struct share *share, uint16_t port)
{
	return port == SHARE_NO_PORT ? "-" : share->ports[port].name;
}

static void print_path(FILE *out, const struct share *share,
		       const struct share_path *path)
{
	fprintf(out, "at %u: %u>%u class %u generation %u in %s out %s",
		share->node, path->ingress, path->egress, path->class,
		path->generation, port_name(share, path->prev),
		port_name(share, path->next));
	if (path->merges)
		fprintf(out, " merge %u", path->merge);
	if (!path->detour)
		fprintf(out, " hop %u%s", path->hop,
			path->bounce ? " bounce" : "");
	for (size_t i = 0; i < path->n_faults; i++) {
		const struct share_fault *fault;

		fault = &share->faults[path->first_fault + i];
		fprintf(out, ", fault %u generation %u out %s", fault->hop,
			fault->generation, port_name(share, fault->port));
	}
	fputc('\n', out);
}

/* Frees the plan. The caller frees the text. */
static char *labels_of(struct plan *plan)
{
	struct plan_error err;
	struct fabric *fabric;
	char *text = NULL;
	size_t size;
	FILE *out;

	out = must(open_memstream(&text, &size), NULL);
	fabric = must(fabric_compile(plan, NULL, NULL, &err), &err);
	fprintf(out, "plan %016llx\n", (unsigned long long)plan_id(plan));
	for (size_t i = 0; i < plan->n_nodes; i++)
		for (size_t k = 0; k < fabric->shares[i]->n_paths; k++)
			print_path(out, fabric->shares[i],
				   &fabric->shares[i]->paths[k]);
	fclose(out);
	fabric_free(fabric);
	plan_free(plan);
	return text;
}

static void the_sample_keeps_its_labels(void **state)
{
	char *text, *frozen = NULL;
	struct plan_error err;
	size_t size = 0;
	FILE *file;

	(void)state;
	file = must(fopen(FROZEN "labels.txt", "re"), NULL);
	assert_true(getdelim(&frozen, &size, '\0', file) > 0);
	fclose(file);
	text = labels_of(must(plan_read_file(FROZEN "plan.yaml", &err), &err));
	assert_string_equal(text, frozen);
	free(frozen);
	free(text);
}

/* Its uneven costs leave many ties. */
static struct plan *grid(const char *settings)
{
	struct plan *plan;
	char *text = NULL;
	size_t size;
	FILE *out;

	out = must(open_memstream(&text, &size), NULL);
	fprintf(out, "version: 1\n%s\nnodes:\n", settings);
	for (int i = 0; i < SIDE * SIDE; i++)
		fprintf(out, " n%d: {id: %d}\n", i, 1 + i * 7 % (SIDE * SIDE));
	fputs("links:\n", out);
	for (int i = 0; i < SIDE * SIDE; i++) {
		if (i % SIDE)
			fprintf(out,
				"- {endpoints: [n%d:w, n%d:e], cost: %d}\n", i,
				i - 1, i % 5 ? 1 : 4);
		if (i >= SIDE && i % 7)
			fprintf(out, "- endpoints: [n%d:n, n%d:s]\n", i,
				i - SIDE);
	}
	fclose(out);
	plan = load(text);
	free(text);
	return plan;
}

static void ties_fall_as_they_did(void **state)
{
	static const struct {
		const char *settings;
		uint64_t digest;
	} cases[] = {
		{ "backup: detour", 0xd960062b5f0c2907 },
		{ "backup: disjoint", 0x966dc8d82d13dec0 },
		{ "balance: {paths: 4}", 0x2348b459722b687d },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char *text = labels_of(grid(cases[i].settings));

		assert_int_equal(hash_text(0, text), cases[i].digest);
		free(text);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_sample_keeps_its_labels),
		cmocka_unit_test(ties_fall_as_they_did),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
