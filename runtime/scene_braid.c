/* Hangs a braid link by link. Each points down, unless that would take it into the wearer's back,
 * which is the rear face of the box around her torso. Lengths are in the braid's model units. */
#include "mbj_scene.h"
#include "mbj_skeleton.h"

enum { TO_ROTATION = MBJ_ROTATION_BITS - MBJ_FRACTION_BITS, AXIS_X = 0, AXIS_Y = 1, AXIS_Z = 2 };

static const int32_t no_offset[3] = {0, 0, 0};

static void get_column(const mbj_matrix *matrix, int column, int32_t vector[3]) {
    for (int row = 0; row < 3; row++) {
        vector[row] = matrix->m[row][column];
    }
}

/* The place of a point that lies at `offset` in a matrix's axes. */
static void apply_matrix(const mbj_matrix *matrix, const int32_t offset[3], int32_t point[3]) {
    mbj_matrix moved = {{{0, 0, 0, offset[0]}, {0, 0, 0, offset[1]}, {0, 0, 0, offset[2]}}};
    mbj_multiply(matrix, &moved, 0, &moved);
    get_column(&moved, 3, point);
}

/* Sets a column to the unit vector along `vector`. */
static void set_axis(mbj_matrix *matrix, int column, const int32_t vector[3]) {
    int32_t direction[3];
    mbj_direction(no_offset, vector, direction);
    for (int row = 0; row < 3; row++) {
        matrix->m[row][column] = direction[row] * (1 << TO_ROTATION);
    }
}

/* Sets a column square to two others, by the right-hand rule. */
static void set_cross(mbj_matrix *matrix, int column, int first, int second) {
    int32_t a[3], b[3], cross[3];
    get_column(matrix, first, a);
    get_column(matrix, second, b);
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i, i++) {
        cross[i] = (int32_t)((uint32_t)mbj_times(a[j], b[k]) - (uint32_t)mbj_times(a[k], b[j]));
    }
    set_axis(matrix, column, cross);
}

/* How far along a joint's own Z its mesh reaches backward, in the wearer's units. */
static int32_t back_of(const mbj_model *wearer, int joint) {
    const mbj_loaded *loaded = mbj_inside(wearer);
    const mbj_joint_box *box = &loaded->joint_boxes[joint];
    if (mbj_is_empty(box)) {
        return 0;
    }
    int32_t corner[3];
    for (int axis = 0; axis < 3; axis++) {
        corner[axis] = mbj_shift_left(box->min[axis], loaded->rest.shift);
    }
    apply_matrix(&loaded->joints[joint].inverse_bind, corner, corner);
    return corner[AXIS_Z];
}

/* The way that a link of some length goes from `start`, given the torso's matrix and its back. */
static void fall(const mbj_matrix *torso, int32_t back, const int32_t start[3], int32_t length,
                 int32_t way[3]) {
    /* Leaning a little toward her feet, it lies along her back when she is face down. */
    uint32_t depth = 0 - (uint32_t)back;
    for (int i = 0; i < 3; i++) {
        way[i] = mbj_times(torso->m[i][AXIS_Y], -length / 4);
        way[i] = mbj_add(way[i], i == AXIS_Y ? -length : 0);
        uint32_t from_torso = (uint32_t)mbj_add(start[i], way[i]) - (uint32_t)torso->m[i][3];
        depth += (uint32_t)mbj_times(torso->m[i][AXIS_Z], (int32_t)from_torso);
    }
    for (int i = 0; i < 3 && (int32_t)depth > 0; i++) {
        way[i] = mbj_add(way[i], mbj_times(torso->m[i][AXIS_Z], -(int32_t)depth));
    }
}

int mbj_hang_braid(const mbj_braid *braid, const mbj_model *wearer,
                   const mbj_matrix *wearer_matrices, const mbj_model *model,
                   mbj_matrix *matrices) {
    int torso_joint = mbj_joint_parent(wearer, (int)braid->joint);
    if (torso_joint == MBJ_NONE || model->joint_count < 2) {
        return 0;
    }
    int exponent = wearer->exponent - model->exponent;
    mbj_matrix head = wearer_matrices[braid->joint], torso = wearer_matrices[torso_joint];
    int32_t step[3], start[3];
    for (int i = 0; i < 3; i++) {
        head.m[i][3] = mbj_times_power_of_two(head.m[i][3], exponent);
        torso.m[i][3] = mbj_times_power_of_two(torso.m[i][3], exponent);
        step[i] = mbj_times_power_of_two(braid->offset[i], -model->exponent);
    }
    apply_matrix(&head, step, start);
    int32_t back = mbj_times_power_of_two(back_of(wearer, torso_joint), exponent);

    for (int j = 0; j < model->joint_count; j++) {
        /* A link runs along its own Z to the next joint. The last is as long as the one before. */
        int next = j + 1 < model->joint_count ? j + 1 : j;
        const int32_t *link = mbj_inside(model)->joints[next].translation;
        fall(&torso, back, start, link[AXIS_Z] & INT32_MAX, step);
        mbj_matrix *matrix = &matrices[j];
        *matrix = head;
        set_axis(matrix, AXIS_Z, step);
        set_cross(matrix, AXIS_Y, AXIS_X, AXIS_Z);
        set_cross(matrix, AXIS_X, AXIS_Y, AXIS_Z);
        for (int row = 0; row < 3; row++) {
            matrix->m[row][3] = start[row];
        }
        apply_matrix(matrix, link, start);
    }
    return 1;
}
