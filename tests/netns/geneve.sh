#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A fabric that mixes raw links, Geneve on a cable and Geneve between addresses
# carries all traffic, and survives in every mode of protection.
#
#	a -cable- b -IPv6- c -raw- d
#	           \              /
#	           IPv4 --- e -cable

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

geneve='encapsulation: geneve'

# mixed PROTECTION [KEYS_OF_A_B]
mixed() {
	topology "a-b ${2:-$geneve}" \
		"b-c $geneve, addresses: ['2001:db8::1', '2001:db8::2']" c-d \
		"b-e $geneve, addresses: [192.0.2.1, 192.0.2.2]" \
		"e-d $geneve, udp-port: 7000, cost: 2" 'a-e cost: 9'
	printf '%s\n' "timers: {$timers}" "protection: $1"
}

transfers() {
	local size=1000000

	timed || size=100000
	tcp a d --bytes $size
	check 'r[intact]' 'r[mss] == 1448'
	tcp d a -6 --bytes $size
	check 'r[intact]'
	carries a d
}

fabric --ipv6 <<<"$(mixed reroute)"
contains "$(on a ip link show to-b)" 'mtu 1582'
contains "$(on b ip link show to-c)" 'mtu 1594'
[[ $(on b ip link show to-c) != *master* ]] || fail 'a routed port is enslaved'

step 'reroute'
transfers
udp a d --both --cut c d
recovered
udp a d --both --cut b c
recovered

step 'rescue'
udp a d --cut b c --cut b e --hold 400ms
check 'r[unrecovered] == 0' 'r[cut_worst_lost] <= 2 * bound' \
	'r[duplicated] == 0' "$(counter a rescued) > 0"
lab_settle

step 'lossless'
replan <<<"$(mixed lossless)"
transfers
udp a d --both --cut b c
flawless
udp a d --cut a b
flawless

step 'preempt'
replan <<<"$(mixed preempt)"
udp a d --cut b c
recovered

step 'a cable changes its format an end at a time'
replan <<<"$(mixed reroute)"
lab_settle
before=$(failures a b)
start udp a d --both --rate $((rate / 10))
replan a <<<"$(mixed reroute 'encapsulation: raw')"
pause 0.05
replan <<<"$(mixed reroute 'encapsulation: raw')"
stop
flawless
same "$(failures a b)" "$before"

step 'with no offloads'
replan <<<"$(mixed reroute)"
offloads off
transfers
lab_cut b c
transfers

for name in "${nodes[@]}"; do
	same "$(counter "$name" malformed) $(counter "$name" stranger)" '0 0'
done

step 'what was changed is put back'
on b spiderctl delete
contains "$(on b ip link show to-c)" 'mtu 1500'
same "$(on b ss -Hlun)" ''
