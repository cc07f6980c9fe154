#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# Heartbeats add no frame to a link while traffic flows both ways, and none in
# the direction of one-way traffic, whose own frames carry the requests.
#
#	a --- d

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

fabric <<EOF
$(topology a-d)
timers: {$timers}
EOF

# The news that the link is up follows a little later.
pause 0.1

# measure A B OPTION...: the frames from A to B in 250 heartbeat intervals.
measure() {
	window "$1" "$2" 500ms
	udp a d "${args[@]}" "${@:3}"
	flawless
}

step 'both ways: the 5000 packets, and at most one size check'
measure a d --both
check 'r[carried] >= 4999' 'r[carried] <= 5002'
measure d a --both
check 'r[carried] >= 4999' 'r[carried] <= 5002'

step 'one way: only answers come back'
measure a d
check 'r[carried] >= 4999' 'r[carried] <= 5002'
measure d a
check 'r[carried] >= 200' 'r[carried] <= 500'

step 'sparse traffic: each of 50 packets carries a request'
requests=$(port a to-d requests_on_data)
measure a d --rate 100
check 'r[carried] <= 52' "$(port a to-d requests_on_data) >= $requests + 49"
same "$(port a to-d failures)" 0
