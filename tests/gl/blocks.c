/* Mesa decodes the punch-through blocks that the runtime makes of a compact cut-out. */
#include "gl/screen.h"
#include "image/pixels.h"

TestSuite(blocks, .init = screen_start, .fini = screen_finish);

#ifdef TEST_GL_DESKTOP
#define VERSION "#version 150\n"
#else
#define VERSION "#version 300 es\nprecision highp float;\n"
#endif

/* One triangle over the viewport, in which each pixel copies a texel. */
static void use_copying_program(void) {
    const char *texts[] = {
        VERSION "void main() {\n"
                "    gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1);\n"
                "}",
        VERSION "uniform sampler2D image;\n"
                "out vec4 color;\n"
                "void main() { color = texelFetch(image, ivec2(gl_FragCoord.xy), 0); }"};
    GLuint program = glCreateProgram();
    for (int i = 0; i < 2; i++) {
        GLuint shader = glCreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &texts[i], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    glUseProgram(program);
    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
}

static const uint8_t *decode_with_mesa(const mbj_texture *mip) {
    GLuint textures[2], target;
    glGenTextures(2, textures);
    glBindTexture(GL_TEXTURE_2D, textures[0]);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, mip->width, mip->height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 NULL);
    glGenFramebuffers(1, &target);
    glBindFramebuffer(GL_FRAMEBUFFER, target);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, textures[0], 0);
    glViewport(0, 0, mip->width, mip->height);

    glBindTexture(GL_TEXTURE_2D, textures[1]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, mip->gl_format, mip->width, mip->height, 0,
                           (GLsizei)mip->size, mip->data);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    uint8_t *rgba = arena_alloc(job->arena, (size_t)mip->width * mip->height, TEXEL_BYTES);
    glReadPixels(0, 0, mip->width, mip->height, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    return rgba;
}

static mbj_texture unpack(const mbj_file *file, mbj_pixel_format format) {
    mbj_texture stored, texture;
    cr_assert_eq(mbj_get_texture(file, 0, 0, &stored), MBJ_OK);
    size_t bytes = mbj_unpack_texture_bytes(&stored, MBJ_FORMAT_BIT(format));
    void *memory = arena_alloc(job->arena, bytes, 1);
    cr_assert_eq(mbj_unpack_texture(&stored, MBJ_FORMAT_BIT(format), memory, bytes, &texture),
                 MBJ_OK);
    return texture;
}

/* Level 0 is exact. The colours of the others are fitted to blocks as they are made. */
Test(blocks, punch_through_has_the_texels_of_rgba8_but_for_black_holes) {
    const mbj_file *file =
        mbj_gl_file(load("mbjtool convert samples/wall-cutout.obj --compact --mipmaps"));
    mbj_texture exact = unpack(file, MBJ_PIXELS_RGBA8);
    mbj_texture blocks = unpack(file, MBJ_PIXELS_ETC2_RGB_A1);
    use_copying_program();
    do {
        const uint8_t *found = decode_with_mesa(&blocks);
        double distance = 0;
        uint32_t holes = 0;
        for (uint32_t at = 0; at < exact.size; at += TEXEL_BYTES) {
            bool is_hole = exact.data[at + ALPHA] == 0;
            cr_assert_eq(found[at + ALPHA], exact.data[at + ALPHA], "level %d", exact.level);
            for (int c = 0; c < ALPHA; c++) {
                distance += abs(found[at + c] - (is_hole ? 0 : exact.data[at + c]));
            }
            holes += is_hole;
        }
        cr_assert(exact.level > 2 || (holes > 0 && holes < exact.size / TEXEL_BYTES));
        double mean = distance / exact.size;
        cr_assert_leq(mean, exact.level == 0 ? 0 : 8, "%g at level %d", mean, exact.level);
    } while (mbj_next_texture_level(&exact) && mbj_next_texture_level(&blocks));
    cr_assert_eq(blocks.level, 6);
}
