/* SPDX-License-Identifier: GPL-2.0 */
/* From a foreign topology file to a plan. */
#ifndef SPIDER_IMPORT_IMPORT_H
#define SPIDER_IMPORT_IMPORT_H

#include "import/topology.h"
#include "plan/plan.h"

#define IMPORT_MAX_FILE (64 << 20) /* bytes */

/* Returns a finished plan, or NULL. @topo, fresh from topology_init(), is left
 * with the notes or the error.
 */
struct plan *import_plan(struct topology *topo, const void *data, size_t size);

/* Its steps, in order. */
int read_topology(struct topology *topo, const void *data, size_t size);
int name_sites(struct topology *topo);
void tidy_cables(struct topology *topo);
void settle_islands(struct topology *topo);
void tidy_traffic(struct topology *topo);
int name_ports(struct topology *topo);
void derive_delays(struct topology *topo);

#endif /* SPIDER_IMPORT_IMPORT_H */
