/* Compares the meshes of two files as the runtime gives them. Triangles may come in any order, and
 * may start from any corner. */
#include "pack/patch/patches.h"

#include "base/intern.h"
#include "pack/unpack.h"

#include <string.h>

typedef struct {
    int16_t position[MBJ_LANES];
    uint16_t uv[2];
    uint8_t color[MBJ_LANES];
    int8_t normal[MBJ_LANES];
    uint8_t slots[MBJ_LANES];
    uint16_t cycle;
} VertexKey;

typedef struct {
    uint32_t part, lod;
    uint32_t vertices[3];
} TriangleKey;

typedef struct {
    Arena *arena;
    Interner vertices;
    Interner triangles; /* each valued with how many more of it the first model has */
} Tally;

static void copy_lanes(void *to, const void *array, size_t bytes, uint32_t vertex) {
    if (array) {
        memcpy(to, (const uint8_t *)array + bytes * vertex, bytes);
    }
}

/* Equal vertices get one number, in either model. */
static uint32_t *number_vertices(Tally *tally, const mbj_model *model) {
    uint32_t *numbers = ARENA_NEW(tally->arena, uint32_t, model->vertex_count);
    uint8_t *slots = NULL;
    if (model->kind == MBJ_SKINNED) {
        slots = arena_alloc(tally->arena, model->vertex_count, MBJ_LANES);
        mbj_get_vertex_joints(model, slots);
    }
    for (uint32_t v = 0; v < model->vertex_count; v++) {
        VertexKey key = {0};
        copy_lanes(key.position, model->rest->positions, sizeof key.position, v);
        copy_lanes(key.uv, model->uvs, sizeof key.uv, v);
        copy_lanes(key.color, model->colors, sizeof key.color, v);
        copy_lanes(key.normal, model->rest->normals, sizeof key.normal, v);
        copy_lanes(key.slots, slots, sizeof key.slots, v);
        copy_lanes(&key.cycle, mbj_inside(model)->uv_cycles, sizeof key.cycle, v);
        numbers[v] = intern(&tally->vertices, &key, sizeof key, NULL);
    }
    return numbers;
}

/* Counts each triangle once from each of its corners. */
static void tally_model(Tally *tally, const mbj_model *model, uint32_t weight) {
    const uint32_t *numbers = number_vertices(tally, model);
    for (int p = 0; p < model->part_count; p++) {
        const mbj_part *part = &model->parts[p];
        for (int lod = 0; lod < model->lod_count; lod++) {
            const uint16_t *indices = model->indices + part->index_ranges[lod].first;
            for (uint32_t i = 0; i < part->index_ranges[lod].count; i++) {
                TriangleKey key = {.part = (uint32_t)p, .lod = (uint32_t)lod};
                for (uint32_t c = 0; c < 3; c++) {
                    key.vertices[c] =
                        numbers[part->vertices.first + indices[i - i % 3 + (i + c) % 3]];
                }
                uint32_t number = intern(&tally->triangles, &key, sizeof key, NULL);
                tally->triangles.entries[number].value += weight;
            }
        }
    }
}

static bool is_same_mesh(Arena *arena, const mbj_file files[2], int index) {
    Tally tally = {arena, {.arena = arena}, {.arena = arena}};
    for (int i = 0; i < 2; i++) {
        const mbj_model *model;
        void *memory = arena_alloc(arena, mbj_model_bytes(&files[i], index), 1);
        if (unpack_model_into(arena, &files[i], index, memory, &model) != MBJ_OK) {
            return false;
        }
        tally_model(&tally, model, i ? UINT32_MAX : 1);
    }
    bool is_same = true;
    for (uint32_t t = 0; t < tally.triangles.count; t++) {
        is_same &= tally.triangles.entries[t].value == 0;
    }
    return is_same;
}

bool verify_same_meshes(Job *job, const char *path, Bytes plain, Bytes coded) {
    mbj_file files[2];
    mbj_open(&files[0], plain.data, plain.size);
    mbj_open(&files[1], coded.data, coded.size);
    for (int m = 0; m < files[0].model_count; m++) {
        ArenaMark mark = arena_mark(job->scratch);
        bool is_same = mbj_unpack_model_work_bytes(&files[1], m) == 0
                           ? m < files[1].model_count
                           : is_same_mesh(job->scratch, files, m);
        arena_rewind(job->scratch, mark);
        if (!is_same) {
            job_warn(job, path,
                     "compact coding would change the mesh of \"%s\", so all meshes stay plain",
                     mbj_model_name(&files[0], m));
            return false;
        }
    }
    return true;
}
