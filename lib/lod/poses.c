/* A skinned vertex's axes are its joints'. In vertex animation they are the rotation that best
 * takes its neighbours from the rest pose to the current one, by polar decomposition. */
#include "lod/poses.h"

#include "base/integer.h"

#include <float.h>

enum { NEIGHBOUR_POSE_GROUPS = 2, POLAR_STEPS = 10 };

/* In units. Nearer vertices would turn the rounding of a source's frames into a tremble. */
#define NEAREST_NEIGHBOUR 0.03F
/* How much worse a neighbour is for moving to and fro than for being far away. */
#define STRAIN_WEIGHT 3.0F

static float neighbour_cost(const Poses *poses, uint32_t vertex, uint32_t neighbour) {
    Lanes least = lanes_of(INFINITY);
    Lanes most = lanes_of(0);
    for (uint32_t group = 0; group < poses->group_count; group++) {
        const Lanes3 *positions = poses->positions[group];
        Lanes squared = lanes3_squared_distance(positions[vertex], positions[neighbour]);
        least = lanes_min(least, squared);
        most = lanes_max(most, squared);
    }
    float furthest = sqrtf(lanes_largest(most));
    float nearest = sqrtf(-lanes_largest(-least));
    return furthest < NEAREST_NEIGHBOUR ? INFINITY
                                        : furthest + STRAIN_WEIGHT * (furthest - nearest);
}

/* The vertex itself fills the places that no other does. */
static Neighbourhood choose_neighbours(const Poses *poses, uint32_t vertex) {
    Neighbourhood best;
    float costs[NEIGHBOUR_COUNT];
    for (int i = 0; i < NEIGHBOUR_COUNT; i++) {
        best.vertices[i] = vertex;
        costs[i] = INFINITY;
    }
    for (uint32_t other = 0; other < poses->vertex_count; other++) {
        float cost = neighbour_cost(poses, vertex, other);
        for (int i = NEIGHBOUR_COUNT - 1; i >= 0 && cost < costs[i]; i--) {
            if (i + 1 < NEIGHBOUR_COUNT) {
                best.vertices[i + 1] = best.vertices[i];
                costs[i + 1] = costs[i];
            }
            best.vertices[i] = other;
            costs[i] = cost;
        }
    }
    return best;
}

Neighbourhood *neighbourhoods_find(Arena *arena, const Source *source) {
    Neighbourhood *neighbourhoods = ARENA_NEW(arena, Neighbourhood, source->vertex_count);
    if (source->model->kind == MODEL_VERTEX) {
        ArenaMark mark = arena_mark(arena);
        Poses poses = poses_create(arena, source, NEIGHBOUR_POSE_GROUPS, NULL);
        for (uint32_t v = 0; v < source->vertex_count; v++) {
            neighbourhoods[v] = choose_neighbours(&poses, v);
        }
        arena_rewind(arena, mark);
    }
    return neighbourhoods;
}

/* Scales a matrix to the norm of a rotation. Zeros stay zeros. */
static void normalize_axes(Lanes3 axes[3]) {
    Lanes squares = lanes_of(FLT_MIN);
    for (int axis = 0; axis < 3; axis++) {
        squares += lanes3_dot(axes[axis], axes[axis]) / 3;
    }
    for (int axis = 0; axis < 3; axis++) {
        axes[axis] = lanes3_scale(axes[axis], 1 / lanes_sqrt(squares));
    }
}

/* Newton's iteration, with the cofactors for the inverse, so that a flat matrix will do too. */
static void keep_rotation(Lanes3 axes[3]) {
    normalize_axes(axes);
    for (int step = 0; step < POLAR_STEPS; step++) {
        const Lanes3 before[3] = {axes[0], axes[1], axes[2]};
        for (int axis = 0; axis < 3; axis++) {
            Lanes3 cofactors = lanes3_cross(before[(axis + 1) % 3], before[(axis + 2) % 3]);
            axes[axis] = lanes3_add(before[axis], cofactors);
        }
        normalize_axes(axes);
    }
}

static void follow_neighbours(const Source *source, const Lanes3 *positions,
                              const Neighbourhood *neighbourhoods, uint32_t vertex,
                              Lanes3 axes[3]) {
    const Vec3 *rest = source->model->points;
    axes[0] = axes[1] = axes[2] = lanes3_of((Vec3){0, 0, 0});
    for (int i = 0; i < NEIGHBOUR_COUNT; i++) {
        uint32_t neighbour = neighbourhoods[vertex].vertices[i];
        Vec3 way = vec3_normalize(
            vec3_sub(rest[source->point_of[neighbour]], rest[source->point_of[vertex]]));
        Lanes3 posed = lanes3_sub(positions[neighbour], positions[vertex]);
        for (int axis = 0; axis < 3; axis++) {
            axes[axis] =
                lanes3_add(axes[axis], lanes3_scale(posed, lanes_of(vec3_axis(way, axis))));
        }
    }
    keep_rotation(axes);
}

/* Where a point's joints take a direction. */
static Vec3 follow_joints(const Poser *poser, uint32_t point, Vec3 way) {
    const Model *model = poser->model;
    if (model->kind != MODEL_SKINNED || model->influences[point].count == 0) {
        return way;
    }
    const Influence *influence = &model->influences[point];
    Vec3 sum = {0, 0, 0};
    for (uint32_t i = 0; i < influence->count; i++) {
        Vec3 turned = affine_rotate(&poser->palette[influence->joints[i]], way);
        sum = vec3_add(sum, vec3_scale(turned, influence->weights[i]));
    }
    return sum;
}

