/* A face's misfit back to the source: its squared distance from it, times its area. */
#ifndef LOD_PROBES_H
#define LOD_PROBES_H

#include "lod/original.h"
#include "lod/wedges.h"

/* The same faces are tried many times, so their misfits are remembered. */
typedef struct {
    Triple triple;
    float misfit;
} Memo;

typedef struct {
    const Original *original;
    const Poses *poses; /* of the faces' vertices */
    CostLimits limits;
    Memo *memos;
    uint32_t memo_count;
    uint32_t hint; /* the source's triangle that was nearest last time */
} Probes;

Probes probes_create(Arena *arena, const Original *original, const Poses *poses, CostLimits limits,
                     uint32_t face_count);

/* Zero for a face that is gone. */
float probes_misfit(Probes *probes, const LodFace *face);

#endif
