# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Sourced by every netns test: the lab, and ways to judge it from outside.
# Any command that fails ends the test.

set -Eeuo pipefail
top=$(cd "${BASH_SOURCE[0]%/*}/../.." && pwd)
# shellcheck source=scripts/lab.d/all.sh
. "$top/scripts/lab.d/all.sh"

lab_select "t$$"
tmp=${TMPDIR:-/tmp}/spider-test.$$
mkdir "$tmp"

# Timers and a rate that this kernel can keep up with. bound is the most that
# one silent cut may lose: the detection time's worth, and a few on their way.
if [[ ${SPIDER_KERNEL-} == debug || ${SPIDER_CLOCK-} != counted ]]; then
	timers='heartbeat: 20ms, timeout: 30ms, misses: 3'
	rate=200 bound=40 hold=400ms rest=800ms lead=200ms
	timed() { false; }
else
	timers='preset: paper'
	rate=10000 bound=33 hold=30ms rest=250ms lead=20ms
	timed() { true; }
fi

# In real time the debug kernel forwards only a few hundred frames a second.
if [[ ${SPIDER_KERNEL-} == debug && ${SPIDER_CLOCK-} == real ]]; then
	timers='heartbeat: 200ms, timeout: 200ms, misses: 3, loss: off'
	rate=20
fi

# Checks

# Prints the lines of the test that led here.
where() {
	local i

	for ((i = 1; i < ${#BASH_SOURCE[@]}; i++)); do
		[[ ${BASH_SOURCE[i]} != "$0" ]] ||
			printf '%s:%d: ' "${0##*/}" "${BASH_LINENO[i - 1]}"
	done
}

fail() {
	where
	printf 'FAIL: %s\n' "$*"
	exit 1
} >&2

step() {
	printf '# %s\n' "$*"
}

# check EXPRESSION...: each is arithmetic, as in 'r[lost] <= bound'.
check() {
	local expression

	for expression; do
		((expression)) || fail "$expression"
	done
}

# same GOT WANTED
same() {
	[[ $1 == "$2" ]] || fail "got '$1', wanted '$2'"
}

# contains TEXT PART
contains() {
	[[ $1 == *"$2"* ]] || fail "no '$2' in: $1"
}

# refused STATUS MESSAGE COMMAND...: it must exit so, and say so.
refused() {
	local output status=0

	output=$("${@:3}" 2>&1) || status=$?
	((status == $1)) || fail "${*:3}: status $status, not $1: $output"
	contains "$output" "$2"
}

# eventually COMMAND...: tries it for five seconds or more.
eventually() {
	local tries

	for ((tries = 0; tries < 100; tries++)); do
		! "$@" || return 0
		lab_pause 0.05
	done
	fail "never came true: $*"
}

pause() {
	lab_pause "$1"
}

# The fabric

# fabric [--direct] [--delays] [--ipv6] [--no-wait] [--no-apply] <PLAN
# Replaces the lab with one for this plan, which is kept in $plan.
# shellcheck disable=SC2120
fabric() {
	local build=lab_up option text

	lab_direct='' lab_delays='' lab_ipv6='' lab_wait=yes
	for option; do
		case $option in
		--direct) lab_direct=yes ;;
		--delays) lab_delays=yes ;;
		--ipv6) lab_ipv6=yes ;;
		--no-wait) lab_wait='' ;;
		--no-apply) build=lab_wire ;;
		*) fail "fabric has no option $option" ;;
		esac
	done
	IFS= read -r -d '' text || true
	plan=$tmp/plan.yaml
	printf %s "$text" >"$plan"
	lab_down
	$build "$plan"
}

# replan [NODE...] <PLAN: loads another plan for the same wiring.
# shellcheck disable=SC2120
replan() {
	local text

	IFS= read -r -d '' text || true
	printf %s "$text" >"$plan"
	lab_apply "$plan" "$@"
}

