/* Puts a static or skinned model's rest pose in fixed point, with as few bits as its share of the
 * tolerance allows. */
#include "pack/encoded.h"

#include "mbj.h"
#include "mbj_private.h"
#include "pack/tracks/angles.h"

#include <string.h>

/* Room in the 16-bit positions for blends and overrides that reach further than any clip. It is
 * given up where the tolerance would span too few steps. */
#define SPARE_REACH 1.5
enum { LEAST_STEPS_IN_TOLERANCE = 16, WIDEST_SPACING = 4096 };

/* Likewise in the matrices, for scales between the measured moments and in blends. */
#define SPARE_GAIN 1.25F

#define WEIGHT_SHARE 0.15F /* of the tolerance */
enum { LEAST_WEIGHT_BITS = 3, WEIGHT_MOMENTS = 96 };

static uint32_t palette_entry(const Model *model, const Influence *influence, uint32_t i) {
    return influence->count ? influence->joints[i] : model->joint_count;
}

/* The box of the drawn points that follow each palette entry. Also picks the anchor. */
static Box *measure_joints(Encoded *encoded, Arena *arena) {
    const Model *model = encoded->model;
    Box *boxes = ARENA_NEW(arena, Box, model->joint_count + 1);
    uint32_t *counts = ARENA_NEW(arena, uint32_t, model->joint_count + 1);
    for (uint32_t j = 0; j <= model->joint_count; j++) {
        boxes[j] = BOX_EMPTY;
    }
    for (uint32_t p = 0; p < model->point_count; p++) {
        const Influence *influence = &model->influences[p];
        for (uint32_t i = 0; encoded->point_lods[p] != NONE && (i == 0 || i < influence->count);
             i++) {
            uint32_t entry = palette_entry(model, influence, i);
            boxes[entry] = box_add(boxes[entry], model->points[p]);
            if (++counts[entry] > counts[encoded->anchor]) {
                encoded->anchor = entry;
            }
        }
    }
    return boxes;
}

static Vec3 box_centre(Box box) {
    return box.min.x <= box.max.x ? vec3_lerp(box.min, box.max, 0.5F) : (Vec3){0, 0, 0};
}

static Vec3 moved(const Poser *poser, uint32_t entry, Vec3 point) {
    return entry < poser->model->joint_count ? affine_apply(&poser->palette[entry], point) : point;
}

static float joint_gain(const Encoded *encoded, const Poser *poser, uint32_t entry) {
    bool is_scaled = encoded->animation_codec == MBJ_CODEC_SCALED_TRACKS;
    return is_scaled && entry < poser->model->joint_count ? affine_gain(&poser->globals[entry]) : 1;
}

/* Widens the two lengths of grid_create() to hold every pose, and finds the gains. */
static void measure_motion(Encoded *encoded, Vec3 origin, float *reach, float *farthest) {
    Arena *scratch = encoded->job->scratch;
    const Model *model = encoded->model;
    const Box *boxes = measure_joints(encoded, scratch);
    Poser poser = poser_create(scratch, model);
    encoded->gains = ARENA_NEW(encoded->arena, float, model->joint_count + 1);
    uint32_t moment_count;
    const Moment *moments = model_moments(scratch, model, &moment_count);
    for (uint32_t m = 0; m < moment_count; m++) {
        poser_move_joints(&poser, moments[m]);
        Vec3 posed_origin = moved(&poser, encoded->anchor, origin);
        for (uint32_t j = 0; j <= model->joint_count; j++) {
            float gain = joint_gain(encoded, &poser, j);
            encoded->gains[j] = max_float(encoded->gains[j], gain);
            if (boxes[j].min.x <= boxes[j].max.x) {
                Vec3 centre = vec3_sub(moved(&poser, j, box_centre(boxes[j])), posed_origin);
                float radius = gain * vec3_distance(boxes[j].min, boxes[j].max) / 2;
                *reach = max_float(*reach, largest_axis(centre) + radius);
            }
            *farthest = max_float(*farthest, largest_axis(moved(&poser, j, origin)));
            if (j < model->joint_count) {
                *farthest = max_float(*farthest, largest_axis(poser.globals[j].translation));
            }
        }
    }
}

