// SPDX-License-Identifier: GPL-2.0
/*
 * Answering an oversized IP packet.
 *
 * icmp_send() needs a route to the sender, and a switch has none. Like a
 * bridged tunnel, we answer in the name of the packet's destination instead.
 *
 * An error is the one thing that the end of a frame's way sends to its start.
 * It goes there through a queue, so that the packet path never calls itself.
 */

#include <linux/icmp.h>
#include <linux/icmpv6.h>
#include <net/ip.h>
#include <net/ip6_checksum.h>
#include <net/ipv6.h>

#include "core/counters.h"
#include "core/tag.h"
#include "egress/icmp.h"

/* RFC 1812, section 4.3.2.3. */
#define SPIDER_ICMP_MAX_LEN 576

/* Errors in a tenth of a second, and in the queue. */
#define SPIDER_ICMP_BURST 100

/* Starts a reply to @skb, whose IP header is at @offset: the Ethernet and VLAN
 * headers turned around, @headers zeroed bytes, and then as much of the packet
 * as keeps the reply's within @max_len.
 */
static struct sk_buff *spider_icmp_alloc(const struct sk_buff *skb, int offset,
					 unsigned int headers,
					 unsigned int max_len)
{
	unsigned int quote = min(skb->len - offset, max_len - headers);
	const struct ethhdr *eth = skb_eth_hdr(skb);
	struct sk_buff *reply;

	reply = alloc_skb(NET_SKB_PAD + NET_IP_ALIGN + offset + headers + quote,
			  GFP_ATOMIC | __GFP_NOWARN);
	if (!reply)
		return NULL;

	skb_reserve(reply, NET_SKB_PAD + NET_IP_ALIGN);
	skb_put_zero(reply, offset + headers + quote);
	if (skb_copy_bits(skb, 0, reply->data, offset) ||
	    skb_copy_bits(skb, offset, reply->data + offset + headers, quote)) {
		kfree_skb(reply);
		return NULL;
	}

	ether_addr_copy(skb_eth_hdr(reply)->h_dest, eth->h_source);
	ether_addr_copy(skb_eth_hdr(reply)->h_source, eth->h_dest);
	__vlan_hwaccel_copy_tag(reply, skb);
	spider_frame_reset(reply);
	reply->dev = skb->dev;
	return reply;
}

/* An error is never answered with an error; nor is what may be one. */
static bool spider_icmp4_is_error(const struct sk_buff *skb, int offset)
{
	u8 buf, *type = skb_header_pointer(skb, offset, sizeof(buf), &buf);

	return !type || icmp_is_err(*type);
}

static struct sk_buff *spider_icmp4(const struct sk_buff *skb, int offset,
				    unsigned int mtu)
{
	const struct iphdr *old;
	struct iphdr buf, *ip;
	struct sk_buff *reply;
	struct icmphdr *icmp;
	unsigned int len;

	old = skb_header_pointer(skb, offset, sizeof(buf), &buf);
	if (!old || old->version != 4 || mtu < IPV4_MIN_MTU ||
	    (old->frag_off & htons(IP_DF | IP_OFFSET)) != htons(IP_DF) ||
	    ipv4_is_zeronet(old->saddr) || ipv4_is_multicast(old->saddr) ||
	    ipv4_is_lbcast(old->saddr) || ipv4_is_multicast(old->daddr) ||
	    ipv4_is_lbcast(old->daddr) ||
	    (old->protocol == IPPROTO_ICMP &&
	     spider_icmp4_is_error(skb, offset + old->ihl * 4)))
		return NULL;

	reply = spider_icmp_alloc(skb, offset, sizeof(*ip) + sizeof(*icmp),
				  min_t(unsigned int, mtu,
					SPIDER_ICMP_MAX_LEN));
	if (!reply)
		return NULL;

	len = reply->len - offset;
	ip = (struct iphdr *)(reply->data + offset);
	ip->version = 4;
	ip->ihl = sizeof(*ip) / 4;
	ip->tos = IPTOS_PREC_INTERNETCONTROL;
	ip->tot_len = htons(len);
	ip->frag_off = htons(IP_DF);
	ip->ttl = IPDEFTTL;
	ip->protocol = IPPROTO_ICMP;
	ip->saddr = old->daddr;
	ip->daddr = old->saddr;
	ip_send_check(ip);

	icmp = (struct icmphdr *)(ip + 1);
	icmp->type = ICMP_DEST_UNREACH;
	icmp->code = ICMP_FRAG_NEEDED;
	icmp->un.frag.mtu = htons(mtu);
	icmp->checksum = ip_compute_csum(icmp, len - sizeof(*ip));
	return reply;
}

