/* SPDX-License-Identifier: GPL-2.0 */
/* Why a node needs attention. All is well if there is no reason. */
#ifndef SPIDER_CMD_TROUBLE_H
#define SPIDER_CMD_TROUBLE_H

#include "cmd/words.h"

/* The tables that find_troubles() looks at. */
#define TROUBLE_TABLES (SNL_LINK | SNL_FABRIC | SNL_PORTS | SNL_PATHS)

struct trouble {
	const char *reason; /* for scripts: a status, a counter or the like */
	const struct snl_port *port; /* NULL if it is the device's */
	struct words what;
	struct words advice; /* may be empty */
};

/* Starts zeroed. Free @list. */
struct troubles {
	struct trouble *list;
	size_t count;
};

void find_troubles(struct troubles *found, const struct snl_state *state);
void find_port_troubles(struct troubles *found, const struct snl_state *state,
			const struct snl_port *port);

void print_trouble(const struct trouble *trouble);

#endif /* SPIDER_CMD_TROUBLE_H */
