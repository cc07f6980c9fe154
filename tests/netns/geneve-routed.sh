#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# debug: on request
#
# A link across a router follows its route, and says what is wrong with it.
#
#	a --- router --- d	the primary, in Geneve
#	 `---------------'	the backup

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

# The lab gives the nodes and their hosts. Its transit node r is the router.
fabric --no-apply <<<"$(topology a-r r-d a-d)"

# wire NODE NET: its end has host part 2, and the router's 1 and 3.
wire() {
	on "$1" ip -batch - <<-EOF
		link set dev to-r up
		address add 10.$2.0.2/24 dev to-r
		address add 2001:db8:$2::2/64 dev to-r nodad
	EOF
	on r ip -batch - <<-EOF
		link set dev to-$1 mtu 1700 up
		address add 10.$2.0.1/24 dev to-$1
		address add 2001:db8:$2::1/64 dev to-$1 nodad
		address add 10.$2.0.3/24 dev to-$1
		address add 2001:db8:$2::3/64 dev to-$1 nodad
	EOF
}

# over A_ADDRESS D_ADDRESS [INTERFACE]
over() {
	cat >"$plan" <<-EOF
		version: 1
		timers: {$timers}
		nodes: {a: {id: 1, edge: [edge]}, d: {id: 3, edge: [edge]}}
		links:
		- {endpoints: ["a:${3:-to-r}", "d:${3:-to-r}"],
		   encapsulation: geneve, addresses: ["$1", "$2"]}
		- {endpoints: ["a:to-d", "d:to-a"], cost: 2}
	EOF
	lab_apply "$plan" a d
}

is_up() {
	port_is a "$1" status ok && port_is d "$1" status ok
}

# Full-size frames cross, and by that port; no faster than one emulated CPU can
# encrypt and decrypt them.
is_used() {
	local name=${1:-to-r} before

	eventually is_up "$name"
	udp a d --both --time "$rest" --rate 200
	before=$(port a "$name" tx_packets)
	carries a d --rate $((rate / 10))
	check "$(port a "$name" tx_packets) - before >= 20"
}

for name in a r d; do
	on $name sysctl -qw net.ipv6.conf.all.disable_ipv6=0
done
on r sysctl -qw net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1
wire a 1
wire d 2

for family in 4 6; do
	if ((family == 4)); then
		near=10.1.0. far=10.2.0. length=24 needed=1574
	else
		near=2001:db8:1:: far=2001:db8:2:: length=64 needed=1594
	fi

	step "IPv$family: no route, then one"
	over "${near}2" "${far}2"
	eventually port_is a to-r status no-route
	on a ip route add "${far}0/$length" via "${near}1"
	on d ip route add "${near}0/$length" via "${far}1"
	is_used
	tcp a d --bytes 300000
	check 'r[intact]'

	step 'another next hop'
	before=$(failures a)
	on a ping -q -n -c 1 "${near}3" >/dev/null
	start udp a d
	on a ip route replace "${far}0/$length" via "${near}3"
	on a ip neighbour replace "${near}1" dev to-r lladdr 02:00:00:00:00:99
	pause 0.02
	stop
	flawless
	same "$(failures a)" "$before"

	step 'the route goes'
	start udp a d
	on a ip route del "${far}0/$length"
	pause 0.02
	stop
	check 'r[lost] <= 1'
	same "$(port a to-r status)" no-route
	on a ip route add "${far}0/$length" via "${near}3"
	is_used

	step 'a path MTU that is one byte too small'
	on r ip route add "${far}2" dev to-d mtu lock $((needed - 1))
	eventually port_is a to-r status too-small
	carries a d
	on r ip route replace "${far}2" dev to-d mtu lock $needed
	on a ip -6 route flush cache
	is_used

	step 'a stranger'
	before=$(counter a stranger)
	echo hello | on r socat -u - "UDP$family:[${near}2]:6081"
	same "$(counter a stranger)" $((before + 1))
	is_up to-r
	on r ip route del "${far}2"
done

step 'a UDP port that is taken'
on a ip link add taken up type geneve id 1 remote 10.2.0.2
sed 's/2001:db8:\(.\)::2/10.\1.0.2/g' "$plan" >"$tmp/other.yaml"
refused 2 'udp-port' on a spiderctl apply --node a "$tmp/other.yaml"
on a ip link del taken
is_used

[[ $SPIDER_KERNEL != debug ]] || exit 0

step 'IPsec'
over 10.1.0.2 10.2.0.2
for name in a d; do
	on $name ip link set dev to-r mtu 1700
	on $name ip route flush cache
	for way in '10.1.0.2 10.2.0.2 1' '10.2.0.2 10.1.0.2 2'; do
		read -r from to spi <<<"$way"
		direction=in
		[[ $name$spi != @(a1|d2) ]] || direction=out
		on $name ip xfrm state add src "$from" dst "$to" proto esp spi "$spi" \
			mode transport aead 'rfc4106(gcm(aes))' "0x$(printf '%040d' "$spi")" 128
		on $name ip xfrm policy add src "$from" dst "$to" proto udp dport 6081 \
			dir $direction tmpl proto esp mode transport
	done
done
is_used
tcp a d --bytes 300000
check 'r[intact]'
[[ $(on d ip -s xfrm state list spi 1 | grep -A1 current) =~ ([0-9]+)\(packets ]]
check "${BASH_REMATCH[1]} > 200"

step 'and a neighbour without it is not heard'
on a ip xfrm policy flush
eventually port_is d to-r state down
on d ip xfrm policy flush

step 'an interface that is made again'
vlan() {
	on a ip -batch - <<-EOF
		link add link to-d name late type vlan id 7
		link set dev late up
		address add 10.7.0.1/24 dev late
	EOF
}
on a ip link set dev to-d mtu 1700
on d ip link set dev to-a mtu 1700
inside a d ip link set dev WIRE mtu 1700
inside d a ip link set dev WIRE mtu 1700
vlan
on d ip -batch - <<-EOF
	link add link to-a name late type vlan id 7
	address add 10.7.0.2/24 dev late
EOF
over 10.7.0.1 10.7.0.2 late
is_used late
on a ip link del late
same "$(port a late status)" absent
vlan
is_used late
