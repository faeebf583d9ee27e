/* Opens a file and its models for the tools, with errors that name them. */
#include "pack/unpack.h"

#include "mbj_bytes.h"

#include <float.h>

static bool explain(Job *job, const char *path, Bytes bytes, mbj_result result) {
    if (result == MBJ_ERROR_NOT_MBJ) {
        return job_fail(job, path, "byte 0: not an MBJ file");
    }
    if (result == MBJ_ERROR_TRUNCATED) {
        return job_fail(job, path, "byte %zu: the file is cut short", bytes.size);
    }
    if (result == MBJ_ERROR_DAMAGED) {
        return job_fail(job, path, "header: the chunk table is damaged");
    }
    uint32_t version = mbj_u32(bytes.data + MBJ_HEADER_VERSION_AT);
    if (version <= MBJ_FORMAT_VERSION) {
        return job_fail(job, path, "header: a required chunk needs a newer version of MBJ");
    }
    return job_fail(
        job, path, "header: format %u needs a newer version of MBJ; this one reads up to format %d",
        version, MBJ_FORMAT_VERSION);
}

bool unpack_open(Job *job, const char *path, Bytes bytes, mbj_file *file) {
    mbj_result result = mbj_open(file, bytes.data, bytes.size);
    if (result != MBJ_OK) {
        return explain(job, path, bytes, result);
    }
    return mbj_check(file) == MBJ_OK ||
           job_fail(job, path, "checksum: the file is damaged, as its bytes do not match");
}

mbj_result unpack_model_into(Arena *arena, const mbj_file *file, int index, void *memory,
                             const mbj_model **model) {
    ArenaMark mark = arena_mark(arena);
    size_t work_bytes = mbj_unpack_model_work_bytes(file, index);
    mbj_result result = mbj_unpack_model(file, index, memory, mbj_model_bytes(file, index),
                                         arena_alloc(arena, work_bytes, 1), work_bytes, model);
    arena_rewind(arena, mark);
    return result;
}

bool unpack_load_model(Job *job, Arena *arena, const char *path, const mbj_file *file, int index,
                       LoadedModel *loaded) {
    loaded->model_bytes = mbj_model_bytes(file, index);
    if (loaded->model_bytes > LIMIT_MODEL_BYTES) {
        return job_fail(job, path, "model %d (\"%s\"): it expands to %zu bytes; the limit is %d",
                        index, mbj_model_name(file, index), loaded->model_bytes, LIMIT_MODEL_BYTES);
    }
    void *memory = arena_alloc(arena, loaded->model_bytes, 1);
    mbj_result result = unpack_model_into(arena, file, index, memory, &loaded->model);
    if (result != MBJ_OK) {
        return job_fail(job, path, "model %d (\"%s\"): %s", index, mbj_model_name(file, index),
                        mbj_result_text(result));
    }
    const mbj_model *model = loaded->model;
    loaded->player_bytes = mbj_player_bytes(model);
    loaded->pose_bytes = mbj_pose_bytes(model);
    loaded->player =
        mbj_init_player(model, arena_alloc(arena, loaded->player_bytes, 1), loaded->player_bytes);
    loaded->pose =
        mbj_init_pose(model, arena_alloc(arena, loaded->pose_bytes, 1), loaded->pose_bytes);
    return true;
}

Vec3 unpack_position(const mbj_pose *pose, uint32_t vertex) {
    float position[3];
    for (uint32_t axis = 0; axis < 3; axis++) {
        double units = pose->origin[axis] + ldexp(pose->positions[4 * vertex + axis], pose->shift);
        position[axis] = (float)fmin(fmax(ldexp(units, pose->model->exponent), -FLT_MAX), FLT_MAX);
    }
    return (Vec3){position[0], position[1], position[2]};
}

Vec3 unpack_normal(const mbj_pose *pose, uint32_t vertex) {
    if (!pose->normals) {
        return (Vec3){0, 0, 0};
    }
    const int8_t *normal = pose->normals + 4 * vertex;
    return vec3_normalize((Vec3){normal[0], normal[1], normal[2]});
}

Uv unpack_uv(const mbj_model *model, const mbj_part *part, uint32_t vertex) {
    const uint16_t *uv = model->uvs + 2 * vertex;
    return (Uv){(float)ldexp((double)part->uv_origin[0] + uv[0], part->uv_exponent),
                (float)ldexp((double)part->uv_origin[1] + uv[1], part->uv_exponent)};
}

static size_t *section_of(Sections *sections, uint32_t tag) {
    const uint32_t first_three = MBJ_TAG(0xFF, 0xFF, 0xFF, 0);
    if (tag == MBJ_CHUNK_GEOMETRY) {
        return &sections->geometry;
    }
    if (tag == MBJ_CHUNK_ANIMATION || (tag & first_three) == MBJ_TAG('f', 's', 'm', 0)) {
        return &sections->animation;
    }
    if (tag == MBJ_CHUNK_PIXELS || tag == MBJ_CHUNK_TEXTURES) {
        return &sections->textures;
    }
    return (tag & first_three) == MBJ_TAG('s', 'n', 'd', 0) ? &sections->sounds : NULL;
}

Sections unpack_sections(const mbj_file *file) {
    Sections sections = {.other = file->size};
    for (uint32_t i = 0; i < mbj_u32(file->data + MBJ_HEADER_CHUNK_COUNT_AT); i++) {
        const uint8_t *entry = file->data + MBJ_HEADER_BYTES + i * MBJ_CHUNK_BYTES;
        size_t *section = section_of(&sections, mbj_u32(entry));
        size_t size = mbj_u32(entry + MBJ_CHUNK_SIZE_AT);
        if (section && size <= sections.other) { /* a damaged file's chunks may overlap */
            *section += size;
            sections.other -= size;
        }
    }
    return sections;
}
