#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# Broadcast, multicast and unknown unicast reach every other host exactly once,
# on a ring too. They are protected, so ARP and ND work during a failure.
#
#	a --- b
#	|     |
#	c --- d      c is a transit node

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

endpoints='a b d'
fabric --ipv6 <<EOF
$(topology a-b b-d a-c 'c-d cost: 2')
timers: {$timers}
EOF

floods() {
	local destination

	for destination in ff:ff:ff:ff:ff:ff 01:00:5e:01:02:03 \
		33:33:00:00:12:34 02:00:00:99:99:99; do
		frames a b "${host[d]}:eth0" "${host[a]}:eth0" \
			"${node[c]}:spider0" --dst $destination --count 10
		check 'r[at1_received] == 10' 'r[at1_intact] == 10' \
			'r[at2_received] == 10' 'r[at2_intact] == 10' \
			'r[at3_received] == 0' 'r[at4_received] == 0'
	done
}

step 'all is well'
floods
check "$(counter a flooded) >= 40"

step 'of the addresses that concern one cable, only that of STP crosses'
frames a b --dst 01:80:c2:00:00:00
check 'r[at1_intact] == 1'
for last in 01 02 03 0e; do
	frames a b "${node[a]}:edge" --dst 01:80:c2:00:00:$last --as-protocol
	check 'r[at1_received] == 0' 'r[at2_intact] == 1'
done

step 'a link is cut'
lab_cut a b
eventually port_is a to-b state down
floods

step 'hosts that have never met find each other'
same "$(on_host a ip neighbour)" ''
udp a b --both --count 10
flawless
udp a d -6 --both --count 10
flawless
