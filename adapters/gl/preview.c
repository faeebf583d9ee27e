/* A camera that circles a model or walks on a level's floors, and the shaders that show a mesh
 * bare. */
#include "mbj_gl_preview.h"

#include "mbj_gl_private.h"

/* In a level's units. */
enum {
    EYE_HEIGHT = 700,
    HEADROOM = 64,
    HIGHEST_STEP = 512,
    LONGEST_STRIDE = 200,
    BEHIND_PLAYER = 1200,
    LEAST_BEHIND_PLAYER = 800, /* any nearer, and her back fills the picture */
    BEFORE_PLAYER = 400
};

static const float DEGREES_PER_YAW = 360.0F / 65536;

mbj_gl_camera mbj_gl_camera_around(mbj_gl_instance *instance) {
    float min[3] = {0}, max[3] = {0};
    mbj_gl_bounds(instance, min, max);
    float size = instance
                     ? (float)instance->model->size * mbj_gl_power_of_two(instance->model->exponent)
                     : 0;
    size = size > 0 ? size : 1;
    mbj_gl_camera camera = {.distance = 2.6F * size,
                            .yaw = 25,
                            .pitch = 12,
                            .field_of_view = 30,
                            .near_plane = size / 16};
    for (int axis = 0; axis < 3; axis++) {
        camera.target[axis] = (min[axis] + max[axis]) / 2;
    }
    return camera;
}

static void stand_at(const mbj_gl_asset *asset, mbj_gl_level *level, mbj_gl_camera *camera, float x,
                     float z, float highest_floor) {
    mbj_level flipped = asset->play.level;
    flipped.flips = level->flips;
    mbj_heights heights;
    if (!mbj_probe_heights(&flipped, level->room, mbj_gl_round(x), mbj_gl_round(z), &heights) ||
        (float)heights.floor > highest_floor) {
        return;
    }
    float standing = (float)heights.floor + EYE_HEIGHT;
    float ducking = (float)heights.ceiling - HEADROOM;
    camera->target[0] = x;
    camera->target[1] = standing < ducking ? standing : ducking;
    camera->target[2] = z;
    const int32_t point[3] = {mbj_gl_round(x), mbj_gl_round(camera->target[1]), mbj_gl_round(z)};
    level->room = mbj_track_room(&flipped, level->room, point);
}

void mbj_gl_walk(mbj_gl_asset *asset, mbj_gl_level *level, mbj_gl_camera *camera, float ahead,
                 float right) {
    enum { MOST_STRIDES = 64 };
    float sine = sinf(camera->yaw * MBJ_GL_RADIANS_PER_DEGREE);
    float cosine = cosf(camera->yaw * MBJ_GL_RADIANS_PER_DEGREE);
    float strides = 1 + (float)mbj_gl_round((fabsf(ahead) + fabsf(right)) / LONGEST_STRIDE);
    for (int i = 0; asset && (float)i < strides && i < MOST_STRIDES; i++) {
        float x = camera->target[0] + (right * cosine - ahead * sine) / strides;
        float z = camera->target[2] - (right * sine + ahead * cosine) / strides;
        stand_at(asset, level, camera, x, z, camera->target[1] - EYE_HEIGHT + HIGHEST_STEP);
    }
}

static int find_player(const mbj_level *level, mbj_entity *player) {
    for (int e = 0; mbj_get_entity(level, e, player) == MBJ_OK; e++) {
        if (player->flags & MBJ_ENTITY_PLAYER && player->room != MBJ_NONE) {
            return 1;
        }
    }
    return 0;
}

/* Backs away from her or, if she stands with her back to a wall, steps in front of her. */
static void step_out_of_player(mbj_gl_asset *asset, mbj_gl_level *level, mbj_gl_camera *camera) {
    const mbj_gl_camera within = *camera;
    int room = level->room;
    mbj_gl_walk(asset, level, camera, -BEHIND_PLAYER, 0);
    const float gap[3] = {camera->target[0] - within.target[0], 0,
                          camera->target[2] - within.target[2]};
    if (mbj_gl_length(gap) < LEAST_BEHIND_PLAYER) {
        *camera = within;
        level->room = room;
        mbj_gl_walk(asset, level, camera, BEFORE_PLAYER, 0);
    }
}

