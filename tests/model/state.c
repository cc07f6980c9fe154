// SPDX-License-Identifier: GPL-2.0
/*
 * A state is the bytes of the module's own structures. Three things make their
 * number finite:
 *
 *  - rebase: instants count from the present;
 *  - simplify: what the model leaves out;
 *  - forget: what can no longer make a difference. walk.c checks that.
 *
 * A new instant or counter in those structures needs a line here, or the search
 * will not end.
 */
#include <stdio.h>

#include "model.h"
#include "table.h"

#define LONG_AGO (EPOCH - 500 * TICK)

/* A reroute node's part in a demand. Its faults do not change. */
struct remote {
	u8 reroute[sizeof(struct spider_reroute)];
	struct spider_path path;
};

static struct table ends = { .size = sizeof(struct five_port) };
static struct table remotes = { .size = sizeof(struct remote) };
static struct table frames = { .size = sizeof(struct frame) };

static struct state loaded;

static void rebase(ktime_t *instant)
{
	if (*instant && *instant != KTIME_MAX)
		*instant -= standin_now - EPOCH;
}

static __be64 rebased(__be64 wire)
{
	ktime_t instant = be64_to_cpu(wire);

	rebase(&instant);
	return cpu_to_be64(instant);
}

static void rebase_frame(struct frame *frame)
{
	struct spider_hello_body *hello = frame_hello(frame);

	if (hello) {
		hello->stamp = rebased(hello->stamp);
		hello->echo = rebased(hello->echo);
	}
}

static void rebase_end(struct five_port *end)
{
	struct spider_session *session = &end->port.link.session;

	rebase(&end->pcpu.rx.last);
	rebase(&end->pcpu.tx.last);
	rebase(&end->port.link.timer.expires);
	rebase(&session->local.deadline);
	rebase(&session->local.needed);
	rebase(&session->trust.deadline);
	rebase(&session->trust.since);
	rebase(&session->trust.flap_until);
	rebase(&session->peer.last.stamp);
	rebase(&session->peer.heard);
	rebase(&session->peer.answered);
	rebase(&session->peer.doubt_until);
	rebase(&session->down_since);
	rebase(&session->spoke);
	rebase(&session->vouched);
	rebase(&session->asked);
	rebase(&session->reply_credit);
}

static void rebase_reroute(struct spider_reroute *reroute)
{
	rebase(&reroute->timer.expires);
	rebase(&reroute->fsm.deadline);
	rebase(&reroute->fsm.hard);
	rebase(&reroute->fsm.last_data);
}

/* Traffic is too thin for strides or for the loss counters, so only a test
 * finds a link lossy. Round trips are known to the tick.
 */
static void simplify_end(struct five_port *end)
{
	struct spider_link *link = &end->port.link;
	struct spider_rtt *rtt = &link->session.rtt;

	end->pcpu.rx = (struct spider_mark){ .last = end->pcpu.rx.last };
	end->pcpu.tx = (struct spider_mark){ .last = end->pcpu.tx.last };
	link->sampled = 0;
	link->rx_sample = 0;
	link->tx_sample = 0;
	link->session.report_at = KTIME_MAX;

	if (rtt->delay)
		rtt->delay = rtt->delay / TICK * TICK ?: 1;
	rtt->variation -= rtt->variation % (TICK / 4);
}

/* What serves only reports, sequenced demands, or a flood of requests. */
static void forget_unread(struct spider_port *port)
{
	struct spider_link *link = &port->link;
	struct spider_session *session = &link->session;
	struct spider_peer *peer = &session->peer;

	port->suspect = false;
	link->old_status = 0;
	link->changed = 0;
	link->failures = 0;
	link->requests_on_data = 0;
	link->hellos_sent = 0;
	link->hellos_received = 0;
	link->stalls = 0;
	session->meter.percent = 0;
	session->meter.missed = false;
	session->trust.loss = 0;
	session->reply_credit = 0;
	peer->answered = 0;
	peer->doubt_until = 0;
	peer->last.echo = 0;
	peer->last.rode = 0;
	peer->last.link_flags = 0;
	peer->last.flags &= SPIDER_HELLO_LOSSY | SPIDER_HELLO_DRAINED;
}

