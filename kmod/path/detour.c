// SPDX-License-Identifier: GPL-2.0
/*
 * Frames that have met a failure, and the probes that look for its end.
 *
 * A frame that cannot cross hop k is bounced back along its primary path to the
 * reroute node for k, takes the detour from there, and is normal again where
 * that merges, which is always beyond k. It can meet further failures, but each
 * further on than the last, so it cannot loop. One that it meets before the
 * merge leaves it to be rescued, unless hop k is merely degraded: then it
 * retreats and crosses k as a last resort.
 */

#include "link/link.h"
#include "path/detour.h"
#include "path/reroute_state.h"
#include "path/rescue.h"
#include "path/transmit.h"

static void spider_send_or_rescue(struct spider_dev *sp,
				  struct spider_path *path,
				  struct spider_port *port, struct sk_buff *skb)
{
	if (spider_port_usable(port))
		spider_transmit(path, port, skb);
	else
		spider_rescue(sp, skb, SPIDER_A_DROP_SECOND_FAILURE);
}

static void spider_make_normal(struct spider_hdr *hdr, u16 generation)
{
	spider_hdr_set_tag(hdr, SPIDER_TAG_NORMAL, 0);
	spider_hdr_set_generation(hdr, generation);
	hdr->flags &= ~SPIDER_F_DEGRADED;
}

/* Rescues a frame although its plan still offers something, if the table offers
 * more. Returns false if it does not.
 */
static bool spider_rescue_instead(struct spider_dev *sp, struct sk_buff *skb,
				  bool degraded)
{
	if (!spider_rescue_has_way(sp, spider_hdr_label(spider_hdr(skb)),
				   degraded))
		return false;

	spider_rescue(sp, skb, SPIDER_A_DROP_SECOND_FAILURE);
	return true;
}

static void spider_take_detour(struct spider_path *path,
			       const struct spider_fault *fault,
			       struct sk_buff *skb)
{
	struct spider_hdr *hdr = spider_hdr(skb);
	struct spider_dev *sp = fault->port->sp;

	if (spider_via_is_dead(&sp->view, fault->via) &&
	    spider_rescue_instead(sp, skb, hdr->flags & SPIDER_F_DEGRADED))
		return;

	if (fault->generation == spider_label_generation(path->label)) {
		spider_make_normal(hdr, fault->generation);
	} else {
		spider_hdr_set_tag(hdr, SPIDER_TAG_DETOUR, fault->hop);
		spider_hdr_set_generation(hdr, fault->generation);
	}

	if (!(hdr->flags & SPIDER_F_COPY))
		spider_count(sp, SPIDER_A_STAT_DETOURED);
	spider_transmit(path, fault->port, skb);
}

/* Along the primary and over the degraded @hop, unless there is a sound way. */
static void spider_last_resort(struct spider_dev *sp, struct spider_path *path,
			       struct sk_buff *skb, u8 hop)
{
	struct spider_hdr *hdr = spider_hdr(skb);

	if (spider_rescue_instead(sp, skb, true))
		return;

	spider_make_normal(hdr, spider_label_generation(path->label));
	if (path->hop < hop)
		spider_hdr_set_tag(hdr, SPIDER_TAG_LAST_RESORT, hop);
	else
		spider_count(sp, SPIDER_A_STAT_LAST_RESORT);

	spider_send_or_rescue(sp, path, path->next, skb);
}

/* Table 2: returns false if the frame is to stay on its primary for now. */
bool spider_detour_divert(struct spider_path *path, struct sk_buff *skb)
{
	const struct spider_fault *fault;
	bool degraded;

	fault = spider_reroute_data(path->reroute);
	if (!fault)
		return false;

	if (fault->hop == path->hop)
		degraded = spider_port_usable(path->next);
	else
		degraded = READ_ONCE(path->reroute->degraded);

	if (!spider_port_usable(fault->port))
		return spider_rescue_instead(fault->port->sp, skb, degraded);
	if (degraded)
		spider_hdr(skb)->flags |= SPIDER_F_DEGRADED;

	spider_take_detour(path, fault, skb);
	return true;
}

/* Where this hop's backup begins: on its detour, or on the way back. */
static struct spider_port *spider_backup_port(const struct spider_path *path,
					      const struct spider_fault *fault)
{
	if (fault)
		return fault->port;
	return path->bounce ? path->prev : NULL;
}

static void spider_take_backup(struct spider_path *path,
			       const struct spider_fault *fault,
			       struct sk_buff *skb)
{
	struct spider_hdr *hdr = spider_hdr(skb);

	if (fault)
		return spider_take_detour(path, fault, skb);

