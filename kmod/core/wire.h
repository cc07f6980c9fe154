/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What goes over a transport link, after an Ethernet header of type MPLS.
 * Documentation/wire-format.md says what each field means to another node.
 */
#ifndef _SPIDER_CORE_WIRE_H
#define _SPIDER_CORE_WIRE_H

#include <linux/bits.h>
#include <linux/build_bug.h>
#include <linux/if.h>
#include <linux/if_ether.h>
#include <linux/types.h>

#include "uapi/spider.h"

#define SPIDER_WIRE_VERSION 1

struct spider_hdr {
	__be32 tag;  /* label stack entry, SPIDER_TAG_LSE_* */
	__be32 path; /* label stack entry, SPIDER_PATH_LSE_* */
	__be32 sequence;
	u8 ends[3]; /* ingress and egress */
	u8 flags;
	__be16 class;
} __packed;

static_assert(ETH_HLEN + sizeof(struct spider_hdr) == SPIDER_OVERHEAD);

/* mpls_gso_segment() wants a multiple of four up to the host's IP header. */
static_assert((sizeof(struct spider_hdr) + ETH_HLEN) % 4 == 0);

#define SPIDER_LSE_BOTTOM BIT(8)

#define SPIDER_TAG_LSE_PREFIX GENMASK(31, 24)
#define SPIDER_TAG_LSE_TAG    GENMASK(23, 20)
#define SPIDER_TAG_LSE_HOP    GENMASK(19, 12)
#define SPIDER_TAG_LSE_TC     GENMASK(11, 9)
#define SPIDER_TAG_LSE_TTL    GENMASK(7, 0)

#define SPIDER_PATH_LSE_VERSION	   GENMASK(31, 28)
#define SPIDER_PATH_LSE_GENERATION GENMASK(27, 12)
#define SPIDER_PATH_LSE_STEERED	   BIT(9) /* only within a node */
#define SPIDER_PATH_LSE_ENTROPY	   GENMASK(7, 0)

/* Tells our frames from other MPLS. */
#define SPIDER_LABEL_PREFIX 0xf5
#define SPIDER_TC_CONTROL   6

/* The first nibble is zero, as in a pseudowire's control word, so that no
 * device on the way takes the shim for an IP header.
 */
#define SPIDER_SEQUENCE_BITS 28
#define SPIDER_SEQUENCE_MASK ((1U << SPIDER_SEQUENCE_BITS) - 1)

/* All but NORMAL, ERROR and HELLO concern the hop named beside them. */
enum spider_tag {
	SPIDER_TAG_NORMAL,
	SPIDER_TAG_BOUNCE, /* going back to the reroute node */
	SPIDER_TAG_DETOUR,
	SPIDER_TAG_PROBE,
	SPIDER_TAG_PROBE_REPLY,
	SPIDER_TAG_RETREAT,	/* going back along a broken detour */
	SPIDER_TAG_LAST_RESORT, /* to cross the hop though it is degraded */
	SPIDER_TAG_ERROR,	/* an ICMP error going back to the ingress */
	SPIDER_TAG_HELLO = 15,
};

/* For the next node alone. */
#define SPIDER_F_REQUEST   BIT(0) /* heartbeat request */
#define SPIDER_F_COUNT	   BIT(1) /* sequence = frames sent on this link */
#define SPIDER_F_CONGESTED BIT(2) /* our own queue spoilt that count */
#define SPIDER_F_LINK	   (BIT(3) - 1) /* all of those */

/* For the whole way. */
#define SPIDER_F_DEGRADED \
	BIT(3) /* the tagged hop still works, after a fashion */
#define SPIDER_F_PREEMPT   BIT(4)
#define SPIDER_F_LOSSLESS  BIT(5)
#define SPIDER_F_COPY	   BIT(6) /* sent out of suspicion */
#define SPIDER_F_REPLAY	   BIT(7) /* sent again after a failure */
#define SPIDER_F_SEQUENCED (SPIDER_F_PREEMPT | SPIDER_F_LOSSLESS)

/* Follows a header whose ends are the sender and the neighbour it expects. */
struct spider_hello_body {
	__be16 flags;
	__be32 pace;	  /* us: how often the sender needs to hear from us */
	__be32 detection; /* us: how long it takes to notice silence */
	__be64 stamp;	  /* its clock, in ns */
	__be64 echo;	  /* the stamp of the request that this answers, or 0 */
	__be64 plan;
	char port[IFNAMSIZ];
} __packed;

static_assert(sizeof(struct spider_hello_body) == 50);

#define SPIDER_HELLO_REPLY	BIT(0)
#define SPIDER_HELLO_DEAF	BIT(1) /* "I cannot hear you" */
#define SPIDER_HELLO_SILENCE	BIT(2) /* the request is due to silence */
#define SPIDER_HELLO_TEST	BIT(3) /* the request is part of a loss test */
#define SPIDER_HELLO_TEST_REPLY BIT(4)
#define SPIDER_HELLO_LOSSY	BIT(5)
#define SPIDER_HELLO_DRAINED	BIT(6)
#define SPIDER_HELLO_DATA_REPLY BIT(7) /* to a request that rode on data */

#endif /* _SPIDER_CORE_WIRE_H */
