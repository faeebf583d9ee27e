/* Draws each room within the portals through which it shows, with what stands in it. */
#include "mbj_gl_private.h"

enum { NEUTRAL_TINT = 128, TURN = 65536, UV_STEPS_PER_SECOND = 6 };

static const float LEAST_ENTITY_LIGHT = 0.6F;

typedef struct level_place {
    float position[3];
    float tint[4];
    uint32_t yaw;
} level_place;

static level_place place_in_level(const int32_t position[3], uint32_t yaw, const int32_t tint[3]) {
    level_place place = {{0}, {1, 1, 1, 1}, yaw};
    for (int i = 0; i < 3; i++) {
        place.position[i] = (float)position[i];
        place.tint[i] = (float)tint[i] / NEUTRAL_TINT;
    }
    return place;
}

static void draw_placed(mbj_gl_asset *asset, const mbj_gl_level *level, int model,
                        const level_place *place, int clip) {
    mbj_gl_mesh *mesh = model == MBJ_NONE ? NULL : mbj_gl_need_mesh(asset, model);
    if (!mesh) {
        return;
    }
    float angle = (float)(place->yaw % TURN) * (360 * MBJ_GL_RADIANS_PER_DEGREE / TURN);
    const float *at = place->position;
    mbj_gl_matrix matrix = {{{cosf(angle), 0, -sinf(angle), 0},
                             {0, 1, 0, 0},
                             {sinf(angle), 0, cosf(angle), 0},
                             {at[0], at[1], at[2], 1}}};
    uint32_t frame = mbj_gl_clip_frame(mesh->model, clip, level->seconds, MBJ_AS_STORED);
    mbj_gl_item item = {.asset = asset,
                        .mesh = mesh,
                        .animator = &mesh->shared,
                        .motion = {{clip, MBJ_NONE}, {frame, 0}, 0},
                        .model_view = mbj_gl_multiply(&asset->gl->view, &matrix),
                        .tint = {place->tint[0], place->tint[1], place->tint[2], 1},
                        .lod = MBJ_GL_AUTO_LOD};
    mbj_gl_move_uvs(mesh, (uint32_t)mbj_gl_round((float)(level->seconds * UV_STEPS_PER_SECOND)));
    mbj_gl_draw_item(asset->gl, &item);
}

static void draw_room(mbj_gl_asset *asset, const mbj_gl_level *level, const mbj_room *room) {
    static const level_place origin = {{0, 0, 0}, {1, 1, 1, 1}, 0};
    draw_placed(asset, level, room->model, &origin, MBJ_NONE);
    for (uint32_t i = 0; i < room->placed_statics.count; i++) {
        mbj_placed_static placed;
        mbj_static item;
        mbj_get_placed_static(&asset->level, (int)(room->placed_statics.first + i), &placed);
        mbj_get_static(&asset->level, placed.static_index, &item);
        level_place place = place_in_level(placed.position, placed.yaw, placed.tint);
        draw_placed(asset, level, item.model, &place, MBJ_NONE);
    }
    for (uint32_t i = 0; i < room->placed_sprites.count; i++) {
        mbj_placed_sprite placed;
        mbj_get_placed_sprite(&asset->level, (int)(room->placed_sprites.first + i), &placed);
        level_place place = place_in_level(placed.position, 0, placed.tint);
        mbj_gl_draw_sprite(asset, placed.sprite, place.position, place.tint);
    }
}

/* An entity stays where it is, playing its first animation. */
static void draw_entity(mbj_gl_asset *asset, const mbj_gl_level *level, const mbj_entity *entity,
                        const mbj_room *room) {
    const int32_t *tint = entity->flags & MBJ_ENTITY_TINTED ? entity->tint : room->ambient;
    level_place place = place_in_level(entity->position, entity->yaw, tint);
    for (int i = 0; i < 3; i++) {
        place.tint[i] = place.tint[i] < LEAST_ENTITY_LIGHT ? LEAST_ENTITY_LIGHT : place.tint[i];
    }
    mbj_sequence sequence;
    if (entity->model != MBJ_NONE) {
        mbj_machine machine;
        mbj_start_machine(&asset->level, entity->animation, &machine);
        draw_placed(asset, level, entity->model, &place, machine.clip);
    } else if (mbj_get_sequence(&asset->level, entity->sequence, &sequence) == MBJ_OK &&
               sequence.sprites.count > 0) {
        mbj_gl_draw_sprite(asset, (int)sequence.sprites.first, place.position, place.tint);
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

static int list_all_rooms(const mbj_level *level, mbj_visible_room *rooms) {
    int count = 0;
    for (int r = 0; r < level->room_count; r++) {
        mbj_room room;
        mbj_get_room(level, r, &room);
        if (!(room.flags & MBJ_ROOM_ALTERNATE)) {
            mbj_visible_room whole = {r, mbj_shown_room(level, r), {0, 0}, {0, 0}, {0}};
            rooms[count++] = whole;
        }
    }
    return count;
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
                                     : list_all_rooms(&asset->level, asset->visible);
    for (int v = 0; v < level->visible_count; v++) {
        const mbj_visible_room *seen = &level->visible[v];
        if (is_culled) {
            mbj_gl_set_scissor(gl, scissor_of(gl, &camera, seen));
        }
        mbj_room room;
        mbj_get_room(&asset->level, seen->shown, &room);
        draw_room(asset, level, &room);
        for (int e = 0; e < asset->level.entity_count && !level->skips_entities; e++) {
            mbj_entity entity;
            mbj_get_entity(&asset->level, e, &entity);
            if (entity.room == seen->room && !(entity.flags & MBJ_ENTITY_HIDDEN)) {
                draw_entity(asset, level, &entity, &room);
            }
        }
    }
    mbj_gl_rectangle none = {0, 0, 0, 0};
    mbj_gl_set_scissor(gl, none);
}
