/* MBJ runtime: plays an MBJ file in place, with no heap, no floating point and no global state.
 *
 * Three things are made in memory that you provide, each sized by a ..._bytes() function:
 *   mbj_model   one mesh, expanded once, and shared by every instance
 *   mbj_player  what one instance remembers between frames
 *   mbj_pose    posed vertices, ready to draw; instances that are drawn in turn can share one
 * That memory, and an expanded clip's, must be aligned to MBJ_ALIGNMENT, and must not move while it
 * is in use. Each thing starts at the start of its memory, so its pointer is the one to free.
 * Nothing needs closing. The file's bytes must stay, unchanged, while anything made from them is in
 * use; the mbj_file itself need not. Files and models are only read once made, so threads may
 * share them.
 *
 * This is the one header to include. It brings in the rest of the API:
 *   mbj_texture.h   materials, textures and sprites
 *   mbj_level.h     a level's rooms, heights, culling and state machines
 *   mbj_gameplay.h  its triggers, cameras, navigation and collision shapes
 *   mbj_scene.h     what to draw of it, and in what light
 *   mbj_audio.h     its sounds as PCM
 *
 * Axes are right-handed with Y up, and front faces are counter-clockwise. Lengths are integers in
 * model units: one unit is 2 to the power of the model's `exponent`, in the source's units.
 * Frames and the weights that mix poses are 16.16 fixed point, so MBJ_ONE is 1.
 *
 * Define these when compiling the runtime's sources, if you wish:
 *   MBJ_NO_SIMD                plain C in place of SSE2 or NEON; the results are the same bits
 *   MBJ_VERTEX_ANIMATION_ONLY  the least code: loads only vertex animation without table normals,
 *                              takes every part to be lit, and makes lean players ordinary
 *   MBJ_KEEP_LEAN_PLAYER       with that: lean players stay lean
 *   MBJ_GUARD_ARRAYS           with AddressSanitizer: poisons gaps between arrays in heap memory,
 *                              which you must then free before it holds anything of your own
 *
 * Treat the fields of structs that the runtime makes as read-only. An index that it gives is in
 * range, or MBJ_NONE where that is said. A get function that fails leaves its struct undefined.
 *
 * Later releases may add values at the end of an enum, and fields at the end of any struct but
 * mbj_box, mbj_range and mbj_matrix. So compile with the header of the runtime that you link, and
 * zero a struct before you fill it: a new field's zero will keep today's meaning. */
#ifndef MBJ_H
#define MBJ_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MBJ_FORMAT_VERSION 2 /* the newest that this runtime reads */
#define MBJ_ALIGNMENT 8
#define MBJ_NONE (-1)
#define MBJ_ONE 65536
#define MBJ_MAX_LODS 8

/* ---- Files ---- */

typedef enum mbj_result {
    MBJ_OK,
    MBJ_ERROR_NOT_MBJ,
    MBJ_ERROR_NEWER, /* the file needs a later release of the runtime */
    MBJ_ERROR_TRUNCATED,
    MBJ_ERROR_DAMAGED,
    MBJ_ERROR_MEMORY,    /* the memory given is missing, too small or misaligned */
    MBJ_ERROR_NOT_FOUND, /* an index is out of range, or what was asked for is not there */
    MBJ_ERROR_LEFT_OUT,  /* the model needs code that MBJ_VERTEX_ANIMATION_ONLY leaves out */
    MBJ_ERROR_PACKED     /* the model needs mbj_unpack_model() */
} mbj_result;

typedef struct mbj_file {
    const uint8_t *data;
    uint32_t size;
    uint32_t version;
    int model_count;
    int material_count;
    int texture_count;
    int sprite_count;
} mbj_file;

/* Checks the header and the chunk table, in a time that does not depend on the file's size.
 * `data` may have any alignment, but a texture's first level is 4-byte aligned only if it is.
 * After a failure `file` is empty, and safe to pass on. */
mbj_result mbj_open(mbj_file *file, const void *data, size_t size);

