/* Tomb Raider 4: a compressed body, 32-bit pages, finer angles, and covers on Lara's joints. */
#include "formats/tr/axes.h"
#include "formats/tr/games.h"
#include "formats/tr/parse.h"

enum { ANIMATION_BYTES = 40, FLYBY_CAMERA_BYTES = 40, AI_OBJECT_BYTES = 24 };

void tr4_parse_body(TrParser *parser, const TrLateLayout *layout) {
    TrFile *file = parser->file;
    tr_parse_models(parser, ANIMATION_BYTES, layout->moveable_bytes);
    tr_expect(parser, "SPR", layout->marker_bytes);
    tr_parse_sprites(parser);
    tr_parse_cameras(parser);
    file->flyby_cameras = tr_block32(parser, FLYBY_CAMERA_BYTES, "flyby cameras");
    tr_parse_navigation(parser, TR_SHORT_BOX_BYTES, TR_LONG_ZONE_BYTES);
    file->scrolling_range_count = cursor_u8(&parser->cursor);
    tr_expect(parser, "TEX", layout->marker_bytes);
    file->object_textures = tr_block32(parser, layout->object_texture_bytes, "object textures");
    file->entities = tr_block32(parser, TR_ENTITY_BYTES, "entities");
    file->ai_objects = tr_block32(parser, AI_OBJECT_BYTES, "AI objects");
    uint32_t stated_ids = cursor_u16(&parser->cursor);
    tr_parse_sounds(parser, stated_ids > 0 ? stated_ids : layout->sound_ids, false);
}

static void parse(TrParser *parser) {
    static const TrLateLayout layout = {.moveable_bytes = TR_MOVEABLE_BYTES,
                                        .object_texture_bytes = 38,
                                        .marker_bytes = 3,
                                        .sound_ids = TR_SOUND_IDS};
    tr_find_page_chunks(parser);
    TrChunk level_data = tr_find_chunk(parser, "level data");
    TrParser body = *parser;
    body.scope = " of the inflated level data";
    body.cursor = tr_inflate(parser, &level_data);
    tr_parse_rooms(&body);
    tr4_parse_body(&body, &layout);
    tr_leave(parser, &body);
    tr_parse_samples(parser);
}

LevelColor tr4_read_color(Cursor *cursor) {
    uint32_t argb = cursor_u32(cursor);
    return (LevelColor){(uint8_t)(argb >> 16), (uint8_t)(argb >> 8), (uint8_t)argb};
}

LevelLightKind tr4_light_kind(uint32_t type) {
    static const LevelLightKind kinds[] = {LIGHT_SUN, LIGHT_POINT, LIGHT_SPOT, LIGHT_SHADOW,
                                           LIGHT_FOG};
    return type < COUNT_OF(kinds) ? kinds[type] : LIGHT_POINT;
}

void tr4_set_falloff(LevelLight *light, float inner, float outer) {
    if (light->kind == LIGHT_SPOT) {
        light->inner_cosine = fabsf(inner) <= 1 ? inner : 1;
        light->outer_cosine = fabsf(outer) <= 1 ? outer : 1;
    } else {
        light->inner_radius = tr_whole(inner);
        light->outer_radius = tr_whole(outer);
    }
}

static LevelLight read_light(Cursor *record) {
    LevelLight light = {.position = tr_read_point(record)};
    light.color.r = cursor_u8(record);
    light.color.g = cursor_u8(record);
    light.color.b = cursor_u8(record);
    light.kind = tr4_light_kind(cursor_u8(record));
    light.intensity = tr1_intensity(cursor_i16(record));
    float inner = cursor_f32(record);
    float outer = cursor_f32(record);
    light.inner_radius = tr_whole(cursor_f32(record)); /* a spot's length and cutoff */
    light.outer_radius = tr_whole(cursor_f32(record));
    tr4_set_falloff(&light, inner, outer);
    light.direction = tr_direction(tr_read_vector_float(record));
    return light;
}

