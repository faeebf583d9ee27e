#include "reading.h"

#include <string.h>

Plan *plan;
LevelOptions options;
Asset asset;
const Level *level;

void reading_start(void) {
    fixture_start();
    plan = plan_sample(job->arena, false);
}

bool read_bytes(Bytes bytes) {
    job->warning_count = 0;
    if (!tr_read(job, "test.tr", bytes, &(ReadOptions){.level = options}, &asset)) {
        return false;
    }
    level = asset.level;
    assert_ok(asset_check(job, &asset));
    return true;
}

void read_as(int game) {
    size_t size;
    uint8_t *data = file_of(game, &size);
    assert_ok(read_bytes((Bytes){data, size}));
    memset(data, 0, size); /* the asset must not point into it */
}

uint8_t *file_of(int game, size_t *size) {
    Bytes bytes = plan_write(job->arena, plan, game);
    *size = bytes.size;
    return (uint8_t *)bytes.data;
}

size_t find_bytes(const uint8_t *data, size_t size, const void *wanted, size_t wanted_size) {
    size_t found = 0, count = 0;
    for (size_t at = 0; at + wanted_size <= size; at++) {
        if (memcmp(data + at, wanted, wanted_size) == 0) {
            found = at;
            count++;
        }
    }
    cr_assert_eq(count, 1, "found %zu times", count);
    return found;
}

const Model *model_named(const char *name) {
    uint32_t m = 0;
    while (m < asset.model_count && strcmp(asset.models[m].name, name) != 0) {
        m++;
    }
    cr_assert_lt(m, asset.model_count, "no model %s", name);
    return &asset.models[m];
}

const Material *material_of(const Model *model, const Triangle *triangle) {
    return &asset.materials[model->parts[triangle->part].material];
}

const uint8_t *texel_at(int32_t texture, Uv uv) {
    const Image *image = &asset.textures[texture].image;
    size_t x = (size_t)(uv.u * (float)image->width), y = (size_t)(uv.v * (float)image->height);
    return image->rgba + 4 * (y * image->width + x);
}