/* What the machines set afresh before they next read it. */
static void forget_stale(struct spider_link *link)
{
	struct spider_session *session = &link->session;
	struct spider_local_fsm *local = &session->local;
	struct spider_trust_fsm *trust = &session->trust;

	if (local->state != SPIDER_LOCAL_NEED_HEARTBEAT)
		local->needed = 0;
	if (!spider_local_is_up(local)) {
		local->missed = 0;
		local->stalls = 0;
	}

	if (trust->state != SPIDER_TRUST_TESTING) {
		trust->since = 0;
		trust->burst = 0;
		trust->asked = 0;
		trust->answered = 0;
	}
	if (trust->flap_until <= EPOCH)
		trust->flap_until = 0;

	if (!session->slow && !link->settings.auto_timeout) {
		session->rtt.variation = 0;
		if (!spider_local_is_up(local))
			session->rtt.delay = 0;
	}
}

/* That an end may ask for. */
static ktime_t longest_pace(void)
{
	const struct spider_link_settings *const *timers =
		world.scenario->timers;

	return max(timers[0]->heartbeat + timers[0]->timeout / 2,
		   timers[1]->heartbeat + timers[1]->timeout / 2);
}

/* Of the last frames in and out, the order matters, and the age for a while. */
static void forget_traffic(struct five_port *end)
{
	struct spider_session *session = &end->port.link.session;
	ktime_t old = EPOCH - longest_pace();
	ktime_t sent = max(end->pcpu.tx.last, session->spoke);
	ktime_t *heard = &session->peer.heard;
	ktime_t *rx = &end->pcpu.rx.last;
	bool unread = *rx > max(*heard, session->down_since);
	bool vouched = !unread && session->vouched > *heard;

	if (!unread && *rx <= old)
		*rx = *rx > sent ? old : 0;
	if (sent < old)
		sent = *rx > sent ? min(*rx, old) - 1 : old - 1;
	end->pcpu.tx.last = 0;
	session->spoke = sent;

	if (unread)
		*heard = LONG_AGO;
	else if (*heard < EPOCH)
		*heard = EPOCH - TICK;
	session->vouched = vouched ? *heard + 1 : 0;
}

/* In hellos that are on their way to a port, or will come back to it. */
struct stamps {
	ktime_t first_own;
	ktime_t last_own;
	ktime_t first_other;
};

static struct stamps find_stamps(int port)
{
	struct stamps stamps = { EPOCH, 0, EPOCH };

	for (int i = 0; i < world.n_frames; i++) {
		const struct frame *frame = &world.frames[i];
		const struct spider_hello_body *hello = frame_hello(frame);
		ktime_t stamp, own = 0;

		if (!hello)
			continue;

		stamp = be64_to_cpu(hello->stamp);
		if (frame->port == (port ^ 1)) {
			stamps.first_other = min(stamps.first_other, stamp);
			own = be64_to_cpu(hello->echo);
		} else if (frame->port == port &&
			   frame_hdr(frame)->flags & SPIDER_F_REQUEST) {
			own = stamp;
		}

		if (own)
			stamps.first_own = min(stamps.first_own, own);
		stamps.last_own = max(stamps.last_own, own);
	}
	return stamps;
}

/* Some instants are there to be compared with those stamps. */
static void forget_stamps(struct spider_link *link, struct stamps stamps)
{
	struct spider_session *session = &link->session;
	bool may_poll;

	if (spider_local_is_up(&session->local))
		may_poll = link->status != SPIDER_STATUS_OK ||
			   link->settings.auto_timeout;
	else
		may_poll = stamps.last_own >= session->down_since;
	session->asked = may_poll ? max(session->asked,
					EPOCH - link->settings.probe) :
				    EPOCH;

	if (session->down_since <= stamps.first_own &&
	    session->down_since < EPOCH)
		session->down_since = LONG_AGO;
	if (session->trust.since <= stamps.first_own)
		session->trust.since = 0;
	if (session->peer.last.stamp <= stamps.first_other)
		session->peer.last.stamp = 0;
}

