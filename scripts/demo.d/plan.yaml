# SPDX-License-Identifier: GPL-2.0
#
# The five-node example, with a link from c to e that its backup does not use.
#
#     a --- b --- c --- d
#            \    |    /
#             `-- e --'
#
version: 1
timers: {preset: paper}
nodes:
  a: {id: 1, edge: [eth0]}
  b: {id: 2, transit: true}
  c: {id: 3, transit: true}
  d: {id: 4, edge: [eth0]}
  e: {id: 5, transit: true}
links:
  - endpoints: ["a:eth1", "b:eth1"]
  - endpoints: ["b:eth2", "c:eth1"]
  - endpoints: ["c:eth2", "d:eth1"]
  - endpoints: ["b:eth3", "e:eth1"]
  - endpoints: ["e:eth2", "d:eth2"]
  - endpoints: ["c:eth3", "e:eth3"]
demands:
  - from: a
    to: d
    primary: [a, b, c, d]
    backups:
      - {link: [c, d], path: [a, b, e, d]}
