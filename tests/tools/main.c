// SPDX-License-Identifier: GPL-2.0
/*
 * Sends traffic between network namespaces and judges what arrives. One process
 * holds both ends, so they share a clock and nothing forks during a run.
 */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#include "traffic.h"

static const char usage[] =
	"Usage: traffic udp FROM TO ADDRESS [FROM TO ADDRESS]... [OPTION]...\n"
	"       traffic tcp FROM TO ADDRESS [OPTION]...\n"
	"       traffic frames FROM:DEVICE AT[:DEVICE]... [OPTION]...\n"
	"       traffic cut OPTION...\n"
	"\n"
	"FROM, TO and AT are network namespaces; ADDRESS is one of TO's.\n"
	"Results are KEY=VALUE words. Times need a unit: us, ms or s.\n"
	"\n"
	"udp: numbered packets, until --count, --time, the last cycle or a signal\n"
	"  --rate N       packets a second in each stream (10000)\n"
	"  --count N      packets in each stream\n"
	"  --time T       how long to send\n"
	"  --size N       bytes of payload (64)\n"
	"  --flows N      source ports to take in turn (1)\n"
	"  --burst N      packets before the next flow's turn (1)\n"
	"  --pause T      silence after each burst\n"
	"  --port N, --source-port N, --source ADDRESS\n"
	"  --tos N        DSCP << 2 | ECN (0)\n"
	"  --prime T      longest wait for a first, uncounted packet (2s)\n"
	"  --linger T     wait for stragglers (100ms)\n"
	"  --ready        print a line as counting starts\n"
	"  --ignore-pmtu  never fragment, whatever ICMP errors say\n"
	"  --usual-buffer leave the senders the system's small socket buffer\n"
	"\n"
	"tcp: a hashed transfer, until --bytes, the last cycle or a signal\n"
	"  --bytes N      how much to send, rounded up to 32 KiB\n"
	"  --rate N       most bytes a second\n"
	"  --timeout T    give up after a stall this long (10s)\n"
	"  --port N, --ready\n"
	"\n"
	"frames: marked Ethernet frames, counted as they come in at each AT\n"
	"  --src MAC, --dst MAC (broadcast), --type N (0x88b5)\n"
	"  --vlan N       add a tag: a TCI, or TPID << 16 | TCI; outermost first\n"
	"  --payload HEX  bytes between the type and the mark\n"
	"  --size N       pad to this length (60)\n"
	"  --hex HEX      send exactly these bytes instead\n"
	"  --sources N    count the source address up through N values (1)\n"
	"  --as-protocol  count only what the stack hands to a protocol of --type\n"
	"  --count N (1), --rate N (1000), --linger T (50ms)\n"
	"\n"
	"Cycles of cut and repair, alone or during udp or tcp:\n"
	"  --mute NS:DEVICE  stop this bridge port from flooding\n"
	"  --down NS:DEVICE  take this device down\n"
	"  --watch NS:DEVICE only count what this device sends\n"
	"  --cycles N     how many (1)\n"
	"  --jitter T     random wait that starts each, from --seed N (1)\n"
	"  --lead T       count packets on the devices, then cut (20ms)\n"
	"  --hold T       then repair (100ms)\n"
	"  --rest T       then count for --lead again (400ms)\n"
	"  --no-repair    end at the first --hold and leave the cut\n";

static const char results[] =
	"\n"
	"The main results:\n"
	"  udp     sent, lost, duplicated, reordered, flow_reordered, corrupt,\n"
	"          gap_us, delay_us\n"
	"  tcp     intact, retransmits\n"
	"  frames  at1_received, at1_intact, at1_other, and so on for each AT\n"
	"  cut     cycle1_cut_ns, cycle1_repair_ns\n"
	"\n"
	"With cuts, those of udp come again after cut_ and repair_, and for each\n"
	"cycle after cycle1_cut_ and so on. There are also:\n"
	"  unrecovered  times that a stream's last packet before a repair, or\n"
	"               before the next cycle, was lost\n"
	"  carried      the fewest packets on the link just before a cut\n"
	"  returned     the same at the end of a rest\n";

static void stop(int signal)
{
	(void)signal;
	stopping = true;
}

int main(int argc, char **argv)
{
	struct sigaction action = { .sa_handler = stop };
	const char *command = argc > 1 ? argv[1] : "";

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	/* A guest's clock leaps while it fetches a page from the host. */
	mlockall(MCL_CURRENT);

	if (!strcmp(command, "udp"))
		return udp_main(argv + 2);
	if (!strcmp(command, "tcp"))
		return tcp_main(argv + 2);
	if (!strcmp(command, "frames"))
		return frames_main(argv + 2);
	if (!strcmp(command, "cut"))
		return cut_main(argv + 2);
	if (strcmp(command, "--help") != 0)
		errx(1, "expected udp, tcp, frames or cut; try --help");
	printf("%s%s", usage, results);
	return 0;
}
