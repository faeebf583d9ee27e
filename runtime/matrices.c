/* From joints' transforms to their matrices, and from those to the palette. A joint's motion is
 * joined to its bind pose as a quaternion, which takes fewer products than as a matrix. */
#include "mbj_quads.h"
#include "mbj_skeleton.h"

#if MBJ_HAS_QUADS

enum { BATCH = 4 };

MBJ_ALWAYS_INLINE mbj_quad multiply_row(const int32_t *values, const mbj_quad b[3]) {
    mbj_quad row = mbj_quad_load(values);
    mbj_wide_quad sum = mbj_wide_repeat(MBJ_ROTATION_ONE / 2);
    sum = mbj_wide_add_lane(sum, row, 0, b[0]);
    sum = mbj_wide_add_lane(sum, row, 1, b[1]);
    sum = mbj_wide_add_lane(sum, row, 2, b[2]);
    mbj_quad translation = mbj_quad_and(row, mbj_quad_of(0, 0, 0, -1));
    return mbj_quad_add(mbj_wide_narrow(sum, MBJ_ROTATION_BITS), translation);
}

/* mbj_multiply(), but `out` may be either matrix. */
MBJ_ALWAYS_INLINE void multiply(const mbj_matrix *a, const mbj_matrix *b, mbj_matrix *out) {
    const mbj_quad rows[3] = {mbj_quad_load(b->m[0]), mbj_quad_load(b->m[1]),
                              mbj_quad_load(b->m[2])};
    mbj_quad_store(out->m[0], multiply_row(a->m[0], rows));
    mbj_quad_store(out->m[1], multiply_row(a->m[1], rows));
    mbj_quad_store(out->m[2], multiply_row(a->m[2], rows));
}

/* From here on, each lane belongs to a joint. This takes four values from each of four structs;
 * a translation brings along the value after it. */
MBJ_ALWAYS_INLINE void gather(const int32_t *first, size_t stride, const size_t lanes[4],
                              mbj_quad values[4]) {
    const char *bytes = (const char *)first;
    for (int i = 0; i < 4; i++) {
        values[i] = mbj_quad_load((const int32_t *)(const void *)(bytes + lanes[i] * stride));
    }
    mbj_transpose(values);
}

MBJ_ALWAYS_INLINE mbj_quad dot_four(mbj_quad a, mbj_quad b, mbj_quad c, mbj_quad d,
                                    const mbj_quad q[4]) {
    mbj_wide_quad sum = mbj_wide_add(mbj_wide_add(mbj_wide_repeat(0), a, q[0]), b, q[1]);
    sum = mbj_wide_add(mbj_wide_add(sum, c, q[2]), d, q[3]);
    return mbj_wide_narrow(sum, MBJ_ROTATION_BITS);
}

MBJ_ALWAYS_INLINE void join_rotations(const mbj_quad a[4], const mbj_quad b[4], mbj_quad out[4]) {
    mbj_quad minus_x = mbj_quad_subtract(mbj_quad_repeat(0), a[0]);
    mbj_quad minus_y = mbj_quad_subtract(mbj_quad_repeat(0), a[1]);
    mbj_quad minus_z = mbj_quad_subtract(mbj_quad_repeat(0), a[2]);
    out[0] = dot_four(a[3], minus_z, a[1], a[0], b);
    out[1] = dot_four(a[2], a[3], minus_x, a[1], b);
    out[2] = dot_four(minus_y, a[0], a[3], a[2], b);
    out[3] = dot_four(minus_x, minus_y, minus_z, a[3], b);
}

MBJ_ALWAYS_INLINE mbj_quad twice_product(mbj_quad a, mbj_quad b) {
    mbj_wide_quad product = mbj_wide_add(mbj_wide_repeat(0), a, b);
    return mbj_wide_narrow(product, MBJ_ROTATION_BITS - 1);
}

