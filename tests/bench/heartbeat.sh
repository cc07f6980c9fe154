#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: 6.12
# clock: counted
#
# Data for three plots: loss against the two timers and heartbeats against
# reverse traffic, as in figures 7 and 8 of the SPIDER paper, and loss with and
# without preemption. As there, 1000 packets/s go one way between two nodes.
# Also what the link's size checks add to its heartbeats.
#
#	a === z

# shellcheck source=tests/bench/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/bench/chain-lib.sh
. "${0%/*}/chain-lib.sh"

rate=1000 cuts=10 window=1
heartbeats=(1 2 4 8 16 32 63 125 250 500 1000)
reverse_rates=(200 150 120 100 80 60 40 30 20 10 0)
if quick; then
	cuts=2 heartbeats=(1 125) reverse_rates=(200 20 0)
fi
declare -A excess=([reroute]=-1000 [preempt]=-1000)

# loss MODE HEARTBEAT TIMEOUT, in milliseconds: adds the mean to cells. At this
# rate a millisecond is a packet.
loss() {
	local bound=$(($2 + $3)) hold=$(($2 + $3 + 10))ms

	replan <<<"$(chain 2 &&
		with_timers "heartbeat: $2ms, timeout: $3ms, misses: 1" &&
		echo "protection: $1")"
	udp a z --cut a:east z --cycles $cuts --jitter "$2ms" --seed $((++seed)) \
		--linger 10ms
	cuts_survived || fail "a cut missed, or was not survived: $*"
	cells+=("$(ratio 'r[lost]' $cuts 1)")
	[[ $1 == reroute ]] || bound=$2
	((r[worst_lost] - bound < excess[$1])) ||
		excess[$1]=$((r[worst_lost] - bound))
}

measure_loss() {
	local seed=0 heartbeat timeout cells

	table "Packets lost in a silent cut, mean of $cuts:" 'Heartbeat, ms' \
		'Timeout '{10,25,50,100}' ms' "\`preempt\`, 100 ms"
	for heartbeat in "${heartbeats[@]}"; do
		cells=("$heartbeat")
		for timeout in 10 25 50 100; do
			loss reroute "$heartbeat" $timeout
		done
		loss preempt "$heartbeat" 100
		row "${cells[@]}"
		echo "${cells[*]}" >>"$tmp/loss"
	done
	cp "$tmp/loss" "$out/loss-timers.dat"
	cp "$tmp/loss" "$out/loss-preempt.dat"
	target "\`reroute\`: most lost beyond heartbeat + timeout is one, on the link" \
		"${excess[reroute]}" 'excess[reroute] <= 1'
	target "\`preempt\`: most lost beyond the heartbeat is one, on the link" \
		"${excess[preempt]}" 'excess[preempt] <= 1'
}

# Sets frames and octets to what z has sent on the primary link, and now to the
# time.
sample() {
	local end

	lab_find_end z:west a
	[[ $(lab_in "$wires" cat /proc/net/dev) =~ w$end:\ *([0-9]+)\ +([0-9]+) ]]
	octets=${BASH_REMATCH[1]} frames=${BASH_REMATCH[2]} now=${EPOCHREALTIME/[.,]/}
}

# overhead RATE: prints the frames a second that z sends besides that much data.
overhead() {
	local sender='' frames octets now before since extra

	if (($1)); then
		traffic udp "${host[z]}" "${host[a]}" "${ip4[a]}" --rate "$1" \
			--linger 1ms >/dev/null &
		sender=$!
	fi
	pause 0.2
	sample
	before=$frames since=$now
	pause $window
	sample
	if [[ $sender ]]; then
		kill "$sender"
		wait "$sender"
	fi
	# The window's ends can cut off a packet.
	extra=$((1000000 * (frames - before) - $1 * (now - since)))
	ratio $((extra > 0 ? extra : 0)) $((now - since)) 1
}

measure_overhead() {
	local -A column=()
	local pace reverse

	for pace in 10 40 70 100; do
		replan <<<"$(chain 2 &&
			with_timers "heartbeat: $((1000000 / pace))us, timeout: 10ms")"
		start udp a z
		for reverse in "${reverse_rates[@]}"; do
			column[$reverse]+=" $(overhead "$reverse")"
		done
		stop
		flawless
	done
	table 'Heartbeat frames a second, by 1 / heartbeat:' \
		'Reverse packets/s' {10,40,70,100}/s
	for reverse in "${reverse_rates[@]}"; do
		# shellcheck disable=SC2086
		row "$reverse" ${column[$reverse]}
		echo "$reverse${column[$reverse]}" >>"$tmp/overhead"
	done
	cp "$tmp/overhead" "$out/overhead.dat"
}

# An idle link carries hellos of two lengths, so its frames and bytes tell how
# many were size checks.
measure_size_checks() {
	local hello=92 full=1546 frames octets now before since checks preset

	table 'What one end of an idle link sends in a second:' Timers Frames Bytes \
		'Size checks' 'Their bytes'
	for preset in default paper; do
		replan <<<"$(chain 2 && with_timers "preset: $preset")"
		pause 1
		sample
		before=("$frames" "$octets") since=$now
		pause 6
		sample
		frames=$((frames - before[0])) octets=$((octets - before[1]))
		check "($octets - hello * $frames) % (full - hello) == 0"
		checks=$(((octets - hello * frames) / (full - hello)))
		check 'checks > 0'
		row "\`$preset\`" "$(ratio "1000000 * frames" 'now - since' 1)" \
			$((1000000 * octets / (now - since))) \
			"$(ratio "1000000 * checks" 'now - since' 1)" \
			$((1000000 * checks * full / (now - since)))
		target "\`$preset\`: at most two size checks a second" \
			"$(ratio "1000000 * checks" 'now - since' 1)" \
			'1000000 * checks <= 2 * (now - since)'
	done
}

fabric <<<"$(chain 2)"
# At long heartbeats the link is mostly cut, and ARP would give up on the peer.
on_host a ip neighbour replace "${ip4[z]}" lladdr "${mac[z]}" dev eth0
frames z a --linger 1ms
measure_size_checks
measure_loss
measure_overhead
print_targets
