# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Part of tests/run, whose variables it uses: the tests that run on the host and
# drive two guests. See tests/pair/lib.sh.

# shellcheck source=scripts/vm.d/slots.sh
. scripts/vm.d/slots.sh

# run_pair TEST KERNEL KERNEL. Building and waiting are not on the test's time.
run_pair() (
	local log start status

	log=$(log_of pair "$1")
	{
		scripts/vm --kernel "$2" --build-only &&
			scripts/vm --kernel "$3" --build-only &&
			take_slots 2 && start=$SECONDS &&
			run_limited "$1" bash "tests/$1.sh" "$2" "$3"
	} >"$log" 2>&1
	status=$?
	record_status $status "$1 on $2 and $3" "$log" \
		$((SECONDS - ${start:-SECONDS}))
)

# Returns once they are over, whichever worker runs them: a guest that started
# sooner would keep the pair waiting for its slot.
run_pair_tests() {
	local test

	flock 9
	for test in "${pair_tests[@]}"; do
		! claim pair "$test" || run_pair "$test" "${pair_kernels[@]}"
	done
} 9>"$logs/pair.lock"
