/* A change of priority replays the matches from its leaf to the root. */
#include "lod/queue.h"

#include <math.h>
#include <stdbool.h>

static void play(Queue *queue, uint32_t node) {
    uint32_t a = queue->winners[2 * node];
    uint32_t b = queue->winners[2 * node + 1];
    bool is_tie = queue->priorities[a] == queue->priorities[b];
    queue->winners[node] = (is_tie ? a < b : queue->priorities[a] < queue->priorities[b]) ? a : b;
}

Queue queue_create(Arena *arena, uint32_t count) {
    Queue queue = {count, ARENA_NEW(arena, float, count), ARENA_NEW(arena, uint32_t, 2 * count)};
    for (uint32_t v = 0; v < count; v++) {
        queue.priorities[v] = INFINITY;
        queue.winners[count + v] = v;
    }
    for (uint32_t node = count - 1; node > 0; node--) {
        play(&queue, node);
    }
    return queue;
}

void queue_set(Queue *queue, uint32_t vertex, float priority) {
    queue->priorities[vertex] = priority;
    for (uint32_t node = (queue->count + vertex) / 2; node > 0; node /= 2) {
        play(queue, node);
    }
}
