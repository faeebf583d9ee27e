/* Keeps the camera on the floor, and draws each room within the portals through which it shows. */
#include "viewer.h"

#include <math.h>

enum { EYE_HEIGHT = 700, HEADROOM = 64, HIGHEST_STEP = 512, FIELD_OF_VIEW = 60, NEAR = 16 };

static const float DEGREES_PER_YAW = 360.0F / 65536;
static const float LEAST_ENTITY_LIGHT = 0.6F;

static void round_vector(const float vector[3], float scale, int32_t rounded[3]) {
    for (int axis = 0; axis < 3; axis++) {
        rounded[axis] = (int32_t)lroundf(vector[axis] * scale);
    }
}

static void stand_at(Walk *walk, Camera *camera, float x, float z, float highest_floor) {
    float eye[3] = {x, camera->eye[1], z};
    int32_t point[3];
    round_vector(eye, 1, point);
    mbj_heights heights;
    if (!mbj_probe_heights(&walk->level, walk->room, point[0], point[2], &heights) ||
        (float)heights.floor > highest_floor) {
        return;
    }
    camera->eye[0] = x;
    camera->eye[1] = fminf((float)heights.floor + EYE_HEIGHT, (float)heights.ceiling - HEADROOM);
    camera->eye[2] = z;
    round_vector(camera->eye, 1, point);
    walk->room = mbj_track_room(&walk->level, walk->room, point);
}

void walk_move(Walk *walk, Camera *camera, float distance) {
    float yaw = camera->yaw * RADIANS_PER_DEGREE;
    stand_at(walk, camera, camera->eye[0] - distance * sinf(yaw),
             camera->eye[2] - distance * cosf(yaw), camera->eye[1] - EYE_HEIGHT + HIGHEST_STEP);
}

void walk_start(Walk *walk, Camera *camera, int room) {
    walk->visible = allocate((size_t)walk->level.room_count * sizeof(mbj_visible_room));
    walk->room = room == MBJ_NONE ? 0 : room;
    mbj_room start;
    if (mbj_get_room(&walk->level, walk->room, &start) != MBJ_OK) {
        die("--room", "the level has no such room");
    }
    *camera = (Camera){.field_of_view = FIELD_OF_VIEW, .near = NEAR};
    for (int axis = 0; axis < 3; axis++) {
        camera->eye[axis] = ((float)start.bounds.min[axis] + (float)start.bounds.max[axis]) / 2;
    }
    for (int e = 0; e < walk->level.entity_count && room == MBJ_NONE; e++) {
        mbj_entity entity;
        mbj_get_entity(&walk->level, e, &entity);
        if (entity.flags & MBJ_ENTITY_PLAYER && entity.room != MBJ_NONE) {
            room = walk->room = entity.room;
            camera->eye[0] = (float)entity.position[0];
            camera->eye[2] = (float)entity.position[2];
            camera->yaw = (float)entity.yaw * DEGREES_PER_YAW + 180;
        }
    }
    stand_at(walk, camera, camera->eye[0], camera->eye[2], INFINITY);
    for (int step = 0; step < 6; step++) {
        walk_move(walk, camera, -200); /* out of the player's head */
    }
}

static Instance instance_at(const int32_t position[3], uint32_t yaw, const int32_t tint[3]) {
    Instance instance = {.yaw = (float)yaw * DEGREES_PER_YAW, .clip = MBJ_NONE};
    for (int i = 0; i < 3; i++) {
        instance.position[i] = (float)position[i];
        instance.tint[i] = (float)tint[i] / 128;
    }
    return instance;
}

static void draw_object(Gpu *gpu, const Walk *walk, int model, Instance instance) {
    if (model != MBJ_NONE) {
        instance.lod = figure_lod(&walk->figures[model], &gpu->camera, instance.position);
        figure_draw(gpu, &walk->figures[model], &instance);
    }
}

/* The view matrix stretches a unit square over the sprite, facing the camera. */
static void draw_sprite(Gpu *gpu, int index, Instance instance) {
    static const float SQUARE[] = {0, 0, 0, 1, 1, 1, 1, 0};
    static const mbj_material CUTOUT = {
        .blend = MBJ_BLEND_CUTOUT, .diffuse = {255, 255, 255, 255}, .alpha_cutoff = 127};
    mbj_sprite sprite;
    if (gpu->is_blending || mbj_get_sprite(gpu->file, index, &sprite) != MBJ_OK) {
        return;
    }
    Matrix anchor = view_matrix(&gpu->camera, instance.position, 0);
    Matrix view = {{[2] = {0, 0, 1, anchor.rows[2][3]}}};
    float uv_origin[2];
    float uv_step[2];
    for (int axis = 0; axis < 2; axis++) {
        view.rows[axis][axis] = (float)sprite.edges[2 + axis] - (float)sprite.edges[axis];
        view.rows[axis][3] = anchor.rows[axis][3] + (float)sprite.edges[axis];
        uv_origin[axis] = (float)sprite.uv[axis] / MBJ_ONE;
        uv_step[axis] = (float)sprite.uv[2 + axis] / MBJ_ONE - uv_origin[axis];
    }
    gpu_use(gpu, gpu->key_program, &view, instance.tint);
    gpu_material(gpu, &CUTOUT, sprite.texture, false);
    glUniform4f(gpu_uniform(gpu, "from"), 0, 0, 0, 1);
    glUniform1f(gpu_uniform(gpu, "weight"), 0);
    glUniform2fv(gpu_uniform(gpu, "uv_origin"), 1, uv_origin);
    glUniform2fv(gpu_uniform(gpu, "uv_step"), 1, uv_step);
    glVertexAttribPointer(POSITION, 2, GL_FLOAT, GL_FALSE, 0, SQUARE);
    glVertexAttribPointer(UV, 2, GL_FLOAT, GL_FALSE, 0, SQUARE);
    glEnableVertexAttribArray(POSITION);
    glEnableVertexAttribArray(UV);
    glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
}

