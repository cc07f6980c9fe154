/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_LINK_HELLO_H
#define _SPIDER_LINK_HELLO_H

#include <linux/skbuff.h>

#include "core/session.h"

struct sk_buff *spider_hello_build(const struct spider_hello *hello,
				   const u8 *dest);
int spider_hello_parse(const struct sk_buff *skb, struct spider_hello *hello);

#endif /* _SPIDER_LINK_HELLO_H */
