# SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note
---
name: spider
protocol: genetlink-legacy
version: 1
uapi-header: spider.h

doc: |
  Configuration and state of SPIDER devices, which are made over rtnetlink as
  links of kind "spider". spider.h explains how a plan is loaded, and what each
  attribute means. Durations are microseconds and instants nanoseconds of
  CLOCK_MONOTONIC, unless noted.

definitions:
  - name: overhead
    type: const
    value: 32
  - name: overhead-ipv4
    type: const
    value: 74
  - name: overhead-ipv6
    type: const
    value: 94
  - name: max-node-id
    type: const
    value: 4095
  - name: max-name
    type: const
    value: 255
  - name: max-ports
    type: const
    value: 1024
  - name: max-paths
    type: const
    value: 4194304
  - name: max-hops
    type: const
    value: 255
  - name: max-choices
    type: const
    value: 16
  - name: max-weight
    type: const
    value: 1000
  - name: max-shapes
    type: const
    value: 256
  - name: max-fdb
    type: const
    value: 4194304
  - name: max-flows
    type: const
    value: 4194304
  - name: max-replay
    type: const
    value: 1073741824
  - name: min-replay
    type: const
    value: 4096
  - name: min-mtu
    type: const
    value: 68
  - name: max-mtu
    type: const
    value: 65000
  - name: min-period
    type: const
    value: 10
  - name: min-probe
    type: const
    value: 1000
  - name: max-duration
    type: const
    value: 3600000000
  - name: role
    type: enum
    entries:
      - none
      - edge
      - transport
  - name: local-state
    type: enum
    name-prefix: spider-local-
    entries:
      - wait
      - need-heartbeat
      - heartbeat-requested
      - need-probe
      - probe-sent
  - name: health
    type: enum
    entries:
      - up
      - degraded
      - down
  - name: status
    type: enum
    entries:
      - ok
      - absent
      - no-carrier
      - never-seen
      - wrong-neighbour
      - failed
      - one-way
      - slow
      - lossy
      - testing
      - restoring
      - held
      - drained
      - peer-drained
      - too-small
      - stopped
      - no-route
  - name: loss-mode
    type: enum
    name-prefix: spider-loss-
    entries:
      - "off"
      - counters
      - parallel
      - counters-first
      - heartbeat-first
  - name: protection
    type: enum
    entries:
      - reroute
      - preempt
      - lossless
  - name: remote-state
    type: enum
    name-prefix: spider-remote-
    entries:
      - normal
      - fault-signaled
      - detour-enabled
      - need-probe
      - fault-resolved
  - name: select
    type: enum
    entries:
      - round-robin
      - random
      - hash
  - name: field
    type: flags
    entries:
      - src-mac
      - dst-mac
      - vlan
      - src-ip
      - dst-ip
      - protocol
      - src-port
      - dst-port

