#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# A link is a tunnel. When the network under it fails, its ends find each other
# through the fabric itself. The link fails once, and returns with that network.
#
#	a ==tunnel== d
#	 `--- e ----'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

fabric --no-apply <<<"$(topology a-d a-e e-d)"
topology a-d a-e e-d | sed 's/a:to-d/a:tunnel/; s/d:to-a/d:tunnel/' >"$plan"
lab_apply "$plan" e
rate=500

# at_both_ends COMMAND: ip commands, with LOWER, OWN and PEER filled in.
at_both_ends() {
	local words name lower own peer text

	for words in 'a to-d 1 2' 'd to-a 2 1'; do
		read -r name lower own peer <<<"$words"
		text=${1//LOWER/$lower} text=${text//OWN/$own}
		on "$name" ip -batch - <<<"${text//PEER/$peer}"
	done
}

underlay='route add 192.0.2.PEER via 198.51.100.PEER src 192.0.2.OWN'
at_both_ends "link add spider0 up type spider
link add tagged link spider0 up type vlan id 5
link set LOWER mtu 1600 up
address add 192.0.2.OWN/32 dev lo
address add 198.51.100.OWN/24 dev LOWER
address add 203.0.113.OWN/25 dev spider0
address add 203.0.113.20OWN/25 dev tagged
route add 192.0.2.PEER via 203.0.113.PEER src 192.0.2.OWN metric 9
$underlay"

# over TUNNEL_TYPE...
over() {
	step "$1"
	at_both_ends "link add tunnel type $*"
	lab_apply "$plan" a d
	lab_settle a d
}

# fails_once [OPTION...]: IP fragments full-size frames on their way back.
fails_once() {
	local before

	before=$(failures a d)
	start udp a d --both "$@"
	at_both_ends 'route del 192.0.2.PEER via 198.51.100.PEER'
	pause 1.5
	stop
	check "$(failures a d) == $before + 2" 'r[worst_lost] <= rate / 10' \
		'r[duplicated] == 0' "$(counter a recursion) > 0"
	warns a 'tunnel is down' 'over the fabric itself'
	carries a d

	at_both_ends "$underlay"
	lab_settle a d
	eventually goes_by_tunnel
}

goes_by_tunnel() {
	local before

	before=$(port a tunnel tx_packets)
	udp a d --count 20
	(($(port a tunnel tx_packets) - before >= 20))
}

vxlan='vxlan id 1 local 192.0.2.OWN remote 192.0.2.PEER dstport 4789'
for type in "$vxlan" 'gretap local 192.0.2.OWN remote 192.0.2.PEER'; do
	over "$type"
	fails_once --size 1472
	at_both_ends 'link delete tunnel'
done

over geneve id 1 remote 192.0.2.PEER
fails_once

step 'by way of a VLAN on spider0, and of queues'
at_both_ends 'route replace 192.0.2.PEER via 203.0.113.20PEER src 192.0.2.OWN metric 9'
for name in a d; do
	on $name tc -batch - <<-EOF
		qdisc add dev tunnel root netem delay 100us
		qdisc add dev spider0 root netem delay 100us
	EOF
done
fails_once

step 'a tunnel that is no port crosses the fabric like any traffic'
at_both_ends 'link add private up type vxlan id 2 remote 203.0.113.PEER dstport 4790
address add 172.16.0.OWN/24 dev private'
lab_traffic udp "${node[a]}" "${node[d]}" 172.16.0.2 --rate $rate --count 20
flawless
