#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: debug 6.1
#
# A node gets spoilt requests, good ones in the wrong order or from the wrong
# socket, and random plans with traffic through them. What it refuses changes
# nothing, and without privilege it refuses every change.
#
# SPIDER_SEED chooses the requests, and SPIDER_ROUNDS says how many changes.

# shellcheck source=tests/netns/torture-lib.sh
. "${0%/*}/torture-lib.sh"

rounds=100
[[ $SPIDER_KERNEL != debug ]] || rounds=50
rounds=${SPIDER_ROUNDS:-$rounds}

plans_for_b

torture netlink "$tmp"/[01] --node b --rounds "$rounds"
moved answer_{ok,EINVAL,ENOENT} found_unchanged took_effect odd_plans \
	frames_out
check 'r[dumps_interrupted] + r[dumps_abandoned] > 0'
((rounds < 100)) || moved answer_ERANGE

step 'without CAP_NET_ADMIN, and from another user namespace'
torture privilege "$tmp"/[01] --node b
check 'r[users_denied] == 2'
