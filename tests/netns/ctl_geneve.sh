#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12
#
# What apply says and does for Geneve links, in the lab of the example.
#
#	north ====== south
#	  :            :
#	  :.. cloud ...:      both by cloud's eth0

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

example=$top/Documentation/examples/two-sites.yaml

apply() {
	on cloud spiderctl apply --node cloud "$@"
}

# with SED_SCRIPT: the example, changed.
with() {
	sed "$1" "$example"
}

step 'the lab says what it cannot build'
with 's/203.0.113.1/10.0.0.3/' >"$tmp/clash.yaml"
refused 1 "'cloud' has it as a host" lab_wire "$tmp/clash.yaml"
with 's/south:wan/north:wan2/' >"$tmp/twins.yaml"
refused 1 "two links from one interface of 'cloud'" lab_wire "$tmp/twins.yaml"

step 'a taken UDP port changes nothing'
fabric --no-apply <"$example"
ip netns exec "${node[cloud]}" socat -u UDP4-RECV:6081 OPEN:/dev/null &
holder=$!
eventually on cloud grep -q :17C1 /proc/net/udp
refused 2 'UDP port 6081: The UDP port is taken' apply "$plan"
refused 1 'does not exist' on cloud spiderctl show ports
kill $holder
wait $holder || true

step 'every kind of link carries frames, and fails alone'
fabric <"$example"
takes north south 'north south'
takes south cloud 'south cloud'
lab_cut cloud:eth0+2 south
eventually goes south cloud 'south north cloud'
same "$(port cloud eth0 state)" up
lab_repair
lab_settle

step 'the share comes back as it was loaded'
for name in "${nodes[@]}"; do
	same "$(on "$name" spiderctl apply --dry-run --node "$name" "$plan" 2>&1)" \
		'No changes.'
done
same "$(show cloud config '.ports[1] | [.name, .interface, .remote_address] | join(" ")')" \
	'eth0+2 eth0 2001:db8:2::1'
[[ $(on cloud ip link show dev eth0) != *master* ]] || fail 'eth0 is enslaved'

step 'links change their kind, and a port its name, staged or not'
with '/north:wan/,/timers/d; s/\*far/{}/; s/encapsulation: raw/udp-port: 7/
	s/south:eth1"\]/&, encapsulation: raw/' >"$tmp/fewer.yaml"
for command in "apply --stage $tmp/fewer.yaml --node" commit prune; do
	for name in "${nodes[@]}"; do
		# shellcheck disable=SC2086
		on "$name" spiderctl ${command/--node/--node $name} >/dev/null
	done
done
lab_settle
same "$(show cloud config '[.ports[] | .name, .peer_node] | join(" ")')" 'eth0 south'
eventually goes north cloud 'north south cloud'
on cloud spiderctl apply --stage --node cloud "$plan" >/dev/null
takes south cloud 'south cloud'
lab_apply "$plan"
lab_settle
eventually goes north cloud 'north cloud'

step 'the MTU that the routes need is told once, for the larger overhead'
on cloud ip link set dev eth0 mtu 1500
with '/^mtu/d' >"$tmp/large.yaml"
same "$(apply --dry-run "$tmp/large.yaml" 2>&1 | grep -c 'from 1500, .* 1594')" 1
refused 0 'put "mtu: 1406"' apply "$tmp/large.yaml"
same "$(port cloud eth0 mtu)" 1594
same "$(apply "$tmp/large.yaml" 2>&1)" ''

step 'a missing interface is named once'
with s/cloud:eth0/cloud:gone/ >"$tmp/gone.yaml"
refused 1 'port gone does not exist' apply "$tmp/gone.yaml"
same "$(apply --allow-missing "$tmp/gone.yaml" 2>&1 | wc -l)" 1
