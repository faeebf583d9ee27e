/* A level: rooms joined by portals, what stands in them, a state machine and sounds.
 *
 * Axes and units are those of model.h, and places are whole numbers. Any index may be NONE: a
 * record that named something missing stays, inert, so that numbering holds. Every other index and
 * every range lies within its list. Colours are RGB, with NEUTRAL_COLOR for one unless noted.
 * The enums and flags have the values that the file gives them. */
#ifndef MODEL_LEVEL_H
#define MODEL_LEVEL_H

#include "model/asset.h"

enum {
    LEVEL_SECTOR_SIZE = 1024,
    LEVEL_TICKS_PER_SECOND = 30,
    LEVEL_FLIP_GROUPS = 32,
    LEVEL_TURN = 65536,           /* a yaw turns about +Y, from +Z toward +X */
    LEVEL_MOST_RECORDS = 1 << 19, /* in any one list */
};

typedef struct {
    int32_t x, y, z;
} LevelPoint;

typedef struct {
    LevelPoint min, max;
} LevelBox;

typedef struct {
    uint32_t first, count;
} LevelRange;

typedef struct {
    uint8_t r, g, b;
} LevelColor;

/* ---- Rooms ---- */

enum {
    ROOM_ALTERNATE = 1 << 0, /* hidden until it takes the place of the room that names it */
    ROOM_WATER = 1 << 1,
    ROOM_SKY = 1 << 2,
    ROOM_WIND = 1 << 3,
    ROOM_QUICKSAND = 1 << 4,
    ROOM_CAUSTICS = 1 << 5,
    ROOM_REFLECTIONS = 1 << 6,
};

typedef struct {
    int32_t model; /* in level coordinates */
    uint32_t flags;
    LevelBox bounds;
    LevelColor ambient;
    int32_t alternate;
    uint32_t flip_group;
    LevelRange portals, lights, placed_statics, placed_sprites;
    /* The sector in a column (along X) and a row (along Z) is first + column * rows + row. */
    int32_t grid_x, grid_z; /* the grid's lowest corner */
    uint32_t grid_rows;
    LevelRange sectors;
} LevelRoom;

typedef struct {
    int32_t room; /* what is seen through it */
    Vec3 normal;  /* unit or zero; it points into the room that owns the portal */
    LevelBox bounds;
} LevelPortal;

typedef enum { LIGHT_POINT, LIGHT_SUN, LIGHT_SPOT, LIGHT_SHADOW, LIGHT_FOG } LevelLightKind;

typedef struct {
    LevelLightKind kind;
    LevelPoint position;
    LevelColor color; /* 255 is full */
    float intensity;  /* 1 is full */
    int32_t inner_radius, outer_radius;
    Vec3 direction;                   /* unit or zero; suns and spots */
    float inner_cosine, outer_cosine; /* spots */
} LevelLight;

typedef struct {
    int32_t static_index;
    LevelPoint position;
    uint16_t yaw;
    LevelColor tint;
} LevelPlacedStatic;

typedef struct {
    int32_t sprite;
    LevelPoint position;
    LevelColor tint;
} LevelPlacedSprite;

/* ---- Sectors ---- */

/* With dx and dz measured from the sector's lowest corner, the second half is where: */
typedef enum {
    SPLIT_SUM,        /* dx + dz > LEVEL_SECTOR_SIZE */
    SPLIT_DIFFERENCE, /* dx > dz */
} LevelSplit;

typedef struct {
    int32_t height;         /* at the sector's lowest corner */
    int32_t rise_x, rise_z; /* across the whole sector */
    int32_t room;           /* that it opens into, or NONE where it is solid */
} LevelPlane;

/* A floor or a ceiling. One that is not split has two equal halves. */
typedef struct {
    LevelSplit split;
    LevelPlane halves[2];
} LevelSurface;

enum {
    SECTOR_WALL = 1 << 0,
    SECTOR_DEADLY = 1 << 1,
    SECTOR_CLIMB_POSITIVE_X = 1 << 2,
    SECTOR_CLIMB_NEGATIVE_X = 1 << 3,
    SECTOR_CLIMB_POSITIVE_Z = 1 << 4,
    SECTOR_CLIMB_NEGATIVE_Z = 1 << 5,
    SECTOR_CLIMB_CEILING = 1 << 6,
    SECTOR_TRIGGER_HELD = 1 << 7,
};

