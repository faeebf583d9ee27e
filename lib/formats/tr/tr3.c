/* Tomb Raider 3: coloured light, additive blending, and a separate body for Lara. */
#include "formats/tr/axes.h"
#include "formats/tr/games.h"
#include "formats/tr/parse.h"

enum { NEUTRAL_5_BIT = 16, SUN_TYPE = 1, PITCH_STEPS = 128 };
enum { WAVES = 1 << 13, CAUSTICS = 1 << 14 }; /* of a room's vertex */
enum { BOX_MASK = 0x7FF, MATERIAL_BITS = 4 };

static void parse(TrParser *parser) {
    TrFile *file = parser->file;
    tr2_parse_pages(parser);
    tr_parse_rooms(parser);
    tr_parse_models(parser, TR_ANIMATION_BYTES, TR_MOVEABLE_BYTES);
    tr_parse_sprites(parser);
    tr_parse_cameras(parser);
    tr_parse_navigation(parser, TR_SHORT_BOX_BYTES, TR_LONG_ZONE_BYTES);
    file->object_textures = tr_block32(parser, TR_OBJECT_TEXTURE_BYTES, "object textures");
    file->entities = tr_block32(parser, TR_ENTITY_BYTES, "entities");
    tr_block(parser, TR_LIGHT_MAP_BYTES, 1, "light map");
    tr_parse_recordings(parser);
    tr_parse_sounds(parser, TR_SOUND_IDS, false);
}

static uint8_t light_channel(uint32_t word, int shift) {
    return (uint8_t)((word >> shift & 31) * (NEUTRAL_COLOR / NEUTRAL_5_BIT));
}

static LevelColor read_ambient(Cursor *cursor) {
    LevelColor ambient = tr1_shade(cursor_u16(cursor));
    cursor_u16(cursor); /* the light mode */
    return ambient;
}

TrRoomVertex tr3_read_vertex(Cursor *record) {
    Vec3 position = tr_read_vector16(record);
    cursor_u16(record); /* an unused shade */
    uint32_t attributes = cursor_u16(record);
    uint32_t word = cursor_u16(record);
    return (TrRoomVertex){
        .position = position,
        .color = {light_channel(word, 10), light_channel(word, 5), light_channel(word, 0)},
        .effects = (attributes & WAVES ? VERTEX_WAVES : 0U) |
                   (attributes & CAUSTICS ? VERTEX_CAUSTICS : 0U)};
}

/* Unlike a vertex, a tint has red in its low bits. */
LevelColor tr3_placed_tint(uint32_t word) {
    return (LevelColor){light_channel(word, 0), light_channel(word, 5), light_channel(word, 10)};
}

static LevelLight read_light(Cursor *record) {
    LevelLight light = {.position = tr_read_point(record)};
    light.color.r = cursor_u8(record);
    light.color.g = cursor_u8(record);
    light.color.b = cursor_u8(record);
    if (cursor_u8(record) == SUN_TYPE) {
        light.kind = LIGHT_SUN;
        light.intensity = 1;
        light.direction = tr_direction(tr_read_vector16(record));
    } else {
        light.intensity = tr1_intensity(cursor_i32(record));
        light.outer_radius = tr_whole(cursor_i32(record));
    }
    return light;
}

void tr3_read_sound(Cursor *record, LevelSound *sound) {
    sound->volume = (float)cursor_u8(record) / UINT8_MAX;
    sound->radius = cursor_u8(record) * LEVEL_SECTOR_SIZE;
    sound->chance = (float)cursor_u8(record) / UINT8_MAX;
    sound->pitch = 1 + (float)cursor_i8(record) / PITCH_STEPS;
}

LevelNavLink tr3_read_link(uint32_t word) {
    return (LevelNavLink){.box = (int32_t)(word & BOX_MASK)};
}

int32_t tr3_sector_box(uint32_t word) {
    uint32_t box = word >> MATERIAL_BITS & BOX_MASK;
    return box == BOX_MASK ? NONE : (int32_t)box;
}

static const TrRole roles[] = {
    {{83, 84}, ROLE_COLLAPSING_FLOOR, TR_TILE_DECK(512, 0)},
    {{85, 85}, ROLE_COLLAPSING_FLOOR, TR_TILE_DECK(1024, 0)},
    {{93, 93}, ROLE_DRAWBRIDGE, TR_DRAWBRIDGE_DECK},
    {{97, 100}, ROLE_PUSHABLE, {0}},
    {{131, 138}, ROLE_DOOR, {0}},
    {{139, 140}, ROLE_TRAPDOOR, TR_LONG_TRAPDOOR_DECK},
    TR_BRIDGES(142, 1),
    {{0, 0}, ROLE_OTHER, {0}},
};

/* AI markers, the camera target, lights, emitters, sounds and the earthquake. */
static const TrTypes markers[] = {{24, 24},   {74, 82},   {91, 91},   {292, 292}, {304, 305},
                                  {319, 339}, {347, 347}, {357, 358}, {365, 365}, {0, 0}};

const TrGame tr3_game = {
    .name = "Tomb Raider 3",
    .parse = parse,
    .vertex_bytes = 12,
    .light_bytes = 24,
    .placed_static_bytes = 20,
    .read_ambient = read_ambient,
    .read_vertex = tr3_read_vertex,
    .read_light = read_light,
    .placed_tint = tr3_placed_tint,
    .has_room_settings = true,
    .has_quicksand = true,
    .decode_page = tr2_decode_page,
    .face_color = tr2_face_color,
    .read_sprite = tr1_read_sprite,
    .texture_mask = 0x7FFF,
    .has_blending = true,
    .read_angles = tr2_read_angles,
    .body_id = 315,
    .sky_id = 355,
    .braid_id = 2,
    .braid_offset = {0, 23, -55},
    .pistol_joints = TR_THIGHS | TR_HANDS,
    .roles = roles,
    .markers = markers,
    .first_ai_type = 74,
    .finish_action = tr2_finish_action,
    .clearing = MASK_CLEAR,
    .read_box = tr2_read_box,
    .read_link = tr3_read_link,
    .sector_box = tr3_sector_box,
    .has_linkless_mark = true,
    .read_sound = tr3_read_sound,
    .looping_mode = 3,
    .find_samples = tr2_find_samples,
};
