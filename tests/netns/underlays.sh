#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# A transport link can be anything that carries Ethernet. Here each of a's links
# to d crosses one learning switch, and each is used, cut and replaced in turn.
#
#	    ,- switched -.
#	    +-- gretap --+
#	a --+-- vxlan ---+-- d
#	    +-- geneve --+
#	    `-- macsec --'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

# The lab gives the nodes, their hosts, and a wire that becomes the switch.
fabric --no-apply <<<"$(topology a-d)"
for end in 0 1; do
	lab_batch ip "$wires" link set dev w$end type bridge_slave learning on
done

# As in the manual, but with keys that protect nothing.
keys=(unused 11111111111111111111111111111111 22222222222222222222222222222222)

# underlay NODE PORT OWN_NUMBER PEER_NUMBER
underlay() {
	on "$1" ip -batch - <<-EOF
		link set $2 address 02:00:00:00:01:0$3 mtu 1600 up
		address add 192.0.2.$3/24 dev $2
		link add link $2 name switched type vlan id 7
		link add tunnel type gretap local 192.0.2.$3 remote 192.0.2.$4
		link add vxlan type vxlan id 1 remote 192.0.2.$4 dstport 4789 dev $2
		link add geneve type geneve id 1 remote 192.0.2.$4
		link add link $2 name macsec type macsec port 1 encrypt on replay on window 0
		macsec add macsec tx sa 0 pn 1 on key 0$3 ${keys[$3]}
		macsec add macsec rx port 1 address 02:00:00:00:01:0$4
		macsec add macsec rx port 1 address 02:00:00:00:01:0$4 sa 0 pn 1 on key 0$4 ${keys[$4]}
	EOF
}

underlay a to-d 1 2
underlay d to-a 2 1

# over PRIMARY BACKUP
over() {
	replan <<-EOF
		version: 1
		timers: {$timers}
		nodes: {a: {id: 1, edge: [edge]}, d: {id: 2, edge: [edge]}}
		links:
		- {endpoints: ["a:$1", "d:$1"]}
		- {endpoints: ["a:$2", "d:$2"], cost: 2}
	EOF
	lab_settle
}

backup=macsec
for kind in switched tunnel vxlan geneve macsec; do
	step "$kind"
	over $kind $backup
	before=$(port a $kind tx_packets)
	count
	tcp a d --bytes 1000000
	count
	# A VLAN offers to segment MPLS, as some NICs do that cannot segment ours.
	[[ $kind != switched ]] || check 'packets[a-d] >= 690'
	check 'r[intact] == 1' 'r[mss] >= 1448'
	check "$(port a $kind tx_packets) - $before >= 690"

	start udp a d --rate 2000
	on a tc qdisc add dev $kind root netem loss 100%
	pause 0.05
	stop
	check 'r[lost] > 0' 'r[lost] <= 8'
	same "$(port a $kind state)" down
	on a tc qdisc del dev $kind root
	backup=$kind
done

step 'with the wrong key a neighbour is never heard'
over macsec geneve
on d ip -batch - <<-EOF
	macsec set macsec tx sa 0 off
	macsec del macsec tx sa 0
	macsec add macsec tx sa 0 pn 100000 on key 02 ${keys[1]}
EOF
eventually port_is a macsec status failed
