/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_ROUTED_H
#define _SPIDER_CONTROL_ROUTED_H

int spider_routed_init(void);
void spider_routed_exit(void);

#endif /* _SPIDER_CONTROL_ROUTED_H */
