#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# A host's priority reaches the queue of each hop, and chooses a demand. On a
# Geneve link stock qdiscs see its DSCP, and can mark its packets.
#
#	a --- b --- d

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

slow='heartbeat: 1s, timeout: 1s, loss: off'
ef=184 af11=40 ect=2

# line KEY...
line() {
	topology a-b b-d
	printf '%s\n' "timers: {$slow}" "$@"
}

# sent NODE PORT QDISC: the frames that it has sent.
sent() {
	[[ $(on "$1" tc -s qdisc show dev "$2" handle "$3") =~ ([0-9]+)\ pkt ]]
	echo "${BASH_REMATCH[1]}"
}

# goes_in BAND COMMAND...: its 200 frames take that band at both hops.
goes_in() {
	local first second

	first=$(sent a to-b "1$1:") second=$(sent b to-d "1$1:")
	"${@:2}"
	check "$(sent a to-b "1$1:") - $first >= 200" \
		"$(sent b to-d "1$1:") - $second >= 200"
}

fabric <<<"$(line)"
for at in a:to-b b:to-d; do
	on "${at%:*}" tc -batch - <<-EOF
		qdisc add dev ${at#*:} root handle 1: prio
		qdisc add dev ${at#*:} parent 1:1 handle 11: pfifo limit 100
		qdisc add dev ${at#*:} parent 1:2 handle 12: pfifo limit 100
		qdisc add dev ${at#*:} parent 1:3 handle 13: pfifo limit 100
	EOF
done

for format in raw geneve; do
	step "bands, $format"
	replan <<<"$(line "encapsulation: $format")"
	lab_settle
	goes_in 1 udp a d --count 200 --tos $ef
	goes_in 2 udp a d --count 200
	goes_in 3 udp a d --count 200 --tos $af11
	goes_in 1 frames a d --count 200 --rate 10000 --vlan $((7 << 13 | 5))
done

step 'the outer header has the DSCP'
on b tc filter add dev to-d parent 1: protocol ip u32 \
	match ip tos $ef 0xfc match ip dport 6081 0xffff flowid 1:3
before=$(sent b to-d 13:)
udp a d --count 200 --tos $ef
check "$(sent b to-d 13:) - $before >= 200"

step 'a mark of congestion reaches the host'
# shellcheck disable=SC2016 # The program is awk's.
marked() {
	on_host d awk '/^IpExt:/ && n++ { print $i; next }
		/^IpExt:/ { for (i = 1; $i != "InCEPkts"; i++); }' /proc/net/netstat
}
on a tc qdisc replace dev to-b root netem loss 100% ecn
udp a d --count 20 --tos $ect --linger 10ms
on a tc qdisc del dev to-b root
flawless
check "$(marked) >= 20"

step 'control traffic alone is lossless'
replan <<<"$(line 'demands:' \
	'- {from: a, to: d, match: {dscp: ef}, protection: lossless}' \
	'- {from: a, to: d, match: {pcp: 0}}' '- {from: a, to: d, match: {pcp: 5}}')"
lab_settle
udp a d --count 30 --tos $((ef | ect))
udp a d --count 7 --tos $af11
frames a d --count 40 --vlan 5
frames a d --count 50 --vlan $((5 << 13 | 5))
same "$(show a demands '[.. | objects | select(.class > 0 and .packets) |
	.packets / 10 | floor] | sort | join(" ")')" '3 4 5'
