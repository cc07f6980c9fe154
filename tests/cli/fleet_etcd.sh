#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# "spiderctl fleet" against a real etcd that asks for client certificates. It
# runs in a network namespace of its own, whose only interface is the loopback.

[[ ${1-} == inside ]] || exec unshare --map-root-user --net bash "$0" inside
# shellcheck source=tests/cli/ctl-lib.sh
. tests/cli/ctl-lib.sh

frozen=$PWD/tests/cli/frozen
five=$PWD/Documentation/examples/five-nodes.yaml
cd "$TMPDIR"
ip link set lo up

url=https://127.0.0.1:2379
tls=(--cacert own.crt --cert own.crt --key own.key)
for name in own other; do
	openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes \
		-subj /CN=$name -addext subjectAltName=IP:127.0.0.1 \
		-keyout $name.key -out $name.crt 2>/dev/null
done
etcd --data-dir data --listen-client-urls $url --advertise-client-urls $url \
	--cert-file own.crt --key-file own.key --client-cert-auth \
	--trusted-ca-file own.crt 2>etcd.log &
bare=http://127.0.0.1:2479
etcd --data-dir bare --listen-client-urls $bare --advertise-client-urls $bare \
	--listen-peer-urls http://127.0.0.1:2480 --enable-grpc-gateway=false \
	2>bare.log &
trap 'kill $(jobs -p); wait' EXIT

call() {
	curl --silent --fail --noproxy '*' "${tls[@]}" "$url/v3/$1" -d "$2"
}

# keys PREFIX: prints those that start with it.
keys() {
	call kv/range "$(jq -n --arg key "$1" \
		'{key: $key | @base64, range_end: ($key + "~" | @base64), keys_only: true}')" |
		jq -r '.kvs[]?.key | @base64d'
}

put() {
	call kv/put "$(jq -n --arg key "/spider/v1/$1" --arg value "$2" \
		'{key: $key | @base64, value: $value | @base64}')" >/dev/null
}

fleet() {
	spiderctl fleet --etcd $url "${tls[@]}" "$@"
}

for ((tries = 0; tries < 600; tries++)); do
	! keys / || break
	sleep 0.1
done

# Mistakes change nothing.
says 1 '--etcd URL is missing' spiderctl fleet push "$five"
says 1 '--etcd URL is missing' spiderd --node a
says 1 'no http:// or https:// URL' spiderctl fleet status --etcd "$url,etcd"
says 1 'certificates need https' spiderd --etcd http://127.0.0.1:1 "${tls[@]}"
says 1 'spiderd: --hold' spiderd --etcd $url --hold 1
says 1 'push needs a FILE' fleet push
says 1 'no plan has been pushed' fleet status
sed s/links:/lnks:/ "$five" >bad.yaml
says 1 'bad.yaml:' fleet push bad.yaml
says 2 "$url" spiderctl fleet push "$five" --etcd $url --cacert own.crt
says 2 certificate fleet push "$five" --cacert other.crt
says 2 enable-grpc-gateway spiderctl fleet status --etcd $bare
[[ ! $(keys /) ]] || fail "a refusal wrote $(keys /)"

# A member that is down is passed over, and so is the environment's proxy.
says 0 'version 1' env https_proxy=http://127.0.0.1:1 spiderctl fleet \
	push "$five" --etcd https://127.0.0.1:1,$url/ "${tls[@]}"
says 0 '{"version":1}' fleet -j push - <"$five"
says 2 'not yet in use' fleet push "$five" --wait 10ms
says 0 'No version is in use yet' fleet status
says 1 'no plan has been pushed' fleet status --prefix /other
says 0 'Next:   version 1' fleet status --prefix /spider/

# What the nodes would write: e has no spiderd, and the link c-d is down.
plan=$(keys /spider/v1/plans/ | cut -d / -f 5)
put state/rollout "{\"serial\": 1, \"next\": null, \"active\":
	{\"serial\": 1, \"plan\": \"$plan\", \"chunks\": 1, \"without\": []}}"
up='{"state": "up", "status": "ok"}' down='{"state": "down", "status": "failed"}'
put state/nodes/a "{\"running\": 1, \"ports\": {\"eth1\": $up}}"
put state/nodes/b "{\"running\": 1, \"ports\": {\"eth2\": $up, \"eth3\": $up}}"
put state/nodes/c '{"running": 1, "error": "\u001b[2J", "ports": 7}'
put state/nodes/d "{\"running\": 1, \"ports\": {\"eth1\": $down, \"eth2\": $up}}"
put state/nodes/e 'not JSON'
fleet status >text
says 0 '1 of 2 up, eth1 failed' cat text
says 0 'Changes wait for e, which forwards' cat text
says 0 'c: \x1b[2J' cat text
fleet -j status >status.json
says 0 'up up up up silent' jq -j '.nodes[].state + " "' status.json
says 0 'a d on-backup c-d' jq -r \
	'.unprotected[] | "\(.from) \(.to) \(.state) \(.link)"' status.json
says 0 'label="failed"' spiderctl draw "$five" --fleet status.json
says 0 '#cc79a7' spiderctl draw "$five" --fleet - --format svg <status.json

# Once every report says that all nodes rescue, e is no longer waited for.
says 2 'not yet in use' fleet push "$five" --wait 10ms
for name in a b c d; do
	put state/nodes/$name "{\"running\": 1, \"rescue\": true,
		\"ports\": {\"eth1\": $up, \"eth2\": $up, \"eth3\": $up}}"
done
says 0 'Changes go ahead without e' fleet status
says 0 'warning: e is silent' fleet push "$five" --wait 10ms
says 1 'not the output of' spiderctl draw "$five" --fleet "$five"

# A plan that is larger than a request may be. The next push sweeps it away.
long=$(printf %0200d 0)
{
	echo "{version: 1, nodes: {a$long: {id: 1}, b$long: {id: 2}},"
	echo "links: [{endpoints: ['a$long:x', 'b$long:x']}], demands: ["
	seq -f "{from: a$long, to: b$long, match: {dst-port: %.0f}}," 4000
	echo ']}'
} >large.yaml
says 0 'version 2' fleet push large.yaml
(($(keys /spider/v1/plans/ | wc -l) > 7)) || fail 'the plan is too small'
says 0 "b$long" fleet status
says 0 'version 1' fleet push "$five"
[[ $(keys /spider/v1/plans/) == "/spider/v1/plans/$plan/000000" ]] ||
	fail "not swept: $(keys /spider/v1/plans/)"

put "plans/$plan/000000" 'version: 1'
says 2 'missing or damaged' fleet status
says 0 'version 1' fleet push "$five"
says 0 'Active: version 1' fleet status
put state/rollout '[]'
says 2 'is not a rollout' fleet push "$five"

# What the first release wrote, among what a later one might add.
jq -c 'to_entries[] | {key: "/frozen/v1/\(.key)" | @base64, value: .value | @base64}' \
	"$frozen/etcd.json" | while read -r request; do
	call kv/put "$request" >/dev/null
done
fleet -j status --prefix /frozen | holds_all "$frozen/status.json"
says 0 'version 8' fleet push "$frozen/plan.yaml" --prefix /frozen

[[ $(ldd "$(command -v spiderctl)") != *curl* ]] || fail 'spiderctl needs libcurl'
