/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Good traffic, both ways between the first two hosts. It is sent and received
 * as raw frames, so it goes on when their interfaces have been made again.
 */
#ifndef TORTURE_STREAM_H
#define TORTURE_STREAM_H

#include "fabric.h"

/* The plans' matches must agree with these. There is a UDP port for each kind
 * of protection, and one that nothing matches.
 */
#define FIRST_STREAM_PORT 7000
#define STREAM_PORTS	  4
#define MATCHED_VLAN	  20

/* From now on, a frame that is damaged or comes back ends the program. */
void streams_open(void);

/* Sends a frame of the next stream, and takes in what has arrived. */
void streams_step(void);

/* Adds what was sent and received so far to the results. */
void streams_count(void);

/* Waits until the node runs that plan with all links up and all paths normal,
 * or ends the program.
 */
void expect_normal(const struct node *node, int plan);

/* The same for all nodes, and then each stream must deliver exactly once. */
void expect_recovery(int plan);

#endif /* TORTURE_STREAM_H */
