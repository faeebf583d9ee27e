/* What makes a level a game: triggers, cameras, navigation and the like. Included by mbj_level.h,
 * whose units and promises about indices hold here too.
 *
 * These are records and queries. What changes in play, such as a door's mask, is yours to keep.
 * Ignore a role, or a kind of trigger or action, that you do not know. */
#ifndef MBJ_GAMEPLAY_H
#define MBJ_GAMEPLAY_H

#include "mbj.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mbj_gameplay {
    mbj_level level; /* the queries below heed its `flips` */

    /* Draw the sky before a room with MBJ_ROOM_SKY, centred on the eye and without depth. The model
     * is an object, posed by the first frame of its first clip if it has one. The texture is clouds
     * that repeat, for a plane overhead and behind the model. Either may be MBJ_NONE. */
    int sky_model, sky_texture;

    int trigger_count, action_count;

    struct mbj_level_table private_tables[32];
} mbj_gameplay;

/* mbj_open_level() into `play->level`, and the rest as well. A level without gameplay data opens,
 * and has no records. After a failure `play` is empty, and safe to pass on. */
mbj_result mbj_open_gameplay(const mbj_file *file, mbj_gameplay *play);

/* ---- Entities ---- */

enum {
    MBJ_ROLE_OTHER,
    MBJ_ROLE_DOOR,             /* open while it is active: the goal of its machine is then 1 */
    MBJ_ROLE_TRAPDOOR,         /* the same; a floor while it is closed */
    MBJ_ROLE_DRAWBRIDGE,       /* the same, but a floor while it is open */
    MBJ_ROLE_BRIDGE,           /* always a floor */
    MBJ_ROLE_COLLAPSING_FLOOR, /* a floor until it has fallen */
    MBJ_ROLE_PUSHABLE
};

/* What a marker tells creatures to do there. */
enum {
    MBJ_AI_NOTHING,
    MBJ_AI_GUARD,
    MBJ_AI_AMBUSH,
    MBJ_AI_PATROL_1,
    MBJ_AI_MODIFY,
    MBJ_AI_FOLLOW,
    MBJ_AI_PATROL_2,
    MBJ_AI_EXTRA_1,
    MBJ_AI_EXTRA_2
};

#define MBJ_FULL_MASK 31

/* The floor that an entity makes, in its own axes. It is a sector wide. */
typedef struct mbj_deck {
    int32_t back, front; /* its ends along Z; equal if there is no deck */
    int32_t height;      /* at its edge toward -X */
    int32_t fall;        /* from there to its edge toward +X */
} mbj_deck;

typedef struct mbj_behavior {
    int32_t role;
    uint32_t mask; /* five bits, at the start; the entity is active while all are set */
    int32_t ai_kind;
    mbj_deck deck;
} mbj_behavior;

/* As in mbj_level.h, a get function gives MBJ_ERROR_NOT_FOUND for an index out of range, and a
 * record of zeros and MBJ_NONE. */
mbj_result mbj_get_behavior(const mbj_gameplay *play, int entity, mbj_behavior *behavior);

/* A chain of joints that has no clips: hang it from a point, and let it fall. */
typedef struct mbj_braid {
    int32_t model;
    int32_t wearer, joint; /* a model, and one of its joints unless the file is damaged */
    int32_t offset[3];     /* in that joint's axes */
    /* Where two of it hang instead, in the levels that a game's script picks; else zeros. */
    int32_t pigtail_offsets[2][3];
} mbj_braid;

mbj_result mbj_get_braid(const mbj_gameplay *play, mbj_braid *braid);

/* ---- Triggers ---- */

/* When a trigger fires. Test the one under the player, and those under heavy things such as
 * boulders, in every tick and at any height. */
enum {
    MBJ_TRIGGER_OVER,     /* the player is over its sector */
    MBJ_TRIGGER_PAD,      /* the player stands on the floor there */
    MBJ_TRIGGER_SWITCH,   /* its `entity` has just been moved */
    MBJ_TRIGGER_KEY,      /* its `entity`, a lock, has just been used */
    MBJ_TRIGGER_PICKUP,   /* its `entity` has just been taken */
    MBJ_TRIGGER_HEAVY,    /* a heavy thing is over it; one that toggles brings its own mask */
    MBJ_TRIGGER_COMBAT,   /* the player is over it with weapons ready */
    MBJ_TRIGGER_NEVER,    /* it is there to name a bridge */
    MBJ_TRIGGER_HANGING,  /* the player hangs from the ceiling */
    MBJ_TRIGGER_SKELETON, /* the player is over it, and is shown as a skeleton */
    MBJ_TRIGGER_TIGHTROPE,
    MBJ_TRIGGER_CROUCHING,
    MBJ_TRIGGER_CLIMBING
};

