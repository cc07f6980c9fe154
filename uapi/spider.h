/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The generic netlink interface of SPIDER devices.
 *
 * A device is made over rtnetlink, as a link of kind "spider". Every request
 * here names it with SPIDER_A_IFINDEX; only a dump of SPIDER_CMD_DEV_GET goes
 * without. Commands that change anything need CAP_NET_ADMIN.
 *
 * Loading a plan
 * --------------
 * A node's share of a plan is built as a draft, out of the packets' sight:
 *
 *	PLAN_NEW	starts the draft, which belongs to the sending socket
 *	PLAN_ADD	adds nodes, ports, paths and demands, in that order, in
 *			as many messages as it takes
 *
 * A message that breaks the attribute policy adds nothing. Any other error
 * discards the draft, and so does closing the socket. An attribute that does
 * not apply to its object is an error. The draft takes effect, entirely or not
 * at all, in one of two ways:
 *
 *	PLAN_APPLY	replaces all that the device holds
 *
 *	PLAN_STAGE	forwards the draft's paths beside the active ones
 *	PLAN_COMMIT	has the ingress use the staged plan, and still forwards
 *			the previous one for nodes that have not committed
 *	PLAN_PRUNE	drops the staged and the previous plan
 *
 * PLAN_APPLY and PLAN_STAGE attach the ports, raise their MTU and bring them
 * up, though only PLAN_APPLY an attached one that was set down. When a port is
 * the cause of a refusal, the acknowledgement's cookie (NLMSGERR_ATTR_COOKIE)
 * is its ifindex as a u64; EMSGSIZE means that its MTU cannot reach the plan's
 * plus the link's overhead. PLAN_ADD fails with EADDRINUSE if a port's UDP port
 * is taken.
 *
 * Durations are u32 microseconds and instants u64 nanoseconds of
 * CLOCK_MONOTONIC, unless noted. Counters are u64.
 */
#ifndef _UAPI_SPIDER_H
#define _UAPI_SPIDER_H

#define SPIDER_FAMILY_NAME    "spider"
#define SPIDER_FAMILY_VERSION 1
#define SPIDER_MCGRP_MONITOR  "monitor"

/* Bytes that a frame gains on a transport link: raw, or in Geneve over IP. */
#define SPIDER_OVERHEAD	     32
#define SPIDER_OVERHEAD_IPV4 74
#define SPIDER_OVERHEAD_IPV6 94

#define SPIDER_MAX_NODE_ID 4095
#define SPIDER_MAX_NAME	   255 /* bytes in a node's name */
#define SPIDER_MAX_PORTS   1024
#define SPIDER_MAX_PATHS   4194304 /* in one node's share */
#define SPIDER_MAX_HOPS	   255	   /* links that a frame may cross */
#define SPIDER_MAX_CHOICES 16	   /* primary paths of a demand */
#define SPIDER_MAX_WEIGHT  1000
#define SPIDER_MAX_SHAPES  256 /* distinct match masks toward one egress */
#define SPIDER_MAX_FDB	   4194304
#define SPIDER_MAX_FLOWS   4194304
#define SPIDER_MAX_REPLAY  1073741824
#define SPIDER_MIN_REPLAY  4096
#define SPIDER_MIN_MTU	   68
#define SPIDER_MAX_MTU	   65000

/* Outside the initial user namespace, a port's periods are at least 1 ms. */
#define SPIDER_MIN_PERIOD   10
#define SPIDER_MIN_PROBE    1000
#define SPIDER_MAX_DURATION 3600000000U

