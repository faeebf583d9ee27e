/* Compiles the shaders, uploads textures in a format that the GPU takes, and sets the uniforms. */
#include "shaders.h"
#include "viewer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { OTHER_UNIFORM_VECTORS = 20 }; /* beside the palette, with room for the shader's constants */

static void attach_shader(GLuint program, GLenum type, int count, const char *const *pieces) {
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, count, pieces, NULL);
    glCompileShader(shader);
    GLint is_compiled = GL_FALSE;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &is_compiled);
    if (!is_compiled) { /* the program's log would not say why */
        char log[1024] = "";
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        die("shaders", log);
    }
    glAttachShader(program, shader);
}

static GLuint make_program(const char *pose, int most_joints) {
    static const char *const NAMES[ATTRIBUTE_COUNT] = {
        "position", "normal", "next_position", "next_normal", "joints", "weights", "uv", "color"};
    char definition[64];
    snprintf(definition, sizeof definition, "#define MOST_JOINTS %d\n", most_joints);
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, 3, (const char *[]){definition, VERTEX_MAIN, pose});
    attach_shader(program, GL_FRAGMENT_SHADER, 1, (const char *[]){FRAGMENT_MAIN});
    for (GLuint attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++) {
        glBindAttribLocation(program, attribute, NAMES[attribute]);
    }
    glLinkProgram(program);
    GLint is_linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &is_linked);
    if (!is_linked) {
        char log[1024] = "";
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        die("shaders", log);
    }
    return program;
}

static uint32_t list_formats(void) {
    GLint count = 0;
    glGetIntegerv(GL_NUM_COMPRESSED_TEXTURE_FORMATS, &count);
    GLint *compressed = allocate((size_t)count * sizeof *compressed);
    glGetIntegerv(GL_COMPRESSED_TEXTURE_FORMATS, compressed);
    uint32_t formats = mbj_gl_formats(compressed, count);
    free(compressed);
    return formats;
}

static void upload_mip(const mbj_texture *mip) {
    if (mip->gl_type) {
        glTexImage2D(GL_TEXTURE_2D, mip->level, (GLint)mip->gl_format, mip->width, mip->height, 0,
                     mip->gl_format, mip->gl_type, mip->data);
    } else {
        glCompressedTexImage2D(GL_TEXTURE_2D, mip->level, mip->gl_format, mip->width, mip->height,
                               0, (GLsizei)mip->size, mip->data);
    }
}

static GLuint new_texture(bool repeats, bool has_mipmaps) {
    GLuint name = 0;
    glGenTextures(1, &name);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, repeats ? GL_REPEAT : GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, repeats ? GL_REPEAT : GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    has_mipmaps ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
    return name;
}

static GLuint upload_texture(Gpu *gpu, int index, uint32_t formats) {
    mbj_texture stored, mip;
    if (mbj_get_texture(gpu->file, index, 0, &stored) != MBJ_OK) {
        return gpu->white;
    }
    GLuint name = new_texture(stored.repeats, stored.level_count > 1);
    size_t bytes = mbj_unpack_bytes(&stored, formats);
    void *memory = allocate(bytes);
    mbj_result result = mbj_unpack_texture(&stored, formats, memory, bytes, &mip);
    if (result == MBJ_OK) {
        gpu->last_format = mip.gl_format;
        do {
            upload_mip(&mip);
        } while (mbj_next_texture_level(&mip));
    }
    free(memory);
    if (result == MBJ_OK && glGetError() == GL_NO_ERROR) {
        return name;
    }
    bool is_unfit = result == MBJ_OK || result == MBJ_ERROR_NOT_FOUND;
    fprintf(stderr, "mbj-viewer: texture %d: %s\n", index,
            is_unfit ? "this GPU cannot take its format" : mbj_result_text(result));
    return gpu->white;
}

Gpu gpu_create(const mbj_file *file, uint32_t hidden_formats) {
    GLint vectors = 0;
    glGetIntegerv(GL_MAX_VERTEX_UNIFORM_VECTORS, &vectors);
    int room = (vectors - OTHER_UNIFORM_VECTORS) / 3;
    Gpu gpu = {.file = file, .most_joints = room < MOST_GPU_JOINTS ? room : MOST_GPU_JOINTS};
    gpu.key_program = make_program(POSE_BY_KEYS, 0);
    gpu.skinning_program = make_program(POSE_BY_JOINTS, gpu.most_joints);

    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    gpu.white = new_texture(false, false);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "\xFF\xFF\xFF");
    gpu.textures = allocate((size_t)file->texture_count * sizeof(GLuint));
    uint32_t formats = list_formats() & ~hidden_formats;
    for (int index = 0; index < file->texture_count; index++) {
        gpu.textures[index] = upload_texture(&gpu, index, formats);
    }
    glEnable(GL_CULL_FACE);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    return gpu;
}

