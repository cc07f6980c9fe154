# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Part of tests/run, whose variables it uses: who runs a test, and how it went.

start_results() {
	local group

	rm -rf "$logs"
	for group in host pair "${!guest_tests[@]}"; do
		mkdir -p "$logs/$group" "$logs/claims/$group"
	done
	: >"$logs/results"
}

# A directory marks a test as taken: making one is atomic, also from a guest.
claim() {
	mkdir "$logs/claims/$1/${2/\//-}" 2>/dev/null
}

# unclaimed GROUP TEST...: prints those that nobody has taken.
unclaimed() {
	local test

	for test in "${@:2}"; do
		[[ -d $logs/claims/$1/${test/\//-} ]] || echo "$test"
	done
}

# log_of GROUP TEST
log_of() {
	echo "$logs/$1/${2/\//-}.log"
}

# count pass|fail LABEL LOG
count() {
	printf '%s\t%s\t%s\n' "$1" "$3" "$2" >>"$logs/results"
}

# record pass|fail LABEL LOG [REMARK]: counts a result and shows it.
record() {
	count "$@"
	printf '%s  %s%s\n' "${1^^}" "$2" "${4:+ ($4)}"
}

# record_status STATUS LABEL LOG SECONDS
record_status() {
	case $1 in
	0) record pass "$2" "$3" "$4 s" ;;
	124) record fail "$2" "$3" "out of time after $4 s" ;;
	*) record fail "$2" "$3" "$4 s" ;;
	esac
}

# Like record_status, for a program whose log is TAP: each case counts.
record_cases() {
	local passed=0 failed=0 result name

	while read -r result name; do
		if [[ $result == pass ]]; then
			count pass "$2: $name" "$3"
			passed=$((passed + 1))
		else
			record fail "$2: $name" "$3"
			failed=$((failed + 1))
		fi
	done < <(awk -f tests/run.d/tap.awk "$3")
	if ((failed)); then
		return
	elif (($1)); then
		record_status "$@"
	elif ((passed)); then
		echo "PASS  $2 ($passed cases, $4 s)"
	else
		record fail "$2" "$3" "no case ran"
	fi
}

# A test that never ran, because a worker died, must not go unnoticed.
fail_unclaimed() {
	local group test

	for test in $(unclaimed host "${host_tests[@]}") \
		$(unclaimed pair "${pair_tests[@]}"); do
		record fail "$test" /dev/null "did not run"
	done
	for group in "${!guest_tests[@]}"; do
		for test in $(waiting "$group"); do
			record fail "$test on ${group%-*}" /dev/null "did not run"
		done
	done
}

summarise() {
	local passed failed log

	while read -r log; do
		[[ -s $log ]] || continue
		printf '\n----- %s\n' "$log"
		tail -n 150 "$log"
	done < <(awk -F '\t' '$1 == "fail" && !seen[$2]++ { print $2 }' \
		"$logs/results")
	echo
	awk -F '\t' '$1 == "fail" { print "FAIL  " $3 }' "$logs/results"
	passed=$(grep -c ^pass "$logs/results")
	failed=$(grep -c ^fail "$logs/results")
	echo "$passed passed, $failed failed"
	((passed > 0 && failed == 0))
}
