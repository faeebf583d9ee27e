/* Draws each room and what stands in it, within the rectangle through which it is seen. Rooms go
 * in the order of their numbers, so that culling cannot change which of two equal depths wins. */
#include "preview/level.h"

#include "preview/instance.h"
#include "preview/viewpoint.h"

enum {
    ABOVE_PITCH = 65,
    ROOM_FIELD_OF_VIEW = 60,
    ROOM_NEAR = 4,
    YAW_STEPS = 65536,
    WORK_PER_RECORD = 8,
};

/* Keeps a figure in an unlit room recognizable. */
static const float LEAST_ENTITY_LIGHT = 0.6F;
static const float SPRITE_CUTOFF = 0.5F;

static Vec3 tint_of(const int32_t color[3]) {
    return vec3_scale(vec3_from_integers(color), 1.0F / NEUTRAL_COLOR);
}

static Placement place_at(const int32_t position[3], uint32_t yaw, Vec3 tint) {
    float radians = (float)(yaw % YAW_STEPS) * (2 * (float)PI / YAW_STEPS);
    return (Placement){vec3_from_integers(position), radians, tint, 0};
}

/* NULL if there is nothing to draw. */
static ModelInstance *posed_instance(Renderer *renderer, int model, int clip, uint32_t frame) {
    bool exists = model >= 0 && model < renderer->file->model_count;
    ModelInstance *instance = exists ? renderer_instance(renderer, model) : NULL;
    if (instance) {
        instance_pose(renderer, instance, clip, frame, renderer->options->lod);
    }
    return instance;
}

static void draw_model(Renderer *renderer, int model, int clip, uint32_t frame,
                       Placement placement) {
    const ModelInstance *instance = posed_instance(renderer, model, clip, frame);
    if (instance) {
        instance_draw(renderer, instance, &placement);
    }
}

static void draw_sprite(Renderer *renderer, int index, Placement placement) {
    /* Counter-clockwise from the top left, as indices into left, top, right and bottom. */
    static const int SIDES[4][2] = {{0, 1}, {0, 3}, {2, 3}, {2, 1}};
    mbj_sprite sprite;
    if (mbj_get_sprite(renderer->file, index, &sprite) != MBJ_OK) {
        return;
    }
    DrawState state =
        renderer_draw_state(renderer, sprite.texture, MBJ_BLEND_CUTOUT, SPRITE_CUTOFF);
    if (!state.texture) {
        return; /* its shape is in its texture */
    }
    Vec3 anchor = camera_view(&renderer->canvas.camera, placement.position, 0).translation;
    Vertex corners[4];
    for (int c = 0; c < 4; c++) {
        int x = SIDES[c][0];
        int y = SIDES[c][1];
        Vec3 offset = {(float)sprite.edges[x], (float)sprite.edges[y], 0};
        corners[c] = (Vertex){vec3_add(anchor, offset),
                              {placement.tint.x, placement.tint.y, placement.tint.z, 1,
                               (float)sprite.uv[x] / MBJ_ONE, (float)sprite.uv[y] / MBJ_ONE}};
    }
    renderer_quad(renderer, &state, corners);
}

static void draw_room(Renderer *renderer, const mbj_level *level, const mbj_room *room) {
    draw_model(renderer, room->model, MBJ_NONE, 0, (Placement){.tint = {1, 1, 1}});
    for (uint32_t i = 0;
         i < room->placed_statics.count && renderer_spend(renderer, WORK_PER_RECORD); i++) {
        mbj_placed_static placed;
        mbj_static item;
        mbj_get_placed_static(level, (int)(room->placed_statics.first + i), &placed);
        mbj_get_static(level, placed.static_index, &item);
        draw_model(renderer, item.model, MBJ_NONE, 0,
                   place_at(placed.position, placed.yaw, tint_of(placed.tint)));
    }
    for (uint32_t i = 0;
         i < room->placed_sprites.count && renderer_spend(renderer, WORK_PER_RECORD); i++) {
        mbj_placed_sprite placed;
        mbj_get_placed_sprite(level, (int)(room->placed_sprites.first + i), &placed);
        draw_sprite(renderer, placed.sprite, place_at(placed.position, 0, tint_of(placed.tint)));
    }
}

