/* All that the runtime may ask of a C library, for targets that have none. */
#include <stddef.h>

void *memcpy(void *to, const void *from, size_t bytes);
void *memset(void *memory, int value, size_t bytes);

void *memcpy(void *to, const void *from, size_t bytes) {
    for (size_t i = 0; i < bytes; i++) {
        ((char *)to)[i] = ((const char *)from)[i];
    }
    return to;
}

void *memset(void *memory, int value, size_t bytes) {
    for (size_t i = 0; i < bytes; i++) {
        ((char *)memory)[i] = (char)value;
    }
    return memory;
}
