/* Chooses the effort by the mesh's size and kind. */
#include "lod/reduce.h"

#include "base/integer.h"
#include "lod/fit.h"
#include "lod/quadric.h"

/* In triangles. */
enum {
    MOST_SOURCE_FOR_PICTURES = 32768,
    MOST_SEARCHED = 16384, /* the quadric pass brings larger meshes down to this */
    MOST_FOR_PICTURES = 6144,
    MOST_THOROUGH = 2048,
    MOST_FITTED = 1024, /* finer meshes err by less than a pixel, and the fit would blur them */
};

#define ROUND_SHARE 0.7F /* of the faces, which a round leaves */

/* Smaller picture errors are mostly sampling noise. */
#define LEAST_VISIBLE_OUTLINE 0.004F
#define LEAST_VISIBLE_COLOR 0.015F
#define TRIAL_PIXELS_PER_FACE 25.0F /* for each face */

typedef struct {
    SearchEffort search;
    uint32_t steps; /* of the fit */
} Effort;

static const Effort least_effort = {.search = {.samples_per_face = 2}};
static const Effort distance_effort = {.search = {.samples_per_face = 5}};
static const Effort quick_effort = {.search = {.samples_per_face = 3, .view_sets = 1}};
static const Effort thorough_effort = {{.samples_per_face = 6, .view_sets = 4, .refines = true},
                                       15};
/* The bisection for an error target makes many last rounds, and pictures count for little there. */
static const Effort error_target_effort = {
    .search = {.samples_per_face = 8, .view_sets = 1, .refines = true}};
static const Effort thorough_finish = {{.samples_per_face = 6, .view_sets = 6, .refines = true},
                                       60};

ReductionInput *reduction_input_create(Arena *arena, const Asset *asset, const Model *model,
                                       bool fast, bool may_move) {
    ReductionInput *input = ARENA_NEW(arena, ReductionInput, 1);
    input->source = source_create(arena, model);
    input->fast = fast;
    input->is_in_level = asset->level != NULL;
    /* A room is seen from within, and has nothing that is hidden for good. */
    input->uses_pictures =
        !fast && !model->keeps_borders && input->source.triangle_count <= MOST_SOURCE_FOR_PICTURES;
    if (may_move && input->uses_pictures && !input->is_in_level) {
        input->neighbourhoods = neighbourhoods_find(arena, &input->source);
    }
    input->scene = scene_create(arena, asset, &input->source, input->neighbourhoods);
    return input;
}

static void start_from(Arena *arena, Reduction *reduction, const Lod *lod) {
    Wedges wedges = wedges_create(arena, &reduction->input->source, lod);
    reduction->wedges = ARENA_COPY(arena, Wedges, &wedges, 1);
    reduction->reduced = reduced_mesh_create(arena, reduction->wedges);
}

Reduction reduction_create(Arena *arena, const ReductionInput *input) {
    Reduction reduction = {.input = input, .barrier = INFINITY};
    start_from(arena, &reduction, input->source.model->lods);
    return reduction;
}

Reduction reduction_copy(Arena *arena, const Reduction *reduction) {
    Reduction copy = *reduction;
    copy.reduced = reduced_mesh_copy(arena, reduction->wedges, &reduction->reduced);
    return copy;
}

static void quadric_pass(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal) {
    Lod finer = reduced_mesh_to_lod(arena, scratch, reduction->wedges, &reduction->reduced);
    Lod coarser = quadric_reduce(arena, scratch, &reduction->input->source, &finer, goal);
    start_from(arena, reduction, &coarser);
}

static void prepare_search(Arena *arena, Reduction *reduction) {
    const ReductionInput *input = reduction->input;
    if (reduction->surface) {
        return;
    }
    uint32_t groups = input->uses_pictures && !input->is_in_level ? MOST_TREES : MOST_TREES / 2;
    SourceSurface surface = source_surface_create(arena, &input->source, input->fast ? 1 : groups,
                                                  input->neighbourhoods);
    reduction->surface = ARENA_COPY(arena, SourceSurface, &surface, 1);
    reduction->bodies = input->uses_pictures ? bodies_find(arena, &input->source) : NULL;
}

static void search_and_fit(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal,
                           Effort effort) {
    const ReductionInput *input = reduction->input;
    ReducedMesh *reduced = &reduction->reduced;
    Search search = {.wedges = reduction->wedges,
                     .surface = reduction->surface,
                     .scene = &input->scene,
                     .bodies = reduction->bodies,
                     .effort = effort.search,
                     .barrier = reduction->barrier,
                     .is_finest = reduction->is_finest,
                     .first_view_set = reduction->view_sets_used};
    search_run(scratch, &search, reduced, goal);
    reduction->view_sets_used += effort.search.view_sets;
    reduction->is_stuck = reduced->live_count > goal;
    if (effort.steps > 0 && input->neighbourhoods && reduction->is_finest &&
        reduced->live_count <= MOST_FITTED) {
        if (!reduced->offsets) {
            reduced->offsets = ARENA_NEW(arena, Vec3, input->source.vertex_count);
        }
        fit_to_pictures(scratch, &input->scene, reduction->wedges, reduced,
                        reduction->view_sets_used, effort.steps);
        reduction->view_sets_used += effort.steps;
    }
}

