#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: 6.12
# clock: counted
# nics: 2
#
# Bulk TCP across a real driver, and an urgent packet's wait in a full queue,
# beside Linux bridges. $SPIDER_CASES chooses among the cases.
#
#	host --- a === n2 === z --- host

# shellcheck source=tests/bench/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/bench/nic-lib.sh
. "${0%/*}/nic-lib.sh"

choose_cases bridge vxlan tunnel raw geneve lossless preempt \
	veth-{raw,geneve,lossless,preempt} cake-{bridge,raw,geneve}

mebibytes=8
! quick || mebibytes=2
declare -A speed=() wait=()

# profile CASE: lists the functions that a transfer spends its time in.
profile() {
	local period=19997 args

	traffic_args a z --bytes $((mebibytes << 20))
	perf record -q -N -B -e cpu-clock -c $period -a -o "$tmp/perf" -- \
		traffic tcp "${args[@]}" >/dev/null
	table "Profile of $1, in $cost_unit for each KiB:" Function Cost
	perf script -i "$tmp/perf" --kallsyms /proc/kallsyms -F ip,sym |
		awk -v scale=$period -v kib=$((mebibytes << 10)) '
			{ samples[$NF] += scale / kib }
			END { for (name in samples) printf "| %s | %d |\n", name, samples[name] }' |
		sort -k 4nr | sed -n 1,45p
}

# transfer CASE
transfer() {
	local before merged

	build "$1"
	tcp a z --bytes $((1 << 20))
	before=$(received z)
	tcp a z --bytes $((mebibytes << 20))
	check 'r[intact]'
	merged=$(ratio 'r[segments]' $(($(received z) - before)) 1)
	speed[$1]=$((8 * r[sent] / r[time_us]))
	row "${title[${1#veth-}]}" "${speed[$1]}" "$merged" "${r[retransmits]}"
	[[ ! ${SPIDER_PROFILE-} ]] || profile "$1" >>"$tmp/profiles"
}

# transfers TITLE PATTERN
transfers() {
	local name heading=$1

	for name in "${cases[@]}"; do
		# shellcheck disable=SC2053 # A pattern.
		[[ $name == $2 ]] || continue
		[[ ! $heading ]] || table "$heading" Nodes Mbit/s 'Segments in a frame' Resent
		heading=''
		transfer "$name"
	done
}

# queue CASE: the transit node is offered half as much again as it may send.
# Told to ignore flows, cake has only the DSCP to go by.
queue() {
	local flows cells=()

	build "${1#cake-}"
	udp a z --count 1 --linger 1ms
	for flows in triple-isolate flowblind; do
		on n2 tc qdisc replace dev east root cake bandwidth 10mbit $flows
		start udp a z --size 1300 --rate 1400 --linger 1ms
		pause 0.3
		udp a z --tos $((46 << 2)) --rate 97 --count 30 --linger 500ms
		wait[$1-$flows]=${r[delay_us]}
		cells+=("$(ms "${r[delay_us]}")" "${r[lost]}")
		stop
		on n2 tc qdisc delete dev east root
	done
	row "${title[${1#cake-}]}" "${cells[@]}"
}

# at_least PERCENT CASE PEER TEXT
at_least() {
	[[ ${speed[$2]-} && ${speed[$3]-} ]] || return 0
	target "$4" "$(ratio "${speed[$2]}" "${speed[$3]}")" \
		"100 * ${speed[$2]} >= $1 * ${speed[$3]}"
}

transfers "$mebibytes MiB across e1000e:" '!(veth-*|cake-*)'
transfers "$mebibytes MiB across veth:" 'veth-*'

[[ ${cases[*]} != *cake-* ]] ||
	table 'Mean delay of 30 EF packets through a full cake queue of 10 Mbit/s:' \
		Nodes 'Default' Lost "\`flowblind\`" Lost
for name in "${cases[@]}"; do
	[[ $name != cake-* ]] || queue "$name"
done

at_least 95 raw bridge 'Raw: at least 0.95 of bridges'
at_least 101 raw vxlan 'Raw: ahead of bridges with VXLAN'
at_least 100 geneve tunnel 'Geneve: level with bridges with Geneve'
at_least 80 lossless raw "\`lossless\`: at least 0.8 of \`reroute\`"
at_least 80 veth-lossless veth-raw 'The same on veth'
if [[ ${wait[cake-geneve-flowblind]-} && ${wait[cake-bridge-flowblind]-} ]]; then
	target 'Geneve: EF waits at most 1 ms longer than behind bridges' \
		"$(ms "${wait[cake-geneve-flowblind]}")" \
		"${wait[cake-geneve-flowblind]} <= ${wait[cake-bridge-flowblind]} + 1000"
fi
((${#targets[@]} == 0)) || print_targets
[[ ! ${SPIDER_PROFILE-} ]] || cat "$tmp/profiles"
