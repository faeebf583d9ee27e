/* The five games. Each one's file holds what that game brought in; later games name it again. */
#ifndef FORMATS_TR_GAMES_H
#define FORMATS_TR_GAMES_H

#include "formats/tr/file.h"

extern const TrGame tr1_game, tr2_game, tr3_game, tr4_game, tr5_game;

enum { TR_THIGHS = 1 << 1 | 1 << 4, TR_HANDS = 1 << 10 | 1 << 13 }; /* Lara's joints, as bits */

/* Decks for a TrRole. An entity stands in the middle of a sector. */
#define TR_TILE_DECK(height, fall)                                                                 \
    { -512, 512, height, fall }
#define TR_LONG_TRAPDOOR_DECK                                                                      \
    { -512, 1536, 0, 0 }
#define TR_DRAWBRIDGE_DECK                                                                         \
    { -2560, -512, 0, 0 }

/* The flat bridge and the two that slope, `step` types apart. */
#define TR_BRIDGES(flat, step)                                                                     \
    {{flat, flat}, ROLE_BRIDGE, TR_TILE_DECK(0, 0)},                                               \
        {{(flat) + (step), (flat) + (step)}, ROLE_BRIDGE, TR_TILE_DECK(0, 256)}, {                 \
        {(flat) + 2 * (step), (flat) + 2 * (step)}, ROLE_BRIDGE, TR_TILE_DECK(0, 512)              \
    }

LevelColor tr1_shade(uint32_t word);
void tr1_unpack_angles(uint32_t packed, uint32_t angles[3]);
void tr1_read_sprite(Cursor *record, Sprite *sprite);
void tr1_read_sound(Cursor *record, LevelSound *sound);
LevelNavLink tr1_read_link(uint32_t word);
int32_t tr1_sector_box(uint32_t word);
float tr1_intensity(int32_t value);
/* The WAV file that starts at an offset, or nothing. */
Bytes tr1_wave_at(Bytes store, uint64_t offset);

void tr2_parse_pages(TrParser *parser);
void tr2_decode_page(const TrFile *file, Cursor *page, uint8_t *rgba);
LevelColor tr2_face_color(const TrFile *file, uint32_t word);
/* `single_turn` is the unit of an angle about one axis alone. */
void tr2_read_angles_of(Cursor *frames, uint32_t single_turn, uint32_t angles[3]);
void tr2_read_angles(Cursor *frames, uint32_t angles[3]);
LevelNavBox tr2_read_box(Cursor *record);
void tr2_finish_action(LevelAction *action, int32_t timer);
void tr2_find_samples(Arena *scratch, const TrBlock *places, Bytes store, Bytes *samples);

TrRoomVertex tr3_read_vertex(Cursor *record);
LevelColor tr3_placed_tint(uint32_t word);
LevelNavLink tr3_read_link(uint32_t word);
int32_t tr3_sector_box(uint32_t word);
void tr3_read_sound(Cursor *record, LevelSound *sound);

/* The sizes in which the bodies of Tomb Raider 4 and 5 differ. */
typedef struct {
    uint32_t moveable_bytes, object_texture_bytes, marker_bytes, sound_ids;
} TrLateLayout;

/* From after the rooms. */
void tr4_parse_body(TrParser *parser, const TrLateLayout *layout);
LevelColor tr4_read_color(Cursor *cursor);
LevelLightKind tr4_light_kind(uint32_t type);
/* Takes a light's inner and outer values: distances, but cosines for a spot. */
void tr4_set_falloff(LevelLight *light, float inner, float outer);
void tr4_decode_page(const TrFile *file, Cursor *page, uint8_t *rgba);
void tr4_read_sprite(Cursor *record, Sprite *sprite);
void tr4_read_angles(Cursor *frames, uint32_t angles[3]);
LevelNavLink tr4_read_link(uint32_t word);
void tr4_finish_action(LevelAction *action, int32_t timer);
void tr4_find_samples(Arena *scratch, const TrBlock *places, Bytes store, Bytes *samples);

/* The part of a TrGame that the fifth game has unchanged from the fourth. */
#define TR4_AND_TR5_FIELDS                                                                         \
    .placed_tint = tr3_placed_tint, .has_flip_groups = true, .decode_page = tr4_decode_page,       \
    .read_sprite = tr4_read_sprite, .has_blending = true, .has_texture_flags = true,               \
    .read_angles = tr4_read_angles, .has_sideways_motion = true, .has_entity_code = true,          \
    .body_id = 8, .joint_covers_id = 9, .pistol_joints = TR_HANDS, .braid_id = 30,                 \
    .braid_offset = {0, 23, -32}, .pigtail_offset = {32, 48, -32},                                 \
    .finish_action = tr4_finish_action, .clearing = MASK_CLEAR_ALL, .has_signed_timers = true,     \
    .has_held_triggers = true, .read_box = tr2_read_box, .read_link = tr4_read_link,               \
    .sector_box = tr3_sector_box, .has_linkless_mark = true, .read_sound = tr3_read_sound,         \
    .looping_mode = 3, .find_samples = tr4_find_samples

#endif
