#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# timeout: 400
#
# A plan of 10,000 demands goes into the kernel and comes back unchanged, and a
# monitor that cannot keep up says so.
#
#	a --- d
#	 \   /
#	   b

# shellcheck source=tests/netns/ctl-lib.sh
. tests/netns/ctl-lib.sh

fabric < <(topology a-d a-b b-d)
large=$tmp/large.yaml
{
	topology a-d a-b b-d
	echo demands:
	printf -- '- {from: a, to: d, match: {protocol: udp, dst-port: %d}}\n' {1..9999}
	cat <<'END'
- from: a
  to: d
  protection: lossless
  priority: 7
  match: {src-mac: "02:00:00:00:00:01", dst-mac: "02:00:00:00:00:02", vlan: 0,
          src-ip: "2001:db8::/32", dst-ip: "::1", protocol: tcp, src-port: 1}
  paths: [{primary: [a, d], weight: 3}, {primary: [a, b, d]}]
  balance: {select: hash, fields: [src-ip], idle: 5ms}
END
} >"$large"

step 'a refusal at the very end changes nothing'
config=$(show a config)
sed 's/edge: \[edge\]/edge: [edge, lo]/' "$large" >"$tmp/refused.yaml"
refused 2 'port lo' on a spiderctl apply --node a "$tmp/refused.yaml"
same "$(show a config)" "$config"

step 'every setting comes back'
for name in a b d; do
	on "$name" spiderctl apply --node "$name" "$large"
	same "$(on "$name" spiderctl apply --dry-run --node "$name" "$large")" \
		'No changes.'
done
same "$(on a spiderctl show demands | grep -c dst-port)" 9999

step 'a dump holds one plan, however often that changes'
for _ in {1..4}; do
	on a spiderctl apply --node a "$plan"
	on a spiderctl apply --node a "$large"
done &
changer=$!
while kill -0 "$changer" 2>/dev/null; do
	paths=$(on a spiderctl | sed -n 's/^ *paths *\([0-9]*\).*/\1/p')
	check "$paths == 2 || $paths == 10003"
done
wait "$changer"

step 'lost events are reported'
start_monitor b --buffer 4KiB
kill -STOP "$monitor"
for _ in {1..5}; do
	on b spiderctl drain
	on b spiderctl undrain
done
kill -CONT "$monitor"
stop_monitor
contains "$log" 'lost events'
contains "$log" '-> drained'
