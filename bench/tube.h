/* Generated models: a lumpy tube that writhes, on a chain of joints. */
#ifndef BENCH_TUBE_H
#define BENCH_TUBE_H

#include "model/asset.h"

typedef struct {
    ModelKind kind;        /* vertex animation is rounded to bytes, as in an MD2 file */
    uint32_t rings, sides; /* it has 2 * rings * sides triangles */
    uint32_t joints;
    uint32_t frames;
} TubeShape;

bool tube_create(Job *job, TubeShape shape, Asset *asset);

#endif
