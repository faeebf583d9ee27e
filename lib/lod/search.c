/* Greedy descent. Each vertex offers its best edit. Flips and moves that lower the misfit go first;
 * when there is none, the collapse that costs least per face is made. */
#include "lod/search.h"

#include "lod/queue.h"

enum {
    MOST_TARGETS = 2 * MOST_FAN_FACES,
    MOST_SPARE_TARGETS = 12,
    /* Polishing edits that each collapse pays for. This bounds the time. */
    POLISH_ALLOWANCE = 6,
};

/* As shares of a typical face's misfit. */
#define LEAST_GAIN 0.01F
#define BORROW_COST 0.5F
#define FOLD_COST 1e3F

#define RESAMPLE_SHARE 0.6F /* of the faces that the samples were drawn for */

typedef enum { EDIT_COLLAPSE, EDIT_MOVE, EDIT_FLIP } EditKind;

typedef struct {
    EditKind kind;
    uint32_t target;
    float priority; /* negative for polishing only; infinite for none */
    uint32_t age;   /* the journal's length when this was worked out */
} Candidate;

typedef struct {
    uint32_t count;
    uint32_t vertices[MOST_TARGETS + 1];
} VertexSet;

typedef struct {
    Arena *arena;
    Mesh mesh;
    Fit *fit;
    Candidate *candidates;
    Queue queue;
    Journal journal;
    uint32_t sampled_count; /* faces at the last resampling */
    uint32_t allowance;     /* polishing edits that may still be made */
    uint32_t allowance_step;
} EditSearch;

static void set_add(VertexSet *set, uint32_t vertex) {
    for (uint32_t i = 0; i < set->count; i++) {
        if (set->vertices[i] == vertex) {
            return;
        }
    }
    set->vertices[set->count++] = vertex;
}

static void find_neighbours(const Mesh *mesh, const Fan *fan, VertexSet *set) {
    set->count = 0;
    for (uint32_t i = 0; i < fan->count; i++) {
        const LodFace *face = &mesh->faces[fan->faces[i]];
        int own = face_corner_at(face, fan->vertex);
        set_add(set, face->vertices[(own + 1) % 3]);
        set_add(set, face->vertices[(own + 2) % 3]);
    }
}

/* The vertex's neighbours in the finer LOD that have since been collapsed away. */
static void find_spares(const Mesh *mesh, uint32_t vertex, VertexSet *set) {
    const Wedges *wedges = mesh->wedges;
    uint32_t start = wedges->starts[vertex];
    set->count = 0;
    for (uint32_t i = start; i < wedges->starts[vertex + 1] && i < start + MOST_SPARE_TARGETS;
         i++) {
        for (uint32_t c = 0; c < 3; c++) {
            uint32_t other = wedges_vertex(wedges, wedges->corners[i] / 3 * 3 + c);
            if (mesh->vertices[other].face_count == 0) {
                set_add(set, other);
            }
        }
    }
}

static bool plan(const Mesh *mesh, const Fan *fan, EditKind kind, uint32_t target, Edit *edit) {
    return kind == EDIT_FLIP ? mesh_plan_flip(mesh, fan, target, edit)
                             : mesh_plan_move(mesh, fan, target, edit);
}

static void try_polish(EditSearch *search, const Fan *fan, EditKind kind, uint32_t target,
                       Candidate *best) {
    Edit edit;
    if (!plan(&search->mesh, fan, kind, target, &edit) || fit_folds(search->fit, &edit)) {
        return;
    }
    float penalty =
        (LEAST_GAIN + BORROW_COST * (float)edit.borrowed_change) * fit_typical(search->fit);
    float bound = min_float(best->priority, 0) - penalty;
    float growth = fit_judge(search->fit, &edit, bound);
    if (growth < bound && growth + penalty < 0) {
        *best = (Candidate){kind, target, growth + penalty, best->age};
    }
}

static void try_collapse(EditSearch *search, const Fan *fan, uint32_t target, Candidate *best) {
    Edit edit;
    if (!mesh_plan_move(&search->mesh, fan, target, &edit)) {
        return;
    }
    /* A fold is dear but possible, so that any goal can be reached. */
    float penalty = BORROW_COST * (float)edit.borrowed_change;
    penalty =
        (penalty + (fit_folds(search->fit, &edit) ? FOLD_COST : 0)) * fit_typical(search->fit);
    float bound = best->priority * (float)edit.gone_count - penalty;
    float growth = fit_judge(search->fit, &edit, bound);
    if (growth < bound) {
        float priority = max_float((growth + penalty) / (float)edit.gone_count, 0);
        *best = (Candidate){EDIT_COLLAPSE, target, priority, best->age};
    }
}

