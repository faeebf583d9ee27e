/* The default scene as one model: static, skinned or vertex-animated. It is then measured against
 * the scene's own poses, so that nothing is lost on the way without a word. */
#include "formats/gltf/read/read.h"

#include "formats/gltf/read/clips.h"
#include "formats/gltf/read/rig.h"
#include "formats/surface.h"
#include "model/pose.h"
#include "model/uv_repair.h"

/* The cost of a pose, times poses. A larger scene is measured at evenly spread half frames. */
enum { MOST_MEASURED = 1 << 26 };

/* Without points, the nodes stand in for them. */
static float measure_size(const GltfScene *scene) {
    ScenePoser poser = scene_poser_create(scene);
    const Vec3 *points = scene_pose(&poser, NULL, 0);
    Box box = BOX_EMPTY;
    for (uint32_t p = 0; p < scene->point_count; p++) {
        box = box_add(box, points[p]);
    }
    for (uint32_t n = 0; n < scene->node_count && scene->point_count == 0; n++) {
        box = box_add(box, scene->nodes[n].world.translation);
    }
    return box_longest_side(box);
}

static float measure_skinning(const GltfScene *scene, const Model *model) {
    Arena *scratch = scene->file->job->scratch;
    ScenePoser exact = scene_poser_create(scene);
    exact.holds_morphs = true;
    Poser made = poser_create(scratch, model);
    uint32_t count;
    const Moment *moments = model_moments(scratch, model, &count);
    uint64_t work = scene_pose_cost(scene) * count;
    uint32_t stride = (uint32_t)(work / MOST_MEASURED + 1) | 1; /* odd, to meet half frames too */
    float worst = 0;
    for (uint32_t m = 0; m < count; m += stride) {
        Moment moment = m == 0 ? model_idle_moment(model) : moments[m];
        bool is_rest = (uint32_t)moment.timeline >= scene->animation_count;
        const Animation *animation = is_rest ? NULL : &scene->animations[moment.timeline];
        double time = is_rest ? 0 : moment.frame / (double)model->clips[moment.timeline].fps;
        if (is_rest || !animation_is_near_jump(animation, time)) {
            worst =
                max_float(worst, largest_distance(scene_pose(&exact, animation, time),
                                                  poser_pose(&made, moment), scene->point_count));
        }
    }
    return worst;
}

static uint32_t count_crowded_points(const GltfScene *scene) {
    uint32_t count = 0;
    for (uint32_t p = 0; p < scene->point_count; p++) {
        count += scene->points[p].weight_count > MAX_INFLUENCES;
    }
    return count;
}

static bool has_skin(const GltfScene *scene) {
    for (uint32_t b = 0; b < scene->binding_count; b++) {
        if (scene->bindings[b].skin != NONE) {
            return true;
        }
    }
    return false;
}

static bool make_skinned(Rig *rig, Asset *asset) {
    const GltfScene *scene = rig->scene;
    Job *job = scene->file->job;
    Model *model = &asset->models[0];
    if (!rig_add_joints(rig, model) || !rig_add_clips(rig, asset) || !asset_check(job, asset)) {
        return false;
    }
    model->source_size = rig->rests_in_bind ? 0 : scene->size;
    model->precision.reading_error = measure_skinning(scene, model);
    uint32_t crowded = count_crowded_points(scene);
    if (crowded > 0) {
        job_warn(job, asset->source,
                 "%u vertices have more than %d joints; keeping the heaviest moves them by up to "
                 "%.2g%% of the size",
                 crowded, MAX_INFLUENCES,
                 100 * model->precision.reading_error / model_size(job->scratch, model));
    }
    return true;
}

/* False if the model is to be skinned after all. */
static bool make_vertex_animated(const GltfScene *scene, Model *model) {
    Job *job = scene->file->job;
    if (!scene_sample_frames(scene, model, &model->precision.reading_error)) {
        job_warn(job, scene->file->path,
                 "its morph targets are held still: as vertex animation, it would be past the "
                 "limits of %d vertices, %d frames or %d vertices times frames",
                 LIMIT_ANIMATED_POINTS, LIMIT_FRAMES, LIMIT_POINT_FRAMES);
        return false;
    }
    bool has_skeleton = has_skin(scene);
    for (uint32_t n = 0; n < scene->node_count; n++) {
        has_skeleton |= scene->nodes[n].moves && scene->nodes[n].target_count == 0;
    }
    if (has_skeleton) {
        job_warn(job, scene->file->path,
                 "its morph targets move, so it becomes vertex animation and loses its skeleton");
    }
    return true;
}

/* A face without normals is flat, as glTF has it. */
static void complete_surface(const GltfScene *scene, Model *model) {
    Job *job = scene->file->job;
    Lod *lod = &model->lods[0];
    uint32_t *groups = ARENA_NEW(job->scratch, uint32_t, lod->triangle_count);
    bool has_bad_normal = false;
    for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
        Corner *corner = &lod->triangles[i / 3].corners[i % 3];
        groups[i / 3] = i / 3;
        if (!vec3_is_finite(corner->normal)) {
            has_bad_normal = true;
            corner->normal = (Vec3){0, 0, 0};
        }
    }
    if (has_bad_normal) {
        job_warn(job, scene->file->path,
                 "some normals are NaN or infinite, and are rebuilt from the faces");
    }
    surface_complete_normals(job->scratch, model, groups);
    model_repair_uvs(job, scene->file->path, model, NULL);
}

static bool build(Job *job, Bytes bytes, const ReadOptions *options, Asset *asset) {
    GltfFile file;
    GltfScene scene = {.file = &file};
    if (!gltf_open(job, bytes, options, asset, &file) || !scene_read_nodes(&scene) ||
        !scene_read_animations(&scene) || !scene_read_meshes(&scene, options, asset)) {
        return false;
    }
    Model *model = &asset->models[0];
    scene.size = measure_size(&scene);
    Rig rig = rig_create(&scene);
    rig_place_points(&rig, model);
    complete_surface(&scene, model);
    bool is_vertex_animated = scene_morphs(&scene) && make_vertex_animated(&scene, model);
    bool is_skinned = !is_vertex_animated && (scene.animation_count > 0 || has_skin(&scene));
    if (file.has_failed || !(is_skinned ? make_skinned(&rig, asset) : asset_check(job, asset))) {
        return false;
    }
    gltf_warn_of_omissions(&file);
    return !file.has_failed;
}

bool gltf_read(Job *job, const char *path, Bytes bytes, const ReadOptions *options, Asset *asset) {
    *asset = asset_of_one_model(job->arena, path);
    ArenaMark mark = arena_mark(job->scratch);
    bool is_read = build(job, bytes, options, asset);
    arena_rewind(job->scratch, mark);
    return is_read;
}
