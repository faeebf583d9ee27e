/* A greedy search. Each vertex offers its best edit. Welds, flips and moves that lower the cost go
 * first; when there is none, the collapse that costs least per face is made. */
#include "lod/search.h"

#include "base/partition.h"
#include "lod/queue.h"

enum {
    MOST_TARGETS = 2 * MOST_FAN_FACES,
    MOST_MOVE_TARGETS = 12,
    /* The flips and moves that each collapse allows. This bounds the time. */
    REFINEMENTS_PER_COLLAPSE = 6,
};

/* As shares of a typical face's cost. */
#define LEAST_GAIN 0.01F
#define BORROW_COST 5.0F /* as the finest LOD must play the vertex that it adds */
#define FINEST_BORROW_COST 0.1F
#define FOLD_COST 3.0F /* costly but possible, as is a tear, so that any goal can be reached */
#define TEAR_COST 20.0F
#define WELD_WORTH 3.0F
#define MOST_PICTURE_GAIN 3.0F

/* Of its folds and borrowed wedges, that a weld pays for: enough to choose between welds. */
#define WELD_PENALTY_SHARE 0.12F

/* Of the pictures' loss times a face's area, against the distance cost. */
#define PICTURE_WEIGHT 20.0F
#define ERROR_TARGET_PICTURE_WEIGHT 2.0F /* where the user asked for a distance */
#define PIXELS_PER_FACE 80.0F

typedef enum { EDIT_COLLAPSE, EDIT_MOVE, EDIT_FLIP, EDIT_WELD } EditKind;

typedef struct {
    EditKind kind;
    uint32_t target;
    float priority; /* negative for a flip, move or weld; infinite for none */
    uint32_t age;   /* the number of edits made when this was worked out */
} Candidate;

typedef struct {
    uint32_t count;
    uint32_t vertices[MOST_TARGETS + 1];
} VertexSet;

typedef struct {
    Mesh mesh;
    DistanceCost *distance;
    PictureCost *pictures; /* or NULL */
    Shells shells;         /* or zeros */
    float picture_weight;
    float typical;
    float borrow_cost;
    Candidate *candidates;
    Queue queue;
    uint32_t goal;
    uint32_t edit_count;
    uint32_t allowance; /* flips and moves that may still be made */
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
        const LodFace *face = &mesh->reduced.faces[fan->faces[i]];
        int own = face_corner_at(face, fan->vertex);
        set_add(set, face->vertices[(own + 1) % 3]);
        set_add(set, face->vertices[(own + 2) % 3]);
    }
}

