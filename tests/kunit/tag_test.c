// SPDX-License-Identifier: GPL-2.0
/* The wire format, byte for byte: other releases depend on it. */

#include <kunit/test.h>

#include "core/geneve.c"
#include "core/tag.c"
#include "link/hello.c"

#define LABEL spider_label(0x123, 0x456, 0x789a, 0xbcde)

static const u8 host_frame[] = "\x02\0\0\0\0\x02"
			       "\x02\0\0\0\0\x01"
			       "\x08\0"
			       "E\0, but not really an IP packet";

KUNIT_DEFINE_ACTION_WRAPPER(free_skb, kfree_skb, struct sk_buff *);

static struct sk_buff *own(struct kunit *test, struct sk_buff *skb)
{
	KUNIT_ASSERT_NOT_NULL(test, skb);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, free_skb, skb),
			0);
	return skb;
}

/* With no headroom, so that pushing has to make some. */
static struct sk_buff *host_skb(struct kunit *test)
{
	struct sk_buff *skb = own(test, alloc_skb(64, GFP_KERNEL));

	skb_put_data(skb, host_frame, sizeof(host_frame));
	spider_frame_reset(skb);
	return skb;
}

static void push_and_pop(struct kunit *test)
{
	static const u8 header[] = "\x88\x47"
				   "\xf5\x00\x00\xff"
				   "\x1b\xcd\xe1\x42"
				   "\0\0\0\0"
				   "\x12\x34\x56\x00\x78\x9a";
	struct sk_buff *skb = host_skb(test);

	skb_set_hash(skb, 0x1042, PKT_HASH_TYPE_L4);
	KUNIT_ASSERT_EQ(test, spider_tag_push(skb, LABEL), 0);
	KUNIT_EXPECT_EQ(test, skb->len, sizeof(host_frame) + SPIDER_OVERHEAD);
	KUNIT_EXPECT_MEMEQ(test, skb->data + 2 * ETH_ALEN, header,
			   sizeof(header) - 1);
	KUNIT_EXPECT_TRUE(test, spider_hdr_is_ours(spider_hdr(skb)));
	KUNIT_EXPECT_EQ(test, spider_hdr_label(spider_hdr(skb)), LABEL);
	KUNIT_EXPECT_EQ(test, ntohs(skb->inner_protocol), ETH_P_IP);
	KUNIT_EXPECT_EQ(test, skb_inner_network_offset(skb),
			SPIDER_OVERHEAD + ETH_HLEN);

	KUNIT_ASSERT_EQ(test, spider_tag_pop(skb), 0);
	KUNIT_ASSERT_EQ(test, skb->len, sizeof(host_frame));
	KUNIT_EXPECT_MEMEQ(test, skb->data, host_frame, sizeof(host_frame));
	KUNIT_EXPECT_EQ(test, ntohs(skb->protocol), ETH_P_IP);
}

static void a_vlan_tag_goes_inside(struct kunit *test)
{
	struct sk_buff *skb = host_skb(test);

	__vlan_hwaccel_put_tag(skb, htons(ETH_P_8021AD), 0x6064);
	KUNIT_ASSERT_EQ(test, spider_tag_push(skb, LABEL), 0);
	KUNIT_EXPECT_FALSE(test, skb_vlan_tag_present(skb));
	KUNIT_EXPECT_EQ(test, skb_inner_network_offset(skb),
			SPIDER_OVERHEAD + VLAN_ETH_HLEN);

	KUNIT_ASSERT_EQ(test, spider_tag_pop(skb), 0);
	KUNIT_EXPECT_MEMEQ(test, skb->data + 2 * ETH_ALEN,
			   "\x88\xa8\x60\x64\x08\x00", 6);
	KUNIT_EXPECT_EQ(test, spider_frame_vlan(skb), 100);
}

static void pushing_leaves_a_clone_alone(struct kunit *test)
{
	struct sk_buff *skb = host_skb(test), *clone;

	KUNIT_ASSERT_EQ(test, skb_cow_head(skb, SPIDER_OVERHEAD), 0);
	clone = own(test, skb_clone(skb, GFP_KERNEL));
	KUNIT_ASSERT_EQ(test, spider_tag_push(skb, LABEL), 0);
	KUNIT_ASSERT_EQ(test, spider_tag_push(clone, 0), 0);
	KUNIT_EXPECT_EQ(test, spider_hdr_label(spider_hdr(skb)), LABEL);
}

