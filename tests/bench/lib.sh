# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Sourced by every benchmark that needs the module: the tests' lab, and tables.

# shellcheck source=tests/netns/lib.sh
. "${BASH_SOURCE[0]%/*}/../netns/lib.sh"

out=${SPIDER_OUT:-$tmp}
rate=10000
targets=()
at_exit=() # functions to call before the lab goes

counted() {
	[[ ${SPIDER_CLOCK-} == counted ]]
}

quick() {
	[[ ${SPIDER_QUICK-} ]]
}

# Says what the figures were measured on.
describe_machine() {
	local release

	read -r release </proc/sys/kernel/osrelease
	if counted; then
		echo "Emulated: Linux $release on the counted clock, one CPU for all nodes."
	elif [[ ${SPIDER_CLOCK-} ]]; then
		echo "Emulated: Linux $release in real time, $(nproc) CPUs for all nodes."
	else
		echo "Linux $release, $(nproc) CPUs for all nodes:$(
			sed -n '/^model name/{s/[^:]*://p;q}' /proc/cpuinfo
		)."
	fi
	! quick || echo 'A quick run: too few samples to quote.'
}

# on_link is the percentage of the traffic that must be on a link before its cut.
# A real machine stalls, and the short timers then fail over for a while.
if counted; then
	cost_unit=instructions
	lead=5ms hold=15ms rest=90ms on_link=75
else
	cost_unit=nanoseconds
	lead=100ms hold=100ms rest=250ms on_link=10
fi

row() {
	printf '| %s ' "$@"
	printf '|\n'
}

# table TITLE HEADING...: all columns but the first hold numbers.
table() {
	printf '\n%s\n\n' "$1"
	row "${@:2}"
	printf '|---|'
	printf -- '--:|%.0s' "${@:3}"
	printf '\n'
}

# ratio A B [DECIMALS]: prints A / B, rounded.
ratio() {
	local decimals=${3:-2} scale scaled

	scale=$((10 ** decimals))
	scaled=$(((2 * scale * ($1) / ($2) + 1) / 2))
	printf "%d.%0${decimals}d" $((scaled / scale)) $((scaled % scale))
}

# ms MICROSECONDS
ms() {
	printf '%s ms' "$(ratio "$1" 1000)"
}

# target TEXT FIGURE EXPRESSION: it is met if the arithmetic holds.
target() {
	local verdict=met

	(($3)) || verdict=MISSED
	targets+=("| $1 | $2 | $verdict |")
}

# The runner looks for the word MISSED.
print_targets() {
	printf '\n| Target | Measured | Result |\n|---|--:|---|\n'
	printf '%s\n' "${targets[@]}"
}

# within PERCENT A B: prints the expression for "B is that close to A".
within() {
	echo "100 * $3 <= (100 + $1) * $2 && 100 * $3 >= (100 - $1) * $2"
}

# with_timers KEYS: frequent probes find a repair within $rest, which shortens
# the run and has no part in finding a failure.
with_timers() {
	echo "timers: {$1, probe: 10ms}"
}

kernel_memory() {
	local key kib sum=0

	# What a replaced plan held is freed after a grace period.
	pause 0.2
	while read -r key kib _; do
		case $key in
		Slab: | VmallocUsed: | Percpu:) sum=$((sum + kib)) ;;
		esac
	done </proc/meminfo
	echo $((1024 * sum))
}

# matches COUNT FROM TO [KEY]: prints a demand for each port from 1 to COUNT.
matches() {
	echo demands:
	seq -f "  - {from: $2, to: $3, match: {${4:-dst-port}: %.0f}}" "$1"
}

# median NUMBER...
median() {
	local sorted

	mapfile -t sorted < <(printf '%s\n' "$@" | sort -n)
	echo "${sorted[$# / 2]}"
}

# Prints the median of the last run's longest gaps, one from each cut.
median_gap() {
	local cycle gaps=()

	for ((cycle = 1; cycle <= r[cycles]; cycle++)); do
		gaps+=("${r[cycle${cycle}_cut_gap_us]}")
	done
	median "${gaps[@]}"
}

# Whether each cut of the last run hit the traffic, which got round it and came
# back. Otherwise its figures would flatter.
cuts_survived() {
	local expected=$((rate * ${lead%ms} * on_link / 100000))

	((r[carried] >= expected && r[returned] >= expected)) &&
		((r[gap_us] < 1000 * ${hold%ms}))
}

# A peer's nodes have no ports to show.
explain() {
	local key

	for key in "${!r[@]}"; do
		[[ $key != cycle[0-9]* ]] || unset "r[$key]"
	done
	dump r >&2
}

end_benchmark() {
	local status=$? function

	set +e
	trap - ERR
	for function in "${at_exit[@]}"; do
		("$function")
	done
	(exit $status)
	clean_up
}

trap end_benchmark EXIT
describe_machine
