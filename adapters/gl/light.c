/* Turns a game's light, or a level's, into what the shader takes. */
#include "mbj_gl_private.h"

static const float NEUTRAL_LIGHT = 128; /* in the runtime's colours */

/* The one that `mbjtool render` has: over the viewer's left shoulder. */
static const mbj_gl_light CAMERA_LIGHT = {
    {-0.36F, 0.48F, 0.8F}, {0.55F, 0.55F, 0.55F}, {0.48F, 0.48F, 0.48F}};

void mbj_gl_set_light(mbj_gl *gl, const mbj_gl_light *light) {
    if (gl) {
        gl->has_light = light != NULL;
        gl->light = light ? *light : CAMERA_LIGHT;
    }
}

static mbj_gl_lamps lamps_in_view(const mbj_gl_light *light, mbj_gl_matrix view) {
    mbj_gl_lamps lamps = {.tint = {1, 1, 1, 1}};
    view.m[3][0] = view.m[3][1] = view.m[3][2] = 0;
    float direction[3];
    mbj_gl_transform(&view, light->direction, direction);
    float length = mbj_gl_length(direction);
    for (int i = 0; i < 3; i++) {
        lamps.rows[0][i] = length > 0 ? direction[i] / length : 0;
        lamps.rows[1][i] = light->color[i];
        lamps.rows[2][i] = light->ambient[i];
    }
    return lamps;
}

mbj_gl_lamps mbj_gl_frame_lamps(const mbj_gl *gl) {
    return gl->has_light ? lamps_in_view(&gl->light, gl->view)
                         : lamps_in_view(&CAMERA_LIGHT, mbj_gl_matrix_of(NULL));
}

/* The shader's light stops at 1, and a level's at 2. So the tint takes the most that the part can
 * get, and the lamp and the ambient light are shares of that. */
mbj_gl_lamps mbj_gl_level_lamps(const mbj_gl *gl, const mbj_lighting *lighting, int is_lit) {
    mbj_gl_light light;
    int32_t most[3];
    for (int i = 0; i < 3; i++) {
        most[i] = lighting->ambient[i] + lighting->lamp[i];
        light.direction[i] = (float)lighting->direction[i];
        light.color[i] = most[i] > 0 ? (float)lighting->lamp[i] / (float)most[i] : 0;
        light.ambient[i] = 1 - light.color[i];
    }
    int uses_lamp = is_lit && !gl->has_light;
    mbj_gl_lamps lamps = uses_lamp ? lamps_in_view(&light, gl->view) : gl->lamps;
    for (int i = 0; i < 3; i++) {
        lamps.tint[i] = (float)(uses_lamp ? most[i] : lighting->tint[i]) / NEUTRAL_LIGHT;
    }
    return lamps;
}
