/* Plans the patches of all the models, finds what they share, and codes them. They share a table of
 * the rectangles that several wear, and the priors that each patch's coder starts from. */
#include "pack/patch/patches.h"

#include "base/integer.h"
#include "base/intern.h"
#include "pack/patch/plan.h"

#include <string.h>

/* In steps of the stored priors. A smaller one is not worth its bits. */
static const float LEAST_PRIOR = 0.75F;

enum {
    TRAINING_ROUNDS = 3,
    SHUFFLING_PRIME = 65521,   /* so that training mixes rooms and objects */
    PLAIN_PLACEMENT_BYTES = 12 /* about what a plain piece adds to the list, over a patch */
};

/* A patch's values, which one coder's state takes up in turn. */
typedef struct {
    mbj_point *points;
    mbj_corner *corners;
    mbj_face *faces;
    mbj_tile *tiles;
    struct {
        mbj_patch_counts counts;
        int has_colors, has_normals, has_cycles;
        int grid[MBJ_COLOR_GRID + 1];
    } head;
    Bytes stream;
} Plan;

/* A piece of a model, and its patch. */
typedef struct {
    Encoded *model;
    PolygonList list; /* without its polygons */
    uint32_t plan;
} Use;

typedef struct {
    Job *job;
    Arena *arena;
    mbj_patch *patch;
    Interner distinct;
    Plan *plans;
    uint32_t plan_count;
    Use *uses;
    uint32_t use_count;
} Patcher;

static mbj_patch *new_patch(Arena *arena, mbj_patch_counts room) {
    mbj_layout layout = {0};
    mbj_lay_out_patch(&layout, &room);
    layout = (mbj_layout){.base = arena_alloc(arena, layout.used, 1)};
    return mbj_lay_out_patch(&layout, &room);
}

static void keep_plan(Patcher *patcher, const mbj_patch *patch, const Encoded *model, Use *use) {
    mbj_patch_counts counts = patch->counts;
    Plan plan = {.head = {.counts = counts,
                          .has_colors = (model->flags & MBJ_HAS_COLORS) != 0,
                          .has_normals = model->normal_mode != MBJ_NORMALS_NONE,
                          .has_cycles = (model->flags & MBJ_HAS_UV_CYCLES) != 0}};
    memcpy(plan.head.grid, patch->grid, sizeof patch->grid);
    Buffer key = {.arena = patcher->job->scratch};
    buffer_put(&key, &plan.head, sizeof plan.head);
    buffer_put(&key, patch->points, (counts.points + 1) * sizeof(mbj_point));
    buffer_put(&key, patch->corners, MBJ_QUAD * (counts.faces + 1) * sizeof(mbj_corner));
    buffer_put(&key, patch->faces, (counts.faces + 1) * sizeof(mbj_face));
    buffer_put(&key, patch->tiles, (counts.tiles + 1) * sizeof(mbj_tile));
    use->plan = intern(&patcher->distinct, key.data, key.size, NULL);
    if (use->plan == patcher->plan_count) {
        Arena *arena = patcher->arena;
        plan.points = ARENA_COPY(arena, mbj_point, patch->points, counts.points + 1);
        plan.corners = ARENA_COPY(arena, mbj_corner, patch->corners, MBJ_QUAD * (counts.faces + 1));
        plan.faces = ARENA_COPY(arena, mbj_face, patch->faces, counts.faces + 1);
        plan.tiles = ARENA_COPY(arena, mbj_tile, patch->tiles, counts.tiles + 1);
        *ARENA_PUSH(arena, patcher->plans, patcher->plan_count) = plan;
    }
}

static void plan_model(Patcher *patcher, Encoded *model) {
    Arena *scratch = patcher->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    uint32_t count;
    const PolygonList *lists = gather_polygons(scratch, model, &count);
    for (uint32_t i = 0; i < count; i++) {
        ArenaMark list_mark = arena_mark(scratch);
        uint32_t faces = lists[i].polygon_count;
        mbj_patch *patch = new_patch(scratch, (mbj_patch_counts){MBJ_QUAD * faces, faces, faces});
        if (plan_patch(scratch, &lists[i], patch)) {
            Use *use = ARENA_PUSH(patcher->arena, patcher->uses, patcher->use_count);
            *use = (Use){.model = model, .list = lists[i]};
            use->list.polygons = NULL;
            keep_plan(patcher, patch, model, use);
        }
        arena_rewind(scratch, list_mark);
    }
    arena_rewind(scratch, mark);
}

