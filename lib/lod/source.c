/* Welds by refinement: points start out grouped by their rest position, and each pose splits off
 * those that leave their group. */
#include "lod/source.h"

#include "base/integer.h"
#include "base/intern.h"

#include <float.h>

enum {
    MOMENT_TRIANGLES = 1 << 22, /* moments times triangles that one measurement may take */
    LEAST_MOMENTS = 8,
    MOST_MOMENTS = 1024,
};

/* Duplicates with different joints drift apart by rounding, up to this share of a pose's size. */
#define DUPLICATE_DRIFT 1e-5F
/* Keeps squares finite, whatever a skeleton does to its points. */
#define LARGEST_OFFSET 1e3F

typedef struct {
    uint32_t group;
    Vec3 position;
} DuplicateKey;

/* A vertex between two frames moves in a straight line, so half frames add little. */
static void choose_moments(Arena *arena, Source *source) {
    Model model = *source->model;
    model.precision.whole_frames_only |= model.kind == MODEL_VERTEX;
    uint32_t count;
    Moment *moments = model_moments(arena, &model, &count);

    uint32_t most = MOMENT_TRIANGLES / (source->triangle_count + model.point_count);
    most = min_u32(max_u32(most, LEAST_MOMENTS), MOST_MOMENTS);
    if (count > most) {
        /* The rest pose, then a spread from the first frame to the last. */
        for (uint32_t i = 1; i < most; i++) {
            moments[i] = moments[1 + (uint64_t)(i - 1) * (count - 2) / (most - 2)];
        }
        count = most;
    }
    source->moments = moments;
    source->moment_count = count;
}

/* `leaders` holds the first point of each point's group. */
static void split_duplicates(Arena *arena, const Vec3 *points, uint32_t count, float drift,
                             uint32_t *leaders) {
    ArenaMark mark = arena_mark(arena);
    Interner leavers = {.arena = arena};
    for (uint32_t p = 0; p < count; p++) {
        if (leaders[p] == p || vec3_distance(points[p], points[leaders[p]]) <= drift) {
            continue;
        }
        /* Adding zero makes one key of -0 and 0. */
        DuplicateKey key = {leaders[p], vec3_add(points[p], (Vec3){0, 0, 0})};
        bool is_new;
        uint32_t entry = intern(&leavers, &key, sizeof key, &is_new);
        if (is_new) {
            leavers.entries[entry].value = p;
        }
        leaders[p] = leavers.entries[entry].value;
    }
    arena_rewind(arena, mark);
}

/* Also finds `unit`, which takes the same pass over the poses. */
static uint32_t *find_duplicates(Arena *arena, Source *source) {
    const Model *model = source->model;
    uint32_t *leaders = ARENA_NEW(arena, uint32_t, model->point_count);
    const bool *is_drawn = model_drawn_points(arena, model);
    Poser poser = poser_create(arena, model);
    bool is_skinned = model->kind == MODEL_SKINNED;
    uint32_t count = is_skinned ? source->moment_count : model->frame_count;
    source->unit = FLT_MIN;
    for (uint32_t i = 0; i < count; i++) {
        const Vec3 *points = is_skinned ? poser_pose(&poser, source->moments[i])
                                        : model->points + (size_t)i * model->point_count;
        float side = box_longest_side(drawn_box(points, is_drawn, model->point_count));
        source->unit = max_float(min_float(side, FLT_MAX), source->unit);
        float drift = is_skinned && i > 0 ? DUPLICATE_DRIFT * side : 0;
        split_duplicates(arena, points, model->point_count, drift, leaders);
    }
    return leaders;
}

/* Points that no triangle draws get no vertex. */
static void number_vertices(Arena *arena, Source *source, const uint32_t *leaders) {
    const Model *model = source->model;
    uint32_t *numbers = ARENA_NEW(arena, uint32_t, model->point_count); /* by leader, from 1 */
    source->vertex_of = ARENA_NEW(arena, uint32_t, model->point_count);
    source->point_of = ARENA_NEW(arena, uint32_t, model->point_count);
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        for (int c = 0; c < 3; c++) {
            uint32_t point = model->lods[0].triangles[t].corners[c].point;
            if (numbers[leaders[point]] == 0) {
                source->point_of[source->vertex_count++] = point;
                numbers[leaders[point]] = source->vertex_count;
            }
            source->vertex_of[point] = numbers[leaders[point]] - 1;
        }
    }
}

Source source_create(Arena *arena, const Model *model) {
    Source source = {.model = model, .triangle_count = model->lods[0].triangle_count};
    source.size = model_size(arena, model);
    choose_moments(arena, &source);
    number_vertices(arena, &source, find_duplicates(arena, &source));
    source.triples = source_triples(arena, &source, &model->lods[0]);
    return source;
}

Triple *source_triples(Arena *arena, const Source *source, const Lod *lod) {
    Triple *triples = ARENA_NEW(arena, Triple, lod->triangle_count);
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        for (int c = 0; c < 3; c++) {
            triples[t].vertices[c] = source->vertex_of[lod->triangles[t].corners[c].point];
        }
    }
    return triples;
}

static float to_units(const Source *source, float offset) {
    return clamp_float(offset / source->unit, -LARGEST_OFFSET, LARGEST_OFFSET);
}

static Vec3 pose_centre(const Source *source, const Vec3 *points) {
    Box box = BOX_EMPTY;
    for (uint32_t v = 0; v < source->vertex_count; v++) {
        box = box_add(box, points[source->point_of[v]]);
    }
    return vec3_lerp(box.min, box.max, 0.5F);
}

Lanes3 source_pose(const Source *source, Poser *poser, const Moment moments[LANE_COUNT],
                   Lanes3 *positions, const Lanes3 *centres) {
    Lanes3 used = lanes3_of((Vec3){0, 0, 0});
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        const Vec3 *points = poser_pose(poser, moments[lane]);
        Vec3 centre = centres ? lanes3_get(*centres, lane) : pose_centre(source, points);
        lanes3_set(&used, lane, centre);
        for (uint32_t v = 0; v < source->vertex_count; v++) {
            Vec3 offset = vec3_sub(points[source->point_of[v]], centre);
            lanes3_set(&positions[v], lane,
                       (Vec3){to_units(source, offset.x), to_units(source, offset.y),
                              to_units(source, offset.z)});
        }
    }
    return used;
}
