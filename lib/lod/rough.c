/* meshoptimizer gets one vertex per pin, so it sees the texture's seams and keeps them closed. */
#include "lod/rough.h"

#include "lod/pins.h"

#include <float.h>
#include <meshoptimizer.h>

typedef struct {
    uint32_t *indices;
    size_t index_count;
    Vec3 *positions;
    uint32_t *pins;
    uint32_t vertex_count;
} Indexed;

static Indexed index_pins(Arena *arena, const Pins *pins) {
    uint32_t corner_count = 3 * pins->finer.triangle_count;
    Indexed mesh = {.indices = ARENA_NEW(arena, uint32_t, corner_count),
                    .positions = ARENA_NEW(arena, Vec3, corner_count),
                    .pins = ARENA_NEW(arena, uint32_t, corner_count)};
    uint32_t *numbers = ARENA_NEW(arena, uint32_t, corner_count); /* of each pin, from 1 */
    for (uint32_t corner = 0; corner < corner_count; corner++) {
        uint32_t pin = pins->pin_of[corner];
        if (face_is_gone(&pins->faces[corner / 3])) {
            continue;
        }
        if (numbers[pin] == 0) {
            uint32_t point = pins->source->point_of[pins_vertex(pins, pin)];
            mesh.positions[mesh.vertex_count] = pins->source->model->points[point];
            mesh.pins[mesh.vertex_count] = pin;
            numbers[pin] = ++mesh.vertex_count;
        }
        mesh.indices[mesh.index_count++] = numbers[pin] - 1;
    }
    return mesh;
}

Lod rough_reduce(Arena *arena, Arena *scratch, const Source *source, const Lod *finer,
                 uint32_t goal) {
    Pins pins = pins_create(scratch, source, finer);
    Indexed mesh = index_pins(scratch, &pins);
    uint32_t *kept = ARENA_NEW(scratch, uint32_t, mesh.index_count);
    size_t kept_count = 0;
    if (mesh.index_count > 3 * (size_t)goal) {
        unsigned options = source->model->keeps_borders ? meshopt_SimplifyLockBorder : 0;
        kept_count = meshopt_simplify(kept, mesh.indices, mesh.index_count, &mesh.positions->x,
                                      mesh.vertex_count, sizeof(Vec3), 3 * (size_t)goal, FLT_MAX,
                                      options, NULL);
    }
    if (kept_count == 0) {
        return *finer;
    }
    Face *faces = ARENA_NEW(scratch, Face, finer->triangle_count);
    for (uint32_t f = 0; f < finer->triangle_count; f++) {
        faces[f] = FACE_GONE;
    }
    for (size_t i = 0; i < kept_count; i++) {
        faces[i / 3].pins[i % 3] = mesh.pins[kept[i]];
        faces[i / 3].vertices[i % 3] = pins_vertex(&pins, mesh.pins[kept[i]]);
    }
    return pins_dress(arena, scratch, &pins, faces);
}
