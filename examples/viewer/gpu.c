/* Compiles the shaders, and uploads textures just as the file stores them. */
#include "gpu.h"

#include "shaders.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OTHER_UNIFORM_VECTORS = 20 }; /* with room for the shader's constants */

_Noreturn void die(const char *what, const char *why) {
    fprintf(stderr, "mbj-viewer: %s: %s\n", what, why);
    exit(EXIT_FAILURE);
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size ? size : 1);
    if (!memory) {
        die("memory", "there is not enough");
    }
    return memory;
}

static void attach_shader(GLuint program, GLenum type, const char *prelude, const char *source) {
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 2, (const char *[]){prelude, source}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

static GLuint make_program(const char *prelude) {
    static const char *const NAMES[ATTRIBUTE_COUNT] = {
        "position", "normal", "next_position", "next_normal", "joints", "weights", "uv", "color"};
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, prelude, VERTEX_SHADER);
    attach_shader(program, GL_FRAGMENT_SHADER, prelude, FRAGMENT_SHADER);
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

/* Returns whether the GPU took it. */
static bool upload_level(const mbj_texture *texture, int level) {
    if (texture->gl_type) {
        glTexImage2D(GL_TEXTURE_2D, level, (GLint)texture->gl_format, texture->width,
                     texture->height, 0, texture->gl_format, texture->gl_type, texture->data);
    } else if (texture->gl_format) {
        glCompressedTexImage2D(GL_TEXTURE_2D, level, texture->gl_format, texture->width,
                               texture->height, 0, (GLsizei)texture->size, texture->data);
    } else if (texture->palette) {
        uint8_t *rgba = allocate(texture->size, 4);
        for (size_t i = 0; i < texture->size; i++) {
            memcpy(&rgba[4 * i], &texture->palette[4 * texture->data[i]], 4);
        }
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA, texture->width, texture->height, 0, GL_RGBA,
                     GL_UNSIGNED_BYTE, rgba);
        free(rgba);
    } else {
        return false; /* a PNG: a game would decode it here */
    }
    return glGetError() == GL_NO_ERROR;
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

static GLuint upload_texture(const Gpu *gpu, int index) {
    mbj_texture texture;
    if (mbj_get_texture(gpu->file, index, 0, &texture) != MBJ_OK) {
        return gpu->white;
    }
    int level_count = texture.level_count;
    GLuint name = new_texture(texture.repeats, level_count > 1);
    for (int level = 0; level < level_count; level++) {
        if (mbj_get_texture(gpu->file, index, level, &texture) != MBJ_OK ||
            !upload_level(&texture, level)) {
            fprintf(stderr, "mbj-viewer: texture %d: this GPU cannot take its format\n", index);
            return gpu->white;
        }
    }
    return name;
}

void gpu_init(Gpu *gpu, const mbj_file *file) {
    GLint vectors = 0;
    glGetIntegerv(GL_MAX_VERTEX_UNIFORM_VECTORS, &vectors);
    int most_joints = (vectors - OTHER_UNIFORM_VECTORS) / 3;
    *gpu = (Gpu){.file = file,
                 .most_joints = most_joints < MOST_GPU_JOINTS ? most_joints : MOST_GPU_JOINTS};
    char prelude[64];
    snprintf(prelude, sizeof prelude, "#define MOST_JOINTS %d\n", gpu->most_joints);
    gpu->skin_program = make_program(prelude);
    gpu->key_program = make_program("");

    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    gpu->white = new_texture(false, false);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "\xFF\xFF\xFF");
    gpu->textures = allocate((size_t)file->texture_count, sizeof *gpu->textures);
    for (int index = 0; index < file->texture_count; index++) {
        gpu->textures[index] = upload_texture(gpu, index);
    }
    glEnable(GL_CULL_FACE);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
}

void gpu_free(Gpu *gpu) {
    free(gpu->textures); /* the GL objects go with the context */
}

/* A game would look each location up once. */
void gpu_vectors(const Gpu *gpu, const char *name, int count, const float *values) {
    glUniform4fv(glGetUniformLocation(gpu->program, name), count, values);
}

void gpu_use(Gpu *gpu, GLuint program, const Camera *camera, const Matrix *view) {
    gpu->program = program;
    glUseProgram(program);
    float zoom = 1 / tanf(camera->field_of_view / 2 * RADIANS_PER_DEGREE);
    float aspect = (float)camera->width / (float)camera->height;
    gpu_vectors(gpu, "lens", 1, (float[]){zoom / aspect, zoom, camera->near, 0});
    gpu_vectors(gpu, "view", 3, view->rows[0]);
    for (GLuint attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++) {
        glDisableVertexAttribArray(attribute);
    }
    glVertexAttrib3f(NORMAL, 0, 0, 1);
    glVertexAttrib3f(NEXT_NORMAL, 0, 0, 1);
    glVertexAttrib4f(WEIGHTS, MBJ_WEIGHT_ONE, 0, 0, 0);
    glVertexAttrib4f(COLOR, 128, 128, 128, 255);
}

void gpu_material(const Gpu *gpu, const mbj_material *material, int texture, bool is_lit) {
    float colors[4][4] = {{0}};
    for (int i = 0; i < 3; i++) {
        colors[0][i] = (float)material->diffuse[i] / 255;
        colors[1][i] = (float)material->ambient[i] / 255;
        colors[2][i] = (float)material->specular[i] / 255;
        colors[3][i] = (float)material->emissive[i] / 255;
    }
    colors[0][3] = (float)material->diffuse[3] / 255;
    colors[2][3] = material->shininess;
    float cutoff = material->blend == MBJ_BLEND_OPAQUE ? -1 : (float)material->alpha_cutoff / 255;
    gpu_vectors(gpu, "colors", 4, colors[0]);
    gpu_vectors(gpu, "cutoff", 1, (float[]){cutoff, 0, 0, 0});
    gpu_vectors(gpu, "switches", 1,
                (float[]){is_lit, (float)material->is_sphere_map, gpu->shows_normals, 0});
    bool is_plain = texture == MBJ_NONE || gpu->shows_normals;
    glBindTexture(GL_TEXTURE_2D, is_plain ? gpu->white : gpu->textures[texture]);
    glBlendFunc(GL_SRC_ALPHA,
                material->blend == MBJ_BLEND_ADDITIVE ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
}

GLuint gpu_buffer(GLenum target, const void *data, size_t size) {
    GLuint buffer = 0;
    if (data) {
        glGenBuffers(1, &buffer);
        glBindBuffer(target, buffer);
        glBufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    }
    return buffer;
}

void gpu_attribute(GLuint attribute, GLuint buffer, int values, GLenum type, size_t first_vertex) {
    if (buffer) {
        size_t value_bytes = type == GL_SHORT || type == GL_UNSIGNED_SHORT ? 2 : 1;
        size_t offset = first_vertex * (size_t)values * value_bytes;
        glBindBuffer(GL_ARRAY_BUFFER, buffer);
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes offsets as pointers */
        glVertexAttribPointer(attribute, values, type, GL_FALSE, 0, (const void *)offset);
        glEnableVertexAttribArray(attribute);
    }
}
