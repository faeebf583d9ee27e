/* malloc() and free() for a module with no C library. */
#ifndef WEB_HEAP_H
#define WEB_HEAP_H

#include <stddef.h>

/* Aligned to 16 bytes. NULL if the memory cannot grow. */
void *web_allocate(size_t bytes);
void web_release(void *memory);

#endif
