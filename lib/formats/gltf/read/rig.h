/* The scene's nodes as a skeleton.
 *
 * The model's binds are rigid, and its points are where they lie in the bind pose. So each node's
 * matrix in that pose is split into a rigid part, which becomes the joint, and a scale, which is
 * baked into the points and into whatever hangs below. Only a uniform or mirroring scale can pass
 * through a joint that turns; what is left of any other stays as a scale key. */
#ifndef FORMATS_GLTF_READ_RIG_H
#define FORMATS_GLTF_READ_RIG_H

#include "formats/gltf/read/scene.h"

typedef struct {
    ScaledRigid bind; /* the node's own, in the bind pose */
    bool is_driven;   /* it is not always as in the bind pose, and so needs keys */
    bool carries_driven;

    Rigid global;     /* in the bind pose */
    Affine world;     /* the same, with the baked scale */
    Vec3 baked_scale; /* if it is driven, or carries a node that is */
    float reach;      /* no point that it moves is further from it */
    int32_t joint;    /* its own, or else the nearest above it, or NONE */
    bool is_joint;
} RigNode;

typedef struct {
    GltfScene *scene;
    RigNode *nodes;
    Affine *palette;    /* each binding's matrix in the bind pose */
    bool rests_in_bind; /* so the model needs no clip for its rest pose */
} Rig;

/* ---- bind_pose.c ---- */

/* Chooses the bind pose, and fills all but the joints. It may add nodes to the scene. */
Rig rig_create(GltfScene *scene);

/* The key that puts a driven node where a transform of its own would. */
ScaledRigid rig_key(const Rig *rig, uint32_t node, ScaledRigid local);

/* ---- skeleton.c ---- */

/* Gives the model its points and normals, in the bind pose. */
void rig_place_points(const Rig *rig, Model *model);

/* Makes the model skinned, with its joints and influences. */
bool rig_add_joints(Rig *rig, Model *model);

/* ---- tracks.c ---- */

/* A timeline and a clip for each animation, and then one for the rest pose if it needs one. */
bool rig_add_clips(const Rig *rig, Asset *asset);

#endif
