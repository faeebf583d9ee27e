/* One pass of the encoder over an image. */
#ifndef TEXTURE_COMPACT_PASS_H
#define TEXTURE_COMPACT_PASS_H

#include "base/progress.h"
#include "texture/compact/compact.h"

/* How much a texel's squared colour error counts: as much as it shows, from 0 to 1. */
float *color_weights(Arena *arena, const CompactSource *source);

/* The weighted sum of squared colour errors, over the texels that are measured, in an image of the
 * source's size. */
double color_squares(const CompactSource *source, const float *weights, const Image *other);

/* Steers lambda during a pass, so that the error ends near a sum. */
typedef struct {
    const double *profile; /* an earlier pass's `squares` */
    double total;
    double slope; /* of the log of the error over that of lambda */
} PassGoal;

/* The time of a thorough pass, and of all a texture's usual passes, counted in quick ones. */
enum { THOROUGH_WORK = 3, USUAL_WORK = 7 };

typedef struct {
    const CompactSource *source;
    const IndexPlane *plane;
    const float *weights; /* NULL to code no colours */
    float lambda;
    bool is_quick;
    const PassGoal *goal;            /* or NULL */
    const CompactTraining *training; /* or NULL */
    Progress *progress;              /* a texture's, in quick passes; or NULL */
} Pass;

typedef struct {
    Bytes bytes;
    double *squares; /* the weighted error before each block, and after the last */
    double total;
} PassResult;

PassResult run_pass(Arena *arena, const Pass *pass);

#endif
