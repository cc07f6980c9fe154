#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: 6.12
# clock: counted
#
# Lossless protection at the highest rate that the machine carries: what a
# silent cut then loses, repeats and reorders.
#
#	a --- b --- c -X- d
#	       \         /
#	        `-- e --'

# shellcheck source=tests/bench/lib.sh
. "${0%/*}/lib.sh"

headers=42 # Ethernet, IPv4 and UDP
flat_out=10000000
cuts=3
! quick || cuts=1
flaws=0 overflows=0

# plan_with TIMERS
plan_with() {
	five_nodes
	with_timers "$1"
	echo 'protection: lossless'
	echo 'replay-buffer: 64MiB'
}

# On the counted clock the traffic tool takes a real-time priority, with which
# a sender that never rests would keep the cuts from happening.
send() {
	SPIDER_CLOCK='' udp a d --size $((size - headers)) "$@"
}

# Sets carried to the frames a second that cross c-d without a cut.
offer() {
	local time_ms=$((4 * ${lead%ms})) args

	window c d "${time_ms}ms"
	send --linger 20ms "${args[@]}"
	carried=$((r[carried] * 1000 / time_ms))
}

# Sets rate to the highest at which the sender keeps to its schedule and all
# arrives, coming down in steps of 2% from what it sends flat out.
find_rate() {
	local carried

	rate=$flat_out
	offer
	for ((rate = carried; rate >= 1000; rate -= rate / 50)); do
		offer
		((100 * carried < 99 * rate || r[lost] || r[send_errors])) || return 0
	done
	fail 'no rate is carried without loss'
}

# measure TITLE TIMERS DETECTION_MS FRAME_BYTES
measure() {
	local size=$4 hold=$((2 * $3 + ${hold%ms}))ms rest=$(($3 + ${rest%ms}))ms
	local rate covered overflowed

	fabric < <(plan_with "$2")
	covered=$(spiderctl -j check "$plan" --frame-size "$size" |
		jq "[.replay_buffers[].covered_bps] | min / 8 / $size | floor")
	find_rate
	send --cut c d --cycles $cuts --jitter 5ms
	cuts_survived || fail "$1: a cut missed, or was not survived"
	check 'r[corrupt] == 0' "$(counter c replayed) > 0"
	overflowed=$(counter c replay_overflows)

	row "$1" "$size" "$rate" "$covered" "${r[sent]}" "$(counter c replayed)" \
		"${r[lost]}" "${r[duplicated]}" "${r[reordered]}" "$(ms "${r[gap_us]}")"
	flaws=$((flaws + r[lost] + r[duplicated] + r[reordered]))
	overflows=$((overflows + overflowed + $(counter d gaps)))
}

table "$cuts silent cuts and repairs in each row, with a replay buffer of 64 MiB:" \
	Timers 'Frame, bytes' 'Frames/s' "Covered, by \`check\`" Sent Replayed \
	Lost Duplicated Reordered 'Longest gap'
for size in 64 1514; do
	measure "\`default\`" 'preset: default' 40 $size
	measure "\`paper\`" 'preset: paper' 3 $size
done
measure "\`timeout: 100ms\`" 'timeout: 100ms' 310 64

target 'None lost, duplicated or reordered' $flaws 'flaws == 0'
target "No \`replay_overflows\` or \`gaps\`" $overflows 'overflows == 0'
print_targets