/* Reads every byte and compares the checksum. This catches a bad download. Safety does not depend
 * on it: no bytes can make the runtime overrun memory, loop for ever, or give an index out of
 * range. A damaged file may pose wrongly, and differently on different CPUs. */
mbj_result mbj_check(const mbj_file *file);

/* A short English phrase. */
const char *mbj_result_text(mbj_result result);

/* ---- Models ---- */

typedef enum mbj_kind { MBJ_STATIC, MBJ_VERTEX_ANIMATED, MBJ_SKINNED } mbj_kind;

typedef struct mbj_box {
    int32_t min[3], max[3];
} mbj_box;

typedef struct mbj_range {
    uint32_t first, count;
} mbj_range;

/* One draw call. Its indices count from its first vertex, so offset the attribute pointers.
 * A part that had to be split to fit 16-bit indices or a joint limit repeats its name. */
typedef struct mbj_part {
    const char *name;
    int material;
    mbj_range vertices;
    const mbj_range *index_ranges; /* for each level of detail, within the model's `indices` */
    /* A texture coordinate is (uv_origin + value) * 2 to the power of uv_exponent. */
    int32_t uv_origin[2];
    int uv_exponent;
    /* The palette entries that it uses, in the order of mbj_get_vertex_joints(). */
    int joint_count;
    const uint16_t *joints;
    /* Draw it without lamps: its colours or its texture hold its lighting. Any other part of a
     * model without normals is meant to be lit by the normals of its faces. */
    int is_unlit;
} mbj_part;

typedef struct mbj_lod {
    uint32_t triangle_count;
    uint32_t vertex_count; /* how many of the model's vertices are posed for it */
    uint32_t error;        /* its furthest distance from the source's surface, in model units;
                            * rounding counts, so even level 0 has some */
} mbj_lod;

typedef struct mbj_model mbj_model;

/* Vertices in the form that glVertexAttribPointer takes. In model units, vertex v lies at
 * origin[axis] + positions[4 * v + axis] * (1 << shift). Normals are near to length 127; blending
 * shortens them, so normalize them in the shader. The fourth value of each is 0. Vertices that
 * level `lod` does not use hold arbitrary values. */
typedef struct mbj_pose {
    const mbj_model *model;
    int16_t *positions;
    int8_t *normals; /* NULL if the model has none */
    int32_t origin[3];
    int shift;
    int lod;       /* the level of detail to draw it with */
    int is_hidden; /* draw nothing: a weapon has no frames for its owner's death */
    struct mbj_narrow_matrix *private_palette;
} mbj_pose;

/* An array that the model lacks is NULL. */
struct mbj_model {
    const char *name;
    mbj_kind kind;
    int exponent;
    uint32_t size;      /* the longest side of the rest pose, in model units */
    uint32_t tolerance; /* the bound that the converter verified, in millionths of the size */
    int has_normals;

    uint32_t vertex_count;
    uint32_t index_count;
    int part_count;
    int lod_count; /* at least 1; level 0 is the finest */
    int skin_count;
    int clip_count;
    int joint_count;
    int palette_count; /* the joints, and one more entry for the vertices that follow none */

    const mbj_part *parts;
    const mbj_lod *lods;
    const uint16_t *indices; /* three per triangle */
    const uint16_t *uvs;     /* two per vertex */
    /* RGBA per vertex; RGB multiply the texture, with 128 for 1. */
    const uint8_t *colors;
    /* Four per vertex, summing to MBJ_WEIGHT_ONE. NULL if no vertex has more than one joint. */
    const int16_t *weights;
    /* A static model ready to draw, or a skinned one's bind pose. NULL for vertex animation. */
    const mbj_pose *rest;

    int has_scale;    /* its joints heed the `stretch` of their transforms */
    int matrix_shift; /* see mbj_matrix; 0 unless a clip scales a joint to nearly 2 or more */
};

#define MBJ_WEIGHT_ONE 16384

/* The find functions return an index or MBJ_NONE. Name functions give "" for a bad index. */
int mbj_find_model(const mbj_file *file, const char *name);
const char *mbj_model_name(const mbj_file *file, int index);

