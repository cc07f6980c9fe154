/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_ADDRESS_H
#define _SPIDER_CONTROL_ADDRESS_H

#include "core/plan.h"

void spider_address_choose(struct spider_plan *plan);

#endif /* _SPIDER_CONTROL_ADDRESS_H */
