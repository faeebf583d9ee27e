/* Tomb Raider 1: 8-bit pages, grey shades for light, and samples within the level. */
#include "formats/tr/axes.h"
#include "formats/tr/games.h"
#include "formats/tr/parse.h"

#include <string.h>

enum {
    BOX_BYTES = 20,
    ZONE_BYTES = 12,
    ENTITY_BYTES = 22,
    SOUND_IDS = 256,
    PALETTE_ENTRY_BYTES = 3,
    BRIGHTEST_6_BIT = 63,
    DARKEST_SHADE = 8191,
    NEUTRAL_SHADE = 4096,
    FULL_INTENSITY = 8191,
    PACKED_TURN = 1024,
    RIFF_HEADER_BYTES = 8,
};

static void parse_palette(TrParser *parser) {
    parser->file->palette = tr_block(parser, TR_PALETTE_ENTRIES, PALETTE_ENTRY_BYTES, "palette");
}

static void parse(TrParser *parser) {
    TrFile *file = parser->file;
    file->pages = tr_block32(parser, TR_PAGE_TEXELS, "texture pages");
    tr_check_page_count(parser, file->pages.count);
    tr_parse_rooms(parser);
    tr_parse_models(parser, TR_ANIMATION_BYTES, TR_MOVEABLE_BYTES);
    file->object_textures = tr_block32(parser, TR_OBJECT_TEXTURE_BYTES, "object textures");
    tr_parse_sprites(parser);
    if (parser->is_demo) {
        parse_palette(parser);
    }
    tr_parse_cameras(parser);
    tr_parse_navigation(parser, BOX_BYTES, ZONE_BYTES);
    file->entities = tr_block32(parser, ENTITY_BYTES, "entities");
    tr_block(parser, TR_LIGHT_MAP_BYTES, 1, "light map");
    if (!parser->is_demo) {
        parse_palette(parser);
    }
    tr_parse_recordings(parser);
    tr_parse_sounds(parser, SOUND_IDS, true);
}

LevelColor tr1_shade(uint32_t word) {
    int32_t shade = word > INT16_MAX ? 0 : (int32_t)(word < DARKEST_SHADE ? word : DARKEST_SHADE);
    int32_t level =
        ((2 * NEUTRAL_SHADE - shade) * NEUTRAL_COLOR + NEUTRAL_SHADE / 2) / NEUTRAL_SHADE;
    uint8_t grey = (uint8_t)(level < UINT8_MAX ? level : UINT8_MAX);
    return (LevelColor){grey, grey, grey};
}

static LevelColor read_shade(Cursor *cursor) {
    return tr1_shade(cursor_u16(cursor));
}

static TrRoomVertex read_vertex(Cursor *record) {
    Vec3 position = tr_read_vector16(record);
    return (TrRoomVertex){.position = position, .color = read_shade(record)};
}

float tr1_intensity(int32_t value) {
    return (float)value / FULL_INTENSITY;
}

static LevelLight read_light(Cursor *record) {
    LevelLight light = {.position = tr_read_point(record), .color = {255, 255, 255}};
    light.intensity = tr1_intensity(cursor_i16(record));
    light.outer_radius = tr_whole(cursor_u32(record));
    return light;
}

/* Entries have 6 bits a channel, but some editors write 8. */
static LevelColor face_color(const TrFile *file, uint32_t word) {
    const uint8_t *entry = tr_record(&file->palette, word & 0xFF).bytes.data;
    int scale = (entry[0] | entry[1] | entry[2]) > BRIGHTEST_6_BIT ? 1 : 4;
    return (LevelColor){(uint8_t)(entry[0] * scale), (uint8_t)(entry[1] * scale),
                        (uint8_t)(entry[2] * scale)};
}

static void decode_page(const TrFile *file, Cursor *page, uint8_t *rgba) {
    uint8_t texels[TR_PALETTE_ENTRIES][4];
    for (uint32_t index = 0; index < TR_PALETTE_ENTRIES; index++) {
        LevelColor color = face_color(file, index);
        memcpy(texels[index], (uint8_t[]){color.r, color.g, color.b, index > 0 ? 255 : 0}, 4);
    }
    for (size_t t = 0; t < TR_PAGE_TEXELS; t++) {
        memcpy(rgba + 4 * t, texels[cursor_u8(page)], 4);
    }
}

void tr1_read_sprite(Cursor *record, Sprite *sprite) {
    int x = cursor_u8(record);
    int y = cursor_u8(record);
    int width = (cursor_u16(record) >> 8) + 1;
    int height = (cursor_u16(record) >> 8) + 1;
    sprite->top_left = (Uv){(float)x / TR_PAGE_SIDE, (float)y / TR_PAGE_SIDE};
    sprite->bottom_right =
        (Uv){(float)(x + width) / TR_PAGE_SIDE, (float)(y + height) / TR_PAGE_SIDE};
    sprite->left = (float)cursor_i16(record);
    sprite->top = (float)-cursor_i16(record);
    sprite->right = (float)cursor_i16(record);
    sprite->bottom = (float)-cursor_i16(record);
}

