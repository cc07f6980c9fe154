/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PATH_STEER_H
#define _SPIDER_PATH_STEER_H

#include "core/tag.h"

/* For a tagged frame that has come to its CPU by the ports of a tunnel. Their
 * hash is no better than ours, and would outlive the header.
 */
static inline void spider_steer_done(struct sk_buff *skb)
{
	skb_clear_hash(skb);
	spider_hdr(skb)->path |= htonl(SPIDER_PATH_LSE_STEERED);
}

void spider_steer_hash(struct sk_buff *skb);
bool spider_steer(struct sk_buff *skb);

#endif /* _SPIDER_PATH_STEER_H */
