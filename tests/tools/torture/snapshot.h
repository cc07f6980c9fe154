/* SPDX-License-Identifier: GPL-2.0 */
/* All that a change can change on a node, and nothing that time can. */
#ifndef TORTURE_SNAPSHOT_H
#define TORTURE_SNAPSHOT_H

#include "fabric.h"

struct interface {
	uint32_t ifindex;
	uint32_t mtu;
	uint32_t master;
	uint32_t promiscuity;
	uint32_t up;
};

struct snapshot {
	struct snl_state state; /* empty without a device */
	struct interface interfaces[MAX_PORTS + 2];
	size_t n_interfaces;
};

void snapshot_take(struct snl *snl, struct snapshot *snapshot);
void snapshot_free(struct snapshot *snapshot);
bool snapshot_same(const struct snapshot *a, const struct snapshot *b);

/* Prints what differs on standard error. */
void snapshot_explain(const struct snapshot *old, const struct snapshot *new);

/* Ends the program unless @state has all of @share, and no more than the links
 * that other plans may add. Those are taken out of @state.
 */
void expect_share(struct snl *snl, struct snl_state *state,
		  const struct share *share);

/* Adds the device's counters to the results. */
void count_device(const struct snl_dev *dev);

#endif /* TORTURE_SNAPSHOT_H */
