/* Animations as the file has them, and their values at any time. */
#include "formats/gltf/read/scene.h"

#include "base/names.h"

/* Values that differ by less than this share differ by rounding alone. */
#define ROUNDING 2e-6F
#define LEAST_JUMP 1e-4F

/* ---- Values ---- */

/* A cubic key is a tangent, the value, and another tangent. */
const float *channel_value(const NodeChannel *channel, uint32_t key) {
    size_t row = channel->curve == CURVE_CUBIC ? (size_t)key * 3 + 1 : key;
    return channel->values + row * channel->width;
}

static Quat quat_at(const float *value) {
    return quat_normalize((Quat){value[0], value[1], value[2], value[3]});
}

static void put_quat(Quat q, float *value) {
    memcpy(value, (const float[]){q.x, q.y, q.z, q.w}, 4 * sizeof *value);
}

/* At half a turn, only the keys' exact dot product tells which way round it goes. */
static Quat slerp(const float *a, const float *b, double share) {
    double dot = 0;
    for (int i = 0; i < 4; i++) {
        dot += (double)a[i] * b[i];
    }
    float sign = dot < 0 ? -1 : 1;
    Quat from = quat_at(a);
    Quat to = quat_at((const float[]){sign * b[0], sign * b[1], sign * b[2], sign * b[3]});
    Quat middle =
        quat_normalize((Quat){from.x + to.x, from.y + to.y, from.z + to.z, from.w + to.w});
    return share < 0.5 ? quat_slerp(from, middle, (float)(2 * share))
                       : quat_slerp(middle, to, (float)(2 * share - 1));
}

void channel_blend(const NodeChannel *channel, uint32_t key, double share, float *value) {
    uint32_t width = channel->width;
    const float *a = channel_value(channel, key);
    const float *b = share > 0 ? channel_value(channel, key + 1) : a;
    double s = share;
    if (share == 0 || channel->curve == CURVE_STEP) {
        memcpy(value, a, width * sizeof *value);
    } else if (channel->curve == CURVE_CUBIC) {
        double span = (double)channel->times[key + 1] - channel->times[key];
        const float *leaving = a + width;
        const float *arriving = b - width;
        for (uint32_t i = 0; i < width; i++) {
            double eased = a[i] + ((double)b[i] - a[i]) * s * s * (3 - 2 * s);
            value[i] =
                (float)(eased + span * s * (1 - s) * (leaving[i] * (1 - s) - arriving[i] * s));
        }
    } else if (channel->path == PATH_ROTATION) {
        put_quat(slerp(a, b, s), value);
    } else {
        for (uint32_t i = 0; i < width; i++) {
            value[i] = (float)(a[i] + ((double)b[i] - a[i]) * s);
        }
    }
    if (channel->path == PATH_ROTATION) {
        put_quat(quat_at(value), value);
    }
}

uint32_t channel_keys_until(const NodeChannel *channel, double time) {
    uint32_t after = 0;
    for (uint32_t end = channel->key_count; after < end;) {
        uint32_t middle = after + (end - after) / 2;
        if (channel->times[middle] <= time) {
            after = middle + 1;
        } else {
            end = middle;
        }
    }
    return after;
}

void channel_sample(const NodeChannel *channel, double time, float *value) {
    const float *times = channel->times;
    uint32_t after = channel_keys_until(channel, time);
    uint32_t key = after > 0 ? after - 1 : 0;
    bool is_between = after > 0 && after < channel->key_count;
    double share = is_between ? (time - times[key]) / ((double)times[after] - times[key]) : 0;
    channel_blend(channel, key, share, value);
}

/* By more than a share of the largest of their numbers. */
static bool differ(const float *a, const float *b, uint32_t width, float share) {
    float gap = 0;
    float largest = 0;
    for (uint32_t i = 0; i < width; i++) {
        gap = max_float(gap, fabsf(a[i] - b[i]));
        largest = max_float(largest, max_float(fabsf(a[i]), fabsf(b[i])));
    }
    return gap > share * largest;
}

