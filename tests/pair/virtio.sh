#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# timeout: 400
#
# Two machines, joined by a real driver: traffic arrives intact, links and
# machines fail and come back, and flows are spread over CPUs. The clock is
# real, so nothing here bounds a time.

# shellcheck source=tests/pair/lib.sh
. "${0%/*}/lib.sh"

both='a b'

all_is_well() {
	on "$both" becomes ok eth0 eth1
	on "$both" receives_by eth0
}

# fail_over STATUS FAULT ON OFF: takes the primary link out, under traffic, and
# puts it back. The other link does not fail.
fail_over() {
	on "$both" remember failures
	on a start_stream
	on "$both" receives_by eth0
	"$2" eth0 "$3"
	on "$both" becomes "$1" eth0
	on "$both" receives_by eth1
	"$2" eth0 "$4"
	all_is_well
	on a stop
	on a check 'r[duplicated] == 0' 'r[corrupt] == 0'
	on "$both" grew '== 1' failures
}

step 'ports come up'
boot a
boot b
await a b
on "$both" has_no_offloads
on "$both" set_up
on "$both" protect reroute
on "$both" becomes ok eth0 eth1
on "$both" has_raised_mtu

for mode in reroute lossless; do
	step "$mode: TCP and UDP"
	on "$both" protect $mode
	on "$both" carries_everything

	step "$mode: a silent cut"
	on a remember counter a replayed
	fail_over failed silence on off
	if [[ $mode == reroute ]]; then
		on a check 'r[lost] > 0'
	else
		on a flawless
		on a grew '> 0' counter a replayed
	fi

	step "$mode: loss of carrier"
	fail_over no-carrier carrier off on
	[[ $mode == reroute ]] || on a flawless
done

step 'a pause of both fails nothing'
on "$both" protect reroute
on "$both" remember failures
on a start_stream
on "$both" receives_by eth0
signal STOP a b
sleep 2
signal CONT a b
all_is_well
on a stop
on a flawless
on a check 'r[gap_us] > 1900000'
on "$both" grew '== 0' failures

step 'a paused guest is down until it goes on'
on a start_stream
on "$both" receives_by eth0
signal STOP b
on a becomes failed eth0 eth1
signal CONT b
all_is_well
on a stop
on a check 'r[duplicated] == 0' 'r[corrupt] == 0'
on "$both" saw_no_errors

step 'a killed guest is down'
on "$both" protect lossless
on a start_stream
on "$both" receives_by eth0
kill_guest b
on a becomes failed eth0 eth1
on a stop

step 'another takes its place, and counts its frames anew'
boot b --cpus 2
await b
on b set_up
on b protect lossless
on "$both" becomes ok eth0 eth1
on "$both" datagrams ip4 1472
on "$both" transfer host self 1448

step 'without RPS, one CPU receives all flows'
on "$both" protect reroute
on "$both" remember failures
on b watch_cpus
on a flows 64
on b cpus_did 'most >= 512' 'least == 0'

step 'with it, both CPUs do, and each flow keeps to one'
on b steer 3
on b watch_cpus
on a flows 64
on b cpus_did 'least >= 64'
on b watch_cpus
on a flows 1
on b cpus_did 'most >= 512' 'least == 0'
on "$both" grew '== 0' failures

step 'neither kernel has warned'
on "$both" saw_no_errors
shut_down a b
