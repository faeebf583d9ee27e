/* The search moves vertices and UVs only. Points, normals and colours are chosen last, from the
 * finer LOD's corners at each vertex. */
#include "lod/wedges.h"

#include "base/intern.h"
#include "base/partition.h"

/* Looking further at a vertex with thousands of triangles would take quadratic time. */
enum { MOST_CORNERS_TRIED = 64 };

typedef struct {
    uint32_t vertex;
    Uv uv;
    uint32_t uv_cycle, part, piece;
} WedgeKey;

static void find_wedges(Arena *arena, Wedges *wedges, uint32_t corner_count) {
    wedges->wedge_of = ARENA_NEW(arena, uint32_t, corner_count);
    ArenaMark mark = arena_mark(arena);
    Interner table = {.arena = arena};
    for (uint32_t i = 0; i < corner_count; i++) {
        const Triangle *triangle = &wedges->finer.triangles[i / 3];
        const Corner *corner = wedges_corner(wedges, i);
        WedgeKey key = {wedges_vertex(wedges, i), corner->uv, corner->uv_cycle, triangle->part,
                        triangle->piece};
        bool is_new;
        uint32_t entry = intern(&table, &key, sizeof key, &is_new);
        if (is_new) {
            table.entries[entry].value = i;
        }
        wedges->wedge_of[i] = table.entries[entry].value;
    }
    wedges->wedge_count = table.count;
    arena_rewind(arena, mark);
}

static void find_charts(Arena *arena, Wedges *wedges, uint32_t corner_count) {
    uint32_t *parents = ARENA_COPY(arena, uint32_t, wedges->wedge_of, corner_count);
    for (uint32_t i = 0; i < corner_count; i++) {
        partition_join(parents, i - i % 3, i);
    }
    partition_flatten(parents, corner_count);
    wedges->chart_of = parents;
}

static void index_corners(Arena *arena, Wedges *wedges, uint32_t corner_count) {
    uint32_t vertex_count = wedges->source->vertex_count;
    wedges->starts = ARENA_NEW(arena, uint32_t, vertex_count + 1);
    wedges->corners = ARENA_NEW(arena, uint32_t, corner_count);
    for (uint32_t i = 0; i < corner_count; i++) {
        wedges->starts[wedges_vertex(wedges, i)]++;
    }
    for (uint32_t v = 0; v < vertex_count; v++) {
        wedges->starts[v + 1] += wedges->starts[v];
    }
    for (uint32_t i = corner_count; i-- > 0;) {
        wedges->corners[--wedges->starts[wedges_vertex(wedges, i)]] = i;
    }
}

static LodFace face_of(const Wedges *wedges, uint32_t triangle) {
    LodFace face;
    for (uint32_t c = 0; c < 3; c++) {
        face.vertices[c] = wedges_vertex(wedges, 3 * triangle + c);
        face.wedges[c] = wedges->wedge_of[3 * triangle + c];
    }
    bool has_twins = face_corner_at(&face, face.vertices[1]) != 1 ||
                     face_corner_at(&face, face.vertices[2]) != 2;
    return has_twins ? FACE_GONE : face;
}

Wedges wedges_create(Arena *arena, const Source *source, const Lod *finer) {
    Wedges wedges = {.source = source, .finer = *finer};
    find_wedges(arena, &wedges, 3 * finer->triangle_count);
    find_charts(arena, &wedges, 3 * finer->triangle_count);
    index_corners(arena, &wedges, 3 * finer->triangle_count);
    return wedges;
}

Figure figure_create(Arena *arena, const Wedges *wedges) {
    Figure figure = {.face_count = wedges->finer.triangle_count};
    figure.faces = ARENA_NEW(arena, LodFace, figure.face_count);
    figure.hosts = ARENA_NEW(arena, uint32_t, 3 * figure.face_count);
    figure.uvs = ARENA_NEW(arena, Uv, 3 * figure.face_count);
    for (uint32_t f = 0; f < figure.face_count; f++) {
        figure.faces[f] = face_of(wedges, f);
        figure.live_count += !face_is_gone(&figure.faces[f]);
    }
    for (uint32_t corner = 0; corner < 3 * figure.face_count; corner++) {
        figure.uvs[corner] = wedges_corner(wedges, corner)->uv;
        figure.hosts[corner] = wedges_vertex(wedges, corner);
    }
    return figure;
}

Figure figure_copy(Arena *arena, const Wedges *wedges, const Figure *figure) {
    Figure copy = *figure;
    copy.faces = ARENA_COPY(arena, LodFace, figure->faces, figure->face_count);
    copy.uvs = ARENA_COPY(arena, Uv, figure->uvs, 3 * figure->face_count);
    copy.hosts = ARENA_COPY(arena, uint32_t, figure->hosts, 3 * figure->face_count);
    if (figure->offsets) {
        copy.offsets = ARENA_COPY(arena, Vec3, figure->offsets, wedges->source->vertex_count);
    }
    return copy;
}