bool channel_jumps(const NodeChannel *channel, uint32_t key) {
    return key > 0 &&
           (channel->curve == CURVE_STEP || channel->times[key] == channel->times[key - 1]) &&
           differ(channel_value(channel, key - 1), channel_value(channel, key), channel->width,
                  LEAST_JUMP);
}

void transform_set(ScaledRigid *transform, ChannelPath path, const float *value) {
    if (path == PATH_ROTATION) {
        transform->rigid.rotation = quat_at(value);
    } else if (path == PATH_SCALE) {
        transform->scale = vec3_at(value, 0);
    } else {
        transform->rigid.translation = vec3_at(value, 0);
    }
}

/* ---- Reading ---- */

typedef struct {
    GltfScene *scene;
    uint64_t key_count;
    uint64_t number_count;
    /* For each node and path, the last animation that had a channel for it. */
    const Animation *(*claims)[PATH_COUNT];
} AnimationReader;

static bool is_constant(const NodeChannel *channel) {
    uint32_t width = channel->width;
    for (uint32_t k = 0; k < channel->key_count; k++) {
        const float *value = channel_value(channel, k);
        if (differ(value, channel_value(channel, 0), width, ROUNDING)) {
            return false;
        }
        for (uint32_t i = 0; i < width && channel->curve == CURVE_CUBIC; i++) {
            if ((value - width)[i] != 0 || (value + width)[i] != 0) {
                return false;
            }
        }
    }
    return true;
}

static bool repeats_rest(const NodeChannel *channel, const Node *node) {
    Vec3 v = channel->path == PATH_SCALE ? node->rest.scale : node->rest.rigid.translation;
    float own[4] = {v.x, v.y, v.z};
    if (channel->path == PATH_ROTATION) {
        put_quat(node->rest.rigid.rotation, own);
    }
    const float *rest = channel->path == PATH_WEIGHTS ? node->weights : own;
    return channel->is_constant &&
           !differ(channel_value(channel, 0), rest, channel->width, ROUNDING);
}

/* `count` if it is none of them. */
static uint32_t find_word(const char *word, const char *const *words, uint32_t count) {
    uint32_t i = 0;
    while (i < count && strcmp(word, words[i]) != 0) {
        i++;
    }
    return i;
}

static bool read_times(AnimationReader *reader, Element sampler, NodeChannel *channel) {
    static const char *const curves[CURVE_COUNT] = {"LINEAR", "STEP", "CUBICSPLINE"};
    const char *curve = element_text(sampler, "interpolation", "LINEAR");
    channel->curve = (Curve)find_word(curve, curves, CURVE_COUNT);
    if (channel->curve == CURVE_COUNT) {
        return element_fail(sampler, "\"%s\" is no interpolation", curve);
    }
    Accessor times = element_finite_accessor(sampler, "input", 1);
    if (times.count == 0) {
        return element_fail(sampler, "a sampler has no keys");
    }
    reader->key_count += times.count;
    if (!element_check_limit(sampler, reader->key_count, LIMIT_KEYS, "keys")) {
        return false;
    }
    for (uint32_t k = 1; k < times.count; k++) {
        if (times.numbers[k] < times.numbers[k - 1]) {
            return element_fail(sampler, "key %u of a sampler is earlier than the one before", k);
        }
    }
    channel->times = times.numbers;
    channel->key_count = times.count;
    return true;
}

static bool read_values(AnimationReader *reader, Element sampler, NodeChannel *channel) {
    const uint32_t widths[PATH_COUNT] = {3, 4, 3, reader->scene->nodes[channel->node].target_count};
    channel->width = widths[channel->path];
    Accessor values = element_finite_accessor(sampler, "output",
                                              channel->path == PATH_WEIGHTS ? 1 : channel->width);
    uint64_t needed = (uint64_t)channel->key_count * channel->width;
    needed *= channel->curve == CURVE_CUBIC ? 3 : 1;
    if ((uint64_t)values.count * values.width != needed) {
        return element_fail(sampler, "a sampler has %u values, which do not suit its %u keys",
                            values.count, channel->key_count);
    }
    /* Channels may share an accessor, but each costs its own time. */
    reader->number_count += needed;
    if (!element_check_limit(sampler, reader->number_count, LIMIT_GLTF_NUMBERS,
                             "numbers in keys")) {
        return false;
    }
    channel->values = values.numbers;
    channel->is_constant = is_constant(channel);
    return true;
}

