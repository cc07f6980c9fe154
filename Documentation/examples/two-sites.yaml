# SPDX-License-Identifier: GPL-2.0
#
# Two routers at a plant, and one in a cloud with a single NIC. The plant has
# two cables, and each of its routers has an uplink of its own.
#
#     north ====== south
#       :            :
#       :.. cloud ...:      routed: IPv4 to north, IPv6 to south
#
version: 1
mtu: 1406                   # Geneve over IPv6 then fits an MTU of 1500
encapsulation: geneve
nodes:
  north: {id: 1, edge: [lan]}
  south: {id: 2, edge: [lan]}
  cloud: {id: 3}
links:
  - {endpoints: ["north:eth1", "south:eth1"]}
  - {endpoints: ["north:eth2", "south:eth2"], encapsulation: raw, cost: 2}
  - endpoints: ["north:wan", "cloud:eth0"]
    addresses: [192.0.2.1, 203.0.113.1]
    cost: 10
    delay: 5ms
    timers: &far {timeout: auto, floor: 20ms}
  - endpoints: ["south:wan", "cloud:eth0"]
    addresses: ["2001:db8:2::1", "2001:db8:3::1"]
    cost: 10
    delay: 5ms
    timers: *far
demands:
  # Only the control traffic pays for being lossless.
  - {from: north, to: cloud, match: {dscp: ef}, protection: lossless}
  - {from: cloud, to: north, match: {dscp: ef}, protection: lossless}
