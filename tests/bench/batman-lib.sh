# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2004,SC2154
#
# The kernel's batman-adv on a lab's wiring. The caller has each link's cost in
# cost[A-B], unless it is 1.

batman_node() {
	local ns=${node[$1]} end

	lab_batch ip "$ns" link add name bat0 type batadv ra "BATMAN_$2"
	lab_hush "$ns" bat0
	for end in ${node_ends[$1]}; do
		lab_batch ip "$ns" link set dev "${end_port[end]}" mtu 1600 \
			master bat0 up
	done
	lab_batch ip "$ns" link set dev bat0 up
	[[ ! ${host_port[$1]-} ]] || bridge_ports "$1" edge bat0
	lab_flush
	# Aggregation would hold each message back for up to 100 ms.
	on "$1" batctl meshif bat0 aggregation 0
	on "$1" batctl meshif bat0 bridge_loop_avoidance 0
}

# batman_start IV|V
batman_start() {
	local name link

	modprobe batman-adv
	for name in "${nodes[@]}"; do
		batman_node "$name" "$1"
	done
	for link in "${!cost[@]}"; do
		on "${link%-*}" batctl hardif "to-${link#*-}" hop_penalty \
			$((20 * (${cost[$link]} - 1)))
	done
}

# batman_set_interval MILLISECONDS: of originator messages.
batman_set_interval() {
	local name

	for name in "${nodes[@]}"; do
		on "$name" batctl meshif bat0 orig_interval "$1"
	done
	batman_interval=$1
}

batman_restore() {
	lab_repair
	# A link's quality is judged by its last 64 messages.
	pause "$(ratio "1000 + 80 * $batman_interval" 1000)"
}

# It declares no link down. A false alarm shows only as traffic that is lost, or
# leaves its link.
batman_failures() {
	echo 0
}
