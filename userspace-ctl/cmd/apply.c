// SPDX-License-Identifier: GPL-2.0
/* spiderctl apply: from a plan file to this node's share in the kernel. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cmd/commands.h"
#include "cmd/config.h"
#include "cmd/device.h"
#include "cmd/edges.h"
#include "cmd/host.h"
#include "cmd/planfile.h"
#include "netlink/change.h"
#include "plan/geneve.h"

struct apply {
	const char *node;
	struct cli_list without;
	bool dry_run;
	bool stage;
	bool allow_missing;
	bool take_edges;
	int operator_fd; /* a terminal, if a person gives the command */

	struct snl snl;
	struct snl_load load;
};

static struct share *compile(const struct apply *apply, struct plan *plan)
{
	const char *name = apply->node ?: host_name_in(plan);
	const struct plan_node *node;
	struct plan_error err;
	struct share *share;

	if (!name) {
		cli_warn("the plan has no node with this host's name, \"%s\"",
			 host_full_name());
		cli_hint("Say which node this is with --node NAME.");
		return NULL;
	}
	node = plan_need_node(plan, name, &err);
	share = node ? share_compile(plan, node, &err) : NULL;
	if (!share)
		planfile_error(&err);
	return share;
}

/* Of the routed ports on one interface, the one with its name speaks for it. */
static bool speaks_for_interface(const struct snl_load *load, size_t index)
{
	const struct share_port *port = &load->share->ports[index];

	return !strcmp(port->name, share_interface(port));
}

static int check_missing(const struct apply *apply)
{
	const struct snl_load *load = &apply->load;

	for (size_t i = 0; i < load->share->n_ports; i++) {
		if (!load->links[i].ifindex && speaks_for_interface(load, i))
			cli_warn("port %s does not exist%s",
				 load->share->ports[i].name,
				 apply->allow_missing ?
					 "; going on without it" :
					 "");
	}
	if (!load->missing || apply->allow_missing)
		return EXIT_DONE;
	cli_hint("Nothing was changed. --allow-missing uses the other ports.");
	return EXIT_BAD_INPUT;
}

/* Its interface is not enslaved. */
static bool is_routed(const struct snl_load *load, size_t port)
{
	return load->share->ports[port].interface;
}

/* The most that any port on the same interface needs. */
static uint32_t mtu_needed(const struct snl_load *load, size_t index)
{
	const struct share *share = load->share;
	const char *name = share_interface(&share->ports[index]);
	uint32_t overhead = 0;

	if (share->ports[index].role != SPIDER_ROLE_TRANSPORT)
		return 0;
	for (size_t i = 0; i < share->n_ports; i++) {
		const struct share_port *port = &share->ports[i];

		if (!strcmp(share_interface(port), name))
			overhead = max_u64(overhead,
					   plan_overhead(port->geneve,
							 port->local.size));
	}
	return share->mtu + overhead;
}

static bool has_other_master(const struct snl_load *load, size_t port)
{
	uint32_t master = load->links[port].master;

	return master && master != load->dev.ifindex && !is_routed(load, port);
}

/* The plan's "mtu" that the interface has room for as it is, or 0. */
static uint32_t mtu_that_fits(const struct snl_load *load, size_t port)
{
	uint32_t overhead = mtu_needed(load, port) - load->share->mtu;
	uint32_t mtu = load->links[port].mtu;

	return mtu >= SPIDER_MIN_MTU + overhead ? mtu - overhead : 0;
}

static void advise_on_mtu(const struct snl_load *load, size_t port)
{
	const struct snl_link *link = &load->links[port];

	cli_hint("%s needs an MTU of %u, and has %u.", link->name,
		 mtu_needed(load, port), link->mtu);
	if (mtu_that_fits(load, port))
		cli_hint("Raise its limit, or put \"mtu: %u\" in the plan.",
			 mtu_that_fits(load, port));
}

/* The routers know nothing of it, and the host's own packets grow too. */
static void warn_of_routed(const struct snl_load *load)
{
	for (size_t i = 0; i < load->share->n_ports; i++) {
		const struct snl_link *link = &load->links[i];

		if (!is_routed(load, i) || !link->ifindex ||
		    !speaks_for_interface(load, i) ||
		    link->mtu >= mtu_needed(load, i))
			continue;
		cli_warn("warning: %s has its MTU raised from %u, as its routes must carry %u",
			 link->name, link->mtu, mtu_needed(load, i));
		if (mtu_that_fits(load, i))
			cli_hint("If they cannot, put \"mtu: %u\" in the plan.",
				 mtu_that_fits(load, i));
	}
}

