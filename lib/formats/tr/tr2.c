/* Tomb Raider 2: 16-bit pages, one-word angles about a single axis, and samples in MAIN.SFX. */
#include "formats/tr/axes.h"
#include "formats/tr/games.h"
#include "formats/tr/parse.h"

enum { OPAQUE_TEXEL = 0x8000, AXIS_SHIFT = 14, SINGLE_TURN = 1024 };
enum { STRENGTH_MASK = 31, NO_STRENGTH = 16, NO_RIPPLE = 0x8000 }; /* of a room's vertex */

void tr2_parse_pages(TrParser *parser) {
    tr_block(parser, TR_PALETTE_ENTRIES, 3, "palette");
    parser->file->wide_palette = tr_block(parser, TR_PALETTE_ENTRIES, 4, "wide palette");
    uint32_t count = tr_block32(parser, TR_PAGE_TEXELS, "8-bit pages").count;
    parser->file->pages = tr_block(parser, count, 2 * TR_PAGE_TEXELS, "16-bit pages");
    tr_check_page_count(parser, count);
}

static void parse(TrParser *parser) {
    TrFile *file = parser->file;
    tr2_parse_pages(parser);
    tr_parse_rooms(parser);
    tr_parse_models(parser, TR_ANIMATION_BYTES, TR_MOVEABLE_BYTES);
    file->object_textures = tr_block32(parser, TR_OBJECT_TEXTURE_BYTES, "object textures");
    tr_parse_sprites(parser);
    tr_block(parser, parser->is_demo ? TR_LIGHT_MAP_BYTES : 0, 1, "light map");
    tr_parse_cameras(parser);
    tr_parse_navigation(parser, TR_SHORT_BOX_BYTES, TR_LONG_ZONE_BYTES);
    file->entities = tr_block32(parser, TR_ENTITY_BYTES, "entities");
    tr_block(parser, parser->is_demo ? 0 : TR_LIGHT_MAP_BYTES, 1, "light map");
    tr_parse_recordings(parser);
    tr_parse_sounds(parser, TR_SOUND_IDS, false);
}

static LevelColor read_ambient(Cursor *cursor) {
    LevelColor ambient = tr1_shade(cursor_u16(cursor));
    cursor_u16(cursor); /* a second shade */
    return ambient;
}

static TrRoomVertex read_vertex(Cursor *record) {
    Vec3 position = tr_read_vector16(record);
    cursor_u16(record); /* an unused shade */
    uint32_t attributes = cursor_u16(record);
    return (TrRoomVertex){.position = position,
                          .color = tr1_shade(cursor_u16(record)),
                          .shade_change = (int32_t)(attributes & STRENGTH_MASK) - NO_STRENGTH,
                          .effects = attributes & NO_RIPPLE ? VERTEX_STILL : 0};
}

static LevelLight read_light(Cursor *record) {
    LevelLight light = {.position = tr_read_point(record), .color = {255, 255, 255}};
    light.intensity = tr1_intensity(cursor_i16(record));
    cursor_i16(record); /* a copy */
    light.outer_radius = tr_whole(cursor_u32(record));
    return light;
}

void tr2_decode_page(const TrFile *file, Cursor *page, uint8_t *rgba) {
    (void)file;
    for (size_t t = 0; t < TR_PAGE_TEXELS; t++, rgba += 4) {
        uint32_t texel = cursor_u16(page);
        rgba[0] = (uint8_t)((texel >> 10 & 31) * 255 / 31);
        rgba[1] = (uint8_t)((texel >> 5 & 31) * 255 / 31);
        rgba[2] = (uint8_t)((texel & 31) * 255 / 31);
        rgba[3] = texel & OPAQUE_TEXEL ? 255 : 0;
    }
}

LevelColor tr2_face_color(const TrFile *file, uint32_t word) {
    const uint8_t *entry = tr_record(&file->wide_palette, word >> 8).bytes.data;
    return (LevelColor){entry[0], entry[1], entry[2]};
}

