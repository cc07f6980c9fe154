/* SPDX-License-Identifier: GPL-2.0 */
/* Requests that spiderctl would never make. */
#ifndef TORTURE_MUTATE_H
#define TORTURE_MUTATE_H

#include "fabric.h"

/* Frees a generic netlink message, and returns one with a fault in it. That is
 * still for the same family.
 */
struct nl_msg *mutate(struct nl_msg *msg);

/* A share for @node that the kernel must accept, though no planner would make
 * it. It lasts until the next call. A @bulky one takes several reads to dump.
 */
const struct share *invent_share(const struct node *node, bool bulky);

#endif /* TORTURE_MUTATE_H */
