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
    float priority; /* negative for polishing only; infinite for no offer */
    uint32_t age;   /* the journal's length when this was worked out */
} Offer;

typedef struct {
    uint32_t count;
    uint32_t vertices[MOST_TARGETS + 1];
} VertexSet;

typedef struct {
    Arena *arena;
    Mesh mesh;
    Fit *fit;
    Offer *offers;
    Queue queue;
    Journal journal;
    uint32_t sampled_count; /* faces at the last resampling */
    uint32_t allowance;     /* polishing edits that may still be made */
    uint32_t allowance_step;
} Search;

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
        const Face *face = &mesh->faces[fan->faces[i]];
        int own = face_corner_at(face, fan->vertex);
        set_add(set, face->vertices[(own + 1) % 3]);
        set_add(set, face->vertices[(own + 2) % 3]);
    }
}

/* The vertex's neighbours in the finer level that have since been collapsed away. */
static void find_spares(const Mesh *mesh, uint32_t vertex, VertexSet *set) {
    const Pins *pins = mesh->pins;
    uint32_t start = pins->starts[vertex];
    set->count = 0;
    for (uint32_t i = start; i < pins->starts[vertex + 1] && i < start + MOST_SPARE_TARGETS; i++) {
        for (uint32_t c = 0; c < 3; c++) {
            uint32_t other = pins_vertex(pins, pins->corners[i] / 3 * 3 + c);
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

static void try_polish(Search *search, const Fan *fan, EditKind kind, uint32_t target,
                       Offer *best) {
    Edit edit;
    if (!plan(&search->mesh, fan, kind, target, &edit) || fit_folds(search->fit, &edit)) {
        return;
    }
    float fee = (LEAST_GAIN + BORROW_COST * (float)edit.borrowed_change) * fit_typical(search->fit);
    float bound = min_float(best->priority, 0) - fee;
    float growth = fit_judge(search->fit, &edit, bound);
    if (growth < bound && growth + fee < 0) {
        *best = (Offer){kind, target, growth + fee, best->age};
    }
}

static void try_collapse(Search *search, const Fan *fan, uint32_t target, Offer *best) {
    Edit edit;
    if (!mesh_plan_move(&search->mesh, fan, target, &edit)) {
        return;
    }
    /* A fold is dear but possible, so that any goal can be reached. */
    float fee = BORROW_COST * (float)edit.borrowed_change;
    fee = (fee + (fit_folds(search->fit, &edit) ? FOLD_COST : 0)) * fit_typical(search->fit);
    float bound = best->priority * (float)edit.gone_count - fee;
    float growth = fit_judge(search->fit, &edit, bound);
    if (growth < bound) {
        float priority = max_float((growth + fee) / (float)edit.gone_count, 0);
        *best = (Offer){EDIT_COLLAPSE, target, priority, best->age};
    }
}

static Offer best_offer(Search *search, uint32_t vertex) {
    Offer best = {.priority = INFINITY, .age = search->journal.change_count};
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

static void update_offer(Search *search, uint32_t vertex) {
    search->offers[vertex] = best_offer(search, vertex);
    queue_set(&search->queue, vertex, search->offers[vertex].priority);
}

static void resample(Search *search) {
    search->sampled_count = search->mesh.live_count;
    fit_resample(search->fit);
    for (uint32_t v = 0; v < search->queue.count; v++) {
        if (search->mesh.vertices[v].face_count > 0) {
            update_offer(search, v);
        }
    }
}

/* An edit anywhere may take away a face that an offer counted on, so the winner is checked. */
static uint32_t best_vertex(Search *search) {
    for (;;) {
        uint32_t vertex = queue_first(&search->queue);
        if (search->offers[vertex].age == search->journal.change_count) {
            return vertex;
        }
        update_offer(search, vertex);
    }
}

static void take_offer(Search *search, uint32_t vertex) {
    Offer offer = search->offers[vertex];
    Fan fan;
    Edit edit;
    mesh_fan(&search->mesh, vertex, &fan);
    plan(&search->mesh, &fan, offer.kind, offer.target, &edit);

    VertexSet touched = {1, {offer.target}};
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

    if (offer.kind == EDIT_COLLAPSE) {
        search->allowance += search->allowance_step;
    } else {
        search->allowance--;
    }
    for (uint32_t i = 0; i < touched.count; i++) {
        /* The others keep their place until they come first, which saves a third of the time for no
         * loss. */
        uint32_t other = touched.vertices[i];
        if (other == vertex || other == offer.target ||
            search->queue.priorities[other] == INFINITY) {
            update_offer(search, other);
        }
    }
}

Journal search_run(Arena *arena, Arena *scratch, const Pins *pins, Effort effort, uint32_t goal,
                   float barrier) {
    Search search = {.arena = arena, .mesh = mesh_create(scratch, pins)};
    if (search.mesh.live_count == 0) {
        return (Journal){.stops = ARENA_NEW(arena, Stop, 1), .stop_count = 1};
    }
    search.fit = fit_create(scratch, &search.mesh, effort, barrier);
    search.offers = ARENA_NEW(scratch, Offer, pins->source->vertex_count);
    search.queue = queue_create(scratch, pins->source->vertex_count);
    search.allowance_step = effort.polishes ? POLISH_ALLOWANCE : 0;
    resample(&search);

    Journal *journal = &search.journal;
    for (;;) {
        uint32_t vertex = best_vertex(&search);
        float priority = search.queue.priorities[vertex];
        uint32_t live_count = search.mesh.live_count;
        if (priority >= 0) {
            *ARENA_PUSH(arena, journal->stops, journal->stop_count) =
                (Stop){journal->change_count, live_count};
            if (live_count <= goal || priority == INFINITY) {
                break;
            }
        }
        take_offer(&search, vertex);
        if ((float)search.mesh.live_count < RESAMPLE_SHARE * (float)search.sampled_count) {
            resample(&search);
        }
    }
    return *journal;
}

Face *journal_replay(Arena *arena, const Journal *journal, const Pins *pins, uint32_t goal) {
    const Stop *stop = journal->stops;
    while (stop->live_count > goal && stop + 1 < journal->stops + journal->stop_count) {
        stop++;
    }
    Face *faces = ARENA_COPY(arena, Face, pins->faces, pins->finer.triangle_count);
    for (uint32_t i = 0; i < stop->change_count; i++) {
        faces[journal->changes[i].index] = journal->changes[i].face;
    }
    return faces;
}