static void advise_on_master(struct apply *apply, size_t port)
{
	const struct snl_link *link = &apply->load.links[port];
	const char *dev = apply->load.dev.name;
	struct snl_link master;

	if (snl_link_by_index(&apply->snl, link->master, &master))
		return;
	cli_hint("%s is a port of %s; \"ip link set %s nomaster\" frees it.",
		 link->name, master.name, link->name);
	if (strcmp(master.kind, "bridge") != 0)
		return;
	cli_hint("To connect that bridge, put %s into it instead:", dev);
	cli_hint("\"ip link set %s master %s\".", dev, master.name);
}

/* The kernel does not say which, but a node seldom has several. */
static int explain_taken_port(struct apply *apply)
{
	const struct share *share = apply->load.share;
	uint32_t low = UINT16_MAX, high = 0;

	for (size_t i = 0; i < share->n_ports; i++) {
		low = min_u64(low, share->ports[i].geneve ?: low);
		high = max_u64(high, share->ports[i].geneve);
	}
	if (low == high)
		kernel_error(&apply->snl, "cannot open UDP port %u", low);
	else
		kernel_error(&apply->snl, "cannot open the plan's UDP ports");
	cli_hint("\"ss -ulpn\" lists those in use.");
	return EXIT_REFUSED;
}

static int explain_refusal(struct apply *apply)
{
	const struct snl_error error = apply->snl.error;
	const struct snl_load *load = &apply->load;

	if (error.code == EADDRINUSE)
		return explain_taken_port(apply);
	for (size_t i = 0; error.ifindex && i < load->share->n_ports; i++) {
		if (load->links[i].ifindex != error.ifindex)
			continue;
		kernel_error(&apply->snl, "cannot use port %s",
			     load->share->ports[i].name);
		if (error.code == EMSGSIZE)
			advise_on_mtu(load, i);
		else if (has_other_master(load, i))
			advise_on_master(apply, i);
		return EXIT_REFUSED;
	}
	return kernel_error(&apply->snl, "cannot %s the plan",
			    apply->stage ? "stage" : "apply");
}

/* Reports the refusals that show without asking the kernel to try. */
static int foresee_refusal(struct apply *apply)
{
	const struct snl_load *load = &apply->load;
	int status = EXIT_DONE;

	for (size_t i = 0; i < load->share->n_ports; i++) {
		const struct snl_link *link = &load->links[i];
		bool small = link->max_mtu &&
			     link->max_mtu < mtu_needed(load, i);

		if (!speaks_for_interface(load, i) ||
		    (!small && !has_other_master(load, i)))
			continue;
		status = cli_error(EXIT_REFUSED, "port %s would be refused",
				   load->share->ports[i].name);
		if (small)
			advise_on_mtu(load, i);
		else
			advise_on_master(apply, i);
	}
	return status;
}

static void add_link_change(struct json_object *changes,
			    const struct snl_load *load,
			    const struct snl_link *link, uint32_t mtu,
			    bool enslaved)
{
	bool attach = enslaved && !link->master;
	bool bring_up = !link->up;
	struct json_object *change, *old, *new;

	if (!link->ifindex || (!attach && !bring_up && link->mtu >= mtu))
		return;
	change = js_object(changes, NULL);
	js_string(change, "action", "change");
	js_string(change, "kind", "interface");
	js_string(js_object(change, "id"), "name", link->name);
	old = js_object(change, "old");
	new = js_object(change, "new");
	if (attach) {
		js_string(old, "master", NULL);
		js_string(new, "master", load->dev.name);
	}
	if (link->mtu < mtu) {
		js_uint(old, "mtu", link->mtu);
		js_uint(new, "min_mtu", mtu);
	}
	if (bring_up) {
		js_string(old, "state", "down");
		js_string(new, "state", "up");
	}
}

static struct json_object *new_result(const struct snl_load *load)
{
	struct json_object *result = js_new_object(), *missing;

	js_string(result, "device", load->dev.name);
	js_string(result, "plan", say_plan_id(load->share->id).text);
	missing = js_array(result, "missing");
	for (size_t i = 0; i < load->share->n_ports; i++) {
		if (!load->links[i].ifindex)
			js_string(missing, NULL, load->share->ports[i].name);
	}
	return result;
}

static void print_changes(const struct snl_load *load, bool stage,
			  struct json_object *changes)
{
	struct json_object *result;

	if (snl_load_brings_up(load, stage))
		add_link_change(changes, load, &load->dev, 0, false);
	for (size_t i = 0; i < load->share->n_ports; i++)
		if (speaks_for_interface(load, i))
			add_link_change(changes, load, &load->links[i],
					mtu_needed(load, i),
					!is_routed(load, i));
	if (cli.json) {
		result = new_result(load);
		js_add(result, "changes", changes);
		js_print(result);
		return;
	}

	if (!load->dev.ifindex)
		cli_line("+ device %s", load->dev.name);
	config_print_diff(changes);
	if (!json_object_array_length(changes))
		puts("No changes.");
	json_object_put(changes);
}

