/* A face's misfit back to the source: its distance from it, and the texture that it hides. */
#ifndef LOD_PROBES_H
#define LOD_PROBES_H

#include "lod/pins.h"
#include "lod/samples.h"

/* The same faces are tried many times, so their misfits are remembered. */
typedef struct {
    Face face;
    float misfit;
} Memo;

typedef struct {
    const Original *original;
    const Pins *pins;
    bool is_fine; /* 16 probes to a face, not 4 */
    Tariff tariff;
    Memo *memos;
    uint32_t memo_count;
    uint32_t hint; /* the source's triangle that was nearest last time */
} Probes;

Probes probes_create(Arena *arena, const Original *original, const Pins *pins, bool is_fine);

void probes_set_tariff(Probes *probes, Tariff tariff);

Look probes_look(const Probes *probes, const Face *face);

/* Zero for a face that is gone. */
float probes_misfit(Probes *probes, const Face *face);

#endif
