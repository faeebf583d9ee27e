/* From joints' transforms to the palette.
 *
 * Each joint's motion is turned into the mesh's axes, where it is a rotation about the joint's
 * place at rest, and a move. A palette entry is then its parent's times that: one matrix product
 * where going through the joint's own space takes two, and none for a joint at rest. */
#include "mbj_quads.h"
#include "mbj_skeleton.h"

enum { ROUNDING = MBJ_ROTATION_ONE / 2 };

#if MBJ_HAS_QUADS

/* The sum of three quads, each times one of the first three lanes of `factors`. */
MBJ_ALWAYS_INLINE mbj_quad combine(mbj_quad factors, const mbj_quad quads[3], int32_t rounding) {
    mbj_wide_quad sum = mbj_wide_repeat(rounding);
    sum = mbj_wide_add_lane(sum, factors, 0, quads[0]);
    sum = mbj_wide_add_lane(sum, factors, 1, quads[1]);
    sum = mbj_wide_add_lane(sum, factors, 2, quads[2]);
    return mbj_wide_narrow(sum, MBJ_ROTATION_BITS);
}

MBJ_ALWAYS_INLINE void load_rows(const mbj_matrix *matrix, mbj_quad rows[3]) {
    for (int i = 0; i < 3; i++) {
        rows[i] = mbj_quad_load(matrix->m[i]);
    }
}

MBJ_ALWAYS_INLINE void multiply(const mbj_matrix *a, const mbj_matrix *b, int matrix_shift,
                                mbj_matrix *out) {
    if (matrix_shift > 0) {
        mbj_multiply(a, b, matrix_shift, out);
        return;
    }
    mbj_quad rows[3];
    load_rows(b, rows);
    for (int i = 0; i < 3; i++) {
        mbj_quad row = mbj_quad_load(a->m[i]);
        mbj_quad translation = mbj_quad_and(row, mbj_quad_of(0, 0, 0, -1));
        mbj_quad_store(out->m[i], mbj_quad_add(combine(row, rows, ROUNDING), translation));
    }
}

MBJ_ALWAYS_INLINE mbj_quad twice_product(mbj_quad a, mbj_quad b) {
    return mbj_wide_narrow(mbj_wide_add(mbj_wide_repeat(0), a, b), MBJ_ROTATION_BITS - 1);
}

/* The plain version below, with a lane for each axis. The rows of `inverse_bind` are the columns of
 * `bind`. */
MBJ_ALWAYS_INLINE void find_motion(const mbj_joint *joint, const mbj_transform *transform,
                                   mbj_matrix *motion) {
    mbj_quad axes[3], rotation = mbj_quad_load(transform->rotation);
    load_rows(&joint->inverse_bind, axes);
    mbj_quad pivot = mbj_quad_load(joint->pivot), moved = pivot;
    const int32_t *move = transform->translation; /* its fourth lane is not used */
    if ((move[0] | move[1] | move[2]) != 0) {
        moved = mbj_quad_add(pivot, combine(mbj_quad_load(move), axes, ROUNDING));
    }
    mbj_quad xyz = combine(rotation, axes, 0), yzx = mbj_quad_next(xyz);

    /* Lane i of these is row i of the matrix, from its diagonal on. */
    mbj_quad rows[4];
    mbj_quad squares = twice_product(yzx, yzx), shared = twice_product(xyz, yzx);
    mbj_wide_quad wide_turn = mbj_wide_add_lane(mbj_wide_repeat(0), rotation, 3, xyz);
    mbj_quad turn = mbj_quad_previous(mbj_wide_narrow(wide_turn, MBJ_ROTATION_BITS - 1));
    rows[0] = mbj_quad_subtract(mbj_quad_repeat(MBJ_ROTATION_ONE),
                                mbj_quad_add(squares, mbj_quad_next(squares)));
    rows[1] = mbj_quad_subtract(shared, turn);
    rows[2] = mbj_quad_previous(mbj_quad_add(shared, turn));

    mbj_wide_quad turned = mbj_wide_add(mbj_wide_repeat(ROUNDING), rows[0], pivot);
    turned = mbj_wide_add(turned, rows[1], mbj_quad_next(pivot));
    turned = mbj_wide_add(turned, rows[2], mbj_quad_previous(pivot));
    rows[3] = mbj_quad_subtract(moved, mbj_wide_narrow(turned, MBJ_ROTATION_BITS));

    mbj_transpose(rows);
    mbj_quad_store(motion->m[0], rows[0]);
    mbj_quad_store(motion->m[1], mbj_quad_previous(rows[1]));
    mbj_quad_store(motion->m[2], mbj_quad_next(rows[2]));
}

#else

static void multiply(const mbj_matrix *a, const mbj_matrix *b, int matrix_shift, mbj_matrix *out) {
    mbj_multiply(a, b, matrix_shift, out);
}

static uint32_t apply_row(const int32_t row[3], const int32_t vector[3], uint64_t sum) {
    for (int i = 0; i < 3; i++) {
        sum += (uint64_t)((int64_t)row[i] * vector[i]);
    }
    return (uint32_t)(sum >> MBJ_ROTATION_BITS);
}

