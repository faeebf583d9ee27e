/* A clip is one controller, shared by all its tracks. Every clip covers the same properties, since
 * one that no track drives keeps its last value. Times are whole milliseconds. */
#include "formats/m3g/m3g.h"

#include <string.h>

enum {
    LONGEST_CLIP_MS = 1 << 24, /* times pass through floats, here and on phones */
    KEYS_LINEAR = 176,
    KEYS_SLERP = 177,
    KEYS_STEP = 180,
    REPEAT_CONSTANT = 192,
    REPEAT_LOOP = 193,
    ENCODING_FLOATS = 0,
    ENCODING_BYTES = 1,
};

typedef enum {
    PROPERTY_MORPH_WEIGHTS = 266,
    PROPERTY_ORIENTATION = 268,
    PROPERTY_SCALE = 270,
    PROPERTY_TRANSLATION = 275,
    PROPERTY_VISIBILITY = 276,
} Property;

static double frame_ms(const Clip *clip) {
    return 1000.0 / clip->fps;
}

static double duration_ms(const Model *model, const Clip *clip) {
    return fmax(round(clip_length(model, clip) * frame_ms(clip)), 1);
}

bool m3g_check_clips(const M3g *m3g, const Model *model) {
    for (uint32_t c = 0; c < model->clip_count; c++) {
        const Clip *clip = &model->clips[c];
        if (scene_keeps_clip(m3g->scene, clip) && duration_ms(model, clip) > LONGEST_CLIP_MS) {
            return job_fail(m3g->job, m3g->scene->asset->source,
                            "clip \"%s\": it lasts more than the %d ms that M3G can time",
                            clip->name, LONGEST_CLIP_MS);
        }
    }
    return true;
}

/* Only the first has a weight, because the tracks of all that have one are added up. */
static Ref add_controller(M3g *m3g, const Model *model, const Clip *clip) {
    const char *name = scene_clip_name(m3g->arena, m3g->scene, model, clip);
    uint32_t number = intern(&m3g->controllers, name, strlen(name), NULL);
    Ref *ref = &m3g->controllers.entries[number].value;
    if (!*ref) {
        ObjectInfo info = {.user_id = number + 1, .name = name};
        Buffer *body = object_begin(m3g->objects, M3G_ANIMATION_CONTROLLER, &info);
        put_float(body, 1); /* speed */
        put_float(body, number == 0 ? 1 : 0);
        buffer_i32(body, 0); /* active from and until: always */
        buffer_i32(body, 0);
        put_float(body, 0); /* the reference point, in sequence time and in world time */
        buffer_i32(body, 0);
        *ref = object_end(m3g->objects);
    }
    return *ref;
}

static void put_float_keys(Buffer *body, const Keys *keys) {
    for (const Key *key = keys->keys; key < keys->keys + keys->count; key++) {
        buffer_u32(body, (uint32_t)key->frame);
        for (uint32_t c = 0; c < keys->components; c++) {
            put_float(body, key->value[c]);
        }
    }
}

/* There is one component per target. Bytes with a bias of 0 and a scale of 1 are exact. */
static void put_weight_keys(Buffer *body, const Keys *keys) {
    for (uint32_t c = 0; c < 2 * keys->components; c++) {
        put_float(body, c < keys->components ? 0 : 1);
    }
    for (const Key *key = keys->keys; key < keys->keys + keys->count; key++) {
        buffer_u32(body, (uint32_t)key->frame);
        buffer_grow(body, keys->components)[(uint32_t)key->value[0]] = UINT8_MAX;
    }
}

static uint32_t interpolation(Property property) {
    if (property == PROPERTY_ORIENTATION) {
        return KEYS_SLERP;
    }
    return property == PROPERTY_VISIBILITY ? KEYS_STEP : KEYS_LINEAR;
}

