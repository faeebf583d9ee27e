/* How far a reduced model looks from its source. The renderer is that of `mbjtool render`, which
 * the reduction does not use, and the poses and cameras are not the reduction's either. */
#ifndef BENCH_PICTURES_H
#define BENCH_PICTURES_H

#include "model/asset.h"
#include "model/pose.h"
#include "preview/camera.h"

enum { PICTURE_POSES = 6, PICTURE_SIDES = 6 };

typedef struct {
    Camera camera;
    Image image; /* against mid-grey; alpha is the share of the pixel that the model covers */
} Picture;

typedef struct {
    Moment moments[PICTURE_POSES];
    Picture pictures[PICTURE_POSES][PICTURE_SIDES];
} SourcePictures;

/* Of the asset's first model, which has a clip of several frames. */
const SourcePictures *pictures_take(Arena *arena, const Asset *asset);

/* `lod` has triangles on the points and parts of the asset's first model. */
PictureError pictures_compare(Arena *scratch, const SourcePictures *source, const Asset *asset,
                              const Lod *lod);

#endif