static bool add_channel(AnimationReader *reader, Element json, Elements samplers,
                        Animation *animation) {
    static const char *const paths[PATH_COUNT] = {"translation", "rotation", "scale", "weights"};
    GltfScene *scene = reader->scene;
    Element target = element_member(json, "target");
    int32_t index = scene_find_node(scene, element_member(target, "node"));
    NodeChannel channel = {
        .node = (uint32_t)index,
        .path = (ChannelPath)find_word(element_text(target, "path", ""), paths, PATH_COUNT)};
    if (index == NONE || channel.path == PATH_COUNT) {
        gltf_leave_out(scene->file, "animation of anything but nodes");
        return !scene->file->has_failed;
    }
    int32_t sampler = element_as_index(element_member(json, "sampler"), samplers.count);
    if (!element_require(json, "sampler") || sampler == NONE ||
        !read_times(reader, samplers.items[sampler], &channel)) {
        return false;
    }
    animation->seconds = max_float(animation->seconds, channel.times[channel.key_count - 1]);

    if (reader->claims[index][channel.path] == animation) {
        gltf_leave_out(scene->file, "channels whose target a later one has too");
        return true;
    }
    reader->claims[index][channel.path] = animation;
    Node *node = &scene->nodes[index];
    if (channel.path == PATH_WEIGHTS && node->target_count == 0) {
        return true;
    }
    if (channel.path != PATH_WEIGHTS && element_member(node->element, "matrix").json) {
        gltf_leave_out(scene->file, "animation of nodes that have a matrix");
        return true;
    }
    if (!read_values(reader, samplers.items[sampler], &channel)) {
        return false;
    }
    if (!repeats_rest(&channel, node)) {
        *(channel.path == PATH_WEIGHTS ? &node->morphs : &node->moves) = true;
        animation->channels[animation->channel_count++] = channel;
    }
    return true;
}

static const char *clip_name(Element record, Interner *taken) {
    Arena *arena = record.file->job->arena;
    const char *name = element_name(record, "anim");
    if (intern_find(taken, name, strlen(name))) {
        name = arena_printf(arena, "anim_%u", record.index);
    }
    return name_make_unique(arena, taken, name);
}

bool scene_read_animations(GltfScene *scene) {
    GltfFile *file = scene->file;
    Arena *scratch = file->job->scratch;
    Elements records = file->lists[GLTF_ANIMATIONS];
    if (!element_check_limit(file->root, records.count, LIMIT_CLIPS, "animations")) {
        return false;
    }
    AnimationReader reader = {.scene = scene};
    reader.claims = arena_alloc(scratch, scene->node_count, sizeof *reader.claims);
    Interner names = {.arena = scratch};
    scene->animations = ARENA_NEW(scratch, Animation, records.count);
    for (uint32_t a = 0; a < records.count; a++) {
        Element record = records.items[a];
        Elements channels = element_items(element_member(record, "channels"));
        Elements samplers = element_items(element_member(record, "samplers"));
        Animation *animation = &scene->animations[scene->animation_count++];
        *animation = (Animation){record, clip_name(record, &names),
                                 .channels = ARENA_NEW(scratch, NodeChannel, channels.count)};
        /* Backwards, so that of two channels with one target the later counts. */
        for (uint32_t c = channels.count; c-- > 0;) {
            if (!add_channel(&reader, channels.items[c], samplers, animation)) {
                return false;
            }
        }
    }
    return !file->has_failed;
}
