#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: 6.1
# clock: counted
#
# A full mesh of five is cut down to a tree, beside FRR and batman-adv.
#
# Traffic goes from a to z, and the costs make all three take the same ways. Each
# step silently cuts the one in use, for good. SPIDER's plan has an answer to the
# first only.
#
#	cut		a-z	a-b	c-z, d-z, b-c	a-d
#	way	a z	a b z	a c z	a d b z		a c d b z

# shellcheck source=tests/bench/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/bench/chain-lib.sh
. "${0%/*}/chain-lib.sh"
# shellcheck source=tests/bench/frr-lib.sh
. "${0%/*}/frr-lib.sh"
# shellcheck source=tests/bench/batman-lib.sh
. "${0%/*}/batman-lib.sh"

endpoints='a z'
steps=(a-z a-b 'c-z d-z b-c' a-d)
cut_ends=12
declare -A cost=(['a-c']=2 ['a-d']=3 ['c-d']=2)
declare -A best=() # by system: the longest gap at its best stable timers

# A peer starts at the shortest timers that it accepts, and backs off until they
# are stable.
bfd_timers=('2 10' '3 10' '3 30')
batman_intervals=(40 100)
presets=(default paper fast)
rounds=3 watch=500ms
! quick || presets=(fast) rounds=1 watch=50ms

mesh() {
	local link links=()

	for link in a-{z,b,c,d} b-{z,c,d} c-{z,d} d-z; do
		links+=("$link cost: ${cost[$link]-1}")
	done
	topology "${links[@]}"
	echo 'fdb: {ageing: 100h}'
}

# Each system has two commands. SYSTEM_restore repairs all links and waits until
# they are in use. SYSTEM_failures counts the ends that have been declared down.
spider_restore() {
	lab_repair
	lab_settle
	pause 0.2
}

spider_failures() {
	failures "${nodes[@]}"
}

# take_step NUMBER HOLD
take_step() {
	local link cuts=()

	for link in ${steps[$1]}; do
		cuts+=(--cut "${link%-*}" "${link#*-}")
	done
	udp a z "${cuts[@]}" --no-repair --hold "$2" --linger 10ms \
		--lead 20ms --jitter 50ms --seed $((++seed))
	for link in ${steps[$1]}; do
		lab_cut "${link%-*}" "${link#*-}"
	done
	((r[cut_lost])) || flaw="${steps[$1]} not in use"
	((!r[unrecovered])) || flaw="no recovery from ${steps[$1]}"
	((r[gap_us] < gaps[$1])) || gaps[$1]=${r[gap_us]}
	duplicated=$((duplicated + r[duplicated]))
}

# run_round SYSTEM HOLD: raises gaps and alarms, or says in flaw what went wrong.
run_round() {
	local args before failed i

	"$1_restore"
	before=$("$1_failures")
	window a z $watch
	udp a z "${args[@]}" --linger 10ms
	# A busy peer slows the sender, which shares its CPU. That is no flaw.
	if ((r[lost] || 100 * r[carried] < on_link * r[sent])); then
		flaw="unsteady before the cuts, ${r[lost]} lost"
	fi
	for i in "${!steps[@]}"; do
		[[ $flaw ]] || take_step "$i" "$2"
	done
	# An end with no traffic may notice its cut later.
	pause 0.2
	failed=$(($("$1_failures") - before))
	((failed <= cut_ends)) || alarms=$((alarms + failed - cut_ends))
}

# try SYSTEM TITLE TIMERS HOLD: sets stable if traffic always recovered, and
# there was no false alarm.
try() {
	local gaps=() cells=() duplicated=0 alarms=0 longest=0 flaw='' seed=0
	local round gap

	stable=''
	for ((round = 0; round < rounds; round++)); do
		run_round "$1" "$4"
		[[ $flaw ]] || continue
		row "$2, $3" "unstable: $flaw" - - - - -
		return
	done
	for gap in "${gaps[@]}"; do
		cells+=("$(ms "$gap")")
		((gap < longest)) || longest=$gap
	done
	row "$2, $3" "${cells[@]}" "$duplicated" "$alarms"
	((!alarms)) || return 0
	stable=yes
	((${best[$2]-longest} < longest)) || best[$2]=$longest
}

measure_spider() {
	local -A holds=([default]=150ms)
	local preset load=fabric

	for preset in "${presets[@]}"; do
		$load <<<"$(mesh && with_timers "preset: $preset")"
		load=replan
		try spider SPIDER "\`$preset\`" "${holds[$preset]-$hold}"
	done
}

measure_frr() {
	local setting misses interval

	fabric --no-apply <<<"$(mesh)"
	frr_start
	for setting in "${bfd_timers[@]}"; do
		read -r misses interval <<<"$setting"
		frr_set_timers "$misses" "$interval"
		try frr FRR "BFD $misses x $interval ms" 200ms
		[[ ! $stable ]] || break
	done
	frr_stop
}

# measure_batman IV|V
measure_batman() {
	local interval

	fabric --no-apply <<<"$(mesh)"
	batman_start "$1"
	for interval in "${batman_intervals[@]}"; do
		batman_set_interval "$interval"
		try batman batman-adv "$1, every $interval ms" $((15 * interval))ms
		[[ ! $stable ]] || break
	done
}

[[ ! ${SPIDER_CLOCK-} ]] || hasten_softirqs
table "The longest gap of $rounds at each step, at $rate packets/s:" \
	'System and timers' 'First cut' 'Second cut' 'Three at once' \
	'Down to a tree' Duplicated 'False alarms'
measure_spider
measure_frr
measure_batman IV
measure_batman V

for system in SPIDER FRR batman-adv; do
	[[ ${best[$system]-} ]] || fail "$system was stable at no setting"
done
peer=FRR
((best[FRR] <= ${best['batman-adv']})) || peer=batman-adv
target "Longest gap at most a tenth of the better peer's, $peer" \
	"$(ms "${best[SPIDER]}") against $(ms "${best[$peer]}")" \
	"10 * ${best[SPIDER]} <= ${best[$peer]}"
print_targets
