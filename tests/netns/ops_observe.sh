#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# Short outages show in the counters, the monitor and the tracepoints, and
# spider0 keeps the statistics of any link.
#
#	a --- b --- c -X- d
#	       \         /
#	        `-- e --'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

endpoints=a
fabric <<EOF
$(five_nodes | sed '/^  d:/s/, transit: true//')
timers: {$timers}
EOF
tracing=/sys/kernel/tracing/instances/spider-test

step 'five outages of 20 ms between two polls'
failures=$(port c to-d failures)
exec {events}< <(exec nsenter --net="/run/netns/${node[c]}" spiderctl -j monitor)
monitor=$!
read -r -u "$events" _
mkdir $tracing
echo 1 >$tracing/events/spider/enable
rate=2000
udp a d --cut c d --cycles 5 --hold 20ms
echo 0 >$tracing/events/spider/enable
grep -v 'on \(heard\|data\)$' $tracing/trace >"$tmp/trace"
rmdir $tracing
same "$(port c to-d failures)" $((failures + 5))
contains "$(on c spiderctl metrics)" \
	"spider_port_failures_total{device=\"spider0\",port=\"to-d\"} $((failures + 5))"

step 'the monitor has each, at its time and with its cause'
kill "$monitor"
jq -r 'select(.name == "to-d" and .previous_status == "ok") |
	"\(.time_ns) \(.cause)"' <&"$events" >"$tmp/failures"
cycle=0
while read -r time cause; do
	cut=${r[cycle$((++cycle))_cut_ns]}
	check "$time > $cut" "$time < $cut + 4000000"
	contains "$cause" d:to-c
done <"$tmp/failures"
check 'cycle == 5'

step 'so have the tracepoints, for both state machines'
traced() {
	same "$(grep -c -- "$1" "$tmp/trace")" 5
}
traced 'spider_port_status: node=3 port=to-d ok -> '
traced 'spider_local_state: node=3 port=to-d heartbeat-requested -> need-probe'
traced 'spider_remote_state: demand=1>4/0 .* hop=1 failed_hop=2 normal -> fault-signaled on bounce'
traced 'spider_remote_state: demand=1>4/0 .* hop=1 .* -> fault-resolved on probe-reply'

# Sets link[rx_packets] and so on, for NODE's spider0.
declare -A link
read_link() {
	local key value

	while read -r key value; do
		link[$key]=$((value - ${link[$key]-0}))
	done < <(on "$1" ip -j -s link show spider0 | jq -r '.[0].stats64 |
		to_entries[] | .key as $way | .value | to_entries[] |
		"\($way)_\(.key) \(.value)"')
}

step 'link statistics count what the node sends and receives'
read_link d
frames a d --dst "${mac[d]}" --count 30 --size 200
frames d a --dst "${mac[a]}" --count 20 --size 100
read_link d
dump link
check 'link[rx_packets] == 30' 'link[rx_bytes] == 6000' \
	'link[tx_packets] == 20' 'link[tx_bytes] == 2000' 'link[tx_dropped] == 0'

step 'and what has no way to go'
lab_stop a
eventually port_is a to-b state down
link=()
read_link a
frames a d --dst "${mac[d]}" --count 20
read_link a
check 'link[tx_dropped] == 20'
