#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# nics: 3
#
# Across a real driver, GRO merges TCP at the egress. With it or without, data
# arrives intact over a failover and the return, no frame is counted as lost,
# and no port fails but those of the cut link.
#
#	a === b =X= d
#	 `========='

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/netns/nic-lib.sh
. "${0%/*}/nic-lib.sh"

base="$(topology a-b b-d 'a-d cost: 3')
mtu: $nic_mtu
timers: {probe: 10ms}"

# more_than FRAMES PORT: whether that many have come to d by it.
more_than() {
	(($(frames_in "${node[d]}" "$2") > $1))
}

# flows_by PORT: far more than hellos would account for.
flows_by() {
	eventually more_than $(($(frames_in "${node[d]}" "$1") + 200)) "$1"
}

# exercise on|off: with GRO so. It takes half a second to find a lost frame.
exercise() {
	local failed arrived delivered name

	nic_features gro "$1"
	failed=$(failures a b d)
	arrived=$(frames_in "${node[d]}" to-b)
	delivered=$(frames_in "${host[d]}" eth0)
	start tcp a d --rate 2000000
	pause 0.6
	arrived=$(($(frames_in "${node[d]}" to-b) - arrived))
	delivered=$(($(frames_in "${host[d]}" eth0) - delivered))
	step "$encapsulation, $protection, GRO $1: $arrived frames became $delivered"
	check 'arrived > 500'
	if [[ $1 == on ]]; then
		check '3 * delivered < arrived'
	else
		check '3 * delivered > 2 * arrived'
	fi

	lab_cut --one-way b d
	flows_by to-a
	lab_repair b d
	flows_by to-b
	stop
	check 'r[intact]'
	[[ $protection != lossless ]] || check 'r[retransmits] == 0'
	same "$(failures a b d)" $((failed + 2))
	for name in a b d; do
		[[ $(show $name ports) != *loss_ago_ms* ]] || fail "$name has found loss"
	done
}

nic_wire <<<"$base"
for encapsulation in raw geneve; do
	for protection in reroute lossless; do
		nic_plan <<-EOF
			$base
			encapsulation: $encapsulation
			protection: $protection
		EOF
		exercise on
		exercise off
	done
done
