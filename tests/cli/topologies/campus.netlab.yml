version: 1.9.0
provider: clab
defaults.device: frr
module: [ospf]

groups:
  access:
    _auto_create: true
    members: [s1, s2]
nodes:
  r1:
  r2.device: linux
  r3: {id: 7}

links:
  - group: uplinks
    bandwidth: 10000000
    members: [r1-s1, [r2, s2]]
  - r1 - r2
  - r2.ifindex: 5
    r3: {ifname: swp9}
    bandwidth: 64
    ospf.cost: 3
  - interfaces: [r1, {node: r3, ifindex: 4}, s1]
  - s2
  - {r1: , type: loopback}
  - {r1: , s2: , disable: true}
