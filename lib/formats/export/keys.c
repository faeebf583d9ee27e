/* Cuts a clip out of its tracks. Source keys stay where they are; a curve gains keys between them.
 */
#include "formats/export/keys.h"

#include <string.h>

static const float CURVE_STEP = 0.25F;     /* frames; half frames are thus exact */
static const float JUMP_LEAD = 1.0F / 256; /* frames that a jump takes */

uint32_t clip_length(const Model *model, const Clip *clip) {
    return clip->frame_count - (model->kind == MODEL_VERTEX && clip->loops ? 0 : 1);
}

ScaledRigid joint_local(const Model *model, uint32_t joint, Moment moment) {
    ScaledRigid local = {model->joints[joint].bind, UNIT_SCALE};
    if (moment.timeline != NONE) {
        const Track *track = &model->timelines[moment.timeline].tracks[joint];
        local.rigid = rigid_mul(local.rigid, track_sample(track, moment.frame));
        local.scale = track_sample_scale(track, moment.frame);
    }
    local.rigid.rotation = quat_normalize(local.rigid.rotation);
    return local;
}

Key channel_key(ScaledRigid local, Channel channel) {
    Quat q = local.rigid.rotation;
    Vec3 v = channel == CHANNEL_SCALE ? local.scale : local.rigid.translation;
    return channel == CHANNEL_ROTATION ? (Key){0, {q.x, q.y, q.z, q.w}} : (Key){0, {v.x, v.y, v.z}};
}

typedef struct {
    Arena *arena;
    const Model *model;
    const Clip *clip;
    uint32_t joint;
    Channel channel;
    Keys keys;
} Sampler;

static bool is_same_value(const Key *a, const Key *b) {
    return a->value[0] == b->value[0] && a->value[1] == b->value[1] && a->value[2] == b->value[2] &&
           a->value[3] == b->value[3];
}

static void turn_toward(Key *key, const Key *previous) {
    float dot = 0;
    for (int c = 0; c < 4; c++) {
        dot += key->value[c] * previous->value[c];
    }
    for (int c = 0; c < 4 && dot < 0; c++) {
        key->value[c] = -key->value[c];
    }
}

/* `frame` is on the timeline's scale. One that is not past the last key is left out. */
static void add_sample(Sampler *sampler, float frame) {
    Keys *keys = &sampler->keys;
    Moment moment = {(int32_t)sampler->clip->timeline, frame};
    Key key = channel_key(joint_local(sampler->model, sampler->joint, moment), sampler->channel);
    key.frame = frame - (float)sampler->clip->first_frame;
    if (keys->count > 0) {
        Key *last = &keys->keys[keys->count - 1];
        if (key.frame <= last->frame) {
            return;
        }
        if (keys->count > 1 && is_same_value(&key, last) && is_same_value(&key, last - 1)) {
            *last = key;
            return;
        }
    }
    *ARENA_PUSH(sampler->arena, keys->keys, keys->count) = key;
}

