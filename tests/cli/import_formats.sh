#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Each format gives the plan that its sample describes.

# shellcheck source=tests/cli/import-lib.sh
. tests/cli/import-lib.sh

names='.nodes | keys_unsorted | join(" ")'

makes import $samples/coast.graphml
holds "$names" '"Sao-Tome Port-Bay Cape Cape-2 junction-5 Atoll"'
holds '[.nodes[] | .transit // .edge[0]]' \
	'["eth0","eth0","eth0","eth0",true,true]'
holds '[.nodes.Cape.position, .nodes["junction-5"].position]' '[[6.5,-10],null]'
holds '[.links[].capacity]' '["10Gbit","2.48832Gbit","2.5Gbit",null,null,null]'
# Ten degrees are 1112 km, and the junction lies half way.
holds '[.links[].delay]' \
	'["5.56ms","5.56ms","5.56ms","2.78ms","5.475ms","2.78ms"]'
holds .timers '{"timeout":"auto","floor":"10ms"}'
said 'GraphML, 6 nodes, 6 links'
said 'names respelled (2): "São Tomé" as Sao-Tome'
said 'repeated names numbered (1): Cape-2'
said 'unnamed nodes named (1): junction-5'
said 'self-loops dropped (1): Cape-2'
said 'parallel links kept (1): Sao-Tome -- Port-Bay'
said 'islands made transit (1): Atoll'
said 'taken as midway (1): junction-5'
spiderctl import --quiet $samples/coast.gml | diff - "$tmp/plan.yaml"
spiderctl import --quiet $samples/coast.json | diff - "$tmp/plan.yaml"

makes import $samples/office.graphml
wired 'gateway:eth1 rack-1:eth2, n1-n1:eth1 rack-1:eth1'
holds '[.nodes.gateway.position, .links[].capacity]' '[[10,-30],"25Gbit",null]'
said 'groups replaced by their nodes (1): n1'

makes import $samples/triangle.xml
holds '[.links[].capacity]' '["1Gbit","400Mbit",null]'
holds '[.links[0].delay, .timers]' '["556us",null]'
holds '[.demands[] | [.from, .to, .rate]]' \
	'[["West","East","25Mbit"],["East","North","7Mbit"]]'
spiderctl import --quiet $samples/triangle.txt | diff - "$tmp/plan.yaml"

makes import $samples/cabling.dot
wired 'leaf1:eth0 leaf2:Ethernet1-1, leaf1:eth1 storage:eth1, leaf1:swp51 spine1:swp1, leaf2:eth1 storage:eth2, leaf2:swp51 spine1:swp2'
holds '[.nodes[] | .edge, .transit | values]' '[]'
said 'no edge ports'
holds .nodes.spine1.position '[0,100]'
holds '[.links[] | .capacity, .delay, .cost | values]' \
	'["100Gbit","40Gbit","1.5ms",7]'
said 'to suit Linux (1): leaf2:Ethernet1/1'

makes import $samples/lab.clab.yml
wired 'r1:eth1 r2:eth1, r1:eth2 r3:eth1, r2:e1-2 r3:eth2'
holds '[.nodes[].edge]' '[["eth7"],["eth9"],["eth3"]]'
holds .nodes.r1.position '[10,-20]'

makes import $samples/campus.netlab.yml
wired 'lan1:eth1 r1:eth2, lan1:eth2 r3:eth4, lan1:eth3 s1:eth1, r1:eth1 r2:eth1, r1:eth3 s1:eth2, r2:eth2 s2:eth2, r2:eth5 r3:swp9'
holds '[.nodes.lan1.transit, .nodes.s2.edge]' '[true,["eth1"]]'
holds '[.links[].capacity | values] | sort' '["10Gbit","10Gbit","64kbit"]'
said 'left out (2): loopback at line 26, disabled at line 27'

# However it was saved, and with no file name to go by.
for sample in "$samples"/*; do
	spiderctl import --quiet "$sample" >"$tmp/clean" 2>"$tmp/said"
	same "what --quiet says" "$(<"$tmp/said")" ""
	sed 's/$/\r/' "$sample" >"$tmp/saved.crlf"
	tr '\n' '\r' <"$sample" >"$tmp/saved.cr"
	printf '\xef\xbb\xbf' | cat - "$sample" >"$tmp/saved.bom"
	for code in UTF-16 UTF-16BE; do
		iconv -f UTF-8 -t $code "$sample" >"$tmp/saved.$code"
	done
	sed 's/"utf-8"/"ISO-8859-1"/' "$sample" |
		iconv -f UTF-8 -t LATIN1 >"$tmp/saved.latin1"
	for saved in "$tmp"/saved.*; do
		spiderctl import --quiet - <"$saved" | diff - "$tmp/clean" ||
			fail "$sample differs as ${saved##*.}"
	done
done
