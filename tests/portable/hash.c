/* Opens each sample, and hashes its textures, its models and its level. */
#include "hash.h"

enum { MEMORY_BYTES = 4 << 20 };

static uint64_t memory[MEMORY_BYTES / sizeof(uint64_t)];

/* Each step is a bijection of the state, so one wrong value always shows. */
void hash_value(Hasher *hasher, int64_t value) {
    uint32_t mixed = (hasher->hash ^ (uint32_t)value) * 2654435761U;
    hasher->hash = mixed ^ mixed >> 15;
}

void hash_values(Hasher *hasher, const int32_t *values, int count) {
    for (int i = 0; i < count; i++) {
        hash_value(hasher, values[i]);
    }
}

void hash_box(Hasher *hasher, const mbj_box *box) {
    hash_values(hasher, box->min, 3);
    hash_values(hasher, box->max, 3);
}

int32_t pick(Hasher *hasher, int32_t low, int32_t high) {
    hasher->seed = hasher->seed * 1664525U + 1013904223U;
    uint64_t span = (uint64_t)((int64_t)high - low + 1);
    return (int32_t)(low + (int64_t)(span * hasher->seed >> 32));
}

void *take(Hasher *hasher, size_t bytes) {
    uint8_t *taken = hasher->memory + hasher->used;
    hasher->used += (bytes + MBJ_ALIGNMENT - 1) / MBJ_ALIGNMENT * MBJ_ALIGNMENT;
    if (hasher->used > hasher->capacity) {
        __builtin_trap();
    }
    return taken;
}

const mbj_model *load_model(Hasher *hasher, const mbj_file *file, int index) {
    size_t bytes = mbj_model_bytes(file, index);
    const mbj_model *model = NULL;
    size_t work_bytes = mbj_unpack_model_work_bytes(file, index);
    if (mbj_unpack_model(file, index, take(hasher, bytes), bytes, take(hasher, work_bytes),
                         work_bytes, &model) != MBJ_OK) {
        hasher->failed = 1;
        return NULL;
    }
    return model;
}

static void hash_unpacked(Hasher *hasher, const mbj_texture *stored, uint32_t formats) {
    size_t mark = hasher->used;
    size_t bytes = mbj_unpack_texture_bytes(stored, formats);
    mbj_texture mip;
    if (mbj_unpack_texture(stored, formats, take(hasher, bytes), bytes, &mip) != MBJ_OK) {
        hasher->failed = 1;
        return;
    }
    do {
        hash_value(hasher, mip.gl_format);
        for (uint32_t i = 0; i < mip.size; i++) {
            hash_value(hasher, mip.data[i]);
        }
    } while (mbj_next_texture_level(&mip));
    hasher->used = mark;
}

static void hash_looks(Hasher *hasher, const mbj_file *file) {
    static const mbj_pixel_format made[] = {
        MBJ_PIXELS_RGBA8, MBJ_PIXELS_RGB565,   MBJ_PIXELS_RGBA5551, MBJ_PIXELS_RGBA4444,
        MBJ_PIXELS_ETC1,  MBJ_PIXELS_ETC2_RGB, MBJ_PIXELS_ETC2_RGBA};
    for (int i = 0; i < file->material_count; i++) {
        mbj_material material;
        hasher->failed |= mbj_get_material(file, i, &material) != MBJ_OK;
        hash_value(hasher, material.texture);
        hash_value(hasher, material.blend);
    }
    for (int i = 0; i < file->texture_count; i++) {
        mbj_texture texture;
        hasher->failed |= mbj_get_texture(file, i, 0, &texture) != MBJ_OK;
        hash_value(hasher, texture.width);
        hash_value(hasher, texture.gl_format);
        hash_value(hasher, texture.size);
        for (size_t f = 0; f < sizeof made / sizeof *made; f++) {
            hash_unpacked(hasher, &texture, MBJ_FORMAT_BIT(made[f]));
        }
        hash_unpacked(hasher, &texture,
                      MBJ_FORMAT_BIT(MBJ_PIXELS_ETC2_RGB_A1) | MBJ_FORMAT_BIT(MBJ_PIXELS_RGB565));
    }
    for (int i = 0; i < file->sprite_count; i++) {
        mbj_sprite sprite;
        hasher->failed |= mbj_get_sprite(file, i, &sprite) != MBJ_OK;
        hash_values(hasher, sprite.uv, 4);
        hash_values(hasher, sprite.edges, 4);
    }
}

static void hash_file(Hasher *hasher, const Sample *sample) {
    mbj_file file;
    if (mbj_open(&file, sample->data, sample->size) != MBJ_OK || mbj_check(&file) != MBJ_OK) {
        hasher->failed = 1;
        return;
    }
    hash_looks(hasher, &file);
    for (int i = 0; i < file.model_count; i++) {
        const mbj_model *model = load_model(hasher, &file, i);
        if (model) {
            hash_model(hasher, model);
        }
        hasher->used = 0;
    }
    mbj_level level;
    if (mbj_open_level(&file, &level) == MBJ_OK) {
        hash_level(hasher, &file, &level);
        hash_gameplay(hasher, &file);
        hasher->used = 0;
    }
}

uint32_t hash_samples(void) {
    Hasher hasher = {1, 1, 0, (uint8_t *)memory, 0, sizeof memory};
    for (const Sample *sample = samples; sample->data; sample++) {
        hash_file(&hasher, sample);
    }
    hash_random_adpcm(&hasher);
    return hasher.failed ? 0 : hasher.hash;
}
