/* SPDX-License-Identifier: GPL-2.0 */
/* An edge port hands its frames to the fabric, and no longer to the host's IP
 * stack. Whoever is logged in through one must hear of that beforehand.
 *
 * A VLAN above the port takes its frames first, and so is not cut off. A
 * macvlan or the like makes the kernel refuse the port. That leaves PPPoE.
 */
#ifndef SPIDER_CMD_EDGES_H
#define SPIDER_CMD_EDGES_H

#include "netlink/change.h"

#define EDGES_HELP                                                          \
	"  --take-edges     on a terminal, go on even if a new edge port\n" \
	"                   holds an address or the default route\n"

/* These warn of each interface that the host uses, and that is to become an
 * edge port: by @load, or by committing the staged plan of the device @dev.
 * They return whether there is any.
 */
bool edges_warn_of_load(struct snl *snl, const struct snl_load *load);
bool edges_warn_of_commit(struct snl *snl, uint32_t dev, const char *name);

/* After a warning: whether to stop, which it then explains. @fd is a terminal
 * if a person is giving the command.
 */
bool edges_stop(int fd, bool insist);

#endif /* SPIDER_CMD_EDGES_H */