static void draw_entity(Renderer *renderer, const mbj_level *level, const mbj_entity *entity) {
    mbj_room room;
    mbj_get_room(level, mbj_shown_room(level, entity->room), &room);
    Vec3 tint = tint_of(entity->flags & MBJ_ENTITY_TINTED ? entity->tint : room.ambient);
    tint = (Vec3){max_float(tint.x, LEAST_ENTITY_LIGHT), max_float(tint.y, LEAST_ENTITY_LIGHT),
                  max_float(tint.z, LEAST_ENTITY_LIGHT)};
    Placement placement = place_at(entity->position, entity->yaw, tint);

    mbj_sequence sequence;
    if (entity->model != MBJ_NONE) {
        mbj_machine machine;
        mbj_start_machine(level, entity->animation, &machine);
        draw_model(renderer, entity->model, machine.clip, machine.frame, placement);
    } else if (mbj_get_sequence(level, entity->sequence, &sequence) == MBJ_OK &&
               sequence.sprites.count > 0) {
        draw_sprite(renderer, (int)sequence.sprites.first, placement);
    }
}

/* `windows` has a rectangle for each room, which is empty if the room is out of sight. */
static void draw_rooms(Renderer *renderer, const mbj_level *level, const Rectangle *windows) {
    canvas_clear(&renderer->canvas);
    for (int r = 0; r < level->room_count && !renderer->has_failed; r++) {
        renderer->scissor = windows[r];
        if (windows[r].right > windows[r].left) {
            mbj_room room;
            mbj_get_room(level, mbj_shown_room(level, r), &room);
            draw_room(renderer, level, &room);
        }
    }
    for (int e = 0; e < level->entity_count && !renderer->has_failed; e++) {
        mbj_entity entity;
        mbj_get_entity(level, e, &entity);
        if (entity.room != MBJ_NONE && !(entity.flags & MBJ_ENTITY_HIDDEN) &&
            windows[entity.room].right > windows[entity.room].left) {
            renderer->scissor = windows[entity.room];
            draw_entity(renderer, level, &entity);
        }
    }
    renderer_flush(renderer);
}

static Rectangle *open_all_rooms(Renderer *renderer, const mbj_level *level) {
    Rectangle *windows = ARENA_NEW(renderer->job->scratch, Rectangle, (size_t)level->room_count);
    for (int r = 0; r < level->room_count; r++) {
        mbj_room room;
        mbj_get_room(level, r, &room);
        if (!(room.flags & MBJ_ROOM_ALTERNATE)) {
            windows[r] = canvas_area(&renderer->canvas);
        }
    }
    return windows;
}

static int32_t to_integer(float value) {
    const float most = 2147483520.0F; /* the largest float that fits */
    return (int32_t)lroundf(min_float(max_float(value, -most), most));
}

static Rectangle *open_visible_rooms(Renderer *renderer, const mbj_level *level, int room) {
    const Canvas *canvas = &renderer->canvas;
    const Vec3 axes[3] = {canvas->camera.right, canvas->camera.up,
                          vec3_scale(canvas->camera.back, -1)};
    mbj_camera camera = {.room = room,
                         .fov_degrees = ROOM_FIELD_OF_VIEW * MBJ_ONE,
                         .width = (uint16_t)canvas->width,
                         .height = (uint16_t)canvas->height};
    for (int i = 0; i < 3; i++) {
        camera.position[i] = to_integer(vec3_axis(canvas->camera.eye, i));
        for (int axis = 0; axis < 3; axis++) {
            camera.axes[axis][i] = to_integer(vec3_axis(axes[axis], i) * MBJ_ROTATION_ONE);
        }
    }

    Arena *scratch = renderer->job->scratch;
    Rectangle *windows = ARENA_NEW(scratch, Rectangle, (size_t)level->room_count);
    mbj_visible_room *seen = ARENA_NEW(scratch, mbj_visible_room, (size_t)level->room_count);
    int count = mbj_visible_rooms(level, &camera, seen);
    for (int i = 0; i < count; i++) {
        windows[seen[i].room] = (Rectangle){seen[i].min[0], canvas->height - seen[i].max[1],
                                            seen[i].max[0], canvas->height - seen[i].min[1]};
    }
    return windows;
}

