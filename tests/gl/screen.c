#include "gl/screen.h"

#include "image/file.h"
#include "image/pixels.h"

#include <EGL/egl.h>
#include <stdlib.h>

mbj_gl *gl;
mbj_gl_camera camera;
size_t blocks_held, allocations_left = SIZE_MAX;
static Buffer reports;

/* Mesa keeps memory to the end. The adapter's is counted here. */
const char *__asan_default_options(void) {
    return "detect_leaks=0";
}

void open_context(bool is_oldest) {
    setenv("EGL_PLATFORM", "surfaceless", 1);
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    if (is_oldest) {
        setenv("MESA_GLES_VERSION_OVERRIDE", "2.0", 1);
        setenv("MESA_GL_VERSION_OVERRIDE", "2.1", 1);
    }
#ifdef TEST_GL_DESKTOP
    const EGLint api = EGL_OPENGL_API, kind = EGL_OPENGL_BIT, minor = is_oldest ? 1 : 3;
#else
    const EGLint api = EGL_OPENGL_ES_API, kind = EGL_OPENGL_ES2_BIT, minor = 0;
#endif
    const EGLint wishes[] = {EGL_SURFACE_TYPE,
                             EGL_PBUFFER_BIT,
                             EGL_RENDERABLE_TYPE,
                             kind,
                             EGL_RED_SIZE,
                             8,
                             EGL_ALPHA_SIZE,
                             8,
                             EGL_DEPTH_SIZE,
                             24,
                             EGL_NONE};
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, is_oldest ? 2 : 3,
                              EGL_CONTEXT_MINOR_VERSION, minor, EGL_NONE};
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLConfig configs[64];
    EGLint count = 0, red = 0, i = 0;
    cr_assert(eglInitialize(display, NULL, NULL) && eglBindAPI(api));
    cr_assert(eglChooseConfig(display, wishes, configs, COUNT_OF(configs), &count));
    while (i < count && eglGetConfigAttrib(display, configs[i], EGL_RED_SIZE, &red) && red != 8) {
        i++;
    }
    cr_assert_lt(i, count);
    EGLSurface surface = eglCreatePbufferSurface(
        display, configs[i], (EGLint[]){EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE});
    cr_assert(eglMakeCurrent(display, surface, surface,
                             eglCreateContext(display, configs[i], EGL_NO_CONTEXT, version)));
}

static void *allocate(void *context, size_t bytes) {
    (void)context;
    if (allocations_left-- == 0) {
        return NULL;
    }
    blocks_held++;
    return malloc(bytes);
}

static void release(void *context, void *memory) {
    (void)context;
    blocks_held--;
    free(memory);
}

static void report(void *context, const char *problem, const char *subject) {
    buffer_printf(context, "%s: %s\n", problem, subject);
}

void create_adapter(void) {
    reports = (Buffer){.arena = job->arena};
    gl = mbj_gl_create(&(mbj_gl_options){
        .allocate = allocate, .release = release, .report = report, .context = &reports});
    /* From just below the floor, where the shadow that only `render` draws cannot be seen. */
    camera = (mbj_gl_camera){
        {60, -2, 104}, .yaw = 30, .pitch = -14, .field_of_view = 30, .near_plane = 1};
}

void screen_start(void) {
    harness_start();
    open_context(false);
    create_adapter();
}

void screen_finish(void) {
    mbj_gl_destroy(gl);
    /* Criterion does not count an assertion that fails here. */
    if (blocks_held > 0 || reports.size > 0 || glGetError() != GL_NO_ERROR) {
        cr_log_error("%zu blocks are held; reported: %s", blocks_held, buffer_text(&reports));
        abort();
    }
    fixture_finish();
}

mbj_gl_asset *load(const char *command) {
    assert_ok(run("%s -o a.mbj", command));
    return mbj_gl_load_file(gl, "a.mbj");
}

void assert_reported(const char *text) {
    assert_holds(buffer_text(&reports), text);
    reports = (Buffer){.arena = job->arena};
}

void begin_picture(void) {
    float view[16], projection[16];
    mbj_gl_camera_matrices(&camera, 1, view, projection);
    glViewport(0, 0, SIDE, SIDE);
    glClearColor(0.35F, 0.39F, 0.49F, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    mbj_gl_begin(gl, view, projection);
}

Image end_picture(void) {
    mbj_gl_end(gl);
    Image picture = image_blank(job->arena, SIDE, SIDE);
    for (int y = 0; y < SIDE; y++) {
        glReadPixels(0, SIDE - 1 - y, SIDE, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                     image_texel(&picture, 0, y));
    }
    cr_assert_eq(glGetError(), GL_NO_ERROR);
    return picture;
}

Image picture_of(mbj_gl_instance *instance) {
    begin_picture();
    mbj_gl_draw(instance, NULL);
    return end_picture();
}

Image rendered(const char *arguments) {
    const float *eye = camera.target;
    assert_ok(run("mbjtool render a.mbj --size %d --eye %g,%g,%g --yaw %g --pitch %g %s -o a.png",
                  SIDE, eye[0], eye[1], eye[2], camera.yaw, camera.pitch, arguments));
    Image picture;
    assert_ok(image_decode(job, "a.png", read_bytes("a.png"), &picture));
    return picture;
}

/* Only `render` smooths edges, and its background has a gradient. */
int wrong_blocks(Image a, Image b) {
    enum { BLOCK = 4, MOST_DIFFERENCE = 32 };
    int count = 0;
    for (uint32_t block = 0; block < SIDE / BLOCK * SIDE / BLOCK; block++) {
        int differences[3] = {0};
        for (uint32_t i = 0; i < BLOCK * BLOCK * 3; i++) {
            uint32_t x = block % (SIDE / BLOCK) * BLOCK + i / 3 % BLOCK;
            uint32_t y = block / (SIDE / BLOCK) * BLOCK + i / 3 / BLOCK;
            differences[i % 3] += image_texel(&a, x, y)[i % 3] - image_texel(&b, x, y)[i % 3];
        }
        int most = MOST_DIFFERENCE * BLOCK * BLOCK;
        count +=
            abs(differences[0]) > most || abs(differences[1]) > most || abs(differences[2]) > most;
    }
    return count;
}

uint32_t pixel_at(Image picture, uint32_t x, uint32_t y) {
    const uint8_t *rgb = image_texel(&picture, x, y);
    return (uint32_t)rgb[0] << 16 | rgb[1] << 8 | rgb[2];
}
