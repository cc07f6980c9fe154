// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <linux/if_arp.h>
#include <linux/if_tun.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "request.h"

#define FIRST_INDEX 100

struct node nodes[MAX_NODES], hosts = { .name = "hosts" };
int n_nodes, n_plans;

/* Guards each node's @netns. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int home;

static int open_own_namespace(void)
{
	int fd = open("/proc/thread-self/ns/net", O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		err(1, "network namespace");
	return fd;
}

static void replace_namespace(struct node *node, int netns)
{
	pthread_mutex_lock(&lock);
	if (node->netns > 0)
		close(node->netns);
	node->netns = netns;
	pthread_mutex_unlock(&lock);
}

static int hold_namespace(const struct node *node)
{
	int netns;

	pthread_mutex_lock(&lock);
	netns = fcntl(node->netns, F_DUPFD_CLOEXEC, 0);
	pthread_mutex_unlock(&lock);
	return netns;
}

/* Without IPv6, no interface speaks unless we make it. */
void node_add_namespace(struct node *node)
{
	int fd;

	if (unshare(CLONE_NEWNET))
		err(1, "unshare");
	fd = open("/proc/sys/net/ipv6/conf/default/disable_ipv6", O_WRONLY);
	if (fd < 0 || write(fd, "1", 1) != 1)
		err(1, "disable_ipv6");
	close(fd);
	replace_namespace(node, open_own_namespace());
	node_leave();
}

void node_drop_namespace(struct node *node)
{
	replace_namespace(node, -1);
}

int node_enter(const struct node *node)
{
	int netns = hold_namespace(node);

	if (netns < 0)
		return -ENONET;
	if (setns(netns, CLONE_NEWNET))
		err(1, "setns");
	close(netns);
	return 0;
}

void node_leave(void)
{
	if (setns(home, CLONE_NEWNET))
		err(1, "setns");
}

int node_open(const struct node *node, struct snl *snl)
{
	int error = node_enter(node);

	*snl = (struct snl){};
	if (error)
		return error;
	error = snl_open(snl) ?: snl_connect(snl, NETLINK_ROUTE, &snl->route);
	node_leave();
	return error;
}

int node_request(const struct node *node, struct nl_msg *msg)
{
	int error = node_enter(node);
	struct snl snl = {};

	if (error) {
		nlmsg_free(msg);
		return error;
	}
	must(snl_connect(&snl, NETLINK_ROUTE, &snl.route));
	node_leave();
	error = request(&snl, msg);
	snl_close(&snl);
	return error;
}

int port_wire(const struct port *port)
{
	const struct port *peer = port->peer;
	int netns = hold_namespace(peer->node);
	int error;

	if (netns < 0)
		return -ENONET;
	error = node_request(port->node, msg_add_veth(port, netns));
	close(netns);
	if (!error && peer->node == &hosts)
		error = node_request(&hosts, msg_set_up(peer->ifindex, true));
	return error;
}

static void port_open_tap(struct port *port)
{
	struct ifreq ifr = { .ifr_flags = IFF_TAP | IFF_NO_PI | IFF_VNET_HDR };

	must(node_enter(port->node));
	memcpy(ifr.ifr_name, port->name, IFNAMSIZ);
	port->tap = open("/dev/net/tun", O_RDWR | O_NONBLOCK);
	if (port->tap < 0 || ioctl(port->tap, TUNSETIFINDEX, &port->ifindex) ||
	    ioctl(port->tap, TUNSETIFF, &ifr))
		err(1, "tap %s", port->name);
	ifr.ifr_hwaddr.sa_family = ARPHRD_ETHER;
	memcpy(ifr.ifr_hwaddr.sa_data, port->address, ETH_ALEN);
	if (ioctl(port->tap, SIOCSIFHWADDR, &ifr))
		err(1, "address of %s", port->name);
	node_leave();
}

