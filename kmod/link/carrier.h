/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_LINK_CARRIER_H
#define _SPIDER_LINK_CARRIER_H

#include "core/node.h"

void spider_carrier_update(struct spider_dev *sp, int change);

#endif /* _SPIDER_LINK_CARRIER_H */
