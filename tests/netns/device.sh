#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# debug: on request
#
# spider0 answers to ip and ethtool as a Linux bridge does.
#
#	edge, more --- a --- b --- c --- d --- edge
#	                      \         /
#	                       `-- e --'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

base="$(five_nodes | sed '/^  a:/s/\[edge\]/[edge, more]/')
timers: {$timers}"
fabric <<<"$base"

has_carrier() {
	[[ $(on "$1" ip link show spider0) == *LOWER_UP* ]]
}

lacks_carrier() {
	[[ $(on "$1" ip link show spider0) == *NO-CARRIER* ]]
}

step 'down, it forwards nothing between edges or into the fabric'
on a ip link set spider0 down
frames a a:more "${host[d]}:eth0"
check 'r[at1_received] == 0' 'r[at2_received] == 0'
frames d a
check 'r[at1_received] == 0' "$(counter a stopped) > 0"
same "$(port a to-b state) $(port a to-b status)" 'down stopped'
warns a 'ip link set spider0 up'
on a ip link set spider0 up
lab_settle
carries a d

step 'and its neighbours go round it'
start udp a d --both
on c ip link set spider0 down
pause 0.2
stop
check 'r[worst_lost] <= bound' 'r[duplicated] == 0'
takes a d 'a b e d'
lab_apply "$plan" c
lab_settle
eventually goes a d 'a b c d'

step 'it has carrier while some port is of use, and routes follow that'
on d sysctl -qw net.ipv4.conf.all.ignore_routes_with_linkdown=1
on d ip -batch - <<EOF
link add spare up type dummy
route add 192.0.2.0/24 dev spider0
route add 192.0.2.0/24 dev spare metric 9
link set to-c down
link set to-e down
EOF
has_carrier d
on d ip link set edge down
eventually lacks_carrier d
falls_back() {
	[[ $(on d ip route get 192.0.2.1) == *'dev spare'* ]]
}
eventually falls_back
on d ip link set to-c up
eventually has_carrier d
on d ip link set to-e up
lab_stop d
eventually lacks_carrier d
on d ip link set edge up
eventually has_carrier d
lab_repair
lab_settle

step 'a port that the plan knows by an alternative name'
on a ip link property add dev to-b altname uplink
replan a b <<<"${base/a:to-b/a:uplink}"
lab_settle a b
on a ip link set to-b nomaster
same "$(port a uplink status)" absent
on a ip link set to-b master spider0
lab_settle a b
eventually goes a d 'a b c d'

step 'ethtool'
contains "$(on a ethtool -i spider0)" 'driver: spider'
contains "$(on a ethtool spider0)" 'Link detected: yes'

step 'a macvlan on it gets its own frames'
on a ip -batch - <<EOF
link add own link spider0 up type macvlan
address add 10.9.9.1/8 dev own
EOF
lab_traffic udp "${host[d]}" "${node[a]}" 10.9.9.1 --rate "$rate" --count 10
flawless
