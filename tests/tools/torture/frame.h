/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Making up frames. The layout of SPIDER's is taken from
 * Documentation/wire-format.md, and not from the module.
 */
#ifndef TORTURE_FRAME_H
#define TORTURE_FRAME_H

#include <linux/virtio_net.h>

#include "fabric.h"

#define MAX_FRAME 20000

/* As a tap and a packet socket take it: @offload, and then @bytes. */
struct frame {
	struct virtio_net_hdr offload;
	uint8_t bytes[MAX_FRAME];
	size_t len;
};

/* Appends a big-endian number of @size bytes. */
void frame_put(struct frame *frame, int size, uint64_t value);
void frame_put_bytes(struct frame *frame, const void *bytes, size_t len);

/* Returns whether the kernel took the frame. */
bool frame_send(int fd, const struct frame *frame);

/* What a host might send, if it is in a bad way. */
void invent_host_frame(struct frame *frame);

/* What a neighbour of the node in @state might send to its @port. */
void invent_link_frame(struct frame *frame, const struct snl_state *state,
		       const struct port *port);

/* Cuts a frame short, or changes some or all of its headers. */
void damage_frame(struct frame *frame);

/* Reads all that has left by a tap, and answers as a good neighbour would.
 * Returns the number of frames other than hellos.
 */
long answer_tap(const struct snl_state *state, const struct port *port);

#endif /* TORTURE_FRAME_H */