# topology LINK...: prints a plan's nodes and links. A link is A-B, or
# "A-B KEY: VALUE, ..."; its ports are to-B and to-A. Nodes count from id 1 as
# they appear. Those in $endpoints have the edge port "edge".
topology() {
	local link ends keys name role list='' id=0
	local -A seen=()

	printf 'version: 1\nnodes:\n'
	for link; do
		ends=${link%% *}
		keys=${link#"$ends"}
		for name in "${ends%-*}" "${ends#*-}"; do
			[[ ! ${seen[$name]-} ]] || continue
			seen[$name]=yes
			role='transit: true'
			[[ " $endpoints " != *" $name "* ]] || role='edge: [edge]'
			printf '  %s: {id: %d, %s}\n' "$name" $((++id)) "$role"
		done
		list+="  - {endpoints: [\"${ends%-*}:to-${ends#*-}\","
		list+=" \"${ends#*-}:to-${ends%-*}\"]${keys:+,$keys}}"$'\n'
	done
	printf 'links:\n%s' "$list"
}
endpoints='a d'

# Prints the nodes and links of this fabric, whose primary is a b c d.
#
#	a --- b --- c --- d
#	       \         /
#	        `-- e --'
five_nodes() {
	topology a-b b-c c-d b-e 'e-d cost: 2'
}

on() {
	lab_in "${node[$1]}" "${@:2}"
}

on_host() {
	lab_in "${host[$1]}" "${@:2}"
}

# show NODE OBJECT [JQ_FILTER]
show() {
	local json

	json=$(on "$1" spiderctl -j show "$2") || fail "show $2 failed on $1"
	if (($# > 2)); then
		jq -r "$3" <<<"$json"
	else
		printf '%s\n' "$json"
	fi
}

# port NODE PORT KEY. It does without jq, which is slow to start.
port() {
	local pattern="\"$3\": *\"?([^\",}[:space:]]*)" json

	json=$(on "$1" spiderctl -j show ports) || fail "show ports failed on $1"
	[[ $json =~ \"name\":\ *\"$2\"(.*) ]] || fail "$1 has no port $2"
	json=${BASH_REMATCH[1]%%\"name\":*}
	if [[ $json =~ $pattern ]]; then
		echo "${BASH_REMATCH[1]}"
	else
		echo null
	fi
}

# port_is NODE PORT KEY VALUE
port_is() {
	[[ $(port "$1" "$2" "$3") == "$4" ]]
}

# counter NODE KEY: a number from "show stats", at any depth.
counter() {
	local pattern="\"$2\": *([0-9]+)"

	[[ $(show "$1" stats) =~ $pattern ]] || fail "$1 has no counter $2"
	echo "${BASH_REMATCH[1]}"
}

# failures NODE...: how often their ports have failed, all told.
failures() {
	local pattern='"failures": *([0-9]+)(.*)' name json sum=0

	for name; do
		json=$(show "$name" ports)
		while [[ $json =~ $pattern ]]; do
			sum=$((sum + BASH_REMATCH[1])) json=${BASH_REMATCH[2]}
		done
	done
	echo "$sum"
}

# is_well NODE...: whether each says so, as for "eventually".
is_well() {
	local name

	for name; do
		[[ $(on "$name" spiderctl) == *'all is well'* ]] || return 1
	done
}

# warns NODE PART...: it needs attention, and each part is among its reasons.
warns() {
	local text part

	text=$(on "$1" spiderctl)
	contains "$text" 'needs attention'
	for part in "${@:2}"; do
		contains "${text#*$'\n\n'}" "$part"
	done
}

# inside A B COMMAND...: runs it within the link. The word WIRE stands for the
# device there that hands A's frames to B.
inside() {
	local end way_ns way_dev words=("${@:3}")

	lab_find_end "$1" "$2"
	lab_find_way "$end"
	lab_in "$way_ns" "${words[@]/#WIRE/$way_dev}"
}

# offloads on|off: on every port and host.
offloads() {
	local features=(rx "$1" tx "$1" sg "$1" tso "$1" gso "$1"
		tx-udp-segmentation "$1" rxvlan "$1" txvlan "$1")
	local end name

	for end in "${!end_node[@]}"; do
		on "${end_node[end]}" ethtool -K "${end_port[end]}" "${features[@]}"
	done
	for name in "${hosts[@]}"; do
		[[ ${host_port[$name]} ]] || continue
		on "${host_node[$name]}" \
			ethtool -K "${host_port[$name]}" "${features[@]}"
		on_host "$name" ethtool -K eth0 "${features[@]}"
	done
} >/dev/null

# Traffic. Results are in r.

# traffic_args FROM TO ARGUMENT...: sets args for the traffic tool.
traffic_args() {
	local from=$1 to=$2 both='' ends end way_ns way_dev
	local -n address=ip4

	args=(--hold "$hold" --rest "$rest" --lead "$lead")
	shift 2
	while (($#)); do
		case $1 in
		-6) local -n address=ip6 ;;
		--both) both=yes ;;
		--cut | --cut-one-way | --unplug)
			lab_find_ends "$2" "$3"
			case $1 in
			--cut) lab_mute_args "${ends[@]}" ;;
			--cut-one-way) lab_mute_args "${ends[0]}" ;;
			*)
				for end in "${ends[@]}"; do
					lab_find_way "$end"
					args+=(--down "$way_ns:$way_dev")
				done
				;;
			esac
			shift 2
			;;
		--stop)
			lab_stop_args "$2"
			shift
			;;
		*) args+=("$1") ;;
		esac
		shift
	done
	[[ ! $both ]] ||
		args=("${host[$to]}" "${host[$from]}" "${address[$from]}" "${args[@]}")
	args=("${host[$from]}" "${host[$to]}" "${address[$to]}" "${args[@]}")
}

# udp FROM TO [-6] [--both] [FAILURE...] [OPTION...]
#
# A failure is --cut A B, --cut-one-way A B, --unplug A B or --stop NODE.
# For the options, see traffic --help.
udp() {
	local args

	traffic_args "$@"
	lab_traffic udp --rate "$rate" "${args[@]}"
}

