// SPDX-License-Identifier: GPL-2.0
/* Hellos: the short frames that stand in when there is no data to ride on. */

#include "core/tag.h"
#include "link/hello.h"

/* Locally administered, and not one of those that a switch keeps to itself. */
static const u8 spider_group_addr[ETH_ALEN] __aligned(2) = {
	0x03, 0x53, 0x50, 0x44, 0x52, 0x00,
};

static __be32 spider_duration_to_wire(ktime_t duration)
{
	return htonl(min_t(s64, ktime_to_us(duration), U32_MAX));
}

/* Without @dest the frame goes to whoever is at the other end. */
struct sk_buff *spider_hello_build(const struct spider_hello *hello,
				   const u8 *dest)
{
	u64 label = spider_label(hello->node, hello->to, 0, 0);
	struct spider_hello_extension *extension;
	struct spider_hello_body *body;
	struct sk_buff *skb;

	skb = spider_tag_alloc_control(label, SPIDER_TAG_HELLO, 0,
				       max_t(u32, hello->size,
					     SPIDER_HELLO_LEN) -
					       SPIDER_OVERHEAD);
	if (!skb)
		return NULL;

	memcpy(eth_hdr(skb)->h_dest, dest ?: spider_group_addr, ETH_ALEN);
	memcpy(eth_hdr(skb)->h_source, hello->source, ETH_ALEN);
	spider_hdr(skb)->flags = hello->link_flags;
	spider_hdr_set_sequence(spider_hdr(skb), hello->count);

	body = (struct spider_hello_body *)(skb->data + SPIDER_OVERHEAD);
	body->flags = htons(hello->flags | SPIDER_HELLO_EXTENDED);
	body->pace = spider_duration_to_wire(hello->pace);
	body->detection = spider_duration_to_wire(hello->detection);
	body->stamp = cpu_to_be64(hello->stamp);
	body->echo = cpu_to_be64(hello->echo);
	body->plan = cpu_to_be64(hello->plan);
	strscpy(body->port, hello->port, sizeof(body->port));

	extension = (struct spider_hello_extension *)(body + 1);
	extension->capabilities = htons(hello->capabilities);
	extension->incarnation = htonl(hello->incarnation);
	extension->rode = htonl(hello->rode);
	return skb;
}

/* Later releases may make the body longer, and set flags that we ignore. */
int spider_hello_parse(const struct sk_buff *skb, struct spider_hello *hello)
{
	const struct spider_hdr *hdr = spider_hdr(skb);
	const u8 *source = skb_eth_hdr(skb)->h_source;
	struct spider_hello_extension extension = {};
	u64 label = spider_hdr_label(hdr);
	struct spider_hello_body body;

	if (skb_copy_bits(skb, SPIDER_OVERHEAD, &body, sizeof(body)) ||
	    !is_valid_ether_addr(source) ||
	    strscpy(hello->port, body.port, sizeof(hello->port)) <= 0)
		return -EINVAL;

	if (body.flags & htons(SPIDER_HELLO_EXTENDED) &&
	    skb_copy_bits(skb, SPIDER_OVERHEAD + sizeof(body), &extension,
			  sizeof(extension)))
		return -EINVAL;

	hello->node = spider_label_ingress(label);
	hello->to = spider_label_egress(label);
	hello->link_flags = hdr->flags & SPIDER_F_LINK;
	hello->flags = ntohs(body.flags) & ~SPIDER_HELLO_EXTENDED;
	hello->count = spider_hdr_sequence(hdr);
	hello->pace = ktime_add_us(0, ntohl(body.pace));
	hello->detection = ktime_add_us(0, ntohl(body.detection));
	hello->stamp = be64_to_cpu(body.stamp);
	hello->echo = be64_to_cpu(body.echo);
	hello->plan = be64_to_cpu(body.plan);
	memcpy(hello->source, source, ETH_ALEN);
	hello->capabilities = ntohs(extension.capabilities);
	hello->incarnation = ntohl(extension.incarnation);
	hello->rode = ntohl(extension.rode);
	hello->misaddressed = skb->pkt_type == PACKET_OTHERHOST;
	hello->size = hello->flags & SPIDER_HELLO_FULL &&
				      skb->pkt_type == PACKET_HOST ?
			      skb->len :
			      0;
	return 0;
}
