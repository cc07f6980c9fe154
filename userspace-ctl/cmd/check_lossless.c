// SPDX-License-Identifier: GPL-2.0
/* Sets the bounds of lossless protection against the traffic to be expected. */
#include <inttypes.h>

#include "cmd/check.h"
#include "util/text.h"

static void expect(const struct check *check, const struct audit_buffer *audit,
		   uint64_t capacity, struct check_buffer *out)
{
	*out = (struct check_buffer){ .buffer = &audit->buffer };
	if (check->rate) {
		out->basis = "option";
		out->rate = check->rate;
	} else if (audit->rate > 0) {
		out->basis = "demands";
		out->rate = audit->rate < PLAN_MAX_RATE ?
				    (uint64_t)audit->rate :
				    PLAN_MAX_RATE;
	} else if (capacity) {
		out->basis = "capacity";
		out->rate = capacity;
	}
	if (out->basis)
		out->need = lossless_need(out->buffer, (double)out->rate,
					  check->frame);
	out->max_rate = lossless_rate(out->buffer, check->frame);
}

bool check_replay(const struct check *check, size_t index,
		  struct check_buffer *out)
{
	const struct audit_buffer *audit = &check->audit->ports[index].replay;

	if (audit->used)
		expect(check, audit, check_port(check, index)->link->capacity,
		       out);
	return audit->used;
}

bool check_reorder(const struct check *check, size_t index,
		   struct check_buffer *out)
{
	const struct audit_buffer *audit = &check->audit->nodes[index].reorder;

	if (audit->used)
		expect(check, audit, 0, out);
	return audit->used;
}

static struct plan_quantity say_size(uint64_t bytes)
{
	uint64_t unit = bytes > 1 << 20 ? 1 << 20 : 1 << 10;

	return plan_format_quantity(PLAN_SIZE,
				    (bytes + unit - 1) / unit * unit);
}

static void warn_of_port(struct check *check, const struct plan_port *port,
			 const struct check_buffer *replay)
{
	const char *whose = check->rate ? "the given" : "its demands'";
	uint64_t rate = replay->rate, capacity = port->link->capacity, need;

	/* A demand that states no rate may fill the link. */
	if (!check->rate && capacity >= rate &&
	    check->audit->ports[port->index].replay.unrated) {
		whose = "the link's";
		rate = capacity;
	}
	need = lossless_need(replay->buffer, (double)rate, check->frame);
	if (need <= replay->buffer->bytes)
		return;
	if (!rate) {
		warning_add(check->warnings, WARNING_REPLAY_BUFFER,
			    port->link->line,
			    "%s:%s is not lossless: its \"replay-buffer\" cannot hold a frame of %u bytes",
			    port->node->name, port->name, check->frame);
		return;
	}
	warning_add(check->warnings, WARNING_REPLAY_BUFFER, port->link->line,
		    "%s:%s is lossless only up to %s, not %s %s: that takes a \"replay-buffer\" of %s%s, or quicker detection",
		    port->node->name, port->name,
		    check_say_rate((double)replay->max_rate).text, whose,
		    check_say_rate((double)rate).text, say_size(need).text,
		    need > SPIDER_MAX_REPLAY ? ", which is over the limit" :
					       "");
}

static void warn_of_egress(struct check *check, const struct plan_node *node,
			   const struct check_buffer *reorder)
{
	if (reorder->need <= reorder->buffer->bytes)
		return;
	warning_add(check->warnings, WARNING_REORDER_BUFFER, node->line,
		    "%s keeps lossless frames in order only up to %s, not %s: it holds %s, and would need %s",
		    node->name, check_say_rate((double)reorder->max_rate).text,
		    check_say_rate((double)reorder->rate).text,
		    say_size(reorder->buffer->bytes).text,
		    say_size(reorder->need).text);
}

static void warn_of_link(struct check *check, const struct plan_link *link,
			 const struct audit_link *audit)
{
	const struct audit_place *example = &audit->lossless_example;

	if (!audit->lossless_bare)
		return;
	warning_add(check->warnings, WARNING_LOSSLESS_UNPROTECTED, link->line,
		    "link %s has no backup for %" PRIu64
		    " lossless path%s, such as %s to %s: %s",
		    planfile_link(link->first).text, audit->lossless_bare,
		    plural(audit->lossless_bare), example->from->name,
		    example->to->name,
		    audit->exposure.paths[AUDIT_NO_PATH] ?
			    "its failure loses their frames" :
			    "they rely on rescue, for which no buffer or wait is sized");
}

void check_warn_of_lossless(struct check *check)
{
	const struct plan *plan = check->plan;
	struct check_buffer figures;

	for (size_t i = 0; i < plan->n_links; i++)
		warn_of_link(check, plan->links[i], &check->audit->links[i]);
	for (size_t i = 0; i < 2 * plan->n_links; i++)
		if (check_replay(check, i, &figures))
			warn_of_port(check, check_port(check, i), &figures);
	for (size_t i = 0; i < plan->n_nodes; i++)
		if (check_reorder(check, i, &figures))
			warn_of_egress(check, plan->nodes[i], &figures);
}
