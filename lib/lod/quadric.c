/* meshoptimizer gets one vertex per wedge, so it sees the texture's seams and keeps them closed. */
#include "lod/quadric.h"

#include "lod/mesh.h"

#include <meshoptimizer.h>

/* As a share of the size. Beyond this, quadrics start to delete whole limbs and weapons. */
#define MOST_ERROR 0.02F

/* More than the simplifier takes for itself. It throws if it cannot have it. */
enum { LIBRARY_BYTES_PER_VERTEX = 128, LIBRARY_BYTES_PER_INDEX = 32 };

typedef struct {
    uint32_t *indices;
    size_t index_count;
    Vec3 *positions;
    uint32_t *wedges;
    uint32_t vertex_count;
} Indexed;

static Indexed index_wedges(Arena *arena, const Wedges *wedges, const ReducedMesh *reduced) {
    uint32_t corner_count = 3 * wedges->finer.triangle_count;
    Indexed mesh = {.indices = ARENA_NEW(arena, uint32_t, corner_count),
                    .positions = ARENA_NEW(arena, Vec3, corner_count),
                    .wedges = ARENA_NEW(arena, uint32_t, corner_count)};
    uint32_t *numbers = ARENA_NEW(arena, uint32_t, corner_count); /* of each wedge, from 1 */
    for (uint32_t corner = 0; corner < corner_count; corner++) {
        uint32_t wedge = wedges->wedge_of[corner];
        if (face_is_gone(&reduced->faces[corner / 3])) {
            continue;
        }
        if (numbers[wedge] == 0) {
            uint32_t point = wedges->source->point_of[wedges_vertex(wedges, wedge)];
            mesh.positions[mesh.vertex_count] = wedges->source->model->points[point];
            mesh.wedges[mesh.vertex_count] = wedge;
            numbers[wedge] = ++mesh.vertex_count;
        }
        mesh.indices[mesh.index_count++] = numbers[wedge] - 1;
    }
    return mesh;
}

/* meshoptimizer locks open edges, but not the rim of a two-sided sheet. */
static bool loses_border(const Mesh *mesh) {
    for (uint32_t v = 0; v < mesh->wedges->source->vertex_count; v++) {
        if (mesh->vertices[v].is_locked && mesh->vertices[v].face_count == 0) {
            return true;
        }
    }
    return false;
}

Lod quadric_reduce(Arena *arena, Arena *scratch, const Source *source, const Lod *finer,
                   uint32_t goal) {
    Wedges wedges = wedges_create(scratch, source, finer);
    ReducedMesh reduced = reduced_mesh_create(scratch, &wedges);
    Indexed mesh = index_wedges(scratch, &wedges, &reduced);
    uint32_t *kept = ARENA_NEW(scratch, uint32_t, mesh.index_count);
    size_t kept_count = 0;
    if (mesh.index_count > 3 * (size_t)goal) {
        unsigned options = source->model->keeps_borders ? meshopt_SimplifyLockBorder : 0;
        arena_expect(scratch, mesh.vertex_count * LIBRARY_BYTES_PER_VERTEX +
                                  mesh.index_count * LIBRARY_BYTES_PER_INDEX);
        kept_count = meshopt_simplify(kept, mesh.indices, mesh.index_count, &mesh.positions->x,
                                      mesh.vertex_count, sizeof(Vec3), 3 * (size_t)goal, MOST_ERROR,
                                      options, NULL);
    }
    if (kept_count == 0) {
        return *finer;
    }
    Mesh edited = mesh_create(scratch, &wedges, &reduced);
    for (uint32_t f = 0; f < reduced.face_count; f++) {
        LodFace face = FACE_GONE;
        for (uint32_t c = 0; c < 3 && 3 * f < kept_count; c++) {
            face.wedges[c] = mesh.wedges[kept[3 * f + c]];
            face.vertices[c] = wedges_vertex(&wedges, face.wedges[c]);
        }
        mesh_set_face(&edited, f, face);
    }
    return loses_border(&edited) ? *finer
                                 : reduced_mesh_to_lod(arena, scratch, &wedges, &edited.reduced);
}
