/* Chooses the effort by the mesh's size and kind. */
#include "lod/reduce.h"

#include "lod/descent.h"
#include "lod/quadric.h"

/* In triangles. */
enum {
    MOST_PICTURED_SOURCE = 32768,
    MOST_SEARCHED = 16384, /* the quadric pass brings larger meshes down to this */
    MOST_PICTURED = 6144,
    MOST_THOROUGH = 2048,
    MOST_FITTED = 1024, /* finer meshes err by less than a pixel, and the fit would blur them */
};

#define ROUND_SHARE 0.7F /* of the faces, which a round leaves */

/* Pictures that are nearer than this show mostly the luck of where their pixels fall. */
#define FAINT_OUTLINE 0.004F
#define FAINT_COLOR 0.015F
#define GLANCE_PIXELS 25.0F /* for each face */

typedef struct {
    SearchEffort search;
    uint32_t steps; /* of descent */
} Effort;

static const Effort least_effort = {.search = {.samples_per_face = 2}};
static const Effort blind_effort = {.search = {.samples_per_face = 5}};
static const Effort brisk_effort = {.search = {.samples_per_face = 3, .albums = 1}};
static const Effort thorough_effort = {{.samples_per_face = 6, .albums = 4, .polishes = true}, 15};
/* The hunt for an error target makes many last rounds, and pictures count for little there. */
static const Effort barred_effort = {
    .search = {.samples_per_face = 8, .albums = 1, .polishes = true}};
static const Effort thorough_finish = {{.samples_per_face = 6, .albums = 6, .polishes = true}, 60};

Subject *subject_create(Arena *arena, const Asset *asset, const Model *model, bool fast,
                        bool may_move) {
    Subject *subject = ARENA_NEW(arena, Subject, 1);
    subject->source = source_create(arena, model);
    subject->fast = fast;
    subject->is_one_of_many = asset->level != NULL;
    /* A room is seen from within, and has nothing that is hidden for good. */
    subject->is_pictured =
        !fast && !model->keeps_borders && subject->source.triangle_count <= MOST_PICTURED_SOURCE;
    if (may_move && subject->is_pictured && !subject->is_one_of_many) {
        subject->guides = guides_find(arena, &subject->source);
    }
    subject->scene = scene_create(arena, asset, &subject->source, subject->guides);
    return subject;
}

static void start_from(Arena *arena, Reduction *reduction, const Lod *lod) {
    Wedges wedges = wedges_create(arena, &reduction->subject->source, lod);
    reduction->wedges = ARENA_COPY(arena, Wedges, &wedges, 1);
    reduction->figure = figure_create(arena, reduction->wedges);
}

Reduction reduction_create(Arena *arena, const Subject *subject) {
    Reduction reduction = {.subject = subject, .barrier = INFINITY};
    start_from(arena, &reduction, subject->source.model->lods);
    return reduction;
}

Reduction reduction_copy(Arena *arena, const Reduction *reduction) {
    Reduction copy = *reduction;
    copy.figure = figure_copy(arena, reduction->wedges, &reduction->figure);
    return copy;
}

static void quadric_pass(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal) {
    Lod finer = figure_build_lod(arena, scratch, reduction->wedges, &reduction->figure);
    Lod coarser = quadric_reduce(arena, scratch, &reduction->subject->source, &finer, goal);
    start_from(arena, reduction, &coarser);
}

static void prepare_search(Arena *arena, Reduction *reduction) {
    const Subject *subject = reduction->subject;
    if (reduction->original) {
        return;
    }
    uint32_t groups =
        subject->is_pictured && !subject->is_one_of_many ? MOST_TREES : MOST_TREES / 2;
    Original original =
        original_create(arena, &subject->source, subject->fast ? 1 : groups, subject->guides);
    reduction->original = ARENA_COPY(arena, Original, &original, 1);
    reduction->bodies = subject->is_pictured ? bodies_find(arena, &subject->source) : NULL;
}

static void spend_effort(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal,
                         Effort effort) {
    const Subject *subject = reduction->subject;
    Figure *figure = &reduction->figure;
    Search search = {.wedges = reduction->wedges,
                     .original = reduction->original,
                     .scene = &subject->scene,
                     .bodies = reduction->bodies,
                     .effort = effort.search,
                     .barrier = reduction->barrier,
                     .is_finest = reduction->is_finest,
                     .first_album = reduction->albums_seen};
    search_run(scratch, &search, figure, goal);
    reduction->albums_seen += effort.search.albums;
    reduction->is_stuck = figure->live_count > goal;
    if (effort.steps > 0 && subject->guides && reduction->is_finest &&
        figure->live_count <= MOST_FITTED) {
        if (!figure->offsets) {
            figure->offsets = ARENA_NEW(arena, Vec3, subject->source.vertex_count);
        }
        descent_run(scratch, &subject->scene, reduction->wedges, figure, reduction->albums_seen,
                    effort.steps);
        reduction->albums_seen += effort.steps;
    }
}

