#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# The node that finds its link silent takes the detour itself, within the
# detection bound, and comes back without loss.
#
#	a --- b -X- c --- d
#	       \         /
#	        `-- e --'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

fabric <<EOF
$(five_nodes)
timers: {$timers}
EOF

step 'silent cuts at random instants'
takes a d 'a b c d'
udp a d --cut b c --cycles 3 --jitter 5ms
recovered
check 'r[cut_lost] > 0'
! timed || check 'r[cut_gap_us] <= 3400'
same "$(port b to-c failures)" 3
same "$(port b to-e failures)" 0

step 'the detour, and the way back'
lab_cut b c
eventually port_is b to-c status failed
takes a d 'a b e d'
lab_repair
eventually goes a d 'a b c d'

step 'the same cut without a backup'
replan <<EOF
$(five_nodes)
timers: {$timers}
backup: none
EOF
udp a d --cut b c --no-repair
check 'r[carried] > 0' 'r[unrecovered] == 0' 'r[lost] <= 40' \
	"$(counter b rescued) > 0"

step 'and with no other way'
before=$(counter b no_backup)
udp a d --cut b e --no-repair
check 'r[carried] > 0' 'r[unrecovered] == 1' 'r[lost] > 5 * bound'
check "$(counter b no_backup) > $before"
