/* Turns targets into triangle counts, and makes each LOD by going on from the one before it. */
#include "lod/lod.h"

#include "base/integer.h"
#include "base/progress.h"
#include "lod/measure.h"
#include "lod/reduce.h"

#include <float.h>

/* The search sees a few poses and samples, so it aims this far inside an error target. */
#define BARRIER_SHARE 0.85F
/* 0.29 * 100 is a little under 29 in floating point. */
#define SHARE_ROUNDING 1e-9
/* The bisection for the fewest triangles within an error ends within this share of them. */
enum { BISECTION_PARTS = 64 };
/* A sequence's stages end at this part of the triangles; a smaller cut takes longer. */
enum { SEQUENCE_PARTS = 20 };

/* The pictures that errors are stated for. The most pixels are as many as a skin has texels. */
enum { VIEW_SETS = 4, QUICK_VIEW_SETS = 1 };
#define PIXELS_PER_TRIANGLE 100.0F
#define QUICK_PIXELS_PER_TRIANGLE 25.0F
#define MOST_PIXELS 65536.0F

typedef struct {
    Reduction reduction;
    PictureError picture;
} Stage;

/* A reduction's state at its start, and after each whole step. */
typedef struct {
    Stage *items;
    uint32_t count;
} Stages;

struct LodSequence {
    const char *path;
    Model model;
    Stages stages; /* none if the model has no triangles */
};

uint32_t lod_triangle_goal(LodTarget target, uint32_t triangle_count) {
    double goal = target.value;
    if (target.kind == LOD_SHARE) {
        goal = target.value * triangle_count + SHARE_ROUNDING;
    }
    return goal < triangle_count ? (uint32_t)goal : triangle_count;
}

bool lod_is_finer(LodTarget a, LodTarget b, uint32_t triangle_count) {
    if (a.kind == LOD_ERROR || b.kind == LOD_ERROR) {
        return a.kind == b.kind && a.value < b.value;
    }
    return lod_triangle_goal(a, triangle_count) > lod_triangle_goal(b, triangle_count);
}

/* Errors and counts are sorted apart, each within the places that it was given. */
static void sort_targets(LodTarget *targets, uint32_t count, uint32_t triangle_count) {
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t later = i + 1; later < count; later++) {
            LodTarget a = targets[i];
            LodTarget b = targets[later];
            if (lod_is_finer(b, a, triangle_count)) {
                targets[i] = b;
                targets[later] = a;
            }
        }
    }
}

static PictureError measure_picture(Arena *scratch, const ReductionInput *input,
                                    const Wedges *wedges, const ReducedMesh *reduced) {
    bool is_quick = input->fast || input->is_in_level;
    float surface_pixels = (float)input->source.triangle_count *
                           (is_quick ? QUICK_PIXELS_PER_TRIANGLE : PIXELS_PER_TRIANGLE);
    return picture_error(scratch, &input->scene, wedges, reduced,
                         is_quick ? QUICK_VIEW_SETS : VIEW_SETS,
                         min_float(surface_pixels, MOST_PIXELS));
}

/* The reduced mesh as a LOD of `model`, with its error. If the source is itself a reduction, its
 * error is added. */
static Lod measured_lod(Arena *arena, Arena *scratch, const Reduction *reduction,
                        const Model *model, float give_up) {
    const Source *source = &reduction->input->source;
    const Lod *full = source->model->lods;
    Lod lod = reduced_mesh_to_lod(arena, scratch, reduction->wedges, &reduction->reduced);
    if (lod.triangle_count == 0) {
        /* No triangle has three distinct vertices, so none is ever seen and any will do. */
        lod = (Lod){.triangles = full->triangles, .triangle_count = 1};
    }
    lod.error = full->error + measure_largest(scratch, source, model, &lod, give_up - full->error);
    return lod;
}

/* A copy of the last stage on the way to `goal`, taken on to that. */
static Reduction finish_from(Arena *scratch, const Stages *stages, uint32_t goal) {
    const Stage *stage = stages->items;
    while (stage + 1 < stages->items + stages->count &&
           reduction_has_step(&stage->reduction, goal)) {
        stage++;
    }
    Reduction reduction = reduction_copy(scratch, &stage->reduction);
    reduction_finish(scratch, scratch, &reduction, goal);
    return reduction;
}

static Stages stages_create(Arena *arena, Arena *scratch, Reduction reduction, uint32_t least) {
    Stages stages = {0};
    for (;;) {
        ARENA_PUSH(arena, stages.items, stages.count)->reduction = reduction;
        if (reduction.is_stuck || reduction.reduced.live_count <= least) {
            return stages;
        }
        reduction = reduction_copy(arena, &reduction);
        reduction_step(arena, scratch, &reduction);
    }
}

