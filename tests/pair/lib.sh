# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Sourced by every pair test, which runs on the host with the kernels of its two
# guests as arguments. Any command that fails ends the test.
#
#	   eth0 ----- eth0
#	a                    b      virtio-net, over UNIX sockets in $TMPDIR
#	   eth1 ----- eth1

set -Eeuo pipefail

declare -A kernel=([a]=$1 [b]=$2) peer=([a]=b [b]=a)
# By guest: its scripts/vm, and the descriptors that we talk to it by.
declare -A vm=() orders=() answers=()

fail() {
	printf '%s:%d: FAIL: %s\n' "${0##*/}" "${BASH_LINENO[-2]}" "$*" >&2
	exit 1
}

step() {
	printf '# %s (at %d s)\n' "$*" $SECONDS
}

# Starting and ending

# boot GUEST [OPTION...]: starts it. It takes orders after "await GUEST".
boot() {
	local links=() port fd

	for port in eth0 eth1; do
		links+=(--link "$TMPDIR/$1.$port" "$TMPDIR/${peer[$1]}.$port")
	done
	exec {fd}< <(exec vm --kernel "${kernel[$1]}" --cpus 1 --memory 512 \
		--no-build --no-slot --timeout 0 --control "$TMPDIR/$1" \
		--console "$TMPDIR/$1.console" "${links[@]}" "${@:2}" \
		tests/pair/guest "$1" 2>&1)
	vm[$1]=$! answers[$1]=$fd orders[$1]=$TMPDIR/$1/input
}

# await GUEST...: shows what each prints until it has done as it was told.
await() {
	local guest line

	for guest; do
		while IFS= read -r -u "${answers[$guest]}" line; do
			[[ $line != '@@ done' ]] || continue 2
			printf '%s: %s\n' "$guest" "$line"
		done
		fail "guest $guest has ended"
	done
}

# reap GUEST: waits for its end. Sets output, and status to that of scripts/vm.
reap() {
	output=$(cat <&"${answers[$1]}")
	status=0
	wait "${vm[$1]}" || status=$?
	unset "vm[$1]"
}

# The module must unload, and the kernel must not have warned.
shut_down() {
	local guest output status

	tell "$*" exit 0
	for guest; do
		reap "$guest"
		((status == 0)) || fail "guest $guest: status $status: $output"
	done
}

# The guest has no chance to say goodbye.
kill_guest() {
	local output status

	signal KILL "$1"
	reap "$1"
	! grep -aqEf scripts/vm.d/kernel-trouble "$TMPDIR/$1.console" ||
		fail "guest $1: $output"
}

# Orders

# tell 'GUEST...' COMMAND...
tell() {
	local guest

	for guest in $1; do
		# Opened for reading too, the pipe of a dead guest does not block.
		echo "${*@Q}" 1<>"${orders[$guest]}"
	done
}

# on 'GUEST...' COMMAND...: runs a function of tests/pair/guest, in all at once.
on() {
	tell "$@"
	# shellcheck disable=SC2086 # A list of words.
	await $1
}

# Faults

# signal NAME GUEST...: to QEMU. A guest's clock runs on while it is stopped.
signal() {
	local guest pids=()

	for guest in "${@:2}"; do
		pids+=("$(<"$TMPDIR/$guest/pid")")
	done
	kill -s "$1" "${pids[@]}"
}

# monitor GUEST COMMAND...
monitor() {
	local output

	output=$(socat -t 60 - "UNIX-CONNECT:$TMPDIR/$1/monitor" <<<"${*:2}")
	[[ $output != *@(Error|unknown command)* ]] || fail "$output"
}

# silence PORT on|off. With its sockets moved away, the link loses every frame
# and keeps its carrier.
silence() {
	local socket

	for socket in "$TMPDIR"/{a,b}."$1"; do
		if [[ $2 == on ]]; then
			mv "$socket" "$socket.away"
		else
			mv "$socket.away" "$socket"
		fi
	done
}

# carrier PORT on|off
carrier() {
	monitor a set_link "$1" "$2"
	monitor b set_link "$1" "$2"
}

# The end

# After a failure, a guest that is still there says how things look to it.
clean_up() {
	local status=$? guest

	set +e
	trap - ERR
	for guest in "${!vm[@]}"; do
		signal CONT "$guest" && tell "$guest" exit 1
		timeout 3 sed -u "s/^/$guest: /" <&"${answers[$guest]}"
		kill "${vm[$guest]}"
	done 2>/dev/null
	wait
	exit "$status"
}

trap clean_up EXIT
trap '((BASH_SUBSHELL)) || fail "$BASH_COMMAND: status $?"' ERR
