#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1
# timeout: 600
#
# Members of etcd, daemons and the management network fail. Traffic goes on, and
# the fleet catches up. All of it runs over TLS.
#
#	a --- b --- c --- d
#	       \         /
#	        `-- e --'

# shellcheck source=tests/netns/ctl-lib.sh
. "${0%/*}/ctl-lib.sh"
# shellcheck source=tests/netns/fleet-lib.sh
. "${0%/*}/fleet-lib.sh"

# plan_with COST_OF_C_TO_D
plan_with() {
	topology a-b b-c "c-d cost: $1" b-e 'e-d cost: 2'
	echo "timers: {$timers}"
}

# manage NODE master hub | nomaster: the node keeps its carrier either way.
manage() {
	ip -netns "$management" link set dev "${uplink[$1]}" "${@:2}"
}

# ask METHOD JSON
ask() {
	lab_in "$management" curl -sf --noproxy '*' "${client_tls[@]}" \
		--json "$2" "${urls##*,}/v3/kv/$1"
}

compact() {
	ask compaction "$(ask range '{"key": "AA=="}' |
		jq '{revision: .header.revision}')" >/dev/null
}

lost_nothing() {
	stop
	check 'r[sent] > 0' 'r[lost] == 0' 'r[duplicated] == 0'
}

agreed='.settled and ([.nodes[].plan] | unique) == [.active.plan]'
plan_with 5 >"$tmp/by-e.yaml"

step 'nodes without a plan get one'
fabric --no-apply <<<"$(plan_with 1)"
use_tls
start_fleet 3
fleet_becomes "$agreed and .active.without == []"
takes a d 'a b c d'
rate=250
start udp a d --both

step 'an invalid plan is refused before anything changes'
before=$(fleet -j status)
plan_with 0 >"$tmp/invalid.yaml"
refused 1 invalid.yaml fleet push "$tmp/invalid.yaml"
same "$(fleet -j status)" "$before"

step 'a node that loses its lease has not failed, and holds up no change'
manage e nomaster
pause 6
fleet_becomes '.nodes[4].state == "silent" and .rescue'
before=$(on e spiderctl show config)
refused 0 'e is silent' fleet push "$tmp/by-e.yaml" --wait 5s
fleet_is '.settled and .active.without == [] and all(.nodes[]; .awaited | not)'
contains "$(fleet status)" 'Changes go ahead without e'
pause 1.5
same "$(on e spiderctl show config)" "$before"
check "$(counter e rescued) > 0"

step 'it catches up, though the member that all use is killed'
end_process "${members[1]}"
manage e master hub
fleet_becomes "$agreed"
pause 1.5
lost_nothing
takes a d 'a b e d'

step 'a dead node blocks nothing, and rejoins with its old plan'
start udp a d --both
manage c nomaster
lab_stop c
fleet_becomes '.settled and .active.without == ["b-c", "c-d"]'
fleet push "$plan" --wait 3s
pause 3
fleet_becomes '.nodes[2].state == "dead"'
compact
lab_repair c
manage c master hub
fleet_becomes "$agreed and .active.without == []"
pause 1.5
lost_nothing
takes a d 'a b c d'

step 'without a quorum, a node boots on its saved plan'
end_process "${members[2]}"
end_process "${daemon[c]}"
on c spiderctl delete
start_daemon c
eventually goes a d 'a b c d'

step 'and failover needs neither etcd nor spiderd'
end_process "${daemon[b]}"
rate=1000
! timed || bound=4
udp a d --cut c d --no-repair --hold 1500ms
check 'r[carried] >= 15' "r[lost] <= $bound" 'r[unrecovered] == 0'

step 'all catches up'
start_member 1
start_daemon b
fleet_becomes "$agreed and .active.without == [\"c-d\"]"
takes a d 'a b e d'

step 'a report that lands late is replaced'
ask put "{\"key\": \"$(printf /spider/v1/state/nodes/a | base64)\",
	\"value\": \"$(printf '{}' | base64)\"}" >/dev/null
fleet_becomes "$agreed"

step 'the daemons outlast the module, and a monitor tells of its end'
start_monitor a
rmmod spider
status=0
wait "$monitor" || status=$?
same $status 2
modprobe spider
eventually goes a d 'a b e d'
fleet_becomes "$agreed and .active.without == [\"c-d\"]"

step 'a daemon that is told to stop leaves its node forwarding'
kill "${daemon[e]}"
wait "${daemon[e]}"
fleet_is '.nodes[4].state == "silent"'
takes a d 'a b e d'