enum spider_cmd {
	SPIDER_CMD_DEV_GET = 1, /* do, dump: DEV */
	SPIDER_CMD_PLAN_NEW,	/* takes PLAN */
	SPIDER_CMD_PLAN_ADD, /* takes any number of NODE, PORT, PATH, DEMAND */
	SPIDER_CMD_PLAN_APPLY,
	SPIDER_CMD_PLAN_STAGE,
	SPIDER_CMD_PLAN_COMMIT, /* may take PLAN, whose ID must be the staged */
	SPIDER_CMD_PLAN_PRUNE,
	SPIDER_CMD_NODE_GET, /* dump of the active plan: NODE */
	SPIDER_CMD_PORT_GET, /* dump: PORT */
	SPIDER_CMD_PORT_SET, /* takes PORT; without NAME, all transport ports */
	SPIDER_CMD_PATH_GET, /* dump of the active plan: PATH */
	SPIDER_CMD_DEMAND_GET, /* dump of the active plan: DEMAND */
	SPIDER_CMD_FDB_GET,    /* dump: FDB */
	SPIDER_CMD_FDB_FLUSH,
	SPIDER_CMD_PLAN_NTF, /* TIME, DEV: the set of plans changed */
	SPIDER_CMD_PORT_NTF, /* TIME, PORT: its STATUS changed */
	SPIDER_CMD_PATH_NTF, /* TIME, PATH: its STATE changed, but to probe */
	SPIDER_CMD_STAGED_PORT_GET, /* dump: PORT with NAME, ROLE and IFINDEX */
	SPIDER_CMD_FABRIC_GET, /* dump: NODE, for each that we have news of */
	SPIDER_CMD_FABRIC_NTF, /* TIME, NODE: its news has taken effect */

	__SPIDER_CMD_MAX,
	SPIDER_CMD_MAX = __SPIDER_CMD_MAX - 1
};

enum {
	SPIDER_A_PAD = 1,
	SPIDER_A_IFINDEX, /* u32, in every reply and notification too */
	SPIDER_A_TIME,	  /* instant */
	SPIDER_A_DEV,	  /* nest SPIDER_A_DEV_* */
	SPIDER_A_PLAN,	  /* nest SPIDER_A_PLAN_* */
	SPIDER_A_NODE,	  /* nest SPIDER_A_NODE_* */
	SPIDER_A_PORT,	  /* nest SPIDER_A_PORT_* */
	SPIDER_A_PATH,	  /* nest SPIDER_A_PATH_* */
	SPIDER_A_DEMAND,  /* nest SPIDER_A_DEMAND_* */
	SPIDER_A_FDB,	  /* nest SPIDER_A_FDB_* */

	__SPIDER_A_MAX,
	SPIDER_A_MAX = __SPIDER_A_MAX - 1
};

enum {
	SPIDER_A_DEV_PAD = 1,
	SPIDER_A_DEV_NAME,   /* string */
	SPIDER_A_DEV_ACTIVE, /* nest SPIDER_A_PLAN_*, like the next two */
	SPIDER_A_DEV_STAGED,
	SPIDER_A_DEV_PREVIOUS,
	SPIDER_A_DEV_FDB_COUNT, /* u32 */
	SPIDER_A_DEV_STATS,	/* nest SPIDER_A_STAT_* */
	SPIDER_A_DEV_DROPS,	/* nest SPIDER_A_DROP_* */
	/* The same two nests with u64 milliseconds since each last happened,
	 * if it has. Of the first, only REPLAY_OVERFLOWS, GAPS, RESCUED and
	 * UNREACHABLE.
	 */
	SPIDER_A_DEV_STAT_AGES,
	SPIDER_A_DEV_DROP_AGES,
	SPIDER_A_DEV_STRANGER, /* 4 or 16 bytes: the last stranger's address */

	__SPIDER_A_DEV_MAX,
	SPIDER_A_DEV_MAX = __SPIDER_A_DEV_MAX - 1
};

/* What the node did with frames. */
enum {
	SPIDER_A_STAT_PAD = 1,
	SPIDER_A_STAT_FLOODED,
	SPIDER_A_STAT_DETOURED,
	SPIDER_A_STAT_BOUNCED,
	SPIDER_A_STAT_LAST_RESORT, /* sent over a degraded link */
	SPIDER_A_STAT_PROBES,	   /* of paths */
	SPIDER_A_STAT_ICMP_ERRORS,
	SPIDER_A_STAT_FDB_MOVES,
	SPIDER_A_STAT_FDB_FULL, /* source address not learned */
	SPIDER_A_STAT_COPIES,	/* sent on a backup out of suspicion */
	SPIDER_A_STAT_REPLAYED,
	SPIDER_A_STAT_REPLAY_OVERFLOWS, /* let go while still needed */
	SPIDER_A_STAT_DUPLICATES,	/* removed at the egress */
	SPIDER_A_STAT_HELD,	   /* waited at the egress for an older frame */
	SPIDER_A_STAT_GAPS,	   /* such waits given up */
	SPIDER_A_STAT_FLOWS_FULL,  /* hashed for want of room in the table */
	SPIDER_A_STAT_WITHDRAWALS, /* of the addresses behind another node */
	SPIDER_A_STAT_RECORDS_SENT, /* news for other nodes, repeats included */
	SPIDER_A_STAT_RESCUED, /* sent on, or delivered, by no planned path */
	SPIDER_A_STAT_UNREACHABLE, /* among the drops: no way is left at all */

