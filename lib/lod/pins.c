/* The search moves vertices and UVs only. Points, normals and colours are chosen last, from the
 * finer level's corners at each vertex. */
#include "lod/pins.h"

#include "base/intern.h"
#include "base/partition.h"

/* Looking further at a vertex with thousands of triangles would take quadratic time. */
enum { MOST_CORNERS_TRIED = 64 };

typedef struct {
    uint32_t vertex;
    Uv uv;
    uint32_t uv_cycle, part, piece;
} PinKey;

static void find_pins(Arena *arena, Pins *pins, uint32_t corner_count) {
    pins->pin_of = ARENA_NEW(arena, uint32_t, corner_count);
    ArenaMark mark = arena_mark(arena);
    Interner table = {.arena = arena};
    for (uint32_t i = 0; i < corner_count; i++) {
        const Triangle *triangle = &pins->finer.triangles[i / 3];
        const Corner *corner = pins_corner(pins, i);
        PinKey key = {pins_vertex(pins, i), corner->uv, corner->uv_cycle, triangle->part,
                      triangle->piece};
        bool is_new;
        uint32_t entry = intern(&table, &key, sizeof key, &is_new);
        if (is_new) {
            table.entries[entry].value = i;
        }
        pins->pin_of[i] = table.entries[entry].value;
    }
    pins->pin_count = table.count;
    arena_rewind(arena, mark);
}

static void find_charts(Arena *arena, Pins *pins, uint32_t corner_count) {
    uint32_t *parents = ARENA_COPY(arena, uint32_t, pins->pin_of, corner_count);
    for (uint32_t i = 0; i < corner_count; i++) {
        partition_join(parents, i - i % 3, i);
    }
    partition_flatten(parents, corner_count);
    pins->chart_of = parents;
}

static void index_corners(Arena *arena, Pins *pins, uint32_t corner_count) {
    uint32_t vertex_count = pins->source->vertex_count;
    pins->starts = ARENA_NEW(arena, uint32_t, vertex_count + 1);
    pins->corners = ARENA_NEW(arena, uint32_t, corner_count);
    for (uint32_t i = 0; i < corner_count; i++) {
        pins->starts[pins_vertex(pins, i)]++;
    }
    for (uint32_t v = 0; v < vertex_count; v++) {
        pins->starts[v + 1] += pins->starts[v];
    }
    for (uint32_t i = corner_count; i-- > 0;) {
        pins->corners[--pins->starts[pins_vertex(pins, i)]] = i;
    }
}

static Face face_of(const Pins *pins, uint32_t triangle) {
    Face face;
    for (uint32_t c = 0; c < 3; c++) {
        face.vertices[c] = pins_vertex(pins, 3 * triangle + c);
        face.pins[c] = pins->pin_of[3 * triangle + c];
    }
    bool has_twins = face_corner_at(&face, face.vertices[1]) != 1 ||
                     face_corner_at(&face, face.vertices[2]) != 2;
    return has_twins ? FACE_GONE : face;
}

Pins pins_create(Arena *arena, const Source *source, const Lod *finer) {
    Pins pins = {.source = source, .finer = *finer};
    find_pins(arena, &pins, 3 * finer->triangle_count);
    find_charts(arena, &pins, 3 * finer->triangle_count);
    index_corners(arena, &pins, 3 * finer->triangle_count);
    pins.faces = ARENA_NEW(arena, Face, finer->triangle_count);
    for (uint32_t t = 0; t < finer->triangle_count; t++) {
        pins.faces[t] = face_of(&pins, t);
    }
    return pins;
}

static uint32_t tried_end(const Pins *pins, uint32_t vertex) {
    uint32_t most = pins->starts[vertex] + MOST_CORNERS_TRIED;
    return pins->starts[vertex + 1] < most ? pins->starts[vertex + 1] : most;
}

uint32_t pins_nearest(const Pins *pins, uint32_t vertex, uint32_t pin, float reach) {
    uint32_t nearest = pin;
    for (uint32_t i = pins->starts[vertex]; i < tried_end(pins, vertex); i++) {
        uint32_t corner = pins->corners[i];
        float gap = uv_squared_distance(pins_corner(pins, corner)->uv, pins_corner(pins, pin)->uv);
        if (pins->chart_of[corner] == pins->chart_of[pin] && gap <= reach) {
            nearest = pins->pin_of[corner];
            reach = gap;
        }
    }
    return nearest;
}

