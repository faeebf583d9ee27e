/* Rounds each corner's attributes, and welds the corners that then agree. */
#include "pack/mesh/mesh.h"

#include "base/intern.h"
#include "pack/normals.h"

#include <string.h>

void round_corner(const Encoded *encoded, const Corner *corner, int uv_exponent,
                  PackVertex *vertex) {
    const Model *model = encoded->model;
    vertex->uv[0] = (int32_t)round(ldexp(corner->uv.u, -uv_exponent));
    vertex->uv[1] = (int32_t)round(ldexp(corner->uv.v, -uv_exponent));
    vertex->uv_cycle = corner->uv_cycle;
    if (encoded->normal_mode == MBJ_NORMALS_TABLE && model->kind != MODEL_VERTEX) {
        vertex->normal = nearest_table_normal(corner->normal);
    }
    if (model->has_colors) {
        memcpy(vertex->color, corner->color, sizeof vertex->color);
    }
}

void weld_part(const Encoded *encoded, const uint32_t *first_points, int uv_exponent,
               PartMesh *mesh) {
    Arena *scratch = encoded->job->scratch;
    Interner welded = {.arena = scratch};
    for (PackFace *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        for (int c = 0; c < 3; c++) {
            const Corner *corner = &face->source->corners[c];
            PackVertex vertex = {.point = first_points[corner->point],
                                 .piece = face->source->piece};
            round_corner(encoded, corner, uv_exponent, &vertex);
            face->vertices[c] = intern(&welded, &vertex, sizeof vertex, NULL);
        }
    }
    PackVertex *vertices = ARENA_NEW(scratch, PackVertex, welded.count);
    for (uint32_t v = 0; v < welded.count; v++) {
        memcpy(&vertices[v], welded.entries[v].key.data, sizeof *vertices);
    }
    mesh->vertices = vertices;
    mesh->vertex_count = welded.count;
}