/* 0 for a model that cannot be loaded; mbj_load_model() then says why. */
size_t mbj_model_bytes(const mbj_file *file, int index);

/* Expands a model's mesh into `memory` and checks it. The animation stays in the file. */
mbj_result mbj_load_model(const mbj_file *file, int index, void *memory, size_t bytes,
                          const mbj_model **model);

/* The same for any model, even those of a --compact level, which mbj_load_model() refuses. `work`
 * is aligned like `memory`, and is yours again on return. Where its size is 0, it may be NULL. */
size_t mbj_unpack_model_work_bytes(const mbj_file *file, int index);
mbj_result mbj_unpack_model(const mbj_file *file, int index, void *memory, size_t bytes, void *work,
                            size_t work_bytes, const mbj_model **model);

int mbj_find_skin(const mbj_model *model, const char *name);
const char *mbj_skin_name(const mbj_model *model, int skin);

/* The material and the texture that a part wears under a skin, or MBJ_NONE. Skin 0 is the default.
 * Most skins change only a texture, and leave each part its own `material`. */
int mbj_part_material(const mbj_model *model, int part, int skin);
int mbj_part_texture(const mbj_model *model, int part, int skin);

/* The coarsest level of detail whose error covers at most `pixel_error` pixels (16.16).
 * `distance` is from the camera, in model units; clamp it, as 32 bits hold only a few hundred times
 * the model's size. `fov_degrees` (16.16, below 180) is the angle that `screen_pixels` span. */
int mbj_pick_lod(const mbj_model *model, uint32_t distance, uint32_t fov_degrees,
                 uint32_t screen_pixels, uint32_t pixel_error);

/* Writes the model's `uvs` as they are `step` steps into its animated textures. Returns 0, having
 * written nothing, if it has none. */
int mbj_animate_uvs(const mbj_model *model, uint32_t step, uint16_t *uvs);

/* ---- Clips ---- */

/* Wherever a clip is asked for, MBJ_NONE or any other index out of range gives the rest pose. */
typedef struct mbj_clip {
    const char *name;
    int32_t first_frame; /* its number in the source file; the runtime counts from 0 instead */
    uint32_t frame_count;
    uint32_t fps; /* 16.16 */
    int loops;
} mbj_clip;

typedef enum mbj_repeat { MBJ_AS_STORED, MBJ_LOOP, MBJ_ONCE } mbj_repeat;

int mbj_find_clip(const mbj_model *model, const char *name);
mbj_result mbj_get_clip(const mbj_model *model, int index, mbj_clip *clip);

/* The clip to play while no other does. It is MBJ_NONE, unless the source stands in another pose
 * than the one in which its mesh was bound: then MBJ_NONE gives the bind pose, and this clip holds
 * the source's. */
int mbj_rest_clip(const mbj_model *model);

/* The frame that a clip has reached after some time. Played once, it stops on its last frame.
 * Vertex animation can blend from any clip's last frame to its first, so its loop takes one more
 * frame. A skinned clip is expected to end as it began. */
uint32_t mbj_clip_frame(const mbj_model *model, int clip, uint32_t milliseconds, mbj_repeat repeat);

/* ---- Playing any model ---- */

typedef struct mbj_player mbj_player;

/* The init functions return NULL if the memory is missing, too small or misaligned. */
size_t mbj_player_bytes(const mbj_model *model);
mbj_player *mbj_init_player(const mbj_model *model, void *memory, size_t bytes);
size_t mbj_pose_bytes(const mbj_model *model);
mbj_pose *mbj_init_pose(const mbj_model *model, void *memory, size_t bytes);

/* A player that gives the same poses from less memory: for vertex animation, 18 bytes to a point
 * where the other takes 24 to a vertex. It serves wherever a player does, but see
 * mbj_decode_keys(). For other kinds of model it is the ordinary player. */
size_t mbj_lean_player_bytes(const mbj_model *model);
mbj_player *mbj_init_lean_player(const mbj_model *model, void *memory, size_t bytes);

/* Poses a model of any kind at a frame, which may be a fraction. It poses only the vertices of
 * level `lod`. `pose` must have been made for the player's model. */
