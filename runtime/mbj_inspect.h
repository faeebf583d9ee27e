/* What the tools need beyond mbj.h to take a model apart. Not part of the public API. */
#ifndef MBJ_INSPECT_H
#define MBJ_INSPECT_H

#include "mbj.h"
#include "mbj_compiler.h"

MBJ_BEGIN_PRIVATE

/* For vertex animation. A key holds points, and the vertices along a UV seam share theirs. */
typedef struct mbj_key_layout {
    uint32_t key_count, point_count;
    const uint16_t *vertex_points;
} mbj_key_layout;

mbj_key_layout mbj_inspect_keys(const mbj_model *model);

/* Where a clip's frames are stored. Clips that overlap have the same take. */
typedef struct mbj_clip_place {
    uint32_t take;  /* skinned models only */
    uint32_t start; /* a frame of the take, or a key of vertex animation */
} mbj_clip_place;

/* Whether its codec has stepped tracks. */
int mbj_inspect_may_step(const mbj_model *model);

/* These take an index that is in range. */
mbj_clip_place mbj_inspect_clip(const mbj_model *model, int clip);
int mbj_inspect_skin_texture(const mbj_model *model, int skin);

/* The material that takes the place of one under a skin, or MBJ_NONE if the file lists none. */
int mbj_inspect_variant(const mbj_file *file, int material, int skin);

MBJ_END_PRIVATE

#endif
