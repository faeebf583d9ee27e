/* Clips as animations. A channel that would only repeat its node's own value is left out. */
#include "formats/gltf/write/gltf.h"

#include <string.h>

typedef struct {
    Gltf *gltf;
    const Clip *clip;
    GltfAnimation *animation;
} ClipWriter;

const char *gltf_channel_path(Channel channel) {
    static const char *const paths[CHANNEL_COUNT] = {"translation", "rotation", "scale"};
    return paths[channel];
}

static GltfAnimation *find_animation(Gltf *gltf, const Model *model, const Clip *clip) {
    const char *name = scene_clip_name(gltf->arena, gltf->scene, model, clip);
    bool is_new;
    uint32_t number = intern(&gltf->animation_names, name, strlen(name), &is_new);
    if (is_new) {
        Document *document = gltf->document;
        Json json = document_add(document, LIST_ANIMATIONS, name).json;
        Json extras = json_ensure_object(json, "extras");
        json_add_number(extras, "fps", clip->fps);
        json_add_bool(extras, "loop", clip->loops);
        uint32_t count = number;
        ARENA_PUSH(gltf->arena, gltf->animations, count)->json = json;
    }
    return &gltf->animations[number];
}

/* Many channels have the same times, and some the same values. */
static uint32_t add_key_data(Gltf *gltf, const Keys *keys, bool is_time) {
    uint32_t components = is_time ? 1 : keys->components;
    size_t size = (size_t)keys->count * components;
    float *data = ARENA_NEW(gltf->arena, float, size + 1);
    for (size_t i = 0; i < size; i++) {
        const Key *key = &keys->keys[i / components];
        data[i] = is_time ? key->frame : key->value[i % components];
    }
    data[size] = (float)components;
    bool is_new;
    uint32_t number = intern(&gltf->key_data, data, (size + 1) * sizeof *data, &is_new);
    Interned *entry = &gltf->key_data.entries[number];
    if (is_new) {
        AccessorKind kind = {COMPONENT_FLOAT, components, VIEW_OTHER, is_time};
        entry->value = document_add_accessor(gltf->document, kind, data, keys->count).index;
    }
    return entry->value;
}

/* A key is a weight of 1 among zeros. A sparse accessor keeps the size linear in the frames. */
static uint32_t add_weights(Document *document, const Keys *keys, uint32_t target_count) {
    Buffer indices = {.arena = document->arena};
    Buffer values = {.arena = document->arena};
    for (uint32_t k = 0; k < keys->count; k++) {
        buffer_u32(&indices, k * target_count + (uint32_t)keys->keys[k].value[0]);
        buffer_f32(&values, 1);
    }
    AccessorKind kind = {.type = COMPONENT_FLOAT, .components = 1};
    Item accessor = document_add_empty_accessor(document, kind, (size_t)keys->count * target_count);
    Json sparse = json_add_object(accessor.json, "sparse");
    json_add_number(sparse, "count", keys->count);
    Json where = json_add_object(sparse, "indices");
    json_add_number(where, "componentType", COMPONENT_U32);
    json_add_number(where, "bufferView",
                    document_add_view(document, buffer_bytes(&indices), VIEW_OTHER));
    json_add_number(json_add_object(sparse, "values"), "bufferView",
                    document_add_view(document, buffer_bytes(&values), VIEW_OTHER));
    return accessor.index;
}

/* `target_count` is for morph weights, and otherwise zero. Returns the sampler. */
static Json add_channel(const ClipWriter *writer, uint32_t node, const char *path, Keys keys,
                        uint32_t target_count) {
    Gltf *gltf = writer->gltf;
    Document *document = gltf->document;
    Json animation = writer->animation->json;
    keys_to_times(&keys, 1.0 / writer->clip->fps, false);
    Json sampler = json_add_object(json_ensure_array(animation, "samplers"), NULL);
    json_add_number(sampler, "input", add_key_data(gltf, &keys, true));
    json_add_number(sampler, "output",
                    target_count ? add_weights(document, &keys, target_count)
                                 : add_key_data(gltf, &keys, false));
    Json channel = json_add_object(json_ensure_array(animation, "channels"), NULL);
    json_add_number(channel, "sampler", writer->animation->channel_count++);
    Json target = json_add_object(channel, "target");
    json_add_number(target, "node", node);
    json_add_text(target, "path", path);
    return sampler;
}

static void add_morph_channels(const ClipWriter *writer, const GltfModel *shared, uint32_t node) {
    Arena *arena = writer->gltf->arena;
    const MorphTargets *targets = &shared->targets;
    add_channel(writer, node, "weights", morph_keys(arena, shared->model, writer->clip, targets),
                targets->count);
    if (targets->has_hidden_frames) {
        Keys keys = visibility_keys(arena, shared->model, writer->clip, 3);
        json_add_text(add_channel(writer, node, "scale", keys, 0), "interpolation", "STEP");
    }
}

static void add_joint_channels(const ClipWriter *writer, const Model *model, Moment start,
                               uint32_t first_node) {
    for (uint32_t j = 0; j < model->joint_count; j++) {
        ScaledRigid own = joint_local(model, j, start);
        for (Channel channel = 0; channel < CHANNEL_COUNT; channel++) {
            bool is_stepped =
                track_is_stepped(&model->timelines[writer->clip->timeline].tracks[j], channel);
            Keys keys =
                joint_keys(writer->gltf->arena, model, writer->clip, j, channel, is_stepped);
            Key still = channel_key(own, channel);
            if (!keys_hold(&keys, &still)) {
                Json sampler =
                    add_channel(writer, first_node + j, gltf_channel_path(channel), keys, 0);
                if (is_stepped) {
                    json_add_text(sampler, "interpolation", "STEP");
                }
            }
        }
    }
}

void gltf_add_clips(Gltf *gltf, const GltfModel *shared, const Instance *instance, uint32_t node) {
    const Model *model = shared->model;
    for (uint32_t c = 0; c < model->clip_count; c++) {
        const Clip *clip = &model->clips[c];
        if (!scene_keeps_clip(gltf->scene, clip)) {
            continue;
        }
        ClipWriter writer = {gltf, clip, find_animation(gltf, model, clip)};
        uint32_t channels_before = writer.animation->channel_count;
        if (model->kind == MODEL_SKINNED) {
            add_joint_channels(&writer, model, instance->start, node + 1);
        } else if (model->kind == MODEL_VERTEX && shared->mesh != NONE) {
            add_morph_channels(&writer, shared, node);
        }
        /* An animation has no length but that of its channels, and needs one. */
        if (writer.animation->channel_count == channels_before) {
            Key ends[] = {{0, {1, 1, 1}}, {(float)clip_length(model, clip), {1, 1, 1}}};
            add_channel(&writer, node, "scale", (Keys){ends, 2, 3}, 0);
        }
    }
}
