# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Part of tests/run, whose variables it uses: the tests that need no guest.

# run_limited TEST COMMAND...: gives it a time limit and a scratch directory.
run_limited() (
	TMPDIR=$(mktemp -d) || exit
	trap 'rm -rf "$TMPDIR"' EXIT
	export TMPDIR PATH=$top:$top/scripts:$top/build/tools:$PATH
	# timeout leaves our process group, and so would outlive an interrupt.
	setpriv --pdeathsig TERM timeout -k 5 "$(time_limit "$1")" "${@:2}"
)

run_unit() {
	flock "$logs/unit.lock" make -s -j"$(nproc)" -C userspace-ctl \
		"unit-${1#unit/}" &&
		run_limited "$1" env CMOCKA_MESSAGE_OUTPUT=TAP "build/$1"
}

run_host_tests() {
	local test log start recorder

	for test in "${host_tests[@]}"; do
		claim host "$test" || continue
		log=$(log_of host "$test")
		start=$SECONDS
		recorder=record_status
		[[ $test != unit/* ]] || recorder=record_cases
		case $test in
		lint) scripts/lint ;;
		unit/*) run_unit "$test" ;;
		cli/*) run_limited "$test" bash "tests/$test.sh" ;;
		esac >"$log" 2>&1
		$recorder $? "$test" "$log" $((SECONDS - start))
	done
}
