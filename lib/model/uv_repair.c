/* Triangles are cut by longest-edge bisection, in UV space. A second pass cuts every triangle that
 * has a bisected edge, so that no T-junction opens into a crack once positions are rounded. */
#include "model/uv_repair.h"

#include "base/integer.h"
#include "base/intern.h"

#include <string.h>

#define LARGEST_UV 1e6F

enum {
    MOST_SPANS = 64, /* across one triangle: more is a fault, and would take thousands of pieces */
    MOST_NEW_TRIANGLES = 1 << 16, /* of one level of detail */
};

bool uv_is_usable(Uv uv) {
    return fabsf(uv.u) <= LARGEST_UV && fabsf(uv.v) <= LARGEST_UV;
}

void model_repair_uvs(Job *job, const char *path, Model *model, const TrianglePlaces *places) {
    const Lod *lod = &model->lods[0];
    uint32_t count = 0, first = 0;
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        bool is_spoiled = false;
        for (int c = 0; c < 3; c++) {
            Uv *uv = &lod->triangles[t].corners[c].uv;
            if (!uv_is_usable(*uv)) {
                *uv = (Uv){0, 0};
                is_spoiled = true;
            }
        }
        if (is_spoiled && count++ == 0) {
            first = t;
        }
    }
    if (count > 0) {
        job_warn(job, path,
                 "%s %u: a UV is missing, NaN or beyond 1e6, and becomes zero; that spoils the "
                 "texture of %u triangle%s in all",
                 places ? places->unit : "triangle", places ? places->numbers[first] : first, count,
                 count == 1 ? "" : "s");
    }
}

typedef struct {
    uint32_t low, high; /* points */
} Edge;

typedef struct {
    Arena *arena;
    const Model *model;
    Interner edges; /* that are bisected; the midpoint of number i is point_count + i */
    uint32_t most_edges;
    Lod lod;       /* being made */
    uint32_t room; /* the triangles that it may yet gain */
    UvFit fit;
} Cutter;

/* Along the axis on which they are further apart. */
static float uv_distance(Uv a, Uv b) {
    return max_float(fabsf(a.u - b.u), fabsf(a.v - b.v));
}

static float uv_span(const Triangle *triangle) {
    const Corner *corners = triangle->corners;
    return max_float(uv_distance(corners[0].uv, corners[1].uv),
                     max_float(uv_distance(corners[1].uv, corners[2].uv),
                               uv_distance(corners[2].uv, corners[0].uv)));
}

static float uv_reach(const Corner *corner) {
    return uv_distance(corner->uv, (Uv){0, 0});
}

static bool is_within_reach(const Triangle *triangle, float reach) {
    const Corner *corners = triangle->corners;
    return uv_reach(&corners[0]) <= reach && uv_reach(&corners[1]) <= reach &&
           uv_reach(&corners[2]) <= reach;
}

/* Leaves the least U and the least V between 0 and 1. */
static void take_off_repeats(Triangle *triangle) {
    Uv least = triangle->corners[0].uv;
    for (int c = 1; c < 3; c++) {
        least.u = min_float(least.u, triangle->corners[c].uv.u);
        least.v = min_float(least.v, triangle->corners[c].uv.v);
    }
    for (int c = 0; c < 3; c++) {
        triangle->corners[c].uv.u -= floorf(least.u);
        triangle->corners[c].uv.v -= floorf(least.v);
    }
}

/* The corner nearest to zero is the likeliest to be right, so far ones take its UV. */
static void spoil(Triangle *triangle, float span) {
    Corner *corners = triangle->corners;
    const Corner *anchor = &corners[0];
    for (int c = 1; c < 3; c++) {
        anchor = uv_reach(&corners[c]) < uv_reach(anchor) ? &corners[c] : anchor;
    }
    for (int c = 0; c < 3; c++) {
        if (uv_distance(corners[c].uv, anchor->uv) > span / 2) {
            corners[c].uv = anchor->uv;
        }
    }
}

