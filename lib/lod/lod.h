/* Levels of detail that follow the animation. docs/lod.md describes the method.
 *
 * Models must have passed asset_check(). Only `lods`, `lod_count` and `source_size` change, and
 * never the triangles that they pointed to, so a shallow copy of a Model keeps the original.
 * Results depend on the model's triangles, poses and `keeps_borders` alone. With `fast`,
 * meshoptimizer works on the rest pose in place of the search; errors are measured all the same. */
#ifndef LOD_LOD_H
#define LOD_LOD_H

#include "base/job.h"
#include "model/model.h"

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

/* Gives the model one LOD per target after lods[0], finest first, in place of any it had. Each
 * uses only points of the LOD before it. A LOD never loses its last triangles or a border that
 * must stay; a target that is missed for that reason draws a warning that names `path`. Fails if
 * the LODs would exceed LIMIT_LODS, or a value is negative or NaN. */
bool lod_generate(Job *job, const char *path, Model *model, const LodTarget *targets,
                  uint32_t count, bool fast);

/* One model's whole reduction, for trying many triangle counts at the price of one. It lives in
 * the job's arena, and refers to the model's arrays but not to the Model itself. */
typedef struct LodSequence LodSequence;

LodSequence *lod_sequence_create(Job *job, const Model *model, bool fast);

/* Leaves `model`, a copy of the sequence's, with only the LOD that lod_generate() makes for
 * this count, and records the size it had in `source_size`. */
void lod_sequence_cut(Job *job, const char *path, LodSequence *sequence, uint32_t triangles,
                      Model *model);

/* An estimate of that cut's RMS surface distance from the source, in source units. It takes a few
 * milliseconds on a character. */
float lod_sequence_rms(Job *job, LodSequence *sequence, uint32_t triangles);

#endif
