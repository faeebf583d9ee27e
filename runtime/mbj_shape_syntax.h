/* How the points and faces of a patch become binary decisions. Not part of the public API.
 *
 * Faces grow outward across open edges, breadth first. A corner closes a neighbouring open edge, or
 * steps from the corner before it: on the grid, to a column whose points are then offered.
 *
 * An encoder's patch holds every value beforehand, and a decoder's holds anything. Each value is
 * coded in place, so nothing that is still to come may serve as a context. */
#ifndef MBJ_SHAPE_SYNTAX_H
#define MBJ_SHAPE_SYNTAX_H

#include "mbj_coder_syntax.h"
#include "mbj_patch.h"

/* ---- Values ---- */

static int mbj_patch_bit(mbj_patch *patch, int node, int bit) {
    mbj_contexts contexts;
    contexts.at[0] = patch->contexts[0];
    contexts.at[1] = patch->contexts[1];
    contexts.count = MBJ_VALUE_CONTEXTS;
    contexts.rate = MBJ_MESH_RATE;
    return mbj_code_mixed((mbj_coder *)patch->coder, &patch->odds, &contexts, node, bit);
}

/* A value that is one decision. */
static int mbj_code_answer(mbj_patch *patch, mbj_value_kind kind, int first, int second, int bit) {
    mbj_expect(patch, kind, first, second);
    return mbj_patch_bit(patch, 0, bit);
}

/* `situation` is below MBJ_SITUATIONS. The flag's last two values are the other context. */
static int mbj_code_flag(mbj_patch *patch, int flag, int situation, int bit) {
    uint8_t *last = &patch->memory.flags[flag];
    bit = mbj_code_answer(patch, MBJ_VALUE_FLAG, MBJ_SITUATIONS * flag + situation,
                          MBJ_FLAG_HISTORIES * flag + *last, bit);
    *last = (uint8_t)((2 * *last + bit) & (MBJ_FLAG_HISTORIES - 1));
    return bit;
}

/* The bit length of its size, up to `most`. */
static int mbj_magnitude(int value, int most) {
    int length = (int)mbj_bit_length((uint32_t)mbj_abs(value));
    return length < most ? length : most;
}

/* Whether it is zero, its sign, its bit length in unary, and its other bits from the top. */
static int mbj_code_number(mbj_patch *patch, mbj_value_kind kind, int first, int second,
                           int value) {
    enum { IS_NONZERO, IS_NEGATIVE, DIGIT_PLACES = MBJ_LONGEST_NUMBER / 2 };
    int last_node = mbj_expect(patch, kind, first, second) - 1;
    if (!mbj_patch_bit(patch, IS_NONZERO, value != 0)) {
        return 0;
    }
    int is_negative = mbj_patch_bit(patch, IS_NEGATIVE, value < 0);
    int size = mbj_abs(value);
    int length = 1;
    while (length < MBJ_LONGEST_NUMBER &&
           mbj_patch_bit(patch, length < last_node ? length + 1 : last_node, size >> length != 0)) {
        length++;
    }
    /* A digit follows from its place and the digit before. The top one follows from the length. */
    int coded = 1;
    for (int place = length - 2; place >= 0; place--) {
        first = MBJ_LONGEST_NUMBER * (int)kind + (2 * place & 2 * (DIGIT_PLACES - 1)) + (coded & 1);
        second = MBJ_LONGEST_NUMBER * (int)kind + (coded == 1 ? length - 1 : 0);
        coded += coded + mbj_code_answer(patch, MBJ_VALUE_DIGIT, first, second, size >> place & 1);
    }
    return is_negative ? -coded : coded;
}

/* For a value from 0 to `most`. Any other marks the patch as damaged, and gives 0. */
static uint32_t mbj_code_up_to(mbj_patch *patch, int count, uint32_t most, uint32_t value) {
    value = (uint32_t)mbj_code_number(patch, MBJ_VALUE_COUNT, count, 0, (uint16_t)value);
    if (value > most) {
        patch->is_damaged = 1;
        return 0;
    }
    return value;
}

/* ---- Corners ---- */

/* What is known of a corner before it is coded. */
typedef struct mbj_approach {
    int role;
    uint32_t from, before, first; /* the points of the last corner, the one before, and the first */
    uint32_t refused[2];
    int stride[3]; /* the step from `from` that is expected */
    int edge[3];   /* the step to `from` */
    int normal[3]; /* of those two */
    mbj_point point;
} mbj_approach;

/* Whether the corner closes an open edge: one that reaches the last corner, or, if the corner ends
 * its face, one that leaves the first. */