	if (!(hdr->flags & SPIDER_F_COPY))
		spider_count(path->prev->sp, SPIDER_A_STAT_BOUNCED);
	spider_hdr_set_tag(hdr, SPIDER_TAG_BOUNCE, path->hop);
	spider_transmit(path, path->prev, skb);
}

/* Sends a copy or a replay around the next hop, and draws no conclusion. */
void spider_detour_resend(struct spider_path *path, struct sk_buff *skb)
{
	const struct spider_fault *fault = spider_path_fault(path, path->hop);

	if (spider_port_usable(spider_backup_port(path, fault)))
		spider_take_backup(path, fault, skb);
	else
		spider_rescue(path->next->sp, skb,
			      SPIDER_A_DROP_SECOND_FAILURE);
}

/* A degraded link is no worse than a degraded backup. */
static bool spider_backup_is_better(struct spider_port *backup,
				    enum spider_health health)
{
	return backup && spider_port_health(backup) < health;
}

/* Whether spider_detour_or_send() would send a frame around the next hop. */
bool spider_detour_is_needed(struct spider_path *path)
{
	const struct spider_fault *fault = spider_path_fault(path, path->hop);

	return spider_backup_is_better(spider_backup_port(path, fault),
				       spider_port_health(path->next));
}

/* Table 3: a normal frame's next port has an errand for it, or is not up. */
void spider_detour_or_send(struct spider_path *path, struct sk_buff *skb)
{
	const struct spider_fault *fault = spider_path_fault(path, path->hop);
	struct spider_port *backup = spider_backup_port(path, fault);
	enum spider_health health = spider_port_health(path->next);
	bool degraded = health == SPIDER_HEALTH_DEGRADED;
	struct spider_dev *sp = path->next->sp;

	if (health == SPIDER_HEALTH_UP)
		return spider_transmit(path, path->next, skb);

	if (!degraded && READ_ONCE(path->next->errands))
		spider_link_errands(path->next, NULL);

	if (!spider_backup_is_better(backup, health)) {
		if (degraded)
			return spider_last_resort(sp, path, skb, path->hop);

		/* The way back from a rescue should wait for a gap too. */
		if (fault && spider_rescue_has_way(sp, path->label, false))
			spider_reroute_signal(path->reroute, fault, false);
		return spider_rescue(sp, skb,
				     backup ? SPIDER_A_DROP_SECOND_FAILURE :
					      SPIDER_A_DROP_NO_BACKUP);
	}

	if (degraded)
		spider_hdr(skb)->flags |= SPIDER_F_DEGRADED;
	if (fault)
		spider_reroute_signal(path->reroute, fault, degraded);
	spider_take_backup(path, fault, skb);
}

/* While a plan is rolled out, the node that bounced a frame may be counting on
 * a detour that we have only in a plan that is not, or no longer, active.
 */
static const struct spider_fault *spider_other_fault(struct spider_dev *sp,
						     u64 label, u8 hop)
{
	const struct spider_fault *fault = NULL;
	const struct spider_path *path;
	int slot;

	for (slot = SPIDER_STAGED; slot < SPIDER_SLOTS && !fault; slot++) {
		path = spider_plan_path(spider_plan_in(sp, slot), label);
		fault = path ? spider_path_fault(path, hop) : NULL;
	}
	return fault;
}

/* However late it comes, and in whatever state, a bounce takes its detour. */
static void spider_receive_bounce(struct spider_dev *sp,
				  struct spider_path *path, struct sk_buff *skb)
{
	const struct spider_hdr *hdr = spider_hdr(skb);
	bool degraded = hdr->flags & SPIDER_F_DEGRADED;
	const struct spider_fault *fault;
	u8 hop = spider_hdr_hop(hdr);

	fault = spider_path_fault(path, hop);
	if (!fault)
		fault = spider_other_fault(sp, path->label, hop);
	else if (!(hdr->flags & SPIDER_F_COPY))
		spider_reroute_signal(path->reroute, fault, degraded);

	if (fault && spider_port_usable(fault->port))
		spider_take_detour(path, fault, skb);
	else if (!fault && spider_port_usable(path->prev))
		spider_transmit(path, path->prev, skb);
	else if (degraded)
		spider_last_resort(sp, path, skb, hop);
	else
		spider_rescue(sp, skb, SPIDER_A_DROP_SECOND_FAILURE);
}

static void spider_receive_detour(struct spider_dev *sp,
				  struct spider_path *path, struct sk_buff *skb)
{
	struct spider_hdr *hdr = spider_hdr(skb);

	if (spider_port_usable(path->next)) {
		if (path->kind == SPIDER_PATH_MERGE)
			spider_make_normal(hdr, path->primary);
		spider_transmit(path, path->next, skb);
	} else if (hdr->flags & SPIDER_F_DEGRADED) {
		spider_hdr_set_tag(hdr, SPIDER_TAG_RETREAT,
				   spider_hdr_hop(hdr));
		spider_send_or_rescue(sp, path, path->prev, skb);
	} else {
		spider_rescue(sp, skb, SPIDER_A_DROP_SECOND_FAILURE);
	}
}

