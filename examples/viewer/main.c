/* Maps an MBJ file, and shows its models or walks its level, with SDL2 and OpenGL ES 2. */
#include "viewer.h"

#include <SDL.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { WINDOW_WIDTH = 800, WINDOW_HEIGHT = 600, DEGREES_PER_SECOND = 100, UNITS_PER_SECOND = 2500 };

typedef struct {
    Options options;
    mbj_file file;
    SDL_Window *window;
    Gpu gpu;
    Figure *figures;
    int figure_count;
    char status[128];

    bool is_level;
    Walk walk;

    /* Otherwise the camera circles the first figure, and the others play along. */
    float middle[3], distance;
    int clip, skin;
    uint32_t clip_start; /* milliseconds */
} Viewer;

static void map_file(const char *path, mbj_file *file) {
    struct stat status;
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0 || fstat(descriptor, &status) != 0) {
        die(path, strerror(errno));
    }
    size_t size = (size_t)status.st_size;
    const void *data = mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    close(descriptor);
    mbj_result result = data == MAP_FAILED ? MBJ_ERROR_NOT_MBJ : mbj_open(file, data, size);
    if (result != MBJ_OK || file->model_count == 0) {
        die(path, result != MBJ_OK ? mbj_result_text(result) : "it holds no model");
    }
}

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

static int must_find(int index, const char *name) {
    if (index == MBJ_NONE) {
        die(name, "the file has nothing of this name");
    }
    return index;
}

static void load_figures(Viewer *viewer) {
    const char *name = viewer->options.model;
    int first = name ? must_find(mbj_find_model(&viewer->file, name), name) : 0;
    viewer->figure_count = name ? 1 : viewer->file.model_count;
    viewer->figures = allocate((size_t)viewer->figure_count * sizeof(Figure));
    for (int f = 0; f < viewer->figure_count; f++) {
        viewer->figures[f] = figure_load(&viewer->gpu, first + f);
    }
}

static void frame_model(Viewer *viewer, const mbj_model *model) {
    mbj_box box = figure_bounds(&viewer->figures[0], viewer->clip, 0);
    for (int i = 0; i < 3; i++) {
        viewer->middle[i] = ldexpf(((float)box.min[i] + (float)box.max[i]) / 2, model->exponent);
    }
    float size = ldexpf((float)model->size, model->exponent);
    viewer->distance = 2.6F * size;
    viewer->gpu.camera = (Camera){.yaw = 25, .pitch = 12, .field_of_view = 30, .near = size / 16};
}

static void orbit(Viewer *viewer) {
    Camera *camera = &viewer->gpu.camera;
    Matrix axes = axes_at(camera->yaw, camera->pitch);
    for (int i = 0; i < 3; i++) {
        camera->eye[i] = viewer->middle[i] + viewer->distance * axes.rows[2][i];
    }
}

static void set_scene(Viewer *viewer) {
    const Options *options = &viewer->options;
    const mbj_model *model = viewer->figures[0].model;
    Camera *camera = &viewer->gpu.camera;
    if (options->clip) {
        viewer->clip = must_find(mbj_find_clip(model, options->clip), options->clip);
    }
    if (options->skin) {
        viewer->skin = must_find(mbj_find_skin(model, options->skin), options->skin);
    }
    mbj_open_level(&viewer->file, &viewer->walk.level); /* it is left empty if there is none */
    viewer->is_level = viewer->walk.level.room_count > 0 && !options->model;
    if (viewer->is_level) {
        viewer->walk.figures = viewer->figures;
        walk_start(&viewer->walk, camera, isnan(options->room) ? MBJ_NONE : (int)options->room);
    } else {
        frame_model(viewer, model);
    }
    camera->yaw = isnan(options->yaw) ? camera->yaw : options->yaw;
    camera->pitch = isnan(options->pitch) ? camera->pitch : options->pitch;
    if (!isnan(options->eye[0])) {
        memcpy(camera->eye, options->eye, sizeof camera->eye);
    } else if (!viewer->is_level) {
        orbit(viewer);
    }
}

