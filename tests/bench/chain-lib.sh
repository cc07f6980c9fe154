# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
#
# Chains of nodes between the hosts a and z, and what a frame costs on them.

# chain LENGTH: prints a plan's nodes and links. Each link has a spare beside
# it, so that every hop is protected.
chain() {
	local names=(a) i

	# The counted clock can leap by minutes, which would empty the MAC table.
	printf 'version: 1\nfdb: {ageing: 100h}\n'
	printf 'nodes:\n  a: {id: 1, edge: [edge]}\n'
	for ((i = 2; i < $1; i++)); do
		names+=("n$i")
		echo "  n$i: {id: $i, transit: true}"
	done
	names+=(z)
	printf '  z: {id: %d, edge: [edge]}\nlinks:\n' "$1"
	for ((i = 1; i < $1; i++)); do
		printf '  - {endpoints: ["%s:%s", "%s:%s"], cost: %d}\n' \
			"${names[i - 1]}" east "${names[i]}" west 1 \
			"${names[i - 1]}" east-spare "${names[i]}" west-spare 2
	done
}

# bridge_ports NODE PORT...
bridge_ports() {
	local ns=${node[$1]} port

	lab_batch ip "$ns" link add name br0 type bridge mcast_snooping 0
	lab_hush "$ns" br0
	for port in "${@:2}"; do
		lab_batch ip "$ns" link set dev "$port" master br0 up
	done
	lab_batch ip "$ns" link set dev br0 up
}

# bridge_chain LENGTH: the same wiring, with Linux bridges for nodes.
bridge_chain() {
	local name

	fabric --direct --no-apply <<<"$(chain "$1")"
	for name in "${nodes[@]}"; do
		case $name in
		a) bridge_ports a edge east ;;
		z) bridge_ports z west edge ;;
		*) bridge_ports "$name" west east ;;
		esac
	done
	lab_flush
}

# The two hosts alone, joined by one veth pair.
no_chain() {
	fabric --direct --no-apply <<<"$(chain 2)"
	on_host z ip link delete dev eth0
	on a ip link set dev edge netns "${host[z]}" name eth0
	lab_build_host z
	lab_flush
}

# Frames go to this address behind z's port. It is not the host's own, so the
# host drops them at once.
sink=02:00:00:00:ff:ff

# run_pktgen DEVICE SETTING...: prints the microseconds that it took.
run_pktgen() {
	local dir=/proc/net/pktgen setting

	echo rem_device_all >$dir/kpktgend_0
	echo "add_device $1" >$dir/kpktgend_0
	for setting in "${@:2}"; do
		echo "$setting" >"$dir/$1"
	done
	# Unless told otherwise, which Linux 6.1 cannot be, pktgen holds on to
	# each frame, and the first node that writes to it has to copy it.
	echo 'flag !SHARED' 2>/dev/null >"$dir/$1"
	echo start >$dir/pgctrl
	[[ $(<"$dir/$1") =~ Result:\ OK:\ ([0-9]+) ]] && echo "${BASH_REMATCH[1]}"
}

# received HOST: prints how many frames it has had.
received() {
	[[ $(on_host "$1" cat /proc/net/dev) =~ ${host_dev[$1]}:\ *[0-9]+\ +([0-9]+) ]]
	echo "${BASH_REMATCH[1]}"
}

# flood FROM TO COUNT [COMMAND...]: sends 64-byte frames back to back, to UDP
# ports 1 to 10,000 and from $sources addresses in turn, under COMMAND. One CPU
# does all their work, and never idles. Sets took to the nanoseconds for each.
flood() {
	local before after

	before=$(received "$2")
	took=$(on_host "$1" "${@:4}" bash -c "$(declare -f run_pktgen)"'
		run_pktgen "$@"' - "${host_dev[$1]}" "count $3" 'pkt_size 60' \
		'flag NO_TIMESTAMP' "dst_mac $sink" "src_min ${ip4[$1]}" \
		'dst 10.255.255.1' 'udp_dst_min 1' 'udp_dst_max 10000' \
		'src_mac 02:bb:00:00:00:00' "src_mac_count ${sources:-1}")
	after=$(received "$2")
	((after - before >= $3 && after - before < $3 + 10)) ||
		fail "$((after - before)) of $3 frames arrived"
	took=$((1000 * took / $3))
}

# Linux 6.1 leaves all softirqs to ksoftirqd once that is awake. Were it to wait
# for its turn, pktgen would overflow the backlog meanwhile.
hasten_softirqs() {
	local process name

	for process in /proc/[0-9] /proc/[0-9][0-9]; do
		read -r name <"$process/comm" || continue
		[[ $name != ksoftirqd/* ]] || chrt --fifo --pid 1 "${process#/proc/}"
	done
}

load_pktgen() {
	[[ ! -d /proc/net/pktgen ]] || return 0
	modprobe pktgen
	[[ ! ${SPIDER_CLOCK-} ]] || hasten_softirqs
}

# frame_cost FROM TO: sets cost to that of a frame from host to host.
frame_cost() {
	local from=$1 to=$2 count=1000000 runs=5 took

	load_pktgen
	# A count of instructions does not vary, so it needs few frames.
	! counted || count=100000 runs=1
	! quick || count=$((count / 10))
	frames "$to" "$from" --src "$sink" --linger 1ms
	flood "$from" "$to" 100
	cost=$((1 << 62))
	while ((runs--)); do
		flood "$from" "$to" $count
		((took >= cost)) || cost=$took
	done
}
