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

void mbj_bounds(const mbj_model *model, int clip, uint32_t frame, mbj_box *box) {
    const mbj_loaded *loaded = mbj_inside(model);
    if (!mbj_has_keys(model)) {
        rest_bounds(loaded, box);
        return;
    }
    mbj_keys keys;
    mbj_key_header from, to;
    mbj_find_keys(model, clip, frame, &keys);
    int is_hidden = keys.from_key == MBJ_NONE;
    mbj_read_key_header(loaded, is_hidden ? 0 : (uint32_t)keys.from_key, &from);
    mbj_read_key_header(loaded, is_hidden ? 0 : (uint32_t)keys.to_key, &to);
    for (int axis = 0; axis < 3; axis++) {
        /* Mixing rounds the weight, the origin and each position. */
        int32_t margin = mbj_shift_left(4, loaded->rest.shift);
        int32_t centre = mbj_mix(from.centre[axis], to.centre[axis], keys.weight);
        int32_t reach = mbj_mix(from.reach[axis], to.reach[axis], keys.weight) + margin;
        int64_t travel = (int64_t)to.centre[axis] - from.centre[axis];
        reach += (int32_t)((travel < 0 ? -travel : travel) >> (MBJ_FRACTION_BITS - 1));
        box->min[axis] = mbj_add(centre, -reach);
        box->max[axis] = mbj_add(centre, reach);
    }
}
