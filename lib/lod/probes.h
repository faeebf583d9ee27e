/* A face's misfit back to the source: its distance from it, and the texture that it hides. */
#ifndef LOD_PROBES_H
#define LOD_PROBES_H

#include "lod/samples.h"
#include "lod/wedges.h"

/* The same faces are tried many times, so their misfits are remembered. */
typedef struct {
    LodFace face;
    float misfit;
} Memo;

typedef struct {
    const Original *original;
    const Wedges *wedges;
    bool is_fine; /* 16 probes to a face, not 4 */
    CostLimits limits;
    Memo *memos;
    uint32_t memo_count;
    uint32_t hint; /* the source's triangle that was nearest last time */
} Probes;

Probes probes_create(Arena *arena, const Original *original, const Wedges *wedges, bool is_fine);

void probes_set_limits(Probes *probes, CostLimits limits);

Appearance probes_appearance(const Probes *probes, const LodFace *face);

/* Zero for a face that is gone. */
float probes_misfit(Probes *probes, const LodFace *face);

#endif