/* The keys are already in milliseconds. */
static Ref add_track(M3g *m3g, const Model *model, const Clip *clip, Property property, Keys keys) {
    bool is_weights = property == PROPERTY_MORPH_WEIGHTS;
    Ref controller = add_controller(m3g, model, clip);
    Buffer *body = object_begin(m3g->objects, M3G_KEYFRAME_SEQUENCE, NULL);
    buffer_u8(body, interpolation(property));
    buffer_u8(body, clip->loops ? REPEAT_LOOP : REPEAT_CONSTANT);
    buffer_u8(body, is_weights ? ENCODING_BYTES : ENCODING_FLOATS);
    buffer_u32(body, (uint32_t)duration_ms(model, clip));
    buffer_u32(body, 0); /* the first and last valid keys */
    buffer_u32(body, keys.count - 1);
    buffer_u32(body, keys.components);
    buffer_u32(body, keys.count);
    if (is_weights) {
        put_weight_keys(body, &keys);
        m3g->objects->growth += (size_t)keys.count * keys.components * (sizeof(float) - 1);
    } else {
        put_float_keys(body, &keys);
    }
    Ref sequence = object_end(m3g->objects);

    body = object_begin(m3g->objects, M3G_ANIMATION_TRACK, NULL);
    buffer_u32(body, sequence);
    buffer_u32(body, controller);
    buffer_u32(body, property);
    return object_end(m3g->objects);
}

static Keys in_ms(Keys keys, const Clip *clip) {
    keys_to_times(&keys, frame_ms(clip), true);
    return keys;
}

Refs m3g_morph_tracks(M3g *m3g, const Model *model, const MorphTargets *targets) {
    Arena *arena = m3g->arena;
    Refs tracks = {0};
    for (uint32_t c = 0; c < model->clip_count; c++) {
        const Clip *clip = &model->clips[c];
        if (!scene_keeps_clip(m3g->scene, clip)) {
            continue;
        }
        Keys keys = in_ms(morph_keys(arena, model, clip, targets), clip);
        keys.components = targets->count;
        refs_add(arena, &tracks, add_track(m3g, model, clip, PROPERTY_MORPH_WEIGHTS, keys));
        if (targets->has_hidden_frames) {
            keys = in_ms(visibility_keys(arena, model, clip, 1), clip);
            refs_add(arena, &tracks, add_track(m3g, model, clip, PROPERTY_VISIBILITY, keys));
        }
    }
    return tracks;
}

/* Adds a track for each clip if any of them moves the channel, or if `is_needed`. */
static void add_joint_tracks(M3g *m3g, const Model *model, uint32_t joint, Channel channel,
                             bool is_needed, Refs *tracks) {
    Key rest = channel_key(joint_local(model, joint, MOMENT_REST), channel);
    Keys *keys = ARENA_NEW(m3g->arena, Keys, model->clip_count);
    for (uint32_t c = 0; c < model->clip_count; c++) {
        if (scene_keeps_clip(m3g->scene, &model->clips[c])) {
            keys[c] = joint_keys(m3g->arena, model, &model->clips[c], joint, channel, false);
            is_needed |= !keys_hold(&keys[c], &rest);
        }
    }
    const Property properties[CHANNEL_COUNT] = {PROPERTY_TRANSLATION, PROPERTY_ORIENTATION,
                                                PROPERTY_SCALE};
    for (uint32_t c = 0; c < model->clip_count && is_needed; c++) {
        const Clip *clip = &model->clips[c];
        if (keys[c].count > 0) {
            refs_add(m3g->arena, tracks,
                     add_track(m3g, model, clip, properties[channel], in_ms(keys[c], clip)));
        }
    }
}

Ref m3g_add_skeleton(M3g *m3g, const Model *model, Ref *bones) {
    /* Children come first in the file. The last list is that of the roots. */
    uint32_t count = model->joint_count;
    Refs *children = ARENA_NEW(m3g->arena, Refs, count + 1);
    for (uint32_t j = count; j-- > 0;) {
        const Joint *joint = &model->joints[j];
        ObjectInfo info = {.name = joint->name};
        add_joint_tracks(m3g, model, j, CHANNEL_TRANSLATION, false, &info.tracks);
        /* A clip exists only through its tracks, even if nothing moves in it. */
        add_joint_tracks(m3g, model, j, CHANNEL_ROTATION, j == 0, &info.tracks);
        add_joint_tracks(m3g, model, j, CHANNEL_SCALE, false, &info.tracks);
        Rigid rest = joint_local(model, j, MOMENT_REST).rigid;
        put_refs(node_begin(m3g->objects, M3G_GROUP, &info, rest), children[j]);
        bones[j] = object_end(m3g->objects);
        refs_add(m3g->arena, &children[joint->parent == NONE ? count : (uint32_t)joint->parent],
                 bones[j]);
    }
    put_refs(node_begin(m3g->objects, M3G_GROUP, NULL, RIGID_IDENTITY), children[count]);
    return object_end(m3g->objects);
}
