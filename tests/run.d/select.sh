# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2034
# Part of tests/run, whose variables it uses: which tests run, and where.

# What --all runs on "newest" and "rt": failover of each kind, and what leans
# most on the kernel's interfaces, timers and locks.
sample=(bounce carrier lossless mtu offloads timers teardown)

all_tests() {
	local file

	echo lint
	for file in tests/unit/*.c tests/{cli,netns,pair}/*.sh; do
		[[ -f $file && $file != *[/-]lib.sh ]] || continue
		file=${file#tests/}
		echo "${file%.*}"
	done
	echo kunit
}

# header TEST KEY DEFAULT: the value of the test's "# KEY: value" line.
header() {
	local value

	value=$(sed -n "/^# $2:/{s/^[^:]*: *//p;q}" "tests/$1.sh" 2>/dev/null)
	echo "${value:-$3}"
}

# among WORD LIST
among() {
	[[ " $2 " == *" $1 "* ]]
}

# matches TEST NAME
matches() {
	# shellcheck disable=SC2053 # NAME is a pattern.
	[[ $1 == $2 || ${1#*/} == $2 || ${1%/*} == "$2" ]] ||
		[[ $2 == all && $1 != lint ]]
}

# Sets "offered" to the kernels in the host's packages.
find_offered() {
	[[ ! $offered ]] || return 0
	offered=$(scripts/kernel --offered) || exit
	offered=${offered//$'\n'/ }
}

# The next three use the variables of add_guest_test.

# Prints the kernel that needs no long build and no other release's packages.
quick_kernel() {
	local kernel

	for kernel in $listed; do
		among "$kernel" "kunit $offered" || continue
		echo "$kernel"
		return
	done
	[[ ! $portable ]] || echo "${offered%% *}"
}

# Prints the kernels for --all.
usual_kernels() {
	local kernel

	quick_kernel
	for kernel in $listed; do
		[[ $kernel != debug || $named ||
			$(header "$test" debug always) != 'on request' ]] || continue
		echo "$kernel"
	done
	if [[ $portable ]] && { [[ $named ]] || among "${test#*/}" "${sample[*]}"; }; then
		echo newest rt
	fi
}

chosen_kernels() {
	local kernel

	case $only_kernel in
	'')
		if [[ $thorough ]]; then
			usual_kernels
		else
			kernel=$(quick_kernel)
			echo "${kernel:-${named:+${listed%% *}}}"
		fi
		;;
	all) echo "$(quick_kernel) $listed ${portable:+newest rt}" ;;
	*)
		if among "$only_kernel" "$listed ${portable:+stock newest rt arm64}"; then
			echo "$only_kernel"
		elif [[ $only_kernel == "$(quick_kernel)" ]]; then
			echo "$only_kernel"
		fi
		;;
	esac
}

# add_guest_test TEST NAME, where NAME is what selected it.
add_guest_test() {
	local test=$1 listed kernel clock named='' portable=''

	find_offered
	listed=$(header "$test" kernels '6.1 6.12 debug')
	clock=$(header "$test" clock counted)
	for kernel in $listed; do
		if ! among "$kernel" "$kernels" || ! among "$clock" 'counted real'; then
			die "$test asks for kernel '$kernel' and clock '$clock'"
		fi
		[[ $kernel != 6.* ]] || portable=yes
	done
	[[ $(header "$test" others always) != never ]] || portable=''
	[[ $test != kunit ]] || listed='kunit debug' portable=''
	[[ $2 != "$test" && $2 != "${test#*/}" ]] || named=yes
	for kernel in $(chosen_kernels); do
		[[ $kernel != @(debug|arm64) || $(header "$test" nics 0) == 0 ]] ||
			continue
		among "$test" "${guest_tests[$kernel-$clock]:-}" ||
			guest_tests["$kernel-$clock"]+=" $test"
	done
}

add_pair_test() {
	[[ $only_kernel != @(debug|arm64) ]] || return 0
	find_offered
	pair_tests+=("$1")
	pair_kernels=("${offered%% *}" "${offered##* }")
	[[ ! $thorough ]] || pair_kernels=(6.1 6.12)
	case $only_kernel in
	'') ;;
	all) pair_kernels=(6.1 6.12) ;;
	*) pair_kernels=("$only_kernel" "$only_kernel") ;;
	esac
}

select_tests() {
	local tests test name
	local -A chosen_by=()

	mapfile -t tests < <(all_tests)
	for name; do
		local found=''

		for test in "${tests[@]}"; do
			matches "$test" "$name" || continue
			chosen_by[$test]=$name
			found=yes
		done
		[[ $found ]] || die "no test named '$name'; try tests/run --list"
	done
	for test in "${tests[@]}"; do
		[[ -v chosen_by[$test] ]] || continue
		case $test in
		kunit | netns/*) add_guest_test "$test" "${chosen_by[$test]}" ;;
		pair/*) add_pair_test "$test" ;;
		*) host_tests+=("$test") ;;
		esac
	done
	((${#host_tests[@]} + ${#pair_tests[@]} + ${#guest_tests[@]})) && return
	[[ $only_kernel ]] || die "only 'make test-all' runs these tests"
	die "none of these tests runs on kernel $only_kernel"
}

print_selection() {
	local group test

	for test in "${host_tests[@]}"; do
		echo "$test"
	done
	for test in "${pair_tests[@]}"; do
		echo "$test on ${pair_kernels[0]} and ${pair_kernels[1]}"
	done
	for group in "${!guest_tests[@]}"; do
		for test in ${guest_tests[$group]}; do
			echo "$test on ${group%-*}"
		done
	done | sort
}
