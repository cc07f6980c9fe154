#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12
# debug: on request
#
# What spiderctl says of Geneve links, and of each way in which they fail.
#
#	a ---- IPv4 ---- d
#	 \              / \
#	  cable - b - IPv6  raw - c

# shellcheck source=tests/netns/ctl-lib.sh
. tests/netns/ctl-lib.sh

fabric <<END
$(topology 'a-d encapsulation: geneve, addresses: [192.0.2.1, 192.0.2.2]' \
	'a-b encapsulation: geneve' \
	'b-d encapsulation: geneve, udp-port: 7000, addresses: ["2001:db8::1", "2001:db8::2"]' \
	d-c | sed '/^  c:/s/}/, offload: [to-d]}/')
timers: {$timers}
demands:
  - {from: a, to: d, match: {dscp: ef, pcp: 0}, protection: lossless}
END

step 'the ends of each kind of link'
says a $'GENEVE LOCAL REMOTE UDP MTU-NEEDED\nto-b - - 6081 1574\nto-d 192.0.2.1 192.0.2.2 6081 1574' \
	show ports
same "$(show d ports '.[] | select(.role == "transport") |
	"\(.encapsulation) \(.local_address) \(.remote_address) \(.udp_port) \(.mtu_needed)"')" \
	'geneve 192.0.2.2 192.0.2.1 6081 1574
geneve 2001:db8::2 2001:db8::1 7000 1594
raw null null null 1532'
same "$(port c to-d offload) $(port d to-c offload)" 'true false'
metrics=$(on d spiderctl metrics)
contains "$metrics" \
	'port="to-b",local_address="2001:db8::2",remote_address="2001:db8::1",udp_port="7000"} 1'
contains "$metrics" 'mtu_needed_bytes{device="spider0",port="to-b"} 1594'

step 'the settings'
says a 'encapsulation geneve udp-port 6081 local-address 192.0.2.1 remote-address 192.0.2.2 interface to-d' \
	show config
same "$(show c config '.ports[0].offload')" true
says a 'lossless dscp 46 pcp 0' show demands

start_monitor a -j

step 'no route'
on a ip route del 192.0.2.2
eventually port_is a to-d status no-route
warns a 'no route leads from 192.0.2.1 to d:to-a (192.0.2.2) by to-d' \
	'Give this node 192.0.2.1, and a route to 192.0.2.2 by to-d'
says a 'port="to-d",state="down",status="no-route"} 1' metrics
eventually port_is d to-a status failed
warns d 'UDP to port 6081 gets from 192.0.2.1 to 192.0.2.2.'

step 'a path MTU that is too small'
on a ip route add 192.0.2.2 dev to-d mtu 1500
eventually port_is a to-d status too-small
warns a 'the path MTU to d:to-a (192.0.2.2) and back is below 1574' \
	'"tracepath 192.0.2.2"'
on a ip route replace 192.0.2.2 dev to-d
eventually is_well a

step 'packets that get through one way'
lab_cut --one-way a d
eventually port_is a to-d status one-way
warns a 'UDP to port 6081 gets from 192.0.2.1 to 192.0.2.2, with no NAT.'
lab_repair
eventually is_well a

step 'a stranger is named, but needs no attention'
same "$(show a stats .last_stranger)" null
on d ip address add 192.0.2.9 dev to-a
on d ip route add 192.0.2.1 dev to-a src 192.0.2.9
on a ip route add 192.0.2.9 dev to-d
on d bash -c 'printf %040d 0 >/dev/udp/192.0.2.1/6081'
eventually says a 'stranger 192.0.2.9, last'
is_well a
says a '(stranger, 1 in all): no link has that address.' show ports
says a 'cause="stranger"} 1' metrics
same "$(show a stats .last_stranger)" 192.0.2.9

step 'unless it may be a neighbour whose plan has other addresses'
sed 's/192.0.2.2]/192.0.2.9]/' "$plan" >"$tmp/other.yaml"
on d spiderctl apply --node d "$tmp/other.yaml"
eventually says a 'If that is d, look for NAT'
warns a 'Geneve from 192.0.2.9 was dropped'

step 'a neighbour that sends to another address of this node'
on a ip address add 192.0.2.8 dev to-d
on d ip route add 192.0.2.8 dev to-a
sed 's/\[192.0.2.1/[192.0.2.8/' "$plan" >"$tmp/other.yaml"
on d spiderctl apply --node d "$tmp/other.yaml"
eventually says a 'to-d expects it at 192.0.2.1, port 6081, by to-d.'

step 'the monitor saw it all'
says a 'spider0 Geneve from 192.0.2.2 was dropped' monitor --count 1
stop_monitor
same "$(jq -sr '(map(select(.status == "no-route"))[0] | .name, .remote_address),
	any(.status == "too-small" and (.cause | contains("path MTU"))),
	any(.event == "stranger" and .packets > 0 and
		(.last_stranger | test("^192.0.2.[29]$")))' <<<"$log")" \
	$'to-d\n192.0.2.2\ntrue\ntrue'

step 'an interface that is missing'
on a ip link del to-d
eventually port_is a to-d status absent
warns a 'the interface to-d is missing' 'takes the next interface of that name'

step 'links that share an interface, before and after it is renamed'
fabric <<END
version: 1
encapsulation: geneve
mtu: 1426
nodes: {a: {id: 1}, b: {id: 2}, c: {id: 3}}
links:
  - {endpoints: ["a:eth0", "b:eth0"], addresses: [192.0.2.1, 198.51.100.1]}
  - {endpoints: ["a:eth0", "c:eth0"], addresses: [192.0.2.1, 203.0.113.1]}
timers: {$timers}
END
says a 'eth0+3 c:eth0 up' show ports
on a ip link set eth0 down
on a ip link set eth0 name wan up
eventually says a 'eth0+3 (now wan) c:eth0 down no-route' show ports
warns a 'a route to 203.0.113.1 by wan.'
