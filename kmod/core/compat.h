/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every difference between the supported kernels. The rest of the module is
 * written for the newest; Kbuild finds the SPIDER_HAVE_* by probing.
 */
#ifndef _SPIDER_CORE_COMPAT_H
#define _SPIDER_CORE_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/netdevice.h>
#include <net/genetlink.h>

#ifdef SPIDER_HAVE_UNALIGNED_H
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#ifdef SPIDER_HAVE_GSO_H
#include <net/gso.h>
#endif

#ifdef SPIDER_HAVE_NETDEV_LOCK_H
#include <net/netdev_lock.h>
#endif

#ifdef SPIDER_HAVE_RX_QUEUE_H
#include <net/netdev_rx_queue.h>
#endif

#ifdef SPIDER_HAVE_RPS_H
#include <net/rps.h>
#endif

#ifndef __flatten
#define __flatten __attribute__((__flatten__))
#endif

#ifndef SPIDER_HAVE_GENL_INFO_DUMP
#define genl_info_dump(cb) genl_dumpit_info(cb)
#endif

#ifndef SPIDER_HAVE_HRTIMER_SETUP
static inline void
hrtimer_setup(struct hrtimer *timer,
	      enum hrtimer_restart (*function)(struct hrtimer *timer),
	      clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* Tells the driver alone. The core's function for that is not for modules. */
static inline void netdev_set_mtu_quietly(struct net_device *dev, int mtu)
{
#ifdef SPIDER_HAVE_NETDEV_LOCK_OPS
	netdev_lock_ops(dev);
#endif
	if (dev->netdev_ops->ndo_change_mtu)
		dev->netdev_ops->ndo_change_mtu(dev, mtu);
	else
		WRITE_ONCE(dev->mtu, mtu);
#ifdef SPIDER_HAVE_NETDEV_LOCK_OPS
	netdev_unlock_ops(dev);
#endif
}

/* What udp_tunnel's functions know a socket by. */
#ifdef SPIDER_HAVE_UDP_TUNNEL_SK
#define udp_tunnel_handle(socket) ((socket)->sk)
#else
#define udp_tunnel_handle(socket) (socket)
#endif

static inline void netdev_set_lltx(struct net_device *dev)
{
#ifdef SPIDER_HAVE_FEATURE_LLTX
	dev->features |= NETIF_F_LLTX;
#else
	dev->lltx = true;
#endif
}

static inline void netdev_set_netns_immutable(struct net_device *dev)
{
#if defined(SPIDER_HAVE_NETNS_IMMUTABLE)
	dev->netns_immutable = true;
#elif defined(SPIDER_HAVE_FEATURE_NETNS)
	dev->features |= NETIF_F_NETNS_LOCAL;
#else
	dev->netns_local = true;
#endif
}

#endif /* _SPIDER_CORE_COMPAT_H */
