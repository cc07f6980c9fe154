/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_PORTS_H
#define _SPIDER_CONTROL_PORTS_H

#include "core/port.h"

struct spider_port *spider_port_get(struct spider_dev *sp, const char *name);
void spider_port_put(struct spider_port *port);

#endif /* _SPIDER_CONTROL_PORTS_H */