# tcp FROM TO [-6] [FAILURE...] [OPTION...]
tcp() {
	local args

	traffic_args "$@"
	lab_traffic tcp "${args[@]}"
}

# frames FROM TO [NAMESPACE[:DEVICE]...] [OPTION...]: broadcast unless --dst.
frames() {
	lab_frames "$@"
}

# start udp|tcp FROM TO ...: as above, but returns once traffic flows.
start() {
	local args

	traffic_args "${@:2}"
	[[ $1 != udp ]] || args=(--rate "$rate" "${args[@]}")
	exec {traffic_fd}< <(exec traffic "$1" --ready "${args[@]}")
	traffic_pid=$!
	read -r -u "$traffic_fd" _ || fail "traffic did not start"
}

# Waits for the end of what was started.
finish() {
	local output

	IFS= read -r -d '' -u "$traffic_fd" output || true
	exec {traffic_fd}<&-
	traffic_pid=''
	[[ $output ]] || fail "traffic gave no result"
	lab_read_results "$output"
}

stop() {
	kill "$traffic_pid"
	finish
}

# The last run delivered everything, once and in order.
flawless() {
	check 'r[sent] > 0' 'r[lost] == 0' 'r[duplicated] == 0' \
		'r[reordered] == 0' 'r[corrupt] == 0'
}

# carries FROM TO [OPTION...]: full-size frames cross both ways, from the first.
carries() {
	udp "$@" --both --size 1472 --ignore-pmtu --count 20 --linger 20ms
	flawless
}

# Each cut of the last run hit the traffic, which got round it within the bound
# and came back without loss.
recovered() {
	local expected=$((rate * ${lead%ms} * 3 / 4000))

	check "r[carried] >= $expected" "r[returned] >= $expected" \
		'r[cut_worst_lost] <= bound' 'r[unrecovered] == 0' \
		'r[repair_lost] == 0' 'r[duplicated] == 0' 'r[corrupt] == 0'
}

# takes FROM TO 'NODE...' [OPTION...]: a frame goes that way, and arrives once.
takes() {
	local path

	lab_path "$1" "$2" "${@:4}" || fail "lost after ${path[*]}"
	same "${path[*]}" "$3"
	check 'r[at1_received] == 1' 'r[at1_intact] == 1'
}

# goes FROM TO 'NODE...' [OPTION...]: whether it does, as for "eventually".
goes() {
	local path

	lab_path "$1" "$2" "${@:4}" && [[ ${path[*]} == "$3" ]]
}

# Counting on the wires

declare -A packets=() bytes=() packets_before=() bytes_before=()

# Sets packets[A-B] and bytes[A-B] to what A has sent toward B since the last
# call, heartbeats included, whether or not the link delivered it.
count() {
	local name octets frames end key
	local -A all_packets=() all_bytes=()

	lab_need_wires count
	while IFS=': ' read -r name octets frames _; do
		[[ $name == w[0-9]* ]] || continue
		end=${name#w}
		key=${end_node[end]}-${end_node[end ^ 1]}
		all_packets[$key]=$((${all_packets[$key]-0} + frames))
		all_bytes[$key]=$((${all_bytes[$key]-0} + octets))
	done <<<"$(lab_in "$wires" cat /proc/net/dev)"
	for key in "${!all_packets[@]}"; do
		packets[$key]=$((${all_packets[$key]} - ${packets_before[$key]-0}))
		bytes[$key]=$((${all_bytes[$key]} - ${bytes_before[$key]-0}))
		packets_before[$key]=${all_packets[$key]}
		bytes_before[$key]=${all_bytes[$key]}
	done
}

# window A B TIME: sets args to the options by which a run lasts that long, and
# gives the frames that went from A to B in r[carried]. That is exact, whereas
# the counted clock can leap between two calls of count.
window() {
	local end way_ns way_dev

	lab_find_end "$1" "$2"
	lab_find_way "$end"
	args=(--watch "$way_ns:$way_dev" --lead "$3" --hold 0s --no-repair)
}

# The end

# dump NAME: prints an associative array, sorted.
dump() {
	local -n array=$1
	local key

	for key in "${!array[@]}"; do
		printf '%s[%s]=%s\n' "$1" "$key" "${array[$key]}"
	done | sort -V | paste -s -d ' ' | fold -s -w 160
}

explain() {
	local name

	dump r
	dump packets
	for name in "${nodes[@]:0:8}"; do
		echo "--- $name"
		on "$name" spiderctl | sed -n '1p;/^$/,$p'
		on "$name" spiderctl show ports | sed '/^$/,$d'
		on "$name" spiderctl show stats | grep -v ' 0\( \|$\)'
	done
} >&2

clean_up() {
	local status=$?

	set +e
	trap - ERR
	# shellcheck disable=SC2046,SC2086
	kill ${traffic_pid-} $(jobs -p) 2>/dev/null
	((status == 0)) || explain
	lab_down
	rm -r "$tmp"
	exit "$status"
}

trap clean_up EXIT
trap '((BASH_SUBSHELL)) || fail "$BASH_COMMAND: status $?"' ERR
