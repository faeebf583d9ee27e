/* What makes a level a game. level.h's rules hold here, and runtime/mbj_gameplay.h says what each
 * field means. A record is all 32-bit fields, in the order that the file gives them. */
#ifndef MODEL_GAMEPLAY_H
#define MODEL_GAMEPLAY_H

#include "model/level.h"

typedef struct {
    int32_t model;
    int32_t sprite; /* all of the picture of clouds */
} LevelSky;

typedef struct {
    int32_t model;
    int32_t wearer, joint;
    LevelPoint offset, pigtail_offsets[2];
} LevelBraid;

/* ---- Entities ---- */

typedef enum {
    ROLE_OTHER,
    ROLE_DOOR,
    ROLE_TRAPDOOR,
    ROLE_DRAWBRIDGE,
    ROLE_BRIDGE,
    ROLE_COLLAPSING_FLOOR,
    ROLE_PUSHABLE,
} LevelRole;

enum { AI_NOTHING, AI_GUARD, AI_LAST_KIND = 8 };
enum { LEVEL_FULL_MASK = 31 };

typedef struct {
    int32_t back, front, height, fall;
} LevelDeck;

typedef struct {
    LevelRole role;
    uint32_t mask;
    int32_t ai_kind;
    LevelDeck deck;
} LevelBehavior;

/* ---- Triggers ---- */

typedef enum {
    TRIGGER_OVER,
    TRIGGER_PAD,
    TRIGGER_SWITCH,
    TRIGGER_KEY,
    TRIGGER_PICKUP,
    TRIGGER_HEAVY,
    TRIGGER_COMBAT,
    TRIGGER_NEVER,
    TRIGGER_HANGING,
    TRIGGER_SKELETON,
    TRIGGER_TIGHTROPE,
    TRIGGER_CROUCHING,
    TRIGGER_CLIMBING,
} LevelTriggerKind;

typedef enum { MASK_SET, MASK_TOGGLE, MASK_CLEAR, MASK_CLEAR_ALL } LevelMaskOperation;

typedef struct {
    LevelTriggerKind kind;
    int32_t entity;
    LevelMaskOperation operation;
    uint32_t mask;
    int32_t ticks;
    int32_t is_once;
    LevelRange actions;
    uint32_t copies;
} LevelTrigger;

typedef enum {
    ACTION_ENTITY,
    ACTION_CAMERA,
    ACTION_SINK,
    ACTION_FLIP,
    ACTION_FLIP_ON,
    ACTION_FLIP_OFF,
    ACTION_LOOK_AT,
    ACTION_END_LEVEL,
    ACTION_MUSIC,
    ACTION_EFFECT,
    ACTION_SECRET,
    ACTION_CLEAR_BODIES,
    ACTION_FLYBY,
    ACTION_CUTSCENE,
    ACTION_OTHER,
} LevelActionKind;

enum { ACTION_ONCE = 1 << 0, ACTION_WITH_FLIP = 1 << 1 };

typedef struct {
    LevelActionKind kind;
    int32_t target;
    int32_t values[2];
    uint32_t flags;
} LevelAction;

struct Gameplay {
    LevelSky *skies;    /* at most one */
    LevelBraid *braids; /* at most one */
    uint32_t sky_count, braid_count;

    LevelBehavior *behaviors; /* for each entity */
    LevelTrigger *triggers;
    LevelAction *actions;
    uint32_t behavior_count, trigger_count, action_count;
};

#endif
