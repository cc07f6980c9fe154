#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: tests/bench/planner.sh [TOPOLOGY...]
#
# Measures the planner on this machine, without a guest: state per node on the
# SPIDER paper's grids, and time and memory on generated networks and on each
# TOPOLOGY, which is any file that "spiderctl import" reads, and how those grow
# with the demands. Prints Markdown, and exits with 1 if a target is missed.
#
# Times are CPU time. The planner has one thread and waits for nothing, so that
# is the time that passes on an idle machine.

set -euo pipefail
top=$(realpath "$(dirname "$0")/../..")
PATH=$top:$PATH
export LC_ALL=C
tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT
missed=0

# The mean and the most rules per node in the paper's table 2, by grid size.
declare -A paper=(
	[5]="775 968" [6]="1115 1603" [7]="1670 2404" [8]="2232 3726"
	[9]="2884 4509" [10]="3584 6153" [11]="4249 7558" [12]="5124 9697"
	[13]="6218 11025" [14]="7151 15436" [15]="8461 16347"
)

# row MET CELL...: prints a row whose last cell is a target.
row() {
	local verdict=met

	if ((!$1)); then
		verdict=MISSED
		missed=1
	fi
	printf '| %s ' "${@:2:$#-2}"
	printf '| %s: %s |\n' "${!#}" $verdict
}

# state SIZE BACKUP: prints the mean, the most, and the faults among the most.
state() {
	{
		spiderctl generate grid "$1x$1" --outer
		echo "backup: $2"
	} | spiderctl -j check - | jq -r '.state |
		map({all: (.entries + .faults), faults}) |
		[(map(.all) | add / length | round), max_by(.all)[]] | @tsv'
}

grids() {
	local size mean most faults its_mean its_most cells backup

	echo "Entries and fault records per node: mean / most (of which fault records;"
	echo "share of the paper's most). The paper's backups are disjoint too."
	echo
	echo "| Grid | Paper's rules | \`backup: detour\` | \`backup: disjoint\` | Target for disjoint |"
	echo '|---|--:|--:|--:|---|'
	for size in {5..15}; do
		read -r its_mean its_most <<<"${paper[$size]}"
		cells=()
		for backup in detour disjoint; do
			state "$size" $backup >"$tmp/state"
			read -r mean most faults <"$tmp/state"
			cells+=("$mean / $most ($faults; $((100 * most / its_most))%)")
		done
		row $((5 * most <= its_most)) "${size}x$size" \
			"$its_mean / $its_most" "${cells[@]}" 20%
	done
}

# network NODES LINKS: a plan like a carrier's, which is long, thin chains with
# a few cross-links. Random points are joined by their shortest spanning tree,
# and then each in turn, leaves first, to the nearest one several hops away.
network() {
	awk -v nodes="$1" -v links="$2" '
		function random() {
			seed = seed * 16807 % 2147483647
			return seed / 2147483647
		}
		function apart(a, b) {
			return sqrt((x[a] - x[b]) ^ 2 + (y[a] - y[b]) ^ 2)
		}
		function join(a, b) {
			near[a, ++ports[a]] = b
			near[b, ++ports[b]] = a
			printf "  - {endpoints: [n%d:p%d, n%d:p%d], delay: %dus}\n",
				a, ports[a], b, ports[b], 1 + 5000 * apart(a, b)
			links--
		}
		function mark(at, from, hops, i) {
			close_to[at] = from
			for (i = 1; hops && i <= ports[at]; i++)
				mark(near[at, i], from, hops - 1)
		}
		function cross(a, b, best) {
			mark(a, a, 5)
			for (b = 1; b <= nodes; b++)
				if (close_to[b] != a &&
				    (!best || apart(a, b) < apart(a, best)))
					best = b
			join(a, best)
		}
		BEGIN {
			seed = 1
			print "version: 1\nnodes:"
			for (n = 1; n <= nodes; n++) {
				x[n] = random()
				y[n] = random()
				parent[n] = 1
				printf "  n%d: {id: %d}\n", n, n
			}
			print "links:"
			for (joined = 1; joined < nodes; joined++) {
				for (n = 2 + (add = 0); n <= nodes; n++)
					if (!ports[n] && (!add || apart(n, parent[n]) < least)) {
						least = apart(n, parent[n])
						add = n
					}
				join(add, parent[add])
				for (n = 2; n <= nodes; n++)
					if (apart(n, add) < apart(n, parent[n]))
						parent[n] = add
			}
			for (degree = 1; links > 0; degree++)
				for (n = 1; n <= nodes && links > 0; n++)
					if (ports[n] == degree)
						cross(n)
		}'
}

