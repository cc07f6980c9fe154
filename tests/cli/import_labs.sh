#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# containerlab and netlab files give the wiring that those tools would.
# shellcheck disable=SC2016 # the variables are for the importer

# shellcheck source=tests/cli/import-lib.sh
. tests/cli/import-lib.sh

# clab LINKS
clab() {
	printf 'topology:\n  nodes: {a: , b: }\n  links: [%s]\n' "$1"
}

ab='{endpoints: [a:eth1, b:eth1]}'

reads "$(clab "$ab, $ab, {endpoints: [mgmt-net:x, a:eth2]},
	{type: mgmt-net, endpoint: {node: b, interface: eth2}}" | tr -d '\t')"
wired 'a:eth1 b:eth1'
holds '[.nodes[].edge]' '[["eth3"],["eth3"]]'
said 'management ports left out (2): a:eth2, b:eth2'
rejects "$(clab "$ab, {endpoints: [a:eth1, host:x]}")" 'port a:eth1 has more'
rejects "$(clab "$ab, {endpoints: [a:eth1, mgmt-net:x]}")" 'port a:eth1 has more'
rejects "$(clab '{endpoint: a:eth1}')" 'type "veth" cannot have'
rejects "$(clab "$ab")\n  links: []" 'input:4: "links" is given twice'
rejects "$(clab "$ab" | sed 's/links/link/')" 'has no list "link"'
rejects "$(clab "$ab" | sed 's/  links/links/')" 'belongs under "topology"'
reads "$(clab "$ab")\nname: $(printf %0100000d 0)"
wired 'a:eth1 b:eth1'

unset T_UNSET
export T_SET=b T_EMPTY=
reads "$(clab '{endpoints: [a:${T_UNSET:-p1}, $T_SET:${T_EMPTY:=p2}]},
  {endpoints: [a:p3${T_EMPTY-x}${T_UNSET+x}, ${T_SET:-a}:${T_SET:+p$T_SET}]}')
name: \$T_UNSET"
wired 'a:p1 b:p2, a:p3 b:pb'
said 'from the environment (2): T_SET, T_EMPTY'
rejects "$(clab '{endpoints: ["a:${T_UNSET}", b:p]}')" '"${T_UNSET}" is not set'
rejects "$(clab '{endpoints: [a:${T_UNSET}, b:p]}')" '${T_UNSET}'
rejects "$(clab '{endpoints: ["a:$$T_SET", b:p]}')" '"$T_SET"'
rejects "$(clab '{endpoints: ["a:e{{ .n }}", b:p]}')" 'render it first'
rejects 'topology:\n  nodes:\n{{- range $i }}\n    a:' 'render it first'

reads 'nodes: [{name: a, id: 4}, b, c]
defaults.attributes.link.colour: dict
vrfs.red.links: [a-c]
links:
  core: [{a: , b: , colour.of: red}]
  rest:
  - lag.members: [b-c, {b: , c.ifindex: 9}]
  - {a: , c: , type: tunnel}'
wired 'a:eth1 b:eth1, a:eth2 c:eth2, b:eth2 c:eth1, b:eth3 c:eth9'
said 'netlab, 3 nodes, 4 links'

nodes='nodes: [a, b]\n'
rejects "${nodes}links: [a-x]" 'input:2: node "x" is not defined'
rejects "${nodes}links: [{a: , x: }]" '"x" is neither a node nor'
rejects "${nodes}links: [{a: , x.ipv4: 1}]" '"x" is neither a node nor'
rejects "${nodes}links: [{mtu: 1500}]" 'a link has no nodes'
rejects "${nodes}links: [{a: , b: , bandwidth: 1G}]" 'must be a whole number'
rejects "${nodes}links: [a-b, {a.ifindex: 1, b: }]" 'port a:eth1 has more'
rejects "${nodes}links: [a-b]\nlinks: [a-b]" 'input:3: "links" is given twice'
rejects "${nodes}provider: clab\nlink: [a-b]" 'no "links" join the nodes'
rejects "${nodes}links: [a-b]\n_include: [more.yml]" 'expand "_include"'
rejects 'nodes: {a.clone.count: 2}\nlinks: [a]' 'expand "clone"'
rejects 'nodes: {pod.include: x}\ncomponents.x:' 'expand "include"'
rejects 'plugin: [fabric]\nfabric.leafs: 2' 'expand "fabric"'
