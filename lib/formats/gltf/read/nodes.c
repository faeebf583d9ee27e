/* The node tree, ordered parents first without recursion. */
#include "formats/gltf/read/scene.h"

/* Indices here are the file's. */
typedef struct {
    int32_t parent;
    int32_t first_child, next_sibling;
    bool is_in_scene;
} Link;

static bool link_children(Element record, Link *links, uint32_t count) {
    Elements children = element_items(element_member(record, "children"));
    for (uint32_t i = children.count; i-- > 0;) {
        int32_t child = element_as_index(children.items[i], count);
        if (child == NONE) {
            return false;
        }
        if (links[child].parent != NONE) {
            return element_fail(record, "its child %d is a child of node %d already", child,
                                links[child].parent);
        }
        links[child].parent = (int32_t)record.index;
        links[child].next_sibling = links[record.index].first_child;
        links[record.index].first_child = child;
    }
    return true;
}

/* A file with no scene is a library of nodes, and all of them are taken. */
static void mark_default_scene(GltfFile *file, Link *links, uint32_t count) {
    const Elements *scenes = &file->lists[GLTF_SCENES];
    if (scenes->count == 0) {
        for (uint32_t n = 0; n < count; n++) {
            links[n].is_in_scene = true;
        }
        return;
    }
    Element scene = element_follow(file->root, "scene", GLTF_SCENES);
    Elements roots = element_items(element_member(scene.json ? scene : scenes->items[0], "nodes"));
    for (uint32_t i = 0; i < roots.count; i++) {
        int32_t root = element_as_index(roots.items[i], count);
        if (root != NONE) {
            links[root].is_in_scene = true;
        }
    }
    if (scenes->count > 1) {
        gltf_leave_out(file, "other scenes");
    }
}

static void read_transform(Node *node) {
    Element record = node->element;
    if (element_member(record, "matrix").json) {
        float numbers[16] = {0};
        element_numbers(record, "matrix", numbers, COUNT_OF(numbers));
        node->local = affine_from_columns(numbers);
        node->rest = transform_from_affine(&node->local);
        return;
    }
    float translation[3] = {0, 0, 0};
    float rotation[4] = {0, 0, 0, 1};
    float scale[3] = {1, 1, 1};
    element_numbers(record, "translation", translation, 3);
    element_numbers(record, "rotation", rotation, 4);
    element_numbers(record, "scale", scale, 3);
    transform_set(&node->rest, PATH_TRANSLATION, translation);
    transform_set(&node->rest, PATH_ROTATION, rotation);
    transform_set(&node->rest, PATH_SCALE, scale);
    node->local = affine_from_transform(node->rest);
}

/* All of a mesh's primitives have the same number of targets. */
static void read_weights(Node *node) {
    Element mesh = element_follow(node->element, "mesh", GLTF_MESHES);
    Elements primitives = element_items(element_member(mesh, "primitives"));
    uint32_t count =
        primitives.count ? element_items(element_member(primitives.items[0], "targets")).count : 0;
    if (count > 0 && element_check_limit(mesh, count, LIMIT_GLTF_MORPH_TARGETS, "morph targets")) {
        float *weights = ARENA_NEW(mesh.file->job->scratch, float, count);
        bool has_own = element_member(node->element, "weights").json != NULL;
        element_numbers(has_own ? node->element : mesh, "weights", weights, count);
        node->weights = weights;
        node->target_count = count;
    }
}

static void add_node(GltfScene *scene, const Link *links, uint32_t index) {
    const Link *link = &links[index];
    scene->node_of_record[index] = scene->node_count;
    Node *node = &scene->nodes[scene->node_count++];
    *node = (Node){.element = scene->file->lists[GLTF_NODES].items[index],
                   .parent = NONE,
                   .is_shown = link->is_in_scene};
    read_transform(node);
    node->world = node->local;
    if (link->parent != NONE) {
        node->parent = (int32_t)scene->node_of_record[link->parent];
        node->world = affine_mul(&scene->nodes[node->parent].world, &node->local);
        node->is_shown |= scene->nodes[node->parent].is_shown;
    }
    if (node->is_shown) {
        read_weights(node);
        if (element_member(node->element, "camera").json) {
            gltf_leave_out(scene->file, "cameras");
        }
    }
}

/* Depth first, climbing back by the parents. */
static bool add_tree(GltfScene *scene, const Link *links, int32_t root) {
    uint32_t depth = 1;
    for (int32_t at = root; !scene->file->has_failed;) {
        add_node(scene, links, (uint32_t)at);
        element_check_limit(scene->nodes[scene->node_count - 1].element, depth, LIMIT_GLTF_DEPTH,
                            "levels of nodes");
        if (links[at].first_child != NONE) {
            at = links[at].first_child;
            depth++;
            continue;
        }
        for (; at != root && links[at].next_sibling == NONE; depth--) {
            at = links[at].parent;
        }
        if (at == root) {
            break;
        }
        at = links[at].next_sibling;
    }
    return !scene->file->has_failed;
}

/* Each node has one parent at most, so one that no root reaches hangs from a cycle. */
static bool refuse_cycle(const GltfScene *scene, const Link *links, uint32_t count) {
    uint32_t at = 0;
    while (scene->node_of_record[at] != UINT32_MAX) {
        at++;
    }
    for (uint32_t step = 0; step < count; step++) {
        at = (uint32_t)links[at].parent;
    }
    return element_fail(scene->file->lists[GLTF_NODES].items[at], "it is its own ancestor");
}

bool scene_read_nodes(GltfScene *scene) {
    GltfFile *file = scene->file;
    Arena *scratch = file->job->scratch;
    Elements records = file->lists[GLTF_NODES];
    if (!element_check_limit(file->root, records.count, LIMIT_GLTF_NODES, "nodes")) {
        return false;
    }
    Link *links = ARENA_NEW(scratch, Link, records.count);
    scene->nodes = ARENA_NEW(scratch, Node, records.count);
    scene->node_of_record = ARENA_NEW(scratch, uint32_t, records.count);
    for (uint32_t n = 0; n < records.count; n++) {
        links[n] = (Link){NONE, NONE, NONE, false};
        scene->node_of_record[n] = UINT32_MAX;
    }
    for (uint32_t n = 0; n < records.count; n++) {
        if (!link_children(records.items[n], links, records.count)) {
            return false;
        }
    }
    mark_default_scene(file, links, records.count);
    for (uint32_t n = 0; n < records.count; n++) {
        if (links[n].parent == NONE && !add_tree(scene, links, (int32_t)n)) {
            return false;
        }
    }
    return scene->node_count == records.count ? !file->has_failed
                                              : refuse_cycle(scene, links, records.count);
}

int32_t scene_find_node(const GltfScene *scene, Element value) {
    int32_t index = element_as_index(value, scene->file->lists[GLTF_NODES].count);
    return index == NONE ? NONE : (int32_t)scene->node_of_record[index];
}