static void retagging_changes_nothing_else(struct kunit *test)
{
	struct spider_hdr hdr;

	spider_hdr_init(&hdr, LABEL, SPIDER_TC_CONTROL, 0x42);
	spider_hdr_set_tag(&hdr, SPIDER_TAG_HELLO, 0xff);
	spider_hdr_set_tag(&hdr, SPIDER_TAG_DETOUR, 0x37);
	spider_hdr_set_generation(&hdr, 0x0102);
	spider_hdr_set_sequence(&hdr, U32_MAX);
	KUNIT_EXPECT_MEMEQ(test, &hdr,
			   "\xf5\x23\x7c\xff\x10\x10\x21\x42\x0f\xff\xff\xff"
			   "\x12\x34\x56\x00\x78\x9a",
			   sizeof(hdr));
	KUNIT_EXPECT_EQ(test, spider_hdr_tag(&hdr), SPIDER_TAG_DETOUR);
	KUNIT_EXPECT_EQ(test, spider_hdr_hop(&hdr), 0x37);
}

static void the_ttl_allows_the_longest_walk(struct kunit *test)
{
	unsigned int links = 1;
	struct spider_hdr hdr;

	spider_hdr_init(&hdr, LABEL, 0, 0);
	while (spider_hdr_dec_ttl(&hdr))
		links++;
	KUNIT_EXPECT_EQ(test, links, SPIDER_MAX_HOPS);
}

static void other_mpls_is_not_ours(struct kunit *test)
{
	struct spider_hdr ours, hdr;

	spider_hdr_init(&ours, LABEL, 0, 0);

	hdr = ours;
	hdr.tag ^= htonl(BIT(24));
	KUNIT_EXPECT_FALSE(test, spider_hdr_is_ours(&hdr));

	hdr = ours;
	hdr.tag |= htonl(SPIDER_LSE_BOTTOM);
	KUNIT_EXPECT_FALSE(test, spider_hdr_is_ours(&hdr));

	hdr = ours;
	hdr.path &= ~htonl(SPIDER_LSE_BOTTOM);
	KUNIT_EXPECT_FALSE(test, spider_hdr_is_ours(&hdr));
}

static void a_header_alone_cannot_be_popped(struct kunit *test)
{
	struct sk_buff *skb;

	skb = own(test, spider_tag_alloc(SPIDER_OVERHEAD + ETH_HLEN - 1));
	KUNIT_EXPECT_EQ(test, spider_tag_pop(skb), -EINVAL);
}

static void hello_round_trip(struct kunit *test)
{
	static const u8 wire[] =
		"\x03\x53\x50\x44\x52\x00"
		"\x02\0\0\0\0\x01"
		"\x88\x47"
		"\xf5\xf0\x0c\xff\x10\x00\x01\x00"
		"\0\0\0\x09\x00\x10\x02\x03\0\0"
		"\x01\x03\0\0\0\x04\0\0\0\x05"
		"\0\0\0\0\0\0\0\x06\0\0\0\0\0\0\0\x07"
		"\0\0\0\0\0\0\0\010eth1\0\0\0\0\0\0\0\0\0\0\0\0"
		"\0\x03\0\0\0\x0a\0\0\x0b";
	static const struct spider_hello sent = {
		.node = 1,
		.to = 2,
		.link_flags = SPIDER_F_REQUEST | SPIDER_F_COUNT,
		.flags = SPIDER_HELLO_REPLY | SPIDER_HELLO_DEAF,
		.count = 9,
		.pace = 4 * NSEC_PER_USEC,
		.detection = 5 * NSEC_PER_USEC,
		.stamp = 6,
		.echo = 7,
		.plan = 8,
		.port = "eth1",
		.source = { 2, 0, 0, 0, 0, 1 },
		.capabilities = 3,
		.incarnation = 10,
		.rode = 0xb00,
	};
	struct sk_buff *skb = own(test, spider_hello_build(&sent, NULL));
	struct spider_hello got;

	KUNIT_ASSERT_EQ(test, skb->len, sizeof(wire));
	KUNIT_EXPECT_MEMEQ(test, skb->data, wire, sizeof(wire));

	memset(&got, 0, sizeof(got));
	KUNIT_ASSERT_EQ(test, spider_hello_parse(skb, &got), 0);
	KUNIT_EXPECT_MEMEQ(test, &got, &sent, sizeof(got));

	skb_trim(skb, skb->len - 1);
	KUNIT_EXPECT_EQ(test, spider_hello_parse(skb, &got), -EINVAL);

	/* An old node's, whatever the link has added to it. */
	skb->data[SPIDER_OVERHEAD] = 0;
	KUNIT_ASSERT_EQ(test, spider_hello_parse(skb, &got), 0);
	KUNIT_EXPECT_EQ(test, got.capabilities, 0);

	skb_trim(skb, SPIDER_OVERHEAD + sizeof(struct spider_hello_body) - 1);
	KUNIT_EXPECT_EQ(test, spider_hello_parse(skb, &got), -EINVAL);

	memset(skb_put(skb, 1) - (IFNAMSIZ - 1), 'x', IFNAMSIZ);
	KUNIT_EXPECT_EQ(test, spider_hello_parse(skb, &got), -EINVAL);
}

