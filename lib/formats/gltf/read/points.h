/* Vertices into the scene's points. Those of one node that always lie together become one. */
#ifndef FORMATS_GLTF_READ_POINTS_H
#define FORMATS_GLTF_READ_POINTS_H

#include "formats/gltf/read/primitive.h"
#include "formats/gltf/read/scene.h"

typedef struct {
    uint32_t first, count;
} BindingRange;

typedef struct {
    Accessor positions, normals;
} MorphTarget;

typedef struct {
    GltfScene *scene;
    Interner keys;       /* numbered as the points are */
    BindingRange *skins; /* empty until a mesh uses the skin */
    uint64_t offset_count;
    bool keeps_creases; /* vertex animation has one normal for each point */
    bool has_unweighted;

    /* The primitive at hand. */
    const Primitive *primitive;
    uint32_t node;
    BindingRange bindings;
    MorphTarget *targets;
    uint32_t target_count;
    uint8_t *key;
} PointMaker;

PointMaker points_begin(GltfScene *scene);
bool points_use_primitive(PointMaker *maker, uint32_t node, const Primitive *primitive);

/* Sets the corner's point and normal. */
bool points_add(PointMaker *maker, uint32_t vertex, Corner *corner);

/* Gives the scene its points. */
void points_finish(const PointMaker *maker);

#endif
