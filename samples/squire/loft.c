/* Joins each ring of a piece to the next with quads, which become fans at the poles. */
#include "squire/loft.h"

#include <string.h>

static int ring_point_count(const Piece *piece, const Ring *ring) {
    return ring->half_width > 0 ? piece->sides : 1;
}

/* From -1 at the back, through 0 at the front, to 1 at the back again. */
static float way_round(const Piece *piece, float side) {
    return 2 * side / (float)piece->sides - 1;
}

static Vec3 ring_spoke(const Piece *piece, const Ring *ring, int side) {
    double angle = way_round(piece, (float)side) * PI;
    return (Vec3){ring->half_width * (float)sin(angle), 0, ring->half_depth * (float)cos(angle)};
}

static void add_points(Arena *arena, Mesh *mesh, const Piece *piece, const Ring *ring) {
    Quat tilt = quat_from_degrees((Vec3){ring->tilt, 0, 0});
    Rigid placing = {quat_from_degrees(piece->turn), piece->origin};
    for (int side = 0; side < ring_point_count(piece, ring); side++) {
        Vec3 local = vec3_add(ring->middle, quat_rotate(tilt, ring_spoke(piece, ring, side)));
        *ARENA_PUSH(arena, mesh->points, mesh->point_count) =
            (Point){rigid_apply(placing, local), ring->bone, ring->parent_percent};
    }
}

/* The corner at one edge (0 or 1) of a side. A pole takes its texel from the side's middle. */
static FaceCorner ring_corner(const Piece *piece, const Ring *ring, uint32_t first_point, int side,
                              int edge) {
    const Chart *chart = &CHARTS[piece->chart];
    int count = ring_point_count(piece, ring);
    float column = 0;
    float row = (float)ring->row;
    if (piece->decal_scale > 0) {
        Vec3 spoke = ring_spoke(piece, ring, side + edge);
        column = spoke.x * piece->decal_scale;
        row += spoke.z * piece->decal_scale;
    } else {
        float way = way_round(piece, (float)side + (count == 1 ? 0.5F : (float)edge));
        float reach = (float)chart->width / 2 - CHART_MARGIN;
        column = reach * way * (1 + piece->front_bias * (1 - fabsf(way)));
    }
    return (FaceCorner){(uint16_t)(first_point + (uint32_t)((side + edge) % count)),
                        (int16_t)(chart->left + chart->width / 2 + lroundf(column)),
                        (int16_t)(chart->top + lroundf(row))};
}

static void add_face(Arena *arena, Mesh *mesh, FaceCorner a, FaceCorner b, FaceCorner c) {
    if (a.point != b.point && b.point != c.point && c.point != a.point) {
        *ARENA_PUSH(arena, mesh->faces, mesh->face_count) = (SquireFace){{a, b, c}};
    }
}

static void add_band(Arena *arena, Mesh *mesh, const Piece *piece, const Ring *upper,
                     uint32_t upper_first) {
    const Ring *lower = upper + 1;
    uint32_t lower_first = upper_first + (uint32_t)ring_point_count(piece, upper);
    for (int side = 0; side < piece->sides; side++) {
        FaceCorner top_left = ring_corner(piece, upper, upper_first, side, 0);
        FaceCorner top_right = ring_corner(piece, upper, upper_first, side, 1);
        FaceCorner bottom_left = ring_corner(piece, lower, lower_first, side, 0);
        FaceCorner bottom_right = ring_corner(piece, lower, lower_first, side, 1);
        /* Mirrored diagonals keep the paint symmetrical. */
        if (2 * side < piece->sides) {
            add_face(arena, mesh, top_left, bottom_left, bottom_right);
            add_face(arena, mesh, top_left, bottom_right, top_right);
        } else {
            add_face(arena, mesh, top_left, bottom_left, top_right);
            add_face(arena, mesh, top_right, bottom_left, bottom_right);
        }
    }
}

static void add_twin(Arena *arena, Mesh *mesh, uint32_t first_point, uint32_t first_face) {
    uint32_t point_end = mesh->point_count;
    uint32_t face_end = mesh->face_count;
    for (uint32_t p = first_point; p < point_end; p++) {
        Point twin = mesh->points[p];
        twin.place.x = -twin.place.x;
        twin.bone++;
        *ARENA_PUSH(arena, mesh->points, mesh->point_count) = twin;
    }
    for (uint32_t f = first_face; f < face_end; f++) {
        SquireFace twin = mesh->faces[f];
        for (int c = 0; c < 3; c++) {
            twin.corners[c].point = (uint16_t)(twin.corners[c].point + point_end - first_point);
        }
        add_face(arena, mesh, twin.corners[0], twin.corners[2], twin.corners[1]);
    }
}

static void add_piece(Arena *arena, Mesh *mesh, const Piece *piece) {
    uint32_t first_point = mesh->point_count;
    uint32_t first_face = mesh->face_count;
    for (size_t r = 0; r < piece->ring_count; r++) {
        if (r + 1 < piece->ring_count) {
            add_band(arena, mesh, piece, &piece->rings[r], mesh->point_count);
        }
        add_points(arena, mesh, piece, &piece->rings[r]);
    }
    if (piece->has_twin) {
        add_twin(arena, mesh, first_point, first_face);
    }
}

/* The smooth normals of a mesh whose points are at `places`. */
static Vec3 *mesh_normals(Arena *arena, const Mesh *mesh, const Vec3 *places) {
    Vec3 *normals = ARENA_NEW(arena, Vec3, mesh->point_count);
    for (uint32_t f = 0; f < mesh->face_count; f++) {
        const FaceCorner *corners = mesh->faces[f].corners;
        Vec3 normal = triangle_normal(places[corners[0].point], places[corners[1].point],
                                      places[corners[2].point]);
        for (int c = 0; c < 3; c++) {
            normals[corners[c].point] = vec3_add(normals[corners[c].point], normal);
        }
    }
    for (uint32_t p = 0; p < mesh->point_count; p++) {
        normals[p] = vec3_normalize(normals[p]);
    }
    return normals;
}

Mesh loft_mesh(Arena *arena, const char *name, int skin_side, const Piece *pieces, size_t count) {
    Mesh mesh = {.name = name, .skin_side = skin_side};
    Group *group = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!group || strcmp(group->name, pieces[i].group) != 0) {
            group = ARENA_PUSH(arena, mesh.groups, mesh.group_count);
            *group = (Group){pieces[i].group, mesh.point_count, 0, mesh.face_count, 0};
        }
        add_piece(arena, &mesh, &pieces[i]);
        group->point_count = mesh.point_count - group->first_point;
        group->face_count = mesh.face_count - group->first_face;
    }
    mesh.normals = mesh_normals(arena, &mesh, posture_places(arena, &(Posture){0}, &mesh));
    return mesh;
}

Uv mesh_uv(const Mesh *mesh, FaceCorner corner) {
    float side = (float)mesh->skin_side;
    return (Uv){(float)corner.column / side, (float)corner.row / side};
}
