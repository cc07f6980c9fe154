#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# spiderctl check: each bound of lossless, and how warnings are reported.
# shellcheck source=tests/cli/plan-lib.sh
. tests/cli/plan-lib.sh

# pair LINK_KEYS DEMAND_KEYS [OPTION...]: checks a demand over a:p, backed by a:q.
pair() {
	cat >"$tmp/pair.yaml" <<-EOF
		version: 1
		nodes: {a: {id: 1}, b: {id: 2}}
		links:
		- {endpoints: [a:p, b:p], $1}
		- {endpoints: [a:q, b:q], cost: 2}
		demands: [{from: a, to: b, protection: lossless, $2}]
	EOF
	reports check --strict "$tmp/pair.yaml" "${@:3}"
}

warns_of() {
	holds '.warnings | map(.kind) | join(" ")' "\"$*\""
}

# Three quarters of 4 MiB take 2006 records of 1514 + 48 bytes, or 28086 of
# 60 + 48, each rounded up to 8. One is spare, and the rest last 40 + 1 ms.
pair '' ''
holds '.replay_buffers[] | [.cover_us, .covered_bps, .covered_small_frames_per_s]' \
	"[41000,$((2005 * 1514 * 8000 / 41)),$((28085 * 1000 / 41))]"
said '592Mbit, or 685000 small frames/s'
warns_of

# Three records of 9064 bytes fill a chunk of 32 KiB badly, and count 9362 each.
pair '' '' --frame-size 9014
holds '.replay_buffers[].covered_bps' $((335 * 9014 * 8000 / 41))

# The slower end counts, and the round trip.
pair 'delay: 2ms, end-timers: {b: {misses: 9}}' 'rate: 300Mbit'
holds '.replay_buffers[] | [.cover_us, .covered, .enough]' '[105000,false,false]'
said "Warning: line 4: a:p is lossless only up to 231Mbit, not its demands' 300Mbit"
said '"replay-buffer" of 6MiB'
warns_of replay-buffer
pair 'delay: 2ms, end-timers: {b: {misses: 9}}, replay-buffer: 6MiB' 'rate: 300Mbit'
warns_of

pair 'capacity: 1Gbit' ''
said "not the link's 1Gbit"
pair 'capacity: 1Gbit' 'rate: 500Mbit'
warns_of
pair 'capacity: 1Gbit' 'rate: 500Mbit' --frame-size 64
warns_of replay-buffer
pair '' '' --rate 1Gbit
said 'not the given 1Gbit'
pair 'replay-buffer: 4KiB' '' --frame-size 9000
said 'cannot hold a frame of 9000 bytes'

# An egress holds 32 MiB, or eight times its own largest replay buffer.
{
	graph a:b b:c a:d d:b b:e e:c
	echo 'demands: [{from: a, to: c, protection: lossless, rate: 10Gbit}]'
} | sed 's/endpoints: \[a.*/{&, replay-buffer: 1GiB}/' >"$tmp/far.yaml"
reports check "$tmp/far.yaml"
holds '.reorder_buffers | map([.node, .size_bytes, .cover_us, .covered])' \
	"[[\"c\",$((32 << 20)),40000,false]]"
said 'c keeps lossless frames in order only up to'
sed -i 's/endpoints: \[b:p2.*/{&, replay-buffer: 80MiB}/' "$tmp/far.yaml"
reports check "$tmp/far.yaml"
holds '.reorder_buffers | map([.size_bytes, .covered])' "[[$((640 << 20)),true]]"

pair '' 'timers: {reorder: 20ms}'
warns_of reorder-time

{ cat "$five" && echo 'protection: lossless'; } >"$tmp/bare.yaml"
reports check "$tmp/bare.yaml"
said 'link a-b has no backup for 2 lossless paths'
warns_of lossless-unprotected

# Text has the first ten of a kind, and JSON all.
spiderctl generate ring 7 --capacity 10Gbit >"$tmp/ring.yaml"
printf 'protection: lossless\nflows: 9\n' >>"$tmp/ring.yaml"
reports check "$tmp/ring.yaml"
same 'the number shown' "$(grep -c ^Warning: "$tmp/said")" 11
said '4 more warnings'
holds '.warnings | [length, first.kind]' '[15,"no-effect"]'
reports -s check "$tmp/ring.yaml"
same 'the number shown' "$(grep -c ^Warning: "$tmp/said")" 15

for plan in "$examples"/*.yaml; do
	reports check "$plan"
	warns_of
done
