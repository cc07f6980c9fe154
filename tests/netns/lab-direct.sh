#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# A lab of bare veth pairs, for an imported topology, for the length of one
# command.
#
#	a --- d
#	 \   /
#	  `e'

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

echo 'graph { a -- d; a -- e; e -- d }' >"$tmp/ring.dot"

# However long each step of a cut takes, no direction may go before the other.
mkdir "$tmp/slow"
printf '#!/bin/sh\nsleep 0.2\nexec %s "$@"\n' "$(command -v tc)" >"$tmp/slow/tc"
chmod +x "$tmp/slow/tc"

cat >"$tmp/session" <<'EOF'
set -e
lab send a d --count 10
lab cut a d
sleep 0.3
lab node a spiderctl show ports | grep -q failed
lab send a d --count 10
lab cut --carrier a e
lab send a d --count 10 --prime 0s
lab repair
lab wait
lab cut --one-way d a
sleep 0.3
lab node d spiderctl show ports | grep -q 'down  *one-way'
lab stop a
lab repair a
lab wait e
lab node d spiderctl show ports | grep -q 'down  *one-way'
lab repair
lab wait
exit 7
EOF

status=0
output=$(PATH=$tmp/slow:$PATH lab --name "$lab_name" run --direct "$tmp/ring.dot" \
	bash "$tmp/session") || status=$?
check 'status == 7'
same "$(grep -o ' lost=[0-9]*' <<<"$output" | paste -s -d '')" \
	' lost=0 lost=0 lost=10'
lab_find_namespaces
check "${#namespaces[@]} == 0"
