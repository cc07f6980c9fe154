// SPDX-License-Identifier: GPL-2.0
#include "net.h"

struct softnet_data softnet_data;

struct sk_buff *standin_alloc_skb(unsigned int size)
{
	struct sk_buff *skb = standin_alloc(sizeof(*skb));
	u8 *head = standin_alloc(size);

	*skb = (struct sk_buff){ .head = head,
				 .data = head,
				 .truesize = sizeof(*skb) + size };
	return skb;
}

/* As in the kernel, the lengths are left to the caller. */
struct sk_buff *standin_alloc_paged(unsigned int size, unsigned int paged)
{
	struct sk_buff *skb = standin_alloc_skb(size);

	if (paged)
		skb->shinfo.frag = standin_alloc(paged);
	return skb;
}

struct sk_buff *standin_copy_skb(const struct sk_buff *skb)
{
	struct sk_buff *copy = standin_alloc(sizeof(*copy));

	*copy = *skb;
	copy->head = standin_alloc(skb_headroom(skb) + skb->len);
	copy->data = copy->head + skb_headroom(skb);
	copy->data_len = 0;
	copy->shinfo.frag = NULL;
	copy->cloned = false;
	skb_copy_bits(skb, 0, copy->data, skb->len);
	return copy;
}

void consume_skb(struct sk_buff *skb)
{
	if (!skb)
		return;

	kfree(skb->shinfo.frag);
	kfree(skb->head);
	kfree(skb);
}

void *__skb_put(struct sk_buff *skb, unsigned int len)
{
	assert(!skb->data_len);
	skb->len += len;
	return memset(skb->data + skb->len - len, 0, len);
}

void __skb_push(struct sk_buff *skb, unsigned int len)
{
	assert((int)len <= skb_headroom(skb));
	skb->data -= len;
	skb->len += len;
}

void __skb_pull(struct sk_buff *skb, unsigned int len)
{
	assert(len <= skb_headlen(skb));
	skb->data += len;
	skb->len -= len;
}

int skb_copy_bits(const struct sk_buff *skb, int offset, void *to, int len)
{
	int headlen = skb_headlen(skb);
	int linear = min(max(headlen - offset, 0), len);

	assert(len >= 0);
	if (offset > (int)skb->len - len)
		return -EFAULT;

	if (linear)
		memcpy(to, skb->data + offset, linear);
	if (len > linear)
		memcpy((u8 *)to + linear,
		       skb->shinfo.frag + offset + linear - headlen,
		       len - linear);
	return 0;
}

int skb_store_bits(struct sk_buff *skb, int offset, const void *from, int len)
{
	int headlen = skb_headlen(skb);
	int linear = min(max(headlen - offset, 0), len);

	if (offset > (int)skb->len - len)
		return -EFAULT;

	if (linear)
		memcpy(skb->data + offset, from, linear);
	if (len > linear)
		memcpy(skb->shinfo.frag + offset + linear - headlen,
		       (const u8 *)from + linear, len - linear);
	return 0;
}

bool skb_partial_csum_set(struct sk_buff *skb, u16 start, u16 offset)
{
	if (start + offset + sizeof(__sum16) > skb_headlen(skb))
		return false;

	skb->ip_summed = CHECKSUM_PARTIAL;
	skb->csum_start = skb_headroom(skb) + start;
	skb->csum_offset = offset;
	return true;
}

void *skb_header_pointer(const struct sk_buff *skb, int offset, int len,
			 void *buffer)
{
	if ((int)skb_headlen(skb) - offset >= len)
		return skb->data + offset;
	return skb_copy_bits(skb, offset, buffer, len) ? NULL : buffer;
}

/* Gives the frame a buffer of its own, with @more headroom. */
static void move_head(struct sk_buff *skb, int more, unsigned int headlen)
{
	unsigned int pulled = headlen - skb_headlen(skb);
	int headroom = skb_headroom(skb) + more;
	u8 *head = standin_alloc(headroom + headlen);

	memcpy(head + more, skb->head, skb_headroom(skb));
	skb_copy_bits(skb, 0, head + headroom, headlen);

	if (pulled) {
		skb->data_len -= pulled;
		memmove(skb->shinfo.frag, skb->shinfo.frag + pulled,
			skb->data_len);
	}

	kfree(skb->head);
	skb->head = head;
	skb->data = head + headroom;
	skb->mac_header += more;
	skb->inner_network_header += more;
	skb->csum_start += more;
	skb->cloned = false;
}

bool pskb_may_pull(struct sk_buff *skb, unsigned int len)
{
	if (len > skb_headlen(skb) && len <= skb->len)
		move_head(skb, 0, len);
	return len <= skb->len;
}

int skb_ensure_writable(struct sk_buff *skb, unsigned int len)
{
	return pskb_may_pull(skb, len) ? skb_cow_head(skb, 0) : -ENOMEM;
}

int skb_cow_head(struct sk_buff *skb, int headroom)
{
	int more = max(headroom - skb_headroom(skb), 0);

	if (more || skb->cloned)
		move_head(skb, more, skb_headlen(skb));
	return 0;
}

void skb_queue_tail(struct sk_buff_head *queue, struct sk_buff *skb)
{
	if (queue->first)
		queue->last->next = skb;
	else
		queue->first = skb;
	queue->last = skb;
	skb->next = NULL;
	queue->qlen++;
}

