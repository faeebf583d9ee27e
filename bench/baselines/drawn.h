/* What the baselines share: the vertices that a GPU would be given for a model. */
#ifndef BENCH_BASELINES_DRAWN_H
#define BENCH_BASELINES_DRAWN_H

#include "base/arena.h"
#include "model/model.h"

/* Vectors are padded to four floats, which lets the compiler use vector instructions. */
enum { LANES = 4 };

typedef struct {
    _Alignas(16) float position[LANES];
    float normal[LANES];
} FloatVertex;

typedef struct {
    Corner *corners; /* one for each distinct part, point, UV and normal */
    uint32_t count;
    FloatVertex *posed;  /* every instance writes here, as if drawn in turn */
    size_t static_bytes; /* of float UVs and 16-bit indices, which no player touches */
} Drawn;

Drawn drawn_create(Arena *arena, const Model *model);

#endif
