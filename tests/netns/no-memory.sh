#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: debug
#
# Whichever allocation fails in a change, the node is left entirely as it was or
# entirely changed: its plans, its ports, and their masters, MTUs, promiscuity
# and state.
#
# SPIDER_STRIDE=1 fails every allocation in turn. A longer stride takes a sample,
# which SPIDER_SEED chooses.

# shellcheck source=tests/netns/torture-lib.sh
. "${0%/*}/torture-lib.sh"

plans_for_b

torture memory "$tmp"/[01] --node b --stride "${SPIDER_STRIDE:-13}"
for change in create apply reapply stage commit prune drain release rejoin delete; do
	moved "${change}_failures"
done
check 'r[create_refused] > 1' 'r[apply_refused] > 1' 'r[reapply_refused] > 1' \
	'r[stage_refused] > 1'
