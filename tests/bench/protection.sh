#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: 6.12
# clock: counted
#
# The three protection modes beside Linux HSR, on a ring because HSR needs one.
# The nodes a and d are their own hosts, as HSR's are.
#
#	a --- b --- c --- d
#	 \               /
#	  `----- e -----'

# shellcheck source=tests/bench/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/bench/chain-lib.sh
. "${0%/*}/chain-lib.sh"

modes=(reroute preempt lossless)
cuts=20
! quick || cuts=2
declare -A total=() worst=() frame=()
have_hsr=yes
modprobe -q hsr || have_hsr=''

# ring [PRIMARY_DELAY BACKUP_DELAY]: two links of each way get the delay.
ring() {
	topology "a-b delay: ${1:-0s}" "b-c delay: ${1:-0s}" c-d \
		"a-e delay: ${2:-0s}" "e-d cost: 3, delay: ${2:-0s}" |
		sed 's/, edge: \[edge\]//'
	with_timers 'preset: paper'
}

start_hsr() {
	local name ends ns first second

	for name in "${nodes[@]}"; do
		read -r -a ends <<<"${node_ends[$name]}"
		ns=${node[$name]}
		first=${end_port[ends[0]]} second=${end_port[ends[1]]}
		[[ ! ${mac[$name]-} ]] ||
			lab_batch ip "$ns" link set dev "$first" address "${mac[$name]}"
		lab_batch ip "$ns" link set dev "$first" up
		lab_batch ip "$ns" link set dev "$second" up
		lab_batch ip "$ns" link add name hsr0 type hsr version 1 \
			slave1 "$first" slave2 "$second"
		lab_hush "$ns" hsr0
		lab_batch ip "$ns" link set dev hsr0 up
		[[ ${mac[$name]-} ]] || continue
		lab_batch ip "$ns" address add "${ip4[$name]}/8" dev hsr0
		host_dev[$name]=hsr0
	done
	lab_flush
	# Nodes learn each other's two addresses from supervision frames.
	pause 3
}

# each_mode OPTION PLAN COMMAND...: runs it with $mode set, HSR included.
each_mode() {
	local mode

	fabric "$1" <<<"$2"
	for mode in "${modes[@]}"; do
		[[ $mode == reroute ]] || replan <<<"$2"$'\n'"protection: $mode"
		"${@:3}"
	done
	[[ $have_hsr ]] || return 0
	mode=hsr
	fabric "$1" --no-apply <<<"$2"
	start_hsr
	"${@:3}"
}

# send OPTION...: also sets r[bytes] to what all the links carried.
send() {
	local link

	packets_before=() bytes_before=()
	count
	udp a d --linger 20ms "$@"
	count
	r[bytes]=0
	for link in "${!bytes[@]}"; do
		r[bytes]=$((r[bytes] + ${bytes[$link]}))
	done
}

# fail_often CYCLES FAILURE...: adds to the mode's totals.
fail_often() {
	local key

	send "${@:2}" --cycles "$1" --jitter 5ms --seed $((++seed))
	cuts_survived || fail "$mode: a cut missed, or was not survived"
	check 'r[corrupt] == 0'
	for key in cycles sent lost duplicated reordered bytes; do
		total[$mode.$key]=$((${total[$mode.$key]-0} + r[$key]))
	done
	((r[worst_lost] < ${worst[$mode]-0})) || worst[$mode]=${r[worst_lost]}
	echo "$mode, ${*:2}: ${r[lost]} lost, ${r[worst_lost]} at once," \
		"${r[reordered]} reordered, ${r[duplicated]} duplicated" >&2
}

# Every mode meets the same instants.
fail_every_way() {
	local seed=0 end

	send --count $((cuts * 250))
	! counted || flawless
	total[$mode.calm_bytes]=${r[bytes]} total[$mode.calm_sent]=${r[sent]}

	fail_often $cuts --cut a b
	fail_often $cuts --cut c d
	fail_often $cuts --stop c
	fail_often $((cuts / 2)) --cut-one-way c d
	# The data goes the other way, so that is where it must come back.
	lab_find_end d c
	fail_often $((cuts / 2)) --cut-one-way d c --watch "$wires:w$end"
}

fail_remotely() {
	local seed=10

	fail_often $((cuts / 2)) --cut c d
}

# HSR takes a frame off the ring only at the node that it is addressed to.
measure_cost() {
	local sink=${mac[d]}

	frame_cost a d
	frame[$mode]=$cost
}

# report MODE TITLE
report() {
	row "$2" "${total[$1.lost]}" "${worst[$1]}" \
		"${total[$1.duplicated]}" "${total[$1.reordered]}" \
		"$(ratio "${total[$1.calm_bytes]}" "${total[$1.calm_sent]}" 1)" \
		"$(ratio "${total[$1.bytes]}" "${total[$1.sent]}" 1)" "${frame[$1]}"
}

# bytes_target PREFIX WHEN
bytes_target() {
	local lossless reroute

	lossless=$((${total[lossless.$1bytes]} * ${total[reroute.$1sent]}))
	reroute=$((${total[reroute.$1bytes]} * ${total[lossless.$1sent]}))
	target "\`lossless\`: at most 1.05 times the bytes of \`reroute\`, $2" \
		"$(ratio $lossless $reroute 3)" '100 * lossless <= 105 * reroute'
}

each_mode --delays "$(ring)" fail_every_way
each_mode --delays "$(ring 400us 0s)" fail_remotely
each_mode --delays "$(ring 0s 400us)" fail_remotely
each_mode --direct "$(ring)" measure_cost

title="${total[reroute.cycles]} silent cuts and repairs, at $rate packets/s."
table "$title Bytes, on all links, and $cost_unit are for each packet:" Mode \
	Lost 'Most in one cut' Duplicated Reordered \
	'Bytes, no cuts' 'Bytes, with cuts' "${cost_unit^}"
for mode in "${modes[@]}"; do
	report "$mode" "\`$mode\`"
done
if [[ $have_hsr ]]; then
	report hsr 'Linux HSR'
else
	printf '\nThis kernel has no HSR to compare with.\n'
fi

flaws="${total[lossless.lost]}, ${total[lossless.duplicated]}"
flaws+=", ${total[lossless.reordered]}"
target "\`lossless\`: none lost, duplicated or reordered" "$flaws" \
	"${flaws//,/ +} == 0"
target "\`preempt\`: at most a heartbeat's 20 lost and one on the link, none twice" \
	"${worst[preempt]}, ${total[preempt.duplicated]}" \
	"worst[preempt] <= 21 && ${total[preempt.duplicated]} == 0"
bytes_target calm_ 'no cuts'
bytes_target '' 'with cuts'
print_targets
