/* Draws the sky at the greatest depth, and leaves the depths as they were. So it shows only where
 * nothing else does, even if the game drew something first, and no far plane cuts it. */
#include "mbj_gl_private.h"

static const float SKY_DEPTH = 0.999999F;

/* Each tile's square has its X along the level's X, and its Y along Z. */
static void draw_clouds(mbj_gl_asset *asset, const mbj_sky *sky, const mbj_gl_matrix *turn) {
    static const float whole_texture[4] = {0, 0, 1, 1};
    float side = (float)sky->cloud_side;
    for (int tile = 0; tile < sky->cloud_count; tile++) {
        int32_t at[3];
        mbj_cloud_corner(tile, at);
        mbj_gl_matrix place = {{{side, 0, 0, 0},
                                {0, 0, side, 0},
                                {0, -1, 0, 0},
                                {(float)at[0], (float)at[1], (float)at[2], 1}}};
        mbj_gl_matrix model_view = mbj_gl_multiply(turn, &place);
        mbj_gl_draw_square(asset, sky->cloud_texture, &model_view, whole_texture,
                           &sky->horizon.lighting);
    }
}

static void draw_horizon(mbj_gl_asset *asset, const mbj_drawable *horizon,
                         const mbj_gl_matrix *turn) {
    mbj_gl_item item;
    if (!mbj_gl_make_item(asset, horizon, 0, &item) ||
        !mbj_gl_pose_joints(asset->gl, item.mesh, item.animator, &item.motion)) {
        return;
    }
    const mbj_model *model = item.mesh->model;
    mbj_gl_matrix to_eye = mbj_gl_matrix_of(NULL);
    mbj_matrix root;
    mbj_joint_from_palette(model, item.mesh->palette, 0, &root);
    for (int row = 0; row < 3; row++) {
        to_eye.m[3][row] = -(float)root.m[row][3] * mbj_gl_power_of_two(model->exponent);
    }
    item.model_view = mbj_gl_multiply(turn, &to_eye);
    mbj_gl_draw_item(asset->gl, &item);
}

void mbj_gl_draw_sky(mbj_gl_asset *asset, const mbj_sky *sky) {
    mbj_gl *gl = asset->gl;
    const mbj_gl_matrix projection = gl->projection;
    for (int column = 0; column < 4; column++) {
        gl->projection.m[column][2] = SKY_DEPTH * projection.m[column][3];
    }
    gl->program = NULL; /* so that it takes the projection again */
    glDepthMask(GL_FALSE);
    mbj_gl_matrix turn = gl->view;
    turn.m[3][0] = turn.m[3][1] = turn.m[3][2] = 0;
    draw_clouds(asset, sky, &turn);
    size_t waiting_count = gl->waiting_count;
    draw_horizon(asset, &sky->horizon, &turn);
    mbj_gl_draw_waiting(gl, waiting_count);
    gl->projection = projection;
    gl->program = NULL;
}
