/* What the adapter's files share. Not part of the public API. */
#ifndef MBJ_GL_PRIVATE_H
#define MBJ_GL_PRIVATE_H

#include "mbj_gl.h"

#ifdef MBJ_GL_HEADER
#include MBJ_GL_HEADER
#else
#include <GLES2/gl2.h>
#endif

#include <math.h>

#if defined(GL_ES_VERSION_3_0) || defined(GL_VERSION_3_0)
#define MBJ_GL_VERTEX_ARRAYS
#endif

#define MBJ_GL_RADIANS_PER_DEGREE 0.017453292F

enum {
    MBJ_GL_POSITION,
    MBJ_GL_NORMAL,
    MBJ_GL_NEXT_POSITION,
    MBJ_GL_NEXT_NORMAL,
    MBJ_GL_JOINTS,
    MBJ_GL_WEIGHTS,
    MBJ_GL_UV,
    MBJ_GL_COLOR,
    MBJ_GL_ATTRIBUTES
};

enum { MBJ_GL_MOST_JOINTS = 64 }; /* of a part that is skinned on the GPU */

/* Of one vertex, as the runtime delivers it. */
enum { MBJ_GL_POSITION_BYTES = 8, MBJ_GL_NORMAL_BYTES = 4 };

/* ---- matrix.c ---- */

/* In columns. */
typedef struct mbj_gl_matrix {
    float m[4][4];
} mbj_gl_matrix;

/* The identity for NULL. */
mbj_gl_matrix mbj_gl_matrix_of(const float *values);
void mbj_gl_store_matrix(const mbj_gl_matrix *matrix, float *values);
mbj_gl_matrix mbj_gl_multiply(const mbj_gl_matrix *a, const mbj_gl_matrix *b);
void mbj_gl_transform(const mbj_gl_matrix *matrix, const float point[3], float result[3]);

/* The matrix for normals, up to a positive factor. Returns whether `matrix` mirrors. */
int mbj_gl_normal_matrix(const mbj_gl_matrix *matrix, float normals[3][3]);

float mbj_gl_length(const float vector[3]);
float mbj_gl_power_of_two(int exponent);

/* To the nearest, within what the type holds; NaN gives 0. */
int32_t mbj_gl_round(float value);

/* ---- shader.c ---- */

enum {
    MBJ_GL_U_PROJECTION,
    MBJ_GL_U_LIGHT,
    MBJ_GL_U_MODEL_VIEW,
    MBJ_GL_U_NORMAL_MATRIX,
    MBJ_GL_U_TINT,
    MBJ_GL_U_KEYS,
    MBJ_GL_U_KEY_WEIGHT,
    MBJ_GL_U_PALETTE,
    MBJ_GL_U_UV_MAP,
    MBJ_GL_U_DIFFUSE,
    MBJ_GL_U_AMBIENT,
    MBJ_GL_U_EMISSIVE,
    MBJ_GL_U_SPECULAR,
    MBJ_GL_U_IS_LIT,
    MBJ_GL_U_IS_SPHERE_MAP,
    MBJ_GL_U_IS_SOLID,
    MBJ_GL_U_CUTOFF,
    MBJ_GL_U_HOLES_ARE_BLACK,
    MBJ_GL_UNIFORMS
};

/* A shader has a program for each mix of these, since `discard` slows tiled GPUs. */
enum { MBJ_GL_SKINNING = 1, MBJ_GL_DISCARDING = 2, MBJ_GL_VARIANTS = 4 };

typedef struct mbj_gl_program {
    GLuint name;
    int has_failed;
    GLint uniforms[MBJ_GL_UNIFORMS];
} mbj_gl_program;

struct mbj_gl_shader {
    const char *vertex, *fragment;
    void (*set_uniforms)(void *context, unsigned program);
    mbj_gl_program programs[MBJ_GL_VARIANTS];
    mbj_gl_shader *next;
};

/* Compiles it on first use. NULL if that fails. */
const mbj_gl_program *mbj_gl_need_program(mbj_gl *gl, mbj_gl_shader *shader, int variant);

/* ---- mesh.c ---- */

typedef struct mbj_gl_motion {
    int clips[2]; /* the clip, and the one that fades out */
    uint32_t frames[2];
    uint32_t fade; /* the second's weight; 16.16 */
} mbj_gl_motion;

/* What posing one instance of a model keeps from frame to frame. Zeros are a new one. */
typedef struct mbj_gl_animator {
    mbj_player *players[2]; /* for the clip, and the one that fades out */
    GLuint keys[2];         /* buffers of positions and then normals */
    int held_keys[2];       /* in those, or MBJ_NONE */
    int held_lod;
} mbj_gl_animator;

