/* Aims the camera at a level, from above or from inside, and finds the rooms that it sees. */
#include "preview/level.h"

#include "preview/instance.h"
#include "preview/rooms.h"
#include "preview/viewpoint.h"

enum { ABOVE_PITCH = 65, ROOM_FIELD_OF_VIEW = 60, ROOM_NEAR = 4 };

static RoomList list_all_rooms(Renderer *renderer, const mbj_level *level) {
    mbj_visible_room *rooms =
        ARENA_NEW(renderer->job->scratch, mbj_visible_room, (size_t)level->room_count);
    const Canvas *canvas = &renderer->canvas;
    return (RoomList){rooms, mbj_all_rooms(level, canvas->width, canvas->height, rooms)};
}

static int32_t to_integer(float value) {
    const float most = 2147483520.0F; /* the largest float that fits */
    return (int32_t)lroundf(clamp_float(value, -most, most));
}

static mbj_camera runtime_camera(const Canvas *canvas, int room) {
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
    return camera;
}

static RoomList list_visible_rooms(Renderer *renderer, const mbj_level *level,
                                   const mbj_camera *camera) {
    mbj_visible_room *rooms =
        ARENA_NEW(renderer->job->scratch, mbj_visible_room, (size_t)level->room_count);
    return (RoomList){rooms, mbj_visible_rooms(level, camera, rooms)};
}

static Framing frame_rooms(Renderer *renderer, const mbj_level *level, RoomList rooms, float yaw) {
    Framing framing = renderer_framing(renderer, yaw, ABOVE_PITCH);
    for (int i = 0; i < rooms.count; i++) {
        mbj_room room;
        mbj_get_room(level, rooms.items[i].shown, &room);
        const ModelInstance *instance = instance_at_start(renderer, room.model, MBJ_NONE);
        if (instance) {
            instance_frame(renderer, instance, &framing);
        }
    }
    return framing;
}

void level_draw_from_above(Renderer *renderer, const mbj_gameplay *play) {
    const mbj_level *level = &play->level;
    RoomList rooms = list_all_rooms(renderer, level);
    Framing framing = frame_rooms(renderer, level, rooms, 0);
    /* The level's longer side lies along the picture's. */
    Vec3 sides = vec3_sub(framing.box.max, framing.box.min);
    if ((sides.z > sides.x) == (renderer->canvas.width >= renderer->canvas.height)) {
        framing = frame_rooms(renderer, level, rooms, 90);
    }
    renderer_aim(renderer, &framing);
    rooms_draw(renderer, play, rooms, &(mbj_camera){.room = MBJ_NONE});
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

bool level_draw_from_room(Renderer *renderer, mbj_gameplay play) {
    mbj_level *level = &play.level;
    const PreviewOptions *options = renderer->options;
    if (options->room >= (uint32_t)level->room_count) {
        return job_fail(renderer->job, renderer->path, "there is no room %u; the last is %d",
                        options->room, level->room_count - 1);
    }
    int room = bring_into_view(level, (int)options->room);
    mbj_room shown;
    mbj_get_room(level, (int)options->room, &shown);
    if (shown.model == MBJ_NONE) {
        job_warn(renderer->job, renderer->path, "room %u has no mesh in this file", options->room);
    } else if (options->has_eye && !box_holds(&shown.bounds, options->eye)) {
        job_warn(renderer->job, renderer->path,
                 "the eye is outside room %u, whose box is %d,%d,%d to %d,%d,%d", options->room,
                 shown.bounds.min[0], shown.bounds.min[1], shown.bounds.min[2], shown.bounds.max[0],
                 shown.bounds.max[1], shown.bounds.max[2]);
    }
    renderer->canvas.camera = room_camera(options, level, room);
    mbj_camera camera = runtime_camera(&renderer->canvas, room);
    RoomList rooms = options->ignores_portals ? list_all_rooms(renderer, level)
                                              : list_visible_rooms(renderer, level, &camera);
    rooms_draw(renderer, &play, rooms, &camera);
    return true;
}
