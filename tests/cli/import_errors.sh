#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A broken file is refused with its line and cause, and XML opens no other.

# shellcheck source=tests/cli/import-lib.sh
. tests/cli/import-lib.sh

# breaks SAMPLE SED-SCRIPT MESSAGE
breaks() {
	sed "$2" "$samples/$1" >"$tmp/file"
	refuses "$3" import "$tmp/file"
}

breaks coast.graphml '12s|</node>|</edge>|' 'file:12: broken XML'
breaks coast.graphml '20s/"4"/"9"/' 'file:20: node "9" is not defined'
breaks coast.graphml '14s/id="3"/id="2"/' 'file:14: node "2" is defined twice'
breaks coast.graphml '20s/ source="1"//' 'file:20: <edge> has no source'
breaks coast.graphml '13s/-10.0/south/' 'file:13: "south" is not a number'
breaks coast.gml '6s/label/label ]/' 'file:6: '
breaks coast.gml '13s/target 4/target 9/' 'file:13: '
breaks triangle.xml '7s/11/1,5/' 'file:7: <x> must be a number, not "1,5"'
breaks triangle.xml '27s/North/South/' 'file:27: node "South" is not defined'
breaks triangle.xml '27s/>7</>-7</' 'file:27: <demandValue> is negative'
breaks triangle.txt '1s/network/solution/' 'file:1: this is SNDlib'"'s"' "solution"'
breaks triangle.txt '6s/KBIT/ERLANG/' 'file:6: the unit "ERLANGPERSEC"'
breaks triangle.txt '6s/ =/:/' 'file:6: "unit:" stands where key = value'
breaks triangle.txt '10s/11.00/11,00/' 'file:10: "11,00" stands where a longitude'
breaks triangle.txt '14s/East/South/' 'file:14: node "South" is not defined'
breaks triangle.txt '14s/ 0 (/ (/' 'file:14: "(" stands where a setup cost'
breaks triangle.txt '14s/1000000/-1/' "file:14: this link's capacity is negative"
breaks triangle.txt '14,16d' 'a matrix of demands, with no links'
breaks triangle.txt 12q 'the file ends where the LINKS should be'
breaks triangle.txt 15q 'the file ends where a link should be'
breaks triangle.txt '18s/DEMANDS/DEMAND/' 'file:18: "DEMAND" stands where a section'
breaks triangle.xml '3a <meta><unit>ERLANG</unit></meta>' 'file:4: the unit "ERLANG"'
breaks triangle.xml '23s/link/Link/g' 'file:23: <Link> must be spelt <link>'
breaks coast.json '14s/"target": 2/"target": 9/' 'file:14: node "9" is not defined'
breaks coast.json '14s/"source"/"from"/' 'file:14: a link has no "source"'
breaks coast.json '7s/"id": 3/"id": 2/' 'file:7: node "2" is defined twice'
breaks coast.json '2s/^/"links": [],/' '"links" or "edges", not both'
breaks coast.json '2s/^/"edges": [],/' 'file:11: "edges" is given twice'
breaks coast.json 's/"edges"/"adjacency"/' 'needs a list of "nodes", and one of'
breaks coast.json 15q 'file:16: '
breaks office.graphml '20s/"n1::n0"/"n1"/' 'file:20: a link ends at the group "n1"'
breaks cabling.dot '5s/--/->/' 'file:5: syntax error'
breaks cabling.dot '10s/$/ }/' 'file:10: syntax error'
breaks lab.clab.yml '13s/r2:/r9:/' 'file:13: node "r9" is not defined'
breaks lab.clab.yml '13s/, "r2:eth1"//' 'file:13: a link needs two endpoints'
breaks lab.clab.yml '13s/r2:eth1/r2/' 'file:13: an endpoint must be'
breaks lab.clab.yml '11s/r3/r2/' 'file:11: node "r2" is defined twice'
breaks lab.clab.yml '9s/^ */\t/' 'file:9: '

rejects '' 'the file is empty'
rejects 'a,b\nb,c\n' 'not GraphML, GML'
rejects '```yaml\nnodes: [a]' 'remove the lines of ```'
rejects 'graph { Köln --\n b\xff }' 'input:2: this is not UTF-8 text'
rejects '<html/>' '<html> is neither'
rejects 'graph {}' 'has no nodes'
rejects 'graph {\n a \0 }' 'input:2: this is not UTF-8 or Latin-1 text'
rejects "graph { $(echo n{1..4096}) }" 'at most 4095 nodes'
rejects "topology: $(printf '[%.0s' {1..100})" nested
# Searching for the end of each of these comments would take minutes.
yes '/* ' | head -c 20M >"$tmp/file" || true
refuses 'all comment' import "$tmp/file"
echo 'graph { a [pos="1e300,1"]; a -- b }' >"$tmp/file"
makes import "$tmp/file"
holds .nodes.a.position null
spiderctl generate ring 3 | refuses 'needs no import' import -
refuses 'No such file' import "$tmp/absent"
refuses 'Is a directory' import "$tmp"

# Opening the pipe would block until the time is up.
mkfifo "$tmp/pipe"
for sample in coast.graphml triangle.xml; do
	sed "1a <!DOCTYPE x SYSTEM \"$tmp/pipe\">" $samples/$sample |
		timeout 20 spiderctl import --quiet - >/dev/null
	breaks $sample "1a <!DOCTYPE x [<!ENTITY e SYSTEM \"$tmp/pipe\">]>" \
		'file:2: XML entities'
	breaks $sample "1a <!DOCTYPE x [<!ENTITY % e SYSTEM \"$tmp/pipe\">%e;]>" \
		'file:2: XML entities'
done

if ldd "$(command -v spiderctl)" | grep -E 'cgraph|libxml2'; then
	fail "spiderctl links the importers' libraries"
fi
