/* Rooms: their models, portals, lights, sprites and alternates. With a selection, the other rooms
 * below the last selected one stay as empty records, so that numbers hold. */
#include "formats/tr/axes.h"
#include "formats/tr/builder.h"

enum { PORTAL_CORNERS = 4, FLAG_QUICKSAND = 0x80 };

static Vec3 origin_of(const TrRoom *source) {
    return (Vec3){(float)-(int64_t)source->x, 0, (float)source->z};
}

static TrRoomVertex read_vertex(const TrReader *reader, const TrRoom *source, uint32_t index) {
    Cursor record = tr_record(&source->vertices, index);
    TrRoomVertex vertex = reader->game->read_vertex(&record);
    vertex.position = vec3_add(vertex.position, origin_of(source));
    return vertex;
}

static bool add_geometry(TrBuilder *builder, const TrRoom *source) {
    TrReader *reader = builder->reader;
    for (uint32_t v = 0; v < source->vertices.count; v++) {
        TrRoomVertex vertex = read_vertex(reader, source, v);
        if (!vec3_is_finite(vertex.position)) {
            return job_fail(reader->job, reader->path,
                            "room %u, vertex %u: a coordinate is NaN or infinite",
                            reader->place.number, v);
        }
        tr_add_vertex(builder, (TrVertex){.position = vertex.position, .color = vertex.color});
    }
    for (uint32_t l = 0; l < source->layer_count; l++) {
        tr_add_faces(builder, &source->layers[l], false);
    }
    return true;
}

/* Around what is drawn or, without faces, around the grid. */
static LevelBox bounds_of(const Model *model, const TrRoom *source, const LevelRoom *room) {
    Box box = BOX_EMPTY;
    const Lod *lod = &model->lods[0];
    for (uint32_t c = 0; c < 3 * lod->triangle_count; c++) {
        box = box_add(box, model->points[lod->triangles[c / 3].corners[c % 3].point]);
    }
    if (lod->triangle_count == 0) {
        Vec3 origin = origin_of(source);
        float far_z = origin.z + (float)(room->grid_rows * LEVEL_SECTOR_SIZE);
        box = box_add(box, (Vec3){(float)room->grid_x, -(float)source->bottom, origin.z});
        box = box_add(box, (Vec3){origin.x, -(float)source->top, far_z});
    }
    return tr_box(box);
}

static uint32_t flags_of(const TrGame *game, uint32_t stored) {
    static const uint32_t meanings[][2] = {{0x01, ROOM_WATER},
                                           {0x08, ROOM_SKY},
                                           {0x20, ROOM_WIND},
                                           {0x100, ROOM_CAUSTICS},
                                           {0x200, ROOM_REFLECTIONS}};
    uint32_t flags = game->has_quicksand && stored & FLAG_QUICKSAND ? ROOM_QUICKSAND : 0;
    for (size_t i = 0; i < COUNT_OF(meanings); i++) {
        flags |= stored & meanings[i][0] ? meanings[i][1] : 0;
    }
    return flags;
}

static LevelRange read_portals(TrReader *reader, const TrRoom *source) {
    Level *level = reader->level;
    LevelRange range = {level->portal_count, source->portals.count};
    for (uint32_t p = 0; p < range.count; p++) {
        Cursor record = tr_record(&source->portals, p);
        LevelPortal *portal = &level->portals[level->portal_count++];
        portal->room = tr_link_to_room(reader, cursor_u16(&record));
        portal->normal = tr_direction(tr_read_vector16(&record));
        Box box = BOX_EMPTY;
        for (int c = 0; c < PORTAL_CORNERS; c++) {
            box = box_add(box, vec3_add(origin_of(source), tr_read_vector16(&record)));
        }
        portal->bounds = tr_box(box);
    }
    return range;
}

static LevelRange read_lights(TrReader *reader, const TrRoom *source) {
    Level *level = reader->level;
    LevelRange range = {level->light_count, source->lights.count + source->fog_bulbs.count};
    for (uint32_t l = 0; l < source->lights.count; l++) {
        Cursor record = tr_record(&source->lights, l);
        level->lights[level->light_count++] = reader->game->read_light(&record);
    }
    for (uint32_t b = 0; b < source->fog_bulbs.count; b++) {
        Cursor record = tr_record(&source->fog_bulbs, b);
        level->lights[level->light_count++] = reader->game->read_fog_bulb(&record);
    }
    return range;
}

