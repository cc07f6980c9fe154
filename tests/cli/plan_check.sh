#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# spiderctl check: every figure, on plans small enough to work out by hand.
# shellcheck source=tests/cli/plan-lib.sh
. tests/cli/plan-lib.sh

strict_fails() {
	local status=0

	spiderctl check --strict "${@:2}" >/dev/null 2>"$tmp/said" || status=$?
	same 'the status of --strict' $status 1
	said "$1"
}

reports check "$five"
said '4 of 6 hops protected'
said 'there is no way round it'
holds .coverage \
	'{"hops":6,"node_protected":2,"link_protected":2,"unprotected":2}'
holds '.unprotected_links | map([.link.from, .link.to, .reason, .paths])' \
	'[["a","b","no-path",2]]'
holds '.unprotected_nodes | map([.node, .reason])' '[["b","no-path"]]'
holds '.state[1]' '{"node":"b","entries":2,"faults":2,"demands":0}'
holds '[.longest_bounce.links, .load, .replay_buffers]' '[1,null,[]]'
said '1 failed link, such as a-b (a from d)'
holds '.link_connectivity | [.failures, .from, .to, .cut[].to]' '[1,"a","d","b"]'
holds .node_connectivity '{"failures":1,"from":"a","to":"d","cut":["b"]}'
strict_fails 'no backup for 2 of 6 hops' "$five"
strict_fails 'no path for 2 of 2 demands' "$five" --without b

reports check "$five" --node b
holds . '{"node":"b","ports":3,"entries":2,"faults":2,"demands":0}'
refuses 'no node "z"' check "$five" --node z

# splits LINKS NODES <PLAN
splits() {
	cat >"$tmp/split.yaml"
	reports check "$tmp/split.yaml" "${@:3}"
	holds '[.link_connectivity.failures, .node_connectivity.failures]' "[$1,$2]"
}

splits 0 0 --without b <"$five"
splits 2 1 < <(graph a:b b:c c:a c:d d:e e:c)
splits 2 2 < <(spiderctl generate grid 5x5)
splits 8 null < <(mesh n{1..9})
said ' and 2 more ('
said 'all endpoints are neighbours'
splits 7 7 --without n1-n2 < <(mesh n{1..9})
splits null null <<<'{version: 1, nodes: {a: {id: 1}}}'

spiderctl generate ring 7 >"$tmp/ring.yaml"
reports check --strict "$tmp/ring.yaml"
holds '[.longest_bounce.links, .stretch.max, .unprotected_nodes]' '[2,6,[]]'
echo 'backup: none' >>"$tmp/ring.yaml"
reports check "$tmp/ring.yaml"
holds '[.unprotected_links[], .unprotected_nodes[] | .reason] | unique' \
	'["no-backup"]'
said 'rescue takes it'

# A frame that bounces here would cross more than 255 links.
spiderctl generate ring 200 >"$tmp/ring.yaml"
reports check "$tmp/ring.yaml"
holds '.unprotected_links | map(.reason) | unique' '["too-long"]'
mapfile -t chain < <(paste -d: <(seq 256) <(seq 2 257))
graph "${chain[@]}" >"$tmp/chain.yaml"
refuses 'more than 255 links' check "$tmp/chain.yaml"

# The given backup crosses b, though a could reach c by e and f.
{
	graph a:b b:c a:d d:b a:e e:f f:c
	echo 'demands: [{from: a, to: c, primary: [a, b, c],
  backups: [{link: [a, b], path: [a, d, b, c]}]}]'
} >"$tmp/crossed.yaml"
reports check "$tmp/crossed.yaml"
holds '.unprotected_nodes | map([.node, .reason])' '[["b","backup-crosses"]]'

# With a-b down, a-c carries both demands.
{
	graph a:b b:c a:c
	echo 'timers: {preset: paper}
demands:
  - {from: a, to: b, rate: 8Gbit, protection: lossless}
  - {from: a, to: c, rate: 1Gbit}'
} >"$tmp/load.yaml"
reports check "$tmp/load.yaml" --frame-size 1000
said 'a-c carries 9Gbit, when a-b fails'
holds '.load.normal | [.link.to, .rate_bps]' '["b",8000000000]'
holds '.load.worst | [.link.to, .failed_link.to]' '["c","b"]'

# By the first release's rule, 6 ms of it must fit. They are 6000 frames, and one
# more; each takes 1000 + 32 + 16 bytes. plan_lossless.sh has today's rule.
said 'too small'
holds '.replay_buffers | map([.port, .window_us, .needed_bytes, .enough])' \
	"[[\"p1\",6000,$((6001 * 1048)),false]]"
limit=$(jq '.replay_buffers[0].max_rate_bps' "$tmp/plan.json")
reports check "$tmp/load.yaml" --frame-size 1000 --rate "$limit"
holds '.replay_buffers[0].enough' true
refuses 'is not a rate' check "$tmp/load.yaml" --rate fast

# Where capacities are known, the share of them counts.
sed -i 's/endpoints: \[b.*/{&, capacity: 4Gbit, delay: 1ms}/' "$tmp/load.yaml"
reports check "$tmp/load.yaml"
holds '.load.worst | [.link.from, .link.to, .utilisation]' '["c","b",2]'
holds '.slow_links | map(.from + .to)' '["bc"]'
said 'TOO SLOW'