/* What a trigger does with its mask to that of an entity or a flip slot. */
enum { MBJ_MASK_SET, MBJ_MASK_TOGGLE, MBJ_MASK_CLEAR, MBJ_MASK_CLEAR_ALL };

typedef struct mbj_trigger {
    int32_t kind;
    int32_t entity;
    int32_t operation;
    uint32_t mask;
    int32_t ticks; /* how long entities stay active: 0 is for ever; below 0, they wait that long */
    int32_t is_once; /* an entity whose mask it fills heeds no later trigger */
    mbj_range actions;
    uint32_t copies; /* how many times the source stored it */
} mbj_trigger;

/* The comments give the target, then the values. Flips and effects come after the other actions. */
enum {
    MBJ_ACTION_ENTITY,       /* an entity: change its mask, and give it the trigger's ticks */
    MBJ_ACTION_CAMERA,       /* a fixed camera; ticks to hold it, and how slowly to glide, or 0 */
    MBJ_ACTION_SINK,         /* a fixed camera that is a sink: pull a swimmer toward it */
    MBJ_ACTION_FLIP,         /* a slot; its flip group, flipped while the slot's mask is full */
    MBJ_ACTION_FLIP_ON,      /* the same: if the slot is full, flip the group */
    MBJ_ACTION_FLIP_OFF,     /* the same: if the slot is full, restore the group */
    MBJ_ACTION_LOOK_AT,      /* an entity, for the camera to aim at */
    MBJ_ACTION_END_LEVEL,    /* the next level or MBJ_NONE; where to start in it */
    MBJ_ACTION_MUSIC,        /* the game's number for a track */
    MBJ_ACTION_EFFECT,       /* the game's number for it; a setting */
    MBJ_ACTION_SECRET,       /* its number */
    MBJ_ACTION_CLEAR_BODIES, /* remove the dead that have MBJ_ENTITY_CLEAR_BODY */
    MBJ_ACTION_FLYBY,        /* the first flyby camera of a sequence; clearing stops it */
    MBJ_ACTION_CUTSCENE,     /* the game's number for it */
    MBJ_ACTION_OTHER         /* an editor's own: its parameter; its number, and any extra word */
};

enum {
    MBJ_ACTION_ONCE = 1 << 0,
    MBJ_ACTION_WITH_FLIP = 1 << 1 /* only if the trigger flips rooms too */
};

/* An entity or camera is in range or MBJ_NONE. A damaged file can set the rest to anything. */
typedef struct mbj_action {
    int32_t kind;
    int32_t target;
    int32_t values[2];
    uint32_t flags;
} mbj_action;

mbj_result mbj_get_trigger(const mbj_gameplay *play, int index, mbj_trigger *trigger);
mbj_result mbj_get_action(const mbj_gameplay *play, int index, mbj_action *action);

/* A mask after a trigger has acted on it. */
uint32_t mbj_apply_trigger(const mbj_trigger *trigger, uint32_t mask);

/* The trigger of the solid floor below a place in or beside `room`, or MBJ_NONE. Neighbouring
 * sectors often share one. */
int mbj_trigger_at(const mbj_gameplay *play, int room, int32_t x, int32_t z);

typedef struct mbj_platform {
    int32_t entity;
    int32_t role;   /* which says when it is solid */
    int32_t height; /* of its deck at that place, while the entity stands where it started */
} mbj_platform;

/* The floors that mbj_probe_heights() does not know of: each entity that the trigger there names,
 * and whose deck lies over or under the place. Writes up to `capacity`, and returns how many. One
 * that is solid is the floor for a point at or above it, and a ceiling for a point below. */
int mbj_probe_platforms(const mbj_gameplay *play, int room, int32_t x, int32_t z,
                        mbj_platform *platforms, int capacity);

#ifdef __cplusplus
}
#endif

#endif
