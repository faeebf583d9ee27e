/* The shaders, in GLSL ES 1.00, and what fits them to each kind of context. */
#include "mbj_gl_private.h"

/* It has no precisions. A statement of one becomes `float;`, which declares nothing. */
static const char OLD_DESKTOP_VERSION[] = "#version 120\n"
                                          "#define precision\n"
                                          "#define lowp\n"
                                          "#define mediump\n"
                                          "#define highp\n";

static const char MODERN_VERTEX[] = "#define attribute in\n"
                                    "#define varying out\n";

static const char MODERN_FRAGMENT[] = "#define MBJ_HAS_DERIVATIVES\n"
                                      "#define varying in\n"
                                      "#define texture2D texture\n"
                                      "#define gl_FragColor mbj_fragment_color\n"
                                      "out mediump vec4 mbj_fragment_color;\n";

static const char CLASSIC_FRAGMENT[] =
    "#ifdef GL_OES_standard_derivatives\n"
    "#extension GL_OES_standard_derivatives : enable\n"
    "#endif\n"
    "#if defined(GL_OES_standard_derivatives) || !defined(GL_ES)\n"
    "#define MBJ_HAS_DERIVATIVES\n"
    "#endif\n";

/* A vertex shader's floats are highp, which the raw 16-bit attributes need. */
static const char VERTEX_PRELUDE[] =
    "attribute vec3 mbj_position, mbj_normal;\n"
    "attribute vec2 mbj_uv;\n"
    "attribute vec4 mbj_color;\n"
    "uniform mat4 mbj_projection, mbj_model_view;\n"
    "uniform mat3 mbj_normal_matrix;\n"
    "uniform vec3 mbj_light[3];\n" /* direction, colour, ambient */
    "uniform vec4 mbj_tint, mbj_uv_map, mbj_diffuse, mbj_specular;\n"
    "uniform vec3 mbj_ambient, mbj_emissive;\n"
    "uniform bool mbj_is_lit, mbj_is_sphere_map, mbj_is_solid;\n"
    "struct mbj_vertex { vec3 position; vec3 normal; vec2 uv; vec4 color; };\n"
    "#ifdef MBJ_JOINTS\n"
    "attribute vec4 mbj_joints, mbj_weights;\n"
    "uniform vec4 mbj_palette[3 * MBJ_JOINTS];\n"
    "void mbj_animate(out vec3 p, out vec3 n) {\n"
    "    vec4 x = vec4(0.0), y = x, z = x;\n"
    "    for (int i = 0; i < 4; i++) {\n"
    "        int row = 3 * int(mbj_joints[i]);\n"
    "        float weight = mbj_weights[i] / 16384.0;\n" /* MBJ_WEIGHT_ONE */
    "        x += weight * mbj_palette[row];\n"
    "        y += weight * mbj_palette[row + 1];\n"
    "        z += weight * mbj_palette[row + 2];\n"
    "    }\n"
    "    vec4 rest = vec4(mbj_position, 1.0);\n"
    "    p = vec3(dot(x, rest), dot(y, rest), dot(z, rest));\n"
    /* The inverse transpose suits any scale. Its products of rows must not underflow. */
    "    float unit = max(length(x.xyz) + length(y.xyz) + length(z.xyz), 1e-18);\n"
    "    vec3 a = x.xyz / unit, b = y.xyz / unit, c = z.xyz / unit;\n"
    "    n = mbj_normal * mat3(cross(b, c), cross(c, a), cross(a, b));\n"
    "    n = dot(a, cross(b, c)) < 0.0 ? -n : n;\n"
    "}\n"
    "#else\n"
    "attribute vec3 mbj_next_position, mbj_next_normal;\n"
    "uniform vec4 mbj_keys[2];\n" /* each one's origin, and the length of a step */
    "uniform float mbj_key_weight;\n"
    "void mbj_animate(out vec3 p, out vec3 n) {\n"
    "    p = mix(mbj_keys[0].xyz + mbj_keys[0].w * mbj_position,\n"
    "            mbj_keys[1].xyz + mbj_keys[1].w * mbj_next_position, mbj_key_weight);\n"
    "    n = mix(mbj_normal, mbj_next_normal, mbj_key_weight);\n"
    "}\n"
    "#endif\n"
    "mbj_vertex mbj_pose() {\n"
    "    vec3 p, n;\n"
    "    mbj_animate(p, n);\n"
    "    n = normalize(mbj_normal_matrix * n);\n"
    "    vec2 uv = mbj_is_sphere_map ? 0.5 + vec2(0.5, -0.5) * n.xy\n"
    "                                : mbj_uv_map.xy + mbj_uv_map.zw * mbj_uv;\n"
    "    vec4 color = mbj_tint * mbj_color / vec4(128.0, 128.0, 128.0, 255.0);\n"
    "    if (mbj_is_solid) color.a = mbj_tint.a;\n"
    "    return mbj_vertex((mbj_model_view * vec4(p, 1.0)).xyz, n, uv, color);\n"
    "}\n"
    /* The ambient light is a little stronger from above, which gives shape to the shaded side. */
    "vec3 mbj_lamps(vec3 n) {\n"
    "    return mbj_light[2] * (1.0 + 0.25 * n.y) + mbj_light[1] * max(dot(n, mbj_light[0]), "
    "0.0);\n"
    "}\n"
    "vec3 mbj_shade(vec3 n) {\n"
    "    if (!mbj_is_lit) return min(mbj_emissive + mbj_diffuse.rgb, 1.0);\n"
    "    float facing = max(dot(n, normalize(mbj_light[0] + vec3(0.0, 0.0, 1.001))), 1e-4);\n"
    "    float gleam = mbj_specular.a > 0.0 ? 0.73 * pow(facing, mbj_specular.a) : 0.0;\n"
    "    return min(mbj_emissive + 0.125 * mbj_light[2] * mbj_ambient + mbj_lamps(n) * "
    "mbj_diffuse.rgb\n"
    "               + gleam * mbj_light[1] * mbj_specular.rgb, 1.0);\n"
    "}\n"
    "#line 1\n";