static Candidate best_candidate(EditSearch *search, uint32_t vertex) {
    Candidate best = {.priority = INFINITY, .age = search->journal.change_count};
    Fan fan;
    if (!mesh_fan(&search->mesh, vertex, &fan)) {
        return best;
    }
    fit_focus(search->fit, &fan);
    VertexSet neighbours;
    find_neighbours(&search->mesh, &fan, &neighbours);
    if (search->allowance > 0) {
        VertexSet spares;
        find_spares(&search->mesh, vertex, &spares);
        for (uint32_t i = 0; i < spares.count; i++) {
            try_polish(search, &fan, EDIT_MOVE, spares.vertices[i], &best);
        }
        for (uint32_t i = 0; i < neighbours.count; i++) {
            if (neighbours.vertices[i] > vertex) {
                try_polish(search, &fan, EDIT_FLIP, neighbours.vertices[i], &best);
            }
        }
    }
    for (uint32_t i = 0; i < neighbours.count && best.priority >= 0; i++) {
        try_collapse(search, &fan, neighbours.vertices[i], &best);
    }
    return best;
}

static void update_candidate(EditSearch *search, uint32_t vertex) {
    search->candidates[vertex] = best_candidate(search, vertex);
    queue_set(&search->queue, vertex, search->candidates[vertex].priority);
}

static void resample(EditSearch *search) {
    search->sampled_count = search->mesh.live_count;
    fit_resample(search->fit);
    for (uint32_t v = 0; v < search->queue.count; v++) {
        if (search->mesh.vertices[v].face_count > 0) {
            update_candidate(search, v);
        }
    }
}

/* An edit anywhere may take away a face that a candidate counted on, so the winner is checked. */
static uint32_t best_vertex(EditSearch *search) {
    for (;;) {
        uint32_t vertex = queue_first(&search->queue);
        if (search->candidates[vertex].age == search->journal.change_count) {
            return vertex;
        }
        update_candidate(search, vertex);
    }
}

static void take_candidate(EditSearch *search, uint32_t vertex) {
    Candidate candidate = search->candidates[vertex];
    Fan fan;
    Edit edit;
    mesh_fan(&search->mesh, vertex, &fan);
    plan(&search->mesh, &fan, candidate.kind, candidate.target, &edit);

    VertexSet touched = {1, {candidate.target}};
    Journal *journal = &search->journal;
    for (uint32_t i = 0; i < edit.count; i++) {
        uint32_t index = fan.faces[edit.members[i]];
        *ARENA_PUSH(search->arena, journal->changes, journal->change_count) =
            (Change){index, edit.faces[i]};
        for (int c = 0; c < 3; c++) {
            set_add(&touched, search->mesh.faces[index].vertices[c]);
        }
    }
    fit_focus(search->fit, &fan);
    fit_apply(search->fit, &edit);

    if (candidate.kind == EDIT_COLLAPSE) {
        search->allowance += search->allowance_step;
    } else {
        search->allowance--;
    }
    for (uint32_t i = 0; i < touched.count; i++) {
        /* The others keep their place until they come first, which saves a third of the time for no
         * loss. */
        uint32_t other = touched.vertices[i];
        if (other == vertex || other == candidate.target ||
            search->queue.priorities[other] == INFINITY) {
            update_candidate(search, other);
        }
    }
}

Journal search_run(Arena *arena, Arena *scratch, const Wedges *wedges, Effort effort, uint32_t goal,
                   float barrier) {
    EditSearch search = {.arena = arena, .mesh = mesh_create(scratch, wedges)};
    if (search.mesh.live_count == 0) {
        return (Journal){.checkpoints = ARENA_NEW(arena, Checkpoint, 1), .checkpoint_count = 1};
    }
    search.fit = fit_create(scratch, &search.mesh, effort, barrier);
    search.candidates = ARENA_NEW(scratch, Candidate, wedges->source->vertex_count);
    search.queue = queue_create(scratch, wedges->source->vertex_count);
    search.allowance_step = effort.polishes ? POLISH_ALLOWANCE : 0;
    resample(&search);

    Journal *journal = &search.journal;
    for (;;) {
        uint32_t vertex = best_vertex(&search);
        float priority = search.queue.priorities[vertex];
        uint32_t live_count = search.mesh.live_count;
        if (priority >= 0) {
            *ARENA_PUSH(arena, journal->checkpoints, journal->checkpoint_count) =
                (Checkpoint){journal->change_count, live_count};
            if (live_count <= goal || priority == INFINITY) {
                break;
            }
        }
        take_candidate(&search, vertex);
        if ((float)search.mesh.live_count < RESAMPLE_SHARE * (float)search.sampled_count) {
            resample(&search);
        }
    }
    return *journal;
}

LodFace *journal_replay(Arena *arena, const Journal *journal, const Wedges *wedges, uint32_t goal) {
    const Checkpoint *checkpoint = journal->checkpoints;
    while (checkpoint->live_count > goal &&
           checkpoint + 1 < journal->checkpoints + journal->checkpoint_count) {
        checkpoint++;
    }
    LodFace *faces = ARENA_COPY(arena, LodFace, wedges->faces, wedges->finer.triangle_count);
    for (uint32_t i = 0; i < checkpoint->change_count; i++) {
        faces[journal->changes[i].index] = journal->changes[i].face;
    }
    return faces;
}
