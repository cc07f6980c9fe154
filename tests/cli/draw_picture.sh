#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Pictures show the way that a frame takes, and names in them stay text.

# shellcheck source=tests/cli/import-lib.sh
. tests/cli/import-lib.sh

plan=Documentation/images/failover.yaml

# hops CLASS: those of one kind in $tmp/dot, in order.
hops() {
	sed -n "s/^\t\"\(.*\)\" -- \"\([^\"]*\)\" .*class=$1.*/\1\2/p" \
		"$tmp/dot" | paste -sd' '
}

# svg XPATH: its value in $tmp/p.svg, which must be well formed.
svg() {
	sed 's/ xmlns="[^"]*"//' "$tmp/p.svg" | xmllint --nonet --xpath "$1" -
}

spiderctl draw $plan >"$tmp/dot"
same links "$(hops link)" "ab bc be cd de"

spiderctl draw $plan a d >"$tmp/dot"
same primary "$(hops primary)" "ab bc cd"
same detour "$(hops detour)" ""

spiderctl draw $plan a d --fail c-d >"$tmp/dot"
same primary "$(hops primary)" "ab bc"
same bypassed "$(hops bypassed)" "cd"
same bounce "$(hops bounce)" "cb"
same detour "$(hops detour)" "be ed"

spiderctl draw $plan a d --fail c >"$tmp/dot"
same bounce "$(hops bounce)" ""
same detour "$(hops detour)" "be ed"

echo 'graph { a -- {b c d}; {b c} -- d }' | spiderctl import --quiet - |
	spiderctl draw - a d --fail a-d,b-d >"$tmp/dot"
same rescue "$(hops rescue)" "ac cd"

spiderctl draw $plan a d --without c >"$tmp/dot"
same "the primary without c" "$(hops primary)" "ab be ed"

{
	spiderctl generate ring 4
	echo 'balance: {paths: 2}'
} | spiderctl draw - n1 n3 >"$tmp/dot"
same "both primaries" "$(hops primary)" "n1n2 n2n3 n1n4 n4n3"

spiderctl draw $plan a d --fail c-d --fail e -o "$tmp/p.svg"
same title "$(svg 'string(/svg/text)')" \
	"a to d, link c-d down, node e down: dropped at b"
same crosses "$(svg 'count(//*[@class="failed"])')" 2

spiderctl draw $plan a d --fail c-d --format svg |
	cmp - Documentation/images/failover.svg ||
	fail "the manual's picture is out of date; see $plan"
spiderctl -j draw $plan | jq -j .picture | cmp - <(spiderctl draw $plan)

# Positions are kept: y is up, and the rows and columns of a grid are straight.
spiderctl generate grid 2x3 | spiderctl draw - -o "$tmp/p.svg"
circle='//g[@id="topology"]/circle'
same "the grid's shape" "$(svg "${circle}[1]/@cy = ${circle}[3]/@cy and
	${circle}[1]/@cx = ${circle}[4]/@cx and
	${circle}[1]/@cx < ${circle}[2]/@cx and
	${circle}[1]/@cy < ${circle}[4]/@cy")" true

# Nodes in one place, or in none, still get one each.
for place in '' '[pos="1,1"]' '[pos="1,1"]; b [pos="1,1"]; c [pos="5,1"]'; do
	echo "graph { a $place; a -- b -- c -- a -- {d e f}; g }" |
		spiderctl import --quiet - | spiderctl draw - >"$tmp/dot"
	same places "$(grep -o 'pos="[0-9]*,[0-9]*!' "$tmp/dot" | sort -u |
		wc -l)" 7
done

names=('</text><script>' '"]; x [label="y' "\\N &amp; é\\")
jq -n '$ARGS.positional as $n | {version: 1,
	nodes: ($n | to_entries | map({(.value): {id: (.key + 1)}}) | add),
	links: [{endpoints: ["\($n[0]):<b>", "\($n[2]):&"]}]}' \
	--args "${names[@]}" >"$tmp/odd.json"
for renderer in spiderctl graphviz; do
	if [[ $renderer == spiderctl ]]; then
		spiderctl draw "$tmp/odd.json" -o "$tmp/p.svg"
	else
		spiderctl draw "$tmp/odd.json" | dot -Tsvg >"$tmp/p.svg"
	fi
	same "$renderer's texts" "$(svg 'count(//text)')" 3
	for i in 0 1 2; do
		same "$renderer's name" "$(svg "string((//text)[$i + 1])")" \
			"${names[i]}"
	done
done

refuses 'FROM needs a TO' draw $plan a
refuses nowhere draw $plan a nowhere
refuses nowhere draw $plan a d --fail nowhere -o "$tmp/none.svg"
[[ ! -e $tmp/none.svg ]] || fail "a refused command left a file"
refuses 'transit node' draw $plan a b
refuses 'no path of class 9' draw $plan a d --class 9
refuses 'unknown format' draw $plan --format png
refuses 'dot -Tpng' draw $plan -o "$tmp/p.png"
