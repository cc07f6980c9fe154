#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# Lossless protection that cannot do its job does no harm: a full buffer means
# plain rerouting, a wait ends, and either end can restart.
#
#	a --X-- d
#	 `- e -'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

base="$(topology a-d a-e e-d)
timers: {$timers}
protection: lossless"
fabric <<<"$base"

step 'restarts'
for name in a d a; do
	udp a d --count 100
	on $name spiderctl delete
	lab_apply "$plan" $name
	lab_settle
	frames a d --count 20
	check 'r[at1_intact] == 20'
done

step 'a frame that is really lost holds up the rest only so long'
lab_loss --one-way a d 1
replan <<<"${base/$timers/reorder: 5ms}"
udp a d --both --time 200ms
check 'r[lost] > 0' 'r[reordered] == 0' 'r[delay_max_us] >= 5000' \
	'r[delay_max_us] < 5500' "$(counter d gaps) > 0"
lab_repair

step 'a buffer that is too small'
same "$(counter a replay_overflows)" 0
replan <<<"$base
replay-buffer: 8KiB"
udp a d --cut a d --size 1000
recovered
check 'r[lost] > 0' "$(counter a replay_overflows) > 0"

step "retained frames are not charged to the sender's socket"
replan <<<"${base/$timers/heartbeat: 1s, timeout: 1s}"
udp a d --size 1400 --count 2000
flawless
check 'r[send_errors] == 0' 'r[gap_us] < 2000'

step 'more frames to replay and to reorder than a backlog queue holds'
replan <<<"${base/$timers/heartbeat: 100ms, timeout: 50ms, misses: 2}"
lab_settle
udp a d --cut a d --hold 300ms --rest 400ms
flawless
check 'r[gap_us] > 100000'

step 'the link is back before the replay has ended'
replan <<<"${base/$timers/probe: 1ms, loss: off}"
lab_settle
udp a d --cut a d --cycles 6 --jitter 10ms --hold 41ms --rest 40ms
flawless
