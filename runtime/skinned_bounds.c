/* A skinned pose's box. Each vertex is a blend of its places under its joints, so it lies within
 * the union of the joints' boxes, each moved by its own matrix. */
#include "mbj_private.h"

enum { ROUNDING_MARGIN = 8 }; /* positions; skinning rounds its matrices to 14 bits */

/* The least and greatest value that a row of a matrix takes over a box. */
static void project(const int32_t row[4], const mbj_joint_box *box, int shift, int32_t ends[2]) {
    int64_t low = 0, high = 0;
    for (int axis = 0; axis < 3; axis++) {
        int64_t a = (int64_t)row[axis] * box->min[axis];
        int64_t b = (int64_t)row[axis] * box->max[axis];
        low += a < b ? a : b;
        high += a < b ? b : a;
    }
    ends[0] = mbj_add(row[3],
                      mbj_shift_left((int32_t)(low >> MBJ_ROTATION_BITS) - ROUNDING_MARGIN, shift));
    ends[1] = mbj_add(
        row[3], mbj_shift_left((int32_t)(high >> MBJ_ROTATION_BITS) + ROUNDING_MARGIN, shift));
}

void mbj_skinned_bounds(const mbj_model *model, const mbj_matrix *palette, mbj_box *box) {
    const mbj_loaded *loaded = mbj_inside(model);
    for (int axis = 0; axis < 3; axis++) {
        int32_t min = INT32_MAX, max = INT32_MIN;
        for (int j = 0; j < model->palette_count && loaded->joint_boxes; j++) {
            const mbj_joint_box *rest = &loaded->joint_boxes[j];
            if (rest->min[0] <= rest->max[0]) {
                int32_t ends[2];
                project(palette[j].m[axis], rest, loaded->rest.shift, ends);
                min = ends[0] < min ? ends[0] : min;
                max = ends[1] > max ? ends[1] : max;
            }
        }
        box->min[axis] = min <= max ? min : 0;
        box->max[axis] = min <= max ? max : 0;
    }
}
