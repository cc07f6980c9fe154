#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# Root in a user namespace can run a node, but only within the module's limits,
# and gets back what it no longer uses.

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

limits=/sys/module/spider/parameters

# apply_unprivileged SETTINGS
apply_unprivileged() {
	printf '%s\n' "$(topology a-d)" "$1" >"$tmp/plan.yaml"
	# shellcheck disable=SC2016 # The inner shell expands it.
	unshare --map-root-user --net sh -ec \
		'spiderctl apply --allow-missing --node a "$0"; spiderctl delete' \
		"$tmp/plan.yaml"
}

refused 2 'under a millisecond' apply_unprivileged 'timers: {preset: fast}'

refused 2 'user namespaces' apply_unprivileged 'fdb: {size: 131073}'
refused 2 'user namespaces' apply_unprivileged "demands:
$(for bits in {1..128}; do
	printf -- '- {from: a, to: d, match: {%s: "8000::/%d"}}\n' \
		src-ip "$bits" dst-ip "$bits"
done)"

echo 40 >$limits/userns_memory
refused 2 'user namespaces' apply_unprivileged 'replay-buffer: 32MiB'
apply_unprivileged 'replay-buffer: 16MiB'
apply_unprivileged 'replay-buffer: 16MiB'

echo 10 >$limits/userns_wakeups
refused 2 'user namespaces' apply_unprivileged ''
