# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# What the tests of plan, check and trace share.

# shellcheck source=tests/cli/import-lib.sh
. tests/cli/import-lib.sh

examples=Documentation/examples
five=$examples/five-nodes.yaml

# graph NODE:NODE...: prints a plan with those links, and ids in order of mention.
graph() {
	printf '%s\n' "$@" | awk -F: '
		{
			for (i = 1; i <= 2; i++)
				if (!seen[$i]++)
					nodes = nodes "\n  " $i ": {id: " ++n "}"
			links = links "\n  - endpoints: [" $1 ":p" NR ", " $2 ":p" NR "]"
		}
		END { print "version: 1\nnodes:" nodes "\nlinks:" links }'
}

# mesh NODE...: prints a plan with a link between each two.
mesh() {
	local links=() other

	while (($#)); do
		for other in "${@:2}"; do
			links+=("$1:$other")
		done
		shift
	done
	graph "${links[@]}"
}

# reports COMMAND...: keeps its text for said(), and its JSON for holds().
reports() {
	spiderctl "$@" >"$tmp/said" || fail "$* failed"
	spiderctl -j "$@" >"$tmp/plan.json"
}
