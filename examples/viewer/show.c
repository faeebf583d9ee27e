/* Frames the first model by its bounds, and picks levels of detail by the camera's distance. */
#include "show.h"

#include <math.h>

enum { FIELD_OF_VIEW = 30, START_YAW = 25, START_PITCH = 12 };

void show_start(Show *show, Figure *figures, int count, Camera *camera) {
    const mbj_model *model = figures[0].model;
    float size = ldexpf((float)model->size, model->exponent);
    *show = (Show){.figures = figures,
                   .figure_count = count,
                   .clip = model->clip_count > 0 ? 0 : MBJ_NONE,
                   .distance = 2.6F * size};
    mbj_box box;
    mbj_key_bounds(model, MBJ_NONE, 0, &box);
    for (int axis = 0; axis < 3; axis++) {
        show->middle[axis] =
            ldexpf((float)box.min[axis] + (float)box.max[axis], model->exponent - 1);
    }
    *camera = (Camera){
        .yaw = START_YAW, .pitch = START_PITCH, .field_of_view = FIELD_OF_VIEW, .near = size / 16};
}

void show_orbit(Show *show, Camera *camera, float zoom) {
    Matrix axes = camera_axes(camera);
    show->distance *= zoom;
    for (int axis = 0; axis < 3; axis++) {
        camera->eye[axis] = show->middle[axis] + show->distance * axes.rows[2][axis];
    }
}

void show_draw(Show *show, Gpu *gpu, const Camera *camera, uint32_t frame, bool is_blended) {
    mbj_clip clip;
    bool is_playing = mbj_get_clip(show->figures[0].model, show->clip, &clip) == MBJ_OK;
    show->lod = figure_lod(&show->figures[0], camera, show->middle);
    for (int f = 0; f < show->figure_count; f++) {
        Figure *figure = &show->figures[f];
        Instance instance = {.tint = {1, 1, 1},
                             .clip =
                                 is_playing ? mbj_find_clip(figure->model, clip.name) : MBJ_NONE,
                             .frame = frame,
                             .skin = f == 0 ? show->skin : 0,
                             .lod = figure_lod(figure, camera, show->middle)};
        figure_draw(figure, gpu, camera, &instance, is_blended);
    }
}