/* The vertex's neighbours in the finer LOD that have since been collapsed away. */
static void find_removed_neighbours(const Mesh *mesh, uint32_t vertex, VertexSet *set) {
    const Wedges *wedges = mesh->wedges;
    uint32_t start = wedges->starts[vertex];
    set->count = 0;
    for (uint32_t i = start; i < wedges->starts[vertex + 1] && i < start + MOST_MOVE_TARGETS; i++) {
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

/* The growth in cost. It may stop early, with any value from `bound` up. */
static float cost_of_edit(EditSearch *search, const Fan *fan, const Edit *edit, float bound) {
    if (!search->pictures) {
        return distance_cost_of_edit(search->distance, edit, bound);
    }
    /* The distance is quick to compute, and pictures seldom make up for more than this. */
    float hopeless = bound + MOST_PICTURE_GAIN * search->typical;
    float growth = distance_cost_of_edit(search->distance, edit, hopeless);
    if (growth >= hopeless) {
        return growth;
    }
    float weight = search->picture_weight;
    return growth +
           weight * picture_cost_of_edit(search->pictures, fan, edit, (bound - growth) / weight);
}

static float penalty_of(const EditSearch *search, const Edit *edit) {
    float fold = distance_cost_folds(search->distance, edit) ? FOLD_COST : 0;
    return (fold + search->borrow_cost * (float)edit->borrowed_change) * search->typical;
}

static void try_refinement(EditSearch *search, const Fan *fan, EditKind kind, uint32_t target,
                           Candidate *best) {
    Edit edit;
    if (!plan(&search->mesh, fan, kind, target, &edit)) {
        return;
    }
    float penalty = penalty_of(search, &edit);
    penalty = kind == EDIT_WELD ? WELD_PENALTY_SHARE * penalty - WELD_WORTH * search->typical
                                : penalty + LEAST_GAIN * search->typical;
    float bound = min_float(best->priority, 0) - penalty;
    float growth = cost_of_edit(search, fan, &edit, bound);
    if (growth < bound && growth + penalty < 0) {
        *best = (Candidate){kind, target, growth + penalty, best->age};
    }
}

static void try_collapse(EditSearch *search, const Fan *fan, uint32_t target, Candidate *best) {
    Edit edit;
    if (!mesh_plan_move(&search->mesh, fan, target, &edit)) {
        return;
    }
    float penalty = penalty_of(search, &edit);
    if (search->shells.parents && mesh_tears(&search->mesh, fan, target, &edit)) {
        penalty += TEAR_COST * search->typical;
    }
    float bound = best->priority * (float)edit.gone_count - penalty;
    float growth = cost_of_edit(search, fan, &edit, bound);
    if (growth < bound) {
        float priority = max_float((growth + penalty) / (float)edit.gone_count, 0);
        *best = (Candidate){EDIT_COLLAPSE, target, priority, best->age};
    }
}

static void try_weld(EditSearch *search, const Fan *fan, Candidate *best) {
    Shells *shells = &search->shells;
    uint32_t partner = shells->parents ? shells->partners[fan->vertex] : NO_INDEX;
    if (partner != NO_INDEX && search->mesh.vertices[partner].face_count > 0 &&
        partition_root(shells->parents, partner) != partition_root(shells->parents, fan->vertex)) {
        try_refinement(search, fan, EDIT_WELD, partner, best);
    }
}

static bool has_reached_goal(const EditSearch *search) {
    return search->mesh.reduced.live_count <= search->goal;
}

static Candidate best_candidate(EditSearch *search, uint32_t vertex) {
    Candidate best = {.priority = INFINITY, .age = search->edit_count};
    Fan fan;
    if (!mesh_fan(&search->mesh, vertex, &fan)) {
        return best;
    }
    distance_cost_select_fan(search->distance, &fan);
    VertexSet neighbours;
    find_neighbours(&search->mesh, &fan, &neighbours);
    try_weld(search, &fan, &best);
    if (search->allowance > 0) {
        VertexSet removed;
        find_removed_neighbours(&search->mesh, vertex, &removed);
        for (uint32_t i = 0; i < removed.count; i++) {
            try_refinement(search, &fan, EDIT_MOVE, removed.vertices[i], &best);
        }
        for (uint32_t i = 0; i < neighbours.count; i++) {
            if (neighbours.vertices[i] > vertex) {
                try_refinement(search, &fan, EDIT_FLIP, neighbours.vertices[i], &best);
            }
        }
    }
    for (uint32_t i = 0; i < neighbours.count && best.priority >= 0 && !has_reached_goal(search);
         i++) {
        try_collapse(search, &fan, neighbours.vertices[i], &best);
    }
    return best;
}

static void update_candidate(EditSearch *search, uint32_t vertex) {
    search->candidates[vertex] = best_candidate(search, vertex);
    queue_set(&search->queue, vertex, search->candidates[vertex].priority);
}

/* NO_INDEX once there is nothing left to do. An edit anywhere may take away a face that a candidate
 * counted on, so the winner is checked. */
static uint32_t best_vertex(EditSearch *search) {
    for (;;) {
        uint32_t vertex = queue_first(&search->queue);
        float priority = search->queue.priorities[vertex];
        if (priority >= 0 && has_reached_goal(search)) {
            return NO_INDEX;
        }
        if (search->candidates[vertex].age == search->edit_count) {
            return priority < INFINITY ? vertex : NO_INDEX;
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
    distance_cost_select_fan(search->distance, &fan);
    for (uint32_t i = 0; i < edit.count; i++) {
        uint32_t index = fan.faces[edit.members[i]];
        for (int c = 0; c < 3; c++) {
            set_add(&touched, search->mesh.reduced.faces[index].vertices[c]);
        }
        mesh_set_face(&search->mesh, index, edit.faces[i]);
    }
    distance_cost_apply(search->distance, &edit);
    if (search->pictures) {
        picture_cost_apply(search->pictures, &fan, &edit);
    }
    search->edit_count++;

    if (candidate.kind == EDIT_COLLAPSE) {
        search->allowance += search->allowance_step;
    } else if (candidate.kind != EDIT_WELD) {
        search->allowance--;
    }
    if (search->shells.parents) {
        partition_join(search->shells.parents, vertex, candidate.target);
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

static void add_pictures(Arena *arena, const Search *search, EditSearch *edits) {
    const ReducedMesh *reduced = &edits->mesh.reduced;
    float live_count = (float)reduced->live_count;
    float weight = isinf(search->barrier) ? PICTURE_WEIGHT : ERROR_TARGET_PICTURE_WEIGHT;
    edits->pictures =
        picture_cost_create(arena, search->scene, &edits->mesh, search->first_view_set,
                            search->effort.view_sets, PIXELS_PER_FACE * live_count);
    edits->picture_weight = weight * search->scene->area / live_count;
    edits->typical *= 1 + weight;
    if (isinf(search->barrier)) {
        edits->shells = shells_find(arena, search->surface, search->bodies, reduced);
    }
}

void search_run(Arena *scratch, const Search *search, ReducedMesh *reduced, uint32_t goal) {
    ArenaMark mark = arena_mark(scratch);
    uint32_t vertex_count = search->wedges->source->vertex_count;
    bool refines = search->effort.refines;
    EditSearch edits = {.mesh = mesh_create(scratch, search->wedges, reduced),
                        .candidates = ARENA_NEW(scratch, Candidate, vertex_count),
                        .queue = queue_create(scratch, vertex_count),
                        .borrow_cost = search->is_finest ? FINEST_BORROW_COST : BORROW_COST,
                        .goal = goal,
                        .allowance = refines ? reduced->live_count : 0,
                        .allowance_step = refines ? REFINEMENTS_PER_COLLAPSE : 0};
    edits.distance = distance_cost_create(scratch, search->surface, &edits.mesh,
                                          search->effort.samples_per_face, search->barrier);
    edits.typical = distance_cost_typical(edits.distance);
    if (search->effort.view_sets > 0) {
        add_pictures(scratch, search, &edits);
    }
    for (uint32_t v = 0; v < edits.queue.count; v++) {
        update_candidate(&edits, v);
    }
    for (uint32_t v = best_vertex(&edits); v != NO_INDEX; v = best_vertex(&edits)) {
        take_candidate(&edits, v);
    }
    *reduced = edits.mesh.reduced;
    arena_rewind(scratch, mark);
}
