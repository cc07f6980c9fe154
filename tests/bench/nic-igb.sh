#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: 6.12
# clock: counted
# nics: igb:2
#
# How flows spread over a NIC's receive queues, with no RPS, and what the driver
# makes of a port's "offload".
#
#	host --- a === n2 === z --- host

# shellcheck source=tests/bench/lib.sh
. "${0%/*}/lib.sh"
# shellcheck source=tests/bench/nic-lib.sh
. "${0%/*}/nic-lib.sh"

choose_cases tunnel raw geneve offload

queues=4 flows=256

# QEMU's igb ignores the offsets that the driver gives it, and so spoils the
# checksums inside any tunnel.
nic_prepare() {
	ethtool -L "$1" combined $queues
	ethtool -N "$1" rx-flow-hash udp4 sdfn
	ethtool -N "$1" rx-flow-hash udp6 sdfn
	ethtool -K "$1" tx off
}

# by_queue NODE: prints how many frames each of its west port's has received.
by_queue() {
	on "$1" ethtool -S west | sed -n 's/^ *rx_queue_[0-9]*_packets: //p' | xargs
}

# spread CASE: sets least to the smallest share of a queue, in percent.
spread() {
	local name before after cells sum i
	local -A earlier=()

	build "$1"
	for name in n2 z; do
		earlier[$name]=$(by_queue $name)
	done
	udp a z --flows $flows --source-port 20000 --count $((8 * flows))
	check 'r[lost] == 0' 'r[corrupt] == 0' 'r[flow_reordered] == 0'
	least=100
	for name in n2 z; do
		read -ra before <<<"${earlier[$name]}"
		read -ra after <<<"$(by_queue $name)"
		sum=0 cells=()
		for ((i = 0; i < queues; i++)); do
			sum=$((sum + after[i] - before[i]))
		done
		for ((i = 0; i < queues; i++)); do
			cells[i]=$((100 * (after[i] - before[i]) / sum))
			((cells[i] >= least)) || least=${cells[i]}
		done
		row "${title[$1]}" $name "${cells[@]}"
	done
}

# The driver's orders to the NIC are checked instead, and tc writes the checksums
# that QEMU has left out. The orders hold the lengths of two headers, which
# together must reach the host's TCP header.
offload() {
	local events=/sys/kernel/tracing orders right

	nic_wire <<<"$(nic_chain)"
	on a ethtool -K east tx on >/dev/null
	nic_plan <<<"$(nic_chain | sed '/^  a:/s/}/, offload: [east]}/')"
	on z tc qdisc add dev edge clsact
	on z tc filter add dev edge egress protocol ip matchall action csum tcp
	# shellcheck disable=SC2016 # The kernel's syntax.
	echo 'p:orders igb:igb_tx_ctxtdesc lengths=$arg3:u32' >$events/kprobe_events
	echo 1 >$events/events/kprobes/orders/enable
	tcp a z --bytes $((1 << 20))
	echo 0 >$events/events/kprobes/orders/enable
	orders=$(grep -c lengths= $events/trace) || :
	right=$(grep -c "lengths=$((14 << 9 | 18 + 14 + 20))\$" $events/trace) || :
	echo >$events/kprobe_events

	table "1 MiB out of a port with \`offload\`:" Intact Segments \
		'Checksums left to the NIC' 'At the right offset'
	row "${r[intact]}" "${r[segments]}" "$orders" "$right"
	target "\`offload\`: intact, with every checksum ordered at the right offset" \
		"$right of $orders" 'r[intact] && right == orders && orders >= r[segments]'
}

[[ ${cases[*]} == offload ]] ||
	table "Percent of the frames of $flows UDP flows in each queue of igb:" Nodes At 0 1 2 3
for name in "${cases[@]}"; do
	[[ $name == offload ]] || spread "$name"
	[[ $name != geneve ]] ||
		target 'Geneve: each queue has at least half its share' "$least%" \
			'2 * queues * least >= 100'
done
[[ ${cases[*]} != *offload* ]] || offload
((${#targets[@]} == 0)) || print_targets
