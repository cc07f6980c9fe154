/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PATH_REROUTE_STATE_H
#define _SPIDER_PATH_REROUTE_STATE_H

#include "core/plan.h"

const struct spider_fault *spider_path_fault(const struct spider_path *path,
					     u8 hop);

struct spider_reroute *spider_reroute_alloc(struct spider_plan *plan,
					    unsigned int n_faults, u32 probe);
void spider_reroute_free(struct spider_reroute *reroute);
void spider_reroute_inherit(struct spider_reroute *reroute,
			    struct spider_reroute *old);
void spider_reroute_reset(struct spider_reroute *reroute);

void spider_reroute_signal(struct spider_reroute *reroute,
			   const struct spider_fault *fault, bool degraded);
const struct spider_fault *spider_reroute_data(struct spider_reroute *reroute);
void spider_reroute_probe_reply(struct spider_reroute *reroute, u8 hop,
				bool degraded);

#endif /* _SPIDER_PATH_REROUTE_STATE_H */
