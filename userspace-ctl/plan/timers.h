/* SPDX-License-Identifier: GPL-2.0 */
/* The timers that result from defaults, presets, settings and link delays. */
#ifndef SPIDER_PLAN_TIMERS_H
#define SPIDER_PLAN_TIMERS_H

#include "plan/route.h"
#include "plan/share.h"

/* A port's timers by its plan, its link and itself. */
void timers_of_port(const struct plan *plan, const struct plan_port *port,
		    struct plan_timers *timers);

/* Whether a demand's timers have a say in those of the ports that it uses. */
bool timers_concern_ports(const struct plan_timers *demand);

/* A port's timers as @demand would have them. */
void timers_asked(const struct plan *plan, const struct plan_port *port,
		  const struct plan_timers *demand, struct plan_timers *timers);

/* Gives a port's @timers the quicker detection and the longer wait to restore,
 * of what they have and what @demand asks for.
 */
void timers_tighten(const struct plan *plan, const struct plan_port *port,
		    const struct plan_timers *demand,
		    struct plan_timers *timers);

uint64_t timers_detection(const struct plan_timers *timers,
			  const struct plan_link *link);

/* Sets the four flowlet timeouts of the fault at @hop. */
void timers_of_fault(const struct planner *planner,
		     const struct plan_route *route,
		     const struct plan_primary *primary, uint32_t hop,
		     struct share_fault *fault);

uint32_t timers_probe(const struct plan *plan, const struct plan_route *route);

/* How long the failure of one direction of the link can go unnoticed. */
uint64_t timers_link_detection(const struct planner *planner,
			       const struct plan_port *port);

/* How late the route's frames can be after a failure; 0 without a backup. */
uint64_t timers_lateness(const struct planner *planner,
			 const struct plan_route *route);

/* The egress's wait for a missing frame, given that @lateness. */
uint32_t timers_reorder(const struct planner *planner,
			const struct plan_route *route, uint64_t lateness);

#endif /* SPIDER_PLAN_TIMERS_H */
