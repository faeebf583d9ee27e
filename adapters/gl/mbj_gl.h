/* Draws MBJ files with OpenGL ES 2 or 3, WebGL, or desktop OpenGL from 2.1 on.
 *
 *     mbj_gl *gl = mbj_gl_create(NULL);
 *     mbj_gl_instance *knight = mbj_gl_spawn(mbj_gl_load_file(gl, "knight.mbj"), NULL);
 *     mbj_gl_play(knight, "run", 0);
 *     // each frame:
 *     mbj_gl_advance(knight, seconds);
 *     mbj_gl_begin(gl, view, projection);
 *     mbj_gl_draw(knight, model);
 *     mbj_gl_end(gl);
 *
 * Matrices are 16 floats in columns, as OpenGL takes them, and lengths are in the source's units.
 * Call everything on the thread of the context, while it is current. A call that fails reports why
 * and returns NULL or 0. Every call takes a NULL adapter, asset or instance, and then does nothing.
 * Later releases may add fields at the end of a struct, so zero one before you fill it.
 *
 * Define these when compiling the adapter's sources, if you wish:
 *   MBJ_GL_HEADER     your OpenGL header, such as "glad.h"; the default is <GLES2/gl2.h>. A core
 *                     profile needs one that declares OpenGL 3.0 or later.
 *   MBJ_GL_NO_STDLIB  no malloc, no stderr and no mbj_gl_load_file()
 *
 * The state that it expects. OpenGL's defaults must hold for the blend equation and for how pixels
 * are unpacked, apart from their alignment, and no sampler object may be bound to texture unit 0.
 * With an OpenGL ES 2 header it has no vertex array object of its own, so have none of yours bound.
 *
 * The state that it leaves. Loading and spawning may unbind the vertex array object, both kinds of
 * buffer and the 2D texture, and set GL_UNPACK_ALIGNMENT to 4. mbj_gl_end() also leaves no program,
 * attribute arrays 0 to 7 off, texture unit 0 active, blending and the scissor test off, depth
 * tested with GL_LEQUAL and written, and back faces culled, with counter-clockwise fronts. */
#ifndef MBJ_GL_H
#define MBJ_GL_H

#include "mbj.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The adapter ---- */

typedef struct mbj_gl mbj_gl;

/* Zeros mean the defaults. */
typedef struct mbj_gl_options {
    /* Both or neither; malloc() and free() by default. Memory must be aligned to MBJ_ALIGNMENT. */
    void *(*allocate)(void *context, size_t bytes);
    void (*release)(void *context, void *memory);
    /* By default it prints to stderr. `subject` is such as the name that was not found. */
    void (*report)(void *context, const char *problem, const char *subject);
    void *context;

    float pixel_error; /* how far off a coarser level of detail may be; the default is 1 pixel */
    uint32_t excluded_formats; /* MBJ_FORMAT_BIT()s not to use, such as RGBA8's to save memory */
} mbj_gl_options;

/* `options` may be NULL. */
mbj_gl *mbj_gl_create(const mbj_gl_options *options);

/* Frees it, with all of its assets, instances and shaders. */
void mbj_gl_destroy(mbj_gl *gl);

/* After the context was lost, call this once a new one is current. It uploads everything again, and
 * every pointer stays valid. Only textures from mbj_gl_set_texture() are yours to set again. */
int mbj_gl_restore(mbj_gl *gl);

/* ---- Files ---- */

typedef struct mbj_gl_asset mbj_gl_asset;

/* Uploads a file's textures; each model follows when it is first used. `data` must stay, unchanged,
 * until the asset is unloaded. A texture that this GPU cannot take is reported, and drawn white. */
mbj_gl_asset *mbj_gl_load(mbj_gl *gl, const void *data, size_t size);
mbj_gl_asset *mbj_gl_load_file(mbj_gl *gl, const char *path);

/* Also removes its instances. */
void mbj_gl_unload(mbj_gl_asset *asset);

