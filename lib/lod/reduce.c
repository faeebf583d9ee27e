/* Chooses the effort by the mesh's size and kind, and runs or replays the search. */
#include "lod/reduce.h"

#include "lod/quadric.h"

enum {
    MOST_SEARCHED = 16384, /* triangles; the quadric pass brings larger meshes down to this */
    MOST_THOROUGH = 6144,  /* triangles that get the thorough search */
};

/* Most edges are seams, as in Tomb Raider's objects, so there is little that polishing may change.
 */
static bool is_mostly_seams(const Wedges *wedges) {
    return 2 * wedges->wedge_count > 3 * wedges->finer.triangle_count;
}

static Effort choose_effort(const Reduction *reduction) {
    const Effort thorough = {
        .pose_groups = 4, .samples_per_face = 12, .is_fine = true, .polishes = true};
    const Effort brisk = {.pose_groups = 2, .samples_per_face = 5};
    const Effort least = {.pose_groups = 1, .samples_per_face = 2};
    const Source *source = reduction->source;
    if (reduction->fast || reduction->wedges.finer.triangle_count > MOST_SEARCHED) {
        return least;
    }
    bool is_character = source->moment_count > 1 && !is_mostly_seams(&reduction->wedges);
    return is_character && source->triangle_count <= MOST_THOROUGH ? thorough : brisk;
}

static Lod quadric_pass(Arena *arena, Arena *scratch, const Reduction *reduction, uint32_t goal) {
    uint32_t quadric_goal = reduction->fast || goal > MOST_SEARCHED ? goal : MOST_SEARCHED;
    if (reduction->finer.triangle_count <= quadric_goal) {
        return reduction->finer;
    }
    return quadric_reduce(arena, scratch, reduction->source, &reduction->finer, quadric_goal);
}

static void search_from(Arena *arena, Arena *scratch, Reduction *reduction, const Lod *start,
                        uint32_t goal) {
    reduction->wedges = wedges_create(arena, reduction->source, start);
    reduction->journal = search_run(arena, scratch, &reduction->wedges, choose_effort(reduction),
                                    goal, reduction->barrier);
}

void reduction_prepare(Arena *arena, Arena *scratch, Reduction *reduction) {
    if (!reduction->fast) {
        Lod start = quadric_pass(arena, scratch, reduction, 1);
        search_from(arena, scratch, reduction, &start, 1);
    }
}

Lod reduction_cut(Arena *scratch, const Reduction *reduction, uint32_t goal) {
    goal = goal > 0 ? goal : 1;
    if (reduction->finer.triangle_count <= goal) {
        return reduction->finer;
    }
    Reduction done = *reduction;
    if (done.journal.checkpoint_count == 0 || goal > MOST_SEARCHED) {
        Lod start = quadric_pass(scratch, scratch, reduction, goal);
        if (start.triangle_count <= goal) {
            return start;
        }
        search_from(scratch, scratch, &done, &start, goal);
    }
    const LodFace *faces = journal_replay(scratch, &done.journal, &done.wedges, goal);
    Lod lod = wedges_build_lod(scratch, scratch, &done.wedges, faces);
    /* Where no triangle has three distinct vertices, none is ever seen and any will do. */
    return lod.triangle_count > 0 ? lod : (Lod){reduction->finer.triangles, 1, 0};
}
