#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# spiderctl trace, on a --- b --- c --- d with b --- e --- d.
# shellcheck source=tests/cli/plan-lib.sh
. tests/cli/plan-lib.sh

# goes NODES OUTCOME OPTION...
goes() {
	reports trace "$five" a d "${@:3}"
	holds '.[] | [(.nodes | add), .outcome]' "[\"$1\",\"$2\"]"
}

goes abcd delivered
goes abed delivered --fail c
goes abed delivered --without c-d
goes a no-backup --fail a:eth1
goes a ingress-down --fail a
goes a no-path --without b
goes abcbe second-failure --fail c-d --fail d-e
said 'Dropped at e: e-d is down too'
said 'd is out of reach'
holds '.[0].unreachable' true

goes abcbed delivered --fail c-d
said 'bounce, as c-d is down'
said 'b is the reroute node'
said 'Delivered: a > b > c > b > e > d'
holds '.[0].steps | map(.way)' \
	'["primary","primary","bounce","detour","detour"]'
holds '.[0].steps[3].detour_idle_us' 1000

refuses 'give --fail twice' trace "$five" a d --fail c,e
refuses 'no node or link "z"' trace "$five" a d --fail c-d,z
refuses 'no node or link ""' trace "$five" a d --fail c-d,
goes abcbed delivered --fail c,d

# On a mesh the backup of a-d is by b, and rescue takes the lowest id that works.
mesh {a..e} >"$tmp/mesh.yaml"
five=$tmp/mesh.yaml
goes acd delivered --fail a-d --fail b-d
said 'rescue, as a-d and b-d are down'
holds '.[0] | [.unreachable, (.steps[] | .way, .broken_backup.from)]' \
	'[false,"rescue","b","rescue",null]'
goes aed delivered --fail a-d,b,c-d
goes aebd delivered --fail a-d,a-b,a-c,e-d
goes ab second-failure --fail d
echo 'backup: none' >>"$five"
goes abd delivered --fail a-d
said 'rescue, as a-d is down'

# Cost counts before hops, and hops break its ties.
graph a:b b:c c:d a:e e:d a:d >"$five"
echo 'backup: none' >>"$five"
sed -i 's/endpoints: \[e.*/{&, cost: 2}/' "$five"
goes aed delivered --fail a-d
sed -i 's/cost: 2/cost: 3/' "$five"
goes abcd delivered --fail a-d

# A parallel link keeps the break in a detour from the news, so frames find it.
graph a:d a:b b:d b:d >"$five"
goes abd delivered --fail a-d --fail b:p3
holds '.[0].steps | map([.way, .from_port])' '[["detour","p2"],["rescue","p4"]]'

five=$examples/five-nodes.yaml
reports trace "$examples/campus.yaml" office store
holds 'map([.weight, .nodes[1], .delay_us])' '[[2,"north",100],[1,"south",100]]'
reports trace "$examples/campus.yaml" office store --class 1
holds length 1

refuses 'transit node' trace "$five" a b
refuses 'to itself' trace "$five" a a
refuses 'did you mean "store"' trace "$examples/campus.yaml" office stroe
refuses '--fail: no link joins' trace "$five" a d --fail a-d
refuses 'has class 9' trace "$five" a d --class 9
