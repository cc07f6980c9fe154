/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_OVERLOAD_H
#define _SPIDER_OVERLOAD_H

#include <linux/netdevice.h>

/**
 * spider_overloaded - whether frames have come faster than a CPU could take them
 * @seen: the caller's memory of the last call, since which to look
 *
 * The neighbour's frames then wait, or are dropped, in queues of our own. Not all
 * of those count what they drop, but a receive softirq that ends with work left
 * over is counted whatever the device.
 *
 * Return: true if silence or loss in that time says nothing about the link.
 */
static inline bool spider_overloaded(unsigned int *seen)
{
	unsigned int squeezes = 0, before = *seen;
	int cpu;

	for_each_possible_cpu(cpu)
		squeezes += READ_ONCE(per_cpu(softnet_data, cpu).time_squeeze);

	*seen = squeezes;
	return squeezes != before;
}

#endif /* _SPIDER_OVERLOAD_H */
