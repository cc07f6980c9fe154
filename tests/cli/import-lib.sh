# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the tests of import, generate and draw share.

set -euo pipefail

# shellcheck disable=SC2034 # for the tests
samples=tests/cli/topologies
tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT

fail() {
	echo "FAIL: $*" >&2
	exit 1
}

# same WHAT GOT WANTED
same() {
	[[ $2 == "$3" ]] || fail "$1 is '$2', not '$3'"
}

# makes COMMAND...: keeps the plan that a command of spiderctl prints, in both
# forms, and what it said. Both must be the same valid plan.
makes() {
	spiderctl "$@" >"$tmp/plan.yaml" 2>"$tmp/said" ||
		fail "$*: $(<"$tmp/said")"
	spiderctl -j "$@" >"$tmp/plan.json" 2>/dev/null
	spiderctl check "$tmp/plan.yaml" >/dev/null || fail "$*: bad plan"
	cmp <(spiderctl plan "$tmp/plan.yaml") <(spiderctl plan "$tmp/plan.json")
}

# reads TEXT: the same for a file's text.
reads() {
	printf '%b' "$1" >"$tmp/file"
	makes import "$tmp/file"
}

# holds FILTER JSON: jq's result for the plan.
holds() {
	# From 1.7 on, jq prints a number as it was written unless it has changed.
	same "$1" "$(jq -c "[$1][] | (.. | numbers) += 0" "$tmp/plan.json")" "$2"
}

# wired LINKS: "a:eth1 b:eth1, ...", sorted.
wired() {
	holds '[.links[].endpoints | sort | join(" ")] | sort | join(", ")' "\"$1\""
}

said() {
	grep -qF -- "$1" "$tmp/said" || fail "no '$1' in: $(<"$tmp/said")"
}

# refuses MESSAGE COMMAND...: as bad input, and with no output.
refuses() {
	local status=0

	spiderctl "${@:2}" >"$tmp/out" 2>"$tmp/said" || status=$?
	same "the status of ${*:2}" $status 1
	same "the output of ${*:2}" "$(<"$tmp/out")" ""
	said "$1"
}

# rejects TEXT MESSAGE
rejects() {
	printf '%b' "$1" | refuses "$2" import -
}