void mbj_play(mbj_player *player, int clip, uint32_t frame, int lod, mbj_pose *pose);

/* A box, in model units, that is sure to hold what mbj_play() gives at any level of detail. It
 * poses no vertex, so a game can cull first. */
void mbj_play_bounds(mbj_player *player, int clip, uint32_t frame, mbj_box *box);

/* Cross-fades two poses of one model and level of detail, from `a` at weight 0 to `b` at MBJ_ONE.
 * `pose` may be either of them. For skinned models, mbj_mix_joints() keeps limbs their length. */
void mbj_mix_poses(const mbj_pose *a, const mbj_pose *b, uint32_t weight, mbj_pose *pose);

/* ---- Vertex animation ---- */

/* mbj_play() for vertex animation alone: a game that calls only this links no skeleton code. */
void mbj_play_keys(mbj_player *player, int clip, uint32_t frame, int lod, mbj_pose *pose);

/* The two key frames around a frame, for a vertex shader to blend by `weight`. */
typedef struct mbj_keys {
    /* Valid until the player is next used. Both are hidden, or neither. */
    const mbj_pose *from, *to;
    uint32_t weight;
    /* While a number and the level stay the same, so do the vertices. MBJ_NONE if hidden. */
    int from_key, to_key;
} mbj_keys;

/* Decodes whichever of the two keys the player does not hold yet. It overwrites `scratch`, which
 * is any pose of the model. A static or skinned model gives its `rest`, of level 0, for both.
 *
 * A lean player holds no whole poses, so a shader has nothing to blend: both keys are then the one
 * at or before the frame, written to `scratch`, and the weight is 0. */
void mbj_decode_keys(mbj_player *player, int clip, uint32_t frame, int lod, mbj_pose *scratch,
                     mbj_keys *keys);

/* A box that is sure to hold the pose, found without decoding it. As above, a static or skinned
 * model gives the box of its `rest`; for a skinned pose, use mbj_skinned_bounds(). */
void mbj_key_bounds(const mbj_model *model, int clip, uint32_t frame, mbj_box *box);

/* A clip with every key decoded, which any number of instances can play without a player. */
typedef struct mbj_expanded_clip mbj_expanded_clip;

/* 0 if this is not a clip of vertex animation, or would take 2 GB. */
size_t mbj_expanded_clip_bytes(const mbj_model *model, int clip);

/* NULL if the memory will not do, or if this is not a clip of vertex animation. */
const mbj_expanded_clip *mbj_expand_clip(mbj_player *player, int clip, int lod, void *memory,
                                         size_t bytes);
void mbj_play_expanded(const mbj_expanded_clip *clip, uint32_t frame, mbj_pose *pose);

/* ---- Skeletons ----
 *
 * mbj_play() runs three steps that a game can also take itself, on arrays of its own:
 * mbj_play_joints(), mbj_build_palette() and mbj_skin_vertices(). To override a joint, write to
 * its mbj_transform after the first. */

#define MBJ_ROTATION_ONE (1 << 30)

/* A joint's motion away from its bind pose: it scales, rotates, then translates, in its own bind
 * axes. Its children inherit all three. */
typedef struct mbj_transform {
    int32_t rotation[4];    /* a unit quaternion x, y, z, w, in units of 1 / MBJ_ROTATION_ONE */
    int32_t translation[3]; /* model units */
    int32_t stretch[3];     /* the scale less one, 16.16; ignored unless the model `has_scale` */
} mbj_transform;

/* Three rows. Columns 0 to 2 rotate and scale, in units of 1 / (MBJ_ROTATION_ONE >> matrix_shift)
 * for the model's `matrix_shift`. Column 3 translates, in model units. */
typedef struct mbj_matrix {
    int32_t m[3][4];
} mbj_matrix;

/* A parent always comes before its children. A root's is MBJ_NONE. */
int mbj_find_joint(const mbj_model *model, const char *name);
const char *mbj_joint_name(const mbj_model *model, int joint);
int mbj_joint_parent(const mbj_model *model, int joint);

