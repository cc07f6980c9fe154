/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_HOOKS_H
#define _SPIDER_CONTROL_HOOKS_H

#include <linux/netdevice.h>

extern struct packet_offload spider_mpls_offload;

#endif /* _SPIDER_CONTROL_HOOKS_H */