/* Edge c runs from corner c to the next. */
static Edge edge_of(const Triangle *triangle, int c) {
    uint32_t a = triangle->corners[c].point;
    uint32_t b = triangle->corners[(c + 1) % 3].point;
    return (Edge){min_u32(a, b), max_u32(a, b)};
}

static int longest_uv_edge(const Triangle *triangle) {
    int longest = 0;
    float most = 0;
    for (int c = 0; c < 3; c++) {
        Uv a = triangle->corners[c].uv;
        Uv b = triangle->corners[(c + 1) % 3].uv;
        float square = (a.u - b.u) * (a.u - b.u) + (a.v - b.v) * (a.v - b.v);
        if (square > most) {
            most = square;
            longest = c;
        }
    }
    return longest;
}

static Corner corner_between(const Corner *a, const Corner *b, uint32_t point) {
    Vec3 sum = vec3_add(a->normal, b->normal);
    Corner middle = {.point = point,
                     .uv = {(a->uv.u + b->uv.u) / 2, (a->uv.v + b->uv.v) / 2},
                     .normal = vec3_length(sum) > 0 ? vec3_normalize(sum) : a->normal};
    for (int channel = 0; channel < 4; channel++) {
        middle.color[channel] = (uint8_t)((a->color[channel] + b->color[channel] + 1) / 2);
    }
    return middle;
}

static void bisect(Cutter *cutter, const Triangle *triangle, int c, Triangle halves[2]) {
    int next = (c + 1) % 3;
    Edge edge = edge_of(triangle, c);
    uint32_t point = cutter->model->point_count + intern(&cutter->edges, &edge, sizeof edge, NULL);
    halves[0] = halves[1] = *triangle;
    halves[0].corners[next] = halves[1].corners[c] =
        corner_between(&triangle->corners[c], &triangle->corners[next], point);
    cutter->room--;
}

static void add(Cutter *cutter, Triangle triangle) {
    *ARENA_PUSH(cutter->arena, cutter->lod.triangles, cutter->lod.triangle_count) = triangle;
}

/* False if the room ran out, and a piece had to be spoiled. */
static bool add_in_pieces(Cutter *cutter, Triangle triangle, float span) {
    take_off_repeats(&triangle);
    bool fits = uv_span(&triangle) <= span;
    if (!fits && cutter->room > 0 && cutter->edges.count < cutter->most_edges) {
        Triangle halves[2];
        bisect(cutter, &triangle, longest_uv_edge(&triangle), halves);
        bool is_first_whole = add_in_pieces(cutter, halves[0], span);
        return add_in_pieces(cutter, halves[1], span) && is_first_whole;
    }
    if (!fits) {
        spoil(&triangle, span);
    }
    add(cutter, triangle);
    return fits;
}

static bool is_same_influence(const Influence *a, const Influence *b) {
    bool is_same = a->count == b->count;
    for (uint32_t i = 0; i < a->count && is_same; i++) {
        is_same = a->joints[i] == b->joints[i] && a->weights[i] == b->weights[i];
    }
    return is_same;
}

/* Between corners with different influences, no weights keep a new point on the posed edge. */
static bool stays_flat_when_cut(const Model *model, const Triangle *triangle) {
    if (model->kind != MODEL_SKINNED) {
        return true;
    }
    const Influence *first = &model->influences[triangle->corners[0].point];
    return is_same_influence(first, &model->influences[triangle->corners[1].point]) &&
           is_same_influence(first, &model->influences[triangle->corners[2].point]);
}

/* Returns the count that the triangle belongs in, or NULL if it stays as it is. */
static uint32_t *add_fitted(Cutter *cutter, Triangle triangle, UvLimits limits) {
    UvFit *fit = &cutter->fit;
    float span = uv_span(&triangle);
    uint32_t *count = NULL;
    if (span > limits.span) {
        if (span <= MOST_SPANS * limits.span && stays_flat_when_cut(cutter->model, &triangle)) {
            return add_in_pieces(cutter, triangle, limits.span) ? &fit->cut : &fit->spoiled;
        }
        spoil(&triangle, limits.span);
        count = &fit->spoiled;
    }
    if (!is_within_reach(&triangle, limits.reach)) {
        take_off_repeats(&triangle);
        count = count ? count : &fit->moved;
    }
    add(cutter, triangle);
    return count;
}

