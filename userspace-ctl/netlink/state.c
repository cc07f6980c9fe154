// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <netlink/genl/genl.h>
#include <stdlib.h>
#include <string.h>

#include "netlink/encode.h"
#include "netlink/link.h"
#include "netlink/state.h"
#include "util/arena.h"

#define MAX_TRIES 20

typedef int compare_fn(const void *a, const void *b);

int snl_compare_nodes(const void *a, const void *b)
{
	const struct snl_node *x = a, *y = b;

	return compare_u64(x->id, y->id);
}

int snl_compare_ports(const void *a, const void *b)
{
	const struct snl_port *x = a, *y = b;

	return strverscmp(x->name, y->name);
}

int snl_compare_paths(const void *a, const void *b)
{
	const struct snl_path *x = a, *y = b;

	if (x->ingress != y->ingress)
		return compare_u64(x->ingress, y->ingress);
	if (x->egress != y->egress)
		return compare_u64(x->egress, y->egress);
	if (x->class != y->class)
		return compare_u64(x->class, y->class);
	if (x->detour != y->detour)
		return compare_u64(x->detour, y->detour);
	return compare_u64(x->generation, y->generation);
}

int snl_compare_demands(const void *a, const void *b)
{
	const struct snl_demand *x = a, *y = b;

	if (x->ingress != y->ingress)
		return compare_u64(x->ingress, y->ingress);
	if (x->egress != y->egress)
		return compare_u64(x->egress, y->egress);
	return compare_u64(x->class, y->class);
}

static int compare_fdb(const void *a, const void *b)
{
	const struct snl_fdb *x = a, *y = b;

	if (x->vlan != y->vlan)
		return compare_u64(x->vlan, y->vlan);
	return memcmp(x->addr, y->addr, sizeof(x->addr));
}

static void sort(void *items, size_t count, size_t size, compare_fn *compare)
{
	if (count)
		qsort(items, count, size, compare);
}

static void sort_tables(struct snl_state *s)
{
	sort(s->nodes, s->n_nodes, sizeof(*s->nodes), snl_compare_nodes);
	sort(s->ports, s->n_ports, sizeof(*s->ports), snl_compare_ports);
	sort(s->news, s->n_news, sizeof(*s->news), snl_compare_nodes);
	sort(s->paths, s->n_paths, sizeof(*s->paths), snl_compare_paths);
	sort(s->demands, s->n_demands, sizeof(*s->demands),
	     snl_compare_demands);
	sort(s->fdb, s->n_fdb, sizeof(*s->fdb), compare_fdb);
}

/* Decodes @nest onto the end of the array whose address is at @array. */
static int append(void *array, size_t *count, size_t size,
		  const struct nlattr *nest)
{
	char *items, *item;

	memcpy(&items, array, sizeof(items));
	items = array_grow(items, *count, size);
	if (!items)
		return -ENOMEM;
	memcpy(array, &items, sizeof(items));
	item = items + (*count)++ * size;
	memset(item, 0, size);
	return snl_decode(nest, item);
}

static int take_record(struct snl_state *s, enum spider_cmd cmd,
		       const struct nlattr *attr)
{
	if (cmd == SPIDER_CMD_FABRIC_GET && nla_type(attr) == SPIDER_A_NODE)
		return append(&s->news, &s->n_news, sizeof(*s->news), attr);

	switch (nla_type(attr)) {
	case SPIDER_A_DEV:
		return snl_decode(attr, &s->dev);
	case SPIDER_A_PLAN:
		return snl_decode(attr, &s->dev.active);
	case SPIDER_A_NODE:
		return append(&s->nodes, &s->n_nodes, sizeof(*s->nodes), attr);
	case SPIDER_A_PORT:
		return append(&s->ports, &s->n_ports, sizeof(*s->ports), attr);
	case SPIDER_A_PATH:
		return append(&s->paths, &s->n_paths, sizeof(*s->paths), attr);
	case SPIDER_A_DEMAND:
		return append(&s->demands, &s->n_demands, sizeof(*s->demands),
			      attr);
	case SPIDER_A_FDB:
		return append(&s->fdb, &s->n_fdb, sizeof(*s->fdb), attr);
	default:
		return 0;
	}
}

static int take_records(struct nlmsghdr *msg, void *state)
{
	struct nlattr *attr;
	int left, err;

	nlmsg_for_each_attr(attr, msg, GENL_HDRLEN, left) {
		err = take_record(state, genlmsg_hdr(msg)->cmd, attr);
		if (err)
			return err;
	}
	return 0;
}

static int get(struct snl *snl, enum spider_cmd cmd, uint32_t ifindex,
	       struct snl_state *state)
{
	int flags = cmd == SPIDER_CMD_DEV_GET ? 0 : NLM_F_DUMP;

	return snl_transact(snl, snl->genl,
			    snl_message(snl, cmd, ifindex, flags), take_records,
			    state);
}

static int read_once(struct snl *snl, uint32_t ifindex, unsigned int tables,
		     struct snl_state *state)
{
	static const struct {
		unsigned int table;
		enum spider_cmd cmd;
	} dumps[] = {
		{ SNL_NODES, SPIDER_CMD_NODE_GET },
		{ SNL_PORTS, SPIDER_CMD_PORT_GET },
		{ SNL_PATHS, SPIDER_CMD_PATH_GET },
		{ SNL_DEMANDS, SPIDER_CMD_DEMAND_GET },
		{ SNL_FDB, SPIDER_CMD_FDB_GET },
		{ SNL_NEWS, SPIDER_CMD_FABRIC_GET },
	};
	struct snl_state after = {};
	struct snl_link link = {};
	int err;

