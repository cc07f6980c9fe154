#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: 6.1
# clock: counted
#
# What a frame costs at a transit node and at the edges, beside the Linux
# bridge, and the memory that a transit node needs for a demand.
#
#	host --- a === n2 === n3 === n4 === n5 === z --- host
#
# A hop is a quarter of what 6 nodes cost more than 2. The edges are what 2 nodes
# cost more than none. Each figure includes the veth pair that a node sends on.

# shellcheck source=tests/bench/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/bench/chain-lib.sh
. "${0%/*}/chain-lib.sh"

demands=10000
declare -A whole=() hop=() edges=()

# profile NAME: lists the functions that a frame spends its time in.
profile() {
	local count=10000 period=19997 took

	[[ ${SPIDER_PROFILE-} ]] || return 0
	flood a z $count perf record -q -N -B -e cpu-clock -c $period -a \
		-o "$tmp/perf" --
	table "Profile of $1, in $cost_unit for each frame:" Function Cost
	perf script -i "$tmp/perf" --kallsyms /proc/kallsyms -F comm,ip,sym |
		awk -v period=$period -v count=$count '
			/^ *kpktgend/ { samples[$NF]++ }
			END {
				for (name in samples)
					printf "| %s | %d |\n", name,
						samples[name] * period / count
			}' | sort -k 4nr | sed -n 1,45p
}

# load_many LENGTH: sets memory to what a demand takes on a transit node.
load_many() {
	local before

	replan a z <<<"$(chain "$1" && matches $demands a z)"
	(($1 > 2)) || return 0
	before=$(kernel_memory)
	lab_apply "$plan" "${nodes[@]:1:$1-2}"
	memory=$((($(kernel_memory) - before) / ($1 - 2) / demands))
}

measure() {
	frame_cost a z
	whole[$1$2]=$cost
	echo "$1, $2 nodes: $cost $cost_unit" >&2
}

measure_spider() {
	local mode

	fabric --direct <<<"$(chain "$1")"
	measure reroute "$1"
	profile "$1 nodes"
	load_many "$1"
	measure many "$1"
	for mode in preempt lossless; do
		replan <<<"$(chain "$1")"$'\n'"protection: $mode"
		measure $mode "$1"
	done
}

# report KEY TITLE
report() {
	hop[$1]=$(((whole[${1}6] - whole[${1}2]) / 4))
	edges[$1]=$((whole[${1}2] - whole[none0]))
	row "$2" "${hop[$1]}" "$(ratio "hop[$1]" 'hop[bridge]')" \
		"${edges[$1]}" "$(ratio "edges[$1]" 'edges[bridge]')"
}

no_chain
measure none 0
for length in 2 6; do
	bridge_chain $length
	measure bridge $length
	measure_spider $length
done

table "In $cost_unit for each 64-byte frame:" Nodes \
	'Transit hop' 'Of a bridge' 'Ingress and egress' 'Of two bridges'
report bridge 'Linux bridge'
report reroute 'SPIDER, reroute'
report many 'SPIDER, reroute, 10,000 demands'
report preempt 'SPIDER, preempt'
report lossless 'SPIDER, lossless'

figure=$(ratio 'hop[reroute]' 'hop[bridge]')
target 'Transit hop at most 0.75 of a bridge' "$figure" \
	'100 * hop[reroute] <= 75 * hop[bridge]'
target 'Transit hop at most 0.65 of a bridge' "$figure" \
	'100 * hop[reroute] <= 65 * hop[bridge]'
target 'Ingress and egress at most two bridges' \
	"$(ratio 'edges[reroute]' 'edges[bridge]')" \
	'edges[reroute] <= edges[bridge]'
target 'Hop with 10,000 demands within 10% of that with one' \
	"$(ratio 'hop[many]' 'hop[reroute]')" \
	"$(within 10 'hop[reroute]' 'hop[many]')"
target 'Lossless hop at most twice a reroute hop' \
	"$(ratio 'hop[lossless]' 'hop[reroute]')" \
	'hop[lossless] <= 2 * hop[reroute]'
target 'At most 512 bytes for a transit demand with a backup' "$memory bytes" \
	'memory <= 512'
print_targets
