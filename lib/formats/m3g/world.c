/* A World with a node per instance, two lights, and a camera that sees every pose. In a level,
 * entities are plain meshes in their starting pose. */
#include "formats/m3g/m3g.h"

#include <string.h>

enum {
    MOST_BONES = 256,
    BACKGROUND_BORDER = 32,
    PROJECTION_PERSPECTIVE = 50,
    LIGHT_AMBIENT = 128,
    LIGHT_DIRECTIONAL = 129,
    FIELD_OF_VIEW = 45, /* degrees */
    DEFAULT_SPOT_ANGLE = 45,
    POSED_VERTEX_BYTES = 10, /* an engine's copy of an animated position and normal */
};

/* They sum to 1, so that a white face is white only where it faces the light. */
static const float AMBIENT_INTENSITY = 0.4F;
static const float DIRECTIONAL_INTENSITY = 0.6F;

typedef struct {
    M3g m3g;
    Interner poses; /* a model and a moment; numbered as `geometries` */
    Geometry *geometries;
    Refs nodes;
    Box box;
} World;

/* Writes the list of runs of vertices that have the same bone and weight. */
static bool put_bone_runs(M3g *m3g, const Model *model, const Geometry *geometry, const Ref *bones,
                          Buffer *body) {
    bool *is_weighted = ARENA_NEW(m3g->arena, bool, model->joint_count);
    uint32_t bone_count = 0;
    uint32_t run_count = 0;
    size_t count_at = body->size;
    buffer_u32(body, 0);
    for (uint32_t first = 0, end = 0; first < geometry->vertex_count; first = end) {
        const Binding *binding = &geometry->bindings[first];
        while (end < geometry->vertex_count &&
               memcmp(&geometry->bindings[end], binding, sizeof *binding) == 0) {
            end++;
        }
        for (int i = 0; i < MAX_INFLUENCES; i++) {
            if (binding->weights[i] > 0) {
                buffer_u32(body, bones[binding->joints[i]]);
                buffer_u32(body, first);
                buffer_u32(body, end - first);
                buffer_u32(body, binding->weights[i]);
                run_count++;
                bone_count += !is_weighted[binding->joints[i]];
                is_weighted[binding->joints[i]] = true;
            }
        }
    }
    buffer_patch_u32(body, count_at, run_count);
    return bone_count <= MOST_BONES ||
           job_fail(m3g->job, m3g->scene->asset->source,
                    "model \"%s\": %u joints move its vertices, and M3G engines take %d",
                    model->name, bone_count, MOST_BONES);
}

static Buffer *begin_mesh(M3g *m3g, M3gType type, const Instance *instance, Refs tracks,
                          const Geometry *geometry) {
    ObjectInfo info = {.name = instance->name, .tracks = tracks};
    Buffer *body = node_begin(m3g->objects, type, &info, instance->place);
    buffer_u32(body, geometry->vertex_buffer);
    buffer_u32(body, geometry->submeshes.count / 2);
    for (uint32_t i = 0; i < geometry->submeshes.count; i++) {
        buffer_u32(body, geometry->submeshes.refs[i]);
    }
    return body;
}

static bool has_skeleton(const M3g *m3g, const Model *model) {
    return model->kind == MODEL_SKINNED && !m3g->scene->is_level;
}

/* Leaves the instance's node open. */
static bool begin_node(M3g *m3g, const Instance *instance, const Geometry *geometry,
                       const MorphTargets *targets) {
    const Model *model = &m3g->scene->asset->models[instance->model];
    bool is_skinned = has_skeleton(m3g, model);
    if (is_skinned || targets->count > 0) {
        m3g->objects->growth += (size_t)geometry->vertex_count * POSED_VERTEX_BYTES;
    }
    Ref *bones = ARENA_NEW(m3g->arena, Ref, model->joint_count);
    Ref skeleton = is_skinned ? m3g_add_skeleton(m3g, model, bones) : 0;
    if (geometry->vertex_count == 0) {
        ObjectInfo info = {.name = instance->name};
        put_refs(node_begin(m3g->objects, M3G_GROUP, &info, instance->place),
                 (Refs){&skeleton, is_skinned});
    } else if (is_skinned) {
        Buffer *body = begin_mesh(m3g, M3G_SKINNED_MESH, instance, (Refs){0}, geometry);
        buffer_u32(body, skeleton);
        return put_bone_runs(m3g, model, geometry, bones, body);
    } else if (targets->count > 0) {
        Refs tracks = m3g_morph_tracks(m3g, model, targets);
        Buffer *body = begin_mesh(m3g, M3G_MORPHING_MESH, instance, tracks, geometry);
        buffer_u32(body, geometry->targets.count);
        for (uint32_t t = 0; t < geometry->targets.count; t++) {
            buffer_u32(body, geometry->targets.refs[t]);
            put_float(body, 0); /* its first weight */
        }
    } else {
        begin_mesh(m3g, M3G_MESH, instance, (Refs){0}, geometry);
    }
    return true;
}

static Box add_placed_box(Box all, Box box, Rigid place) {
    for (int corner = 0; corner < 8; corner++) {
        Vec3 p = {corner & 1 ? box.max.x : box.min.x, corner & 2 ? box.max.y : box.min.y,
                  corner & 4 ? box.max.z : box.min.z};
        all = box_add(all, rigid_apply(place, p));
    }
    return all;
}

