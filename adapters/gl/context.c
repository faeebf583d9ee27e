/* The adapter's memory and reports, and what it learns of a context. */
#include "mbj_gl_private.h"

#ifndef MBJ_GL_NO_STDLIB
#include <stdio.h>
#include <stdlib.h>

static void *allocate_by_malloc(void *context, size_t bytes) {
    (void)context;
    return malloc(bytes);
}

static void release_by_free(void *context, void *memory) {
    (void)context;
    free(memory);
}

static void report_to_stderr(void *context, const char *problem, const char *subject) {
    (void)context;
    fprintf(stderr, "mbj: %s%s%s\n", problem, subject[0] ? ": " : "", subject);
}
#else
#define allocate_by_malloc NULL
#define release_by_free NULL
#define report_to_stderr NULL
#endif

/* Not every header has both. */
enum { UNIFORM_VECTORS_OF_ES = 0x8DFB, UNIFORM_COMPONENTS_OF_DESKTOP = 0x8B4A };

/* Beside the palette. Any GPU has 128, which leaves room for 32 joints. */
enum { OTHER_UNIFORM_VECTORS = 32 };

int mbj_gl_fail(const mbj_gl *gl, const char *problem, const char *subject) {
    if (gl->options.report) {
        gl->options.report(gl->options.context, problem, subject ? subject : "");
    }
    return 0;
}

void *mbj_gl_allocate(mbj_gl *gl, size_t count, size_t size) {
    size_t bytes = count * size;
    int fits = size == 0 || count <= SIZE_MAX / size;
    uint8_t *memory =
        fits ? (uint8_t *)gl->options.allocate(gl->options.context, bytes ? bytes : 1) : NULL;
    if (!memory) {
        mbj_gl_fail(gl, "there is not enough memory", NULL);
        return NULL;
    }
    for (size_t i = 0; i < bytes; i++) {
        memory[i] = 0;
    }
    return memory;
}

void mbj_gl_release(mbj_gl *gl, void *memory) {
    if (memory) {
        gl->options.release(gl->options.context, memory);
    }
}

void mbj_gl_bind_vertex_array(const mbj_gl *gl, int is_bound) {
#ifdef MBJ_GL_VERTEX_ARRAYS
    if (gl->vertex_array) {
        glBindVertexArray(is_bound ? gl->vertex_array : 0);
    }
#else
    (void)gl;
    (void)is_bound;
#endif
}

static int holds_text(const GLubyte *text, const char *part) {
    for (; text && *text; text++) {
        int length = 0;
        while (part[length] && text[length] == (GLubyte)part[length]) {
            length++;
        }
        if (!part[length]) {
            return 1;
        }
    }
    return 0;
}

/* From such as "OpenGL ES 3.2 Mesa" or "4.6.0". */
static int version_number(const GLubyte *text) {
    for (; text && text[0] && text[1] && text[2]; text++) {
        if (text[0] >= '1' && text[0] <= '9' && text[1] == '.') {
            return 10 * (text[0] - '0') + text[2] - '0';
        }
    }
    return 0;
}

static GLint get_integer(GLenum name) {
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

static int find_formats(mbj_gl *gl) {
    GLint count = get_integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS);
    int32_t *formats = (int32_t *)mbj_gl_allocate(gl, (size_t)count, sizeof(int32_t));
    if (!formats) {
        return 0;
    }
    if (count > 0) {
        glGetIntegerv(GL_COMPRESSED_TEXTURE_FORMATS, formats);
    }
    gl->formats = mbj_formats_from_gl(formats, count) & ~gl->options.excluded_formats;
    mbj_gl_release(gl, formats);
    return 1;
}

