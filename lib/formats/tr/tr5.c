/* Tomb Raider 5: the fourth game's body, uncompressed, with rooms of a new layout. Each is a sized
 * block whose header points at its parts. */
#include "formats/tr/axes.h"
#include "formats/tr/games.h"
#include "formats/tr/parse.h"

enum {
    LARA_AND_WEATHER_BYTES = 32,
    ROOM_MARKER_BYTES = 4,
    VERTEX_BYTES = 28,
    LIGHT_BYTES = 88,
    FOG_BULB_BYTES = 36,
    PLACED_STATIC_BYTES = 20,
    LAYER_BYTES = 56,
    LAYER_QUAD_COUNT_AT = 6,
};

/* Within a room's header. */
enum {
    SECTORS_AT = 8,
    STATICS_AT = 16,
    POSITION_AT = 20,
    ALTERNATE_AT = 76,
    FOG_BULB_COUNT_AT = 156,
    LAYER_COUNT_AT = 168,
    LAYERS_AT = 172,
    VERTICES_AT = 176,
    FACES_AT = 180,
    HEADER_BYTES = 208,
};

typedef struct {
    TrParser parser;
    Cursor header;
    size_t parts_at; /* where offsets count from */
} RoomBlock;

static uint32_t header_field(RoomBlock *block, size_t at) {
    cursor_seek(&block->header, at);
    return cursor_u32(&block->header);
}

/* The offset of a part without records may be filler. */
static TrBlock part(RoomBlock *block, size_t offset_at, uint32_t count, uint32_t record_bytes,
                    const char *what) {
    if (count > 0) {
        uint64_t offset = header_field(block, offset_at);
        cursor_seek(&block->parser.cursor, block->parts_at + offset);
    }
    return tr_block(&block->parser, count, record_bytes, what);
}

static void parse_layers(RoomBlock *block, TrRoom *room) {
    TrParser *parser = &block->parser;
    uint32_t count = header_field(block, LAYER_COUNT_AT);
    TrBlock layers = part(block, LAYERS_AT, count, LAYER_BYTES, "layers of a room");
    room->layer_count = layers.count;
    room->layers = ARENA_NEW(parser->job->scratch, TrFaces, layers.count);

    uint64_t face_offset = header_field(block, FACES_AT);
    uint32_t vertex_count = 0;
    for (uint32_t l = 0; l < layers.count && vertex_count <= LEVEL_MOST_RECORDS; l++) {
        Cursor record = tr_record(&layers, l);
        TrFaces *layer = &room->layers[l];
        layer->first_vertex = vertex_count;
        layer->vertex_count = cursor_u16(&record);
        vertex_count += layer->vertex_count;
        cursor_seek(&record, LAYER_QUAD_COUNT_AT);
        uint32_t quads = cursor_u16(&record);
        uint32_t triangles = cursor_u16(&record);
        if (quads + triangles > 0) {
            cursor_seek(&parser->cursor, block->parts_at + face_offset);
            layer->quads =
                tr_block(parser, quads, TR_QUAD_BYTES + TR_WORD_BYTES, "faces of a room");
            layer->triangles =
                tr_block(parser, triangles, TR_TRIANGLE_BYTES + TR_WORD_BYTES, "faces of a room");
            face_offset = parser->cursor.at - block->parts_at;
        }
    }
    room->vertices = part(block, VERTICES_AT, vertex_count, VERTEX_BYTES, "vertices of a room");
}

static void parse_room_block(RoomBlock *block, TrRoom *room) {
    Cursor *header = &block->header;
    cursor_seek(header, POSITION_AT);
    room->x = cursor_i32(header);
    cursor_i32(header); /* Y, always zero */
    room->z = cursor_i32(header);
    room->bottom = cursor_i32(header);
    room->top = cursor_i32(header);
    room->rows = cursor_u16(header);
    uint32_t sectors = room->rows * cursor_u16(header);
    room->ambient = tr4_read_color(header);
    uint32_t lights = cursor_u16(header);
    uint32_t statics = cursor_u16(header);
    cursor_u8(header); /* reverb */
    room->flip_group = cursor_u8(header);
    cursor_seek(header, ALTERNATE_AT);
    room->alternate = cursor_i16(header);
    room->flags = cursor_u16(header);

    room->sectors = part(block, SECTORS_AT, sectors, TR_SECTOR_BYTES, "sectors of a room");
    if (sectors > 0) {
        room->portals = tr_block16(&block->parser, TR_PORTAL_BYTES, "portals of a room");
    }
    room->statics = part(block, STATICS_AT, statics, PLACED_STATIC_BYTES, "statics of a room");
    parse_layers(block, room);

    cursor_seek(&block->parser.cursor, block->parts_at);
    room->lights = tr_block(&block->parser, lights, LIGHT_BYTES, "lights of a room");
    /* Where the count is filler, the bulbs do not fit, and there are none. */
    Cursor bulbs = block->parser.cursor;
    room->fog_bulbs = tr_take(&bulbs, header_field(block, FOG_BULB_COUNT_AT), FOG_BULB_BYTES);
}

