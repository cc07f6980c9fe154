#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Geneve links in plan, check and trace: the MTU, and the names of routed ports.
# shellcheck source=tests/cli/plan-lib.sh
. tests/cli/plan-lib.sh

sites=$examples/two-sites.yaml

reports check "$five"
holds .mtu_needed '{"raw":1532}'
reports check --strict "$sites"
said '1438 on raw links, 1480 for Geneve over IPv4, 1500 for Geneve over IPv6'
holds .mtu_needed '{"raw":1438,"geneve_ipv4":1480,"geneve_ipv6":1500}'
same wiring "$(spiderctl plan --wiring "$sites" | tail -n 1 | tr '\t' ' ')" \
	'link south wan cloud eth0+2 5000 wan 2001:db8:2::1 eth0 2001:db8:3::1'
reports trace "$sites" cloud south --fail cloud:eth0+2
said 'cloud:eth0 '
holds '.[0].nodes' '["cloud","north","south"]'

# star INTERFACE NODE...: a's links to those, all from one interface.
star() {
	local count=0 name

	echo "version: 1
encapsulation: geneve
nodes: {a: {id: 1, edge: [${edge-}]}, b: {id: 2}, c: {id: 4095}}
links:"
	for name in "${@:2}"; do
		echo "  - {endpoints: ['a:$1', '$name:p'], udp-port: $((++count)),
     addresses: [10.0.0.1, 10.0.0.$((0x$name))]}"
	done
}

# names PORTS <PLAN: those of a, which last when the plan is written out.
names() {
	local file

	cat >"$tmp/star.yaml"
	makes plan "$tmp/star.yaml"
	for file in star.yaml plan.yaml; do
		same "the ports of $file" "$(spiderctl plan --wiring "$tmp/$file" |
			awk '$1 == "link" { printf "%s ", $3 }')" "$1 "
	done
}

star eth0 b c | names 'eth0 eth0+4095'
star eth0 c b | names 'eth0 eth0+4095'
star eth0 b b b c c | names 'eth0 eth0+2 eth0+2.2 eth0+4095 eth0+4095.2'
holds '[.links[].endpoints[0]] | unique' '["a:eth0"]'
holds '[.demands[0].backups[0].via[]]' '["a:eth0+2"]'
edge=eth0+4095 star eth0 b c | names 'eth0 eth0+4095.2'
star enx001122334455 b c c | names 'enx001122334455 enx0011223+4095 enx00112+4095.2'
star aøøøøøøø b c | names 'aøøøøøøø aøøøø+4095'

# Each key changes the id, and is written out again.
base='version: 1
nodes: {a: {id: 1}, b: {id: 2}}
links: [{endpoints: [a:p, b:p], encapsulation: geneve}, {endpoints: [a:q, b:q]}]
demands: [{from: a, to: b, match: {vlan: 1}}]'
for edit in '' 's/geneve/raw/' 's/geneve/&, udp-port: 7/' '1a udp-port: 7' \
	'1a encapsulation: geneve' 's/geneve/&, addresses: [10.0.0.1, 10.0.0.2]/' \
	's/geneve/&, addresses: [10.0.0.2, 10.0.0.1]/' 's/id: 1/&, offload: [q]/' \
	's/id: 2/&, offload: q/' 's/vlan: 1/&, dscp: 0/' 's/vlan: 1/&, pcp: 0/'; do
	sed "$edit" <<<"$base" >"$tmp/edited.yaml"
	spiderctl -j check "$tmp/edited.yaml" | jq .id >>"$tmp/ids"
	makes plan "$tmp/edited.yaml"
	jq -c . "$tmp/plan.json" >>"$tmp/plans"
done
same 'the number of ids' "$(sort -u "$tmp/ids" | wc -l)" 11
same 'the number of plans' "$(sort -u "$tmp/plans" | wc -l)" 11

# A class comes from its match alone, whatever the other demands.
class_beside() {
	spiderctl -j plan - <<<"${base%demands:*}demands:
  - {from: a, to: b, match: {dscp: 46}}
  - {from: a, to: b, match: {$1}}" | jq '.demands[] | select(.match == {dscp: 46}).class'
}
same 'the class' "$(class_beside 'dscp: 0')" "$(class_beside 'pcp: 0')"