/* The entries of mbj_matrix_from_transform() that lie on and about the diagonal at `i`. */
MBJ_ALWAYS_INLINE void set_entries(const mbj_quad q[4], int i, int j, int k, mbj_quad m[3][4]) {
    mbj_quad shrink = mbj_quad_add(twice_product(q[j], q[j]), twice_product(q[k], q[k]));
    mbj_quad shared = twice_product(q[i], q[j]), turn = twice_product(q[k], q[3]);
    m[i][i] = mbj_quad_subtract(mbj_quad_repeat(MBJ_ROTATION_ONE), shrink);
    m[i][j] = mbj_quad_subtract(shared, turn);
    m[j][i] = mbj_quad_add(shared, turn);
}

MBJ_ALWAYS_INLINE mbj_quad apply_row(const mbj_quad row[4], const mbj_quad vector[3]) {
    mbj_wide_quad sum = mbj_wide_repeat(MBJ_ROTATION_ONE / 2);
    for (int i = 0; i < 3; i++) {
        sum = mbj_wide_add(sum, row[i], vector[i]);
    }
    return mbj_quad_add(mbj_wide_narrow(sum, MBJ_ROTATION_BITS), row[3]);
}

/* Moves the bind poses of the joints whose numbers are in `lanes`. */
static void move_binds(const mbj_joint *binds, const mbj_transform *joints,
                       const size_t lanes[BATCH], mbj_matrix *matrices) {
    mbj_quad bind[4], motion[4], rotation[4], m[3][4];
    gather(binds->rotation, sizeof *binds, lanes, bind);
    gather(joints->rotation, sizeof *joints, lanes, motion);
    join_rotations(bind, motion, rotation);
    set_entries(rotation, 0, 1, 2, m);
    set_entries(rotation, 1, 2, 0, m);
    set_entries(rotation, 2, 0, 1, m);

    gather(binds->translation, sizeof *binds, lanes, bind);
    gather(joints->translation, sizeof *joints, lanes, motion);
    int is_moved = !mbj_quad_is_zero(mbj_quad_or(mbj_quad_or(motion[0], motion[1]), motion[2]));
    for (int row = 0; row < 3; row++) {
        m[row][3] = bind[row];
        if (is_moved) {
            mbj_quad factors[4];
            gather(binds->bind.m[row], sizeof *binds, lanes, factors);
            m[row][3] = apply_row(factors, motion);
        }
        mbj_transpose(m[row]);
        for (int i = 0; i < 4; i++) {
            mbj_quad_store(matrices[lanes[i]].m[row], m[row][i]);
        }
    }
}

MBJ_ALWAYS_INLINE int is_at_rest(const mbj_transform *joint) {
    mbj_quad turn =
        mbj_quad_xor(mbj_quad_load(joint->rotation), mbj_quad_of(0, 0, 0, MBJ_ROTATION_ONE));
    mbj_quad move = mbj_quad_and(mbj_quad_load(joint->translation), mbj_quad_of(-1, -1, -1, 0));
    return mbj_quad_is_zero(mbj_quad_or(turn, move));
}

#else

enum { BATCH = 1 };

static void multiply(const mbj_matrix *a, const mbj_matrix *b, mbj_matrix *out) {
    mbj_matrix copy = *b;
    mbj_multiply(a, &copy, out);
}

/* Adds 64-bit products, and drops MBJ_ROTATION_BITS of fraction. */
static int32_t dot_product(const int32_t *a, const int32_t *b, int count, uint64_t sum) {
    for (int i = 0; i < count; i++) {
        sum += (uint64_t)((int64_t)a[i] * b[i]);
    }
    return (int32_t)(uint32_t)(sum >> MBJ_ROTATION_BITS);
}

