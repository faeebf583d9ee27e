/* What makes a level a game: triggers, cameras, navigation and the like. Included by mbj.h.
 * The units of mbj_level.h, and its promises about indices, hold here too.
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
    int fixed_camera_count, flyby_camera_count, cinematic_frame_count;
    int sound_source_count, ai_object_count, nav_box_count, nav_link_count;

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
    MBJ_ACTION_FLAG_ONCE = 1 << 0,
    MBJ_ACTION_FLAG_WITH_FLIP = 1 << 1 /* only if the trigger flips rooms too */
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

/* ---- Cameras, sounds and markers ---- */

enum {
    MBJ_CAMERA_LOCKED = 1 << 0, /* looking round and aiming do not end its view */
    MBJ_CAMERA_SINK = 1 << 1    /* the end of a current; it has a room only if it is a view too */
};

typedef struct mbj_fixed_camera {
    int32_t position[3];
    int32_t room;
    uint32_t flags;
    int32_t strength, nav_box; /* of a sink */
} mbj_fixed_camera;

/* Angles have 65536 to a turn. The field of view is across, and a positive roll lowers the camera's
 * right side. */
typedef struct mbj_view {
    int32_t position[3], target[3];
    int32_t fov, roll;
} mbj_view;

enum {
    MBJ_FLYBY_CUT_IN = 1 << 0,
    MBJ_FLYBY_VIGNETTE = 1 << 1,
    MBJ_FLYBY_LOOP = 1 << 2,
    MBJ_FLYBY_TRACK_PLAYER = 1 << 3,
    MBJ_FLYBY_HIDE_PLAYER = 1 << 4,
    MBJ_FLYBY_AIM_AT_HEAD = 1 << 5,
    MBJ_FLYBY_RETURN = 1 << 6, /* governs the way back to the player's camera */
    MBJ_FLYBY_JUMP = 1 << 7,   /* to the camera whose order the timer gives */
    MBJ_FLYBY_PAUSE = 1 << 8,  /* for the time that the timer gives */
    MBJ_FLYBY_NO_SKIPPING = 1 << 9,
    MBJ_FLYBY_TAKE_CONTROLS = 1 << 10,
    MBJ_FLYBY_GIVE_CONTROLS = 1 << 11,
    MBJ_FLYBY_FADE_IN = 1 << 12,
    MBJ_FLYBY_FADE_OUT = 1 << 13,
    MBJ_FLYBY_HEAVY = 1 << 14 /* it fires the heavy trigger under it */
};

/* A knot of a spline. They are sorted by sequence, then by their order in it. */
typedef struct mbj_flyby_camera {
    mbj_view view;
    int32_t room;
    int32_t sequence, order;
    int32_t timer, speed; /* as the source has them; 655 is the usual speed */
    uint32_t flags;
} mbj_flyby_camera;

/* When a sound source plays. The level counts as flipped while any of its groups is. */
enum { MBJ_SOUND_SOURCE_UNFLIPPED = 1 << 0, MBJ_SOUND_SOURCE_FLIPPED = 1 << 1 };

typedef struct mbj_sound_source {
    int32_t position[3];
    int32_t sound; /* for mbj_get_sound(), which may not find it */
    uint32_t flags;
} mbj_sound_source;

/* A marker that creatures walk to. Some levels have entities with an `ai_kind` instead. */
typedef struct mbj_ai_object {
    int32_t kind;
    int32_t type; /* as an entity's */
    int32_t room;
    int32_t position[3];
    uint32_t yaw;
    int32_t code, settings; /* their meaning depends on the type */
} mbj_ai_object;

mbj_result mbj_get_fixed_camera(const mbj_gameplay *play, int index, mbj_fixed_camera *camera);
mbj_result mbj_get_flyby_camera(const mbj_gameplay *play, int index, mbj_flyby_camera *camera);
mbj_result mbj_get_sound_source(const mbj_gameplay *play, int index, mbj_sound_source *source);
mbj_result mbj_get_ai_object(const mbj_gameplay *play, int index, mbj_ai_object *object);

/* One for each tick of a cutscene, in axes whose origin and yaw the game chooses. */
mbj_result mbj_get_cinematic_frame(const mbj_gameplay *play, int index, mbj_view *view);

/* ---- Navigation ----
 *
 * Rectangles of floor, linked to their neighbours. A zone is the boxes among which one kind of
 * creature can move. */

enum {
    MBJ_NAV_BOX_CLOSABLE = 1 << 0, /* by a door or a block */
    MBJ_NAV_BOX_CLOSED = 1 << 1    /* at the start */
};

typedef struct mbj_nav_box {
    int32_t x, z;         /* its lowest corner */
    int32_t width, depth; /* along X and Z */
    int32_t floor;
    uint32_t flags;
    mbj_range links;
    int32_t private_zones;
} mbj_nav_box;

