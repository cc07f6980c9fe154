#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# debug: on request
#
# A node's own address never moves, ages or changes by itself, and no address is
# learned from an error that the fabric sent in a host's name.
#
#	host a --- a --- d --- host d
#	            `--- e --- host e

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

base="$(endpoints='a d e' topology a-d a-e)
timers: {$timers}"
fabric --ipv6 <<<"$base"

# address_of NODE DEVICE
address_of() {
	[[ $(on "$1" ip link show dev "$2") =~ ether\ ([0-9a-f:]+) ]]
	echo "${BASH_REMATCH[1]}"
}

# place NODE MAC: where it has the address, or nothing.
place() {
	show "$1" fdb ".[] | select(.mac == \"$2\" and .vlan == 0) |
		\"\(.node) \(.port) \(.permanent)\""
}

# stays MAC [OPTION...]: frames for it reach a's spider0, whoever else uses it.
stays() {
	local name

	for name in a e; do
		frames $name d --src "$@"
		frames a d "${node[a]}:spider0" --dst "$@" --src 02:aa:00:00:00:01
		check 'r[at2_intact] == 1' 'r[at1_received] == 0'
	done
}

step 'a flooded copy that is too big for an edge'
on e ip link set edge mtu 1280
for address in "${ip4[d]}" "${ip6[d]}"; do
	on_host a ip neighbour replace "$address" lladdr "${mac[d]}" dev eth0
done
for family in '' -6; do
	on a spiderctl flush fdb
	on e spiderctl flush fdb
	udp a d $family --size 1400 --ignore-pmtu --count 20 --rate 200 --prime 0s
	flawless
	[[ $(place a "${mac[d]}") != e* ]] || fail "a has d's host at e"
done

step 'a host that is behind that edge is still told'
refused 1 'mtu = 1280' on_host a ping -n -c 1 -W 2 -M 'do' -s 1400 "${ip4[e]}"
on e ip link set edge mtu 1500

step "others send from spider0's address"
own=$(address_of a spider0)
stays "$own"
same "$(place a "$own")" 'a spider0 true'
on a ip link add tagged link spider0 up type vlan id 7
stays "$own" --vlan 7

step 'it outlasts a flush, ageing and a full table'
on a spiderctl flush fdb
replan a <<<"$base
fdb: {size: 2, ageing: 1s}"
pause 2
frames a d --src 02:bb:00:00:00:00 --sources 9 --count 9
stays "$own"
replan a <<<"$base"

step 'a new address takes the place of the old'
frames d a --src 02:cc:00:00:00:01
on a ip link set spider0 address 02:cc:00:00:00:01
stays 02:cc:00:00:00:01
frames d a --src "$own"
same "$(place a "$own")" 'd null false'
lab_apply "$plan" a
same "$(address_of a spider0)" 02:cc:00:00:00:01

step "an edge port's address is the node's too"
frames d a --src "$(address_of a edge)"
contains "$(place a "$(address_of a edge)")" true

step 'a hairpin on the edge'
on a ip address add 10.9.9.1/8 dev spider0
on_host a ip -batch - <<EOF
link add br0 up type bridge mcast_snooping 0
link set eth0 master br0
link set eth0 type bridge_slave hairpin on
EOF
on a ping -n -c 2 -i 0.1 -W 2 "${ip4[d]}" >/dev/null

step 'a device that is made again has the same address, and each node its own'
first=$(address_of d spider0)
for round in 1 2; do
	on d spiderctl delete
	lab_apply "$plan" d
	same "$round $(address_of d spider0)" "$round $first"
done
[[ $first != "$(address_of e spider0)" ]] || fail 'd and e have one address'
