/* A scene whose morph targets move, as vertex animation. Points move in straight lines between its
 * frames, so a clip's rate is doubled until those lines follow the scene. */
#include "formats/gltf/read/clips.h"

/* Of the size: a fifth of the default tolerance. */
#define MOST_STRAYING 0.001F
enum { FASTEST_RATE = 1000 };

/* How far the channel takes each weight from its value at rest. */
static void note_swings(const NodeChannel *channel, const Node *node, float *swings) {
    for (uint32_t k = 0; k < channel->key_count; k++) {
        const float *value = channel_value(channel, k);
        for (uint32_t t = 0; t < channel->width; t++) {
            float swing = fabsf(value[t] - node->weights[t]);
            if (channel->curve == CURVE_CUBIC) {
                swing += fabsf((value - channel->width)[t]) + fabsf((value + channel->width)[t]);
            }
            swings[t] = max_float(swings[t], swing);
        }
    }
}

bool scene_morphs(const GltfScene *scene) {
    ScenePoser poser = scene_poser_create(scene);
    scene_pose(&poser, NULL, 0);
    float **swings = scene_poser_create(scene).weights;
    for (uint32_t a = 0; a < scene->animation_count; a++) {
        for (uint32_t c = 0; c < scene->animations[a].channel_count; c++) {
            const NodeChannel *channel = &scene->animations[a].channels[c];
            if (channel->path == PATH_WEIGHTS) {
                note_swings(channel, &scene->nodes[channel->node], swings[channel->node]);
            }
        }
    }
    for (const ScenePoint *point = scene->points; point < scene->points + scene->point_count;
         point++) {
        Affine matrix = point_matrix(point, poser.palette);
        float moved = 0;
        for (uint32_t t = 0; point->offsets && t < scene->nodes[point->node].target_count; t++) {
            moved +=
                swings[point->node][t] * vec3_length(affine_rotate(&matrix, point->offsets[t]));
        }
        if (moved > NEGLIGIBLE_SHARE * scene->size) {
            return true;
        }
    }
    return false;
}

typedef struct {
    ScenePoser poser;
    Vec3 *before, *middle;
} Sampler;

/* Frames just short of a jump's time were meant to be at it. */
static const Vec3 *pose_frame(Sampler *sampler, const Animation *animation, double time) {
    time += animation_is_near_jump(animation, time) ? JUMP_MARGIN / 4 : 0;
    return scene_pose(&sampler->poser, animation, time);
}

/* The furthest that the blend of two frames lies from the scene half way between them. */
static float measure_straying(Sampler *sampler, const Animation *animation, const Clip *clip) {
    uint32_t count = sampler->poser.scene->point_count;
    double fps = clip->fps;
    float worst = 0;
    memcpy(sampler->before, pose_frame(sampler, animation, 0), count * sizeof(Vec3));
    for (uint32_t frame = 1; frame < clip->frame_count; frame++) {
        const Vec3 *after = pose_frame(sampler, animation, frame / fps);
        for (uint32_t p = 0; p < count; p++) {
            sampler->middle[p] = vec3_lerp(sampler->before[p], after[p], 0.5F);
            sampler->before[p] = after[p];
        }
        double time = (frame - 0.5) / fps;
        if (!animation_is_near_jump(animation, time)) {
            const Vec3 *exact = scene_pose(&sampler->poser, animation, time);
            worst = max_float(worst, largest_distance(sampler->middle, exact, count));
        }
    }
    return worst;
}

/* `headroom` is how many times its frames the clip may have. Returns its straying. */
static float raise_rate(Sampler *sampler, const Animation *animation, uint32_t headroom,
                        Clip *clip) {
    float straying = measure_straying(sampler, animation, clip);
    for (; straying > MOST_STRAYING * sampler->poser.scene->size && headroom >= 2 &&
           2 * clip->fps <= FASTEST_RATE;
         headroom /= 2) {
        clip->fps *= 2;
        clip->frame_count = animation_frames(animation, clip->fps);
        straying = measure_straying(sampler, animation, clip);
    }
    return straying;
}

/* The runtime blends a loop's last frame into its first, which need not be stored again. */
static void drop_repeated_frame(Sampler *sampler, const Animation *animation, Clip *clip) {
    const GltfScene *scene = sampler->poser.scene;
    memcpy(sampler->before, pose_frame(sampler, animation, 0), scene->point_count * sizeof(Vec3));
    const Vec3 *last = pose_frame(sampler, animation, (clip->frame_count - 1) / (double)clip->fps);
    bool repeats = largest_distance(sampler->before, last, scene->point_count) <=
                   NEGLIGIBLE_SHARE * scene->size;
    clip->frame_count -= clip->loops && repeats && clip->frame_count > 1;
}

static void fill_frames(Sampler *sampler, Model *model) {
    const GltfScene *scene = sampler->poser.scene;
    size_t count = scene->point_count;
    model->points = ARENA_NEW(scene->file->job->arena, Vec3, count * model->frame_count);
    memcpy(model->points, scene_pose(&sampler->poser, NULL, 0), count * sizeof(Vec3));
    for (uint32_t c = 0; c < model->clip_count; c++) {
        const Clip *clip = &model->clips[c];
        for (uint32_t frame = 0; frame < clip->frame_count; frame++) {
            memcpy(model->points + ((size_t)clip->first_frame + frame) * count,
                   pose_frame(sampler, &scene->animations[c], frame / (double)clip->fps),
                   count * sizeof(Vec3));
        }
    }
}

bool scene_sample_frames(const GltfScene *scene, Model *model, float *error) {
    Job *job = scene->file->job;
    Clip *clips = ARENA_NEW(job->arena, Clip, scene->animation_count);
    uint64_t frames = 1;
    for (uint32_t a = 0; a < scene->animation_count; a++) {
        clips[a] = animation_clip(scene, &scene->animations[a], MODEL_VERTEX);
        frames += clips[a].frame_count;
    }
    uint64_t room = LIMIT_POINT_FRAMES / scene_pose_cost(scene);
    uint32_t headroom = (uint32_t)((room < LIMIT_FRAMES ? room : LIMIT_FRAMES) / frames);
    if (headroom == 0 || scene->point_count > LIMIT_ANIMATED_POINTS) {
        return false;
    }
    Sampler sampler = {scene_poser_create(scene), ARENA_NEW(job->scratch, Vec3, scene->point_count),
                       ARENA_NEW(job->scratch, Vec3, scene->point_count)};
    for (uint32_t a = 0; a < scene->animation_count; a++) {
        const Animation *animation = &scene->animations[a];
        *error = max_float(*error, raise_rate(&sampler, animation, headroom, &clips[a]));
        drop_repeated_frame(&sampler, animation, &clips[a]);
        clips[a].first_frame = (int32_t)model->frame_count;
        model->frame_count += clips[a].frame_count;
    }
    model->kind = MODEL_VERTEX;
    model->clips = clips;
    model->clip_count = scene->animation_count;
    fill_frames(&sampler, model);
    return true;
}
