/* The search moves vertices and UVs only. Points, normals and colours are chosen last, from the
 * finer LOD's corners at each vertex. */
#include "lod/reduced_mesh.h"

static LodFace face_of(const Wedges *wedges, uint32_t triangle) {
    LodFace face;
    for (uint32_t c = 0; c < 3; c++) {
        face.vertices[c] = wedges_vertex(wedges, 3 * triangle + c);
        face.wedges[c] = wedges->wedge_of[3 * triangle + c];
    }
    bool is_degenerate = face_corner_at(&face, face.vertices[1]) != 1 ||
                         face_corner_at(&face, face.vertices[2]) != 2;
    return is_degenerate ? FACE_GONE : face;
}

ReducedMesh reduced_mesh_create(Arena *arena, const Wedges *wedges) {
    ReducedMesh reduced = {.face_count = wedges->finer.triangle_count};
    reduced.faces = ARENA_NEW(arena, LodFace, reduced.face_count);
    reduced.hosts = ARENA_NEW(arena, uint32_t, 3 * reduced.face_count);
    reduced.uvs = ARENA_NEW(arena, Uv, 3 * reduced.face_count);
    for (uint32_t f = 0; f < reduced.face_count; f++) {
        reduced.faces[f] = face_of(wedges, f);
        reduced.live_count += !face_is_gone(&reduced.faces[f]);
    }
    for (uint32_t corner = 0; corner < 3 * reduced.face_count; corner++) {
        reduced.uvs[corner] = wedges_corner(wedges, corner)->uv;
        reduced.hosts[corner] = wedges_vertex(wedges, corner);
    }
    return reduced;
}

ReducedMesh reduced_mesh_copy(Arena *arena, const Wedges *wedges, const ReducedMesh *reduced) {
    ReducedMesh copy = *reduced;
    copy.faces = ARENA_COPY(arena, LodFace, reduced->faces, reduced->face_count);
    copy.uvs = ARENA_COPY(arena, Uv, reduced->uvs, 3 * reduced->face_count);
    copy.hosts = ARENA_COPY(arena, uint32_t, reduced->hosts, 3 * reduced->face_count);
    if (reduced->offsets) {
        copy.offsets = ARENA_COPY(arena, Vec3, reduced->offsets, wedges->source->vertex_count);
    }
    return copy;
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
    for (uint32_t i = wedges->starts[vertex]; i < wedges_tried_end(wedges, vertex); i++) {
        uint32_t corner = wedges->corners[i];
        float score =
            vec3_dot(sides[corner], normal) + (wedges->wedge_of[corner] == wedge ? wedge_bonus : 0);
        chosen = score > best ? corner : chosen;
        best = max_float(score, best);
    }
    return chosen;
}

static Triangle triangle_of_face(const Wedges *wedges, const Vec3 *sides,
                                 const ReducedMesh *reduced, uint32_t index) {
    const LodFace *face = &reduced->faces[index];
    const uint32_t *point_of = wedges->source->point_of;
    Vec3 normal = rest_normal(wedges->source->model, point_of[face->vertices[0]],
                              point_of[face->vertices[1]], point_of[face->vertices[2]]);
    Triangle triangle = wedges->finer.triangles[face->wedges[0] / 3];
    for (int c = 0; c < 3; c++) {
        uint32_t wedge = face->wedges[c];
        Corner *corner = &triangle.corners[c];
        *corner = *wedges_corner(
            wedges, choose_corner(wedges, sides, index, face->vertices[c], wedge, normal));
        corner->uv = reduced->uvs[wedge];
        corner->uv_cycle = wedges_corner(wedges, wedge)->uv_cycle;
    }
    return triangle;
}

Lod reduced_mesh_to_lod(Arena *arena, Arena *scratch, const Wedges *wedges,
                        const ReducedMesh *reduced) {
    Lod lod = {.triangles = ARENA_NEW(arena, Triangle, reduced->live_count)};
    ArenaMark mark = arena_mark(scratch);
    const Vec3 *sides = find_sides(scratch, wedges);
    for (uint32_t t = 0; t < wedges->finer.triangle_count; t++) {
        if (!face_is_gone(&reduced->faces[t])) {
            lod.triangles[lod.triangle_count++] = triangle_of_face(wedges, sides, reduced, t);
        }
    }
    arena_rewind(scratch, mark);
    return lod;
}