Matrix axes_at(float yaw, float pitch) {
    float sin_yaw = sinf(yaw * RADIANS_PER_DEGREE);
    float cos_yaw = cosf(yaw * RADIANS_PER_DEGREE);
    float sin_pitch = sinf(pitch * RADIANS_PER_DEGREE);
    float cos_pitch = cosf(pitch * RADIANS_PER_DEGREE);
    return (Matrix){{{cos_yaw, 0, -sin_yaw, 0},
                     {-sin_yaw * sin_pitch, cos_pitch, -cos_yaw * sin_pitch, 0},
                     {sin_yaw * cos_pitch, sin_pitch, cos_yaw * cos_pitch, 0}}};
}

Matrix view_matrix(const Camera *camera, const float position[3], float yaw) {
    Matrix axes = axes_at(camera->yaw, camera->pitch);
    Matrix view = axes_at(camera->yaw - yaw, camera->pitch);
    for (int row = 0; row < 3; row++) {
        for (int i = 0; i < 3; i++) {
            view.rows[row][3] += axes.rows[row][i] * (position[i] - camera->eye[i]);
        }
    }
    return view;
}

/* A game would look each location up once. */
GLint gpu_uniform(const Gpu *gpu, const char *name) {
    return glGetUniformLocation(gpu->program, name);
}

/* Picks a program, and leaves each attribute that a model may lack at a neutral constant. */
void gpu_use(Gpu *gpu, GLuint program, const Matrix *view, const float tint[3]) {
    const Camera *camera = &gpu->camera;
    float zoom = 1 / tanf(camera->field_of_view / 2 * RADIANS_PER_DEGREE);
    float aspect = (float)camera->width / (float)camera->height;
    gpu->program = program;
    glUseProgram(program);
    glUniform3f(gpu_uniform(gpu, "lens"), zoom / aspect, zoom, camera->near);
    glUniform4fv(gpu_uniform(gpu, "view"), 3, view->rows[0]);
    glUniform3fv(gpu_uniform(gpu, "tint"), 1, tint);
    glUniform1i(gpu_uniform(gpu, "shows_normals"), gpu->shows_normals);
    for (GLuint attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++) {
        glDisableVertexAttribArray(attribute);
    }
    glVertexAttrib3f(NORMAL, 0, 0, 1);
    glVertexAttrib3f(NEXT_NORMAL, 0, 0, 1);
    glVertexAttrib4f(WEIGHTS, MBJ_WEIGHT_ONE, 0, 0, 0);
    glVertexAttrib4f(COLOR, 128, 128, 128, 255);
}

static float share(uint8_t byte) {
    return (float)byte / 255;
}

void gpu_material(const Gpu *gpu, const mbj_material *material, int texture, bool is_lit) {
    const uint8_t *diffuse = material->diffuse;
    const uint8_t *emissive = material->emissive;
    glUniform4f(gpu_uniform(gpu, "diffuse"), share(diffuse[0]), share(diffuse[1]),
                share(diffuse[2]), share(diffuse[3]));
    glUniform3f(gpu_uniform(gpu, "emissive"), share(emissive[0]), share(emissive[1]),
                share(emissive[2]));
    glUniform1f(gpu_uniform(gpu, "cutoff"),
                material->blend == MBJ_BLEND_OPAQUE ? -1 : share(material->alpha_cutoff));
    glUniform1i(gpu_uniform(gpu, "is_lit"), is_lit);
    glUniform1i(gpu_uniform(gpu, "is_sphere_map"), material->is_sphere_map);
    (material->is_double_sided ? glDisable : glEnable)(GL_CULL_FACE);
    bool is_plain = texture == MBJ_NONE || gpu->shows_normals;
    glBindTexture(GL_TEXTURE_2D, is_plain ? gpu->white : gpu->textures[texture]);
    glBlendFunc(GL_SRC_ALPHA,
                material->blend == MBJ_BLEND_ADDITIVE ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
}
