#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12
#
# A link that reorders frames, and their counts with them, loses nothing and has
# not failed. If it loses them as well, that is still found.
#
#	a -~- d
#	 `-e-'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

fabric <<<"$(topology a-d a-e e-d)"

# shuffle NETEM_OPTION...: both ways.
shuffle() {
	inside a d tc qdisc replace dev WIRE root netem limit 100000 "$@"
	inside d a tc qdisc replace dev WIRE root netem limit 100000 "$@"
}

stays_up() {
	udp a d "$@"
	same "$(failures a d)" 0
	check 'r[lost] == 0' 'r[reordered] > r[sent] / 10'
	same "$(port a to-d loss_ago_ms) $(port d to-a loss_ago_ms)" 'null null'
}

step 'jitter'
shuffle delay 5ms 5ms
stays_up --both --rate 2000 --time 2s
step 'in bursts'
stays_up --burst 40 --pause 25ms --time 2s

step 'some frames overtake all others'
shuffle delay 12ms reorder 30%
stays_up --rate 3000 --time 1s
stays_up --burst 100 --pause 40ms --time 1s

step 'with loss'
start udp a d --both --rate 2000
inside a d tc qdisc replace dev WIRE root netem delay 5ms 5ms loss 50%
pause 0.5
stop
check 'r[lost] > 0' "$(failures a) == 1"
same "$(port a to-d status)" lossy
