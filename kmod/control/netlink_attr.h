/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_NETLINK_ATTR_H
#define _SPIDER_CONTROL_NETLINK_ATTR_H

#include <linux/ktime.h>
#include <net/netlink.h>

/* Parses a nest that must have every attribute whose bit is in @required. */
static inline int spider_parse(struct nlattr **tb, int max,
			       const struct nlattr *nest,
			       unsigned long required,
			       struct netlink_ext_ack *extack)
{
	unsigned int type;
	int err;

	err = nla_parse_nested(tb, max, nest, NULL, extack);
	if (err)
		return err;

	for_each_set_bit(type, &required, BITS_PER_LONG) {
		if (NL_REQ_ATTR_CHECK(extack, nest, tb, type)) {
			NL_SET_ERR_MSG(extack,
				       "A required attribute is missing");
			return -EINVAL;
		}
	}
	return 0;
}

/* Attributes from @first to @last that are ignored now could never be given a
 * meaning later.
 */
static inline int spider_refuse(struct nlattr **tb, int first, int last,
				struct netlink_ext_ack *extack)
{
	for (; first <= last; first++) {
		if (tb[first]) {
			NL_SET_ERR_MSG_ATTR(extack, tb[first],
					    "The attribute does not apply here");
			return -EINVAL;
		}
	}
	return 0;
}

static inline u32 spider_u32(const struct nlattr *attr, u32 fallback)
{
	return attr ? nla_get_u32(attr) : fallback;
}

static inline ktime_t spider_duration(const struct nlattr *attr, u32 fallback)
{
	return ktime_add_us(0, spider_u32(attr, fallback));
}

#endif /* _SPIDER_CONTROL_NETLINK_ATTR_H */
