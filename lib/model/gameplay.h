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

enum { ACTION_FLAG_ONCE = 1 << 0, ACTION_FLAG_WITH_FLIP = 1 << 1 };

typedef struct {
    LevelActionKind kind;
    int32_t target;
    int32_t values[2];
    uint32_t flags;
} LevelAction;

/* ---- Cameras, sounds and markers ---- */

enum { CAMERA_LOCKED = 1 << 0, CAMERA_SINK = 1 << 1 };

typedef struct {
    LevelPoint position;
    int32_t room;
    uint32_t flags;
    int32_t strength, box;
} LevelFixedCamera;

typedef struct {
    LevelPoint position, target;
    int32_t fov, roll;
} LevelView;

typedef struct {
    LevelView view;
    int32_t room;
    int32_t sequence, order;
    int32_t timer, speed;
    uint32_t flags;
} LevelFlybyCamera;

enum { SOURCE_UNFLIPPED = 1 << 0, SOURCE_FLIPPED = 1 << 1 };

typedef struct {
    LevelPoint position;
    int32_t sound;
    uint32_t flags;
} LevelSoundSource;

typedef struct {
    int32_t kind, type;
    int32_t room;
    LevelPoint position;
    uint32_t yaw;
    int32_t code, settings;
} LevelAiObject;

/* ---- Navigation ---- */

enum { NAV_BOX_CLOSABLE = 1 << 0, NAV_BOX_CLOSED = 1 << 1 };

typedef struct {
    int32_t x, z, width, depth;
    int32_t floor;
    uint32_t flags;
    LevelRange links;
    int32_t zones;
} LevelNavBox;

enum { NAV_LINK_JUMP = 1 << 0, NAV_LINK_HANG = 1 << 1 };

typedef struct {
    int32_t box;
    uint32_t flags;
} LevelNavLink;

enum { ZONE_FLYER = 4, ZONE_KINDS };

typedef struct {
    int32_t zones[2][ZONE_KINDS]; /* unflipped, then flipped */
} LevelZones;

/* ---- Meshes ---- */

typedef struct {
    LevelPoint center;
    int32_t radius;
} LevelSphere;

enum { LIGHT_MODE_STEADY, LIGHT_MODE_FLICKER, LIGHT_MODE_PULSE, LIGHT_MODE_SUNSET };

typedef struct {
    uint32_t light_mode;
    LevelRange effects; /* at distinct places, sorted by X, then Y, then Z */
} LevelRoomEffects;

enum { VERTEX_WAVES = 1 << 0, VERTEX_CAUSTICS = 1 << 1, VERTEX_STILL = 1 << 2 };

typedef struct {
    LevelPoint place; /* from the least corner of the room's bounds */
    int32_t shade;
    uint32_t flags;
} LevelVertexEffect;

struct Gameplay {
    LevelSky *skies;    /* at most one */
    LevelBraid *braids; /* at most one */
    uint32_t sky_count, braid_count;

    LevelBehavior *behaviors; /* for each entity */
    LevelTrigger *triggers;
    LevelAction *actions;
    uint32_t behavior_count, trigger_count, action_count;

    LevelFixedCamera *fixed_cameras;
    LevelFlybyCamera *flyby_cameras;
    LevelView *cinematic_frames;
    uint32_t fixed_camera_count, flyby_camera_count, cinematic_frame_count;

    LevelSoundSource *sound_sources;
    LevelAiObject *ai_objects;
    uint32_t sound_source_count, ai_object_count;

    LevelNavBox *nav_boxes;
    LevelNavLink *nav_links;
    LevelZones *zones;
    uint32_t nav_box_count, nav_link_count, zones_count;

    LevelRange *model_spheres; /* for each model, up to the last that has any */
    LevelSphere *spheres;
    uint32_t model_spheres_count, sphere_count;

    LevelRoomEffects *room_effects; /* for each room, up to the last that has any */
    LevelVertexEffect *vertex_effects;
    uint32_t room_effects_count, vertex_effect_count;
};

#endif
