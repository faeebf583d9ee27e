/* The parts of the GLB writer. */
#ifndef FORMATS_GLTF_H
#define FORMATS_GLTF_H

#include "base/intern.h"
#include "formats/export/keys.h"
#include "formats/export/mesh.h"
#include "formats/gltf/write/document.h"

typedef struct {
    Json json;
    uint32_t channel_count;
} GltfAnimation;

typedef struct {
    Document *document;
    Arena *arena;
    const Scene *scene;
    /* Each of these is numbered as its list in the document is. */
    Interner materials, textures, samplers, variants, animation_names;
    GltfAnimation *animations;
    Interner key_data; /* the values are accessors */
} Gltf;

/* What a model's instances share. */
typedef struct {
    const Model *model;
    int32_t mesh; /* NONE without triangles */
    MorphTargets targets;
    bool has_still_joint; /* after the others, for the points that follow none */
} GltfModel;

GltfModel gltf_add_mesh(Gltf *gltf, const Model *model);

/* Sets a primitive's material, and its alternatives under the model's skins. */
void gltf_set_material(Gltf *gltf, Json primitive, const Model *model, const Part *part);

/* The instance's node is followed at once by its joints. */
void gltf_add_clips(Gltf *gltf, const GltfModel *shared, const Instance *instance, uint32_t node);

/* glTF multiplies colours in linear light, where the sources multiplied sRGB values. */
float srgb_to_linear(float value);

/* Its name in a node, and in an animation's target. */
const char *gltf_channel_path(Channel channel);

#endif
