# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
#
# Brings a lab up, and takes it down.

# Sets namespaces to those that the lab has.
lab_find_namespaces() {
	local path

	namespaces=()
	for path in "/run/netns/$lab_name"-{wires,[nh][0-9]*}; do
		[[ ! -e $path ]] || namespaces+=("${path##*/}")
	done
}

lab_add_namespaces() {
	local name list=("${node[@]}") batch

	for name in "${hosts[@]}"; do
		[[ ! ${host_port[$name]} ]] || list+=("${host[$name]}")
	done
	[[ $lab_direct ]] || list+=("$wires")
	printf -v batch 'netns add %s\n' "${list[@]}"
	ip -batch - <<<"$batch" || lab_die "cannot add network namespaces"
}

# lab_add_veth NAMESPACE NAME PEER_NAMESPACE PEER_NAME
#
# The kernel may report a change of carrier a second late if both ends of a
# pair have the same index, so every index is different.
lab_add_veth() {
	lab_batch ip "$1" link add name "$2" index $((lab_index++)) type veth \
		peer name "$4" index $((lab_index++)) netns "$3"
}

# Without a link-local address a device sends nothing of its own.
lab_hush() {
	lab_batch ip "$1" link set dev "$2" addrgenmode none
}

# lab_build_routed END: the far address is on the link, with no router between.
# A shared interface is a bridge that passes nothing from one leg to another.
lab_build_routed() {
	local ns=${node[${end_node[$1]}]} dev=${end_interface[$1]} leg=${end_leg[$1]-}
	local address=${end_address[$1]} flags=() own

	if [[ ! ${made[$dev]-} ]]; then
		made[$dev]=yes
		if [[ $leg ]]; then
			# Or it would change with each leg that is added.
			printf -v own 02:00:01:%02x:%02x:%02x $(($1 >> 16)) $(($1 >> 8 & 255)) $(($1 & 255))
			lab_batch ip "$ns" link add name "$dev" index $((lab_index++)) \
				address "$own" type bridge mcast_snooping 0
			lab_hush "$ns" "$dev"
		fi
		lab_batch ip "$ns" link set dev "$dev" up
	fi
	if [[ $leg ]]; then
		lab_batch ip "$ns" link set dev "$leg" mtu 65535 master "$dev"
		lab_batch ip "$ns" link set dev "$leg" up type bridge_slave isolated on
	fi
	if [[ $address == *:* ]]; then
		flags=(nodad)
		# Neighbour discovery probes from a link-local address.
		lab_batch ip "$ns" address replace dev "$dev" \
			"fe80::1ab:${node_id[${end_node[$1]}]}/64" nodad
	fi
	lab_batch ip "$ns" address replace dev "$dev" "$address" "${flags[@]}"
	lab_batch ip "$ns" route append "${end_address[$1 ^ 1]}" dev "$dev" metric $((100 + $1))
}

lab_build_node() {
	local ns=${node[$1]} end name dev i
	local -A made=()

	lab_batch ip "$ns" link set dev lo up
	if [[ ${with_device-} ]]; then
		lab_batch ip "$ns" link add name spider0 type spider
		lab_hush "$ns" spider0
	fi
	for end in ${node_ends[$1]}; do
		dev=${end_leg[end]-${end_port[end]}}
		if [[ ! $lab_direct ]]; then
			lab_add_veth "$ns" "$dev" "$wires" "w$end"
		elif [[ ! ${built[${end_node[end ^ 1]}]-} ]]; then
			lab_add_veth "$ns" "$dev" "${node[${end_node[end ^ 1]}]}" \
				"${end_leg[end ^ 1]-${end_port[end ^ 1]}}"
		fi
		lab_hush "$ns" "$dev"
		[[ ! ${end_address[end]-} ]] || lab_build_routed "$end"
	done
	for i in ${node_hosts[$1]}; do
		name=${hosts[i]}
		[[ ${host_port[$name]} ]] || continue
		lab_add_veth "$ns" "${host_port[$name]}" "${host[$name]}" eth0
		lab_hush "$ns" "${host_port[$name]}"
	done
	built[$1]=yes
}

