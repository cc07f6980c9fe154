#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: 6.12
# clock: counted
#
# What a silent cut costs: with the paper's timers, with the fast ones, with many
# demands, and with the shortest timers that hold.
#
#	a --- b --- c --- d		a === z
#	       \         /
#	        `-- e --'
#
# On the left, b-c is a local failure and c-d a remote one. The pair on the right
# is where Open vSwitch competes, as its groups cannot bounce a frame.

# shellcheck source=tests/bench/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/bench/chain-lib.sh
. "${0%/*}/chain-lib.sh"
# shellcheck source=tests/bench/ovs-lib.sh
. "${0%/*}/ovs-lib.sh"

cuts=20 ovs_cuts=5 demands=10000
! quick || cuts=2 ovs_cuts=2
fast_gap=0

cut_and_repair() {
	udp "$@" --cycles $cuts --jitter 5ms
	cuts_survived
}

# cut_row TITLE A B [OPTION...]
cut_row() {
	cut_and_repair a d --cut "${@:2}"
	row "$1" "$(ratio 'r[cut_lost]' $cuts 1)" "${r[cut_worst_lost]}" \
		"${r[duplicated]}" "${r[repair_lost]}" "$(ms "$(median_gap)")" \
		"$(ms "${r[gap_us]}")"
}

# paper_row KIND A B
paper_row() {
	cut_row "\`paper\`, $1" "$2" "$3"
	target "\`paper\`, $1: at most 33 lost, none twice, none on return" \
		"${r[cut_worst_lost]}, ${r[duplicated]}, ${r[repair_lost]}" \
		'r[cut_worst_lost] <= 33 && !r[duplicated] && !r[repair_lost]'
}

fast_row() {
	cut_row "\`fast\`, $1" "${@:2}"
	((r[gap_us] < fast_gap)) || fast_gap=${r[gap_us]}
}

measure_presets() {
	local flows=(--flows "$demands" --source-port 1) one

	table "$cuts silent cuts for each row, at $rate packets/s:" Case \
		'Mean lost' 'Most lost' Duplicated 'Lost on return' \
		'Median gap' 'Longest gap'
	fabric <<<"$(five_nodes && with_timers 'preset: paper')"
	paper_row local b c
	paper_row remote c d

	replan <<<"$(five_nodes && with_timers 'preset: fast')"
	fast_row local b c
	fast_row remote c d "${flows[@]}"
	one=${r[gap_us]}

	# Each packet belongs to another demand.
	replan <<<"$(five_nodes && with_timers 'preset: fast' &&
		matches $demands a d src-port)"
	fast_row 'remote, 10,000 demands' c d "${flows[@]}"
	target 'Gap with 10,000 demands within 10% of that with one' \
		"$(ratio 'r[gap_us]' "$one")" "$(within 10 "$one" "${r[gap_us]}")"
}

# try_timers HEARTBEAT MISSES TIMEOUT, in microseconds. Clears stable if not.
try_timers() {
	local title="$1 us + $2 x $3 us" before alarms

	replan <<<"$(chain 2 &&
		with_timers "heartbeat: $1us, misses: $2, timeout: $3us")"
	before=$(failures a z)
	udp a z --count $((cuts * 1000))
	alarms=$(($(failures a z) - before))
	if ((alarms || r[lost])); then
		row "$title" $alarms - -
		stable=''
		return
	fi
	if ! cut_and_repair a z --cut a:east z; then
		row "$title" 'no return after a cut' - -
		stable=''
		return
	fi
	row "$title" 0 "$(ms "$(median_gap)")" "$(ms "${r[gap_us]}")"
	((r[gap_us] > shortest)) || shortest=${r[gap_us]}
}

# Packets come twice as often here, as no gap is shorter than two intervals.
measure_shortest() {
	local rate=20000 shortest=$((1 << 30)) stable=yes timers

	table "Shorter timers on two nodes, at $rate packets/s:" Timers \
		'False failovers' 'Median gap' 'Longest gap'
	for timers in '100 3 50' '50 3 25' '40 2 20' '20 2 10' '10 1 10'; do
		# shellcheck disable=SC2086
		[[ ! $stable ]] || try_timers $timers
	done
	target 'Gap at most 0.2 ms with the shortest stable timers' \
		"$(ms "$shortest")" 'shortest <= 200'
}

