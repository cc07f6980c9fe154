# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Part of tests/run, whose variables it uses: the tests that run in a guest.
# A group is the tests for one KERNEL-CLOCK. tests/run.d/in-guest runs them.

# Prints the tests of a group that nobody has taken.
waiting() {
	# shellcheck disable=SC2086 # A list of words.
	unclaimed "$1" ${guest_tests[$1]:-}
}

# prepare GROUP: runs each test's "# prepare: COMMAND" on the host, once.
prepare() {
	local test command log

	flock 8
	[[ ! -e $logs/$1.prepared ]] || return 0
	for test in $(waiting "$1"); do
		command=$(header "$test" prepare '')
		[[ $command ]] || continue
		log=$(log_of "$1" "$test")
		if ! $command "${1%-*}" >"$log" 2>&1 && claim "$1" "$test"; then
			record fail "$test on ${1%-*}" "$log" "not prepared"
		fi
	done
	: >"$logs/$1.prepared"
} 8>"$logs/$1.prepare.lock"

# That kernel cannot run tests/run.d/in-guest, so this speaks for it.
boot_kunit() {
	claim "$1" kunit || return 0
	echo '@@ begin kunit'
	scripts/kunit 2>&1
	printf '\n@@ end %d\n' $?
}

# boot GROUP: runs a guest, and marks the end of its output with its status.
boot() {
	local arguments=() options=() test limit pairs most=0

	if [[ $1 == kunit-* ]]; then
		boot_kunit "$1"
		return
	fi
	for test in $(waiting "$1"); do
		limit=$(time_limit "$test")
		[[ $1 != debug-* ]] || limit=$((limit * 3))
		arguments+=("$test" "$limit")
		pairs=$(header "$test" nics 0)
		((pairs <= most)) || most=$pairs options=(--nics "$pairs")
	done
	scripts/vm --kernel "${1%-*}" --clock "${1#*-}" --timeout 300 \
		--out "$logs/claims/$1" "${options[@]}" \
		tests/run.d/in-guest "${arguments[@]}" 2>&1
	printf '\n@@ halt %d\n' $?
}

# finish GROUP TEST STATUS SECONDS
finish() {
	local recorder=record_status

	[[ $2 != kunit ]] || recorder=record_cases
	$recorder "$3" "$2 on ${1%-*}" "$(log_of "$1" "$2")" "$4"
}

# blame_guest GROUP LOG [TEST...]: for a failure outside any test, given the
# tests that ran. If none did, booting again would not help the others.
blame_guest() {
	local test

	if (($# > 2)); then
		echo "The guest had run: ${*:3}" >>"$2"
		record fail "clean shutdown on ${1%-*}" "$2"
		return
	fi
	for test in $(waiting "$1"); do
		claim "$1" "$test" || continue
		record fail "$test on ${1%-*}" "$2" "no guest"
	done
}

# collect GROUP: sorts a guest's output into logs, and records the results.
collect() {
	local guest_log log line event value start test='' ran=()

	guest_log=$(mktemp "$logs/$1/guest-XXX.log")
	log=$guest_log
	while IFS= read -r line; do
		if [[ $line != '@@ '* ]]; then
			printf '%s\n' "$line" >>"$log"
			continue
		fi
		read -r _ event value <<<"$line"
		case $event in
		begin)
			test=$value start=$SECONDS
			log=$(log_of "$1" "$test")
			ran+=("$test")
			;;
		end)
			finish "$1" "$test" "$value" $((SECONDS - start))
			test='' log=$guest_log
			;;
		halt)
			if [[ $test ]]; then
				finish "$1" "$test" $((value ? value : 1)) \
					$((SECONDS - start))
			elif ((value || ${#ran[@]} == 0)); then
				blame_guest "$1" "$guest_log" "${ran[@]}"
			fi
			;;
		esac
	done
}

# boot_while_waiting GROUP COUNT: as long as that many tests are. A test may
# take its guest down with it, and then a new one takes over.
boot_while_waiting() {
	prepare "$1"
	while (($(waiting "$1" | wc -l) >= $2)); do
		boot "$1" | collect "$1"
	done
}

# run_guest_tests GROUP: all of it, unless another worker is at it.
run_guest_tests() {
	[[ -v guest_tests[$1] ]] || return 0
	! flock -n 9 || boot_while_waiting "$1" 1
} 9>"$logs/$1.lock"

# share_guest_tests GROUP: a second boot pays only for several tests.
share_guest_tests() {
	[[ ! -v guest_tests[$1] ]] || boot_while_waiting "$1" 3
}
