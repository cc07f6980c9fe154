# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
#
# A real etcd and a spiderd for each node of the lab, on a management network of
# their own. Source it after lib.sh.

# Named as a host's, so that it goes with the lab.
management=$lab_name-h9999
declare -A daemon=() uplink=()
members=() urls=''
scheme=http server_tls=() client_tls=()

# The counted clock leaps whenever the guest waits for one of the host's files.
# shellcheck disable=SC2046
cat $(ldd "$top/spiderd" | grep -o '/[^ ]*') /usr/bin/etcd \
	"$top"/spider{d,ctl,ctl-fleet} "$top/build/tools/traffic" >/dev/null

wire_management() {
	local name i=1

	ip netns add "$management"
	lab_batch ip "$management" link set dev lo up
	lab_batch ip "$management" link add name hub up type bridge
	lab_batch ip "$management" address add 192.168.0.1/24 dev hub
	for name in "${nodes[@]}"; do
		uplink[$name]=m$((++i))
		lab_batch ip "$management" link add name "m$i" up master hub \
			type veth peer name mgmt netns "${node[$name]}"
	done
	for name in "${nodes[@]}"; do
		lab_batch ip "${node[$name]}" address add \
			"192.168.0.${uplink[$name]#m}/24" dev mgmt
		lab_hush "${node[$name]}" mgmt
		lab_batch ip "${node[$name]}" link set dev mgmt up
	done
	lab_flush
}

# certify NAME [OPTION...]
certify() {
	openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes \
		-subj "/CN=$1" -keyout "$tmp/$1.key" -out "$tmp/$1.crt" "${@:2}" \
		2>/dev/null
}

# Has the fleet that is started next use TLS, with certificates on both sides.
use_tls() {
	local signed=(-CA "$tmp/ca.crt" -CAkey "$tmp/ca.key"
		-addext basicConstraints=CA:FALSE)

	certify ca
	# etcd's gateway shows the server's certificate to the server.
	certify server "${signed[@]}" -addext subjectAltName=IP:192.168.0.1 \
		-addext extendedKeyUsage=serverAuth,clientAuth
	certify client "${signed[@]}" -addext extendedKeyUsage=clientAuth
	scheme=https
	server_tls=(--client-cert-auth --trusted-ca-file "$tmp/ca.crt"
		--cert-file "$tmp/server.crt" --key-file "$tmp/server.key")
	client_tls=(--cacert "$tmp/ca.crt" --cert "$tmp/client.crt"
		--key "$tmp/client.key")
}

# start_member NUMBER
start_member() {
	nsenter --net="/run/netns/$management" etcd --name "m$1" \
		--data-dir "$tmp/etcd$1" --initial-cluster "$cluster" \
		--{listen,initial-advertise}-peer-urls="http://127.0.0.1:238$1" \
		--{listen,advertise}-client-urls="$scheme://192.168.0.1:237$1" \
		"${server_tls[@]}" 2>>"$tmp/etcd$1.log" &
	members[$1]=$!
}

# end_process PID
end_process() {
	kill -KILL "$1"
	wait "$1" || true
} 2>/dev/null

stamp() {
	local line

	while IFS= read -r line; do
		echo "${EPOCHREALTIME/./} $1 $line"
	done >>"$tmp/log"
}

# start_daemon NODE
start_daemon() {
	nsenter --net="/run/netns/${node[$1]}" spiderd --etcd "$urls" \
		"${client_tls[@]}" --node "$1" --state-dir "$tmp/saved" \
		2> >(stamp "$1") &
	daemon[$1]=$!
}

fleet() {
	lab_in "$management" spiderctl fleet --etcd "$urls" "${client_tls[@]}" "$@"
}

# start_fleet MEMBERS: and rolls out $plan.
start_fleet() {
	local name i

	cluster='' urls=''
	wire_management
	for ((i = 1; i <= $1; i++)); do
		cluster+=${cluster:+,}m$i=http://127.0.0.1:238$i
		urls+=${urls:+,}$scheme://192.168.0.1:237$i
	done
	for ((i = 1; i <= $1; i++)); do
		start_member $i
	done
	eventually fleet push "$plan"
	for name in "${nodes[@]}"; do
		start_daemon "$name"
	done
	fleet push "$plan" --wait 30s
}

end_fleet() {
	local pid

	for pid in "${daemon[@]}" "${members[@]}"; do
		end_process "$pid"
	done
	daemon=() members=()
	rm -r "$tmp"/{etcd*,saved,log}
}

# fleet_is JQ_CONDITION
fleet_is() {
	fleet -j status >"$tmp/status" && jq -e "$1" "$tmp/status" >/dev/null
}

# fleet_becomes JQ_CONDITION
fleet_becomes() {
	local tries

	for ((tries = 0; tries < 30; tries++)); do
		! fleet_is "$1" || return 0
		pause 0.5
	done
	fail "never came true: $1"
}

# Sets commits to how many there have been, on all nodes together.
count_commits() {
	local line

	commits=0
	while read -r line; do
		[[ $line != *committed* ]] || commits=$((commits + 1))
	done <"$tmp/log"
}

explain() {
	local name

	dump r
	for name in "${nodes[@]:0:8}"; do
		on "$name" spiderctl show ports
	done
	tail -n 60 "$tmp/log"
	tail -n 5 "$tmp"/etcd*.log
	cat "$tmp/status"
} >&2
