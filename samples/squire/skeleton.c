/* The bones, and linear blend skinning between a bone and its parent. */
#include "squire/figure.h"

const Bone BONES[BONE_COUNT] = {
    [HIPS] = {"hips", NO_PARENT, {0, 14, 0}},
    [CHEST] = {"chest", HIPS, {0, 17.5F, 0}},
    [HEAD] = {"head", CHEST, {0, 25.5F, 0}},
    [PLUME] = {"plume", HEAD, {0, 50, -3}},
    [CAPE] = {"cape", CHEST, {0, 24, -4.5F}},
    [CAPE_HEM] = {"cape_hem", CAPE, {0, 16, -7}},
    [LEFT_ARM] = {"left_arm", CHEST, {7, 22.5F, 0}},
    [RIGHT_ARM] = {"right_arm", CHEST, {-7, 22.5F, 0}},
    [LEFT_FOREARM] = {"left_forearm", LEFT_ARM, {8.8F, 17.5F, 0}},
    [RIGHT_FOREARM] = {"right_forearm", RIGHT_ARM, {-8.8F, 17.5F, 0}},
    [LEFT_HAND] = {"left_hand", LEFT_FOREARM, {9.6F, 13, 0}},
    [RIGHT_HAND] = {"right_hand", RIGHT_FOREARM, {-9.6F, 13, 0}},
    [LEFT_THIGH] = {"left_thigh", HIPS, {3.3F, 13, 0}},
    [RIGHT_THIGH] = {"right_thigh", HIPS, {-3.3F, 13, 0}},
    [LEFT_SHIN] = {"left_shin", LEFT_THIGH, {3.5F, 8, 0}},
    [RIGHT_SHIN] = {"right_shin", RIGHT_THIGH, {-3.5F, 8, 0}},
    [LEFT_FOOT] = {"left_foot", LEFT_SHIN, {3.7F, 3, 0}},
    [RIGHT_FOOT] = {"right_foot", RIGHT_SHIN, {-3.7F, 3, 0}},
};

Vec3 bone_offset(int bone) {
    int parent = BONES[bone].parent;
    return parent == NO_PARENT ? BONES[bone].place
                               : vec3_sub(BONES[bone].place, BONES[parent].place);
}

Quat quat_from_degrees(Vec3 turn) {
    Quat rotation = QUAT_IDENTITY;
    for (int axis = 0; axis < 3; axis++) {
        rotation = quat_mul(quat_about_axis(axis, vec3_axis(turn, axis) * PI / 180), rotation);
    }
    return rotation;
}

static Vec3 follow(const Rigid *globals, int bone, Vec3 place) {
    return rigid_apply(globals[bone], vec3_sub(place, BONES[bone].place));
}

Vec3 *posture_places(Arena *arena, const Posture *posture, const Mesh *mesh) {
    Rigid globals[BONE_COUNT];
    Rigid root = {QUAT_IDENTITY, posture->shift};
    for (int bone = 0; bone < BONE_COUNT; bone++) {
        int parent = BONES[bone].parent;
        Rigid local = {quat_from_degrees(posture->turns[bone]), bone_offset(bone)};
        globals[bone] = rigid_mul(parent == NO_PARENT ? root : globals[parent], local);
    }

    Vec3 *places = ARENA_NEW(arena, Vec3, mesh->point_count);
    for (uint32_t p = 0; p < mesh->point_count; p++) {
        const Point *point = &mesh->points[p];
        places[p] = follow(globals, (int)point->bone, point->place);
        if (point->parent_percent > 0) {
            Vec3 with_parent = follow(globals, BONES[point->bone].parent, point->place);
            places[p] = vec3_lerp(places[p], with_parent, (float)point->parent_percent / 100);
        }
    }
    return places;
}
