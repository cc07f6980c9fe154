#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Short of memory or of room, import gives the whole plan or says what it lacks.

# shellcheck source=tests/cli/import-lib.sh
. tests/cli/import-lib.sh

# ring BEFORE NODE BETWEEN LINK AFTER: the formats get a number, or two.
ring() {
	awk -v before="$1" -v node="$2" -v between="$3" -v link="$4" \
		-v after="$5" 'BEGIN {
		print before
		for (i = 0; i < 1000; i++)
			printf node "\n", i
		print between
		for (i = 0; i < 1000; i++)
			printf link "\n", i, (i + 1) % 1000
		print after
	}'
}

ring '<graphml><graph>' '<node id="é%d"/>' '' \
	'<edge source="é%d" target="é%d"/>' '</graph></graphml>' |
	iconv -f UTF-8 -t UTF-16 >"$tmp/graphml"
ring 'graph {' 'n%d' '' 'n%d -- n%d' '}' >"$tmp/dot"
ring 'graph [' 'node [ id %d ]' '' 'edge [ source %d target %d ]' ']' >"$tmp/gml"
ring 'nodes:' '- n%d' 'links:' '- n%d-n%d' '' >"$tmp/netlab"

# within KIB ARGUMENT
within() {
	(ulimit -v "$1" && exec spiderctl import --quiet "$2") \
		>"$tmp/out" 2>"$tmp/said"
}

# Below this, the system cannot load the libraries, and says so itself.
least=0
for ((step = 1 << 19; step >= 32; step /= 2)); do
	within $((least + step)) --help || ((least += step))
done 2>/dev/null

for format in graphml dot gml netlab; do
	spiderctl import --quiet "$tmp/$format" >"$tmp/whole"
	limit=$((least + 64))
	until within $limit "$tmp/$format"; do
		(($? <= 2)) || fail "$format crashes in $limit KiB"
		said memory
		((limit += 64))
	done
	((limit > least + 64)) || fail "$format was never short"
	cmp "$tmp/out" "$tmp/whole"
done

spiderctl import "$tmp/dot" >/dev/full 2>"$tmp/said" && fail "no room, no error"
said 'No space left'
spiderctl import "$tmp/dot" >&- 2>"$tmp/said" && fail "no output, no error"
said 'Bad file descriptor'
