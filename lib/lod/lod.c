/* Turns targets into triangle counts, and makes each LOD from the one before it. */
#include "lod/lod.h"

#include "lod/measure.h"
#include "lod/reduce.h"

#include <float.h>

/* The search sees a few poses and samples, so it aims this far inside an error target. */
#define BARRIER_SHARE 0.85F
/* 0.29 * 100 is a little under 29 in floating point. */
#define SHARE_ROUNDING 1e-9
/* The hunt for the fewest triangles within an error ends within this share of them. */
enum { BISECTION_PARTS = 64 };

struct LodSequence {
    Model model;
    Source source;
    Reduction reduction;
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

/* A source that is itself a reduction passes its own error on. */
static Lod measured_cut(Arena *scratch, const Reduction *reduction, uint32_t goal, float give_up) {
    Lod lod = reduction_cut(scratch, reduction, goal);
    if (lod.triangle_count == reduction->finer.triangle_count) {
        return reduction->finer;
    }
    float inherited = reduction->source->model->lods[0].error;
    lod.error = inherited + measure_largest(scratch, reduction->source, &lod, give_up - inherited);
    return lod;
}

/* The error does not always grow as triangles go, so this finds a low count, if not the lowest. */
static uint32_t goal_within(Arena *scratch, const Reduction *reduction, float limit) {
    uint32_t fails = 0;
    uint32_t holds = reduction->finer.triangle_count;
    while (holds - fails > 1 + holds / BISECTION_PARTS) {
        ArenaMark mark = arena_mark(scratch);
        uint32_t goal = fails + (holds - fails) / 2;
        if (measured_cut(scratch, reduction, goal, limit).error <= limit) {
            holds = goal;
        } else {
            fails = goal;
        }
        arena_rewind(scratch, mark);
    }
    return holds;
}

static Lod keep_cut(Job *job, const Reduction *reduction, uint32_t goal) {
    ArenaMark mark = arena_mark(job->scratch);
    Lod lod = measured_cut(job->scratch, reduction, goal, INFINITY);
    lod.triangles = ARENA_COPY(job->arena, Triangle, lod.triangles, lod.triangle_count);
    arena_rewind(job->scratch, mark);
    return lod;
}

static Lod cut_to_count(Job *job, const char *path, const Reduction *reduction, uint32_t goal) {
    Lod lod = keep_cut(job, reduction, goal);
    if (lod.triangle_count > goal) {
        job_warn(job, path,
                 "a level of detail has more triangles than were asked for, as it must keep a "
                 "room's borders, a dense tangle or its last triangles");
    }
    return lod;
}

static Lod make_lod(Job *job, const char *path, Reduction reduction, LodTarget target) {
    const Source *source = reduction.source;
    if (target.kind != LOD_ERROR) {
        uint32_t goal = lod_triangle_goal(target, source->triangle_count);
        return cut_to_count(job, path, &reduction, goal);
    }
    ArenaMark mark = arena_mark(job->scratch);
    float limit = (float)fmin(target.value * source->size, FLT_MAX);
    reduction.barrier = BARRIER_SHARE * max_float(limit - source->model->lods[0].error, 0);
    reduction_prepare(job->scratch, job->scratch, &reduction);
    Lod lod = keep_cut(job, &reduction, goal_within(job->scratch, &reduction, limit));
    arena_rewind(job->scratch, mark);
    return lod;
}

static bool check_targets(Job *job, const LodTarget *targets, uint32_t count) {
    if (count >= LIMIT_LODS) {
        return job_fail_usage(job, "%u levels of detail were asked for; the limit is %d", count,
                              LIMIT_LODS - 1);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (!(targets[i].value >= 0 && isfinite(targets[i].value))) {
            return job_fail_usage(job, "a level of detail's target is negative, NaN or infinite");
        }
    }
    return true;
}

bool lod_generate(Job *job, const char *path, Model *model, const LodTarget *targets,
                  uint32_t count, bool fast) {
    if (!check_targets(job, targets, count)) {
        return false;
    }
    model->lod_count = 1 + count;
    for (uint32_t lod = 1; lod <= count; lod++) {
        model->lods[lod] = model->lods[0];
    }
    if (count == 0 || model->lods[0].triangle_count == 0) {
        return true;
    }
    ArenaMark mark = arena_mark(job->scratch);
    LodTarget *sorted = ARENA_COPY(job->scratch, LodTarget, targets, count);
    sort_targets(sorted, count, model->lods[0].triangle_count);
    Source source = source_create(job->scratch, model);
    for (uint32_t i = 0; i < count; i++) {
        job_progress(job, "reducing", i, count);
        Reduction reduction = {
            .source = &source, .finer = model->lods[i], .fast = fast, .barrier = INFINITY};
        model->lods[i + 1] = make_lod(job, path, reduction, sorted[i]);
    }
    job_progress(job, "reducing", count, count);
    arena_rewind(job->scratch, mark);
    return true;
}

LodSequence *lod_sequence_create(Job *job, const Model *model, bool fast) {
    LodSequence *sequence = ARENA_NEW(job->arena, LodSequence, 1);
    sequence->model = *model;
    sequence->reduction = (Reduction){
        .source = &sequence->source, .finer = model->lods[0], .fast = fast, .barrier = INFINITY};
    if (model->lods[0].triangle_count > 0) {
        ArenaMark mark = arena_mark(job->scratch);
        sequence->source = source_create(job->arena, &sequence->model);
        reduction_prepare(job->arena, job->scratch, &sequence->reduction);
        arena_rewind(job->scratch, mark);
    }
    return sequence;
}

void lod_sequence_cut(Job *job, const char *path, LodSequence *sequence, uint32_t triangles,
                      Model *model) {
    model->source_size = model_size(job->scratch, model);
    model->lods[0] = cut_to_count(job, path, &sequence->reduction, triangles);
    model->lod_count = 1;
}

float lod_sequence_rms(Job *job, LodSequence *sequence, uint32_t triangles) {
    if (triangles >= sequence->reduction.finer.triangle_count) {
        return 0;
    }
    ArenaMark mark = arena_mark(job->scratch);
    Lod lod = reduction_cut(job->scratch, &sequence->reduction, triangles);
    float rms = measure_rms(job->scratch, &sequence->source, &lod);
    arena_rewind(job->scratch, mark);
    return rms;
}
