/* Skinning from the tables that JSR-184's SkinnedMesh is given: each bone has ranges of vertices,
 * and a whole-number weight for each range. Nothing is worked out ahead, so every frame looks up
 * each vertex's bones and normalizes their weights. */
#ifndef BENCH_BASELINES_EARLY_SKINNER_H
#define BENCH_BASELINES_EARLY_SKINNER_H

#include "baselines/skinner.h"

typedef struct EarlySkinner EarlySkinner;

/* It reads and writes the vertices of `skinner`. */
EarlySkinner *early_skinner_create(Arena *arena, const Skinner *skinner, uint32_t palette_count);
void early_skinner_run(const EarlySkinner *early, const Matrix *palette);

#endif
