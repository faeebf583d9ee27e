#include "model/pose.h"

#include <stdlib.h>
#include <string.h>

/* The keys around a frame. They are the same key beyond either end. */
typedef struct {
    uint32_t before, after;
    float share;
    float duration;
} KeyPair;

/* Every kind of key begins with its frame. */
static float key_frame(const void *keys, size_t key_size, uint32_t index) {
    float frame;
    memcpy(&frame, (const char *)keys + index * key_size, sizeof frame);
    return frame;
}

static KeyPair find_keys(const void *keys, size_t key_size, uint32_t count, float frame) {
    uint32_t after = 0;
    for (uint32_t end = count; after < end;) {
        uint32_t middle = after + (end - after) / 2;
        if (key_frame(keys, key_size, middle) <= frame) {
            after = middle + 1;
        } else {
            end = middle;
        }
    }
    if (after == 0 || after == count) {
        uint32_t held = after ? after - 1 : 0;
        return (KeyPair){held, held, 0, 0};
    }
    float start = key_frame(keys, key_size, after - 1);
    float duration = key_frame(keys, key_size, after) - start;
    return (KeyPair){after - 1, after, (frame - start) / duration, duration};
}

static Vec3 sample_translation(const Track *track, float frame) {
    KeyPair pair =
        find_keys(track->translations, sizeof(TranslationKey), track->translation_count, frame);
    const TranslationKey *a = &track->translations[pair.before];
    const TranslationKey *b = &track->translations[pair.after];
    float s = pair.share;
    if (!track->is_curved) {
        return vec3_lerp(a->value, b->value, s);
    }
    Vec3 eased = vec3_lerp(a->value, b->value, s * s * (3 - 2 * s));
    Vec3 leaving = vec3_scale(a->slope, pair.duration * s * (1 - s) * (1 - s));
    Vec3 arriving = vec3_scale(b->slope, pair.duration * s * s * (s - 1));
    return vec3_add(eased, vec3_add(leaving, arriving));
}

Rigid track_sample(const Track *track, float frame) {
    Rigid key = RIGID_IDENTITY;
    if (track->rotation_count > 0) {
        const RotationKey *keys = track->rotations;
        KeyPair pair = find_keys(keys, sizeof *keys, track->rotation_count, frame);
        key.rotation = keys[pair.before].value;
        if (pair.share > 0) {
            key.rotation = quat_slerp(key.rotation, keys[pair.after].value, pair.share);
        }
    }
    if (track->translation_count > 0) {
        key.translation = sample_translation(track, frame);
    }
    return key;
}

Vec3 track_sample_scale(const Track *track, float frame) {
    if (track->scale_count == 0) {
        return UNIT_SCALE;
    }
    const ScaleKey *keys = track->scales;
    KeyPair pair = find_keys(keys, sizeof *keys, track->scale_count, frame);
    return vec3_lerp(keys[pair.before].value, keys[pair.after].value, pair.share);
}

uint32_t track_key_count(const Track *track, Channel channel) {
    if (channel == CHANNEL_SCALE) {
        return track->scale_count;
    }
    return channel == CHANNEL_ROTATION ? track->rotation_count : track->translation_count;
}

float track_key_frame(const Track *track, Channel channel, uint32_t key) {
    if (channel == CHANNEL_SCALE) {
        return track->scales[key].frame;
    }
    return channel == CHANNEL_ROTATION ? track->rotations[key].frame
                                       : track->translations[key].frame;
}

static bool repeats_last_key(const Track *track, Channel channel, uint32_t key) {
    if (channel == CHANNEL_SCALE) {
        return vec3_distance(track->scales[key - 1].value, track->scales[key].value) == 0;
    }
    if (channel == CHANNEL_TRANSLATION) {
        const TranslationKey *keys = track->translations;
        return !track->is_curved && vec3_distance(keys[key - 1].value, keys[key].value) == 0;
    }
    Quat a = track->rotations[key - 1].value, b = track->rotations[key].value;
    return a.x == b.x && a.y == b.y && a.z == b.z && a.w == b.w;
}

bool track_is_stepped(const Track *track, Channel channel) {
    bool has_step = false;
    for (uint32_t k = 1; k < track_key_count(track, channel); k++) {
        if (!repeats_last_key(track, channel, k)) {
            if (track_key_frame(track, channel, k - 1) != track_key_frame(track, channel, k)) {
                return false;
            }
            has_step = true;
        }
    }
    return has_step;
}

static bool timeline_has_scale(const Model *model, uint32_t timeline) {
    for (uint32_t j = 0; j < model->joint_count; j++) {
        if (model->timelines[timeline].tracks[j].scale_count > 0) {
            return true;
        }
    }
    return false;
}

