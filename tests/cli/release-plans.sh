#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# timeout: 400
#
# Of the plans that each earlier release shipped or generates, today's spiderctl
# makes the same id and paths, and JSON that has only gained members.
# tests/netns/release.sh compares the labels.

# shellcheck source=tests/cli/ctl-lib.sh
. tests/cli/ctl-lib.sh

# alike ARGUMENT...
alike() {
	"$old" "$@" >"$TMPDIR/old"
	spiderctl "$@" | diff "$TMPDIR/old" - >&2 || fail "$*: not as in $release"
}

# extends ARGUMENT...: an object may gain members, but a list no elements.
extends() {
	"$old" -j "$@" >"$TMPDIR/old"
	spiderctl -j "$@" | jq --slurpfile old "$TMPDIR/old" '
		def only($old):
			if type == "object" and ($old | type) == "object" then
				with_entries(.key as $key | select($old | has($key)) |
					.value |= only($old[$key]))
			elif type == "array" and ($old | type) == "array" then
				[keys[] as $i | .[$i] | only($old[$i])]
			else . end;
		only($old[0])' -S | diff <(jq -S . "$TMPDIR/old") - >&2 ||
		fail "-j $*: not as in $release"
}

compare() {
	local from to next

	echo "# $release: ${1##*/}"
	alike plan "$1"
	alike plan "$1" --wiring
	alike -j plan "$1"
	IFS=$'\t' read -r from to next < <(jq -r '.demands |
		map(.primary // .paths[0].primary // empty) | max_by(length) |
		[first, last, .[1]] | @tsv' "$TMPDIR/old")
	alike -j plan "$1" --without "$next"
	extends check "$1"
	extends check "$1" --node "$from"
	extends trace "$1" "$from" "$to"
	extends trace "$1" "$from" "$to" --fail "$next"
}

# generated NAME SETTINGS ARGUMENT...
generated() {
	alike generate "${@:3}"
	{ cat "$TMPDIR/old" && echo "$2"; } >"$TMPDIR/$1.yaml"
	compare "$TMPDIR/$1.yaml"
}

tests/releases/build
mapfile -t releases < <(grep -oE '^[0-9a-f]{7}' tests/releases/list)
((${#releases[@]})) || fail 'no release is listed'
for release in "${releases[@]}"; do
	source=build/releases/$release/source
	old=$source/spiderctl
	for plan in "$source"/{Documentation/examples/*,tests/cli/frozen/plan}.yaml; do
		compare "$plan"
	done
	generated ring 'protection: lossless' ring 9 --delay 2ms --capacity 1Gbit
	generated grid 'protection: preempt' grid 6x7
	generated disjoint 'backup: disjoint' grid 6x6 --outer
	generated tree 'balance: {paths: 4}' fat-tree 4
done