# measure NAME JOB STATUS SECONDS ARGUMENT...: times spiderctl, which must exit
# with STATUS within SECONDS and a gigabyte.
measure() {
	local status=0 user system kilobytes ms

	/usr/bin/time -q -o "$tmp/time" -f '%U %S %M' \
		spiderctl "${@:5}" >/dev/null 2>"$tmp/said" || status=$?
	((status == $3)) || cat "$tmp/said" >&2
	read -r user system kilobytes <"$tmp/time"
	ms=$((10 * (10#${user/./} + 10#${system/./})))
	row $((status == $3 && ms < 1000 * $4 && kilobytes * 1024 < 10 ** 9)) \
		"$1" "$2" "$ms ms" "$((kilobytes / 1024)) MiB" "$4 s, 1 GB"
}

# speed NAME PLAN
speed() {
	local nodes links busiest name

	spiderctl -j check "$2" >"$tmp/check"
	nodes=$(jq .nodes "$tmp/check")
	links=$(jq .links "$tmp/check")
	busiest=$(jq -r '.state | max_by(.entries).node' "$tmp/check")
	name="${1//|/\\|}, $nodes nodes, $links links"
	if ((nodes <= 200)); then
		measure "$name" 'Write out all pairs' 0 2 plan "$2"
		spiderctl plan "$2" >"$tmp/complete.yaml"
		measure "$name" 'Read that back, compile a share' 0 10 \
			check "$tmp/complete.yaml" --node "$busiest"
	fi
	measure "$name" "Compile the busiest node's share" 0 10 \
		check "$2" --node "$busiest"
}

# many COUNT: a plan with that many demands between its two nodes.
many() {
	echo 'version: 1
nodes: {a: {id: 1}, b: {id: 2}}
links: [endpoints: [a:p, b:p], endpoints: [a:q, b:q]]
demands:'
	seq "$1" | awk '{
		printf "  - {from: %s, to: %s, match: {dst-port: %d}}\n",
			$1 % 2 ? "a" : "b", $1 % 2 ? "b" : "a", ($1 + 1) / 2
	}'
}

limits() {
	local i

	many 100000 >"$tmp/plan.yaml"
	measure '100,000 demands' 'Compile a share' 0 2 \
		check "$tmp/plan.yaml" --node a
	many 1000000 >"$tmp/plan.yaml"
	measure '1,000,000 demands' Refuse 1 1 check "$tmp/plan.yaml"
	seq 160000 | awk 'BEGIN { print "demands:" } {
		print "- from: a\n  to: z\n  backups:"
		for (i = 0; i < 10; i++)
			print "  - {link: [c, d], path: [a, b, e, f, g, h, i, j, k, l, z]}"
	}' >"$tmp/plan.yaml"
	measure '160,000 demands in 96 MiB' Refuse 1 1 check "$tmp/plan.yaml"
	echo 'x-0: &a0 [x, x]' >"$tmp/plan.yaml"
	for i in {1..60}; do
		echo "x-$i: &a$i [*a$((i - 1)), *a$((i - 1))]"
	done >>"$tmp/plan.yaml"
	measure 'Aliases doubled 60 times' Refuse 1 1 check "$tmp/plan.yaml"
	head -c 1M /dev/zero | tr '\0' '[' >"$tmp/plan.yaml"
	measure 'Nested a million deep' Refuse 1 1 check "$tmp/plan.yaml"
}

# cost TIMES COMMAND...: sets ms to the least of three CPU times for running it
# so often, and kilobytes to its memory.
cost() {
	local TIMEFORMAT='%3U %3S' user system took i

	/usr/bin/time -o "$tmp/time" -f %M "${@:2}" >/dev/null
	read -r kilobytes <"$tmp/time"
	ms=''
	for _ in 1 2 3; do
		{ time for ((i = 0; i < $1; i++)); do
			"${@:2}" >/dev/null
		done; } 2>"$tmp/time"
		read -r user system <"$tmp/time"
		took=$((10#${user/./} + 10#${system/./}))
		ms=$((${ms:-took} < took ? ${ms:-took} : took))
	done
}

tenths() {
	echo "$(($1 / 10)).$(($1 % 10))"
}

# grows JOB COMMAND...: PLAN in the command stands for each size of plan.
grows() {
	local command=("${@:2}") ms kilobytes small_ms small_kilobytes time memory

	cost 10 "${command[@]/#PLAN/$tmp/small.yaml}"
	small_ms=$ms small_kilobytes=$kilobytes
	cost 1 "${command[@]/#PLAN/$tmp/large.yaml}"
	time=$((100 * ms / small_ms)) memory=$((10 * kilobytes / small_kilobytes))
	row $((time <= 125 && memory <= 100)) "$1" \
		"$((small_ms / 10)) ms, $((small_kilobytes / 1024)) MiB" \
		"$ms ms, $((kilobytes / 1024)) MiB" \
		"$(tenths $time), $(tenths $memory)" '12.5, 10'
}

growth() {
	local render=$top/build/ctl/render

	make -s -C "$top/userspace-ctl" render
	many 10000 >"$tmp/small.yaml"
	many 100000 >"$tmp/large.yaml"
	echo 'CPU time and memory at ten times the demands. Each job starts from the file,'
	echo 'and sorts, which takes 12.5 times as long.'
	echo
	echo '| Job | 10,000 | 100,000 | Ratios | Target |'
	echo '|---|--:|--:|--:|---|'
	grows 'plan' spiderctl plan PLAN
	grows 'check' spiderctl check PLAN
	grows 'Compile, encode and decode a share' "$render" PLAN a encode
	grows 'And print show demands' "$render" PLAN a demands
	grows 'And print -j show config' "$render" -j PLAN a config
	grows 'And print -s metrics' "$render" -s PLAN a metrics
	grows 'And print apply --dry-run' "$render" PLAN a diff
}

grids
echo
echo '| Plan | Job | CPU time | Memory | Target |'
echo '|---|---|--:|--:|---|'
network 197 245 >"$tmp/plan.yaml"
speed "Generated, of Cogentco's size" "$tmp/plan.yaml"
network 754 899 >"$tmp/plan.yaml"
speed "Generated, of Kdl's size" "$tmp/plan.yaml"
for file; do
	if ! spiderctl import "$file" >"$tmp/plan.yaml" 2>"$tmp/said"; then
		cat "$tmp/said" >&2
		exit 1
	fi
	speed "$(basename "$file")" "$tmp/plan.yaml"
done
limits
echo
growth
exit $missed
