#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# others: never
# prepare: tests/releases/build
# timeout: 400
#
# The spiderctl of each earlier release drives today's module, and a fabric of
# its nodes and today's fails over, losslessly too. Nodes change release in
# place, so each also meets a neighbour that has been upgraded or downgraded.
# Such a fabric survives the second failures that the release does.
#
#	a --- b --- c -X- d
#	       \         /
#	        `-- e --'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

lossless_port=5001
declare -A is_old=()

# An old node answers only to the spiderctl that was renamed with its module.
on() {
	PATH=${is_old[$1]:+$old/renamed:}$PATH lab_in "${node[$1]}" "${@:2}"
}

# old_ctl NODE ARGUMENT...: the release's own spiderctl, on today's module.
old_ctl() {
	on "$1" "$old/source/spiderctl" "${@:2}"
}

all_up() {
	local name

	for name in "${nodes[@]}"; do
		[[ ! $(show "$name" ports) =~ \"state\":\ *\"(down|degraded)\" ]] ||
			return
	done
}

fails_over() {
	udp a d --both --cut c d --jitter 3ms
	recovered
	check 'r[cut_lost] > 0'
	udp a d --both --cut c d --jitter 3ms --port $lossless_port
	flawless
	check 'r[carried] > 0' 'r[returned] > 0'
}

drive_with_old_ctl() {
	local name object id

	step "$release: its spiderctl loads the labels that today's does"
	for name in "${nodes[@]}"; do
		# It tells the module no costs.
		on "$name" spiderctl show config | sed 's/ cost [0-9]*//' >"$tmp/ours"
		old_ctl "$name" delete
		old_ctl "$name" apply "$plan" --node "$name" >/dev/null
		on "$name" spiderctl show config | diff "$tmp/ours" -
	done
	eventually all_up
	fails_over

	step "$release: it shows and changes today's module"
	contains "$(old_ctl c)" 'all is well'
	for object in ports demands fdb stats config; do
		old_ctl d show $object >/dev/null
	done
	contains "$(old_ctl c metrics)" 'spider_port_up{device="spider0",port="to-d"} 1'
	contains "$(old_ctl d -j show fdb)" "${mac[a]}"
	old_ctl d flush fdb
	old_ctl c drain to-d
	eventually goes a d 'a b e d'
	old_ctl c undrain to-d
	eventually goes a d 'a b c d'
	sed 's/cost: 2/cost: 3/' "$plan" >"$tmp/next.yaml"
	id=$(old_ctl a apply --stage --node a "$tmp/next.yaml")
	old_ctl a commit
	old_ctl a prune
	contains "$(on a spiderctl show config)" "${id##* }"
	old_ctl a apply --node a "$plan" >/dev/null
}

# Whatever today's nodes have learned to say, they must not say it to old ones.
understood_everything() {
	local name stats cause

	for name in "${nodes[@]}"; do
		stats=$(show "$name" stats)
		for cause in malformed version wrong_neighbour unknown_path; do
			[[ $stats =~ \"$cause\":\ *0[,}\ ] ]] ||
				fail "$name has dropped frames as $cause: $stats"
		done
	done
}

# make_old NODE...: those run the release, and the others today's module.
make_old() {
	local name wanted

	for name in "${nodes[@]}"; do
		wanted=''
		[[ " $* " != *" $name "* ]] || wanted=yes
		[[ $wanted != "${is_old[$name]-}" ]] || continue
		on "$name" spiderctl delete
		is_old[$name]=$wanted
		on "$name" ip link add name spider0 type "spider${wanted:+_$release}"
		on "$name" ip link set dev spider0 addrgenmode none
		on "$name" spiderctl apply "$plan" --node "$name" >/dev/null
	done
	eventually all_up
}

# The loss of an edge is news for every node that can take it.
lose_edges() {
	local name

	for name in a d; do
		on_host $name ip link set dev eth0 down
		pause 0.2
		on_host $name ip link set dev eth0 up
	done
}

mix() {
	local before

	step "$release on $*, and today's module on the others"
	make_old "$@"
	fails_over
	udp a d --both --cut-one-way c d --port $lossless_port
	flawless
	check 'r[carried] > 0' "$(counter c replayed) > 0"

	# Long enough for all that an idle link says now and then.
	before=$(port b to-c failures)
	lose_edges
	pause 2
	takes a d 'a b c d'
	same "$(port b to-c failures)" "$before"
	understood_everything
}

# build <TOPOLOGY: with today's module on every node.
build() {
	local text

	text=$(cat)
	fabric <<-END
		$text
		timers: {$timers}
		demands:
		- {from: a, to: d, match: {dst-port: $lossless_port}, protection: lossless}
		- {from: d, to: a, match: {dst-port: $lossless_port}, protection: lossless}
	END
}

# Each hop has a backup of its own, so the release survives the loss of both.
# The way by f is in no plan.
#
#	  .- f -.
#	a ---X--- b ---X--- d
#	  `- c -'   `- e -'
two_hops() {
	topology a-b b-d a-c c-b b-e e-d 'a-f cost: 2' f-b
}

# fails_twice 'WAY' NODE...: those are old. WAY is left when a-c fails as well.
fails_twice() {
	step "$release on ${*:2}: a second failure, and a third"
	make_old "${@:2}"
	eventually goes a d 'a b d'
	lab_cut a b
	eventually goes a d 'a c b d'
	udp a d --both --cut b d
	recovered
	udp a d --both --cut b d --port $lossless_port
	flawless
	check 'r[carried] > 0'

	lab_cut b d
	eventually goes a d 'a c b e d'
	udp a d --both --cut a c --no-repair
	check 'r[lost] > 0' 'r[duplicated] == 0'
	if [[ $1 ]]; then
		check 'r[lost] <= 2 * bound' 'r[unrecovered] == 0'
		lab_cut a c
		takes a d "$1"
	else
		check 'r[unrecovered] > 0'
		lab_cut a c
	fi
	lab_repair
	eventually all_up
	understood_everything
}

# Unloading an old module deletes its devices.
unload() {
	local status=$? module

	set +e
	trap - ERR
	((status == 0)) || explain
	explain() { :; }
	for module in /sys/module/spider_???????; do
		[[ ! -d $module ]] || rmmod "${module##*/}" || status=1
	done
	(exit $status)
	clean_up
}
trap unload EXIT

mapfile -t releases < <(grep -E " ${SPIDER_KERNEL//./\\.}( |$)" \
	"$top/tests/releases/list" | grep -oE '^[0-9a-f]{7}')
((${#releases[@]})) || fail "no release runs on Linux $SPIDER_KERNEL"

for release in "${releases[@]}"; do
	old=$top/build/releases/$release
	[[ -e $old/module-$SPIDER_KERNEL.ko ]] ||
		fail "on the host, run: tests/releases/build $SPIDER_KERNEL"
	build < <(five_nodes)
	drive_with_old_ctl
	insmod "$old/module-$SPIDER_KERNEL.ko"

	# In the first two, every link joins an old node to a new one. In the
	# others, the ingress and egress agree, and the nodes between differ.
	mix a c e
	mix b d
	mix a d
	mix b c e
	make_old

	# Rescue goes round an old node, but never through or to one.
	build < <(two_hops)
	fails_twice 'a f b e d' c
	fails_twice '' b
	fails_twice '' a e
	make_old
done
