// SPDX-License-Identifier: GPL-2.0
/* Like a bridge, the master has a carrier while any of its ports forwards. */

#include "link/carrier.h"

/* @change is in the number of those ports. Without any ports at all, nothing
 * can be said to be missing.
 */
void spider_carrier_update(struct spider_dev *sp, int change)
{
	spin_lock_bh(&sp->carrier_lock);
	sp->forwarding += change;
	if (sp->forwarding ||
	    (!READ_ONCE(sp->stopped) && list_empty(&sp->ports)))
		netif_carrier_on(sp->dev);
	else
		netif_carrier_off(sp->dev);
	spin_unlock_bh(&sp->carrier_lock);
}
