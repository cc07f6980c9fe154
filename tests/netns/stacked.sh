#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# The queue that overflows is not the port's, but that of a device below it.
# That is still our own congestion, and no failure. Loss on the link still is.
#
#	a =[upper, on 10 Mbit/s]= d
#	 `---------- e ----------'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

fabric --no-apply <<<"$(topology a-d a-e e-d)"

# stack KIND LOWER OWN_NUMBER PEER_NUMBER: prints what makes the device "upper".
stack() {
	local lower=$2 own=192.0.2.$3 peer=192.0.2.$4

	case $1 in
	vlan) echo "link add upper link $lower type vlan id 7" ;;
	macvlan) echo "link add upper link $lower type macvlan" ;;
	vxlan) echo "link add upper type vxlan id 1 remote $peer dstport 4789 dev $lower" ;;
	geneve) echo "link add upper type geneve id 1 remote $peer" ;;
	gretap) echo "link add upper type gretap local $own remote $peer" ;;
	bridge)
		echo 'link add upper type bridge mcast_snooping 0'
		echo "link set $lower master upper"
		;;
	vlan-on-bond)
		echo 'link add middle mtu 1600 type bond mode active-backup'
		echo "link set $lower down"
		echo "link set $lower master middle"
		echo 'link set middle up'
		echo 'link add upper link middle type vlan id 7'
		;;
	esac
}

# The wire ends in a device of each node's own, which the plan does not name.
for words in 'a to-d 1' 'd to-a 2'; do
	read -r name lower number <<<"$words"
	on "$name" ip -batch - <<-EOF
		link set $lower mtu 1600 up
		address add 192.0.2.$number/24 dev $lower
	EOF
	on "$name" tc qdisc add dev "$lower" root handle 1: \
		tbf rate 10mbit burst 5k latency 100ms
done
# a's queue takes frames and drops them later; d's refuses them.
on a tc qdisc add dev to-d parent 1: fq_codel limit 100
topology a-d a-e e-d | sed 's/a:to-d/a:upper/; s/d:to-a/d:upper/' >"$plan"

overload() {
	udp a d --rate 4000 --size 450 --time 400ms "$@"
	same "$(failures a d)" "$before"
	check 'r[lost] > r[sent] / 10'
}

for kind in vlan macvlan bridge vxlan geneve gretap vlan-on-bond; do
	step $kind
	stack $kind to-d 1 2 | on a ip -batch -
	stack $kind to-a 2 1 | on d ip -batch -
	lab_apply "$plan" a d
	[[ $kind != vlan ]] || lab_apply "$plan" e
	lab_settle a d
	before=$(failures a d)
	overload
	if [[ $kind == vlan || $kind == vxlan ]]; then
		step "$kind, both ways"
		overload --both
		step "$kind, with loss on the link instead"
		start udp a d --both --rate 2000
		lab_loss --one-way a d 50
		pause 0.3
		stop
		same "$(port a upper status)" lossy
		lab_repair
	fi
	on a ip link delete upper
	on d ip link delete upper
done