static uint32_t mbj_code_closing(mbj_patch *patch, mbj_approach *approach, uint32_t wanted) {
    int place = approach->role - MBJ_CORNER_TIP;
    uint32_t pivot = approach->from, other = approach->before;
    for (int side = 0; place >= 0 && side <= (approach->role != MBJ_CORNER_THIRD); side++) {
        uint32_t far = mbj_find_open_edge(patch, pivot, side ? MBJ_NEXT : MBJ_PREVIOUS, other, 0);
        uint32_t offer = patch->corners[far].point;
        if (offer && offer != approach->refused[0]) {
            int offset[3];
            int miss = 0;
            mbj_point_offset(patch, approach->from, offer, offset);
            for (int axis = 0; axis < 3; axis++) {
                miss += mbj_abs(offset[axis] - approach->stride[axis]) >> patch->grid[axis];
            }
            int angle = mbj_angle_class(patch, pivot, offer, other);
            int valence = mbj_limit(patch->points[pivot].corner_count - 1, MBJ_PIVOT_VALENCES - 1);
            if (mbj_code_answer(
                    patch, MBJ_VALUE_CLOSES,
                    MBJ_ANGLES * MBJ_PIVOT_VALENCES * place + MBJ_PIVOT_VALENCES * angle + valence,
                    MBJ_MISS_SIZES * (2 * place + side) + mbj_magnitude(miss, MBJ_MISS_SIZES - 1),
                    wanted == offer)) {
                return offer;
            }
        }
        approach->refused[side] = offer;
        pivot = approach->first;
        other = approach->from;
    }
    return 0;
}

/* Codes one axis of the new point, and returns whether it is not where it was expected. The sign is
 * turned to agree with the stride, or else the edge, or else their normal. `progress` is 0 for the
 * first axis, and then 1 + whether any before it missed. */
static int mbj_code_axis(mbj_patch *patch, mbj_approach *approach, int axis, int progress) {
    int is_off_grid = approach->point.is_off_grid;
    int shift = is_off_grid ? 0 : patch->grid[axis];
    int stride = approach->stride[axis], edge = approach->edge[axis];
    int normal = approach->normal[axis];
    int sign = (stride ? stride : edge ? edge : normal) < 0 ? -1 : 1;
    int expected = (patch->points[approach->from].position[axis] + stride) >> shift;

    mbj_value_kind kind = is_off_grid ? MBJ_VALUE_FREE_STEP
                          : axis == 1 ? MBJ_VALUE_RISE
                                      : MBJ_VALUE_GRID_STEP;
    int is_fourth = approach->role == MBJ_CORNER_FOURTH;
    int step_role = approach->role < MBJ_CORNER_TIP ? MBJ_STEP_ROLES - 1 : is_fourth;
    int lean = normal ? 1 + (normal * sign > 0) : 0;
    int first = MBJ_STRIDE_SIZES * (MBJ_PROGRESSES * is_fourth + progress) +
                mbj_magnitude(stride >> shift, MBJ_STRIDE_SIZES - 1);
    int second = MBJ_EDGE_SIZES * (MBJ_LEANS * step_role + lean) +
                 mbj_magnitude(edge >> shift, MBJ_EDGE_SIZES - 1);
    int16_t *value = &approach->point.position[axis];
    int miss = (int16_t)(*value - mbj_shift_left(expected, shift)) >> shift;
    miss = sign * mbj_code_number(patch, kind, first, second, sign * miss);
    *value = (int16_t)mbj_shift_left(expected + miss, shift);
    return miss != 0;
}

/* Offers the recent points in the new one's column, the latest first. */
static uint32_t mbj_code_column(mbj_patch *patch, const mbj_approach *approach, uint32_t wanted) {
    enum { RECENT_POINTS = 128 };
    const int16_t *column = approach->point.position;
    uint32_t count = patch->counts.points;
    for (uint32_t offer = count; offer && count - offer < RECENT_POINTS; offer--) {
        const mbj_point *point = &patch->points[offer];
        if (point->position[0] == column[0] && point->position[2] == column[2]) {
            int is_ruled_out = offer == approach->from || offer == approach->first ||
                               offer == approach->refused[0] || offer == approach->refused[1];
            int miss = point->position[1] - patch->points[approach->from].position[1] -
                       approach->stride[1];
            if (!is_ruled_out &&
                mbj_code_answer(patch, MBJ_VALUE_IN_COLUMN,
                                MBJ_RISE_SIZES * approach->role +
                                    mbj_magnitude(miss >> patch->grid[1], MBJ_RISE_SIZES - 1),
                                point->corner_count, wanted == offer)) {
                return offer;
            }
        }
    }
    return 0;
}

static uint32_t mbj_code_old_point(mbj_patch *patch, int situation, uint32_t wanted) {
    uint32_t count = patch->counts.points;
    if (!mbj_code_flag(patch, MBJ_FLAG_OLD_POINT, situation, wanted <= count)) {
        return 0;
    }
    return count - mbj_code_up_to(patch, MBJ_COUNT_POINTS_BACK, count, count - wanted);
}

