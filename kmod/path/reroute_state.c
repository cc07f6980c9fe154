// SPDX-License-Identifier: GPL-2.0
/* Runs the remote failover machine of a path: its lock, timer and probes. */

#include <linux/slab.h>

#include "core/notify.h"
#include "core/trace.h"
#include "link/link.h"
#include "path/reroute_state.h"
#include "path/transmit.h"

const struct spider_fault *spider_path_fault(const struct spider_path *path,
					     u8 hop)
{
	const struct spider_reroute *reroute = path->reroute;
	unsigned int i;

	for (i = 0; reroute && i < reroute->n_faults; i++)
		if (reroute->faults[i].hop == hop)
			return &reroute->faults[i];
	return NULL;
}

static void spider_reroute_probe(struct spider_path *path, u8 hop)
{
	enum spider_health health = spider_port_health(path->next);
	struct sk_buff *skb;

	if (health == SPIDER_HEALTH_DOWN ||
	    (health == SPIDER_HEALTH_DEGRADED && hop == path->hop))
		return;

	skb = spider_tag_alloc_control(path->label, SPIDER_TAG_PROBE, hop, 0);
	if (!skb)
		return;

	spider_count(path->next->sp, SPIDER_A_STAT_PROBES);
	spider_transmit(path, path->next, skb);
}

static bool spider_reroute_probing(enum spider_remote_state state)
{
	return state == SPIDER_REMOTE_DETOUR_ENABLED ||
	       state == SPIDER_REMOTE_NEED_PROBE;
}

/* Has frames and the timer follow the state. */
static void spider_reroute_publish(struct spider_reroute *reroute)
{
	bool rerouting = reroute->fsm.state != SPIDER_REMOTE_NORMAL;

	lockdep_assert_held(&reroute->lock);

	if (reroute->path->rerouting != rerouting)
		WRITE_ONCE(reroute->path->rerouting, rerouting);
	if (rerouting)
		hrtimer_start(&reroute->timer, reroute->fsm.deadline,
			      HRTIMER_MODE_ABS_SOFT);
}

/* An event about another fault than the one in hand means nothing: as in the
 * paper, the only way from one fault to another is through the normal state.
 */
static void spider_reroute_step(struct spider_reroute *reroute,
				const struct spider_fault *fault,
				enum spider_remote_event event)
{
	struct spider_remote_fsm *fsm = &reroute->fsm;
	enum spider_remote_state old;
	struct sk_buff *news = NULL;
	unsigned int actions = 0;
	ktime_t now;

	spin_lock(&reroute->lock);
	now = ktime_get();
	old = fsm->state;
	if (!fault)
		fault = reroute->fault;
	else if (old == SPIDER_REMOTE_NORMAL)
		WRITE_ONCE(reroute->fault, fault);

	/* A frame may have moved the deadline while the timer waited here. */
	if (fault == reroute->fault &&
	    (event != SPIDER_REMOTE_EV_TIMEOUT || now >= fsm->deadline))
		actions = spider_remote_step(fsm, &fault->timers, event, now);

	if (fsm->state != old || event == SPIDER_REMOTE_EV_TIMEOUT)
		spider_reroute_publish(reroute);

	if (fsm->state != old) {
		reroute->failovers += old == SPIDER_REMOTE_NORMAL;
		trace_spider_remote_state(reroute, old, event);
		if (!spider_reroute_probing(old) ||
		    !spider_reroute_probing(fsm->state))
			news = spider_path_event(reroute->path, now);
	}
	spin_unlock(&reroute->lock);

	spider_notify(reroute->path->next->sp, news);

	if (actions & SPIDER_REMOTE_DO_PROBE)
		spider_reroute_probe(reroute->path, fault->hop);
}

static enum hrtimer_restart spider_reroute_timer(struct hrtimer *timer)
{
	struct spider_reroute *reroute;

	reroute = container_of(timer, struct spider_reroute, timer);

	rcu_read_lock();
	spider_reroute_step(reroute, NULL, SPIDER_REMOTE_EV_TIMEOUT);
	rcu_read_unlock();
	return HRTIMER_NORESTART;
}