static void find_axes(const Source *source, Poser *poser, const Moment moments[LANE_COUNT],
                      const Lanes3 *positions, const Neighbourhood *neighbourhoods,
                      Lanes3 (*axes)[3]) {
    static const Vec3 ways[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    if (source->model->kind == MODEL_VERTEX) {
        for (uint32_t v = 0; v < source->vertex_count; v++) {
            follow_neighbours(source, positions, neighbourhoods, v, axes[v]);
        }
        return;
    }
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        poser_move_joints(poser, moments[lane]);
        for (uint32_t i = 0; i < 3 * source->vertex_count; i++) {
            Vec3 way = follow_joints(poser, source->point_of[i / 3], ways[i % 3]);
            lanes3_set(&axes[i / 3][i % 3], lane, way);
        }
    }
}

Poses poses_create(Arena *arena, const Source *source, uint32_t most_groups,
                   const Neighbourhood *neighbourhoods) {
    uint32_t needed = (source->moment_count + LANE_COUNT - 1) / LANE_COUNT;
    Poses poses = {.group_count = min_u32(needed, most_groups),
                   .vertex_count = source->vertex_count};
    uint32_t pose_count = poses.group_count * LANE_COUNT;
    Poser poser = poser_create(arena, source->model);
    for (uint32_t group = 0; group < poses.group_count; group++) {
        /* The middles of equal stretches, dealt out so that every group spans the animation. */
        Moment moments[LANE_COUNT];
        for (uint32_t lane = 0; lane < LANE_COUNT; lane++) {
            uint32_t stretch = lane * poses.group_count + group;
            moments[lane] =
                source->moments[(2 * stretch + 1) * source->moment_count / (2 * pose_count)];
        }
        poses.positions[group] = ARENA_NEW(arena, Lanes3, source->vertex_count);
        source_pose(source, &poser, moments, poses.positions[group], NULL);
        if (neighbourhoods) {
            poses.axes[group] = arena_alloc(arena, source->vertex_count, sizeof **poses.axes);
            find_axes(source, &poser, moments, poses.positions[group], neighbourhoods,
                      poses.axes[group]);
        }
    }
    return poses;
}

Poses poses_move(Arena *arena, const Poses *poses, const Vec3 *offsets) {
    Poses moved = {.group_count = poses->group_count, .vertex_count = poses->vertex_count};
    for (uint32_t group = 0; group < poses->group_count; group++) {
        moved.positions[group] = ARENA_NEW(arena, Lanes3, poses->vertex_count);
        for (uint32_t v = 0; v < poses->vertex_count; v++) {
            moved.positions[group][v] = poses_place(poses, group, v, offsets);
        }
    }
    return moved;
}

/* Gives every frame's points their offsets, in `moves`. */
static void turn_offsets(Arena *scratch, const Source *source, const Neighbourhood *neighbourhoods,
                         const Vec3 *offsets, Vec3 *moves) {
    const Model *model = source->model;
    Poser poser = poser_create(scratch, model);
    Lanes3 *positions = ARENA_NEW(scratch, Lanes3, source->vertex_count);
    for (uint32_t first = 0; first < model->frame_count; first += LANE_COUNT) {
        Moment moments[LANE_COUNT];
        for (uint32_t lane = 0; lane < LANE_COUNT; lane++) {
            moments[lane] = (Moment){0, (float)(first + lane)};
        }
        source_pose(source, &poser, moments, positions, NULL);
        for (uint32_t v = 0; v < source->vertex_count; v++) {
            Lanes3 axes[3];
            follow_neighbours(source, positions, neighbourhoods, v, axes);
            Lanes3 move = axes_apply(axes, offsets[v]);
            for (uint32_t lane = 0; lane < LANE_COUNT && first + lane < model->frame_count;
                 lane++) {
                moves[(size_t)(first + lane) * source->vertex_count + v] =
                    lanes3_get(move, (int)lane);
            }
        }
    }
}

void poses_move_points(Arena *arena, Arena *scratch, const Source *source,
                       const Neighbourhood *neighbourhoods, const Vec3 *offsets, Model *model) {
    model->points =
        ARENA_COPY(arena, Vec3, model->points, (size_t)model->frame_count * model->point_count);
    if (model->kind == MODEL_SKINNED) {
        model->influences = ARENA_COPY(arena, Influence, model->influences, model->point_count);
    }
    ArenaMark mark = arena_mark(scratch);
    const Vec3 *moves = offsets;
    if (model->kind == MODEL_VERTEX) {
        Vec3 *turned = ARENA_NEW(scratch, Vec3, (size_t)model->frame_count * source->vertex_count);
        turn_offsets(scratch, source, neighbourhoods, offsets, turned);
        moves = turned;
    }
    const bool *is_drawn = model_drawn_points(scratch, source->model);
    for (uint32_t p = 0; p < model->point_count; p++) {
        uint32_t vertex = source->vertex_of[p];
        if (!is_drawn[p] || largest_axis(offsets[vertex]) == 0) {
            continue;
        }
        for (size_t frame = 0; frame < model->frame_count; frame++) {
            Vec3 *point = &model->points[frame * model->point_count + p];
            Vec3 move = moves[frame * source->vertex_count + vertex];
            *point = vec3_add(*point, vec3_scale(move, source->unit));
        }
        /* Duplicates on different joints stay together only where the source has them. */
        if (model->kind == MODEL_SKINNED) {
            model->influences[p] = model->influences[source->point_of[vertex]];
        }
    }
    arena_rewind(scratch, mark);
}
