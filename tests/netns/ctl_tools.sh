#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12
# timeout: 400
#
# Other people's tools understand us: promtool the metrics, and the kernel's ynl
# client the netlink spec.
#
#	a --- d

# shellcheck source=tests/netns/lib.sh
. tests/netns/lib.sh

# The counted clock leaps by minutes while the tools are read from the host.
fabric <<<"$(topology a-d)
fdb: {ageing: 100000s}"
udp a d --count 20

step 'metrics pass promtool, whatever a node is called'
sed "s/^  d:/  'd\\\\\"ø':/; s/\"d:to-a\"/'d\\\\\"ø:to-a'/" "$plan" >"$tmp/odd.yaml"
on a spiderctl apply --node a "$tmp/odd.yaml"
on a ip link add 'odd"one' type spider
metrics=$(on a spiderctl -s metrics)
promtool check metrics <<<"$metrics"
contains "$metrics" 'spider_port_up{device="spider0",port="to-d"} 1'
contains "$metrics" 'from="a",to="d\\\"ø",class="0"}'
contains "$metrics" 'spider_fdb_entries{device="odd\"one"} 0'
same "$(on a spiderctl -s -j metrics | jq length)" "$(grep -vc '^#' <<<"$metrics")"

step 'ynl reads and changes the device'
linux=${SPIDER_LINUX_SOURCE:?}
ifindex=$(on a ip -j link show dev spider0 | jq '.[0].ifindex')

# ynl --do|--dump OPERATION [MORE_JSON]
ynl() {
	on a python3 -B "$linux/tools/net/ynl/cli.py" --spec uapi/spider.yaml \
		--schema "$linux/Documentation/netlink/genetlink-legacy.yaml" \
		--output-json "$1" "$2" --json "{\"ifindex\": $ifindex${3-}}"
}

same "$(ynl --do dev-get | jq -r '.dev | .name, .active.mtu')" $'spider0\n1500'
same "$(ynl --dump path-get | jq -c 'map(.path[].next) | sort')" '[null,"to-d"]'
same "$(ynl --dump demand-get | jq -r '.[0].demand[].protection')" reroute
contains "$(ynl --dump fdb-get)" "${mac[a]}"
ynl --do port-set ', "port": {"name": "to-d", "drain": 1}'
same "$(ynl --dump port-get | jq -r '.[].port[] | select(.name == "to-d").status')" \
	drained
same "$(port a to-d status)" drained
