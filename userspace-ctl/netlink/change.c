// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <linux/genetlink.h>
#include <stdlib.h>
#include <string.h>

#include "netlink/change.h"
#include "netlink/encode.h"
#include "netlink/state.h"

static int request(struct nl_msg *msg, void *arg)
{
	struct snl *snl = arg;

	return snl_transact(snl, snl->genl, msg, NULL, NULL);
}

static int command(struct snl *snl, enum spider_cmd cmd, uint32_t ifindex)
{
	return request(snl_message(snl, cmd, ifindex, 0), snl);
}

static int find_interface(struct snl *snl, const struct snl_state *running,
			  struct snl_load *load, size_t index)
{
	const struct share_port *planned = &load->share->ports[index];
	const struct snl_port *port = snl_find_port(running, planned->name);
	const char *name = share_interface(planned);
	struct snl_link *link = &load->links[index];
	bool kept = port && port->ifindex;
	int err;

	if (kept &&
	    strcmp(*port->interface ? port->interface : port->name, name) != 0)
		kept = false;
	/* A name may also be an alternative one, even of another port's. */
	err = kept ? snl_link_by_index(snl, port->ifindex, link) :
		     snl_link_by_name(snl, name, link);
	if (!kept || !strcmp(link->name, name))
		load->wanted[index] = link->ifindex;
	return err;
}

static int find_interfaces(struct snl *snl, struct snl_load *load)
{
	const struct share *share = load->share;
	struct snl_state running = {};
	int err = 0;

	if (load->dev.ifindex)
		err = snl_state_read(snl, load->dev.ifindex, SNL_PORTS,
				     &running);
	for (size_t i = 0; !err && i < share->n_ports; i++) {
		err = find_interface(snl, &running, load, i);
		if (err == -ENODEV) {
			load->missing++;
			err = 0;
		}
	}
	load->has_active = running.dev.active.present;
	snl_state_free(&running);
	return err;
}

/* The first key of the share that the first release's module has no attribute
 * for. Rescue's attributes can be left out; these cannot.
 */
static const char *find_later_key(const struct share *share)
{
	for (size_t i = 0; i < share->n_ports; i++) {
		if (share->ports[i].geneve)
			return "encapsulation: geneve";
		if (share->ports[i].offload)
			return "offload";
	}
	for (size_t i = 0; i < share->n_demands; i++) {
		const struct plan_match *match = share->demands[i].match;

		if (match && match->fields & PLAN_FIELD_DSCP)
			return "dscp";
		if (match && match->fields & PLAN_FIELD_PCP)
			return "pcp";
	}
	return NULL;
}

static int check_release(struct snl *snl, const struct share *share)
{
	const char *key = snl->lacks_rescue ? find_later_key(share) : NULL;

	if (!key)
		return 0;
	snl_fail(snl, EOPNOTSUPP);
	snprintf(snl->error.text, sizeof(snl->error.text),
		 "the loaded spider module is too old for \"%s\"", key);
	return -EOPNOTSUPP;
}

int snl_load_prepare(struct snl *snl, const char *dev,
		     const struct share *share, struct snl_load *load)
{
	int err;

	*load = (struct snl_load){ .share = share };
	if (!snl_link_name_valid(dev))
		return snl_fail(snl, EINVAL);
	err = check_release(snl, share);
	if (err)
		return err;
	load->links = calloc(share->n_ports + 1, sizeof(*load->links));
	load->wanted = calloc(share->n_ports + 1, sizeof(*load->wanted));
	if (!load->links || !load->wanted)
		return snl_fail(snl, ENOMEM);

	err = snl_link_by_name(snl, dev, &load->dev);
	if (err == -ENODEV)
		memcpy(load->dev.name, dev, strlen(dev) + 1);
	else if (err)
		return err;
	else if (strcmp(load->dev.kind, SNL_LINK_KIND) != 0)
		return snl_fail(snl, EEXIST);
	return find_interfaces(snl, load);
}

static int make_device(struct snl *snl, struct snl_link *dev)
{
	struct snl_link made;
	int err;

	err = snl_link_add(snl, dev->name);
	if (!err)
		err = snl_link_by_name(snl, dev->name, &made);
	if (!err)
		*dev = made;
	return err;
}

