#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# TCP over IPv6 may hand a device more than 64 KiB at once, behind a header that
# none of the segments will have. They fit the MTU, and are not refused.
#
#	edge, more --- a --- b --- d --- edge

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

base=$(topology a-b b-d | sed '/^  a:/s/\[edge\]/[edge, more]/')
fabric --ipv6 <<<"$base"

# transfer NAMESPACE DEVICE TO_HOST [ADDRESS]
transfer() {
	local before after pattern="$2:( +[0-9]+){8} +([0-9]+) +([0-9]+)"

	lab_in "$1" ip link set "$2" gso_max_size 185000
	# Such packets wait for a delayed ACK, which would draw a tail loss probe.
	lab_in "$1" sysctl -qw net.ipv4.tcp_min_tso_segs=100 \
		net.ipv4.tcp_early_retrans=0 \
		net.ipv4.tcp_wmem='4096 4000000 4000000'
	[[ $(lab_in "$1" cat /proc/net/dev) =~ $pattern ]]
	before=("${BASH_REMATCH[@]:2}")
	lab_traffic tcp "$1" "${host[$3]}" "${4:-${ip6[$3]}}" --bytes 6000000
	[[ $(lab_in "$1" cat /proc/net/dev) =~ $pattern ]]
	after=("${BASH_REMATCH[@]:2}")
	check 'r[intact]' 'r[retransmits] == 0' 'r[path_mtu] == 1500' \
		"$(counter a too_big) + $(counter b too_big) + $(counter d too_big) == 0"
	echo "$(((after[0] - before[0]) / (after[1] - before[1]))) bytes a packet"
}

step 'across the fabric'
transfer "${host[a]}" eth0 d

step 'between two edges of a node'
transfer "${host[a]}" eth0 a:more

step 'in a VLAN'
for name in a d; do
	on_host $name ip -batch - <<-EOF
		link add tagged link eth0 up type vlan id 7
		address add fd07::$name/64 dev tagged nodad
	EOF
done
transfer "${host[a]}" tagged d fd07::d

step 'from spider0'
on a ip address add fd00::99/64 dev spider0 nodad
transfer "${node[a]}" spider0 d

step 'lossless'
replan <<<"$base
protection: lossless"
transfer "${host[a]}" eth0 d

step 'segments that are too big are still refused'
on a ip link set edge mtu 1508
on d ip link set edge mtu 1508
on_host a ip link set eth0 mtu 1508
on_host d ip link set eth0 mtu 1508
tcp a d -6 --bytes 1000000
check 'r[intact]' 'r[path_mtu] == 1500' "$(counter a too_big) > 0"