static void move_binds(const mbj_joint *binds, const mbj_transform *joints,
                       const size_t lanes[BATCH], mbj_matrix *matrices) {
    size_t j = lanes[0];
    const int32_t *q = binds[j].rotation;
    const int32_t factors[4][4] = {{q[3], -q[2], q[1], q[0]},
                                   {q[2], q[3], -q[0], q[1]},
                                   {-q[1], q[0], q[3], q[2]},
                                   {-q[0], -q[1], -q[2], q[3]}};
    mbj_transform local;
    for (int i = 0; i < 4; i++) {
        local.rotation[i] = dot_product(factors[i], joints[j].rotation, 4, 0);
    }
    for (int axis = 0; axis < 3; axis++) {
        const int32_t *row = binds[j].bind.m[axis];
        int32_t turned = dot_product(row, joints[j].translation, 3, MBJ_ROTATION_ONE / 2);
        local.translation[axis] = mbj_add(turned, row[3]);
    }
    mbj_matrix_from_transform(&local, &matrices[j]);
}

static int is_at_rest(const mbj_transform *joint) {
    const int32_t *q = joint->rotation, *t = joint->translation;
    return q[3] == MBJ_ROTATION_ONE && (q[0] | q[1] | q[2] | t[0] | t[1] | t[2]) == 0;
}

#endif

/* Each joint to its parent's space, without scale. */
static void find_locals(const mbj_model *model, const mbj_transform *joints, int least_role,
                        mbj_matrix *matrices) {
    const mbj_joint *binds = mbj_inside(model)->joints;
    size_t lanes[BATCH], filled = 0;
    for (size_t j = 0, count = (size_t)model->joint_count; j < count; j++) {
        if (binds[j].role < least_role) {
            continue;
        }
        if (!joints || is_at_rest(&joints[j])) {
            matrices[j] = binds[j].bind;
            continue;
        }
        lanes[filled++] = j;
        if (filled == BATCH) {
            move_binds(binds, joints, lanes, matrices);
            filled = 0;
        }
    }
    if (filled > 0) {
        for (; filled < BATCH; filled++) {
            lanes[filled] = lanes[0];
        }
        move_binds(binds, joints, lanes, matrices);
    }
}

void mbj_matrices_for_role(const mbj_model *model, const mbj_transform *joints, int least_role,
                           mbj_matrix *matrices) {
    const mbj_joint *binds = mbj_inside(model)->joints;
    find_locals(model, joints, least_role, matrices);
    if (model->matrix_shift > 0) {
        mbj_chain_shifted(model, joints, least_role, matrices);
        return;
    }
    int is_scaled = model->has_scale && joints;
    for (int j = 0, count = model->joint_count; j < count; j++) {
        if (binds[j].role < least_role) {
            continue;
        }
        if (binds[j].parent != MBJ_NONE) {
            multiply(&matrices[binds[j].parent], &matrices[j], &matrices[j]);
        }
        if (is_scaled) {
            mbj_stretch_columns(joints[j].stretch, &matrices[j]);
        }
    }
}

void mbj_palette_for_role(const mbj_model *model, const mbj_matrix *matrices, int least_role,
                          mbj_matrix *palette) {
    const mbj_loaded *loaded = mbj_inside(model);
    const mbj_joint *binds = loaded->joints;
    int count = model->joint_count;
    if (model->matrix_shift > 0) {
        mbj_shifted_palette(model, matrices, least_role, palette);
        return;
    }
    for (int j = 0; j < count; j++) {
        if (binds[j].role >= least_role) {
            multiply(&matrices[j], &binds[j].inverse_bind, &palette[j]);
        }
    }
    mbj_matrix_from_offset(loaded->rest.origin, &palette[count]);
}

void mbj_joint_matrices(const mbj_model *model, const mbj_transform *joints, mbj_matrix *matrices) {
    mbj_matrices_for_role(model, joints, MBJ_MOVES_NOTHING, matrices);
}

void mbj_joint_palette(const mbj_model *model, const mbj_matrix *matrices, mbj_matrix *palette) {
    mbj_palette_for_role(model, matrices, MBJ_MOVES_NOTHING, palette);
}
