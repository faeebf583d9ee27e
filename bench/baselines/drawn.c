#include "baselines/drawn.h"

#include "base/intern.h"

typedef struct {
    uint32_t part, point;
    Uv uv;
    Vec3 normal;
} VertexKey;

Drawn drawn_create(Arena *arena, const Model *model) {
    const Lod *lod = &model->lods[0];
    Interner seen = {.arena = arena};
    Drawn drawn = {0};
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        for (int c = 0; c < 3; c++) {
            const Corner *corner = &lod->triangles[t].corners[c];
            VertexKey key = {lod->triangles[t].part, corner->point, corner->uv, corner->normal};
            if (intern(&seen, &key, sizeof key, NULL) == drawn.count) {
                *ARENA_PUSH(arena, drawn.corners, drawn.count) = *corner;
            }
        }
    }
    drawn.posed = ARENA_NEW(arena, FloatVertex, drawn.count);
    drawn.static_bytes = drawn.count * sizeof(Uv) + 3 * sizeof(uint16_t) * lod->triangle_count;
    return drawn;
}
