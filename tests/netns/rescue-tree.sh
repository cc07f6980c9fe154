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