# Each bridge is a hub, as like a cable as can be: it learns nothing, and passes
# on LLDP and frames of any size.
lab_build_wires() {
	local end link

	for end in "${!end_node[@]}"; do
		link=link$((end / 2))
		if ((end % 2 == 0)); then
			lab_batch ip "$wires" link add name "$link" \
				index $((lab_index++)) type bridge \
				mcast_snooping 0 group_fwd_mask 0xfff8
			lab_hush "$wires" "$link"
			lab_batch ip "$wires" link set dev "$link" up
		fi
		lab_batch ip "$wires" link set dev "w$end" addrgenmode none \
			mtu 65535 master "$link"
		lab_batch ip "$wires" link set dev "w$end" up \
			type bridge_slave learning off
	done
}

lab_build_host() {
	local ns=${host[$1]} dev=${host_dev[$1]}

	lab_batch ip "$ns" link set dev lo up
	lab_batch ip "$ns" link set dev "$dev" address "${mac[$1]}" \
		addrgenmode none
	lab_batch ip "$ns" link set dev "$dev" up
	lab_batch ip "$ns" address add "${ip4[$1]}/8" dev "$dev"
	[[ ! $lab_ipv6 ]] ||
		lab_batch ip "$ns" address add "${ip6[$1]}/64" dev "$dev" nodad
}

# lab_apply FILE [NODE...]: loads a plan on those nodes, or on all.
lab_apply() {
	local file=$1 name

	shift
	(($#)) || set -- "${nodes[@]}"
	for name; do
		lab_need_node "$name"
		lab_in "${node[$name]}" spiderctl apply "$file" --node "$name" \
			>/dev/null || lab_die "${name@Q} did not take the plan"
	done
}

lab_ports_up() {
	local ports

	ports=$(lab_in "${node[$1]}" spiderctl -j show ports) || exit
	[[ ! $ports =~ \"state\":\ *\"(down|degraded)\" ]]
}

# lab_settle [NODE...]: waits until every port of those nodes, or of all, is up.
# It counts tries, as a guest's clock can leap.
lab_settle() {
	local name tries=100

	(($#)) || set -- "${nodes[@]}"
	for name; do
		until lab_ports_up "$name"; do
			if ((--tries == 0)); then
				printf 'lab: a port of %s is not up:\n' "${name@Q}"
				lab_in "${node[$name]}" spiderctl show ports
				return 1
			fi >&2
			lab_pause 0.05
		done
	done
}

# lab_wire FILE: makes the namespaces and links, and loads no plan.
lab_wire() {
	local lab_index=100 name end
	local -A built=()

	mkdir -p "$lab_dir" || exit
	lab_as_plan "$1" "$lab_plan"
	lab_read_wiring
	lab_save
	lab_add_namespaces
	for name in "${nodes[@]}"; do
		lab_build_node "$name"
	done
	[[ $lab_direct ]] || lab_build_wires
	for name in "${hosts[@]}"; do
		[[ ! ${host_port[$name]} ]] || lab_build_host "$name"
	done
	for end in "${!end_node[@]}"; do
		[[ ${end_delay[end]} == 0us ]] || lab_set_netem "$end"
	done
	lab_flush
}

# It makes spider0 ahead of apply, which would bring it up talking IPv6.
lab_up() {
	local with_device=yes name

	lab_wire "$1"
	lab_apply "$lab_plan"
	for name in "${hosts[@]}"; do
		[[ ${host_port[$name]} ]] || lab_build_host "$name"
	done
	lab_flush
	[[ ! $lab_wait ]] || lab_settle
}

lab_down() {
	local namespaces batch

	lab_queue=''
	lab_find_namespaces
	if ((${#namespaces[@]})); then
		printf -v batch 'netns delete %s\n' "${namespaces[@]}"
		ip -force -batch - <<<"$batch"
	fi
	[[ ! -d $lab_dir ]] || rm -r "$lab_dir"
}
