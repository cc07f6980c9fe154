# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# For the tests that run tests/tools/torture, which makes its own namespaces.

# shellcheck source=tests/netns/lib.sh
. "${BASH_SOURCE[0]%/*}/lib.sh"

seed=${SPIDER_SEED:-1}
step "SPIDER_SEED=$seed"

[[ -e /dev/net/tun ]] || modprobe tun

# torture COMMAND ARGUMENT...: results are in r.
torture() {
	local output

	output=$(command torture "$@" --seed "$seed") || fail "torture $1"
	lab_read_results "$output"
	echo "${output//$'\n'/ }"
}

# moved KEY...: none of these results is zero.
moved() {
	local key

	for key; do
		check "r[$key] > 0"
	done
}

# link A B [KEY: VALUE]
link() {
	echo "  - {endpoints: [\"$1:to-$2\", \"$2:to-$1\"], ${3-}}"
}

# demands FROM TO [PROTECTION [SELECT]]: both ways. Each UDP port from 7000 on
# has one kind of protection, as torture expects. The rest has two primaries.
demands() {
	local ends port mode

	for ends in "from: $1, to: $2" "from: $2, to: $1"; do
		port=7000
		for mode in reroute preempt lossless; do
			echo "  - {$ends, protection: $mode,"
			echo "     match: {protocol: udp, dst-port: $((port++))}}"
		done
		echo "  - {$ends, protection: ${3:-reroute},"
		echo "     balance: {paths: 2, select: ${4:-round-robin}, idle: 50ms}}"
	done
}

# Writes two plans, $tmp/0 and $tmp/1, in which node b has every kind of object.
# The second moves paths, raises the MTU, and changes and drops ports.
plans_for_b() {
	{
		echo "version: 1
timers: {heartbeat: 100ms, timeout: 100ms}
flows: 64
nodes:
  a: {id: 1, edge: [edge]}
  b: {id: 2, edge: [edge, more]}
  c: {id: 3, transit: true}
  d: {id: 4, edge: [edge]}
  e: {id: 5, transit: true}
links:"
		link a b && link b c && link c d && link b e && link e d
		link a e 'cost: 3' && link a c 'cost: 3'
		echo demands:
		demands b d
	} >"$tmp/0"
	{
		echo "version: 1
timers: {heartbeat: 200ms, timeout: auto}
mtu: 2000
flows: 128
nodes:
  a: {id: 1, edge: [edge]}
  b: {id: 2, edge: [to-c]}
  c: {id: 3, transit: true}
  d: {id: 4, edge: [edge]}
  e: {id: 5, transit: true}
links:"
		link a b && link c d && link b e && link e d
		echo '  - {endpoints: ["b:more", "c:to-b"], cost: 2}'
		echo demands:
		demands b d lossless
	} >"$tmp/1"
}
