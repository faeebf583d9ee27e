/* Opens any bytes as an MBJ file, ignoring the checksum, and uses all that it offers. */
#include "targets/runtime.h"

#include "base/intern.h"
#include "pack/unpack.h"
#include "texture/texture.h"

#include <string.h>

enum { LITTER = 0xA5, MOST_DECODED_TEXELS = 4096 };
enum { MOST_MODEL_BYTES = 1 << 18, MOST_UNPACKED_FRAMES = 300 };

uint32_t trial_roll(Trial *trial) {
    trial->dice = trial->dice * 1664525U + 1013904223U;
    return trial->dice ^ trial->dice >> 16;
}

void *trial_memory(Trial *trial, size_t count, size_t size) {
    return memset(arena_alloc(trial->job->arena, count, size), LITTER, count * size);
}

void touch_bytes(const void *data, size_t size) {
    const volatile uint8_t *bytes = data;
    if (size > 0) {
        (void)bytes[0];
        (void)bytes[size - 1];
    }
}

void touch_text(const char *text) {
    touch_bytes(text, strlen(text) + 1);
}

static void try_materials(const mbj_file *file) {
    for (int i = -1; is_tried(i, file->material_count, MOST_TRIED_ROWS); i++) {
        mbj_material material;
        if (mbj_get_material(file, i, &material) == MBJ_OK) {
            REQUIRE(is_index(i, file->material_count));
            REQUIRE(is_index_or_none(material.texture, file->texture_count));
            REQUIRE(material.blend <= MBJ_BLEND_ADDITIVE);
            touch_text(material.name);
        }
    }
    for (int i = -1; is_tried(i, file->sprite_count, MOST_TRIED_ROWS); i++) {
        mbj_sprite sprite;
        if (mbj_get_sprite(file, i, &sprite) == MBJ_OK) {
            REQUIRE(is_index_or_none(sprite.texture, file->texture_count));
        }
    }
}

static void try_textures(const mbj_file *file) {
    for (int i = -1; is_tried(i, file->texture_count, MOST_TRIED); i++) {
        mbj_texture texture;
        REQUIRE(mbj_get_texture(file, i, -1, &texture) != MBJ_OK);
        for (int level = 0; mbj_get_texture(file, i, level, &texture) == MBJ_OK; level++) {
            REQUIRE(texture.level == level);
            touch_texture(&texture);
        }
    }
}

const mbj_model *trial_load(Trial *trial, int index) {
    const mbj_model *model = NULL;
    size_t bytes = mbj_model_bytes(&trial->file, index);
    if (bytes > MOST_MODEL_BYTES) {
        return NULL;
    }
    void *memory = trial_memory(trial, bytes, 1);
    size_t work_bytes = mbj_unpack_model_work_bytes(&trial->file, index);
    void *work = trial_memory(trial, work_bytes, 1);
    mbj_result result =
        mbj_unpack_model(&trial->file, index, memory, bytes, work, work_bytes, &model);
    return result == MBJ_OK ? model : NULL;
}

static void try_models(Trial *trial) {
    const mbj_file *file = &trial->file;
    const mbj_model *previous = NULL;
    for (int i = -1; is_tried(i, file->model_count, MOST_TRIED); i++) {
        REQUIRE(is_index_or_none(mbj_find_model(file, mbj_model_name(file, i)), file->model_count));
        const mbj_model *model = trial_load(trial, i);
        if (!model) {
            continue;
        }
        REQUIRE(is_index(i, file->model_count));
        trial_model(trial, model, previous ? previous : model);
        previous = model;
    }
}

/* Within the limits a file may take its time and its memory. Past them it must be refused. */
static bool is_quick_to_unpack(Trial *trial) {
    uint64_t frames = 0;
    for (int i = 0; i < trial->file.model_count; i++) {
        const mbj_model *model = trial_load(trial, i);
        if (!model) {
            size_t bytes = mbj_model_bytes(&trial->file, i);
            return frames <= MOST_UNPACKED_FRAMES &&
                   (bytes <= MOST_MODEL_BYTES || bytes > LIMIT_MODEL_BYTES);
        }
        mbj_clip clip;
        for (int c = 0; mbj_get_clip(model, c, &clip) == MBJ_OK; c++) {
            frames += clip.frame_count;
        }
    }
    return frames <= MOST_UNPACKED_FRAMES;
}

static void try_unpacking(Job *job, const char *path, const mbj_file *file) {
    Sections sections = unpack_sections(file);
    REQUIRE(sections.geometry + sections.animation + sections.textures + sections.sounds +
                sections.other ==
            file->size);
    Asset asset;
    if (!target_outcome(job, path, unpack_asset(job, path, file, &asset))) {
        return;
    }
    for (uint32_t t = 0; t < asset.texture_count && t < MOST_TRIED; t++) {
        const StoredImage *stored = &asset.textures[t].stored;
        Image image;
        if ((uint64_t)stored->width * stored->height <= MOST_DECODED_TEXELS) {
            target_outcome(job, path, texture_decode(job, job->arena, path, stored, 0, &image));
            job_clear_error(job);
        }
    }
}

void fuzz_runtime(Job *job, const char *folder, Bytes input) {
    Trial trial = {.job = job, .dice = (uint32_t)hash_bytes(input.data, input.size)};
    mbj_result opened = mbj_open(&trial.file, input.data, input.size);
    touch_text(mbj_result_text(opened));
    touch_text(mbj_result_text(mbj_check(&trial.file)));
    try_materials(&trial.file);
    try_textures(&trial.file);
    try_models(&trial);
    trial_level(&trial);
    trial_gameplay(&trial);
    if (opened == MBJ_OK && is_quick_to_unpack(&trial)) {
        try_unpacking(job, folder, &trial.file);
    }
}