	state->dev.ifindex = ifindex;
	err = get(snl, SPIDER_CMD_DEV_GET, ifindex, state);
	for (size_t i = 0; !err && i < ARRAY_SIZE(dumps); i++) {
		if (tables & dumps[i].table)
			err = get(snl, dumps[i].cmd, ifindex, state);
	}
	if (!err && tables & SNL_LINK)
		err = snl_link_by_index(snl, ifindex, &link);
	state->up = link.up;
	if (err || !tables)
		return err;

	/* The kernel flags a change during a dump, but not one between two. */
	err = get(snl, SPIDER_CMD_DEV_GET, ifindex, &after);
	if (!err && after.dev.active.time != state->dev.active.time)
		err = snl_fail(snl, EINTR);
	snl_state_free(&after);
	return err;
}

int snl_state_read(struct snl *snl, uint32_t ifindex, unsigned int tables,
		   struct snl_state *state)
{
	int err = -EINTR;

	*state = (struct snl_state){};
	if (snl->lacks_rescue)
		tables &= ~SNL_NEWS;
	for (int i = 0; err == -EINTR && i < MAX_TRIES; i++) {
		err = read_once(snl, ifindex, tables, state);
		if (err)
			snl_state_free(state);
	}
	sort_tables(state);
	if (snl_fabric_build(&state->fabric, state->nodes, state->n_nodes,
			     state->news, state->n_news)) {
		snl_state_free(state);
		return snl_fail(snl, ENOMEM);
	}
	return err;
}

struct dev_list {
	struct snl_dev *devs;
	size_t count;
};

static int take_dev(struct nlmsghdr *msg, void *arg)
{
	struct nlattr *ifindex, *dev;
	struct dev_list *list = arg;
	int err;

	ifindex = nlmsg_find_attr(msg, GENL_HDRLEN, SPIDER_A_IFINDEX);
	dev = nlmsg_find_attr(msg, GENL_HDRLEN, SPIDER_A_DEV);
	if (!ifindex || !dev)
		return -EBADMSG;
	err = append(&list->devs, &list->count, sizeof(*list->devs), dev);
	if (!err)
		list->devs[list->count - 1].ifindex = nla_get_u32(ifindex);
	return err;
}

static int compare_devs(const void *a, const void *b)
{
	const struct snl_dev *x = a, *y = b;

	return strverscmp(x->name, y->name);
}

int snl_list_devs(struct snl *snl, struct snl_dev **devs, size_t *count)
{
	struct dev_list list = {};
	int err = -EINTR;

	for (int i = 0; err == -EINTR && i < MAX_TRIES; i++) {
		struct nl_msg *msg;

		msg = snl_message(snl, SPIDER_CMD_DEV_GET, 0, NLM_F_DUMP);
		err = snl_transact(snl, snl->genl, msg, take_dev, &list);
		if (err) {
			free(list.devs);
			list = (struct dev_list){};
		}
	}
	sort(list.devs, list.count, sizeof(*list.devs), compare_devs);
	*devs = list.devs;
	*count = list.count;
	return err;
}

static int take_request(struct nl_msg *msg, void *state)
{
	int err = take_records(nlmsg_hdr(msg), state);

	nlmsg_free(msg);
	return err;
}

int snl_state_of_share(struct snl *snl, const struct share *share,
		       struct snl_state *state)
{
	int err;

	*state = (struct snl_state){};
	err = snl_encode_share(snl, 0, share, NULL, take_request, state);
	if (err) {
		snl_state_free(state);
		return snl_fail(snl, -err);
	}
	sort_tables(state);
	return 0;
}

int snl_state_swap_news(struct snl_state *state, struct snl_node *record)
{
	struct snl_node *news = state->news, old = { .id = record->id };
	size_t i = 0;

	while (i < state->n_news && news[i].id < record->id)
		i++;
	if (i < state->n_news && news[i].id == record->id) {
		old = news[i];
	} else {
		news = array_grow(news, state->n_news, sizeof(*news));
		if (!news)
			return -ENOMEM;
		state->news = news;
		memmove(&news[i + 1], &news[i],
			(state->n_news++ - i) * sizeof(*news));
	}
	news[i] = *record;
	*record = old;
	return 0;
}

void snl_state_free(struct snl_state *state)
{
	for (size_t i = 0; i < state->n_paths; i++)
		free(state->paths[i].faults);
	for (size_t i = 0; i < state->n_news; i++)
		free(state->news[i].links);
	free(state->news);
	snl_fabric_free(&state->fabric);
	free(state->nodes);
	free(state->ports);
	free(state->paths);
	free(state->demands);
	free(state->fdb);
	*state = (struct snl_state){};
}

static const void *search(const void *key, const void *items, size_t count,
			  size_t size, compare_fn *compare)
{
	return count ? bsearch(key, items, count, size, compare) : NULL;
}

const char *snl_node_name(const struct snl_state *state, uint32_t id)
{
	const struct snl_node key = { .id = id }, *node;

	node = search(&key, state->nodes, state->n_nodes, sizeof(key),
		      snl_compare_nodes);
	return node ? node->name : NULL;
}

const struct snl_port *snl_find_port(const struct snl_state *state,
				     const char *name)
{
	struct snl_port key;

	if (strlen(name) >= sizeof(key.name))
		return NULL;
	memcpy(key.name, name, strlen(name) + 1);
	return search(&key, state->ports, state->n_ports, sizeof(key),
		      snl_compare_ports);
}

const struct snl_demand *snl_demand_of(const struct snl_state *state,
				       const struct snl_path *path)
{
	struct snl_demand key;

	key.ingress = path->ingress;
	key.egress = path->egress;
	key.class = path->class;
	return search(&key, state->demands, state->n_demands, sizeof(key),
		      snl_compare_demands);
}
