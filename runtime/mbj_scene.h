/* What a picture of a level holds, where, and in what light, for any renderer. Included by mbj.h.
 * Places, yaws and colours are as in mbj_level.h. */
#ifndef MBJ_SCENE_H
#define MBJ_SCENE_H

#include "mbj_gameplay.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Light ---- */

/* A lit part is multiplied by `ambient`, plus `lamp` times the cosine between its normal and
 * `direction` where that is positive. A sprite or an unlit part is multiplied by `tint`. */
typedef struct mbj_lighting {
    int32_t ambient[3], lamp[3];
    int32_t direction[3]; /* 16.16, toward the lamp, in the level's axes */
    int32_t tint[3];
} mbj_lighting;

/* The light on an object at `point`, from its room's ambient light and first 64 lights. The
 * strongest becomes the lamp, and the others join the ambient light. */
void mbj_light_at(const mbj_level *level, int room, const int32_t point[3], mbj_lighting *lighting);

/* ---- What to draw ----
 *
 *     mbj_contents contents;
 *     mbj_drawable drawable;
 *     mbj_open_contents(&level, visible[i].room, camera.room, &contents);
 *     while (mbj_next_drawable(&contents, &drawable)) {
 *         draw(&drawable);
 *     }
 */

/* One model or one sprite. A model is turned by its yaw, then moved to its position. */
typedef struct mbj_drawable {
    int32_t model, clip; /* the model is MBJ_NONE for a sprite */
    int32_t sprite;      /* MBJ_NONE for a model */
    int32_t position[3];
    uint32_t yaw;
    mbj_lighting lighting; /* with the colour of water, where it is in or seen from that */
} mbj_drawable;

typedef struct mbj_contents {
    int skips_entities; /* yours to set, in a game that moves them itself */

    const mbj_level *private_level;
    int private_room, private_eye_room;
    uint32_t private_next;
} mbj_contents;

/* Starts a list of a room's own model, statics, sprites and entities, as they are at the level's
 * start. `eye_room` is the camera's, or MBJ_NONE. */
void mbj_open_contents(const mbj_level *level, int room, int eye_room, mbj_contents *contents);

/* Returns 0 after the last. The whole list takes a time in proportion to the room's contents and
 * the level's entities. */
int mbj_next_drawable(mbj_contents *contents, mbj_drawable *drawable);

/* An entity, which you may have moved or changed, at its first animation. Returns 0 if it is
 * hidden, is a marker, or has nothing to draw. */
int mbj_entity_drawable(const mbj_level *level, const mbj_entity *entity, int eye_room,
                        mbj_drawable *drawable);

/* mbj_visible_rooms() without a camera: every room that is in place, each over the whole screen. */
int mbj_all_rooms(const mbj_level *level, int32_t width, int32_t height, mbj_visible_room *rooms);

/* ---- The sky ---- */

/* Draw the clouds, then the horizon, and then the rooms over both, whatever their depths. */
typedef struct mbj_sky {
    int32_t min[2], max[2]; /* the pixels through which it may show, as a visible room has them */

    /* Its model may be MBJ_NONE, and its light is the clouds' too. The clip only turns it: put its
     * first joint at the position, which is the eye. */
    mbj_drawable horizon;

    /* The clouds are level squares, which each show the whole texture, with V along Z. */
    int cloud_count;
    int32_t cloud_texture, cloud_side;
} mbj_sky;

/* Returns whether the level has a sky, and any of the rooms is open to it. */
int mbj_find_sky(const mbj_gameplay *play, const mbj_camera *camera, const mbj_visible_room *rooms,
                 int room_count, mbj_sky *sky);

/* The least corner of one square of clouds, from the eye. */
void mbj_cloud_corner(int index, int32_t corner[3]);

/* ---- The braid ---- */

/* Lets a braid hang from its wearer's head and down her back. `wearer_matrices` are from
 * mbj_joint_matrices(). This writes the same for the braid's `model`, which is then drawn in the
 * wearer's place. Returns 0, having written nothing, if the two do not fit together. */
int mbj_hang_braid(const mbj_braid *braid, const mbj_model *wearer,
                   const mbj_matrix *wearer_matrices, const mbj_model *model, mbj_matrix *matrices);

#ifdef __cplusplus
}
#endif

#endif