	__SPIDER_A_STAT_MAX,
	SPIDER_A_STAT_MAX = __SPIDER_A_STAT_MAX - 1
};

/* Why it dropped them. */
enum {
	SPIDER_A_DROP_PAD = 1,
	SPIDER_A_DROP_MALFORMED,
	SPIDER_A_DROP_VERSION, /* of the wire format */
	SPIDER_A_DROP_WRONG_NEIGHBOUR,
	SPIDER_A_DROP_NO_PLAN,
	SPIDER_A_DROP_UNKNOWN_PATH, /* the sender runs another plan */
	SPIDER_A_DROP_TTL,
	SPIDER_A_DROP_NO_BACKUP, /* the port is down and the hop unprotected */
	SPIDER_A_DROP_SECOND_FAILURE, /* the detour or the way back is down */
	SPIDER_A_DROP_TOO_BIG,
	SPIDER_A_DROP_TX_FAILED, /* a queue is full, or the port is down */
	SPIDER_A_DROP_NO_MEMORY,
	SPIDER_A_DROP_STOPPED,	 /* the device is down */
	SPIDER_A_DROP_RECURSION, /* a port is a tunnel over the fabric itself */
	SPIDER_A_DROP_TOO_LATE,	 /* too old to tell from a duplicate */
	SPIDER_A_DROP_STRANGER,	 /* Geneve from an address that no link has */

	__SPIDER_A_DROP_MAX,
	SPIDER_A_DROP_MAX = __SPIDER_A_DROP_MAX - 1
};

enum {
	SPIDER_A_PLAN_PAD = 1,
	SPIDER_A_PLAN_ID,	  /* u64, the same on all nodes of one plan */
	SPIDER_A_PLAN_NODE,	  /* u32, this node's id */
	SPIDER_A_PLAN_MTU,	  /* u32, for hosts; default 1500 */
	SPIDER_A_PLAN_FDB_AGEING, /* u32 seconds, at least 1; default 300 */
	SPIDER_A_PLAN_FDB_SIZE,	  /* u32; default 131072 */
	SPIDER_A_PLAN_FLOWS,   /* u32, size of the flow table; default 65536 */
	SPIDER_A_PLAN_PATHS,   /* u32, reported: how many it holds */
	SPIDER_A_PLAN_DEMANDS, /* u32, reported */
	SPIDER_A_PLAN_TIME,    /* instant, reported: when it was loaded */

	__SPIDER_A_PLAN_MAX,
	SPIDER_A_PLAN_MAX = __SPIDER_A_PLAN_MAX - 1
};

/* The kernel keeps nodes' names only so that tools can show them. */
enum {
	SPIDER_A_NODE_ID = 1, /* u32 */
	SPIDER_A_NODE_NAME,   /* string */

	/* Reported by FABRIC_*, which gives NAME if the active plan has one. */
	SPIDER_A_NODE_HOPS, /* u32, from here; absent if it is out of reach */
	SPIDER_A_NODE_PORT, /* string: where the way there starts */
	SPIDER_A_NODE_LINK, /* nest SPIDER_A_LINK_*, for each transport port */

	__SPIDER_A_NODE_MAX,
	SPIDER_A_NODE_MAX = __SPIDER_A_NODE_MAX - 1
};

/* What a node last said of a link. It is stale if the node is out of reach. */
enum {
	SPIDER_A_LINK_PEER = 1, /* u32 */
	SPIDER_A_LINK_HEALTH,	/* u32, enum spider_health */
	SPIDER_A_LINK_COST,	/* u32 */
	SPIDER_A_LINK_OLD, /* flag: the peer's release has no news or rescue */

