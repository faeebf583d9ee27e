/* Levels of detail that follow the animation. docs/lod.md describes the method.
 *
 * Assets must have passed asset_check(). A model's arrays are replaced and never written to, so a
 * shallow copy of a Model keeps the original. Results depend on the model, its materials and the
 * source's images, and never on how textures are stored. With `fast`, meshoptimizer works on the
 * rest pose in place of the search; errors are measured all the same. */
#ifndef LOD_LOD_H
#define LOD_LOD_H

#include "model/asset.h"

typedef enum {
    LOD_SHARE,     /* at most this share of the triangles, rounded down: 0.5 is half */
    LOD_TRIANGLES, /* at most this many triangles */
    LOD_ERROR,     /* an error of at most this share of the size: 0.02 is 2% */
} LodTargetKind;

typedef struct {
    LodTargetKind kind;
    double value;
} LodTarget;

/* The most triangles that a share or a count allows a model that has `triangle_count`. */
uint32_t lod_triangle_goal(LodTarget target, uint32_t triangle_count);

/* False between an error and a share or count, which cannot be compared in advance. */
bool lod_is_finer(LodTarget a, LodTarget b, uint32_t triangle_count);

typedef struct {
    const LodTarget *targets;
    uint32_t count;
    /* The finest LOD takes the source's place, with its points and UVs fitted to the source's
     * pictures. The size that the model had is recorded in `source_size`. */
    bool replaces_source;
    bool fast;
} LodRequest;

/* Gives one of the asset's models, or a copy, one LOD per target after lods[0], finest first, in
 * place of any it had. A LOD never loses its last triangles or a border that must stay; a target
 * that is missed for that reason draws a warning. Fails if the LODs would exceed LIMIT_LODS, or a
 * value is negative or NaN. */
bool lod_generate(Job *job, const Asset *asset, Model *model, LodRequest request);

/* One model's whole reduction, for trying many triangle counts quickly. It lives in the
 * job's arena, and refers to the arrays of the model and the asset but not to those themselves. */
typedef struct LodSequence LodSequence;

LodSequence *lod_sequence_create(Job *job, const Asset *asset, const Model *model, bool fast);

/* What lod_generate() leaves of the model when a LOD of this count replaces the source. */
Model lod_sequence_cut(Job *job, const LodSequence *sequence, uint32_t triangles);

/* An estimate of that model's picture error, which takes no time. */
PictureError lod_sequence_picture(const LodSequence *sequence, uint32_t triangles);

/* For each of `count` lengths, the picture error of a model whose vertices are all displaced by up
 * to that much. The model has a triangle. */
void lod_picture_jitter(Job *job, const Asset *asset, const Model *model, const float *lengths,
                        uint32_t count, PictureError *errors);

#endif