/* Extends a box by every whole and half frame of the clips that the scene keeps. */
static Box add_skinned_poses(const M3g *m3g, const Model *model, Box box) {
    Model kept = *model;
    kept.clips = ARENA_NEW(m3g->arena, Clip, model->clip_count);
    kept.clip_count = 0;
    for (uint32_t c = 0; c < model->clip_count; c++) {
        if (scene_keeps_clip(m3g->scene, &model->clips[c])) {
            kept.clips[kept.clip_count++] = model->clips[c];
        }
    }
    uint32_t count;
    const Moment *moments = model_moments(m3g->arena, &kept, &count);
    const bool *is_drawn = model_drawn_points(m3g->arena, model);
    Poser poser = poser_create(m3g->arena, model);
    for (uint32_t m = 0; m < count; m++) {
        Box posed = drawn_box(poser_pose(&poser, moments[m]), is_drawn, model->point_count);
        box = box_add(box_add(box, posed.min), posed.max);
    }
    return box;
}

static bool add_instance(World *world, const Instance *instance) {
    M3g *m3g = &world->m3g;
    const Model *model = &m3g->scene->asset->models[instance->model];
    MorphTargets targets = morph_targets(m3g->arena, m3g->scene, model);
    const struct {
        uint32_t model;
        Moment moment;
    } key = {instance->model, instance->start};
    bool is_new;
    Geometry *geometry = &world->geometries[intern(&world->poses, &key, sizeof key, &is_new)];
    if (is_new && !(m3g_check_clips(m3g, model) &&
                    m3g_add_geometry(m3g, model, instance->start, &targets, geometry))) {
        return false;
    }
    if (!begin_node(m3g, instance, geometry, &targets)) {
        return false;
    }
    refs_add(m3g->arena, &world->nodes, object_end(m3g->objects));
    if (geometry->vertex_count > 0) {
        Box box =
            has_skeleton(m3g, model) ? add_skinned_poses(m3g, model, geometry->box) : geometry->box;
        world->box = add_placed_box(world->box, box, instance->place);
    }
    return true;
}

/* A directional one shines along -Z, as the camera looks. */
static Ref add_light(Objects *objects, uint32_t mode, float intensity) {
    Buffer *body = node_begin(objects, M3G_LIGHT, NULL, RIGID_IDENTITY);
    put_vec3(body, (Vec3){1, 0, 0}); /* attenuation */
    for (int c = 0; c < 3; c++) {
        put_share(body, 1);
    }
    buffer_u8(body, mode);
    put_float(body, intensity);
    put_float(body, DEFAULT_SPOT_ANGLE);
    put_float(body, 0); /* spot exponent */
    return object_end(objects);
}

static Ref add_camera(Objects *objects, Box box) {
    float size = box_longest_side(box);
    Rigid place = RIGID_IDENTITY;
    if (isnormal(size / 10)) {
        place.translation = vec3_lerp(box.min, box.max, 0.5F);
    } else {
        size = 1;
    }
    place.translation.z += 2 * size;
    Buffer *body = node_begin(objects, M3G_CAMERA, NULL, place);
    buffer_u8(body, PROJECTION_PERSPECTIVE);
    put_float(body, FIELD_OF_VIEW);
    put_float(body, 1);         /* aspect */
    put_float(body, size / 10); /* near and far */
    put_float(body, size * 10);
    return object_end(objects);
}

static Ref add_background(Objects *objects) {
    const uint8_t grey[] = {64, 64, 64, UINT8_MAX};
    Buffer *body = object_begin(objects, M3G_BACKGROUND, NULL);
    buffer_put(body, grey, sizeof grey);
    buffer_u32(body, 0); /* image */
    buffer_u8(body, BACKGROUND_BORDER);
    buffer_u8(body, BACKGROUND_BORDER);
    buffer_grow(body, 4 * sizeof(int32_t)); /* crop */
    buffer_u8(body, true);                  /* clears depth */
    buffer_u8(body, true);                  /* clears colour */
    return object_end(objects);
}

static bool add_world(Job *job, const Scene *scene, Objects *objects) {
    Arena *arena = job->scratch;
    const Interner empty = {.arena = arena};
    World world = {.m3g = {job, arena, scene, objects, empty, empty, empty},
                   .poses = empty,
                   .geometries = ARENA_NEW(arena, Geometry, scene->instance_count),
                   .box = BOX_EMPTY};
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        if (!add_instance(&world, &scene->instances[i])) {
            return false;
        }
    }
    refs_add(arena, &world.nodes, add_light(objects, LIGHT_AMBIENT, AMBIENT_INTENSITY));
    refs_add(arena, &world.nodes, add_light(objects, LIGHT_DIRECTIONAL, DIRECTIONAL_INTENSITY));
    Ref camera = add_camera(objects, world.box);
    refs_add(arena, &world.nodes, camera);
    Ref background = add_background(objects);

    Buffer *body = node_begin(objects, M3G_WORLD, NULL, RIGID_IDENTITY);
    put_refs(body, world.nodes);
    buffer_u32(body, camera);
    buffer_u32(body, background);
    object_end(objects);
    return true;
}

/* A loader inflates the whole section before it makes the objects. */
static const char *describe_memory(Arena *arena, const Objects *objects) {
    double loaded = (double)objects_loaded_bytes(objects);
    return arena_printf(
        arena,
        "A JSR-184 engine holds it in about %.0f KB, and needs %.0f KB to load it.\n"
        "For less, export the source with --only-clips or --simplify.",
        loaded / 1024, (loaded + (double)objects->body.size) / 1024);
}

bool export_m3g(Job *job, const Asset *asset, const char *path, const Selection *selection,
                Outputs *output) {
    *output = (Outputs){0};
    ArenaMark mark = arena_mark(job->scratch);
    Objects objects = {.body = {.arena = job->scratch}};
    Scene scene;
    bool is_done = scene_select(job, asset, selection, &scene) && add_world(job, &scene, &objects);
    if (is_done) {
        export_add_file(job, output, path, objects_to_file(&objects));
        output->remark = describe_memory(job->arena, &objects);
    }
    arena_rewind(job->scratch, mark);
    return is_done;
}
