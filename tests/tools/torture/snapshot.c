// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <inttypes.h>
#include <linux/rtnetlink.h>
#include <stdlib.h>
#include <string.h>

#include "cmd/config.h"
#include "request.h"
#include "snapshot.h"

static uint32_t link_attribute(struct nlmsghdr *reply, int type)
{
	struct nlattr *attr;

	attr = nlmsg_find_attr(reply, sizeof(struct ifinfomsg), type);
	return attr ? nla_get_u32(attr) : 0;
}

static int take_interface(struct nlmsghdr *reply, void *arg)
{
	const struct ifinfomsg *info = nlmsg_data(reply);
	struct snapshot *snapshot = arg;

	if (snapshot->n_interfaces == ARRAY_SIZE(snapshot->interfaces))
		return -E2BIG;
	snapshot->interfaces[snapshot->n_interfaces++] = (struct interface){
		.ifindex = info->ifi_index,
		.mtu = link_attribute(reply, IFLA_MTU),
		.master = link_attribute(reply, IFLA_MASTER),
		.promiscuity = link_attribute(reply, IFLA_PROMISCUITY),
		.up = info->ifi_flags & IFF_UP,
	};
	return 0;
}

void snapshot_take(struct snl *snl, struct snapshot *snapshot)
{
	struct nl_msg *msg = nlmsg_alloc_simple(RTM_GETLINK, NLM_F_DUMP);
	struct ifinfomsg info = {};
	int error;

	*snapshot = (struct snapshot){};
	if (msg) {
		nlmsg_append(msg, &info, sizeof(info), NLMSG_ALIGNTO);
		nla_put_u32(msg, IFLA_EXT_MASK, RTEXT_FILTER_SKIP_STATS);
	}
	must(snl_transact(snl, snl->route, msg, take_interface, snapshot));
	error = snl_state_read(snl, DEVICE_INDEX, SNL_SHARE, &snapshot->state);
	must(error == -ENODEV ? 0 : error);
}

void snapshot_free(struct snapshot *snapshot)
{
	snl_state_free(&snapshot->state);
}

static void describe_plan(FILE *out, const char *slot,
			  const struct snl_plan *plan)
{
	if (plan->present)
		fprintf(out, "%s plan %" PRIx64 ": %u paths, %u demands\n",
			slot, plan->id, plan->paths, plan->demands);
}

/* What config_diff() does not look at, as text to be freed. */
static char *describe(const struct snapshot *snapshot)
{
	const struct snl_state *state = &snapshot->state;
	size_t size;
	char *text;
	FILE *out;

	out = open_memstream(&text, &size);
	if (!out)
		err(1, "open_memstream");
	describe_plan(out, "active", &state->dev.active);
	describe_plan(out, "staged", &state->dev.staged);
	describe_plan(out, "previous", &state->dev.previous);
	for (size_t i = 0; i < state->n_ports; i++)
		fprintf(out, "port %s: interface %u, drain %u\n",
			state->ports[i].name, state->ports[i].ifindex,
			state->ports[i].drain);
	for (size_t i = 0; i < snapshot->n_interfaces; i++) {
		const struct interface *dev = &snapshot->interfaces[i];

		fprintf(out, "%u: mtu %u, master %u, promiscuity %u, %s\n",
			dev->ifindex, dev->mtu, dev->master, dev->promiscuity,
			dev->up ? "up" : "down");
	}
	fclose(out);
	return text;
}

static bool same_config(const struct snl_state *a, const struct snl_state *b)
{
	struct json_object *changes;
	bool same;

	if (!a->dev.active.present && !b->dev.active.present)
		return true;
	changes = config_diff(a, b);
	same = !json_object_array_length(changes);
	json_object_put(changes);
	return same;
}

static void explain_config(const struct snl_state *old,
			   const struct snl_state *new)
{
	struct json_object *changes = config_diff(old, new);

	fprintf(stderr, "%s\n", json_object_to_json_string(changes));
	json_object_put(changes);
}

bool snapshot_same(const struct snapshot *a, const struct snapshot *b)
{
	char *first = describe(a), *second = describe(b);
	bool same = !strcmp(first, second);

	free(first);
	free(second);
	return same && same_config(&a->state, &b->state);
}

void snapshot_explain(const struct snapshot *old, const struct snapshot *new)
{
	char *before = describe(old), *after = describe(new);

	fprintf(stderr, "--- expected\n%s--- found\n%s", before, after);
	explain_config(&old->state, &new->state);
	free(before);
	free(after);
}

void expect_share(struct snl *snl, struct snl_state *state,
		  const struct share *share)
{
	struct snl_state planned;
	size_t kept = 0;

	must(snl_state_of_share(snl, share, &planned));
	for (size_t i = 0; i < state->n_ports; i++)
		if (state->ports[i].role != SPIDER_ROLE_TRANSPORT ||
		    snl_find_port(&planned, state->ports[i].name))
			state->ports[kept++] = state->ports[i];
	state->n_ports = kept;

	if (!same_config(&planned, state)) {
		explain_config(&planned, state);
		errx(1, "node %u does not run one whole plan", share->node);
	}
	snl_state_free(&planned);
}

void count_device(const struct snl_dev *dev)
{
	for (int i = SPIDER_A_STAT_PAD + 1; i <= SPIDER_A_STAT_MAX; i++)
		count((long)dev->stats[i], "%s", snl_stats[i].name);
	for (int i = SPIDER_A_DROP_PAD + 1; i <= SPIDER_A_DROP_MAX; i++)
		count((long)dev->drops[i], "drop_%s", snl_drops[i].name);
}
