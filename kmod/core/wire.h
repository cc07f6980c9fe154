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

#define SPIDER_NODE_IDS (SPIDER_MAX_NODE_ID + 1)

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

/* On a Geneve link, what comes between the UDP header and ours. */
struct spider_geneve {
	u8 length; /* of the option, in words; and version 0 */
	u8 flags;
	__be16 protocol;
	__be32 vni;
	__be32 option; /* its class, type and length */
	__be16 pad;
} __packed;

static_assert(sizeof(struct spider_geneve) == ETH_HLEN);

#define SPIDER_GENEVE_LENGTH   6
#define SPIDER_GENEVE_CONTROL  BIT(7)
#define SPIDER_GENEVE_CRITICAL BIT(6)
#define SPIDER_GENEVE_OPTION   0xfff58105 /* experimental, and critical */

#define SPIDER_LSE_BOTTOM BIT(8)

#define SPIDER_TAG_LSE_PREFIX GENMASK(31, 24)
#define SPIDER_TAG_LSE_TAG    GENMASK(23, 20)
#define SPIDER_TAG_LSE_HOP    GENMASK(19, 12)
#define SPIDER_TAG_LSE_TC     GENMASK(11, 9)
#define SPIDER_TAG_LSE_TTL    GENMASK(7, 0)

#define SPIDER_PATH_LSE_VERSION	   GENMASK(31, 28)
#define SPIDER_PATH_LSE_GENERATION GENMASK(27, 12)
#define SPIDER_PATH_LSE_STEERED	   BIT(9)  /* only within a node */
#define SPIDER_PATH_LSE_PROXY	   BIT(10) /* made in its source's name */
#define SPIDER_PATH_LSE_ENTROPY	   GENMASK(7, 0)

/* Tells our frames from other MPLS. */
#define SPIDER_LABEL_PREFIX 0xf5
#define SPIDER_TC_CONTROL   6

/* The first nibble is zero, as in a pseudowire's control word, so that no
 * device on the way takes the shim for an IP header.
 */
#define SPIDER_SEQUENCE_BITS 28
#define SPIDER_SEQUENCE_MASK ((1U << SPIDER_SEQUENCE_BITS) - 1)

/* Those from BOUNCE to LAST_RESORT concern the hop named beside them. */
enum spider_tag {
	SPIDER_TAG_NORMAL,
	SPIDER_TAG_BOUNCE, /* going back to the reroute node */
	SPIDER_TAG_DETOUR,
	SPIDER_TAG_PROBE,
	SPIDER_TAG_PROBE_REPLY,
	SPIDER_TAG_RETREAT,	/* going back along a broken detour */
	SPIDER_TAG_LAST_RESORT, /* to cross the hop though it is degraded */
	SPIDER_TAG_ERROR,	/* an ICMP error going back to the ingress */
	SPIDER_TAG_RECORD,	/* news, for the neighbour alone */
	SPIDER_TAG_RECORD_ACK,
	SPIDER_TAG_RESCUE, /* on no path; hop and generation hold a stamp */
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
#define SPIDER_HELLO_DATA_REPLY BIT(7)	/* to a request that rode on data */
#define SPIDER_HELLO_EXTENDED	BIT(8)	/* the extension follows the body */
#define SPIDER_HELLO_FULL	BIT(9)	/* padded; so is the reply */
#define SPIDER_HELLO_SHORT	BIT(10) /* a padded one is unanswered */
#define SPIDER_HELLO_TOO_SMALL	BIT(11)

struct spider_hello_extension {
	__be16 capabilities;
	__be32 incarnation; /* random, and new when the sender's view is */
	__be32 rode; /* in a data reply, the sequence field of that frame */
} __packed;

#define SPIDER_HELLO_LEN                                      \
	(SPIDER_OVERHEAD + sizeof(struct spider_hello_body) + \
	 sizeof(struct spider_hello_extension))

/* A node is sent nothing that it has not announced here. */
#define SPIDER_CAN_CHECK_SIZE BIT(0)
#define SPIDER_CAN_NEWS	      BIT(1) /* and rescue */
#define SPIDER_CAN_OFFLOAD    BIT(2) /* sequenced frames with offloads undone */
#define SPIDER_CAPABILITIES \
	(SPIDER_CAN_CHECK_SIZE | SPIDER_CAN_NEWS | SPIDER_CAN_OFFLOAD)

/* What a node says of one of its transport ports. */
struct spider_record_link {
	__be16 peer; /* SPIDER_LINK_* */
	__be32 cost;
} __packed;

#define SPIDER_LINK_NODE   GENMASK(15, 4)
#define SPIDER_LINK_HEALTH GENMASK(3, 2) /* enum spider_health */
#define SPIDER_LINK_OLD	   BIT(0)	 /* the neighbour takes no news */

/* As many as fit an MTU of 1500. */
#define SPIDER_RECORD_LINKS 240

/* Follows a header whose ends are the sender and its neighbour. An
 * acknowledgment has no links.
 */
struct spider_record_body {
	__be16 origin;
	__be16 n_links;
	__be32 withdrawals; /* changes when addresses behind it are gone */
	__be64 sequence;
	struct spider_record_link links[]; /* sorted as bytes */
} __packed;

#endif /* _SPIDER_CORE_WIRE_H */