	__SPIDER_A_LINK_MAX,
	SPIDER_A_LINK_MAX = __SPIDER_A_LINK_MAX - 1
};

enum spider_role {
	SPIDER_ROLE_NONE, /* within the kernel: an edge of a staged plan */
	SPIDER_ROLE_EDGE,
	SPIDER_ROLE_TRANSPORT,
};

/* The local failover machine: whether the neighbour answers. */
enum spider_local_state {
	SPIDER_LOCAL_WAIT,
	SPIDER_LOCAL_NEED_HEARTBEAT,
	SPIDER_LOCAL_HEARTBEAT_REQUESTED,
	SPIDER_LOCAL_NEED_PROBE,
	SPIDER_LOCAL_PROBE_SENT,
};

/* What traffic makes of a port. */
enum spider_health {
	SPIDER_HEALTH_UP,
	SPIDER_HEALTH_DEGRADED, /* used only where there is no other way */
	SPIDER_HEALTH_DOWN,
};

/* Why it has that health. */
enum spider_status {
	SPIDER_STATUS_OK,
	/* Down: */
	SPIDER_STATUS_ABSENT, /* no such interface */
	SPIDER_STATUS_NO_CARRIER,
	SPIDER_STATUS_NEVER_SEEN,
	SPIDER_STATUS_WRONG_NEIGHBOUR, /* see HEARD_NODE and HEARD_PORT */
	SPIDER_STATUS_FAILED,	       /* silent */
	SPIDER_STATUS_ONE_WAY,	       /* the neighbour does not hear us */
	/* Degraded: */
	SPIDER_STATUS_SLOW, /* the RTT exceeds MISSES x TIMEOUT */
	SPIDER_STATUS_LOSSY,
	SPIDER_STATUS_TESTING,	 /* answers again; its loss is being measured */
	SPIDER_STATUS_RESTORING, /* good, but not yet for RESTORE */
	SPIDER_STATUS_HELD,	 /* good, but NO_REVERT keeps it out of use */
	SPIDER_STATUS_DRAINED,
	SPIDER_STATUS_PEER_DRAINED,
	SPIDER_STATUS_TOO_SMALL, /* full-size frames do not cross */
	/* Down: */
	SPIDER_STATUS_STOPPED,	/* the device is down */
	SPIDER_STATUS_NO_ROUTE, /* from LOCAL_IP to REMOTE_IP */
};

/* How loss counters and heartbeats decide that a link is lossy. Silence fails
 * it in every mode.
 */
enum spider_loss_mode {
	SPIDER_LOSS_OFF,
	SPIDER_LOSS_COUNTERS,	     /* the counters alone */
	SPIDER_LOSS_PARALLEL,	     /* both run, and must agree */
	SPIDER_LOSS_COUNTERS_FIRST,  /* a burst of heartbeats must confirm */
	SPIDER_LOSS_HEARTBEAT_FIRST, /* counters count after a missed one */
};

enum {
	SPIDER_A_PORT_PAD = 1,
	/* The name in the plan, by which paths refer to the port, whatever its
	 * interface is called later.
	 */
	SPIDER_A_PORT_NAME, /* string */
	/* Without it the port keeps the interface that it has, if any. An
	 * absent port is filled by enslaving an interface of its name.
	 */
	SPIDER_A_PORT_IFINDEX, /* u32 */
	SPIDER_A_PORT_ROLE,    /* u32, enum spider_role */