/* The error does not always grow as triangles go, so this finds a low count, if not the lowest. */
static uint32_t goal_within(Arena *scratch, const Stages *stages, const Model *model,
                            uint32_t holds, float limit) {
    uint32_t fails = 0;
    while (holds - fails > 1 + holds / BISECTION_PARTS) {
        ArenaMark mark = arena_mark(scratch);
        uint32_t goal = fails + (holds - fails) / 2;
        Reduction trial = finish_from(scratch, stages, goal);
        if (measured_lod(scratch, scratch, &trial, model, limit).error <= limit) {
            holds = goal;
        } else {
            fails = goal;
        }
        arena_rewind(scratch, mark);
    }
    return holds;
}

/* Moves the model's points, if the reduction may. */
static Lod keep_lod(Job *job, const Reduction *reduction, Model *model) {
    const ReductionInput *input = reduction->input;
    const ReducedMesh *reduced = &reduction->reduced;
    if (reduction->is_finest && reduced->offsets) {
        poses_move_points(job->arena, job->scratch, &input->source, input->neighbourhoods,
                          reduced->offsets, model);
    }
    Lod lod = measured_lod(job->arena, job->scratch, reduction, model, INFINITY);
    lod.picture = measure_picture(job->scratch, input, reduction->wedges, reduced);
    return lod;
}

static void warn_if_missed(Job *job, const char *path, const Lod *lod, uint32_t goal) {
    if (lod->triangle_count > goal) {
        job_warn(job, path,
                 "a level of detail has more triangles than were asked for, as it must keep a "
                 "room's borders, a dense tangle or its last triangles");
    }
}

/* Takes the reduction to the fewest triangles within a distance. False if that is no fewer. */
static bool reduce_within(Arena *scratch, Reduction *reduction, const Model *model,
                          uint32_t finer_count, float limit) {
    const ReductionInput *input = reduction->input;
    Reduction bounded = *reduction;
    bounded.barrier = BARRIER_SHARE * max_float(limit - input->source.model->lods[0].error, 0);
    /* The fast way has no whole steps to keep. */
    Stages stages = stages_create(scratch, scratch, bounded, input->fast ? UINT32_MAX : 1);
    uint32_t goal = goal_within(scratch, &stages, model, finer_count, limit);
    if (goal == finer_count) {
        return false;
    }
    *reduction = finish_from(scratch, &stages, goal);
    reduction->barrier = INFINITY;
    return true;
}

/* A round takes time in proportion to its faces, and so do all that follow it. */
static void reduce_to_count(Job *job, Reduction *reduction, uint32_t goal) {
    const double rounds_left = 4;
    while (reduction_has_step(reduction, max_u32(goal, 1))) {
        Progress progress = progress_begin(job, rounds_left);
        progress_step(&progress, "reducing", 1);
        reduction_step(job->scratch, job->scratch, reduction);
        progress_step(&progress, "reducing", rounds_left - 1);
    }
    reduction_finish(job->scratch, job->scratch, reduction, goal);
}

/* Takes the reduction on from `finer`, and returns the new LOD. */
static Lod make_lod(Job *job, const char *path, Reduction *reduction, Model *model, Lod finer,
                    LodTarget target) {
    const Source *source = &reduction->input->source;
    uint32_t goal = lod_triangle_goal(target, source->triangle_count);
    Lod lod = finer;
    if (target.kind == LOD_ERROR) {
        float limit = (float)fmin(target.value * source->size, FLT_MAX);
        if (reduce_within(job->scratch, reduction, model, finer.triangle_count, limit)) {
            lod = keep_lod(job, reduction, model);
        }
    } else if (goal < finer.triangle_count) {
        reduce_to_count(job, reduction, goal);
        lod = keep_lod(job, reduction, model);
        warn_if_missed(job, path, &lod, goal);
    }
    reduction_commit(job->scratch, reduction, &lod);
    return lod;
}

static bool check_request(Job *job, LodRequest request) {
    uint32_t most = LIMIT_LODS - !request.replaces_source;
    if (request.count > most) {
        return job_fail_usage(job, "%u levels of detail were asked for; the limit is %u",
                              request.count, most);
    }
    for (uint32_t i = 0; i < request.count; i++) {
        if (!(request.targets[i].value >= 0 && isfinite(request.targets[i].value))) {
            return job_fail_usage(job, "a level of detail's target is negative, NaN or infinite");
        }
    }
    return true;
}

