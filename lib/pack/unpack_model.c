/* Plays a model through the runtime and writes down what it gives. */
#include "pack/unpack_model.h"

#include "base/text.h"
#include "pack/tracks/angles.h"

#include <string.h>

const char *unpack_name(Arena *arena, const char *name) {
    return text_from_field(arena, (Bytes){(const uint8_t *)name, strlen(name)});
}

static Vec3 to_length(const mbj_model *model, int32_t x, int32_t y, int32_t z) {
    return vec3_scale((Vec3){(float)x, (float)y, (float)z}, ldexpf(1, model->exponent));
}

/* Vertex animation keeps the file's points, so that normals are smooth across UV seams. */
static uint32_t point_of(const mbj_model *packed, uint32_t vertex) {
    return packed->kind == MBJ_VERTEX_ANIMATED ? mbj_inside(packed)->points[vertex] : vertex;
}

static void unpack_lod(Arena *arena, const LoadedModel *loaded, int level, Lod *lod) {
    const mbj_model *packed = loaded->model;
    lod->triangles = ARENA_NEW(arena, Triangle, packed->lods[level].triangle_count);
    lod->error = ldexpf((float)packed->lods[level].error, packed->exponent);
    for (int p = 0; p < packed->part_count; p++) {
        const mbj_part *part = &packed->parts[p];
        for (uint32_t i = 0; i < part->index_ranges[level].count; i++) {
            uint32_t vertex =
                part->vertices.first + packed->indices[part->index_ranges[level].first + i];
            Triangle *triangle = &lod->triangles[lod->triangle_count + i / 3];
            Corner *corner = &triangle->corners[i % 3];
            triangle->part = (uint32_t)p;
            corner->point = point_of(packed, vertex);
            corner->uv = unpack_uv(packed, part, vertex);
            corner->normal = unpack_normal(loaded->pose, vertex);
            if (packed->colors) {
                memcpy(corner->color, packed->colors + 4 * vertex, sizeof corner->color);
            }
        }
        lod->triangle_count += part->index_ranges[level].count / 3;
    }
}

static void store_points(const LoadedModel *loaded, Vec3 *points) {
    for (uint32_t v = 0; v < loaded->model->vertex_count; v++) {
        points[point_of(loaded->model, v)] = unpack_position(loaded->pose, v);
    }
}

/* A frame of the result is a key of the file. */
static void unpack_keys(Arena *arena, const LoadedModel *loaded, Model *model) {
    bool *is_stored = ARENA_NEW(arena, bool, model->frame_count);
    for (uint32_t c = 0; c < model->clip_count; c++) {
        Clip *clip = &model->clips[c];
        uint32_t start = mbj_u16(mbj_clip_record(loaded->model, (int)c) + MBJ_CLIP_START_AT);
        clip->first_frame = (int32_t)start;
        for (uint32_t f = 0; f < clip->frame_count && start + f < model->frame_count; f++) {
            if (!is_stored[start + f]) {
                is_stored[start + f] = true;
                mbj_play(loaded->player, (int)c, f * MBJ_ONE, 0, loaded->pose);
                store_points(loaded, model->points + (size_t)(start + f) * model->point_count);
            }
        }
    }
}

static Quat quat_from_matrix(const mbj_matrix *matrix) {
    /* Row i of these products is the quaternion times its own component i: take the largest. */
    float products[4][4];
    float m[3][3];
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            m[row][column] = (float)matrix->m[row][column] / MBJ_ROTATION_ONE;
        }
    }
    products[3][3] = 1 + m[0][0] + m[1][1] + m[2][2];
    int largest = 3;
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        int k = (i + 2) % 3;
        products[i][i] = 1 + m[i][i] - m[j][j] - m[k][k];
        products[i][j] = products[j][i] = m[i][j] + m[j][i];
        products[i][3] = products[3][i] = m[k][j] - m[j][k];
        largest = products[i][i] > products[largest][largest] ? i : largest;
    }
    const float *row = products[largest];
    return quat_normalize((Quat){row[0], row[1], row[2], row[3]});
}

static void unpack_skeleton(Arena *arena, const mbj_model *packed, Model *model) {
    const mbj_loaded *inside = mbj_inside(packed);
    model->joint_count = (uint32_t)packed->joint_count;
    model->joints = ARENA_NEW(arena, Joint, model->joint_count);
    for (uint32_t j = 0; j < model->joint_count; j++) {
        const mbj_matrix *bind = &inside->joints[j].bind;
        Vec3 translation = to_length(packed, bind->m[0][3], bind->m[1][3], bind->m[2][3]);
        model->joints[j] = (Joint){unpack_name(arena, inside->joints[j].name),
                                   inside->joints[j].parent,
                                   {quat_from_matrix(bind), translation}};
    }
    model->influences = ARENA_NEW(arena, Influence, model->point_count);
    for (const mbj_run *run = inside->runs; run && run < inside->runs + inside->run_count; run++) {
        for (uint32_t v = run->first; v < run->first + run->count; v++) {
            Influence *influence = &model->influences[v];
            for (uint32_t i = 0; i < run->influence_count && run->joints[i] < model->joint_count;
                 i++) {
                float weight =
                    packed->weights ? (float)packed->weights[4 * v + i] / MBJ_WEIGHT_ONE : 1;
                uint32_t at = influence->count++;
                for (; at > 0 && influence->weights[at - 1] < weight; at--) {
                    influence->joints[at] = influence->joints[at - 1];
                    influence->weights[at] = influence->weights[at - 1];
                }
                influence->joints[at] = run->joints[i];
                influence->weights[at] = weight;
            }
        }
    }
}