static void press(Viewer *viewer, SDL_Keycode key) {
    const mbj_model *model = viewer->figures[0].model;
    if (key == SDLK_c && model->clip_count > 0) {
        viewer->clip = (viewer->clip + 1) % model->clip_count;
        viewer->clip_start = SDL_GetTicks();
    } else if (key == SDLK_k && model->skin_count > 0) {
        viewer->skin = (viewer->skin + 1) % model->skin_count;
    } else if (key == SDLK_v) {
        viewer->gpu.shows_normals = !viewer->gpu.shows_normals;
    } else if (key == SDLK_f) {
        viewer->walk.level.flips = ~viewer->walk.level.flips;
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
    int left = held[SDL_SCANCODE_LEFT] - held[SDL_SCANCODE_RIGHT];
    int down = held[SDL_SCANCODE_DOWN] - held[SDL_SCANCODE_UP];
    int ahead = held[SDL_SCANCODE_W] - held[SDL_SCANCODE_S];
    Camera *camera = &viewer->gpu.camera;
    camera->yaw += (float)left * DEGREES_PER_SECOND * seconds;
    camera->pitch = SDL_clamp(camera->pitch + (float)down * DEGREES_PER_SECOND * seconds, -90, 90);
    if (viewer->is_level && ahead) {
        walk_move(&viewer->walk, camera, (float)ahead * UNITS_PER_SECOND * seconds);
    } else if (!viewer->is_level && (left || down || ahead)) {
        viewer->distance *= expf((float)-ahead * seconds);
        orbit(viewer);
    }
    return true;
}

/* A weapon keeps in step with its owner by playing the clip of the same name. */
static void draw_figures(Viewer *viewer, uint32_t milliseconds) {
    const mbj_model *lead = viewer->figures[0].model;
    mbj_clip clip = {.name = "at rest"};
    mbj_get_clip(lead, viewer->clip, &clip);
    uint32_t frame = mbj_clip_frame(lead, viewer->clip, milliseconds, MBJ_LOOP);
    if (!isnan(viewer->options.frame)) {
        frame = (uint32_t)(viewer->options.frame * MBJ_ONE);
    }
    for (int f = 0; f < viewer->figure_count; f++) {
        const Figure *figure = &viewer->figures[f];
        Instance instance = {.tint = {1, 1, 1},
                             .clip = mbj_find_clip(figure->model, clip.name),
                             .frame = frame,
                             .skin = f == 0 ? viewer->skin : 0,
                             .lod = figure_lod(figure, &viewer->gpu.camera, viewer->middle)};
        figure_draw(&viewer->gpu, figure, &instance);
        if (f == 0) {
            bool is_on_cpu = lead->kind == MBJ_SKINNED && !figure->has_gpu_skinning;
            snprintf(viewer->status, sizeof viewer->status, "%s, detail %d, posed on the %s",
                     clip.name, instance.lod, is_on_cpu ? "CPU" : "GPU");
        }
    }
}

static void draw_pass(Viewer *viewer, bool is_blending, uint32_t milliseconds) {
    Walk *walk = &viewer->walk;
    viewer->gpu.is_blending = is_blending;
    if (viewer->is_level) {
        walk_draw(&viewer->gpu, walk, milliseconds);
        snprintf(viewer->status, sizeof viewer->status, "room %d, %d of %d in sight", walk->room,
                 walk->visible_count, walk->level.room_count);
    } else {
        draw_figures(viewer, milliseconds);
    }
}

static void draw(Viewer *viewer, uint32_t milliseconds) {
    Camera *camera = &viewer->gpu.camera;
    SDL_GL_GetDrawableSize(viewer->window, &camera->width, &camera->height);
    glViewport(0, 0, camera->width, camera->height);
    glDisable(GL_BLEND);
    glDepthMask(GL_TRUE);
    glClearColor(0.35F, 0.39F, 0.49F, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    draw_pass(viewer, false, milliseconds);
    glEnable(GL_BLEND);
    glDepthMask(GL_FALSE);
    draw_pass(viewer, true, milliseconds);
}

static void run(Viewer *viewer) {
    float seconds = 0; /* that the last frame took */
    while (take_input(viewer, fminf(seconds, 0.1F))) {
        uint32_t now = SDL_GetTicks();
        draw(viewer, now - viewer->clip_start);
        SDL_GL_SwapWindow(viewer->window);
        SDL_SetWindowTitle(viewer->window, viewer->status);
        seconds = (float)(SDL_GetTicks() - now) / 1000;
    }
}

static void save_screenshot(const Camera *camera, const char *path) {
    int width = camera->width;
    int height = camera->height;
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
    Viewer viewer = {.options = parse_options(argc, argv)};
    map_file(viewer.options.path, &viewer.file);
    viewer.window = open_window();
    viewer.gpu = gpu_create(&viewer.file, viewer.options.hidden_formats);
    load_figures(&viewer);
    set_scene(&viewer);

    if (viewer.options.screenshot) {
        draw(&viewer, 0);
        save_screenshot(&viewer.gpu.camera, viewer.options.screenshot);
        printf("%s; texture format 0x%04X\n", viewer.status, viewer.gpu.last_format);
    } else {
        run(&viewer);
    }
    SDL_Quit();
    return 0;
}