/* A solid material writes an alpha of 1, or a page would show through a canvas. */
static const char FRAGMENT_PRELUDE[] = "#ifdef GL_ES\n"
                                       "#ifdef GL_FRAGMENT_PRECISION_HIGH\n"
                                       "precision highp float;\n" /* for a place in a large atlas */
                                       "#else\n"
                                       "precision mediump float;\n"
                                       "#endif\n"
                                       "#endif\n"
                                       "uniform sampler2D mbj_image;\n"
                                       "uniform float mbj_cutoff;\n"
                                       "uniform bool mbj_holes_are_black, mbj_is_solid;\n"
                                       "vec4 mbj_texel(vec2 uv) {\n"
                                       "    vec4 texel = texture2D(mbj_image, uv);\n"
                                       "#ifdef MBJ_DISCARDS\n"
                                       "    if (texel.a <= mbj_cutoff) discard;\n"
                                       "    if (mbj_holes_are_black) texel.rgb /= texel.a;\n"
                                       "#endif\n"
                                       "    if (mbj_is_solid) texel.a = 1.0;\n"
                                       "    return texel;\n"
                                       "}\n"
                                       "#line 1\n";

static const char OWN_VERTEX[] =
    "varying vec2 v_uv;\n"
    "varying vec4 v_front_color, v_back_color;\n"
    "void main() {\n"
    "    mbj_vertex v = mbj_pose();\n"
    "    gl_Position = mbj_projection * vec4(v.position, 1.0);\n"
    "    v_uv = v.uv;\n"
    "    v_front_color = v.color * vec4(mbj_shade(v.normal), mbj_diffuse.a);\n"
    "    v_back_color = v.color * vec4(mbj_shade(-v.normal), mbj_diffuse.a);\n"
    "}\n";

static const char OWN_FRAGMENT[] =
    "varying vec2 v_uv;\n"
    "varying vec4 v_front_color, v_back_color;\n"
    "void main() {\n"
    "    gl_FragColor = mbj_texel(v_uv) * (gl_FrontFacing ? v_front_color : v_back_color);\n"
    "}\n";

static const char *const ATTRIBUTE_NAMES[MBJ_GL_ATTRIBUTES] = {
    "mbj_position", "mbj_normal", "mbj_next_position", "mbj_next_normal", "mbj_joints",
    "mbj_weights",  "mbj_uv",     "mbj_color"};

static const char *const UNIFORM_NAMES[MBJ_GL_UNIFORMS] = {
    "mbj_projection", "mbj_light",          "mbj_model_view",    "mbj_normal_matrix",
    "mbj_tint",       "mbj_keys",           "mbj_key_weight",    "mbj_palette",
    "mbj_uv_map",     "mbj_diffuse",        "mbj_ambient",       "mbj_emissive",
    "mbj_specular",   "mbj_is_lit",         "mbj_is_sphere_map", "mbj_is_solid",
    "mbj_cutoff",     "mbj_holes_are_black"};

