/* Shows an MBJ file's models or walks its level, with SDL2 and the drawing adapter. */
#include "mbj_gl_preview.h"
#include "options.h"

#include <GLES2/gl2.h>
#include <SDL.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>

enum { WINDOW_WIDTH = 800, WINDOW_HEIGHT = 600, DEGREES_PER_SECOND = 100, UNITS_PER_SECOND = 2500 };
enum { SHADINGS = MBJ_GL_NORMALS + 1 };

static const float FADE_SECONDS = 0.2F;

typedef struct {
    SDL_Window *window;
    mbj_gl *gl;
    mbj_gl_asset *asset;
    mbj_gl_instance *instance; /* NULL in a level */
    mbj_gl_level level;
    mbj_gl_camera camera;
    mbj_gl_shader *shaders[SHADINGS];
    int shading;
    char status[128];
} Viewer;

static SDL_Window *open_window(void) {
    if (SDL_Init(SDL_INIT_VIDEO) != 0) {
        die("SDL", SDL_GetError());
    }
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_ES);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 2);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 0);
    SDL_GL_SetAttribute(SDL_GL_GREEN_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
    SDL_Window *window =
        SDL_CreateWindow("MBJ", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, WINDOW_WIDTH,
                         WINDOW_HEIGHT, SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE);
    if (!window || !SDL_GL_CreateContext(window)) {
        die("OpenGL ES 2", SDL_GetError());
    }
    SDL_GL_SetSwapInterval(1);
    return window;
}

/* The adapter reports what is wrong. */
static bool show_model(Viewer *viewer, const Options *options) {
    mbj_gl_instance *instance = viewer->instance = mbj_gl_spawn(viewer->asset, options->model);
    if (!mbj_gl_set_skin(instance, options->skin) || !mbj_gl_play(instance, options->clip, 0)) {
        return false;
    }
    instance->clip = options->clip ? instance->clip : 0;
    instance->repeat = MBJ_LOOP;
    viewer->camera = mbj_gl_camera_around(instance);
    mbj_clip clip;
    if (!isnan(options->frame) && mbj_get_clip(instance->model, instance->clip, &clip) == MBJ_OK) {
        instance->seconds = (double)options->frame * MBJ_ONE / clip.fps;
    }
    return true;
}

static bool set_scene(Viewer *viewer, const Options *options) {
    mbj_gl_camera *camera = &viewer->camera;
    viewer->asset = mbj_gl_load_file(viewer->gl, options->path);
    viewer->level.room = isnan(options->room) ? MBJ_NONE : (int)options->room;
    if (options->model || !mbj_gl_camera_in_level(viewer->asset, &viewer->level, camera)) {
        if (viewer->asset && !isnan(options->room)) {
            die("--room", "the file has no such room");
        }
        if (!show_model(viewer, options)) {
            return false;
        }
    }
    camera->yaw = isnan(options->yaw) ? camera->yaw : options->yaw;
    camera->pitch = isnan(options->pitch) ? camera->pitch : options->pitch;
    if (!isnan(options->eye[0])) {
        SDL_memcpy(camera->target, options->eye, sizeof camera->target);
        camera->distance = 0;
    }
    for (int s = 0; s < SHADINGS; s++) {
        viewer->shaders[s] = mbj_gl_preview_shader(viewer->gl, (mbj_gl_shading)s);
    }
    return true;
}

static void press(Viewer *viewer, SDL_Keycode key) {
    mbj_gl_instance *instance = viewer->instance;
    if (key == SDLK_c && instance && instance->model->clip_count > 0) {
        mbj_clip next;
        mbj_get_clip(instance->model, (instance->clip + 1) % instance->model->clip_count, &next);
        mbj_gl_play(instance, next.name, FADE_SECONDS);
    } else if (key == SDLK_k && instance && instance->model->skin_count > 0) {
        instance->skin = (instance->skin + 1) % instance->model->skin_count;
    } else if (key == SDLK_v) {
        viewer->shading = (viewer->shading + 1) % SHADINGS;
    } else if (key == SDLK_f) {
        viewer->level.flips = ~viewer->level.flips;
    }
}

