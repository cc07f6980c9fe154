#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# Floods that take all of the CPU are contained, and fail no link.
#
#	a --- b
#	|     |
#	c --- d      a, c and d have a second edge port, for a loop

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

endpoints='a b c d'
fabric --direct <<EOF
$(topology a-b b-d a-c c-d | sed -E '/^  [acd]:/s/\[edge\]/[edge, loop]/')
timers: {$timers}
fdb: {size: 1000, ageing: 100h}
EOF

# Far faster than the one CPU can send. Linux 6.1 can leave all softirqs waiting
# meanwhile, and then its queue overflows.
flat_out=(--rate 10000000 --linger 20ms)

addresses() {
	show "$1" fdb | grep -o '"02:[0-9a-f:]*"' | wc -l
}

no_link_failed() {
	local end

	for end in "${!end_node[@]}"; do
		same "$(port "${end_node[end]}" "${end_port[end]}" failures)" 0
	done
	udp a d --both --count 20
	flawless
}

step 'source addresses'
udp a d --both --count 1
frames a d --dst "${mac[d]}" --src 02:bb:00:00:00:00 --sources 5000 \
	--count 5000 "${flat_out[@]}"
check 'r[at1_intact] >= 100' 'r[at1_received] <= 5000' \
	"$(counter a fdb_full) >= 3000" "$(addresses a) == 1000" \
	"$(addresses d) <= 1000"
no_link_failed

step 'broadcasts'
frames a d "${host[a]}:eth0" --count 2000 "${flat_out[@]}"
check 'r[at1_intact] >= 100' 'r[at1_received] <= 2000' 'r[at2_received] == 0'
no_link_failed

step 'heartbeat requests'
address_of() {
	[[ $(on "$1" ip -brief link show dev "$2") =~ ..(:..){5} ]]
	echo "${BASH_REMATCH[0]//:/}"
}
to_b=$(address_of b to-a)$(address_of a to-b)8847
on_data=${to_b}f50000ff1000010000000000001002010000$(printf '%056d' 0)
in_hello=${to_b}f5f00cff1000010000000000001002010000
in_hello+=0000000009c400000bb8$(printf '%048d' 0)746f2d62$(printf '%024d' 0)
for request in "$on_data" "$in_hello"; do
	before=$(port b to-a hellos_sent)
	lab_traffic frames "${node[a]}:to-b" "${node[a]}:to-b" --hex "$request" \
		--count 5000 "${flat_out[@]}"
	check 'r[at1_other] >= 64' 'r[at1_other] < 500' \
		"$(port b to-a hellos_sent) - before >= 64"
done
no_link_failed

# The frames multiply until they overflow the queue that all veths share.
step 'a switch that joins three edges'
backlog_drops() {
	local dropped

	read -r _ dropped _ </proc/net/softnet_stat
	echo $((16#$dropped))
}
ns=${host[d:loop]}
for name in a c; do
	on_host $name:loop ip link set dev eth0 netns "$ns" name to-$name
done
lab_batch ip "$ns" link add name br0 type bridge mcast_snooping 0
for name in eth0 to-a to-c; do
	lab_hush "$ns" $name
	lab_batch ip "$ns" link set dev $name master br0 up
done
lab_hush "$ns" br0
lab_batch ip "$ns" link set dev br0 up
lab_flush
before=$(backlog_drops)
traffic frames "${host[b]}:eth0" --src "${mac[b]}" --count 1 --linger 0s >/dev/null
traffic cut --down "$ns:br0" --lead 150ms --hold 0s --no-repair >/dev/null
check "$(backlog_drops) > $before + 1000"
no_link_failed

step 'a link that does fail is still found'
lab_in "$ns" ip link set dev br0 up
traffic frames "${host[b]}:eth0" --src "${mac[b]}" --linger 20ms >/dev/null
before=$(backlog_drops)
lab_cut a c
eventually port_is a to-c state down
check "$(backlog_drops) > $before"
lab_in "$ns" ip link set dev br0 down
