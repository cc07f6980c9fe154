#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# debug: on request
#
# Sequenced TCP crosses the fabric in large frames. Wherever they are segmented
# or merged, a cut costs TCP nothing that it has to send again.

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

size=2000000 pace=20000000
timed || size=100000 pace=300000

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

# Sets whole and taken: the frames that c sent, and that the host got.
# shellcheck disable=SC2034 # The checks read them.
transfer() {
	count
	taken=$(received)
	tcp a d --bytes $size
	check 'r[intact]' 'r[retransmits] == 0'
	taken=$(($(received) - taken))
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
check 'taken < size / 1448 / 4'
survives

step 'segmented by the last hop, with checksums left undone'
on c ethtool -K to-d tso off >/dev/null
transfer
check 'whole >= size / 1448' 'taken >= size / 1448'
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
	check 'whole >= size / 1448' 'taken < size / 1448 / 2'
	survives
done