bool lod_generate(Job *job, const Asset *asset, Model *model, LodRequest request) {
    if (!check_request(job, request)) {
        return false;
    }
    const Model source = *model;
    uint32_t first = request.replaces_source && request.count > 0 ? 0 : 1;
    model->lod_count = first + request.count;
    for (uint32_t lod = 1; lod < model->lod_count; lod++) {
        model->lods[lod] = source.lods[0];
    }
    if (first == 0) {
        model->source_size = model_size(job->scratch, &source);
    }
    if (request.count == 0 || source.lods[0].triangle_count == 0) {
        return true;
    }
    ArenaMark mark = arena_mark(job->scratch);
    LodTarget *targets = ARENA_COPY(job->scratch, LodTarget, request.targets, request.count);
    sort_targets(targets, request.count, source.lods[0].triangle_count);
    Reduction reduction =
        reduction_create(job->scratch, reduction_input_create(job->scratch, asset, &source,
                                                              request.fast, first == 0));
    reduction.is_finest = first == 0;
    Lod lod = source.lods[0];
    Progress progress = progress_begin(job, request.count);
    for (uint32_t i = 0; i < request.count; i++) {
        progress_step(&progress, "reducing", 1);
        lod = make_lod(job, asset->source, &reduction, model, lod, targets[i]);
        model->lods[first + i] = lod;
    }
    arena_rewind(job->scratch, mark);
    return true;
}

LodSequence *lod_sequence_create(Job *job, const Asset *asset, const Model *model, bool fast) {
    LodSequence *sequence = ARENA_NEW(job->arena, LodSequence, 1);
    *sequence = (LodSequence){.path = asset->source, .model = *model};
    uint32_t triangle_count = model->lods[0].triangle_count;
    if (triangle_count == 0) {
        return sequence;
    }
    ArenaMark mark = arena_mark(job->scratch);
    const ReductionInput *input =
        reduction_input_create(job->arena, asset, &sequence->model, fast, true);
    Reduction reduction = reduction_create(job->arena, input);
    reduction.is_finest = true;
    Stages stages =
        stages_create(job->arena, job->scratch, reduction, 1 + triangle_count / SEQUENCE_PARTS);
    for (Stage *stage = stages.items + 1; stage < stages.items + stages.count; stage++) {
        stage->picture = measure_picture(job->scratch, input, stage->reduction.wedges,
                                         &stage->reduction.reduced);
    }
    sequence->stages = stages;
    arena_rewind(job->scratch, mark);
    return sequence;
}

Model lod_sequence_cut(Job *job, const LodSequence *sequence, uint32_t triangles) {
    Model model = sequence->model;
    model.lod_count = 1;
    model.source_size = model_size(job->scratch, &model);
    if (triangles < model.lods[0].triangle_count) {
        ArenaMark mark = arena_mark(job->scratch);
        Reduction reduction = finish_from(job->scratch, &sequence->stages, triangles);
        model.lods[0] = keep_lod(job, &reduction, &model);
        arena_rewind(job->scratch, mark);
        warn_if_missed(job, sequence->path, model.lods, triangles);
    }
    return model;
}

PictureError lod_sequence_picture(const LodSequence *sequence, uint32_t triangles) {
    PictureError error = {0, 0};
    for (uint32_t i = 1; i < sequence->stages.count; i++) {
        const Stage *stage = &sequence->stages.items[i];
        float above = (float)stage[-1].reduction.reduced.live_count;
        float below = (float)stage->reduction.reduced.live_count;
        float share = clamp_unit((above - (float)triangles) / (above - below));
        error.outline += share * (stage->picture.outline - error.outline);
        error.color += share * (stage->picture.color - error.color);
    }
    return error;
}

/* Spread through a ball of radius 1, by an additive sequence. */
static Vec3 next_jitter(uint32_t *index) {
    for (;;) {
        ++*index;
        Vec3 place = {sequence_term(*index, 0xD1B54A33U), sequence_term(*index, 0xABC98389U),
                      sequence_term(*index, 0x8CB92BA7U)};
        place = vec3_sub(vec3_scale(place, 2), UNIT_SCALE);
        if (vec3_dot(place, place) <= 1) {
            return place;
        }
    }
}

void lod_picture_jitter(Job *job, const Asset *asset, const Model *model, const float *lengths,
                        uint32_t count, PictureError *errors) {
    ArenaMark mark = arena_mark(job->scratch);
    const ReductionInput *input = reduction_input_create(job->scratch, asset, model, false, false);
    Reduction reduction = reduction_create(job->scratch, input);
    ReducedMesh *reduced = &reduction.reduced;
    reduced->offsets = ARENA_NEW(job->scratch, Vec3, input->source.vertex_count);
    for (uint32_t i = 0; i < count; i++) {
        float radius = min_float(lengths[i] / input->source.unit, 1);
        for (uint32_t v = 0, index = 0; v < input->source.vertex_count; v++) {
            reduced->offsets[v] = vec3_scale(next_jitter(&index), radius);
        }
        errors[i] = measure_picture(job->scratch, input, reduction.wedges, reduced);
    }
    arena_rewind(job->scratch, mark);
}
