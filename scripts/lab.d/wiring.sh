# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# What a lab consists of, and how its parts are named.
#
#	node a            wires             node b         host b
#	  eth1 ---- w0 [link0] w1 ---- eth1    eth0 ---- eth0
#
# Link i has the ends 2i and 2i + 1, and the bridge port "wE" faces end E. Names
# from the plan are only ever keys and arguments, never code or file names.

lab_name=lab
lab_direct='' # links are bare veth pairs
lab_delays='' # links have the plan's delays
lab_ipv6=yes
lab_wait=yes

nodes=()                     # names, in the plan's order
declare -A node=() node_id=() # by name: its namespace, its id
declare -A node_ends=()      # by name: its ends, as words
declare -A stopped=()

# A host has its node's name; those behind further edge ports are NODE:PORT.
hosts=()
declare -A host=() host_node=() host_port=() host_dev=()
declare -A ip4=() ip6=() mac=()
declare -A node_hosts=() # by name: places in hosts, as words

# By end, if its link is routed. Ends that share an interface have a leg each.
end_interface=() end_address=() end_leg=()

# By end. The last four concern the frames that it sends.
end_node=() end_port=() end_unplugged=() end_filtered=()
end_cut=() end_loss=() end_delay=() end_plan_delay=()

lab_state=(lab_direct lab_delays lab_ipv6 nodes node node_id node_ends stopped
	hosts host host_node host_port host_dev ip4 ip6 mac node_hosts
	end_node end_port end_unplugged end_filtered
	end_interface end_address end_leg
	end_cut end_loss end_delay end_plan_delay)

lab_die() {
	printf 'lab: %s\n' "$*" >&2
	exit 1
}

lab_select() {
	[[ $1 =~ ^[A-Za-z0-9_]{1,32}$ ]] ||
		lab_die "a lab's name is up to 32 letters, digits and underscores"
	lab_name=$1
	lab_dir=/run/spider-lab/$1
	lab_plan=$lab_dir/plan
	wires=$1-wires
}

lab_save() {
	declare -p "${lab_state[@]}" >"$lab_dir/state"
}

lab_forget() {
	nodes=() node=() node_id=() node_ends=() stopped=() hosts=() host=()
	host_node=() host_port=() host_dev=() ip4=() ip6=() mac=() node_hosts=()
	end_node=() end_port=() end_unplugged=() end_cut=() end_loss=()
	end_delay=() end_plan_delay=() end_filtered=()
	end_interface=() end_address=() end_leg=()
}

# lab_as_plan FILE OUT: copies a plan, or imports another kind of topology.
# Sets wiring.
lab_as_plan() {
	[[ -r $1 && ! -d $1 ]] || lab_die "cannot read ${1@Q}"
	[[ $1 != -* ]] || set -- "./$1" "$2"
	if wiring=$(spiderctl plan --wiring "$1" 2>"$2"); then
		cat "$1" >"$2"
		return
	fi
	wiring=$(<"$2")
	if ! spiderctl import "$1" >"$2"; then
		printf '%s\n' "$wiring" >&2
		lab_die "${1@Q} is neither a valid plan nor a topology to import"
	fi
	wiring=$(spiderctl plan --wiring "$2") || exit
}

