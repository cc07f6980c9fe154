#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# "spiderctl fleet" names what is wrong with etcd, and never a password. It runs
# in a network namespace of its own, whose only interface is the loopback.

[[ ${1-} == inside ]] || exec unshare --map-root-user --net bash "$0" inside
# shellcheck source=tests/cli/ctl-lib.sh
. tests/cli/ctl-lib.sh

five=$PWD/Documentation/examples/five-nodes.yaml
cd "$TMPDIR"
ip link set lo up
trap 'kill -KILL $(jobs -p) 2>/dev/null; wait 2>/dev/null' EXIT
lo=127.0.0.1

# start_etcd NUMBER [OPTION...]: its clients' port is NUMBER79, its peers' 80.
start_etcd() {
	etcd --name "m$1" --data-dir "m$1" --heartbeat-interval 50 \
		--election-timeout 500 \
		--{listen,initial-advertise}-peer-urls="http://$lo:${1}80" \
		--{listen,advertise}-client-urls="${scheme:-http}://$lo:${1}79" \
		"${@:2}" 2>"m$1.log" &
}

# call NUMBER METHOD JSON
call() {
	curl --silent --fail --max-time 1 --noproxy '*' "http://$lo:${1}79/v3/$2" \
		-d "$3" >/dev/null
}

eventually() {
	local tries

	for ((tries = 0; tries < 600; tries++)); do
		! "$@" || return 0
		sleep 0.1
	done
	fail "never came true: $*"
}

# discreet STATUS TEXT COMMAND...: as "says". Passwords are "hush", in some code.
discreet() {
	local status=0

	"${@:3}" >said 2>&1 || status=$?
	((status == $1)) || fail "${*:3}: status $status, not $1: $(<said)"
	says 0 "$2" cat said
	! grep -iE 'hush|hu%73h|b3BzOmh1c2g' said || fail "${*:3}: a password is shown"
}

status() {
	spiderctl fleet status --etcd "$@"
}

openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes \
	-subj /CN=etcd -keyout etcd.key -out etcd.crt 2>/dev/null
pair=m31=http://$lo:3180,m32=http://$lo:3280
start_etcd 23 --quota-backend-bytes 300000
scheme=https start_etcd 24 --cert-file etcd.crt --key-file etcd.key
start_etcd 31 --initial-cluster $pair
start_etcd 32 --initial-cluster $pair
partner=$!
url=http://$lo:2379

# A proxy that turns a request down, and repeats its login.
cat >proxy <<'END'
while read -r line && [ ${#line} -gt 1 ]; do
	case $line in Authorization:*) login=$line ;; esac
done
printf 'HTTP/1.0 401 No\r\n\r\nrefused %s\n' "$login"
END
socat TCP-LISTEN:2579,bind=$lo,reuseaddr,fork EXEC:'sh proxy' 2>/dev/null &

eventually call 23 kv/range '{"key": "AA=="}'
eventually call 31 kv/range '{"key": "AA=="}'
eventually grep -qE 'serving client (requests|traffic)' m24.log
says 0 'version 1' spiderctl fleet push "$five" --etcd $url
says 0 'version 1' spiderctl fleet push "$five" --etcd http://$lo:3179
says 0 '"alarms":[]' status $url -j

# A member that loses its partner has no leader.
kill -KILL $partner
wait $partner 2>/dev/null || true
eventually grep -q 'lost leader' m31.log

# Every URL has its own line, with its own cause.
causes=(
	"http://$lo:1" 'cannot connect: Connection refused'
	http://192.0.2.1:2379 'cannot connect: Network is unreachable'
	"http://$lo:2" 'cannot connect: Connection refused'
	"https://$lo:2379" "use http://$lo:2379"
	"https://$lo:2380" "use http://$lo:2380"
	"http://$lo:2479" "use https://$lo:2479"
	"https://$lo:2479" certificate
	"http://$lo:2380" 'peer port.*enable-grpc-gateway'
	"$url/v3" 'the path "/v3"'
	"$url/v2/keys" 'the path "/v2/keys"'
	"http://$lo:2579" 'HTTP 401'
	"http://$lo:3179" 'no leader.*quorum'
)
urls=''
for ((i = 0; i < ${#causes[@]}; i += 2)); do
	urls+=${urls:+,}${causes[i]/:\/\//://ops:hu%73h@}
done
discreet 2 '' status "$urls"
for ((i = 0; i < ${#causes[@]}; i += 2)); do
	grep -F "spiderctl: ${causes[i]}: " said | grep -q "${causes[i + 1]}" ||
		fail "no '${causes[i + 1]}' for ${causes[i]} in: $(<said)"
done
(($(wc -l <said) == i / 2)) || fail "not a line each: $(<said)"
cp said causes

# So has a member that is out while another answers.
discreet 0 "etcd at http://$lo:1: cannot connect" status "$url,http://hush@$lo:1"
discreet 0 "{\"url\":\"$url\",\"error\":null}" status "$url,http://a:hush@$lo:1" -j

# Mistakes on the command line, wherever the password ends up.
for bad in ops:hush@$lo:2379 {etcd,HTTP}://ops:hush@$lo http:/ops:hush@$lo \
	http://ops:hush{/,\,,\?,\#,@,' '}hush@$lo http://ops:123/hush@$lo \
	http://ops:hush "$url?password=hush" http://ops:hush@$lo:port; do
	discreet 1 'no http:// or https:// URL' status "$bad"
	discreet 1 'no http:// or https:// URL' spiderd --etcd "$url,$bad"
done
says 1 '"m1:2379" is no http://' status m1:2379
secret=http://ops:hush@$lo:2379
discreet 1 'certificates need https' status $secret --cacert etcd.crt
discreet 1 'unknown option "--password"' status $url --password=hush
discreet 1 'unknown option "--etcd"' spiderctl --etcd=$secret fleet status
discreet 1 'unknown option' spiderd --ectd=$secret
discreet 1 "***@$lo" status $url $secret
discreet 1 "ops:***@$lo" spiderd --etcd $url ops:hush@$lo
discreet 1 "***@$lo" spiderctl fleet push $secret --etcd $url
discreet 1 "***@$lo" status $url --cacert $secret
discreet 1 "***@$lo" spiderctl draw "$five" --fleet $secret

# Nor is one shown that an older spiderd has reported.
call 23 kv/put "$(jq -n --arg error "$secret: cannot connect" \
	'{key: "/spider/v1/state/nodes/a" | @base64, value: {$error} | @base64}')"
discreet 0 "a: http://***@$lo:2379: cannot connect" status $url
discreet 0 'cannot connect' status $url -j

# Reads go on under an alarm, so all would seem well.
printf '{"key": "AA==", "value": "%0400000d"}' 0 >large.json
! call 23 kv/put @large.json || fail 'etcd is not full'
says 2 'alarm NOSPACE: etcd refuses writes' status $url
says 2 'Next:   version 1' status $url
says 2 'alarm NOSPACE' spiderctl fleet push "$five" --etcd $url
says 1 'alarm NOSPACE' status $url --prefix /empty
says 1 '"name":"NOSPACE"' status $url --prefix /empty -j
call 23 maintenance/alarm '{"action": "ACTIVATE", "memberID": 171, "alarm": "CORRUPT"}'
says 2 'member ab has raised the alarm CORRUPT' status $url
! status $url,$url -j >status.json || fail 'all is well with -j'
says 0 '["CORRUPT","NOSPACE"]' jq -c '[.etcd.alarms[].name] | sort' status.json