/* Writes `joint_count` transforms. */
void mbj_sample_joints(const mbj_model *model, int clip, uint32_t frame, mbj_transform *joints);

/* The same transforms, but faster while the player stays in one clip and moves forward.
 * To blend two clips, give each a player. */
void mbj_play_joints(mbj_player *player, int clip, uint32_t frame, mbj_transform *joints);

/* Moves `joints` toward `other` by `weight`: all of them if `root` is MBJ_NONE, which blends two
 * poses, or only `root` and what hangs from it, which layers one over the other. */
void mbj_mix_joints(const mbj_model *model, mbj_transform *joints, const mbj_transform *other,
                    uint32_t weight, int root);

/* Writes `palette_count` matrices. Each takes a vertex of `rest`, as positions * (1 << shift)
 * without the origin, to its posed place in model units. */
void mbj_build_palette(const mbj_model *model, const mbj_transform *joints, mbj_matrix *palette);

/* The matrix from one joint's space to the model's: where to attach things. For an index out of
 * range it is the identity. `matrix` may be that joint's entry of the palette. */
void mbj_joint_from_palette(const mbj_model *model, const mbj_matrix *palette, int joint,
                            mbj_matrix *matrix);

/* Writes that matrix for each of `joint_count` joints. With `joints` NULL they are the bind pose's.
 */
void mbj_joint_matrices(const mbj_model *model, const mbj_transform *joints, mbj_matrix *matrices);

/* The palette for such matrices, which a game may have changed, as a ragdoll does. `palette` may be
 * `matrices`. */
void mbj_joint_palette(const mbj_model *model, const mbj_matrix *matrices, mbj_matrix *palette);

/* Skins positions and normals on the CPU; it does nothing for other kinds of model. Every stored
 * clip fits the 16-bit positions. A vertex that you move beyond them is clamped, and at four times
 * their range it wraps: skin such poses on the GPU. */
void mbj_skin_vertices(const mbj_model *model, const mbj_matrix *palette, int lod, mbj_pose *pose);

/* A box that is sure to hold the skinned vertices, found from the joints alone. */
void mbj_skinned_bounds(const mbj_model *model, const mbj_matrix *palette, mbj_box *box);

/* For skinning in a shader: writes four indices per vertex, into its part's `joints`. */
void mbj_get_vertex_joints(const mbj_model *model, uint8_t *joints);

/* To play the clips of `source` on another model, match their joints by name once. This writes,
 * for each joint of `source`, its index in `target` or MBJ_NONE, and returns how many are missing.
 */
int mbj_match_joints(const mbj_model *source, const mbj_model *target, int16_t *map);

/* Turns joints sampled from `source` into joints of `target`. Those with no match stay at rest. */
void mbj_retarget_joints(const mbj_model *source, const mbj_transform *source_joints,
                         const int16_t *map, const mbj_model *target, mbj_transform *target_joints);

/* ---- Rays ---- */

/* A line segment in the model's space. Its unit is 2 to the power of `exponent` source units,
 * which need not be the model's, so one ray serves a body and its weapon. It misses a model whose
 * exponent is more than 30 away. */
typedef struct mbj_ray {
    int32_t from[3], to[3];
    int exponent;
} mbj_ray;

typedef struct mbj_hit {
    const mbj_model *model; /* NULL until something is hit */
    int part;
    uint32_t triangle; /* its corners are the model's indices from 3 * triangle on */
    uint32_t fraction; /* of the way along the ray, in units of 1 / MBJ_RAY_END */
} mbj_hit;

#define MBJ_RAY_END (1 << 30)

/* Tests both sides of one part's triangles, or of all if `part` is MBJ_NONE. Start with a zeroed
 * `hit`. It is replaced, and 1 returned, only by a nearer hit, so it can be passed from pose to
 * pose. */
int mbj_raycast(const mbj_pose *pose, int part, const mbj_ray *ray, mbj_hit *hit);

#ifdef __cplusplus
}
#endif

#include "mbj_audio.h"
#include "mbj_level.h"
#include "mbj_texture.h"

#endif
