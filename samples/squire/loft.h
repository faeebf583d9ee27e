/* Pieces of a mesh, each a surface stretched over a row of elliptical rings. */
#ifndef SQUIRE_LOFT_H
#define SQUIRE_LOFT_H

#include "squire/charts.h"
#include "squire/figure.h"

/* Rings run from the top down, and lie level unless tilted. One with no width is a single point. */
typedef struct {
    Vec3 middle;
    float half_width, half_depth;
    int row; /* in the chart */
    BoneId bone;
    int parent_percent;
    float tilt; /* degrees about X */
} Ring;

typedef struct {
    const char *group; /* pieces that follow one another under one name form one group */
    ChartId chart;
    int sides;
    const Ring *rings;
    size_t ring_count;
    Vec3 turn, origin; /* the rings are turned (degrees) and then moved here */
    bool has_twin;     /* a mirror image follows the right-hand bones */

    /* The chart is wrapped around the piece, with `front_bias` (0 to 1) more texels at the front.
     * With a `decal_scale` (texels per unit), it is instead laid flat across it. */
    float front_bias;
    float decal_scale;
} Piece;

Mesh loft_mesh(Arena *arena, const char *name, int skin_side, const Piece *pieces, size_t count);

#endif
