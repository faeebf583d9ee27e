#include "pack/tracks/angles.h"

#include "mbj.h"
#include "mbj_format.h"

#define TURN ((double)(1 << MBJ_ANGLE_BITS))
#define PER_RADIAN (TURN / (2 * PI))
#define LOCKED 1e-5 /* this near to a quarter turn about X, the other two axes coincide */

/* Moves each angle by whole turns toward `near`, and returns how far off it stays. */
static double unwrap(double angles[3], const double near[3]) {
    double distance = 0;
    for (int axis = 0; axis < 3; axis++) {
        angles[axis] -= TURN * round((angles[axis] - near[axis]) / TURN);
        distance += fabs(angles[axis] - near[axis]);
    }
    return distance;
}

void angles_follow(Quat rotation, double angles[3]) {
    /* Two planes of the quaternion give half the sum and half the difference of Y and Z. Unlike
     * the matrix's entries, they stay accurate near the lock. */
    double x = rotation.x, y = rotation.y, z = rotation.z, w = rotation.w;
    double sum_length = sqrt((w - x) * (w - x) + (y + z) * (y + z));
    double difference_length = sqrt((w + x) * (w + x) + (y - z) * (y - z));
    double sum = atan2(y + z, w - x) * PER_RADIAN;
    double difference = atan2(y - z, w + x) * PER_RADIAN;
    if (sum_length < LOCKED) {
        sum = difference + angles[2];
    } else if (difference_length < LOCKED) {
        difference = sum - angles[2];
    }
    double pitch = 2 * atan2(difference_length, sum_length) * PER_RADIAN - TURN / 4;
    double upright[3] = {pitch, sum + difference, sum - difference};
    double overturned[3] = {TURN / 2 - pitch, upright[1] + TURN / 2, upright[2] + TURN / 2};
    const double *nearer =
        unwrap(upright, angles) <= unwrap(overturned, angles) ? upright : overturned;
    for (int axis = 0; axis < 3; axis++) {
        angles[axis] = nearer[axis];
    }
}

Quat quat_from_fixed(const int32_t rotation[4]) {
    const float scale = 1.0F / MBJ_ROTATION_ONE;
    return (Quat){(float)rotation[0] * scale, (float)rotation[1] * scale,
                  (float)rotation[2] * scale, (float)rotation[3] * scale};
}

Vec3 scale_from_stretch(const int32_t stretch[3]) {
    Vec3 units = {(float)stretch[0], (float)stretch[1], (float)stretch[2]};
    return vec3_add(UNIT_SCALE, vec3_scale(units, 1.0F / MBJ_ONE));
}