static uint32_t tried_end(const Wedges *wedges, uint32_t vertex) {
    uint32_t most = wedges->starts[vertex] + MOST_CORNERS_TRIED;
    return wedges->starts[vertex + 1] < most ? wedges->starts[vertex + 1] : most;
}

uint32_t wedges_nearest(const Wedges *wedges, uint32_t vertex, uint32_t wedge, float reach) {
    uint32_t nearest = wedge;
    for (uint32_t i = wedges->starts[vertex]; i < tried_end(wedges, vertex); i++) {
        uint32_t corner = wedges->corners[i];
        float gap = uv_squared_distance(wedges_corner(wedges, corner)->uv,
                                        wedges_corner(wedges, wedge)->uv);
        if (wedges->chart_of[corner] == wedges->chart_of[wedge] && gap <= reach) {
            nearest = wedges->wedge_of[corner];
            reach = gap;
        }
    }
    return nearest;
}

static Vec3 rest_normal(const Model *model, uint32_t a, uint32_t b, uint32_t c) {
    return triangle_normal(model->points[a], model->points[b], model->points[c]);
}

/* The way that each corner of the finer LOD faces. Where the model has no normals of its own,
 * that is its point's: the sum of the triangles around it, as the runtime derives it. */
static Vec3 *find_sides(Arena *arena, const Wedges *wedges) {
    const Model *model = wedges->source->model;
    uint32_t corner_count = 3 * wedges->finer.triangle_count;
    Vec3 *sums = ARENA_NEW(arena, Vec3, model->point_count);
    for (uint32_t t = 0; t < wedges->finer.triangle_count; t++) {
        const Corner *corners = wedges->finer.triangles[t].corners;
        Vec3 normal = rest_normal(model, corners[0].point, corners[1].point, corners[2].point);
        for (int c = 0; c < 3; c++) {
            sums[corners[c].point] = vec3_add(sums[corners[c].point], normal);
        }
    }
    bool is_derived = model->kind == MODEL_VERTEX || !model->has_normals;
    Vec3 *sides = ARENA_NEW(arena, Vec3, corner_count);
    for (uint32_t i = 0; i < corner_count; i++) {
        const Corner *corner = wedges_corner(wedges, i);
        sides[i] = vec3_normalize(is_derived ? sums[corner->point] : corner->normal);
    }
    return sides;
}

/* The finer LOD's corner that gives one corner of a face its point, normal and colour. */
static uint32_t choose_corner(const Wedges *wedges, const Vec3 *sides, uint32_t triangle,
                              uint32_t vertex, uint32_t wedge, Vec3 normal) {
    for (uint32_t own = 3 * triangle; own < 3 * triangle + 3; own++) {
        if (wedges->wedge_of[own] == wedge && wedges_vertex(wedges, own) == vertex) {
            return own;
        }
    }
    /* The wedge's own corners come first, as they add nothing to the file. */
    const float wedge_bonus = 4;
    uint32_t chosen = wedges->corners[wedges->starts[vertex]];
    float best = -INFINITY;
    for (uint32_t i = wedges->starts[vertex]; i < tried_end(wedges, vertex); i++) {
        uint32_t corner = wedges->corners[i];
        float score =
            vec3_dot(sides[corner], normal) + (wedges->wedge_of[corner] == wedge ? wedge_bonus : 0);
        chosen = score > best ? corner : chosen;
        best = max_float(score, best);
    }
    return chosen;
}

static Triangle triangle_of_face(const Wedges *wedges, const Vec3 *sides, const Figure *figure,
                                 uint32_t index) {
    const LodFace *face = &figure->faces[index];
    const uint32_t *point_of = wedges->source->point_of;
    Vec3 normal = rest_normal(wedges->source->model, point_of[face->vertices[0]],
                              point_of[face->vertices[1]], point_of[face->vertices[2]]);
    Triangle triangle = wedges->finer.triangles[face->wedges[0] / 3];
    for (int c = 0; c < 3; c++) {
        uint32_t wedge = face->wedges[c];
        Corner *corner = &triangle.corners[c];
        *corner = *wedges_corner(
            wedges, choose_corner(wedges, sides, index, face->vertices[c], wedge, normal));
        corner->uv = figure->uvs[wedge];
        corner->uv_cycle = wedges_corner(wedges, wedge)->uv_cycle;
    }
    return triangle;
}

Lod figure_build_lod(Arena *arena, Arena *scratch, const Wedges *wedges, const Figure *figure) {
    Lod lod = {.triangles = ARENA_NEW(arena, Triangle, figure->live_count)};
    ArenaMark mark = arena_mark(scratch);
    const Vec3 *sides = find_sides(scratch, wedges);
    for (uint32_t t = 0; t < wedges->finer.triangle_count; t++) {
        if (!face_is_gone(&figure->faces[t])) {
            lod.triangles[lod.triangle_count++] = triangle_of_face(wedges, sides, figure, t);
        }
    }
    arena_rewind(scratch, mark);
    return lod;
}
