#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1
#
# A port gets a new MAC address, and the frames that tell of it are lost. Its
# neighbour finds out all the same.
#
#	a --- d
#	 `-e-'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

fabric <<<"$(topology a-d a-e e-d)"
rate=1000 serial=10
declare -A next=()

# will_lose NODE PEER COUNT: the first frames from its next address. They are
# those within a policer's rate, whose bucket starts empty.
will_lose() {
	next[$1]=02:00:00:00:aa:$((++serial))
	inside "$1" "$2" tc qdisc add dev WIRE clsact
	inside "$1" "$2" tc filter add dev WIRE egress \
		u32 match ether src "${next[$1]}" \
		action police pkts_rate 4 pkts_burst "$3" conform-exceed ok/drop
	pause $((($3 + 3) / 4))
}

# heals FROM TO [--both]: within a second, and the link is still in use.
heals() {
	local name
	local -A peer=([a]=d [d]=a)

	start udp "$@"
	for name in "${!next[@]}"; do
		on "$name" ip link set "to-${peer[$name]}" address "${next[$name]}"
	done
	pause 1
	for name in "${!next[@]}"; do
		same "$(port "${peer[$name]}" "to-$name" peer_address)" "${next[$name]}"
		inside "$name" "${peer[$name]}" tc qdisc del dev WIRE clsact
	done
	stop
	next=()
	check 'r[worst_lost] < rate' 'r[duplicated] == 0'
	lab_settle a d
	eventually goes a d 'a d'
	carries a d
}

for lost in 2 8; do
	step "traffic both ways, $lost frames lost"
	will_lose d a $lost
	heals a d --both
done

step 'only toward it'
will_lose d a 2
heals a d

step 'only from it'
will_lose d a 2
heals d a

step 'both ends at once'
will_lose a d 3
will_lose d a 3
heals a d --both
