#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# timeout: 400
#
# Draws faults at random, and holds one rule: if traffic between two hosts is
# still being lost a second later, some node needs attention, and says why.
# Before each draw all must be well, so that no earlier fault can answer for it.
#
# SPIDER_SEED chooses the faults, and SPIDER_ROUNDS says how many draws.
#
#	host a --- a --- b --- c --- d --- host d
#	                  \         /
#	                   `-- e --'       c-d is a VLAN, and e-d a tunnel
#	                       `--- host e

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

seed=${SPIDER_SEED:-1}
step "SPIDER_SEED=$seed"
RANDOM=$seed
rate=400

base=$(endpoints='a d e' five_nodes)
fabric --no-apply <<<"$base"
base=$(sed 's/c:to-d/c:vlan/; s/d:to-c/d:vlan/; s/e:to-d/e:tunnel/; s/d:to-e/d:tunnel/' <<<"$base")

for words in 'c to-d' 'd to-c'; do
	on "${words% *}" ip -batch - <<-EOF
		link set ${words#* } mtu 1600 up
		link add vlan link ${words#* } type vlan id 7
	EOF
done
for words in 'e to-d 1 2' 'd to-e 2 1'; do
	read -r name lower own peer <<<"$words"
	on "$name" ip -batch - <<-EOF
		link set $lower mtu 1600 up
		link add spider0 up type spider
		address add 192.0.2.$own/32 dev lo
		address add 198.51.100.$own/24 dev $lower
		address add 203.0.113.$own/24 dev spider0
		route add 192.0.2.$peer via 198.51.100.$peer
		route add 192.0.2.$peer via 203.0.113.$peer metric 9
		link add tunnel type vxlan id 1 local 192.0.2.$own remote 192.0.2.$peer dstport 4789
	EOF
done
replan <<<"$base"

# Neither host asks for the other, so only the traffic itself teaches the edges.
on_host a ip neighbour replace "${ip4[d]}" lladdr "${mac[d]}" dev eth0
on_host d ip neighbour replace "${ip4[a]}" lladdr "${mac[a]}" dev eth0

# Each end of a link: its node, its neighbour, its port, and the device below.
link_ends=('a b to-b to-b' 'b a to-a to-a' 'b c to-c to-c' 'c b to-b to-b'
	'c d vlan to-d' 'd c vlan to-c' 'b e to-e to-e' 'e b to-b to-b'
	'e d tunnel to-d' 'd e tunnel to-e')

# draw CHOICE...: sets drawn.
draw() {
	local choices=("$@")

	drawn=${choices[RANDOM % $#]}
}

# cause COMMAND..., then later COMMAND...: a fault, and what will undo it.
cause() {
	step "  $*"
	"$@"
}

later() {
	undo=("${*@Q}" "${undo[@]}")
}

# A fault finds a link's end in from, to, port and lower, and in ender one of
# the two hosts' nodes.

fault_cut() {
	draw '' --one-way --carrier
	# shellcheck disable=SC2086
	cause lab_cut $drawn "$from" "$to"
	later lab_repair
}

fault_dead_node() {
	cause lab_stop "$from"
	later lab_repair
}

fault_small_port() {
	draw "$port" "$lower"
	later on "$from" ip link set "$port" mtu 1540
	later on "$from" ip link set "$lower" mtu 1600
	cause on "$from" ip link set "$drawn" mtu $((600 + RANDOM % 920))
}

fault_small_wire() {
	cause inside "$from" "$to" ip link set WIRE mtu $((600 + RANDOM % 920))
	later inside "$from" "$to" ip link set WIRE mtu 65535
}

# in_wire QDISC...: in one direction.
in_wire() {
	cause inside "$from" "$to" tc qdisc replace dev WIRE root "$@"
	later inside "$from" "$to" tc qdisc replace dev WIRE root netem
}

fault_small_one_way() {
	in_wire tbf rate 50mbit burst 1200 limit 99k
}

fault_reordering() {
	in_wire netem delay 4ms 4ms
}

fault_loss() {
	draw 5 15 40 80
	in_wire netem loss "$drawn%"
}

# Two faults may have met on one device, so there may be no qdisc left.
unqueue() {
	on "$1" tc -batch - <<-EOF
		qdisc replace dev $2 root pfifo
		qdisc del dev $2 root
	EOF
}

# in_queue QDISC...: the port's own, or that of the device below it.
in_queue() {
	draw "$port" "$lower"
	cause on "$from" tc qdisc replace dev "$drawn" root "$@"
	later unqueue "$from" "$drawn"
}

fault_hung_port() {
	in_queue plug limit 1500000
}

fault_congestion() {
	in_queue tbf rate 2mbit burst 3k limit 20k
}

# The news is lost in a cut that is too short to be found.
fault_new_address() {
	local address

	printf -v address 02:00:00:aa:%02x:%02x $((RANDOM % 256)) $((RANDOM % 256))
	inside "$from" "$to" tc qdisc replace dev WIRE root netem loss 100%
	cause on "$from" ip link set "$port" address "$address"
	inside "$from" "$to" tc qdisc replace dev WIRE root netem
}

fault_recursion() {
	cause on e ip route del 192.0.2.2 via 198.51.100.2
	cause on d ip route del 192.0.2.1 via 198.51.100.1
	later on e ip route add 192.0.2.2 via 198.51.100.2
	later on d ip route add 192.0.2.1 via 198.51.100.1
}

fault_small_edge() {
	draw a d e
	cause on "$drawn" ip link set edge mtu 1000
	later on "$drawn" ip link set edge mtu 1500
	cause on a spiderctl flush fdb
}

fault_dead_edge() {
	draw down nomaster
	cause on "$ender" ip link set edge "$drawn"
	later on "$ender" ip link set edge up master spider0
}

# d's host is plugged into e instead. No node may be left needing attention for
# that alone, so each has the other's cable.
swap_hosts() {
	on d ip link set edge netns "${node[e]}" name moved
	on e ip -batch - <<-EOF
		link set edge netns ${node[d]}
		link set moved name edge
		link set edge up master spider0
	EOF
	on d ip link set edge up master spider0
}

fault_move() {
	cause swap_hosts
	later swap_hosts
}

# Routes go with a device that goes down.
restart() {
	local -A peer=([e]=2 [d]=1)
	local n=${peer[$1]-}

	on "$1" ip link set spider0 up
	[[ ! $n ]] || on "$1" ip route replace "192.0.2.$n" via "203.0.113.$n" metric 9
}

fault_stopped() {
	cause on "$from" ip link set spider0 down
	later restart "$from"
}

fault_released() {
	cause on "$from" ip link set "$port" nomaster
	later on "$from" ip link set "$port" master spider0
}

protect() {
	replan <<<"$base
protection: $1
replay-buffer: ${2:-4MiB}"
}

# Applying a plan would mend an earlier fault, or be refused for it.
fault_small_buffer() {
	if ((!${#undo[@]})); then
		cause protect lossless 4KiB
		later protect "$mode"
	fi
	fault_cut
}

# send FROM TO [OPTION...]: adds to lost, for small frames and full-size ones.
send() {
	local size

	for size in 64 1472; do
		udp "$@" --size $size --ignore-pmtu --count 100 --prime 0s
		lost=$((lost + r[lost]))
	done
}

judge() {
	local name text lost=0

	# One way first: a host that speaks would mend what is wrongly learned.
	send a d
	send a d --both
	step "  $lost lost"
	((lost)) || return 0
	for name in "${nodes[@]}"; do
		text=$(on "$name" spiderctl)
		[[ $text == *'needs attention'* ]] || continue
		[[ $text == *$'\n\n'?* ]] || fail "$name does not say why"
		text=${text#*$'\n\n'}
		step "  $name: ${text%%$'\n'*}"
		return 0
	done
	fail "$lost frames were lost, and every node says that all is well"
}

# Each kind comes once before any comes again. Every third draw has two faults.
deck=()
inflict() {
	local i from to port lower ender

	((${#deck[@]})) || mapfile -t deck < <(compgen -A function fault_)
	draw "${link_ends[@]}"
	read -r from to port lower <<<"$drawn"
	draw a d
	ender=$drawn
	i=$((RANDOM % ${#deck[@]}))
	"${deck[i]}"
	deck=("${deck[@]:0:i}" "${deck[@]:i+1}")
}

for ((round = 1; round <= ${SPIDER_ROUNDS:-13}; round++)); do
	if ((round % 4 == 1)); then
		draw reroute preempt lossless
		mode=$drawn
		cause protect "$mode"
	fi
	step "draw $round"
	eventually is_well "${nodes[@]}"
	udp a d --both --count 5
	flawless

	undo=()
	start udp a d --size 1472 --ignore-pmtu --rate 100
	inflict
	((round % 3 || !${#deck[@]})) || inflict
	pause 1
	stop
	judge
	for command in "${undo[@]}"; do
		eval "$command"
	done
	lab_settle
	pause 5
done
