/* A skinned pose's box. Each vertex is a blend of its places under its joints, so it lies within
 * the union of the joints' boxes, each moved by its own matrix. */
#include "mbj_private.h"

enum { ROUNDING_MARGIN = 8 }; /* positions; skinning rounds its matrices to 14 bits */

/* What a row of a matrix gives at the corner of a box that takes each axis from `rising` where the
 * row is positive, and from `falling` elsewhere. */
static int32_t row_at_corner(const int32_t row[4], const int16_t *rising, const int16_t *falling,
                             int matrix_shift) {
    int64_t sum = 0;
    for (int axis = 0; axis < 3; axis++) {
        sum += (int64_t)row[axis] * (row[axis] > 0 ? rising : falling)[axis];
    }
    return (int32_t)(sum >> (MBJ_ROTATION_BITS - matrix_shift));
}

void mbj_skinned_bounds(const mbj_model *model, const mbj_matrix *palette, mbj_box *box) {
    const mbj_loaded *loaded = mbj_inside(model);
    int shift = loaded->rest.shift;
    for (int axis = 0; axis < 3; axis++) {
        int32_t min = INT32_MAX, max = INT32_MIN;
        for (int j = 0; j < model->palette_count && loaded->joint_boxes; j++) {
            const mbj_joint_box *rest = &loaded->joint_boxes[j];
            const int32_t *row = palette[j].m[axis];
            if (!mbj_is_empty(rest)) {
                int32_t low = mbj_add(row_at_corner(row, rest->min, rest->max, model->matrix_shift),
                                      -ROUNDING_MARGIN);
                int32_t high = mbj_add(
                    row_at_corner(row, rest->max, rest->min, model->matrix_shift), ROUNDING_MARGIN);
                low = mbj_add(row[3], mbj_shift_left(low, shift));
                high = mbj_add(row[3], mbj_shift_left(high, shift));
                min = low < min ? low : min;
                max = high > max ? high : max;
            }
        }
        box->min[axis] = min <= max ? min : 0;
        box->max[axis] = min <= max ? max : 0;
    }
}
