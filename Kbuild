# SPDX-License-Identifier: GPL-2.0

# A part calls only those that come after it, which scripts/lint checks.
spider-parts := \
	device netlink netlink_show netlink_load netlink_policy \
	install slave plan demand port \
	edge ingress balance match forward steer \
	order window egress fdb \
	protect failover reroute remote_fsm transmit offload icmp \
	link busy netlink_event netlink_fill replay hello \
	session_hear session_speak session local_fsm trust_fsm loss \
	tag stats quota trace

obj-m += spider.o
spider-y := kmod/main.o

# The parts are compiled as one unit. That reads the kernel's headers once,
# which is most of what DKMS makes a small router wait for, and lets the packet
# path be inlined across files. SPIDER_SPLIT=y checks that each stands alone.
ifeq ($(SPIDER_SPLIT),y)
spider-y += $(spider-parts:%=kmod/%.o)
else
CFLAGS_kmod/main.o := $(spider-parts:%=-include $(src)/kmod/%.c)
endif

obj-$(CONFIG_SPIDER_KUNIT_TEST) += spider_test.o
spider_test-y := $(patsubst $(src)/%.c,%.o,$(wildcard $(src)/tests/kunit/*.c))

ccflags-y += -I$(src) -I$(src)/kmod

# Stable kernels take backports, so ask the headers and not the version number.
# Distributions split them over two trees. kmod/compat.h uses the answers.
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
	$(call spider-has,HRTIMER_SETUP,linux/hrtimer.h,hrtimer_setup) \
	$(call spider-has,FEATURE_LLTX,linux/netdev_features.h,NETIF_F_LLTX) \
	$(call spider-has,FEATURE_NETNS,linux/netdev_features.h,NETIF_F_NETNS_LOCAL) \
	$(call spider-has,NETNS_IMMUTABLE,linux/netdevice.h,netns_immutable)
