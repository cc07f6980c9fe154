# SPDX-License-Identifier: GPL-2.0

# A folder may include only those that come after it, which scripts/lint checks.
spider-folders := control ingress path egress link news core fsm

spider-control := device address handler claim slave routed ports tunnels \
	socket hooks install draft draft_demands netlink netlink_load \
	netlink_port netlink_policy netlink_show
spider-ingress := edge recursion classify match balance
spider-path := forward detour reroute_state resend rescue transmit steer \
	unwrap
spider-egress := deliver merge order window icmp
spider-link := watch judge hear speak size_check receipt load queue \
	carrier hello replay
spider-news := flood view table record
spider-core := tag offload geneve tunnel fdb view counters quota describe \
	notify trace
spider-fsm := local remote trust size loss stamp

CONFIG_SPIDER ?= m
obj-$(CONFIG_SPIDER) += spider.o
spider-y := kmod/main.o $(foreach folder,$(spider-folders), \
	$(spider-$(folder):%=kmod/$(folder)/%.o))

obj-$(CONFIG_SPIDER_KUNIT_TEST) += spider_test.o
spider_test-y := $(patsubst $(src)/%.c,%.o,$(wildcard $(src)/tests/kunit/*.c))

ccflags-y += -I$(src) -I$(src)/kmod

# Stable kernels take backports, so ask the headers and not the version number.
# Distributions split them over two trees. compat.h uses the answers.
spider-headers = $(wildcard $(srctree)/include/$(1) $(objtree)/include/$(1))
spider-has = $(if $(shell grep -lsw '$(3)' /dev/null \
	$(call spider-headers,$(2))),-DSPIDER_HAVE_$(1))
spider-has-header = $(if $(call spider-headers,$(2)),-DSPIDER_HAVE_$(1))

ccflags-y += \
	$(call spider-has-header,UNALIGNED_H,linux/unaligned.h) \
	$(call spider-has-header,GSO_H,net/gso.h) \
	$(call spider-has-header,NETDEV_LOCK_H,net/netdev_lock.h) \
	$(call spider-has-header,RX_QUEUE_H,net/netdev_rx_queue.h) \
	$(call spider-has-header,RPS_H,net/rps.h) \
	$(call spider-has,GENL_INFO_DUMP,net/genetlink.h,genl_info_dump) \
	$(call spider-has,NETDEV_LOCK_OPS,net/netdev_lock.h,netdev_lock_ops) \
	$(call spider-has,HRTIMER_SETUP,linux/hrtimer.h,hrtimer_setup) \
	$(call spider-has,UDP_TUNNEL_SK,net/udp_tunnel.h,udp_tunnel_sock_release.struct sock) \
	$(call spider-has,FEATURE_LLTX,linux/netdev_features.h,NETIF_F_LLTX) \
	$(call spider-has,FEATURE_NETNS,linux/netdev_features.h,NETIF_F_NETNS_LOCAL) \
	$(call spider-has,NETNS_IMMUTABLE,linux/netdevice.h,netns_immutable)