static void draw_room(Gpu *gpu, const Walk *walk, const mbj_room *room) {
    if (room->model != MBJ_NONE) {
        figure_draw(gpu, &walk->figures[room->model], &(Instance){.tint = {1, 1, 1}});
    }
    for (uint32_t i = 0; i < room->placed_statics.count; i++) {
        mbj_placed_static placed;
        mbj_static item;
        mbj_get_placed_static(&walk->level, (int)(room->placed_statics.first + i), &placed);
        mbj_get_static(&walk->level, placed.static_index, &item);
        draw_object(gpu, walk, item.model, instance_at(placed.position, placed.yaw, placed.tint));
    }
    for (uint32_t i = 0; i < room->placed_sprites.count; i++) {
        mbj_placed_sprite placed;
        mbj_get_placed_sprite(&walk->level, (int)(room->placed_sprites.first + i), &placed);
        draw_sprite(gpu, placed.sprite, instance_at(placed.position, 0, placed.tint));
    }
}

/* An entity stays where it is, playing its first animation. */
static void draw_entity(Gpu *gpu, const Walk *walk, const mbj_entity *entity, const mbj_room *room,
                        uint32_t milliseconds) {
    const int32_t *tint = entity->flags & MBJ_ENTITY_TINTED ? entity->tint : room->ambient;
    Instance instance = instance_at(entity->position, entity->yaw, tint);
    for (int i = 0; i < 3; i++) {
        instance.tint[i] = fmaxf(instance.tint[i], LEAST_ENTITY_LIGHT);
    }
    mbj_sequence sequence;
    if (entity->model != MBJ_NONE) {
        mbj_machine machine;
        mbj_start_machine(&walk->level, entity->animation, &machine);
        instance.clip = machine.clip;
        instance.frame = mbj_clip_frame(walk->figures[entity->model].model, machine.clip,
                                        milliseconds, MBJ_AS_STORED);
        draw_object(gpu, walk, entity->model, instance);
    } else if (mbj_get_sequence(&walk->level, entity->sequence, &sequence) == MBJ_OK &&
               sequence.sprites.count > 0) {
        draw_sprite(gpu, (int)sequence.sprites.first, instance);
    }
}

static void find_visible_rooms(Walk *walk, const Camera *camera) {
    mbj_camera fixed = {.room = walk->room,
                        .fov_degrees = (uint32_t)camera->field_of_view * MBJ_ONE,
                        .width = (uint16_t)camera->width,
                        .height = (uint16_t)camera->height};
    Matrix axes = axes_at(camera->yaw, camera->pitch);
    round_vector(camera->eye, 1, fixed.position);
    round_vector(axes.rows[0], MBJ_ROTATION_ONE, fixed.axes[0]);
    round_vector(axes.rows[1], MBJ_ROTATION_ONE, fixed.axes[1]);
    round_vector(axes.rows[2], -(float)MBJ_ROTATION_ONE, fixed.axes[2]);
    walk->visible_count = mbj_visible_rooms(&walk->level, &fixed, walk->visible);
}

void walk_draw(Gpu *gpu, Walk *walk, uint32_t milliseconds) {
    find_visible_rooms(walk, &gpu->camera);
    glEnable(GL_SCISSOR_TEST);
    for (int v = walk->visible_count - 1; v >= 0; v--) { /* roughly from back to front */
        const mbj_visible_room *seen = &walk->visible[v];
        glScissor(seen->min[0], seen->min[1], seen->max[0] - seen->min[0],
                  seen->max[1] - seen->min[1]);
        mbj_room room;
        mbj_get_room(&walk->level, seen->shown, &room);
        draw_room(gpu, walk, &room);
        for (int e = 0; e < walk->level.entity_count; e++) {
            mbj_entity entity;
            mbj_get_entity(&walk->level, e, &entity);
            if (entity.room == seen->room && !(entity.flags & MBJ_ENTITY_HIDDEN)) {
                draw_entity(gpu, walk, &entity, &room, milliseconds);
            }
        }
    }
    glDisable(GL_SCISSOR_TEST);
}
