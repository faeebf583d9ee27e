/* Tries the middle of each sector at eye height, and walks the line of sight from it. */
#include "preview/viewpoint.h"

#include "preview/camera.h"

enum {
    SECTOR = 1024,
    EYE_HEIGHT = 760,
    HEADROOM = 96,
    MOST_SECTORS_ACROSS = 32,
    MOST_PORTALS = 8,
    SIGHT_STEPS = 32,
    FAR_ENOUGH = 7 * SECTOR,
};

/* Keeps a float's conversion to an integer defined, whatever a file holds. */
static const float FARTHEST = 1e9F;

static Vec3 box_middle(const mbj_box *box) {
    return vec3_lerp(vec3_from_integers(box->min), vec3_from_integers(box->max), 0.5F);
}

static bool get_heights(const mbj_level *level, int room, Vec3 place, mbj_heights *heights) {
    return fabsf(place.x) < FARTHEST && fabsf(place.z) < FARTHEST &&
           mbj_probe_heights(level, room, (int32_t)place.x, (int32_t)place.z, heights);
}

/* Sets the eye's height. Returns false where there is no space within the room itself. */
static bool stand(const mbj_level *level, int room, const mbj_box *bounds, Vec3 *eye) {
    mbj_heights heights;
    if (!get_heights(level, room, *eye, &heights)) {
        return false;
    }
    float floor = max_float((float)heights.floor, (float)bounds->min[1]);
    float ceiling = min_float((float)heights.ceiling, (float)bounds->max[1]);
    eye->y = min_float(floor + EYE_HEIGHT, ceiling - HEADROOM);
    return eye->y > floor && fabsf(eye->y) < FARTHEST &&
           mbj_track_room(level, room,
                          (int32_t[]){(int32_t)eye->x, (int32_t)eye->y, (int32_t)eye->z}) == room;
}

/* How far the eye sees toward the target, with a bonus for seeing all the way. */
static float judge_view(const mbj_level *level, int room, Viewpoint view) {
    float distance = min_float(vec3_distance(view.eye, view.target), FAR_ENOUGH);
    for (int step = 1; step < SIGHT_STEPS; step++) {
        float share = (float)step / SIGHT_STEPS;
        Vec3 place = vec3_lerp(view.eye, view.target, share);
        mbj_heights heights;
        if (!get_heights(level, room, place, &heights) || place.y < (float)heights.floor ||
            place.y > (float)heights.ceiling) {
            return distance * share;
        }
    }
    return 2 * distance;
}

typedef struct {
    Viewpoint view;
    float score;
} Choice;

/* `facing` points from the target to the side from which it is best seen; it may be zero. */
static void try_target(const mbj_level *level, int room, const mbj_box *bounds, Vec3 target,
                       Vec3 facing, Choice *best) {
    Vec3 corner = vec3_from_integers(bounds->min);
    Vec3 far_corner = vec3_from_integers(bounds->max);
    for (int i = 0; i < MOST_SECTORS_ACROSS * MOST_SECTORS_ACROSS; i++) {
        int column = i % MOST_SECTORS_ACROSS;
        int row = i / MOST_SECTORS_ACROSS;
        Vec3 eye = {(floorf(corner.x / SECTOR) + (float)column + 0.5F) * SECTOR, 0,
                    (floorf(corner.z / SECTOR) + (float)row + 0.5F) * SECTOR};
        if (eye.x > far_corner.x || eye.z > far_corner.z || !stand(level, room, bounds, &eye)) {
            continue;
        }
        Viewpoint view = {eye, target};
        float squareness = vec3_dot(vec3_normalize(vec3_sub(eye, target)), facing);
        float score = judge_view(level, room, view) * (1 + 2 * max_float(squareness, 0));
        if (score > best->score) {
            *best = (Choice){view, score};
        }
    }
}

Viewpoint viewpoint_in_room(const mbj_level *level, int room) {
    mbj_room shown;
    mbj_get_room(level, mbj_shown_room(level, room), &shown);
    Vec3 middle = box_middle(&shown.bounds);
    Choice best = {{middle, vec3_add(middle, (Vec3){0, 0, -SECTOR})}, 0};
    try_target(level, room, &shown.bounds, middle, (Vec3){0, 0, 0}, &best);
    for (uint32_t p = 0; p < shown.portals.count && p < MOST_PORTALS; p++) {
        mbj_portal portal;
        mbj_get_portal(level, (int)(shown.portals.first + p), &portal);
        if (portal.normal[1] == 0) {
            Vec3 facing = vec3_normalize(vec3_from_integers(portal.normal));
            try_target(level, room, &shown.bounds, box_middle(&portal.bounds), facing, &best);
        }
    }
    return best.view;
}