static Vec3 rest_normal(const Model *model, uint32_t a, uint32_t b, uint32_t c) {
    return triangle_normal(model->points[a], model->points[b], model->points[c]);
}

/* The way that each corner of the finer level faces. Where the model has no normals of its own,
 * that is its point's: the sum of the triangles around it, as the runtime derives it. */
static Vec3 *find_sides(Arena *arena, const Pins *pins) {
    const Model *model = pins->source->model;
    uint32_t corner_count = 3 * pins->finer.triangle_count;
    Vec3 *sums = ARENA_NEW(arena, Vec3, model->point_count);
    for (uint32_t t = 0; t < pins->finer.triangle_count; t++) {
        const Corner *corners = pins->finer.triangles[t].corners;
        Vec3 normal = rest_normal(model, corners[0].point, corners[1].point, corners[2].point);
        for (int c = 0; c < 3; c++) {
            sums[corners[c].point] = vec3_add(sums[corners[c].point], normal);
        }
    }
    bool is_derived = model->kind == MODEL_VERTEX || !model->has_normals;
    Vec3 *sides = ARENA_NEW(arena, Vec3, corner_count);
    for (uint32_t i = 0; i < corner_count; i++) {
        const Corner *corner = pins_corner(pins, i);
        sides[i] = vec3_normalize(is_derived ? sums[corner->point] : corner->normal);
    }
    return sides;
}

/* The finer level's corner that gives one corner of a face its point, normal and colour. */
static uint32_t choose_corner(const Pins *pins, const Vec3 *sides, uint32_t triangle,
                              uint32_t vertex, uint32_t pin, Vec3 normal) {
    for (uint32_t own = 3 * triangle; own < 3 * triangle + 3; own++) {
        if (pins->pin_of[own] == pin && pins_vertex(pins, own) == vertex) {
            return own;
        }
    }
    /* The pin's own corners come first, as they add nothing to the file. */
    const float pin_bonus = 4;
    uint32_t chosen = pins->corners[pins->starts[vertex]];
    float best = -INFINITY;
    for (uint32_t i = pins->starts[vertex]; i < tried_end(pins, vertex); i++) {
        uint32_t corner = pins->corners[i];
        float score =
            vec3_dot(sides[corner], normal) + (pins->pin_of[corner] == pin ? pin_bonus : 0);
        chosen = score > best ? corner : chosen;
        best = max_float(score, best);
    }
    return chosen;
}

static Triangle dress_face(const Pins *pins, const Vec3 *sides, const Face *face, uint32_t index) {
    const uint32_t *point_of = pins->source->point_of;
    Vec3 normal = rest_normal(pins->source->model, point_of[face->vertices[0]],
                              point_of[face->vertices[1]], point_of[face->vertices[2]]);
    Triangle triangle = pins->finer.triangles[face->pins[0] / 3];
    for (int c = 0; c < 3; c++) {
        uint32_t pin = face->pins[c];
        Corner *corner = &triangle.corners[c];
        *corner =
            *pins_corner(pins, choose_corner(pins, sides, index, face->vertices[c], pin, normal));
        corner->uv = pins_corner(pins, pin)->uv;
        corner->uv_cycle = pins_corner(pins, pin)->uv_cycle;
    }
    return triangle;
}

Lod pins_dress(Arena *arena, Arena *scratch, const Pins *pins, const Face *faces) {
    uint32_t count = 0;
    for (uint32_t t = 0; t < pins->finer.triangle_count; t++) {
        count += !face_is_gone(&faces[t]);
    }
    Lod lod = {.triangles = ARENA_NEW(arena, Triangle, count)};
    ArenaMark mark = arena_mark(scratch);
    const Vec3 *sides = find_sides(scratch, pins);
    for (uint32_t t = 0; t < pins->finer.triangle_count; t++) {
        if (!face_is_gone(&faces[t])) {
            lod.triangles[lod.triangle_count++] = dress_face(pins, sides, &faces[t], t);
        }
    }
    arena_rewind(scratch, mark);
    return lod;
}
