# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2004,SC2034,SC2154
#
# FRR on a lab's wiring: OSPF with BFD, and no delay that can be turned off. Its
# files are in $tmp and its daemons in the lab, so it leaves alone any that the
# machine runs. The caller has each link's cost in cost[A-B], unless it is 1.

frr_pids=() frr_timers=()

# Each link and each host gets a subnet.
frr_address() {
	local ns=${node[$1]} subnet=192.168.${node_id[$1]} end

	for end in ${node_ends[$1]}; do
		lab_batch ip "$ns" link set dev "${end_port[end]}" up
		lab_batch ip "$ns" address add dev "${end_port[end]}" \
			"172.16.$((end / 2)).$((end % 2 + 1))/30"
	done
	if [[ ${host_port[$1]-} ]]; then
		lab_batch ip "$ns" link set dev edge up
		lab_batch ip "$ns" address add dev edge "$subnet.1/24"
		ip4[$1]=$subnet.2
		lab_batch ip "${host[$1]}" address add dev eth0 "${ip4[$1]}/24"
		lab_batch ip "${host[$1]}" route add default via "$subnet.1"
	fi
	lab_flush
	on "$1" bash -c 'echo 1 >/proc/sys/net/ipv4/ip_forward'
}

frr_ospf_config() {
	local end

	for end in ${node_ends[$1]}; do
		echo "interface ${end_port[end]}"
		printf ' ip ospf %s\n' 'area 0' 'network point-to-point' \
			"cost ${cost[${end_node[end & ~1]}-${end_node[end | 1]}]-1}" \
			'hello-interval 1' 'retransmit-interval 1' 'dead-interval 4' \
			bfd 'bfd profile links'
	done
	[[ ! ${host_port[$1]-} ]] ||
		printf '%s\n' 'interface edge' ' ip ospf area 0' ' ip ospf passive'
	echo 'router ospf'
	printf ' %s\n' "ospf router-id 0.0.0.${node_id[$1]}" \
		log-adjacency-changes 'timers throttle spf 0 0 0' \
		'timers throttle lsa all 0' 'timers lsa min-arrival 0'
}

# frr_daemon NODE DAEMON OPTION... <CONFIG: it goes before the benchmark's own
# processes, with which it shares the CPU, and bfdd goes before the other two.
frr_daemon() {
	local dir=$tmp/frr-$1 priority=(nice -n -20)

	[[ $2 != bfdd ]] || priority=(chrt --fifo 1)
	printf '%s\n' "$(</dev/stdin)" >"$dir/$2.conf"
	nsenter --net="/run/netns/${node[$1]}" "${priority[@]}" "/usr/lib/frr/$2" \
		-f "$dir/$2.conf" -i "$dir/$2.pid" -z "$dir/zserv" \
		--vty_socket "$dir" --log stdout "${@:3}" &>"$dir/$2.log" &
	frr_pids+=($!)
}

frr_start() {
	local name

	# A daemon that waited for its code from the host would miss its turn.
	cat /usr/lib/frr/{zebra,bfdd,ospfd} /usr/lib/*/frr/libfrr.so.0 >/dev/null
	for name in "${nodes[@]}"; do
		frr_address "$name"
		mkdir -m 777 "$tmp/frr-$name"
		# Zebra would otherwise sit on each new route for 10 ms.
		frr_daemon "$name" zebra -P 0 <<<'zebra work-queue 0'
	done
	for name in "${nodes[@]}"; do
		frr_await test -S "$tmp/frr-$name/zserv"
		frr_daemon "$name" bfdd -A 127.0.0.1 -P 2617 \
			--bfdctl "$tmp/frr-$name/bfdd.sock" \
			<<<$'bfd\n profile links\n exit\nexit\nline vty\n no login'
		frr_daemon "$name" ospfd -P 0 <<<"$(frr_ospf_config "$name")"
	done
	frr_await frr_is_adjacent
	! grep -i 'unknown command\|no such command' "$tmp"/frr-*/*.log >&2 ||
		fail 'FRR did not take its configuration'
}

frr_stop() {
	kill -KILL "${frr_pids[@]}"
	wait "${frr_pids[@]}" || true
} 2>/dev/null

frr_await() {
	local tries

	for ((tries = 0; tries < 40; tries++)); do
		! "$@" || return 0
		pause 0.5
	done
	tail "$tmp"/frr-a/*.log >&2
	fail "FRR did not settle: $*"
}

# frr_bfd NODE COMMAND...: vtysh takes so long to start that sessions would fail.
frr_bfd() {
	# shellcheck disable=SC2016
	on "$1" bash -c 'exec 3<>/dev/tcp/127.0.0.1/2617 &&
		printf "%s\n" "$@" >&3 && exec cat <&3' - \
		enable 'terminal length 0' "${@:2}" quit | tr -d '\0\r'
}

# frr_changes PATTERN: counts such changes of OSPF's neighbours.
frr_changes() {
	awk -v pattern="AdjChg.*$1" '$0 ~ pattern { n++ } END { print n + 0 }' \
		"$tmp"/frr-*/ospfd.log
}

frr_failures() {
	frr_changes 'Full ->'
}

frr_is_adjacent() {
	(($(frr_changes '-> Full') - $(frr_failures) == ${#end_node[@]}))
}

# frr_has_timers NODE MULTIPLIER MILLISECONDS: whether all its sessions do.
frr_has_timers() {
	local LC_ALL=C gap='[[:space:]]+' pattern text end

	pattern="Remote timers:${gap}Detect-multiplier: $2$gap"
	pattern+="Receive interval: $3ms${gap}Transmission interval: $3ms(.*)"
	text=$(frr_bfd "$1" 'show bfd peers')
	for end in ${node_ends[$1]}; do
		[[ $text =~ $pattern ]] || return
		text=${BASH_REMATCH[1]}
	done
}

# frr_set_timers MULTIPLIER MILLISECONDS
frr_set_timers() {
	local name

	for name in "${nodes[@]}"; do
		frr_bfd "$name" 'configure terminal' bfd 'profile links' \
			"detect-multiplier $1" "receive-interval $2" \
			"transmit-interval $2" end >/dev/null
	done
	frr_timers=("$@")
}

frr_restore() {
	local name

	lab_repair
	frr_await frr_is_adjacent
	for name in "${nodes[@]}"; do
		frr_await frr_has_timers "$name" "${frr_timers[@]}"
	done
	# A session starts at one packet a second.
	pause 1
}
