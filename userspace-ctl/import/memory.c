// SPDX-License-Identifier: GPL-2.0
/*
 * Ends the program as soon as any allocation fails. libxml2 and Graphviz go on
 * without the memory, and then crash or return a part of the file as all of it.
 * Not all their allocations can be hooked, so this takes the place of malloc().
 */
#include <stdlib.h>
#include <unistd.h>

#include "cli/cli.h"

#ifdef __GLIBC__

void *glibc_malloc(size_t size) __asm__("__libc_malloc");
void *glibc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *glibc_realloc(void *old, size_t size) __asm__("__libc_realloc");

/* Without stdio, which may be the caller, or need memory itself. */
static void *need(void *result, bool wanted)
{
	static const char message[] = "spiderctl: out of memory\n";

	if (result || !wanted)
		return result;
	(void)!write(STDERR_FILENO, message, sizeof(message) - 1);
	_exit(EXIT_REFUSED);
}

void *malloc(size_t size)
{
	return need(glibc_malloc(size), size);
}

void *calloc(size_t nmemb, size_t size)
{
	return need(glibc_calloc(nmemb, size), nmemb && size);
}

void *realloc(void *ptr, size_t size)
{
	return need(glibc_realloc(ptr, size), size);
}

#endif