bool model_has_scale(const Model *model) {
    for (uint32_t t = 0; t < model->timeline_count; t++) {
        if (timeline_has_scale(model, t)) {
            return true;
        }
    }
    return false;
}

/* Returns whether any joint is scaled. If none is, matrices come from quaternions, which stay
 * rigid along a chain of any length. */
static bool place_joints(Poser *poser, Moment moment) {
    static const Track at_rest = {0};
    const Model *model = poser->model;
    bool is_moving = moment.timeline != NONE && model->joint_count > 0;
    bool is_scaled = is_moving && timeline_has_scale(model, (uint32_t)moment.timeline);
    for (uint32_t j = 0; j < model->joint_count; j++) {
        int32_t parent = model->joints[j].parent;
        const Track *track = is_moving ? &model->timelines[moment.timeline].tracks[j] : &at_rest;
        Rigid local = model->joints[j].bind;
        if (is_moving) {
            local = rigid_mul(local, track_sample(track, moment.frame));
        }
        poser->unscaled[j] = parent == NONE ? local : rigid_mul(poser->unscaled[parent], local);
        if (is_scaled) {
            Affine own = affine_from_scaled(local, track_sample_scale(track, moment.frame));
            poser->globals[j] = parent == NONE ? own : affine_mul(&poser->globals[parent], &own);
        } else {
            poser->globals[j] = affine_from_rigid(poser->unscaled[j]);
        }
    }
    return is_scaled;
}

Poser poser_create(Arena *arena, const Model *model) {
    Poser poser = {.model = model};
    poser.points = ARENA_NEW(arena, Vec3, model->point_count);
    poser.globals = ARENA_NEW(arena, Affine, model->joint_count);
    poser.unscaled = ARENA_NEW(arena, Rigid, model->joint_count);
    poser.palette = ARENA_NEW(arena, Affine, model->joint_count);
    poser.inverse_binds = ARENA_NEW(arena, Rigid, model->joint_count);
    place_joints(&poser, MOMENT_REST);
    for (uint32_t j = 0; j < model->joint_count; j++) {
        poser.inverse_binds[j] = rigid_inverse(poser.unscaled[j]);
    }
    return poser;
}

void poser_move_joints(Poser *poser, Moment moment) {
    bool is_scaled = place_joints(poser, moment);
    for (uint32_t j = 0; j < poser->model->joint_count; j++) {
        if (is_scaled) {
            Affine inverse_bind = affine_from_rigid(poser->inverse_binds[j]);
            poser->palette[j] = affine_mul(&poser->globals[j], &inverse_bind);
        } else if (moment.timeline == NONE) {
            poser->palette[j] = affine_from_rigid(RIGID_IDENTITY);
        } else {
            Rigid motion = rigid_mul(poser->unscaled[j], poser->inverse_binds[j]);
            poser->palette[j] = affine_from_rigid(motion);
        }
    }
}

static void skin_points(Poser *poser) {
    const Model *model = poser->model;
    for (uint32_t p = 0; p < model->point_count; p++) {
        const Influence *influence = &model->influences[p];
        Vec3 sum = influence->count ? (Vec3){0, 0, 0} : model->points[p];
        for (uint32_t i = 0; i < influence->count; i++) {
            Vec3 moved = affine_apply(&poser->palette[influence->joints[i]], model->points[p]);
            sum = vec3_add(sum, vec3_scale(moved, influence->weights[i]));
        }
        poser->points[p] = sum;
    }
}

static void blend_frames(Poser *poser, float frame) {
    const Model *model = poser->model;
    frame = clamp_float(frame, 0, (float)(model->frame_count - 1));
    size_t before = (size_t)frame;
    size_t after = before + 1 < model->frame_count ? before + 1 : before;
    for (uint32_t p = 0; p < model->point_count; p++) {
        poser->points[p] =
            vec3_lerp(model->points[before * model->point_count + p],
                      model->points[after * model->point_count + p], frame - (float)before);
    }
}

const Vec3 *poser_pose(Poser *poser, Moment moment) {
    poser_move_joints(poser, moment);
    if (poser->model->kind == MODEL_SKINNED && moment.timeline != NONE) {
        skin_points(poser);
    } else {
        blend_frames(poser, moment.frame);
    }
    return poser->points;
}

int32_t model_rest_clip(const Model *model) {
    for (uint32_t c = 0; c < model->clip_count && model->rest_clip; c++) {
        if (strcmp(model->clips[c].name, model->rest_clip) == 0) {
            return (int32_t)c;
        }
    }
    return NONE;
}

