/* Animated textures: vertices whose UV steps from tile to tile of an atlas. */
#include "mbj_private.h"

static const uint8_t *pair_at(const mbj_file *file, uint32_t index) {
    return mbj_record(file, MBJ_CHUNK_UV_CYCLES, MBJ_CYCLE_PAIR_BYTES, (int)(index & INT32_MAX));
}

/* A cycle's u and v at a step, or NULL. */
static const uint8_t *find_uv(const mbj_file *file, uint32_t cycle, uint32_t step) {
    const uint8_t *range = cycle ? pair_at(file, cycle - 1) : NULL;
    uint32_t count = range ? mbj_u32(range + 4) : 0;
    return count ? pair_at(file, mbj_u32(range) + step % count) : NULL;
}

static uint16_t to_part_units(const mbj_part *part, const uint8_t *uv, uint32_t axis) {
    int32_t scale = (int32_t)1 << -part->uv_exponent;
    int64_t scaled = (int64_t)mbj_i32(uv + 4 * axis) * scale + (1 << (MBJ_CYCLE_UV_SHIFT - 1));
    return (uint16_t)((scaled >> MBJ_CYCLE_UV_SHIFT) - part->uv_origin[axis]);
}

int mbj_animate_uvs(const mbj_model *model, uint32_t step, uint16_t *uvs) {
    const mbj_loaded *loaded = mbj_inside(model);
    if (!loaded->uv_cycles) {
        return 0;
    }
    for (int p = 0; p < model->part_count; p++) {
        const mbj_part *part = &model->parts[p];
        for (uint32_t i = 0; i < 2 * part->vertices.count; i++) {
            uint32_t at = 2 * part->vertices.first + i;
            const uint8_t *uv = find_uv(&loaded->file, loaded->uv_cycles[at / 2], step);
            uvs[at] = uv ? to_part_units(part, uv, i & 1) : model->uvs[at];
        }
    }
    return 1;
}
