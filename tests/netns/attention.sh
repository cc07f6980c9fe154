#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1
#
# Bare spiderctl needs attention while frames are being lost, and says why. It
# is well again soon after, and frames that were nobody's traffic do not count.
#
#	a --- d
#	 `-e-'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

base=$(topology a-d a-e e-d)
fabric <<<"$base"
rate=1000
# The clock must not leap past the news while this is read from the host.
jq -n empty

all_well() {
	is_well a d e || fail 'a node needs attention'
}

# Loss is news for five seconds.
passes() {
	pause 5
	all_well
}

step 'hosts spoke before the links were up'
on a spiderctl delete
on d spiderctl delete
lab_stop a
lab_apply "$plan" a d
frames a d
check "$(counter a no_backup) + $(counter a second_failure) > 0"
lab_repair
lab_settle
eventually goes a d 'a d'
is_well a d || fail 'a node needs attention'

step 'frames that nobody could deliver'
frames a d --src 01:00:00:00:00:01
check "$(counter a malformed) == 1"
passes

step 'a failover that is over'
udp a d --both --cut a d --hold 100ms --rest 400ms
check 'r[lost] > 0' 'r[returned] > 0'
all_well

step 'an edge that is too small, and what it drops'
on d ip link set edge mtu 1400
warns d 'edge is too small: its MTU is 1400, and the plan needs 1500' \
	'ip link set edge mtu 1500'
same "$(port d edge mtu)" 1400
udp a d --size 1472 --ignore-pmtu --count 3 --prime 0s
on d ip link set edge mtu 1500
warns d '(too_big, 3 in all)'
same "$(on d spiderctl -j | jq -r '.ok, .devices[0].troubles[].reason')" $'false\ntoo_big'
contains "$(on d spiderctl metrics)" 'spider_ok{device="spider0"} 0'
same "$(show d stats '.last_ago_ms.too_big < 5000')" true
passes
contains "$(on d spiderctl metrics)" 'spider_ok{device="spider0"} 1'

step 'a full queue'
on a tc qdisc add dev to-d root tbf rate 1mbit burst 3k limit 6k
udp a d --size 1000 --count 100
check 'r[lost] > 0'
warns a tx_failed
on a tc qdisc del dev to-d root
passes

step 'a link that loses too little to fail'
lab_loss --one-way a d 3
udp a d --time 1s
check 'r[lost] > 0'
warns d 'to-a lost frames from a:to-d'
lab_repair
passes

step 'a replay buffer that is too small'
replan <<<"$base
protection: lossless
replay-buffer: 8KiB"
udp a d --size 1000 --count 100
flawless
warns a replay_overflows 'replay buffer was too small'

step 'a frame that a lossless demand never got'
replan <<<"$base
protection: lossless"
passes
lab_loss --one-way a d 3
udp a d --time 300ms
check 'r[lost] > 0'
warns d 'gave up waiting'
lab_repair
passes
