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

size_t block_count_of(const CompactSource *source);

#define LEAST_LAMBDA 0.01
#define QUICK_EXCESS 1.04 /* a quick pass's error over a thorough one's */

/* For one zone, or for a source that has none. */
typedef struct {
    double lambda;
    double total;   /* with a profile, lambda is steered so that the error ends near this */
    double slope;   /* of the log of the error over that of lambda */
    double damping; /* a share of the total, which calms the steering near the end */
} PassGoal;

/* The time of a thorough pass, and of all a texture's usual passes, counted in quick ones. */
enum { THOROUGH_WORK = 3, USUAL_WORK = 7 };

typedef struct {
    const CompactSource *source;
    const IndexPlane *plane;
    const float *weights;  /* NULL to code no colours */
    const PassGoal *goals; /* NULL for the least error, as a plain texture has it */
    const double *profile; /* an earlier pass's `squares`, or NULL */
    bool is_quick;
    const CompactTraining *training; /* or NULL */
    Progress *progress;              /* a texture's, in quick passes; or NULL */
} Pass;

/* With zones, errors are those that are left after a bilinear filter. */
typedef struct {
    Bytes bytes;
    double *squares; /* each block's weighted error */
    double *totals;  /* each zone's */
} PassResult;

PassResult run_pass(Arena *arena, const Pass *pass);

#endif
