/* Maps an MBJ file, and shows its models or walks its level, with SDL2 and OpenGL ES 2. */
#include "options.h"
#include "show.h"
#include "walk.h"

#include <SDL.h>
#include <errno.h>
#include <fcntl.h>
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
    Camera camera;
    bool is_level;
    Show show;
    Walk walk;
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
    const Options *options = &viewer->options;
    const char *name = options->model;
    int first = name ? must_find(mbj_find_model(&viewer->file, name), name) : 0;
    if (options->max_joints < (float)viewer->gpu.most_joints) {
        viewer->gpu.most_joints = (int)options->max_joints;
    }
    viewer->figure_count = name ? 1 : viewer->file.model_count;
    viewer->figures = allocate((size_t)viewer->figure_count, sizeof(Figure));
    for (int f = 0; f < viewer->figure_count; f++) {
        figure_load(&viewer->figures[f], &viewer->gpu, first + f);
    }
}

static void set_scene(Viewer *viewer) {
    const Options *options = &viewer->options;
    const mbj_model *model = viewer->figures[0].model;
    Camera *camera = &viewer->camera;
    mbj_open_level(&viewer->file, &viewer->walk.level);
    viewer->is_level = viewer->walk.level.room_count > 0 && !options->model;
    if (viewer->is_level) {
        int room = isnan(options->room) ? MBJ_NONE : (int)options->room;
        walk_start(&viewer->walk, viewer->figures, room, camera);
    } else {
        show_start(&viewer->show, viewer->figures, viewer->figure_count, camera);
    }
    if (options->clip) {
        viewer->show.clip = must_find(mbj_find_clip(model, options->clip), options->clip);
    }
    if (options->skin) {
        viewer->show.skin = must_find(mbj_find_skin(model, options->skin), options->skin);
    }
    camera->yaw = isnan(options->yaw) ? camera->yaw : options->yaw;
    camera->pitch = isnan(options->pitch) ? camera->pitch : options->pitch;
    if (!viewer->is_level) {
        show_orbit(&viewer->show, camera, 1);
    }
    if (!isnan(options->eye[0])) {
        memcpy(camera->eye, options->eye, sizeof camera->eye);
    }
}

static void press(Viewer *viewer, SDL_Keycode key) {
    const mbj_model *model = viewer->figures[0].model;
    if (key == SDLK_c && model->clip_count > 0) {
        viewer->show.clip = (viewer->show.clip + 1) % model->clip_count;
        viewer->clip_start = SDL_GetTicks();
    } else if (key == SDLK_k && model->skin_count > 0) {
        viewer->show.skin = (viewer->show.skin + 1) % model->skin_count;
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
    Camera *camera = &viewer->camera;
    camera->yaw += (float)left * DEGREES_PER_SECOND * seconds;
    camera->pitch = SDL_clamp(camera->pitch + (float)down * DEGREES_PER_SECOND * seconds, -90, 90);
    if (viewer->is_level && ahead) {
        walk_move(&viewer->walk, camera, (float)ahead * UNITS_PER_SECOND * seconds);
    } else if (!viewer->is_level && (left || down || ahead)) {
        show_orbit(&viewer->show, camera, expf((float)-ahead * seconds));
    }
    return true;
}

static void draw(Viewer *viewer, uint32_t milliseconds) {
    Camera *camera = &viewer->camera;
    float held_frame = viewer->options.frame;
    uint32_t frame = isnan(held_frame) ? mbj_clip_frame(viewer->figures[0].model, viewer->show.clip,
                                                        milliseconds, MBJ_LOOP)
                                       : (uint32_t)(held_frame * MBJ_ONE);
    SDL_GL_GetDrawableSize(viewer->window, &camera->width, &camera->height);
    glViewport(0, 0, camera->width, camera->height);
    glClearColor(0.35F, 0.39F, 0.49F, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (int is_blended = 0; is_blended < 2; is_blended++) {
        if (viewer->is_level) {
            walk_draw(&viewer->walk, &viewer->gpu, camera, milliseconds, is_blended);
        } else {
            show_draw(&viewer->show, &viewer->gpu, camera, frame, is_blended);
        }
        (is_blended ? glDisable : glEnable)(GL_BLEND);
        glDepthMask((GLboolean)is_blended);
    }
}

static void describe(const Viewer *viewer, char *text, size_t size) {
    const Figure *figure = &viewer->figures[0];
    mbj_clip clip;
    if (viewer->is_level) {
        snprintf(text, size, "room %d, %d of %d in sight", viewer->walk.room,
                 viewer->walk.visible_count, viewer->walk.level.room_count);
    } else {
        bool is_playing = mbj_get_clip(figure->model, viewer->show.clip, &clip) == MBJ_OK;
        bool is_on_cpu = figure->model->kind == MBJ_SKINNED && !figure->skins_on_gpu;
        snprintf(text, size, "%s, detail %d, posed on the %s", is_playing ? clip.name : "at rest",
                 viewer->show.lod, is_on_cpu ? "CPU" : "GPU");
    }
}

static void save_screenshot(Viewer *viewer, const char *path) {
    draw(viewer, 0);
    int width = viewer->camera.width;
    int height = viewer->camera.height;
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
    char status[256];
    describe(viewer, status, sizeof status);
    puts(status);
}

static void run(Viewer *viewer) {
    char shown[256] = "";
    for (float seconds = 0; take_input(viewer, fminf(seconds, 0.1F));) {
        uint32_t now = SDL_GetTicks();
        draw(viewer, now - viewer->clip_start);
        SDL_GL_SwapWindow(viewer->window);
        char status[sizeof shown];
        describe(viewer, status, sizeof status);
        if (strcmp(status, shown) != 0) {
            SDL_strlcpy(shown, status, sizeof shown);
            SDL_SetWindowTitle(viewer->window, shown);
        }
        seconds = (float)(SDL_GetTicks() - now) / 1000;
    }
}

int main(int argc, char **argv) {
    Viewer viewer = {.options = options_parse(argc, argv)};
    map_file(viewer.options.path, &viewer.file);
    viewer.window = open_window();
    gpu_init(&viewer.gpu, &viewer.file);
    load_figures(&viewer);
    set_scene(&viewer);
    if (viewer.options.screenshot) {
        save_screenshot(&viewer, viewer.options.screenshot);
    } else {
        run(&viewer);
    }

    for (int f = 0; f < viewer.figure_count; f++) {
        figure_free(&viewer.figures[f]);
    }
    free(viewer.figures);
    walk_free(&viewer.walk);
    gpu_free(&viewer.gpu);
    SDL_Quit();
    return 0;
}
