#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# The lab's commands, as a user gives them, on names that a shell would mangle.
#
#	it's "a" === $(d) *      two links; the second costs more
#	      \       /
#	       Tromsø            an endpoint without an edge port

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

a="it's \"a\"" d="\$(touch $tmp/ran) *" t=Tromsø
export SPIDER_LAB=$lab_name

cat >"$tmp/odd plan" <<EOF
version: 1
nodes:
  'it''s "a"': {id: 1, edge: ["e#0"]}
  '$d': {id: 300, edge: [eth0]}
  $t: {id: 3}
links:
  - {endpoints: ['it''s "a":p1', '$d:p1'], delay: 1ms}
  - {endpoints: ['it''s "a":p''2', '$d:p2'], cost: 9}
  - {endpoints: ['it''s "a":p3', '$t:p1']}
  - {endpoints: ['$t:p2', '$d:p3']}
EOF

path_is() {
	[[ $(lab path "$a" "$d") == "$1" ]]
}

send() {
	lab_read_results "$(lab send "$a" "$d" --count 100 "$@")"
}

step 'bad input leaves nothing behind'
echo 'nodes: [' >"$tmp/bad"
refused 1 'neither a valid plan' lab up "$tmp/bad"
refused 1 'is up' lab status

step 'up'
lab up --delays "$tmp/odd plan"
refused 1 'already up' lab up "$tmp/odd plan"
contains "$(lab host "$d" ip address)" 10.0.1.44/8
contains "$(lab node "$t" ls /sys/class/net)" spider0
send
flawless
check 'r[delay_us] >= 1000' 'r[delay_us] < 1200'

step 'mistakes'
refused 1 'no node' lab stop nowhere
refused 1 'several links' lab cut "$a" "$d"
refused 1 percentage lab loss "$a" "$t" 101

step 'faults add up, and are repaired one by one'
lab cut --one-way "$a:p1" "$d"
eventually path_is "$a > $t > $d"
lab stop "$t"
lab repair "$a" "$t"
contains "$(lab status)" "node $t  [stopped]"
eventually path_is "$a > $d"
lab cut "$a:p'2" "$d"
refused 1 '(lost)' lab path "$a" "$d"
lab repair
eventually path_is "$a > $d"

step 'delay and loss'
lab delay --one-way "$a" "$d:p1" 3ms
lab loss "$a:p1" "$d" 5%
send --count 300
check 'r[delay_us] >= 3000' 'r[lost] > 0' 'r[lost] < 60'

step 'down'
lab down
lab_find_namespaces
check "${#namespaces[@]} == 0"
[[ ! -e $tmp/ran ]] || fail 'a name was run'