typedef struct {
    LevelSurface floor, ceiling;
    int32_t doorway; /* the room that this square belongs to instead */
    uint32_t flags;
    int32_t trigger, box; /* a file keeps them only where there is a solid floor */
} LevelSector;

/* ---- What stands in rooms ---- */

typedef struct {
    uint32_t id;
    int32_t model;
    bool is_solid;
    LevelBox visible, collision;
} LevelStatic;

typedef struct {
    int32_t type;
    LevelRange sprites; /* of the asset */
} LevelSequence;

enum {
    ENTITY_PLAYER = 1 << 0,
    ENTITY_HIDDEN = 1 << 1,
    ENTITY_ACTIVE = 1 << 2,
    ENTITY_TINTED = 1 << 3, /* lit by its tint, and not by its room */
    ENTITY_MARKER = 1 << 4, /* never drawn */
    ENTITY_CLEAR_BODY = 1 << 5,
};

typedef struct {
    int32_t type;
    int32_t model, animation; /* if its type is an object */
    int32_t sequence;         /* if its type is a sprite sequence */
    int32_t room;
    LevelPoint position;
    uint16_t yaw;
    LevelColor tint;
    uint32_t flags;
    int32_t code; /* a setting whose meaning depends on the type */
} LevelEntity;

/* ---- The state machine. Ticks count from an animation's start. ---- */

/* Along an object's own axis. In a tick it travels speed + acceleration * tick; both are 16.16. */
typedef struct {
    int32_t speed, acceleration;
} LevelMotion;

typedef struct {
    int32_t model, clip;
    uint32_t state;
    uint32_t tick_count; /* at least 1 */
    int32_t next;
    uint32_t next_tick;
    LevelMotion forward, sideways; /* +Z and +X */
    LevelRange changes, events;
} LevelAnimation;

typedef struct {
    uint32_t goal;
    LevelRange dispatches;
} LevelStateChange;

typedef struct {
    LevelRange ticks; /* may include the one after the last */
    int32_t animation;
    uint32_t tick;
} LevelDispatch;

/* mbj_level.h says what the values of each kind are. */
typedef enum {
    EVENT_MOVE,
    EVENT_JUMP,
    EVENT_FREE_HANDS,
    EVENT_DEACTIVATE,
    EVENT_SOUND,
    EVENT_EFFECT,
} LevelEventKind;

typedef struct {
    LevelEventKind kind;
    int32_t tick; /* NONE for when the animation runs out */
    int32_t values[3];
} LevelEvent;

/* ---- Sounds ---- */

enum {
    SOUND_LOOPS = 1 << 0,
    SOUND_NO_PANNING = 1 << 1,
    SOUND_RANDOM_PITCH = 1 << 2,
    SOUND_RANDOM_VOLUME = 1 << 3,
};

typedef struct {
    LevelRange samples;   /* one is picked at random */
    float volume, chance; /* 0 to 1 */
    float pitch;          /* multiplies the rate */
    int32_t radius;       /* 0 if the source has none */
    uint32_t flags;
} LevelSound;

typedef struct Gameplay Gameplay; /* model/gameplay.h */

struct Level {
    const char *origin; /* such as "Tomb Raider 1"; not stored in the file */

    LevelRoom *rooms;
    LevelPortal *portals;
    LevelLight *lights;
    LevelPlacedStatic *placed_statics;
    LevelPlacedSprite *placed_sprites;
    LevelSector *sectors;
    uint32_t room_count, portal_count, light_count;
    uint32_t placed_static_count, placed_sprite_count, sector_count;

    LevelStatic *statics;
    LevelSequence *sequences;
    LevelEntity *entities;
    uint32_t static_count, sequence_count, entity_count;

    LevelAnimation *animations;
    LevelStateChange *state_changes;
    LevelDispatch *dispatches;
    LevelEvent *events;
    uint32_t animation_count, state_change_count, dispatch_count, event_count;

    int32_t *sound_map; /* from a sound id to one of `sounds` */
    LevelSound *sounds;
    Bytes *samples; /* whole files, WAV as read; empty where the source has none */
    uint32_t sound_id_count, sound_count, sample_count;

    Gameplay *gameplay; /* or NULL */
};

#endif
