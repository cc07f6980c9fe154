#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1
#
# Lossless protection holds for as many frames as the buffer does, however long
# detection takes, and for frames that were still in the node's own queue.
#
#	a --- b --- c -X- d
#	       \         /
#	        `-- e --'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

base="$(five_nodes)
protection: lossless
replay-buffer: 64MiB"

step 'more than 10,000 frames to replay'
fabric <<<"$base
timers: {timeout: 100ms, misses: 10}"
udp a d --cut c d --hold 1200ms --rest 10ms
flawless
check "$(counter c replayed) > 10000"

step 'and more than 32 MiB of them'
lab_settle
eventually goes a d 'a b c d'
udp a d --cut c d --hold 1200ms --rest 10ms --rate 15000 --size 1472
flawless

replan <<<"$base
timers: {preset: paper}"

# The queue is 90 ms long when the link fails: 30 times the detection time.
for failure in --cut --cut-one-way --unplug; do
	step "frames in our own queue, $failure"
	lab_settle
	eventually goes a d 'a b c d'
	on c tc qdisc replace dev to-d root tbf rate 7mbit burst 3k limit 1m
	udp a d $failure c d --lead 200ms --hold 50ms --rest 10ms --linger 300ms
	flawless
	check 'r[carried] > 1000' 'r[delay_max_us] > 80000'
	on c tc qdisc del dev to-d root
done
