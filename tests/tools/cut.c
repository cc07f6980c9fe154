// SPDX-License-Identifier: GPL-2.0
/*
 * Cuts and repairs links over netlink. It has a thread of its own, as taking a
 * device down can sleep for longer than the time between two packets.
 *
 * A lab's bridges learn no addresses, so a port that does not flood sends
 * nothing, while its carrier stays on.
 */
#include <limits.h>
#include <linux/if.h>
#include <linux/rtnetlink.h>
#include <netlink/attr.h>
#include <netlink/msg.h>
#include <netlink/netlink.h>
#include <stdio.h>
#include <string.h>

#include "traffic.h"

enum method {
	CUT_MUTE,
	CUT_DOWN,
	CUT_NOTHING,
};

struct device {
	struct nl_sock *sock;
	const char *name;
	int ifindex;
	enum method method;
};

struct cycle {
	long cut;
	long repair;
	long carried;  /* packets that the devices sent before the cut */
	long returned; /* and at the end of the rest */
};

static struct {
	struct arguments mute;
	struct arguments down;
	struct arguments watch;
	long cycles;
	long jitter;
	long seed;
	long lead;
	long hold;
	long rest;
	bool no_repair;
} opt = {
	.cycles = 1,
	.seed = 1,
	.lead = 20 * MSEC,
	.hold = 100 * MSEC,
	.rest = 400 * MSEC,
};

const struct option_spec cut_options[] = {
	{ "--mute", OPTION_LIST, &opt.mute, 0, 0 },
	{ "--down", OPTION_LIST, &opt.down, 0, 0 },
	{ "--watch", OPTION_LIST, &opt.watch, 0, 0 },
	{ "--cycles", OPTION_NUMBER, &opt.cycles, 1, 100000 },
	{ "--jitter", OPTION_TIME, &opt.jitter, 0, 0 },
	{ "--seed", OPTION_NUMBER, &opt.seed, 0, LONG_MAX },
	{ "--lead", OPTION_TIME, &opt.lead, 0, 0 },
	{ "--hold", OPTION_TIME, &opt.hold, 0, 0 },
	{ "--rest", OPTION_TIME, &opt.rest, 0, 0 },
	{ "--no-repair", OPTION_FLAG, &opt.no_repair, 0, 0 },
	{}
};

atomic_int cut_phase;

static struct device *devices;
static struct cycle *cycles;
static int device_count;

static void check(const struct device *dev, int result)
{
	if (result < 0)
		errx(1, "%s: %s", dev->name, nl_geterror(result));
}

static void put_flooding(const struct device *dev, struct nl_msg *msg, bool on)
{
	struct nlattr *nest = nla_nest_start(msg, IFLA_PROTINFO | NLA_F_NESTED);

	check(dev, nla_put_u8(msg, IFLA_BRPORT_UNICAST_FLOOD, on));
	check(dev, nla_put_u8(msg, IFLA_BRPORT_MCAST_FLOOD, on));
	check(dev, nla_put_u8(msg, IFLA_BRPORT_BCAST_FLOOD, on));
	nla_nest_end(msg, nest);
}

static void set_working(const struct device *dev, bool working)
{
	struct nl_msg *msg = nlmsg_alloc_simple(RTM_SETLINK, 0);
	struct ifinfomsg info = { .ifi_index = dev->ifindex };

	if (!msg)
		errx(1, "out of memory");
	if (dev->method == CUT_MUTE) {
		info.ifi_family = AF_BRIDGE;
	} else {
		info.ifi_change = IFF_UP;
		info.ifi_flags = working ? IFF_UP : 0;
	}
	check(dev, nlmsg_append(msg, &info, sizeof(info), NLMSG_ALIGNTO));
	if (dev->method == CUT_MUTE)
		put_flooding(dev, msg, working);
	check(dev, nl_send_sync(dev->sock, msg));
}

static void set_all_working(bool working)
{
	for (int i = 0; i < device_count; i++)
		if (devices[i].method != CUT_NOTHING)
			set_working(&devices[i], working);
}

static int add_sent(struct nl_msg *msg, void *sum)
{
	struct rtnl_link_stats64 stats = {};
	struct nlattr *attr;

	attr = nlmsg_find_attr(nlmsg_hdr(msg), sizeof(struct if_stats_msg),
			       IFLA_STATS_LINK_64);
	nla_memcpy(&stats, attr, sizeof(stats));
	*(long *)sum += (long)stats.tx_packets;
	return NL_OK;
}

