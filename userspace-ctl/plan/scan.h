/* SPDX-License-Identifier: GPL-2.0 */
/* Quick passes over a text in UTF-8, for what libyaml is slow at or lacks. */
#ifndef PLAN_SCAN_H
#define PLAN_SCAN_H

#include <stddef.h>

/* Returns the offset at which a list gets more than @limit entries, or 0. It
 * sees only YAML's block lists and JSON's arrays of objects.
 */
size_t scan_long_list(const char *text, size_t size, size_t limit);

/* JSON may spell a character as two UTF-16 escapes, which YAML forbids. Sets
 * @copy, which the caller frees, to @size bytes with YAML's escape for each, or
 * to NULL if @text needs no change. Returns -1 for want of memory.
 */
int scan_join_surrogates(const char *text, size_t *size, char **copy);

#endif /* PLAN_SCAN_H */