static int examine_context(mbj_gl *gl) {
    const GLubyte *version = glGetString(GL_VERSION);
    gl->is_es = holds_text(version, "OpenGL ES");
    gl->version = version_number(version);
    if (gl->version < 20) {
        return mbj_gl_fail(gl, "no context of OpenGL 2 or OpenGL ES 2, or later, is current", NULL);
    }
    gl->has_full_npot = !gl->is_es || gl->version >= 30 ||
                        holds_text(glGetString(GL_EXTENSIONS), "OES_texture_npot");
    GLint vectors = gl->is_es ? get_integer(UNIFORM_VECTORS_OF_ES)
                              : get_integer(UNIFORM_COMPONENTS_OF_DESKTOP) / 4;
    int room = (vectors - OTHER_UNIFORM_VECTORS) / 3;
    gl->most_joints = room < 1 ? 1 : room < MBJ_GL_MOST_JOINTS ? room : MBJ_GL_MOST_JOINTS;
    return find_formats(gl);
}

static void make_shared_objects(mbj_gl *gl) {
    static const uint8_t white[] = {255, 255, 255, 255};
    static const int16_t square[] = {0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 0, /* positions */
                                     0, 0, 0, 1, 1, 0, 1, 1};
    gl->vertex_array = 0;
#ifdef MBJ_GL_VERTEX_ARRAYS
    if (gl->version >= 30) {
        glGenVertexArrays(1, &gl->vertex_array);
    }
#endif
    gl->white = mbj_gl_new_texture(0, 0);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, white);
    glBindTexture(GL_TEXTURE_2D, 0);
    glGenBuffers(1, &gl->square);
    glBindBuffer(GL_ARRAY_BUFFER, gl->square);
    glBufferData(GL_ARRAY_BUFFER, sizeof square, square, GL_STATIC_DRAW);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
}

int mbj_gl_restore(mbj_gl *gl) {
    if (!gl || !examine_context(gl)) {
        return 0;
    }
    make_shared_objects(gl);
    gl->is_drawing = 0;
    for (mbj_gl_shader *shader = gl->shaders; shader; shader = shader->next) {
        for (int variant = 0; variant < MBJ_GL_VARIANTS; variant++) {
            shader->programs[variant].name = 0;
            shader->programs[variant].has_failed = 0;
        }
    }
    for (mbj_gl_asset *asset = gl->assets; asset; asset = asset->next) {
        mbj_gl_restore_asset(asset);
    }
    return 1;
}

mbj_gl *mbj_gl_create(const mbj_gl_options *options) {
    static const mbj_gl blank = {0};
    mbj_gl start = blank;
    if (options) {
        start.options = *options;
    }
    if (!start.options.report) {
        start.options.report = report_to_stderr;
    }
    if (!start.options.allocate && !start.options.release) {
        start.options.allocate = allocate_by_malloc;
        start.options.release = release_by_free;
    }
    if (!start.options.allocate || !start.options.release) {
        mbj_gl_fail(&start, "the options need both `allocate` and `release`", NULL);
        return NULL;
    }
    if (!(start.options.pixel_error > 0)) {
        start.options.pixel_error = 1;
    }
    mbj_gl *gl = (mbj_gl *)mbj_gl_allocate(&start, 1, sizeof *gl);
    if (!gl) {
        return NULL;
    }
    *gl = start;
    if (!mbj_gl_restore(gl)) {
        mbj_gl_release(&start, gl);
        return NULL;
    }
    gl->shader = gl->own_shader = mbj_gl_create_shader(gl, NULL, NULL, NULL);
    if (!gl->shader) {
        mbj_gl_destroy(gl);
        return NULL;
    }
    return gl;
}

void mbj_gl_destroy(mbj_gl *gl) {
    if (!gl) {
        return;
    }
    while (gl->assets) {
        mbj_gl_unload(gl->assets);
    }
    while (gl->shaders) {
        mbj_gl_shader *shader = gl->shaders;
        gl->shaders = shader->next;
        for (int variant = 0; variant < MBJ_GL_VARIANTS; variant++) {
            glDeleteProgram(shader->programs[variant].name);
        }
        mbj_gl_release(gl, shader);
    }
    glDeleteTextures(1, &gl->white);
    glDeleteBuffers(1, &gl->square);
#ifdef MBJ_GL_VERTEX_ARRAYS
    if (gl->vertex_array) {
        glDeleteVertexArrays(1, &gl->vertex_array);
    }
#endif
    mbj_gl_release(gl, gl->waiting);
    mbj_gl_release(gl, gl);
}
