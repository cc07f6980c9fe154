#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12
#
# A link that drops full-size frames is left within a second and named, wherever
# it drops them and whether or not it is in use. It returns once it is mended.
#
#	a --- b --- c --- d
#	       \         /
#	        `-- e --'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

base=$(five_nodes)
fabric <<<"$base"
rate=200

# narrow A B: drops long frames from A to B, and no others.
narrow() {
	inside "$1" "$2" tc qdisc add dev WIRE root tbf rate 50mbit burst 1200 limit 99k
}

widen() {
	inside "$1" "$2" tc qdisc del dev WIRE root
}

# is_left A B: a second from now, at both ends.
is_left() {
	pause 1
	same "$(port "$1" "to-$2" status) $(port "$2" "to-$1" status)" \
		'too-small too-small'
}

returns() {
	lab_settle c d
	eventually goes a d 'a b c d'
}

# under_traffic COMMAND...: it spoils c-d, which fails once at each end.
under_traffic() {
	local before

	before=$(failures c d)
	start udp a d --both --size 1472 --ignore-pmtu
	"$@"
	is_left c d
	stop
	check 'r[worst_lost] < rate' 'r[unrecovered] == 0' \
		"$(failures c d) == $before + 2"
	carries a d
}

step "the receiver's port"
under_traffic on d ip link set to-c mtu 1000
warns d 'to-c is degraded (too-small' 1000 1532
warns c 'to-d is degraded (too-small'
on d ip link set to-c mtu 1532
returns
carries a d

step "the sender's port, by one byte; apply raises it again"
under_traffic on c ip link set to-d mtu 1531
lab_apply "$plan" c
returns

# A veth takes four bytes more than its MTU.
step 'a device between the two, by one byte'
under_traffic inside c d ip link set WIRE mtu 1527
inside c d ip link set WIRE mtu 65535
returns

step 'in one direction'
under_traffic narrow d c
step 'it stays out while small frames pass'
before=$(failures c d)
udp a d --both --time 3s --rate 20
flawless
same "$(port c to-d status) $(failures c d)" "too-small $before"
widen d c
returns

step 'an idle backup'
narrow b e
is_left b e
warns b 'to-e is degraded (too-small'
widen b e
lab_settle

step 'a link with no way round it still carries what it can'
narrow a b
is_left a b
udp a d --both --count 20
flawless
widen a b
lab_settle

step 'without loss counters, and with slow timers'
replan c d <<<"$base
timers: {loss: off, heartbeat: 100ms, timeout: 100ms}"
returns
under_traffic narrow c d
widen c d
returns

step 'a plan that needs more than the link has'
inside c d ip link set WIRE mtu 4000
replan <<<"$base
mtu: 9000"
is_left c d
replan <<<"$base"
returns

step 'a few lost frames are not taken for it'
replan c d <<<"$base
timers: {misses: 10}"
before=$(failures c d)
lab_loss c d 3
pause 20
same "$(failures c d)" "$before"
