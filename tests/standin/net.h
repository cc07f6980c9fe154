/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's frames and devices. A frame's buffers are exactly as long as
 * their contents, and move whenever the kernel's might, so that ASan sees any
 * access beyond them or through a stale pointer.
 */
#ifndef STANDIN_NET_H
#define STANDIN_NET_H

#include "containers.h"

#include <linux/icmp.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <linux/ip.h>
#include <linux/ipv6.h>

/* Devices, none of which has a queue. */

#define NETIF_F_CSUM_MASK BIT(0)

struct net_device;

struct net_device_ops {
	int (*ndo_change_mtu)(struct net_device *dev, int mtu);
};

struct rtnl_link_ops {
	const char *kind;
};

struct net_device {
	const struct rtnl_link_ops *rtnl_link_ops;
	const struct net_device_ops *netdev_ops;
	u8 operstate;
	unsigned int mtu;
	u64 mpls_features;
	u8 dev_addr[ETH_ALEN];
	bool carrier;
	bool lltx;
	bool netns_local;
};

#define netif_running(...)    true
#define netif_carrier_ok(dev) ((dev)->carrier)
#define net_xmit_eval(ret)    (ret)

#define rx_handler_result_t int
enum {
	RX_HANDLER_CONSUMED,
	RX_HANDLER_PASS
};

/* Frames. */

#define NET_SKB_PAD  64
#define NET_IP_ALIGN 0

enum {
	CHECKSUM_NONE,
	CHECKSUM_UNNECESSARY,
	CHECKSUM_COMPLETE,
	CHECKSUM_PARTIAL
};

enum skb_drop_reason {
	SKB_DROP_REASON_NOT_SPECIFIED,
	SKB_DROP_REASON_DEV_READY,
	SKB_DROP_REASON_HDR_TRUNC,
	SKB_DROP_REASON_NOMEM,
	SKB_DROP_REASON_OTHERHOST,
	SKB_DROP_REASON_PKT_TOO_BIG,
	SKB_DROP_REASON_UNHANDLED_PROTO,
};

struct skb_shared_info {
	u8 *frag; /* the last data_len bytes of the frame */
	u32 gso_type;
	u16 gso_size;
	u16 gso_segs;
};

struct sk_buff {
	struct sk_buff *next;
	struct net_device *dev;
	char cb[48];
	u8 *head;
	u8 *data;
	unsigned int len;
	unsigned int data_len;
	unsigned int truesize;
	u32 priority;
	u32 hash;
	int mac_header; /* from head, like the next three */
	int inner_network_header;
	int inner_transport_header;
	int csum_start;
	u16 csum_offset;
	u16 mac_len;
	__be16 protocol;
	__be16 inner_protocol;
	__be16 vlan_proto; /* 0 without a tag */
	u16 vlan_tci;
	u8 pkt_type;
	u8 ip_summed;
	bool encapsulation;
	bool l4_hash;
	bool cloned;
	struct skb_shared_info shinfo;
};

#define skb_shinfo(skb)		  (&(skb)->shinfo)
#define skb_is_gso(skb)		  ((skb)->shinfo.gso_size)
#define skb_shared(...)		  false
#define skb_share_check(skb, ...) (skb)
#define skb_get_hash_raw(skb)	  ((skb)->hash)
#define skb_eth_hdr(skb)	  ((struct ethhdr *)(skb)->data)

/* What only the stack beyond the module reads is not kept. */
#define skb_clear_hash(...)
#define skb_clear_hash_if_not_l4(...)
#define skb_clear_tstamp(...)
#define skb_forward_csum(...)
#define skb_orphan(...)
#define skb_scrub_packet(...)
#define skb_set_inner_mac_header(...)
#define skb_set_inner_protocol(skb, type) ((skb)->inner_protocol = (type))
#define skb_set_network_header(...)
#define skb_set_transport_header(...)

