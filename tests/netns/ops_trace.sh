#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1
#
# Frames take the way that "spiderctl trace" gives, rescue and its ties included.
#
#	a b c
#	d e f
#	g h i

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

# Only a demand's first frames bounce, so that part of the way is taken out.
# shellcheck disable=SC2016
settled='.[0] | select(.outcome == "delivered") | .nodes[0] as $from |
	reduce .steps[] as $step ([$from];
		if $step.way == "bounce" then .[:-1] else . + [$step.to] end) |
	join(" ")'

# agrees LINK...: with those cut, in both directions.
agrees() {
	local link ends way

	step "$*"
	for link; do
		lab_cut "${link%-*}" "${link#*-}"
	done
	for ends in 'a i' 'i a'; do
		# shellcheck disable=SC2086
		spiderctl -j trace "$plan" $ends "${@/#/--fail=}" >"$tmp/trace"
		! grep -q '"rescue"' "$tmp/trace" || rescues=$((rescues + 1))
		way=$(jq -er "$settled" "$tmp/trace")
		eventually goes "${ends% *}" "${ends#* }" "$way"
	done
	lab_repair
	lab_settle
	eventually goes a i 'a b c f i'
	eventually goes i a 'i f c b a'
}

endpoints='a i' rescues=0
grid=(a-b b-c d-e e-f g-h h-i a-d b-e c-f d-g e-h f-i)
fabric < <(topology "${grid[@]}" && echo "timers: {$timers}")
agrees c-f e-f
agrees f-i e-h
agrees a-b d-e h-i

replan < <(topology "${grid[@]}" && echo "timers: {$timers}" && echo 'backup: none')
agrees a-b
agrees f-i
replan < <(sed 's/e:to-h", "h:to-e"]/&, cost: 4/; s/"e:to-f", "f:to-e"]/&, exclude: true/' "$plan")
agrees b-c
agrees b-c h-i
check 'rescues >= 10'