enum { MBJ_NAV_LINK_JUMP = 1 << 0, MBJ_NAV_LINK_HANG = 1 << 1 };

typedef struct mbj_nav_link {
    int32_t box;
    uint32_t flags; /* what it takes to cross */
} mbj_nav_link;

/* Walkers, from the one that takes the lowest steps to the most agile; then what flies or swims. */
enum { MBJ_ZONE_WALKER_1, MBJ_ZONE_WALKER_2, MBJ_ZONE_WALKER_3, MBJ_ZONE_WALKER_4, MBJ_ZONE_FLYER };

mbj_result mbj_get_nav_box(const mbj_gameplay *play, int index, mbj_nav_box *box);
mbj_result mbj_get_nav_link(const mbj_gameplay *play, int index, mbj_nav_link *link);

/* The box of the solid floor below a place in or beside `room`, or MBJ_NONE. */
int mbj_nav_box_at(const mbj_gameplay *play, int room, int32_t x, int32_t z);

/* A number to compare with another box's, under the level's flips. MBJ_NONE for an unknown kind. */
int mbj_zone_of(const mbj_gameplay *play, const mbj_nav_box *box, int kind);

typedef struct mbj_mover {
    int zone_kind;              /* or MBJ_NONE, to heed no zones */
    int32_t step_up, step_down; /* the most, from one box's floor to the next; neither below 0 */
    uint32_t link_flags;        /* those that it can cross */
    const uint8_t *closed; /* not 0 for each box that is closed now; NULL for as at the start */
} mbj_mover;

typedef struct mbj_route_step {
    int32_t previous; /* after a search, these lead back from the goal to the start */
    int32_t private_queued;
} mbj_route_step;

/* The box to enter next on a way through the fewest boxes: `goal` itself if that is `from`, and
 * MBJ_NONE if there is no way. `steps` must hold `nav_box_count` entries. The time is at worst
 * proportional to the level's boxes and links. */
int mbj_next_nav_box(const mbj_gameplay *play, const mbj_mover *mover, int from, int goal,
                     mbj_route_step *steps);

/* ---- Collision shapes ---- */

/* The box around a pose, in the object's axes and the source's units; zeros if it draws nothing.
 * mbj_play_bounds() gives a looser one without posing any vertex. */
void mbj_collision_box(const mbj_pose *pose, mbj_box *box);

/* Around one joint's mesh, in the joint's axes: see mbj_joint_matrices(). The radius is 0 where
 * nothing is to touch it. */
typedef struct mbj_sphere {
    int32_t center[3];
    int32_t radius;
} mbj_sphere;

mbj_result mbj_get_sphere(const mbj_gameplay *play, int model, int joint, mbj_sphere *sphere);

/* ---- Light effects ---- */

enum { MBJ_LIGHT_MODE_STEADY, MBJ_LIGHT_MODE_FLICKER, MBJ_LIGHT_MODE_PULSE, MBJ_LIGHT_MODE_SUNSET };

/* How a room's light changes with time. Here and below, `room` is the one that is shown. */
int mbj_light_mode(const mbj_gameplay *play, int room);

enum {
    MBJ_VERTEX_WAVES = 1 << 0,    /* it bobs */
    MBJ_VERTEX_CAUSTICS = 1 << 1, /* its light shimmers */
    MBJ_VERTEX_STILL = 1 << 2     /* it does not ripple when seen through water */
};

typedef struct mbj_vertex_effect {
    int8_t shade; /* how much the light mode darkens it, from -16, which brightens, to 15 */
    uint8_t flags;
} mbj_vertex_effect;

/* Writes an effect for each vertex of a room's loaded model, and returns how many have any. */
uint32_t mbj_get_vertex_effects(const mbj_gameplay *play, int room, const mbj_model *model,
                                mbj_vertex_effect *effects);

/* ---- Mesh swaps ----
 *
 * To draw the mesh that another object has at a joint in place of the wearer's own, draw the
 * wearer without that joint's triangles, and those of the other with the wearer's matrix. */

/* Writes the indices of a skinned part's triangles that are shown, and returns how many. `is_shown`
 * has `palette_count` entries: one for each joint's own triangles, and a last for those that join
 * several. `vertex_joints` is from mbj_get_vertex_joints(), and `indices` has room for the part's.
 */
uint32_t mbj_select_triangles(const mbj_model *model, const uint8_t *vertex_joints, int part,
                              int lod, const uint8_t *is_shown, uint16_t *indices);

/* Writes a palette for `other` that puts each joint where the wearer's `matrices`, from
 * mbj_joint_matrices(), put the joint of that number. It gives the other's model units. Draw a
 * joint's triangles from `rest` with its matrix: the pose may not fit mbj_skin_vertices(). */
void mbj_mesh_swap_palette(const mbj_model *wearer, const mbj_matrix *matrices,
                           const mbj_model *other, mbj_matrix *palette);

#ifdef __cplusplus
}
#endif

#include "mbj_scene.h"

#endif
