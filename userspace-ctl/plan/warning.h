/* SPDX-License-Identifier: GPL-2.0 */
/* What a valid plan says, and will not do. */
#ifndef SPIDER_PLAN_WARNING_H
#define SPIDER_PLAN_WARNING_H

#include "plan/error.h"

enum warning_kind {
	WARNING_SHARED_PARENT,
	WARNING_NO_EFFECT,
	WARNING_LOSSLESS_UNPROTECTED,
	WARNING_REPLAY_BUFFER,
	WARNING_REORDER_TIME,
	WARNING_REORDER_BUFFER,
	WARNING_KINDS
};

struct warning {
	enum warning_kind kind;
	unsigned int line; /* or 0 */
	char *text;
};

/* Starts zeroed. */
struct warnings {
	struct warning *items;
	size_t count;
	bool no_memory; /* so some are missing */
};

__printf(4, 5) void warning_add(struct warnings *warnings,
				enum warning_kind kind, unsigned int line,
				const char *fmt, ...);

/* By kind, and then as in the file. */
void warnings_sort(struct warnings *warnings);
void warnings_free(struct warnings *warnings);

/* Links whose ports, to judge by their names, lie on one interface. */
void warn_of_parents(const struct plan *plan, struct warnings *warnings);

/* Matches that never win, and priorities that have no rival. */
void warn_of_matches(const struct plan *plan, struct warnings *warnings);

/* UDP ports and offloads on links of the wrong kind, and unused defaults. */
void warn_of_geneve(const struct plan *plan, struct warnings *warnings);

#endif /* SPIDER_PLAN_WARNING_H */
