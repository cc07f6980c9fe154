/* SPDX-License-Identifier: GPL-2.0 */
/* The report of "spiderctl check", which has a text and a JSON form. */
#ifndef SPIDER_CMD_CHECK_H
#define SPIDER_CMD_CHECK_H

#include "cmd/planfile.h"
#include "plan/audit.h"
#include "plan/cut.h"

enum check_framing {
	CHECK_RAW,
	CHECK_IPV4,
	CHECK_IPV6,
	CHECK_FRAMINGS
};

struct check {
	const struct plan *plan;
	const struct audit *audit;
	struct warnings *warnings;
	struct cut cuts[CUT_KINDS];
	uint64_t rate;	/* to assume on every lossless port, or 0 */
	uint32_t frame; /* bytes */
	uint32_t mtu[CHECK_FRAMINGS]; /* that such links need; 0 without any */
};

/* A buffer for lossless frames. @rate and @need are 0 if not known. */
struct check_buffer {
	const struct lossless_buffer *buffer;
	const char *basis; /* where the rate comes from, or NULL */
	uint64_t rate;
	uint64_t need;
	uint64_t max_rate;
};

/* The port of @index, among twice as many as there are links. */
const struct plan_port *check_port(const struct check *check, size_t index);

/* To three digits. */
struct plan_quantity check_say_rate(double rate);

/* These return false if no lossless demand needs the replay buffer of the port
 * of @index, or the reorder buffer of the node of @index.
 */
bool check_replay(const struct check *check, size_t index,
		  struct check_buffer *out);
bool check_reorder(const struct check *check, size_t index,
		   struct check_buffer *out);

void check_warn_of_lossless(struct check *check);

void check_print_text(const struct check *check);
void check_print_json(const struct check *check);

#endif /* SPIDER_CMD_CHECK_H */