/* Returns false once the user quits. */
static bool take_input(Viewer *viewer, float seconds) {
    for (SDL_Event event; SDL_PollEvent(&event);) {
        SDL_Keycode key = event.type == SDL_KEYDOWN ? event.key.keysym.sym : SDLK_UNKNOWN;
        if (event.type == SDL_QUIT || key == SDLK_ESCAPE) {
            return false;
        }
        press(viewer, key);
    }
    const Uint8 *held = SDL_GetKeyboardState(NULL);
    float left = seconds * (float)(held[SDL_SCANCODE_LEFT] - held[SDL_SCANCODE_RIGHT]);
    float down = seconds * (float)(held[SDL_SCANCODE_DOWN] - held[SDL_SCANCODE_UP]);
    float ahead = seconds * (float)(held[SDL_SCANCODE_W] - held[SDL_SCANCODE_S]);
    mbj_gl_camera *camera = &viewer->camera;
    camera->yaw += left * DEGREES_PER_SECOND;
    camera->pitch = SDL_clamp(camera->pitch + down * DEGREES_PER_SECOND, -90, 90);
    camera->distance *= expf(-ahead);
    if (!viewer->instance && ahead != 0) {
        mbj_gl_walk(viewer->asset, &viewer->level, camera, ahead * UNITS_PER_SECOND, 0);
    }
    return true;
}

static void describe(Viewer *viewer) {
    const mbj_gl_instance *instance = viewer->instance;
    if (instance) {
        mbj_clip clip = {.name = "at rest"};
        mbj_get_clip(instance->model, instance->clip, &clip);
        snprintf(viewer->status, sizeof viewer->status, "%s, detail %d, posed on the %s", clip.name,
                 instance->drawn_lod, instance->was_skinned_on_cpu ? "CPU" : "GPU");
    } else {
        mbj_level level;
        mbj_open_level(mbj_gl_file(viewer->asset), &level);
        snprintf(viewer->status, sizeof viewer->status, "room %d, %d of %d in sight",
                 viewer->level.room, viewer->level.visible_count, level.room_count);
    }
}

static void draw(Viewer *viewer) {
    int width, height;
    float view[16], projection[16];
    SDL_GL_GetDrawableSize(viewer->window, &width, &height);
    mbj_gl_camera_matrices(&viewer->camera, (float)width / (float)height, view, projection);
    glViewport(0, 0, width, height);
    glClearColor(0.35F, 0.39F, 0.49F, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    mbj_gl_use_shader(viewer->gl, viewer->shaders[viewer->shading]);
    mbj_gl_begin(viewer->gl, view, projection);
    if (viewer->instance) {
        mbj_gl_draw(viewer->instance, NULL);
    } else {
        mbj_gl_draw_level(viewer->asset, &viewer->level);
    }
    mbj_gl_end(viewer->gl);
    describe(viewer);
}

static void run(Viewer *viewer, bool is_frozen) {
    float seconds = 0; /* that the last frame took */
    while (take_input(viewer, fminf(seconds, 0.1F))) {
        uint32_t start = SDL_GetTicks();
        mbj_gl_advance(viewer->instance, is_frozen ? 0 : seconds);
        viewer->level.seconds += seconds;
        draw(viewer);
        SDL_GL_SwapWindow(viewer->window);
        SDL_SetWindowTitle(viewer->window, viewer->status);
        seconds = (float)(SDL_GetTicks() - start) / 1000;
    }
}

static void save_screenshot(SDL_Window *window, const char *path) {
    int width, height;
    SDL_GL_GetDrawableSize(window, &width, &height);
    SDL_Surface *picture =
        SDL_CreateRGBSurfaceWithFormat(0, width, height, 32, SDL_PIXELFORMAT_RGBA32);
    for (int y = 0; picture && y < height; y++) {
        glReadPixels(0, height - 1 - y, width, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                     (uint8_t *)picture->pixels + y * picture->pitch);
    }
    if (!picture || SDL_SaveBMP(picture, path) != 0) {
        die(path, SDL_GetError());
    }
    SDL_FreeSurface(picture);
}

int main(int argc, char **argv) {
    Options options = parse_options(argc, argv);
    Viewer viewer = {.window = open_window()};
    viewer.gl = mbj_gl_create(&(mbj_gl_options){.excluded_formats = options.excluded_formats});
    bool is_ready = set_scene(&viewer, &options);
    if (is_ready && options.screenshot) {
        draw(&viewer);
        save_screenshot(viewer.window, options.screenshot);
        printf("%s; texture format 0x%04X\n", viewer.status,
               mbj_gl_texture_format(viewer.asset, 0));
    } else if (is_ready) {
        run(&viewer, !isnan(options.frame));
    }
    mbj_gl_destroy(viewer.gl);
    SDL_Quit();
    return !is_ready;
}