	/* Settings of a transport port. Those with a default are optional. */
	SPIDER_A_PORT_PEER_NODE,    /* u32 */
	SPIDER_A_PORT_PEER_PORT,    /* string */
	SPIDER_A_PORT_HEARTBEAT,    /* duration: silence before asking */
	SPIDER_A_PORT_TIMEOUT,	    /* duration: wait for the answer */
	SPIDER_A_PORT_AUTO_TIMEOUT, /* flag: TIMEOUT is then the least margin */
	SPIDER_A_PORT_MISSES,	    /* u32, 1 to 255 */
	SPIDER_A_PORT_PROBE,	    /* duration: between probes while down */
	SPIDER_A_PORT_RESTORE,	    /* duration; default 0 */
	SPIDER_A_PORT_NO_REVERT,    /* flag */
	SPIDER_A_PORT_LOSS_MODE,    /* u32, enum spider_loss_mode; COUNTERS */
	SPIDER_A_PORT_LOSS_THRESHOLD, /* u32 percent, 1 to 99; default 25 */
	SPIDER_A_PORT_LOSS_COUNT,     /* u32, 1 to 255; default 2 */
	SPIDER_A_PORT_LOSS_INTERVAL,  /* duration; default 10 ms */
	SPIDER_A_PORT_REPLAY_SIZE,    /* u32 bytes; default 4 MiB */

	/* For PORT_SET. 0 also ends a wait to restore, or a hold. */
	SPIDER_A_PORT_DRAIN, /* u32, 0 or 1 */

	/* Reported. */
	SPIDER_A_PORT_IFNAME,	  /* string */
	SPIDER_A_PORT_HEALTH,	  /* u32, enum spider_health */
	SPIDER_A_PORT_STATUS,	  /* u32, enum spider_status */
	SPIDER_A_PORT_OLD_STATUS, /* u32, before the last change */
	SPIDER_A_PORT_CHANGED,	  /* instant of the last change */
	SPIDER_A_PORT_STATE,	  /* u32, enum spider_local_state */
	SPIDER_A_PORT_FAILURES,	  /* times it ceased to be up, drains apart */
	SPIDER_A_PORT_RTT, /* u64 nanoseconds, smoothed; absent until known */
	SPIDER_A_PORT_CURRENT_TIMEOUT, /* duration */
	SPIDER_A_PORT_CURRENT_RESTORE, /* duration, with back-off */
	SPIDER_A_PORT_LOSS,	       /* u32 percent, when last measured */
	SPIDER_A_PORT_HEARD_NODE, /* u32: who speaks in the neighbour's place */
	SPIDER_A_PORT_HEARD_PORT, /* string */
	SPIDER_A_PORT_PEER_ADDR,  /* 6 bytes */
	SPIDER_A_PORT_PEER_PLAN,  /* u64, id of the neighbour's active plan */
	SPIDER_A_PORT_RX_PACKETS, /* all but hellos, counting segments */
	SPIDER_A_PORT_RX_BYTES,
	SPIDER_A_PORT_TX_PACKETS,
	SPIDER_A_PORT_TX_BYTES,
	SPIDER_A_PORT_REQUESTS_ON_DATA, /* heartbeat requests sent on data */
	SPIDER_A_PORT_HELLOS_SENT,	/* bare requests, replies and reports */
	SPIDER_A_PORT_HELLOS_RECEIVED,
	SPIDER_A_PORT_STALLS,	/* timeouts ignored as our timer was late */
	SPIDER_A_PORT_MTU,	/* u32, the interface's */
	SPIDER_A_PORT_LOSS_AGE, /* u64 ms since loss was found, if ever */

	/* More settings of a transport port. */
	SPIDER_A_PORT_COST,    /* u32, in choosing rescue paths; default 1 */
	SPIDER_A_PORT_OFFLOAD, /* flag: trust the driver's offloads for MPLS */
	SPIDER_A_PORT_GENEVE,  /* u32, the UDP port; absent on a raw link */

	/* Both or neither, with GENEVE. They make the link a routed one, whose
	 * interface is not enslaved, and may serve several such ports. If it is
	 * absent, the first to be given the name INTERFACE fills them.
	 */
	SPIDER_A_PORT_LOCAL_IP,	 /* 4 or 16 bytes */
	SPIDER_A_PORT_REMOTE_IP, /* 4 or 16 bytes */
	SPIDER_A_PORT_INTERFACE, /* string; default NAME */

	__SPIDER_A_PORT_MAX,
	SPIDER_A_PORT_MAX = __SPIDER_A_PORT_MAX - 1
};

enum spider_protection {
	SPIDER_PROTECTION_REROUTE,
	SPIDER_PROTECTION_PREEMPT,
	SPIDER_PROTECTION_LOSSLESS,
};