static uint32_t first_key_after(const Track *track, Channel channel, uint32_t count, float frame) {
    uint32_t low = 0;
    while (low < count) {
        uint32_t middle = low + (count - low) / 2;
        if (track_key_frame(track, channel, middle) <= frame) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

/* Samples a curve from the last key up to `end`. */
static void follow_curve(Sampler *sampler, float end) {
    float start = (float)sampler->clip->first_frame;
    float done = sampler->keys.keys[sampler->keys.count - 1].frame;
    uint32_t last = (uint32_t)((end - start) / CURVE_STEP);
    for (uint32_t step = (uint32_t)(done / CURVE_STEP) + 1; step <= last; step++) {
        add_sample(sampler, start + (float)step * CURVE_STEP);
    }
}

Keys joint_keys(Arena *arena, const Model *model, const Clip *clip, uint32_t joint, Channel channel,
                bool as_steps) {
    const Track *track = &model->timelines[clip->timeline].tracks[joint];
    bool is_rotation = channel == CHANNEL_ROTATION;
    uint32_t count = track_key_count(track, channel);
    Sampler sampler = {arena, model, clip, joint, channel, {.components = is_rotation ? 4 : 3}};
    float start = (float)clip->first_frame;
    float end = start + (float)clip_length(model, clip);
    add_sample(&sampler, start);
    for (uint32_t k = first_key_after(track, channel, count, start); k < count; k++) {
        float frame = track_key_frame(track, channel, k);
        bool jumps = !as_steps && k + 1 < count && track_key_frame(track, channel, k + 1) == frame;
        float reached = min_float(jumps ? frame - JUMP_LEAD : frame, end);
        if (track->is_curved && channel == CHANNEL_TRANSLATION && k > 0) {
            follow_curve(&sampler, max_float(reached, start));
        }
        add_sample(&sampler, reached);
        if (reached == end) {
            break;
        }
    }
    add_sample(&sampler, end);
    return sampler.keys;
}

bool keys_hold(const Keys *keys, const Key *value) {
    for (uint32_t k = 0; k < keys->count; k++) {
        if (!is_same_value(&keys->keys[k], value)) {
            return false;
        }
    }
    return true;
}

/* The frame of the model's timeline at a clip's key, which may lie past the model's last. */
static uint32_t key_frame(const Clip *clip, uint32_t key) {
    return (uint32_t)clip->first_frame + key % clip->frame_count;
}

static uint32_t shown_frame(const Model *model, uint32_t frame) {
    return frame < model->frame_count ? frame : model->frame_count - 1;
}

MorphTargets morph_targets(Arena *arena, const Scene *scene, const Model *model) {
    MorphTargets targets = {.target_of_frame = ARENA_NEW(arena, uint32_t, model->frame_count)};
    bool *is_shown = ARENA_NEW(arena, bool, model->frame_count);
    for (uint32_t c = 0; c < model->clip_count && model->kind == MODEL_VERTEX; c++) {
        const Clip *clip = &model->clips[c];
        if (scene_keeps_clip(scene, clip)) {
            uint32_t first = shown_frame(model, key_frame(clip, 0));
            uint32_t last = key_frame(clip, clip->frame_count - 1);
            memset(is_shown + first, true, shown_frame(model, last) - first + 1);
            targets.has_hidden_frames |= last >= model->frame_count;
        }
    }
    for (uint32_t frame = 0; frame < model->frame_count; frame++) {
        if (is_shown[frame]) {
            targets.target_of_frame[frame] = targets.count;
            *ARENA_PUSH(arena, targets.frames, targets.count) = frame;
        }
    }
    return targets;
}

Keys morph_keys(Arena *arena, const Model *model, const Clip *clip, const MorphTargets *targets) {
    uint32_t count = clip_length(model, clip) + 1;
    Keys keys = {ARENA_NEW(arena, Key, count), count, 1};
    for (uint32_t k = 0; k < count; k++) {
        uint32_t target = targets->target_of_frame[shown_frame(model, key_frame(clip, k))];
        keys.keys[k] = (Key){(float)k, {(float)target}};
    }
    return keys;
}

Keys visibility_keys(Arena *arena, const Model *model, const Clip *clip, uint32_t components) {
    Keys keys = {.components = components};
    for (uint32_t k = 0; k < clip->frame_count; k++) {
        float shows = key_frame(clip, k) < model->frame_count ? 1 : 0;
        if (k == 0 || keys.keys[keys.count - 1].value[0] != shows) {
            *ARENA_PUSH(arena, keys.keys, keys.count) = (Key){(float)k, {shows, shows, shows}};
        }
    }
    return keys;
}

void keys_to_times(Keys *keys, double rate, bool rounds) {
    uint32_t kept = 0;
    for (uint32_t k = 0; k < keys->count; k++) {
        Key key = keys->keys[k];
        key.frame = (float)(rounds ? round(key.frame * rate) : key.frame * rate);
        if (kept > 0 && keys->keys[kept - 1].frame == key.frame) {
            /* The earlier key may end a long hold, which dropping it would turn into a ramp. */
            float sooner = rounds ? key.frame - 1 : nextafterf(key.frame, 0);
            keys->keys[kept - 1].frame = sooner;
            kept -= kept == 1 || keys->keys[kept - 2].frame >= sooner;
        }
        if (kept > 0 && keys->components == 4) {
            turn_toward(&key, &keys->keys[kept - 1]);
        }
        keys->keys[kept++] = key;
    }
    keys->count = kept;
}
