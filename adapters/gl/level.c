/* Draws each room within the portals through which it shows, with what stands in it. */
#include "mbj_gl_private.h"

enum { TURN = 65536, UV_STEPS_PER_SECOND = 6 };

/* Returns 0 if it has no model to draw. */
static int make_item(mbj_gl_asset *asset, const mbj_gl_level *level, const mbj_drawable *drawable,
                     mbj_gl_item *item) {
    mbj_gl_mesh *mesh =
        drawable->model == MBJ_NONE ? NULL : mbj_gl_need_mesh(asset, drawable->model);
    if (!mesh) {
        return 0;
    }
    float angle = (float)(drawable->yaw % TURN) * (360 * MBJ_GL_RADIANS_PER_DEGREE / TURN);
    const int32_t *at = drawable->position;
    mbj_gl_matrix matrix = {{{cosf(angle), 0, -sinf(angle), 0},
                             {0, 1, 0, 0},
                             {sinf(angle), 0, cosf(angle), 0},
                             {(float)at[0], (float)at[1], (float)at[2], 1}}};
    uint32_t frame = mbj_gl_clip_frame(mesh->model, drawable->clip, level->seconds, MBJ_AS_STORED);
    mbj_gl_item made = {.asset = asset,
                        .mesh = mesh,
                        .animator = &mesh->shared,
                        .motion = {{drawable->clip, MBJ_NONE}, {frame, 0}, 0},
                        .model_view = mbj_gl_multiply(&asset->gl->view, &matrix),
                        .tint = {1, 1, 1, 1},
                        .is_in_level = 1,
                        .lighting = drawable->lighting,
                        .lod = MBJ_GL_AUTO_LOD};
    *item = made;
    mbj_gl_move_uvs(mesh, (uint32_t)mbj_gl_round((float)(level->seconds * UV_STEPS_PER_SECOND)));
    return 1;
}

static void draw_drawable(mbj_gl_asset *asset, const mbj_gl_level *level,
                          const mbj_drawable *drawable) {
    mbj_gl_item item;
    if (make_item(asset, level, drawable, &item)) {
        mbj_gl_draw_item(asset->gl, &item);
    } else {
        mbj_gl_draw_sprite(asset, drawable);
    }
}

/* Where rooms overlap, the first wins. Outside them all it is MBJ_NONE. */
static int room_around(const mbj_level *level, const int32_t point[3]) {
    for (int r = 0; r < level->room_count; r++) {
        mbj_room room;
        mbj_get_room(level, r, &room);
        int is_inside = !(room.flags & MBJ_ROOM_ALTERNATE);
        for (int axis = 0; axis < 3; axis++) {
            is_inside &=
                point[axis] >= room.bounds.min[axis] && point[axis] <= room.bounds.max[axis];
        }
        if (is_inside) {
            return r;
        }
    }
    return MBJ_NONE;
}

/* The view's rows are the camera's right, up and backward directions. */
static mbj_camera camera_of_view(const mbj_gl *gl) {
    mbj_camera camera = {.room = MBJ_NONE, .fov_degrees = mbj_gl_field_of_view(gl)};
    for (int axis = 0; axis < 3; axis++) {
        float eye = 0;
        for (int row = 0; row < 3; row++) {
            float value = gl->view.m[axis][row];
            eye -= value * gl->view.m[3][row];
            camera.axes[row][axis] =
                mbj_gl_round((row == 2 ? -value : value) * (float)MBJ_ROTATION_ONE);
        }
        camera.position[axis] = mbj_gl_round(eye);
    }
    int32_t width =
        mbj_gl_round((float)gl->viewport.height * gl->projection.m[1][1] / gl->projection.m[0][0]);
    int is_centred = gl->projection.m[2][0] == 0 && gl->projection.m[2][1] == 0;
    if (is_centred && width > 0 && width <= UINT16_MAX && gl->viewport.height <= UINT16_MAX) {
        camera.width = (uint16_t)width;
        camera.height = (uint16_t)gl->viewport.height;
    }
    return camera;
}

/* The camera's pixels are square, and the viewport's need not be. */
static mbj_gl_rectangle scissor_of(const mbj_gl *gl, const mbj_camera *camera,
                                   const mbj_visible_room *seen) {
    int64_t width = gl->viewport.width;
    GLint left = (GLint)(seen->min[0] * width / camera->width);
    GLint right = (GLint)((seen->max[0] * width + camera->width - 1) / camera->width);
    mbj_gl_rectangle scissor = {gl->viewport.x + left, gl->viewport.y + seen->min[1], right - left,
                                seen->max[1] - seen->min[1]};
    return scissor;
}

void mbj_gl_draw_level(mbj_gl_asset *asset, mbj_gl_level *level) {
    if (!asset || !level || !mbj_gl_check_drawing(asset->gl)) {
        return;
    }
    mbj_gl *gl = asset->gl;
    mbj_camera camera = camera_of_view(gl);
    asset->level.flips = level->flips;
    camera.room = mbj_track_room(&asset->level, level->room, camera.position);
    camera.room = level->room =
        camera.room == MBJ_NONE ? room_around(&asset->level, camera.position) : camera.room;
    int is_culled = camera.room != MBJ_NONE && camera.fov_degrees > 0 && camera.width > 0;
    level->visible = asset->visible;
    level->visible_count = is_culled ? mbj_visible_rooms(&asset->level, &camera, asset->visible)
                                     : mbj_all_rooms(&asset->level, 0, 0, asset->visible);
    for (int v = 0; v < level->visible_count; v++) {
        const mbj_visible_room *seen = &level->visible[v];
        if (is_culled) {
            mbj_gl_set_scissor(gl, scissor_of(gl, &camera, seen));
        }
        mbj_contents contents;
        mbj_drawable drawable;
        mbj_open_contents(&asset->level, seen->room, camera.room, &contents);
        contents.skips_entities = level->skips_entities;
        while (mbj_next_drawable(&contents, &drawable)) {
            draw_drawable(asset, level, &drawable);
        }
    }
    mbj_gl_rectangle none = {0, 0, 0, 0};
    mbj_gl_set_scissor(gl, none);
}
