/* The runs of blocks that stand in the same order in several games. */
#include "formats/tr/parse.h"

enum {
    UNUSED_BYTES = 4,
    LEAST_ROOM_BYTES = 36,
    ROOM_SPRITE_BYTES = 4,
    STATE_CHANGE_BYTES = 6,
    DISPATCH_BYTES = 8,
    STATIC_BYTES = 32,
    SPRITE_BYTES = 16,
    SEQUENCE_BYTES = 8,
    CAMERA_BYTES = 16,
    SOUND_SOURCE_BYTES = 16,
    CINEMATIC_FRAME_BYTES = 16,
    SOUND_DETAIL_BYTES = 8,
};

bool tr_check_page_count(TrParser *parser, uint32_t count) {
    if (count > TR_MOST_PAGES) {
        tr_fail(parser, "%u texture pages; the limit is %d", count, TR_MOST_PAGES);
    }
    return !tr_has_failed(parser);
}

static void parse_room_geometry(TrParser *parser, TrRoom *room) {
    TrBlock words = tr_block32(parser, TR_WORD_BYTES, "geometry of a room");
    if (words.count == 0) {
        return;
    }
    TrParser inner = tr_enter(parser, &words);
    room->vertices = tr_block16(&inner, parser->file->game->vertex_bytes, "vertices of a room");
    room->layers = ARENA_NEW(parser->job->scratch, TrFaces, 1);
    room->layer_count = 1;
    room->layers->vertex_count = room->vertices.count;
    room->layers->quads = tr_block16(&inner, TR_QUAD_BYTES, "quads of a room");
    room->layers->triangles = tr_block16(&inner, TR_TRIANGLE_BYTES, "triangles of a room");
    room->sprites = tr_block16(&inner, ROOM_SPRITE_BYTES, "sprites of a room");
    tr_leave(parser, &inner);
}

static void parse_room(TrParser *parser, TrRoom *room) {
    const TrGame *game = parser->file->game;
    Cursor *cursor = &parser->cursor;
    room->x = cursor_i32(cursor);
    room->z = cursor_i32(cursor);
    room->bottom = cursor_i32(cursor);
    room->top = cursor_i32(cursor);
    parse_room_geometry(parser, room);
    room->portals = tr_block16(parser, TR_PORTAL_BYTES, "portals of a room");
    room->rows = cursor_u16(cursor);
    uint32_t columns = cursor_u16(cursor);
    room->sectors = tr_block(parser, room->rows * columns, TR_SECTOR_BYTES, "sectors of a room");
    room->ambient = game->read_ambient(cursor);
    room->light_mode = game->has_light_mode ? cursor_u16(cursor) : 0;
    room->lights = tr_block16(parser, game->light_bytes, "lights of a room");
    room->statics = tr_block16(parser, game->placed_static_bytes, "statics of a room");
    room->alternate = cursor_i16(cursor);
    room->flags = cursor_u16(cursor);
    if (game->has_room_settings) {
        cursor_skip(cursor, 2); /* wave strength and reverb */
        room->flip_group = cursor_u8(cursor);
    }
    tr_check(parser, "settings of a room");
}

void tr_parse_rooms(TrParser *parser) {
    TrFile *file = parser->file;
    cursor_skip(&parser->cursor, UNUSED_BYTES);
    uint32_t count = cursor_u16(&parser->cursor);
    parser->cursor.overrun |= !cursor_has(&parser->cursor, count, LEAST_ROOM_BYTES);
    tr_check(parser, "rooms");
    file->room_count = tr_has_failed(parser) ? 0 : count;
    file->rooms = ARENA_NEW(parser->job->scratch, TrRoom, file->room_count);
    for (uint32_t r = 0; r < file->room_count; r++) {
        parse_room(parser, &file->rooms[r]);
    }
}

void tr_parse_models(TrParser *parser, uint32_t animation_bytes, uint32_t moveable_bytes) {
    TrFile *file = parser->file;
    file->floor_data = tr_block32(parser, TR_WORD_BYTES, "floor data");
    file->mesh_data = tr_block32(parser, TR_WORD_BYTES, "meshes");
    file->mesh_pointers = tr_block32(parser, sizeof(uint32_t), "mesh pointers");
    file->animations = tr_block32(parser, animation_bytes, "animations");
    file->state_changes = tr_block32(parser, STATE_CHANGE_BYTES, "state changes");
    file->dispatches = tr_block32(parser, DISPATCH_BYTES, "dispatches");
    file->commands = tr_block32(parser, TR_WORD_BYTES, "animation commands");
    file->trees = tr_block32(parser, sizeof(int32_t), "mesh trees");
    file->frames = tr_block32(parser, TR_WORD_BYTES, "keyframes");
    file->moveables = tr_block32(parser, moveable_bytes, "objects");
    file->statics = tr_block32(parser, STATIC_BYTES, "statics");
}

void tr_parse_sprites(TrParser *parser) {
    parser->file->sprites = tr_block32(parser, SPRITE_BYTES, "sprites");
    parser->file->sequences = tr_block32(parser, SEQUENCE_BYTES, "sprite sequences");
}

void tr_parse_cameras(TrParser *parser) {
    parser->file->cameras = tr_block32(parser, CAMERA_BYTES, "cameras");
}

void tr_parse_navigation(TrParser *parser, uint32_t box_bytes, uint32_t zone_bytes) {
    TrFile *file = parser->file;
    file->sound_sources = tr_block32(parser, SOUND_SOURCE_BYTES, "sound sources");
    file->boxes = tr_block32(parser, box_bytes, "boxes");
    file->overlaps = tr_block32(parser, TR_WORD_BYTES, "overlaps");
    TrBlock zones = tr_block(parser, file->boxes.count, zone_bytes, "zones");
    file->zones = (TrBlock){zones.data, zones.count * (zone_bytes / TR_WORD_BYTES), TR_WORD_BYTES};
    file->animated_textures = tr_block32(parser, TR_WORD_BYTES, "animated textures");
}

void tr_parse_recordings(TrParser *parser) {
    parser->file->cinematic_frames = tr_block16(parser, CINEMATIC_FRAME_BYTES, "cinematic frames");
    tr_block16(parser, 1, "recorded input");
}

/* Patched engines lengthen the sound map without saying so. What then stands in place of a count
 * is far more than 16-bit indices could use, which tells such a file from one that is cut short. */
static bool is_count_next(const TrParser *parser) {
    Cursor ahead = parser->cursor;
    return cursor_u32(&ahead) <= INT16_MAX;
}

void tr_parse_sounds(TrParser *parser, uint32_t id_count, bool has_waves) {
    TrFile *file = parser->file;
    file->sound_map = tr_block(parser, id_count, TR_WORD_BYTES, "sound map");
    file->has_lost_sounds = !is_count_next(parser);
    if (file->has_lost_sounds) {
        return;
    }
    file->sound_details = tr_block32(parser, SOUND_DETAIL_BYTES, "sound details");
    if (has_waves) {
        TrBlock waves = tr_block32(parser, 1, "samples");
        file->waves = tr_records_from(&waves, 0).bytes;
    }
    file->has_outside_samples = !has_waves;
    file->has_lost_sounds = !is_count_next(parser);
    if (!file->has_lost_sounds) {
        file->sample_places = tr_block32(parser, sizeof(uint32_t), "sample indices");
    }
}
