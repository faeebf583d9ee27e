/* A level file cut into its blocks, and the description of a game that says how to read them.
 * Everything here is still in the file's own axes and numbering. */
#ifndef FORMATS_TR_FILE_H
#define FORMATS_TR_FILE_H

#include "base/cursor.h"
#include "model/gameplay.h"

enum {
    TR_PAGE_SIDE = 256,
    TR_PAGE_TEXELS = TR_PAGE_SIDE * TR_PAGE_SIDE,
    TR_MOST_PAGES = LIMIT_INFLATED_BYTES / (4 * TR_PAGE_TEXELS),
    TR_TURN = 4096, /* a joint's angles, in the finest unit that any game has */
    TR_LARA = 0,    /* her type id in every game */
    TR_WORD_BYTES = 2,
    TR_QUAD_BYTES = 10,
    TR_TRIANGLE_BYTES = 8,
    TR_PORTAL_BYTES = 32,
    TR_SECTOR_BYTES = 8,
    TR_MOST_LIST_WORDS = 1024, /* of one sector's floor data */
};

/* Records of one size, known to be all there. */
typedef struct {
    const uint8_t *data;
    uint32_t count;
    uint32_t record_bytes;
} TrBlock;

/* Faces whose vertex numbers count from one place in a longer list. */
typedef struct {
    uint32_t first_vertex, vertex_count;
    TrBlock quads, triangles;
} TrFaces;

typedef struct {
    int32_t x, z, bottom, top;
    TrBlock vertices, sprites, portals, sectors, lights, fog_bulbs, statics;
    TrFaces *layers;
    uint32_t layer_count;
    uint32_t rows; /* of sectors, along Z */
    LevelColor ambient;
    int32_t alternate;
    uint32_t flags, flip_group, light_mode;
} TrRoom;

/* A zlib stream, found but not yet inflated. */
typedef struct {
    const char *what;
    size_t at;     /* for messages */
    uint32_t size; /* that it claims to inflate to */
    TrBlock stream;
} TrChunk;

typedef struct {
    uint32_t count;
    TrChunk used, unused, extra; /* the last of the extra pages is the sky */
} TrPageChunks;

typedef struct TrGame TrGame;

typedef struct {
    const TrGame *game;
    TrBlock palette, wide_palette, pages, sky_page;
    const TrPageChunks *page_chunks; /* or NULL; `pages` is empty until they are inflated */
    TrRoom *rooms;
    uint32_t room_count;
    TrBlock floor_data, mesh_data, mesh_pointers, trees, moveables, statics, entities;
    TrBlock animations, state_changes, dispatches, commands, frames;
    TrBlock object_textures, sprites, sequences, animated_textures;
    TrBlock cameras, flyby_cameras, cinematic_frames, sound_sources, ai_objects;
    TrBlock boxes, overlaps, zones; /* a record of the zones is one word */
    uint32_t scrolling_range_count;
    bool has_long_actions; /* an editor's trailer gives two trigger actions one more word */

    TrBlock sound_map, sound_details;
    bool has_lost_sounds; /* the sound blocks made no sense */
    /* Where each sample is, in a form that depends on the game, within `waves` or MAIN.SFX. */
    TrBlock sample_places;
    Bytes waves;
    bool has_outside_samples;
} TrFile;

/* Walks a file. After the first failure every read gives nothing, so callers check only once. */
typedef struct {
    Job *job;
    const char *path;
    const char *scope; /* what byte numbers count from, as words to follow one; often "" */
    Cursor cursor;
    bool is_demo;
    TrFile *file;
} TrParser;

typedef struct {
    Vec3 position;
    LevelColor color;
    int32_t shade_change; /* by the room's light mode */
    uint32_t effects;
} TrRoomVertex;

/* A run of entity types. A list of runs ends with one whose last is 0. */
typedef struct {
    int32_t first, last;
} TrTypes;

typedef struct {
    TrTypes types;
    LevelRole role;
    LevelDeck deck;
} TrRole;

struct TrGame {
    const char *name;
    void (*parse)(TrParser *parser); /* from after the magic to the end */
    bool has_demo_layout;

    /* Rooms. The sizes serve tr_parse_rooms(). */
    uint32_t vertex_bytes, light_bytes, placed_static_bytes;
    LevelColor (*read_ambient)(Cursor *cursor);
    TrRoomVertex (*read_vertex)(Cursor *record);
    LevelLight (*read_light)(Cursor *record);
    LevelLight (*read_fog_bulb)(Cursor *record);
    LevelColor (*placed_tint)(uint32_t word);
    bool has_light_mode, has_room_settings, has_flip_groups, has_quicksand;

    /* Surfaces. A game without `face_color` has an effects word on each face of a mesh instead. */
    void (*decode_page)(const TrFile *file, Cursor *page, uint8_t *rgba);
    LevelColor (*face_color)(const TrFile *file, uint32_t word);
    void (*read_sprite)(Cursor *record, Sprite *sprite); /* from after the page number */
    uint32_t texture_mask;
    bool has_blending, has_texture_flags;

    /* Objects. An id of 0 means that the game has no such object. */
    void (*read_angles)(Cursor *frames, uint32_t angles[3]);
    bool counts_rotations, has_sideways_motion, has_static_flags, has_entity_code;
    uint32_t body_id, joint_covers_id, sky_id, braid_id;
    LevelPoint braid_offset, pigtail_offset; /* in our axes */
    uint32_t pistol_joints; /* a bit for each at which Lara may wear the pistols' mesh */

    /* Entities and triggers. finish_action() adds what the game makes of an action's parameter and
     * of its trigger's timer. */
    const TrRole *roles;
    const TrTypes *markers; /* never drawn */
    int32_t first_ai_type;  /* or 0 */
    void (*finish_action)(LevelAction *action, int32_t timer);
    LevelMaskOperation clearing;
    bool has_signed_timers, has_held_triggers;

    /* Navigation. read_box() reads only the rectangle. sector_box() may give any number. */
    LevelNavBox (*read_box)(Cursor *record);
    LevelNavLink (*read_link)(uint32_t word);
    int32_t (*sector_box)(uint32_t word);
    bool has_linkless_mark;

    /* Sounds. read_sound() starts after the first sample, and stops before the flags. */
    void (*read_sound)(Cursor *record, LevelSound *sound);
    uint32_t looping_mode;
    /* Sets each sample that `store` holds. */
    void (*find_samples)(Arena *scratch, const TrBlock *places, Bytes store, Bytes *samples);
};

static inline bool tr_is_flip(const LevelAction *action) {
    return action->kind >= ACTION_FLIP && action->kind <= ACTION_FLIP_OFF;
}

/* Tells the game and the layout from the bytes. The blocks point into them, or into job->scratch.
 */
bool tr_parse(Job *job, const char *path, Bytes bytes, TrFile *file);

/* Completes a parsed file whose pages are compressed. They may be the largest part of it, so this
 * waits until the rest is known to be within the limits. */
bool tr_inflate_pages(Job *job, const char *path, TrFile *file);

/* One record, or everything from it on. Past the end, the cursor is empty. */
Cursor tr_record(const TrBlock *block, uint64_t index);
Cursor tr_records_from(const TrBlock *block, uint64_t index);

/* A block within a cursor. If it does not fit, it is empty and the cursor has overrun. */
TrBlock tr_take(Cursor *cursor, uint32_t count, uint32_t record_bytes);

#endif