int mbj_gl_camera_in_level(mbj_gl_asset *asset, mbj_gl_level *level, mbj_gl_camera *camera) {
    mbj_entity player;
    int has_player = asset && level->room == MBJ_NONE && find_player(&asset->play.level, &player);
    int start = has_player ? player.room : level->room == MBJ_NONE ? 0 : level->room;
    mbj_room room;
    if (!asset || mbj_get_room(&asset->play.level, start, &room) != MBJ_OK) {
        return 0;
    }
    mbj_gl_camera standing = {.field_of_view = 60, .near_plane = 16};
    for (int axis = 0; axis < 3; axis++) {
        float middle = ((float)room.bounds.min[axis] + (float)room.bounds.max[axis]) / 2;
        standing.target[axis] = has_player ? (float)player.position[axis] : middle;
    }
    standing.yaw = has_player ? (float)player.yaw * DEGREES_PER_YAW + 180 : 0;
    *camera = standing;
    level->room = start;
    stand_at(asset, level, camera, standing.target[0], standing.target[2], (float)INT32_MAX);
    if (has_player) {
        step_out_of_player(asset, level, camera);
    }
    return 1;
}

void mbj_gl_camera_matrices(const mbj_gl_camera *camera, float aspect, float view[16],
                            float projection[16]) {
    float sin_yaw = sinf(camera->yaw * MBJ_GL_RADIANS_PER_DEGREE);
    float cos_yaw = cosf(camera->yaw * MBJ_GL_RADIANS_PER_DEGREE);
    float sin_pitch = sinf(camera->pitch * MBJ_GL_RADIANS_PER_DEGREE);
    float cos_pitch = cosf(camera->pitch * MBJ_GL_RADIANS_PER_DEGREE);
    mbj_gl_matrix turn = {{{cos_yaw, -sin_yaw * sin_pitch, sin_yaw * cos_pitch, 0},
                           {0, cos_pitch, sin_pitch, 0},
                           {-sin_yaw, -cos_yaw * sin_pitch, cos_yaw * cos_pitch, 0},
                           {0, 0, -camera->distance, 1}}};
    mbj_gl_matrix shift = mbj_gl_matrix_of(NULL);
    for (int axis = 0; axis < 3; axis++) {
        shift.m[3][axis] = -camera->target[axis];
    }
    mbj_gl_matrix both = mbj_gl_multiply(&turn, &shift);
    mbj_gl_store_matrix(&both, view);

    float zoom = 1 / tanf(camera->field_of_view / 2 * MBJ_GL_RADIANS_PER_DEGREE);
    mbj_gl_matrix lens = {{{zoom / aspect, 0, 0, 0},
                           {0, zoom, 0, 0},
                           {0, 0, -1, -1},
                           {0, 0, -2 * camera->near_plane, 0}}};
    mbj_gl_store_matrix(&lens, projection);
}

static const char BARE_VERTEX[] = "varying vec3 place, normal;\n"
                                  "void main() {\n"
                                  "    mbj_vertex v = mbj_pose();\n"
                                  "    gl_Position = mbj_projection * vec4(v.position, 1.0);\n"
                                  "    place = v.position;\n"
                                  "    normal = v.normal;\n"
                                  "}\n";

static const char NORMALS_FRAGMENT[] =
    "varying vec3 place, normal;\n"
    "void main() {\n"
    "    gl_FragColor = vec4(0.5 + (gl_FrontFacing ? 0.5 : -0.5) * normal, 1.0);\n"
    "}\n";

static const char FLAT_FRAGMENT[] =
    "varying vec3 place, normal;\n"
    "void main() {\n"
    "#ifdef MBJ_HAS_DERIVATIVES\n"
    "    vec3 n = normalize(cross(normalize(dFdx(place)), normalize(dFdy(place))));\n"
    "#else\n"
    "    vec3 n = normalize(normal);\n"
    "#endif\n"
    "    float light = 0.48 + 0.12 * n.y + 0.55 * max(dot(n, vec3(-0.36, 0.48, 0.8)), 0.0);\n"
    "    gl_FragColor = vec4(light * vec3(0.84, 0.8, 0.74), 1.0);\n"
    "}\n";

mbj_gl_shader *mbj_gl_preview_shader(mbj_gl *gl, mbj_gl_shading shading) {
    if (shading == MBJ_GL_TEXTURED) {
        return NULL;
    }
    return mbj_gl_create_shader(gl, BARE_VERTEX,
                                shading == MBJ_GL_FLAT ? FLAT_FRAGMENT : NORMALS_FRAGMENT, NULL);
}
