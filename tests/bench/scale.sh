#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: 6.12
# clock: counted
#
# What a demand and a learned address cost, among 10,000 and among 100,000.
#
#	host --- a === z --- host

# shellcheck source=tests/bench/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/bench/chain-lib.sh
. "${0%/*}/chain-lib.sh"

usual=10000
! quick || usual=1000
large=$((10 * usual))
costs=()
declare -A figures=()

# note TITLE SIZE FIGURE
note() {
	[[ -v figures[$1$usual] ]] || costs+=("$1")
	figures[$1$2]=$3
}

# note_cpu TITLE SIZE ARGUMENT...: what a spiderctl command on node a takes.
note_cpu() {
	local TIMEFORMAT='%3U %3S' user system

	{ time on a spiderctl "${@:3}" >"$tmp/output"; } 2>"$tmp/time"
	read -r user system <"$tmp/time"
	note "$1, $cost_unit" "$2" \
		$(((10#${user/./} + 10#${system/./}) * 1000000 / $2))
}

# A pair of nodes has only 65,535 classes, so half go each way.
measure_demands() {
	local before

	{
		chain 2
		matches $(($1 / 2)) a z
		matches $(($1 / 2)) z a | tail -n +2
	} >"$tmp/large.yaml"
	before=$(kernel_memory)
	note_cpu 'Demand: apply' "$1" apply --node a "$tmp/large.yaml"
	note 'Demand: kernel memory, bytes' "$1" \
		$((($(kernel_memory) - before) / $1))
	note_cpu 'Demand: show' "$1" show demands
	check "$(grep -c dst-port "$tmp/output") >= $1 / 2"
	rm "$tmp/output" "$tmp/large.yaml"
	note_cpu 'Demand: remove' "$1" apply --node a "$plan"
}

# Both nodes learn each address.
measure_addresses() {
	local sources=$1 before took

	frames z a --src "$sink" --linger 1ms
	before=$(kernel_memory)
	flood a z "$1"
	note "Address: first frame, $cost_unit" "$1" "$took"
	note 'Address: kernel memory, bytes' "$1" \
		$((($(kernel_memory) - before) / 2 / $1))
	flood a z "$1"
	note "Address: later frame, $cost_unit" "$1" "$took"
	note_cpu 'Address: show' "$1" show fdb
	check "$(wc -l <"$tmp/output") > $1"
	rm "$tmp/output"
	on a spiderctl flush fdb
	on z spiderctl flush fdb
}

fabric --direct <<<"$(chain 2)"
load_pktgen
for size in $usual $large; do
	measure_addresses "$size"
done
for size in $usual $large; do
	measure_demands "$size"
done

table 'For each one:' Cost "Among $usual" "Among $large" Ratio
worst=0
for cost in "${costs[@]}"; do
	few=${figures[$cost$usual]} many=${figures[$cost$large]}
	row "$cost" "$few" "$many" "$(ratio many few)"
	((100 * many / few <= worst)) || worst=$((100 * many / few))
done
target 'At ten times the size, each costs at most 1.25 times as much' \
	"$(ratio worst 100)" 'worst <= 125'
print_targets