static long packets_sent(void)
{
	struct if_stats_msg request = {
		.filter_mask = IFLA_STATS_FILTER_BIT(IFLA_STATS_LINK_64),
	};
	long sum = 0;

	for (int i = 0; i < device_count; i++) {
		const struct device *dev = &devices[i];

		request.ifindex = dev->ifindex;
		nl_socket_modify_cb(dev->sock, NL_CB_VALID, NL_CB_CUSTOM,
				    add_sent, &sum);
		check(dev, nl_send_simple(dev->sock, RTM_GETSTATS, 0, &request,
					  sizeof(request)));
		check(dev, nl_recvmsgs_default(dev->sock));
		check(dev, nl_wait_for_ack(dev->sock));
	}
	return sum;
}

static void run_cycle(struct cycle *cycle, long wait)
{
	long before;

	cut_phase++;
	sleep_until(now() + wait);
	before = packets_sent();
	sleep_until(now() + opt.lead);
	cycle->cut = now();
	set_all_working(false);
	cycle->carried = packets_sent() - before;
	sleep_until(cycle->cut + opt.hold);
	if (opt.no_repair)
		return;

	cut_phase++;
	cycle->repair = now();
	set_all_working(true);
	sleep_until(cycle->repair + opt.rest);
	before = packets_sent();
	sleep_until(now() + opt.lead);
	cycle->returned = packets_sent() - before;
}

static void *run_cycles(void *unused)
{
	uint64_t state = opt.seed;

	for (int i = 0; i < opt.cycles && !stopping; i++)
		run_cycle(&cycles[i],
			  (long)(next_random(&state) % (opt.jitter + 1)));
	stopping = true;
	return unused;
}

static void open_device(const char *name, enum method method)
{
	struct device *dev = &devices[device_count++];

	dev->name = name;
	dev->method = method;
	dev->ifindex = netns_enter_device(name);
	if (!dev->ifindex)
		errx(1, "%s: expected NAMESPACE:DEVICE", name);
	dev->sock = nl_socket_alloc();
	if (!dev->sock)
		errx(1, "out of memory");
	check(dev, nl_connect(dev->sock, NETLINK_ROUTE));
}

/* Returns the number of cycles, which is 0 if there is nothing to cut. */
int cut_prepare(void)
{
	int count = opt.mute.count + opt.down.count + opt.watch.count;

	devices = zalloc(count, sizeof(*devices));
	for (int i = 0; i < opt.mute.count; i++)
		open_device(opt.mute.word[i], CUT_MUTE);
	for (int i = 0; i < opt.down.count; i++)
		open_device(opt.down.word[i], CUT_DOWN);
	for (int i = 0; i < opt.watch.count; i++)
		open_device(opt.watch.word[i], CUT_NOTHING);
	if (!device_count)
		opt.cycles = 0;
	else if (opt.no_repair)
		opt.cycles = 1;
	cycles = zalloc(opt.cycles, sizeof(*cycles));
	return (int)opt.cycles;
}

/* The end of the last cycle stops the run. */
void cut_start(void)
{
	if (opt.cycles)
		start_thread(run_cycles, NULL);
}

int cut_cycles_begun(void)
{
	return (cut_phase + 1) / 2;
}

void cut_print_cycle(int cycle)
{
	const struct cycle *c = &cycles[cycle - 1];

	printf("cycle%d_cut_ns=%ld ", cycle, c->cut);
	printf("cycle%d_repair_ns=%ld ", cycle, c->repair);
	printf("cycle%d_carried=%ld ", cycle, c->carried);
	printf("cycle%d_returned=%ld\n", cycle, c->returned);
}

void cut_print_totals(void)
{
	long carried = LONG_MAX, returned = LONG_MAX;
	int begun = cut_cycles_begun();

	if (!opt.cycles)
		return;
	for (int i = 0; i < begun; i++) {
		if (cycles[i].carried < carried)
			carried = cycles[i].carried;
		if (cycles[i].returned < returned)
			returned = cycles[i].returned;
	}
	printf("cycles=%d carried=%ld returned=%ld\n", begun,
	       begun ? carried : 0, begun ? returned : 0);
}

int cut_main(char **argv)
{
	static struct arguments rest;

	rest = parse_options(argv, cut_options, NULL);
	if (rest.count || !cut_prepare())
		errx(1, "cut takes --mute, --down or --watch, and no operand");
	become_punctual();
	run_cycles(NULL);
	for (int i = 1; i <= cut_cycles_begun(); i++)
		cut_print_cycle(i);
	cut_print_totals();
	return 0;
}
