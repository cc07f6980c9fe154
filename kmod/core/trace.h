/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM spider

#if !defined(_SPIDER_CORE_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define _SPIDER_CORE_TRACE_H

#include <linux/tracepoint.h>

#include "core/plan.h"
#include "core/tag.h"

/* clang-format off */
#define SPIDER_LOCAL_STATES(X)						\
	X(SPIDER_LOCAL_WAIT, "wait")					\
	X(SPIDER_LOCAL_NEED_HEARTBEAT, "need-heartbeat")		\
	X(SPIDER_LOCAL_HEARTBEAT_REQUESTED, "heartbeat-requested")	\
	X(SPIDER_LOCAL_NEED_PROBE, "need-probe")			\
	X(SPIDER_LOCAL_PROBE_SENT, "probe-sent")

#define SPIDER_LOCAL_EVENTS(X)						\
	X(SPIDER_LOCAL_EV_HEARD, "heard")				\
	X(SPIDER_LOCAL_EV_ANSWERED, "answered")				\
	X(SPIDER_LOCAL_EV_PEER_DEAF, "peer-deaf")			\
	X(SPIDER_LOCAL_EV_CARRIER_OFF, "carrier-off")			\
	X(SPIDER_LOCAL_EV_CARRIER_ON, "carrier-on")			\
	X(SPIDER_LOCAL_EV_DATA, "data")					\
	X(SPIDER_LOCAL_EV_TIMEOUT, "timeout")

#define SPIDER_REMOTE_STATES(X)						\
	X(SPIDER_REMOTE_NORMAL, "normal")				\
	X(SPIDER_REMOTE_FAULT_SIGNALED, "fault-signaled")		\
	X(SPIDER_REMOTE_DETOUR_ENABLED, "detour-enabled")		\
	X(SPIDER_REMOTE_NEED_PROBE, "need-probe")			\
	X(SPIDER_REMOTE_FAULT_RESOLVED, "fault-resolved")

#define SPIDER_REMOTE_EVENTS(X)						\
	X(SPIDER_REMOTE_EV_BOUNCE, "bounce")				\
	X(SPIDER_REMOTE_EV_LOCAL_FAULT, "local-fault")			\
	X(SPIDER_REMOTE_EV_DATA, "data")				\
	X(SPIDER_REMOTE_EV_PROBE_REPLY, "probe-reply")			\
	X(SPIDER_REMOTE_EV_TIMEOUT, "timeout")

#define SPIDER_STATUSES(X)						\
	X(SPIDER_STATUS_OK, "ok")					\
	X(SPIDER_STATUS_ABSENT, "absent")				\
	X(SPIDER_STATUS_NO_CARRIER, "no-carrier")			\
	X(SPIDER_STATUS_NEVER_SEEN, "never-seen")			\
	X(SPIDER_STATUS_WRONG_NEIGHBOUR, "wrong-neighbour")		\
	X(SPIDER_STATUS_FAILED, "failed")				\
	X(SPIDER_STATUS_ONE_WAY, "one-way")				\
	X(SPIDER_STATUS_SLOW, "slow")					\
	X(SPIDER_STATUS_LOSSY, "lossy")					\
	X(SPIDER_STATUS_TESTING, "testing")				\
	X(SPIDER_STATUS_RESTORING, "restoring")				\
	X(SPIDER_STATUS_HELD, "held")					\
	X(SPIDER_STATUS_DRAINED, "drained")				\
	X(SPIDER_STATUS_PEER_DRAINED, "peer-drained")			\
	X(SPIDER_STATUS_TOO_SMALL, "too-small")				\
	X(SPIDER_STATUS_STOPPED, "stopped")

#define SPIDER_ENUM(value, name) TRACE_DEFINE_ENUM(value);
#define SPIDER_SYMBOL(value, name) { value, name },
#define SPIDER_NAME(value, list) \
	__print_symbolic(value, list(SPIDER_SYMBOL) { -1, NULL })

SPIDER_LOCAL_STATES(SPIDER_ENUM)
SPIDER_LOCAL_EVENTS(SPIDER_ENUM)
SPIDER_REMOTE_STATES(SPIDER_ENUM)
SPIDER_REMOTE_EVENTS(SPIDER_ENUM)
SPIDER_STATUSES(SPIDER_ENUM)

TRACE_EVENT(spider_local_state,
	TP_PROTO(const struct spider_port *port, u8 old, u8 event),
	TP_ARGS(port, old, event),

	TP_STRUCT__entry(
		__array(char, port, IFNAMSIZ)
		__field(u16, node)
		__field(u8, old)
		__field(u8, state)
		__field(u8, event)
	),

	TP_fast_assign(
		memcpy(__entry->port, port->name, IFNAMSIZ);
		__entry->node = port->link.settings.node;
		__entry->old = old;
		__entry->state = port->link.session.local.state;
		__entry->event = event;
	),

	TP_printk("node=%u port=%s %s -> %s on %s", __entry->node,
		  __entry->port,
		  SPIDER_NAME(__entry->old, SPIDER_LOCAL_STATES),
		  SPIDER_NAME(__entry->state, SPIDER_LOCAL_STATES),
		  SPIDER_NAME(__entry->event, SPIDER_LOCAL_EVENTS))
);

TRACE_EVENT(spider_remote_state,
	TP_PROTO(const struct spider_reroute *reroute, u8 old, u8 event),
	TP_ARGS(reroute, old, event),

	TP_STRUCT__entry(
		__field(u16, ingress)
		__field(u16, egress)
		__field(u16, class)
		__field(u16, generation)
		__field(u8, hop)
		__field(u8, failed_hop)
		__field(u8, old)
		__field(u8, state)
		__field(u8, event)
	),

	TP_fast_assign(
		u64 label = reroute->path->label;

		__entry->ingress = spider_label_ingress(label);
		__entry->egress = spider_label_egress(label);
		__entry->class = spider_label_class(label);
		__entry->generation = spider_label_generation(label);
		__entry->hop = reroute->path->hop;
		__entry->failed_hop = reroute->fault->hop;
		__entry->old = old;
		__entry->state = reroute->fsm.state;
		__entry->event = event;
	),

	TP_printk("demand=%u>%u/%u generation=%u hop=%u failed_hop=%u %s -> %s on %s",
		  __entry->ingress, __entry->egress, __entry->class,
		  __entry->generation, __entry->hop, __entry->failed_hop,
		  SPIDER_NAME(__entry->old, SPIDER_REMOTE_STATES),
		  SPIDER_NAME(__entry->state, SPIDER_REMOTE_STATES),
		  SPIDER_NAME(__entry->event, SPIDER_REMOTE_EVENTS))
);

TRACE_EVENT(spider_port_status,
	TP_PROTO(const struct spider_port *port),
	TP_ARGS(port),

	TP_STRUCT__entry(
		__array(char, port, IFNAMSIZ)
		__field(u16, node)
		__field(u8, old)
		__field(u8, status)
	),

	TP_fast_assign(
		memcpy(__entry->port, port->name, IFNAMSIZ);
		__entry->node = port->link.settings.node;
		__entry->old = port->link.old_status;
		__entry->status = port->link.status;
	),

	TP_printk("node=%u port=%s %s -> %s", __entry->node, __entry->port,
		  SPIDER_NAME(__entry->old, SPIDER_STATUSES),
		  SPIDER_NAME(__entry->status, SPIDER_STATUSES))
);

/* clang-format on */

#endif /* _SPIDER_CORE_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH core
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
