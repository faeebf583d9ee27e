/* Levels: rooms and portals, heights, a state machine and sounds. Included by mbj.h.
 *
 * Places and lengths are in the source's units, not in model units. A yaw turns about +Y, from +Z
 * toward +X, with 65536 to a turn. Colours are RGB with 128 for 1, unless noted. An index that
 * these functions give is either in range or MBJ_NONE, and a range lies within its list. The
 * exceptions are a machine's clips and an event's values, which a damaged file can set to anything;
 * the runtime's functions take any value. Ignore a kind of light or event that you do not know. */
#ifndef MBJ_LEVEL_H
#define MBJ_LEVEL_H

#include "mbj.h"

#ifdef __cplusplus
extern "C" {
#endif

#define MBJ_TICKS_PER_SECOND 30

struct mbj_level_table {
    const uint8_t *data;
    uint32_t count;
};

typedef struct mbj_level {
    /* Yours to change: while bit n is set, the rooms of flip group n give way to their alternates.
     * Everything else is only read, so threads may share a level or copy it. */
    uint32_t flips;

    int room_count, portal_count, static_count, sequence_count, entity_count;
    int animation_count, sound_count, wav_count;
    int state_change_count, dispatch_count; /* only mbj_tick_machine() reads these records */

    struct mbj_level_table private_tables[32];
} mbj_level;

/* MBJ_ERROR_NOT_FOUND if the file holds no level. After a failure `level` is empty, and safe to
 * pass on. The time does not depend on the level's size. */
mbj_result mbj_open_level(const mbj_file *file, mbj_level *level);

/* ---- Rooms and what stands in them ---- */

enum {
    MBJ_ROOM_ALTERNATE = 1 << 0, /* hidden until it takes the place of the room that names it */
    MBJ_ROOM_WATER = 1 << 1,
    MBJ_ROOM_SKY = 1 << 2,
    MBJ_ROOM_WIND = 1 << 3,
    MBJ_ROOM_QUICKSAND = 1 << 4,
    MBJ_ROOM_CAUSTICS = 1 << 5,
    MBJ_ROOM_REFLECTIONS = 1 << 6
};

typedef struct mbj_room {
    int32_t model; /* in level coordinates, with its lighting in its colours */
    int32_t alternate;
    uint32_t flip_group; /* 0 to 31 */
    uint32_t flags;
    mbj_box bounds;
    int32_t ambient[3];
    mbj_range portals, lights, placed_statics, placed_sprites;
} mbj_room;

typedef struct mbj_portal {
    int32_t room;      /* what is seen through it */
    int32_t normal[3]; /* 16.16; it points into the room that owns the portal */
    mbj_box bounds;
} mbj_portal;

enum { MBJ_LIGHT_POINT, MBJ_LIGHT_SUN, MBJ_LIGHT_SPOT, MBJ_LIGHT_SHADOW, MBJ_LIGHT_FOG };

/* For lighting objects: a room's own light is already in its colours. */
typedef struct mbj_light {
    int32_t kind;
    int32_t position[3];
    int32_t color[3];  /* 255 is full */
    int32_t intensity; /* 16.16 */
    int32_t inner_radius, outer_radius;
    int32_t direction[3];               /* 16.16; toward a sun, or against a spot's beam */
    int32_t inner_cosine, outer_cosine; /* 16.16; spots */
} mbj_light;

/* A piece of scenery that rooms place. The boxes are in its own axes. */
typedef struct mbj_static {
    uint32_t id;
    int32_t model;
    int32_t is_solid;
    mbj_box visible, collision;
} mbj_static;

typedef struct mbj_placed_static {
    int32_t static_index;
    int32_t position[3];
    uint32_t yaw;
    int32_t tint[3];
} mbj_placed_static;

typedef struct mbj_placed_sprite {
    int32_t sprite; /* for mbj_get_sprite() */
    int32_t position[3];
    int32_t tint[3];
} mbj_placed_sprite;

/* The pictures of an entity type that has no model. */
typedef struct mbj_sequence {
    int32_t type;
    mbj_range sprites;
} mbj_sequence;

enum {
    MBJ_ENTITY_PLAYER = 1 << 0,
    MBJ_ENTITY_HIDDEN = 1 << 1,    /* at the start */
    MBJ_ENTITY_ACTIVE = 1 << 2,    /* at the start */
    MBJ_ENTITY_TINTED = 1 << 3,    /* lit by its tint, and not by its room */
    MBJ_ENTITY_MARKER = 1 << 4,    /* never drawn: a camera's target, an emitter or the like */
    MBJ_ENTITY_CLEAR_BODY = 1 << 5 /* see MBJ_ACTION_CLEAR_BODIES */
};

typedef struct mbj_entity {
    int32_t type;
    int32_t model;
    int32_t animation; /* its first, for mbj_start_machine() */
    int32_t sequence;
    int32_t room;
    int32_t position[3];
    uint32_t yaw;
    int32_t tint[3];
    uint32_t flags;
    int32_t code; /* a setting whose meaning depends on the type */
} mbj_entity;

/* With an index out of range, these give MBJ_ERROR_NOT_FOUND and a record of zeros and MBJ_NONE. */
mbj_result mbj_get_room(const mbj_level *level, int index, mbj_room *room);
mbj_result mbj_get_portal(const mbj_level *level, int index, mbj_portal *portal);
mbj_result mbj_get_light(const mbj_level *level, int index, mbj_light *light);
mbj_result mbj_get_static(const mbj_level *level, int index, mbj_static *item);
mbj_result mbj_get_placed_static(const mbj_level *level, int index, mbj_placed_static *placed);
mbj_result mbj_get_placed_sprite(const mbj_level *level, int index, mbj_placed_sprite *placed);
mbj_result mbj_get_sequence(const mbj_level *level, int index, mbj_sequence *sequence);
mbj_result mbj_get_entity(const mbj_level *level, int index, mbj_entity *entity);

/* The room that stands in a room's place under the level's flips: itself or its alternate.
 * Portals, entities and the functions below go on naming the place by the first room's number. */
int mbj_shown_room(const mbj_level *level, int room);

/* ---- Walking ----
 *
 * Rooms may overlap, so a point alone has no room. Keep one with each thing that moves. */

/* The room of a point that was in `room` and has moved by less than a sector, 1024 units.
 * MBJ_NONE only if `room` is out of range. */
int mbj_track_room(const mbj_level *level, int room, const int32_t point[3]);

enum {
    MBJ_SECTOR_WALL = 1 << 0,
    MBJ_SECTOR_DEADLY = 1 << 1,
    MBJ_SECTOR_CLIMB_POSITIVE_X = 1 << 2, /* the wall on that side can be climbed */
    MBJ_SECTOR_CLIMB_NEGATIVE_X = 1 << 3,
    MBJ_SECTOR_CLIMB_POSITIVE_Z = 1 << 4,
    MBJ_SECTOR_CLIMB_NEGATIVE_Z = 1 << 5,
    MBJ_SECTOR_CLIMB_CEILING = 1 << 6,
    MBJ_SECTOR_TRIGGER_HELD = 1 << 7 /* its trigger waits until the game releases it */
};

typedef struct mbj_heights {
    int32_t floor, ceiling; /* both 0 within a wall */
    uint32_t flags;         /* of the sector that has the floor */
} mbj_heights;

/* The solid floor and ceiling at a place in or beside `room`, through any rooms below and above.
 * Returns whether there is free space between them. */
int mbj_probe_heights(const mbj_level *level, int room, int32_t x, int32_t z, mbj_heights *heights);

/* ---- Portal culling ---- */

typedef struct mbj_camera {
    int room;
    int32_t position[3];
    int32_t axes[3][3];     /* unit vectors right, up and forward, in 1 / MBJ_ROTATION_ONE */
    uint32_t fov_degrees;   /* 16.16, below 180: the angle that `height` spans */
    uint16_t width, height; /* square pixels */
} mbj_camera;

typedef struct mbj_visible_room {
    int room;  /* the number that entities know it by */
    int shown; /* the room to draw */
    /* Pixels from the bottom left, as glScissor counts them; `max` is just outside. Clip the room
     * to these, and one that overlaps another shows only through its portals. */
    int32_t min[2], max[2];
    int32_t private_work[3];
} mbj_visible_room;

/* Lists every room that can be seen through a chain of portals, and returns how many. The camera's
 * own comes first, then the others as they are reached. `rooms` must hold `room_count` entries.
 * The time is at worst proportional to the level's rooms and portals. */
int mbj_visible_rooms(const mbj_level *level, const mbj_camera *camera, mbj_visible_room *rooms);

/* ---- The state machine ----
 *
 * Animations are numbered across the level. Each stands for a state, plays one clip of one model
 * at a frame a tick, and knows which others lead toward which goal. */

typedef struct mbj_machine {
    int32_t goal; /* yours to change: the state to head for */
    int32_t state;
    int32_t animation;
    int32_t model, clip;
    uint32_t frame; /* 16.16 */
    /* How far the last tick moved the object along its own +Z and +X; 16.16. */
    int32_t forward, sideways;
    int32_t previous_clip; /* a tick earlier */
    uint32_t previous_frame;
} mbj_machine;

enum {
    MBJ_EVENT_MOVE,       /* x, y, z: shift the object by this, in its own axes */
    MBJ_EVENT_JUMP,       /* up, forward: leave the ground at these speeds, in units a tick */
    MBJ_EVENT_FREE_HANDS, /* no values */
    MBJ_EVENT_DEACTIVATE, /* no values */
    MBJ_EVENT_SOUND,      /* the sound; where it plays */
    MBJ_EVENT_EFFECT      /* the game's number for it; which foot it is for */
};

enum { MBJ_ANYWHERE, MBJ_ON_LAND_ONLY, MBJ_IN_WATER_ONLY };
enum { MBJ_NO_FOOT, MBJ_LEFT_FOOT, MBJ_RIGHT_FOOT };

typedef struct mbj_event {
    int32_t kind;
    int32_t values[3];
} mbj_event;

/* The animation that plays a model's clip, or MBJ_NONE. */
int mbj_find_animation(const mbj_level *level, int model, int clip);

/* Starts at an animation's first frame, with its state as the goal. With an index out of range,
 * the machine holds the rest pose. */
void mbj_start_machine(const mbj_level *level, int animation, mbj_machine *machine);

/* Advances by one tick. Writes that tick's events, up to `capacity`, and returns how many. */
int mbj_tick_machine(const mbj_level *level, mbj_machine *machine, mbj_event *events, int capacity);

/* The frame of `clip` to play when `fraction` (16.16) of the time to the next tick has passed. It
 * runs from the previous tick to the last one, and cuts where the machine has jumped. */
uint32_t mbj_machine_frame(const mbj_machine *machine, uint32_t fraction);

/* mbj_sample_joints() at that frame, but blending across jumps too. It overwrites `scratch`, which
 * is as large as `joints`. */
void mbj_sample_machine(const mbj_model *model, const mbj_machine *machine, uint32_t fraction,
                        mbj_transform *joints, mbj_transform *scratch);

/* ---- Sounds ---- */

enum {
    MBJ_SOUND_LOOPS = 1 << 0,
    MBJ_SOUND_NO_PANNING = 1 << 1,
    MBJ_SOUND_RANDOM_PITCH = 1 << 2,
    MBJ_SOUND_RANDOM_VOLUME = 1 << 3
};

typedef struct mbj_sound {
    mbj_range wavs;                /* for mbj_open_audio(); pick one at random */
    int32_t volume, chance, pitch; /* 16.16; the pitch multiplies the sample's rate */
    int32_t radius;                /* how far it carries; 0 if the source does not say */
    uint32_t flags;
} mbj_sound;

/* MBJ_ERROR_NOT_FOUND also for the numbers below `sound_count` that the level does not use. */
mbj_result mbj_get_sound(const mbj_level *level, int index, mbj_sound *sound);

/* A whole WAV file within the MBJ file, or NULL and a size of 0 if the sample was not stored as
 * one. mbj_open_audio() takes every sample. */
const uint8_t *mbj_get_wav(const mbj_level *level, int index, uint32_t *size);

#ifdef __cplusplus
}
#endif

#include "mbj_gameplay.h"

#endif
