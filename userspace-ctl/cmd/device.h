/* SPDX-License-Identifier: GPL-2.0 */
/* A command's way to its device. Each function explains its own failure, and
 * returns an exit status.
 */
#ifndef SPIDER_CMD_DEVICE_H
#define SPIDER_CMD_DEVICE_H

#include "cli/cli.h"
#include "netlink/state.h"

#define DEFAULT_DEVICE "spider0"

/* The one on the command line, or the default. */
const char *device_name(void);

/* Close @snl whatever the result. */
int kernel_open(struct snl *snl);

/* Says what could not be done, and why, from the handle's last error. */
__printf(2, 3) int kernel_error(const struct snl *snl, const char *fmt, ...);

/* For a command that needs news, on a module that has none. */
int kernel_lacks_fabric(void);

typedef int device_fn(struct snl *snl, const struct snl_state *state,
		      const void *arg);

/* Reads @tables of the command's device, and runs @fn on them. */
int device_run(unsigned int tables, device_fn *fn, const void *arg);

/* For a change that leaves the device down. */
void device_warn_down(const char *name);

/* Ends a change: silently, or after -j with the name of the device. */
int device_done(const struct snl_state *state);

struct devices {
	struct snl_state *states;
	size_t count;
};

/* Reads the device on the command line, or else all that there are. Free
 * @devices whatever the result.
 */
int devices_read(struct snl *snl, unsigned int tables, struct devices *devices);
void devices_free(struct devices *devices);

#endif /* SPIDER_CMD_DEVICE_H */
