/* Checks that the runtime and a baseline give the same vertices. */
#ifndef BENCH_AGREEMENT_H
#define BENCH_AGREEMENT_H

#include "float_player.h"

/* Poses both sides at a frame of a clip: ours into the subject's pose, theirs into its own. */
typedef void PoseBoth(void *context, int clip, float frame);

typedef struct {
    double distance; /* the largest, as a percentage of the model's size */
    double degrees;  /* the mean angle between the normals */
} Agreement;

/* Compares at whole and half frames. Fails if any of the baseline's vertices has no match within
 * the tolerance. */
bool check_agreement(Job *job, const Subject *subject, const FloatPlayer *baseline,
                     PoseBoth *pose_both, void *context, Agreement *agreement);

#endif