static bool spider_icmp6_is_error(const struct sk_buff *skb, int offset,
				  u8 next)
{
	__be16 fragment;
	u8 buf, *type;

	offset = ipv6_skip_exthdr(skb, offset, &next, &fragment);
	if (offset < 0 || next != IPPROTO_ICMPV6 ||
	    fragment & htons(IP6_OFFSET))
		return false;

	type = skb_header_pointer(skb, offset, sizeof(buf), &buf);
	return !type || !(*type & ICMPV6_INFOMSG_MASK);
}

static struct sk_buff *spider_icmp6(const struct sk_buff *skb, int offset,
				    unsigned int mtu)
{
	const struct ipv6hdr *old;
	struct ipv6hdr buf, *ip;
	struct icmp6hdr *icmp;
	struct sk_buff *reply;
	unsigned int len;

	old = skb_header_pointer(skb, offset, sizeof(buf), &buf);
	if (!old || old->version != 6 || mtu < IPV6_MIN_MTU ||
	    ipv6_addr_any(&old->saddr) || ipv6_addr_is_multicast(&old->saddr) ||
	    ipv6_addr_is_multicast(&old->daddr) ||
	    spider_icmp6_is_error(skb, offset + sizeof(*old), old->nexthdr))
		return NULL;

	reply = spider_icmp_alloc(skb, offset, sizeof(*ip) + sizeof(*icmp),
				  IPV6_MIN_MTU);
	if (!reply)
		return NULL;

	len = reply->len - offset - sizeof(*ip);
	ip = (struct ipv6hdr *)(reply->data + offset);
	ip->version = 6;
	ip->payload_len = htons(len);
	ip->nexthdr = IPPROTO_ICMPV6;
	ip->hop_limit = IPV6_DEFAULT_HOPLIMIT;
	ip->saddr = old->daddr;
	ip->daddr = old->saddr;

	icmp = (struct icmp6hdr *)(ip + 1);
	icmp->icmp6_type = ICMPV6_PKT_TOOBIG;
	icmp->icmp6_mtu = htonl(mtu);
	icmp->icmp6_cksum = csum_ipv6_magic(&ip->saddr, &ip->daddr, len,
					    IPPROTO_ICMPV6,
					    csum_partial(icmp, len, 0));
	return reply;
}

/* The error that an untagged frame longer than @limit deserves, if any. */
struct sk_buff *spider_icmp_error(struct spider_dev *sp, struct sk_buff *skb,
				  int limit)
{
	struct sk_buff *reply = NULL;
	__be16 payload;
	int offset;

	payload = spider_frame_payload(skb, &offset);
	if (limit <= offset ||
	    is_multicast_ether_addr(skb_eth_hdr(skb)->h_dest) ||
	    !__ratelimit(&sp->icmp_limit))
		return NULL;

	if (payload == htons(ETH_P_IP))
		reply = spider_icmp4(skb, offset, limit - offset);
	else if (payload == htons(ETH_P_IPV6))
		reply = spider_icmp6(skb, offset, limit - offset);

	if (reply)
		spider_count(sp, SPIDER_A_STAT_ICMP_ERRORS);
	return reply;
}

/* Has the edge switch an untagged @error as if it had come from @place. */
void spider_icmp_post(struct spider_dev *sp, const void *place,
		      struct sk_buff *error)
{
	if (skb_queue_len_lockless(&sp->icmp_queue) >= SPIDER_ICMP_BURST)
		return spider_drop(sp, error, SPIDER_A_DROP_TX_FAILED);

	skb_scrub_packet(error, false);
	error->dev = sp->dev;
	spider_icmp_cb(error)->place = place;
	skb_queue_tail(&sp->icmp_queue, error);
	schedule_work(&sp->icmp_work);
}

/* Drops an untagged frame that could not go to @place, and tells its sender. */
void spider_icmp_too_big(struct spider_dev *sp, const void *place,
			 struct sk_buff *skb, unsigned int limit)
{
	struct sk_buff *error = spider_icmp_error(sp, skb, limit);

	spider_drop(sp, skb, SPIDER_A_DROP_TOO_BIG);
	if (error)
		spider_icmp_post(sp, place, error);
}

void spider_icmp_init(struct spider_dev *sp, work_func_t send)
{
	ratelimit_state_init(&sp->icmp_limit, HZ / 10, SPIDER_ICMP_BURST);
	ratelimit_set_flags(&sp->icmp_limit, RATELIMIT_MSG_ON_RELEASE);
	skb_queue_head_init(&sp->icmp_queue);
	INIT_WORK(&sp->icmp_work, send);
}

/* Without a plan no error is posted, not even by the work itself. */
void spider_icmp_destroy(struct spider_dev *sp)
{
	cancel_work_sync(&sp->icmp_work);
	skb_queue_purge(&sp->icmp_queue);
}
