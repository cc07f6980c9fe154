// SPDX-License-Identifier: GPL-2.0
/*
 * Why a rescued frame cannot circle.
 *
 * A node may send it on only by raising its version, or by lowering its hops at
 * the same version. The version can pass zero once. So each node leaves the
 * frame further along in one finite order, whatever views the nodes have.
 *
 * Versions only make that work out well. A view's is the sum of its records'
 * sequence numbers, which grows with what it knows. Nodes that know the same
 * have the same one, and count the hops down along one shortest path.
 */

#include <linux/bitops.h>

#include "fsm/stamp.h"

/**
 * spider_stamp_advance - may this node send a rescued frame on?
 * @stamp: the frame's, which is updated if so
 * @version: of this node's view
 * @hops: to the egress, by that view
 * @overdue: the frame can wait no longer for the view to catch up
 *
 * Return: false if the frame has to wait for another view.
 */
bool spider_stamp_advance(struct spider_stamp *stamp, u16 version, u8 hops,
			  bool overdue)
{
	s32 lead = sign_extend32(version - stamp->version,
				 SPIDER_STAMP_VERSION_BITS - 1);
	bool wraps = version < (stamp->version & SPIDER_STAMP_VERSION);
	bool wrapped = stamp->version & SPIDER_STAMP_WRAPPED;

	if (!stamp->hops)
		stamp->version = version;
	else if (lead > 0 && !(wraps && wrapped))
		stamp->version = version |
				 (wraps || wrapped ? SPIDER_STAMP_WRAPPED : 0);
	else if (hops >= stamp->hops || (lead < 0 && !overdue))
		return false;

	stamp->hops = hops;
	return true;
}
