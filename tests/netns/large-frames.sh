#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# debug: on request
#
# Sequenced TCP crosses the fabric in large frames. Wherever they are segmented
# or merged, a cut costs TCP nothing that it has to send again.

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

# TCP makes its frames the smaller, the slower the kernel.
size=2097152 pace=20000000 whole_frames=362 merged_frames=724
timed || size=262144 pace=300000 whole_frames=181 merged_frames=181

# all_ports ETHTOOL_FEATURE...
all_ports() {
	local end

	for end in "${!end_node[@]}"; do
		on "${end_node[end]}" ethtool -K "${end_port[end]}" "$@"
	done
} >/dev/null

survives() {
	local before

	before=$(counter c replayed)
	tcp a d --rate $pace --cut c d
	check 'r[intact]' 'r[retransmits] == 0' "$(counter c replayed) > $before" \
		"$(counter d gaps) == 0" "$(failures a b e) == 0"
}

received() {
	on_host d grep eth0: /proc/net/dev | awk '{ print $3 }'
}

# Sets whole and handed: the frames that c sent, and that the host got.
# shellcheck disable=SC2034 # The checks read them.
transfer() {
	count
	handed=$(received)
	tcp a d --bytes $size
	check 'r[intact]' 'r[retransmits] == 0'
	handed=$(($(received) - handed))
	count
	whole=${packets[c-d]}
}

fabric <<EOF
$(five_nodes)
timers: {$timers}
protection: lossless
EOF

step 'whole all the way'
transfer
check "handed < $whole_frames"
survives

step 'segmented by the last hop, with checksums left undone'
on c ethtool -K to-d tso off >/dev/null
transfer
check 'whole >= size / 1448' 'handed >= size / 1448'
survives

step 'segmented by the first'
all_ports tso off
survives

step 'and merged at the egress'
on d ethtool -K to-c gro on
on d ethtool -K to-e gro on
for end in "${!end_node[@]}"; do
	lab_in "$wires" ethtool -K "w$end" tso off >/dev/null
done
for format in raw geneve; do
	replan <<-EOF
		$(five_nodes)
		timers: {$timers}
		protection: lossless
		encapsulation: $format
	EOF
	lab_settle
	transfer
	check 'whole >= size / 1448' "handed < $merged_frames"
	survives
done