static void forget_reroute(struct spider_reroute *reroute)
{
	struct spider_remote_fsm *fsm = &reroute->fsm;

	reroute->failovers = 0;
	if (!reroute->timer.queued)
		reroute->timer.expires = 0;
	if (!spider_remote_awaits_gap(fsm->state)) {
		fsm->hard = 0;
		fsm->last_data = 0;
	}
	if (fsm->state == SPIDER_REMOTE_NORMAL) {
		fsm->deadline = 0;
		reroute->fault = reroute->faults;
		reroute->degraded = false;
	}
}

/* Most moves leave most parts as they were, which spares the hashing. */
static u32 save_part(struct table *table, const void *part, u32 before)
{
	if (before < table->count &&
	    !memcmp(table_item(table, before), part, table->size))
		return before;
	return table_add(table, part);
}

static u32 save_end(int index, bool forget)
{
	struct five_port *end = &five.ports[end_port(index)];

	rebase_end(end);
	simplify_end(end);
	if (forget) {
		forget_unread(&end->port);
		forget_stale(&end->port.link);
		forget_traffic(end);
		forget_stamps(&end->port.link, find_stamps(end_port(index)));
	}
	return save_part(&ends, end, loaded.ends[index]);
}

static u32 save_remote(int index, bool forget)
{
	struct spider_reroute *reroute = five.reroutes[index];
	struct remote remote;

	rebase_reroute(reroute);
	if (forget)
		forget_reroute(reroute);

	memcpy(remote.reroute, reroute, sizeof(remote.reroute));
	memcpy(&remote.path, reroute->path, sizeof(remote.path));
	return save_part(&remotes, &remote, loaded.remotes[index]);
}

/* Leaves the world in that state. */
void state_save(struct state *state, bool forget)
{
	*state = (struct state){ .now = world.now };

	for (int i = 0; i < world.n_frames; i++) {
		rebase_frame(&world.frames[i]);
		state->frames[i] = 1 + save_part(&frames, &world.frames[i],
						 loaded.frames[i] - 1);
	}
	for (int i = 0; i < n_ends(); i++)
		state->ends[i] = save_end(i, forget);
	for (int i = 0; i < FIVE_REROUTES; i++)
		state->remotes[i] = save_remote(i, forget);

	assert(frames.count < UINT16_MAX && remotes.count < UINT16_MAX);
	standin_now = EPOCH;
}

static void load_part(const struct table *table, void *part, u32 number)
{
	memcpy(part, table_item(table, number), table->size);
}

static void load_remote(struct spider_reroute *reroute, u32 number)
{
	const struct remote *remote = table_item(&remotes, number);

	memcpy(reroute, remote->reroute, sizeof(remote->reroute));
	memcpy(reroute->path, &remote->path, sizeof(remote->path));
}

void state_load(const struct state *state)
{
	int i;

	loaded = *state;
	world.now = state->now;
	standin_now = EPOCH;

	for (i = 0; i < n_ends(); i++)
		load_part(&ends, &five.ports[end_port(i)], state->ends[i]);
	for (i = 0; i < FIVE_REROUTES; i++)
		load_remote(five.reroutes[i], state->remotes[i]);
	for (i = 0; i < MAX_FRAMES && state->frames[i]; i++)
		load_part(&frames, &world.frames[i], state->frames[i] - 1);
	world.n_frames = i;
}

/* Says where two states differ, for pahole to tell which field that is. */
void state_print_difference(const struct state *a, const struct state *b)
{
	for (int i = 0; i < n_ends(); i++) {
		const s64 *x = table_item(&ends, a->ends[i]);
		const s64 *y = table_item(&ends, b->ends[i]);

		for (size_t at = 0; at < ends.size / sizeof(*x); at++)
			if (x[at] != y[at])
				printf("  five_port+%zu: %lld, %lld\n",
				       at * sizeof(*x), x[at], y[at]);
	}
}

void state_clear(void)
{
	table_clear(&ends);
	table_clear(&remotes);
	table_clear(&frames);
}