/* For the runtime's own functions. */
const mbj_file *mbj_gl_file(const mbj_gl_asset *asset);
const mbj_model *mbj_gl_model(mbj_gl_asset *asset, int index);

/* The GL format in which a texture was uploaded, or 0 if it was not. */
unsigned mbj_gl_texture_format(const mbj_gl_asset *asset, int index);

/* Draws with a texture of yours in place of the file's: a PNG that you decoded, or a team's
 * colours. It stays yours to delete. 0 goes back to the file's. */
void mbj_gl_set_texture(mbj_gl_asset *asset, int index, unsigned texture);

/* ---- Instances ---- */

#define MBJ_GL_AUTO_LOD (-1)

/* One character or prop. Only mbj_gl_spawn() makes these. */
typedef struct mbj_gl_instance {
    const mbj_model *model; /* its first model, which has the clips, skins and joints */

    /* Yours to change. */
    int clip;          /* or MBJ_NONE for the rest pose */
    double seconds;    /* into the clip */
    mbj_repeat repeat; /* MBJ_AS_STORED at first */
    int skin;
    int lod;       /* MBJ_GL_AUTO_LOD at first */
    float tint[4]; /* multiplies its colour; with an alpha below 1 it is blended */

    /* Of the last draw. */
    int drawn_lod;
    int was_skinned_on_cpu; /* --max-joints 32 avoids that on any GPU */
} mbj_gl_instance;

/* An instance of the model of that name. With NULL it has all of the file's models, such as a body
 * and its weapon, which play the clips of the same name in step. */
mbj_gl_instance *mbj_gl_spawn(mbj_gl_asset *asset, const char *model);

/* Frees it. What was attached to it is detached, and stays. Within a frame, its blended parts are
 * then not drawn. */
void mbj_gl_remove(mbj_gl_instance *instance);

/* Starts a clip, fading over from the one before. It does nothing if that clip is playing already,
 * so a game may call it on every frame. NULL is the rest pose. */
int mbj_gl_play(mbj_gl_instance *instance, const char *clip, float fade_seconds);

/* Moves time on, for it and for what is attached to it. */
void mbj_gl_advance(mbj_gl_instance *instance, float seconds);

/* NULL is the default skin. */
int mbj_gl_set_skin(mbj_gl_instance *instance, const char *skin);

/* From now on `child` is drawn with `parent`, at one of its joints and then by `offset`, which may
 * be NULL. A NULL parent detaches it. */
int mbj_gl_attach(mbj_gl_instance *child, mbj_gl_instance *parent, const char *joint,
                  const float offset[16]);

/* From a joint's space to the model's, in the current pose. */
int mbj_gl_joint_matrix(mbj_gl_instance *instance, const char *joint, float matrix[16]);

/* Hides or shows every part of that name, such as a helmet. */
int mbj_gl_show_part(mbj_gl_instance *instance, const char *part, int is_shown);

/* Draws one of the first 64 joints with the mesh that another of the file's models has at the joint
 * of that number, such as a hand that holds a gun. A NULL model goes back to its own. */
int mbj_gl_swap_mesh(mbj_gl_instance *instance, const char *joint, const char *model);

/* A box that holds the current pose of its first model. */
void mbj_gl_bounds(mbj_gl_instance *instance, float min[3], float max[3]);

/* ---- Drawing ---- */

/* Set the viewport and clear the depth buffer first. Make no OpenGL calls of your own until
 * mbj_gl_end(), except from a shader's `set_uniforms`. A frame may have several such passes. */
void mbj_gl_begin(mbj_gl *gl, const float view[16], const float projection[16]);

/* `matrix` places it in the world; NULL leaves it at the origin. One instance may be drawn many
 * times. A part with more joints than the GPU's shader holds makes its model skin on the CPU. */
void mbj_gl_draw(mbj_gl_instance *instance, const float matrix[16]);

/* Draws the blended parts, which were put off, from the furthest instance to the nearest. */
void mbj_gl_end(mbj_gl *gl);

typedef struct mbj_gl_light {
    float direction[3]; /* toward the light, in the world */
    float color[3];
    float ambient[3];
} mbj_gl_light;