attribute-sets:
  - name: spider
    name-prefix: spider-a-
    attributes:
      - name: pad
        type: pad
      - name: ifindex
        type: u32
      - name: time
        type: u64
      - name: dev
        type: nest
        nested-attributes: dev
      - name: plan
        type: nest
        nested-attributes: plan
      - name: node
        type: nest
        nested-attributes: node
        multi-attr: true
      - name: port
        type: nest
        nested-attributes: port
        multi-attr: true
      - name: path
        type: nest
        nested-attributes: path
        multi-attr: true
      - name: demand
        type: nest
        nested-attributes: demand
        multi-attr: true
      - name: fdb
        type: nest
        nested-attributes: fdb
  - name: dev
    name-prefix: spider-a-dev-
    attributes:
      - name: pad
        type: pad
      - name: name
        type: string
      - name: active
        type: nest
        nested-attributes: plan
      - name: staged
        type: nest
        nested-attributes: plan
      - name: previous
        type: nest
        nested-attributes: plan
      - name: fdb-count
        type: u32
      - name: stats
        type: nest
        nested-attributes: stat
      - name: drops
        type: nest
        nested-attributes: drop
      - name: stat-ages
        type: nest
        nested-attributes: stat
      - name: drop-ages
        type: nest
        nested-attributes: drop
      - name: stranger
        type: binary
  - name: stat
    name-prefix: spider-a-stat-
    attributes:
      - name: pad
        type: pad
      - name: flooded
        type: u64
      - name: detoured
        type: u64
      - name: bounced
        type: u64
      - name: last-resort
        type: u64
      - name: probes
        type: u64
      - name: icmp-errors
        type: u64
      - name: fdb-moves
        type: u64
      - name: fdb-full
        type: u64
      - name: copies
        type: u64
      - name: replayed
        type: u64
      - name: replay-overflows
        type: u64
      - name: duplicates
        type: u64
      - name: held
        type: u64
      - name: gaps
        type: u64
      - name: flows-full
        type: u64
      - name: withdrawals
        type: u64
      - name: records-sent
        type: u64
      - name: rescued
        type: u64
      - name: unreachable
        type: u64
  - name: drop
    name-prefix: spider-a-drop-
    attributes:
      - name: pad
        type: pad
      - name: malformed
        type: u64
      - name: version
        type: u64
      - name: wrong-neighbour
        type: u64
      - name: no-plan
        type: u64
      - name: unknown-path
        type: u64
      - name: ttl
        type: u64
      - name: no-backup
        type: u64
      - name: second-failure
        type: u64
      - name: too-big
        type: u64
      - name: tx-failed
        type: u64
      - name: no-memory
        type: u64
      - name: stopped
        type: u64
      - name: recursion
        type: u64
      - name: too-late
        type: u64
      - name: stranger
        type: u64
  - name: plan
    name-prefix: spider-a-plan-
    attributes:
      - name: pad
        type: pad
      - name: id
        type: u64
      - name: node
        type: u32
      - name: mtu
        type: u32
      - name: fdb-ageing
        type: u32
      - name: fdb-size
        type: u32
      - name: flows
        type: u32
      - name: paths
        type: u32
      - name: demands
        type: u32
      - name: time
        type: u64
  - name: node
    name-prefix: spider-a-node-
    attributes:
      - name: id
        type: u32
      - name: name
        type: string
      - name: hops
        type: u32
      - name: port
        type: string
      - name: link
        type: nest
        nested-attributes: link
        multi-attr: true
  - name: link
    name-prefix: spider-a-link-
    attributes:
      - name: peer
        type: u32
      - name: health
        type: u32
        enum: health
      - name: cost
        type: u32
      - name: old
        type: flag
  - name: port
    name-prefix: spider-a-port-
    attributes:
      - name: pad
        type: pad
      - name: name
        type: string
      - name: ifindex
        type: u32
      - name: role
        type: u32
        enum: role
      - name: peer-node
        type: u32
      - name: peer-port
        type: string
      - name: heartbeat
        type: u32
      - name: timeout
        type: u32
      - name: auto-timeout
        type: flag
      - name: misses
        type: u32
      - name: probe
        type: u32
      - name: restore
        type: u32
      - name: no-revert
        type: flag
      - name: loss-mode
        type: u32
        enum: loss-mode
      - name: loss-threshold
        type: u32
      - name: loss-count
        type: u32
      - name: loss-interval
        type: u32
      - name: replay-size
        type: u32
      - name: drain
        type: u32
      - name: ifname
        type: string
      - name: health
        type: u32
        enum: health
      - name: status
        type: u32
        enum: status
      - name: old-status
        type: u32
        enum: status
      - name: changed
        type: u64
      - name: state
        type: u32
        enum: local-state
      - name: failures
        type: u64
      - name: rtt
        type: u64
      - name: current-timeout
        type: u32
      - name: current-restore
        type: u32
      - name: loss
        type: u32
      - name: heard-node
        type: u32
      - name: heard-port
        type: string
      - name: peer-addr
        type: binary
        display-hint: mac
        checks:
          exact-len: 6
      - name: peer-plan
        type: u64
      - name: rx-packets
        type: u64
      - name: rx-bytes
        type: u64
      - name: tx-packets
        type: u64
      - name: tx-bytes
        type: u64
      - name: requests-on-data
        type: u64
      - name: hellos-sent
        type: u64
      - name: hellos-received
        type: u64
      - name: stalls
        type: u64
      - name: mtu
        type: u32
      - name: loss-age
        type: u64
      - name: cost
        type: u32
      - name: offload
        type: flag
      - name: geneve
        type: u32
      - name: local-ip
        type: binary
      - name: remote-ip
        type: binary
      - name: interface
        type: string
  - name: path
    name-prefix: spider-a-path-
    attributes:
      - name: ingress
        type: u32
      - name: egress
        type: u32
      - name: class
        type: u32
      - name: generation
        type: u32
      - name: next
        type: string
      - name: prev
        type: string
      - name: detour
        type: flag
      - name: merge
        type: u32
      - name: hop
        type: u32
      - name: bounce
        type: flag
      - name: fault
        type: nest
        nested-attributes: fault
        multi-attr: true
      - name: probe
        type: u32
      - name: state
        type: u32
        enum: remote-state
      - name: failed-hop
        type: u32
      - name: failovers
        type: u32
  - name: fault
    name-prefix: spider-a-fault-
    attributes:
      - name: hop
        type: u32
      - name: port
        type: string
      - name: generation
        type: u32
      - name: detour-idle
        type: u32
      - name: detour-hard
        type: u32
      - name: return-idle
        type: u32
      - name: return-hard
        type: u32
      - name: via
        type: binary
        sub-type: u16
      - name: dead
        type: flag
  - name: demand
    name-prefix: spider-a-demand-
    attributes:
      - name: pad
        type: pad
      - name: ingress
        type: u32
      - name: egress
        type: u32
      - name: class
        type: u32
      - name: protection
        type: u32
        enum: protection
      - name: match
        type: nest
        nested-attributes: match
      - name: priority
        type: u32
      - name: choice
        type: nest
        nested-attributes: choice
        multi-attr: true
      - name: select
        type: u32
        enum: select
      - name: flow-fields
        type: u32
        enum: field
      - name: flow-idle
        type: u32
      - name: reorder
        type: u32
      - name: packets
        type: u64
      - name: bytes
        type: u64
  - name: choice
    name-prefix: spider-a-choice-
    attributes:
      - name: generation
        type: u32
      - name: weight
        type: u32
  - name: match
    name-prefix: spider-a-match-
    attributes:
      - name: src-mac
        type: binary
        display-hint: mac
        checks:
          exact-len: 6
      - name: dst-mac
        type: binary
        display-hint: mac
        checks:
          exact-len: 6
      - name: vlan
        type: u32
      - name: src-ip
        type: binary
        checks:
          min-len: 4
          max-len: 16
      - name: src-prefix
        type: u32
      - name: dst-ip
        type: binary
        checks:
          min-len: 4
          max-len: 16
      - name: dst-prefix
        type: u32
      - name: protocol
        type: u32
      - name: src-port
        type: u32
      - name: dst-port
        type: u32
      - name: dscp
        type: u32
      - name: pcp
        type: u32
  - name: fdb
    name-prefix: spider-a-fdb-
    attributes:
      - name: addr
        type: binary
        display-hint: mac
        checks:
          exact-len: 6
      - name: vlan
        type: u32
      - name: node
        type: u32
      - name: port
        type: string
      - name: age
        type: u32
      - name: local
        type: flag

