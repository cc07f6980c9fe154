#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# GraphML, GML, DOT and JSON are read as their usual readers do, or refused.
# shellcheck disable=SC2016 # the dollar is for the importer

# shellcheck source=tests/cli/import-lib.sh
. tests/cli/import-lib.sh

names='.nodes | keys_unsorted | join(" ")'
space=http://graphml.graphdrawing.org/xmlns
pq='<node id="p"/><node id="q"/>'

# graphml KEYS GRAPH
graphml() {
	echo "<graphml xmlns='$space' xmlns:x='urn:x'>$1"
	echo "<graph edgedefault='undirected'>$2</graph></graphml>"
}

# key ID NAME TYPE [DEFAULT]
key() {
	echo "<key id='$1' attr.name='$2' attr.type='$3'>"
	echo "${4:+<default>$4</default>}</key>"
}

# edge KEY VALUE [ATTRIBUTES]
edge() {
	echo "<edge source='p' target='q' ${3-}><data key='$1'>$2</data></edge>"
}

reads "$(graphml "$(key i cost integer 9 && key f cost double)" \
	"$(edge i 2 && edge f 3.0 && edge f '1<!-- -->2' && edge f NaN)$pq")"
holds '[.links[].cost]' '[2,3,12,9]'
reads "$(graphml "$(key c cost long)" \
	"$pq$(edge c 2 'id="0"' && edge c 5 'id="0"' && edge c 7 'id="1"')")"
holds '[.links[].cost]' '[5,7]'
said 'one of two values kept (1): p -- q (the last)'
reads "$(graphml '' "$pq<edge source='p' target='q' directed='true'/>
	<edge source='q' target='p' directed='true'/>
	<x:node id='r'/><x:edge source='p' target='q'/><node x:id='s' id='t'/>")"
holds "[($names), (.links | length)]" '["p q t",1]'
reads "$(graphml '' "$pq<edge source='p' target='q'/>" | sed "s|$space|urn:y|")"
wired 'p:eth1 q:eth1'
reads "$(graphml "$(key n name string)" \
	'<node id="p"/><node id="7"/><node id="8"><data key="n">r</data></node>')"
holds "$names" '"p node-2 r"'
rejects "$(graphml '' "$pq$(edge c 1)")" 'key "c" is not defined'
rejects "$(graphml "$(key c cost int && key c dist int)" '')" 'defined twice'
rejects "$(graphml '' "$pq<edges>$(edge c 1)</edges>")" '<edges> in a <graph>'
rejects "$(graphml '' "$pq<locator/>")" '<locator> in a <graph>'
rejects "$(graphml '' "$pq$(edge c 1 'xmlns=""')")" '<edge> has the namespace ""'
rejects "<!DOCTYPE x SYSTEM 'x'>$(graphml '' '<node id="p&e;"/>')" "Entity 'e'"
rejects "$(graphml '' "$(printf '<x:a>%.0s' {1..999})")" 'nested more than'

# libxml2 stops at 10 MB unless it is told otherwise.
graphml "$(key t shape string)" "$pq$(edge t "$(printf %011000000d 0)")" |
	spiderctl -j import --quiet - >"$tmp/plan.json"
wired 'p:eth1 q:eth1'

reads 'Creator "yFiles" graph # the only one
	[ directed 1 # so that two arcs are one link
	  edge [ source 01 target "b" cost 4 ] edge [ source b target 1.0 ]
	  node [ id 1 label "M&uuml;nchen #2" graphics [ x 5 y 6 ] ]
	  node [ id "b" _x +INF ] node [ id 3 isGroup 1 ] ]'
wired 'Munchen-2:eth1 b:eth1'
holds '[.links[0].cost, .nodes["Munchen-2"].position]' '[4,[5,-6]]'
rejects 'graph [ node [ id 1 ]\nEdge [ ] ]' 'input:2: Edge must be spelt edge'
rejects 'graph [ node [ id 1 ] ]\nedge [ ]' 'input:2: this node or edge is outside'
rejects 'graph [ node [ id 1 ]\nnode [ id 2' 'input:2: broken GML: the file ends'
rejects 'graph [ node [ id 1 x 1,5 ] ]' 'x has 1,5, which is neither'
rejects 'graph [ node [ id 1 id 2 ] ]' '"id" is given twice'
rejects "graph [ $(printf 'a [ %.0s' {1..99})" 'nested more than'

reads 'graph { a -- b [label="2m AOC"]; b -- c [label="4 x 10G", cost=2.4]
	c -- a [capacity="100m", weight=3, delay=-1]
	a -- c [style=invis]; gap [style=invis]; gap -- b [style=invis] }'
wired 'a:eth1 b:eth1, a:eth2 c:eth2, b:eth2 c:eth1'
holds '[.links[] | .capacity, .cost | values]' '["100Mbit",2]'
said 'unreadable values ignored (2): label "4 x 10G", delay "-1"'
said 'weights ignored'
said 'costs rounded (1): 2.4'
said 'invisible nodes and links left out (3)'
reads 'graph { edge [headport=center, tailport=center]; a -- b -- c -- a }'
wired 'a:eth1 b:eth1, a:eth2 c:eth2, b:eth2 c:eth1'
rejects 'graph { a:p1 -- b:p1; a:p1 -- c:p1 }' 'port a:p1 has more than one'
rejects 'graph { a:p1 -- b:p1; a:p1 -- b:p2 }' 'port a:p1 has more than one'
rejects 'graph { a:p1 -- a:p2; a:p1 -- b }' 'port a:p1 has more than one'
rejects 'graph { a:HundredGigabit0001 -- b; a:HundredGigabit0001 -- c }' \
	'port a:HundredGigabit0001 has'
rejects 'graph {\n gw -- 192.0.2.1 }' 'input:2: syntax ambiguity'
rejects "graph { a -- b } $(printf 'x%.0s' {1..3000})" 'syntax error'

twice='"nodes": [{"id": [0, 1]}, {"id": "q", "pos": [3, 4]}], "links": [
	{"source": [0, 1], "target": "q", "cost": 2},
	{"source": "q", "target": [0, 1], "cost": 3}]'
reads "{$twice}"
holds "[($names), .nodes.q.position, .links[].cost]" '["0-1 q",[3,4],2,3]'
reads "{\"multigraph\": false, $twice}"
holds '[.links[].cost]' '[3]'
reads "{\"directed\": true, $twice}"
holds '[.links[].cost]' '[2]'
said 'one of two values kept (1): 0-1 -- q (the first)'
reads '{"version": "2", "nodes": [{"name": "$p"}, {"name": "topology"}],
	"links": [{"source": 1.0, "target": 0}]}'
wired 'p:eth1 topology:eth1'