static uint32_t mbj_code_point(mbj_patch *patch, mbj_approach *approach, uint32_t wanted) {
    enum { AFTER_COLUMN = MBJ_CORNER_ROLES }; /* a situation beside the roles */
    mbj_point *point = &approach->point;
    mbj_copy(point->position, patch->points[wanted].position, sizeof point->position);
    point->is_off_grid =
        patch->grid[0] == 0 ||
        mbj_code_flag(patch, MBJ_FLAG_OFF_GRID, patch->points[approach->from].is_off_grid,
                      patch->points[wanted].is_off_grid);
    uint32_t found = point->is_off_grid ? mbj_code_old_point(patch, approach->role, wanted) : 0;
    if (found) {
        return found;
    }
    mbj_cross(approach->stride, approach->edge, approach->normal);
    int leads = mbj_abs(approach->stride[2]) > mbj_abs(approach->stride[0]) ? 2 : 0;
    int has_missed = mbj_code_axis(patch, approach, leads, 0);
    has_missed |= mbj_code_axis(patch, approach, 2 - leads, 1 + has_missed);
    if (!point->is_off_grid) {
        found = mbj_code_column(patch, approach, wanted);
        found = found ? found : mbj_code_old_point(patch, AFTER_COLUMN, wanted);
    }
    if (found) {
        return found;
    }
    mbj_code_axis(patch, approach, 1, 1 + has_missed);
    if (patch->counts.points == patch->room.points) {
        patch->is_damaged = 1;
        return 0;
    }
    patch->points[++patch->counts.points] = *point;
    return patch->counts.points;
}

/* ---- Faces ---- */

/* Whether face `number` lies across an open edge. Its first two corners are then that edge's. */
static int mbj_code_gate(mbj_patch *patch, uint32_t number, uint32_t gate) {
    mbj_corner *corners = &patch->corners[MBJ_QUAD * number];
    const mbj_face *beside = &patch->faces[gate / MBJ_QUAD];
    uint32_t start = patch->corners[gate].point, end = mbj_point_after(patch, gate, MBJ_NEXT);
    const mbj_point *a = &patch->points[start], *b = &patch->points[end];
    int valences = MBJ_GATE_VALENCES * mbj_limit(a->corner_count - 1, MBJ_GATE_VALENCES - 1) +
                   mbj_limit(b->corner_count - 1, MBJ_GATE_VALENCES - 1);
    int slope = a->position[1] == b->position[1] ? 0 : 1 + (a->position[1] < b->position[1]);
    if (!mbj_code_answer(patch, MBJ_VALUE_HAS_FACE,
                         MBJ_GATE_VALENCES * MBJ_GATE_VALENCES * (beside->corner_count - 3) +
                             valences,
                         a->is_off_grid ? 0 : 1 + MBJ_GATE_SLOPES * beside->facing + slope,
                         corners[0].point == end && corners[1].point == start &&
                             patch->faces[number].lod == beside->lod)) {
        return 0;
    }
    corners[0].point = (uint16_t)end;
    corners[1].point = (uint16_t)start;
    return 1;
}

/* `gate` is 0 for a face that lies across no edge. */
static void mbj_code_face(mbj_patch *patch, uint32_t number, uint32_t gate) {
    mbj_face *face = &patch->faces[number];
    const mbj_face *beside = &patch->faces[gate / MBJ_QUAD];
    mbj_corner *corners = &patch->corners[MBJ_QUAD * number];
    face->lod = gate ? beside->lod
                     : (uint8_t)mbj_code_up_to(patch, MBJ_COUNT_LOD, MBJ_MAX_LODS - 1, face->lod);
    patch->lod = face->lod;
    int is_beside_triangle = beside->corner_count < MBJ_QUAD;
    int is_quad = mbj_code_flag(patch, MBJ_FLAG_QUAD, 2 * beside->facing + is_beside_triangle,
                                face->corner_count == MBJ_QUAD);
    face->corner_count = (uint8_t)(3 + is_quad);

    for (int c = gate ? 2 : 0; c < face->corner_count; c++) {
        mbj_approach approach;
        mbj_clear(&approach, sizeof approach);
        approach.role = c < 2 ? c : c + is_quad;
        approach.from = c > 0 ? corners[c - 1].point : patch->counts.points;
        if (c > 1) {
            approach.first = corners[0].point;
            approach.before = corners[c - 2].point;
            mbj_point_offset(patch, approach.before, approach.from, approach.edge);
        }
        if (c == 3) {
            mbj_point_offset(patch, approach.before, approach.first, approach.stride);
        } else if (gate) { /* on across the gate; two triangles make a parallelogram */
            mbj_point_offset(patch, mbj_point_after(patch, gate, MBJ_PREVIOUS),
                             is_beside_triangle && !is_quad ? approach.first : approach.from,
                             approach.stride);
        }
        uint32_t point = mbj_code_closing(patch, &approach, corners[c].point);
        corners[c].point =
            (uint16_t)(point ? point : mbj_code_point(patch, &approach, corners[c].point));
    }
    mbj_link_face(patch, number);
}

static void mbj_code_shape(mbj_patch *patch) {
    uint32_t gate = MBJ_QUAD;
    for (uint32_t number = 1; number <= patch->counts.faces && !patch->is_damaged; number++) {
        while (gate < MBJ_QUAD * number &&
               !(mbj_is_open(patch, gate) && mbj_code_gate(patch, number, gate))) {
            gate++;
        }
        mbj_code_face(patch, number, gate < MBJ_QUAD * number ? gate++ : 0);
    }
}

#endif
