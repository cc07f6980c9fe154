/* SPDX-License-Identifier: GPL-2.0 */
/* Changes to a device. Each happens entirely or not at all. */
#ifndef SPIDER_NETLINK_CHANGE_H
#define SPIDER_NETLINK_CHANGE_H

#include "netlink/link.h"
#include "plan/share.h"

/* The loading of a share into a device, which need not exist yet. */
struct snl_load {
	const struct share *share;
	struct snl_link dev; /* its ifindex is 0 while it does not exist */
	/* The interface for each of the share's ports; ifindex 0 if missing. */
	struct snl_link *links;
	/* Their indexes, but 0 for one that its port has by another name. */
	uint32_t *wanted;
	size_t missing;
	bool has_active; /* the device runs a plan */
};

/* Finds the device and the interfaces, and changes nothing. A port that is
 * attached keeps its interface, whatever that is called now. Fails with EEXIST
 * if @dev is not a SPIDER device, and with EOPNOTSUPP if the module is too old
 * for the share. Free @load even after an error.
 */
int snl_load_prepare(struct snl *snl, const char *dev,
		     const struct share *share, struct snl_load *load);

/* A staged change may come from a program, long after the operator has set a
 * running device down to stop it forwarding.
 */
static inline bool snl_load_brings_up(const struct snl_load *load, bool stage)
{
	return !load->dev.up && !(stage && load->has_active);
}

/* Makes the device if need be, applies or stages the share, and brings the
 * device up, as above. Missing ports are loaded as absent.
 */
int snl_load_run(struct snl *snl, struct snl_load *load, bool stage);

void snl_load_free(struct snl_load *load);

/* The interfaces that the staged plan has as edge ports. Free the array. */
int snl_staged_edges(struct snl *snl, uint32_t ifindex, uint32_t **edges,
		     size_t *count);

/* With @id, commits only if that is the staged plan. */
int snl_commit(struct snl *snl, uint32_t ifindex, const uint64_t *id);
int snl_prune(struct snl *snl, uint32_t ifindex);

/* Drains, or undrains, one transport port, or all if @port is NULL. */
int snl_drain(struct snl *snl, uint32_t ifindex, const char *port, bool drain);

int snl_flush_fdb(struct snl *snl, uint32_t ifindex);

#endif /* SPIDER_NETLINK_CHANGE_H */