struct sk_buff *skb_dequeue(struct sk_buff_head *queue)
{
	struct sk_buff *skb = queue->first;

	if (skb) {
		queue->first = skb->next;
		queue->qlen--;
	}
	return skb;
}

void skb_queue_purge(struct sk_buff_head *queue)
{
	while (queue->first)
		consume_skb(skb_dequeue(queue));
}

void skb_queue_splice_init(struct sk_buff_head *front,
			   struct sk_buff_head *queue)
{
	if (!front->first)
		return;

	front->last->next = queue->first;
	if (!queue->first)
		queue->last = front->last;
	queue->first = front->first;
	queue->qlen += front->qlen;
	skb_queue_head_init(front);
}

bool is_valid_ether_addr(const u8 *addr)
{
	static const u8 zero[ETH_ALEN];

	return !is_multicast_ether_addr(addr) &&
	       memcmp(addr, zero, ETH_ALEN) != 0;
}

bool eth_type_vlan(__be16 type)
{
	return type == htons(ETH_P_8021Q) || type == htons(ETH_P_8021AD);
}

void __vlan_hwaccel_copy_tag(struct sk_buff *to, const struct sk_buff *from)
{
	to->vlan_proto = from->vlan_proto;
	to->vlan_tci = from->vlan_tci;
}

int __vlan_insert_tag(struct sk_buff *skb, __be16 type, u16 tci)
{
	const __be16 tag[] = { type, htons(tci) };

	skb_cow_head(skb, VLAN_HLEN);
	__skb_push(skb, VLAN_HLEN);
	skb->mac_header -= VLAN_HLEN;
	memmove(skb->data, skb->data + VLAN_HLEN, 2 * ETH_ALEN);
	memcpy(skb->data + 2 * ETH_ALEN, tag, sizeof(tag));
	return 0;
}

/* Like the kernel's, this starts a tag's length before the end of mac_len. */
__be16 vlan_get_protocol_and_depth(struct sk_buff *skb, __be16 type, int *depth)
{
	int offset = skb->mac_len, tags = 0;
	__be16 tag[2];

	if (eth_type_vlan(type))
		offset = offset ? offset - VLAN_HLEN : ETH_HLEN;

	for (; eth_type_vlan(type); offset += VLAN_HLEN) {
		if (skb_copy_bits(skb, offset, tag, sizeof(tag)) ||
		    ++tags == VLAN_MAX_DEPTH)
			return 0;
		type = tag[1];
	}

	if (!type || !pskb_may_pull(skb, offset))
		return 0;
	*depth = offset;
	return type;
}

u32 csum_partial(const void *data, int len, u32 sum)
{
	while (len--)
		sum += ((const u8 *)data)[len];
	return sum;
}

void ip_send_check(struct iphdr *ip)
{
	ip->check = csum_partial(ip, 4 * ip->ihl, 0);
}

bool icmp_is_err(int type)
{
	return type == ICMP_DEST_UNREACH || type == ICMP_SOURCE_QUENCH ||
	       type == ICMP_REDIRECT || type == ICMP_TIME_EXCEEDED ||
	       type == ICMP_PARAMETERPROB;
}

int ipv6_skip_exthdr(const struct sk_buff *skb, int offset, u8 *next,
		     __be16 *fragment)
{
	u8 header[2];

	for (*fragment = 0; *next != IPPROTO_NONE; *next = header[0]) {
		if (*next != IPPROTO_HOPOPTS && *next != IPPROTO_ROUTING &&
		    *next != IPPROTO_FRAGMENT && *next != IPPROTO_AH &&
		    *next != IPPROTO_DSTOPTS)
			return offset;
		if (skb_copy_bits(skb, offset, header, sizeof(header)))
			break;

		if (*next == IPPROTO_FRAGMENT) {
			if (skb_copy_bits(skb, offset + 2, fragment, 2))
				break;
			if (ntohs(*fragment) & IP6_OFFSET)
				return offset;
			header[1] = 0;
		}
		offset += 8 + header[1] * (*next == IPPROTO_AH ? 4 : 8);
	}
	return -1;
}

int iptunnel_handle_offloads(struct sk_buff *skb, int gso_type)
{
	if (skb_is_gso(skb)) {
		skb->shinfo.gso_type |= gso_type;
	} else if (skb->ip_summed != CHECKSUM_PARTIAL) {
		skb->ip_summed = CHECKSUM_NONE;
		skb->encapsulation = false;
	}
	return 0;
}

int iptunnel_pull_offloads(struct sk_buff *skb)
{
	skb->shinfo.gso_type &= ~SKB_GSO_UDP_TUNNEL_CSUM;
	skb->encapsulation = false;
	return 0;
}

/* Above 1 the packet is to be dropped. The kernel's marks it, if all of its IP
 * header is linear; this only makes sure that it could.
 */
int INET_ECN_decapsulate(struct sk_buff *skb, u8 outer, u8 inner)
{
	unsigned int end = skb_inner_network_offset(skb) +
			   sizeof(struct ipv6hdr);

	assert(!skb->cloned && skb_headlen(skb) >= min(end, skb->len));
	if (inner & INET_ECN_CE || !(outer & INET_ECN_CE))
		return 0;
	return (outer & INET_ECN_CE) == INET_ECN_CE ? 2 : 1;
}
