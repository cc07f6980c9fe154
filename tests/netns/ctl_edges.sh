#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# What apply and commit do to the interfaces that the operator has set up: an
# edge port that the host uses, a device that is down, and alternative names.
#
#	host --- edge: a --- d

# shellcheck source=tests/netns/lib.sh
. tests/netns/lib.sh

fabric --no-apply < <(topology a-d)
sed '/^  a:/s/edge: \[edge\]/edge: []/' "$plan" >"$tmp/bare.yaml"
on a ip link set edge up

apply() {
	on a spiderctl apply --node a "$@" </dev/null
}

# typed COMMAND: runs a line of shell on a terminal.
typed() {
	on a script --quiet --return --command "$1" /dev/null </dev/null
}

master() {
	[[ $(on a ip -oneline link show dev "$1") =~ \ master\ ([^ ]*) ]] || return 0
	echo "${BASH_REMATCH[1]}"
}

is_up() {
	[[ $(on a ip -oneline link show dev spider0) == *[\<,]UP[,\>]* ]]
}

# holds WHAT <BATCH: after these commands a dry run warns of that, or of nothing.
holds() {
	local said

	on a ip -batch -
	said=$(apply --dry-run "$plan" 2>&1 >/dev/null)
	if [[ $1 ]]; then
		contains "$said" "edge holds $1;"
	else
		same "$said" ''
	fi
}

step 'every way to hold an address or a default route'
holds '' <<'END'
address add fe80::1/64 dev edge nodad
link set to-d up
address add 10.9.0.1/24 dev to-d
route add default via 10.9.0.2
route add 10.8.0.0/16 dev edge
END

# A PPPoE socket: protocol 0, session 1, the peer's address, and "edge".
modprobe pppoe
mkfifo "$tmp/session"
on a socat -u "OPEN:$tmp/session" \
	"SOCKET-CONNECT:24:0:x00000000000102000000000165646765$(printf %024d 0)" &
exec {session}>"$tmp/session"
eventually on a grep -q edge /proc/net/pppoe
holds 'a PPPoE session' </dev/null
exec {session}>&-
wait $! || true

holds 'the default route' <<<'route add default dev edge table 7'
holds '' <<<'route flush table 7'
holds 'the default route' <<<'route replace default nexthop via 10.9.0.2 nexthop via 10.7.0.1 dev edge onlink'
holds 'the default route' <<'END'
route delete default
nexthop add id 1 via 10.9.0.2 dev to-d
nexthop add id 2 via 10.7.0.1 dev edge onlink
nexthop add id 3 group 1/2
route add default nhid 3
END
holds '' <<<'nexthop delete id 2'
holds 'the default route' <<<'route add ::/0 via fe80::2 dev edge'
holds 'the address fd00::9/64 and the default route' <<<'address add fd00::9/64 dev edge nodad'
holds 'the address 10.0.0.9/32 (and 1 more)' <<'END'
route delete ::/0
address add 10.0.0.9 peer 10.0.0.1 dev edge label edge:0
END

step 'a terminal changes nothing'
for command in "apply $plan" "apply --stage $plan" "apply - <$plan"; do
	refused 1 --take-edges typed "spiderctl $command --node a"
done
refused 0 --take-edges typed "spiderctl apply --dry-run --node a $plan"
refused 1 'does not exist' on a spiderctl show ports
same "$(master edge)" ''

step 'unless told to, and then it has nothing more to say'
on a ping -c 1 -W 5 "${ip4[a]}"
typed "spiderctl apply --take-edges --node a $plan"
same "$(master edge)" spider0
same "$(typed "spiderctl apply --node a $plan")" ''

step 'a script is warned'
apply "$tmp/bare.yaml"
same "$(apply -j "$plan" 2>"$tmp/said" | jq -c keys)" '["device","missing","plan"]'
contains "$(<"$tmp/said")" 'edge holds the address'
same "$(master edge)" spider0

step 'it is commit that takes a staged edge'
for commit in 'spiderctl commit --take-edges' 'spiderctl commit </dev/null'; do
	apply "$tmp/bare.yaml"
	refused 0 'edge holds' apply --stage "$plan"
	refused 1 --take-edges typed 'spiderctl commit'
	same "$(master edge)" ''
	refused 0 'edge holds' typed "$commit"
	same "$(master edge)" spider0
done

step 'even one that was a transport port'
sed 's/a:to-d/a:edge/; /^  a:/s/\[edge\]/[to-d]/' "$plan" >"$tmp/swapped.yaml"
apply --stage "$tmp/swapped.yaml"
refused 1 'to-d holds the address 10.9.0.1/24' typed 'spiderctl commit'
on a spiderctl delete

step 'a VLAN above the port is not cut off'
on_host a ip -batch - <<'END'
link add link eth0 name v5 up type vlan id 5
address add 10.5.0.1/24 dev v5
END
holds '' <<'END'
address flush dev edge scope global
link add link edge name v5 up type vlan id 5
address add 10.5.0.2/24 dev v5
route replace default via 10.5.0.1
END
same "$(typed "spiderctl apply --node a $plan")" ''
on_host a ping -c 1 -W 5 10.5.0.2

step 'only apply starts a running device that was set down'
on a ip link set spider0 down
refused 0 'spider0 is down' apply --stage "$tmp/bare.yaml"
refused 0 'spider0 is down' on a spiderctl commit
! is_up || fail 'a staged change has brought it up'
apply "$plan"
is_up
on a spiderctl delete
apply --stage "$plan"
on a spiderctl commit
is_up

step 'a plan may come to name a port by its altname'
on a ip link property add dev to-d altname uplink
sed s/a:to-d/a:uplink/ "$plan" >"$tmp/altname.yaml"
apply "$tmp/altname.yaml"
same "$(port a uplink interface)" to-d
same "$(apply --dry-run "$tmp/altname.yaml")" 'No changes.'

step 'which rejoins by hand, and by the udev rule'
for rejoin in 'ip link set to-d master spider0' packaging/rejoin{,' to-d'}; do
	on a ip link set to-d nomaster
	same "$(port a uplink status)" absent
	# shellcheck disable=SC2086
	ip netns exec "${node[a]}" $rejoin
	same "$(port a uplink interface)" to-d
done
