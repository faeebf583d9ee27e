/* Vertices by priority, lowest first, and by number among equals. */
#ifndef LOD_QUEUE_H
#define LOD_QUEUE_H

#include "base/arena.h"

#include <stdint.h>

/* A tournament: node i holds the winner of nodes 2i and 2i + 1, and the leaves start at `count`. */
typedef struct {
    uint32_t count;
    float *priorities;
    uint32_t *winners;
} Queue;

/* Every vertex starts at infinity. `count` is at least 1. */
Queue queue_create(Arena *arena, uint32_t count);

void queue_set(Queue *queue, uint32_t vertex, float priority);

static inline uint32_t queue_first(const Queue *queue) {
    return queue->winners[1];
}

#endif
