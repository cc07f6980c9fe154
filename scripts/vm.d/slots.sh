# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Guests beyond the number of CPUs would only slow each other down, so each
# needs one of that many slots, which all checkouts share.

# take_slots COUNT: holds them until the calling shell or subshell exits. Only
# the head of the queue waits with some in hand, so there is no deadlock.
take_slots() {
	local slots missing queue slot i waited=0

	slots=$(nproc)
	missing=$(($1 < slots ? $1 : slots))
	exec {queue}>"$cache/slot-queue.lock"
	if ! flock -w 1 "$queue"; then
		say "waiting for other guests to end"
		flock "$queue"
	fi
	while :; do
		for ((i = 0; i < slots; i++)); do
			exec {slot}>"$cache/slot-$i.lock"
			if ! flock -n "$slot"; then
				exec {slot}>&-
			elif ((--missing == 0)); then
				exec {queue}>&-
				return
			fi
		done
		((waited++)) || say "next in line for a guest"
		sleep 0.3
	done
}
