#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
#
# A grid is cut down at random to a spanning tree, and every host still reaches
# every other, once. A link that flaps all the while makes only so much news.
#
#	a - b - c
#	d - e - f	and the six links from row to row
#	g - h - i

# shellcheck source=tests/netns/lib.sh
. "${0%/*}/lib.sh"

seed=${SPIDER_SEED:-1}
RANDOM=$seed
step "seed $seed"

links=(a-b b-c d-e e-f g-h h-i a-d d-g b-e e-h c-f f-i)
endpoints='a b c d e f g h i'
fabric <<EOF
$(topology "${links[@]}")
timers: {probe: 1ms, loss: off}
EOF

all_pairs_are_delivered() {
	local from to others i

	for from in $endpoints; do
		others=()
		for to in ${endpoints/$from/}; do
			others+=("${host[$to]}:eth0")
		done
		lab_traffic frames "${host[$from]}:eth0" "${others[@]}" \
			--src "${mac[$from]}" --count 3 --rate 1000
		for i in {1..8}; do
			check "r[at${i}_received] == 3" "r[at${i}_intact] == 3"
		done
	done
}

step 'a flapping link'
before=$(counter c records_sent)
started=${EPOCHREALTIME/./}
udp a b --rate 1000 --unplug a b --cycles 100 --hold 2ms --rest 2ms --lead 1ms
sent=$(($(counter c records_sent) - before))
elapsed=$(((${EPOCHREALTIME/./} - started) / 1000))
# Two ends, two ports of c, and bad news for each piece of good.
check "$sent > 0" "$sent <= 2 * 2 * 2 * (17 + $elapsed / 20)"
lab_settle

step 'down to a tree'
declare -A island=()
for name in $endpoints; do
	island[$name]=$name
done
while ((${#links[@]})); do
	pick=$((RANDOM % ${#links[@]}))
	one=${links[pick]%-*} other=${links[pick]#*-}
	links=("${links[@]:0:pick}" "${links[@]:pick+1}")
	if [[ ${island[$one]} == "${island[$other]}" ]]; then
		step "cutting $one-$other"
		lab_cut "$one" "$other"
		continue
	fi
	joined=${island[$other]}
	for name in $endpoints; do
		[[ ${island[$name]} != "$joined" ]] || island[$name]=${island[$one]}
	done
done
pause 0.3
all_pairs_are_delivered

rescued=0
for name in $endpoints; do
	same "$(counter "$name" ttl)" 0
	rescued=$((rescued + $(counter "$name" rescued)))
done
check 'rescued > 0'