/* NONE if the triangle has no such edge. */
static int find_bisected_edge(const Cutter *cutter, const Triangle *triangle) {
    for (int c = 0; c < 3; c++) {
        Edge edge = edge_of(triangle, c);
        if (intern_find(&cutter->edges, &edge, sizeof edge)) {
            return c;
        }
    }
    return NONE;
}

static void close_t_junctions(Cutter *cutter) {
    for (uint32_t t = 0; t < cutter->lod.triangle_count && cutter->room > 0;) {
        int c = find_bisected_edge(cutter, &cutter->lod.triangles[t]);
        if (c == NONE) {
            t++;
            continue;
        }
        Triangle halves[2];
        bisect(cutter, &cutter->lod.triangles[t], c, halves);
        cutter->lod.triangles[t] = halves[0];
        add(cutter, halves[1]);
    }
}

static Lod fit_lod(Cutter *cutter, uint32_t index, const UvLimits *part_limits) {
    const Lod *lod = &cutter->model->lods[index];
    UvFit *fit = &cutter->fit;
    cutter->lod = (Lod){.error = lod->error};
    cutter->room = min_u32(MOST_NEW_TRIANGLES, LIMIT_TRIANGLES - lod->triangle_count);
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        uint32_t part = lod->triangles[t].part;
        uint32_t *count = add_fitted(cutter, lod->triangles[t], part_limits[part]);
        if (!count) {
            continue;
        }
        if (fit->moved + fit->cut + fit->spoiled == 0) {
            *fit = (UvFit){.first_part = part, .first_lod = index, .first_triangle = t};
        }
        ++*count;
    }
    close_t_junctions(cutter);
    return cutter->lod;
}

static Edge edge_at(const Interner *edges, uint32_t number) {
    Edge edge;
    memcpy(&edge, edges->entries[number].key.data, sizeof edge);
    return edge;
}

/* An edge's ends come before its midpoint, so one pass places them all. */
static void add_midpoints(Arena *arena, const Interner *edges, Model *model) {
    uint32_t old_count = model->point_count;
    uint32_t count = old_count + edges->count;
    Vec3 *points = ARENA_NEW(arena, Vec3, (size_t)count * model->frame_count);
    for (size_t f = 0; f < model->frame_count; f++) {
        Vec3 *frame = points + f * count;
        memcpy(frame, model->points + f * old_count, old_count * sizeof *frame);
        for (uint32_t p = old_count; p < count; p++) {
            Edge edge = edge_at(edges, p - old_count);
            frame[p] = vec3_lerp(frame[edge.low], frame[edge.high], 0.5F);
        }
    }
    model->points = points;
    model->point_count = count;
    if (model->kind == MODEL_SKINNED) {
        Influence *influences = ARENA_NEW(arena, Influence, count);
        for (uint32_t p = 0; p < count; p++) {
            influences[p] = p < old_count ? model->influences[p]
                                          : influences[edge_at(edges, p - old_count).low];
        }
        model->influences = influences;
    }
}

UvFit model_fit_uvs(Arena *arena, Model *model, const UvLimits *part_limits) {
    uint32_t most_points =
        min_u32(model->kind == MODEL_VERTEX ? LIMIT_ANIMATED_POINTS : LIMIT_POINTS,
                LIMIT_POINT_FRAMES / model->frame_count);
    Cutter cutter = {.arena = arena,
                     .model = model,
                     .edges.arena = arena,
                     .most_edges = most_points - model->point_count};
    for (uint32_t lod = 0; lod < model->lod_count; lod++) {
        model->lods[lod] = fit_lod(&cutter, lod, part_limits);
    }
    add_midpoints(arena, &cutter.edges, model);
    return cutter.fit;
}