static Bytes code_plan(const Patcher *patcher, const Plan *plan, Arena *arena) {
    mbj_patch *patch = patcher->patch;
    patch->points = plan->points;
    patch->corners = plan->corners;
    patch->faces = plan->faces;
    patch->tiles = plan->tiles;
    patch->counts = patch->room = plan->head.counts;
    patch->has_colors = plan->head.has_colors;
    patch->has_normals = plan->head.has_normals;
    patch->has_cycles = plan->head.has_cycles;
    memcpy(patch->grid, plan->head.grid, sizeof patch->grid);
    return write_patch(arena, patch);
}

/* ---- Rectangles ---- */

/* Its u, width, v and height. */
typedef struct {
    uint16_t values[4];
} Rectangle;

static bool as_rectangle(const mbj_tile *tile, Rectangle *rectangle) {
    const uint16_t *u = tile->values[MBJ_TILE_U], *v = tile->values[MBJ_TILE_V];
    *rectangle = (Rectangle){{u[0], (uint16_t)(u[2] - u[0]), v[0], (uint16_t)(v[2] - v[0])}};
    return u[1] == u[0] && u[3] == u[2] && v[1] == v[2] && v[3] == v[0];
}

/* Each is valued with the number of tiles that are it. */
static Interner count_rectangles(const Patcher *patcher) {
    Interner seen = {.arena = patcher->arena};
    for (const Plan *plan = patcher->plans; plan < patcher->plans + patcher->plan_count; plan++) {
        for (uint32_t t = 1; t <= plan->head.counts.tiles; t++) {
            Rectangle rectangle;
            if (as_rectangle(&plan->tiles[t], &rectangle)) {
                uint32_t number = intern(&seen, &rectangle, sizeof rectangle, NULL);
                seen.entries[number].value++;
            }
        }
    }
    return seen;
}

/* Numbers those that recur, in order of first use, and tells their tiles. */
static Interner share_rectangles(const Patcher *patcher) {
    Interner seen = count_rectangles(patcher);
    Interner shared = {.arena = patcher->arena};
    for (const Plan *plan = patcher->plans; plan < patcher->plans + patcher->plan_count; plan++) {
        for (uint32_t t = 1; t <= plan->head.counts.tiles && shared.count < UINT16_MAX; t++) {
            Rectangle rectangle;
            if (as_rectangle(&plan->tiles[t], &rectangle) &&
                intern_find(&seen, &rectangle, sizeof rectangle)->value > 1) {
                plan->tiles[t].rectangle =
                    (uint16_t)(1 + intern(&shared, &rectangle, sizeof rectangle, NULL));
            }
        }
    }
    return shared;
}

static void put_rectangles(BitWriter *bits, const Interner *shared) {
    uint32_t all_bits[4] = {1, 1, 1, 1};
    Rectangle rectangle;
    for (uint32_t i = 0; i < 4 * shared->count; i++) {
        memcpy(&rectangle, shared->entries[i / 4].key.data, sizeof rectangle);
        all_bits[i % 4] |= rectangle.values[i % 4];
    }
    bits_put(bits, shared->count, MBJ_RECTANGLE_COUNT_BITS);
    for (int i = 0; i < 4; i++) {
        bits_put(bits, mbj_bit_length(all_bits[i]) - 1, MBJ_RECTANGLE_WIDTH_BITS);
    }
    for (uint32_t i = 0; i < 4 * shared->count; i++) {
        memcpy(&rectangle, shared->entries[i / 4].key.data, sizeof rectangle);
        bits_put(bits, rectangle.values[i % 4], mbj_bit_length(all_bits[i % 4]));
    }
}

/* ---- Priors ---- */