void tr4_decode_page(const TrFile *file, Cursor *page, uint8_t *rgba) {
    enum { MAGENTA = 0xFF00FF, RGB_BITS = 0xFFFFFF };
    (void)file;
    for (size_t t = 0; t < TR_PAGE_TEXELS; t++, rgba += 4) {
        uint32_t argb = cursor_u32(page);
        rgba[0] = (uint8_t)(argb >> 16);
        rgba[1] = (uint8_t)(argb >> 8);
        rgba[2] = (uint8_t)argb;
        rgba[3] = (argb & RGB_BITS) == MAGENTA ? 0 : (uint8_t)(argb >> 24);
    }
}

/* The game sizes these sprites as it draws them, so the edges are a unit to a texel. */
void tr4_read_sprite(Cursor *record, Sprite *sprite) {
    cursor_skip(record, 6); /* the place in the editor's source picture */
    float left = cursor_i16(record);
    float top = cursor_i16(record);
    float right = cursor_i16(record);
    float bottom = cursor_i16(record);
    sprite->top_left = (Uv){left / TR_PAGE_SIDE, top / TR_PAGE_SIDE};
    sprite->bottom_right = (Uv){right / TR_PAGE_SIDE, bottom / TR_PAGE_SIDE};
    sprite->right = ceilf((right - left) / 2);
    sprite->left = sprite->right - (right - left);
    sprite->top = ceilf((bottom - top) / 2);
    sprite->bottom = sprite->top - (bottom - top);
}

void tr4_read_angles(Cursor *frames, uint32_t angles[3]) {
    tr2_read_angles_of(frames, TR_TURN, angles);
}

void tr4_find_samples(Arena *scratch, const TrBlock *places, Bytes store, Bytes *samples) {
    (void)scratch;
    for (uint32_t s = 0; s < places->count; s++) {
        Cursor place = tr_record(places, s);
        Cursor cursor = cursor_over(store);
        cursor_seek(&cursor, cursor_u32(&place));
        samples[s] = cursor_take(&cursor, cursor_u32(&place));
    }
}

LevelNavLink tr4_read_link(uint32_t word) {
    enum { JUMP = 1 << 11, MONKEY_BARS = 1 << 13 };
    LevelNavLink link = tr3_read_link(word);
    link.flags = (word & JUMP ? NAV_LINK_JUMP : 0U) | (word & MONKEY_BARS ? NAV_LINK_HANG : 0U);
    return link;
}

void tr4_finish_action(LevelAction *action, int32_t timer) {
    if (tr_is_flip(action)) {
        action->values[0] = action->target;
    } else if (action->kind == ACTION_END_LEVEL || action->kind == ACTION_EFFECT) {
        action->values[0] = timer;
    }
}

static const TrRole roles[] = {
    {{118, 119}, ROLE_COLLAPSING_FLOOR, TR_TILE_DECK(0, 0)},
    {{122, 128}, ROLE_TRAPDOOR, TR_TILE_DECK(0, 0)},
    {{156, 160}, ROLE_PUSHABLE, {0}},
    {{322, 335}, ROLE_DOOR, {0}},
    TR_BRIDGES(336, 1),
    {{340, 340}, ROLE_DOOR, {0}},
    {{0, 0}, ROLE_OTHER, {0}},
};

/* Emitters, lights, AI markers, what works on triggers, and the camera target. */
static const TrTypes markers[] = {{115, 116}, {143, 145}, {173, 173}, {380, 385},
                                  {391, 395}, {397, 408}, {422, 422}, {0, 0}};

const TrGame tr4_game = {
    .name = "Tomb Raider 4",
    .parse = parse,
    .vertex_bytes = 12,
    .light_bytes = 46,
    .placed_static_bytes = 20,
    .read_ambient = tr4_read_color,
    .read_vertex = tr3_read_vertex,
    .read_light = read_light,
    .has_room_settings = true,
    .texture_mask = 0x7FFF,
    .sky_id = 459,
    .roles = roles,
    .markers = markers,
    .first_ai_type = 398,
    TR4_AND_TR5_FIELDS,
};