static void unmake_device(struct snl *snl, struct snl_link *dev)
{
	struct snl_error cause = snl->error;

	snl_link_delete(snl, dev->ifindex);
	dev->ifindex = 0;
	snl->error = cause;
}

int snl_load_run(struct snl *snl, struct snl_load *load, bool stage)
{
	enum spider_cmd cmd = stage ? SPIDER_CMD_PLAN_STAGE :
				      SPIDER_CMD_PLAN_APPLY;
	bool fresh = !load->dev.ifindex;
	int err;

	err = fresh ? make_device(snl, &load->dev) : 0;
	if (err)
		return err;
	err = snl_encode_share(snl, load->dev.ifindex, load->share,
			       load->wanted, request, snl);
	if (!err)
		err = command(snl, cmd, load->dev.ifindex);
	if (!err && snl_load_brings_up(load, stage))
		err = snl_link_set_up(snl, load->dev.ifindex);
	if (err && fresh)
		unmake_device(snl, &load->dev);
	return err;
}

void snl_load_free(struct snl_load *load)
{
	free(load->links);
	free(load->wanted);
	load->links = NULL;
	load->wanted = NULL;
}

struct edge_list {
	uint32_t *edges;
	size_t count;
};

static int take_edge(struct nlmsghdr *reply, void *arg)
{
	struct nlattr *nest = nlmsg_find_attr(reply, GENL_HDRLEN,
					      SPIDER_A_PORT);
	struct edge_list *list = arg;
	struct snl_port port = {};
	int err;

	err = nest ? snl_decode(nest, &port) : -EBADMSG;
	if (!err && port.role == SPIDER_ROLE_EDGE && port.ifindex &&
	    list->count < SPIDER_MAX_PORTS)
		list->edges[list->count++] = port.ifindex;
	return err;
}

int snl_staged_edges(struct snl *snl, uint32_t ifindex, uint32_t **edges,
		     size_t *count)
{
	struct edge_list list = {};
	int err;

	list.edges = calloc(SPIDER_MAX_PORTS, sizeof(*list.edges));
	if (!list.edges)
		return snl_fail(snl, ENOMEM);
	err = snl_transact(snl, snl->genl,
			   snl_message(snl, SPIDER_CMD_STAGED_PORT_GET, ifindex,
				       NLM_F_DUMP),
			   take_edge, &list);
	if (err) {
		free(list.edges);
		return err;
	}
	*edges = list.edges;
	*count = list.count;
	return 0;
}

int snl_commit(struct snl *snl, uint32_t ifindex, const uint64_t *id)
{
	struct nlattr *nest;
	struct nl_msg *msg;

	msg = snl_message(snl, SPIDER_CMD_PLAN_COMMIT, ifindex, 0);
	if (msg && id) {
		nest = nla_nest_start(msg, SPIDER_A_PLAN | NLA_F_NESTED);
		nla_put_u64(msg, SPIDER_A_PLAN_ID, *id);
		nla_nest_end(msg, nest);
	}
	return request(msg, snl);
}

int snl_prune(struct snl *snl, uint32_t ifindex)
{
	return command(snl, SPIDER_CMD_PLAN_PRUNE, ifindex);
}

int snl_drain(struct snl *snl, uint32_t ifindex, const char *port, bool drain)
{
	struct nlattr *nest;
	struct nl_msg *msg;

	if (port && strlen(port) >= IFNAMSIZ)
		return snl_fail(snl, ENAMETOOLONG);
	msg = snl_message(snl, SPIDER_CMD_PORT_SET, ifindex, 0);
	if (msg) {
		nest = nla_nest_start(msg, SPIDER_A_PORT | NLA_F_NESTED);
		if (port)
			nla_put_string(msg, SPIDER_A_PORT_NAME, port);
		nla_put_u32(msg, SPIDER_A_PORT_DRAIN, drain);
		nla_nest_end(msg, nest);
	}
	return request(msg, snl);
}

int snl_flush_fdb(struct snl *snl, uint32_t ifindex)
{
	return command(snl, SPIDER_CMD_FDB_FLUSH, ifindex);
}
