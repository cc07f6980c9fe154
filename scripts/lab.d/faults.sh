# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
#
# Breaks and repairs links and nodes. Each fault is recorded, and the devices
# are set from the record, so that repairing one leaves the others in place.

lab_is_silent() {
	local from=${end_node[$1]} to=${end_node[$1 ^ 1]}

	[[ ${end_cut[$1]} == 1 || ${stopped[$from]-} || ${stopped[$to]-} ]]
}

lab_set_netem() {
	local loss=${end_loss[$1]} way_ns way_dev

	lab_find_way "$1"
	if [[ $lab_direct ]] && lab_is_silent "$1"; then
		loss=100
	fi
	lab_batch tc "$way_ns" qdisc replace dev "$way_dev" root netem \
		limit 100000 delay "${end_delay[$1]}" loss "$loss%"
}

# lab_set_direct_link END: both ways must fall silent in one step. If one went
# first, its ends could rightly report a one-way link for a while. So one action
# serves both directions of a port; "trap" takes a frame and tells nobody.
lab_set_direct_link() {
	local index=$(($1 + 1)) hook way_ns way_dev

	lab_find_way "$1"
	if lab_is_silent "$1" && lab_is_silent $(($1 ^ 1)); then
		((!end_filtered[$1])) || return 0
		end_filtered[$1]=1
		lab_batch tc "$way_ns" qdisc add dev "$way_dev" clsact
		for hook in ingress egress; do
			lab_batch tc "$way_ns" filter add dev "$way_dev" $hook \
				matchall action pass index $index
		done
		lab_batch tc "$way_ns" actions replace action trap index $index
		return
	fi
	lab_set_netem "$1"
	lab_set_netem $(($1 ^ 1))
	((end_filtered[$1])) || return 0
	end_filtered[$1]=0
	lab_batch tc "$way_ns" actions replace action pass index $index
	lab_batch tc "$way_ns" qdisc delete dev "$way_dev" clsact
}

# By first end: the direct links that lab_commit has yet to set.
lab_changed=()

# A bridge port that does not flood sends nothing, and keeps its carrier.
lab_set_silence() {
	local flood=on

	if [[ $lab_direct ]]; then
		lab_changed[$1 & ~1]=yes
		return
	fi
	! lab_is_silent "$1" || flood=off
	lab_batch ip "$wires" link set dev "w$(($1 ^ 1))" type bridge_slave \
		flood $flood mcast_flood $flood bcast_flood $flood
}

lab_set_carrier() {
	local state=up way_ns way_dev

	lab_find_way "$1"
	((!end_unplugged[$1])) || state=down
	lab_batch ip "$way_ns" link set dev "$way_dev" $state
}

lab_commit() {
	local end

	for end in "${!lab_changed[@]}"; do
		lab_set_direct_link "$end"
	done
	lab_changed=()
	lab_flush
	lab_save
}

# lab_find_ends [--one-way] A B: sets ends to those that send on the link.
lab_find_ends() {
	local end

	lab_find_end "${@: -2}"
	ends=("$end")
	(($# == 3)) || ends+=($((end ^ 1)))
}

# lab_cut [--one-way | --carrier] A B
lab_cut() {
	local ends end

	if (($# == 3)) && [[ $1 == --carrier ]]; then
		lab_find_ends "$2" "$3"
		for end in "${ends[@]}"; do
			end_unplugged[end]=1
			lab_set_carrier "$end"
		done
	else
		lab_find_ends "$@"
		for end in "${ends[@]}"; do
			end_cut[end]=1
			lab_set_silence "$end"
		done
	fi
	lab_commit
}

# lab_loss [--one-way] A B PERCENT
lab_loss() {
	local percent=${*: -1} ends end

	[[ $percent =~ ^(100|[0-9]{1,2}(\.[0-9]+)?)%?$ ]] ||
		lab_die "${percent@Q} is not a percentage from 0 to 100"
	lab_find_ends "${@:1:$#-1}"
	for end in "${ends[@]}"; do
		end_loss[end]=${percent%\%}
		lab_set_netem "$end"
	done
	lab_commit
}

lab_need_time() {
	[[ $1 =~ ^[0-9]+(\.[0-9]+)?(us|ms|s)$ ]] ||
		lab_die "${1@Q} is not a time such as 250us, 5ms or 1s"
}

# lab_delay [--one-way] A B TIME
lab_delay() {
	local time=${*: -1} ends end

	lab_need_time "$time"
	lab_find_ends "${@:1:$#-1}"
	for end in "${ends[@]}"; do
		end_delay[end]=$time
		lab_set_netem "$end"
	done
	lab_commit
}

# lab_set_stopped NODE yes|''
lab_set_stopped() {
	local end

	lab_need_node "$1"
	stopped[$1]=$2
	for end in ${node_ends[$1]}; do
		lab_set_silence "$end"
		lab_set_silence $((end ^ 1))
	done
}

# Its neighbours keep their carrier, and hear nothing more.
lab_stop() {
	lab_set_stopped "$1" yes
	lab_commit
}

lab_repair_end() {
	local end=$1

	if [[ ${end_loss[end]} != 0 ||
		${end_delay[end]} != "${end_plan_delay[end]}" ]]; then
		end_loss[end]=0
		end_delay[end]=${end_plan_delay[end]}
		lab_set_netem "$end"
	fi
	if ((end_cut[end])); then
		end_cut[end]=0
		lab_set_silence "$end"
	fi
	if ((end_unplugged[end])); then
		end_unplugged[end]=0
		lab_set_carrier "$end"
	fi
}

# lab_repair [NODE | A B]: a node, a link, or everything.
# shellcheck disable=SC2120
lab_repair() {
	local ends=() end name

	case $# in
	0)
		ends=("${!end_node[@]}")
		for name in "${nodes[@]}"; do
			[[ ! ${stopped[$name]-} ]] || lab_set_stopped "$name" ''
		done
		;;
	1) lab_set_stopped "$1" '' ;;
	*) lab_find_ends "$1" "$2" ;;
	esac
	for end in "${ends[@]}"; do
		lab_repair_end "$end"
	done
	lab_commit
}
