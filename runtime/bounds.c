/* A pose's box, from the boxes that the file holds for its keys. */
#include "mbj_private.h"

static void rest_bounds(const mbj_loaded *loaded, mbj_box *box) {
    for (int axis = 0; axis < 3; axis++) {
        int32_t min = INT16_MAX, max = INT16_MIN;
        for (int j = 0; j < loaded->model.palette_count; j++) {
            const mbj_joint_box *part = &loaded->joint_boxes[j];
            min = part->min[axis] < min ? part->min[axis] : min;
            max = part->max[axis] > max ? part->max[axis] : max;
        }
        if (min > max) {
            min = max = 0;
        }
        box->min[axis] =
            mbj_add(loaded->rest.origin[axis], mbj_shift_left(min, loaded->rest.shift));
        box->max[axis] =
            mbj_add(loaded->rest.origin[axis], mbj_shift_left(max, loaded->rest.shift));
    }
}

static uint32_t distance(int32_t a, int32_t b) {
    return a < b ? (uint32_t)b - (uint32_t)a : (uint32_t)a - (uint32_t)b;
}

void mbj_key_bounds(const mbj_model *model, int clip, uint32_t frame, mbj_box *box) {
    const mbj_loaded *loaded = mbj_inside(model);
    if (!mbj_has_keys(model)) {
        rest_bounds(loaded, box);
        return;
    }
    mbj_keys keys;
    mbj_key_header from, to;
    mbj_find_keys(model, clip, frame, &keys);
    if (keys.from_key == MBJ_NONE) {
        keys.from_key = keys.to_key = 0;
    }
    mbj_read_key_header(loaded, (uint32_t)keys.from_key, &from);
    mbj_read_key_header(loaded, (uint32_t)keys.to_key, &to);
    int32_t centre[3], reach[3];
    mbj_mix_vectors(from.centre, to.centre, keys.weight, centre);
    mbj_mix_vectors(from.reach, to.reach, keys.weight, reach);
    for (int axis = 0; axis < 3; axis++) {
        /* Mixing rounds the weight, the origin and each position. */
        uint32_t travel = distance(from.centre[axis], to.centre[axis]);
        int32_t margin =
            mbj_shift_left(4, loaded->rest.shift) + (int32_t)(travel >> (MBJ_FRACTION_BITS - 1));
        box->min[axis] = mbj_add(centre[axis], -(reach[axis] + margin));
        box->max[axis] = mbj_add(centre[axis], reach[axis] + margin);
    }
}
