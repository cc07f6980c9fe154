// SPDX-License-Identifier: GPL-2.0
/*
 * Limits on what user namespaces, all of them together, can make us spend.
 *
 * Most of that is spent in softirq context, where no cgroup pays. So a plan is
 * charged when it is loaded for the worst that it can come to.
 */

#include <linux/math64.h>
#include <linux/module.h>
#include <linux/rtnetlink.h>
#include <linux/sizes.h>
#include <net/net_namespace.h>

#include "core/quota.h"
#include "uapi/spider.h"

static unsigned int userns_memory = 1024;
module_param(userns_memory, uint, 0644);
MODULE_PARM_DESC(userns_memory, "MiB that plans in user namespaces may use");

static unsigned int userns_wakeups = 200000;
module_param(userns_wakeups, uint, 0644);
MODULE_PARM_DESC(userns_wakeups, "Timer expiries a second that they may cause");

/* For each plan. One send can be thousands of frames, all in one softirq. */
#define SPIDER_USERNS_FANOUT 256

/* The sum over all limited plans. Guarded by the RTNL. */
static struct spider_quota spider_quota_used;

bool spider_is_limited(const struct net_device *dev)
{
	return dev_net(dev)->user_ns != &init_user_ns;
}

ktime_t spider_min_period(const struct net_device *dev)
{
	return spider_is_limited(dev) ? NSEC_PER_MSEC :
					SPIDER_MIN_PERIOD * NSEC_PER_USEC;
}

void spider_quota_init(struct spider_quota *quota, const struct net_device *dev)
{
	*quota = (struct spider_quota){ .limited = spider_is_limited(dev) };
}

static int spider_quota_charge(u64 *own, u64 *used, u64 amount, u64 limit)
{
	ASSERT_RTNL();

	if (*used + amount > limit)
		return -EDQUOT;

	*used += amount;
	*own += amount;
	return 0;
}

int spider_quota_memory(struct spider_quota *quota, u64 bytes)
{
	if (!quota->limited)
		return 0;

	return spider_quota_charge(&quota->memory, &spider_quota_used.memory,
				   bytes,
				   (u64)READ_ONCE(userns_memory) * SZ_1M);
}

/* For a timer that can fire every @period with no traffic to drive it. */
int spider_quota_timer(struct spider_quota *quota, ktime_t period)
{
	if (!quota->limited)
		return 0;

	return spider_quota_charge(&quota->wakeups, &spider_quota_used.wakeups,
				   DIV64_U64_ROUND_UP(NSEC_PER_SEC, period),
				   READ_ONCE(userns_wakeups));
}

/* For what every flooded frame costs: a copy, or a lookup among matches. */
int spider_quota_fanout(struct spider_quota *quota, unsigned int steps)
{
	quota->fanout += steps;
	return quota->limited && quota->fanout > SPIDER_USERNS_FANOUT ?
		       -EDQUOT :
		       0;
}

void spider_quota_release(struct spider_quota *quota)
{
	ASSERT_RTNL();

	spider_quota_used.memory -= quota->memory;
	spider_quota_used.wakeups -= quota->wakeups;
}
