#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1
# timeout: 600
#
# A 4x4 grid heals after each failure, and its replans cost nothing.

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/netns/fleet-lib.sh
. "${0%/*}/fleet-lib.sh"

#	a b c d
#	e f g h
#	i j k l
#	m n o p
endpoints='a p'
fabric <<END
$(topology a-b b-c c-d e-f f-g g-h i-j j-k k-l m-n n-o o-p \
	a-e b-f c-g d-h e-i f-j g-k h-l i-m j-n k-o l-p)
timers: {$timers}
END
start_fleet 1
rate=1000
# Three milliseconds' worth, and one on its way.
! timed || bound=4
healed='.settled and .unprotected == []'

# Every node moves to a new plan while packets flow, and none is lost.
replans_for_free() {
	local before

	start udp a p --both --time "$1"
	count_commits
	before=$commits
	"${@:2}"
	finish
	count_commits
	check "commits - $before >= 16" 'r[sent] > 0' 'r[lost] == 0' \
		'r[duplicated] == 0'
}

# These hops leave two ways from a to p, so there is always a backup.
hops=([1]=2 2 2 4 4)
for failure in "${!hops[@]}"; do
	lab_path a p
	link=("${path[@]:hops[failure]:2}")
	step "failure $failure: ${link[*]} of ${path[*]}"
	udp a p --cut "${link[@]}" --no-repair --hold 100ms --linger 10ms
	check 'r[carried] >= 15' "r[lost] <= $bound" 'r[unrecovered] == 0'
	replans_for_free 2700ms lab_cut "${link[@]}"
	fleet_is "$healed and (.active.without | length) == $failure"
done

step 'after repair it moves back'
replans_for_free 3s lab_repair
fleet_is "$healed and .active.without == []"
takes a p 'a b c d h l p'

step 'two failures at once are rescued, and the replan that follows is free'
udp a p --cut d h --cut c g --no-repair --hold 100ms --linger 10ms
check 'r[lost] > 0' "r[lost] <= 2 * $bound" 'r[unrecovered] == 0' \
	'r[duplicated] == 0' "$(counter p rescued) > 0"
replans_for_free 2700ms true
fleet_is "$healed and (.active.without | length) == 2"
for name in "${nodes[@]}"; do
	same "$(counter "$name" ttl)" 0
done