/* A frame has met @fault, here or further on. */
void spider_reroute_signal(struct spider_reroute *reroute,
			   const struct spider_fault *fault, bool degraded)
{
	if (READ_ONCE(reroute->fsm.state) != SPIDER_REMOTE_NORMAL)
		return;

	WRITE_ONCE(reroute->degraded, degraded);
	spider_reroute_step(reroute, fault,
			    fault->hop == reroute->path->hop ?
				    SPIDER_REMOTE_EV_LOCAL_FAULT :
				    SPIDER_REMOTE_EV_BOUNCE);
}

/* Returns the fault whose detour a normal frame is to take, if any. */
const struct spider_fault *spider_reroute_data(struct spider_reroute *reroute)
{
	enum spider_remote_state state = READ_ONCE(reroute->fsm.state);

	if (spider_remote_awaits_gap(state))
		WRITE_ONCE(reroute->fsm.last_data, ktime_get());
	else if (state == SPIDER_REMOTE_NEED_PROBE)
		spider_reroute_step(reroute, NULL, SPIDER_REMOTE_EV_DATA);

	/* Racing with a failover, this may be the fault before. Its detour is
	 * as good a way to the egress as the failed primary.
	 */
	return spider_remote_detours(state) ? READ_ONCE(reroute->fault) : NULL;
}

/* With @degraded, the probe did not cross @hop but could have. */
void spider_reroute_probe_reply(struct spider_reroute *reroute, u8 hop,
				bool degraded)
{
	const struct spider_fault *fault = READ_ONCE(reroute->fault);

	if (fault->hop != hop)
		return;

	if (degraded)
		WRITE_ONCE(reroute->degraded, true);
	else
		spider_reroute_step(reroute, fault,
				    SPIDER_REMOTE_EV_PROBE_REPLY);
}

/* The caller fills in the faults, all but their probe interval. */
struct spider_reroute *spider_reroute_alloc(struct spider_plan *plan,
					    unsigned int n_faults, u32 probe)
{
	struct spider_reroute *reroute;
	size_t size = struct_size(reroute, faults, n_faults);
	unsigned int i;
	int err;

	/* The timer fires twice for each probe that it sends itself. */
	err = spider_quota_memory(&plan->quota, size) ?:
		      spider_quota_timer(&plan->quota,
					 ktime_add_us(0, probe / 2));
	if (err)
		return ERR_PTR(err);

	reroute = kzalloc(size, GFP_KERNEL_ACCOUNT);
	if (!reroute)
		return ERR_PTR(-ENOMEM);

	reroute->n_faults = n_faults;
	reroute->fault = reroute->faults;
	for (i = 0; i < n_faults; i++)
		reroute->faults[i].timers.probe = probe;

	spin_lock_init(&reroute->lock);
	hrtimer_setup(&reroute->timer, spider_reroute_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);
	return reroute;
}

/* Once no frame can find the path, this stops its timer for good: in the
 * normal state the callback does not rearm it.
 */
void spider_reroute_reset(struct spider_reroute *reroute)
{
	spin_lock_bh(&reroute->lock);
	WRITE_ONCE(reroute->fsm.state, SPIDER_REMOTE_NORMAL);
	if (reroute->path)
		spider_reroute_publish(reroute);
	spin_unlock_bh(&reroute->lock);
}

void spider_reroute_free(struct spider_reroute *reroute)
{
	unsigned int i;

	if (!reroute)
		return;

	spider_reroute_reset(reroute);
	hrtimer_cancel(&reroute->timer);
	for (i = 0; i < reroute->n_faults; i++)
		if (reroute->faults[i].owns_via)
			kfree(reroute->faults[i].via);
	kfree(reroute);
}

/* Go on where the same path in the outgoing plan is. Should that move on
 * meanwhile, the next bounce or probe brings us up to date.
 */
void spider_reroute_inherit(struct spider_reroute *reroute,
			    struct spider_reroute *old)
{
	const struct spider_fault *fault;
	struct spider_remote_fsm fsm;
	u32 failovers;

	spin_lock_bh(&old->lock);
	fsm = old->fsm;
	fault = spider_path_fault(reroute->path, old->fault->hop);
	failovers = old->failovers;
	spin_unlock_bh(&old->lock);

	spin_lock_bh(&reroute->lock);
	reroute->failovers = failovers;
	if (fault && fsm.state != SPIDER_REMOTE_NORMAL) {
		WRITE_ONCE(reroute->degraded, READ_ONCE(old->degraded));
		WRITE_ONCE(reroute->fault, fault);
		reroute->fsm = fsm;
		spider_reroute_publish(reroute);
	}
	spin_unlock_bh(&reroute->lock);
}