# lab_add_host NODE NUMBER [PORT]: without a port, the node is its own host.
lab_add_host() {
	local name=$1 id=${node_id[$1]} address

	if (($2)); then
		name=$1:$3
	fi
	node_hosts[$1]+=" ${#hosts[@]}"
	hosts+=("$name")
	host_node[$name]=$1
	host_port[$name]=${3-}
	if (($# > 2)); then
		host[$name]=$lab_name-h$id.$2
		host_dev[$name]=eth0
	else
		host[$name]=${node[$1]}
		host_dev[$name]=spider0
	fi
	ip4[$name]=10.$2.$((id >> 8)).$((id & 255))
	ip6[$name]=fd00::$2:$id
	printf -v address 02:00:00:%02x:%02x:%02x "$2" $((id >> 8)) $((id & 255))
	mac[$name]=$address
}

# lab_add_node NAME ID endpoint|transit [EDGEPORT...]
lab_add_node() {
	local name=$1 number=0 port

	nodes+=("$name")
	node[$name]=$lab_name-n$2
	node_id[$name]=$2
	node_ends[$name]=''
	node_hosts[$name]=''
	[[ $3 == endpoint ]] || return 0
	shift 3
	(($# <= 255)) || lab_die "${name@Q} has more than 255 edge ports"
	(($#)) || lab_add_host "$name" 0
	for port; do
		lab_add_host "$name" $((number++)) "$port"
	done
}

# lab_add_end NODE PORT DELAY_US [INTERFACE ADDRESS]
lab_add_end() {
	local end=${#end_node[@]}

	node_ends[$1]+=" $end"
	end_node[end]=$1
	end_port[end]=$2
	end_unplugged[end]=0
	end_filtered[end]=0
	end_cut[end]=0
	end_loss[end]=0
	end_plan_delay[end]=0us
	[[ ! $lab_delays ]] || end_plan_delay[end]=$3us
	end_delay[end]=${end_plan_delay[end]}
	(($# == 3)) || end_interface[end]=$4 end_address[end]=$5
}

# lab_share_interface END: gives it a leg if another end has its interface. Legs
# are told apart by the address behind them, and so must lead to different nodes.
lab_share_interface() {
	local name=${end_node[$1]} other

	for other in ${node_ends[$name]}; do
		[[ $other != "$1" && ${end_interface[other]-} == "${end_interface[$1]}" ]] ||
			continue
		[[ ${end_node[other ^ 1]} != "${end_node[$1 ^ 1]}" ]] ||
			lab_die "cannot build two links from one interface of ${name@Q} to one node"
		end_leg[$1]=leg$1
	done
}

# A node that is its own host has the addresses of both kinds in one namespace.
lab_check_routed() {
	local end name
	local -A taken=()

	for name in "${hosts[@]}"; do
		[[ ${host_port[$name]} ]] || taken[${ip4[$name]}]=$name taken[${ip6[$name]}]=$name
	done
	for end in "${!end_address[@]}"; do
		name=${taken[${end_address[end]}]-}
		[[ ! $name ]] ||
			lab_die "cannot give ${end_address[end]} to a link: ${name@Q} has it as a host"
		lab_share_interface "$end"
	done
}

lab_read_wiring() {
	local field

	lab_forget
	while IFS=$'\t' read -r -a field; do
		case ${field[0]-} in
		node) lab_add_node "${field[@]:1}" ;;
		link)
			lab_add_end "${field[1]}" "${field[2]}" "${field[5]}" "${field[@]:6:2}"
			lab_add_end "${field[3]}" "${field[4]}" "${field[5]}" "${field[@]:8:2}"
			;;
		esac
	done <<<"$wiring"
	lab_check_routed
}

lab_need_node() {
	[[ $1 && ${node[$1]-} ]] || lab_die "no node is named ${1@Q}"
}

lab_need_host() {
	[[ $1 && ${host[$1]-} ]] && return
	lab_need_node "$1"
	lab_die "${1@Q} is a transit node, and has no host"
}

# lab_is_end END NODE[:PORT]
lab_is_end() {
	[[ $2 == "${end_node[$1]}" || $2 == "${end_node[$1]}:${end_port[$1]}" ]]
}

# lab_find_end A B: sets end to A's end of the link between them.
lab_find_end() {
	local name=$1 found=() e

	[[ $1 && ${node[$1]-} ]] || name=${1%:*}
	lab_need_node "$name"
	for e in ${node_ends[$name]}; do
		if lab_is_end "$e" "$1" && lab_is_end $((e ^ 1)) "$2"; then
			found+=("$e")
		fi
	done
	((${#found[@]})) || lab_die "no link joins ${1@Q} and ${2@Q}"
	end=${found[0]}
	name+=:${end_port[end]}
	((${#found[@]} == 1)) ||
		lab_die "several links join ${1@Q} and ${2@Q}; name a port, as in ${name@Q}"
}

# Sets way_ns and way_dev to the last device that sends END's frames on its link.
lab_find_way() {
	if [[ $lab_direct ]]; then
		way_ns=${node[${end_node[$1]}]}
		way_dev=${end_leg[$1]-${end_port[$1]}}
	else
		way_ns=$wires
		way_dev=w$(($1 ^ 1))
	fi
}

# lab_in NAMESPACE COMMAND...: cheaper than "ip netns exec", but /sys is not
# the namespace's.
lab_in() {
	nsenter --net="/run/netns/$1" "${@:2}"
}

# lab_pause SECONDS: sleeps without a new process.
lab_pause() {
	[[ ${lab_never-} ]] || exec {lab_never}<> <(:)
	read -r -t "$1" -u "$lab_never" || true
}

# Starting a process is slow in a guest, so commands for ip and tc are queued
# for as long as the tool and the namespace stay the same.
lab_queue='' lab_queue_tool='' lab_queue_ns=''

lab_flush() {
	local queue=$lab_queue

	lab_queue=''
	[[ ! $queue ]] ||
		lab_in "$lab_queue_ns" "$lab_queue_tool" -batch - <<<"$queue" ||
		lab_die "$lab_queue_tool failed in $lab_queue_ns"
}

# lab_batch ip|tc NAMESPACE ARGUMENT...
lab_batch() {
	[[ $1 == "$lab_queue_tool" && $2 == "$lab_queue_ns" ]] || lab_flush
	lab_queue_tool=$1 lab_queue_ns=$2
	# A port's name may hold what a batch takes for a quote or a comment.
	if [[ $* == *[\"\'#\\]* ]]; then
		lab_flush
		lab_in "$2" "$1" "${@:3}" || lab_die "$1 failed in $2"
	else
		lab_queue+="${*:3}"$'\n'
	fi
}

lab_select lab