static bool is_thorough(const Reduction *reduction) {
    return !reduction->subject->is_one_of_many && reduction->figure.live_count <= MOST_THOROUGH;
}

/* Makes a round by distance alone, and keeps it if it is too faint a change for pictures to judge.
 */
static bool try_blind_round(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal) {
    Reduction trial = reduction_copy(arena, reduction);
    spend_effort(arena, scratch, &trial, goal, blind_effort);
    PictureError error = picture_error(scratch, &trial.subject->scene, trial.wedges, &trial.figure,
                                       1, GLANCE_PIXELS * (float)trial.figure.live_count);
    if (error.outline > FAINT_OUTLINE || error.color > FAINT_COLOR) {
        return false;
    }
    *reduction = trial;
    return true;
}

static void run_round(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal) {
    const Subject *subject = reduction->subject;
    uint32_t count = reduction->figure.live_count;
    prepare_search(arena, reduction);
    if (subject->fast || count > MOST_SEARCHED) {
        spend_effort(arena, scratch, reduction, goal, least_effort);
    } else if (!subject->is_pictured || count > MOST_PICTURED) {
        spend_effort(arena, scratch, reduction, goal, blind_effort);
    } else if (reduction->shows || !try_blind_round(arena, scratch, reduction, goal)) {
        reduction->shows = true;
        Effort effort = isinf(reduction->barrier) ? thorough_effort : barred_effort;
        spend_effort(arena, scratch, reduction, goal,
                     is_thorough(reduction) ? effort : brisk_effort);
    }
}

static bool needs_quadrics(const Reduction *reduction) {
    return reduction->figure.live_count > MOST_SEARCHED && !reduction->has_had_quadrics;
}

static uint32_t round_goal(const Reduction *reduction) {
    return (uint32_t)(ROUND_SHARE * (float)reduction->figure.live_count);
}

bool reduction_has_step(const Reduction *reduction, uint32_t goal) {
    uint32_t next = needs_quadrics(reduction) ? MOST_SEARCHED : round_goal(reduction);
    return !reduction->subject->fast && !reduction->is_stuck && next > goal;
}

static void run_rounds(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal) {
    while (reduction->figure.live_count > goal && !reduction->is_stuck) {
        uint32_t next = round_goal(reduction);
        run_round(arena, scratch, reduction, next > goal ? next : goal);
    }
}

void reduction_step(Arena *arena, Arena *scratch, Reduction *reduction) {
    if (needs_quadrics(reduction) && !reduction->subject->fast) {
        quadric_pass(arena, scratch, reduction, MOST_SEARCHED);
        reduction->has_had_quadrics = true;
        return;
    }
    uint32_t goal = round_goal(reduction);
    if (reduction->subject->fast) {
        quadric_pass(arena, scratch, reduction, goal);
    }
    run_rounds(arena, scratch, reduction, goal);
}

void reduction_finish(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal) {
    goal = goal > 0 ? goal : 1;
    if (reduction->figure.live_count <= goal) {
        return;
    }
    while (reduction_has_step(reduction, goal)) {
        reduction_step(arena, scratch, reduction);
    }
    if (reduction->subject->fast || needs_quadrics(reduction)) {
        quadric_pass(arena, scratch, reduction, goal);
    }
    run_rounds(arena, scratch, reduction, goal);
    if (reduction->shows && isinf(reduction->barrier) && is_thorough(reduction)) {
        spend_effort(arena, scratch, reduction, goal, thorough_finish);
    }
}

void reduction_ship(Arena *arena, Reduction *reduction, const Lod *lod) {
    Figure *figure = &reduction->figure;
    if (reduction->is_finest) {
        Vec3 *offsets = figure->offsets;
        start_from(arena, reduction, lod);
        figure->offsets = offsets;
        reduction->is_finest = false;
    }
    for (const LodFace *face = figure->faces; face < figure->faces + figure->face_count; face++) {
        for (int c = 0; c < 3 && !face_is_gone(face); c++) {
            figure->hosts[face->wedges[c]] = face->vertices[c];
        }
    }
}