static void choose_grid(Encoded *encoded) {
    const Model *model = encoded->model;
    Box box = BOX_EMPTY;
    for (uint32_t p = 0; p < model->point_count; p++) {
        if (encoded->point_lods[p] != NONE) {
            box = box_add(box, model->points[p]);
        }
    }
    Vec3 origin = box_centre(box);
    float reach = max_float(box_longest_side(box), encoded->size) / 2;
    float farthest = largest_axis(origin);
    if (model->kind == MODEL_SKINNED) {
        measure_motion(encoded, origin, &reach, &farthest);
    }
    /* Rounding may push a point outward by up to the tolerance. */
    reach += min_float(encoded->aim, reach);
    encoded->grid = grid_create(reach * SPARE_REACH, farthest);
    if (model->kind == MODEL_STATIC ||
        encoded->aim < LEAST_STEPS_IN_TOLERANCE * encoded->grid.step) {
        encoded->grid = grid_create(reach, farthest);
    }
    grid_set_origin(&encoded->grid, origin);
}

/* Mesh and tracks each save bits with the logarithm of their share of the tolerance, so the best
 * shares are in proportion to how many values each has. */
static double mesh_share(const Encoded *encoded) {
    const double values_per_joint_frame = 0.8;
    const Model *model = encoded->model;
    uint32_t span_count;
    const FrameSpan *spans = model_spans(encoded->job->scratch, model, &span_count);
    double frames = 0;
    for (uint32_t s = 0; s < span_count; s++) {
        frames += spans[s].last - spans[s].first + 1;
    }
    if (frames == 0) {
        return 0.999;
    }
    double mesh_values = 3.0 * model->point_count + 1;
    double share =
        mesh_values / (mesh_values + values_per_joint_frame * frames * model->joint_count);
    return fmin(fmax(share, 0.1), 0.7);
}

/* Matrices hold less than 2 before their shift. */
static void choose_matrix_shift(Encoded *encoded) {
    for (uint32_t j = 0; j < encoded->model->joint_count; j++) {
        while (encoded->gains[j] * SPARE_GAIN >= (float)(2 << encoded->matrix_shift) &&
               encoded->matrix_shift < MBJ_MAX_MATRIX_SHIFT) {
            encoded->matrix_shift++;
        }
    }
}

/* The most that scale enlarges an error in a point's rest position. */
static float point_gain(const Encoded *encoded, uint32_t point) {
    if (encoded->animation_codec != MBJ_CODEC_SCALED_TRACKS) {
        return 1;
    }
    const Influence *influence = &encoded->model->influences[point];
    float gain = 0;
    for (uint32_t i = 0; i < influence->count; i++) {
        gain += influence->weights[i] * encoded->gains[influence->joints[i]];
    }
    return max_float(gain, 1);
}

static void quantize_positions(Encoded *encoded) {
    const Model *model = encoded->model;
    const Grid *grid = &encoded->grid;
    float gain = 1;
    for (uint32_t p = 0; p < model->point_count; p++) {
        gain = max_float(gain, encoded->point_lods[p] == NONE ? 1 : point_gain(encoded, p));
    }
    /* A cube's corner is sqrt(3) / 2 of its side from its centre. */
    double spacing = floor(mesh_share(encoded) * encoded->aim / gain / grid->step * 2 / sqrt(3));
    bool is_exact = model->precision.grid >= grid->step;
    spacing = is_exact ? 1 : fmin(fmax(spacing, 1), WIDEST_SPACING);
    for (uint32_t p = 0; p < model->point_count; p++) {
        if (encoded->point_lods[p] == NONE) {
            continue;
        }
        int16_t *position = encoded->points[p].position;
        for (int axis = 0; axis < 3; axis++) {
            double steps = round(grid_steps(grid, model->points[p], axis) / spacing) * spacing;
            position[axis] = (int16_t)fmin(fmax(steps, INT16_MIN), INT16_MAX);
        }
        float error = vec3_distance(grid_point(grid, position), model->points[p]);
        encoded->mesh_error = max_float(encoded->mesh_error, error * point_gain(encoded, p));
    }
}

/* Rounding the running sum keeps the total at exactly one. */
static void quantize_influence(const Model *model, const Influence *influence, uint32_t bits,
                               FixedPoint *point) {
    uint32_t scale = 1U << bits;
    uint32_t given = 0;
    float sum = 0;
    memset(point->joints, 0, sizeof point->joints);
    memset(point->weights, 0, sizeof point->weights);
    point->influence_count = 0;
    for (uint32_t i = 0; given < scale; i++) {
        sum += influence->weights[i];
        bool is_last = i + 1 >= influence->count;
        uint32_t total = is_last ? scale : (uint32_t)lroundf(min_float(sum, 1) * (float)scale);
        if (total <= given) {
            continue;
        }
        uint16_t entry = (uint16_t)palette_entry(model, influence, i);
        uint32_t at = point->influence_count++;
        for (; at > 0 && point->joints[at - 1] > entry; at--) {
            point->joints[at] = point->joints[at - 1];
            point->weights[at] = point->weights[at - 1];
        }
        point->joints[at] = entry;
        point->weights[at] = (int16_t)((total - given) << (MBJ_WEIGHT_BITS - bits));
        given = total;
    }
}

