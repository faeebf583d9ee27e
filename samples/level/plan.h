/* The sample level as a plan that any of the five games' formats can be written from. It is in the
 * files' own terms: Y is down, and faces run clockwise. Tests edit a plan before they write it. */
#ifndef SAMPLE_LEVEL_PLAN_H
#define SAMPLE_LEVEL_PLAN_H

#include "base/file.h"

#define PLAN_LIST(Type, capacity)                                                                  \
    struct {                                                                                       \
        Type items[capacity];                                                                      \
        uint32_t count;                                                                            \
    }
/* Appends an item, and yields its address. */
#define PLAN_ADD(list) (&(list).items[plan_next(&(list).count, COUNT_OF((list).items))])
uint32_t plan_next(uint32_t *count, size_t capacity);

enum {
    PLAN_SECTOR = 1024,
    PLAN_CLICK = 256,
    PLAN_PAGE_SIDE = 256,
    PLAN_MOST_JOINTS = 15,
    PLAN_NO_ROOM = 255,
    PLAN_NO_ANIMATION = 0xFFFF,
    PLAN_END = 0x8000, /* of a list of floor data */
};

/* What the sample holds. */
enum { ROOM_HALL, ROOM_RAMP, ROOM_CLOSET, ROOM_POOL };
enum { ID_ROBOT = 0, ID_CRATE = 7, ID_STAR = 40, ID_STEP_SOUND = 5 };
enum { ENTITY_ROBOT, ENTITY_STAR, ENTITY_DOOR, ENTITY_BRIDGE, ENTITY_TARGET };
enum { BOX_HALL, BOX_DOORWAY, BOX_FOOT, BOX_TOP };
enum { ANIMATION_STAND, ANIMATION_RUN, ANIMATION_JUMP };
enum { STATE_RUN = 1, STATE_STAND = 2, STATE_JUMP = 3 };
enum { TILE_FLOOR, TILE_WALL, TILE_CEILING, TILE_METAL, TILE_LAMP_ON, TILE_LAMP_OFF, TILE_STAR };

typedef struct {
    int32_t x, y, z;
} PlanPoint;

typedef struct {
    PlanPoint at;
    uint32_t shade;      /* 4096 is neutral, and less is brighter */
    uint32_t attributes; /* of a room's; bit 4 is written inverted, so that 0 is no effect */
} PlanVertex;

typedef struct {
    uint32_t corner_count;
    uint32_t vertices[4];
    uint32_t texture;
    uint32_t color;   /* if not 0, a palette entry to use instead, in the games that can */
    uint32_t effects; /* in the games that have them */
} PlanFace;

typedef struct {
    PLAN_LIST(PlanVertex, 256) vertices;
    PLAN_LIST(PlanFace, 64) faces;
} PlanSurface;

typedef struct {
    uint32_t room;
    PlanPoint normal, corners[4];
} PlanPortal;

typedef struct {
    uint32_t floor_data, below, above;
    int32_t floor, ceiling; /* clicks */
    uint32_t box;           /* 1 + its index, or 0 */
} PlanSector;

typedef struct {
    uint32_t vertex, sprite;
} PlanRoomSprite;

typedef struct {
    PlanPoint at;
    uint32_t type; /* as the game numbers it; the first two have none */
    uint32_t reach;
} PlanLight;

/* A static in a room, an entity, a sound source or an AI object. */
typedef struct {
    uint32_t id;
    int32_t room;
    PlanPoint at;
    uint32_t yaw, tint, flags;
} PlanPlace;

typedef struct {
    int32_t x, z, bottom, top;
    PlanSurface surface;
    PLAN_LIST(PlanRoomSprite, 4) sprites;
    PLAN_LIST(PlanPortal, 16) portals;
    uint32_t columns, rows;
    PlanSector sectors[64];
    PLAN_LIST(PlanLight, 8) lights;
    PLAN_LIST(PlanPlace, 4) statics;
    int32_t alternate;
    uint32_t flags, flip_group, light_mode;
    uint32_t filler_words;   /* after the geometry, within its size */
    uint32_t fog_bulb_count; /* in the fifth game */
} PlanRoom;

typedef struct {
    PlanSurface surface;
    enum { MESH_NORMALS, MESH_ZERO_NORMALS, MESH_SHADES } lighting;
} PlanMesh;

typedef struct {
    PlanPoint root;
    PlanPoint angles[PLAN_MOST_JOINTS]; /* 4096 to a turn */
} PlanKey;

typedef struct {
    uint32_t joint_count; /* 0 writes a stride of 0 */
    uint32_t rate, state;
    int32_t speed, acceleration, sideways; /* 16.16 */
    uint32_t first, last, next, next_frame;
    uint32_t change_count, first_change, command_count, first_command;
    PLAN_LIST(PlanKey, 8) keys;
} PlanAnimation;

typedef struct {
    uint32_t state, dispatch_count, first_dispatch;
} PlanChange;

typedef struct {
    uint32_t low, high, animation, frame;
} PlanDispatch;

typedef struct {
    uint32_t flags; /* 1 pops the parent, and 2 pushes it */
    PlanPoint offset;
} PlanNode;

typedef struct {
    uint32_t id, mesh_count, first_mesh, first_node, first_animation;
} PlanObject;

