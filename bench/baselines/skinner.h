/* Plain floating-point linear blend skinning. */
#ifndef BENCH_BASELINES_SKINNER_H
#define BENCH_BASELINES_SKINNER_H

#include "baselines/matrix.h"

typedef struct {
    Drawn drawn; /* sorted by joints, so that branches are foreseen */
    FloatVertex *rest;
    Influence *influences; /* a vertex that never moves has the entry after the last joint's */
    size_t model_bytes;
} Skinner;

Skinner *skinner_create(Arena *arena, const Model *model);
void skinner_run(const Skinner *skinner, const Matrix *palette);

#endif