/* IPv4, with this DS field. */
static struct sk_buff *tagged_ip(struct kunit *test, u8 dsfield)
{
	struct sk_buff *skb = host_skb(test);

	skb->data[ETH_HLEN + 1] = dsfield;
	KUNIT_ASSERT_EQ(test, spider_tag_push(skb, LABEL), 0);
	return skb;
}

static void geneve_has_our_header_as_its_option(struct kunit *test)
{
	static const u8 prefix[] = "\x06\x40\x65\x58\0\0\0\0"
				   "\xff\xf5\x81\x05\0\0"
				   "\xf5\x00\x0a\xff";
	struct sk_buff *skb = tagged_ip(test, 0xba);
	const struct ethhdr eth = {};

	KUNIT_EXPECT_EQ(test, skb->priority, TC_PRIO_INTERACTIVE);
	KUNIT_ASSERT_EQ(test, spider_geneve_wrap(skb), 0xba);
	KUNIT_EXPECT_MEMEQ(test, skb->data, prefix, sizeof(prefix) - 1);

	KUNIT_ASSERT_EQ(test, spider_geneve_unwrap(skb, &eth, INET_ECN_CE), 0);
	KUNIT_EXPECT_EQ(test, spider_hdr_label(spider_hdr(skb)), LABEL);
	KUNIT_EXPECT_EQ(test, skb->data[SPIDER_OVERHEAD + ETH_HLEN + 1], 0xbb);

	/* As it is no longer wrapped. */
	KUNIT_EXPECT_EQ(test, spider_geneve_unwrap(skb, &eth, 0), -EINVAL);
}

static void a_mark_that_cannot_be_passed_on_drops(struct kunit *test)
{
	struct sk_buff *skb = tagged_ip(test, 0);
	const struct ethhdr eth = {};

	KUNIT_ASSERT_EQ(test, spider_geneve_wrap(skb), 0);
	KUNIT_EXPECT_EQ(test, spider_geneve_unwrap(skb, &eth, INET_ECN_CE),
			-ENOBUFS);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(push_and_pop),
	KUNIT_CASE(a_vlan_tag_goes_inside),
	KUNIT_CASE(pushing_leaves_a_clone_alone),
	KUNIT_CASE(retagging_changes_nothing_else),
	KUNIT_CASE(the_ttl_allows_the_longest_walk),
	KUNIT_CASE(other_mpls_is_not_ours),
	KUNIT_CASE(a_header_alone_cannot_be_popped),
	KUNIT_CASE(hello_round_trip),
	KUNIT_CASE(geneve_has_our_header_as_its_option),
	KUNIT_CASE(a_mark_that_cannot_be_passed_on_drops),
	{}
};

static struct kunit_suite suite = {
	.name = "spider-tag",
	.test_cases = cases,
};

kunit_test_suite(suite);
