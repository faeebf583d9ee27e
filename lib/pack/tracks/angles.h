/* Rotations as the file has them: turns about Z, then X, then Y, with 2^MBJ_ANGLE_BITS to a turn.
 * Hinges then move on one axis only, and sources that store such angles are kept without loss. */
#ifndef PACK_ANGLES_H
#define PACK_ANGLES_H

#include "model/vecmath.h"

#include <stdint.h>

/* Replaces `angles` by those of a rotation, choosing the form that is nearest to what they were. */
void angles_follow(Quat rotation, double angles[3]);

Quat quat_from_fixed(const int32_t rotation[4]);
Vec3 scale_from_stretch(const int32_t stretch[3]);

#endif
