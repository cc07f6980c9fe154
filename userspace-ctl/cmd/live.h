/* SPDX-License-Identifier: GPL-2.0 */
/* A picture of the fabric as a node knows it, for want of a plan file. */
#ifndef SPIDER_CMD_LIVE_H
#define SPIDER_CMD_LIVE_H

#include "draw/picture.h"
#include "netlink/state.h"

/* Free the picture, and then @plan, which is made for it. If the result is
 * NULL, the reason has been printed.
 */
struct picture *live_picture(const struct snl_state *state, struct plan **plan);

#endif /* SPIDER_CMD_LIVE_H */
