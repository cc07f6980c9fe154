#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# debug: on request
#
# What a node shows of failures elsewhere. a sends to d directly, and has its
# backup by way of b.
#
#	  .-- b --.
#	a --------- d
#	  `-- c --'

# shellcheck source=tests/netns/ctl-lib.sh
. tests/netns/ctl-lib.sh

fabric <<END
$(topology a-d a-b b-d a-c 'c-d cost: 2')
timers: {$timers}
END

step 'every node and link'
eventually says a 'fabric 4 nodes; 5 links: 5 up'
same "$(show a fabric '(.nodes[0, 3] | "\(.node) \(.state) \(.hops) \(.port)"),
	(.links[-1] | "\(.from) \(.to) \(.cost) \(.state)")')" \
	$'a self 0 null\nc reachable 1 to-c\nd c 2 up'
says a MAC show f
start_monitor a -j
nsenter --net="/run/netns/${node[c]}" spiderctl monitor >"$tmp/text" &
eventually grep -q listening "$tmp/text"

step 'a backup that is dead further along'
lab_cut b d
eventually says a $'d b 1 down\n' show fabric
warns a 'A backup of 1 path is dead further along: link d-b is out.'
same "$(show a demands '.[] | select(.from == "a") | .status, .backups[0].dead')" \
	$'unprotected\ntrue'

step 'a drain counts on rescue'
same "$(on a spiderctl drain to-d 2>&1)" ''
eventually goes a d 'a c d'
on a spiderctl undrain to-d

step 'traffic on a rescue path'
lab_cut a d
eventually port_is a to-d state down
start udp a d --rate 100
eventually says c 'Traffic came by on a rescue path'
warns a 'Traffic of 1 path is on a rescue path: links a-d, d-b are out.'
says a 'spider_paths{device="spider0",status="rescued"} 1' metrics

step 'a split'
lab_cut c d
why='d is out of reach: links a-d, d-b, d-c are out.'
eventually says a "The fabric is split, and $why"
eventually says b "in all), as $why"
stop
says a 'd c 2 down no news from d; c says down' show fabric
metrics=$(on a spiderctl -s metrics)
contains "$metrics" 'spider_fabric_links{device="spider0",state="down"} 3'
contains "$metrics" 'node_status{device="spider0",node="d",state="unreachable"} 1'
picture=$(on a spiderctl draw dev spider0)
same "$(grep -c 'label="failed"' <<<"$picture")" 3
contains "$(grep class=failed <<<"$picture")" '"d"'
on a spiderctl draw -o "$tmp/live.svg"
contains "$(<"$tmp/live.svg")" '>As a knows it<'

step 'the monitor saw it all'
lab_repair
eventually says a 'fabric 4 nodes; 5 links: 5 up'
stop_monitor
same "$(jq -sr '(map(select(.event == "link" and .node == "c")) |
		first.peer_node, first.state, last.state),
	(.[] | select(.event == "node") | "\(.node) \(.state)")' <<<"$log")" \
	$'d\ndown\nup\nd unreachable\nd reachable'
eventually grep -q 'spider0 node d reachable (was unreachable)$' "$tmp/text"
contains "$(<"$tmp/text")" 'spider0 link b-d down: news from b'

step 'a device without a plan knows no fabric'
on a ip link add other type spider
same "$(on a spiderctl -j show fabric dev other)" \
	'{"device":"other","nodes":[],"links":[]}'
refused 1 'other has no plan' on a spiderctl draw --dev other