/* A model, with its buffers and the memory that its instances use in turn. */
typedef struct mbj_gl_mesh {
    const mbj_model *model;
    int has_failed;
    void *memory;
    mbj_pose *poses[2];
    mbj_transform *joints[2];
    mbj_matrix *palette;
    mbj_matrix *matrices; /* of the joints, for a braid or a swapped mesh to follow */
    mbj_gl_motion motion; /* that those three were last made for */
    int has_palette, has_matrices;
    uint16_t *moved_uvs; /* NULL unless they are animated */
    uint32_t uv_step;    /* that the buffer holds */
    int skins_on_gpu;
    float middle[3], radius; /* at rest */

    GLuint vertices, indices;
    size_t array_at[MBJ_GL_ATTRIBUTES]; /* in `vertices`, plus one; 0 if there is no such array */
    void *swap_memory;
    GLuint shown_indices;   /* while some joints are swapped */
    mbj_gl_animator shared; /* by a level's entities */
} mbj_gl_mesh;

/* Loads and uploads it on first use. NULL if that fails. */
mbj_gl_mesh *mbj_gl_need_mesh(mbj_gl_asset *asset, int index);
void mbj_gl_free_mesh(mbj_gl *gl, mbj_gl_mesh *mesh);
void mbj_gl_move_uvs(mbj_gl_mesh *mesh, uint32_t step);
void mbj_gl_box_corners(const mbj_model *model, const mbj_box *box, float min[3], float max[3]);

/* ---- pose.c ---- */

/* What a vertex shader blends. A buffer of 0 stands for the mesh's own rest pose. */
typedef struct mbj_gl_keys {
    GLuint buffers[2];
    float grids[2][4]; /* each one's origin, and the length of a step */
    float weight;
} mbj_gl_keys;

/* Sets the mesh's `palette`, unless it holds that motion already. */
int mbj_gl_pose_joints(mbj_gl *gl, mbj_gl_mesh *mesh, mbj_gl_animator *animator,
                       const mbj_gl_motion *motion);

struct mbj_gl_item;

/* Sets `keys`, or the mesh's `palette` if it skins on the GPU. Returns whether there is anything to
 * draw. */
int mbj_gl_pose_item(mbj_gl *gl, const struct mbj_gl_item *item, mbj_gl_keys *keys);

/* The frame of a clip after some time. */
uint32_t mbj_gl_clip_frame(const mbj_model *model, int clip, double seconds, mbj_repeat repeat);

void mbj_gl_forget_keys(mbj_gl_animator *animator); /* whose context is lost */
void mbj_gl_free_animator(mbj_gl *gl, mbj_gl_animator *animator);

/* ---- light.c ---- */

/* As the shader takes it. */
typedef struct mbj_gl_lamps {
    float rows[3][3]; /* the direction in view space, the colour and the ambient light */
    float tint[4];
} mbj_gl_lamps;

/* The game's light, or the one that follows the camera, under the frame's view. */
mbj_gl_lamps mbj_gl_frame_lamps(const mbj_gl *gl);

/* For a part or a sprite in a level. */
mbj_gl_lamps mbj_gl_level_lamps(const mbj_gl *gl, const mbj_lighting *lighting, int is_lit);

/* ---- draw.c ---- */

typedef struct mbj_gl_rectangle {
    GLint x, y, width, height;
} mbj_gl_rectangle;

/* One model in one place. */
typedef struct mbj_gl_item {
    mbj_gl_asset *asset;
    mbj_gl_mesh *mesh;
    mbj_gl_animator *animator;
    const uint8_t *is_hidden; /* for each part, or NULL */
    mbj_gl_motion motion;
    /* If not NULL, the animator and the motion are this mesh's. The item is then what it borrows
     * for the swapped joints or, if there are none, its braid. */
    mbj_gl_mesh *wearer;
    uint64_t swapped_joints; /* a bit for each */
    mbj_gl_matrix model_view;
    float tint[4];
    int skin, lod;
    int is_in_level; /* and so lit by `lighting` */
    mbj_lighting lighting;

    /* For the blended parts, which wait. */
    mbj_gl_shader *shader;
    mbj_gl_rectangle scissor;
    float depth;
} mbj_gl_item;

/* Reports a draw outside a frame. */
int mbj_gl_check_drawing(const mbj_gl *gl);

/* Resolves its level of detail, draws its solid parts, and keeps it if it has blended ones. */
void mbj_gl_draw_item(mbj_gl *gl, mbj_gl_item *item);