static inline unsigned int skb_headlen(const struct sk_buff *skb)
{
	return skb->len - skb->data_len;
}

static inline int skb_headroom(const struct sk_buff *skb)
{
	return skb->data - skb->head;
}

static inline void skb_reset_mac_header(struct sk_buff *skb)
{
	skb->mac_header = skb_headroom(skb);
}

static inline struct ethhdr *eth_hdr(const struct sk_buff *skb)
{
	return (struct ethhdr *)(skb->head + skb->mac_header);
}

static inline void skb_set_inner_network_header(struct sk_buff *skb, int offset)
{
	skb->inner_network_header = skb_headroom(skb) + offset;
}

static inline int skb_inner_network_offset(const struct sk_buff *skb)
{
	return skb->inner_network_header - skb_headroom(skb);
}

static inline int skb_checksum_start_offset(const struct sk_buff *skb)
{
	return skb->csum_start - skb_headroom(skb);
}

/* The kernel's adds the headers of a segment, which nothing here knows. */
#define skb_gso_validate_mac_len(skb, len) (skb_is_gso(skb) <= (len))

#define alloc_skb(size, ...) standin_alloc_skb(size)
#define alloc_skb_with_frags(size, paged, order, err, ...) \
	((void)(order), (void)(err), standin_alloc_paged(size, paged))

#define kfree_skb			  consume_skb
#define kfree_skb_reason(skb, reason)	  ((void)(reason), consume_skb(skb))
#define skb_reserve(skb, len)		  ((skb)->data += (len))
#define pskb_copy(skb, ...)		  standin_copy_skb(skb)
#define skb_copy_to_linear_data(skb, ...) memcpy((skb)->data, __VA_ARGS__)
#define skb_put_zero			  __skb_put

struct sk_buff *standin_alloc_skb(unsigned int size);
struct sk_buff *standin_alloc_paged(unsigned int size, unsigned int paged);
struct sk_buff *standin_copy_skb(const struct sk_buff *skb);
void consume_skb(struct sk_buff *skb);
void *__skb_put(struct sk_buff *skb, unsigned int len);
void __skb_push(struct sk_buff *skb, unsigned int len);
void __skb_pull(struct sk_buff *skb, unsigned int len);
int skb_copy_bits(const struct sk_buff *skb, int offset, void *to, int len);
int skb_store_bits(struct sk_buff *skb, int offset, const void *from, int len);
bool skb_partial_csum_set(struct sk_buff *skb, u16 start, u16 offset);
void *skb_header_pointer(const struct sk_buff *skb, int offset, int len,
			 void *buffer);
bool pskb_may_pull(struct sk_buff *skb, unsigned int len);
int skb_ensure_writable(struct sk_buff *skb, unsigned int len);
int skb_cow_head(struct sk_buff *skb, int headroom);
int dev_queue_xmit(struct sk_buff *skb);

/* For spider_frame_dup(), which is not used. */
#define SKB_DATA_ALIGN(size) (size)
#define skb_clone(...)	     (abort(), NULL)
#define napi_alloc_frag(...) (abort(), NULL)
#define napi_build_skb(...)  NULL
#define skb_free_frag(...)
#define skb_copy_header(...)
#define skb_headers_offset_update(...)
#define skb_mac_offset(...) 0

/* No frame is ever segmented into more than one. */
#define skb_list_walk_safe(first, skb, ...) \
	for (bool _more = ((skb) = (first)); _more; _more = false)
#define skb_mark_not_on_list(...)

struct sk_buff_head {
	struct sk_buff *first;
	struct sk_buff *last;
	unsigned int qlen;
};

struct softnet_data {
	unsigned int time_squeeze;
	struct sk_buff_head input_pkt_queue;
	struct sk_buff_head process_queue;
};

extern struct softnet_data softnet_data;

