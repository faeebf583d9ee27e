/* Channels as tracks. Keys stay where they are; a jump is two keys, and a curve is many. */
#include "base/names.h"
#include "formats/gltf/read/clips.h"
#include "formats/gltf/read/rig.h"

enum { CURVE_KEYS_PER_FRAME = 4 };

/* Keys this near to half a turn apart get one between them, to fix the way round. */
#define NEARLY_OPPOSITE 0.1F

typedef struct {
    const Rig *rig;
    uint32_t *driven; /* the nodes of the joints that need keys */
    uint32_t driven_count;
    Arena *arena; /* NULL while keys are only counted */
    const Clip *clip;
    Track *tracks;
    uint64_t key_count;
} TrackMaker;

static uint32_t *count_of(Track *track, ChannelPath path) {
    uint32_t *const counts[] = {&track->translation_count, &track->rotation_count,
                                &track->scale_count};
    return counts[path];
}

static void add_key(TrackMaker *maker, uint32_t node, ChannelPath path, float frame,
                    ScaledRigid local) {
    Track *track = &maker->tracks[maker->rig->nodes[node].joint];
    if (!maker->arena) {
        ++*count_of(track, path);
        maker->key_count++;
        return;
    }
    ScaledRigid key = rig_key(maker->rig, node, local);
    if (path == PATH_TRANSLATION) {
        *ARENA_PUSH(maker->arena, track->translations, track->translation_count) =
            (TranslationKey){.frame = frame, .value = key.rigid.translation};
    } else if (path == PATH_ROTATION) {
        *ARENA_PUSH(maker->arena, track->rotations, track->rotation_count) =
            (RotationKey){frame, key.rigid.rotation};
    } else {
        *ARENA_PUSH(maker->arena, track->scales, track->scale_count) = (ScaleKey){frame, key.scale};
    }
}

static void add_value(TrackMaker *maker, const NodeChannel *channel, uint32_t key, double share,
                      float frame) {
    float value[4];
    ScaledRigid local = maker->rig->scene->nodes[channel->node].rest;
    if (maker->arena) {
        channel_blend(channel, key, share, value);
        transform_set(&local, channel->path, value);
    }
    add_key(maker, channel->node, channel->path, frame, local);
}

/* Times in single precision miss their half frames by a little. A jump is moved further, so that it
 * is over by the frame that was meant. */
static float key_frame(const TrackMaker *maker, const NodeChannel *channel, uint32_t key) {
    double fps = maker->clip->fps;
    double frame = fmin(fmax(channel->times[key] * fps, -LIMIT_FRAME_NUMBER), LIMIT_FRAME_NUMBER);
    double nearest = round(2 * frame) / 2;
    double slack = channel->curve == CURVE_STEP ? JUMP_MARGIN / 2 * fps : 1e-5 + 3e-7 * fabs(frame);
    return (float)(fabs(frame - nearest) <= slack ? nearest : frame);
}

static bool turns_half_way(const NodeChannel *channel, uint32_t key) {
    const float *a = channel_value(channel, key);
    const float *b = channel_value(channel, key + 1);
    return channel->path == PATH_ROTATION &&
           fabsf(a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]) < NEARLY_OPPOSITE;
}

/* The keys that belong between one of the channel's and the next. */
static void add_between(TrackMaker *maker, const NodeChannel *channel, uint32_t key) {
    float from = key_frame(maker, channel, key);
    float to = key_frame(maker, channel, key + 1);
    if (channel->curve == CURVE_STEP) {
        add_value(maker, channel, key, 0, to);
    } else if (channel->curve == CURVE_CUBIC) {
        int32_t step = (int32_t)(max_float(from, -1) * CURVE_KEYS_PER_FRAME) + 1;
        for (float frame; (frame = (float)step / CURVE_KEYS_PER_FRAME) < to; step++) {
            add_value(maker, channel, key, ((double)frame - from) / ((double)to - from), frame);
        }
    } else if (turns_half_way(channel, key)) {
        add_value(maker, channel, key, 0.5, (from + to) / 2);
    }
}

static void add_channel(TrackMaker *maker, const NodeChannel *channel) {
    uint32_t count = channel->is_constant ? 1 : channel->key_count;
    for (uint32_t k = 0; k < count; k++) {
        add_value(maker, channel, k, 0, channel->is_constant ? 0 : key_frame(maker, channel, k));
        if (k + 1 < count) {
            add_between(maker, channel, k);
        }
    }
}

/* A channel that a clip lacks keeps the node's own value, which need not be the bind pose's. */
static void hold_the_rest(TrackMaker *maker, uint32_t node) {
    const Rig *rig = maker->rig;
    Track *track = &maker->tracks[rig->nodes[node].joint];
    for (ChannelPath path = PATH_TRANSLATION; path <= PATH_SCALE && !rig->rests_in_bind; path++) {
        if (*count_of(track, path) == 0) {
            add_key(maker, node, path, 0, rig->scene->nodes[node].rest);
        }
    }
}