enum { SHADER_PIECES = 5, LOG_BYTES = 512 };

static int has_modern_shaders(const mbj_gl *gl) {
    return gl->version >= (gl->is_es ? 30 : 32);
}

static const char *version_line(const mbj_gl *gl) {
    if (gl->is_es) {
        return has_modern_shaders(gl) ? "#version 300 es\n" : "#version 100\n";
    }
    return has_modern_shaders(gl) ? "#version 150\n" : OLD_DESKTOP_VERSION;
}

static int attach_shader(const mbj_gl *gl, GLuint program, GLenum type, const char **pieces) {
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, SHADER_PIECES, pieces, NULL);
    glCompileShader(shader);
    GLint is_compiled = GL_FALSE;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &is_compiled);
    if (!is_compiled) {
        char log[LOG_BYTES] = "";
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        mbj_gl_fail(gl,
                    type == GL_VERTEX_SHADER ? "a vertex shader is wrong"
                                             : "a fragment shader is wrong",
                    log);
    }
    glAttachShader(program, shader);
    glDeleteShader(shader); /* once the program goes */
    return is_compiled;
}

static int link_program(const mbj_gl *gl, const mbj_gl_shader *shader, int variant,
                        GLuint program) {
    char joints[] = "#define MBJ_JOINTS   \n";
    char *units = joints + sizeof joints - 3;
    units[0] = (char)('0' + gl->most_joints % 10);
    units[-1] = (char)(gl->most_joints < 10 ? ' ' : '0' + gl->most_joints / 10);
    int is_modern = has_modern_shaders(gl);
    const char *vertex[SHADER_PIECES] = {version_line(gl), is_modern ? MODERN_VERTEX : "",
                                         variant & MBJ_GL_SKINNING ? joints : "", VERTEX_PRELUDE,
                                         shader->vertex};
    const char *fragment[SHADER_PIECES] = {
        version_line(gl), is_modern ? MODERN_FRAGMENT : CLASSIC_FRAGMENT,
        variant & MBJ_GL_DISCARDING ? "#define MBJ_DISCARDS\n" : "", FRAGMENT_PRELUDE,
        shader->fragment};
    if (!attach_shader(gl, program, GL_VERTEX_SHADER, vertex) ||
        !attach_shader(gl, program, GL_FRAGMENT_SHADER, fragment)) {
        return 0;
    }
    for (GLuint attribute = 0; attribute < MBJ_GL_ATTRIBUTES; attribute++) {
        glBindAttribLocation(program, attribute, ATTRIBUTE_NAMES[attribute]);
    }
    glLinkProgram(program);
    GLint is_linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &is_linked);
    if (!is_linked) {
        char log[LOG_BYTES] = "";
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        return mbj_gl_fail(gl, "a shader does not link", log);
    }
    return 1;
}

const mbj_gl_program *mbj_gl_need_program(mbj_gl *gl, mbj_gl_shader *shader, int variant) {
    mbj_gl_program *program = &shader->programs[variant];
    if (!program->name && !program->has_failed) {
        program->name = glCreateProgram();
        program->has_failed = !link_program(gl, shader, variant, program->name);
        for (int u = 0; u < MBJ_GL_UNIFORMS && !program->has_failed; u++) {
            program->uniforms[u] = glGetUniformLocation(program->name, UNIFORM_NAMES[u]);
        }
    }
    return program->has_failed ? NULL : program;
}

mbj_gl_shader *mbj_gl_create_shader(mbj_gl *gl, const char *vertex, const char *fragment,
                                    void (*set_uniforms)(void *context, unsigned program)) {
    mbj_gl_shader *shader = gl ? (mbj_gl_shader *)mbj_gl_allocate(gl, 1, sizeof *shader) : NULL;
    if (!shader) {
        return NULL;
    }
    shader->vertex = vertex ? vertex : OWN_VERTEX;
    shader->fragment = fragment ? fragment : OWN_FRAGMENT;
    shader->set_uniforms = set_uniforms;
    if (!mbj_gl_need_program(gl, shader, 0)) {
        glDeleteProgram(shader->programs[0].name);
        mbj_gl_release(gl, shader);
        return NULL;
    }
    shader->next = gl->shaders;
    gl->shaders = shader;
    return shader;
}

void mbj_gl_use_shader(mbj_gl *gl, mbj_gl_shader *shader) {
    if (gl) {
        gl->shader = shader ? shader : gl->own_shader;
    }
}