typedef struct {
    uint32_t id, mesh, flags;
    PlanPoint min, max;
} PlanStatic;

typedef struct {
    uint32_t blend, page;
    uint32_t uvs[4][2]; /* 8.8 texels */
} PlanTile;

typedef struct {
    uint32_t page, x, y, side;
} PlanSprite;

typedef struct {
    int32_t id, count, first;
} PlanSequence;

typedef struct {
    uint32_t id, details;
} PlanSoundId;

typedef struct {
    uint32_t first_sample, sample_count;
    bool loops;
    uint32_t flags;
} PlanSound;

typedef struct {
    PlanPoint at;
    uint32_t room_or_strength, flags_or_box;
} PlanCamera;

typedef struct {
    PlanPoint at, target;
    uint32_t fov;
    int32_t roll;
} PlanView;

typedef struct {
    PlanView view;
    uint32_t sequence, place, room, flags;
} PlanFlyby;

typedef struct {
    uint32_t min_z, max_z, min_x, max_x; /* sectors */
    int32_t floor;
    uint32_t overlap_word;
    uint32_t zones[2][3]; /* unflipped and flipped: for steps of one click and of two, and flying */
} PlanBox;

/* The types that differ from game to game; 0 where there is none. */
typedef struct {
    uint32_t door, bridge, camera_target, sky, ai_follow;
} PlanIds;

extern const PlanIds plan_ids[6]; /* by the game's number */

typedef struct {
    uint8_t palette[256][3]; /* multiples of 8, which every game can hold; entry 0 is clear */
    uint8_t page[PLAN_PAGE_SIDE * PLAN_PAGE_SIDE];
    PLAN_LIST(PlanTile, 16) tiles;
    PLAN_LIST(int32_t, 32) animated_textures;
    uint32_t scrolling_range_count;
    PLAN_LIST(PlanSprite, 4) sprites;
    PLAN_LIST(PlanSequence, 4) sequences;

    PLAN_LIST(PlanRoom, 16) rooms;
    PLAN_LIST(int32_t, 4096) floor_data;

    PLAN_LIST(PlanMesh, 8) meshes;
    PLAN_LIST(uint32_t, 64) mesh_pointers; /* each an index into `meshes` */
    PLAN_LIST(PlanNode, 64) nodes;
    PLAN_LIST(PlanObject, 8) objects;
    PLAN_LIST(PlanStatic, 4) statics;
    PLAN_LIST(PlanPlace, 8) entities;

    PLAN_LIST(PlanAnimation, 8) animations;
    PLAN_LIST(PlanChange, 8) changes;
    PLAN_LIST(PlanDispatch, 8) dispatches;
    PLAN_LIST(int32_t, 64) commands;

    PLAN_LIST(PlanCamera, 4) cameras;
    PLAN_LIST(PlanFlyby, 4) flyby_cameras;
    PLAN_LIST(PlanView, 4) cinematic_frames;
    PLAN_LIST(PlanPlace, 4) sound_sources, ai_objects;
    PLAN_LIST(PlanBox, 16) boxes;
    PLAN_LIST(int32_t, 2056) overlaps;

    PLAN_LIST(PlanSoundId, 4) sound_ids;
    PLAN_LIST(PlanSound, 4) sounds;
    PLAN_LIST(Bytes, 4) samples;

    /* Ways in which files from editors and demos differ. */
    bool has_demo_layout, has_8_bit_palette, has_trailer, has_outside_samples, has_two_layers;
    uint32_t sound_map_length; /* 0 for the game's own */
} Plan;

/* A hall and a ramp, joined by a portal, with a robot that stands, runs and jumps. The extras are
 * a closet that overlaps the hall, and a pool that is the ramp's alternate. */
Plan *plan_sample(Arena *arena, bool has_extras);

/* Adds to the sample a door, a bridge, a camera target and a sky, with the type ids of one game,
 * and each kind of gameplay record. */
void plan_add_gameplay(Plan *plan, int game);

/* Beside the robot; it swaps the pool in. */
void plan_add_flip_trigger(Plan *plan);

PlanSector *plan_sector(Plan *plan, uint32_t room, uint32_t column, uint32_t row);

/* Adds a room from a map of its sectors, each row a string, from the lowest Z:
 *   #  a wall      .  a floor at `floor`      /  a slope, up two clicks toward +Z
 *   ^  a floor two clicks up                  0 to 9  a doorway to that room, with its portal */
PlanRoom *plan_add_room(Plan *plan, PlanPoint floor, int32_t height, const char *const *map,
                        uint32_t rows);

/* Adds a mesh and a pointer to it. */
PlanMesh *plan_add_box(Plan *plan, PlanPoint min, PlanPoint max, uint32_t texture);

/* Appends words to the floor data, and returns the index of the first. */
uint32_t plan_add_floor_data(Plan *plan, const int32_t *words, size_t count);

/* `game` is from 1 to 5. */
Bytes plan_write(Arena *arena, const Plan *plan, int game);
Bytes plan_write_sfx(Arena *arena, const Plan *plan);

/* The sample in each game's format, in job->arena. Their paths are bare names. */
OutputFile *sample_level_files(Job *job, size_t *count);

#endif