/* The remote failover machine. */
enum spider_remote_state {
	SPIDER_REMOTE_NORMAL,
	SPIDER_REMOTE_FAULT_SIGNALED,
	SPIDER_REMOTE_DETOUR_ENABLED,
	SPIDER_REMOTE_NEED_PROBE,
	SPIDER_REMOTE_FAULT_RESOLVED,
};

/* This node's part in one path of a demand: a primary, or a detour, which runs
 * from the reroute node to the node where it merges into the primary again.
 *
 * INGRESS, EGRESS and CLASS name the demand, and GENERATION one of its paths.
 * Together they are the label. A path that changes takes another generation, so
 * that both can be forwarded for a while.
 */
enum {
	SPIDER_A_PATH_INGRESS = 1, /* u32 */
	SPIDER_A_PATH_EGRESS,	   /* u32 */
	SPIDER_A_PATH_CLASS,	   /* u32, 16 bits; 0 takes unmatched traffic */
	SPIDER_A_PATH_GENERATION,  /* u32, 16 bits */
	SPIDER_A_PATH_NEXT,	   /* string, a port; absent at the egress */
	SPIDER_A_PATH_PREV,	   /* string, a port; absent at the ingress */

	/* On a detour, at the nodes between its ends. */
	SPIDER_A_PATH_DETOUR, /* flag */
	SPIDER_A_PATH_MERGE,  /* u32: the next node is on this primary */

	/* On a primary. Hop k is the link that leaves its node k, from 0. */
	SPIDER_A_PATH_HOP,    /* u32: this node's place */
	SPIDER_A_PATH_BOUNCE, /* flag: this hop's reroute node is upstream */
	SPIDER_A_PATH_FAULT,  /* nest SPIDER_A_FAULT_*, any number of them */
	SPIDER_A_PATH_PROBE,  /* duration; needed with FAULT */

	/* Reported for a path with faults. */
	SPIDER_A_PATH_STATE,	  /* u32, enum spider_remote_state */
	SPIDER_A_PATH_FAILED_HOP, /* u32, unless normal */
	SPIDER_A_PATH_FAILOVERS,  /* u32, times it left the normal state */

	__SPIDER_A_PATH_MAX,
	SPIDER_A_PATH_MAX = __SPIDER_A_PATH_MAX - 1
};

/* A fault for which this node is the reroute node. */
enum {
	SPIDER_A_FAULT_HOP = 1,	   /* u32, the path's own or a later one */
	SPIDER_A_FAULT_PORT,	   /* string: where the detour starts */
	SPIDER_A_FAULT_GENERATION, /* u32; the primary's if it merges at once */
	SPIDER_A_FAULT_DETOUR_IDLE, /* duration: gap before taking the detour */
	SPIDER_A_FAULT_DETOUR_HARD, /* duration: longest wait for that gap */
	SPIDER_A_FAULT_RETURN_IDLE, /* duration: gap before going back */
	SPIDER_A_FAULT_RETURN_HARD, /* duration: longest wait for that gap */

	/* Optional, and not reported: the nodes that the detour leads to, up to
	 * the one where it merges. It holds for later faults of the same
	 * GENERATION too.
	 */
	SPIDER_A_FAULT_VIA,  /* array of u16 */
	SPIDER_A_FAULT_DEAD, /* flag, reported: a link of VIA is down */

	__SPIDER_A_FAULT_MAX,
	SPIDER_A_FAULT_MAX = __SPIDER_A_FAULT_MAX - 1
};

/* How a new flow is given one of several primary paths. */
enum spider_select {
	SPIDER_SELECT_ROUND_ROBIN,
	SPIDER_SELECT_RANDOM,
	SPIDER_SELECT_HASH,
};

/* The fields that tell flows apart. */
enum spider_field {
	SPIDER_FIELD_SRC_MAC = 1 << 0,
	SPIDER_FIELD_DST_MAC = 1 << 1,
	SPIDER_FIELD_VLAN = 1 << 2,
	SPIDER_FIELD_SRC_IP = 1 << 3,
	SPIDER_FIELD_DST_IP = 1 << 4,
	SPIDER_FIELD_PROTOCOL = 1 << 5,
	SPIDER_FIELD_SRC_PORT = 1 << 6,
	SPIDER_FIELD_DST_PORT = 1 << 7,
};

