#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12
# timeout: 400
#
# Paths change without loss by staging and committing, in any order, and by a
# plain apply. Nodes on different plans deliver to the right edge, and say so.
#
#	a --- b --- d
#	 \         /
#	  `-- c --'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

rate=200

# plan_with COST_BY_B COST_BY_C
plan_with() {
	topology "a-b cost: $1" b-d "a-c cost: $2" c-d
	echo "timers: {$timers}"
}

# each 'NODE...' ARGUMENT...
each() {
	local name

	for name in $1; do
		on "$name" spiderctl "${@:2}"
	done
}

# change FILE STAGE_ORDER COMMIT_ORDER PRUNE_ORDER. A shorter new path may
# overtake the old, so order is not promised.
change() {
	local name

	start udp a d --both
	for name in $2; do
		on "$name" spiderctl apply --stage --node "$name" "$1" >/dev/null
	done
	each "$3" commit
	each "$4" prune
	stop
	check 'r[sent] > 0' 'r[lost] == 0' 'r[duplicated] == 0'
}

plan_with 1 5 >"$tmp/by-b.yaml"
plan_with 5 1 >"$tmp/by-c.yaml"
fabric <"$tmp/by-b.yaml"

step 'the ends commit first and last'
change "$tmp/by-c.yaml" 'a b c d' 'a b c d' 'd c b a'
takes a d 'a c d'

step 'the middle commits first'
change "$tmp/by-b.yaml" 'd c b a' 'c b d a' 'b a d c'
takes a d 'a b d'

step 'half way through, both plans are protected'
for name in a b c d; do
	on $name spiderctl apply --stage --node $name "$tmp/by-c.yaml" >/dev/null
done
each a commit
udp a d --cut a c
recovered
udp d a --cut a b
recovered

step 'without staging, in any order, rescue keeps every frame'
lab_apply "$tmp/by-b.yaml"
for order in 'c: a d b c' 'b: b c d a' 'c: d b a c'; do
	before=$(($(counter a rescued) + $(counter d rescued)))
	start udp a d --both --rate 2000
	for name in ${order#*:}; do
		lab_apply "$tmp/by-${order%:*}.yaml" "$name"
		on "$name" spiderctl prune
		pause 0.02
	done
	stop
	check 'r[sent] > 0' 'r[lost] == 0' 'r[duplicated] == 0' \
		"$(counter a rescued) + $(counter d rescued) > $before"
	takes a d "a ${order%:*} d"
done

step 'a node on another plan reports it, as its neighbour does'
endpoints='a b d'
fabric < <(plan_with 1 5)
udp a d --count 5
replan a < <(plan_with 5 1)
eventually port_is a to-b plan_mismatch true
eventually port_is b to-a plan_mismatch true
same "$(port b to-d plan_mismatch)" false

step 'its frames on paths that others do not know are rescued to their egress'
frames a d "${host[b]}" --dst "${mac[d]}" --count 10
check 'r[at1_received] == 10' 'r[at2_received] == 0' \
	"$(counter c rescued) >= 10" "$(counter c unknown_path) == 0"

step 'they reach no other node where two nodes have swapped their ids'
plan_with 1 5 | sed 's/b: {id: 2/b: {id: 3/; s/d: {id: 3/d: {id: 2/' \
	>"$tmp/swapped.yaml"
lab_apply "$tmp/swapped.yaml" a
eventually port_is a to-b status wrong-neighbour
frames a d "${host[b]}" --dst "${mac[d]}" --count 10
check 'r[at2_received] == 0'

step 'the report ends with the difference'
lab_apply "$plan"
lab_settle
eventually port_is a to-b plan_mismatch false
eventually goes a d 'a c d'
