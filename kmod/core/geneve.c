// SPDX-License-Identifier: GPL-2.0
/*
 * A tagged frame as Geneve (RFC 8926), whose one option is our header. All that
 * precedes that takes the place of the outer Ethernet header, so nothing moves.
 */

#include <net/inet_ecn.h>
#include <net/ip_tunnels.h>

#include "core/geneve.h"
#include "core/priority.h"

/* Makes a tagged frame the payload of a UDP packet. Returns the DS field that
 * the packet is to have, or a negative errno; the caller keeps @skb.
 */
int spider_geneve_wrap(struct sk_buff *skb)
{
	u8 class = spider_hdr_tc(spider_hdr(skb));
	struct spider_geneve geneve = {
		.length = SPIDER_GENEVE_LENGTH,
		.flags = SPIDER_GENEVE_CRITICAL,
		.protocol = htons(ETH_P_TEB),
		.option = htonl(SPIDER_GENEVE_OPTION),
	};
	u8 dsfield = 0;

	if (class == SPIDER_TC_CONTROL && !skb_is_gso(skb) &&
	    skb->ip_summed != CHECKSUM_PARTIAL) {
		geneve.flags |= SPIDER_GENEVE_CONTROL;
		geneve.protocol = htons(ETH_P_802_EX1);
	} else if (spider_tag_find_payload(skb)) {
		dsfield = spider_dsfield(skb, skb->inner_protocol,
					 skb_inner_network_offset(skb));
	}
	if (!(dsfield & SPIDER_DSCP))
		dsfield |= FIELD_PREP(SPIDER_DS_CLASS, class);

	memcpy(skb->data, &geneve, sizeof(geneve));
	skb_set_inner_protocol(skb, geneve.protocol);
	skb_set_inner_mac_header(skb, SPIDER_OVERHEAD);
	if (skb->ip_summed == CHECKSUM_PARTIAL)
		skb->inner_transport_header = skb->csum_start;
	skb->encapsulation = 1;

	return iptunnel_handle_offloads(skb, SKB_GSO_UDP_TUNNEL_CSUM) ?:
									dsfield;
}

/* Passes a mark of congestion on to the host's packet, as in RFC 6040. */
static int spider_geneve_mark(struct sk_buff *skb, u8 outer)
{
	int offset, verdict;
	u8 inner;

	if (!spider_tag_find_payload(skb))
		return 0;

	offset = skb_inner_network_offset(skb);
	inner = spider_dsfield(skb, skb->inner_protocol, offset);
	if (inner == outer)
		return 0;
	if (skb_ensure_writable(skb, min_t(unsigned int, skb->len,
					   offset + sizeof(struct ipv6hdr))))
		return -ENOMEM;

	skb->protocol = skb->inner_protocol;
	skb_set_network_header(skb, offset);
	verdict = INET_ECN_decapsulate(skb, outer, inner);
	spider_frame_reset(skb);
	return verdict > 1 ? -ENOBUFS : 0;
}

/**
 * spider_geneve_unwrap - make a tagged frame of a UDP packet's payload
 * @skb: the payload, whose checksum has been found right
 * @eth: the addresses that the frame is to have
 * @dsfield: the packet's
 *
 * Return: 0, -EINVAL if it is not ours, -ENOMEM, or -ENOBUFS if congestion has
 * marked a packet that cannot be told so. The caller keeps @skb.
 */
int spider_geneve_unwrap(struct sk_buff *skb, const struct ethhdr *eth,
			 u8 dsfield)
{
	if (unlikely(skb->len < SPIDER_OVERHEAD))
		return -EINVAL;
	if (unlikely(skb_ensure_writable(skb, SPIDER_OVERHEAD) ||
		     iptunnel_pull_offloads(skb)))
		return -ENOMEM;
	if (unlikely(!spider_geneve_is_ours((void *)skb->data) ||
		     !spider_hdr_is_ours(spider_hdr(skb))))
		return -EINVAL;

	memcpy(skb->data, eth, 2 * ETH_ALEN);
	skb_eth_hdr(skb)->h_proto = htons(ETH_P_MPLS_UC);
	spider_frame_reset(skb);
	skb->inner_protocol = 0;

	/* Over a virtual link, it may be the outer checksum that is undone. */
	if (skb->ip_summed != CHECKSUM_PARTIAL ||
	    skb_checksum_start_offset(skb) < 0)
		skb->ip_summed = CHECKSUM_NONE;
	if (skb->ip_summed == CHECKSUM_PARTIAL ? spider_tag_set_offsets(skb) :
						 skb_is_gso(skb))
		return -EINVAL;

	return dsfield & INET_ECN_ECT_1 ? spider_geneve_mark(skb, dsfield) : 0;
}