Moment model_idle_moment(const Model *model) {
    int32_t index = model_rest_clip(model);
    if (index == NONE) {
        return MOMENT_REST;
    }
    return (Moment){(int32_t)model->clips[index].timeline, (float)model->clips[index].first_frame};
}

static int compare_spans(const void *left, const void *right) {
    const FrameSpan *a = left;
    const FrameSpan *b = right;
    if (a->timeline != b->timeline) {
        return a->timeline < b->timeline ? -1 : 1;
    }
    return (a->first > b->first) - (a->first < b->first);
}

FrameSpan *model_spans(Arena *arena, const Model *model, uint32_t *count) {
    FrameSpan *spans = ARENA_NEW(arena, FrameSpan, model->clip_count);
    uint32_t shown = 0;
    for (uint32_t c = 0; c < model->clip_count && model->kind != MODEL_STATIC; c++) {
        const Clip *clip = &model->clips[c];
        FrameSpan span = {clip->timeline, clip->first_frame,
                          clip->first_frame + (int32_t)clip->frame_count - 1};
        if (model->kind == MODEL_VERTEX && span.last >= (int32_t)model->frame_count) {
            span.last = (int32_t)model->frame_count - 1;
        }
        if (span.first <= span.last) {
            spans[shown++] = span;
        }
    }
    qsort(spans, shown, sizeof *spans, compare_spans);

    *count = 0;
    for (uint32_t i = 0; i < shown; i++) {
        FrameSpan *open = *count ? &spans[*count - 1] : NULL;
        if (!open || open->timeline != spans[i].timeline || open->last < spans[i].first) {
            spans[(*count)++] = spans[i];
        } else if (open->last < spans[i].last) {
            open->last = spans[i].last;
        }
    }
    return spans;
}

Moment *model_moments(Arena *arena, const Model *model, uint32_t *count) {
    uint32_t span_count;
    const FrameSpan *spans = model_spans(arena, model, &span_count);
    int32_t steps = model->precision.whole_frames_only ? 1 : 2;
    Moment *moments = NULL;
    *count = 0;
    *ARENA_PUSH(arena, moments, *count) = MOMENT_REST;
    for (uint32_t i = 0; i < span_count; i++) {
        for (int32_t step = spans[i].first * steps; step <= spans[i].last * steps; step++) {
            Moment moment = {(int32_t)spans[i].timeline, (float)step / (float)steps};
            *ARENA_PUSH(arena, moments, *count) = moment;
        }
    }
    return moments;
}

bool *model_drawn_points(Arena *arena, const Model *model) {
    bool *is_drawn = ARENA_NEW(arena, bool, model->point_count);
    for (uint32_t t = 0; t < model->lods[0].triangle_count; t++) {
        for (int c = 0; c < 3; c++) {
            is_drawn[model->lods[0].triangles[t].corners[c].point] = true;
        }
    }
    return is_drawn;
}

Box drawn_box(const Vec3 *points, const bool *is_drawn, uint32_t count) {
    Box box = BOX_EMPTY;
    for (uint32_t p = 0; p < count; p++) {
        box = is_drawn[p] ? box_add(box, points[p]) : box;
    }
    return box;
}

static float pose_size(Poser *poser, const bool *is_drawn, Moment moment) {
    const Model *model = poser->model;
    Box box = drawn_box(poser_pose(poser, moment), is_drawn, model->point_count);
    for (uint32_t j = 0; j < model->joint_count && model->lods[0].triangle_count == 0; j++) {
        box = box_add(box, poser->globals[j].translation);
    }
    return box_longest_side(box);
}

float model_largest_size(Arena *scratch, const Model *model) {
    ArenaMark mark = arena_mark(scratch);
    Poser poser = poser_create(scratch, model);
    const bool *is_drawn = model_drawn_points(scratch, model);
    uint32_t count;
    const Moment *moments = model_moments(scratch, model, &count);
    float size = 0;
    for (uint32_t i = 0; i < count; i++) {
        size = max_float(size, pose_size(&poser, is_drawn, moments[i]));
    }
    arena_rewind(scratch, mark);
    return size;
}

float model_size(Arena *scratch, const Model *model) {
    if (model->source_size > 0) {
        return model->source_size;
    }
    ArenaMark mark = arena_mark(scratch);
    Poser poser = poser_create(scratch, model);
    float size = pose_size(&poser, model_drawn_points(scratch, model), MOMENT_REST);
    arena_rewind(scratch, mark);
    return size > 0 ? size : model_largest_size(scratch, model);
}