void tr2_read_angles_of(Cursor *frames, uint32_t single_turn, uint32_t angles[3]) {
    uint32_t word = cursor_u16(frames);
    uint32_t only_axis = word >> AXIS_SHIFT; /* counting from 1 */
    if (only_axis == 0) {
        tr1_unpack_angles(word << 16 | cursor_u16(frames), angles);
    } else {
        angles[0] = angles[1] = angles[2] = 0;
        angles[only_axis - 1] = word % single_turn * (TR_TURN / single_turn);
    }
}

void tr2_read_angles(Cursor *frames, uint32_t angles[3]) {
    tr2_read_angles_of(frames, SINGLE_TURN, angles);
}

/* The store is WAV files end to end, and a place counts them. */
void tr2_find_samples(Arena *scratch, const TrBlock *places, Bytes store, Bytes *samples) {
    Bytes *waves = NULL;
    uint32_t wave_count = 0;
    size_t at = 0;
    for (Bytes wave = tr1_wave_at(store, at); wave.size > 0 && wave_count < LEVEL_MOST_RECORDS;
         wave = tr1_wave_at(store, at)) {
        *ARENA_PUSH(scratch, waves, wave_count) = wave;
        at += wave.size;
    }
    Cursor numbers = tr_records_from(places, 0);
    for (uint32_t s = 0; s < places->count; s++) {
        uint32_t number = cursor_u32(&numbers);
        samples[s] = number < wave_count ? waves[number] : (Bytes){0};
    }
}

LevelNavBox tr2_read_box(Cursor *record) {
    int32_t edges[4];
    for (int e = 0; e < 4; e++) {
        edges[e] = cursor_u8(record) * LEVEL_SECTOR_SIZE;
    }
    return tr_nav_box(edges);
}

/* Levels come in the order of the game's script. */
void tr2_finish_action(LevelAction *action, int32_t timer) {
    (void)timer;
    action->target = action->kind == ACTION_END_LEVEL ? NONE : action->target;
}

static const TrRole roles[] = {
    {{55, 56}, ROLE_COLLAPSING_FLOOR, TR_TILE_DECK(512, 0)},
    {{57, 57}, ROLE_COLLAPSING_FLOOR, TR_TILE_DECK(1024, 0)},
    {{63, 63}, ROLE_DRAWBRIDGE, TR_DRAWBRIDGE_DECK},
    {{67, 70}, ROLE_PUSHABLE, {0}},
    {{106, 113}, ROLE_DOOR, {0}},
    {{114, 115}, ROLE_TRAPDOOR, TR_LONG_TRAPDOOR_DECK},
    TR_BRIDGES(117, 1),
    {{0, 0}, ROLE_OTHER, {0}},
};

/* Sounds, the camera target, emitters and the script's own markers. */
static const TrTypes markers[] = {{213, 213}, {215, 217}, {243, 244}, {251, 251}, {253, 253},
                                  {257, 258}, {262, 262}, {264, 264}, {0, 0}};

const TrGame tr2_game = {
    .name = "Tomb Raider 2",
    .parse = parse,
    .has_demo_layout = true,
    .vertex_bytes = 12,
    .light_bytes = 24,
    .placed_static_bytes = 20,
    .read_ambient = read_ambient,
    .read_vertex = read_vertex,
    .read_light = read_light,
    .placed_tint = tr1_shade,
    .has_light_mode = true,
    .decode_page = tr2_decode_page,
    .face_color = tr2_face_color,
    .read_sprite = tr1_read_sprite,
    .texture_mask = 0x7FFF,
    .read_angles = tr2_read_angles,
    .has_static_flags = true,
    .sky_id = 254,
    .braid_id = 2,
    .braid_offset = {0, 23, -55},
    .pistol_joints = TR_THIGHS | TR_HANDS,
    .roles = roles,
    .markers = markers,
    .finish_action = tr2_finish_action,
    .clearing = MASK_CLEAR,
    .read_box = tr2_read_box,
    .read_link = tr1_read_link,
    .sector_box = tr1_sector_box,
    .read_sound = tr1_read_sound,
    .looping_mode = 3,
    .find_samples = tr2_find_samples,
};
