/* The default scene as glTF defines it, with nothing baked yet. The model is made from this, and
 * then measured against it. */
#ifndef FORMATS_GLTF_READ_SCENE_H
#define FORMATS_GLTF_READ_SCENE_H

#include "formats/gltf/read/file.h"
#include "formats/gltf/read/transform.h"

/* Less than this share of the size is noise: a fortieth of the default tolerance. */
#define NEGLIGIBLE_SHARE 5e-5F

/* Parents come before their children. */
typedef struct {
    Element element;
    int32_t parent;
    ScaledRigid rest;
    Affine local;  /* the same, but with any shear that a matrix has */
    Affine world;  /* at rest */
    bool is_shown; /* it is in the default scene */
    bool moves;    /* some channel changes its transform */
    bool morphs;   /* some channel changes its weights */
    uint32_t target_count;
    const float *weights; /* of its mesh's morph targets, at rest */
} Node;

/* What takes points from their mesh to the world: a node, after a constant matrix. */
typedef struct {
    uint32_t node;
    int32_t skin; /* NONE for a rigid mesh */
    Affine inverse_bind;
} Binding;

typedef struct {
    uint32_t index; /* of a binding; or of a joint, once the skeleton is made */
    float weight;
} Weight;

typedef struct {
    Vec3 position; /* in its mesh; with the morph targets applied, unless its node morphs */
    uint32_t node;
    const Weight *weights; /* heaviest first, summing to one */
    uint32_t weight_count;
    const Vec3 *offsets; /* one for each morph target if its node morphs; or NULL */
} ScenePoint;

typedef enum { PATH_TRANSLATION, PATH_ROTATION, PATH_SCALE, PATH_WEIGHTS, PATH_COUNT } ChannelPath;
typedef enum { CURVE_LINEAR, CURVE_STEP, CURVE_CUBIC, CURVE_COUNT } Curve;

typedef struct {
    uint32_t node;
    ChannelPath path;
    Curve curve;
    const float *times; /* seconds; they never decrease */
    const float *values;
    uint32_t key_count; /* at least 1 */
    uint32_t width;     /* numbers in a value */
    bool is_constant;
} NodeChannel;

/* No two channels have one target, and none only repeats its node's own value. */
typedef struct {
    Element element;
    const char *name;
    float seconds;
    NodeChannel *channels;
    uint32_t channel_count;
} Animation;

typedef struct {
    GltfFile *file;
    Node *nodes;
    uint32_t node_count;
    uint32_t *node_of_record; /* by its index in the file */
    Animation *animations;
    uint32_t animation_count;
    Binding *bindings; /* those of a skin lie together */
    uint32_t binding_count;
    ScenePoint *points;
    uint32_t point_count;
    float size; /* 0 if nothing is drawn */
} GltfScene;

/* ---- nodes.c ---- */

bool scene_read_nodes(GltfScene *scene);

/* The node that a value names, in the scene's order; NONE if it is absent or wrong. */
int32_t scene_find_node(const GltfScene *scene, Element value);

/* ---- animations.c ---- */

bool scene_read_animations(GltfScene *scene);

const float *channel_value(const NodeChannel *channel, uint32_t key);

/* How many keys come no later than a time. */
uint32_t channel_keys_until(const NodeChannel *channel, double time);

/* The value at a share of the way from a key to the next. Rotations come out at unit length. */
void channel_blend(const NodeChannel *channel, uint32_t key, double share, float *value);
void channel_sample(const NodeChannel *channel, double time, float *value);

/* Whether the value leaps on reaching this key, by more than noise. */
bool channel_jumps(const NodeChannel *channel, uint32_t key);

/* Replaces one of a transform's three parts. */
void transform_set(ScaledRigid *transform, ChannelPath path, const float *value);

/* ---- meshes.c ---- */

/* Fills the scene's points and bindings, and the model's parts, materials and triangles. A corner
 * has a point of the scene, and a normal in its mesh's axes, or zero. */
bool scene_read_meshes(GltfScene *scene, const ReadOptions *options, Asset *asset);

/* ---- points.c ---- */

/* Keeps the list heaviest first, with each index once. It must have room for one more. */
void weights_add(Weight *weights, uint32_t *count, Weight added);

/* ---- pose.c ---- */

typedef struct {
    const GltfScene *scene;
    Vec3 *points; /* of the last pose */
    Affine *worlds;
    Affine *palette; /* for each binding */
    ScaledRigid *locals;
    bool *is_keyed;
    float **weights;   /* for each node that morphs */
    bool holds_morphs; /* at their weights of the rest pose */
} ScenePoser;

ScenePoser scene_poser_create(const GltfScene *scene);

/* The points, nodes and bindings, each of which takes time in every pose. */
uint64_t scene_pose_cost(const GltfScene *scene);

/* Without an animation, the rest pose. Returns `points`. */
const Vec3 *scene_pose(ScenePoser *poser, const Animation *animation, double time);

/* In its mesh, with the morph weights of the rest pose. */
Vec3 scene_rest_position(const GltfScene *scene, const ScenePoint *point);

/* The weighted sum of the matrices of a point's bindings. */
Affine point_matrix(const ScenePoint *point, const Affine *palette);

float largest_distance(const Vec3 *a, const Vec3 *b, uint32_t count);

#endif