static LevelRange read_placed_sprites(TrReader *reader, const TrRoom *source) {
    Level *level = reader->level;
    LevelRange range = {level->placed_sprite_count, source->sprites.count};
    for (uint32_t s = 0; s < range.count; s++) {
        Cursor record = tr_record(&source->sprites, s);
        uint32_t anchor = cursor_u16(&record);
        uint32_t sprite = cursor_u16(&record);
        bool exists = anchor < source->vertices.count && sprite < reader->file->sprites.count;
        if (!exists) {
            tr_note_defect(reader, DEFECT_PLACED_SPRITE);
        }
        TrRoomVertex vertex = read_vertex(reader, source, anchor);
        level->placed_sprites[level->placed_sprite_count++] =
            (LevelPlacedSprite){exists ? reader->sprite_numbers[sprite] : NONE,
                                tr_point(vertex.position), vertex.color};
    }
    return range;
}

static bool read_room(TrReader *reader, uint32_t index) {
    const TrRoom *source = &reader->file->rooms[index];
    LevelRoom *room = &reader->level->rooms[index];
    TrBuilder builder = tr_start_model(reader, "room", index);
    builder.is_unlit = true;
    builder.model.has_colors = true;
    builder.model.keeps_borders = true;
    if (!add_geometry(&builder, source)) {
        return false;
    }
    room->model = tr_finish_model(&builder);
    if (builder.model.lods[0].triangle_count == 0) {
        tr_note_defect(reader, DEFECT_EMPTY_ROOM);
    }
    tr_read_sectors(reader, source, room);
    if (reader->level->gameplay->action_count > LEVEL_MOST_RECORDS) {
        return job_fail(reader->job, reader->path,
                        "room %u: the level has more than %d trigger actions, the limit", index,
                        LEVEL_MOST_RECORDS);
    }
    room->bounds = bounds_of(&builder.model, source, room);
    room->flags = flags_of(reader->game, source->flags);
    room->ambient = source->ambient;
    room->portals = read_portals(reader, source);
    room->lights = read_lights(reader, source);
    room->placed_sprites = read_placed_sprites(reader, source);
    return true;
}

/* A room is in at most one pair. Of two that name each other, the first is the one shown. */
static void pair_alternate(TrReader *reader, uint32_t index) {
    const TrRoom *source = &reader->file->rooms[index];
    LevelRoom *rooms = reader->level->rooms;
    uint32_t other = (uint32_t)source->alternate;
    bool exists = other < reader->file->room_count;
    if (source->alternate < 0 || (exists && tr_link_to_room(reader, other) == NONE) ||
        (exists && rooms[other].alternate == (int32_t)index)) {
        return;
    }
    reader->place = (TrPlace){"room", index};
    if (!exists || other == index || rooms[other].alternate != NONE ||
        (rooms[index].flags | rooms[other].flags) & ROOM_ALTERNATE) {
        tr_note_defect(reader, DEFECT_ALTERNATE);
        return;
    }
    rooms[index].alternate = source->alternate;
    rooms[other].flags |= ROOM_ALTERNATE;
    uint32_t group = reader->game->has_flip_groups ? source->flip_group : 0;
    if (group >= LEVEL_FLIP_GROUPS) {
        tr_note_defect(reader, DEFECT_FLIP_GROUP);
        group = 0;
    }
    rooms[index].flip_group = rooms[other].flip_group = group;
}

static void allocate_lists(TrReader *reader) {
    Level *level = reader->level;
    uint64_t portals = 0, lights = 0, statics = 0, sprites = 0, sectors = 0;
    for (uint32_t r = 0; r < reader->file->room_count; r++) {
        const TrRoom *source = &reader->file->rooms[r];
        if (!tr_is_selected(reader, &reader->options->rooms, r)) {
            continue;
        }
        level->room_count = r + 1;
        portals += source->portals.count;
        lights += source->lights.count + source->fog_bulbs.count;
        statics += source->statics.count;
        sprites += source->sprites.count;
        sectors += source->sectors.count;
    }
    Arena *arena = reader->job->arena;
    level->rooms = ARENA_NEW(arena, LevelRoom, level->room_count);
    level->portals = ARENA_NEW(arena, LevelPortal, portals);
    level->lights = ARENA_NEW(arena, LevelLight, lights);
    level->placed_statics = ARENA_NEW(arena, LevelPlacedStatic, statics);
    level->placed_sprites = ARENA_NEW(arena, LevelPlacedSprite, sprites);
    level->sectors = ARENA_NEW(arena, LevelSector, sectors);
}

bool tr_read_rooms(TrReader *reader) {
    Level *level = reader->level;
    allocate_lists(reader);
    for (uint32_t r = 0; r < level->room_count; r++) {
        level->rooms[r].model = level->rooms[r].alternate = NONE;
        if (tr_is_selected(reader, &reader->options->rooms, r) && !read_room(reader, r)) {
            return false;
        }
    }
    for (uint32_t r = 0; r < level->room_count; r++) {
        if (level->rooms[r].model != NONE) {
            pair_alternate(reader, r);
        }
    }
    return true;
}
