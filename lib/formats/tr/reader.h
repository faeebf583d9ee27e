/* What the steps share that turn a parsed file into an asset. They run in the order declared. */
#ifndef FORMATS_TR_READER_H
#define FORMATS_TR_READER_H

#include "base/intern.h"
#include "formats/tr/file.h"
#include "formats/tr/tr.h"

/* What shipped levels get wrong. Each kind gives one warning, whose text is in defects.c. */
typedef enum {
    DEFECT_FACE_VERTEX,
    DEFECT_FACE_TEXTURE,
    DEFECT_ANIMATED_TEXTURE,
    DEFECT_SPRITE_PAGE,
    DEFECT_SEQUENCE,
    DEFECT_EMPTY_ROOM,
    DEFECT_ROOM_LINK,
    DEFECT_ALTERNATE,
    DEFECT_FLIP_GROUP,
    DEFECT_FLOOR_DATA,
    DEFECT_TRIGGER_KIND,
    DEFECT_TRIGGER_TARGET,
    DEFECT_SECOND_TRIGGER,
    DEFECT_BOX,
    DEFECT_BOX_LINKS,
    DEFECT_LIGHT_MODE,
    DEFECT_PLACED_SPRITE,
    DEFECT_PLACED_STATIC,
    DEFECT_MESH,
    DEFECT_REPEATED_ID,
    DEFECT_EMPTY_OBJECT,
    DEFECT_TREE,
    DEFECT_NO_KEYS,
    DEFECT_FEW_KEYS,
    DEFECT_LONG_ANIMATION,
    DEFECT_ANIMATION_LINK,
    DEFECT_CHANGE_RANGE,
    DEFECT_COMMAND,
    DEFECT_ENTITY_ROOM,
    DEFECT_SOUND,
    DEFECT_SAMPLE,
    DEFECT_KINDS,
} TrDefect;

/* Such as room 9. */
typedef struct {
    const char *kind;
    uint32_t number;
} TrPlace;

typedef struct {
    uint32_t id;
    uint32_t mesh_count, first_mesh, tree;
    LevelRange animations; /* those that it owns, by their numbers in the file */
    bool is_kept;          /* selected, and not replaced by a later one */
    int32_t model;
} TrObject;

/* An animation's record. Frame numbers are on its own scale, from `first_frame`. */
typedef struct {
    uint32_t offset, rate, stride, state;
    LevelMotion forward, sideways;
    int32_t first_frame;
    uint32_t span; /* from the first tick to the last */
    bool is_cut_short;
    uint32_t next;
    int32_t next_frame;
    LevelRange changes, commands;
} TrAnimation;

typedef struct {
    float sine, cosine;
} TrHalfAngle;

typedef struct TrMaterials TrMaterials; /* materials.h */

typedef struct {
    Job *job;
    const char *path;
    const LevelOptions *options;
    const TrFile *file;
    const TrGame *game;
    Asset *asset;
    Level *level;

    TrPlace place; /* being read */
    struct {
        uint32_t count;
        TrPlace first;
    } defects[DEFECT_KINDS];

    Bytes sample_store; /* the level's own samples, or MAIN.SFX */
    TrMaterials *materials;
    const TrHalfAngle *half_angles;
    TrObject *objects;               /* one for each in the file */
    Interner object_ids, static_ids; /* from an id to an index in the file */
    Interner sequence_ids;           /* from a type to an index in the level */
    /* From a number in the file to one in the asset, or NONE. */
    int32_t *animation_numbers, *static_numbers, *sprite_numbers, *entity_numbers, *box_numbers;
    int32_t *triggers_by_word; /* the trigger whose setup word that is, once it is read */
    Interner trigger_words;    /* numbered as the level's triggers are */
} TrReader;

/* ---- defects.c ---- */

void tr_note_defect(TrReader *reader, TrDefect defect);
void tr_warn_of_defects(const TrReader *reader);

/* ---- selection.c ---- */

bool tr_check_selections(const TrReader *reader);
bool tr_reads_everything(const TrReader *reader);
bool tr_is_selected(const TrReader *reader, const IdRanges *selection, uint32_t id);

/* A link's room, or NONE if that is missing or not selected. */
int32_t tr_link_to_room(TrReader *reader, uint32_t room);

/* In the scratch, and all NONE. */
int32_t *tr_new_numbers(const TrReader *reader, uint32_t count);

void tr_set_id(Interner *ids, uint32_t id, uint32_t index);
int32_t tr_find_id(const Interner *ids, uint32_t id);

/* ---- The steps ---- */

void tr_list_objects(TrReader *reader);
void tr_select_records(TrReader *reader); /* statics, objects, animations and entities */
bool tr_check_totals(const TrReader *reader);
bool tr_find_sample_store(TrReader *reader);
void tr_read_sprites(TrReader *reader);
void tr_start_triggers(TrReader *reader);
bool tr_read_rooms(TrReader *reader);
void tr_read_statics(TrReader *reader); /* and their places in rooms */
void tr_read_objects(TrReader *reader);
void tr_read_machine(TrReader *reader);
void tr_read_entities(TrReader *reader);
void tr_read_navigation(TrReader *reader);
void tr_read_cameras(TrReader *reader);
void tr_read_markers(TrReader *reader);
void tr_read_light_effects(TrReader *reader);
void tr_read_spheres(TrReader *reader);
void tr_read_roles(TrReader *reader);
void tr_read_sounds(TrReader *reader);

/* ---- Their parts ---- */

/* Appends a room's sectors to the level's, which have room for them. */
void tr_read_sectors(TrReader *reader, const TrRoom *source, LevelRoom *room);

/* Reads on from a trigger's head word, and returns its number in the level. NONE if it is cut
 * short, or once the level has more than LEVEL_MOST_RECORDS actions. */
int32_t tr_read_trigger(TrReader *reader, uint32_t head, Cursor *words);

/* A box's number in the level, or NONE if it is missing or not kept. */
int32_t tr_kept_box(TrReader *reader, uint32_t box);

int32_t tr_ai_kind(const TrGame *game, int32_t type);

TrAnimation tr_animation(const TrReader *reader, uint32_t index);

/* How many of an animation's keyframes, and of its commands, are there to be read. */
uint32_t tr_count_keys(TrReader *reader, uint32_t index, uint32_t joint_count);
uint32_t tr_count_commands(const TrReader *reader, uint32_t index);

/* Of each of a joint's TR_TURN angles. */
TrHalfAngle *tr_tabulate_angles(Arena *arena);

/* Gives a model that has its joints one timeline and one clip for each of an object's animations.
 */
void tr_read_clips(TrReader *reader, const TrObject *object, Model *model);

#endif
