#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: 6.12
# clock: counted
#
# What one failure costs in news and tables, as the fabric grows.
#
#	n1 -X- n2 --- n3
#	n4 --- n5 --- n6			and the links from row to row
#	n7 --- n8 --- n9 --- feeder ... a grid that exists only as records
#
# Fabrics of 10 and 100 nodes are real. A guest is too slow for larger ones, so
# there the real grid of nine is fed the records of the rest, from the feeder's
# port. Those nine flood, keep and search them as they would any others.

# shellcheck source=tests/bench/lib.sh
. "${0%/*}/lib.sh"

endpoints='n1 feeder'
tracing=/sys/kernel/tracing/instances/$lab_name
patience=50000 # microseconds, of a rescued frame, at one node
declare -A longest=() bytes_of=() sent_by=()

# grid ROWS COLUMNS: ids follow the names, and the feeder's is the last.
grid() {
	local count=$(($1 * $2)) links=() i

	for ((i = 1; i <= count; i++)); do
		((i % $2 == 0)) || links+=("n$i-n$((i + 1))")
	done
	for ((i = 1; i + $2 <= count; i++)); do
		links+=("n$i-n$((i + $2))")
	done
	topology "${links[@]}" "n$count-feeder"
}

# Sets memory to what a node takes, with its device, ports and plan.
build() {
	local before

	fabric --direct --no-apply <<<"$(grid "$@")"
	before=$(kernel_memory)
	lab_apply "$plan"
	lab_settle
	memory=$((($(kernel_memory) - before) / ${#nodes[@]}))
	members=("${nodes[@]:0:${#nodes[@]}-1}")
}

# Sets header to that of the feeder's records, up to the sequence field. The
# addresses and the incarnation are taken from one of its hellos.
overhear_feeder() {
	local hello

	hello=$(on "${members[-1]}" socat -u -T 1 INTERFACE:to-feeder,readbytes=88 - |
		basenc --base16 -w 0)
	[[ ${hello:24:7} == 8847F5F && ${#hello} == 176 ]] || return
	header=${hello:0:24}8847F5800CFF100001000${hello: -7}
}

# records SIZE: prints frames of 72 bytes in hexadecimal, as they would come from
# the feeder. One is its own, with a link to the rest. It is never sent that one
# back, and so does not outbid it.
records() {
	awk -v size="$1" -v header="$header" -v feeder="${node_id[feeder]}" '
		function link(peer) {
			links = links sprintf("%03x000000001", peer)
		}
		BEGIN {
			width = int(sqrt(size))
			for (id = feeder; id <= size; id++) {
				links = ""
				place = id - feeder
				if (!place)
					link(feeder - 1)
				if (place >= width)
					link(id - width)
				if (place % width)
					link(id - 1)
				if ((place + 1) % width && id < size)
					link(id + 1)
				if (id + width <= size)
					link(id + width)
				printf "%s%03x%03x000000", header, feeder, feeder - 1
				printf "%04x%04x00000000%016x%-48s\n", id,
					length(links) / 12, 1000 * size, links
			}
		}' | tr ' a-f' 0A-F
}

# feed SIZE: adds to memory. The sender goes before the work that it causes, or
# each record would cost each node a table.
feed() {
	local corner=${members[-1]} before header

	eventually overhear_feeder
	records "$1" | basenc --base16 -d >"$tmp/records"
	before=$(kernel_memory)
	on feeder chrt --fifo 1 socat -u -b 72 "$tmp/records" "INTERFACE:to-$corner"
	pause 1
	memory=$((memory + ($(kernel_memory) - before) / ${#members[@]}))
}

# reaches NODE COUNT: whether its table has that many nodes.
reaches() {
	(($(show "$1" fabric | grep -o '"hops": *[0-9]' | wc -l) == $2))
}

records_sent() {
	local name sum=0

	for name in "${members[@]}"; do
		sum=$((sum + $(counter "$name" records_sent)))
	done
	echo $sum
}

highest() {
	printf '%s\n' "$@" | sort -n | tail -n 1
}

stop_tracing() {
	[[ ! -d $tracing ]] || rmdir "$tracing"
}
at_exit+=(stop_tracing)

# Prints the microseconds that each table took, interruptions included, and then
# those from the failure to the end of the last.
read_trace() {
	awk 'match($0, /[0-9]+\.[0-9]+: /) {
			now = 1e6 * substr($0, RSTART, RLENGTH - 2)
		}
		/spider_port_status/ && !failed { failed = now }
		!/function spider_table_work/ { next }
		/execute_start/ { began[$1] = now }
		/execute_end/ { printf "%.0f\n", (last = now) - began[$1] }
		END { printf "%.0f\n", last - failed }
	' "$tracing/trace"
}

# measure SIZE: unplugs a link, which both of its ends then report.
measure() {
	local before sent tables all event

	eventually reaches n1 "$1"
	before=$(records_sent)
	mkdir "$tracing"
	for event in spider/spider_port_status workqueue/workqueue_execute_{start,end}; do
		echo 1 >"$tracing/events/$event/enable"
	done
	lab_cut --carrier n1 n2
	pause 1.5
	echo 0 >"$tracing/tracing_on"
	mapfile -t tables <<<"$(read_trace)"
	all=${tables[-1]}
	unset 'tables[-1]'
	longest[$1]=$(highest "${tables[@]}")
	stop_tracing
	sent=$(($(records_sent) - before))
	check "${#tables[@]} >= ${#nodes[@]}"
	reaches n1 "$1" || fail "n1 has lost some of the $1 nodes"

	row "$1" ${#nodes[@]} "$(median "${tables[@]}") us" \
		"${longest[$1]} us" "$(ms "$all")" "$sent" \
		"$(ratio $sent ${#members[@]} 1)" "$((memory / 1024)) KiB"
	bytes_of[$1]=$memory sent_by[$1]=$((100 * sent / ${#members[@]}))
}

table 'One link of a grid fails:' Nodes Real 'Median table' 'Longest table' \
	'Until the last table' 'Records sent' 'Records a node' 'Memory a node'
# The first fabric also pays for what the kernel sets up only once.
build 3 3
build 3 3
measure 10
if ! quick; then
	build 9 11
	measure 100
fi
for size in 1000 4095; do
	build 3 3
	feed $size
	measure $size
done

# A frame may have to wait for the table under way, and then for the next.
target 'Two tables of 1000 nodes within a tenth of the 50 ms that a frame waits' \
	"$(ms $((2 * longest[1000])))" "10 * 2 * longest[1000] <= $patience"
target 'Two tables of 4095 nodes within half of it' \
	"$(ms $((2 * longest[4095])))" "2 * 2 * longest[4095] <= $patience"
most=$(highest "${sent_by[@]}")
target "At most each end's record on each of a node's four links" \
	"$(ratio "$most" 100 1)" 'most <= 800'
growth=$(((bytes_of[4095] - bytes_of[10]) / 4085))
target 'At most 256 bytes for each other node' "$growth bytes" 'growth <= 256'
print_targets
