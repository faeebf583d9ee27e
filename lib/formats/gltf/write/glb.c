/* Gives each instance a node. A skinned one has its joints below that node, and its mesh in a root
 * node of its own, since glTF places a skinned mesh by its joints alone. */
#include "formats/gltf/write/gltf.h"

enum { MATRIX_FLOATS = 16 };

typedef struct {
    GltfModel shared;
    uint32_t inverse_binds; /* an accessor, if it has a skinned mesh */
} Written;

static void set_transform(Json node, ScaledRigid transform) {
    for (Channel channel = 0; channel < CHANNEL_COUNT; channel++) {
        Key key = channel_key(transform, channel);
        Key identity = channel_key(SCALED_RIGID_IDENTITY, channel);
        if (!keys_hold(&(Keys){.keys = &key, .count = 1}, &identity)) {
            json_add_floats(node, gltf_channel_path(channel), key.value,
                            channel == CHANNEL_ROTATION ? 4 : 3);
        }
    }
}

static uint32_t add_inverse_binds(Document *document, const GltfModel *shared) {
    const Model *model = shared->model;
    Poser poser = poser_create(document->arena, model);
    uint32_t count = model->joint_count + shared->has_still_joint;
    float *matrices = ARENA_NEW(document->arena, float, (size_t)count *MATRIX_FLOATS);
    for (uint32_t j = 0; j < count; j++) {
        Affine m =
            affine_from_rigid(j < model->joint_count ? poser.inverse_binds[j] : RIGID_IDENTITY);
        float *by_columns = matrices + j * MATRIX_FLOATS;
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 3; column++) {
                by_columns[4 * column + row] = vec3_axis(m.rows[row], column);
            }
            by_columns[12 + row] = vec3_axis(m.translation, row);
        }
        by_columns[MATRIX_FLOATS - 1] = 1;
    }
    AccessorKind kind = {.type = COMPONENT_FLOAT, .components = MATRIX_FLOATS};
    return document_add_accessor(document, kind, matrices, count).index;
}

static void add_joints(Document *document, const Model *model, Moment start, Json root) {
    Json *nodes = ARENA_NEW(document->arena, Json, model->joint_count);
    for (uint32_t j = 0; j < model->joint_count; j++) {
        const Joint *joint = &model->joints[j];
        Item node = document_add(document, LIST_NODES, joint->name);
        nodes[j] = node.json;
        set_transform(node.json, joint_local(model, j, start));
        Json parent = joint->parent == NONE ? root : nodes[joint->parent];
        json_add_number(json_ensure_array(parent, "children"), NULL, node.index);
    }
}

/* The instance's own node serves as the still joint. */
static uint32_t add_skeleton(Document *document, const Written *written, uint32_t root) {
    const Model *model = written->shared.model;
    Item skeleton = document_add(document, LIST_SKELETONS, model->name);
    json_add_number(skeleton.json, "inverseBindMatrices", written->inverse_binds);
    json_add_number(skeleton.json, "skeleton", root);
    Json joints = json_ensure_array(skeleton.json, "joints");
    for (uint32_t j = 0; j < model->joint_count; j++) {
        json_add_number(joints, NULL, root + 1 + j);
    }
    if (written->shared.has_still_joint) {
        json_add_number(joints, NULL, root);
    }
    return skeleton.index;
}

static Item add_root_node(Document *document, Json scene, const char *name) {
    Item node = document_add(document, LIST_NODES, name);
    json_add_number(json_ensure_array(scene, "nodes"), NULL, node.index);
    return node;
}

/* A model's clips move its first instance only. */
static void add_instance(Gltf *gltf, Json scene, const Instance *instance, Written *written) {
    Document *document = gltf->document;
    const Model *model = &gltf->scene->asset->models[instance->model];
    bool is_first = !written->shared.model;
    if (is_first) {
        written->shared = gltf_add_mesh(gltf, model);
    }
    Item root = add_root_node(document, scene, instance->name);
    set_transform(root.json, (ScaledRigid){instance->place, UNIT_SCALE});
    add_joints(document, model, instance->start, root.json);
    if (written->shared.mesh != NONE) {
        Json node = root.json;
        if (model->kind == MODEL_SKINNED) {
            if (is_first) {
                written->inverse_binds = add_inverse_binds(document, &written->shared);
            }
            const char *name = arena_printf(gltf->arena, "%s_mesh", instance->name);
            node = add_root_node(document, scene, name).json;
            json_add_number(node, "skin", add_skeleton(document, written, root.index));
        }
        json_add_number(node, "mesh", written->shared.mesh);
    }
    if (is_first) {
        gltf_add_clips(gltf, &written->shared, instance, root.index);
    }
}

static Bytes write_scene(Arena *arena, const Scene *scene) {
    Document document = document_create(arena);
    const Interner empty = {.arena = arena};
    Gltf gltf = {.document = &document,
                 .arena = arena,
                 .scene = scene,
                 .materials = empty,
                 .textures = empty,
                 .samplers = empty,
                 .variants = empty,
                 .animation_names = empty,
                 .key_data = empty};
    json_add_number(document.root, "scene", 0);
    Json json = json_add_object(json_ensure_array(document.root, "scenes"), NULL);
    Written *written = ARENA_NEW(arena, Written, scene->asset->model_count);
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        add_instance(&gltf, json, &scene->instances[i], &written[scene->instances[i].model]);
    }
    return document_to_glb(&document);
}

bool export_glb(Job *job, const Asset *asset, const char *path, const Selection *selection,
                Outputs *output) {
    *output = (Outputs){0};
    ArenaMark mark = arena_mark(job->scratch);
    Scene scene;
    bool is_selected = scene_select(job, asset, selection, &scene);
    if (is_selected) {
        export_add_file(job, output, path, write_scene(job->scratch, &scene));
    }
    arena_rewind(job->scratch, mark);
    return is_selected;
}