void tr1_unpack_angles(uint32_t packed, uint32_t angles[3]) {
    for (int axis = 2; axis >= 0; axis--, packed /= PACKED_TURN) {
        angles[axis] = packed % PACKED_TURN * (TR_TURN / PACKED_TURN);
    }
}

static void read_angles(Cursor *frames, uint32_t angles[3]) {
    tr1_unpack_angles(cursor_u32(frames), angles);
}

void tr1_read_sound(Cursor *record, LevelSound *sound) {
    sound->volume = min_float((float)cursor_u16(record) / INT16_MAX, 1);
    sound->chance = min_float((float)cursor_u16(record) / INT16_MAX, 1);
    sound->pitch = 1;
}

Bytes tr1_wave_at(Bytes store, uint64_t offset) {
    Cursor cursor = cursor_over(store);
    cursor_seek(&cursor, offset);
    Cursor header = cursor;
    Bytes tag = cursor_take(&header, 4);
    uint64_t size = (uint64_t)cursor_u32(&header) + RIFF_HEADER_BYTES;
    bool is_wave = !header.overrun && memcmp(tag.data, "RIFF", tag.size) == 0;
    return is_wave ? cursor_take(&cursor, size) : (Bytes){0};
}

static void find_samples(Arena *scratch, const TrBlock *places, Bytes store, Bytes *samples) {
    (void)scratch;
    Cursor offsets = tr_records_from(places, 0);
    for (uint32_t s = 0; s < places->count; s++) {
        samples[s] = tr1_wave_at(store, cursor_u32(&offsets));
    }
}

/* The far edges are one unit short of a sector's, except from some editors. */
static int32_t read_box_edge(Cursor *record) {
    enum { FARTHEST = 1 << 19 }; /* sectors; so that a width fits */
    double sectors = round((double)cursor_i32(record) / LEVEL_SECTOR_SIZE);
    return (int32_t)fmin(fmax(sectors, -FARTHEST), FARTHEST) * LEVEL_SECTOR_SIZE;
}

static LevelNavBox read_box(Cursor *record) {
    int32_t edges[4];
    for (int e = 0; e < 4; e++) {
        edges[e] = read_box_edge(record);
    }
    return tr_nav_box(edges);
}

LevelNavLink tr1_read_link(uint32_t word) {
    return (LevelNavLink){.box = (int32_t)(word & INT16_MAX)};
}

int32_t tr1_sector_box(uint32_t word) {
    return word == UINT16_MAX ? NONE : (int32_t)word;
}

static void finish_action(LevelAction *action, int32_t timer) {
    tr2_finish_action(action, timer);
    action->flags |= action->kind == ACTION_EFFECT ? ACTION_FLAG_WITH_FLIP : 0;
}

static const TrRole roles[] = {
    {{35, 35}, ROLE_COLLAPSING_FLOOR, TR_TILE_DECK(512, 0)},
    {{41, 41}, ROLE_DRAWBRIDGE, TR_DRAWBRIDGE_DECK},
    {{48, 51}, ROLE_PUSHABLE, {0}},
    {{57, 64}, ROLE_DOOR, {0}},
    {{65, 66}, ROLE_TRAPDOOR, TR_LONG_TRAPDOOR_DECK},
    TR_BRIDGES(68, 1),
    {{0, 0}, ROLE_OTHER, {0}},
};

/* Midas's touch, the camera target, emitters and the earthquake. */
static const TrTypes markers[] = {{128, 128}, {169, 170}, {177, 177},
                                  {179, 179}, {183, 183}, {0, 0}};

const TrGame tr1_game = {
    .name = "Tomb Raider 1",
    .parse = parse,
    .has_demo_layout = true,
    .vertex_bytes = 8,
    .light_bytes = 18,
    .placed_static_bytes = 18,
    .read_ambient = read_shade,
    .read_vertex = read_vertex,
    .read_light = read_light,
    .placed_tint = tr1_shade,
    .decode_page = decode_page,
    .face_color = face_color,
    .read_sprite = tr1_read_sprite,
    .texture_mask = 0x7FFF,
    .read_angles = read_angles,
    .counts_rotations = true,
    .has_static_flags = true,
    .pistol_joints = TR_THIGHS | TR_HANDS,
    .roles = roles,
    .markers = markers,
    .finish_action = finish_action,
    .clearing = MASK_CLEAR,
    .read_box = read_box,
    .read_link = tr1_read_link,
    .sector_box = tr1_sector_box,
    .read_sound = tr1_read_sound,
    .looping_mode = 2,
    .find_samples = find_samples,
};
