#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12 debug
# debug: on request
# clock: real
#
# Under traffic with every kind of protection, on two CPUs and all at once:
# links are cut, plans change, and ports, devices, namespaces and the module go
# and come back. No frame is corrupt, each node always runs one whole plan, and
# in the end all is normal and delivers.
#
# SPIDER_SEED chooses the actions, and SPIDER_SECONDS says for how long.
#
#	a --- b --- c --- d
#	 \     \         /|
#	  \     `-- e --' |
#	   `--------------'

# shellcheck source=tests/netns/torture-lib.sh
. "${0%/*}/torture-lib.sh"

if [[ $SPIDER_KERNEL == debug ]]; then
	seconds=${SPIDER_SECONDS:-90} rate=60 hold=1200ms
	timers='heartbeat: 100ms, timeout: 150ms, misses: 3, probe: 500ms'
	interval=500ms
else
	seconds=${SPIDER_SECONDS:-5} rate=500 hold=150ms
	timers='heartbeat: 10ms, timeout: 15ms, misses: 3, probe: 50ms'
	interval=50ms
fi
vm-timeout $((seconds + 600))

# plan EDGES_OF_A COST_BY_C COST_BY_E LOSS_MODE SETTING
plan() {
	echo "version: 1
timers: {$timers, loss: {mode: $4, interval: $interval}}
$5
nodes:
  a: {id: 1, edge: [$1]}
  b: {id: 2, transit: true}
  c: {id: 3, transit: true}
  d: {id: 4, edge: [edge]}
  e: {id: 5, transit: true}
links:"
	link a b && link b c && link c d "cost: $2"
	link b e && link e d "cost: $3"
	[[ $1 == *to-d* ]] || link a d 'cost: 9'
	echo demands:
}

{
	plan edge 1 1 counters 'flows: 64'
	demands a d
} >"$tmp/0"
{
	plan edge 2 1 counters-first 'mtu: 2000'
	demands a d lossless hash
} >"$tmp/1"
{
	plan 'edge, to-d' 1 1 parallel 'replay-buffer: 16KiB'
	demands a d preempt random
} >"$tmp/2"
{
	plan edge 1 2 heartbeat-first 'backup: disjoint'
	demands a d lossless
} >"$tmp/3"

torture soak "$tmp"/[0-3] --time "${seconds}s" --rate $rate --hold $hold
moved did_{silent_cut,one_way_cut,carrier_cut,drain,apply,stage,commit} \
	did_{delete_port,delete_device,delete_namespace,unload_module} \
	whole_plans_seen events_port detoured replayed copies delivered_at_end
for mode in reroute preempt lossless unmatched; do
	check "r[received_$mode] > r[sent_$mode] / 10"
done