int node_start(const struct node *node, int plan)
{
	struct snl snl;
	int error;

	error = node_open(node, &snl) ?: request(&snl, msg_add_device());
	if (!error || error == -EEXIST)
		error = request_plan(&snl, node, node->shares[plan],
				     SPIDER_CMD_PLAN_APPLY);
	if (!error)
		error = request(&snl, msg_set_up(DEVICE_INDEX, true));
	snl_close(&snl);
	return error;
}

void fabric_start(int plan)
{
	for (int i = 0; i < n_nodes; i++)
		must(node_start(&nodes[i], plan));
}

struct port *node_port(const struct node *node, const char *name)
{
	for (int i = 0; i < node->n_ports; i++)
		if (!strcmp(node->ports[i].name, name))
			return (struct port *)&node->ports[i];
	errx(1, "the first plan gives %s no port %s", node->name, name);
}

static struct port *add_port(struct node *node, const char *name)
{
	static uint8_t next_index = FIRST_INDEX;
	struct port *port;

	if (node->n_ports == MAX_PORTS)
		errx(1, "%s has too many ports", node->name);
	port = &node->ports[node->n_ports++];
	port->node = node;
	port->ifindex = next_index++;
	port->address[0] = 2;
	port->address[ETH_ALEN - 1] = port->ifindex;
	snprintf(port->name, sizeof(port->name), "%s", name);
	return port;
}

static struct port *find_peer(struct port *port, const struct share_port *want)
{
	char name[IFNAMSIZ];

	if (!port->edge) {
		for (int i = 0; i < n_nodes; i++)
			if (nodes[i].shares[0]->node == want->peer_node)
				return node_port(&nodes[i], want->peer_port);
		return NULL;
	}
	if (n_nodes == 1 || !strcmp(port->name, "tap"))
		return NULL;
	snprintf(name, sizeof(name), "host%d", hosts.n_ports);
	return add_port(&hosts, name);
}

static void wire_node(struct node *node)
{
	for (int i = 0; i < node->n_ports; i++) {
		const struct share_port *want = &node->shares[0]->ports[i];
		struct port *port = &node->ports[i];

		if (port->peer)
			continue;
		port->edge = want->role == SPIDER_ROLE_EDGE;
		port->peer = find_peer(port, want);
		if (port->peer) {
			port->peer->peer = port;
			must(port_wire(port));
		} else {
			port_open_tap(port);
		}
	}
}

static void add_node(struct plan **plans, const char *name)
{
	struct plan_error error;
	struct node *node;

	if (n_nodes == MAX_NODES)
		errx(1, "the plan has too many nodes");
	node = &nodes[n_nodes++];
	node->name = name;
	for (int i = 0; i < n_plans; i++) {
		const struct plan_node *own;

		own = plan_need_node(plans[i], name, &error);
		if (own)
			node->shares[i] = share_compile(plans[i], own, &error);
		if (!node->shares[i])
			errx(1, "%s", error.text);
	}
	for (size_t i = 0; i < node->shares[0]->n_ports; i++)
		add_port(node, node->shares[0]->ports[i].name);
	node_add_namespace(node);
}

void fabric_build(struct arguments files, const char *only)
{
	static struct plan *plans[MAX_PLANS];
	struct plan_error error;

	if (files.count < 1 || files.count > MAX_PLANS)
		errx(1, "give 1 to %d plans", MAX_PLANS);
	for (n_plans = 0; n_plans < files.count; n_plans++) {
		plans[n_plans] = plan_read_file(files.word[n_plans], &error);
		if (!plans[n_plans])
			errx(1, "%s", error.text);
	}

	home = open_own_namespace();
	if (only) {
		add_node(plans, only);
	} else {
		node_add_namespace(&hosts);
		for (size_t i = 0; i < plans[0]->n_nodes; i++)
			if (!plans[0]->nodes[i]->excluded)
				add_node(plans, plans[0]->nodes[i]->name);
	}
	for (int i = 0; i < n_nodes; i++)
		wire_node(&nodes[i]);
}
