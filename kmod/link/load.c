// SPDX-License-Identifier: GPL-2.0
/* How busy a port is, and its CPUs. Both are judged in its link's turns. */

#include "link/turn.h"

/* More than the hellos of one round of timers. */
#define SPIDER_BUSY_BACKLOG 16

static unsigned int spider_cpu_backlog(int cpu)
{
	const struct softnet_data *sd = per_cpu_ptr(&softnet_data, cpu);

	return skb_queue_len_lockless(&sd->input_pkt_queue) +
	       skb_queue_len_lockless(&sd->process_queue);
}

static bool spider_cpu_receives(const struct spider_turn *turn, int cpu)
{
	const struct spider_port *port = turn->port;

	return cpu == port->link.hello_cpu ||
	       turn->now - READ_ONCE(per_cpu_ptr(port->pcpu, cpu)->rx.last) <
		       NSEC_PER_SEC;
}

/* Frames can be kept waiting in two ways: in the CPU's backlog, as from a veth
 * or by RPS, or in a NIC's ring, when the receive softirq ends before it has
 * polled every device. That is counted as a squeeze.
 */
static bool spider_cpu_is_behind(int cpu, struct spider_port_pcpu *pcpu)
{
	const struct softnet_data *sd = per_cpu_ptr(&softnet_data, cpu);
	unsigned int squeezes = READ_ONCE(sd->time_squeeze);

	if (pcpu->squeezes != squeezes) {
		pcpu->squeezes = squeezes;
		return true;
	}

	return spider_cpu_backlog(cpu) >= SPIDER_BUSY_BACKLOG;
}

/* Whether the neighbour's frames may be late or lost through our own fault. */
bool spider_turn_overloaded(const struct spider_turn *turn)
{
	struct spider_port *port = turn->port;
	struct spider_port_pcpu *pcpu;
	bool overloaded = false;
	int cpu;

	for_each_possible_cpu(cpu) {
		pcpu = per_cpu_ptr(port->pcpu, cpu);
		if (spider_cpu_receives(turn, cpu))
			overloaded |= spider_cpu_is_behind(cpu, pcpu);
	}
	return overloaded;
}

/* With PREEMPT_RT an ordinary thread empties the backlog, and our timer runs
 * ahead of it. So an answer that is due is not missing while any frame waits.
 */
bool spider_turn_is_early(const struct spider_turn *turn)
{
	const struct spider_local_fsm *fsm = &turn->session->local;
	int cpu;

	if (fsm->state != SPIDER_LOCAL_HEARTBEAT_REQUESTED ||
	    turn->now < fsm->deadline ||
	    turn->now - fsm->deadline >
		    SPIDER_LOSSY_MISSES * spider_turn_timeout(turn))
		return false;

	for_each_possible_cpu(cpu)
		if (spider_cpu_receives(turn, cpu) && spider_cpu_backlog(cpu))
			return true;
	return false;
}

/* Decides from the traffic of the last period how many frames need a time. */
void spider_turn_set_skips(const struct spider_turn *turn)
{
	ktime_t period = spider_session_shortest_period(turn);
	struct spider_port *port = turn->port;
	struct spider_link *link = &port->link;
	ktime_t elapsed = turn->now - link->sampled;
	u8 rx = port->rx_skip, tx = port->tx_skip;

	if (elapsed >= period / 2) {
		rx = spider_mark_skip(turn->rx.packets - link->rx_sample,
				      elapsed, period);
		tx = spider_mark_skip(turn->tx.packets - link->tx_sample,
				      elapsed, period);
		link->rx_sample = turn->rx.packets;
		link->tx_sample = turn->tx.packets;
		link->sampled = turn->now;
	}

	/* One frame can end the silence, or be the first sign of life. */
	if (turn->session->local.state != SPIDER_LOCAL_WAIT)
		rx = 0;

	if (port->rx_skip != rx)
		WRITE_ONCE(port->rx_skip, rx);
	if (port->tx_skip != tx)
		WRITE_ONCE(port->tx_skip, tx);
}
