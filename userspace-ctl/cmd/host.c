// SPDX-License-Identifier: GPL-2.0
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "cmd/host.h"

const char *host_full_name(void)
{
	static char name[HOST_NAME_MAX + 1];

	if (!*name)
		gethostname(name, sizeof(name));
	return name;
}

const char *host_short_name(void)
{
	static char name[HOST_NAME_MAX + 1];

	memcpy(name, host_full_name(), strcspn(host_full_name(), "."));
	return name;
}

const char *host_name_in(const struct plan *plan)
{
	if (!plan)
		return NULL;
	if (plan_find_node(plan, host_full_name()))
		return host_full_name();
	return plan_find_node(plan, host_short_name()) ? host_short_name() :
							 NULL;
}