static void parse_rooms(TrParser *parser) {
    TrFile *file = parser->file;
    cursor_u32(&parser->cursor); /* unused */
    uint32_t count = cursor_u32(&parser->cursor);
    parser->cursor.overrun |= !cursor_has(&parser->cursor, count, HEADER_BYTES);
    tr_check(parser, "rooms");
    if (count > UINT16_MAX) {
        tr_fail(parser, "%u rooms; the limit is %d", count, UINT16_MAX);
    }
    file->room_count = tr_has_failed(parser) ? 0 : count;
    file->rooms = ARENA_NEW(parser->job->scratch, TrRoom, file->room_count);
    for (uint32_t r = 0; r < file->room_count; r++) {
        tr_expect(parser, "XELA", ROOM_MARKER_BYTES);
        TrBlock bytes = tr_block32(parser, 1, "rooms");
        RoomBlock block = {.parser = tr_enter(parser, &bytes)};
        TrBlock header = tr_block(&block.parser, 1, HEADER_BYTES, "header of a room");
        block.header = tr_record(&header, 0);
        block.parts_at = block.parser.cursor.at;
        parse_room_block(&block, &file->rooms[r]);
        tr_leave(parser, &block.parser);
    }
}

static void parse(TrParser *parser) {
    static const TrLateLayout layout = {
        .moveable_bytes = 20, .object_texture_bytes = 40, .marker_bytes = 4, .sound_ids = 450};
    tr_find_page_chunks(parser);
    cursor_skip(&parser->cursor, LARA_AND_WEATHER_BYTES);
    cursor_u32(&parser->cursor); /* the size, which is given twice */
    TrBlock bytes = tr_block32(parser, 1, "level data");
    TrParser body = tr_enter(parser, &bytes);
    parse_rooms(&body);
    tr4_parse_body(&body, &layout);
    tr_leave(parser, &body);
    tr_parse_samples(parser);
}

static TrRoomVertex read_vertex(Cursor *record) {
    Vec3 position = tr_read_vector_float(record);
    tr_read_vector_float(record); /* a normal, which baked light does not need */
    return (TrRoomVertex){.position = position, .color = tr4_read_color(record)};
}

/* Channels may pass 1, so the brightest of them becomes the intensity. */
static void read_light_color(Cursor *record, LevelLight *light) {
    float channels[3];
    light->intensity = 1;
    for (int c = 0; c < 3; c++) {
        float value = cursor_f32(record);
        channels[c] = isfinite(value) ? fabsf(value) : 0;
        light->intensity = max_float(light->intensity, channels[c]);
    }
    light->color = (LevelColor){(uint8_t)lroundf(channels[0] / light->intensity * 255),
                                (uint8_t)lroundf(channels[1] / light->intensity * 255),
                                (uint8_t)lroundf(channels[2] / light->intensity * 255)};
}

static LevelLight read_light(Cursor *record) {
    LevelLight light = {.position = tr_point(tr_read_vector_float(record))};
    read_light_color(record, &light);
    cursor_u32(record);
    float inner = cursor_f32(record);
    float outer = cursor_f32(record);
    cursor_skip(record, 2 * sizeof(float));            /* the same as angles */
    light.outer_radius = tr_whole(cursor_f32(record)); /* a spot's range */
    /* This game alone stores the way that the light goes, and not the way to it. */
    light.direction = tr_direction(vec3_sub((Vec3){0, 0, 0}, tr_read_vector_float(record)));
    cursor_skip(record, 6 * sizeof(int32_t)); /* the position and direction as integers */
    light.kind = tr4_light_kind(cursor_u8(record));
    tr4_set_falloff(&light, inner, outer);
    return light;
}

static LevelLight read_fog_bulb(Cursor *record) {
    LevelLight light = {.kind = LIGHT_FOG, .position = tr_point(tr_read_vector_float(record))};
    light.outer_radius = tr_whole(cursor_f32(record));
    cursor_skip(record, 2 * sizeof(float)); /* the radius squared, and the density */
    read_light_color(record, &light);
    return light;
}

static const TrRole roles[] = {
    {{103, 105}, ROLE_COLLAPSING_FLOOR, TR_TILE_DECK(0, 0)},
    {{106, 112}, ROLE_TRAPDOOR, TR_TILE_DECK(0, 0)},
    {{137, 141}, ROLE_PUSHABLE, {0}},
    {{284, 328}, ROLE_DOOR, {0}},
    TR_BRIDGES(448, 2),
    {{0, 0}, ROLE_OTHER, {0}},
};

/* Emitters, controllers, lights, AI markers, teleporters, lasers and the camera target. */
static const TrTypes markers[] = {{100, 101}, {121, 124}, {136, 136}, {147, 147}, {149, 150},
                                  {154, 154}, {156, 156}, {363, 368}, {372, 372}, {374, 374},
                                  {376, 388}, {390, 394}, {396, 396}, {409, 409}, {0, 0}};

const TrGame tr5_game = {
    .name = "Tomb Raider 5",
    .parse = parse,
    .read_vertex = read_vertex,
    .read_light = read_light,
    .read_fog_bulb = read_fog_bulb,
    .texture_mask = 0x3FFF,
    .sky_id = 454,
    .roles = roles,
    .markers = markers,
    .first_ai_type = 378,
    TR4_AND_TR5_FIELDS,
};
