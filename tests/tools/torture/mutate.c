// SPDX-License-Identifier: GPL-2.0
/* A message is copied attribute by attribute, and one of them is spoilt. */
#include <netlink/genl/genl.h>
#include <string.h>

#include "mutate.h"

#define MAX_ATTRIBUTES 4096
#define MAX_REPEATS    300

enum fault {
	FAULT_MISSING,
	FAULT_REPEATED,
	FAULT_OTHER_TYPE,
	FAULT_OTHER_SIZE,
	FAULT_WRONG_LENGTH,
	FAULT_NESTED_FLAG,
	FAULT_TOO_DEEP,
	FAULT_TOO_SHALLOW,
	FAULT_BORROWED_VALUE,
	FAULT_AWKWARD_VALUE,
	FAULTS
};

struct mutation {
	struct nlattr *all[MAX_ATTRIBUTES];
	int count;
	struct nlattr *victim;
	struct nl_msg *out;
};

static bool is_nest(const struct nlattr *attr)
{
	return attr->nla_type & NLA_F_NESTED;
}

static void list(struct mutation *m, struct nlattr *first, int len)
{
	struct nlattr *attr;
	int left;

	nla_for_each_attr(attr, first, len, left) {
		if (m->count < MAX_ATTRIBUTES)
			m->all[m->count++] = attr;
		if (is_nest(attr))
			list(m, nla_data(attr), nla_len(attr));
	}
}

/* Returns NULL if the message is full, which is one more fault. */
static struct nlattr *put(struct mutation *m, int type, const void *data,
			  int len)
{
	struct nlattr *attr = nla_reserve(m->out, type, len);

	if (attr)
		memcpy(nla_data(attr), data, len);
	return attr;
}

static struct nlattr *put_same(struct mutation *m, const struct nlattr *attr)
{
	return put(m, attr->nla_type, nla_data(attr), nla_len(attr));
}

static void put_resized(struct mutation *m, const struct nlattr *attr)
{
	int len = one_in(4) ? below(300) : below(nla_len(attr) + 6);
	struct nlattr *copy = nla_reserve(m->out, attr->nla_type, len);

	if (!copy)
		return;
	memset(nla_data(copy), 'x', len);
	nla_memcpy(nla_data(copy), attr, len);
}

/* A value from elsewhere in the plan is likely to get past the policy. */
static void put_borrowed(struct mutation *m, const struct nlattr *attr)
{
	const struct nlattr *other = attr;

	for (int tries = 0; tries < 50; tries++) {
		other = m->all[below(m->count)];
		if (other->nla_type == attr->nla_type && other != attr)
			break;
	}
	put(m, attr->nla_type, nla_data(other), nla_len(other));
}

static void put_spoilt(struct mutation *m, const struct nlattr *attr,
		       enum fault fault)
{
	struct nlattr *copy = put_same(m, attr);
	uint32_t value = awkward(one_in(2) ? 32 : 8);

	if (!copy)
		return;
	if (fault == FAULT_OTHER_TYPE)
		copy->nla_type ^= one_in(8) ? awkward(16) : between(1, 15);
	else if (fault == FAULT_WRONG_LENGTH)
		copy->nla_len += one_in(2) ? awkward(16) : below(17) - 8;
	else if (fault == FAULT_NESTED_FLAG)
		copy->nla_type ^= NLA_F_NESTED;
	else if (nla_len(copy) >= (int)sizeof(value))
		memcpy(nla_data(copy), &value, sizeof(value));
}

static void put_victim(struct mutation *m, struct nlattr *attr)
{
	enum fault fault = below(FAULTS + 4);

	/* Only wrong values get far, so they have several chances. */
	if (fault >= FAULTS)
		fault = one_in(2) ? FAULT_BORROWED_VALUE : FAULT_AWKWARD_VALUE;

	switch (fault) {
	case FAULT_MISSING:
		break;
	case FAULT_REPEATED:
		for (int i = one_in(4) ? between(2, MAX_REPEATS) : 2; i; i--)
			put_same(m, attr);
		break;
	case FAULT_OTHER_SIZE:
		put_resized(m, attr);
		break;
	case FAULT_TOO_DEEP:
		put(m, attr->nla_type | NLA_F_NESTED, attr, attr->nla_len);
		break;
	case FAULT_TOO_SHALLOW:
		nlmsg_append(m->out, nla_data(attr), nla_len(attr),
			     NLA_ALIGNTO);
		break;
	case FAULT_BORROWED_VALUE:
		put_borrowed(m, attr);
		break;
	default:
		put_spoilt(m, attr, fault);
	}
}

static void copy(struct mutation *m, struct nlattr *first, int len)
{
	struct nlattr *attr, *nest;
	int left;

	nla_for_each_attr(attr, first, len, left) {
		if (attr == m->victim) {
			put_victim(m, attr);
		} else if (!is_nest(attr)) {
			put_same(m, attr);
		} else {
			/* nla_nest_end() would drop a nest that is empty. */
			nest = put(m, attr->nla_type, "", 0);
			copy(m, nla_data(attr), nla_len(attr));
			if (nest)
				nest->nla_len =
					(char *)nlmsg_tail(nlmsg_hdr(m->out)) -
					(char *)nest;
		}
	}
}

static struct nl_msg *mutate_attribute(struct nl_msg *msg)
{
	struct nlmsghdr *hdr = nlmsg_hdr(msg);
	struct nlattr *first = nlmsg_attrdata(hdr, GENL_HDRLEN);
	int len = nlmsg_attrlen(hdr, GENL_HDRLEN);
	static struct mutation m;

	m.count = 0;
	list(&m, first, len);
	if (!m.count)
		return msg;

	m.victim = m.all[below(m.count)];
	m.out = nlmsg_alloc_size(2 * SNL_MESSAGE_SIZE);
	if (!m.out)
		errx(1, "out of memory");
	genlmsg_put(m.out, 0, 0, hdr->nlmsg_type, 0, hdr->nlmsg_flags,
		    genlmsg_hdr(hdr)->cmd, genlmsg_hdr(hdr)->version);
	copy(&m, first, len);
	nlmsg_free(msg);
	return m.out;
}

struct nl_msg *mutate(struct nl_msg *msg)
{
	struct nlmsghdr *hdr = nlmsg_hdr(msg);
	uint8_t *body = nlmsg_data(hdr);

	switch (below(20)) {
	case 0:
		hdr->nlmsg_len = NLMSG_HDRLEN + below(nlmsg_datalen(hdr));
		return msg;
	case 1:
		body += below(nlmsg_datalen(hdr));
		*body ^= 1 << below(8);
		return msg;
	case 2:
		genlmsg_hdr(hdr)->cmd = below(SPIDER_CMD_MAX + 3);
		hdr->nlmsg_flags |= one_in(2) ? NLM_F_DUMP : 0;
		return msg;
	default:
		return mutate_attribute(msg);
	}
}