/* Each patch starts from the priors so far, which then move some way toward where it ends. */
static float *train_priors(const Patcher *patcher) {
    Arena *scratch = patcher->job->scratch;
    float *priors = ARENA_NEW(patcher->arena, float, MBJ_MESH_ENTRIES);
    uint16_t *entries = patcher->patch->odds.entries;
    for (int round = 0; round < TRAINING_ROUNDS; round++) {
        float share = 0.5F / (float)(1 + 3 * round);
        for (uint32_t p = 0; p < patcher->plan_count; p++) {
            for (int i = 0; i < MBJ_MESH_ENTRIES; i++) {
                entries[i] = (uint16_t)(int)priors[i];
            }
            ArenaMark mark = arena_mark(scratch);
            code_plan(patcher, &patcher->plans[(uint64_t)p * SHUFFLING_PRIME % patcher->plan_count],
                      scratch);
            arena_rewind(scratch, mark);
            for (int i = 0; i < MBJ_MESH_ENTRIES; i++) {
                priors[i] += share * (float)(int16_t)(entries[i] - (int)priors[i]);
            }
        }
    }
    return priors;
}

static void put_priors(BitWriter *bits, const float *priors) {
    uint32_t zeros = 0;
    for (int i = 0; i < MBJ_MESH_ENTRIES; i++) {
        float steps = priors[i] / (1 << MBJ_LOGIT_BITS);
        if (fabsf(steps) < LEAST_PRIOR) {
            zeros++;
            continue;
        }
        bits_put_code(bits, zeros, 0);
        bits_put_code(bits, zigzag((int32_t)lroundf(steps)) - 1, 0);
        zeros = 0;
    }
    bits_put_code(bits, zeros, 0);
}

/* Has the coder read the tables as the decoder will. */
static void adopt_tables(const Patcher *patcher, const BitWriter *bits) {
    uint8_t *padded = arena_alloc(patcher->arena, bits->bytes.size + MBJ_TAIL_BYTES, 1);
    memcpy(padded, bits->bytes.data, bits->bytes.size);
    mbj_span span = {padded, (uint32_t)bits->bytes.size};
    patcher->patch->tables = (mbj_mesh_tables){0};
    mbj_read_mesh_tables(&span, &patcher->patch->tables);
}

/* ---- The whole ---- */

static void use_if_smaller(const Use *use, const Plan *plan) {
    size_t plain_bytes = 0;
    for (uint32_t layer = 0; layer < use->list.layer_count; layer++) {
        plain_bytes += use->list.layers[layer]->stream.size + PLAIN_PLACEMENT_BYTES;
    }
    if (plan->stream.size >= plain_bytes) {
        return;
    }
    for (uint32_t layer = 0; layer < use->list.layer_count; layer++) {
        use->list.layers[layer]->patch = (PatchUse){&plan->stream, layer, use->list.shift};
    }
    mbj_patch_counts *room = &use->model->patch_room;
    room->points = max_u32(room->points, plan->head.counts.points);
    room->faces = max_u32(room->faces, plan->head.counts.faces);
    room->tiles = max_u32(room->tiles, plan->head.counts.tiles);
}

Bytes encode_patches(Job *job, Arena *arena, Encoded *models, uint32_t model_count) {
    Patcher patcher = {.job = job, .arena = arena, .distinct.arena = arena};
    patcher.patch = new_patch(arena, (mbj_patch_counts){0});
    for (uint32_t m = 0; m < model_count; m++) {
        job_progress(job, "coding meshes", m, model_count);
        plan_model(&patcher, &models[m]);
    }
    if (patcher.plan_count == 0) {
        return (Bytes){0};
    }
    BitWriter tables = {.bytes.arena = arena};
    Interner rectangles = share_rectangles(&patcher);
    put_rectangles(&tables, &rectangles);
    adopt_tables(&patcher, &tables);
    put_priors(&tables, train_priors(&patcher));
    adopt_tables(&patcher, &tables);
    for (Plan *plan = patcher.plans; plan < patcher.plans + patcher.plan_count; plan++) {
        mbj_load_mesh_priors(patcher.patch);
        plan->stream = code_plan(&patcher, plan, arena);
    }
    for (const Use *use = patcher.uses; use < patcher.uses + patcher.use_count; use++) {
        use_if_smaller(use, &patcher.plans[use->plan]);
    }
    return buffer_bytes(&tables.bytes);
}
