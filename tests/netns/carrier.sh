#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# debug: on request
#
# Loss of carrier fails over at once, under timers that take seconds to notice
# silence.
#
#	a --- d
#	 \   /
#	  `e'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

fabric <<EOF
$(topology a-d a-e e-d)
timers: {heartbeat: 1s, timeout: 1s, misses: 3}
EOF

step 'carrier'
# The ends lose it one after the other, the second named first. Until a sender's
# own has, its frames are lost as in any silent cut.
for ends in 'a d' 'd a'; do
	read -r from to <<<"$ends"
	udp "$from" "$to" --unplug "$to" "$from" --cycles 2 --jitter 5ms
	recovered
	check 'r[cut_worst_lost] <= 3'
done

lab_cut --carrier a d
takes a d 'a e d'
eventually port_is a to-d status no-carrier
lab_repair
eventually goes a d 'a d'

step "the node's own interface goes down"
udp a d --down "${node[a]}:to-d" --rest 800ms
recovered
check 'r[cut_worst_lost] <= 3'

step 'silence, for comparison'
udp a d --cut a d --no-repair
check 'r[carried] > 0' 'r[unrecovered] == 1'
