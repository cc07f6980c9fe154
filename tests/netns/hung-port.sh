#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# A port takes frames and never sends them, as when a NIC hangs. That costs no
# more than a silent cut: the frames in its queue do not fill their socket.
#
#	a -|- d          a sends from spider0
#	 `-e-'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

base=$(endpoints=d topology a-d a-e e-d | sed '/^  a:/s/, transit: true//')
fabric <<<"$base"
rate=4000

# hang NODE PORT udp|tcp FROM TO [OPTION...]
hang() {
	lab_settle a d
	eventually goes "$4" "$5" "$4 $5"
	start "${@:3}"
	on "$1" tc qdisc add dev "$2" root plug limit 1500000
	pause 0.3
	stop
	warns "$1" "$2 is down"
	on "$1" tc qdisc del dev "$2" root
}

as_a_cut() {
	check 'r[lost] > 0' 'r[lost] <= rate * 45 / 1000' 'r[send_errors] == 0'
}

step 'UDP from the node itself'
hang a to-d udp a d --size 1400 --usual-buffer
as_a_cut

step 'UDP from a container on an edge port'
hang d to-a udp d a --size 1400 --usual-buffer
as_a_cut

step 'TCP'
hang a to-d tcp a d --rate 5000000 --timeout 1s
check 'r[intact]' 'r[retransmits] > 0'

step 'lossless'
replan <<<"$base
protection: lossless"
hang a to-d udp a d --size 1400 --usual-buffer
flawless
