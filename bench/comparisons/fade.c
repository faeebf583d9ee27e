/* A crowd in which every character cross-fades from its clip to the next, all the time. */
#include "bench.h"
#include "crowd.h"
#include "timing.h"

enum { FADE_MILLISECONDS = 256 };

typedef struct {
    Crowd from, to; /* each instance has a player in both */
    mbj_transform *joints, *other_joints;
    mbj_matrix *palette;
    uint32_t our_tick, their_tick;
} Fade;

typedef struct {
    int clip;
    uint32_t frame;
} Playing;

static void fade_ours(const Fade *fade, int instance, Playing from, Playing to, uint32_t weight) {
    const LoadedModel *loaded = &fade->from.subject->loaded;
    mbj_play_joints(fade->from.instances[instance].player, from.clip, from.frame, fade->joints);
    mbj_play_joints(fade->to.instances[instance].player, to.clip, to.frame, fade->other_joints);
    mbj_mix_joints(loaded->model, fade->joints, fade->other_joints, weight, MBJ_NONE);

    mbj_build_palette(loaded->model, fade->joints, fade->palette);
    mbj_skin_vertices(loaded->model, fade->palette, 0, loaded->pose);
}

static void fade_theirs(const Fade *fade, AnimatorMoment from, AnimatorMoment to, float share) {
    animator_fade(from, to, share);
    skinner_run(fade->from.baseline.skinner, fade->from.baseline.palette);
}

static AnimatorMoment their_moment(const Fade *fade, int clip, uint32_t milliseconds) {
    const FloatPlayer *player = &fade->from.baseline;
    const Clip *source = &subject_model(fade->from.subject)->clips[clip];
    return (AnimatorMoment){player->animators[source->timeline], source,
                            float_player_clip_frame(player, source, milliseconds)};
}

static Playing our_moment(const Fade *fade, int clip, uint32_t milliseconds) {
    const mbj_model *model = fade->from.subject->loaded.model;
    return (Playing){clip, mbj_clip_frame(model, clip, milliseconds, MBJ_LOOP)};
}

static void tick(const Fade *fade, uint32_t number, Side side) {
    uint32_t now = (uint32_t)((uint64_t)number * 1000 / TICKS_PER_SECOND);
    for (int i = 0; i < CROWD_SIZE; i++) {
        const Instance *a = &fade->from.instances[i];
        const Instance *b = &fade->from.instances[(i + 1) % CROWD_SIZE];
        uint32_t weight = (a->start + now) % FADE_MILLISECONDS * (MBJ_ONE / FADE_MILLISECONDS);
        if (side == SIDE_FLOAT) {
            fade_theirs(fade, their_moment(fade, a->clip, a->start + now),
                        their_moment(fade, b->clip, b->start + now), (float)weight / MBJ_ONE);
        } else {
            fade_ours(fade, i, our_moment(fade, a->clip, a->start + now),
                      our_moment(fade, b->clip, b->start + now), weight);
        }
    }
}

static void step_theirs(void *context) {
    Fade *fade = context;
    for (int i = 0; i < TICKS_PER_STEP; i++) {
        tick(fade, fade->their_tick++, SIDE_FLOAT);
    }
}

static void step_ours(void *context) {
    Fade *fade = context;
    for (int i = 0; i < TICKS_PER_STEP; i++) {
        tick(fade, fade->our_tick++, SIDE_FILE);
    }
}

/* At a fade's end, since in its middle the baseline's turns are not quite even. */
static void pose_both(void *context, int clip, float frame) {
    const Fade *fade = context;
    AnimatorMoment to = their_moment(fade, clip, 0);
    to.frame = frame;
    fade_theirs(fade, their_moment(fade, 0, 0), to, 1);
    fade_ours(fade, 0, (Playing){0, 0}, (Playing){clip, (uint32_t)(frame * MBJ_ONE)}, MBJ_ONE);
}

static bool measure(Job *job, const Subject *subject, Figures *figures) {
    Crowd from[SIDE_COUNT], to[SIDE_COUNT];
    if (!crowds_create(job, subject, from) || !crowds_create(job, subject, to)) {
        return false;
    }
    size_t count = (size_t)subject->loaded.model->palette_count;
    Fade fade = {.from = from[SIDE_FILE],
                 .to = to[SIDE_FILE],
                 .joints = ARENA_NEW(job->scratch, mbj_transform, count),
                 .other_joints = ARENA_NEW(job->scratch, mbj_transform, count),
                 .palette = ARENA_NEW(job->scratch, mbj_matrix, count)};
    Agreement agreement;
    if (!check_agreement(job, subject, &fade.from.baseline, pose_both, &fade, &agreement)) {
        return false;
    }
    Contender sides[] = {{step_theirs, &fade, 0}, {step_ours, &fade, 0}};
    race(sides, COUNT_OF(sides));
    double plain = MICRO * sides[0].seconds / TICKS_PER_STEP;
    double ours = MICRO * sides[1].seconds / TICKS_PER_STEP;
    *figures = (Figures){{plain, ours, ours / plain, agreement.distance}};
    return true;
}

bool bench_fade(const Bench *bench) {
    Table table = {.heading = "fade: microseconds for 100 characters that cross-fade, at 60 Hz",
                   .columns = {{.title = "float"},
                               {.title = "mbj"},
                               {"mbj/float", .decimals = 2},
                               {"apart %", .decimals = 2}}};
    return tabulate(bench->job, bench->subjects, HOLDS_WEIGHTS, measure, &table);
}