/* A joint's motion in the mesh's axes, without its scale. */
static void find_motion(const mbj_joint *joint, const mbj_transform *transform,
                        mbj_matrix *motion) {
    int32_t rotation[4];
    for (int row = 0; row < 3; row++) {
        rotation[row] = (int32_t)apply_row(joint->bind.m[row], transform->rotation, 0);
    }
    rotation[3] = transform->rotation[3];
    mbj_matrix_from_rotation(rotation, motion);
    for (int row = 0; row < 3; row++) {
        uint32_t move = apply_row(joint->bind.m[row], transform->translation, ROUNDING);
        uint32_t turned = apply_row(motion->m[row], joint->pivot, ROUNDING);
        motion->m[row][3] = (int32_t)((uint32_t)joint->pivot[row] + move - turned);
    }
}

#endif

MBJ_HOT int is_at_rest(const mbj_transform *joint) {
    const int32_t *q = joint->rotation, *t = joint->translation;
    return q[0] == 0 && (q[1] | q[2] | t[0] | t[1] | t[2]) == 0;
}

static int32_t saturate(int64_t value) {
    if (value > INT32_MAX) {
        return INT32_MAX;
    }
    return value < -INT32_MAX ? -INT32_MAX : (int32_t)value;
}

/* Scale acts along the joint's own axes, so this goes to its space and back. */
static void stretch_entry(const mbj_joint *joint, const int32_t stretch[3], int matrix_shift,
                          mbj_matrix *entry) {
    multiply(entry, &joint->bind, matrix_shift, entry);
    for (int column = 0; column < 3; column++) {
        int64_t factor = (int64_t)MBJ_ONE + stretch[column];
        for (int row = 0; row < 3; row++) {
            entry->m[row][column] = saturate(entry->m[row][column] * factor >> MBJ_FRACTION_BITS);
        }
    }
    multiply(entry, &joint->inverse_bind, matrix_shift, entry);
}

static void set_rest_entry(const mbj_model *model, mbj_matrix *entry) {
    mbj_clear(entry, sizeof *entry);
    for (int axis = 0; axis < 3; axis++) {
        entry->m[axis][axis] = MBJ_ROTATION_ONE >> model->matrix_shift;
        entry->m[axis][3] = mbj_inside(model)->rest.origin[axis];
    }
}

/* Writes `joint_count` entries. `rest` is the one that roots hang from. */
static void chain_entries(const mbj_model *model, const mbj_transform *joints, int skips_unused,
                          const mbj_matrix *rest, mbj_matrix *palette) {
    const mbj_joint *binds = mbj_inside(model)->joints;
    int matrix_shift = model->matrix_shift, has_scale = model->has_scale;
    for (int j = 0, count = model->joint_count; j < count; j++) {
        if (binds[j].is_unused & skips_unused) {
            continue;
        }
        const mbj_matrix *parent = binds[j].parent == MBJ_NONE ? rest : &palette[binds[j].parent];
        if (is_at_rest(&joints[j])) {
            palette[j] = *parent;
        } else {
            mbj_matrix motion;
            find_motion(&binds[j], &joints[j], &motion);
            multiply(parent, &motion, matrix_shift, &palette[j]);
        }
        const int32_t *stretch = joints[j].stretch;
        if (has_scale && (stretch[0] | stretch[1] | stretch[2]) != 0) {
            stretch_entry(&binds[j], stretch, matrix_shift, &palette[j]);
        }
    }
}

void mbj_fill_palette(const mbj_model *model, const mbj_transform *joints, int skips_unused,
                      mbj_matrix *palette) {
    set_rest_entry(model, &palette[model->joint_count]);
    chain_entries(model, joints, skips_unused, &palette[model->joint_count], palette);
}

void mbj_build_palette(const mbj_model *model, const mbj_transform *joints, mbj_matrix *palette) {
    mbj_fill_palette(model, joints, 0, palette);
}

void mbj_joint_from_palette(const mbj_model *model, const mbj_matrix *palette, int joint,
                            mbj_matrix *matrix) {
    if (mbj_is_index(joint, model->joint_count)) {
        mbj_multiply(&palette[joint], &mbj_inside(model)->joints[joint].bind, model->matrix_shift,
                     matrix);
    } else {
        set_rest_entry(model, matrix);
        matrix->m[0][3] = matrix->m[1][3] = matrix->m[2][3] = 0;
    }
}

void mbj_joint_matrices(const mbj_model *model, const mbj_transform *joints, mbj_matrix *matrices) {
    const mbj_joint *binds = mbj_inside(model)->joints;
    mbj_matrix rest;
    set_rest_entry(model, &rest);
    if (joints) {
        chain_entries(model, joints, 0, &rest, matrices);
    }
    for (int j = 0, count = model->joint_count; j < count; j++) {
        multiply(joints ? &matrices[j] : &rest, &binds[j].bind, model->matrix_shift, &matrices[j]);
    }
}

void mbj_joint_palette(const mbj_model *model, const mbj_matrix *matrices, mbj_matrix *palette) {
    const mbj_joint *binds = mbj_inside(model)->joints;
    for (int j = 0, count = model->joint_count; j < count; j++) {
        multiply(&matrices[j], &binds[j].inverse_bind, model->matrix_shift, &palette[j]);
    }
    set_rest_entry(model, &palette[model->joint_count]);
}