operations:
  name-prefix: spider-cmd-
  enum-name: spider-cmd
  list:
    - name: dev-get
      doc: Get a device, with its plans and counters, or list them all.
      attribute-set: spider
      do:
        request:
          attributes: [ifindex]
        reply:
          attributes: [ifindex, dev]
      dump:
        reply:
          attributes: [ifindex, dev]
    - name: plan-new
      doc: Start a draft, which belongs to the sending socket.
      attribute-set: spider
      flags: [uns-admin-perm]
      do:
        request:
          attributes: [ifindex, plan]
    - name: plan-add
      doc: Add nodes, ports, paths and demands to the draft, in that order.
      attribute-set: spider
      flags: [uns-admin-perm]
      do:
        request:
          attributes: [ifindex, node, port, path, demand]
    - name: plan-apply
      doc: Replace all that the device holds with the draft.
      attribute-set: spider
      flags: [uns-admin-perm]
      do:
        request:
          attributes: [ifindex]
    - name: plan-stage
      doc: Forward the draft's paths beside the active ones.
      attribute-set: spider
      flags: [uns-admin-perm]
      do:
        request:
          attributes: [ifindex]
    - name: plan-commit
      doc: Send by the staged plan. An id, if given, must be that plan's.
      attribute-set: spider
      flags: [uns-admin-perm]
      do:
        request:
          attributes: [ifindex, plan]
    - name: plan-prune
      doc: Drop the staged and the previous plan.
      attribute-set: spider
      flags: [uns-admin-perm]
      do:
        request:
          attributes: [ifindex]
    - name: node-get
      doc: List the nodes of the active plan.
      attribute-set: spider
      dump:
        request:
          attributes: [ifindex]
        reply:
          attributes: [ifindex, node]
    - name: port-get
      doc: List the ports.
      attribute-set: spider
      dump:
        request:
          attributes: [ifindex]
        reply:
          attributes: [ifindex, port]
    - name: port-set
      doc: Drain or undrain a port, or without a name all transport ports.
      attribute-set: spider
      flags: [uns-admin-perm]
      do:
        request:
          attributes: [ifindex, port]
    - name: path-get
      doc: List the paths of the active plan.
      attribute-set: spider
      dump:
        request:
          attributes: [ifindex]
        reply:
          attributes: [ifindex, path]
    - name: demand-get
      doc: List the active plan's demands that start or end here.
      attribute-set: spider
      dump:
        request:
          attributes: [ifindex]
        reply:
          attributes: [ifindex, demand]
    - name: fdb-get
      doc: List the learned addresses.
      attribute-set: spider
      dump:
        request:
          attributes: [ifindex]
        reply:
          attributes: [ifindex, fdb]
    - name: fdb-flush
      doc: Forget the learned addresses.
      attribute-set: spider
      flags: [uns-admin-perm]
      do:
        request:
          attributes: [ifindex]
    - name: plan-ntf
      doc: The set of plans changed.
      attribute-set: spider
      mcgrp: monitor
      event:
        attributes: [ifindex, time, dev]
    - name: port-ntf
      doc: A port's status changed.
      attribute-set: spider
      mcgrp: monitor
      event:
        attributes: [ifindex, time, port]
    - name: path-ntf
      doc: A path's state changed, other than to probe.
      attribute-set: spider
      mcgrp: monitor
      event:
        attributes: [ifindex, time, path]
    - name: staged-port-get
      doc: List the staged plan's ports, with name, role and ifindex.
      attribute-set: spider
      dump:
        request:
          attributes: [ifindex]
        reply:
          attributes: [ifindex, port]
    - name: fabric-get
      doc: List the nodes that news has come from, with their links.
      attribute-set: spider
      dump:
        request:
          attributes: [ifindex]
        reply:
          attributes: [ifindex, node]
    - name: fabric-ntf
      doc: A node's news has taken effect here.
      attribute-set: spider
      mcgrp: monitor
      event:
        attributes: [ifindex, time, node]

mcast-groups:
  list:
    - name: monitor
