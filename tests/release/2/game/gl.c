/* Every public name of mbj_gl.h and mbj_gl_preview.h, with its type, and the order of the fields.
 * Run where EGL can make a context without a surface, it checks the names that shaders are given.
 */
#include "mbj_gl.h"
#include "mbj_gl_preview.h"

#include <EGL/egl.h>
#include <stddef.h>
#include <stdio.h>

#define KEEPS(name, value) _Static_assert((name) == (value), #name " has changed")

KEEPS(MBJ_GL_AUTO_LOD, -1);
KEEPS(MBJ_GL_TEXTURED, 0);
KEEPS(MBJ_GL_FLAT, 1);
KEEPS(MBJ_GL_NORMALS, 2);

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define HAS_TYPE(value, ...)                                                                       \
    _Static_assert(_Generic(value, __VA_ARGS__ : 1, default : 0), #value " has changed")

/* These take the type of a pointer to the field. */
#define FIRST(owner, field, ...)                                                                   \
    KEEPS(offsetof(owner, field), 0);                                                              \
    HAS_TYPE(&((owner *)0)->field, __VA_ARGS__)
#define AFTER(owner, previous, field, ...)                                                         \
    KEEPS(offsetof(owner, field) > offsetof(owner, previous), 1);                                  \
    HAS_TYPE(&((owner *)0)->field, __VA_ARGS__)

/* The pointer makes the linker look for it. */
#define FUNCTION(result, name, parameters)                                                         \
    HAS_TYPE(&name, result(*) parameters);                                                         \
    result(*kept_##name) parameters = name
/* NOLINTEND(bugprone-macro-parentheses) */

/* clang-format off */
FIRST(mbj_gl_options, allocate, void *(**)(void *, size_t));
AFTER(mbj_gl_options, allocate, release, void (**)(void *, void *));
AFTER(mbj_gl_options, release, report, void (**)(void *, const char *, const char *));
AFTER(mbj_gl_options, report, context, void **);
AFTER(mbj_gl_options, context, pixel_error, float *);
AFTER(mbj_gl_options, pixel_error, excluded_formats, uint32_t *);

FIRST(mbj_gl_instance, model, const mbj_model **);
AFTER(mbj_gl_instance, model, clip, int *);
AFTER(mbj_gl_instance, clip, seconds, double *);
AFTER(mbj_gl_instance, seconds, repeat, mbj_repeat *);
AFTER(mbj_gl_instance, repeat, skin, int *);
AFTER(mbj_gl_instance, skin, lod, int *);
AFTER(mbj_gl_instance, lod, tint, float (*)[4]);
AFTER(mbj_gl_instance, tint, drawn_lod, int *);
AFTER(mbj_gl_instance, drawn_lod, was_skinned_on_cpu, int *);

FIRST(mbj_gl_light, direction, float (*)[3]);
AFTER(mbj_gl_light, direction, color, float (*)[3]);
AFTER(mbj_gl_light, color, ambient, float (*)[3]);

FIRST(mbj_gl_level, room, int *);
AFTER(mbj_gl_level, room, flips, uint32_t *);
AFTER(mbj_gl_level, flips, seconds, double *);
AFTER(mbj_gl_level, seconds, skips_entities, int *);
AFTER(mbj_gl_level, skips_entities, visible, const mbj_visible_room **);
AFTER(mbj_gl_level, visible, visible_count, int *);

FIRST(mbj_gl_mesh_swap, joint, int32_t *);
AFTER(mbj_gl_mesh_swap, joint, model, int32_t *);

FIRST(mbj_gl_actor, entity, mbj_entity *);
AFTER(mbj_gl_actor, entity, machine, mbj_machine *);
AFTER(mbj_gl_actor, machine, swaps, const mbj_gl_mesh_swap **);
AFTER(mbj_gl_actor, swaps, swap_count, int *);

FIRST(mbj_gl_camera, target, float (*)[3]);
AFTER(mbj_gl_camera, target, distance, float *);
AFTER(mbj_gl_camera, distance, yaw, float *);
AFTER(mbj_gl_camera, yaw, pitch, float *);
AFTER(mbj_gl_camera, pitch, field_of_view, float *);
AFTER(mbj_gl_camera, field_of_view, near_plane, float *);

FUNCTION(mbj_gl *, mbj_gl_create, (const mbj_gl_options *));
FUNCTION(void, mbj_gl_destroy, (mbj_gl *));
FUNCTION(int, mbj_gl_restore, (mbj_gl *));

FUNCTION(mbj_gl_asset *, mbj_gl_load, (mbj_gl *, const void *, size_t));
FUNCTION(mbj_gl_asset *, mbj_gl_load_file, (mbj_gl *, const char *));
FUNCTION(void, mbj_gl_unload, (mbj_gl_asset *));
FUNCTION(const mbj_file *, mbj_gl_file, (const mbj_gl_asset *));
FUNCTION(const mbj_model *, mbj_gl_model, (mbj_gl_asset *, int));
FUNCTION(unsigned, mbj_gl_texture_format, (const mbj_gl_asset *, int));
FUNCTION(void, mbj_gl_set_texture, (mbj_gl_asset *, int, unsigned));

FUNCTION(mbj_gl_instance *, mbj_gl_spawn, (mbj_gl_asset *, const char *));
FUNCTION(void, mbj_gl_remove, (mbj_gl_instance *));
FUNCTION(int, mbj_gl_play, (mbj_gl_instance *, const char *, float));
FUNCTION(void, mbj_gl_advance, (mbj_gl_instance *, float));
FUNCTION(int, mbj_gl_set_skin, (mbj_gl_instance *, const char *));
FUNCTION(int, mbj_gl_attach, (mbj_gl_instance *, mbj_gl_instance *, const char *, const float *));
FUNCTION(int, mbj_gl_joint_matrix, (mbj_gl_instance *, const char *, float *));
FUNCTION(int, mbj_gl_show_part, (mbj_gl_instance *, const char *, int));
FUNCTION(int, mbj_gl_swap_mesh, (mbj_gl_instance *, const char *, const char *));
FUNCTION(void, mbj_gl_bounds, (mbj_gl_instance *, float *, float *));

FUNCTION(void, mbj_gl_begin, (mbj_gl *, const float *, const float *));
FUNCTION(void, mbj_gl_draw, (mbj_gl_instance *, const float *));
FUNCTION(void, mbj_gl_end, (mbj_gl *));
FUNCTION(void, mbj_gl_set_light, (mbj_gl *, const mbj_gl_light *));

FUNCTION(void, mbj_gl_draw_level, (mbj_gl_asset *, mbj_gl_level *));
FUNCTION(void, mbj_gl_draw_actor,
         (mbj_gl_asset *, const mbj_gl_level *, const mbj_gl_actor *, float));
FUNCTION(int, mbj_gl_collision_box, (mbj_gl_asset *, const mbj_gl_actor *, mbj_box *));

FUNCTION(mbj_gl_shader *, mbj_gl_create_shader,
         (mbj_gl *, const char *, const char *, void (*)(void *, unsigned)));
FUNCTION(void, mbj_gl_use_shader, (mbj_gl *, mbj_gl_shader *));

FUNCTION(mbj_gl_camera, mbj_gl_camera_around, (mbj_gl_instance *));
FUNCTION(int, mbj_gl_camera_in_level, (mbj_gl_asset *, mbj_gl_level *, mbj_gl_camera *));
FUNCTION(void, mbj_gl_walk, (mbj_gl_asset *, mbj_gl_level *, mbj_gl_camera *, float, float));
FUNCTION(void, mbj_gl_camera_matrices, (const mbj_gl_camera *, float, float *, float *));
FUNCTION(mbj_gl_shader *, mbj_gl_preview_shader, (mbj_gl *, mbj_gl_shading));
/* clang-format on */

static const char VERTEX[] =
    "varying vec2 v_uv;\n"
    "varying vec4 v_front_color, v_back_color;\n"
    "void main() {\n"
    "    mbj_vertex v = mbj_pose();\n"
    "    vec3 position = v.position, normal = v.normal, lit = mbj_shade(normal);\n"
    "    vec3 ambient = mbj_ambient, emissive = mbj_emissive;\n"
    "    vec4 color = v.color, diffuse = mbj_diffuse, specular = mbj_specular;\n"
    "    mat4 projection = mbj_projection;\n"
    "    gl_Position = projection * vec4(position, 1.0);\n"
    "    v_uv = v.uv;\n"
    "    v_front_color = mbj_is_lit ? vec4(lit, 1.0) : color * diffuse;\n"
    "    v_back_color = vec4(ambient + emissive, 1.0) + specular;\n"
    "}\n";

static const char FRAGMENT[] = "varying vec2 v_uv;\n"
                               "varying vec4 v_front_color, v_back_color;\n"
                               "void main() {\n"
                               "    vec4 texel = mbj_texel(v_uv);\n"
                               "    gl_FragColor = texel * v_front_color + v_back_color;\n"
                               "}\n";

static int open_context(void) {
    const EGLint version[] = {EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE};
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    if (!eglInitialize(display, NULL, NULL)) {
        return 0;
    }
    EGLContext context = eglCreateContext(display, NULL, EGL_NO_CONTEXT, version);
    return context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context);
}

int main(void) {
    if (!open_context()) {
        fputs("there is no OpenGL ES context\n", stderr);
        return 1;
    }
    /* Each of the game's shaders must also link with the adapter's own. It prints what is wrong. */
    mbj_gl *gl = mbj_gl_create(NULL);
    int is_kept = mbj_gl_create_shader(gl, VERTEX, NULL, NULL) &&
                  mbj_gl_create_shader(gl, NULL, FRAGMENT, NULL);
    mbj_gl_destroy(gl);
    return !is_kept;
}