#define skb_queue_head_init(queue)    (*(queue) = (struct sk_buff_head){})
#define skb_queue_len_lockless(queue) ((queue)->qlen)
#define skb_queue_empty(queue)	      (!(queue)->qlen)
#define skb_peek(queue)		      ((queue)->first)
#define __skb_queue_head_init	      skb_queue_head_init
#define __skb_queue_tail	      skb_queue_tail
#define __skb_dequeue		      skb_dequeue
#define __skb_queue_purge	      skb_queue_purge

void skb_queue_tail(struct sk_buff_head *queue, struct sk_buff *skb);
struct sk_buff *skb_dequeue(struct sk_buff_head *queue);
void skb_queue_purge(struct sk_buff_head *queue);
void skb_queue_splice_init(struct sk_buff_head *front,
			   struct sk_buff_head *queue);

/* Ethernet and VLANs. */

#define VLAN_HLEN	4
#define VLAN_MAX_DEPTH	8
#define VLAN_PRIO_SHIFT 13
#define VLAN_VID_MASK	0x0fff

struct vlan_hdr {
	__be16 h_vlan_TCI;
	__be16 h_vlan_encapsulated_proto;
};

#define ether_addr_copy(to, from)     memcpy(to, from, ETH_ALEN)
#define is_multicast_ether_addr(addr) ((addr)[0] & 1)
#define eth_proto_is_802_3(type)      (ntohs(type) >= ETH_P_802_3_MIN)

#define skb_vlan_tag_present(skb)     ((skb)->vlan_proto)
#define skb_vlan_tag_get(skb)	      ((skb)->vlan_tci)
#define skb_vlan_tag_get_id(skb)      ((skb)->vlan_tci & VLAN_VID_MASK)
#define __vlan_hwaccel_clear_tag(skb) ((skb)->vlan_proto = 0)

bool is_valid_ether_addr(const u8 *addr);
bool eth_type_vlan(__be16 type);
void __vlan_hwaccel_copy_tag(struct sk_buff *to, const struct sk_buff *from);
int __vlan_insert_tag(struct sk_buff *skb, __be16 type, u16 tci);
__be16 vlan_get_protocol_and_depth(struct sk_buff *skb, __be16 type,
				   int *depth);

/* IP. A checksum reads its bytes, but its value is of no interest. */

#define IP_DF		      0x4000
#define IP_OFFSET	      0x1fff
#define IP6_OFFSET	      0xfff8
#define IPV4_MIN_MTU	      68
#define IPV6_DEFAULT_HOPLIMIT 64

#define ipv4_is_zeronet(addr)	(!(addr))
#define ipv4_is_lbcast(addr)	((addr) == INADDR_BROADCAST)
#define ipv4_is_multicast(addr) IN_MULTICAST(ntohl(addr))
#define ipv6_addr_any		IN6_IS_ADDR_UNSPECIFIED
#define ipv6_addr_is_multicast	IN6_IS_ADDR_MULTICAST

#define ip_compute_csum(data, len) csum_partial(data, len, 0)
#define csum_ipv6_magic(from, to, len, protocol, sum) \
	csum_partial(from, 16, csum_partial(to, 16, (len) + (protocol) + (sum)))

void ip_send_check(struct iphdr *ip);
u32 csum_partial(const void *data, int len, u32 sum);
bool icmp_is_err(int type);
int ipv6_skip_exthdr(const struct sk_buff *skb, int offset, u8 *next,
		     __be16 *fragment);

/* Tunnels. */

#define SKB_GSO_UDP_TUNNEL_CSUM BIT(0)

enum {
	INET_ECN_NOT_ECT,
	INET_ECN_ECT_1,
	INET_ECN_ECT_0,
	INET_ECN_CE
};

int iptunnel_handle_offloads(struct sk_buff *skb, int gso_type);
int iptunnel_pull_offloads(struct sk_buff *skb);
int INET_ECN_decapsulate(struct sk_buff *skb, u8 outer, u8 inner);

#endif /* STANDIN_NET_H */
