# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
#
# Three nodes joined by emulated NICs, as SPIDER or as its peers.
#
#	host --- a === n2 === z --- host

# shellcheck source=tests/bench/chain-lib.sh
. "${BASH_SOURCE[0]%/*}/chain-lib.sh"
# shellcheck source=tests/netns/nic-lib.sh
. "${BASH_SOURCE[0]%/*}/../netns/nic-lib.sh"

declare -A title=(
	[bridge]='Linux bridges'
	[vxlan]='Bridges with VXLAN'
	[tunnel]='Bridges with Geneve'
	[raw]='SPIDER, raw'
	[geneve]='SPIDER, Geneve'
	[lossless]="SPIDER, raw, \`lossless\`"
	[preempt]="SPIDER, raw, \`preempt\`"
)

# choose_cases NAME...: sets cases to those in $SPIDER_CASES, or else to all.
choose_cases() {
	local name

	read -ra cases <<<"${SPIDER_CASES:-$*}"
	for name in "${cases[@]}"; do
		[[ " $* " == *" $name "* ]] || fail "no case '$name'; there are: $*"
	done
}

# nic_chain [LINE...]: prints the plan. It has no spare links.
nic_chain() {
	chain 3 | grep -v spare
	printf '%s\n' "mtu: $nic_mtu" "$@"
}

nic_bridges() {
	bridge_ports a edge east
	bridge_ports n2 west east
	bridge_ports z west edge
	lab_flush
}

# tunnel NODE PORT vxlan|geneve LINK OWN PEER: adds the device PORT-tunnel. Its
# outer header has a checksum, which GRO needs, and the inner one's DSCP.
tunnel() {
	local ns=${node[$1]}

	lab_batch ip "$ns" address add "192.0.$4.$5/24" dev "$2"
	lab_batch ip "$ns" link add name "$2-tunnel" mtu $nic_mtu type "$3" id "$4" \
		remote "192.0.$4.$6" dstport 6081 udpcsum tos inherit
	lab_hush "$ns" "$2-tunnel"
}

# nic_tunnels vxlan|geneve: bridges, joined by a tunnel on each link.
nic_tunnels() {
	tunnel a east "$1" 1 1 2
	bridge_ports a edge east-tunnel
	tunnel n2 west "$1" 1 2 1
	tunnel n2 east "$1" 2 1 2
	bridge_ports n2 west-tunnel east-tunnel
	tunnel z west "$1" 2 2 1
	bridge_ports z west-tunnel edge
	lab_flush
}

# build [veth-]NAME: replaces the lab with one of those that have a title.
build() {
	if [[ $1 == veth-* ]]; then
		fabric --direct --no-apply <<<"$(nic_chain)"
		nic_hosts
	else
		nic_wire <<<"$(nic_chain)"
	fi
	case ${1#veth-} in
	bridge) nic_bridges ;;
	vxlan) nic_tunnels vxlan ;;
	tunnel) nic_tunnels geneve ;;
	raw) nic_plan <<<"$(nic_chain)" ;;
	geneve) nic_plan <<<"$(nic_chain 'encapsulation: geneve')" ;;
	*) nic_plan <<<"$(nic_chain "protection: ${1#veth-}")" ;;
	esac
}