static bool is_thorough(const Reduction *reduction) {
    return !reduction->input->is_in_level && reduction->reduced.live_count <= MOST_THOROUGH;
}

/* Makes a round by distance alone, and keeps it if the change is too small to show in pictures.
 */
static bool try_distance_round(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal) {
    Reduction trial = reduction_copy(arena, reduction);
    search_and_fit(arena, scratch, &trial, goal, distance_effort);
    PictureError error = picture_error(scratch, &trial.input->scene, trial.wedges, &trial.reduced,
                                       1, TRIAL_PIXELS_PER_FACE * (float)trial.reduced.live_count);
    if (error.outline > LEAST_VISIBLE_OUTLINE || error.color > LEAST_VISIBLE_COLOR) {
        return false;
    }
    *reduction = trial;
    return true;
}

static void run_round(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal) {
    const ReductionInput *input = reduction->input;
    uint32_t count = reduction->reduced.live_count;
    prepare_search(arena, reduction);
    if (input->fast || count > MOST_SEARCHED) {
        search_and_fit(arena, scratch, reduction, goal, least_effort);
    } else if (!input->uses_pictures || count > MOST_FOR_PICTURES) {
        search_and_fit(arena, scratch, reduction, goal, distance_effort);
    } else if (reduction->has_visible_error ||
               !try_distance_round(arena, scratch, reduction, goal)) {
        reduction->has_visible_error = true;
        Effort effort = isinf(reduction->barrier) ? thorough_effort : error_target_effort;
        search_and_fit(arena, scratch, reduction, goal,
                       is_thorough(reduction) ? effort : quick_effort);
    }
}

static bool needs_quadrics(const Reduction *reduction) {
    return reduction->reduced.live_count > MOST_SEARCHED && !reduction->has_had_quadrics;
}

static uint32_t round_goal(const Reduction *reduction) {
    return (uint32_t)(ROUND_SHARE * (float)reduction->reduced.live_count);
}

bool reduction_has_step(const Reduction *reduction, uint32_t goal) {
    uint32_t next = needs_quadrics(reduction) ? MOST_SEARCHED : round_goal(reduction);
    return !reduction->input->fast && !reduction->is_stuck && next > goal;
}

static void run_rounds(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal) {
    while (reduction->reduced.live_count > goal && !reduction->is_stuck) {
        run_round(arena, scratch, reduction, max_u32(round_goal(reduction), goal));
    }
}

void reduction_step(Arena *arena, Arena *scratch, Reduction *reduction) {
    if (needs_quadrics(reduction) && !reduction->input->fast) {
        quadric_pass(arena, scratch, reduction, MOST_SEARCHED);
        reduction->has_had_quadrics = true;
        return;
    }
    uint32_t goal = round_goal(reduction);
    if (reduction->input->fast) {
        quadric_pass(arena, scratch, reduction, goal);
    }
    run_rounds(arena, scratch, reduction, goal);
}

void reduction_finish(Arena *arena, Arena *scratch, Reduction *reduction, uint32_t goal) {
    goal = max_u32(goal, 1);
    if (reduction->reduced.live_count <= goal) {
        return;
    }
    while (reduction_has_step(reduction, goal)) {
        reduction_step(arena, scratch, reduction);
    }
    if (reduction->input->fast || needs_quadrics(reduction)) {
        quadric_pass(arena, scratch, reduction, goal);
    }
    run_rounds(arena, scratch, reduction, goal);
    if (reduction->has_visible_error && isinf(reduction->barrier) && is_thorough(reduction)) {
        search_and_fit(arena, scratch, reduction, goal, thorough_finish);
    }
}

void reduction_commit(Arena *arena, Reduction *reduction, const Lod *lod) {
    ReducedMesh *reduced = &reduction->reduced;
    if (reduction->is_finest) {
        Vec3 *offsets = reduced->offsets;
        start_from(arena, reduction, lod);
        reduced->offsets = offsets;
        reduction->is_finest = false;
    }
    for (const LodFace *face = reduced->faces; face < reduced->faces + reduced->face_count;
         face++) {
        for (int c = 0; c < 3 && !face_is_gone(face); c++) {
            reduced->hosts[face->wedges[c]] = face->vertices[c];
        }
    }
}
