/* Portal culling. Each room gets one screen rectangle, which holds all that can be seen of it.
 * Rooms wait in a queue to pass their rectangle on through their portals, and queue again whenever
 * it grows. */
#include "mbj_level_format.h"
#include "mbj_private.h"

enum {
    /* A portal is taken to be this much larger on every side. That covers rounding, and sources
     * that set a portal one unit off the hole that it fills. */
    PORTAL_MARGIN = 2,
    /* A room that has to queue this often is given the whole screen, which cannot grow. */
    MOST_VISITS = 8,
    QUARTER_AXIS_BITS = 28,
    VIEW_FRACTION_BITS = 4,
    FOCAL_FRACTION_BITS = 8,
    BOX_CORNERS = 8,
    HALF_DEGREE = 5965232 /* for mbj_sine() */
};

/* An entry's private_work. SLOT belongs to the room with the entry's number, not to the entry. */
enum { SLOT, NEXT_IN_QUEUE, VISITS };
enum { NOT_QUEUED = -2 };

typedef struct rectangle {
    int32_t min[2], max[2];
} rectangle;

/* Along one axis of the screen. */
typedef struct extent {
    int32_t min, max;
} extent;

typedef struct culler {
    const mbj_level *level;
    const mbj_camera *camera;
    int32_t focal_length; /* pixels */
    rectangle screen;
    mbj_visible_room *rooms;
    int count;
    mbj_visible_room *last_queued;
} culler;

static int32_t focal_length(const mbj_camera *camera) {
    uint32_t half_angle = (uint32_t)((uint64_t)camera->fov_degrees * HALF_DEGREE >> 16);
    uint32_t sine = (uint32_t)mbj_sine(half_angle);
    uint32_t cosine = (uint32_t)mbj_sine(half_angle + MBJ_QUARTER_TURN);
    uint32_t half_height = (uint32_t)camera->height << (FOCAL_FRACTION_BITS - 1);
    uint64_t length = mbj_divide((uint64_t)cosine * half_height, sine);
    return length > INT32_MAX ? INT32_MAX : (int32_t)length;
}

/* From the camera to one corner of a box with its margin. */
static int32_t corner_offset(const mbj_camera *camera, const mbj_box *box, int corner, int axis) {
    uint32_t place = corner >> axis & 1 ? (uint32_t)box->max[axis] + PORTAL_MARGIN
                                        : (uint32_t)box->min[axis] - PORTAL_MARGIN;
    return (int32_t)(place - (uint32_t)camera->position[axis]);
}

/* The dot product of a quarter of `vector` with the way to a corner; a quarter cannot overflow. */
static int64_t along(const int32_t vector[3], const mbj_camera *camera, const mbj_box *box,
                     int corner) {
    int64_t sum = 0;
    for (int axis = 0; axis < 3; axis++) {
        sum += (int64_t)corner_offset(camera, box, corner, axis) * (vector[axis] >> 2);
    }
    return sum;
}

/* Pixels from the middle of the screen. Most corners lie far off it, and need no division. */
static int32_t to_pixels(const culler *state, int32_t across, int32_t depth, int32_t size) {
    int32_t pixels = size / 2 + 2;
    int64_t scaled = (int64_t)across * state->focal_length >> FOCAL_FRACTION_BITS;
    int64_t distance = scaled < 0 ? -scaled : scaled;
    if (distance < (int64_t)pixels * depth) {
        pixels = (int32_t)mbj_divide((uint64_t)distance, (uint32_t)depth);
    }
    return scaled < 0 ? -pixels : pixels;
}

/* Widens `cover` along one axis to hold a corner that is ahead of the camera. Where a line from it
 * to a corner behind passes the camera, its picture runs off the screen on that side. */
static void cover_corner(const culler *state, int32_t view[BOX_CORNERS][3], const int32_t *ahead,
                         int axis, extent *cover) {
    int32_t size = state->screen.max[axis];
    int32_t pixel = size / 2 + to_pixels(state, ahead[axis], ahead[2], size);
    /* It was rounded toward the middle. */
    cover->min = pixel - 1 < cover->min ? pixel - 1 : cover->min;
    cover->max = pixel + 2 > cover->max ? pixel + 2 : cover->max;

    for (int c = 0; c < BOX_CORNERS; c++) {
        const int32_t *behind = view[c];
        if (behind[2] <= 0) {
            int64_t side = (int64_t)behind[axis] * ahead[2] - (int64_t)ahead[axis] * behind[2];
            cover->min = side <= 0 ? 0 : cover->min;
            cover->max = side >= 0 ? size : cover->max;
        }
    }
}