static void drop_idle_scale(Track *track, float reach, float size) {
    float furthest = 0;
    for (uint32_t k = 0; k < track->scale_count; k++) {
        Vec3 change = vec3_sub(track->scales[k].value, UNIT_SCALE);
        furthest = max_float(largest_axis(change) * reach, furthest);
    }
    track->scale_count = furthest > NEGLIGIBLE_SHARE * size ? track->scale_count : 0;
}

/* Stops early once the count of keys is past the limit. */
static void add_timeline(TrackMaker *maker, uint32_t clip) {
    const Rig *rig = maker->rig;
    const GltfScene *scene = rig->scene;
    const Animation *animation =
        clip < scene->animation_count ? &scene->animations[clip] : &(Animation){0};
    for (uint32_t c = 0; c < animation->channel_count && maker->key_count <= LIMIT_KEYS; c++) {
        const NodeChannel *channel = &animation->channels[c];
        if (channel->path != PATH_WEIGHTS && rig->nodes[channel->node].is_joint) {
            add_channel(maker, channel);
        }
    }
    for (uint32_t i = 0; i < maker->driven_count; i++) {
        hold_the_rest(maker, maker->driven[i]);
    }
}

/* Curves and steps can make many keys of few, so all are counted before any is stored. */
static bool check_key_count(TrackMaker maker, const Model *model) {
    GltfFile *file = maker.rig->scene->file;
    maker.tracks = ARENA_NEW(file->job->scratch, Track, model->joint_count);
    for (uint32_t c = 0; c < model->clip_count && maker.key_count <= LIMIT_KEYS; c++) {
        memset(maker.tracks, 0, model->joint_count * sizeof(Track));
        maker.clip = &model->clips[c];
        add_timeline(&maker, c);
    }
    return maker.key_count <= LIMIT_KEYS ||
           element_fail(file->root, "its clips take more than the limit of %d keys", LIMIT_KEYS);
}

static bool add_timelines(const Rig *rig, Model *model) {
    Job *job = rig->scene->file->job;
    TrackMaker maker = {.rig = rig};
    for (uint32_t n = 0; n < rig->scene->node_count; n++) {
        if (rig->nodes[n].is_joint && rig->nodes[n].is_driven) {
            *ARENA_PUSH(job->scratch, maker.driven, maker.driven_count) = n;
        }
    }
    if (!check_key_count(maker, model)) {
        return false;
    }
    maker.arena = job->arena;
    for (uint32_t c = 0; c < model->clip_count; c++) {
        maker.clip = &model->clips[c];
        maker.tracks = model->timelines[c].tracks =
            ARENA_NEW(job->arena, Track, model->joint_count);
        add_timeline(&maker, c);
        for (uint32_t i = 0; i < maker.driven_count; i++) {
            const RigNode *node = &rig->nodes[maker.driven[i]];
            drop_idle_scale(&maker.tracks[node->joint], node->reach, rig->scene->size);
        }
    }
    return true;
}

static Clip rest_clip(const GltfScene *scene) {
    Job *job = scene->file->job;
    Interner names = {.arena = job->scratch};
    for (uint32_t a = 0; a < scene->animation_count; a++) {
        intern(&names, scene->animations[a].name, strlen(scene->animations[a].name), NULL);
    }
    Clip clip = animation_clip(scene, &(Animation){0}, MODEL_SKINNED);
    clip.name = name_make_unique(job->arena, &names, "rest");
    return clip;
}

bool rig_add_clips(const Rig *rig, Asset *asset) {
    const GltfScene *scene = rig->scene;
    Job *job = scene->file->job;
    Model *model = &asset->models[0];
    uint32_t count = scene->animation_count + !rig->rests_in_bind;
    model->clip_count = model->timeline_count = count;
    model->clips = ARENA_NEW(job->arena, Clip, count);
    model->timelines = ARENA_NEW(job->arena, Timeline, count);
    for (uint32_t c = 0; c < count; c++) {
        model->clips[c] = c < scene->animation_count
                              ? animation_clip(scene, &scene->animations[c], MODEL_SKINNED)
                              : rest_clip(scene);
        model->clips[c].timeline = c;
    }
    for (uint32_t a = 0; a < scene->animation_count; a++) {
        model->precision.allows_any_codec |= animation_moves_in_steps(&scene->animations[a]);
    }
    model->rest_clip = rig->rests_in_bind ? NULL : model->clips[count - 1].name;
    return asset_check_clips(job, asset) && add_timelines(rig, model);
}
