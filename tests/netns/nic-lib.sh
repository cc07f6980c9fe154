# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
#
# Labs whose links are pairs of emulated NICs, for a test or benchmark with the
# line "# nics: PAIRS". End E of the lab is the guest's ethE. To the rest of the
# lab these are direct links, so lab_cut and lab_repair work.

# For hosts and plans. It leaves room for any header within the NICs' own 1500,
# above which e1000e receives in a much slower way.
nic_mtu=1400

# nic_prepare DEVICE: before it joins a lab. As QEMU does it, a NIC's TSO defeats
# GRO at the receiver.
nic_prepare() {
	ethtool -K "$1" tso off
}

# nic_wire [OPTION...] <PLAN: as "fabric --no-apply", with NICs that are up.
# shellcheck disable=SC2120
nic_wire() {
	local end ns port

	vm-nics on
	fabric --direct --no-apply "$@"
	for end in "${!end_node[@]}"; do
		ns=${node[${end_node[end]}]} port=${end_port[end]}
		((end % 2)) || lab_in "$ns" ip link delete dev "$port"
		nic_prepare "eth$end" >/dev/null
		ip link set dev "eth$end" netns "$ns" name "$port"
		lab_hush "$ns" "$port"
		lab_batch ip "$ns" link set dev "$port" up
	done
	nic_hosts
	for end in "${!end_node[@]}"; do
		eventually has_carrier "$end"
	done
}

nic_hosts() {
	local name

	for name in "${hosts[@]}"; do
		lab_batch ip "${host[$name]}" link set dev eth0 mtu $nic_mtu
	done
	lab_flush
}

has_carrier() {
	[[ $(on "${end_node[$1]}" ip link show dev "${end_port[$1]}") == *'state UP'* ]]
}

# nic_plan <PLAN: loads it, and waits for the links.
nic_plan() {
	replan
	lab_settle
}

# nic_features FEATURE on|off...: on every NIC.
nic_features() {
	local end

	for end in "${!end_node[@]}"; do
		on "${end_node[end]}" ethtool -K "${end_port[end]}" "$@"
	done
} >/dev/null

# frames_in NAMESPACE DEVICE: prints how many it has received.
frames_in() {
	[[ $(lab_in "$1" cat /proc/net/dev) =~ $2:\ *[0-9]+\ +([0-9]+) ]]
	echo "${BASH_REMATCH[1]}"
}