static int faces_camera(const mbj_portal *portal, const mbj_camera *camera) {
    for (int c = 0; c < BOX_CORNERS; c++) {
        if (along(portal->normal, camera, &portal->bounds, c) <= 0) {
            return 1;
        }
    }
    return 0;
}

/* Finds the part of `parent` that shows through a portal, and returns whether there is any. */
static int look_through(const culler *state, const mbj_portal *portal,
                        const mbj_visible_room *parent, rectangle *area) {
    int32_t view[BOX_CORNERS][3];
    if (!faces_camera(portal, state->camera)) {
        return 0;
    }
    for (int c = 0; c < BOX_CORNERS; c++) {
        for (int axis = 0; axis < 3; axis++) {
            int64_t length = along(state->camera->axes[axis], state->camera, &portal->bounds, c);
            view[c][axis] = (int32_t)(length >> (QUARTER_AXIS_BITS - VIEW_FRACTION_BITS));
        }
    }
    for (int axis = 0; axis < 2; axis++) {
        extent cover = {INT32_MAX, 0};
        for (int c = 0; c < BOX_CORNERS; c++) {
            if (view[c][2] > 0) {
                cover_corner(state, view, view[c], axis, &cover);
            }
        }
        area->min[axis] = cover.min > parent->min[axis] ? cover.min : parent->min[axis];
        area->max[axis] = cover.max < parent->max[axis] ? cover.max : parent->max[axis];
        if (area->min[axis] >= area->max[axis]) {
            return 0;
        }
    }
    return 1;
}

/* Returns whether the entry's rectangle had to grow. */
static int merge(mbj_visible_room *entry, const rectangle *area) {
    int has_grown = 0;
    for (int axis = 0; axis < 2; axis++) {
        if (area->min[axis] < entry->min[axis]) {
            entry->min[axis] = area->min[axis];
            has_grown = 1;
        }
        if (area->max[axis] > entry->max[axis]) {
            entry->max[axis] = area->max[axis];
            has_grown = 1;
        }
    }
    return has_grown;
}

static void reveal(culler *state, int room, const rectangle *area) {
    int32_t *slot = &state->rooms[room].private_work[SLOT];
    if (*slot == MBJ_NONE) {
        mbj_visible_room *fresh = &state->rooms[state->count];
        *slot = state->count++;
        fresh->room = room;
        fresh->shown = mbj_shown_room(state->level, room);
        fresh->min[0] = fresh->min[1] = INT32_MAX;
        fresh->max[0] = fresh->max[1] = 0;
        fresh->private_work[NEXT_IN_QUEUE] = NOT_QUEUED;
        fresh->private_work[VISITS] = 0;
    }
    mbj_visible_room *entry = &state->rooms[*slot];
    if (merge(entry, area) && entry->private_work[NEXT_IN_QUEUE] == NOT_QUEUED) {
        if (++entry->private_work[VISITS] == MOST_VISITS) {
            merge(entry, &state->screen);
        }
        state->last_queued->private_work[NEXT_IN_QUEUE] = *slot;
        entry->private_work[NEXT_IN_QUEUE] = MBJ_NONE;
        state->last_queued = entry;
    }
}

int mbj_visible_rooms(const mbj_level *level, const mbj_camera *camera, mbj_visible_room *rooms) {
    if (!mbj_is_index(camera->room, level->room_count)) {
        return 0;
    }
    culler state = {
        level, camera, focal_length(camera), {{0, 0}, {camera->width, camera->height}}, rooms,
        0,     rooms};
    for (int r = 0; r < level->room_count; r++) {
        rooms[r].private_work[SLOT] = MBJ_NONE;
    }
    reveal(&state, camera->room, &state.screen);

    /* Only rooms that share their portals, as no converter writes them, can use this up. */
    int portals_left = level->portal_count <= INT32_MAX / MOST_VISITS
                           ? level->portal_count * MOST_VISITS
                           : INT32_MAX;
    for (int slot = 0; slot != MBJ_NONE;) {
        mbj_visible_room *entry = &rooms[slot];
        mbj_room room;
        mbj_get_room(level, entry->shown, &room);
        for (uint32_t p = 0; p < room.portals.count && portals_left > 0; p++, portals_left--) {
            mbj_portal portal;
            rectangle area;
            mbj_get_portal(level, (int)(room.portals.first + p), &portal);
            if (portal.room != MBJ_NONE && look_through(&state, &portal, entry, &area)) {
                reveal(&state, (int)portal.room, &area);
            }
        }
        slot = (int)entry->private_work[NEXT_IN_QUEUE];
        entry->private_work[NEXT_IN_QUEUE] = NOT_QUEUED;
    }
    return state.count;
}
