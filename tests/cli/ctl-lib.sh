# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Checks for the tests of spiderctl's command line.

set -euo pipefail

fail() {
	printf '%s:%d: FAIL: %s\n' "${0##*/}" "${BASH_LINENO[-2]}" "$*" >&2
	exit 1
}

# says STATUS TEXT COMMAND...: it must exit so, and print that.
says() {
	local output status=0

	output=$("${@:3}" 2>&1) || status=$?
	((status == $1)) || fail "${*:3}: status $status, not $1: $output"
	[[ $output == *"$2"* ]] || fail "${*:3}: no '$2' in: $output"
}

# holds_all FILE: the JSON on standard input is that, or has more members.
holds_all() {
	jq --slurpfile old "$1" '. as $new | $old[0] | tostream |
		select(length == 2) | . as [$path, $value] |
		select(($new | getpath($path)) != $value) | $path | join(".")' >"$TMPDIR/changed"
	[[ ! -s $TMPDIR/changed ]] || fail "not as in $1: $(<"$TMPDIR/changed")"
}

commands() {
	spiderctl help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'
}

# options COMMAND: the long options that its help explains.
options() {
	spiderctl "$1" --help | grep -oE '^ +(-., )?--[a-z-]+' |
		grep -oE -- '--[a-z-]+' || true
}
