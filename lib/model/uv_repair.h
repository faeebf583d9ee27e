/* Keeps a few bad UVs from costing the whole model. docs/sources.md has the rules. */
#ifndef MODEL_UV_REPAIR_H
#define MODEL_UV_REPAIR_H

#include "base/job.h"
#include "model/model.h"

/* What a reader gives a corner whose UV the file does not have. */
#define UV_MISSING ((Uv){NAN, NAN})

/* Not NaN, and within 1e6, beyond which single precision cannot tell texels apart. */
bool uv_is_usable(Uv uv);

/* Where a file has each triangle of lods[0], such as "line" and the lines' numbers. */
typedef struct {
    const char *unit;
    const uint32_t *numbers;
} TrianglePlaces;

/* For every reader, before asset_check(): sets each UV that is not usable to (0, 0), with one
 * warning. Without `places`, that names a triangle by its number in the model. */
void model_repair_uvs(Job *job, const char *path, Model *model, const TrianglePlaces *places);

/* The UVs that a part can store, in repeats of its texture. */
typedef struct {
    float span;  /* across one triangle */
    float reach; /* from zero */
} UvLimits;

/* Triangles, over all levels of detail. */
typedef struct {
    uint32_t moved; /* by whole repeats, and no more */
    uint32_t cut;
    uint32_t spoiled;
    uint32_t first_part, first_lod, first_triangle; /* of any of these */
} UvFit;

/* Brings every triangle within its part's limits. Whole repeats are taken off and triangles are
 * cut, which changes neither the picture nor any pose; where cutting will not do, a triangle's UVs
 * are spoiled. The model gets new arrays in `arena`, and its old ones are not written to. */
UvFit model_fit_uvs(Arena *arena, Model *model, const UvLimits *part_limits);

#endif
