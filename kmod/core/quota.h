/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CORE_QUOTA_H
#define _SPIDER_CORE_QUOTA_H

#include <linux/ktime.h>
#include <linux/netdevice.h>

/* An edge port that leaves has the whole table searched, under the RTNL. */
#define SPIDER_USERNS_FDB 131072

/* What one plan has been charged. */
struct spider_quota {
	bool limited;
	u64 memory;  /* bytes */
	u64 wakeups; /* a second */
	unsigned int fanout;
};

bool spider_is_limited(const struct net_device *dev);
ktime_t spider_min_period(const struct net_device *dev);
void spider_quota_init(struct spider_quota *quota,
		       const struct net_device *dev);
int spider_quota_memory(struct spider_quota *quota, u64 bytes);
int spider_quota_timer(struct spider_quota *quota, ktime_t period);
int spider_quota_fanout(struct spider_quota *quota, unsigned int steps);
void spider_quota_release(struct spider_quota *quota);

#endif /* _SPIDER_CORE_QUOTA_H */
