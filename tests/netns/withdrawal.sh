#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12 debug
# debug: on request
#
# A host leaves d for e's edge, and says nothing there. Whatever became of the
# edge that it left, frames for it arrive within a second.
#
#	host a --- a --- b --- c --- d --- edge, more
#	                  \         /
#	                   `-- e --'
#	                       `--- host e

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

base="$(endpoints='a d e' five_nodes | sed '/^  d:/s/\[edge\]/[edge, more]/')"
timed || base+=$'\n'"timers: {$timers}"
fabric <<<"$base"
roamer=02:aa:00:00:00:01

# reaches_e COPIES: of one frame from a's host.
reaches_e() {
	frames a e --dst $roamer
	check "r[at1_intact] == $1"
}

# leaves COMMAND...: that ends the edge behind which the host was learned.
leaves() {
	step "$*"
	lab_settle
	# Earlier news is acted on twice, a tenth of a second apart.
	pause 0.3
	frames d a --src $roamer
	check 'r[at1_intact] == 1'
	reaches_e 0
	"$@"
	pause 1
	reaches_e 1
}

frames d:more a
leaves on_host d ip link set eth0 down
check "$(counter a withdrawals) > 0"
frames a d:more --dst "${mac[d:more]}"
check 'r[at1_intact] == 1'
on_host d ip link set eth0 up

leaves on d ip link set edge down
on d ip link set edge up

leaves on d ip link set edge nomaster
on d ip link set edge master spider0

leaves on d ip link set edge mode dormant state dormant
on d ip link set edge mode default state up

drop_from_plan() {
	replan d <<<"${base/edge, more/more}"
}
leaves drop_from_plan
replan d <<<"$base"

leaves on d ip link set spider0 down
on d ip link set spider0 up

leaves on d spiderctl delete
lab_apply "$plan" d

leaves lab_stop d
lab_repair

# The first news goes into a link that has just died.
with_a_cut() {
	lab_cut c d
	on d ip link set edge down
}
leaves with_a_cut
lab_repair
on d ip link set edge up

# And here none gets out until the node is back.
while_cut_off() {
	lab_stop d
	on d ip link set edge down
	lab_repair
}
leaves while_cut_off
on d ip link set edge up

leaves on d ip link delete edge

step 'news that is old makes nobody forget'
frames d:more a --src $roamer
pause 2
reaches_e 0
