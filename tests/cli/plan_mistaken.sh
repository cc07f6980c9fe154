#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What the commands say of a file that is no plan, or too large a one.
# shellcheck source=tests/cli/plan-lib.sh
. tests/cli/plan-lib.sh

file=$tmp/file

# is FORMAT: the text on standard input is recognised as that.
is() {
	cat >"$file"
	refuses "not a plan, but $1; \"spiderctl import\"" check "$file"
}

is GraphML <$samples/coast.graphml
is GraphML < <(iconv -t UTF-16 $samples/coast.graphml)
is GML <$samples/coast.gml
is GML < <(printf 'Creator "Z\xfcrich: 1"\r\ngraph\r\n[\r\n]\r\n')
is 'SNDlib XML' <$samples/triangle.xml
is 'SNDlib text' <<<$'# three cities\nNODES (\n  x ( 1 2 )\n)'
is DOT <$samples/cabling.dot
is DOT <<<$'/* a: b */\nstrict digraph "x y"\n{\n  graph [a=b]\n}'
is 'node-link JSON' <<<'{"nodes": [{"id": 0}], "edges": [{"source": 0, "target": 1}]}'
is 'a netlab topology' <<<$'version: 1.8.0\nprovider: clab\nnodes: [x, y]'
is 'a containerlab topology' <<<'{"name": "x", "topology": {"nodes": {}}}'
is 'a containerlab topology' < <(cat $samples/lab.clab.yml &&
	printf 'x: %05000d\n' 0)

commands=(plan draw 'apply --node a')
for command in "${commands[@]}"; do
	# shellcheck disable=SC2086 # A command and its options.
	refuses 'but a containerlab topology' $command "$file"
done
refuses 'but a containerlab topology' trace - a b <"$file"

# Whatever is far from a plan gets its own error, and then an example that loads.
for text in '' 'nodes: [x, y]' 'version: 1' $'nodes: {x:, y:}\nlinks: [x-y]' '<html>'; do
	echo "$text" >"$file"
	refuses 'spiderctl generate' check "$file"
	said 'spiderctl import'
	sed -n 's/^      //p' "$tmp/said" | spiderctl check - >/dev/null
done
refuses 'needs "version: 1"' check - <<<'nodes: {x: {id: 1}}'

# A plan with a mistake is not taken for anything else.
{ cat "$five" && echo 'topology: ring'; } >"$file"
refuses 'unknown key "topology"' check "$file"
same 'the number of lines' "$(wc -l <"$tmp/said")" 1

spiderctl generate ring 115 | spiderctl plan - >/dev/null 2>"$tmp/said"
said 'more than 32000000 keys and values, so it cannot be loaded'
