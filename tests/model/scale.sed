# SPDX-License-Identifier: GPL-2.0
# The only edits to the module's code: long waits and counts become short ones.
s/^\(#define SPIDER_IDLE_CHECK\)\s.*/\1 (3 * NSEC_PER_MSEC)/
s/^\(#define SPIDER_RESTORE_CHECK\)\s.*/\1 (3 * NSEC_PER_MSEC)/
s/^\(#define SPIDER_TEST_SHORT\)\s.*/\1 2/
s/^\(#define SPIDER_TEST_LONG\)\s.*/\1 3/
s/^\(#define SPIDER_LOSSY_MISSES\)\s.*/\1 3/
s/^\(#define SPIDER_LOCAL_MAX_STALLS\)\s.*/\1 1/
s/^\(#define SPIDER_FLAP_WINDOW\)\s.*/\1 2/
s/^\(#define SPIDER_MAX_BACKOFF\)\s.*/\1 1/
