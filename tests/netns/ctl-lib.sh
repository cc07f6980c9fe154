# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# For the tests of what spiderctl shows.

# shellcheck source=tests/netns/lib.sh
. tests/netns/lib.sh

# says NODE TEXT COMMAND...: whether spiderctl does, however it pads columns.
says() {
	[[ $(on "$1" spiderctl "${@:3}" | tr -s ' ') == *"$2"* ]]
}

# start_monitor NODE [OPTION...]: returns once it listens. Sets monitor to its
# process id.
start_monitor() {
	local line

	mkfifo "$tmp/events"
	nsenter --net="/run/netns/${node[$1]}" \
		spiderctl monitor "${@:2}" >"$tmp/events" &
	monitor=$!
	exec {events}<"$tmp/events"
	read -r -u "$events" line
	contains "$line" listening
}

# Sets log to all that it has printed since.
stop_monitor() {
	kill "$monitor"
	log=$(cat <&"$events")
	wait "$monitor"
}
