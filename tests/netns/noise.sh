#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: debug 6.1
#
# Truncated, random and nearly right frames come in by every port and by
# spider0, while links fail and MTUs shrink. They are counted and dropped, and
# afterwards the fabric is normal and delivers.
#
# SPIDER_SEED chooses the frames, and SPIDER_FRAMES says how many.
#
#	a --- b --- c --- d      a, b and d also have a link to x, which is a tap
#	       \         /
#	        `-- e --'

# shellcheck source=tests/netns/torture-lib.sh
. "${0%/*}/torture-lib.sh"

count=3000
[[ $SPIDER_KERNEL != debug ]] || count=1500

# Frames of more than a page are not linear, so the MTU lets some of those by.
{
	echo "version: 1
timers: {heartbeat: 20ms, timeout: 30ms, misses: 3}
mtu: 4500
fdb: {size: 64, ageing: 1s}
flows: 16
replay-buffer: 32KiB
nodes:
  a: {id: 1, edge: [edge, tap]}
  b: {id: 2, transit: true}
  c: {id: 3, transit: true}
  d: {id: 4, edge: [edge, tap]}
  e: {id: 5, transit: true}
  x: {id: 6, transit: true, exclude: true}
links:"
	link a b && link b c && link c d && link b e && link e d
	link a x && link b x && link d x
	echo "demands:
  - {from: a, to: d, match: {vlan: 20}, protection: lossless}
  - {from: a, to: d, match: {dst-ip: 192.0.2.0/26}, protection: preempt}
  - {from: d, to: a, match: {src-ip: '2001:db8::/127'}, protection: lossless}"
	demands a d
} >"$tmp/plan"

torture frames "$tmp/plan" --rounds "${SPIDER_FRAMES:-$count}"
moved into_{edge,transport,spider0} sent_{paged,to_segment} \
	drop_{malformed,version,wrong_neighbour,unknown_path,ttl,too_big} \
	icmp_errors detoured bounced held duplicates delivered_at_end

step 'an honest frame of several segments has crossed from tap to tap'
same "${r[segments_lost]}" 0