static void unpack_timeline(Arena *arena, const mbj_model *packed, int index, const Clip *clip,
                            Timeline *timeline) {
    uint32_t key_count = 2 * clip->frame_count - 1;
    mbj_transform *joints = ARENA_NEW(arena, mbj_transform, (size_t)packed->joint_count);
    timeline->tracks = ARENA_NEW(arena, Track, (size_t)packed->joint_count);
    for (int j = 0; j < packed->joint_count; j++) {
        timeline->tracks[j] =
            (Track){ARENA_NEW(arena, RotationKey, key_count), key_count,
                    ARENA_NEW(arena, TranslationKey, key_count), key_count, false};
    }
    for (uint32_t k = 0; k < key_count; k++) {
        float frame = (float)clip->first_frame + (float)k / 2;
        mbj_sample_joints(packed, index, k * (MBJ_ONE / 2), joints);
        for (int j = 0; j < packed->joint_count; j++) {
            const int32_t *moved = joints[j].translation;
            Track *track = &timeline->tracks[j];
            track->rotations[k] =
                (RotationKey){frame, quat_normalize(quat_from_fixed(joints[j].rotation))};
            track->translations[k].frame = frame;
            track->translations[k].value = to_length(packed, moved[0], moved[1], moved[2]);
        }
    }
}

static void unpack_names(Arena *arena, const mbj_model *packed, Model *model) {
    model->name = unpack_name(arena, packed->name);
    model->part_count = (uint32_t)packed->part_count;
    model->parts = ARENA_NEW(arena, Part, model->part_count);
    for (uint32_t p = 0; p < model->part_count; p++) {
        const mbj_part *part = &packed->parts[p];
        model->parts[p] = (Part){unpack_name(arena, part->name), part->material, part->is_unlit};
    }
    model->skin_count = (uint32_t)packed->skin_count;
    model->skins = ARENA_NEW(arena, Skin, model->skin_count);
    for (uint32_t s = 0; s < model->skin_count; s++) {
        const mbj_skin_entry *skin = &mbj_inside(packed)->skins[s];
        model->skins[s] = (Skin){unpack_name(arena, skin->name), skin->texture};
    }
    model->clip_count = (uint32_t)packed->clip_count;
    model->clips = ARENA_NEW(arena, Clip, model->clip_count);
    for (uint32_t c = 0; c < model->clip_count; c++) {
        mbj_clip clip;
        mbj_get_clip(packed, (int)c, &clip);
        model->clips[c] = (Clip){unpack_name(arena, clip.name),
                                 packed->kind == MBJ_SKINNED ? c : 0,
                                 clip.first_frame,
                                 clip.frame_count,
                                 (float)clip.fps / MBJ_ONE,
                                 clip.loops};
    }
}

bool unpack_model(Job *job, const char *path, const LoadedModel *loaded, Totals *totals,
                  Model *model) {
    const mbj_model *packed = loaded->model;
    bool has_keys = packed->kind == MBJ_VERTEX_ANIMATED;
    *model =
        (Model){.kind = (ModelKind)packed->kind,
                .has_normals = packed->has_normals,
                .has_colors = packed->colors != NULL,
                .point_count = has_keys ? mbj_inside(packed)->point_count : packed->vertex_count,
                .frame_count = has_keys ? mbj_inside(packed)->vertex_codec.key_count : 1,
                .lod_count = (uint32_t)packed->lod_count,
                .source_size = ldexpf((float)packed->size, packed->exponent)};
    unpack_names(job->arena, packed, model);
    /* A skinned model's frames take time to sample even if it has no joints. */
    uint64_t joints = (uint64_t)packed->joint_count;
    joints += joints == 0 && packed->kind == MBJ_SKINNED;
    for (uint32_t c = 0; c < model->clip_count; c++) {
        totals->joint_frames += model->clips[c].frame_count * joints;
    }
    uint64_t point_frames = (uint64_t)model->point_count * model->frame_count;
    totals->point_frames += point_frames;
    totals->triangles += packed->index_count / 3;
    if (packed->lods[0].triangle_count > LIMIT_TRIANGLES ||
        totals->triangles > LIMIT_LODS * LIMIT_TRIANGLES) {
        return job_fail(job, path, "model \"%s\": it has too many triangles to unpack",
                        model->name);
    }
    /* A body and its weapon may each reach the limit. */
    if (point_frames > LIMIT_POINT_FRAMES || totals->point_frames > 2 * LIMIT_POINT_FRAMES ||
        totals->joint_frames > LIMIT_JOINT_FRAMES) {
        return job_fail(job, path, "model \"%s\": it has too many frames to unpack", model->name);
    }

    model->points = ARENA_NEW(job->arena, Vec3, point_frames);
    mbj_play(loaded->player, MBJ_NONE, 0, 0, loaded->pose);
    store_points(loaded, model->points);
    for (int lod = 0; lod < packed->lod_count; lod++) {
        unpack_lod(job->arena, loaded, lod, &model->lods[lod]);
    }
    if (has_keys) {
        unpack_keys(job->arena, loaded, model);
    } else if (packed->kind == MBJ_SKINNED) {
        unpack_skeleton(job->arena, packed, model);
        model->timeline_count = model->clip_count;
        model->timelines = ARENA_NEW(job->arena, Timeline, model->clip_count);
        for (uint32_t c = 0; c < model->clip_count; c++) {
            unpack_timeline(job->arena, packed, (int)c, &model->clips[c], &model->timelines[c]);
        }
    }
    return true;
}