/* A demand that starts or ends at this node. */
enum {
	SPIDER_A_DEMAND_PAD = 1,
	SPIDER_A_DEMAND_INGRESS,    /* u32 */
	SPIDER_A_DEMAND_EGRESS,	    /* u32 */
	SPIDER_A_DEMAND_CLASS,	    /* u32 */
	SPIDER_A_DEMAND_PROTECTION, /* u32, enum spider_protection; REROUTE */

	/* At the ingress. */
	SPIDER_A_DEMAND_MATCH,	  /* nest SPIDER_A_MATCH_*, unless CLASS is 0 */
	SPIDER_A_DEMAND_PRIORITY, /* u32: highest, then lowest CLASS, wins; 0 */
	SPIDER_A_DEMAND_CHOICE,	  /* nest SPIDER_A_CHOICE_*, one per primary */
	SPIDER_A_DEMAND_SELECT,	  /* u32, enum spider_select; ROUND_ROBIN */
	SPIDER_A_DEMAND_FLOW_FIELDS, /* u32, enum spider_field; all */
	SPIDER_A_DEMAND_FLOW_IDLE, /* duration that ends a flow; default 10 s */

	/* At the egress: the longest wait for a missing frame. */
	SPIDER_A_DEMAND_REORDER, /* duration, at most 10 s; default 100 ms */

	/* Reported: sent into the fabric, or taken from it. */
	SPIDER_A_DEMAND_PACKETS,
	SPIDER_A_DEMAND_BYTES,

	__SPIDER_A_DEMAND_MAX,
	SPIDER_A_DEMAND_MAX = __SPIDER_A_DEMAND_MAX - 1
};

enum {
	SPIDER_A_CHOICE_GENERATION = 1, /* u32, of a path added before */
	SPIDER_A_CHOICE_WEIGHT,		/* u32; default 1 */

	__SPIDER_A_CHOICE_MAX,
	SPIDER_A_CHOICE_MAX = __SPIDER_A_CHOICE_MAX - 1
};

/* All that is given must match. */
enum {
	SPIDER_A_MATCH_SRC_MAC = 1, /* 6 bytes */
	SPIDER_A_MATCH_DST_MAC,	    /* 6 bytes */
	SPIDER_A_MATCH_VLAN,	    /* u32, the outer tag; 0 is untagged */
	SPIDER_A_MATCH_SRC_IP,	    /* 4 or 16 bytes */
	SPIDER_A_MATCH_SRC_PREFIX,  /* u32 bits; default all */
	SPIDER_A_MATCH_DST_IP,	    /* 4 or 16 bytes */
	SPIDER_A_MATCH_DST_PREFIX,  /* u32 bits; default all */
	SPIDER_A_MATCH_PROTOCOL,    /* u32, over IPv4 or IPv6 */
	SPIDER_A_MATCH_SRC_PORT, /* u32, 1 to 65535; fragments have no ports */
	SPIDER_A_MATCH_DST_PORT, /* u32 */
	SPIDER_A_MATCH_DSCP,	 /* u32, over IPv4 or IPv6 */
	SPIDER_A_MATCH_PCP,	 /* u32, of the outer tag; one is needed */

	__SPIDER_A_MATCH_MAX,
	SPIDER_A_MATCH_MAX = __SPIDER_A_MATCH_MAX - 1
};

/* A learned address: behind NODE, behind PORT, or else on the device itself. */
enum {
	SPIDER_A_FDB_ADDR = 1, /* 6 bytes */
	SPIDER_A_FDB_VLAN,     /* u32 */
	SPIDER_A_FDB_NODE,     /* u32 */
	SPIDER_A_FDB_PORT,     /* string */
	SPIDER_A_FDB_AGE,      /* u32 seconds */
	SPIDER_A_FDB_LOCAL,    /* flag: this node's own, and permanent */

	__SPIDER_A_FDB_MAX,
	SPIDER_A_FDB_MAX = __SPIDER_A_FDB_MAX - 1
};

#endif /* _UAPI_SPIDER_H */