/* A probe that gets nowhere has done its job, and counts as no drop. */
static void spider_receive_probe(struct spider_path *path, struct sk_buff *skb)
{
	struct spider_hdr *hdr = spider_hdr(skb);
	struct spider_port *port = path->prev;
	u8 hop = spider_hdr_hop(hdr);

	if (spider_hdr_tag(hdr) == SPIDER_TAG_PROBE_REPLY) {
		if (spider_path_fault(path, hop)) {
			spider_reroute_probe_reply(path->reroute, hop,
						   hdr->flags &
							   SPIDER_F_DEGRADED);
			port = NULL;
		}
	} else if (path->hop > hop || !path->next) {
		spider_hdr_set_tag(hdr, SPIDER_TAG_PROBE_REPLY, hop);
	} else if (path->hop == hop &&
		   spider_port_health(path->next) == SPIDER_HEALTH_DEGRADED) {
		spider_hdr_set_tag(hdr, SPIDER_TAG_PROBE_REPLY, hop);
		hdr->flags |= SPIDER_F_DEGRADED;
	} else {
		port = path->next;
	}

	if (spider_port_usable(port))
		spider_transmit(path, port, skb);
	else
		consume_skb(skb);
}

/* Only what comes back along a detour has any business at its fork. */
static struct spider_path *spider_unfork(struct spider_dev *sp,
					 const struct spider_path *fork,
					 enum spider_tag tag)
{
	struct spider_path *path;

	if (tag != SPIDER_TAG_RETREAT && tag != SPIDER_TAG_ERROR)
		return NULL;

	path = spider_path_find(sp, spider_label_sibling(fork->label,
							 fork->primary));
	return path && path->kind == SPIDER_PATH_PRIMARY ? path : NULL;
}

/* The node that sent the frame has another plan, in which we know its label not
 * at all or as another kind of path.
 */
static void spider_receive_unknown(struct spider_dev *sp, struct sk_buff *skb)
{
	switch (spider_hdr_tag(spider_hdr(skb))) {
	case SPIDER_TAG_NORMAL:
	case SPIDER_TAG_BOUNCE:
	case SPIDER_TAG_DETOUR:
	case SPIDER_TAG_RETREAT:
	case SPIDER_TAG_LAST_RESORT:
		return spider_rescue(sp, skb, SPIDER_A_DROP_UNKNOWN_PATH);
	case SPIDER_TAG_PROBE:
	case SPIDER_TAG_PROBE_REPLY:
		return consume_skb(skb);
	default:
		return spider_drop(sp, skb, SPIDER_A_DROP_UNKNOWN_PATH);
	}
}

/* Table 1, for every frame but a normal one on its primary. @path is NULL if
 * no plan has the label.
 */
void spider_detour_receive(struct spider_dev *sp, struct spider_path *path,
			   struct sk_buff *skb)
{
	struct spider_hdr *hdr = spider_hdr(skb);
	enum spider_tag tag = spider_hdr_tag(hdr);
	bool primary;

	if (tag == SPIDER_TAG_RESCUE)
		return spider_rescue_receive(sp, skb);

	if (path && path->kind == SPIDER_PATH_FORK)
		path = spider_unfork(sp, path, tag);
	if (!path)
		return spider_receive_unknown(sp, skb);
	if (!spider_hdr_dec_ttl(hdr))
		return spider_drop(sp, skb, SPIDER_A_DROP_TTL);

	primary = path->kind == SPIDER_PATH_PRIMARY;

	switch (tag) {
	case SPIDER_TAG_BOUNCE:
		if (primary)
			return spider_receive_bounce(sp, path, skb);
		break;
	case SPIDER_TAG_DETOUR:
		if (!primary)
			return spider_receive_detour(sp, path, skb);
		break;
	case SPIDER_TAG_PROBE:
	case SPIDER_TAG_PROBE_REPLY:
		if (primary)
			return spider_receive_probe(path, skb);
		break;
	case SPIDER_TAG_RETREAT:
		if (!primary)
			return spider_send_or_rescue(sp, path, path->prev, skb);
		fallthrough;
	case SPIDER_TAG_LAST_RESORT:
		if (primary)
			return spider_last_resort(sp, path, skb,
						  spider_hdr_hop(hdr));
		break;
	case SPIDER_TAG_ERROR:
		return spider_transmit_error(sp, path, skb);
	case SPIDER_TAG_NORMAL:
		break;
	default:
		return spider_drop(sp, skb, SPIDER_A_DROP_MALFORMED);
	}

	spider_receive_unknown(sp, skb);
}
