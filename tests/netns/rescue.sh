#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# debug: on request
#
# Failures beyond what the plan provides for cost no more than the first. The
# fabric is a full mesh of five, in which a sends to d directly, and has its
# backup by way of b.

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

# plan_with PROTECTION COST_OF_A_D
plan_with() {
	topology "a-d cost: $2" a-b b-d a-c 'c-d cost: 2' a-e 'e-d cost: 3' \
		b-c b-e c-e
	printf 'timers: {%s}\nprotection: %s\n' "$timers" "$1"
}

# loses_at_most FRAMES FAILURE...: at 10,000 a second, and none at the repair.
loses_at_most() {
	local most=$1

	timed || most=$((bound * $1 / 30))
	udp a d --both "${@:2}" --cycles "$cycles" --jitter 3ms
	check 'r[lost] > 0' 'r[unrecovered] == 0' 'r[repair_lost] == 0' \
		'r[duplicated] == 0' 'r[corrupt] == 0'
	check "r[cut_worst_lost] <= $most"
}

cut_for_good() {
	lab_cut "$1" "$2"
	eventually port_is "$1" "to-$2" state down
}

cycles=1
! timed || cycles=2

fabric <<<"$(plan_with reroute 1)"

step 'a second cut, at the reroute node and further along the backup'
cut_for_good a d
eventually goes a d 'a b d'
loses_at_most 40 --cut a b
loses_at_most 40 --cut b d
check "$(counter a rescued) > 0"

step 'news of a dead backup spares frames the trip to its end'
cut_for_good b d
eventually goes a d 'a c d'
cut_for_good c d
eventually goes a d 'a e d'

step 'with no way left, the drop says so'
cut_for_good e d
eventually port_is d to-e state down
before=$(($(counter a unreachable) + $(counter b unreachable)))
frames a d --dst "${mac[d]}" --count 5 --rate 200
check 'r[at1_received] == 0' \
	"$(counter a unreachable) + $(counter b unreachable) == $before + 5"
lab_repair
lab_settle
eventually goes a d 'a d'

step 'three at once'
loses_at_most 70 --cut a d --cut b d --cut c d
loses_at_most 70 --cut a d --stop b --cut a c

step 'plans that differ lose nothing'
lab_settle
start udp a d --both --rate $((rate / 10))
for name in a e b d c; do
	replan "$name" <<<"$(plan_with reroute 9 | sed 's/b:to-d", "d:to-b"]/&, cost: 9/')"
done
stop
check 'r[sent] > 0' 'r[lost] == 0' 'r[duplicated] == 0'
takes a d 'a c d'

step 'nor does a link that one end gives up before the other'
start udp a d --both --rate $((rate / 10))
for name in c a e b d; do
	replan "$name" <<<"$(plan_with reroute 9 | sed '/c:to-d/d')"
done
stop
check 'r[sent] > 0' 'r[lost] == 0' 'r[duplicated] == 0'

step 'lossless, when a link and its backup die together'
replan <<<"$(plan_with lossless 1)"
lab_settle
for failure in '--cut a b' '--cut b d' '--stop b --cut c d'; do
	# shellcheck disable=SC2086
	udp a d --both --cut a d $failure --cycles "$cycles" --jitter 3ms \
		--rate $((rate / 2))
	flawless
	check 'r[carried] > 0'
	timed || break
done

for name in "${nodes[@]}"; do
	same "$(counter "$name" ttl) $(counter "$name" malformed)" '0 0'
done
