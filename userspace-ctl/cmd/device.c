// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cli/json.h"
#include "cmd/device.h"
#include "cmd/module.h"
#include "netlink/link.h"

const char *device_name(void)
{
	return cli.dev ? cli.dev : DEFAULT_DEVICE;
}

int kernel_open(struct snl *snl)
{
	int err = snl_open(snl);

	if (err == -ENOPKG) {
		module_explain_absence("");
		return EXIT_REFUSED;
	}
	return err ? kernel_error(snl, "cannot reach the kernel") : EXIT_DONE;
}

int kernel_error(const struct snl *snl, const char *fmt, ...)
{
	const struct snl_error *error = &snl->error;
	char what[512];
	va_list ap;

	va_start(ap, fmt);
	vsnprintf(what, sizeof(what), fmt, ap);
	va_end(ap);

	if (error->text[0]) {
		cli_warn("%s: %s", what, error->text);
	} else if (error->code == EINTR) {
		cli_warn("%s: it keeps changing; try again", what);
	} else {
		cli_warn("%s: %s", what, strerror(error->code));
		if (error->code == EPERM)
			cli_hint("This needs root, or CAP_NET_ADMIN.");
	}
	return EXIT_REFUSED;
}

int kernel_lacks_fabric(void)
{
	cli_warn("the loaded spider module is too old to know the fabric");
	cli_hint("Load the one that came with this spiderctl.");
	return EXIT_REFUSED;
}

static void suggest_device(struct snl *snl)
{
	struct snl_dev *devs;
	size_t count;

	if (snl_list_devs(snl, &devs, &count))
		return;
	if (count)
		cli_hint("There is %s: add \"dev %s\".", devs->name,
			 devs->name);
	else
		cli_hint("\"spiderctl apply FILE\" makes it and loads a plan.");
	free(devs);
}

static int device_find(struct snl *snl, const char *name, uint32_t *ifindex)
{
	struct snl_link link;
	int err;

	err = snl_link_by_name(snl, name, &link);
	if (err == -ENODEV) {
		cli_warn("device \"%s\" does not exist", name);
		suggest_device(snl);
		return EXIT_BAD_INPUT;
	}
	if (err)
		return kernel_error(snl, "cannot look up %s", name);
	if (strcmp(link.kind, SNL_LINK_KIND) != 0)
		return cli_error(EXIT_BAD_INPUT, "%s is not a SPIDER device",
				 name);
	*ifindex = link.ifindex;
	return EXIT_DONE;
}

static int read_named(struct snl *snl, unsigned int tables,
		      struct snl_state *state)
{
	uint32_t ifindex = 0;
	int status;

	status = device_find(snl, device_name(), &ifindex);
	if (!status && snl_state_read(snl, ifindex, tables, state))
		return kernel_error(snl, "cannot read %s", device_name());
	return status;
}

int device_run(unsigned int tables, device_fn *fn, const void *arg)
{
	struct snl_state state = {};
	struct snl snl;
	int status;

	status = kernel_open(&snl);
	if (!status)
		status = read_named(&snl, tables, &state);
	if (!status)
		status = fn(&snl, &state, arg);
	snl_state_free(&state);
	snl_close(&snl);
	return status;
}

void device_warn_down(const char *name)
{
	cli_warn("warning: %s is down, and forwards nothing", name);
	cli_hint("\"ip link set %s up\" starts it.", name);
}

int device_done(const struct snl_state *state)
{
	struct json_object *result;

	if (cli.json) {
		result = js_new_object();
		js_string(result, "device", state->dev.name);
		js_print(result);
	}
	return EXIT_DONE;
}

int devices_read(struct snl *snl, unsigned int tables, struct devices *devices)
{
	int status = EXIT_DONE;
	struct snl_dev *devs;
	size_t count;

	*devices = (struct devices){};
	if (cli.dev) {
		devices->states = cli_need(calloc(1, sizeof(*devices->states)));
		devices->count = 1;
		return read_named(snl, tables, devices->states);
	}

	if (snl_list_devs(snl, &devs, &count))
		return kernel_error(snl, "cannot list the devices");
	devices->states = cli_need(calloc(count + 1, sizeof(*devices->states)));
	for (size_t i = 0; !status && i < count; i++) {
		int err = snl_state_read(snl, devs[i].ifindex, tables,
					 &devices->states[devices->count]);

		if (!err)
			devices->count++;
		else if (err != -ENODEV) /* deleted since it was listed */
			status = kernel_error(snl, "cannot read %s",
					      devs[i].name);
	}
	free(devs);
	return status;
}

void devices_free(struct devices *devices)
{
	for (size_t i = 0; i < devices->count; i++)
		snl_state_free(&devices->states[i]);
	free(devices->states);
	*devices = (struct devices){};
}