static int dry_run(struct apply *apply)
{
	struct snl_state running = {}, planned = {};
	const struct snl_load *load = &apply->load;
	struct snl *snl = &apply->snl;
	int err = 0;

	if (load->dev.ifindex)
		err = snl_state_read(snl, load->dev.ifindex, SNL_SHARE,
				     &running);
	if (!err)
		err = snl_state_of_share(snl, load->share, &planned);
	if (!err)
		print_changes(load, apply->stage,
			      config_diff(&running, &planned));
	snl_state_free(&running);
	snl_state_free(&planned);
	if (err)
		return kernel_error(snl, "cannot read %s", load->dev.name);
	if (edges_warn_of_load(snl, load) && !apply->take_edges)
		cli_hint("On a terminal, apply needs --take-edges for this.");
	warn_of_routed(load);
	return foresee_refusal(apply);
}

static int load(struct apply *apply)
{
	sigset_t all, before;
	int err;

	if (edges_warn_of_load(&apply->snl, &apply->load) &&
	    edges_stop(apply->operator_fd, apply->take_edges))
		return EXIT_BAD_INPUT;

	/* A signal must not leave a new device behind without its plan. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	err = snl_load_run(&apply->snl, &apply->load, apply->stage);
	sigprocmask(SIG_SETMASK, &before, NULL);
	if (err)
		return explain_refusal(apply);
	if (!apply->load.dev.up &&
	    !snl_load_brings_up(&apply->load, apply->stage))
		device_warn_down(apply->load.dev.name);
	warn_of_routed(&apply->load);

	if (cli.json)
		js_print(new_result(&apply->load));
	else if (apply->stage)
		puts(say_plan_id(apply->load.share->id).text);
	return EXIT_DONE;
}

static int prepare(struct apply *apply, const struct share *share)
{
	const char *dev = device_name();
	int err;

	err = snl_load_prepare(&apply->snl, dev, share, &apply->load);
	if (err == -EEXIST)
		return cli_error(EXIT_BAD_INPUT, "%s is not a SPIDER device",
				 dev);
	if (err == -EOPNOTSUPP)
		return kernel_error(&apply->snl, "cannot load the plan");
	if (err)
		return kernel_error(&apply->snl, "cannot look up the ports");
	return check_missing(apply);
}

static int apply_share(struct apply *apply, const struct share *share)
{
	int status = kernel_open(&apply->snl);

	if (!status)
		status = prepare(apply, share);
	if (!status)
		status = apply->dry_run ? dry_run(apply) : load(apply);
	snl_load_free(&apply->load);
	snl_close(&apply->snl);
	return status;
}

static int apply_file(struct apply *apply, const char *file)
{
	struct share *share;
	struct plan *plan;
	int status;

	plan = planfile_load(file, &apply->without);
	if (!plan)
		return EXIT_BAD_INPUT;
	share = compile(apply, plan);
	status = share ? apply_share(apply, share) : EXIT_BAD_INPUT;
	share_free(share);
	plan_free(plan);
	return status;
}

static int run_apply(int argc, char **argv)
{
	struct apply apply = {};
	const struct cli_option options[] = {
		{ "node", .value = &apply.node },
		{ "without", .list = &apply.without },
		{ "dry-run", .flag = &apply.dry_run },
		{ "stage", .flag = &apply.stage },
		{ "allow-missing", .flag = &apply.allow_missing },
		{ "take-edges", .flag = &apply.take_edges },
		{},
	};

	cli_parse(argc, argv, options, 1, 1);
	if (!snl_link_name_valid(device_name()))
		cli_usage_error("\"%s\" cannot be the name of a device",
				device_name());
	apply.operator_fd = strcmp(argv[0], "-") ? STDIN_FILENO : STDERR_FILENO;
	return apply_file(&apply, argv[0]);
}

const struct cli_command cmd_apply = {
	.name = "apply",
	.run = run_apply,
	.takes_dev = true,
	.usage = "FILE [--node NAME] [OPTIONS] [dev NAME]",
	.summary = "Load this node's share of a plan",
	.help = "Makes the device, attaches the ports, raises their MTU and\n"
		"brings them up, all or nothing. The interface of a routed link\n"
		"stays the host's. FILE may be \"-\", for standard input.\n"
		"\n"
		"  --node NAME      which node this is; by default, the host's name\n"
		"  --dry-run        show what would change: + added, - removed, < old, > new\n"
		"  --stage          forward the plan's paths, but send nothing on them until\n"
		"                   \"spiderctl commit\"; prints the plan's id\n"
		"  --allow-missing  go on without ports that do not exist\n"
		"  --without WHAT   plan around a node or link; may be repeated, and must be\n"
		"                   the same on every node\n"
	/* This is commit's too. */
	EDGES_HELP,
};
