// SPDX-License-Identifier: GPL-2.0
/* The kernel picks out the interface's addresses and routes, as it knows all
 * the forms that a route's next hops can take.
 */
#include <errno.h>
#include <linux/rtnetlink.h>

#include "netlink/holding.h"

#define MAX_TRIES 10

/* Asked for IPv6 when it has none, the kernel answers for all that it has. */
struct search {
	uint8_t family;
	struct snl_holding *holding;
};

static int take_address(struct nlmsghdr *reply, void *arg)
{
	const struct ifaddrmsg *info = nlmsg_data(reply);
	const struct search *search = arg;
	struct snl_holding *holding = search->holding;
	struct nlattr *attr;

	if (!nlmsg_valid_hdr(reply, sizeof(*info)))
		return -EBADMSG;
	if (info->ifa_family != search->family ||
	    (info->ifa_family == AF_INET6 && info->ifa_scope == RT_SCOPE_LINK))
		return 0;
	/* Where there are both, the second is the peer's. */
	attr = nlmsg_find_attr(reply, sizeof(*info), IFA_LOCAL) ?:
		       nlmsg_find_attr(reply, sizeof(*info), IFA_ADDRESS);
	if (!attr || holding->addresses++)
		return 0;
	holding->first.size = nla_memcpy(holding->first.addr, attr,
					 sizeof(holding->first.addr));
	holding->prefix = info->ifa_prefixlen;
	return 0;
}

static int take_route(struct nlmsghdr *reply, void *arg)
{
	const struct rtmsg *info = nlmsg_data(reply);
	const struct search *search = arg;

	if (!nlmsg_valid_hdr(reply, sizeof(*info)))
		return -EBADMSG;
	if (info->rtm_family == search->family && !info->rtm_dst_len)
		search->holding->default_route = true;
	return 0;
}

static int read_family(struct snl *snl, struct nl_sock *sock, uint8_t family,
		       uint32_t ifindex, struct snl_holding *holding)
{
	struct ifaddrmsg address = { .ifa_family = family,
				     .ifa_index = ifindex };
	struct rtmsg route = { .rtm_family = family, .rtm_type = RTN_UNICAST };
	struct search search = { .family = family, .holding = holding };
	struct nl_msg *msg;
	int err;

	msg = nlmsg_alloc_simple(RTM_GETADDR, NLM_F_DUMP);
	if (msg)
		nlmsg_append(msg, &address, sizeof(address), NLMSG_ALIGNTO);
	err = snl_transact(snl, sock, msg, take_address, &search);
	if (err)
		return err;

	msg = nlmsg_alloc_simple(RTM_GETROUTE, NLM_F_DUMP);
	if (msg) {
		nlmsg_append(msg, &route, sizeof(route), NLMSG_ALIGNTO);
		nla_put_u32(msg, RTA_OIF, ifindex);
	}
	return snl_transact(snl, sock, msg, take_route, &search);
}

int snl_holding_read(struct snl *snl, uint32_t ifindex,
		     struct snl_holding *holding)
{
	struct nl_sock *sock;
	const int on = 1;
	int err;

	err = snl_connect(snl, NETLINK_ROUTE, &sock);
	if (err)
		return err;
	/* Without this the kernel ignores a dump's filters. */
	if (setsockopt(nl_socket_get_fd(sock), SOL_NETLINK,
		       NETLINK_GET_STRICT_CHK, &on, sizeof(on)))
		err = snl_fail(snl, errno);
	else
		err = -EINTR;
	for (int i = 0; err == -EINTR && i < MAX_TRIES; i++) {
		*holding = (struct snl_holding){};
		err = read_family(snl, sock, AF_INET, ifindex, holding) ?:
			      read_family(snl, sock, AF_INET6, ifindex,
					  holding);
	}
	nl_socket_free(sock);
	return err;
}
