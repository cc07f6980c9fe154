#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12
# timeout: 400
#
# tshark reads a capture of b's links during a failover and a rescue. Those to
# e and f are Geneve, on the usual port and on another.
#
#	a --- b --- c -X- d
#	     / \         /
#	    f   `-- e --'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

rate=1000
fabric <<EOF
$(topology a-b b-c c-d 'b-e encapsulation: geneve' 'e-d cost: 2' \
	'b-f encapsulation: geneve, udp-port: 16081')
timers: {$timers}
EOF

exec {log}< <(exec nsenter --net="/run/netns/${node[b]}" \
	dumpcap -q -i to-c -i to-e -i to-f -w "$tmp/capture" 2>&1)
capture=$!
while read -r -u "$log" line && [[ $line != File:* ]]; do :; done

udp a d --cut c d --port 7777
recovered

generation=$(show a demands '.[] | select(.from == "a").generation')

# A link that returns has its size checked.
lab_cut b e
eventually port_is b to-e state down
lab_repair b e
eventually port_is b to-e state up

# b does not know the path that a now sends on.
sed 's/"c:to-b"]/&, cost: 9/' "$plan" >"$tmp/other.yaml"
on a spiderctl apply --node a "$tmp/other.yaml"
udp a d --count 5 --port 7778

# send TYPE HEX: out of b, past the module.
send() {
	lab_traffic frames "${node[b]}:to-e" "$wires" --hex "020000000001020000000002$1$2"
}
send 8847 000641ff00000000000000000000 # label 100
send 8847 f50000ff200001000000000000100400000000 # version 2
send 8847 f5f000ff10000100000000000020050000000000 # half a hello
header=f58000ff10000100000000000020050000000063
send 8847 ${header}0002000000000000000000000001003500000007 # a link short
udp=450000240000000040110000c0000201c0000202c00017c100100000
send 0800 ${udp}000088b500002a00 # Geneve of network 42, with no option
pause 1
kill "$capture"
cat <&"$log"

# One run, as tshark is slow to start. Each line is a frame. Version 4.4
# ignores the scripts of root.
fields=(spider.{tag,hop,ingress,egress,ttl,generation,flags.request}
	spider.hello.{port,plan,flags.reply} spider.{unknown_version,truncated}
	spider.hello.{flags.full,can.news,incarnation,receipt}
	spider.record.{origin,links,incarnation} spider.link.{peer,health,old,cost}
	spider.{sequence,rescue.{hops,version}}
	spider.geneve.control geneve.vni frame.protocols
	udp.dstport mpls.label _ws.lua.error)
unshare --user tshark -n -X lua_script:packaging/spider.lua -r "$tmp/capture" \
	-T fields -E separator=, -E occurrence=f "${fields[@]/#/-e}" >"$tmp/frames"

# matching FIELD=VALUE...: the frames with all of them. A value may be a pattern.
matching() {
	local pattern='' field want value

	for field in "${fields[@]}"; do
		value='[^,]*'
		for want; do
			[[ ${want%%=*} != "${field#spider.}" ]] || value=${want#*=}
		done
		pattern+=,$value
	done
	grep -xE "${pattern#,}" "$tmp/frames"
}

has() {
	matching "$@" >/dev/null ||
		fail "no frame has $*: $(sort "$tmp/frames" | uniq -c | head -n 60)"
}

demand=(ingress=1 egress=4)

step 'data, with the UDP inside it: normal, bounced and on the detour'
has "${demand[@]}" tag=0 ttl=254 "generation=$generation" udp.dstport=7777
has "${demand[@]}" tag=1 hop=2 ttl=253 udp.dstport=7777
has "${demand[@]}" tag=2 hop=2 udp.dstport=6081 'geneve.control=(0|False)' \
	'frame.protocols=[^,]*spider_geneve[^,]*:ip:udp[^,]*'
has "${demand[@]}" 'flags.request=(1|True)' udp.dstport=7777

step 'probes and hellos'
has "${demand[@]}" tag=3 hop=2 udp.dstport=
has "${demand[@]}" tag=4 hop=2 udp.dstport=
has tag=15 ingress=3 egress=2 hello.port=to-b 'hello.flags.reply=(1|True)' \
	"hello.plan=0x$(show c config .active)"

yes='(1|True)'
has tag=15 "hello.can.news=$yes" 'hello.incarnation=0x.+' hello.receipt=
has tag=15 "hello.flags.full=$yes" "hello.flags.reply=$yes"
has tag=15 "hello.flags.reply=$yes" 'hello.receipt=[0-9]+'

step 'hellos in Geneve, on either port'
has tag=15 ingress=5 hello.port=to-b udp.dstport=6081 "geneve.control=$yes"
has tag=15 ingress=6 hello.port=to-b udp.dstport=16081

step "news: e's record of its cut, and an acknowledgement"
has tag=8 record.origin=5 record.links=2 link.peer=2 link.health=2 link.cost=1 \
	'link.old=(0|False)' udp.dstport=
has tag=9 record.origin=5 record.links=0 link.peer=

step "both carry the incarnation that their sender's hellos announce"
low=$(matching tag=15 ingress=2 | grep -oP ',0x.\K.{7}(?=,)' | sort -u)
has tag=8 ingress=2 sequence= "record.incarnation=0x0$low"
has tag=9 ingress=2 sequence= "record.incarnation=0x0$low"

step 'a rescued frame has a stamp in place of a path'
has "${demand[@]}" tag=10 rescue.hops=2 'rescue.version=[0-9]+' hop= \
	generation= udp.dstport=7778

step 'other MPLS and Geneve are left to Wireshark; what is not understood is marked'
has tag= mpls.label=100
has tag= geneve.vni=0x00002a
has 'unknown_version=.+' ingress=
has 'truncated=.+' tag=15
has 'truncated=.+' record.origin=99 link.peer=3 link.health=1 link.cost=7 "link.old=$yes"
same "$(grep -c '[^,]$' "$tmp/frames")" 0
