/* Poses the scene by the specification's own rules. */
#include "formats/gltf/read/scene.h"

ScenePoser scene_poser_create(const GltfScene *scene) {
    Arena *scratch = scene->file->job->scratch;
    ScenePoser poser = {.scene = scene,
                        .points = ARENA_NEW(scratch, Vec3, scene->point_count),
                        .worlds = ARENA_NEW(scratch, Affine, scene->node_count),
                        .palette = ARENA_NEW(scratch, Affine, scene->binding_count),
                        .locals = ARENA_NEW(scratch, ScaledRigid, scene->node_count),
                        .is_keyed = ARENA_NEW(scratch, bool, scene->node_count),
                        .weights = ARENA_NEW(scratch, float *, scene->node_count)};
    for (uint32_t n = 0; n < scene->node_count; n++) {
        if (scene->nodes[n].morphs) {
            poser.weights[n] = ARENA_NEW(scratch, float, scene->nodes[n].target_count);
        }
    }
    return poser;
}

static void apply_channels(ScenePoser *poser, const Animation *animation, double time) {
    const GltfScene *scene = poser->scene;
    for (uint32_t n = 0; n < scene->node_count; n++) {
        const Node *node = &scene->nodes[n];
        poser->locals[n] = node->rest;
        poser->is_keyed[n] = false;
        if (node->morphs) {
            memcpy(poser->weights[n], node->weights, node->target_count * sizeof(float));
        }
    }
    for (uint32_t c = 0; animation && c < animation->channel_count; c++) {
        const NodeChannel *channel = &animation->channels[c];
        if (channel->path != PATH_WEIGHTS) {
            float value[4];
            channel_sample(channel, time, value);
            transform_set(&poser->locals[channel->node], channel->path, value);
            poser->is_keyed[channel->node] = true;
        } else if (!poser->holds_morphs) {
            channel_sample(channel, time, poser->weights[channel->node]);
        }
    }
}

static void place_nodes(ScenePoser *poser) {
    const GltfScene *scene = poser->scene;
    for (uint32_t n = 0; n < scene->node_count; n++) {
        const Node *node = &scene->nodes[n];
        Affine local = poser->is_keyed[n] ? affine_from_transform(poser->locals[n]) : node->local;
        poser->worlds[n] =
            node->parent == NONE ? local : affine_mul(&poser->worlds[node->parent], &local);
    }
    for (uint32_t b = 0; b < scene->binding_count; b++) {
        const Binding *binding = &scene->bindings[b];
        poser->palette[b] = affine_mul(&poser->worlds[binding->node], &binding->inverse_bind);
    }
}

static Vec3 point_morph(const ScenePoint *point, const float *weights, uint32_t target_count) {
    Vec3 position = point->position;
    for (uint32_t t = 0; t < target_count && point->offsets; t++) {
        if (weights[t] != 0) {
            position = vec3_add(position, vec3_scale(point->offsets[t], weights[t]));
        }
    }
    return position;
}

Vec3 scene_rest_position(const GltfScene *scene, const ScenePoint *point) {
    const Node *node = &scene->nodes[point->node];
    return point_morph(point, node->weights, node->target_count);
}

uint64_t scene_pose_cost(const GltfScene *scene) {
    return (uint64_t)scene->point_count + scene->node_count + scene->binding_count;
}

const Vec3 *scene_pose(ScenePoser *poser, const Animation *animation, double time) {
    const GltfScene *scene = poser->scene;
    apply_channels(poser, animation, time);
    place_nodes(poser);
    for (uint32_t p = 0; p < scene->point_count; p++) {
        const ScenePoint *point = &scene->points[p];
        Vec3 position =
            point_morph(point, poser->weights[point->node], scene->nodes[point->node].target_count);
        Vec3 sum = {0, 0, 0};
        for (const Weight *w = point->weights; w < point->weights + point->weight_count; w++) {
            Vec3 moved = affine_apply(&poser->palette[w->index], position);
            sum = vec3_add(sum, vec3_scale(moved, w->weight));
        }
        poser->points[p] = sum;
    }
    return poser->points;
}

Affine point_matrix(const ScenePoint *point, const Affine *palette) {
    Affine sum = {0};
    for (const Weight *w = point->weights; w < point->weights + point->weight_count; w++) {
        const Affine *m = &palette[w->index];
        for (int row = 0; row < 3; row++) {
            sum.rows[row] = vec3_add(sum.rows[row], vec3_scale(m->rows[row], w->weight));
        }
        sum.translation = vec3_add(sum.translation, vec3_scale(m->translation, w->weight));
    }
    return sum;
}

float largest_distance(const Vec3 *a, const Vec3 *b, uint32_t count) {
    float squared = 0;
    for (uint32_t p = 0; p < count; p++) {
        Vec3 gap = vec3_sub(a[p], b[p]);
        squared = max_float(vec3_dot(gap, gap), squared);
    }
    return sqrtf(squared);
}