/* Draws the items that have waited, from number `first` on, and forgets them. */
void mbj_gl_draw_waiting(mbj_gl *gl, size_t first);

/* Forgets the waiting items that have this animator, which is about to be freed. */
void mbj_gl_drop_waiting(mbj_gl *gl, const mbj_gl_animator *animator);

/* The square from 0 to 1 in X and Y, cut out. `uv_map` is the first corner's UV, and the sides. */
void mbj_gl_draw_square(mbj_gl_asset *asset, int texture, const mbj_gl_matrix *model_view,
                        const float uv_map[4], const mbj_lighting *lighting);

/* A width of 0 turns the test off. */
void mbj_gl_set_scissor(mbj_gl *gl, mbj_gl_rectangle scissor);

/* The bytes that one vertex takes in an attribute's array. */
size_t mbj_gl_attribute_bytes(int attribute);

/* Degrees, 16.16, that the height spans; 0 unless the projection is a perspective. */
uint32_t mbj_gl_field_of_view(const mbj_gl *gl);

/* ---- swap.c ---- */

int mbj_gl_can_swap(mbj_gl_asset *asset, const mbj_model *wearer, mbj_gl_mesh_swap swap);

/* mbj_gl_draw_item(), with those of the swaps that can be made. */
void mbj_gl_draw_swapped(mbj_gl_item *item, const mbj_gl_mesh_swap *swaps, int count);

/* Binds indices for the triangles of a part that its item's swaps leave it, and counts them. */
GLsizei mbj_gl_bind_shown_triangles(mbj_gl *gl, const mbj_gl_item *item, int part);

/* ---- level.c and sky.c ---- */

/* For a drawable's model, some time into its clip. Returns 0 if it has none. */
int mbj_gl_make_item(mbj_gl_asset *asset, const mbj_drawable *drawable, double seconds,
                     mbj_gl_item *item);

void mbj_gl_draw_sky(mbj_gl_asset *asset, const mbj_sky *sky);

/* ---- asset.c ---- */

typedef struct mbj_gl_texture {
    GLuint own, given;
    GLenum format;
} mbj_gl_texture;

struct mbj_gl_asset {
    mbj_gl *gl;
    mbj_file file;
    void *bytes; /* if the adapter read them */
    mbj_gl_mesh *meshes;
    mbj_gl_texture *textures;
    mbj_gameplay play;
    mbj_visible_room *visible;
    mbj_camera camera; /* that saw them; of no width if nothing was culled */
    int visible_count;
    struct mbj_gl_whole_instance *instances;
    mbj_gl_asset *next;
};

/* Uploads the textures; the meshes follow when they are next needed. */
void mbj_gl_restore_asset(mbj_gl_asset *asset);

/* White for MBJ_NONE. */
GLuint mbj_gl_texture_name(const mbj_gl_asset *asset, int index);

/* In ETC2's punch-through format they are, and a filter darkens the texels beside them. */
int mbj_gl_holes_are_black(const mbj_gl_asset *asset, int index);

/* Makes and binds a texture that has no pixels yet. */
GLuint mbj_gl_new_texture(int repeats, int has_mips);

/* ---- instance.c ---- */

void mbj_gl_restore_instances(mbj_gl_asset *asset);

/* ---- context.c ---- */

enum { MBJ_GL_SQUARE_UVS_AT = 32 }; /* bytes into the buffer of a sprite's four corners */

struct mbj_gl {
    mbj_gl_options options;
    mbj_gl_asset *assets;
    mbj_gl_shader *shaders, *own_shader, *shader;

    int is_es, version; /* 20 for 2.0 */
    int has_full_npot;  /* any sides can repeat, and have mip levels */
    int most_joints;
    uint32_t formats;
    GLuint white, square, vertex_array;

    int has_light;
    mbj_gl_light light;

    int is_drawing;
    mbj_gl_matrix view, projection;
    mbj_gl_lamps lamps;
    mbj_gl_rectangle viewport, scissor;
    const mbj_gl_program *program;
    mbj_gl_item *waiting;
    size_t waiting_count, waiting_capacity;
};

/* Zeroed. NULL, and reported, if there is not enough. */
void *mbj_gl_allocate(mbj_gl *gl, size_t count, size_t size);
void mbj_gl_release(mbj_gl *gl, void *memory);

/* Returns 0. */
int mbj_gl_fail(const mbj_gl *gl, const char *problem, const char *subject);

/* The adapter's own vertex array object, if it has one; or else none. */
void mbj_gl_bind_vertex_array(const mbj_gl *gl, int is_bound);

#endif