/* For the frames that begin from now on. By default, and with NULL, a light follows the camera, and
 * a level's rooms light what is in them. */
void mbj_gl_set_light(mbj_gl *gl, const mbj_gl_light *light);

/* ---- Levels ---- */

/* Start with zeros, and `room` at MBJ_NONE or at the camera's room. */
typedef struct mbj_gl_level {
    int room;           /* the camera's; each draw follows the camera from the last */
    uint32_t flips;     /* as in mbj_level */
    double seconds;     /* moves textures, and entities through their first animations */
    int skips_entities; /* for a game that moves and draws them itself */

    /* From the last draw, and valid until the asset's next. */
    const mbj_visible_room *visible;
    int visible_count;
} mbj_gl_level;

/* Draws the sky, and the rooms that show through portals, with their statics, sprites and entities.
 * The view must not scale. Unless the projection is a centred perspective, every room is drawn. */
void mbj_gl_draw_level(mbj_gl_asset *asset, mbj_gl_level *level);

/* mbj_gl_swap_mesh() by numbers. A swap that the models do not allow is ignored. */
typedef struct mbj_gl_mesh_swap {
    int32_t joint, model;
} mbj_gl_mesh_swap;

/* An entity that the game moves. Start from mbj_get_entity() and mbj_start_machine(). */
typedef struct mbj_gl_actor {
    mbj_entity entity;
    mbj_machine machine; /* ignored while it plays another model's clips */
    const mbj_gl_mesh_swap *swaps;
    int swap_count;
} mbj_gl_actor;

/* After mbj_gl_draw_level(), draws it as that would: if its room shows, and lit by that. The player
 * is drawn wherever she is, as she may stand across a portal. `fraction` is how much of the time to
 * the machine's next tick has passed, from 0 to 1. */
void mbj_gl_draw_actor(mbj_gl_asset *asset, const mbj_gl_level *level, const mbj_gl_actor *actor,
                       float fraction);

/* mbj_collision_box() for the actor's last tick, without its mesh swaps. */
int mbj_gl_collision_box(mbj_gl_asset *asset, const mbj_gl_actor *actor, mbj_box *box);

/* ---- Your own shader ----
 *
 * Write GLSL ES 1.00 without #version or #extension lines; the adapter fits it to the context. A
 * vertex shader starts with `mbj_vertex v = mbj_pose();`, which has these fields:
 *
 *     vec3 position, normal   in view space; the normal is of unit length
 *     vec2 uv
 *     vec4 color              the vertex's, times the instance's tint; 1 is neutral
 *
 * It can use `mat4 mbj_projection`; the material's `vec4 mbj_diffuse`, `vec3 mbj_ambient`,
 * `vec3 mbj_emissive`, `vec4 mbj_specular` (with the shininess last) and `bool mbj_is_lit`; and
 * `vec3 mbj_shade(vec3 normal)`, which is the adapter's own lighting. Any GPU has room for 8 more
 * uniform vectors of yours. A fragment shader gets `vec4 mbj_texel(vec2 uv)`, which discards what
 * the material cuts out. Other names that start with mbj_ or MBJ_ are the adapter's own.
 *
 * To replace only one of the two shaders, declare the varyings by which the adapter's own meet:
 *
 *     varying vec2 v_uv;
 *     varying vec4 v_front_color, v_back_color;   lit, for each side; they multiply the texel */

typedef struct mbj_gl_shader mbj_gl_shader;

/* The texts must stay; NULL stands for the adapter's own. `set_uniforms`, which may be NULL, is
 * called each time that one of the shader's programs is taken into use, with the options' context.
 */
mbj_gl_shader *mbj_gl_create_shader(mbj_gl *gl, const char *vertex, const char *fragment,
                                    void (*set_uniforms)(void *context, unsigned program));

/* For the draws that follow. NULL is the adapter's own. */
void mbj_gl_use_shader(mbj_gl *gl, mbj_gl_shader *shader);

#ifdef __cplusplus
}
#endif

#endif
