/* Disjoint sets. Each item names another of its set, and one item of each set names itself. */
#ifndef BASE_PARTITION_H
#define BASE_PARTITION_H

#include "base/arena.h"

#include <stdint.h>

static inline uint32_t *partition_create(Arena *arena, uint32_t count) {
    uint32_t *parents = ARENA_NEW(arena, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        parents[i] = i;
    }
    return parents;
}

static inline uint32_t partition_root(uint32_t *parents, uint32_t item) {
    while (parents[item] != item) {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    return item;
}

static inline void partition_join(uint32_t *parents, uint32_t kept, uint32_t other) {
    uint32_t root = partition_root(parents, kept);
    parents[partition_root(parents, other)] = root;
}

/* Makes every item name its set's root. */
static inline void partition_flatten(uint32_t *parents, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        parents[i] = partition_root(parents, i);
    }
}

#endif
