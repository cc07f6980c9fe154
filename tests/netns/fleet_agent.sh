#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1
# timeout: 400
#
# One spiderd on a host called a.example.net: which node it is, what it leaves
# alone, and what it logs.

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/netns/fleet-lib.sh
. "${0%/*}/fleet-lib.sh"

# Without --node, and with a password for a member that is not there.
start_daemon() {
	local name=()

	[[ $1 == a ]] || name=(--node "$1")
	# shellcheck disable=SC2016
	nsenter --net="/run/netns/${node[$1]}" unshare --uts sh -c \
		'hostname a.example.net && exec spiderd "$@"' sh "${name[@]}" \
		--etcd "$urls,http://ops:hush@192.168.0.1:1" \
		--state-dir "$tmp/saved" 2> >(stamp "$1") &
	daemon[$1]=$!
}

# logged COUNT TEXT
logged() {
	[[ $(grep -c " a spiderd: .*$2" "$tmp/log") == "$1" ]]
}

# ask METHOD JSON
ask() {
	lab_in "$management" curl -sf --noproxy '*' --json "$2" "$urls/v3/$1"
}

fabric --no-apply < <(topology a-d)
sed 's/^  a:/  a.example.net:/; s/"a:/"a.example.net:/' "$plan" >"$tmp/full.yaml"
on a ip address add 10.9.0.1/24 dev edge

step 'the short name will do, and an edge that the host uses is taken aloud'
start_fleet 1
eventually logged 1 'edge holds the address 10.9.0.1/24'
eventually goes a d 'a d'

step 'a plan may give it its full name, which it then boots by'
fleet push "$tmp/full.yaml" --wait 30s
eventually test -e "$tmp/saved/a.example.net.yaml"
fleet_is '[.nodes[] | .name, .state] == ["a.example.net", "up", "d", "up"]'
same "$(ask kv/range "{\"key\": \"$(printf /spider/v1/state/nodes/a | base64)\"}" |
	jq .kvs)" null
end_process "${daemon[a]}"
on a spiderctl delete
start_daemon a
eventually logged 1 "loaded the saved plan $(fleet -j status | jq -r .active.plan)"
eventually logged 2 'edge holds'
fleet push "$plan" --wait 30s
eventually test ! -e "$tmp/saved/a.example.net.yaml"

step 'a device that is set down stays so through the next change'
on a ip link set spider0 down
lab_cut a d
fleet_becomes '.settled and .active.without == ["a-d"] and
	.nodes[0].plan == .active.plan and (.nodes[0].error | test("is down"))'
same "$(on a ip -brief link show up dev spider0)" ''
on a ip link set spider0 up
lab_repair
fleet_becomes '.settled and .active.without == [] and .nodes[0].error == null'

step 'an alarm is logged once, with every URL and no password'
alarm='"memberID": 1, "alarm": "NOSPACE"'
following=$(grep -c ' a spiderd: following' "$tmp/log")
ask maintenance/alarm "{\"action\": \"ACTIVATE\", $alarm}"
lab_cut a d
eventually logged 1 'alarm NOSPACE'
pause 1
logged 1 'alarm NOSPACE'
logged 1 'http://192.168.0.1:1: cannot connect: Connection refused'
logged "$following" following
ask maintenance/alarm "{\"action\": \"DEACTIVATE\", $alarm}"
eventually logged $((following + 1)) following
! grep -a hush "$tmp/log" "/proc/${daemon[a]}/cmdline" || fail 'a password is shown'
