// SPDX-License-Identifier: GPL-2.0
/* The module's memory is the C library's, where ASan can watch it. */
#include "kernel.h"

void *standin_alloc(size_t size)
{
	void *object = calloc(1, size);

	assert(object);
	return object;
}

void kfree(void *object)
{
	free(object);
}
