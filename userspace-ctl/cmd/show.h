/* SPDX-License-Identifier: GPL-2.0 */
/* The views of a device, as text or, after -j, as JSON. */
#ifndef SPIDER_CMD_SHOW_H
#define SPIDER_CMD_SHOW_H

#include "cli/table.h"
#include "cmd/device.h"
#include "cmd/words.h"

void show_ports(const struct snl_state *state);
void show_demands(const struct snl_state *state);
void show_config(const struct snl_state *state);
void show_fabric(const struct snl_state *state);
void show_metrics(const struct devices *devices);

/* Adds a port's name and status, as "show ports" and "monitor" give them. */
void js_port_status(struct json_object *to, const struct snl_state *state,
		    const struct snl_port *port);

/* The same for a node of the fabric. */
void js_member(struct json_object *to, const struct snl_state *state,
	       const struct snl_member *member);

/* What bare "spiderctl" prints. Returns the exit status. */
int show_summary(void);

#endif /* SPIDER_CMD_SHOW_H */