static float measure_weight_error(const Encoded *encoded, Poser *poser, const Moment *moments,
                                  uint32_t moment_count) {
    const Model *model = encoded->model;
    float worst = 0;
    for (uint32_t m = 0; m < moment_count; m += 1 + moment_count / WEIGHT_MOMENTS) {
        const Vec3 *exact = poser_pose(poser, moments[m]);
        for (uint32_t p = 0; p < model->point_count; p++) {
            const FixedPoint *point = &encoded->points[p];
            if (model->influences[p].count < 2 || encoded->point_lods[p] == NONE) {
                continue;
            }
            Vec3 error = {0, 0, 0};
            for (uint32_t i = 0; i < point->influence_count; i++) {
                Vec3 away = vec3_sub(moved(poser, point->joints[i], model->points[p]), exact[p]);
                error =
                    vec3_add(error, vec3_scale(away, (float)point->weights[i] / MBJ_WEIGHT_ONE));
            }
            worst = max_float(worst, vec3_length(error));
        }
    }
    return worst;
}

static void quantize_weights(Encoded *encoded) {
    const Model *model = encoded->model;
    Poser poser = poser_create(encoded->job->scratch, model);
    uint32_t moment_count;
    const Moment *moments = model_moments(encoded->job->scratch, model, &moment_count);
    /* With no clips to measure on, the game will pose it in ways unknown. */
    uint32_t bits = moment_count > 1 ? LEAST_WEIGHT_BITS : 8;
    for (;; bits++) {
        bool is_blended = false;
        for (uint32_t p = 0; p < model->point_count; p++) {
            quantize_influence(model, &model->influences[p], bits, &encoded->points[p]);
            is_blended |= model->influences[p].count > 1;
        }
        encoded->weight_error =
            is_blended ? measure_weight_error(encoded, &poser, moments, moment_count) : 0;
        if (encoded->weight_error <= WEIGHT_SHARE * encoded->aim || bits == MBJ_WEIGHT_BITS) {
            break;
        }
    }
    encoded->weight_bits = bits;
}

/* Each joint is rounded against its rounded parent, so that errors do not add up along a chain. */
static void quantize_joints(Encoded *encoded) {
    const Model *model = encoded->model;
    const Grid *grid = &encoded->grid;
    const int dropped_bits = MBJ_ANGLE_BITS - MBJ_BIND_ANGLE_BITS;
    const Rigid *exact = poser_create(encoded->job->scratch, model).unscaled;
    Rigid *rounded = ARENA_NEW(encoded->job->scratch, Rigid, model->joint_count);
    encoded->joints = ARENA_NEW(encoded->arena, FixedJoint, model->joint_count);
    for (uint32_t j = 0; j < model->joint_count; j++) {
        FixedJoint *joint = &encoded->joints[j];
        int32_t parent_index = model->joints[j].parent;
        Rigid parent = parent_index == NONE ? RIGID_IDENTITY : rounded[parent_index];
        Rigid local = rigid_mul(rigid_inverse(parent), exact[j]);
        double angles[3] = {0, 0, 0};
        int32_t fine_angles[3];
        float translation[3];
        angles_follow(local.rotation, angles);
        for (int axis = 0; axis < 3; axis++) {
            double steps = round(vec3_axis(local.translation, axis) / grid->step);
            joint->angles[axis] = (int32_t)lround(ldexp(angles[axis], -dropped_bits));
            joint->translation[axis] = (int32_t)(uint32_t)llround(ldexp(steps, grid->shift));
            fine_angles[axis] = joint->angles[axis] * (1 << dropped_bits);
            translation[axis] = (float)(steps * grid->step);
        }
        int32_t rotation[4];
        mbj_rotation_from_angles(fine_angles, rotation);
        joint->bind =
            (Rigid){quat_from_fixed(rotation), {translation[0], translation[1], translation[2]}};
        rounded[j] = rigid_mul(parent, joint->bind);
    }
}

void quantize_rest_pose(Encoded *encoded) {
    ArenaMark mark = arena_mark(encoded->job->scratch);
    choose_grid(encoded);
    quantize_positions(encoded);
    if (encoded->model->kind == MODEL_SKINNED) {
        quantize_weights(encoded);
        quantize_joints(encoded);
        choose_matrix_shift(encoded);
    }
    arena_rewind(encoded->job->scratch, mark);
}