# ovs_protect NODE PORT: sends by PORT while BFD finds it alive, else its spare.
ovs_protect() {
	local main=$1-$2 spare=$1-$2-spare group=group_id=1,type=ff

	group+=,bucket=watch_port:$main,output:$main
	group+=,bucket=watch_port:$spare,output:$spare
	ovs-ofctl -O OpenFlow13 add-group "ovs-$1" "$group"
	ovs_rules "$1" "in_port=$1-edge,actions=group:1" \
		"in_port=$main,actions=$1-edge" "in_port=$spare,actions=$1-edge"
}

# Waits until both ends are up, and have left the slow pace that BFD starts at.
bfd_settle() {
	local end="Forwarding: true.*TX Interval: Approx $1ms.*RX Interval: Approx $1ms"
	local tries

	for ((tries = 0; tries < 20; tries++)); do
		pause 0.25
		[[ ! $(ovs-appctl bfd/show) =~ $end.*$end ]] || return 0
	done
	return 1
}

bfd_flaps() {
	ovs-vsctl get Interface a-east bfd_status:flap_count | tr -d '"'
}

# try_bfd MILLISECONDS. Traffic stops between cuts, as BFD takes seconds to
# come back.
try_bfd() {
	local bfd=(bfd:{enable=true,mult=3,min_tx="$1",min_rx="$1"})
	local gaps=() longest=0 flaps cut

	ovs-vsctl set Interface a-east "${bfd[@]}" -- \
		set Interface z-west "${bfd[@]}"
	for ((cut = 1; cut <= ovs_cuts; cut++)); do
		bfd_settle "$1" || break
		flaps=$(bfd_flaps)
		udp a z --cut a:a-east z --no-repair --seed $cut --jitter 20ms \
			--lead 100ms --hold 100ms --linger 10ms
		flaps=$(($(bfd_flaps) - flaps))
		lab_cut a:a-east z
		lab_repair
		((flaps <= 1 && r[carried] >= rate / 20 && !r[unrecovered])) || break
		gaps+=("${r[gap_us]}")
		((r[gap_us] < longest)) || longest=${r[gap_us]}
	done
	if ((${#gaps[@]} < ovs_cuts)); then
		row "Open vSwitch, BFD 3 x $1 ms" "unstable at cut $cut" - -
		return
	fi
	row "Open vSwitch, BFD 3 x $1 ms" $ovs_cuts \
		"$(ms "$(median "${gaps[@]}")")" "$(ms "$longest")"
	((ovs_gap && ovs_gap < longest)) || ovs_gap=$longest
}

measure_pair() {
	local ovs_gap=0 gap interval

	table "Two switches and two links, at $rate packets/s:" Switch Cuts \
		'Median gap' 'Longest gap'
	fabric <<<"$(chain 2 && with_timers 'preset: fast')"
	cut_and_repair a z --cut a:east z
	gap=${r[gap_us]}
	row "SPIDER, \`fast\`" $cuts "$(ms "$(median_gap)")" "$(ms "$gap")"
	((gap < fast_gap)) || fast_gap=$gap
	target "\`fast\`: longest gap at most 0.8 ms" "$(ms "$fast_gap")" \
		'fast_gap <= 800'

	ovs_chain 2
	ovs_protect a east
	ovs_protect z west
	for interval in 10 5 3 2 1; do
		try_bfd $interval
	done
	ovs_stop
	((ovs_gap)) || fail 'Open vSwitch was stable at no interval'
	target "\`fast\`: gap 10 times shorter than Open vSwitch's best" \
		"$(ratio "$ovs_gap" "$gap" 1) times" 'ovs_gap >= 10 * gap'
}

measure_presets
measure_pair
fabric <<<"$(chain 2)"
measure_shortest
print_targets
