# SPDX-License-Identifier: GPL-2.0
#
# Every key of version 1. Never edit the files in this directory: each release
# must make the same of them. A new key gets a sample of its own.
#
#	a ===== b ----- c
#	|       |       |
#	d ----- e --- Tromsø --- g
#
$schema: ../../../Documentation/plan.schema.json
version: 1
x-fibre: &fibre {capacity: 10Gbit, delay: 50us}
timers:
  preset: paper
  heartbeat: 4ms
  timeout: 2ms
  floor: 500us
  misses: 2
  probe: 50ms
  restore: 1s
  loss: {mode: parallel, threshold: 20%, count: 3, interval: 20ms}
protection: preempt
backup: detour
balance: {paths: 1, select: random, idle: 5s}
mtu: 9000
fdb: {ageing: 10min, size: 4096}
flows: 1024
replay-buffer: 1MiB
nodes:
  a: {id: 1, edge: [eth0, eth9], position: [0, 1.5]}
  b: {id: 20, transit: true}
  c: {id: 300, edge: eth0}
  d: {id: 4, transit: true}
  e: {id: 5, transit: true}
  Tromsø: {id: 4095}
  g: {id: 7, exclude: true}
links:
  - {endpoints: ["a:eth1", "b:eth1"], name: upper, <<: *fibre}
  - {endpoints: ["a:eth2", "b:eth2"], name: lower, cost: 2}
  - endpoints: ["b:eth3", "c:eth1"]
    delay: 2ms
    replay-buffer: 8MiB
    timers: {timeout: auto, restore: never, loss: "off"}
    end-timers:
      c: {preset: default, loss: counters-first}
  - {endpoints: ["a:eth3", "d:eth1"], timers: {preset: fast}}
  - {endpoints: ["b:eth4", "e:eth1"], timers: {loss: heartbeat-first}}
  - {endpoints: ["c:eth2", "Tromsø:eth1"], timers: {loss: counters}}
  - {endpoints: ["d:eth2", "e:eth2"], <<: *fibre}
  - {endpoints: ["e:eth3", "Tromsø:eth2"], <<: *fibre}
  - {endpoints: ["Tromsø:eth3", "g:eth1"]}
  - {endpoints: ["a:eth4", "c:eth3"], exclude: true}
demands:
  - from: a
    to: c
    primary: [a, b, c]
    via: lower
    backups:
      - {link: [a, b], path: [a, b, c], via: ["a:eth1"]}
    rate: 1Gbit
    protection: reroute
  - from: a
    to: c
    match:
      src-mac: "02:00:00:00:00:0a"
      dst-mac: "02:00:00:00:00:0b"
      vlan: 20
      src-ip: 192.0.2.0/24
      dst-ip: 198.51.100.7
      protocol: udp
      src-port: 53
      dst-port: 5004
    priority: 7
    protection: lossless
    backup: disjoint
    timers:
      detour-idle: 3ms
      detour-hard: 20ms
      return-idle: 4ms
      return-hard: 30ms
      reorder: 80ms
      misses: 1
      probe: 10ms
  - from: a
    to: Tromsø
    match: {dst-ip: "2001:db8::/32", protocol: 253}
    class: 9
    backup: none
    balance:
      select: hash
      fields: [src-mac, dst-mac, vlan, src-ip, dst-ip, protocol, src-port, dst-port]
    paths:
      - primary: [a, b, c, Tromsø]
        via: [upper]
        weight: 3
        backups:
          - {link: "c:eth2", path: [a, b, e, Tromsø]}
      - primary: [a, d, e, Tromsø]
  - from: Tromsø
    to: a
    balance: {paths: 3, select: round-robin, fields: [src-ip], idle: 2ms}
  # The matches of these two hash to the same class.
  - {from: c, to: a, match: {dst-port: 321}}
  - {from: c, to: a, match: {dst-port: 438}}
