/* Draws each room within the portals through which it shows, with what stands in it. */
#include "mbj_gl_private.h"

enum { TURN = 65536, UV_STEPS_PER_SECOND = 6 };

int mbj_gl_make_item(mbj_gl_asset *asset, const mbj_drawable *drawable, double seconds,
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
    uint32_t frame = mbj_gl_clip_frame(mesh->model, drawable->clip, seconds, MBJ_AS_STORED);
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
    mbj_gl_move_uvs(mesh, (uint32_t)mbj_gl_round((float)(seconds * UV_STEPS_PER_SECOND)));
    return 1;
}

/* A unit square is stretched over it, facing the camera. */
static void draw_sprite(mbj_gl_asset *asset, const mbj_drawable *drawable) {
    mbj_sprite sprite;
    if (mbj_get_sprite(&asset->file, drawable->sprite, &sprite) != MBJ_OK ||
        sprite.texture == MBJ_NONE) {
        return; /* its shape is in its texture */
    }
    const int32_t *at = drawable->position;
    const float place[3] = {(float)at[0], (float)at[1], (float)at[2]};
    mbj_gl_matrix model_view = mbj_gl_matrix_of(NULL);
    float uv_map[4];
    mbj_gl_transform(&asset->gl->view, place, model_view.m[3]);
    for (int axis = 0; axis < 2; axis++) {
        model_view.m[axis][axis] = (float)sprite.edges[2 + axis] - (float)sprite.edges[axis];
        model_view.m[3][axis] += (float)sprite.edges[axis];
        uv_map[axis] = (float)sprite.uv[axis] / MBJ_ONE;
        uv_map[2 + axis] = (float)sprite.uv[2 + axis] / MBJ_ONE - uv_map[axis];
    }
    mbj_gl_draw_square(asset, sprite.texture, &model_view, uv_map, &drawable->lighting);
}

/* If the item's model wears the level's braid. */
static void draw_braid(mbj_gl_item item, int model) {
    mbj_braid braid;
    mbj_get_braid(&item.asset->play, &braid);
    if (braid.wearer != model || braid.model == MBJ_NONE) {
        return;
    }
    item.wearer = item.mesh;
    item.mesh = mbj_gl_need_mesh(item.asset, braid.model);
    if (item.mesh && item.mesh->model->kind == MBJ_SKINNED) {
        mbj_gl_draw_item(item.asset->gl, &item);
    }
}

/* `actor` is NULL for what the level itself moves. */
static void draw_drawable(mbj_gl_asset *asset, const mbj_gl_level *level,
                          const mbj_drawable *drawable, const mbj_gl_actor *actor, float fraction) {
    mbj_gl_item item;
    if (!mbj_gl_make_item(asset, drawable, level->seconds, &item)) {
        draw_sprite(asset, drawable);
        return;
    }
    if (actor && actor->machine.model == drawable->model) {
        const mbj_machine *machine = &actor->machine;
        float passed = fraction > 0 ? fraction : 0;
        float fade = passed < 1 ? 1 - passed : 0;
        mbj_gl_motion between = {{machine->clip, machine->previous_clip},
                                 {machine->frame, machine->previous_frame},
                                 (uint32_t)mbj_gl_round(fade * MBJ_ONE)};
        item.motion = between;
    }
    draw_braid(item, drawable->model);
    mbj_gl_draw_swapped(&item, actor ? actor->swaps : NULL, actor ? actor->swap_count : 0);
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

/* Clips to some of the pixels of the asset's camera, which are square though the viewport's need
 * not be. With NULL, or where nothing was culled, it stops clipping. */
static void clip_to(const mbj_gl_asset *asset, const int32_t min[2], const int32_t max[2]) {
    mbj_gl *gl = asset->gl;
    mbj_gl_rectangle scissor = {0, 0, 0, 0};
    int64_t across = asset->camera.width;
    if (min && across > 0) {
        GLint left = (GLint)((int64_t)min[0] * gl->viewport.width / across);
        GLint right = (GLint)(((int64_t)max[0] * gl->viewport.width + across - 1) / across);
        mbj_gl_rectangle window = {gl->viewport.x + left, gl->viewport.y + min[1], right - left,
                                   max[1] - min[1]};
        scissor = window;
    }
    mbj_gl_set_scissor(gl, scissor);
}

static void find_visible_rooms(mbj_gl_asset *asset, mbj_gl_level *level) {
    mbj_level *tables = &asset->play.level;
    mbj_camera *camera = &asset->camera;
    tables->flips = level->flips;
    *camera = camera_of_view(asset->gl);
    level->room = mbj_track_room(tables, level->room, camera->position);
    if (level->room == MBJ_NONE) {
        level->room = room_around(tables, camera->position);
    }
    camera->room = level->room;
    if (camera->room == MBJ_NONE || camera->fov_degrees == 0) {
        camera->width = 0;
    }
    level->visible = asset->visible;
    level->visible_count = asset->visible_count =
        camera->width > 0 ? mbj_visible_rooms(tables, camera, asset->visible)
                          : mbj_all_rooms(tables, 0, 0, asset->visible);
}

void mbj_gl_draw_level(mbj_gl_asset *asset, mbj_gl_level *level) {
    if (!asset || !level || !mbj_gl_check_drawing(asset->gl)) {
        return;
    }
    find_visible_rooms(asset, level);
    mbj_sky sky;
    if (level->room != MBJ_NONE && asset->camera.fov_degrees > 0 &&
        mbj_find_sky(&asset->play, &asset->camera, level->visible, level->visible_count, &sky)) {
        clip_to(asset, sky.min, sky.max);
        mbj_gl_draw_sky(asset, &sky);
    }
    for (int v = 0; v < level->visible_count; v++) {
        const mbj_visible_room *seen = &level->visible[v];
        clip_to(asset, seen->min, seen->max);
        mbj_contents contents;
        mbj_drawable drawable;
        mbj_open_contents(&asset->play.level, seen->room, level->room, &contents);
        contents.skips_entities = level->skips_entities;
        while (mbj_next_drawable(&contents, &drawable)) {
            draw_drawable(asset, level, &drawable, NULL, 0);
        }
    }
    clip_to(asset, NULL, NULL);
}

void mbj_gl_draw_actor(mbj_gl_asset *asset, const mbj_gl_level *level, const mbj_gl_actor *actor,
                       float fraction) {
    if (!asset || !level || !actor || !mbj_gl_check_drawing(asset->gl)) {
        return;
    }
    const mbj_visible_room *seen = NULL;
    for (int v = 0; v < asset->visible_count; v++) {
        seen = asset->visible[v].room == actor->entity.room ? &asset->visible[v] : seen;
    }
    int is_player = (actor->entity.flags & MBJ_ENTITY_PLAYER) != 0;
    mbj_drawable drawable;
    if ((seen || is_player) &&
        mbj_entity_drawable(&asset->play.level, &actor->entity, level->room, &drawable)) {
        if (!is_player) {
            clip_to(asset, seen->min, seen->max);
        }
        draw_drawable(asset, level, &drawable, actor, fraction);
        clip_to(asset, NULL, NULL);
    }
}
