/* Numbers distinct byte strings in the order first seen: for welding and for storing things once.
 * Start with `Interner table = {.arena = arena}`. Keys that are structs must have no padding. */
#ifndef BASE_INTERN_H
#define BASE_INTERN_H

#include "base/arena.h"
#include "base/bytes.h"

#include <stdbool.h>

typedef struct {
    Bytes key;
    uint32_t hash;
    uint32_t value; /* the caller's; starts at zero */
} Interned;

typedef struct {
    Arena *arena;
    Interned *entries;
    uint32_t count;
    uint32_t *slots; /* entry number + 1 */
    size_t slot_count;
} Interner;

/* The key's number. A new key is copied; `is_new` may be NULL. */
uint32_t intern(Interner *table, const void *key, size_t size, bool *is_new);

/* The key's entry, or NULL. Valid until the next intern(). */
Interned *intern_find(const Interner *table, const void *key, size_t size);

/* Fast and the same on every machine, but no defence against a deliberate collision. */
uint64_t hash_bytes(const void *data, size_t size);

#endif