static Framing frame_rooms(Renderer *renderer, const mbj_level *level, const Rectangle *windows,
                           float yaw) {
    Framing framing = renderer_framing(renderer, yaw, ABOVE_PITCH);
    for (int r = 0; r < level->room_count; r++) {
        mbj_room room;
        mbj_get_room(level, r, &room);
        const ModelInstance *instance =
            windows[r].right > 0 ? posed_instance(renderer, room.model, MBJ_NONE, 0) : NULL;
        if (instance) {
            instance_frame(renderer, instance, &framing);
        }
    }
    return framing;
}

void level_draw_from_above(Renderer *renderer, const mbj_level *level) {
    const Rectangle *windows = open_all_rooms(renderer, level);
    Framing framing = frame_rooms(renderer, level, windows, 0);
    /* The level's longer side lies along the picture's. */
    Vec3 sides = vec3_sub(framing.box.max, framing.box.min);
    if ((sides.z > sides.x) == (renderer->canvas.width >= renderer->canvas.height)) {
        framing = frame_rooms(renderer, level, windows, 90);
    }
    renderer_aim(renderer, &framing);
    draw_rooms(renderer, level, windows);
}

/* An alternate is seen by flipping it into the place of the room that names it. Returns that. */
static int bring_into_view(mbj_level *level, int wanted) {
    for (int r = 0; r < level->room_count; r++) {
        mbj_room room;
        mbj_get_room(level, r, &room);
        if (room.alternate == wanted && !(room.flags & MBJ_ROOM_ALTERNATE)) {
            level->flips = 1U << room.flip_group % 32;
            return r;
        }
    }
    return wanted;
}

static Camera room_camera(const PreviewOptions *options, const mbj_level *level, int room) {
    Viewpoint view = viewpoint_in_room(level, room);
    Vec3 eye = options->has_eye ? options->eye : view.eye;
    Vec3 back = vec3_sub(eye, view.target);
    float yaw = atan2f(back.x, back.z) * 180 / (float)PI;
    /* Halfway to the target keeps the floor in the picture. */
    float pitch = atan2f(back.y, hypotf(back.x, back.z)) * 90 / (float)PI;
    Camera camera = camera_facing(options->has_yaw ? options->yaw : yaw,
                                  options->has_pitch ? options->pitch : pitch, ROOM_FIELD_OF_VIEW);
    camera.eye = (Vec3){roundf(eye.x), roundf(eye.y), roundf(eye.z)}; /* as the runtime takes it */
    camera.near = ROOM_NEAR;
    return camera;
}

static bool box_holds(const mbj_box *box, Vec3 point) {
    bool holds = true;
    for (int axis = 0; axis < 3; axis++) {
        float place = vec3_axis(point, axis);
        holds &= place >= (float)box->min[axis] && place <= (float)box->max[axis];
    }
    return holds;
}

bool level_draw_from_room(Renderer *renderer, mbj_level level) {
    const PreviewOptions *options = renderer->options;
    if (options->room >= (uint32_t)level.room_count) {
        return job_fail(renderer->job, renderer->path, "there is no room %u; the last is %d",
                        options->room, level.room_count - 1);
    }
    int room = bring_into_view(&level, (int)options->room);
    mbj_room shown;
    mbj_get_room(&level, (int)options->room, &shown);
    if (shown.model == MBJ_NONE) {
        job_warn(renderer->job, renderer->path, "room %u has no mesh in this file", options->room);
    } else if (options->has_eye && !box_holds(&shown.bounds, options->eye)) {
        job_warn(renderer->job, renderer->path,
                 "the eye is outside room %u, whose box is %d,%d,%d to %d,%d,%d", options->room,
                 shown.bounds.min[0], shown.bounds.min[1], shown.bounds.min[2], shown.bounds.max[0],
                 shown.bounds.max[1], shown.bounds.max[2]);
    }
    renderer->canvas.camera = room_camera(options, &level, room);
    draw_rooms(renderer, &level,
               options->ignores_portals ? open_all_rooms(renderer, &level)
                                        : open_visible_rooms(renderer, &level, room));
    return true;
}
