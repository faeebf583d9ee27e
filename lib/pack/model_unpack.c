/* Plays a model through the runtime and writes down what it gives. */
#include "pack/model_unpack.h"

#include "base/intern.h"
#include "base/text.h"
#include "mbj_inspect.h"
#include "model/pose.h"
#include "pack/clip_cover.h"
#include "pack/tracks/angles.h"

#include <string.h>

enum { KEYS_PER_FRAME = 2 }; /* of a skeleton, whose tolerance holds at half frames too */

const char *unpack_name(Arena *arena, const char *name) {
    return text_from_field(arena, (Bytes){(const uint8_t *)name, strlen(name)});
}

static Vec3 to_length(const mbj_model *model, const int32_t units[3]) {
    return vec3_scale((Vec3){(float)units[0], (float)units[1], (float)units[2]},
                      ldexpf(1, model->exponent));
}

/* Vertex animation keeps the file's points, so that normals are smooth across UV seams. */
static uint32_t point_of(const mbj_model *packed, uint32_t vertex) {
    return packed->kind == MBJ_VERTEX_ANIMATED ? mbj_inspect_keys(packed).vertex_points[vertex]
                                               : vertex;
}

static void unpack_lod(Arena *arena, const LoadedModel *loaded, int index, Lod *lod) {
    const mbj_model *packed = loaded->model;
    lod->triangles = ARENA_NEW(arena, Triangle, packed->lods[index].triangle_count);
    lod->error = ldexpf((float)packed->lods[index].error, packed->exponent);
    for (int p = 0; p < packed->part_count; p++) {
        const mbj_part *part = &packed->parts[p];
        for (uint32_t i = 0; i < part->index_ranges[index].count; i++) {
            uint32_t vertex =
                part->vertices.first + packed->indices[part->index_ranges[index].first + i];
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
        lod->triangle_count += part->index_ranges[index].count / 3;
    }
}

static void store_points(const LoadedModel *loaded, Vec3 *points) {
    for (uint32_t v = 0; v < loaded->model->vertex_count; v++) {
        points[point_of(loaded->model, v)] = unpack_position(loaded->pose, v);
    }
}

static void unpack_keys(Arena *scratch, const LoadedModel *loaded, Model *model) {
    const ClipCover *covers = cover_clips(scratch, model, 1);
    for (uint32_t c = 0; c < model->clip_count; c++) {
        const Clip *clip = covers[c].clip;
        for (uint32_t f = covers[c].first; f < covers[c].end; f++) {
            size_t frame = (size_t)clip->first_frame + f;
            mbj_play(loaded->player, (int)(clip - model->clips), f * MBJ_ONE, 0, loaded->pose);
            store_points(loaded, model->points + frame * model->point_count);
        }
    }
}

static Quat quat_from_matrix(const mbj_matrix *matrix, int32_t one) {
    /* Row i of these products is the quaternion times its own component i: take the largest. */
    float products[4][4];
    float m[3][3];
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            m[row][column] = (float)matrix->m[row][column] / (float)one;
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

/* Both matrices lead to the model's space. */
static Rigid bind_within(const mbj_model *packed, const mbj_matrix *parent,
                         const mbj_matrix *joint) {
    int32_t one = MBJ_ROTATION_ONE >> packed->matrix_shift;
    Quat undo = quat_inverse(quat_from_matrix(parent, one));
    int32_t offset[3];
    for (int axis = 0; axis < 3; axis++) { /* it wraps in a damaged file */
        offset[axis] = (int32_t)((uint32_t)joint->m[axis][3] - (uint32_t)parent->m[axis][3]);
    }
    return (Rigid){quat_normalize(quat_mul(undo, quat_from_matrix(joint, one))),
                   quat_rotate(undo, to_length(packed, offset))};
}

static void unpack_joints(Job *job, const mbj_model *packed, Model *model) {
    const int32_t one = MBJ_ROTATION_ONE >> packed->matrix_shift;
    const mbj_matrix identity = {{{one, 0, 0, 0}, {0, one, 0, 0}, {0, 0, one, 0}}};
    mbj_matrix *binds = ARENA_NEW(job->scratch, mbj_matrix, model->joint_count);
    mbj_joint_matrices(packed, NULL, binds);
    model->joints = ARENA_NEW(job->arena, Joint, model->joint_count);
    for (int j = 0; j < packed->joint_count; j++) {
        int parent = mbj_joint_parent(packed, j);
        model->joints[j] = (Joint){
            unpack_name(job->arena, mbj_joint_name(packed, j)), parent,
            bind_within(packed, parent == MBJ_NONE ? &identity : &binds[parent], &binds[j])};
    }
}

/* Keeps the heaviest first. */
static void add_influence(Influence *influence, uint16_t joint, float weight) {
    uint32_t at = influence->count++;
    for (; at > 0 && influence->weights[at - 1] < weight; at--) {
        influence->joints[at] = influence->joints[at - 1];
        influence->weights[at] = influence->weights[at - 1];
    }
    influence->joints[at] = joint;
    influence->weights[at] = weight;
}

static void unpack_influences(Job *job, const mbj_model *packed, Model *model) {
    static const int16_t rigid[MAX_INFLUENCES] = {MBJ_WEIGHT_ONE};
    uint8_t *slots = arena_alloc(job->scratch, packed->vertex_count, MAX_INFLUENCES);
    mbj_get_vertex_joints(packed, slots);
    model->influences = ARENA_NEW(job->arena, Influence, model->point_count);
    for (int p = 0; p < packed->part_count; p++) {
        const mbj_part *part = &packed->parts[p];
        for (size_t v = part->vertices.first; v < part->vertices.first + part->vertices.count;
             v++) {
            const int16_t *weights = packed->weights ? packed->weights + MAX_INFLUENCES * v : rigid;
            for (size_t i = 0; i < MAX_INFLUENCES; i++) {
                uint16_t joint = part->joints[slots[MAX_INFLUENCES * v + i]];
                if (weights[i] > 0 && joint < model->joint_count) {
                    add_influence(&model->influences[v], joint, (float)weights[i] / MBJ_WEIGHT_ONE);
                }
            }
        }
    }
}

static void append_key(Arena *arena, const mbj_model *packed, const mbj_transform *joint,
                       Channel channel, float frame, Track *track) {
    if (channel == CHANNEL_ROTATION) {
        *ARENA_PUSH(arena, track->rotations, track->rotation_count) =
            (RotationKey){frame, quat_normalize(quat_from_fixed(joint->rotation))};
    } else if (channel == CHANNEL_TRANSLATION) {
        *ARENA_PUSH(arena, track->translations, track->translation_count) =
            (TranslationKey){.frame = frame, .value = to_length(packed, joint->translation)};
    } else if (packed->has_scale) {
        *ARENA_PUSH(arena, track->scales, track->scale_count) =
            (ScaleKey){frame, scale_from_stretch(joint->stretch)};
    }
}

static bool is_same_channel(const mbj_transform *a, const mbj_transform *b, Channel channel) {
    if (channel == CHANNEL_ROTATION) {
        return memcmp(a->rotation, b->rotation, sizeof a->rotation) == 0;
    }
    return channel == CHANNEL_SCALE
               ? memcmp(a->stretch, b->stretch, sizeof a->stretch) == 0
               : memcmp(a->translation, b->translation, sizeof a->translation) == 0;
}

/* A channel that holds still up to the last instant before a key, and then changes, is a step. */
static void unpack_clip(Job *job, const LoadedModel *loaded, const ClipCover *cover, Model *model) {
    const uint32_t key_frames = MBJ_ONE / KEYS_PER_FRAME;
    ArenaMark mark = arena_mark(job->scratch);
    mbj_transform *last = ARENA_NEW(job->scratch, mbj_transform, model->joint_count);
    mbj_transform *just_before = ARENA_NEW(job->scratch, mbj_transform, model->joint_count);
    mbj_transform *now = ARENA_NEW(job->scratch, mbj_transform, model->joint_count);
    int clip = (int)(cover->clip - model->clips);
    bool may_step = mbj_inspect_may_step(loaded->model);
    for (uint32_t k = cover->first; k < cover->end; k++) {
        if (may_step && k > 0) {
            mbj_play_joints(loaded->player, clip, (k - 1) * key_frames, last);
            mbj_play_joints(loaded->player, clip, k * key_frames - 1, just_before);
        }
        mbj_play_joints(loaded->player, clip, k * key_frames, now);
        float frame = (float)cover->clip->first_frame + (float)k / KEYS_PER_FRAME;
        for (uint32_t j = 0; j < model->joint_count; j++) {
            Track *track = &model->timelines[cover->clip->timeline].tracks[j];
            for (Channel channel = 0; channel < CHANNEL_COUNT; channel++) {
                if (may_step && k > 0 && is_same_channel(&last[j], &just_before[j], channel) &&
                    !is_same_channel(&last[j], &now[j], channel)) {
                    append_key(job->arena, loaded->model, &last[j], channel, frame, track);
                }
                append_key(job->arena, loaded->model, &now[j], channel, frame, track);
            }
        }
    }
    arena_rewind(job->scratch, mark);
}

static void unpack_timelines(Job *job, const LoadedModel *loaded, Model *model) {
    model->timelines = ARENA_NEW(job->arena, Timeline, model->timeline_count);
    for (uint32_t t = 0; t < model->timeline_count; t++) {
        model->timelines[t].tracks = ARENA_NEW(job->arena, Track, model->joint_count);
    }
    /* Without joints there is nothing to sample, and no limit on the frames. */
    const ClipCover *covers = cover_clips(job->scratch, model, KEYS_PER_FRAME);
    for (uint32_t c = 0; c < model->clip_count && model->joint_count > 0; c++) {
        unpack_clip(job, loaded, &covers[c], model);
    }
}

/* A frame of vertex animation is a key of the file. A skeleton's frames keep their numbers, and
 * clips that number a take alike share a timeline, so that they overlap as they did in the source.
 */
static void unpack_clips(Job *job, const mbj_model *packed, Model *model) {
    Interner timelines = {.arena = job->scratch};
    model->clip_count = (uint32_t)packed->clip_count;
    model->clips = ARENA_NEW(job->arena, Clip, model->clip_count);
    for (int c = 0; c < packed->clip_count; c++) {
        mbj_clip stored;
        mbj_get_clip(packed, c, &stored);
        mbj_clip_place place = mbj_inspect_clip(packed, c);
        Clip *clip = &model->clips[c];
        *clip = (Clip){.name = unpack_name(job->arena, stored.name),
                       .first_frame = stored.first_frame,
                       .frame_count = stored.frame_count,
                       .fps = (float)stored.fps / MBJ_ONE,
                       .loops = stored.loops};
        if (model->kind == MODEL_VERTEX) {
            clip->first_frame = (int32_t)place.start;
        } else if (model->kind == MODEL_SKINNED) {
            const uint32_t key[] = {place.take, (uint32_t)stored.first_frame - place.start};
            clip->timeline = intern(&timelines, key, sizeof key, NULL);
        }
    }
    model->timeline_count = timelines.count;
    int rest = mbj_rest_clip(packed);
    if (rest != MBJ_NONE && model->kind == MODEL_SKINNED) {
        model->rest_clip = model->clips[rest].name;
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
    for (int s = 0; s < packed->skin_count; s++) {
        model->skins[s] = (Skin){unpack_name(arena, mbj_skin_name(packed, s)),
                                 mbj_inspect_skin_texture(packed, s)};
    }
}

/* Before the memory is spent: asset_check() would come too late. */
static bool check_totals(Job *job, const Asset *asset, const mbj_model *packed, const Model *model,
                         UnpackTotals *totals) {
    uint64_t point_frames = (uint64_t)model->point_count * model->frame_count;
    totals->point_frames += point_frames;
    totals->triangles += packed->index_count / 3;
    if (packed->lods[0].triangle_count > LIMIT_TRIANGLES ||
        totals->triangles > LIMIT_LODS * LIMIT_TRIANGLES) {
        return job_fail(job, asset->source, "model \"%s\": it has too many triangles to unpack",
                        model->name);
    }
    /* A body and its weapon may each reach the limit. */
    if (point_frames > LIMIT_POINT_FRAMES || totals->point_frames > 2 * LIMIT_POINT_FRAMES) {
        return job_fail(job, asset->source, "model \"%s\": it has too many frames to unpack",
                        model->name);
    }
    return model_check_clips(job, asset, model, &totals->joint_frames);
}

bool unpack_model(Job *job, const Asset *asset, const LoadedModel *loaded, UnpackTotals *totals,
                  Model *model) {
    const mbj_model *packed = loaded->model;
    bool has_keys = packed->kind == MBJ_VERTEX_ANIMATED;
    mbj_key_layout keys = mbj_inspect_keys(packed);
    *model = (Model){.kind = (ModelKind)packed->kind,
                     .has_normals = packed->has_normals,
                     .has_colors = packed->colors != NULL,
                     .point_count = has_keys ? keys.point_count : packed->vertex_count,
                     .frame_count = has_keys ? keys.key_count : 1,
                     .lod_count = (uint32_t)packed->lod_count,
                     .joint_count = (uint32_t)packed->joint_count,
                     .source_size = ldexpf((float)packed->size, packed->exponent)};
    unpack_names(job->arena, packed, model);
    unpack_clips(job, packed, model);
    if (!check_totals(job, asset, packed, model, totals)) {
        return false;
    }

    model->points = ARENA_NEW(job->arena, Vec3, (size_t)model->point_count * model->frame_count);
    mbj_play(loaded->player, MBJ_NONE, 0, 0, loaded->pose);
    store_points(loaded, model->points);
    for (int lod = 0; lod < packed->lod_count; lod++) {
        unpack_lod(job->arena, loaded, lod, &model->lods[lod]);
    }
    if (has_keys) {
        unpack_keys(job->scratch, loaded, model);
    } else if (packed->kind == MBJ_SKINNED) {
        unpack_joints(job, packed, model);
        unpack_influences(job, packed, model);
        unpack_timelines(job, loaded, model);
    }
    return true;
}
